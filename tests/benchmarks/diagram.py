"""Opening, unfolding, panning and editing large fault trees, in milliseconds of CPU time.

"repaint" draws the whole view at 45 %, about the smallest zoom with text.
The peer is a stock QGraphicsScene with one rectangle and one text item for each node, at the same positions.

    python tests/benchmarks/diagram.py FOLDER_OF_OPEN_PSA_FILES
"""

import os
import sys
import time
from pathlib import Path
from statistics import median
from unittest.mock import Mock

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

from PySide6.QtWidgets import QApplication, QGraphicsScene, QGraphicsView

from offshore_risk_gui.analyses.fault_tree.diagram import FaultTreeDiagram
from offshore_risk_gui.exchange.open_psa.reader import read_open_psa
from offshore_risk_gui.model.editors import DiagramPart
from offshore_risk_gui.model.subject import Subject
from offshore_risk_gui.report.diagram.layout import HALF, WIDTH
from offshore_risk_gui.ui.diagram.view import DiagramView

SIZE = 1600, 900
COLUMNS = ("nodes", "open", "unfold", "pan 100%", "pan 45%", "pan fit", "repaint", "edit", "peer build", "peer pan")


def timed(action):
    start = time.process_time()
    action()
    QApplication.processEvents()
    return 1000 * (time.process_time() - start)


def pan(view, places):
    """The median time of a step of 40 pixels, starting from each of some places."""
    bar, times = view.horizontalScrollBar(), []
    for item in places:
        view.centerOn(item.x, item.y)
        QApplication.processEvents()
        times += [timed(lambda step=step: bar.setValue(bar.value() + step)) for step in (40, -40) * 2]
    return median(times)


def peer(layout, places):
    scene = QGraphicsScene()
    view = QGraphicsView(scene)

    def build():
        for item in layout.placed.values():
            scene.addRect(item.x - HALF, item.y, WIDTH, item.height)
            scene.addSimpleText(item.node.tag).setPos(item.x - HALF, item.y)
        view.resize(*SIZE)
        view.show()

    figures = timed(build), pan(view, places)
    view.close()
    return figures


def measure(path):
    study = read_open_psa([path]).study
    tree = max(study.analyses, key=lambda analysis: len(analysis.gates))
    view = DiagramView(Mock(), DiagramPart("Diagram", FaultTreeDiagram))
    view.resize(*SIZE)
    canvas = view.canvas
    opening = timed(lambda: (view.show_subject(Subject(study, tree)), view.show()))
    if canvas.zoom < 0.8 or not canvas.viewport().rect().contains(canvas.on_screen(tree.top)):
        raise SystemExit(f"{path.name} does not open legible with its top in view")
    unfolding = timed(view.commands["unfold_all"].trigger)
    placed = list(view.state.layout.placed.values())
    places, pans = placed[:: len(placed) // 5 + 1], []
    for zoom in (lambda: canvas.set_zoom(1.0), lambda: canvas.set_zoom(0.45), canvas.fit):
        zoom()
        pans.append(pan(canvas, places))
    canvas.set_zoom(0.45)
    canvas.centerOn(places[-1].x, places[-1].y)
    QApplication.processEvents()
    pans.append(timed(canvas.viewport().repaint))
    edited = study.with_record(tree.gates[0].replace(description="Edited"))
    editing = timed(lambda: view.show_subject(Subject(edited, edited.analysis(tree.id))))
    view.close()
    return len(placed), opening, unfolding, *pans, editing, *peer(view.state.layout, places)


def main():
    _application = QApplication([])
    paths = sorted(Path(sys.argv[1]).glob("*.xml"), key=lambda path: path.stat().st_size)
    print(f"{'tree':10}", *(f"{column:>10}" for column in COLUMNS))
    for path in paths:
        print(f"{path.stem:10}", *(f"{figure:10.0f}" for figure in measure(path)), flush=True)


if __name__ == "__main__":
    main()
