"""The report's typeface, DejaVu Sans, which comes with matplotlib: where it is and how wide its text runs."""

import struct
import unicodedata
from functools import cache
from importlib.util import find_spec
from pathlib import Path

FAMILY = "DejaVu Sans"


def font_folder() -> Path:
    """Found without importing matplotlib, which would delay the first diagram."""
    package = find_spec("matplotlib")
    assert package is not None
    return Path(package.origin or "").parent / "mpl-data" / "fonts" / "ttf"


def font_file(bold: bool) -> Path:
    return font_folder() / ("DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf")


class _Advances(dict[str, float]):
    """Character → width in ems, from the font's `hmtx` table and its `cmap` of format 12."""

    def __init__(self, font: bytes) -> None:
        def numbers(layout: str, at: int) -> tuple[int, ...]:
            return struct.unpack_from(f">{layout}", font, at)

        entries = range(12, 12 + 16 * numbers("H", 4)[0], 16)
        tables = {font[at : at + 4]: numbers("I", at + 8)[0] for at in entries}
        (em,), (count,) = numbers("H", tables[b"head"] + 18), numbers("H", tables[b"hhea"] + 34)
        widths, cmap = numbers(f"{2 * count}H", tables[b"hmtx"])[::2], tables[b"cmap"]
        maps = (cmap + numbers("I", cmap + 8 + 8 * index)[0] for index in range(numbers("H", cmap + 2)[0]))
        start = next(at for at in maps if numbers("H", at) == (12,))
        for group in range(numbers("I", start + 12)[0]):
            first, last, glyph = numbers("3I", start + 16 + 12 * group)
            for code in range(first, last + 1):
                self[chr(code)] = widths[min(glyph + code - first, count - 1)] / em

    def __missing__(self, character: str) -> float:
        """What the font lacks comes from another, and is taken to be wide."""
        self[character] = 0 if unicodedata.category(character) in ("Cc", "Cf", "Mn") else 1.1
        return self[character]


@cache
def _advances(bold: bool) -> _Advances:
    return _Advances(font_file(bold).read_bytes())


def ems(text: str, bold: bool = False) -> float:
    """The width of one line of text, as a multiple of the font size."""
    return sum(map(_advances(bold).__getitem__, text))


def split_word(word: str, width: float, bold: bool = False) -> list[str]:
    """Pieces no wider than `width` ems, cut after a hyphen or the like where one is near."""
    advances = _advances(bold)
    pieces, start, used = [], 0, 0.0
    for index, character in enumerate(word):
        if used + advances[character] > width and index > start and advances[character]:
            after_sign = max(word.rfind(sign, start, index) for sign in "-_/\\,;:") + 1
            cut = after_sign if after_sign > (start + index) / 2 else index
            pieces.append(word[start:cut])
            start, used = cut, ems(word[cut:index], bold)
        used += advances[character]
    return [*pieces, word[start:]]


def wrap(text: str, width: float, bold: bool = False) -> list[str]:
    """Lines no wider than `width` ems."""
    lines, space = [], ems(" ", bold)
    for paragraph in text.split("\n"):
        line: list[str] = []
        used = -space
        for word in paragraph.split(" "):
            for piece in split_word(word, width, bold) if ems(word, bold) > width else (word,):
                needed = space + ems(piece, bold)
                if line and used + needed > width:
                    lines.append(" ".join(line))
                    line, used = [], -space
                line.append(piece)
                used += needed
        lines.append(" ".join(line))
    return lines


def clip(text: str, width: float, line_count: int = 1) -> str:
    """The text in at most so many lines of `width` ems, ending in an ellipsis if there was more."""
    lines = wrap(text, width)
    if len(lines) <= line_count:
        return "\n".join(lines)
    rest = text[text.find(lines[line_count - 1], sum(map(len, lines[: line_count - 1]))) :].replace("\n", " ")
    end = 1
    while end < len(rest) and ems(rest[: end + 1] + "…") <= width:
        end += 1
    return "\n".join([*lines[: line_count - 1], rest[:end].rstrip() + "…"])
