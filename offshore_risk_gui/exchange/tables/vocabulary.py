"""The headings that a kind of worksheet goes by, and how a heading in a file is matched to them."""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass
from enum import Enum, IntEnum, auto
from functools import cached_property, lru_cache
from typing import NamedTuple

from offshore_risk_gui.exchange.tables.values import cleaned, unaccented

REVISED = "revised_"
"""Before a rating's field, names the same rating after actions."""

Words = tuple[str, ...]

_LONGEST_HEADING = 200
_MOST_WORDS = 6
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_SCALE = re.compile(r"\b[01]\s*(-|–|to|\.\.+)\s*\d+\b")
_PLURAL_MARK = re.compile(r"(?<=\w)\((s|es|n|en)\)")


def phrases(listed: str) -> frozenset[Words]:
    """From a list separated by commas."""
    return frozenset(words(phrase) for phrase in listed.split(",") if phrase.strip())


def _singular(word: str) -> str:
    return word[:-1] if len(word) > 3 and word.endswith("s") and not word.endswith("ss") else word


def spaced(heading: str) -> str:
    """With CamelCase and snake_case parted into words."""
    return re.sub(r"(?<=[a-z]{2})(?=[A-Z])|_", " ", heading)


def _split(text: str) -> list[str]:
    unbroken = unaccented(re.sub(r"(?<=[a-z])-\n(?=[a-z])", "", text))
    found = re.findall(r"[^\W\d]+|\d+", spaced(unbroken).casefold())
    # Narrow columns are often headed one letter to a line.
    spelt_out = len(found) > 2 and all(len(word) == 1 and word.isalpha() for word in found)
    return ["".join(found)] if spelt_out else [_singular(word) for word in found]


_FILLERS = frozenset(
    _split(
        "potential potencial possible probable potentiel potentielle mogliche moglicher potenzielle posible possivel "
        "mulig of the a an and or to for in de du des la le l d un une der die da do del av"
    )
)


@lru_cache(maxsize=8192)
def words(text: str) -> Words:
    """Without case, accents, punctuation, plurals and words that carry no meaning."""
    found = _split(text)
    meaningful = [word for word in found if word not in _FILLERS or (len(word) == 1 and word == found[-1])]
    return tuple(found[:1] + meaningful if len(found) == 2 and _is_lettered(found) else meaningful)


def _is_lettered(found: list[str]) -> bool:
    """As in "D 2" or "D rating", where the letter is not an article."""
    return len(found[0]) == 1 and found[0] in _FILLERS and found[0] != found[-1]


class Content(Enum):
    TEXT = auto()
    RATING = auto()
    SCORE = auto()
    """Computed from the ratings."""
    DATE = auto()


class Fit(IntEnum):
    CONTAINS = 1
    LOOSE = 2
    EXACT = 3
    DECISIVE = 4
    """The field's own title or letter."""


class Match(NamedTuple):
    field: str
    fit: Fit
    otherwise: str | None
    revised: bool = False


@dataclass(frozen=True)
class Term:
    field: str
    title: str
    names: frozenset[Words]
    """Enough wherever they stand in a heading."""
    loose_names: frozenset[Words] = frozenset()
    """Enough only as the whole heading."""
    content: Content = Content.TEXT
    letter: str = ""
    """In brackets, decides."""
    several: bool = False
    """Whether several columns may be joined in this field."""
    otherwise: str | None = None
    """The field that is meant if the column holds text for numbers, or numbers for text."""


