"""Blocks of cells as spreadsheets put them on the clipboard."""

import html
import re
from collections.abc import Sequence
from typing import Self

from PySide6.QtCore import QMimeData

from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.text import format_number

MOST_CELLS = 1_000_000
_OWN_FORMAT = "application/x-offshore-risk-cells"
"""Marks text in which every quote mark at the start of a cell is quoting."""
_QUOTED = re.compile(r'"((?:[^"]++|"")*+)"(?=[\t\n]|\Z)')
_PLAIN = re.compile(r"[^\t\n]*")
_NUMBER = re.compile(r"-?\d+(\.\d+)?(e-?\d+)?")
_SHOWN_NUMBER = re.compile(r"[-+]?\d+([.,]\d+)?([eE][-+]?\d+)?")
_STORED_NUMBER = re.compile(r'(?:sdval|x:num)="(-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?)"')
_BREAK, _TAG = re.compile(r"<br\b[^<>]*>"), re.compile(r"<[^<>]*>")


class ShownNumber(str):
    """A number as a spreadsheet showed it, with all the digits that the spreadsheet holds."""

    stored: str

    def __new__(cls, shown: str, stored: str) -> Self:
        number = super().__new__(cls, shown)
        number.stored = stored
        return number


def to_text(rows: Sequence[Sequence[str]]) -> str:
    def quoted(text: str) -> str:
        return '"' + text.replace('"', '""') + '"' if text.startswith('"') or re.search("[\t\r\n]", text) else text

    text = "\n".join("\t".join(map(quoted, row)) for row in rows)
    # One cell goes without a line break, so that it can be pasted into a field.
    return text if text and len(rows) == len(rows[0]) == 1 else text + "\n"


def to_html(rows: Sequence[Sequence[str]], numeric: Sequence[bool]) -> str:
    """Excel and LibreOffice prefer this form, in which text is declared as text and so never becomes a formula."""

    def cell(text: str, is_numeric: bool) -> str:
        if is_numeric and not text:
            return "<td></td>"
        if is_numeric and _NUMBER.fullmatch(text):
            return f'<td x:num="{text}" sdval="{text}">{text}</td>'
        body = html.escape(text).replace("\n", '<br style="mso-data-placement:same-cell">')
        return f"""<td style='mso-number-format:"\\@";white-space:pre-wrap' sdnum="1033;0;@">{body}</td>"""

    body = "".join(f"<tr>{''.join(map(cell, row, numeric))}</tr>" for row in rows)
    head = '<head><meta http-equiv="content-type" content="text/html; charset=utf-8"></head>'
    return f'<html xmlns:x="urn:schemas-microsoft-com:office:excel">{head}<body><table>{body}</table></body></html>'


def to_mime(rows: Sequence[Sequence[str]], numeric: Sequence[bool]) -> QMimeData:
    mime = QMimeData()
    mime.setText(to_text(rows))
    mime.setHtml(to_html(rows, numeric))
    mime.setData(_OWN_FORMAT, b"1")
    return mime


def from_mime(mime: QMimeData | None) -> list[list[str]]:
    if mime is None or not mime.text():
        raise Refusal("The clipboard holds no text to paste.")
    if mime.hasFormat(_OWN_FORMAT):
        return from_text(mime.text(), exact=True)
    rows = from_text(mime.text())
    _restore_from_html(rows, mime.html())
    return rows


def _restore_from_html(rows: list[list[str]], markup: str) -> None:
    """Plain text has numbers rounded as they were shown and, from LibreOffice, no line breaks. The HTML has both."""
    for row, row_markup in zip(rows, re.split(r"<tr\b", markup)[1:], strict=False):
        for at, cell_markup in enumerate(re.split(r"<td\b", row_markup)[1 : len(row) + 1]):
            attributes, _, body = cell_markup.partition("</td>")[0].partition(">")
            stored = _STORED_NUMBER.search(attributes)
            if not stored and "<br" not in body:
                continue
            lines = [" ".join(html.unescape(_TAG.sub("", part)).split()) for part in _BREAK.split(body)]
            # Merged cells shift the HTML's columns, so only a cell with the same words is trusted.
            if " ".join(lines).split() != row[at].split():
                continue
            if stored and _SHOWN_NUMBER.fullmatch(row[at].strip()):
                row[at] = ShownNumber(row[at], stored[1])
            elif "\n" not in row[at] and len(lines) > 1:
                row[at] = "\n".join(lines).strip()


def from_text(text: str, *, exact: bool = False) -> list[list[str]]:
    """Spreadsheets quote a cell that holds a line break, but leave other quote marks bare: 2" pipe, or a ditto."""
    text = re.sub("\r\n?", "\n", text.lstrip("\ufeff").rstrip("\0")).removesuffix("\n")
    if text.count("\t") + text.count("\n") >= MOST_CELLS:
        raise Refusal(f"The clipboard holds more than {format_number(MOST_CELLS)} cells. Copy only the filled ones.")
    tabs = [line.count("\t") for line in text.split("\n")]
    is_table_as_it_stands = len(tabs) > 1 and len(set(tabs)) == 1

    def is_quoting(inner: str) -> bool:
        if not inner.strip() or inner[0] == "\t" or ("\t" in inner and is_table_as_it_stands):
            return False
        return "\n" in inner or "\t" in inner or '""' in inner

    rows: list[list[str]] = [[]]
    position = 0
    while position <= len(text):
        match = _QUOTED.match(text, position)
        if match and (exact or is_quoting(match[1])):
            rows[-1].append(match[1].replace('""', '"'))
        elif match := _PLAIN.match(text, position):
            rows[-1].append(match[0])
        position += len(match[0]) + 1 if match else 1
        if text[position - 1 : position] == "\n":
            rows.append([])
    return rows
