"""The automatic assessment on every hard problem and several seeds: its error, its COV and its CPU time.

Run from the project's folder: python -m tests.benchmarks.reliability_accuracy [SEEDS...]
"""

import sys
import time

from offshore_risk_gui.analyses.reliability.verdict import verdict
from offshore_risk_gui.core.formula import parse_formula
from offshore_risk_gui.methods.reliability.assessment import assess
from offshore_risk_gui.methods.reliability.modes import formula_modes
from tests.methods.reliability.hard_problems import HARD, state_of


def main(seeds):
    for name, (formula, laws, exact) in HARD.items():
        state, modes, pf = state_of(formula, laws), formula_modes(parse_formula(formula), {}), exact()
        for seed in seeds:
            start = time.process_time()
            result = verdict(assess(state, seed=seed, target_cov=0.02, limit=500_000, modes=modes), 0.02)
            error = f"{result.pf / pf - 1:+7.1%}" if result.pf else "no pf"
            print(f"{name:22} {pf:8.2g} {error:7} {time.process_time() - start:5.1f} s  {result.basis}", flush=True)


if __name__ == "__main__":
    main([int(seed) for seed in sys.argv[1:]] or [1, 2, 3])
