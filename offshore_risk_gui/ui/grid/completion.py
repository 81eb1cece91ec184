"""What the editor offers while a text is typed."""

from collections.abc import Iterable, Sequence
from itertools import islice

from offshore_risk_gui.core.memo import by_identity
from offshore_risk_gui.model.register_lines import line_of
from offshore_risk_gui.model.registers import Numbered

_MOST_OFFERED = 6


def earlier_entries(typed: str, entries: Iterable[str]) -> list[str]:
    """Those that begin as the typed text does."""
    folded = typed.casefold()
    matches = (text for text in entries if text != typed and text[: len(typed)].casefold() == folded)
    return list(dict.fromkeys(matches))[:_MOST_OFFERED]


@by_identity(size=4)
def _searched(register: tuple[Numbered, ...]) -> list[str]:
    return [f"{each.prefix}{each.number}: {each.text} {getattr(each, 'tag', '')}".casefold() for each in register]


def register_lines(typed: str, register: tuple[Numbered, ...], listed: Sequence[str]) -> list[str]:
    """The lines of the records that hold every typed word in their number, text or tags, less those `listed`."""
    if len(typed) < 2:
        return []
    texts, found = _searched(register), list(range(len(register)))
    for word in typed.casefold().split():
        found = [at for at in found if word in texts[at]]
    numbered = typed.casefold() + ":"
    found.sort(key=lambda at: not texts[at].startswith(numbered))
    lines = (line_of(register[at]) for at in found)
    return list(islice((line for line in lines if line not in listed), _MOST_OFFERED))
