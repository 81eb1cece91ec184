"""The text columns in which an import keeps what has no field."""

from collections import Counter
from collections.abc import Mapping

from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.model.columns import CustomColumn


class CustomColumns:
    """Columns of the same heading in several tables of a sheet are one."""

    def __init__(self) -> None:
        self._keys: dict[tuple[str, int], str] = {}
        self._longest: Counter[str] = Counter()

    def key(self, heading: str, repeat: int = 0) -> str:
        return self._keys.setdefault((heading, repeat), f"c{len(self._keys) + 1}")

    def cells(self, texts: Mapping[str, str]) -> tuple[tuple[str, str], ...]:
        for key, text in texts.items():
            self._longest[key] = max(self._longest[key], len(text))
        return tuple(sorted(texts.items()))

    def columns(self, identity: Id) -> tuple[CustomColumn, ...]:
        def width(heading: str, key: str) -> int:
            return min(24, max(5, self._longest[key], *(len(word) + 1 for word in heading.split())))

        return tuple(
            CustomColumn(id=f"{identity}-{key}", key=key, name=heading, width=width(heading, key))
            for (heading, _), key in self._keys.items()
        )
