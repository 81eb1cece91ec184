"""The report's typeface, DejaVu Sans, which comes with matplotlib: where it is and how wide its text runs."""

import unicodedata
from functools import cache
from pathlib import Path
from typing import Any

FAMILY = "DejaVu Sans"


def font_folder() -> Path:
    import matplotlib

    return Path(matplotlib.get_data_path()) / "fonts" / "ttf"


class _Advances(dict[str, float]):
    """Character → width in ems, measured on first use."""

    def __init__(self, file_name: str) -> None:
        from matplotlib.ft2font import FT2Font

        self._font: Any = FT2Font(str(font_folder() / file_name))
        self._font.set_size(100, 72)

    def __missing__(self, character: str) -> float:
        if self._font.get_char_index(ord(character)):
            width = self._font.load_char(ord(character)).linearHoriAdvance / 65536 / 100
        else:
            width = 0 if unicodedata.category(character) in ("Cc", "Cf", "Mn") else 1.1
        self[character] = width
        return width


@cache
def _advances(bold: bool) -> _Advances:
    return _Advances("DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf")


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
