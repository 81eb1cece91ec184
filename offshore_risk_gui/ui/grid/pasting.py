"""Where the cells of a pasted block go."""

from collections.abc import Sequence

from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.text import counted
from offshore_risk_gui.report.blocks import Column
from offshore_risk_gui.ui.grid.selection import Block, Place


def _folded(text: str) -> str:
    return " ".join(text.casefold().split())


def _headed_columns(row: Sequence[str], columns: Sequence[Column], left: int) -> list[int] | None:
    """The columns that a row of headings names; None if it is data."""
    names = [{_folded(column.heading), _folded(column.title)} for column in columns]
    texts = [_folded(text) for text in row]
    while texts and not texts[-1]:
        texts.pop()
    # A lone word is a heading only over its own column: "Cause" may be data elsewhere.
    for start in (left, *range(len(columns))) if len(texts) > 1 else (left,):
        beside = names[start : start + len(texts)]
        if texts and len(beside) == len(texts) and all(map(set.__contains__, beside, texts)):
            return list(range(start, start + len(texts)))
    found = [[at for at, name in enumerate(names) if text in name] for text in texts]
    named = [matches[0] for matches in found if len(matches) == 1]
    return named if len(set(named)) == len(texts) > 1 else None


def place_block(rows: Sequence[Sequence[str]], blocks: Sequence[Block], columns: Sequence[Column]) -> dict[Place, str]:
    """The text for each cell, in reading order. A block is repeated over a selection that it fits evenly."""
    if len(rows) == len(rows[0]) == 1:
        return {Place(line, column): rows[0][0] for block in blocks for line in block.lines for column in block.columns}
    if len(blocks) > 1:
        raise Refusal("Several cells cannot be pasted into a selection with gaps. Select one cell or one block.")
    lines, across = blocks[0]
    headed = _headed_columns(rows[0], columns, across.start) if len(rows) > 1 else None
    rows = rows[1:] if headed else rows
    width = max(map(len, rows))
    targets = headed or range(across.start, len(columns))
    needed = max((at + 1 for row in rows for at, text in enumerate(row) if text.strip()), default=0)
    if needed > len(targets):
        room = "have headings" if headed else f"fit from {columns[across.start].title} on"
        raise Refusal(f"The clipboard has {counted(needed, 'column')}, but only {len(targets)} {room}.")
    repeats = not headed and len(lines) % len(rows) == 0 and (len(across) % width == 0 or len(across) == 1)
    height, breadth = (len(lines), max(width, len(across))) if repeats else (len(rows), width)
    placed = {}
    for down in range(height):
        row = rows[down % len(rows)]
        for right, column in enumerate(targets[:breadth]):
            # A short row says nothing of the cells that it lacks.
            if right % width < len(row):
                placed[Place(lines.start + down, column)] = row[right % width]
    return placed
