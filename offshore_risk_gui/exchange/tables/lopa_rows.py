"""From a sheet and its column mappings to a LOPA."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import Any

from offshore_risk_gui.analyses.lopa.spec import Factor, Lopa, Role, Scenario
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.core.text import format_number, shorten
from offshore_risk_gui.exchange.gathered import Gathered
from offshore_risk_gui.exchange.tables.cells import RawSheet
from offshore_risk_gui.exchange.tables.custom_columns import CustomColumns
from offshore_risk_gui.exchange.tables.exported_lopa import build_exported_lopa
from offshore_risk_gui.exchange.tables.hazard_lines import HazardLines
from offshore_risk_gui.exchange.tables.headers import filled
from offshore_risk_gui.exchange.tables.lines import SourceRow
from offshore_risk_gui.exchange.tables.lopa_numbers import number_or_none, read_count, read_quantity, stated_pfd
from offshore_risk_gui.exchange.tables.lopa_vocabulary import LAYER_NUMBERS, LOPA_VOCABULARY, MODIFIERS
from offshore_risk_gui.exchange.tables.mapping import MappedColumn, TableMapping
from offshore_risk_gui.exchange.tables.notes import Notes
from offshore_risk_gui.exchange.tables.row_cells import RowCells
from offshore_risk_gui.exchange.tables.values import is_placeholder, listed_items

_CONTROL = re.compile(r"\b(bpcs|dcs|basic process control|control (loop|system))\b", re.IGNORECASE)
_OF_FACTOR = ("layer", "factor", *LAYER_NUMBERS, *MODIFIERS)
_ROUNDING = 0.05
"""A stored result is often rounded to two figures."""

_Pair = tuple[MappedColumn | None, MappedColumn | None]
"""The columns of a factor's words and of its number."""


def build_lopa(
    sheet: RawSheet, tables: Sequence[TableMapping], name: str, identity: Id, notes: Notes, gathered: Gathered
) -> Lopa:
    if tables[0].verbatim:
        return build_exported_lopa(sheet, tables[0], name, identity, notes, gathered)
    custom, scenarios = CustomColumns(), list[Scenario]()
    outside = [" | ".join(filled(sheet, row).values()) for row in sheet.rows if row < tables[0].header_rows[0]]
    for table in tables:
        lines = HazardLines(sheet, table, LOPA_VOCABULARY, notes)
        outside += lines.outside
        for column in table.columns:
            if column.guessed and column.field:
                title = LOPA_VOCABULARY.term(column.field).title
                notes.add(f"Check that “{shorten(column.heading)}” is read rightly, as {title}.", 0, column.index)
        reader = _ScenarioReader(table, RowCells(sheet, table, custom, notes, gathered), notes)
        for source in _with_layer_lines_joined(lines.rows, table, notes):
            scenarios.append(reader.read(source, f"{identity}-{source.line}"))
            fields = {c.index: c.field for c in table.columns if c.field and c.field in Scenario.model_fields}
            for line in (source.line, *(added for added, _ in source.additions)):
                notes.point(line, scenarios[-1].id, fields)
    for remark in sheet.remarks:
        notes.add(remark)
    return Lopa(
        id=identity,
        name=name,
        description="\n".join(filter(None, outside)),
        import_notes=notes.in_order(),
        custom_columns=custom.columns(identity),
        scenarios=tuple(scenarios),
    )


def _with_layer_lines_joined(sources: Sequence[SourceRow], table: TableMapping, notes: Notes) -> list[SourceRow]:
    """With one column for layers, a scenario may be written out again for each; all else must then be the same."""
    own = {column.index for column in table.columns if column.field in _OF_FACTOR}
    if sum(column.field in LAYER_NUMBERS for column in table.columns) != 1:
        return list(sources)
    modifiers = {column.index for column in table.columns if column.field in MODIFIERS}
    own -= modifiers

    def scenario(source: SourceRow) -> dict[int, str]:
        return {index: text for index, text in source.cells.items() if index not in own}

    joined: list[SourceRow] = []
    for source in sources:
        if joined and scenario(source) == scenario(joined[-1]) and source.cells != joined[-1].cells:
            layer = {index: text for index, text in source.cells.items() if index in own}
            joined[-1].additions += [(source.line, layer), *source.additions]
            text = f"This line repeats the scenario of row {joined[-1].line}, and was read as another of its layers."
            notes.add(text, source.line, sort="joined lines")
        else:
            joined.append(source)
    return joined


def _pairs(table: TableMapping) -> Iterator[_Pair]:
    """A column of numbers belongs to the column of words just before it, if both are of layers or of modifiers."""
    words: MappedColumn | None = None
    for column in table.columns:
        if column.field not in _OF_FACTOR:
            continue
        is_number = column.field not in ("layer", "factor")
        if words and is_number and (words.field == "layer") == (column.field in LAYER_NUMBERS):
            yield words, column
        else:
            yield from [(words, None)] if words else []
            yield from [(None, column)] if is_number else []
        words = None if is_number else column
    yield from [(words, None)] if words else []


