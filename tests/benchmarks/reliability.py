"""Monte Carlo and FORM by CPU time, beside OpenTURNS on the same problems if it is installed.

Run from the project's folder: python -m tests.benchmarks.reliability PROBLEMS.json
The file has a list `problems`, each with a name, variables, correlations and a limit state.
"""

import json
import re
import statistics
import sys
import time
import tracemalloc
from importlib.util import find_spec
from pathlib import Path

from offshore_risk_gui.methods.reliability.form import first_order
from offshore_risk_gui.methods.reliability.nataf import normal_correlations
from offshore_risk_gui.methods.reliability.sampling import monte_carlo
from tests.methods.reliability.hard_problems import reference_model, reference_state

SAMPLES = 200_000
PEER_BLOCK = 10_000


def seconds(action, repeats):
    times = []
    for _ in range(repeats):
        start = time.process_time()
        action()
        times.append(time.process_time() - start)
    return min(times)


def peer_law(ot, variable):
    kind = variable["distribution"]
    if kind == "uniform":
        return ot.Uniform(variable["lower"], variable["upper"])
    mean, std = variable["mean"], variable["std"]
    if kind == "normal":
        return ot.Normal(mean, std)
    if kind == "exponential":
        return ot.Exponential(1 / std, mean - std)
    by_moments = {
        "lognormal": ot.LogNormalMuSigma,
        "gumbel": ot.GumbelMuSigma,
        "weibull": ot.WeibullMinMuSigma,
        "gamma": ot.GammaMuSigma,
    }
    return by_moments[kind](mean, std).getDistribution()


def peer_runs(problem):
    """OpenTURNS's Monte Carlo, and its FORM from the means by each of two solvers."""
    import openturns as ot

    ot.Log.Show(ot.Log.NONE)
    _, laws, pearson = reference_model(problem)
    names, text = list(laws), re.sub(r"\bpi\b", "pi_", problem["limit_state"])
    for each in problem["variables"]:
        if each["name"] not in laws:
            text = re.sub(rf"\b{each['name']}\b", f"({each['value']})", text)
    marginals = [peer_law(ot, each) for each in problem["variables"] if each["name"] in laws]
    matrix = ot.CorrelationMatrix(len(names))
    for (first, second), value in normal_correlations(laws, pearson).items():
        matrix[names.index(first), names.index(second)] = value
    law = ot.JointDistribution(marginals, ot.NormalCopula(matrix)) if pearson else ot.JointDistribution(marginals)
    output = ot.CompositeRandomVector(ot.SymbolicFunction(names, [text]), ot.RandomVector(law))
    event = ot.ThresholdEvent(output, ot.LessOrEqual(), 0)

    def sample():
        run = ot.ProbabilitySimulationAlgorithm(event, ot.MonteCarloExperiment())
        run.setBlockSize(PEER_BLOCK)
        run.setMaximumOuterSampling(SAMPLES // PEER_BLOCK)
        run.setMaximumCoefficientOfVariation(-1)
        run.setMaximumStandardDeviation(-1)
        run.run()

    def form(solver):
        solver.setStartingPoint(law.getMean())
        run = ot.FORM(solver, event)
        run.run()
        return run.getResult().getHasoferReliabilityIndex()

    return sample, [lambda: form(ot.AbdoRackwitz()), lambda: form(ot.Cobyla())]


def quickest(forms, beta):
    """The time of the quicker solver among those that reach the same point."""
    times = []
    for form in forms:
        try:
            if abs(form() - abs(beta)) < 0.01:
                times.append(seconds(form, 9))
        except (RuntimeError, TypeError):
            continue
    return min(times, default=None)


def compare(problem):
    state = reference_state(problem)
    ours = seconds(lambda: monte_carlo(state, seed=1, target_cov=0, limit=SAMPLES), 3)
    point, form = first_order(state).point, seconds(lambda: first_order(state), 9)
    line = (
        f"{problem['name']:32} {SAMPLES / ours / 1e6:6.1f} M/s  FORM {1e3 * form:6.2f} ms{'' if point else ' (none)'}"
    )
    if not find_spec("openturns"):
        print(line)
        return None
    sample, forms = peer_runs(problem)
    theirs, their_form = seconds(sample, 3), point and quickest(forms, point.beta)
    peer_form = f"{1e3 * their_form:6.2f} ms" if their_form else "none"
    print(f"{line}  | OpenTURNS {SAMPLES / theirs / 1e6:6.1f} M/s  FORM {peer_form}", flush=True)
    return theirs / ours, their_form and their_form / form


def main(path):
    problems = json.loads(Path(path).read_text(encoding="utf-8"))["problems"]
    pairs = [pair for problem in problems if (pair := compare(problem))]
    for name, column in zip(("Monte Carlo", "FORM"), zip(*pairs, strict=True), strict=False):
        ratios = [ratio for ratio in column if ratio]
        mean = statistics.geometric_mean(ratios)
        print(f"{name}: {mean:.2f} times as fast (geometric mean of {len(ratios)}), at worst {min(ratios):.2f}")
    for samples in (10**5, 10**7):
        state = reference_state(problems[0])
        tracemalloc.start()
        monte_carlo(state, seed=1, target_cov=0, limit=samples)
        print(f"Peak memory of {samples} samples: {tracemalloc.get_traced_memory()[1] / 1e6:.1f} MB")
        tracemalloc.stop()


if __name__ == "__main__":
    main(sys.argv[1])
