"""The inputs of the response surfaces.

`Reliability` and its job each hold one field, `surfaces: Surfaces = Surfaces()`. The table of runs is inside it, as
`surfaces.runs`, and the package's own sheets look for it there. The defaults ask for nothing to be computed.
"""

from typing import Annotated

from offshore_risk_gui.core.choice import Choice
from offshore_risk_gui.core.spec import Flag, Label, Quantity, Real, Spec
from offshore_risk_gui.model.data_table import DataTable


class Terms(Choice):
    LINEAR = "linear", "Linear"
    QUADRATIC = "quadratic", "Quadratic, no cross terms"
    CROSS = "cross", "Quadratic with cross terms"


class SurfaceMethod(Choice):
    NONE = "none", "None"
    QUADRATIC = "quadratic", "Quadratic, no cross terms"
    CROSS = "cross", "Quadratic with cross terms"
    ADAPTIVE = "adaptive", "Adaptive (Bucher-Bourgund)"
    CHEBYSHEV = "chebyshev", "High-order Chebyshev"
    ALL = "all", "All four, side by side"


class ColumnUse(Spec):
    """How a column of runs is read, where its heading alone does not say."""

    column: str
    name: str = ""
    """A variable's name, or what the formula calls the response. Empty means the heading."""
    used: Annotated[Flag, Label("Use")] = True


_TERMS_HELP = "Of the polynomial that is fitted to each response. Cross terms need runs that vary two inputs at once."
_METHOD_HELP = "Fits a polynomial to the limit state itself, and shows its pf beside the result."
_SPREAD_HELP = "How far the fitting points lie from the centre, in standard normal space."


class Surfaces(Spec):
    runs: DataTable = DataTable()
    uses: tuple[ColumnUse, ...] = ()
    terms: Annotated[Terms, Label("Fit to the runs", help=_TERMS_HELP)] = Terms.CROSS
    method: Annotated[SurfaceMethod, Label("Surface of g", help=_METHOD_HELP)] = SurfaceMethod.NONE
    spread: Annotated[Real, Quantity("Spread of points", minimum=0.1, maximum=8, help=_SPREAD_HELP)] = 3.0

    def applies(self, field: str) -> bool:
        return field != "spread" or self.method is not SurfaceMethod.NONE

    def use_of(self, heading: str) -> ColumnUse:
        """With its name filled in."""
        use = next((each for each in self.uses if each.column == heading), ColumnUse(column=heading))
        return use if use.name else use.replace(name=heading)
