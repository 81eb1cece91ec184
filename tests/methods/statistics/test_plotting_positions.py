import numpy as np
from pytest import approx

from offshore_risk_gui.methods.statistics.samples import Sample

NONE = np.empty(0)


def test_a_run_out_raises_the_ranks_after_it():
    """Johnson's steps by hand: 1, then (6 − 1)/(1 + 3), then (6 − 2.25)/(1 + 1)."""
    ranks = np.array([1, 2.25, 4.125])
    failures, run_outs = np.array([1.0, 3, 5]), np.array([2.0, 3])
    assert Sample.of_values(failures, run_outs, NONE).plotted(0)[1][0] == approx(ranks / 6)
    assert Sample.of_values(-failures, NONE, -run_outs).plotted(0)[1][0] == approx(1 - ranks[::-1] / 6)
