"""The barrier register: a row for each place of a barrier or control."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from offshore_risk_gui.analyses.bow_tie import clipboard, edits
from offshore_risk_gui.analyses.bow_tie.entries import text_of, with_entry
from offshore_risk_gui.analyses.bow_tie.places import Places
from offshore_risk_gui.analyses.bow_tie.spec import Barrier, Control, Effectiveness, Threat
from offshore_risk_gui.core.fields import SpecField, fields_of
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Id, Link
from offshore_risk_gui.model.sheets import Change, Sheet
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.report.blocks import Cell, Column, Tone

_FIELDS = fields_of(Barrier)
_SAFEGUARD = "Its number, such as SG3, if it is one of the study's safeguards."
_NO_ROW = "A barrier belongs on a threat or a consequence. Insert a row beside another, or add it on the diagram."


class BarrierRegister(Sheet):
    noun = "barrier"
    hint = "Add threats, consequences and their first barriers on the diagram."
    frozen_columns = 1

    @cached_property
    def places(self) -> Places:
        return Places(self.subject.analysis, self.study)

    @cached_property
    def columns(self) -> Sequence[Column]:
        numbers = ("probability",) if self.places.bow_tie.quantified else ()
        return [
            Column("label", "No.", width=11),
            Column("text", "Barrier or control", width=26, editable=True),
            Column("safeguard", "Safeguard", width=9, help=_SAFEGUARD, editable=True),
            Column("role", "Role", width=10),
            Column("against", "Against", width=22),
            *(Column.of(_FIELDS[name]) for name in ("type", "owner", "effectiveness", *numbers)),
            Column("factors", "Escalation factors", width=20),
            Column.of(_FIELDS["notes"]),
        ]

    @cached_property
    def row_ids(self) -> Sequence[Id]:
        return [part.id for part in self.places.defences]

    def cell(self, row: int, key: str) -> Cell:
        places, part = self.places, self.places.defences[row]
        place = places.by_id[part.id]
        match key:
            case "label":
                return Cell(place.label)
            case "role":
                side = "Prevents" if isinstance(place.lane, Threat) else "Mitigates"
                return Cell(side if isinstance(part, Barrier) else "Controls")
            case "against":
                return Cell(places.by_id[place.parent].part.text)
            case "factors":
                return Cell("\n".join(f"{places.label(each)} {each.text}" for each in places.factors(part)))
            case "probability" if isinstance(source := places.source(part), float | None):
                return Cell(source)
            case "effectiveness" if part.effectiveness is Effectiveness.POOR:
                return Cell(part.effectiveness.label, Tone.CAUTION)
        return Cell(text_of(places, part, key))

    def link_field(self, row: int, key: str) -> SpecField | None:
        return _FIELDS[key] if key == "probability" and row < len(self.row_ids) else None

    def link(self, row: int, key: str) -> Link | None:
        source = self.places.source(self.places.defences[row]) if self.link_field(row, key) else None
        return source if isinstance(source, Link) else None

    def set_cells(self, changes: Iterable[Change]) -> Study:
        places = self.places
        for row, key, entry in changes:
            if row >= len(self.row_ids):
                raise Refusal(_NO_ROW)
            # A cell's old text must not undo what another row of the same safeguard has just changed.
            if not self.column(key).editable or entry == self.edit_text(row, key):
                continue
            part = places.by_id[self.row_ids[row]].part
            try:
                places = edits.again(places, with_entry(places, part, key, entry))
            except Refusal as refusal:
                raise Refusal(f"{places.label(part)}, {self.column(key).title}: {refusal}", part.id, key) from None
        return places.study

    def _insert(self, row: int, *, after: bool) -> tuple[Study, Id]:
        if not self.row_ids:
            raise Refusal(_NO_ROW)
        beside, new = self.row_ids[max(0, min(row, len(self.row_ids) - 1))], Control()
        return edits.insert(self.places, [new], self.places.by_id[beside].parent, beside, after=after), new.id

    def insert(self, before: int, key: str) -> tuple[Study, Id]:
        return self._insert(before - 1, after=before > 0)

    def insert_above(self, row: int, key: str) -> tuple[Study, Id]:
        return self._insert(row, after=row >= len(self.row_ids))

    def delete(self, rows: Sequence[int], key: str) -> Study:
        return edits.remove(self.places, [self.row_ids[row] for row in rows])

    def duplicate(self, rows: Sequence[int], key: str) -> Study:
        places = self.places
        for part_id in (self.row_ids[row] for row in rows):
            pasted = clipboard.paste_parts(places, clipboard.copy_parts(places, [part_id]), part_id, independent=True)
            places = edits.again(places, pasted.study)
        return places.study

    def move(self, rows: Sequence[int], step: int, key: str) -> Study:
        places = self.places
        for row in sorted(rows, reverse=step > 0):
            moved = edits.shift(places, self.row_ids[row], step)
            if moved is places.study:
                return self.study
            places = edits.again(places, moved)
        return places.study

    def reorder(self, rows: Sequence[int]) -> Study:
        raise Refusal("The register follows the diagram, so a sorted order cannot be kept.")
