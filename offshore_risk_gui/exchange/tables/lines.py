"""From the lines under a header to rows: continuation cells, banners, footers and whatever else is not a row."""

import re
from bisect import bisect_right
from dataclasses import dataclass, field

from offshore_risk_gui.core.text import counted, shorten
from offshore_risk_gui.exchange.tables.cells import RawSheet
from offshore_risk_gui.exchange.tables.headers import filled
from offshore_risk_gui.exchange.tables.mapping import TableMapping, regular_widths
from offshore_risk_gui.exchange.tables.notes import Notes
from offshore_risk_gui.exchange.tables.values import is_placeholder, plain_number, rating_number, unaccented
from offshore_risk_gui.exchange.tables.vocabulary import Content, Vocabulary

_FOOTER = re.compile(
    r"(((grand|sub) ?)?totals?|totaux|sum|summe|somme|gesamt|average|mean|moyenne|max(imum)?|count|legende?|notes?)"
    r"( (of )?rpns?| rows| records)?\s*(:.*|[\d.,]*)|(key|remarks?|source|signature|date|rev(ision)?)\s*:.*"
    r"|(prepared|checked|reviewed|approved|issued|printed|generated|exported|created)"
    r"( (by|on|at|from|with)\b.*|\W*\d.*|:.*)?"
    r"|page \d.*|\W*end of (report|table|file|data|list).*|\W*\d+ (rows?|records?)\b.*|confidential.*|[*©].*"
    r"|(rating|severity|occurrence|detection) (scales?|criteria)\W*",
    re.IGNORECASE | re.DOTALL,
)
_RULE = re.compile(r"[-=_:+|` ]{3,}")


@dataclass
class SourceRow:
    line: int
    cells: dict[int, str]
    """By column, with what it inherits from above and what the lines below add."""
    section: str = ""
    """The banner that it stands under."""
    ragged: bool = False
    """A record of delimited text with too many or too few fields."""
    inherited: set[int] = field(default_factory=set)
    additions: list[tuple[int, dict[int, str]]] = field(default_factory=list)
    """The lines below that add to it, for a kind that keeps them apart from its own cells."""


