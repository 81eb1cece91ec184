"""One returned sheet against its export and the study: edited cells, new rows and missing rows."""

from collections import Counter
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from offshore_risk_gui.exchange.review.applying import not_taken
from offshore_risk_gui.exchange.review.changes import (
    DeleteRow,
    Effect,
    Grid,
    Offer,
    Place,
    Proposal,
    Remark,
    Reword,
    SetCell,
)
from offshore_risk_gui.exchange.review.grids import LiveGrid, derived_id, takes_columns, with_columns
from offshore_risk_gui.exchange.review.lines import Register, numbers_in, words
from offshore_risk_gui.exchange.review.returned import ReturnedSheet, folded
from offshore_risk_gui.exchange.review.texts import plain, same, without_trimmings
from offshore_risk_gui.model.columns import CUSTOM
from offshore_risk_gui.model.register_lines import by_id
from offshore_risk_gui.model.registers import Action, Safeguard
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.report.workbook.baseline import COMMENTS, CONTINUED, RowBaseline, is_comments

_PREFIXES = {record.register_name: record.prefix for record in (Action, Safeguard)}


@dataclass
class Edit:
    """One cell or line that the reviewer changed."""

    value: Hashable
    """The same for every copy of one value, on whatever sheet."""
    sheet: str
    row: str
    column: str
    exported: str
    study: str
    offer: Offer
    changed_in_study: bool
    numeric: bool = False
    outcome: str | None = None
    """What the study would hold, for comparing; None until the study has read the entry."""


@dataclass
class Findings:
    edits: list[Edit] = field(default_factory=list)
    rows: list[Proposal] = field(default_factory=list)
    remarks: list[Remark] = field(default_factory=list)


@dataclass
class Entry:
    """What a row of the workbook has for one of the study's columns."""

    text: str
    address: str
    exported: str = ""
    edited: bool = True


