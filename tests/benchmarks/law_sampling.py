"""Values a second from each law, beside scipy's quantile function."""

import time

import numpy as np
from scipy import special, stats

from offshore_risk_gui.methods.reliability import distributions as laws

PAIRS = {
    "lognormal": (laws.Lognormal.of(0, 5, 0.3), stats.lognorm(0.3, 0, 5)),
    "Gumbel": (laws.Gumbel.of(10, 3), stats.gumbel_r(10, 3)),
    "Weibull": (laws.Weibull.of(0, 3, 1.5), stats.weibull_min(1.5, 0, 3)),
    "gamma": (laws.Gamma.of(0, 3, 11), stats.gamma(11, 0, 3)),
    "beta": (laws.Beta.between(0, 1, 2.5, 7), stats.beta(2.5, 7)),
}


def millions_a_second(function, values):
    times = []
    for _ in range(5):
        start = time.process_time()
        function(values)
        times.append(time.process_time() - start)
    return len(values) / min(times) / 1e6


if __name__ == "__main__":
    z = np.random.default_rng(1).standard_normal(20_000)
    for name, (law, peer) in PAIRS.items():
        ours = millions_a_second(law.from_normal, z)
        theirs = millions_a_second(lambda values, peer=peer: peer.ppf(special.ndtr(values)), z)
        print(f"{name:10} {ours:6.1f} million a second; scipy {theirs:6.1f}")
