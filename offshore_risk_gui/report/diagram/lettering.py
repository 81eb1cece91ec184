"""Measuring and wrapping text in DejaVu Sans, from the font's own advance widths."""

import re
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

FAMILY = "DejaVu Sans"
_BREAKS = re.compile(r"[^ \-_/]*[\-_/]* *")
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


def font_file(bold: bool) -> Path:
    import matplotlib

    return Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf")


@cache
def _font(bold: bool) -> Any:
    from matplotlib.ft2font import FT2Font

    font = FT2Font(str(font_file(bold)))
    font.set_size(100, 72)
    return font


@cache
def _advance(character: str, bold: bool) -> float:
    """In ems. A character that the font lacks comes from another font, and is taken as a full square."""
    font = _font(bold)
    if not font.get_char_index(ord(character)):
        return 1.0
    return font.load_char(ord(character)).linearHoriAdvance / 65536 / 100


def text_width(text: str, size: float, bold: bool = False) -> float:
    return size * sum(_advance(character, bold) for character in text)


@lru_cache(maxsize=32_768)
def wrap(text: str, width: float, size: float, bold: bool = False, most: int = 99) -> tuple[str, ...]:
    """At most `most` lines, none wider than `width`; the last ends in an ellipsis if there was more."""
    lines: list[str] = []
    for paragraph in text.strip()[: 200 * most].splitlines():
        line = ""
        for word in _BREAKS.findall(_UNPRINTABLE.sub(" ", paragraph)):
            too_long = text_width(word.rstrip(), size, bold) > width
            for piece in word if too_long else (word,):
                if line and text_width((line + piece).rstrip(), size, bold) > width:
                    lines.append(line.rstrip())
                    line = ""
                line += piece
        lines.append(line.rstrip())
    if len(lines) <= most:
        return tuple(lines)
    last = lines[most - 1]
    while last and text_width(last + "…", size, bold) > width:
        last = last[:-1]
    return (*lines[: most - 1], last + "…")
