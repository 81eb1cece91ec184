"""XML that the format's schema accepts: safe names, labels and attributes."""

import re
import unicodedata
from collections.abc import Hashable, Iterable, Mapping
from itertools import chain, count
from xml.etree.ElementTree import Element as Xml

from offshore_risk_gui.exchange.open_psa.own_attributes import TAG

_NAME = re.compile(r"[A-Za-z_]\w*(-\w+)*", re.ASCII)
_NAME_LENGTH = 120
_NOT_TEXT = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]+")
_SPELT_OUT = str.maketrans({"ø": "o", "Ø": "O", "æ": "ae", "Æ": "AE", "ß": "ss"})


def xml(tag: str, /, *children: Xml, **attributes: str) -> Xml:
    element = Xml(tag, {name.replace("_", "-"): value for name, value in attributes.items()})
    element.extend(children)
    return element


def number(value: float) -> Xml:
    return xml("float", value=repr(float(value)))


def constant(state: bool) -> Xml:
    return xml("constant", value=str(state).lower())


def plain(text: str) -> str:
    """With spaces for line breaks and control characters, most of which XML cannot hold."""
    return _NOT_TEXT.sub(" ", text)


def annotations(label: str, properties: Mapping[str, str]) -> list[Xml]:
    """The schema allows neither an empty label nor an empty value."""
    found = []
    if text := plain(label).strip():
        found.append(xml("label"))
        found[0].text = text
    if given := [xml("attribute", name=key, value=plain(text)) for key, text in properties.items() if text.strip()]:
        found.append(xml("attributes", *given))
    return found


def definition(
    kind: str, name: str, tag: str = "", label: str = "", properties: Mapping[str, str] | None = None
) -> Xml:
    """A <define-…> that has yet to be given its content. It keeps the tag if the name had to differ."""
    kept = {} if tag == name else {TAG: tag}
    return xml(f"define-{kind}", *annotations(label, {**kept, **(properties or {})}), name=name)


class Names:
    """One set of names that differ even without regard to case. A tag that is a valid name keeps it if it can."""

    def __init__(self, tags: Iterable[str] = ()) -> None:
        self._reserved = {tag.casefold() for tag in tags if _NAME.fullmatch(tag)}
        self._taken: set[str] = set()
        self._given: dict[Hashable, str] = {}
        self._numbers: dict[str, count[int]] = {}

    def of(self, key: Hashable, tag: str) -> str:
        if key not in self._given:
            self._given[key] = self._free(tag, is_own=True)
        return self._given[key]

    def new(self, wanted: str) -> str:
        """For something that the study does not have."""
        return self._free(wanted, is_own=False)

    def _free(self, tag: str, is_own: bool) -> str:
        stem = _safe(tag)
        numbered = (f"{stem}_{position}" for position in self._numbers.setdefault(stem, count(2)))
        name = next(
            name
            for name in chain([stem], numbered)
            if name.casefold() not in self._taken
            and ((is_own and name == tag) or name.casefold() not in self._reserved)
        )
        self._taken.add(name.casefold())
        return name


def _safe(tag: str) -> str:
    if _NAME.fullmatch(tag):
        return tag
    decomposed = unicodedata.normalize("NFKD", tag[:_NAME_LENGTH].translate(_SPELT_OUT))
    letters = "".join(letter for letter in decomposed if not unicodedata.combining(letter))
    name = re.sub(r"-+", "-", re.sub(r"[^\w-]+", "_", letters, flags=re.ASCII)).strip("-_") or "unnamed"
    return f"_{name}" if name[0].isdigit() else name
