"""One edit of a LOPA, beside one of an FMEA with as many rows: `python -m tests.benchmarks.lopa_edit`."""

import statistics
import time

from offshore_risk_gui.analyses.fmea.spec import Fmea, FmeaRow
from offshore_risk_gui.analyses.registry import kind_of
from offshore_risk_gui.model.sheets import Change
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.study.evaluation import ResultCache, evaluate_study, survey
from tests.analyses.lopa.lopas import layer, modifier, scenario, with_lopa


def measure(name, study, key):
    analysis, cache, start = study.analyses[0], ResultCache(), time.perf_counter()
    make = kind_of(analysis).editor[0].parts[0].sheet
    sheet = make(evaluate_study(study, cache=cache).subject(analysis.id))
    first, edits = time.perf_counter() - start, []
    for number in range(1, 10):
        start = time.perf_counter()
        sheet = make(survey(sheet.set_cells([Change(0, key, str(number))]), cache).subject(analysis.id))
        sheet.cell(len(sheet.row_ids) - 1, key)
        edits.append(time.perf_counter() - start)
    print(
        f"{name}, {len(sheet.row_ids)} rows: first result {first:.2f} s, edit {1e3 * statistics.median(edits):.0f} ms"
    )


if __name__ == "__main__":
    for count in (200, 2000):
        scenarios = [
            scenario(layer(f"PAH-{n}", 0.1), layer(f"PSV-{n}", 0.01), modifier("ignition", 0.5), cause=f"LIC-{n} fails")
            for n in range(count)
        ]
        measure("LOPA", with_lopa(*scenarios), "initiating_frequency")
        rows = [FmeaRow(severity=5, occurrence=5, detection=5) for _ in range(3 * count)]
        measure("FMEA", Study(analyses=(Fmea(rows=rows),)), "occurrence")
