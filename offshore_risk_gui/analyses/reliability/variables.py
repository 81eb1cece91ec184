"""Random variables and their correlations."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Any, ClassVar, Self

from pydantic import model_validator

from offshore_risk_gui.core.choice import Choice
from offshore_risk_gui.core.fields import fields_of
from offshore_risk_gui.core.formula import Formula, FormulaError, parse_formula
from offshore_risk_gui.core.spec import Label, Number, Quantity, Record, Ref

MOMENTS = ("mean", "std", "cov")
TRUNCATION = ("truncate_below", "truncate_above")
DEFINING_FIELDS = (
    *(*MOMENTS, "lower", "upper", "value", "characteristic"),
    *("log_mean", "log_std", "location", "scale", "shape", "second_shape", "xi", "mode", "start"),
)
NUMERIC_FIELDS = (*DEFINING_FIELDS, "fractile", *TRUNCATION)


class Entry(Choice):
    MOMENTS = "moments", "Mean and scatter"
    PARAMETERS = "parameters", "Parameters"
    CHARACTERISTIC = "characteristic", "Characteristic value"


class Distribution(Choice):
    NORMAL = "normal", "Normal"
    LOGNORMAL = "lognormal", "Lognormal"
    GUMBEL = "gumbel", "Gumbel (maxima)"
    GUMBEL_MINIMA = "gumbel_minima", "Gumbel (minima)"
    FRECHET = "frechet", "Fréchet"
    WEIBULL = "weibull", "Weibull"
    GEV = "gev", "GEV"
    GAMMA = "gamma", "Gamma"
    EXPONENTIAL = "exponential", "Exponential"
    RAYLEIGH = "rayleigh", "Rayleigh"
    UNIFORM = "uniform", "Uniform"
    TRIANGULAR = "triangular", "Triangular"
    BETA = "beta", "Beta"
    CONSTANT = "constant", "Constant"

    @property
    def parameters(self) -> tuple[str, ...]:
        """The fields of a variable that hold its native parameters. `start` may be left empty, for 0."""
        return _NATIVE[self][0]

    @property
    def definition(self) -> str:
        """The formula that settles what the parameters mean."""
        return _NATIVE[self][1]

    @property
    def has_start(self) -> bool:
        """Whether it begins at `start` even when it is entered by its moments."""
        return self in (Distribution.LOGNORMAL, Distribution.FRECHET, Distribution.WEIBULL, Distribution.GAMMA)

    @property
    def entries(self) -> tuple[Entry, ...]:
        """The ways to enter it, the usual one first."""
        if self in (Distribution.CONSTANT, Distribution.TRIANGULAR):
            return (Entry.PARAMETERS,)
        if self is Distribution.BETA:
            return Entry.MOMENTS, Entry.PARAMETERS
        if self is Distribution.UNIFORM:
            return Entry.PARAMETERS, Entry.MOMENTS, Entry.CHARACTERISTIC
        return tuple(Entry)

    def fields(self, entry: Entry) -> tuple[str, ...]:
        """The fields of a variable that define it."""
        if entry is Entry.PARAMETERS or entry not in self.entries:
            return self.parameters
        extra = {Distribution.GEV: ("xi",), Distribution.BETA: ("lower", "upper")}.get(self, ())
        if entry is Entry.CHARACTERISTIC:
            return "characteristic", "fractile", "cov", *extra
        return *MOMENTS, *extra, *(("start",) if self.has_start else ())


_NATIVE: Mapping[Distribution, tuple[tuple[str, ...], str]] = {
    Distribution.NORMAL: (("mean", "std"), "F = Φ((x − mean)/deviation)"),
    Distribution.LOGNORMAL: (("log_mean", "log_std", "start"), "F = Φ((ln(x − start) − λ)/ζ)"),
    Distribution.GUMBEL: (("location", "scale"), "F = exp(−exp(−(x − location)/scale))"),
    Distribution.GUMBEL_MINIMA: (("location", "scale"), "F = 1 − exp(−exp((x − location)/scale))"),
    Distribution.FRECHET: (("shape", "scale", "start"), "F = exp(−((x − start)/scale)^−shape)"),
    Distribution.WEIBULL: (("shape", "scale", "start"), "F = 1 − exp(−((x − start)/scale)^shape)"),
    Distribution.GEV: (("location", "scale", "xi"), "F = exp(−(1 + ξ(x − location)/scale)^(−1/ξ))"),
    Distribution.GAMMA: (("shape", "scale", "start"), "f ∝ (x − start)^(shape − 1) exp(−(x − start)/scale)"),
    Distribution.EXPONENTIAL: (("scale", "start"), "F = 1 − exp(−(x − start)/scale)"),
    Distribution.RAYLEIGH: (("scale", "start"), "F = 1 − exp(−½((x − start)/scale)²)"),
    Distribution.UNIFORM: (("lower", "upper"), "F = (x − lower)/(upper − lower)"),
    Distribution.TRIANGULAR: (("lower", "mode", "upper"), "f rises from lower to mode and falls to upper"),
    Distribution.BETA: (
        ("shape", "second_shape", "lower", "upper"),
        "f ∝ (x − lower)^(shape − 1) (upper − x)^(second shape − 1)",
    ),
    Distribution.CONSTANT: (("value",), ""),
}

_ITSELF = "Of the variable, not its logarithm, and before any truncation."
_BOUND = "Of a uniform, triangular or beta variable."
_HELP = {
    "law": "Entered by mean and scatter, an exponential starts 1 deviation below its mean, and a Rayleigh 1.913.",
    "entry": "Changing this converts the numbers.",
    "cov": "Standard deviation divided by mean, such as 0.1. Give this or the standard deviation.",
    "fractile": "The chance of a value below the characteristic one: 0.05 for a strength, 0.99 for a 100-year load "
    "among annual maxima.",
    "scale": "In the variable's unit; not a rate. The preview gives the formula.",
    "xi": "Above 0 for a heavy upper tail, 0 for Gumbel, below 0 for an upper bound.",
    "conditional": "Optional. A line for each parameter that depends on other variables, such as mean = 4 + 0.7 * Hs. "
    "It takes the place of the number.",
}

_Input = Number | None


class Variable(Record):
    noun: ClassVar[str] = "variable"

    name: Annotated[str, Label("Name", width=9, help="As the limit state calls it; capitals count.")] = ""
    distribution: Annotated[Distribution, Label("Distribution", help=_HELP["law"])] = Distribution.NORMAL
    entry: Annotated[Entry, Label("Entered by", help=_HELP["entry"])] = Entry.MOMENTS
    mean: Annotated[_Input, Quantity("Mean", None, width=9, help=_ITSELF)] = None
    std: Annotated[_Input, Quantity("Standard deviation", None, width=9, minimum=0, help=_ITSELF)] = None
    characteristic: Annotated[_Input, Quantity("Characteristic value", None, help="Before any truncation.")] = None
    cov: Annotated[_Input, Quantity("COV", width=7, minimum=0, help=_HELP["cov"])] = None
    log_mean: Annotated[_Input, Quantity("Mean of ln x, λ", None)] = None
    log_std: Annotated[_Input, Quantity("Standard deviation of ln x, ζ", None, above=0)] = None
    location: Annotated[_Input, Quantity("Location", None)] = None
    shape: Annotated[_Input, Quantity("Shape", above=0)] = None
    second_shape: Annotated[_Input, Quantity("Second shape", above=0)] = None
    scale: Annotated[_Input, Quantity("Scale", None, above=0, help=_HELP["scale"])] = None
    xi: Annotated[_Input, Quantity("Tail shape, ξ", help=_HELP["xi"])] = None
    start: Annotated[_Input, Quantity("Start", None, help="The lowest possible value; 0 if empty.")] = None
    lower: Annotated[_Input, Quantity("Lower bound", None, width=7, help=_BOUND)] = None
    mode: Annotated[_Input, Quantity("Mode", None, help="The likeliest value.")] = None
    upper: Annotated[_Input, Quantity("Upper bound", None, width=7, help=_BOUND)] = None
    value: Annotated[_Input, Quantity("Value", None, width=7, help="Of a constant.")] = None
    fractile: Annotated[_Input, Quantity("Characteristic fractile", above=0, below=1, help=_HELP["fractile"])] = None
    truncate_below: Annotated[_Input, Quantity("Truncated below", None, help="Optional.")] = None
    truncate_above: Annotated[_Input, Quantity("Truncated above", None, help="Optional.")] = None
    conditional: Annotated[
        str, Label("Parameters from other variables", multiline=True, formula=True, help=_HELP["conditional"])
    ] = ""
    fit: Ref = ""
    """The distribution fit whose law and parameters it follows. A job takes its variables from `job_variables`."""
    unit: Annotated[str, Label("Unit", width=7, help="A label only: nothing is converted.")] = ""
    description: Annotated[str, Label("Description", multiline=True)] = ""

    @model_validator(mode="before")
    @classmethod
    def _infer_entry(cls, given: Any) -> Any:
        """A hand-written file need not say how a variable is entered."""
        if (
            not isinstance(given, dict)
            or "entry" in given
            or given.get("distribution", "normal") not in [*Distribution]
        ):
            return given
        law = Distribution(given.get("distribution", "normal"))
        filled = {field for field in DEFINING_FIELDS if given.get(field) is not None}
        if (formula := _parsed(given.get("conditional"))) is not None:
            filled.update(formula.definitions)
        native = filled.intersection(law.parameters).difference(law.fields(Entry.MOMENTS))
        if "characteristic" in filled and Entry.CHARACTERISTIC in law.entries:
            return {**given, "entry": Entry.CHARACTERISTIC}
        if Entry.MOMENTS not in law.entries or (native and filled.isdisjoint(MOMENTS)):
            return {**given, "entry": Entry.PARAMETERS}
        return given

    @property
    def is_blank(self) -> bool:
        texts = self.name or self.fit or self.conditional
        return not texts and all(getattr(self, field) is None for field in NUMERIC_FIELDS)

    @property
    def fields(self) -> tuple[str, ...]:
        """The fields that define it, as it is entered."""
        return self.distribution.fields(self.entry)

    @property
    def formula(self) -> Formula | None:
        """Its conditional parameters, if it has some and they can be read."""
        return _parsed(self.conditional)

    @property
    def computed(self) -> tuple[str, ...]:
        """The fields that its formula gives."""
        formula = self.formula
        return tuple(field for field in self.fields if field in formula.definitions) if formula else ()

    def is_overridden(self, field: str) -> bool:
        computed = self.computed
        return field in computed or (field in ("std", "cov") and ("std" in computed or "cov" in computed))

    def uses(self, field: str) -> bool:
        """Whether a field has a meaning for this distribution and way of entry."""
        if field in ("entry", "distribution", "conditional", *DEFINING_FIELDS) and self.fit:
            return False
        if field in ("fractile", "conditional", *TRUNCATION):
            return bool(self.fit) or self.distribution is not Distribution.CONSTANT
        if field == "entry":
            return self.distribution.entries != (self.entry,)
        return field not in DEFINING_FIELDS or field in self.fields

    def applies(self, field: str) -> bool:
        """A stray value from a hand-written file stays in view, so that it can be cleared."""
        is_stray = field in (*NUMERIC_FIELDS, "conditional") and getattr(self, field) not in (None, "")
        return (self.uses(field) or is_stray) and not self.is_overridden(field)

    @property
    def formula_term(self) -> tuple[str, str]:
        law = "From a fit" if self.fit else self.distribution.label
        return self.name, (self.description or law) + (f" ({self.unit})" if self.unit else "")

    def formula_targets(self, field: str) -> Mapping[str, str]:
        return {name: fields_of(Variable)[name].title for name in self.fields}

    def replace(self, **changes: Any) -> Self:
        """A new way of entry converts the numbers, and a new distribution keeps the mean and the deviation.

        What is no longer used is cleared, and a deviation and a COV replace each other.
        """
        changed = super().replace(**changes)
        update: dict[str, Any] = {}
        if (changed.distribution, changed.entry, changed.fit) != (self.distribution, self.entry, self.fit):
            from offshore_risk_gui.analyses.reliability.conversion import carried_over

            update = carried_over(self, changed, changes.keys())
        for given, other in (("std", "cov"), ("cov", "std")):
            if getattr(self, given) is None and changes.get(given) is not None:
                update[other] = None
        return changed.model_copy(update={field: value for field, value in update.items() if field not in changes})


def _parsed(text: object) -> Formula | None:
    try:
        return parse_formula(text) if text and isinstance(text, str) else None
    except FormulaError:
        return None


class Measure(Choice):
    PEARSON = "pearson", "Pearson"
    SPEARMAN = "spearman", "Spearman"


class Correlation(Record):
    """Each end is a variable's id, which survives renaming, or a name that no variable has yet."""

    noun: ClassVar[str] = "correlation"

    first: Ref = ""
    second: Ref = ""
    coefficient: Annotated[
        _Input, Quantity("Correlation", above=-1, below=1, help="Of the variables themselves, not their logarithms.")
    ] = None
    measure: Annotated[Measure, Label("Measure", help="Pearson's is of the values, Spearman's of their ranks.")] = (
        Measure.PEARSON
    )

    @property
    def is_blank(self) -> bool:
        return not self.first and not self.second and self.coefficient is None


def with_ends(correlations: Sequence[Correlation], new: dict[str, str]) -> tuple[Correlation, ...]:
    """The correlations, with each end that is a key of `new` replaced."""
    return tuple(
        each.replace(first=new.get(each.first, each.first), second=new.get(each.second, each.second))
        if each.first in new or each.second in new
        else each
        for each in correlations
    )