class Comparison:
    def __init__(self, study: Study, returned: ReturnedSheet, findings: Findings) -> None:
        self.study, self.returned, self.findings = study, returned, findings
        self.name, self.grid = returned.raw.name, Grid(returned.baseline.page, returned.baseline.part)
        self.new_columns: dict[str, str] = {}
        self._present = LiveGrid(study, self.grid).columns
        self._added = self._keys_of_added_columns()
        self._comments = self._comments_key() if returned.annotations.comments else None
        self.live = LiveGrid(with_columns(study, self.grid, self.new_columns), self.grid)
        self._registers: dict[str, Register] = {}

    def place(self, exported: RowBaseline, key: str) -> Place:
        return Place(self.grid, exported.id, exported.owners.get(key, exported.id), key)

    def remark(self, address: str, text: str, cause: str) -> None:
        self.findings.remarks.append(not_taken(address, text, cause))

    def summary(self, texts: Mapping[str, str]) -> str:
        """A row, given by column key, in one line."""
        columns = self.live.columns
        return "; ".join(f"{columns[key].title}: {words(text)}" for key, text in texts.items() if text.strip())

    def entries(self, row: int, exported: RowBaseline | None) -> dict[str, Entry]:
        """By key, all that the study could take from a row. The rest is remarked on."""
        raw, found = self.returned.raw, dict[str, Entry]()
        for at, column in self.returned.columns.items():
            was, text = self.returned.baseline.columns[at], raw.text(row, column)
            shown = exported.shown[at] if exported else ""
            typed = exported.typed.get(was.key, shown) if exported else ""
            if not (self.returned.is_edited(row, at, exported) if exported else plain(text)):
                if was.editable and was.key in self._present:
                    found[was.key] = Entry(typed, "", typed, edited=False)
            elif not was.editable:
                if plain(text) and not self.returned.is_formula(row, column) and not self._is_copied(row, at):
                    self.remark(raw.place(row, column), text, f"“{was.heading}” is worked out by the study.")
            elif self._is_usable(row, column, was.key if was.key in self._present else None):
                found[was.key] = Entry(without_trimmings(text, shown, typed), raw.place(row, column), typed)
        for column, key in self._added.items():
            if plain(raw.text(row, column)) and self._is_usable(row, column, key) and key:
                found[key] = Entry(raw.text(row, column), raw.place(row, column))
        for column, comment in self._comments_by_row.get(row, ()):
            if self._comments is None:
                self.remark(raw.place(row, column), comment, "This table has no column for comments.")
            else:
                before = found.get(self._comments, Entry("", ""))
                text = f"{before.text}\n{self.returned.heading(column)}: {comment}".strip()
                found[self._comments] = Entry(text, raw.place(row, column), before.exported)
        return found

    def register(self, name: str) -> Register:
        if name not in self._registers:
            baseline, columns = self.returned.baseline, self.live.columns
            listing = [at for at, c in enumerate(baseline.columns) if c.key in columns and columns[c.key].lists == name]
            cells = {row.shown[at] for row in baseline.rows for at in listing}
            self._registers[name] = Register(getattr(self.study, name), _PREFIXES[name], sorted(cells))
        return self._registers[name]

    def note_edits(self, exported: RowBaseline, entries: dict[str, Entry]) -> bool:
        """Returns whether an edit is to something that the study no longer has."""
        orphaned = False
        left = {
            owner
            for key, owner in exported.owners.items()
            if key in entries and self._relinks(owner, key, entries[key])
        }
        for key, entry in entries.items():
            if not entry.edited:
                continue
            place, column = self.place(exported, key), self.live.columns[key]
            if not plain(entry.text) and (exported.id, key) in self._continuations:
                continue
            if place.owner in left:
                # The record stays as it is for its other rows, even if its cells were cleared in this one.
                if not (plain(entry.text) or self._holds_words(place.owner, key)):
                    continue
                place = place._replace(owner=place.row)
            row = self.live.row_of(place)
            if column.lists:
                orphaned |= self._note_list(place, row, entry) and row is None
            elif row is None:
                orphaned = True
            elif self.live.sheet.link(row, key):
                self.remark(entry.address, entry.text, "The cell is linked in the study, and stays so.")
            else:
                self._note_cell(place, row, entry)
        return orphaned

    def deletions(self) -> Iterator[Proposal]:
        kept = {owner for row in self.returned.rows.values() if row for owner in row.owners.values()}
        columns = [
            (at, c) for at, c in enumerate(self.returned.baseline.columns) if c.editable and c.key in self._present
        ]
        for exported in self.returned.missing:
            if (row := self.live.row_under(exported.id)) is None:
                continue
            then = {c.key: exported.typed.get(c.key, exported.shown[at]) for at, c in columns}
            now = {key: self.live.sheet.edit_text(row, key) for key in then}
            edited = exported.id not in self.live.sheet.rows_by_id or any(
                exported.owners.get(c.key) not in kept and not same(then[c.key], now[c.key], c.numeric)
                for _, c in columns
            )
            offer = Offer("(deleted)", self.returned.raw.place(), DeleteRow(self.grid, exported.id))
            conflict = "Deleted in the workbook, but edited in the study." if edited else ""
            label = self.live.sheet.row_label(row)
            yield Proposal(
                Effect.DELETE, self.name, label, "", self.summary(then), self.summary(now), (offer,), conflict
            )

    def _note_cell(self, place: Place, row: int, entry: Entry) -> None:
        column, current = self.live.columns[place.key], self.live.sheet.edit_text(row, place.key)
        numeric = any(was.numeric for was in self.returned.baseline.columns if was.key == place.key)
        text, changed = entry.text, not same(current, entry.exported, numeric)
        if changed and is_comments(column.heading) and text.startswith(entry.exported):
            # Comments from several reviewers add up.
            lines = plain(text.removeprefix(entry.exported)).split("\n")
            more = [line for line in lines if line not in plain(current).split("\n")]
            text, changed = "\n".join([current, *more]).strip(), False
        offer = Offer(text, entry.address, SetCell(place, text, self.new_columns.get(place.key, "")))
        heading = column.heading + " (new column)" * (place.key in self.new_columns)
        value, label = self._value_in(row, place), self.live.sheet.row_label(row)
        edit = Edit(value, self.name, label, heading, entry.exported, current, offer, changed, numeric)
        self.findings.edits.append(edit)

    def _value_in(self, row: int, place: Place) -> Hashable:
        owner = self.live.sheet.record_id(row, place.key)
        if self._shared(owner) is None:
            return owner, place.key
        if place.owner == place.row != owner:
            return place.row, place.key
        return owner, "text" if self._holds_words(owner, place.key) else place.key

    def _shared(self, record: str) -> Action | Safeguard | None:
        return by_id(self.study.actions).get(record) or by_id(self.study.safeguards).get(record)

    def _holds_words(self, owner: str, key: str) -> bool:
        """A worksheet shows a shared record's words under a key of its own."""
        record = self._shared(owner)
        return record is not None and key not in type(record).model_fields

    def _relinks(self, owner: str, key: str, entry: Entry) -> bool:
        """Emptying a shared record's words, or typing a number over them, changes the row and not the record."""
        if not (entry.edited and (record := self._shared(owner)) and self._holds_words(owner, key)):
            return False
        text = plain(entry.text)
        return not text or any(each.caption == text for each in getattr(self.study, record.register_name))

    def _note_list(self, place: Place, row: int | None, entry: Entry) -> bool:
        """Returns whether the cell lists other records than it did."""
        column = self.live.columns[place.key]
        listed = self.register(column.lists).read(entry.text, entry.exported)
        label = "" if row is None else self.live.sheet.row_label(row)
        for record, exported, text in listed.rewordings:
            offer, heading = Offer(text, entry.address, Reword(record.id, text)), f"{column.heading}, {record.caption}"
            changed = words(record.text) != exported
            outcome = record.text if words(record.text) == text else text
            self.findings.edits.append(
                Edit(
                    (record.id, "text"),
                    self.name,
                    label,
                    heading,
                    exported,
                    record.text,
                    offer,
                    changed,
                    False,
                    outcome,
                )
            )
        if listed.relisted and row is not None:
            current, text = self.live.sheet.edit_text(row, place.key), "\n".join(listed.entries)
            offer = Offer(entry.text, entry.address, SetCell(place, text))
            changed = numbers_in(current) != numbers_in(entry.exported)
            outcome = current if listed.entries == numbers_in(current) else text
            value = (self.live.sheet.record_id(row, place.key), place.key)
            self.findings.edits.append(
                Edit(value, self.name, label, column.heading, entry.exported, current, offer, changed, False, outcome)
            )
        return listed.relisted

    def _is_usable(self, row: int, column: int, key: str | None) -> bool:
        raw = self.returned.raw
        cause = raw.faults.get((row, column), "")
        if key is None or not self.live.columns[key].editable:
            cause = f"The study has no column “{self.returned.heading(column)}” to type in."
        elif CONTINUED in raw.text(row, column):
            cause = "The cell holds only the beginning of a long text. Edit it in the study."
        if cause:
            self.remark(raw.place(row, column), raw.text(row, column), cause)
        return not cause

    def _is_copied(self, row: int, at: int) -> bool:
        """Whether a computed cell came along when its row was copied to make a new one."""
        original = self.returned.exported.get(self.returned.id_in(row))
        return original is not None and not self.returned.is_edited(row, at, original)

    @cached_property
    def _continuations(self) -> set[tuple[str, str]]:
        """Rows and columns where a repeated text was cleared under a copy that stays, as merging cells does."""
        raw, found = self.returned.raw, dict[tuple[str, str], str]()
        for at, column in self.returned.columns.items():
            key, written = self.returned.baseline.columns[at].key, set()
            for row, exported in self.returned.rows.items():
                if exported is None or self._shared(owner := self.place(exported, key).owner):
                    continue
                if plain(raw.text(row, column)):
                    written.add(owner)
                elif owner in written and plain(exported.shown[at]):
                    found[exported.id, key] = raw.place(row, column)
        if found:
            text = "An emptied cell under a copy of its text is read as that text. To clear one, clear its top copy."
            self.findings.remarks.append(Remark(next(iter(found.values())), text))
        return set(found)

    @cached_property
    def _comments_by_row(self) -> dict[int, list[tuple[int, str]]]:
        found: dict[int, list[tuple[int, str]]] = {}
        for (row, column), text in sorted(self.returned.annotations.comments.items()):
            found.setdefault(row, []).append((column, text))
        return found

    def _keys_of_added_columns(self) -> dict[int, str | None]:
        seen = Counter(folded(self.returned.baseline.columns[at].heading) for at in self.returned.columns)
        keys = {}
        for column in self.returned.added_columns:
            heading = self.returned.heading(column)
            seen[folded(heading)] += 1
            count = seen[folded(heading)]
            keys[column] = self._key_for(heading if count == 1 else f"{heading} {count}")
        return keys

    def _comments_key(self) -> str | None:
        present = (key for key, column in self._present.items() if column.editable and is_comments(column.heading))
        return next(present, None) or self._key_for(COMMENTS)

    def _key_for(self, heading: str) -> str | None:
        """The study's column of this heading; otherwise a new custom one, if it can have those."""
        key = CUSTOM + derived_id(folded(heading))
        for column in self._present.values():
            if column.key == key or folded(column.heading) == folded(heading):
                return column.key
        if not takes_columns(self.study, self.grid):
            return None
        self.new_columns[key] = heading
        return key
