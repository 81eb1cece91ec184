"""Frequencies and probabilities as people write them."""

import re
import unicodedata

from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.text import parse_number, shorten

_PER_YEAR = re.compile(
    r"\s*(events?\s*)?((/|per)\s*(years?|yrs?|y|a|an|annum|año|ano|år|jahr)|p\.?a\.?|(yr|y|a)\^?-1)\.?$"
)
_POWER = re.compile(r"(?:([\d.,]+)\s*[x×*·]\s*)?10\s*(?:\^\s*\(?([-+]?\d{1,2})\)?|(-\d{1,2}))")
_ONE_IN = re.compile(r"(?:1|once)\s*(?:/|in|per|every)\s*([\d., ]*\d)\s*(years?|yrs?|y)?")
_NUMBER = r"\d*[.,]?\d+(?:e[-+]?\d+)?"
_STATED_PFD = re.compile(
    rf"\bpfd\s*(?:[=:]|of)?\s*({_NUMBER})|\((0[.,]\d+|\d(?:[.,]\d+)?e-\d+)\)\s*$|(?<!at)\s(0[.,]0*1)$", re.IGNORECASE
)


def read_quantity(text: str) -> float:
    """`1.0E-02`, `0,01`, `1 x 10^-2`, `1%`, `0.01/yr`, `1/100` or `1 in 100 years`. Raises Refusal."""
    plain = unicodedata.normalize("NFKC", text).strip().lstrip("'").casefold().replace("−", "-").replace("–", "-")
    plain = _PER_YEAR.sub("", plain)
    try:
        if power := _POWER.fullmatch(plain):
            return parse_number(f"{power[1] or 1}e{power[2] or power[3]}")
        if (one_in := _ONE_IN.fullmatch(plain)) and (years := read_count(one_in[1])):
            return 1 / years
        return parse_number(plain[:-1]) / 100 if plain.endswith("%") else parse_number(plain)
    except Refusal as refusal:
        fault = "is ambiguous" if "ambiguous" in str(refusal) else "is not a number"
        raise Refusal(f"“{shorten(text)}” {fault}.") from None


def read_count(text: str) -> float:
    """A number that may be in the thousands, so that `1.000` is as ambiguous as `1,000`. Raises Refusal."""
    if re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", text.strip()):
        raise Refusal(f"“{text}” is ambiguous.")
    return parse_number(text)


def number_or_none(text: str) -> float | None:
    try:
        return read_quantity(text) if len(text) < 40 else None
    except Refusal:
        return None


def stated_pfd(text: str) -> str:
    """The number in `PSV, PFD 0.02`, `PSV (0.02)` or, for a power of ten only, `PSV 0.01`."""
    found = _STATED_PFD.search(text)
    return found[1] or found[2] or found[3] if found else ""
