"""An event's probability and frequency against time."""

import math

import numpy as np
import pytest

from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.model.events import Event, EventModel

DATA = {"probability": 0.1, "failure_rate": 1e-3, "repair_rate": 0.05, "test_interval": 720.0, "first_test": 100.0}
DATA |= {"weibull_scale": 900.0, "weibull_shape": 2.5, "weibull_start": 300.0, "frequency": 4.38}
TIMES = np.array([0, 50, 100, 100.001, 300, 410, 820, 821, 1540, 5000])


@pytest.mark.parametrize("model", EventModel)
@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"time_factor": 2.0},
        {"exposure_time": 400.0},
        {"failure_rate": 0.0, "repair_rate": 0.0},
        {"repair_rate": 1e-3},
    ],
)
def test_curves_agree_with_point_values(model, changes):
    event = Event(model=model, **DATA | changes)
    assert event.probabilities_at(TIMES) == pytest.approx([event.probability_at(t) for t in TIMES], rel=1e-12, abs=0)
    assert event.frequencies_at(TIMES).shape == TIMES.shape


@pytest.mark.parametrize("model", ["fixed", "rate", "tested", "weibull"])
def test_without_repair_the_frequency_is_the_slope(model):
    event = Event(model=model, time_factor=2.0, **DATA)
    slope = (event.probability_at(500.001) - event.probability_at(499.999)) / 0.002
    assert event.frequency_at(500) == pytest.approx(slope, rel=1e-6, abs=0)


def test_mttr_initiator_and_own_exposure():
    steady = Event(model="repairable", failure_rate=0.01, repair_time=25.0)
    assert (steady.probability_at(1e5), steady.frequency_at(1e5)) == pytest.approx((0.2, 1 / 125))
    initiator = Event(model="frequency", **DATA)
    assert (initiator.probability_at(5), initiator.frequency_at(5)) == (0, pytest.approx(5e-4))
    held = Event(model="rate", exposure_time=1000.0, **DATA)
    assert held.frequencies_at(TIMES) == pytest.approx(1e-3 / math.e)
    assert Event(model="rate").frequency_at(1) is None


def test_jumps():
    assert list(Event(model="tested", time_factor=2.0, **DATA).jumps_before(1130)) == [50, 410, 770]
    assert list(Event(model="weibull", **DATA).jumps_before(1000)) == [300]
    assert not Event(model="tested", exposure_time=1.0, **DATA).jumps_before(1e4).size
    with pytest.raises(Refusal, match="tested more than"):
        Event(model="tested", **DATA).jumps_before(1e12)
