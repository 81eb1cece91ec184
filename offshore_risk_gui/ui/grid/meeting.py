"""The meeting view: large type for a projector, under a line that says where the team is."""

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QApplication, QLabel, QSizePolicy

from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.core.text import shorten
from offshore_risk_gui.ui.grid.table import GridTable
from offshore_risk_gui.ui.part_view import Host

_ZOOMS = (160, 150, 140, 130)
"""The largest at which all columns fit is taken; if they fit at none, the last, which shows the most."""
_LEVELS_NAMED = 2


class Meeting(QLabel):
    def __init__(self, host: Host, table: GridTable) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText, margin=6)
        self._host, self._table = host, table
        self._zoom_before = table.zoom
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.hide()

    @property
    def is_on(self) -> bool:
        return self._table.widths.squeezed

    def toggle(self) -> None:
        table, on = self._table, not self.is_on
        if on:
            self._zoom_before = table.zoom
        table.widths.squeezed = on
        table.widths.dragged.clear()
        self._host.hide_panes(hidden=on)
        # The table gets its new width from the window's layout.
        QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
        for zoom in _ZOOMS if on else (self._zoom_before,):
            table.set_zoom(zoom)
            if table.headings.length() <= table.viewport().width():
                break
        self.refresh()
        table.setFocus()

    def refresh(self) -> None:
        cells = self._table.cells
        sheet = cells.sheet
        parents = [c for c in sheet.columns if c.parent] or sheet.columns[: sheet.frozen_columns]
        self.setVisible(self.is_on and bool(parents))
        if self.isHidden():
            return
        levels: dict[Id, str] = {}
        if cells.foot:
            row = cells.rows[min(self._table.selection.current.line, cells.foot - 1)]
            for column in parents:
                if text := sheet.edit_text(row, column.key):
                    levels.setdefault(sheet.record_id(row, column.key), f"{column.title}: {shorten(text, 70)}")
        font = QFont(self._table.typesetter.font)
        font.setWeight(QFont.Weight.DemiBold)
        self.setFont(font)
        self.setText("   \u203a   ".join(list(levels.values())[:_LEVELS_NAMED]))
