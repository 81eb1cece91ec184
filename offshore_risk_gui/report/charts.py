"""Charts, drawn by matplotlib: on the window's figure, as SVG for the PDF and as PNG for the workbook."""

import io
import warnings
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from numpy.typing import NDArray

from offshore_risk_gui.core.text import counted
from offshore_risk_gui.report.blocks import Axis, Chart, Mark, Series, Tone
from offshore_risk_gui.report.chart_ticks import (
    FONT_SIZE,
    CategoryFormatter,
    CategoryLocator,
    NumberFormatter,
    PowerFormatter,
    literal,
    size_in_ems,
)
from offshore_risk_gui.report.typeface import FAMILY, clip, ems
from offshore_risk_gui.report.wording import one_line

Numbers = NDArray[np.float64]

# Series differ in dash, marker or hatching as well as in colour, so that they read in greyscale.
_DASHES = ("-", "--", "-.", ":")
_MARKERS = "os^Dv"
_HATCHES = ("", "////", "....", "xxxx", "\\\\\\\\")
_LARGEST = 1e200
"""Beyond this, matplotlib's axis arithmetic overflows."""


@dataclass(frozen=True)
class _Theme:
    paper: str
    ink: str
    grid: str
    series: tuple[str, ...]
    tones: dict[Tone, str]


_LIGHT = _Theme(
    "#ffffff",
    "#1f2933",
    "#dde2e7",
    ("#2b6a99", "#c8641b", "#3d8b5f", "#7a559e", "#555e69", "#a8324a"),
    {Tone.GOOD: "#6fb583", Tone.CAUTION: "#f2c94c", Tone.BAD: "#b3261e", Tone.MUTED: "#c9ced4"},
)
_DARK = _Theme(
    "#1e2126",
    "#dfe3e8",
    "#3a4048",
    ("#6cb2e6", "#f0a05a", "#74c795", "#bb9be0", "#aab3bf", "#ee8598"),
    {Tone.GOOD: "#4f9e68", Tone.CAUTION: "#e8c55a", Tone.BAD: "#e0584f", Tone.MUTED: "#5d6570"},
)


def draw_chart(chart: Chart, figure: Figure, dark: bool = False) -> None:
    """Replace what the figure holds with the chart. Its title and note are left to the caller, as a caption."""
    theme = _DARK if dark else _LIGHT
    figure.clear()
    figure.set_layout_engine("constrained")
    figure.set_facecolor(theme.paper)
    axes = figure.add_subplot(facecolor=theme.paper)
    second = None
    if any(series.right_axis for series in chart.series):
        second = axes.twiny() if chart.horizontal else axes.twinx()
    categories = _categories(chart)
    bars = [index for index, series in enumerate(chart.series) if series.mark is Mark.BARS]
    styles = _styles(chart)
    entries: dict[int, tuple[Any, str]] = {}
    drawn = left_out = 0
    for index, series in enumerate(chart.series):
        on_second = second if series.right_axis else None
        x, y, upper = _points(series, categories, chart.x, (on_second and chart.right) or chart.y)
        valid = int(np.count_nonzero(~np.isnan(y)))
        drawn, left_out = drawn + valid, left_out + len(y) - valid
        if valid:
            # A line over bars of several colours shows best in ink.
            over_bars = series.mark is Mark.LINE and bool(bars) and len(chart.series) == 2
            colour = theme.ink if over_bars else theme.series[styles[index] % len(theme.series)]
            pen = _Pen(on_second or axes, theme, styles[index], colour, chart.horizontal)
            if series.mark is Mark.BARS:
                handle = pen.bars(series, x, y, bars.index(index), len(bars), bool(categories))
            else:
                handle = pen.band(x, y, upper) if series.mark is Mark.BAND else pen.trace(series, x, y)
            entries.setdefault(styles[index], (handle, one_line(series.label)))

    along, across = ("y", "x") if chart.horizontal else ("x", "y")
    _set_axis(axes, along, chart.x, theme)
    _set_axis(axes, across, chart.y, theme)
    if second:
        _set_axis(second, across, chart.right or Axis("", chart.y.log), theme)
    if categories:
        _name_categories(figure, axes, [name for name, _ in categories], chart.horizontal)
    grid: Any = across if categories else "both"
    axes.grid(axis=grid, color=theme.grid, linewidth=0.6)
    axes.set_axisbelow(True)
    if len(chart.series) > 1:
        _add_legend(figure, [entry for entry in entries.values() if entry[1]], theme)
    if not drawn:
        axes.set(xticks=[], yticks=[])
        axes.text(0.5, 0.5, "Nothing to plot", ha="center", color=theme.ink, size=FONT_SIZE, transform=axes.transAxes)
    if left_out:
        reason = "missing, infinite or off the logarithmic scale"
        axes.set_title(f"{counted(left_out, 'point')} not drawn: {reason}", loc="right", size=7, color=theme.ink)


