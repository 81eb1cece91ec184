"""Time series as report blocks."""

from collections.abc import Iterator, Sequence

from offshore_risk_gui.analyses.distribution_fit.result import Ensemble, LevelFigures, SeriesResult
from offshore_risk_gui.analyses.distribution_fit.spec import DistributionFit
from offshore_risk_gui.analyses.distribution_fit.wording import measured, percent, real, verdict, with_unit
from offshore_risk_gui.core.text import counted, format_input, format_number
from offshore_risk_gui.report.blocks import Axis, Block, Cell, Chart, Column, Fact, Facts, Mark, Series, Table, Value

_RECORD = Column("record", "Record", width=16)
_PEAKS = "A peak is the largest value between up-crossings of the mean; local maxima are all the turning points."


def series_blocks(analysis: DistributionFit, result: SeriesResult) -> Iterator[Block]:
    unit = measured(analysis).unit
    yield Facts("Process", list(_key_facts(result, unit)))
    yield from _charts(result, unit)
    titles = ("Values", ""), ("Mean", unit), ("Standard deviation", unit), ("Skewness g1", ""), ("Kurtosis b2", "")
    columns = [real(*each) for each in (*titles, ("Largest", unit), ("Mean up-crossings", ""), ("Tz", "s"))]
    rows: list[Sequence[Value | Cell]] = [
        [r.name, r.n, r.mean, r.std, r.skewness, r.kurtosis, r.largest, r.mean_upcrossings, r.zero_upcrossing_period]
        for r in result.records
    ]
    note = "Averages over time; the deviation divides by n − 1. A Gaussian process has skewness 0 and kurtosis 3."
    yield Table("Records", [_RECORD, *columns], rows, note=note)
    yield _stationarity(analysis, result)
    if result.ensemble:
        yield _ensemble(analysis, result.ensemble, unit)
    if result.at_level:
        yield _at_level(result.at_level, unit)


def _key_facts(result: SeriesResult, unit: str) -> Iterator[Fact]:
    basis = f"{counted(len(result.records), 'record')} at a step of {format_number(result.time_step)} s"
    yield Fact("Mean", result.process_mean, unit, basis)
    yield Fact("Standard deviation", result.process_std, unit, "About each record's own mean")
    if result.zero_upcrossing_period:
        yield Fact("Mean up-crossing period, Tz", result.zero_upcrossing_period, "s", "Counted; noise shortens it")
    if result.bandwidth is not None:
        yield Fact("Bandwidth, ε", result.bandwidth, "", "√(1 − (up-crossings/local maxima)²)", digits=3)
    if result.most_probable_maximum is not None:
        title = f"Most probable largest in {format_number(result.duration)} s"
        yield Fact(title, result.most_probable_maximum, unit, "If stationary and Gaussian; exceeded 63% of the time")
        yield Fact("Expected largest", result.expected_maximum, unit, "Asymptotic, on the same assumption")
        yield Fact("90% fractile of the largest", result.maximum_90_percent, unit, "On the same assumption")


def _charts(result: SeriesResult, unit: str) -> Iterator[Chart]:
    drawn, level = result.records[: len(result.traces)], Axis(with_unit("Level", unit))
    some = f" The first {len(drawn)} records are drawn." * (len(drawn) < len(result.records))
    traces = [Series(record.name, *trace) for record, trace in zip(drawn, result.traces, strict=True)]
    if result.ensemble:
        traces.append(Series("Ensemble mean", result.ensemble.times, result.ensemble.means))
    yield Chart(
        "Time series", Axis("Time from the start (s)"), Axis(with_unit("Value", unit)), traces, note=some.strip()
    )
    curves = [Series(r.name, result.lags[: len(r.autocorrelation)], r.autocorrelation) for r in drawn]
    note = "With the mean removed, but no trend; the divisor is n at every lag." + some
    yield Chart("Autocorrelation", Axis("Lag (s)"), Axis("Coefficient"), curves, note=note)

    def against_level(label: str, figure: str, mark: Mark = Mark.LINE) -> Series:
        points = {each.level: value for each in result.levels if (value := getattr(each, figure)) and value > 1e-12}
        return Series(label, list(points), list(points.values()), mark)

    if result.zero_upcrossing_period:
        rates = [against_level("Counted", "observed_rate", Mark.POINTS), against_level("Rice", "rice_rate")]
        yield Chart("Up-crossings", level, Axis("Up-crossings (per s)", log=True), rates)
        shares = [
            against_level("Peaks", "observed_peak_share", Mark.POINTS),
            against_level("Rayleigh", "rayleigh_peak_share"),
            against_level("Local maxima", "observed_maxima_share", Mark.POINTS),
            against_level("Rice", "rice_maxima_share"),
        ]
        yield Chart("Peaks", level, Axis("Share above the level", log=True), shares, note=_PEAKS)


def _stationarity(analysis: DistributionFit, result: SeriesResult) -> Table:
    columns = [_RECORD, real("Trend in mean, p", digits=3), Column("mean", "A steady mean is")]
    columns += [real("Trend in deviation, p", digits=3), Column("std", "A steady deviation is")]
    rows: list[Sequence[Value | Cell]] = []
    for r in result.records:
        tests = [cell for p in (r.mean_trend_p_value, r.std_trend_p_value) for cell in (p, verdict(analysis, p))]
        rows.append([r.name, *tests, r.std_ratio])
    note = (
        f"Student's test, at the {percent(1 - analysis.confidence)} level, of a straight trend through the ten tenths "
        "of a record of 20 values or more. Each tenth should be much longer than the autocorrelation lasts."
    )
    return Table("Stationarity", [*columns, real("Largest deviation over least", digits=3)], rows, note=note)


def _ensemble(analysis: DistributionFit, ensemble: Ensemble, unit: str) -> Table:
    tests = {
        "Stationary: the ensemble mean has no trend (p)": ensemble.mean_trend_p_value,
        "Ergodic: the records have one mean (p)": ensemble.same_mean_p_value,
        "Ergodic: the records have one deviation (p)": ensemble.same_std_p_value,
    }
    rows: list[Sequence[Value | Cell]] = [
        [with_unit("Range of the ensemble mean", unit), ensemble.mean_range, ""],
        ["That range over its mean", ensemble.mean_range_over_mean, ""],
        *([claim, p, verdict(analysis, p)] for claim, p in tests.items()),
    ]
    note = "Over the length of the shortest record. Ergodicity by analysis of variance of the records' tenths."
    return Table(
        "Ensemble", [Column("name", "Figure", width=44), real("Value"), Column("is", "It is")], rows, note=note
    )


def _at_level(level: LevelFigures, unit: str) -> Table:
    rows: list[Sequence[Value]] = [
        [f"Up-crossings per s ({level.upcrossings} counted)", level.observed_rate, level.rice_rate, "Rice"],
        ["Share of peaks above it", level.observed_peak_share, level.rayleigh_peak_share, "Rayleigh"],
        ["Share of local maxima above it", level.observed_maxima_share, level.rice_maxima_share, "Rice, any bandwidth"],
    ]
    columns = [Column("name", "Figure", width=34), real("Observed"), real("If Gaussian"), Column("by", "Formula")]
    return Table(f"At the level {format_input(level.level)} {unit}".strip(), columns, rows, note=_PEAKS)
