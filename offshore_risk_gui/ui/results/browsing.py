"""The filters above a result table, and the fetching of its further rows from the worker."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QWidget

from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.report.blocks import Browser, Table
from offshore_risk_gui.ui.labels import plain_label, plain_tip

Ask = Callable[[Hashable, Callable[[Any], None]], None]
_NARROW = 110


class BrowseBar(QWidget):
    """Rows never stand under a filter that they did not pass: the table is emptied until the answer comes."""

    replaced = Signal(object)
    extended = Signal(object)
    said = Signal(str)

    def __init__(self, ask: Ask | None) -> None:
        super().__init__()
        self._ask = ask
        self._head = Table("", (), ())
        self._browser: Browser | None = None
        self._held, self._edition, self._waiting = 0, 0, False
        self.has_more = False
        self.boxes: list[QLineEdit] = []
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(2, 2, 0, 0)
        self.hide()

    def browse(self, table: Table) -> None:
        """What has been typed in the filters stays."""
        self._head, self._browser = table, table.browser if self._ask else None
        if self._browser and not self.boxes:
            self._add_boxes(self._browser)
        self._start()
        self.setVisible(self._browser is not None)

    def fetch(self) -> None:
        if not (self._browser and self._ask and self.has_more) or self._waiting:
            return
        try:
            question = self._browser.question([box.text() for box in self.boxes], self._held)
        except Refusal as refusal:
            self.has_more = False
            self.said.emit(str(refusal))
            return
        self._waiting = True
        self.said.emit("Finding rows…")
        self._ask(question, partial(self._take, self._browser, self._edition, self._held))

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        # Another table's question may have taken the place of this one's.
        if self._waiting:
            self._waiting = False
            self.fetch()

    def _add_boxes(self, browser: Browser) -> None:
        for each in browser.filters:
            box = QLineEdit(clearButtonEnabled=True, placeholderText=each.example)
            box.setAccessibleName(each.label)
            box.setToolTip(plain_tip(each.help))
            box.textChanged.connect(self._start)
            label = plain_label(each.label)
            if self.boxes:
                box.setMaximumWidth(_NARROW)
            self._row.addWidget(label)
            self._row.addWidget(box, 1)
            self.boxes.append(box)

    def _start(self) -> None:
        filtered = self._browser is not None and any(box.text().strip() for box in self.boxes)
        table = replace(self._head, rows=(), total=None) if filtered else self._head
        self._edition += 1
        self._held, self._waiting = len(table.rows), True
        self.has_more = self._browser is not None and (filtered or self._held < (table.total or 0))
        self.replaced.emit(table)
        self._waiting = False
        if not self._held:
            self.fetch()

    def _take(self, browser: Browser, edition: int, start: int, answer: Any) -> None:
        if (edition, start) != (self._edition, self._held):
            return
        page = browser.page(answer)
        self._held += len(page.rows)
        self.has_more = bool(page.rows) and self._held < (page.total or 0)
        (self.extended if start else self.replaced).emit(page)
        self._waiting = False
