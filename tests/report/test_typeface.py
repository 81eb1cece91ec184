from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from offshore_risk_gui.report.typeface import clip, ems, wrap

texts = st.text("Wil-_ \n", max_size=60)
widths = st.floats(2.5, 20)


def test_a_digit_has_the_width_in_the_font_file():
    assert ems("0") == approx(1303 / 2048, rel=1e-3)


@given(texts, widths)
def test_wrapped_lines_fit_and_keep_every_letter(text, width):
    lines = wrap(text, width)
    assert all(ems(line) <= width + 1e-9 for line in lines)
    assert "".join("".join(lines).split()) == "".join(text.split())


@given(texts, widths, st.integers(1, 3))
def test_clipped_text_fits_and_shows_that_it_was_cut(text, width, line_count):
    text = " ".join(text.split())
    lines = clip(text, width, line_count).split("\n")
    assert len(lines) <= line_count
    assert all(ems(line) <= width + 1e-9 for line in lines)
    kept, whole = "".join(lines).replace(" ", ""), text.replace(" ", "")
    assert kept == whole or (kept.endswith("…") and whole.startswith(kept[:-1]))
