"""Rows that the workbook has and the study lacks: those that were added, and those deleted here but edited there."""

from collections import Counter
from dataclasses import replace
from functools import cached_property
from itertools import pairwise

from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.exchange.review.applying import add_row, cause_of
from offshore_risk_gui.exchange.review.changes import AddRow, Effect, Offer, Place, Proposal
from offshore_risk_gui.exchange.review.comparing import Comparison, Entry
from offshore_risk_gui.exchange.review.grids import LiveGrid, derived_id
from offshore_risk_gui.exchange.review.texts import plain, without_trimmings
from offshore_risk_gui.model.records import records_in
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.report.workbook.baseline import is_comments


class NewRows:
    def __init__(self, comparison: Comparison) -> None:
        self._comparison, self._returned, self._live = comparison, comparison.returned, comparison.live
        self._parents = [
            (at, column.key)
            for at, column in enumerate(self._returned.baseline.columns)
            if at in self._returned.columns
            and column.editable
            and column.key in self._live.columns
            and self._live.columns[column.key].parent
        ]
        self._paths: dict[int, tuple[str, ...]] = {}
        self._seen: Counter[Id] = Counter()

    def propose(self, row: int, entries: dict[str, Entry]) -> Proposal | None:
        exported, address = self._returned.rows[row], self._returned.raw.place(row)
        entries = {key: entry for key, entry in entries.items() if plain(entry.text)}
        summary = self._comparison.summary
        if not entries:
            return None
        stray = self._returned.id_in(row)
        if stray not in self._returned.exported and stray in self._live.sheet.rows_by_id:
            written = summary({key: entry.text for key, entry in entries.items()})
            self._comparison.remark(address, written, "The row was brought here from another sheet or export.")
            return None
        path = self._path(row, has_more=any(not self._live.columns[key].parent for key in entries))
        content = derived_id(self._export_id, [(key, plain(entry.text)) for key, entry in sorted(entries.items())])
        self._seen[content] += 1
        new_id = exported.id if exported else derived_id(content, self._seen[content])
        if new_id in self._study_ids:
            return None
        step = self._acceptable(self._step(path, new_id, entries), entries, address)
        if step is None:
            return None
        shown = {key: entries[key].text if self._live.columns[key].lists else text for key, text in step.texts.items()}
        offer, name = Offer(summary(shown), address, step), self._comparison.name
        if exported is None:
            return Proposal(Effect.ADD, name, "", "", "", "", (offer,))
        was, conflict = (
            summary({key: entry.exported for key, entry in entries.items()}),
            "Edited in the workbook, but deleted in the study.",
        )
        return Proposal(Effect.ADD, name, "", "", was, "(deleted)", (offer,), conflict)

    def _step(self, path: tuple[str, ...], new_id: Id, entries: dict[str, Entry]) -> AddRow:
        texts, parents = {}, {}
        for depth, (_, key) in enumerate(self._parents, 1):
            known = self._places_by_path.get(path[:depth], {})
            if path[depth - 1]:
                texts[key] = next(iter(known.values()))[1] if known else path[depth - 1]
                parents[key] = [place for place, _ in known.values()]
        for key, entry in entries.items():
            lists = self._live.columns[key].lists
            listed = self._comparison.register(lists).read(entry.text, entry.exported).entries if lists else None
            if is_comments(self._live.columns[key].heading) and entry.text != texts.get(key):
                parents.pop(key, None)
            if not parents.get(key):
                texts[key] = entry.text if listed is None else "\n".join(listed)
        new_columns = {key: heading for key, heading in self._comparison.new_columns.items() if key in texts}
        return AddRow(self._comparison.grid, new_id, texts, parents, new_columns)

    def _acceptable(self, step: AddRow, entries: dict[str, Entry], address: str) -> AddRow | None:
        """Without the entries that the study refuses; None if nothing new is left."""
        study = self._comparison.study
        try:
            after = add_row(study, step)
        except Refusal:
            return self._in_part(step, entries, address)
        self._remark_on_gaps(after, step, entries, address)
        return None if after == study else step

    def _remark_on_gaps(self, after: Study, step: AddRow, entries: dict[str, Entry], address: str) -> None:
        """A sheet may pass over an entry without refusing it."""
        sheet = LiveGrid(after, step.grid).sheet
        row = sheet.rows_by_id.get(step.id)
        for key, entry in entries.items():
            if row is not None and step.texts.get(key) and not sheet.edit_text(row, key):
                self._comparison.remark(entry.address or address, entry.text, "The new row has no place for it.")

    def _in_part(self, step: AddRow, entries: dict[str, Entry], address: str) -> AddRow | None:
        study = self._comparison.study
        kept: dict[str, str] = {}
        causes: dict[str, str] = {}
        # Twice, since one entry may need a later one.
        for key in [*step.texts] * 2:
            try:
                add_row(study, _with_texts(step, {**kept, key: step.texts[key]}))
                kept[key] = step.texts[key]
            except Refusal as refusal:
                causes[key] = cause_of(refusal)
        for key, text in step.texts.items():
            if key not in kept:
                self._comparison.remark((key in entries and entries[key].address) or address, text, causes[key])
        return _with_texts(step, kept) if kept.keys() & entries else None

    def _path(self, row: int, has_more: bool) -> tuple[str, ...]:
        """The texts of a new row's parents. One left blank before further text is that of the row above."""
        path, previous = list(self._written_path(row)), self._rows_above.get(row)
        above = self._paths.get(previous) or self._written_path(previous) if previous else ()
        for depth, text in enumerate(above):
            if not path[depth] and (has_more or any(path[depth:])):
                path[depth] = text
            if path[depth] != text:
                break
        self._paths[row] = tuple(path)
        return self._paths[row]

    @cached_property
    def _rows_above(self) -> dict[int, int]:
        return {row: above for above, row in pairwise(self._returned.rows)}

    def _written_path(self, row: int) -> tuple[str, ...]:
        return tuple(plain(self._returned.raw.text(row, self._returned.columns[at])) for at, _ in self._parents)

    @cached_property
    def _places_by_path(self) -> dict[tuple[str, ...], dict[Id, tuple[Place, str]]]:
        """Parents' texts, as exported or as edited → the cells that they name, each with its text as typed."""
        found: dict[tuple[str, ...], dict[Id, tuple[Place, str]]] = {}
        written = {exported.id: self._written_path(row) for row, exported in self._returned.rows.items() if exported}
        for exported in self._returned.baseline.rows:
            shown = tuple(plain(exported.shown[at]) for at, _ in self._parents)
            for path in dict.fromkeys((shown, written.get(exported.id, shown))):
                for depth, (at, key) in enumerate(self._parents, 1):
                    place = self._comparison.place(exported, key)
                    typed = without_trimmings(path[depth - 1], exported.shown[at], exported.typed.get(key, ""))
                    found.setdefault(path[:depth], {}).setdefault(place.owner, (place, typed))
        return found

    @cached_property
    def _export_id(self) -> Id:
        return derived_id(self._returned.baseline)

    @cached_property
    def _study_ids(self) -> set[Id]:
        return {record.id for record in records_in(self._comparison.study)}


def _with_texts(step: AddRow, texts: dict[str, str]) -> AddRow:
    return replace(step, texts=texts, parents={key: places for key, places in step.parents.items() if key in texts})
