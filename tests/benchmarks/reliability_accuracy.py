"""A reliability analysis with its defaults on every hard problem and several seeds: its error, COV and CPU time.

Run from the project's folder: python -m tests.benchmarks.reliability_accuracy [SEEDS...]
"""

import sys
import time

from tests.analyses.reliability.cases import hard_problem, solve
from tests.methods.reliability.hard_problems import HARD


def main(seeds):
    for name, (formula, laws, exact) in HARD.items():
        pf = exact()
        for seed in seeds:
            start = time.process_time()
            result = solve(**hard_problem(formula, laws), seed=seed)
            error = f"{result.pf / pf - 1:+7.1%}" if result.pf else "no pf"
            print(f"{name:22} {pf:8.2g} {error:7} {time.process_time() - start:5.1f} s  {result.basis}", flush=True)


if __name__ == "__main__":
    main([int(seed) for seed in sys.argv[1:]] or [1, 2, 3])