def chart_height(chart: Chart, usual: float, tallest: float) -> float:
    """In points: the usual height, or one that gives each category down the side two lines of its own."""
    count = len(_categories(chart)) if chart.horizontal else 0
    return min(90 + 2.7 * FONT_SIZE * count if count else usual, tallest)


def chart_svg(chart: Chart, width: float = 480, height: float = 260) -> str:
    """The chart at a size in points, with its text as text. The same chart gives the same document."""
    return _saved(chart, width, height, FigureCanvasSVG, format="svg", metadata={"Date": None}).decode()


def chart_png(chart: Chart, width: float = 480, height: float = 260, dpi: int = 192) -> bytes:
    """The chart at a size in points."""
    return _saved(chart, width, height, FigureCanvasAgg, format="png", dpi=dpi)


def _saved(chart: Chart, width: float, height: float, canvas: Any, **options: Any) -> bytes:
    settings: Any = {"svg.hashsalt": "chart", "svg.fonttype": "none", "font.family": FAMILY, "text.usetex": False}
    with matplotlib.rc_context(settings), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from font")
        figure = Figure(figsize=(width / 72, height / 72))
        canvas(figure)
        draw_chart(chart, figure)
        picture = io.BytesIO()
        figure.savefig(picture, **options)
    return picture.getvalue()


def _styles(chart: Chart) -> list[int]:
    """Each series' place among the colours and dashes. Neighbouring lines of one label are pieces of one curve."""
    styles: list[int] = [0]
    for before, series in pairwise(chart.series):
        continues = series.mark is before.mark is Mark.LINE and series.label == before.label != ""
        styles.append(styles[-1] + (not continues))
    return styles


def _category_keys(series: Series) -> list[tuple[str, int]]:
    """Each name with its count so far, since two failure modes of one name are still two bars."""
    seen: Counter[str] = Counter()
    keys = []
    for name in series.x:
        if isinstance(name, str):
            seen[name] += 1
            keys.append((name, seen[name]))
    return keys


def _categories(chart: Chart) -> dict[tuple[str, int], int]:
    keys = dict.fromkeys(key for series in chart.series for key in _category_keys(series))
    return {key: position for position, key in enumerate(keys)}


def _points(
    series: Series, categories: dict[tuple[str, int], int], along: Axis, across: Axis
) -> tuple[Numbers, Numbers, Numbers]:
    """x, y and the band's upper edge; y is NaN where the axes cannot show the point."""
    named = [categories[key] for key in _category_keys(series)]
    x = _showable(named or series.x, along.log and not named)
    y = _showable(series.y, across.log)
    upper = _showable(series.upper, across.log) if series.mark is Mark.BAND else y
    return x, np.where(np.isnan(x) | np.isnan(upper), np.nan, y), upper


def _showable(values: Sequence[Any], log: bool) -> Numbers:
    numbers = np.asarray(values, dtype=float)
    return np.where((np.abs(numbers) < _LARGEST) & (numbers > (0 if log else -np.inf)), numbers, np.nan)


