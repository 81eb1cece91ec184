"""What a fit or a look at time series gives. None is a figure that does not exist."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from offshore_risk_gui.analyses.distribution_fit.spec import Law
from offshore_risk_gui.model.kind import Result

if TYPE_CHECKING:
    from offshore_risk_gui.methods.statistics.summaries import MeanTest, Summary

Numbers = tuple[float, ...]
Curve = tuple[Numbers, Numbers]
Interval = tuple[float, float] | None


@dataclass(frozen=True)
class Fit:
    parameters: dict[str, float]
    mean: float | None
    std: float | None
    log_likelihood: float | None
    aic: float | None
    ks_d: float | None
    anderson_darling: float | None
    correlation: float | None
    lower_fractile: float | None
    upper_fractile: float | None
    return_level: float | None


@dataclass(frozen=True)
class Fractile:
    probability: float
    value: float | None
    interval: Interval
    predictive: float | None
    predictive_normal: float | None
    predictive_lognormal: float | None


@dataclass(frozen=True)
class ChiSquareTest:
    edges: Numbers
    observed: Numbers
    expected: Numbers
    statistic: float
    dof: int
    p_value: float | None


@dataclass(frozen=True)
class ReturnLevel:
    period: float
    value: float | None
    interval: Interval
    standard_error: float | None
    encounter_probability: float


@dataclass(frozen=True)
class Extremes:
    rate: float
    record_years: float
    levels: tuple[ReturnLevel, ...]
    design: ReturnLevel
    life_mean: float | None
    life_std: float | None
    life_median: float | None
    life_90_percent: float | None
    pareto: dict[str, float] | None
    interval_method: str


@dataclass(frozen=True)
class Plots:
    histogram: Curve | None
    """Edges, and the density in each class."""
    density: Curve
    paper_points: Curve | None
    paper_line: Curve
    variate_name: str
    logarithmic: bool
    observed_periods: Curve | None


@dataclass(frozen=True, kw_only=True)
class FitResult(Result):
    n: int
    censored: int
    summary: "Summary | None"
    cumulative_shares: Numbers | None
    """Of grouped data, at each class's upper edge."""
    mean_test: "MeanTest | None"
    fit: Fit
    parameter_intervals: dict[str, Interval]
    interval_method: str
    fractiles: tuple[Fractile, Fractile]
    ks_p_value: float | None
    anderson_darling_p_value: float | None
    chi_square: ChiSquareTest | None
    rivals: dict[Law, Fit]
    not_fitted: dict[Law, str]
    extremes: Extremes | None
    plots: Plots

    @property
    def p_values(self) -> dict[str, float]:
        """Of the tests that could be made, by name."""
        every = {
            "Anderson-Darling": self.anderson_darling_p_value,
            "Kolmogorov-Smirnov": self.ks_p_value,
            "χ²": self.chi_square.p_value if self.chi_square else None,
        }
        return {name: p for name, p in every.items() if p is not None}


@dataclass(frozen=True)
class RecordFigures:
    name: str
    n: int
    mean: float
    std: float
    skewness: float
    kurtosis: float
    largest: float
    mean_upcrossings: int
    local_maxima: int
    zero_upcrossing_period: float | None
    mean_trend_p_value: float | None
    std_trend_p_value: float | None
    std_ratio: float | None
    """The largest deviation among the record's tenths over the least."""
    autocorrelation: Numbers
    """At the lags of the result, as far as the record reaches."""


@dataclass(frozen=True)
class Ensemble:
    """Across the records, as far as the shortest reaches."""

    mean_range: float
    mean_range_over_mean: float | None
    mean_trend_p_value: float | None
    same_mean_p_value: float | None
    same_std_p_value: float | None
    times: Numbers
    means: Numbers


@dataclass(frozen=True)
class LevelFigures:
    level: float
    upcrossings: int
    observed_rate: float
    rice_rate: float
    observed_peak_share: float | None
    rayleigh_peak_share: float
    observed_maxima_share: float | None
    rice_maxima_share: float


@dataclass(frozen=True, kw_only=True)
class SeriesResult(Result):
    time_step: float
    duration: float
    process_mean: float
    process_std: float
    zero_upcrossing_period: float | None
    bandwidth: float | None
    most_probable_maximum: float | None
    expected_maximum: float | None
    maximum_90_percent: float | None
    records: tuple[RecordFigures, ...]
    lags: Numbers
    ensemble: Ensemble | None
    at_level: LevelFigures | None
    levels: tuple[LevelFigures, ...]
    traces: tuple[Curve, ...]
