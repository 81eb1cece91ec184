"""A cell that lists shared records, one to a line, as `A7: Fit a high-level trip`.

The number makes a line identify its record wherever the text goes: in the grid, the clipboard or a returned workbook.
"""

import re
from collections.abc import Mapping, Sequence
from typing import Any, Generic, TypeVar

from offshore_risk_gui.core.memo import by_identity
from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.model.registers import Numbered
from offshore_risk_gui.model.study import Study

N = TypeVar("N", bound=Numbered)


@by_identity(size=8)
def by_id(records: tuple[Numbered, ...]) -> Mapping[Id, Any]:
    return {record.id: record for record in records}


def _one_line(text: str) -> str:
    return " ".join(text.split())


def line_of(record: Numbered) -> str:
    return f"{record.caption}: {_one_line(record.text)}"


def lines_of(records: tuple[Numbered, ...], ids: Sequence[Id]) -> str:
    known = by_id(records)
    return "\n".join(line_of(known[each]) for each in ids if each in known)


class RegisterEdit(Generic[N]):
    """Gathers the changes that one edit makes to the study's actions or safeguards."""

    def __init__(self, study: Study, record_type: type[N]) -> None:
        self._type = record_type
        self._before: tuple[N, ...] = getattr(study, record_type.register_name)
        self._last = max([getattr(study.last_numbers, record_type.register_name), *(r.number for r in self._before)])
        self.records: dict[Id, N] = dict(by_id(self._before))
        self._by_number = {record.number: record.id for record in self._before}
        self._by_text: dict[str, Id] | None = None
        self._numbered = re.compile(rf"{record_type.prefix}(\d{{1,9}})\s*(?::\s*(.*))?", re.IGNORECASE)

    def add(self, text: str, **fields: Any) -> N:
        self._last += 1
        return self.put(self._type(number=self._last, text=text, **fields))

    def put(self, record: N) -> N:
        self.records[record.id], self._by_number[record.number] = record, record.id
        if self._by_text is not None:
            self._by_text.setdefault(_one_line(record.text).casefold(), record.id)
        return record

    def read_cell(self, text: str, before: Sequence[Id]) -> tuple[Id, ...]:
        """The records that a cell's new text stands for, given those that it listed before.

        New words after the number of a record that was listed reword it everywhere. A number alone, or a record's
        words, link it. Any other line is a new record. A line that is gone only unlinks.
        """
        lines = filter(None, map(_one_line, text.splitlines()))
        return tuple(dict.fromkeys(self._read_line(line, before) for line in lines))

    def with_text(self, text: str) -> N:
        """The record with these words, added if there is none."""
        if self._by_text is None:
            self._by_text = {_one_line(r.text).casefold(): r.id for r in reversed(self.records.values())}
        key = _one_line(text).casefold()
        found = self.records.get(self._by_text.get(key, ""))
        return found if found and _one_line(found.text).casefold() == key else self.add(text)

    def applied_to(self, study: Study) -> Study:
        records, name = tuple(self.records.values()), self._type.register_name
        if records == self._before:
            return study
        return study.replace(**{name: records}, last_numbers=study.last_numbers.replace(**{name: self._last}))

    def _read_line(self, line: str, before: Sequence[Id]) -> Id:
        match = self._numbered.fullmatch(line)
        record = self.records.get(self._by_number.get(int(match[1]), "")) if match else None
        words = (match and match[2]) or ""
        if record is not None and words in ("", _one_line(record.text)):
            return record.id
        if record is not None and record.id in before:
            return self.put(record.replace(text=words)).id
        return self.with_text(words or line).id
