"""Common-cause groups of alike events, and the independent events that stand for their members in a logic model."""

from collections.abc import Callable, Mapping, Sequence
from typing import Annotated, Any, ClassVar, NamedTuple

from offshore_risk_gui.core.choice import Choice
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Id, Label, Link, Number, Quantity, Record, Ref
from offshore_risk_gui.core.text import format_input, format_number
from offshore_risk_gui.methods.logic import common_cause
from offshore_risk_gui.model.events import NO_SAMPLES, Event, Samples

MOST_MEMBERS = 8
"""A group of n gives up to 2^n − 1 events."""
MOST_BETA_MEMBERS = 100
_SUM_TOLERANCE = 1e-3
"""Published factors are rounded."""
_GREEK = "βγδεζηθ"


class CommonCauseModel(Choice):
    BETA = "beta", "Beta factor"
    MGL = "mgl", "Multiple Greek letters"
    ALPHA = "alpha", "Alpha, non-staggered"
    ALPHA_STAGGERED = "alpha_staggered", "Alpha, staggered"
    PHI = "phi", "Phi factor"


class Scheme(NamedTuple):
    shares: Callable[[int, Sequence[Any]], list[Any]]
    formula: str
    letter: str = ""
    """Of factors that are numbered by level and sum to 1."""


SCHEMES: Mapping[CommonCauseModel, Scheme] = {
    CommonCauseModel.BETA: Scheme(common_cause.beta_factor, "Q1 = (1 − β) Qt and Qn = β Qt"),
    CommonCauseModel.MGL: Scheme(
        common_cause.multiple_greek_letters, "Qk = ρ1 … ρk (1 − ρ(k+1)) Qt / C(n − 1, k − 1), with ρ = 1, β, γ, …, 0"
    ),
    CommonCauseModel.ALPHA: Scheme(common_cause.alpha_factor, "Qk = k αk Qt / (C(n − 1, k − 1) Σ i αi)", "α"),
    CommonCauseModel.ALPHA_STAGGERED: Scheme(common_cause.staggered_alpha_factor, "Qk = αk Qt / C(n − 1, k − 1)", "α"),
    CommonCauseModel.PHI: Scheme(common_cause.phi_factor, "Qk = φk Qt", "φ"),
}

Factors = Annotated[tuple[Number | None, ...], Quantity("Common-cause factor", None)]


class CommonCauseGroup(Record):
    """Its total probability Qt is that of any one member, so all must have the same data."""

    noun: ClassVar[str] = "common-cause group"

    name: Annotated[str, Label("Name", width=18)] = ""
    description: Annotated[str, Label("Description", multiline=True)] = ""
    members: tuple[Ref, ...] = ()
    model: Annotated[CommonCauseModel, Label("Model", width=22)] = CommonCauseModel.BETA
    factors: Factors = ()
    """β alone; β, γ, … for 2 to n members; or α or φ for 1 to n. Any beyond those are not used."""
    source: Annotated[str, Label("Data source", multiline=True, help="Where the factors come from.")] = ""

    @property
    def most_members(self) -> int:
        return MOST_BETA_MEMBERS if self.model is CommonCauseModel.BETA else MOST_MEMBERS

    @property
    def factor_names(self) -> list[str]:
        size = min(max(len(self.members), 2), MOST_MEMBERS)
        if letter := SCHEMES[self.model].letter:
            return [f"{letter}{level}" for level in range(1, size + 1)]
        return list(_GREEK[: 1 if self.model is CommonCauseModel.BETA else size - 1])

    @property
    def used_factors(self) -> tuple[float | Link | None, ...]:
        """One for each of `factor_names`."""
        count = len(self.factor_names)
        return (*self.factors, *[None] * count)[:count]

    def check_factors(self, factors: Sequence[float | Link | None]) -> None:
        """Raises Refusal. What depends on a link is left until that is a number."""

        def refuse(text: str) -> Refusal:
            return Refusal(f"Common-cause group {self.caption}: {text}.", self.id, "factors")

        for name, factor in zip(self.factor_names, factors, strict=True):
            if factor is None:
                raise refuse(f"the factor {name} is missing")
            if not isinstance(factor, Link) and not 0 <= factor <= 1:
                raise refuse(f"{name} must be from 0 to 1, not {format_input(factor)}")
        numbers = [factor for factor in factors if isinstance(factor, int | float)]
        if SCHEMES[self.model].letter and len(numbers) == len(factors) and abs(sum(numbers) - 1) > _SUM_TOLERANCE:
            raise refuse(f"{' + '.join(self.factor_names)} must be 1, not {format_number(sum(numbers), 6)}")

    def shares(self, factors: Sequence[Any]) -> list[Any]:
        """Qk / Qt for k = 1 to n, from numbers or arrays of samples."""
        return SCHEMES[self.model].shares(len(self.members), factors)


class CommonCauseEvent(Event):
    """The failure of just these members from one cause. It is only ever in a job, and holds the members' data."""

    group: CommonCauseGroup
    members: tuple[Id, ...]

    @property
    def study_events(self) -> tuple[Id, ...]:
        return self.members

    def share(self, samples: Samples = NO_SAMPLES) -> Any:
        factors = self.group.used_factors
        self.group.check_factors(factors)
        sampled = [samples.get(position, factor) for position, factor in enumerate(factors)]
        return self.group.shares(sampled)[len(self.members) - 1]
