"""Rainflow counts against the standard's example, a plain stack count, and what must hold for any series."""

from collections import Counter
from itertools import groupby, pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from offshore_risk_gui.methods.fatigue.rainflow import listed, rainflow
from offshore_risk_gui.methods.fatigue.rosette import rosette_stress

ASTM = [-2, 1, -3, 5, -1, 3, -4, 4, -2]
histories = st.lists(st.integers(-6, 6), max_size=60) | st.lists(st.integers(-1000, 1000), max_size=60)


def turning_points(series):
    x = [value for value, _ in groupby(series)]
    return [v for i, v in enumerate(x) if i in (0, len(x) - 1) or (v - x[i - 1]) * (x[i + 1] - v) < 0]


def plain_count(series):
    found, stack = [], []
    for point in turning_points(series):
        stack.append(point)
        while len(stack) >= 3 and abs(stack[-1] - stack[-2]) >= abs(stack[-2] - stack[-3]):
            found.append((stack[-3], stack[-2], 0.5 if len(stack) == 3 else 1))
            del stack[-3 : -2 if len(stack) == 3 else -1]
    found += [(a, b, 0.5) for a, b in pairwise(stack)]
    return sorted((abs(a - b), (a + b) / 2, count) for a, b, count in found)


def counted(series):
    return sorted(map(tuple, np.column_stack(listed(rainflow(series))).tolist()))


def by_range(series, repeating=False):
    totals = Counter()
    for size, _, count in zip(*listed(rainflow(series, repeating)), strict=True):
        totals[size] += count
    return totals


def test_the_example_of_the_standard():
    assert by_range(ASTM) == {3: 0.5, 4: 1.5, 6: 0.5, 8: 1, 9: 0.5}
    assert by_range(ASTM, repeating=True) == {3: 1, 4: 1, 7: 1, 9: 1}


@given(histories)
def test_it_is_the_plain_stack_count(series):
    assert counted(series) == plain_count(series)
    assert rainflow(series).total == max(len(turning_points(series)) - 1, 0) / 2
    assert max(by_range(series), default=0) == max(series, default=0) - min(series, default=0)


@given(histories)
def test_offset_sign_direction_and_resampling_change_nothing(series):
    x = np.array(series, dtype=float)
    finer = np.interp(np.arange(2 * len(x) - 1) / 2, np.arange(len(x)), x) if series else x
    for same in (x + 64, -x, x[::-1], np.repeat(x, 3), finer):
        assert by_range(same) == by_range(x)


@given(histories)
def test_a_repeating_history_counts_what_one_more_repeat_adds(series):
    assert by_range(series, repeating=True) == by_range(series * 3) - by_range(series * 2)


def test_a_long_series_is_counted_alike_by_the_compiled_loop():
    series = np.random.default_rng(1).integers(-50, 50, 620_000)
    assert counted(series) == plain_count(series.tolist())


def test_tiny_ranges_count_and_gaps_are_refused():
    assert rainflow(np.array(ASTM) * 1e-200).total == 4
    with pytest.raises(ValueError, match="gaps"):
        rainflow([0, np.nan, 1])


@given(*[st.floats(-300, 300)] * 3)
def test_a_rosette_gives_the_eigenvalues_of_the_stress(sx, sy, txy):
    ex, ey, shear = (sx - 0.3 * sy) / 2e5, (sy - 0.3 * sx) / 2e5, 2.6 * txy / 2e5
    stress = rosette_stress(ex, (ex + ey + shear) / 2, ey, 2e5, 0.3)
    low, high = np.linalg.eigvalsh([[sx, txy], [txy, sy]])
    assert stress.principal() == approx((high, low), abs=1e-9)
    assert stress.normal(float(stress.angle())) == approx(high, abs=1e-9)
