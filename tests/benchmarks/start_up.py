"""Time from process start to the first paint, beside a bare PySide6 window. Run: python tests/benchmarks/start_up.py"""

import statistics
import subprocess
import sys
import time

RUNS = 9
EXIT_ON_PAINT = """
import os
from PySide6.QtWidgets import QApplication, QMainWindow
from PySide6.QtCore import QTimer
def paint(self, event):
    QTimer.singleShot(0, lambda: os._exit(0))
QMainWindow.paintEvent = paint
"""
BARE = "class Bare(QMainWindow): pass\napp = QApplication([]); w = Bare(); w.resize(1300, 740); w.show(); app.exec()"
OURS = "from offshore_risk_gui.cli import main; main([])"


def seconds(script):
    began = time.perf_counter()
    subprocess.run([sys.executable, "-c", EXIT_ON_PAINT + script], check=True)
    return time.perf_counter() - began


if __name__ == "__main__":
    pairs = [(seconds(BARE), seconds(OURS)) for _ in range(RUNS)]
    bare, ours = (statistics.median(times) for times in zip(*pairs, strict=True))
    print(f"bare window {bare:.3f} s, start page {ours:.3f} s, ratio {ours / bare:.2f}")
