"""math.js text as statements of tokens, and the plain numbers that SilverDecisions reads before it tries math.js."""

import math
import re
from fractions import Fraction

NAME = re.compile(r"(?:[^\W\d]|\$)[\w$]*")
NUMBER = re.compile(r"(?:[0-9]+(?:\.(?![*/^])[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
WORD_OPERATORS = frozenset({"and", "or", "xor", "not", "mod"})

_TOKEN = re.compile(rf"{NUMBER.pattern}|{NAME.pattern}|\"[^\"\n]*\"|#[^\n]*|[<>=!]=|\.[*/^]|\n|\S")
_RUNS_ON = frozenset({"+", "-", "*", "/", "^", "=", "?", ":", "<", ">", "<=", ">=", "==", "!=", *WORD_OPERATORS})
_DIGITS = "([0-9]{1,30})"
_MIXED = re.compile(rf"([-+]?)(?:{_DIGITS} )?{_DIGITS}[/:]{_DIGITS}")
_RECURRING = re.compile(rf"([-+]?)([0-9]{{0,30}})\.([0-9]{{0,30}})[(']{_DIGITS}[)']")

Tokens = tuple[str, ...]


def statements(text: str) -> list[Tokens]:
    """A line or a semicolon ends a statement, but not inside brackets or after an operator. Comments are dropped."""
    found: list[list[str]] = [[]]
    depth = 0
    for token in _TOKEN.findall(re.sub(r"\r\n?", "\n", text)):
        current = found[-1]
        if token in ("\n", ";") and depth <= 0 and not (token == "\n" and current and current[-1] in _RUNS_ON):
            found.append([])
            depth = 0
        elif token != "\n" and not token.startswith("#"):
            depth += (token in ("(", "[", "{")) - (token in (")", "]", "}"))
            current.append(token[1] if token in (".*", "./", ".^") else token)
    return [tuple(each) for each in found if each]


def is_name(token: str) -> bool:
    return bool(NAME.fullmatch(token)) and token not in WORD_OPERATORS


def fraction_text(text: str) -> str | None:
    """`-4 1/2`, `3:4` or the recurring `0.1(6)` as a quotient. As an expression, each would mean something else."""
    if match := _MIXED.fullmatch(text):
        sign, whole, above, below = match.groups("0")
        return f"{sign}{int(whole) * int(below) + int(above)}/{int(below)}"
    if match := _RECURRING.fullmatch(text):
        sign, whole, fixed, cycle = match.groups()
        value = (int(whole + fixed or "0") + Fraction(int(cycle), 10 ** len(cycle) - 1)) / 10 ** len(fixed)
        return f"{sign}{value.numerator}/{value.denominator}"
    return None


def plain_number(value: object) -> float | None:
    """A finite number, from JSON or from text that is a decimal or a fraction."""
    if isinstance(value, str):
        above, _, below = (fraction_text(value.strip()) or value.strip()).partition("/")
        if not re.fullmatch(rf"[-+]?{NUMBER.pattern}", above) or not re.fullmatch("0*[1-9][0-9]*|", below):
            return None
        value = float(above) / float(below or 1)
    return value if isinstance(value, float) and math.isfinite(value) else None
