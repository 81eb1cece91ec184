"""The result of a Bayes analysis, and how the models read their job."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from offshore_risk_gui.analyses.bayes.spec import Bayes
from offshore_risk_gui.core.fields import fields_of
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.text import format_input
from offshore_risk_gui.model.kind import Result
from offshore_risk_gui.report.blocks import Block, Column, Table


@dataclass(frozen=True, kw_only=True)
class BayesResult(Result):
    figures: Mapping[str, Any]
    blocks: tuple[Block, ...]


def number(job: Bayes, field: str) -> float:
    """An input that the checks have found to be there."""
    return float(getattr(job, field))


def count(job: Bayes, field: str, within: str = "") -> int:
    """A whole number, not above that in the field `within`. Either may have come by a link."""
    value, fields = number(job, field), fields_of(Bayes)
    if not value.is_integer():
        raise Refusal(f"{fields[field].title} must be a whole number, not {format_input(value)}.", job.id, field)
    if within and value > count(job, within):
        most = f"{fields[within].title.lower()} ({count(job, within)})"
        raise Refusal(f"{fields[field].title} ({int(value)}) cannot be more than {most}.", job.id, field)
    return int(value)


def working(*steps: tuple[str, str]) -> Table:
    return Table("Working", (Column("step", "Step", width=18), Column("how", "Calculation", width=70)), steps)