@dataclass(frozen=True)
class _Pen:
    """Draws one series, and returns what stands for it in the legend."""

    axes: Axes
    theme: _Theme
    index: int
    colour: str
    horizontal: bool

    def _colours(self, series: Series, kept: NDArray[np.bool_]) -> list[str]:
        tones = series.tones or [None] * len(kept)
        return [self.theme.tones[t] if t else self.colour for t, keep in zip(tones, kept, strict=True) if keep]

    def bars(self, series: Series, x: Numbers, y: Numbers, place: int, count: int, named: bool) -> Any:
        kept = ~np.isnan(y)
        gaps = np.diff(np.unique(x[~np.isnan(x)]))
        width = (0.75 if named or not len(gaps) else 0.9 * gaps.min()) / count
        style: dict[str, Any] = {"hatch": _HATCHES[place % len(_HATCHES)], "edgecolor": self.theme.paper}
        draw = self.axes.barh if self.horizontal else self.axes.bar
        centres = x[kept] + (place - (count - 1) / 2) * width
        draw(centres, y[kept], width, color=self._colours(series, kept), linewidth=0, **style)
        # Bars coloured by tone have no one colour, so their key is an outline.
        if any(series.tones):
            return Patch(facecolor="none", edgecolor=self.theme.ink, linewidth=0.6, hatch=style["hatch"])
        return Patch(facecolor=self.colour, linewidth=0, **style)

    def band(self, x: Numbers, y: Numbers, upper: Numbers) -> Any:
        fill = self.axes.fill_betweenx if self.horizontal else self.axes.fill_between
        return fill(x, y, upper, color=self.colour, alpha=0.22, linewidth=0)

    def trace(self, series: Series, x: Numbers, y: Numbers) -> Any:
        kept = ~np.isnan(y)
        marker = _MARKERS[self.index % len(_MARKERS)]
        across, up = (y, x) if self.horizontal else (x, y)
        if series.mark is Mark.POINTS:
            if _is_background(series):
                return self.axes.scatter(across[kept], up[kept], 3, self.theme.ink, alpha=0.45, linewidths=0)
            colours = self._colours(series, kept) if series.tones else self.colour
            size = 16 if len(x) > 8 else 36
            return self.axes.scatter(across[kept], up[kept], size, colours, marker=marker, linewidths=0, zorder=3)
        if _is_background(series):
            return self.axes.plot(across, up, color=self.theme.ink, alpha=0.4, linewidth=0.6, zorder=1)[0]
        # A point with no neighbour would be invisible without a marker.
        alone = kept & ~np.append(kept[1:], False) & ~np.append(False, kept[:-1])
        marked = kept if isinstance(series.x[0], str) and len(x) <= 40 else alone
        style: dict[str, Any] = {"marker": marker, "markevery": marked.tolist(), "ms": 3.5} if marked.any() else {}
        dash = _DASHES[self.index % len(_DASHES)]
        return self.axes.plot(across, up, color=self.colour, linestyle=dash, linewidth=1.4, **style)[0]


def _is_background(series: Series) -> bool:
    """Lines and points that are muted throughout are drawn fine, behind the rest."""
    return bool(series.tones) and all(tone is Tone.MUTED for tone in series.tones)


def _set_axis(axes: Any, side: str, axis: Axis, theme: _Theme) -> None:
    scale = getattr(axes, f"{side}axis")
    if axis.log and 0 < scale.get_data_interval()[1] < np.inf:
        axes.set(**{f"{side}scale": "log"})
        scale.set_major_formatter(PowerFormatter())
        scale.set_minor_formatter(PowerFormatter(labelOnlyBase=False, minor_thresholds=(1, 0.4)))
    else:
        scale.set_major_formatter(NumberFormatter())
    if axis.limits and axis.limits[0] != axis.limits[1]:
        limits = [None if np.isnan(limit) else limit for limit in _showable(axis.limits, axis.log)]
        axes.set(**{f"{side}lim": limits})
    room = 0.8 * size_in_ems(axes.figure)[side == "y"]
    scale.set_label_text(literal(clip(one_line(axis.label), room, 3)), color=theme.ink, size=FONT_SIZE)
    axes.tick_params(which="both", colors=theme.ink, labelsize=FONT_SIZE, width=0.6)
    axes.spines[:].set(color=theme.ink, linewidth=0.6)
    axes.spines[["top", "right"]].set_color(theme.grid)


def _name_categories(figure: Figure, axes: Axes, names: Sequence[str], horizontal: bool) -> None:
    scale = axes.yaxis if horizontal else axes.xaxis
    limits = (-0.6, len(names) - 0.4)
    axes.set(**({"ylim": limits[::-1]} if horizontal else {"xlim": limits}))
    scale.set_major_locator(CategoryLocator(figure, len(names), horizontal))
    scale.set_major_formatter(CategoryFormatter(figure, names, horizontal))


def _add_legend(figure: Figure, entries: Sequence[tuple[Any, str]], theme: _Theme) -> None:
    """Above the plot if two lines hold it, and otherwise beside it; never over the data."""
    if not entries:
        return
    width, _ = size_in_ems(figure)
    labels = [clip(label, 0.4 * width) for _, label in entries]
    columns = max(int(width / (max(map(ems, labels)) + 4.5)), 1)
    above = len(entries) <= 2 * columns
    legend = figure.legend(
        [handle for handle, _ in entries],
        ["label"] * len(entries),
        loc="outside upper center" if above else "outside right upper",
        ncols=columns if above else 1,
        frameon=False,
        fontsize=FONT_SIZE,
        labelcolor=theme.ink,
        borderpad=0,
        columnspacing=1.5,
    )
    # Set afterwards, because matplotlib drops an entry whose label begins with an underscore.
    for text, label in zip(legend.get_texts(), labels, strict=True):
        text.set_text(literal(label))
