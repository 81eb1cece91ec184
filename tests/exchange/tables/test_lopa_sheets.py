"""LOPA sheets as people keep them."""

import math

import pytest

from offshore_risk_gui.analyses.lopa.spec import Role
from offshore_risk_gui.exchange.tables.reader import read_tables
from tests.exchange.tables.files import notes, text_file

START = "Initiating event;Consequence;Frequency (per year);Tolerable frequency"


def lopa_in(folder, headings, *rows):
    (lopa,) = read_tables(text_file(folder, "\n".join([f"{START};{headings}", *rows]))).study.analyses
    return lopa


def frequency(scenario):
    return scenario.initiating_frequency * math.prod(f.probability for f in scenario.factors if f.probability)


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("IPL 1;IPL 1 PFD", "PSV;1.0E-02"),
        ("IPL;PFD", "PSV;0,01"),
        ("IPL;PFD", "PSV;1 x 10^-2"),
        ("IPL;RRF", "PSV;100"),
        ("IPL;IPL credits", "PSV;2"),
        ("IPL;PFD;RRF", "PSV;0.01;100"),
        ("IPL 1 PFD;IPL 2 PFD;Total PFD", "0.1;0.1;0.01"),
        ("BPCS;Relief valve PFD;Ignition probability", "0.1;0.2;50%"),
        ("IPLs", "PSV (PFD 0.01)"),
        ("IPL 1;IPL 2", "PSV 0.01;Trip at 0.1"),
        ("IPL;PFD;Intermediate event likelihood;SIF PFD", "PSV;0.01;1e-3;0.01"),
    ],
)
def test_ways_to_write_a_hundredfold_reduction(tmp_path, headings, cells):
    (scenario,) = lopa_in(tmp_path, headings, f"Valve shuts;Rupture;1 in 10 years;1e-5/yr;{cells}").scenarios
    assert (frequency(scenario), scenario.tolerable_frequency) == pytest.approx((1e-3, 1e-5), rel=1e-12, abs=0)


@pytest.mark.parametrize(
    ("heading", "cell", "note"),
    [
        ("IPL 1", "2", "PFDs, RRFs or credits"),
        ("PFD", "10", "above 1"),
        ("PFD", "0", "not above zero"),
        ("IPL RRF", "1.000", "ambiguous"),
    ],
)
def test_a_doubtful_number_gives_no_credit(tmp_path, heading, cell, note):
    lopa = lopa_in(tmp_path, heading, f"Valve shuts;Rupture;0.1;1e-5;{cell}")
    assert frequency(lopa.scenarios[0]) == 0.1
    assert note in notes(lopa)
    assert cell in dict(lopa.scenarios[0].custom).values()


def test_layers_on_lines_of_their_own_and_a_stored_result_that_disagrees(tmp_path):
    rows = ["Valve shuts;Rupture;0.1;1e-5;BPCS loop;0.1;1e-5", ";;;;PSV;0.01;", "Fire;Rupture;0.01;1e-5;PSV;0.01;1e-4"]
    lopa = lopa_in(tmp_path, "IPL;PFD;Mitigated frequency", *rows)
    first, _ = lopa.scenarios
    assert [(f.role, f.probability, f.credited) for f in first.factors] == [
        (Role.CONTROL, 0.1, True),
        (Role.LAYER, 0.01, True),
    ]
    assert [note.record for note in lopa.import_notes if "stored frequency" in note.text] == [first.id]
