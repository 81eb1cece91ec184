import re
from itertools import combinations
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import TextToPath

from offshore_risk_gui.report.diagram import svg
from offshore_risk_gui.report.diagram.layout import WIDTH, Style, lay_out
from offshore_risk_gui.report.diagram.lettering import text_width, wrap
from offshore_risk_gui.report.diagram.outline import Node, Outline
from offshore_risk_gui.report.diagram.primitives import Look
from offshore_risk_gui.report.diagram.symbols import Symbol
from offshore_risk_gui.report.diagram.top_down import TopDown
from offshore_risk_gui.report.typeface import font_file


def outline_of(parents, description="", asides=()):
    """Node n + 1 hangs under node parents[n]."""
    children = {}
    for child, parent in enumerate(parents, 1):
        children.setdefault(parent, []).append(f"n{child}")
    nodes = {
        f"n{n}": Node(
            f"n{n}",
            f"n{n}",
            Symbol.OR if n in children else Symbol.BASIC,
            f"n{n}",
            description,
            f"n{parents[n - 1]}" if n else None,
            tuple(children.get(n, ())),
            aside=n in asides and n not in children,
        )
        for n in range(len(parents) + 1)
    }
    return Outline(["n0"], nodes)


trees = st.lists(st.integers(0, 99), max_size=45).map(lambda picks: [pick % (n + 1) for n, pick in enumerate(picks)])


def texts(page):
    return [element.text for element in ElementTree.fromstring(page).iter("{http://www.w3.org/2000/svg}text")]


def sheets(outline, width=480, height=700):
    return svg.pages(TopDown.of(outline), lambda node: Look(), width, height)


@given(trees, st.integers(1, 5), st.sets(st.integers(1, 45), max_size=4))
def test_boxes_never_overlap_and_lie_inside_the_drawing(parents, stack, asides):
    layout = lay_out(outline_of(parents, asides=asides), style=Style(stack, abreast=1))
    assert len(layout.placed) == len(parents) + 1
    for a, b in combinations(layout.placed.values(), 2):
        assert abs(a.x - b.x) > WIDTH or a.bottom < b.y or b.bottom < a.y
    for item in layout.placed.values():
        assert WIDTH / 2 < item.x < layout.width - WIDTH / 2
        assert item.bottom < layout.height


def test_a_leaf_tucks_in_above_its_sibling_s_branch():
    placed = lay_out(outline_of([0, 0, 1, 1, 1])).placed
    assert placed["n2"].x == placed["n5"].x
    assert placed["n0"].x == (placed["n1"].x + placed["n2"].x) / 2


def test_folding_hides_a_branch():
    layout = lay_out(outline_of([0, 0, 1, 3]), {"n1"})
    assert {key: item.folded for key, item in layout.placed.items()} == {"n0": False, "n1": True, "n2": False}


@pytest.mark.parametrize("bold", [False, True])
def test_widths_are_those_of_the_font(bold):
    text = "Nødstopp 21-PT-101 Щит λ"
    font = FontProperties(fname=font_file(bold), size=11)
    drawn = TextToPath().get_text_width_height_descent(text, font, ismath=False)[0]
    assert text_width(text, 11, bold) == pytest.approx(drawn, rel=0.02)


@given(st.text("Wi -_/æЩ漢\n", max_size=120))
def test_wrapping_fits_and_loses_nothing(text):
    lines = wrap(text, 128, 11, False, 200)
    assert all(text_width(line, 11) <= 128 for line in lines)
    assert "".join("".join(lines).split()) == "".join(text.split())


def test_text_that_is_cut_short_says_so():
    lines = wrap("word " * 100, 128, 11, False, 3)
    assert len(lines) == 3
    assert lines[-1].endswith("…")


def test_markup_and_control_characters_stay_text():
    (page,) = sheets(outline_of([0], description="<b>&\x0c</b>\x01"))
    assert "<b>&" in texts(page)


@pytest.mark.parametrize("size", [(480, 700), (760, 440)])
@pytest.mark.parametrize(
    "parents", [[0] * 150, list(range(60)), [n // 3 for n in range(200)]], ids=["wide", "deep", "bushy"]
)
def test_sheets_hold_every_node_at_a_readable_size_and_refer_to_each_other(parents, size):
    pages = sheets(outline_of(parents, "Valve fails to close on demand"), *size)
    words = [texts(page) for page in pages]
    assert len(pages) > 1
    assert {text for page in words for text in page} >= {f"n{n}" for n in range(len(parents) + 1)}
    for number, page in enumerate(pages, 1):
        root = ElementTree.fromstring(page)
        width, height = (float(root.get(side).removesuffix("pt")) for side in ("width", "height"))
        assert width <= size[0]
        assert height <= size[1]
        smallest = min(map(float, re.findall(r'font-size="([\d.]+)"', page)))
        assert smallest * width / float(root.get("viewBox").split()[2]) > 5.99
        tag = None
        for text in words[number - 1]:
            tag = text if re.fullmatch(r"n\d+", text) else tag
            if reference := re.fullmatch(r"Sheet (\d+)", text):
                assert {tag, f"From {number}"} <= set(words[int(reference[1]) - 1])
