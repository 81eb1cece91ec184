"""Time many hot spots on a full scatter diagram, beside a loop over the sea states of one hot spot."""

import time

import numpy as np

from offshore_risk_gui.analyses.fatigue_long_term.kind import KIND
from offshore_risk_gui.analyses.fatigue_long_term.spec import LongTermFatigue
from offshore_risk_gui.core.progress import no_progress
from offshore_risk_gui.methods.fatigue.spectra import wave_spectrum
from offshore_risk_gui.model.study import Study

SPOTS, HEADINGS, HEIGHTS, PERIODS = 500, 8, np.arange(0.5, 15), np.arange(4.5, 19)


def main():
    cells = [{"name": str(period), "values": [1.0] * len(HEIGHTS)} for period in PERIODS]
    transfer = [{"name": str(heading), "values": [1.0 + heading, 1.0]} for heading in range(HEADINGS)]
    analysis = LongTermFatigue(
        curve="DNV D air",
        scatter={"columns": [{"name": "Hs", "values": HEIGHTS.tolist()}, *cells]},
        period="tp",
        transfer={"columns": [{"name": "f", "values": [0.02, 1.0]}, *transfer]},
        abscissa="hz",
        headings=[{"name": str(heading), "share": 1} for heading in range(HEADINGS)],
        hot_spots=[{"name": str(spot), "scf": 1 + spot / 100} for spot in range(SPOTS)],
    )
    KIND.warm_up()
    start = time.process_time()
    KIND.evaluate(KIND.job(analysis, Study()), no_progress)
    middle, f = time.process_time(), np.geomspace(0.02, 1, 2000)
    for hs, tp in ((hs, tp) for hs in HEIGHTS for tp in PERIODS for _ in range(HEADINGS)):
        density = wave_spectrum(f, hs, tp, 3.3)
        for order in (0, 1, 2, 4):
            np.trapezoid(density * f**order, f)
    print(f"{SPOTS} hot spots: {middle - start:.2f} s; one, state by state: {time.process_time() - middle:.2f} s")


if __name__ == "__main__":
    main()
