import re
from itertools import combinations
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

from offshore_risk_gui.model.diagrams import ViewSettings
from offshore_risk_gui.model.subject import Subject
from offshore_risk_gui.report.diagram.primitives import DARK, HEATS, LIGHT, Ink
from offshore_risk_gui.report.diagram.symbols import Symbol
from tests.report.diagram.test_diagram_layout import texts, trees
from tests.report.diagram.toys import TABLE, Ladder, branching, toy_study


def source(toy, count, headings=0):
    study = toy_study(count, headings)
    return toy(Subject(study, study))


def check_readable(page, size):
    root = ElementTree.fromstring(page)
    width, height = (float(root.get(side).removesuffix("pt")) for side in ("width", "height"))
    assert width <= size[0]
    assert height <= size[1]
    assert (
        min(map(float, re.findall(r'font-size="([\d.]+)"', page))) * width / float(root.get("viewBox").split()[2])
        > 5.99
    )


@given(trees, st.booleans(), st.booleans(), st.dictionaries(st.integers(1, 45).map("n{}".format), st.integers(0, 6)))
def test_branches_never_overlap_and_lie_inside_the_drawing(parents, aligned, mirrored, columns):
    toy = branching(parents, columns, (Symbol.BOX, Symbol.TRIANGLE), align_leaves=aligned, mirrored=mirrored)
    layout = source(toy, len(parents) + 1, 2).arrange(())
    frames = [layout.frame(item) for item in layout.placed.values()]
    assert not any(a.meets(b) for a, b in combinations(frames, 2))
    assert all(0 < at.left < at.right < layout.width and 0 < at.top < at.bottom < layout.height for at in frames)


def test_forks_stand_under_their_headings_and_leaves_end_together():
    placed = source(branching([0, 0, 1, 1], {"n3": 3, "n4": 3}, table=TABLE), 5, 3).arrange(()).placed
    assert placed["n1"].end == placed["n3"].left == pytest.approx(placed["h3"].left, abs=2)
    assert placed["n2"].end == placed["n3"].end == placed["n4"].end


def test_a_chain_of_ten_thousand_is_laid_out():
    assert len(source(branching(range(10_000)), 10_001).arrange(()).placed) == 10_001


@pytest.mark.parametrize("size", [(480, 700), (760, 440)])
@pytest.mark.parametrize(
    "parents", [[0] * 150, list(range(90)), [n // 2 for n in range(254)]], ids=["wide", "deep", "full"]
)
def test_sheets_hold_each_leaf_once_under_headings_and_refer_to_each_other(parents, size):
    toy = source(branching(parents, table=TABLE), len(parents) + 1, 1)
    pages = toy.block("").pages(*size)
    words = [texts(page) for page in pages]
    ends = [text for page in words for text in page if text.startswith("end-")]
    assert sorted(ends) == sorted(f"end-n{n}" for n in set(range(len(parents) + 1)) - set(parents))
    assert len(pages) > 1
    for number, page in enumerate(words, 1):
        check_readable(pages[number - 1], size)
        assert "End state" in page
        for at, text in enumerate(page):
            if reference := re.fullmatch(r"Sheet (\d+)(?:, part (\d+))?", text):
                tag = page[at - 1] if page[at - 1] != "P = 0.5" else page[at - 2]
                there = words[int(reference[1]) - 1]
                start = f"Part {reference[2]}, from" if reference[2] else "From"
                assert f"{tag} {start} sheet {number}" in " ".join(there)
                assert bool(reference[2]) == (there.count("End state") > 1)


def test_a_long_chart_is_tiled_with_its_legend_on_each_sheet():
    toy = source(Ladder, 40)
    toy.view = ViewSettings(frozenset({"heat"}))
    pages = toy.block("").pages(480, 700)
    assert {text for page in pages for text in texts(page)} >= set(toy.tags)
    for number, page in enumerate(pages, 1):
        check_readable(page, (480, 700))
        assert {"Number:", f"Row 1 of 1, column {number} of {len(pages)}; sheets overlap"} <= set(texts(page))


@pytest.mark.parametrize("palette", [LIGHT, DARK])
def test_heat_runs_one_way_in_lightness_and_text_keeps_its_contrast(palette):
    def luminance(ink):
        channels = [int(palette[ink][at : at + 2], 16) / 255 for at in (1, 3, 5)]
        return 0.05 + sum(
            w * ((c + 0.055) / 1.055) ** 2.4 for w, c in zip((0.2126, 0.7152, 0.0722), channels, strict=True)
        )

    text = luminance(Ink.TEXT)
    contrasts = [max(text / luminance(ink), luminance(ink) / text) for ink in HEATS]
    assert contrasts == sorted(contrasts, reverse=True)
    assert contrasts[-1] > 4.5
