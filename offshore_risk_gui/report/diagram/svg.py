"""Drawings as SVG, with text kept as text."""

from collections.abc import Iterable
from html import escape

from offshore_risk_gui.report.diagram.arrangement import LARGEST_SCALE, AnyArrangement, Layer, Sheet
from offshore_risk_gui.report.diagram.legend import LEGEND_HEIGHT, Legend
from offshore_risk_gui.report.diagram.primitives import LIGHT, Align, Box, Ink, Line, Looks, Primitive, Shape
from offshore_risk_gui.report.typeface import FAMILY

_ANCHORS = {Align.LEFT: ' text-anchor="start"', Align.CENTRE: "", Align.RIGHT: ' text-anchor="end"'}


def _numbers(values: Iterable[float]) -> str:
    return " ".join(f"{value:.2f}".rstrip("0").rstrip(".") for value in values)


def element(part: Primitive) -> str:
    if isinstance(part, Line):
        points = _numbers(value for point in part.points for value in point)
        return f'<polyline points="{points}" fill="none" stroke="{LIGHT[part.ink]}" stroke-width="{part.weight}"/>'
    if isinstance(part, Box | Shape):
        paint = f'fill="{LIGHT[part.fill]}" stroke="{LIGHT[part.ink]}" stroke-width="{part.weight}"'
        if isinstance(part, Shape):
            path = "".join(command + _numbers(values) for command, values in part.path)
            return f'<path transform="translate({_numbers((part.x, part.y))})" d="{path}" {paint}/>'
        size = f'width="{part.width:.1f}" height="{part.height:.1f}" rx="{part.radius}"'
        return f'<rect x="{part.x:.1f}" y="{part.y:.1f}" {size} {paint}/>'
    font = f'font-size="{part.size:.3g}"' + (' font-weight="bold"' if part.bold else "") + _ANCHORS[part.align]
    return f'<text x="{part.x:.1f}" y="{part.y:.1f}" {font} fill="{LIGHT[part.ink]}">{escape(part.text)}</text>'


def _group(layer: Layer) -> str:
    parts, x, y = layer
    return "\n".join((f'<g transform="translate({_numbers((x, y))})">', *map(element, parts), "</g>"))


def document(sheet: Sheet) -> str:
    layers, width, height, scale = sheet
    # Rounded down, so that a page is never larger than the room that it was given.
    across, down = (int(length * scale * 100) / 100 for length in (width, height))
    head = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{across}pt" height="{down}pt" '
        f'viewBox="0 0 {width:.2f} {height:.2f}" font-family="{FAMILY}" text-anchor="middle" stroke-linejoin="round">'
    )
    paper = f'<rect width="{width:.2f}" height="{height:.2f}" fill="{LIGHT[Ink.PAPER]}"/>'
    return "\n".join((head, paper, *map(_group, layers), "</svg>\n"))


def _with_legend(sheet: Sheet, legend: Legend | None) -> Sheet:
    if legend is None:
        return sheet
    width = max(sheet.width, legend.width)
    # It covers what a tile leaves hanging over its edge.
    ground = Box(0, 0, width, LEGEND_HEIGHT, Ink.PAPER, Ink.PAPER, radius=0)
    layers = [*sheet.layers, Layer([ground, *legend.draw()], 0, sheet.height)]
    return Sheet(layers, width, sheet.height + LEGEND_HEIGHT, sheet.scale)


def whole(layout: AnyArrangement, looks: Looks, legend: Legend | None = None) -> Sheet:
    """An arrangement at the size that it has on screen."""
    return _with_legend(Sheet([Layer(list(layout.draw(looks)))], layout.width, layout.height, 0.75), legend)


def pages(layout: AnyArrangement, looks: Looks, width: float, height: float, legend: Legend | None = None) -> list[str]:
    """One document for each sheet, none larger than `width` by `height` points. The report numbers them."""
    room = height - (LEGEND_HEIGHT * LARGEST_SCALE if legend else 0)
    sheets = (_with_legend(sheet, legend) for sheet in layout.sheets(looks, width, room))
    return [document(sheet._replace(scale=min(sheet.scale, width / sheet.width))) for sheet in sheets]
