from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.text import format_input, format_number, parse_date, parse_number
from offshore_risk_gui.core.units import Unit, convert


@pytest.mark.parametrize(
    ("text", "number"),
    [("1e-4", 1e-4), ("0,5", 0.5), ("0,125", 0.125), ("1,5E-3", 1.5e-3), (" −2 ", -2), ("12 000", 12000), (".5", 0.5)],
)
def test_numbers_as_people_type_them(text, number):
    assert parse_number(text) == number


@pytest.mark.parametrize("text", ["1,234", "nan", "inf", "1e999", "1e-999", "1_0", "1.2.3", "1 2", "5%", "", "0x10"])
def test_what_is_not_surely_one_number_is_refused(text):
    with pytest.raises(Refusal):
        parse_number(text)


@given(st.decimals(min_value=-999, max_value=999, places=6), st.integers(-30, 30))
def test_an_input_reads_back_as_typed(mantissa, exponent):
    typed = float(f"{mantissa}e{exponent}")
    assert parse_number(format_input(typed)) == typed


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0.154, "0.154"),
        (0.0099999999, "0.01"),
        (1.2344e-5, "1.234e-5"),
        (0.99999991, "0.9999999"),
        (12345.6, "12346"),
        (float("inf"), "∞"),
    ],
)
def test_results_have_four_figures_and_near_certainty_is_not_shown_as_certainty(value, text):
    assert format_number(value) == text


@pytest.mark.parametrize(
    "text", ["2027-03-25", "25.3.2027", "25/03/2027", "3/25/27", "25 Mar 2027", "March 25, 2027", "2027-03-25 00:00:00"]
)
def test_dates_in_their_usual_spellings(text):
    assert parse_date(text) == date(2027, 3, 25)


def test_an_ambiguous_date_needs_the_order_to_be_known():
    with pytest.raises(Refusal, match="day/month or month/day"):
        parse_date("1/3/2027")
    assert parse_date("1/3/2027", day_first=True) == date(2027, 3, 1)
    assert parse_date("1/3/2027", day_first=False) == date(2027, 1, 3)


@pytest.mark.parametrize("text", ["2027-02-30", "soon", "2027", "1/2/3/4"])
def test_what_is_no_date_is_refused(text):
    with pytest.raises(Refusal, match="not a date"):
        parse_date(text)


def test_units_convert_within_a_dimension_only():
    assert convert(1e-6, Unit.PER_HOUR, Unit.PER_YEAR) == pytest.approx(8.76e-3, rel=1e-12)
    assert convert(0.5, Unit.YEAR, Unit.HOUR) == 4380
    with pytest.raises(ValueError, match="a frequency cannot be given as a probability"):
        convert(0.1, Unit.PER_YEAR, Unit.PROBABILITY)
    assert all(unit.dimension for unit in Unit)