class Lines:
    """Sorts one table's lines into `rows` and the texts `outside` them."""

    def __init__(self, sheet: RawSheet, table: TableMapping, vocabulary: Vocabulary, notes: Notes) -> None:
        self._sheet, self._table, self._notes = sheet, table, notes
        self.rows: list[SourceRow] = []
        self.outside: list[str] = []
        fields = {column.index: column.field for column in table.columns if column.field}
        content = {index: vocabulary.term(name).content for index, name in fields.items()}
        self._columns = {column.index for column in table.columns}
        self._keys = {index for index, name in fields.items() if name in vocabulary.keys}
        self._parents = {index: name for index, name in fields.items() if name in vocabulary.parents}
        self._ratings = {index for index in fields if content[index] is Content.RATING}
        self._scores = {index for index in fields if content[index] is Content.SCORE}
        self._texts = fields.keys() - self._ratings - self._scores
        self._widths = regular_widths(sheet, table.header_rows, table.body_rows)
        self._spans = {(merge.top, merge.left): merge.right for merge in sheet.merges}
        self._merged = self._merged_from_above()
        self._above: dict[int, str] = {}
        self._section = ""
        self._filled_down: list[int] = []
        self._sort_lines()

    def _merged_from_above(self) -> dict[int, dict[int, str]]:
        body, covered = self._table.body_rows, dict[int, dict[int, str]]()
        for merge in self._sheet.merges:
            text = filled(self._sheet, merge.top).get(merge.left) if merge.bottom > merge.top else None
            if text and body and merge.top >= body[0] and merge.left in self._columns:
                for line in body[bisect_right(body, merge.top) : bisect_right(body, merge.bottom)]:
                    covered.setdefault(line, {})[merge.left] = text
        return covered

    def _sort_lines(self) -> None:
        lines = self._own_cells()
        end = self._footer_start(lines)
        titles = [filled(self._sheet, row) for row in self._sheet.rows if row < self._table.header_rows[0]][:30]
        for position, (line, cells) in enumerate(lines):
            following = lines[position + 1][1] if position + 1 < end else None
            self._begin_line(line)
            if cells in titles and len(cells) < len(self._columns) / 2:
                continue
            if position >= end or self._is_aside(line, cells, first=not self.rows):
                self._set_aside(line, cells)
            elif self._is_banner(line, cells):
                self._take_banner(line, cells, following)
            elif self._is_row(cells):
                self._add_row(line, cells)
            elif cells.keys() & self._parents.keys():
                self._take_parent(line, cells, following)
            elif self.rows and self._adds_to_row(cells):
                self._extend_row(line, cells)
            else:
                self._set_aside(line, cells)
        if self._filled_down:
            text = (
                f"Blank cells were read as “same as above” in {counted(len(self._filled_down), 'row')}, from here on."
            )
            self._notes.add(text, self._filled_down[0])

    def _begin_line(self, line: int) -> None:
        """For a kind whose groups can end between two lines."""

    def _own_cells(self) -> list[tuple[int, dict[int, str]]]:
        """The lines that say something in the table's columns. A template's waiting formulas say nothing."""
        lines, beside = [], []
        for line in self._table.body_rows:
            cells = filled(self._sheet, line)
            if others := [column for column in cells if column not in self._columns]:
                beside.append((line, others[0]))
                self.outside.append(" | ".join(cells.pop(column) for column in others))
            if any(
                not (is_placeholder(text) or _RULE.fullmatch(text))
                and not (column in self._scores and (text == "0" or (line, column) in self._sheet.faults))
                for column, text in cells.items()
            ):
                lines.append((line, cells))
        if beside:
            text = f"Text beside the table, in {counted(len(beside), 'row')} from here, is kept in the description."
            self._notes.add(text, *beside[0])
        return lines

    def _rating_count(self, cells: dict[int, str]) -> int:
        return sum(rating_number(cells[column]) is not None for column in self._ratings & cells.keys())

    def _is_surely_row(self, cells: dict[int, str]) -> bool:
        return self._rating_count(cells) > 1 and bool(cells.keys() & self._keys)

    def _adds_to_row(self, cells: dict[int, str]) -> bool:
        return not cells.keys() & self._ratings and any(map(_is_wording, cells.values()))

    def _footer_start(self, lines: list[tuple[int, dict[int, str]]]) -> int:
        """After the last rated line, a footer starts with a telling word, or is only single cells after a gap."""
        start, sparse = len(lines), True
        for position in range(len(lines) - 1, 0, -1):
            line, cells = lines[position]
            if self._is_surely_row(cells):
                break
            gap = line - 1 not in self._sheet.rows
            telling = _FOOTER.fullmatch(unaccented(next(iter(cells.values())))) is not None
            alone = len(cells) == 1 and min(cells) == min(self._columns)
            sparse = sparse and (telling or alone)
            if (telling and (gap or sparse)) or (gap and sparse):
                start = position
        return start

    def _is_aside(self, line: int, cells: dict[int, str], first: bool) -> bool:
        """A subtotal, a comment, or a line under the header that numbers or explains the columns."""
        texts = list(cells.values())
        if texts[0].startswith(("#", "//")) and self._widths and self._sheet.widths[line] not in self._widths:
            return self._rating_count(cells) < 2
        if sum(map(_is_wording, texts)) == 1 and len(texts) > 1 and _FOOTER.fullmatch(texts[0]):
            return True
        numbering = [text.strip("()") for text in texts] == [str(n + 1) for n in range(len(texts))]
        explaining = sum(text.endswith("?") for text in texts) > len(texts) / 2 and not self._rating_count(cells)
        return first and len(texts) > 2 and (numbering or explaining)

    def _is_banner(self, line: int, cells: dict[int, str]) -> bool:
        column = min(cells)
        if len(cells) > 1 or not _is_wording(cells[column]):
            return False
        return self._spans.get((line, column), column) > column + 1 or (
            column == min(self._columns) and column not in self._parents
        )

    def _is_row(self, cells: dict[int, str]) -> bool:
        return bool(cells.keys() & self._keys or (cells.keys() & self._texts and self._rating_count(cells)))

    def _take_banner(self, line: int, cells: dict[int, str], following: dict[int, str] | None) -> None:
        if following is None or not self._is_row(following):
            self._set_aside(line, cells)
            return
        self._section, self._above = cells[min(cells)], {}
        text = f"“{shorten(self._section)}” is a banner, not a row. It is kept in the column “Section”."
        self._notes.add(text, line, sort="banners")

    def _take_parent(self, line: int, cells: dict[int, str], following: dict[int, str] | None) -> None:
        """An item on a line of its own heads the rows below, if they leave its cell blank."""
        if following is not None and cells.keys() <= self._parents.keys() and not cells.keys() & following.keys():
            self._above = {**self._inheritance(cells), **cells}
        else:
            self._set_aside(line, cells)
            self._above = {column: text for column, text in cells.items() if column in self._parents}

    def _inheritance(self, cells: dict[int, str]) -> dict[int, str]:
        """The parent cells above, as far as the first field in which this line has text of its own."""
        own = {name for column, name in self._parents.items() if column in cells}
        inherited = {}
        for column, name in self._parents.items():
            if name in own:
                break
            if column in self._above:
                inherited[column] = self._above[column]
        return inherited

    def _add_row(self, line: int, cells: dict[int, str]) -> None:
        ragged = bool(self._widths) and self._sheet.widths[line] not in self._widths
        merged = {column: text for column, text in self._merged.get(line, {}).items() if column not in cells}
        if not cells.keys() & self._ratings and merged.keys() & self._ratings:
            # One set of ratings merged over several rows must not count several times.
            merged = {column: text for column, text in merged.items() if column not in self._ratings}
            self._notes.add(
                "The ratings merged over this row count once, in the first row.", line, sort="merged ratings"
            )
        merged = {column: text for column, text in merged.items() if column not in self._scores}
        blanks = {column: text for column, text in self._inheritance(cells).items() if column not in merged}
        if blanks:
            self._filled_down.append(line)
        whole = {**blanks, **merged, **cells}
        self._above = {column: text for column, text in whole.items() if column in self._parents}
        self.rows.append(SourceRow(line, whole, self._section, ragged, inherited=whole.keys() - cells.keys()))

    def _extend_row(self, line: int, cells: dict[int, str]) -> None:
        row = self.rows[-1]
        for column, text in cells.items():
            row.cells[column] = f"{row.cells[column]}\n{text}" if column in row.cells else text
        self._notes.add(f"This line only adds to row {row.line}, and was joined to it.", line, sort="joined lines")

    def _set_aside(self, line: int, cells: dict[int, str]) -> None:
        text = " | ".join(cells.values())
        self.outside.append(text)
        note = f"“{shorten(text)}” is not a row of the worksheet. It is kept in the description."
        self._notes.add(note, line, sort="lines that are not rows")


def _is_wording(text: str) -> bool:
    return plain_number(text) is None and not is_placeholder(text)
