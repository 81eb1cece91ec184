"""The inputs of a long-term fatigue analysis, and the outputs that others link to."""

from collections.abc import Sequence
from typing import Annotated, ClassVar, Literal

from pydantic import AfterValidator

from offshore_risk_gui.analyses.fatigue.spec import CurveSettings, FatigueAnalysis
from offshore_risk_gui.core.choice import Choice
from offshore_risk_gui.core.memo import by_identity
from offshore_risk_gui.core.spec import Label, Number, Quantity, Real, Record
from offshore_risk_gui.core.units import Unit
from offshore_risk_gui.model.data_table import DataTable
from offshore_risk_gui.model.output_keys import KeyedRecord, with_keys
from offshore_risk_gui.model.study import Output


class Loading(Choice):
    SPECTRAL = "spectral", "Spectral, from a scatter diagram"
    STRESS_SPECTRUM = "stress_spectrum", "One stress spectrum"
    HISTOGRAM = "histogram", "Histogram of stress ranges"
    WAVES = "waves", "Discrete waves"
    WEIBULL = "weibull", "Weibull stress ranges"
    WEIBULL_WAVES = "weibull_waves", "Weibull wave heights"


class Counts(Choice):
    BINS = "bins", "The number in each row"
    EXCEEDANCES = "exceedances", "Exceedances; use upper edges"
    EXCEEDANCES_MIDDLE = "exceedances_middle", "Exceedances; use midpoints"


class LawSource(Choice):
    GIVEN = "given", "Given"
    POWER = "power", "Fitted: c H^g"
    QUADRATIC = "quadratic", "Fitted: a1 H + a2 H²"


class Period(Choice):
    TP = "tp", "Tp, peak"
    TZ = "tz", "Tz, zero-crossing"


class Spectrum(Choice):
    JONSWAP = "jonswap", "JONSWAP"
    PM = "pm", "Pierson-Moskowitz"


class Abscissa(Choice):
    HERTZ = "hz", "Frequency (Hz)"
    RADIANS = "rad/s", "Angular frequency (rad/s)"
    PERIOD = "s", "Period (s)"


class Ordinate(Choice):
    AMPLITUDE = "amplitude", "Amplitude per amplitude, or range per height"
    RANGE_PER_AMPLITUDE = "range_per_amplitude", "Range per wave amplitude"


class Method(Choice):
    NARROW_BAND = "narrow_band", "Narrow band"
    WIRSCHING_LIGHT = "wirsching_light", "Wirsching-Light"
    DIRLIK = "dirlik", "Dirlik"
    TOVO_BENASCIUTTI = "tovo_benasciutti", "Tovo-Benasciutti"


_DEFAULT = "Empty takes the value under Design."
_STRESS = Quantity("Stress range", Unit.MEGAPASCAL, minimum=0, maximum=1e5, help="Nominal, from peak to trough.")
_HEIGHT = Quantity("Wave height", Unit.METRE, minimum=0, maximum=100, help="From crest to trough.")
_DIRECTION = Label("Direction", width=10, help="Any name, the same in each table. Empty for all directions.")
_SHARE = Quantity("Share", minimum=0, maximum=1e15, width=8, help="A probability or per cent; scaled to add up to 1.")
_PERIOD_OF_WAVE = Quantity("Period", Unit.SECOND, above=0, maximum=1e4, help="Needed for dynamic amplification only.")


def _coefficient(title: str, law: str, minimum: float, maximum: float = 1e5) -> Quantity:
    return Quantity(title, width=8, minimum=minimum, maximum=maximum, help=f"Of S = {law}: range in MPa, height in m.")


class _Row(Record):
    @property
    def is_blank(self) -> bool:
        return all(value in (None, "") for name, value in self if name not in ("id", "key"))


class Bin(_Row):
    noun: ClassVar[str] = "row"

    stress_range: Annotated[Real | None, _STRESS] = None
    count: Annotated[Real | None, Quantity("Cycles", minimum=0, maximum=1e15, help="In the duration given.")] = None


class Wave(_Row):
    noun: ClassVar[str] = "wave"

    height: Annotated[Real | None, _HEIGHT] = None
    period: Annotated[Real | None, _PERIOD_OF_WAVE] = None
    count: Annotated[Real | None, Quantity("Waves", minimum=0, maximum=1e15, help="In the duration given.")] = None
    direction: Annotated[str, _DIRECTION] = ""


