"""The lines that announce a node: a banner, or a block of labels such as “Design intent:” and “Drawing:”."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from offshore_risk_gui.exchange.tables.cells import RawSheet
from offshore_risk_gui.exchange.tables.hazop_vocabulary import HAZOP_VOCABULARY, NODE_FIELDS
from offshore_risk_gui.exchange.tables.headers import filled
from offshore_risk_gui.exchange.tables.mapping import TableMapping
from offshore_risk_gui.exchange.tables.vocabulary import Fit

_LABELLED = re.compile(r"([^:\n]{1,40}):\s*(.*)", re.DOTALL)
_NUMBERED_NODE = re.compile(r"(node|knoten|n(oe|œ)ud|nodo|nó)\s*(no\.?|nr\.?|#)?\s*[A-Z]?-?\d+.*", re.I | re.DOTALL)
_NODE_LABEL = re.compile(r"node (no|nr|number|id|#|name|title|description)\W*", re.IGNORECASE)
_FIELDS = (*NODE_FIELDS, "mode", "parameter", "guide_word", "deviation")


@dataclass
class Title:
    """Neighbouring lines that say something of the rows below them."""

    lines: list[int] = field(default_factory=list)
    fields: dict[str, str] = field(default_factory=dict)
    others: list[str] = field(default_factory=list)
    """What is said beside the fields."""


def titles_of(sheet: RawSheet, table: TableMapping, above: Iterable[int]) -> list[Title]:
    """From the lines `above` the header, all of which are titles, and from among the table's own."""
    titles = [Title()]
    for line in above:
        _add(titles[0], line, list(filled(sheet, line).values()))
    own = {column.index: column.field for column in table.columns}
    running = False
    for line in table.body_rows:
        cells = filled(sheet, line)
        is_title = bool(cells) and _is_title(cells, own.get(min(cells)), running)
        if is_title:
            if not running:
                titles.append(Title())
            _add(titles[-1], line, list(cells.values()))
        running = is_title or (running and not cells)
    return titles


def _label(text: str) -> tuple[str, str] | None:
    """The field that a cell announces, and the value if that is in the same cell."""
    if _NUMBERED_NODE.fullmatch(text):
        return "node", text
    labelled = _LABELLED.fullmatch(text)
    name, value = (labelled[1], labelled[2]) if labelled else (text, "")
    if _NODE_LABEL.fullmatch(name):
        return "node", value
    if not labelled and not HAZOP_VOCABULARY.is_name(name):
        return None
    found = HAZOP_VOCABULARY.match(name)
    return (found.field, value) if found and found.field in _FIELDS and (labelled or found.fit > Fit.LOOSE) else None


def _is_title(cells: dict[int, str], first_field: str | None, running: bool) -> bool:
    first, *rest = cells.values()
    label = _label(first)
    if label is None:
        return running and _LABELLED.fullmatch(first) is not None and (first.endswith(":") or not rest)
    if not label[1] or all(_LABELLED.fullmatch(text) for text in rest if text is rest[0]):
        return not (rest and label[1] and first_field == label[0])
    return len(rest) == 1 and first_field != label[0]


def _add(title: Title, line: int, texts: list[str]) -> None:
    title.lines.append(line)
    others, name = [], ""
    for text in texts:
        label = _label(text)
        if label and not (name and label[0] == name and label[1] == text):
            name, value = label
        elif name and not text.endswith(":") and (name not in title.fields or not _LABELLED.fullmatch(text)):
            value = text
        else:
            name, value = "", ""
            others.append(text)
        if value:
            title.fields[name] = (" " if name == "node" else "\n").join(filter(None, (title.fields.get(name), value)))
            name = name if value == text and label else ""
    if others:
        title.others.append(" | ".join(others))
