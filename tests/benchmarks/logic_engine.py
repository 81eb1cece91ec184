"""Times the fault-tree engine beside SCRAM on the Aralia trees, in CPU seconds, and prints a Markdown table.

    python -m tests.benchmarks.logic_engine FOLDER

FOLDER holds reference/aralia.json and data/aralia/. Needs `scram` on the path, and Linux.
"""

import math
import os
import resource
import subprocess
import sys
import time
from pathlib import Path

from offshore_risk_gui.methods.logic import solver
from tests.methods.logic.aralia import read_tree, reference_trees

SCRAM_SECONDS, SCRAM_BYTES = 25, 3 << 30
FRESH_PROCESS = """
import sys, pathlib
from offshore_risk_gui.methods.logic.solver import solve
from tests.methods.logic.aralia import read_tree
logic, top, q, _ = read_tree(pathlib.Path(sys.argv[1]), {"file": sys.argv[2], "top": sys.argv[3]})
solution = solve(logic, top)
print(solution.probability(q), solution.cut_sets().count)
"""


def limit_scram():
    resource.setrlimit(resource.RLIMIT_CPU, (SCRAM_SECONDS, SCRAM_SECONDS))
    resource.setrlimit(resource.RLIMIT_AS, (SCRAM_BYTES, SCRAM_BYTES))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


def process_seconds(command, until=None, limits=None):
    """CPU time of a command, to its end or to a line of its log; NaN if it gets to neither."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, preexec_fn=limits) as process:
        reached = any(until is not None and until in line for line in process.stderr)
        if reached:
            process.kill()
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    seconds = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return seconds if reached or process.returncode == 0 else math.nan


def time_scram(path):
    probability = process_seconds(["scram", "--bdd", "--probability", "true", "-l", "1", path], limits=limit_scram)
    if math.isnan(probability):
        return math.nan, math.nan
    command = ["scram", "--bdd", "-l", "1000", "--verbosity", "4", "-o", os.devnull, path]
    return probability, process_seconds(command, b"The algorithm finished", limit_scram)


def time_engine(folder, tree):
    """Seconds from the file to the probability and to the count of cut sets, and milliseconds to requantify."""
    solver.forget()
    start = time.process_time()
    logic, top, q, varied = read_tree(folder, tree)
    solution = solver.solve(logic, top)
    probability = solution.probability(q)
    quantified = time.process_time()
    count = solution.cut_sets().count
    counted = time.process_time()
    requantified = solver.solve(logic, top).probability(varied)
    end = time.process_time()
    if tree["probability"]:
        assert math.isclose(probability, tree["probability"], rel_tol=1e-9), tree["file"]
        assert math.isclose(requantified, tree["varied"]["probability"], rel_tol=1e-9), tree["file"]
        assert count == tree["cut_set_count"], tree["file"]
    return quantified - start, counted - start, 1000 * (end - counted)


def print_row(name, figures):
    print(f"| {name} |", " | ".join("-" if math.isnan(x) else f"{x:.2f}" for x in figures), "|", flush=True)


def main(folder):
    solver.warm_up()
    print("| Tree | Probability: SCRAM | ours | With cut sets: SCRAM | ours | ours, new process | Requantify, ms |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    finished, refused = [], []
    for tree in reference_trees(folder):
        name, start = Path(tree["file"]).stem, time.process_time()
        scram = time_scram(folder / "data" / "aralia" / tree["file"])
        try:
            probability, cut_sets, requantify = time_engine(folder, tree)
        except solver.TooLarge:
            refused.append(f"{name} was refused after {time.process_time() - start:.0f} s.")
            print_row(name, [scram[0], math.nan, scram[1], math.nan, math.nan, math.nan])
            continue
        fresh = process_seconds([sys.executable, "-c", FRESH_PROCESS, folder, tree["file"], tree["top"]])
        row = [scram[0], probability, scram[1], cut_sets, fresh]
        print_row(name, [*row, requantify])
        if not math.isnan(sum(scram)):
            finished.append(row)
    totals = [sum(column) for column in zip(*finished, strict=True)]
    print_row(f"**The {len(finished)} that SCRAM finished**", [*totals, math.nan])
    print(f"\nShare of SCRAM's time: {totals[1] / totals[0]:.2f}, and with cut sets {totals[3] / totals[2]:.3f}.")
    print(*refused, f"Peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20:.2f} GB.")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
