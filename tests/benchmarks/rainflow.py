"""CPU time and memory of rainflow and damage on ten million samples, beside pyLife if it is installed."""

import time
import tracemalloc

import numpy as np

from offshore_risk_gui.analyses.fatigue.spec import CurveSettings
from offshore_risk_gui.methods.fatigue.rainflow import rainflow

try:
    from pylife.stress import rainflow as pylife
except ImportError:
    pylife = None

SAMPLES = 10_000_000
CURVE = CurveSettings(curve="DNV D air").sn_curve


def sea(count):
    periods = np.random.default_rng(1).uniform(5, 14, 12)
    return sum(8 * np.sin(np.arange(count) * (np.pi / period) + period) for period in periods)


def zigzag(amplitudes):
    amplitudes[::2] *= -1
    return amplitudes


SIGNALS = {
    "sea": sea,
    "white noise": lambda count: 30 * np.random.default_rng(1).standard_normal(count),
    "constant range": lambda count: zigzag(np.full(count, 40.0)),
    "decaying": lambda count: zigzag(np.linspace(100, 1, count)),
    "decaying, then growing": lambda count: zigzag(1 + np.abs(np.linspace(-99, 100, count))),
}


def ours(series):
    return rainflow(series).damage(CURVE)


def theirs(series):
    detector = pylife.FourPointDetector(recorder=pylife.LoopValueRecorder()).process(series)
    ranges = np.abs(detector.recorder.values_to - detector.recorder.values_from)
    return CURVE.damage(ranges) + CURVE.damage(np.abs(np.diff(detector.residuals)), 0.5)


def timed(count, series):
    times = []
    for _ in range(3):
        start = time.process_time()
        damage = count(series)
        times.append(time.process_time() - start)
    return min(times), damage


if __name__ == "__main__":
    start = time.process_time()
    ours(SIGNALS["constant range"](SAMPLES // 10))
    print(f"First call, which loads the compiled loop: {time.process_time() - start:.2f} s")
    for name, make in SIGNALS.items():
        series = make(SAMPLES)
        (seconds, damage), (half, _) = timed(ours, series), timed(ours, make(SAMPLES // 2))
        tracemalloc.start()
        ours(series)
        memory = tracemalloc.get_traced_memory()[1] / series.nbytes
        tracemalloc.stop()
        line = f"{name:23} {seconds:.2f} s ({half:.2f} s for half), {memory:.1f} times the series' memory"
        if pylife:
            peer_seconds, peer_damage = timed(theirs, series)
            line += f"; pyLife {peer_seconds:.2f} s, damage ratio {damage / peer_damage:.9f}"
        print(line)
