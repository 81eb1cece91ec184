"""CPU time from a one-cell edit of an FMEA to its results, beside sorting the same rows by RPN in plain Python."""

import random
import time

from offshore_risk_gui.analyses.fmea.kind import KIND
from offshore_risk_gui.analyses.fmea.sheet import FmeaSheet
from offshore_risk_gui.analyses.fmea.spec import Fmea, FmeaRow
from offshore_risk_gui.core.progress import no_progress
from offshore_risk_gui.model.sheets import Change
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.model.subject import Subject


def milliseconds(work):
    start = time.process_time()
    work()
    return 1000 * (time.process_time() - start)


def measure(count):
    rating = random.Random(1).randint
    rows = [
        FmeaRow(item=f"Item {n}", severity=rating(1, 10), occurrence=rating(1, 10), detection=rating(1, 10))
        for n in range(count)
    ]
    study = Study(analyses=(Fmea(rows=tuple(rows)),))

    def recompute():
        fmea = study.analyses[0]
        list(KIND.check(fmea, study))
        result = KIND.evaluate(KIND.job(fmea, study), no_progress)
        list(KIND.results(Subject(study, fmea, result), result))

    times = []
    for row in range(9):
        study = FmeaSheet(Subject(study, study.analyses[0])).set_cells([Change(row, "severity", "7")])
        times.append(milliseconds(recompute))
    peer = milliseconds(lambda: sorted(rows, key=lambda r: (r.severity * r.occurrence * r.detection, r.severity)))
    print(f"{count} rows: check, evaluate and results {sorted(times)[4]:.1f} ms; a plain sort {peer:.1f} ms")


if __name__ == "__main__":
    measure(2_000)
    measure(20_000)
