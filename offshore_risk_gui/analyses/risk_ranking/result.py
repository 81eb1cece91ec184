"""The ranking, and how it is shown."""

from collections.abc import Iterator
from dataclasses import dataclass

from offshore_risk_gui.core.fields import ValueType
from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.methods.decision.frank_morgan import Ranked
from offshore_risk_gui.model.kind import Result
from offshore_risk_gui.report.blocks import Axis, Block, Chart, Column, Fact, Facts, Mark, Series, Table, Text, Tone

_BARS = 30
_METHOD = (
    "Frank-Morgan. Risk index = control score − hazard score, so higher is safer. Relative risk = risk index − the "
    "highest risk index. Share = relative risk ÷ the sum of all. Composite risk = exposure × share. Ties share a rank."
)
_LIMITS = (
    "Composite risk is a figure for ranking, not an expected loss. The department with the highest risk index always "
    "gets 0, however hazardous it is. Adding or removing a department changes the shares, and may change the order."
)


@dataclass(frozen=True)
class Line:
    id: Id
    name: str
    hazard_score: float
    control_score: float
    ranked: Ranked


@dataclass(frozen=True, kw_only=True)
class RankingResult(Result):
    lines: tuple[Line, ...]
    """In the order typed."""

    @property
    def first(self) -> list[Line]:
        """Empty if there is no ranking."""
        return [line for line in self.lines if line.ranked.rank == 1]


def blocks(result: RankingResult, currency: str) -> Iterator[Block]:
    lines = sorted(result.lines, key=lambda line: line.ranked.rank or 0)
    if first := result.first:
        label = "Ranked first" if len(first) == 1 else "Tied for first"
        facts = [
            Fact(label, ", ".join(line.name for line in first), method="Frank-Morgan: the largest composite risk"),
            Fact("Composite risk", first[0].ranked.composite_risk, currency, "For ranking only"),
        ]
    else:
        facts = [Fact("Ranked first", "No ranking", method="The risk indices must differ", tone=Tone.CAUTION)]
    yield Facts("Ranking", facts)
    yield Text(_LIMITS)
    yield _table(lines, currency)
    if first:
        shown = lines[:_BARS]
        risks = [line.ranked.composite_risk or 0.0 for line in shown]
        yield Chart(
            "Composite risk",
            Axis("Department"),
            Axis(f"Composite risk ({currency})" if currency else "Composite risk"),
            [Series("Composite risk", [line.name for line in shown], risks, Mark.BARS)],
            horizontal=True,
            note=f"The first {_BARS} of {len(lines)} departments." if len(lines) > _BARS else "",
        )


def _table(lines: list[Line], currency: str) -> Table:
    def number(key: str, title: str, unit: str = "") -> Column:
        return Column(key, title, ValueType.REAL, unit=unit, width=13 if unit else 9)

    columns = (
        Column("rank", "Rank", ValueType.WHOLE),
        Column("name", "Department", width=20),
        number("composite_risk", "Composite risk", currency),
        number("exposure", "Exposure", currency),
        number("percent", "Share of risk", "%"),
        number("relative_risk", "Relative risk"),
        number("risk_index", "Risk index"),
        number("hazard_score", "Hazard score"),
        number("control_score", "Control score"),
    )
    rows = [[figures[column.key] for column in columns] for figures in map(line_figures, lines)]
    return Table("Departments by rank", columns, rows, note=_METHOD, targets=lambda row: [lines[row].id])


def line_figures(line: Line) -> dict[str, str | float | None]:
    scores = {"hazard_score": line.hazard_score, "control_score": line.control_score}
    return {"name": line.name, **scores, **line.ranked._asdict()}
