import pytest

from offshore_risk_gui.methods.risk import lopa


@pytest.mark.parametrize(
    ("rrf", "lower", "higher"),
    [(0.2, 0, 0), (1, 0, 0), (1.01, 1, 1), (10, 1, 2), (60, 2, 2), (100, 2, 3), (500, 3, 3), (1e4, 4, 5), (1e5, 5, 6)],
)
def test_the_edge_of_a_band_goes_where_the_setting_says(rrf, lower, higher):
    assert (lopa.band(rrf), lopa.band(rrf, edge_in_higher=True)) == (lower, higher)


def test_float_noise_does_not_cross_an_edge():
    assert 0.1 * 0.1 * 0.1 / 1e-5 > 100
    assert lopa.BANDS[lopa.band(0.1 * 0.1 * 0.1 / 1e-5)] == "SIL 1"
    assert lopa.BANDS[lopa.band(99.99999999999999, edge_in_higher=True)] == "SIL 2"


def test_no_sil_is_enough_past_the_last_band():
    assert [lopa.sil(lopa.band(rrf)) for rrf in (1, 5, 50, 5e4, 2e5)] == [0, 0, 1, 4, None]
