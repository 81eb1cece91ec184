"""The inspection that is being prepared. The tree holds it as `information: Information = Information()`.

No result depends on it: adding the inspection turns its numbers into variables of the tree, and empties it.
"""

from typing import Annotated, ClassVar

from offshore_risk_gui.core.spec import Label, Number, Quantity, Real, Record, Spec
from offshore_risk_gui.core.units import Unit

LIKELIHOOD = Quantity("Likelihood", Unit.PROBABILITY, minimum=0, maximum=1)


class Likelihood(Spec):
    state: str
    value: Annotated[Real, LIKELIHOOD]


class Outcome(Record):
    """What a test can report, with the probability of that report in each true state."""

    noun: ClassVar[str] = "outcome"

    name: Annotated[str, Label("Outcome", width=14, help="What the inspection reports.")] = ""
    likelihoods: tuple[Likelihood, ...] = ()

    def given(self, state: str) -> float | None:
        return next((each.value for each in self.likelihoods if each.state == state), None)


class Information(Spec):
    test: Annotated[str, Label("Name of the inspection")] = "Inspect"
    uncertainty: Annotated[
        str, Label("Chance node it is about", help="Its name. May be empty if the tree has only one uncertainty.")
    ] = ""
    cost: Annotated[
        Number | None, Quantity("Cost", None, minimum=0, help="In the payoff's unit, and positive whatever the goal.")
    ] = None
    flaw: Annotated[
        str, Label("State it looks for", help="A branch of that chance node. Empty means the first of the two.")
    ] = ""
    detection: Annotated[
        Number | None,
        Quantity("Probability of detection", Unit.PROBABILITY, minimum=0, maximum=1, help="If the flaw is there."),
    ] = None
    false_call: Annotated[
        Number | None,
        Quantity("False-call rate", Unit.PROBABILITY, minimum=0, maximum=1, help="An indication with no flaw there."),
    ] = None
    outcomes: tuple[Outcome, ...] = ()

    def applies(self, field: str) -> bool:
        return field not in ("flaw", "detection", "false_call") or not self.outcomes
