"""Syntax colours for formulas."""

from PySide6.QtGui import QColor, QFont, QSyntaxHighlighter, QTextCharFormat

from offshore_risk_gui.core.formula.editing import Role, pieces
from offshore_risk_gui.ui.theme import is_dark

_INKS = {
    Role.NUMBER: ("#9a4a0b", "#f0a868"),
    Role.NAME: ("#17578f", "#7dbdee"),
    Role.DEFINITION: ("#17578f", "#7dbdee"),
    Role.FUNCTION: ("#6f3fa0", "#c8a8f0"),
    Role.COMMENT: ("#5c6672", "#9aa4b1"),
}
"""On light and on dark."""


def qt_offset(text: str, offset: int) -> int:
    """Qt counts a letter such as 𝜎 as two."""
    return len(text[:offset].encode("utf-16-le", "surrogatepass")) // 2


class FormulaColours(QSyntaxHighlighter):
    def highlightBlock(self, text: str) -> None:
        dark = is_dark()
        for piece in pieces(text):
            if piece.role in _INKS:
                style = QTextCharFormat()
                style.setForeground(QColor(_INKS[piece.role][dark]))
                style.setFontItalic(piece.role is Role.COMMENT)
                if piece.role is Role.DEFINITION:
                    style.setFontWeight(QFont.Weight.Bold)
                self.setFormat(qt_offset(text, piece.start), qt_offset(piece.text, len(piece.text)), style)
