"""A tree that can be changed in place during one edit. Branches that are not touched stay the same objects."""

from operator import is_
from typing import Any

from offshore_risk_gui.analyses.hazop.outline import CHILD_FIELDS, LEVEL_TYPES, Path
from offshore_risk_gui.analyses.hazop.spec import Hazop

_FIELDS = ("nodes", *CHILD_FIELDS)


class Draft:
    """`record` holds the record's own fields; its children are up to date only in `finished()`."""

    def __init__(self, record: Any, level: int) -> None:
        self.record, self.level = record, level
        self._children: list[Draft] | None = None

    @classmethod
    def of(cls, hazop: Hazop) -> "Draft":
        return cls(hazop, -1)

    @property
    def children(self) -> list["Draft"]:
        if self._children is None:
            self._children = [Draft(child, self.level + 1) for child in getattr(self.record, _FIELDS[self.level + 1])]
        return self._children

    def at(self, path: Path) -> "Draft":
        return self.children[path[0]].at(path[1:]) if path else self

    def line(self, path: Path) -> list["Draft"]:
        """This draft and those on the way down a path."""
        return [self.at(path[:depth]) for depth in range(len(path) + 1)]

    def add(self, record: Any = None, position: int | None = None) -> "Draft":
        """A new child: blank and last, unless given."""
        child = Draft(record or LEVEL_TYPES[self.level + 1](), self.level + 1)
        self.children.insert(len(self.children) if position is None else position, child)
        return child

    def set(self, **changes: Any) -> None:
        if any(getattr(self.record, name) != value for name, value in changes.items()):
            self.record = self.record.replace(**changes)

    def finished(self) -> Any:
        if self._children is None:
            return self.record
        field = _FIELDS[self.level + 1]
        old, new = getattr(self.record, field), tuple(child.finished() for child in self._children)
        return self.record if len(old) == len(new) and all(map(is_, old, new)) else self.record.replace(**{field: new})
