"""The FMEA worksheet, as the grid edits it and the reports print it."""

from collections.abc import Sequence
from dataclasses import replace

from offshore_risk_gui.analyses.fmea import priority
from offshore_risk_gui.analyses.fmea.spec import Fmea, FmeaRow
from offshore_risk_gui.core.fields import ValueType, editable_fields
from offshore_risk_gui.model.columns import WorksheetSheet
from offshore_risk_gui.report.blocks import Cell, Column, Lazy, Table, Tone

ROW_NUMBER = Column("number", "Row", ValueType.WHOLE, width=5, digits=None)

_LETTERS = {"severity": "S", "occurrence": "O", "detection": "D"}


def fmea_columns(fmea: Fmea) -> dict[str, Column]:
    """The columns that every FMEA has, by key and in order."""
    typed = {field.name: Column.of(field) for field in editable_fields(FmeaRow)}
    columns = [
        *(typed[key] for key in ("item", "function", "failure_mode", "effect", "cause", "controls")),
        *(replace(typed[key], title=letter, width=3) for key, letter in _LETTERS.items()),
        Column(
            "rpn",
            "RPN",
            ValueType.WHOLE,
            width=5,
            help="Risk priority number, S × O × D. Blank until all three are rated.",
            formula=priority.rpn_formula(),
        ),
        Column(
            "priority", "Priority", width=8, help=priority.priority_rule(fmea), formula=priority.priority_formula(fmea)
        ),
        *(typed[key] for key in ("action", "owner", "due_date")),
        *(replace(typed[f"revised_{key}"], title=f"Rev. {letter}", width=4) for key, letter in _LETTERS.items()),
        Column(
            "revised_rpn",
            "Rev. RPN",
            ValueType.WHOLE,
            width=5,
            help="Revised S × O × D: a forecast until the action is done.",
            formula=priority.rpn_formula("revised_"),
        ),
        Column(
            "reduction",
            "Reduction",
            ValueType.REAL,
            unit="%",
            width=10,
            digits=3,
            help="How much lower the revised RPN is than the first.",
            formula=priority.REDUCTION_FORMULA,
        ),
    ]
    return {column.key: column for column in columns}


class FmeaSheet(WorksheetSheet[FmeaRow]):
    record_type = FmeaRow

    def own_columns(self) -> Sequence[Column]:
        return list(fmea_columns(self.subject.analysis).values())

    def cell(self, row: int, key: str) -> Cell:
        fmea, record = self.subject.analysis, self.records[row]
        match key:
            case "rpn":
                return priority.rpn_cell(fmea, record.severity, _first_rpn(record))
            case "priority":
                return priority.priority_cell(fmea, record.severity, _first_rpn(record))
            case "revised_rpn":
                return priority.rpn_cell(fmea, record.revised_severity, _revised_rpn(record))
            case "reduction":
                return Cell(priority.reduction(_first_rpn(record), _revised_rpn(record)))
            case "severity" | "revised_severity" if priority.is_flagged(getattr(record, key)):
                return Cell(getattr(record, key), Tone.BAD)
        return super().cell(row, key)

    def numbered_table(self) -> Table:
        """The worksheet with the row numbers that the ranking and the warnings refer to."""
        note = f"S severity, O occurrence, D detection; Rev. after the action. {self.column('priority').help}"
        plain = self.table("Worksheet", note=note, worksheet=True)
        rows = Lazy(len(plain.rows), lambda row: [Cell(row + 1), *plain.rows[row]])
        return replace(plain, columns=[ROW_NUMBER, *plain.columns], rows=rows)


def _first_rpn(row: FmeaRow) -> int | None:
    return priority.rpn(row.severity, row.occurrence, row.detection)


def _revised_rpn(row: FmeaRow) -> int | None:
    return priority.rpn(row.revised_severity, row.revised_occurrence, row.revised_detection)
