"""What the blocks of a fit and of a time series share."""

from offshore_risk_gui.analyses.distribution_fit.result import Interval
from offshore_risk_gui.analyses.distribution_fit.roles import roles_of
from offshore_risk_gui.analyses.distribution_fit.spec import DistributionFit
from offshore_risk_gui.core.fields import ValueType
from offshore_risk_gui.core.text import format_number
from offshore_risk_gui.model.data_table import DataColumn
from offshore_risk_gui.report.blocks import Cell, Column, Tone


def measured(analysis: DistributionFit) -> DataColumn:
    """The column that names the quantity and gives its unit."""
    data = analysis.data
    columns = [column for column, role in zip(data.columns, roles_of(data), strict=True) if role.is_measured]
    return next((column for column in columns if column.unit), columns[0] if columns else DataColumn())


def with_unit(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name


def percent(share: float) -> str:
    return f"{100 * share:.10g}%"


def real(title: str, unit: str = "", digits: int | None = 4) -> Column:
    return Column(title, title, ValueType.REAL, unit=unit, digits=digits, width=11)


def interval_columns(analysis: DistributionFit, unit: str = "") -> list[Column]:
    return [real(f"{percent(analysis.confidence)} {end}", unit) for end in ("from", "to")]


def interval_text(analysis: DistributionFit, ends: Interval) -> str:
    if ends is None:
        return "no interval"
    return f"{percent(analysis.confidence)} interval {format_number(ends[0])} to {format_number(ends[1])}"


def verdict(analysis: DistributionFit, p_value: float | None, lacking: str = "No test") -> Cell:
    if p_value is None:
        return Cell(lacking, Tone.MUTED)
    return Cell("Rejected", Tone.BAD) if p_value < 1 - analysis.confidence else Cell("Not rejected")
