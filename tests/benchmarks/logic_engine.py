"""Times the fault-tree engine beside SCRAM on the Aralia trees, in CPU seconds, and prints a Markdown table.

    python -m tests.benchmarks.logic_engine FOLDER

FOLDER holds reference/aralia.json and data/aralia/. Needs `scram` on the path, and Linux.
"""

import math
import os
import random
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from offshore_risk_gui.core.process import tune_process
from offshore_risk_gui.methods.logic import solver
from offshore_risk_gui.study.evaluation import evaluate_study
from offshore_risk_gui.study.storage import SUFFIX, save_study
from tests.analyses.fault_tree.trees import gate, study_of
from tests.analyses.fault_tree.trees import tree as fault_tree
from tests.methods.logic.aralia import read_tree, reference_trees, shuffled

SCRAM_SECONDS, SCRAM_BYTES = 25, 3 << 30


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


def time_engine(folder, tree, shuffler=None):
    """Seconds from the file to the probability and to the count of cut sets, and milliseconds to requantify."""
    solver.forget()
    start = time.process_time()
    logic, top, q, varied = read_tree(folder, tree)
    if shuffler:
        logic, top = shuffled(logic, top, shuffler)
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


def study_for(logic, top, q):
    """The tree as a study with default settings: cut sets and importance on."""
    gates = [
        gate(f"n{index}", node.operator.value, *(f"n{child}" for child in node.inputs), k=node.k or None)
        for index, node in enumerate(logic.gates, logic.event_count)
    ]
    gates.insert(0, gates.pop(top - logic.event_count))
    return study_of(fault_tree("tree", *gates), **{f"n{event}": chance for event, chance in enumerate(q)})


def time_application(folder, tree):
    """Seconds for `offshore-risk run`, and milliseconds to evaluate the study again with other probabilities."""
    logic, top, q, varied = read_tree(folder, tree)
    study, changed = study_for(logic, top, q), study_for(logic, top, varied)
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch) / f"tree{SUFFIX}"
        save_study(study, path)
        whole = process_seconds([Path(sys.executable).with_name("offshore-risk"), "run", path])
    evaluate_study(study)
    start = time.process_time()
    surveyed = evaluate_study(changed)
    seconds = time.process_time() - start
    found = surveyed.figures(changed.analyses[0])["probability"]
    assert math.isclose(found, tree["varied"]["probability"], rel_tol=1e-9), tree["file"]
    return whole, 1000 * seconds


def time_bounds(folder, tree):
    logic, top, q, _ = read_tree(folder, tree)
    start = time.process_time()
    found = solver.bounds(logic, top, q)
    return f"bounded by {found.lower:.5g} and {found.upper:.5g} in {time.process_time() - start:.0f} s more."


def print_row(name, figures):
    print(f"| {name} |", " | ".join("-" if math.isnan(x) else f"{x:.2f}" for x in figures), "|", flush=True)


def main(folder):
    solver.warm_up()
    print("| Tree | Probability: SCRAM | ours | With cut sets: SCRAM | ours | shuffled | whole process ", end="")
    print("| Requantify, ms | whole analysis, ms |\n|---|" + "--:|" * 8)
    finished, refused = [], []
    for tree in reference_trees(folder):
        name, start = Path(tree["file"]).stem, time.process_time()
        scram = time_scram(folder / "data" / "aralia" / tree["file"])
        try:
            mixed = time_engine(folder, tree, random.Random(1))[1]
            probability, cut_sets, requantify = time_engine(folder, tree)
        except solver.TooLarge:
            seconds = time.process_time() - start
            refused.append(f"{name} was refused after {seconds:.0f} s, and {time_bounds(folder, tree)}")
            print_row(name, [scram[0], math.nan, scram[1], *[math.nan] * 5])
            continue
        whole, again = time_application(folder, tree)
        row = [scram[0], probability, scram[1], cut_sets, mixed, whole]
        print_row(name, [*row, requantify, again])
        if not math.isnan(sum(scram)):
            finished.append(row)
    totals = [sum(column) for column in zip(*finished, strict=True)]
    print_row(f"**The {len(finished)} that SCRAM finished**", [*totals, math.nan, math.nan])
    print(f"\nShare of SCRAM's time: {totals[1] / totals[0]:.2f}, and with cut sets {totals[3] / totals[2]:.3f}.")
    print(*refused, f"Peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20:.2f} GB.")


if __name__ == "__main__":
    tune_process()
    main(Path(sys.argv[1]))
