"""Efthymiou's equations, and the formulas that are printed for them."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from offshore_risk_gui.core.formula import parse_formula
from offshore_risk_gui.methods.fatigue import efthymiou
from offshore_risk_gui.methods.fatigue.efthymiou import SYMBOLS, Parameters

RATIO, ANGLE = st.floats(0.2, 1), st.floats(20, 90)
VALID = st.builds(
    Parameters, RATIO, st.floats(8, 32), RATIO, st.floats(4, 40), ANGLE, st.floats(-1, 1), RATIO, RATIO, ANGLE
).map(efthymiou.limited)


def every_form(p):
    for fixity in (None, 0.7, 1.0):
        yield efthymiou.ty_joint(p, fixity)
        yield efthymiou.x_joint_one_brace(p, fixity)
    for flag in (True, False):
        yield efthymiou.x_joint(p, fixed=flag)
        yield efthymiou.k_joint(p, through=flag)


def test_a_t_joint_has_the_values_of_a_textbook():
    """Chandrasekaran (2016), Tables 3.8 and 3.11."""
    values = efthymiou.ty_joint(Parameters(114.3 / 168.3, 168.3 / 14.22, 6.02 / 7.11, 3000 / 168.3, 90), None).values
    printed = {"axial_chord_saddle": 10.19, "axial_chord_crown": 4.52, "axial_brace_saddle": 7.33}
    printed |= {"axial_brace_crown": 2.71, "opb_chord_saddle": 9.33, "opb_brace_saddle": 6.21}
    assert {name: round(values[name], 2) for name in printed} == printed


@given(VALID)
def test_every_scf_in_the_valid_range_is_positive(p):
    assert not list(efthymiou.excesses(p))
    for working in every_form(p):
        scfs = [step.value for step in working.steps if "_" in step.name]
        assert len(scfs) == 8
        assert min(scfs) > 0


@pytest.mark.parametrize("zeta", [0.1, -0.1, -0.4])
@pytest.mark.parametrize("alpha", [6, 20])
def test_each_printed_formula_gives_the_value_beside_it(zeta, alpha):
    p = Parameters(0.55, 17, 0.6, alpha, 50, zeta, 0.7, 0.45, 35)
    for working in every_form(p):
        known = {name: math.radians(value) if "theta" in name else value for name, value in p._asdict().items()}
        for name, text, value in working.steps:
            if not text.startswith(("no short", "as entered", "fixed")):
                for field, symbol in [*reversed(SYMBOLS.items()), ("*", "·"), ("-", "−")]:
                    text = text.replace(symbol, field)
                assert parse_formula(text).evaluate(known) == pytest.approx(value, rel=1e-12), name
            known[name] = value


def test_distant_braces_of_a_k_joint_bend_like_lone_ones():
    p = Parameters(0.5, 15, 0.5, 20, 45, 50, 0.5, 0.5, 45)
    alone = efthymiou.ty_joint(p, None).values["opb_chord_saddle"]
    assert efthymiou.k_joint(p, through=False).values["opb_chord_saddle"] == pytest.approx(alone)
