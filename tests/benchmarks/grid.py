"""The grid on an FMEA of 2,000 and of 20,000 rows, beside a stock QTableView over the same sheet.

Run `python -m tests.benchmarks.grid`. Times are the median processor time of a gesture and the repaint after it.
The stock view neither fits its rows to their text nor changes the study when it commits.
"""

import os
import random
import statistics
import sys
import time

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QTableView

from offshore_risk_gui.analyses.fmea.sheet import FmeaSheet
from offshore_risk_gui.analyses.fmea.spec import Fmea, FmeaRow
from offshore_risk_gui.model.editors import GridPart
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.model.subject import Subject
from offshore_risk_gui.report.blocks import value_text
from offshore_risk_gui.ui.grid.view import GridView
from tests.ui.fake_host import FakeHost

LIMIT_MS = 50
WORDS = ["pump", "seal", "leak", "riser", "valve", "fails", "closed", "corrosion", "pressure", "alarm", "trip", "gas"]
Key, CONTROL, PLAIN = Qt.Key, Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.NoModifier
DISPLAY = Qt.ItemDataRole.DisplayRole
FLAGS = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable


class StockModel(QAbstractTableModel):
    def __init__(self, sheet):
        super().__init__()
        self.sheet = sheet

    def rowCount(self, parent=None):
        return len(self.sheet.row_ids)

    def columnCount(self, parent=None):
        return len(self.sheet.columns)

    def flags(self, index):
        return FLAGS

    def data(self, index, role=DISPLAY):
        if role != DISPLAY:
            return None
        return value_text(self.sheet.cell(index.row(), self.sheet.columns[index.column()].key).value)


def worksheet(count):
    chance = random.Random(1)

    def row():
        keys = ("item", "function", "failure_mode", "effect", "cause", "controls")
        texts = {key: " ".join(chance.choices(WORDS, k=chance.randint(2, 9))) for key in keys}
        return FmeaRow(**texts, **{key: chance.randint(1, 10) for key in ("severity", "occurrence", "detection")})

    return Fmea(rows=tuple(row() for _ in range(count)))


def press(key, modifier=PLAIN):
    QTest.keyClick(QApplication.focusWidget(), key, modifier)


def timed(gesture):
    start = time.process_time()
    gesture()
    QApplication.processEvents()
    return 1000 * (time.process_time() - start)


def measure(window, table, extra):
    window.resize(1600, 900)
    times = {"open": [timed(window.show)]}
    window.activateWindow()
    QTest.qWaitForWindowActive(window)
    table.setFocus()
    table.setCurrentIndex(table.model().index(0, 0))
    bar = table.verticalScrollBar()
    gestures = {
        "first keystroke": lambda: press(Key.Key_Z),
        "next keystroke": lambda: press(Key.Key_Q),
        "commit": lambda: press(Key.Key_Return),
        "arrow": lambda: press(Key.Key_Down),
        "scroll step": lambda: bar.setValue(bar.value() + 3 * bar.singleStep()),
        "page down": lambda: press(Key.Key_PageDown),
        "select all": lambda: press(Key.Key_A, CONTROL),
        "leave select all": lambda: press(Key.Key_Down),
        **extra,
    }
    for _ in range(5):
        for name, gesture in gestures.items():
            times.setdefault(name, []).append(timed(gesture))
    return {name: statistics.median(each) for name, each in times.items()}


def ours(fmea):
    host = FakeHost(Study(analyses=(fmea,)), fmea.id)
    view = host.attach(GridView(host, GridPart("Worksheet", FmeaSheet)))
    times = measure(view, view.table, {"insert row": lambda: press(Key.Key_Return, CONTROL)})
    times["sort by text"] = timed(view.commands["sort_up"].trigger)
    view.arranging.field.setText("riser")
    times["filter by text"] = timed(view.arranging.field.done.emit)
    view.close()
    return times


def stock(fmea):
    table, model = QTableView(), StockModel(FmeaSheet(Subject(Study(analyses=(fmea,)), fmea)))
    table.setModel(model)
    times = measure(table, table, {})
    table.close()
    return times


def main():
    app = QApplication([])
    large = worksheet(20_000)
    small_times, large_times, stock_times = ours(worksheet(2_000)), ours(large), stock(large)
    print(f"{'ms':18}{'2,000 rows':>12}{'20,000 rows':>13}{'stock, 20,000':>15}")
    for name, taken in large_times.items():
        peer = f"{stock_times[name]:.0f}" if name in stock_times else ""
        print(f"{name:18}{small_times[name]:12.0f}{taken:13.0f}{peer:>15}")
    app.quit()
    limited = ("first keystroke", "next keystroke", "commit", "scroll step", "select all")
    return int(any(large_times[name] > LIMIT_MS for name in limited))


if __name__ == "__main__":
    sys.exit(main())