class _ScenarioReader:
    def __init__(self, table: TableMapping, cells: RowCells, notes: Notes) -> None:
        self._cells, self._notes = cells, notes
        self._pairs = _without_restatements(list(_pairs(table)))
        self._restated = [number for pair in _pairs(table) if pair not in self._pairs and (number := pair[1])]

    def read(self, source: SourceRow, identity: Id) -> Scenario:
        cells = self._cells
        cells.begin(source)
        if source.section:
            cells.keep("Section", source.section)
        for column in self._restated:
            for text in cells.texts(column):
                cells.keep(column.heading, text)
        found = [
            fields
            for line, texts in ((source.line, source.cells), *source.additions)
            for pair in self._pairs
            for fields in self._factors(line, texts, *pair)
        ]
        found += [{"safeguard": safeguard} for safeguard in cells.safeguards()]
        factors = tuple(Factor(id=f"{identity}-{n}", **fields) for n, fields in enumerate(found, 1))
        initiating, tolerable = self._frequency("initiating_frequency"), self._frequency("tolerable_frequency")
        self._check_results(initiating, tolerable, factors)
        return Scenario(
            id=identity,
            cause=cells.text("cause"),
            consequence=cells.text("consequence"),
            initiating_frequency=initiating,
            tolerable_frequency=tolerable,
            factors=factors,
            actions=cells.actions(),
            comment=cells.text("comment"),
            custom=cells.custom_cells(),
        )

    def _frequency(self, field: str) -> float | None:
        text = self._cells.text(field)
        return None if is_placeholder(text) else self._number(self._cells.columns[field][0], field, text, 0)

    def _number(self, column: MappedColumn, meaning: str, text: str, line: int) -> float | None:
        if not self._cells.aligned:
            return None
        try:
            return _meant(meaning, text)
        except Refusal as refusal:
            self._cells.keep_unread(column, text, str(refusal), "numbers that cannot be used", line)
            return None

    def _factors(
        self, line: int, texts: dict[int, str], words: MappedColumn | None, number: MappedColumn | None
    ) -> Iterator[dict[str, Any]]:
        told = texts.get(words.index, "") if words else ""
        given = texts.get(number.index, "") if number else ""
        names, entries = listed_items(told), [each for each in given.splitlines() if not is_placeholder(each.strip())]
        column = number or words
        assert column is not None
        if entries and len(names) != len(entries):
            # Which number is whose is unknown, but their product is not.
            names = [" ".join(told.split()) if names else ""] * len(entries)
        for name, entry in zip(names, entries or [""] * len(names), strict=True):
            meaning = column.field or ""
            if meaning in ("layer", "pfd") and (stated := stated_pfd(entry or name)):
                name, entry, meaning = " ".join(filter(None, (name, entry))), stated, "pfd"
            elif not number and number_or_none(name) is not None:
                self._cells.keep_unread(column, name, "It is not known what this number is.", "lone numbers", line)
                continue
            probability = self._number(column, meaning, entry, line) if entry else None
            if probability == 1 and not name and meaning in LAYER_NUMBERS:
                continue
            yield _factor(name, column, words, probability)

    def _check_results(self, initiating: float | None, tolerable: float | None, factors: Sequence[Factor]) -> None:
        probabilities = [factor.probability for factor in factors if isinstance(factor.probability, float)]
        frequency = None if initiating is None else initiating * math.prod(probabilities)
        required = frequency / tolerable if frequency is not None and tolerable else None
        for field, found, name in (("mitigated", frequency, "frequency"), ("required_rrf", required, "required RRF")):
            text = self._cells.text(field)
            if not text:
                continue
            column, stored = self._cells.columns[field][0], number_or_none(text)
            met = field == "required_rrf" and max(stored or 0, found or 0) <= 1
            agrees = stored is None or found is None or met or math.isclose(stored, found, rel_tol=_ROUNDING)
            cause = f"The stored {name} is “{shorten(text)}”, but the row's numbers give {format_number(found or 0)}."
            self._cells.keep_unread(column, text, "" if agrees else cause, "stored results that disagree")


def _without_restatements(pairs: list[_Pair]) -> list[_Pair]:
    """An RRF beside a PFD, or credits beside either, say the same thing again and must not count twice."""
    kept: list[_Pair] = []
    for words, number in pairs:
        before = kept[-1][1] if kept else None
        meanings = {number.field, before.field} if number and before and not words else set()
        if len(meanings) != 2 or not meanings <= set(LAYER_NUMBERS):
            kept.append((words, number))
    return kept


def _factor(name: str, column: MappedColumn, words: MappedColumn | None, probability: float | None) -> dict[str, Any]:
    heading = (words or column).heading
    fields: dict[str, Any] = {"text": name or heading, "probability": probability}
    if column.field in ("layer", *LAYER_NUMBERS):
        role = Role.CONTROL if _CONTROL.search(f"{heading} {name}") else Role.LAYER
        return fields | {"role": role, "credited": probability is not None}
    said = f"{name} {heading}".casefold()
    named = next((role for role, pattern in MODIFIERS.items() if re.search(rf"\b({pattern})", said)), "modifier")
    return fields | {"role": Role(named if column.field in (None, "factor", "modifier") else str(column.field))}


def _meant(meaning: str, text: str) -> float:
    """A frequency per year, or a probability. Raises Refusal."""
    number, quoted = read_count(text) if meaning == "rrf" else read_quantity(text), f"“{shorten(text)}”"
    if meaning == "rrf":
        if number < 1:
            raise Refusal(f"{quoted} is not a risk reduction factor, which is at least 1.")
        return 1 / number
    if meaning == "credits":
        if not 0 <= number <= 5:
            raise Refusal(f"{quoted} is not a number of credits from 0 to 5.")
        return float(10.0**-number)
    if number <= 0:
        # People write 0 for “none”, which would make the scenario impossible.
        raise Refusal(f"{quoted} is not above zero, so it is not used.")
    if number > 1 and not meaning.endswith("frequency"):
        raise Refusal(f"{quoted} is above 1, so it is not a probability.")
    return number