class Law(_Row):
    """Either c and g, or a1 and a2."""

    noun: ClassVar[str] = "law"

    direction: Annotated[str, _DIRECTION] = ""
    c: Annotated[Real | None, _coefficient("c", "c H^g", 0)] = None
    g: Annotated[Real | None, _coefficient("g", "c H^g", 0.1, 5)] = None
    a1: Annotated[Real | None, _coefficient("a1", "a1 H + a2 H²", -1e5)] = None
    a2: Annotated[Real | None, _coefficient("a2", "a1 H + a2 H²", -1e5)] = None


class Run(_Row):
    noun: ClassVar[str] = "run"

    height: Annotated[Real | None, _HEIGHT] = None
    stress_range: Annotated[Real | None, _STRESS] = None
    direction: Annotated[str, _DIRECTION] = ""


class Heading(_Row):
    noun: ClassVar[str] = "heading"

    name: Annotated[str, Label("Heading", width=12, help="As its transfer function or its law is named.")] = ""
    share: Annotated[Real | None, _SHARE] = None


class HotSpot(CurveSettings, KeyedRecord, _Row):
    noun: ClassVar[str] = "hot spot"

    name: Annotated[str, Label("Hot spot", width=14)] = ""
    scf: Annotated[Number | None, Quantity("SCF", width=18, above=0, maximum=1000, help=_DEFAULT)] = None
    thickness: Annotated[
        Number | None, Quantity("Thickness", Unit.MILLIMETRE, width=16, above=0, maximum=2000, help=_DEFAULT)
    ] = None
    stress_scale: Annotated[
        Number | None,
        Quantity(
            "Stress scale", width=8, minimum=0, maximum=1e6, help="Its nominal stress over the loading's. Empty: 1."
        ),
    ] = None
    design_fatigue_factor: Annotated[
        Number | None, Quantity("Fatigue factor", width=8, minimum=1, maximum=100, help=_DEFAULT)
    ] = None


_DYNAMIC = ("natural_period", "damping")
_USED = {
    Loading.SPECTRAL: (
        *("scatter", "period", "spectrum", "gamma", "method"),
        *("transfer", "abscissa", "ordinate", "cut_off", "headings", *_DYNAMIC),
    ),
    Loading.STRESS_SPECTRUM: ("stress_spectrum", "abscissa", "cut_off", "method"),
    Loading.HISTOGRAM: ("bins", "counts", "duration"),
    Loading.WAVES: ("waves", "counts", "duration", "law_source", "laws", "runs", *_DYNAMIC),
    Loading.WEIBULL: ("shape", "largest_range", "reference_cycles", "cycles", "duration"),
    Loading.WEIBULL_WAVES: ("shape", "height_scale", "cycles", "duration", "law_source", "laws", "runs", "headings"),
}
LOADING_FIELDS = frozenset(name for names in _USED.values() for name in names)
FIGURES = {
    "life_years": ("life", Unit.YEAR),
    "damage_per_year": ("damage per year", Unit.PER_YEAR),
    "equivalent_range": ("equivalent stress range", Unit.MEGAPASCAL),
    "cycles_per_year": ("cycles per year", Unit.PER_YEAR),
}
"""The outputs: under these keys for the shortest life, and under `KEY.life_years` and so on for each hot spot."""


