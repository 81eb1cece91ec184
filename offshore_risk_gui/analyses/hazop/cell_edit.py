"""Texts typed or pasted into the worksheet, applied to the tree and the registers as one edit."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from offshore_risk_gui.analyses.hazop import states
from offshore_risk_gui.analyses.hazop.columns import RATING_KEYS
from offshore_risk_gui.analyses.hazop.draft import Draft
from offshore_risk_gui.analyses.hazop.outline import (
    CAUSE,
    DEVIATION,
    LEVEL_KEYS,
    NODE,
    TEXT_FIELDS,
    Path,
    level_of,
    outline_of,
    text_of,
)
from offshore_risk_gui.analyses.hazop.spec import DeviationState, Hazop
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.text import shorten
from offshore_risk_gui.model.columns import CUSTOM
from offshore_risk_gui.model.register_lines import RegisterEdit
from offshore_risk_gui.model.registers import Action, Safeguard
from offshore_risk_gui.model.sheets import Change
from offshore_risk_gui.model.study import Study

if TYPE_CHECKING:
    from offshore_risk_gui.analyses.hazop.sheet import HazopSheet

_REGISTERS = {"safeguards": Safeguard, "actions": Action}

Line = list[Draft]
"""The analysis, then a row's records from the node downwards."""


class CellEdit:
    def __init__(self, sheet: "HazopSheet") -> None:
        self.sheet, self.outline, self.ranker = sheet, sheet.outline, sheet.ranker
        self.root = Draft.of(sheet.hazop)
        self._registers: dict[str, RegisterEdit[Any]] = {}
        self._references: list[tuple[Line, str, str]] = []
        """Each “see”, with its row's label. They are read last, since they may name deviations of the same paste."""

    def apply(self, changes: Iterable[Change]) -> Study:
        cells: dict[tuple[Path, str], tuple[int, str]] = {}
        added: dict[int, dict[str, str]] = {}
        for row, key, entry in changes:
            if not isinstance(entry, str):
                raise Refusal("A cell of this worksheet cannot be linked.")
            if not self.sheet.column(key).editable:
                continue
            if row >= len(self.outline):
                added.setdefault(row, {})[key] = entry.strip()
            else:
                self._gather(cells, row, key, entry.strip())
        for (_, key), (row, text) in sorted(cells.items(), key=lambda cell: (cell[1][0], _turn(cell[0][1]))):
            if text != self.sheet.edit_text(row, key).strip():
                self._set(self.root.line(self.outline.path(row)), key, text, self.sheet.row_label(row))
        line = self.root.line(self.outline.path(len(self.outline) - 1) if self.outline else ())
        for row, texts in sorted(added.items()):
            line = self._add_row(line, {key: text for key, text in texts.items() if text}, str(row + 1))
        return self._finished()

    def _gather(self, cells: dict[tuple[Path, str], tuple[int, str]], row: int, key: str, text: str) -> None:
        """A spanned cell may be given once for each of its rows: the same text again, or blanks."""
        place = self.outline.path(row)[: level_of(key) + 1], key
        first, earlier = cells.get(place, (row, ""))
        if first != row and earlier and text and states.folded(text) != states.folded(earlier):
            raise Refusal(
                f"Rows {self.sheet.row_label(first)} and {self.sheet.row_label(row)} share one "
                f"{self.sheet.column(key).title} cell, which cannot hold both “{shorten(earlier, 30)}” and "
                f"“{shorten(text, 30)}”. To add branches, paste into the empty row at the foot."
            )
        cells[place] = (first, text if first == row else earlier or text)

    def _add_row(self, above: Line, texts: Mapping[str, str], label: str) -> Line:
        """A parent that is blank is that of the row above; one that is named is found, or else added."""
        if not texts:
            return above
        deepest = max(map(level_of, texts))
        line = [self.root]
        for level in range(deepest + 1):
            text, parent = texts.get(LEVEL_KEYS[level], ""), line[-1]
            same = above[level + 1] if len(above) > level + 1 and above[level] is parent else None
            if level == CAUSE == deepest and states.is_state(text) and not parent.children:
                self._set(line, "cause", text, label)
                break
            found = self._joined(parent, same, text) if level < deepest else None
            line.append(found or parent.add())
            if text and not found:
                self._set(line, LEVEL_KEYS[level], text, label)
        for key in sorted(texts.keys() - LEVEL_KEYS, key=_turn):
            self._set(line, key, texts[key], label)
        return line

    @staticmethod
    def _joined(parent: Draft, same: Draft | None, text: str) -> Draft | None:
        if not text:
            return same
        wanted = states.folded(text)
        candidates = [same, *reversed(parent.children)]
        return next((c for c in candidates if c and states.folded(text_of(c.record, c.level)) == wanted), None)

    def _set(self, line: Line, key: str, text: str, label: str) -> None:
        try:
            if key == "cause":
                self._set_cause(line, text, label)
            else:
                self._set_field(_grown(line, level_of(key)), key, text)
        except Refusal as refusal:
            raise self._refusal(refusal, line, key, label) from None

    def _refusal(self, cause: Refusal, line: Line, key: str, label: str) -> Refusal:
        return Refusal(f"Row {label}, {self.sheet.column(key).title}: {cause}", line[-1].record.id, key)

    def _set_field(self, draft: Draft, key: str, text: str) -> None:
        record = draft.record
        if key in LEVEL_KEYS:
            draft.set(**{TEXT_FIELDS[draft.level]: text})
        elif key in RATING_KEYS:
            stage, part = RATING_KEYS[key]
            scale = self.ranker.severities if part == "severity" else self.ranker.likelihoods
            draft.set(**{stage.field: getattr(record, stage.field).replace(**{part: scale.parse(text)})})
        elif key == "category":
            draft.set(category=self.ranker.categories.parse(text))
        elif key in _REGISTERS:
            if key not in self._registers:
                self._registers[key] = RegisterEdit(self.sheet.study, _REGISTERS[key])
            draft.set(**{key: self._registers[key].read_cell(text, getattr(record, key))})
        elif key.startswith(CUSTOM):
            draft.record = record.with_custom_text(key.removeprefix(CUSTOM), text)
        else:
            draft.set(**{key: text})

    def _set_cause(self, line: Line, text: str, label: str) -> None:
        deviation = _grown(line, DEVIATION)
        reason = states.no_cause_reason(text)
        if reason is not None:
            self._set_state(line, DeviationState.NO_CREDIBLE_CAUSE, reason=reason)
        elif states.is_reference(text):
            self._references.append((list(line), text, label))
        elif states.folded(text) == states.folded(states.NOT_STUDIED) or (not text and len(deviation.children) < 2):
            self._set_state(line, DeviationState.NOT_STUDIED)
        else:
            self._write_cause(line, text)

    @staticmethod
    def _write_cause(line: Line, text: str) -> None:
        _grown(line, CAUSE).set(text=text)
        line[DEVIATION + 1].set(state=DeviationState.STUDIED, see=None, reason="")

    @staticmethod
    def _set_state(line: Line, state: DeviationState, *, see: str | None = None, reason: str = "") -> None:
        deviation = line[DEVIATION + 1]
        own = line[CAUSE + 1] if len(line) > CAUSE + 1 else None
        if any(cause.record.text for cause in deviation.children if cause is not own):
            raise Refusal(f"“{deviation.record.caption}” has other causes. Delete them first.")
        if own is not None:
            own.set(text="")
        deviation.set(state=state, see=see, reason=reason)

    def _read_references(self) -> None:
        outline = outline_of(self.root.finished().nodes)
        for line, text, label in self._references:
            try:
                target = states.read_reference(outline, self.root.children.index(line[NODE + 1]), text)
                if target is None:
                    self._write_cause(line, text)
                else:
                    self._set_state(line, DeviationState.SEE, see=target.id)
            except Refusal as refusal:
                raise self._refusal(refusal, line, "cause", label) from None
        outline = outline_of(self.root.finished().nodes)
        for line, _, label in self._references:
            deviation = line[DEVIATION + 1].finished()
            if any(each.id == deviation.id for each in states.chain_from(outline, deviation)):
                circle = Refusal("That leads back to this deviation, so that neither would be studied.")
                raise self._refusal(circle, line, "cause", label)

    def _finished(self) -> Study:
        if self._references:
            self._read_references()
        study = self.sheet.study
        for register in self._registers.values():
            study = register.applied_to(study)
        hazop: Hazop = self.root.finished()
        return study if hazop is self.sheet.hazop else study.with_analysis(hazop)


def _turn(key: str) -> tuple[int, bool]:
    """Parents are set before their children, and a record's text before its other fields."""
    return level_of(key), key not in LEVEL_KEYS


def _grown(line: Line, level: int) -> Draft:
    """The line's record at a level. What it lacks is added, unless another cell of this edit has just done so."""
    while len(line) < level + 2:
        line.append(line[-1].children[0] if line[-1].children else line[-1].add())
    return line[level + 1]
