from hypothesis import given
from hypothesis import strategies as st

from offshore_risk_gui.analyses.fmea.row_values import values_of
from offshore_risk_gui.analyses.fmea.spec import FmeaRow

ROWS = [FmeaRow(severity=n % 2 + 1, occurrence=n + 1, mode_key="m" * (n > 2)) for n in range(5)]


@given(st.lists(st.lists(st.sampled_from(ROWS), max_size=6).map(tuple), max_size=5))
def test_values_do_not_depend_on_the_worksheets_that_were_read_before(worksheets):
    for rows in worksheets:
        for field, values in values_of(rows).items():
            assert values == tuple(getattr(row, field) for row in rows)