class LongTermFatigue(FatigueAnalysis):
    """With no hot spots, its own curve, SCF and thickness are those of the only one."""

    kind: Literal["fatigue_long_term"] = "fatigue_long_term"
    loading: Annotated[Loading, Label("Loading")] = Loading.SPECTRAL
    equivalent_slope: Annotated[
        Real,
        Quantity("Slope for equivalent range", minimum=1, maximum=10, help="For crack growth, use the Paris exponent."),
    ] = 3.0
    hot_spots: Annotated[tuple[HotSpot, ...], AfterValidator(with_keys)] = ()

    counts: Annotated[Counts, Label("Counts are", help="Exceedances are differenced between rows.")] = Counts.BINS
    shape: Annotated[Number | None, Quantity("Weibull shape", minimum=0.3, maximum=10)] = None
    largest_range: Annotated[
        Number | None,
        Quantity(
            "Largest range S0", Unit.MEGAPASCAL, above=0, maximum=1e5, help="Nominal; exceeded once in n0 cycles."
        ),
    ] = None
    reference_cycles: Annotated[
        Real | None, Quantity("Cycles n0", minimum=2, maximum=1e15, help="Empty for the number of cycles below.")
    ] = None
    height_scale: Annotated[
        Number | None, Quantity("Weibull scale", Unit.METRE, above=0, maximum=30, help="Of single waves, not of Hs.")
    ] = None
    cycles: Annotated[Real | None, Quantity("Number of cycles", minimum=2, maximum=1e15, help="In the duration.")] = (
        None
    )
    duration: Annotated[
        Real | None, Quantity("Duration", Unit.YEAR, minimum=1e-9, maximum=1e4, help="That the counts are for.")
    ] = None
    law_source: Annotated[LawSource, Label("Stress-height law")] = LawSource.GIVEN
    bins: tuple[Bin, ...] = ()
    waves: tuple[Wave, ...] = ()
    laws: tuple[Law, ...] = ()
    runs: tuple[Run, ...] = ()

    scatter: DataTable = DataTable()
    period: Annotated[Period | None, Label("Periods are", help="Tz is only 0.71 to 0.78 of Tp.")] = None
    spectrum: Annotated[Spectrum, Label("Wave spectrum")] = Spectrum.JONSWAP
    gamma: Annotated[Real, Quantity("Peak factor γ", minimum=1, maximum=7, help="The same in every sea state.")] = 3.3
    method: Annotated[Method, Label("Damage by", help="The other three are shown beside it.")] = Method.DIRLIK
    transfer: DataTable = DataTable()
    """The abscissa, and then MPa/m for each heading."""
    stress_spectrum: DataTable = DataTable()
    abscissa: Annotated[Abscissa | None, Label("First column is")] = None
    ordinate: Annotated[Ordinate, Label("Stress is", help="Nominal, in MPa for each metre.")] = Ordinate.AMPLITUDE
    cut_off: Annotated[
        Real | None, Quantity("Cut-off (Hz)", minimum=0.01, maximum=1e4, help="Empty for the end of the table.")
    ] = None
    headings: tuple[Heading, ...] = ()

    natural_period: Annotated[
        Number | None,
        Quantity(
            "Natural period", Unit.SECOND, minimum=0.01, maximum=500, help="Empty if the stresses are dynamic already."
        ),
    ] = None
    damping: Annotated[
        Number | None, Quantity("Damping ratio", minimum=0.001, below=1, help="Of critical: 0.02 for 2 %.")
    ] = None

    def applies(self, field: str) -> bool:
        if field not in LOADING_FIELDS:
            return super().applies(field)
        given = self.law_source is LawSource.GIVEN
        provided = {
            "gamma": self.spectrum is Spectrum.JONSWAP,
            "damping": self.natural_period is not None,
            "laws": given,
            "runs": not given,
        }
        return field in _USED[self.loading] and provided.get(field, True)

    @property
    def entered(self) -> tuple[HotSpot, ...]:
        """The hot spots without blank rows, and each with a name."""
        return _entered(self.hot_spots)

    def curves_behind(self, output: str) -> Sequence[CurveSettings]:
        """Which hot spot is the worst is not known before the result."""
        key = output.rpartition(".")[0]
        return [spot if spot.curve else self for spot in self.entered if key in ("", spot.key)] or [self]

    def outputs(self) -> tuple[Output, ...]:
        return _outputs(self.hot_spots)


@by_identity(size=8)
def _entered(spots: tuple[HotSpot, ...]) -> tuple[HotSpot, ...]:
    numbered = ((row, spot) for row, spot in enumerate(spots, 1) if not spot.is_blank)
    return tuple(spot if spot.name else spot.replace(name=f"Row {row}") for row, spot in numbered)


@by_identity(size=8)
def _outputs(spots: tuple[HotSpot, ...]) -> tuple[Output, ...]:
    owners = [("", "worst hot spot"), *((f"{spot.key}.", spot.name) for spot in _entered(spots))]
    return tuple(
        Output(prefix + key, f"{label}, {name}", unit)
        for prefix, name in owners
        for key, (label, unit) in FIGURES.items()
    )
