"""Turns sections into what the template draws, choosing each one's paper and numbering figures and tables."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import count
from typing import Any

from offshore_risk_gui.report.blocks import Chart, Diagram, Facts, Section, Text
from offshore_risk_gui.report.charts import chart_height, chart_svg
from offshore_risk_gui.report.pdf.paper import A4, A4_LANDSCAPE, Paper
from offshore_risk_gui.report.pdf.tables import INSET, TONES, FittedTable, Prose, heights, prose, toned
from offshore_risk_gui.report.typeface import ems, wrap
from offshore_risk_gui.report.typesetting import svg_size
from offshore_risk_gui.report.wording import fact_text, one_line, printable

Item = dict[str, Any]
Fitted = Text | Facts | FittedTable | Chart | Diagram

_BODY, _SMALL, _HEADING = 9.0, 8.0, 13.0
_SHORT_SECTION_LINES = 20
_MONOSPACE_EMS = 0.603
_ROOM_FOR_HEADINGS = 75.0
"""Above a picture: its caption, and the section's heading should the picture come first."""


class SectionLayout:
    """Lays out the sections of one report, in order."""

    def __init__(self) -> None:
        self._tables, self._figures = count(1), count(1)
        self._paper = A4

    def lay_out(self, section: Section, blocks: Sequence[Fitted]) -> tuple[Paper, Item]:
        """Each change of paper leaves the rest of a page empty, so a section has one, and a short one changes none."""

        @cache
        def pages(position: int, paper: Paper) -> Sequence[str]:
            diagram = blocks[position]
            assert isinstance(diagram, Diagram)
            return diagram.pages(paper.text_width, _picture_height(diagram.note, paper))

        paper = max((block.smallest_paper() for block in blocks if isinstance(block, FittedTable)), default=A4)
        diagrams = [position for position, block in enumerate(blocks) if isinstance(block, Diagram)]
        if paper == A4 and any(1 < len(pages(at, A4)) >= len(pages(at, A4_LANDSCAPE)) for at in diagrams):
            paper = A4_LANDSCAPE
        self._paper = paper = max(paper, self._paper) if _is_short(blocks) else paper
        items: list[Item] = []
        for position, block in enumerate(blocks):
            match block:
                case Text():
                    items.append(_text(block, paper))
                case Facts():
                    items += [_facts(block, paper)] if block.facts else []
                case FittedTable():
                    items += self._table(block, paper)
                case Chart():
                    items += self._figure(block, [_chart(block, paper)], paper)
                case Diagram():
                    items += self._figure(block, pages(position, paper), paper)
        return paper, {
            "title": _prose(one_line(section.title), A4.measure - 70, _HEADING, bold=True),
            "subtitle": _prose(section.subtitle, paper.measure, _BODY),
            "measure": paper.measure,
            "new_page": section.new_page,
            "items": items,
        }

    def _table(self, table: FittedTable, paper: Paper) -> Iterator[Item]:
        caption, parts = f"Table {next(self._tables)}. {table.title}", table.parts(paper)
        for number, part in enumerate(parts, 1):
            which = f" (columns, part {number} of {len(parts)})" if len(parts) > 1 else ""
            yield {"kind": "table", **_captioned(caption + which, table.note, paper), **part}

    def _figure(self, block: Chart | Diagram, pages: Sequence[str], paper: Paper) -> Iterator[Item]:
        caption = f"Figure {next(self._figures)}. {block.title}" if pages else ""
        for number, svg in enumerate(pages, 1):
            which = f" (sheet {number} of {len(pages)})" if len(pages) > 1 else ""
            width, height = svg_size(svg)
            words = _captioned(caption + which, block.note if number == 1 else "", paper)
            yield {"kind": "picture", **words, "svg": svg, "width": width, "height": height}


def _is_short(blocks: Sequence[Fitted]) -> bool:
    if any(isinstance(block, Chart | Diagram) for block in blocks):
        return False
    return (
        sum(3 + (block.row_count if isinstance(block, FittedTable) else 0) for block in blocks) <= _SHORT_SECTION_LINES
    )


def _prose(text: str, width: float, size: float, bold: bool = False) -> Prose:
    return prose(printable(text), width / size, bold)


def _captioned(caption: str, note: str, paper: Paper) -> Item:
    return {
        "caption": _prose(one_line(caption), A4.measure, _BODY, bold=True),
        "note": _prose(note, A4.measure, _SMALL),
        "measure": paper.measure,
    }


def _picture_height(note: str, paper: Paper) -> float:
    lines = len(wrap(printable(note), paper.measure / _SMALL))
    return max(paper.text_height - _ROOM_FOR_HEADINGS - 1.3 * _SMALL * lines, paper.text_height / 2)


def _chart(chart: Chart, paper: Paper) -> str:
    width = min(paper.measure, 640)
    return chart_svg(chart, width, chart_height(chart, 230, _picture_height(chart.note, paper)))


def _text(block: Text, paper: Paper) -> Item:
    width = paper.measure - 12
    if block.monospace:
        # Words are measured in the proportional face, so allow for one made of its narrowest letters.
        width *= ems("i") / _MONOSPACE_EMS
    return {
        "kind": "text",
        "text": _prose(block.text, width, _BODY),
        "tone": TONES.index(block.tone) if block.tone else None,
        "monospace": block.monospace,
        "leads": not block.tone and not block.monospace and len(block.text) < 400 and block.text.count("\n") < 5,
        "measure": paper.measure,
    }


def _facts(block: Facts, paper: Paper) -> Item:
    rows = [(printable(fact.label), fact_text(fact), printable(fact.method)) for fact in block.facts]
    room = (paper.measure - 6 * INSET) / _BODY
    label = min(max(ems(row[0]) for row in rows) + 1.5, 0.36 * room)
    value = min(max(ems(row[1], True) for row in rows) + 1.5, 0.3 * room)
    if not any(row[2] for row in rows):
        value = room - label - 1
    widths = [label, value, room - label - value]
    return {
        "kind": "facts",
        **_captioned(block.title, "", paper),
        "widths": [width * _BODY + 2 * INSET for width in widths],
        "rows": [
            [prose(name, label), toned(prose(text, value, bold=True), fact.tone), prose(method, widths[2])]
            for (name, text, method), fact in zip(rows, block.facts, strict=True)
        ],
        **heights(rows, widths, _BODY, paper.text_height),
    }
