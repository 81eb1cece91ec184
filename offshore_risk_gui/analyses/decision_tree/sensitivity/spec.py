"""What to vary. The tree and its job hold it as `sensitivity: Sensitivity = Sensitivity()`.

The ranges and the distributions are those of the tree's variables.
"""

from typing import Annotated

from offshore_risk_gui.core.formula.editing import TermName
from offshore_risk_gui.core.spec import Quantity, Spec, Whole


class Sensitivity(Spec):
    variable: Annotated[
        str, TermName("One-way plot of", help="A variable with a low and a high value. Empty means the widest bar.")
    ] = ""
    against: Annotated[
        str, TermName("Strategy regions against", help="A second variable with a low and a high value.")
    ] = ""
    trials: Annotated[
        Whole, Quantity("Trials", minimum=100, maximum=1_000_000, help="Used if any variable has a distribution.")
    ] = 2000
    seed: Annotated[Whole, Quantity("Seed", minimum=0, help="The same seed gives the same trials.")] = 1
