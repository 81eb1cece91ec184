"""Which rows of a sheet are a header, and what each column is headed."""

from typing import NamedTuple

from offshore_risk_gui.exchange.tables.cells import RawSheet
from offshore_risk_gui.exchange.tables.values import cleaned, plain_number
from offshore_risk_gui.exchange.tables.vocabulary import Fit, Match, Vocabulary

_DEEPEST = 3


class Heading(NamedTuple):
    group: str
    """The labels above it, which it may share with its neighbours."""
    text: str

    def match(self, vocabulary: Vocabulary) -> Match | None:
        found = vocabulary.match(self.text)
        if not self.group:
            return found
        joined, group = vocabulary.match(f"{self.group} {self.text}"), vocabulary.match(self.group)
        if joined and (joined.fit >= Fit.EXACT or (not found and group and group.fit > Fit.CONTAINS)):
            found = joined
        return found._replace(revised=True) if found and vocabulary.marks_revised(self.group) else found


def filled(sheet: RawSheet, row: int) -> dict[int, str]:
    return {column: text for column, raw in sheet.rows.get(row, {}).items() if (text := cleaned(raw))}


def header_rows(sheet: RawSheet, row: int, vocabulary: Vocabulary) -> tuple[int, ...]:
    """A row of headings with the rows above and below that belong to it."""
    rows = [row]
    while len(rows) < _DEEPEST and _continues(sheet, rows[-1] + 1, vocabulary):
        rows.append(rows[-1] + 1)
    if len(rows) < _DEEPEST and _holds_groups(sheet, row - 1, vocabulary):
        rows.insert(0, row - 1)
    return tuple(rows)


def _continues(sheet: RawSheet, row: int, vocabulary: Vocabulary) -> bool:
    cells, above = filled(sheet, row), filled(sheet, row - 1)
    if not cells or any(plain_number(text) is not None for text in cells.values()):
        return False
    if any(merge.top < row <= merge.bottom and merge.left in above for merge in sheet.merges):
        return True
    named = 0
    for column, text in cells.items():
        found, over = vocabulary.match(text), vocabulary.match(above.get(column, ""))
        # Under a heading of its own, "Failure" or "Control" is more likely an entry than a subheading.
        entry = found and over and over.field != found.field and (column + 1 in above or column == max(cells))
        named += bool(found and found.fit > Fit.CONTAINS and not entry)
    if named > 1 and named >= len(cells) / 2:
        return True
    # Subheadings stand in the gaps of the row above, and leave gaps under its plain headings.
    short = all(len(text.split()) <= 4 for text in cells.values())
    under_key = any(
        found.field in vocabulary.keys and not vocabulary.term(found.field).several
        for column in cells
        if (found := vocabulary.match(above.get(column, "")))
    )
    return short and not under_key and min(cells) > min(above) and bool(cells.keys() - above.keys())


def _holds_groups(sheet: RawSheet, row: int, vocabulary: Vocabulary) -> bool:
    """Group labels are few and short; a title stands alone at the left, and a title block's labels end in colons."""
    cells, below = filled(sheet, row), filled(sheet, row + 1)
    if not cells or any(":" in text or len(text) > 60 or text[0].isdecimal() for text in cells.values()):
        return False
    if any(merge.top == row < merge.bottom for merge in sheet.merges):
        return True
    telling = any(vocabulary.match(text) or vocabulary.marks_revised(text) for text in cells.values())
    return telling and (max(cells) > min(below) + 1 or (max(cells) > min(below) and len(cells) == 1))


def headings(sheet: RawSheet, rows: tuple[int, ...]) -> dict[int, Heading]:
    """Group labels are carried rightwards, as far as they are merged or else to the next label."""
    layers = [filled(sheet, row) for row in rows]
    columns = sorted({column for layer in layers for column in layer})
    for depth, (row, layer) in enumerate(zip(rows[:-1], layers, strict=False)):
        reach = {merge.left: merge.right for merge in sheet.merges if merge.top == row}
        lower = {column for below in layers[depth + 1 :] for column in below}
        label, end = "", 0
        for column in columns:
            if column in layer:
                label, end = layer[column], reach.get(column, columns[-1] if column in lower and not reach else column)
            elif column <= end and column in lower:
                layer[column] = label
            else:
                end = 0
    stacks = {column: [layer[column] for layer in layers if column in layer] for column in columns}
    return {column: Heading(" ".join(stack[:-1]), stack[-1]) for column, stack in stacks.items()}
