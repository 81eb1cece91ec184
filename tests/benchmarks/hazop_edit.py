"""CPU time of a one-cell edit of a HAZOP and of its results, beside sorting the same rows in plain Python."""

import random
import time
from statistics import median

from offshore_risk_gui.analyses.hazop.kind import KIND
from offshore_risk_gui.analyses.hazop.sheet import HazopSheet
from offshore_risk_gui.core.progress import no_progress
from offshore_risk_gui.model.sheets import Change
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.model.subject import Subject


def sheet_of(study):
    return HazopSheet(Subject(study, study.analyses[0]))


def long_study(count, per_node=200):
    pick = random.Random(1).choice
    rows = [
        {
            "node": f"Node {n // per_node}",
            "deviation": f"Deviation {n // 8}",
            "cause": f"Cause {n // 2}",
            "consequence": f"Consequence {n}",
            "category": pick(("SA", "EN", "OP")),
            "safeguards": f"Trip {n // 20}",
            "actions": f"Review {n // 20}" if n % 10 == 0 else "",
            **{f"{stage}severity": pick("12345") for stage in ("before_", "", "after_")},
            **{f"{stage}likelihood": pick("ABCDE") for stage in ("before_", "", "after_")},
        }
        for n in range(count)
    ]
    return sheet_of(Study().with_analysis(KIND.create("Long", Study()))).append(rows), rows


def measure(count):
    study, rows = long_study(count)
    edits, results = [], []
    for row in range(9):
        start = time.process_time()
        study = sheet_of(study).set_cells([Change(row, "consequence", "Changed")])
        assert len(sheet_of(study).row_ids) == count
        edited, hazop = time.process_time(), study.analyses[0]
        list(KIND.check(hazop, study))
        result = KIND.evaluate(KIND.job(hazop, study), no_progress)
        list(KIND.results(Subject(study, hazop, result), result))
        edits.append(1000 * (edited - start))
        results.append(1000 * (time.process_time() - edited))
    start = time.process_time()
    sorted(rows, key=lambda row: (row["severity"], row["likelihood"]))
    peer = 1000 * (time.process_time() - start)
    print(
        f"{count} rows: edit {median(edits):.1f} ms; check, evaluate and results {median(results):.1f} ms "
        f"({results[0]:.0f} ms the first time); a plain sort {peer:.1f} ms"
    )


if __name__ == "__main__":
    measure(2_000)
    measure(20_000)
