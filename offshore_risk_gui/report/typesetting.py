"""Runs typst on the fixed templates in `resources/report`. Content goes in as JSON, so it is never markup."""

import json
import re
from functools import cache
from typing import Any

from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.resources import resource
from offshore_risk_gui.report.typeface import font_folder


def typeset(template: str, content: Any, **options: Any) -> Any:
    """The compiled document: bytes, or a list of them for several pages of pictures."""
    import typst

    source = resource("report", template).read_bytes()
    inputs = {"content": json.dumps(content, ensure_ascii=False)}
    try:
        return typst.Compiler(source, font_paths=_fonts(), sys_inputs=inputs).compile(**options)
    except typst.TypstError as error:
        raise Refusal(f"The report could not be typeset: {error.message}") from error


def svg_size(svg: str) -> tuple[float, float]:
    """The width and height that a document declares, in points."""
    width, height = (float(re.split(rf'\s{side}="([\d.]+)', svg, maxsplit=1)[1]) for side in ("width", "height"))
    return width, height


def svg_to_png(svg: str, dpi: int) -> bytes:
    width, height = svg_size(svg)
    return typeset("picture.typ", {"svg": svg, "width": width, "height": height}, format="png", ppi=dpi)


@cache
def _fonts() -> Any:
    """The report's own typeface, then the system's for scripts that it lacks."""
    import typst

    return typst.Fonts(include_system_fonts=True, include_embedded_fonts=False, font_paths=[font_folder()])
