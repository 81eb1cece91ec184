"""A fit as charts."""

from collections.abc import Iterator

from offshore_risk_gui.analyses.distribution_fit.result import Extremes, FitResult, Plots
from offshore_risk_gui.analyses.distribution_fit.spec import DistributionFit
from offshore_risk_gui.analyses.distribution_fit.wording import measured, percent, with_unit
from offshore_risk_gui.report.blocks import Axis, Chart, Mark, Series


def fit_charts(analysis: DistributionFit, result: FitResult) -> Iterator[Chart]:
    plots, column, law = result.plots, measured(analysis), analysis.law.label
    quantity = with_unit("Value" if result.cumulative_shares else column.name, column.unit)
    series, note = [Series(law, *plots.density)], "Censored data have no histogram."
    if plots.histogram:
        edges, heights = plots.histogram
        # An outline, since classes may differ in width.
        x, y = [edge for edge in edges for _ in "ab"], [0.0, *(height for height in heights for _ in "ab"), 0.0]
        series, note = [Series("Data", x, [0.0] * len(x), Mark.BAND, upper=y), *series], ""
    density = Axis(with_unit("Density", column.unit and f"per {column.unit}"))
    yield Chart("Histogram" if plots.histogram else "Density", Axis(quantity), density, series, note=note)
    if plots.paper_points:
        note = f"Positions: {analysis.positions.label}" + ", with ranks adjusted for censoring" * bool(result.censored)
        yield Chart(
            "Probability plot",
            Axis(quantity, log=plots.logarithmic),
            Axis(f"Reduced variate, {plots.variate_name}"),
            [Series("Data", *plots.paper_points, Mark.POINTS), Series(law, *plots.paper_line)],
            note="Cumulative shares at the classes' upper edges." if result.cumulative_shares else note + ".",
        )
    if result.extremes:
        yield _return_chart(analysis, result.extremes, plots, quantity)


def _return_chart(analysis: DistributionFit, extremes: Extremes, plots: Plots, quantity: str) -> Chart:
    series = []
    if bounded := [(each.period, *each.interval) for each in extremes.levels if each.interval]:
        periods, low, high = zip(*bounded, strict=True)
        series.append(Series(f"{percent(analysis.confidence)} interval", periods, low, Mark.BAND, upper=high))
    known = {each.period: each.value for each in extremes.levels if each.value is not None}
    name = "Generalised Pareto" if extremes.pareto else analysis.law.label
    series.append(Series(name, list(known), list(known.values())))
    if plots.observed_periods:
        series.append(Series("Data", *plots.observed_periods, Mark.POINTS))
    return Chart("Return level plot", Axis("Return period (years)", log=True), Axis(quantity), series)
