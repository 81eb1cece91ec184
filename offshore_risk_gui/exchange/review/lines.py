"""Cells that list shared records. Which records a cell lists is one value, and each record's words are another."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from offshore_risk_gui.exchange.review.texts import plain
from offshore_risk_gui.model.registers import Numbered

_LINE = re.compile(r"([A-Za-z]{1,3}\d{1,9})\s*(?::\s*(.*))?")


class Rewording(NamedTuple):
    record: Numbered
    exported: str
    text: str


class ListEdit(NamedTuple):
    entries: list[str]
    """The numbers of records that exist, which link them and reword nothing; and the words of new ones."""
    relisted: bool
    rewordings: list[Rewording]


def words(text: str) -> str:
    return " ".join(plain(text).split())


def _lines(text: str) -> list[tuple[str, str, str]]:
    """Number, words and the whole of each line."""
    matches = [(line, _LINE.fullmatch(line)) for line in map(words, plain(text).split("\n")) if line]
    return [(match[1].upper(), match[2] or "", line) if match else ("", line, line) for line, match in matches]


def numbers_in(text: str) -> list[str]:
    return [number for number, _, _ in _lines(text)]


class Register:
    """The study's actions or safeguards, and the words that they had in the exported cells."""

    def __init__(self, records: tuple[Numbered, ...], prefix: str, exported_cells: Iterable[str]) -> None:
        self._prefix = prefix
        self._records = {record.caption: record for record in records}
        exported = [(number, text) for cell in exported_cells for number, text, _ in _lines(cell)]
        known = [*exported, *((record.caption, words(record.text)) for record in reversed(records))]
        self._wordings = set(known)
        self._by_words = {text.casefold(): number for number, text in known if number in self._records}

    def read(self, text: str, exported: str) -> ListEdit:
        before = {number: was for number, was, _ in _lines(exported)}
        entries, listed, rewordings = [], [], []
        for number, said, line in _lines(text):
            record = self._records.get(number)
            if record and number in before and said not in ("", before[number]):
                rewordings.append(Rewording(record, before[number], said))
            elif not (record and (not said or (number, said) in self._wordings)):
                ours = number.rstrip("0123456789") == self._prefix
                new = (said or line) if ours else line
                entries.append(self._by_words.get(new.casefold(), new))
                listed.append(number if before.get(number) == said else entries[-1])
                continue
            entries.append(number)
            listed.append(number)
        return ListEdit(list(dict.fromkeys(entries)), list(dict.fromkeys(listed)) != list(before), rewordings)
