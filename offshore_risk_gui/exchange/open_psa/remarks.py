"""What an export has to say."""

from offshore_risk_gui.core.text import shorten

_LISTED = 12


class Remarks:
    """Each sentence is said once, with the names of all that it concerns in place of its {}."""

    def __init__(self) -> None:
        self._names: dict[str, dict[str, None]] = {}

    def add(self, sentence: str, name: str) -> None:
        self._names.setdefault(sentence, {})[f"“{shorten(name)}”"] = None

    def sentences(self) -> list[str]:
        return [sentence.format(_listed(list(names))) for sentence, names in self._names.items()]


def _listed(names: list[str]) -> str:
    return ", ".join(names[:_LISTED]) + (f" and {len(names) - _LISTED} more" if len(names) > _LISTED else "")
