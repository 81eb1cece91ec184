"""What the heading of a column of joints means. A bare D or T is the chord's, and a bare d or t the brace's."""

import math
import re
import unicodedata
from collections.abc import Mapping
from typing import NamedTuple

from offshore_risk_gui.analyses.tubular_joint.spec import STRESS_FIELDS

_LENGTHS = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4, "inch": 25.4, "inches": 25.4, "ft": 304.8}
_ANGLES = {"": 1.0, "deg": 1.0, "degree": 1.0, "degrees": 1.0, "°": 1.0, "rad": 180 / math.pi}
_STRESSES = {"mpa": 1.0, "n/mm2": 1.0, "n/mm^2": 1.0, "kpa": 1e-3, "pa": 1e-6, "ksi": 6.894757293168}
_SIZES = "chord_diameter chord_wall chord_length brace_diameter brace_wall other_diameter other_wall gap"
FACTORS: Mapping[str, Mapping[str, float]] = {
    **dict.fromkeys(_SIZES.split(), _LENGTHS),
    **dict.fromkeys(("angle", "other_angle"), _ANGLES),
    **dict.fromkeys(STRESS_FIELDS, _STRESSES),
    "fixity": {"": 1.0, "-": 1.0},
}
"""For each numeric field, from a unit to the field's own."""

_UNITS = "|".join(re.escape(unit) for units in (_LENGTHS, _ANGLES, _STRESSES) for unit in units if unit)
_BRACKETED = re.compile(r"(.*?) ?[(\[]([^()\[\]]*)[)\]]\W*")
_TRAILING = re.compile(rf"(.*?)(?: in |[ ,/_-]+|(?=°))({_UNITS})", re.IGNORECASE)
_SYMBOLS = {"D": "chord_diameter", "T": "chord_wall", "d": "brace_diameter", "t": "brace_wall"}

_DIAMETER = r"((out(er|side))?dia(m|meter)?d?|od|d)"
_WALL = r"((wall|thickness|wallthickness|thk|wt)t?|t)"
_ANGLE = r"(angle(θ|theta)?|θ|theta)"
_OTHER = r"(other|otherbrace|braceb|secondbrace)"


def _of(owner: str, size: str) -> str:
    return f"{owner}{size}|{size}(of)?{owner}"


_MEANINGS = {
    "name": r"(joint|node)(name|id|no|number|tag)?|name|id|tag",
    "type": r"(joint)?(type|class|classification)",
    "chord_diameter": _of("chord", _DIAMETER),
    "chord_wall": _of("chord", _WALL),
    "chord_length": _of("chord", "(lengthl?|l)") + "|l",
    "brace_diameter": _of("bracea?", _DIAMETER) + "|da",
    "brace_wall": _of("bracea?", _WALL) + "|ta",
    "angle": f"(bracea?)?{_ANGLE}a?",
    "other_diameter": _of(_OTHER, _DIAMETER) + "|db",
    "other_wall": _of(_OTHER, _WALL) + "|tb",
    "other_angle": _of(_OTHER, _ANGLE) + f"|{_ANGLE}b",
    "gap": r"gapg?|g",
    "ends": r"(chord)?ends",
    "fixity": r"((chord)?end)?fixityc?|c",
    "overlap": r"(in)?overlap(role)?",
    "description": r"description|remarks?|comments?|notes?",
    "axial": r"(nominal)?axial(stress)?(range)?",
    "ipb": r"(nominal)?(ipb|inplanebending)(stress)?(range)?",
    "opb": r"(nominal)?(opb|outofplanebending)(stress)?(range)?",
}


class Heading(NamedTuple):
    field: str
    unit: str


def plain(text: str) -> str:
    return " ".join(re.sub("[\u200b\ufeff]", "", unicodedata.normalize("NFKC", text.replace("º", "°"))).split())


def unit_in(text: str) -> str | None:
    """The unit that a cell under a heading holds, if that is all it holds."""
    unit = plain(text).strip("()[] ").casefold()
    return unit if re.fullmatch(_UNITS, unit) else None


def read_heading(text: str) -> Heading | None:
    words = plain(text[:200])
    split = _BRACKETED.fullmatch(words) or _TRAILING.fullmatch(words)
    title, unit = (split[1], split[2].strip().casefold()) if split else (words, "")
    # A slash makes a ratio, such as d/D.
    letters = re.sub(r"[^\w/]|_", "", title)
    named = (field for field, pattern in _MEANINGS.items() if re.fullmatch(pattern, letters.casefold()))
    field = _SYMBOLS.get(letters) or next(named, None)
    return Heading(field, unit) if field else None
