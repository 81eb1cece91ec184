import base64
import json
import math
import zlib

import numpy as np
import pytest

from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.samples import MOST_SAMPLES, Samples
from offshore_risk_gui.model.data_table import DataColumn


@pytest.mark.parametrize("count", [0, 3, 50_000])
def test_numbers_and_gaps_come_back_from_json_to_the_last_bit(count):
    values = [None if n % 7 == 1 else math.sin(n) * 10.0 ** (n % 40 - 20) for n in range(count)]
    column = DataColumn(values=values)
    again = DataColumn.model_validate(json.loads(column.model_dump_json()))
    assert again == column
    assert list(again.values) == values
    assert np.isnan(again.values.array()).sum() == values.count(None)


def test_a_long_run_takes_under_eleven_bytes_a_number():
    column = DataColumn(values=Samples.of_array(np.random.default_rng(1).normal(size=100_000)))
    assert len(column.model_dump_json()) < 11 * 100_000


def packed(content):
    return "float64-zlib-base64:" + base64.b64encode(content).decode()


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: [1, "2"], "Entry 2"),
        (lambda: [True], "Entry 1"),
        (lambda: [0, 0, math.nan], "Entry 3"),
        (lambda: [10**400], "Entry 1"),
        (lambda: "1 2 3", "list of numbers"),
        (lambda: packed(b"nonsense"), "damaged"),
        (lambda: packed(zlib.compress(bytes(80))[:-5]), "cut short"),
        (lambda: packed(zlib.compress(bytes(8 * MOST_SAMPLES + 8), 1)), "limit"),
    ],
)
def test_what_is_not_a_run_of_numbers_is_refused(make, message):
    with pytest.raises(Refusal, match=message):
        DataColumn().replace(values=make())
