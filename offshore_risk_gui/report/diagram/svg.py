"""Drawings as SVG, with text kept as text."""

from collections.abc import Iterable
from html import escape

from offshore_risk_gui.report.diagram.drawing import LIGHT, Box, Ink, Line, Looks, Primitive, Shape, draw
from offshore_risk_gui.report.diagram.layout import Layout
from offshore_risk_gui.report.diagram.lettering import FAMILY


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
    font = f'font-size="{part.size:.3g}"' + (' font-weight="bold"' if part.bold else "")
    return f'<text x="{part.x:.1f}" y="{part.y:.1f}" {font} fill="{LIGHT[part.ink]}">{escape(part.text)}</text>'


def group(parts: Iterable[Primitive], x: float = 0, y: float = 0) -> str:
    return "\n".join((f'<g transform="translate({_numbers((x, y))})">', *map(element, parts), "</g>"))


def document(groups: Iterable[str], width: float, height: float, scale: float) -> str:
    """`scale` is points for each unit of the drawing."""
    # Rounded down, so that a page is never larger than the room that it was given.
    across, down = (int(length * scale * 100) / 100 for length in (width, height))
    head = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{across}pt" height="{down}pt" '
        f'viewBox="0 0 {width:.2f} {height:.2f}" font-family="{FAMILY}" text-anchor="middle" stroke-linejoin="round">'
    )
    paper = f'<rect width="{width:.2f}" height="{height:.2f}" fill="{LIGHT[Ink.PAPER]}"/>'
    return "\n".join((head, paper, *groups, "</svg>\n"))


def picture(layout: Layout, looks: Looks) -> str:
    """A whole layout at the size that it has on screen."""
    return document([group(draw(layout, looks))], layout.width, layout.height, 0.75)
