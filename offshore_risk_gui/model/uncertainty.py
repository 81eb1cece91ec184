"""How uncertain one number is. The number itself is always the mean, so that sampling and point values agree."""

from collections.abc import Mapping
from typing import Annotated, NamedTuple, Protocol

from offshore_risk_gui.core.choice import Choice
from offshore_risk_gui.core.spec import Label, Quantity, Real
from offshore_risk_gui.core.text import format_number


class Distribution(Choice):
    LOGNORMAL = "lognormal", "Lognormal"
    NORMAL = "normal", "Normal"
    UNIFORM = "uniform", "Uniform"
    GAMMA = "gamma", "Gamma"
    BETA = "beta", "Beta"
    TRIANGULAR = "triangular", "Triangular"


SPREAD_FIELDS: Mapping[Distribution | None, tuple[str, ...]] = {
    None: (),
    Distribution.LOGNORMAL: ("error_factor",),
    Distribution.NORMAL: ("standard_deviation",),
    Distribution.UNIFORM: ("half_width",),
    Distribution.GAMMA: ("standard_deviation",),
    Distribution.BETA: ("standard_deviation",),
    Distribution.TRIANGULAR: ("lower_bound", "upper_bound"),
}
UNCERTAINTY_FIELDS = ("distribution", "error_factor", "standard_deviation", "half_width", "lower_bound", "upper_bound")

_SAME_UNIT = "In the unit of the uncertain number."
DistributionField = Annotated[
    Distribution | None,
    Label("Uncertainty", width=12, help="A distribution whose mean is the value, probability, rate or Weibull scale."),
]
ErrorFactor = Annotated[Real | None, Quantity("Error factor", minimum=1, help="The 95th percentile over the median.")]
StandardDeviation = Annotated[Real | None, Quantity("Standard deviation", None, minimum=0, help=_SAME_UNIT)]
HalfWidth = Annotated[
    Real | None, Quantity("Half-width", None, minimum=0, help=f"From the mean to either bound. {_SAME_UNIT}")
]
LowerBound = Annotated[Real | None, Quantity("Lower bound", None, help=_SAME_UNIT)]
UpperBound = Annotated[Real | None, Quantity("Upper bound", None, help=_SAME_UNIT)]


class Uncertain(Protocol):
    """A record with the fields above."""

    @property
    def distribution(self) -> Distribution | None: ...


class Deviate(NamedTuple):
    distribution: Distribution
    mean: float
    spread: tuple[float | None, ...]
    """The values of its SPREAD_FIELDS."""

    @property
    def fault(self) -> str | None:
        """Why it cannot be sampled, in words that follow "The uncertainty of X"."""
        spread = [value for value in self.spread if value is not None]
        if len(spread) < len(self.spread):
            return "needs its " + " and ".join(SPREAD_FIELDS[self.distribution]).replace("_", " ")
        if self.distribution in (Distribution.LOGNORMAL, Distribution.GAMMA) and self.mean <= 0:
            return f"is {self.distribution.value}, which needs a mean above 0"
        if self.distribution is Distribution.BETA:
            if not 0 < self.mean < 1:
                return "is a beta distribution, which needs a mean between 0 and 1"
            if spread[0] >= (widest := (self.mean * (1 - self.mean)) ** 0.5):
                return f"is a beta distribution, which at this mean needs a deviation below {format_number(widest)}"
        if self.distribution is Distribution.TRIANGULAR:
            low, high = spread
            if low >= high:
                return "needs a lower bound below its upper bound"
            least, most, slack = (2 * low + high) / 3, (low + 2 * high) / 3, 1e-9 * (high - low)
            if not least - slack <= self.mean <= most + slack:
                return (
                    f"is triangular, so with these bounds its mean must be from {format_number(least)} to "
                    f"{format_number(most)}. The mean is (lower + most likely + upper) / 3"
                )
        return None


def deviate_of(record: Uncertain, mean: object) -> Deviate | None:
    """None for a number that is certain, missing or linked."""
    if record.distribution is None or not isinstance(mean, int | float):
        return None
    return Deviate(record.distribution, mean, tuple(getattr(record, f) for f in SPREAD_FIELDS[record.distribution]))
