"""An FMEA and a HAZOP of 2,000 and of 20,000 rows in the real window, beside a stock QTableView over the same sheet.

Run `python -m tests.benchmarks.worksheet`. Each case has a process of its own. Times are processor time, as medians.
A gesture is timed with its repaint. "Pause after" is the longest single turn of the event loop until the checks, the
result and the panes have caught up, which is how long a key could have to wait; "work after" is the sum of them.
"""

import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QTableView

from offshore_risk_gui.analyses.hazop.spec import Cause, Consequence, Deviation, Hazop, Node
from offshore_risk_gui.analyses.registry import kind_of
from offshore_risk_gui.model.matrix_presets import five_by_five
from offshore_risk_gui.model.registers import Action, Safeguard
from offshore_risk_gui.model.risk_matrix import Rating
from offshore_risk_gui.model.study import LastNumbers, Study
from offshore_risk_gui.model.subject import Subject
from offshore_risk_gui.study.storage import load_study, save_study
from offshore_risk_gui.ui.main_window import MainWindow
from offshore_risk_gui.ui.preferences import Preferences
from tests.benchmarks.grid import CONTROL, WORDS, Key, StockModel, press, timed, worksheet

SIZES = (2_000, 20_000)
LIMITS = {"open": 2000, "keystroke": 50, "commit": 50, "pause after commit": 50, "scroll step": 50, "insert": 50}
MOST_GROWTH = 12


def fmea(count):
    return Study(analyses=(worksheet(count),))


def hazop(count):
    """A node has 25 deviations, each with two causes of two consequences."""
    chance, matrix = random.Random(1), five_by_five()

    def words():
        return " ".join(chance.choices(WORDS, k=chance.randint(2, 9)))

    def rating():
        return Rating(severity=chance.choice(matrix.severities).id, likelihood=chance.choice(matrix.likelihoods).id)

    safeguards = tuple(Safeguard(number=n + 1, text=words()) for n in range(count // 10))
    actions = tuple(Action(number=n + 1, text=words(), owner="Process") for n in range(count // 20))

    def consequence():
        links = {
            "safeguards": tuple(s.id for s in chance.sample(safeguards, 2)),
            "actions": (chance.choice(actions).id,),
        }
        return Consequence(text=words(), category=matrix.categories[0].id, before=rating(), current=rating(), **links)

    def deviation():
        causes = tuple(Cause(text=words(), consequences=(consequence(), consequence())) for _ in range(2))
        return Deviation(name=words()[:20], state="studied", causes=causes)

    nodes = tuple(Node(name=words(), deviations=tuple(deviation() for _ in range(25))) for _ in range(count // 100))
    numbers = LastNumbers(actions=len(actions), safeguards=len(safeguards))
    return Study(
        risk_matrix=matrix, safeguards=safeguards, actions=actions, last_numbers=numbers, analyses=(Hazop(nodes=nodes),)
    )


def megabytes():
    """The peak, on Linux. `getrusage` would give that of the process that started this one."""
    return int(Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0]) / 1024


def turns_until(settled):
    turns = [0.0]
    while not settled():
        time.sleep(0.005)
        turns.append(timed(lambda: None))
    return turns


def measure(table, column, settled, times):
    table.window().activateWindow()
    QTest.qWaitForWindowActive(table.window())
    table.setFocus()
    index = table.model().index(table.model().rowCount() * 3 // 4, column)
    table.setCurrentIndex(index)
    table.scrollTo(index)
    turns_until(settled)
    bar = table.verticalScrollBar()
    gestures = {
        "keystroke": lambda: press(Key.Key_Z),
        "commit": lambda: press(Key.Key_Return),
        "arrow": lambda: press(Key.Key_Down),
        "scroll step": lambda: bar.setValue(bar.value() + 3 * bar.singleStep()),
        "insert": lambda: press(Key.Key_Return, CONTROL),
    }
    taken = {}
    for _ in range(5):
        for name, gesture in gestures.items():
            taken.setdefault(name, []).append(timed(gesture))
            turns = turns_until(settled)
            if name in ("commit", "arrow"):
                taken.setdefault(f"pause after {name}", []).append(max(turns))
                taken.setdefault(f"work after {name}", []).append(sum(turns))
    return times | {name: statistics.median(each) for name, each in taken.items()}


def ours(path):
    window = MainWindow(Preferences(path.with_suffix(".ini")))
    window.resize(1600, 900)
    window.show()
    workspace = window.commands.workspace
    before = megabytes()
    times = {"open": timed(lambda: window.commands.files.open_files([path]))}
    times["work after open"] = sum(turns_until(lambda: workspace.settled))
    table = workspace.current_tab.active_view.table
    column = next(table.cells.keys.index(key) for key in ("consequence", "effect") if key in table.cells.keys)
    times = measure(table, column, lambda: workspace.settled, times)
    workspace.session.shut_down()
    return times | {"memory (MB)": megabytes() - before}


def stock(path):
    study, table = load_study(path), QTableView()
    analysis = study.analyses[0]
    model = StockModel(kind_of(analysis).editor[0].parts[0].sheet(Subject(study, analysis)))
    table.setModel(model)
    table.resize(1100, 550)
    table.show()
    times = measure(table, 3, lambda: True, {})
    return {name: times[name] for name in ("keystroke", "commit", "arrow", "scroll step")}


def in_own_process(case, path):
    command = [sys.executable, "-m", __spec__.name, case, str(path)]
    return json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)


def main():
    failed = False
    for make in (fmea, hazop):
        with tempfile.TemporaryDirectory() as folder:
            paths = [Path(folder, f"{count}.orisk") for count in SIZES]
            for count, path in zip(SIZES, paths, strict=True):
                save_study(make(count), path)
            small, large = (in_own_process("ours", path) for path in paths)
            peer = in_own_process("stock", paths[1])
        print(f"{make.__name__ + ', ms':22}{'2,000 rows':>12}{'20,000 rows':>13}{'stock, 20,000':>15}")
        for name, taken in large.items():
            over = taken > min(LIMITS.get(name, taken), MOST_GROWTH * max(1, small[name]))
            beside = f"{peer[name]:.0f}" if name in peer else ""
            print(f"{name:22}{small[name]:12.0f}{taken:13.0f}{beside:>15}{'  over the limit' * over}")
            failed |= over
    return int(failed)


if __name__ == "__main__":
    if len(sys.argv) == 1:
        sys.exit(main())
    app = QApplication([])
    print(json.dumps({"ours": ours, "stock": stock}[sys.argv[1]](Path(sys.argv[2]))))
