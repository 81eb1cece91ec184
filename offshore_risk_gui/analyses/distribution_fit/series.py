"""Time series: each record, their ensemble, and their crossings and peaks beside a Gaussian process."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from offshore_risk_gui.analyses.distribution_fit.fitting import finite, numbers
from offshore_risk_gui.analyses.distribution_fit.reading import read_records
from offshore_risk_gui.analyses.distribution_fit.result import (
    Curve,
    Ensemble,
    LevelFigures,
    RecordFigures,
    SeriesResult,
)
from offshore_risk_gui.analyses.distribution_fit.spec import FitJob
from offshore_risk_gui.core.problems import Problem
from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.core.text import format_number
from offshore_risk_gui.methods.statistics import processes
from offshore_risk_gui.methods.statistics.solvers import Array, Rows

_DRAWN_POINTS, _DRAWN_RECORDS = 1000, 6
_PERIODS_OF_LAG, _FEWEST_LAGS = 8, 50
_FEWEST_CYCLES = 10
_FEWEST_STEPS_A_CYCLE = 8
_FEWEST_TO_SEGMENT = 2 * processes.SEGMENTS
_CHANGING_STD = 2


def compute_series(job: FitJob, progress: Progress) -> SeriesResult:
    named, step = read_records(job)
    records = [x for _, x in named]
    total, longest = sum(map(len, records)), max(map(len, records))
    means = [float(x.mean()) for x in records]
    mean = float(np.average(means, weights=[len(x) for x in records]))
    std = math.sqrt(sum(float(x.var()) * len(x) for x in records) / (total - len(records)))
    crossings = [int(((x[:-1] < own) & (x[1:] >= own)).sum()) for x, own in zip(records, means, strict=True)]
    observed_time, cycles = step * (total - len(records)), sum(crossings)
    reach = min(longest // 2, max(_FEWEST_LAGS, _PERIODS_OF_LAG * total // max(cycles, 1)))
    lags = np.arange(0, max(reach, 3) + 1, 1 + reach // _DRAWN_POINTS)
    figures = []
    for number, (name, x) in enumerate(named):
        progress(number / len(named), name)
        figures.append(_record(name, x, step, crossings[number], lags))
    maxima = sum(record.local_maxima for record in figures)
    bandwidth = math.sqrt(max(0, 1 - (cycles / maxima) ** 2)) if maxima and cycles else None
    period, duration = observed_time / cycles if cycles else None, job.duration or step * (longest - 1)
    largest: Sequence[float | None] = (None, None, None)
    if period and duration / period >= _FEWEST_CYCLES:
        largest = [mean + std * h for h in processes.largest_of_cycles(duration / period)]
    grid = np.linspace(mean, max(record.largest for record in figures), 25)
    wanted = grid if job.level is None else np.r_[grid, job.level]
    levels = _levels(records, wanted, (wanted - mean) / std, observed_time, cycles, bandwidth or 0)
    result = SeriesResult(
        time_step=step,
        duration=duration,
        process_mean=mean,
        process_std=std,
        zero_upcrossing_period=period,
        bandwidth=bandwidth,
        most_probable_maximum=largest[0],
        expected_maximum=largest[1],
        maximum_90_percent=largest[2],
        records=tuple(figures),
        lags=numbers(lags * step),
        ensemble=_ensemble(records, step, std) if len(records) > 1 else None,
        at_level=None if job.level is None else levels[-1],
        levels=levels[: len(grid)],
        traces=tuple(_trace(x, step) for x in records[:_DRAWN_RECORDS]),
    )
    return replace(result, warnings=tuple(map(Problem.warning, _doubts(result, 1 - job.confidence))))


def _record(name: str, x: Array, step: float, crossings: int, lags: Rows) -> RecordFigures:
    std, z = float(x.std(ddof=1)), (x - x.mean()) / x.std()
    squares, lags = z * z, lags[lags < len(x)]
    mean_trend = std_trend = ratio = None
    if len(x) >= _FEWEST_TO_SEGMENT:
        means, stds = processes.segment_moments(x)
        mean_trend, std_trend = processes.trend_p_value(means, std), processes.trend_p_value(stds, std)
        ratio = finite(stds.max() / stds.min())
    return RecordFigures(
        name=name,
        n=len(x),
        mean=float(x.mean()),
        std=std,
        skewness=float(squares @ z) / len(x),
        kurtosis=float(squares @ squares) / len(x),
        largest=float(x.max()),
        mean_upcrossings=crossings,
        local_maxima=len(processes.local_maxima(x)),
        zero_upcrossing_period=step * (len(x) - 1) / crossings if crossings else None,
        mean_trend_p_value=mean_trend,
        std_trend_p_value=std_trend,
        std_ratio=ratio,
        autocorrelation=numbers(processes.autocorrelation(x, int(lags[-1]))[lags]),
    )


def _ensemble(records: Sequence[Array], step: float, std: float) -> Ensemble:
    length = min(map(len, records))
    means = np.mean([x[:length] for x in records], axis=0)
    spread, centre = float(np.ptp(means)), abs(float(means.mean()))
    trend = same_mean = same_std = None
    if length >= _FEWEST_TO_SEGMENT:
        parts = [processes.segment_moments(x[:length]) for x in records]
        trend = processes.trend_p_value(processes.segment_moments(means)[0], std)
        same_mean, same_std = (processes.same_level_p_value(group, std) for group in zip(*parts, strict=True))
    return Ensemble(spread, spread / centre if centre > std else None, trend, same_mean, same_std, *_trace(means, step))


def _levels(
    records: Sequence[Array], levels: Array, h: Array, time: float, cycles: int, bandwidth: float
) -> tuple[LevelFigures, ...]:
    counts = np.sum([processes.upcrossings(x, levels) for x in records], axis=0)
    peaks = np.concatenate([processes.cycle_peaks(x, x.mean()) for x in records])
    maxima = np.concatenate([processes.local_maxima(x) for x in records])
    return tuple(
        LevelFigures(
            level=float(level),
            upcrossings=int(count),
            observed_rate=float(count / time),
            rice_rate=float(processes.rice_rate(height, cycles / time)),
            observed_peak_share=float((peaks > level).mean()) if len(peaks) else None,
            rayleigh_peak_share=float(processes.rayleigh_exceedance(height)),
            observed_maxima_share=float((maxima > level).mean()) if len(maxima) else None,
            rice_maxima_share=float(processes.rice_exceedance(height, bandwidth)),
        )
        for level, height, count in zip(levels, h, counts, strict=True)
    )


def _trace(x: Array, step: float) -> Curve:
    """A long record by the least and the largest value of each stretch, so that no peak is lost."""
    if len(x) <= _DRAWN_POINTS:
        return numbers(step * np.arange(len(x))), numbers(x)
    starts = np.linspace(0, len(x), _DRAWN_POINTS // 2, endpoint=False).astype(int)
    ends = np.column_stack([np.minimum.reduceat(x, starts), np.maximum.reduceat(x, starts)])
    return numbers(step * np.repeat(starts, 2)), numbers(ends.ravel())


def _doubts(result: SeriesResult, significance: float) -> Iterator[str]:
    def rejects(level: float, *p_values: float | None) -> bool:
        return any(p is not None and p < level / len(p_values) for p in p_values)

    def named(records: Sequence[RecordFigures]) -> str:
        return ", ".join(f"“{record.name}”" for record in records[:5]) + ", …" * (len(records) > 5)

    records, period, ensemble = result.records, result.zero_upcrossing_period, result.ensemble
    each = significance / len(records)
    if drifting := [r for r in records if rejects(each, r.mean_trend_p_value, r.std_trend_p_value)]:
        yield f"Stationarity is rejected for {named(drifting)}: the mean or the deviation has a trend."
    long = [r for r in records if r.mean_upcrossings >= 20 * processes.SEGMENTS and r not in drifting]
    if changing := [r for r in long if (r.std_ratio or math.inf) > _CHANGING_STD]:
        yield f"The deviation of {named(changing)} changes more than twofold along the record: it is hardly stationary."
    if ensemble and rejects(significance, ensemble.same_mean_p_value, ensemble.same_std_p_value):
        yield (
            "Ergodicity is rejected: the records' means or deviations differ by more than their own scatter explains. "
            "The pooled figures, crossings and largest values describe none of them."
        )
    if skewed := [r for r in records if _is_not_gaussian(r)]:
        yield f"By skewness or kurtosis, not Gaussian: {named(skewed)}. Rice's and Rayleigh's formulas may be far out."
    if period and period < _FEWEST_STEPS_A_CYCLE * result.time_step:
        steps = format_number(period / result.time_step, 2)
        yield f"A mean cycle has only {steps} time steps, so crossings and peaks are missed, or are those of noise."
    if result.most_probable_maximum is None:
        yield f"The duration holds fewer than {_FEWEST_CYCLES} cycles, so no largest value is estimated."


def _is_not_gaussian(record: RecordFigures) -> bool:
    """By more than matters, and by more than chance, taking two independent values a cycle."""
    independent = 2 * max(record.mean_upcrossings, 1)
    skewed = abs(record.skewness) > max(0.2, 3 * math.sqrt(6 / independent))
    return skewed or abs(record.kurtosis - 3) > max(0.5, 3 * math.sqrt(24 / independent))
