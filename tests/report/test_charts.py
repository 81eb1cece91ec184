import math
from itertools import pairwise

import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from offshore_risk_gui.report.blocks import Axis, Chart, Mark, Series, Tone
from offshore_risk_gui.report.charts import chart_png, chart_svg, draw_chart
from tests.report.samples import bar_chart

pytestmark = pytest.mark.filterwarnings("error")


def drawn(chart):
    figure = Figure(figsize=(6, 2.2), dpi=100)
    canvas = FigureCanvasAgg(figure)
    draw_chart(chart, figure, dark=True)
    canvas.draw()
    return figure


@pytest.mark.parametrize("horizontal", [False, True])
@pytest.mark.parametrize("count", [3, 12, 80])
def test_long_names_neither_overlap_nor_leave_a_low_figure(count, horizontal):
    names = [f"{number} Loss of tether tension through corrosion of the top connector" for number in range(count)]
    figure = drawn(bar_chart(names, horizontal=horizontal))
    axes = figure.axes[0]
    boxes = [label.get_window_extent() for label in (axes.yaxis if horizontal else axes.xaxis).get_ticklabels()]
    assert len(boxes) >= 3
    assert not any(first.padded(-1).overlaps(second.padded(-1)) for first, second in pairwise(boxes))
    assert all(figure.bbox.contains(*box.min) and figure.bbox.contains(*box.max) for box in boxes)


def test_two_categories_of_one_name_are_two_bars():
    bars = drawn(bar_chart(["Leak", "Leak"])).axes[0].patches
    assert [(bar.get_center()[0], bar.get_height()) for bar in bars] == [(0, 28), (1, 29)]


def test_users_text_is_not_mathematics():
    series = [Series(label, [r"$\bad$"], [1.0], Mark.BARS) for label in ("_first $x^2$", "second")]
    svg = chart_svg(Chart("", Axis("$5 to $6"), Axis("y"), series))
    assert all(f">{text}<" in svg for text in (r"$\bad$", "_first $x^2$", "$5 to $6"))


@pytest.mark.parametrize("mark", Mark)
def test_points_that_cannot_be_shown_are_counted(mark):
    y = [0, math.nan, math.inf, -1, 1e-9, 1e-3]
    series = Series("p", [1, 2, 3, 4, 5, 6], y, mark, upper=[1] * 6)
    figure = drawn(Chart("", Axis("x", log=True), Axis("y", log=True, limits=(0, 1)), [series]))
    assert figure.axes[0].get_title("right").startswith("4 points not drawn")


@pytest.mark.parametrize("series", [[], [Series("p", [], [])], [Series("p", [0.0], [0.0], right_axis=True)]])
def test_an_empty_chart_says_so(series):
    assert "Nothing to plot" in chart_svg(Chart("", Axis("x", log=True), Axis("y", log=True), series))


def test_small_values_are_labelled_in_full():
    figure = drawn(Chart("", Axis("x"), Axis("y", limits=(0, 4e-9)), [Series("p", [0, 1], [0, 4e-9])]))
    assert {"0", "2e-9", "4e-9"} <= {label.get_text() for label in figure.axes[0].get_yticklabels()}


def test_the_same_chart_gives_the_same_picture():
    assert chart_svg(bar_chart()) == chart_svg(bar_chart())
    assert chart_png(bar_chart()) == chart_png(bar_chart())


def test_pieces_of_one_curve_share_a_style_and_a_key():
    pieces = [Series("g = 0", [0, 1], [1, 0]), Series("g = 0", [2, 3], [1, 0])]
    ring = Series("Ring", [0, 3], [0, 1], tones=[Tone.MUTED] * 2)
    figure = drawn(Chart("", Axis("x"), Axis("y"), [*pieces, ring]))
    first, second, third = figure.axes[0].lines
    assert (first.get_color(), first.get_linestyle()) == (second.get_color(), second.get_linestyle())
    assert third.get_linewidth() < first.get_linewidth()
    assert [text.get_text() for text in figure.legends[0].get_texts()] == ["g = 0", "Ring"]