@dataclass(frozen=True, eq=False)
class Vocabulary:
    terms: tuple[Term, ...]
    """A heading that contains the names of several means the first."""
    recognises: Callable[[Collection[str], bool], bool]
    """Whether these fields make such a worksheet, and whether they do beside a heading of `rivals`."""
    rivals: frozenset[Words]
    """Headings that mark another kind of worksheet."""
    unrelated: frozenset[Words]
    """Words that turn a heading into something else, as "ID" does in "Component ID"."""
    revised_marks: frozenset[Words]
    rating_fillers: frozenset[Words]
    highest_rating: int
    parents: tuple[str, ...]
    """The fields that are left blank to mean "as above"."""
    keys: tuple[str, ...]
    """A line with text of its own in one of these is a row."""

    @cached_property
    def by_field(self) -> dict[str, Term]:
        return {term.field: term for term in self.terms}

    def term(self, field: str) -> Term:
        return self.by_field[field.removeprefix(REVISED)]

    @cached_property
    def _letters(self) -> dict[str, Match]:
        return {term.letter: Match(term.field, Fit.DECISIVE, term.otherwise) for term in self.terms if term.letter}

    @cached_property
    def _whole_names(self) -> dict[str, Match]:
        found = {
            "".join(name): Match(term.field, fit, term.otherwise)
            for term in self.terms
            for fit, names in (
                (Fit.LOOSE, term.loose_names),
                (Fit.EXACT, term.names),
                (Fit.DECISIVE, [words(term.title)]),
            )
            for name in names
        }
        return found | self._letters

    def is_name(self, text: str) -> bool:
        """A quick test for the whole, correctly spelt name of a field."""
        found = self._whole_names.get("".join(words(text))) if len(text) < 60 else None
        return found is not None and found.fit >= Fit.EXACT

    def is_rival(self, heading: str) -> bool:
        return any(_holds(words(heading), name) for name in self.rivals)

    def marks_revised(self, heading: str) -> bool:
        return any((word,) in self.revised_marks for word in words(heading)) or heading.endswith(("'", "′", "’"))

    def match(self, heading: str) -> Match | None:
        text = _PLURAL_MARK.sub("", cleaned(heading)[:_LONGEST_HEADING])
        if "%" in text:
            return None
        bare = _SCALE.sub(" ", _BRACKETS.sub(" ", text)).strip() or text
        bracketed = (inner.strip().rstrip("'2").casefold() for inner in _BRACKETS.findall(text))
        found = next((self._letters[inner] for inner in bracketed if inner in self._letters), None)
        found = found or self._whole(words(bare)) or self._in_part(bare)
        return found._replace(revised=self.marks_revised(text)) if found else None

    def _in_part(self, heading: str) -> Match | None:
        """A heading that lists alternatives, goes on to explain itself, or holds a name among other words."""
        if len(words(heading)) > _MOST_WORDS:
            return self._whole(words(re.split(r"[\n:]", heading)[0]))
        if any((word,) in self.unrelated for word in words(heading)):
            return None
        parts = (self._whole(words(part)) for part in re.split(r"[/=:]", heading))
        return next((part._replace(fit=Fit.CONTAINS) for part in parts if part), None) or self._within(words(heading))

    def _whole(self, heading: Words) -> Match | None:
        joined = "".join(word for word in heading if not word.isdecimal())
        if found := self._whole_names.get(joined):
            return found
        noise = self.revised_marks | self.rating_fillers
        core = self._whole_names.get("".join(w for w in heading if not w.isdecimal() and (w,) not in noise))
        if core and self.by_field[core.field].content in (Content.RATING, Content.SCORE):
            return core
        if len(joined) < 6:
            return None
        near = (found for name, found in self._whole_names.items() if len(name) > 5 and _one_slip(joined, name))
        return next((found._replace(fit=Fit.LOOSE) for found in near), None)

    def _within(self, heading: Words) -> Match | None:
        held = {term.field: term for term in self.terms if any(_holds(heading, name) for name in term.names)}
        first = next(iter(held.values()), None)
        if first and first.content is Content.RATING and first.otherwise in held and first.otherwise:
            # "Detection controls" is a text, unless it holds numbers.
            return Match(first.otherwise, Fit.CONTAINS, first.field)
        return Match(first.field, Fit.CONTAINS, first.otherwise) if first else None


def _holds(heading: Words, name: Words) -> bool:
    return any(heading[start : start + len(name)] == name for start in range(len(heading)))


def _one_slip(typed: str, meant: str) -> bool:
    """One letter wrong, missing, added, or swapped with the next; not the first, which makes "reaction" of "action"."""
    if abs(len(typed) - len(meant)) > 1 or typed[0] != meant[0]:
        return False
    at = next((n for n, (a, b) in enumerate(zip(typed, meant, strict=False)) if a != b), min(len(typed), len(meant)))
    a, b = typed[at:], meant[at:]
    return a[1:] == b[1:] or a[1:] == b or a == b[1:] or (a[:2] == b[:2][::-1] and a[2:] == b[2:])
