"""Each scenario's multiplication, step by step, for a checker with a calculator."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from offshore_risk_gui.analyses.lopa.cases import FromTree
from offshore_risk_gui.analyses.lopa.evaluation import Outcome
from offshore_risk_gui.analyses.lopa.review import Review
from offshore_risk_gui.core.fields import ValueType
from offshore_risk_gui.core.text import shorten
from offshore_risk_gui.methods.risk.lopa import mitigated_frequency
from offshore_risk_gui.report.blocks import Cell, Column, Lazy, Table, Tone, Value

NUMBER = Column("number", "Scenario", ValueType.WHOLE, width=8, digits=None, parent=True)
_COLUMNS = (
    NUMBER,
    Column("step", "Step", width=34),
    Column("factor", "Factor", ValueType.REAL, width=10, digits=6),
    Column("frequency", "Frequency", ValueType.REAL, unit="per year", width=10, digits=6),
    Column("remark", "Remark", width=50),
)
_NOTE = "Each frequency is the one above it times the factor. A scenario's last is its mitigated frequency."


class Step(NamedTuple):
    name: str
    factor: float | None
    remark: str
    tone: Tone | None = None


def working_table(reviews: Sequence[Review], outcomes: Sequence[Outcome]) -> Table:
    places = [
        (position, step)
        for position, (review, outcome) in enumerate(zip(reviews, outcomes, strict=True))
        for step in range(1 + len(review.case.lines) + bool(outcome.joint))
    ]

    @lru_cache(maxsize=16)
    def steps_of(position: int) -> list[Step]:
        return list(_steps(reviews[position], outcomes[position]))

    def row(index: int) -> list[Value | Cell]:
        position, count = places[index]
        steps, start = steps_of(position)[: count + 1], outcomes[position].initiating
        step, factors = steps[-1], (each.factor for each in steps if each.factor is not None)
        frequency = mitigated_frequency(start, factors) if start else None
        return [reviews[position].case.scenario.number, step.name, step.factor, frequency, Cell(step.remark, step.tone)]

    rows = Lazy(len(places), row)
    return Table("Working", _COLUMNS, rows, note=_NOTE, targets=lambda n: [reviews[places[n][0]].case.scenario.id])


def _steps(review: Review, outcome: Outcome) -> Iterator[Step]:
    doubts = " ".join(f"Provisional: {doubt}." for doubt in outcome.doubts)
    yield Step("Initiating frequency", None, doubts, Tone.CAUTION if doubts else None)
    for line, reason in zip(review.case.lines, review.refusals, strict=True):
        role = "Control system" if line.is_control else line.factor.role.label
        name, value = line.text or role, outcome.values.get(line.factor.id)
        if reason := reason or outcome.refused.get(line.factor.id, ""):
            yield Step(name, 1.0, f"Does not count, since {reason}.", Tone.BAD)
        elif value is None:
            yield Step(name, 1.0, "Not credited.", Tone.MUTED)
        elif not isinstance(line.amount, FromTree):
            yield Step(name, value, f"{role}.")
        elif outcome.joint:
            yield Step(name, None, f"{role}, from a fault tree: {value:.6g} alone, but taken with the others below.")
        else:
            when = "as its mean over time, PFDavg" if line.factor.id in outcome.averaged else "at its mission time"
            yield Step(name, value, f"{role}, from a fault tree {when}.")
    if joint := outcome.joint:
        how = "The mean over time of their joint failure" if outcome.averaged else "Exact, at the mission time"
        how = "In doubt" if joint.doubt else how
        shared = shorten(", ".join(joint.shared), 100) or "no events"
        yield Step("The fault trees together", joint.probability, f"{how}. They share {shared}.")
