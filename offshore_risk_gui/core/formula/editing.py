"""What an editor needs of a formula that may be half typed, and renaming."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from enum import Enum, auto
from typing import Any, NamedTuple, TypeVar

from offshore_risk_gui.core.fields import fields_of
from offshore_risk_gui.core.formula.parser import name_fault, parse_formula
from offshore_risk_gui.core.formula.program import FUNCTIONS
from offshore_risk_gui.core.formula.tokens import TOKEN, FormulaError
from offshore_risk_gui.core.spec import Label, Record, Spec

S = TypeVar("S", bound=Spec)


class TermName(Label):
    """The label of a text field that holds one of the formula's names, and so follows a rename."""


class Role(Enum):
    NUMBER = auto()
    NAME = auto()
    FUNCTION = auto()
    DEFINITION = auto()
    SIGN = auto()
    COMMENT = auto()


class Piece(NamedTuple):
    role: Role
    text: str
    start: int

    @property
    def end(self) -> int:
        return self.start + len(self.text)


def pieces(text: str) -> list[Piece]:
    """Every word, number, sign and comment. What has no meaning is passed over."""
    matches = [match for match in TOKEN.finditer(text) if not match[0].isspace()]
    found = []
    for match, following in zip(matches, [*matches[1:], None], strict=False):
        role = Role[match.lastgroup or "COMMENT"]
        if role is Role.NAME and following and "\n" not in text[match.end() : following.start()]:
            role = {"(": Role.FUNCTION, "=": Role.DEFINITION}.get(following[0], role)
        found.append(Piece(role, match[0], match.start()))
    return found


def bracket_pairs(text: str) -> dict[int, int | None]:
    """The position of each bracket, and that of its partner if it has one."""
    pairs: dict[int, int | None] = {}
    open_brackets = []
    for piece in pieces(text):
        if piece.text == "(":
            open_brackets.append(piece.start)
            pairs[piece.start] = None
        elif piece.text == ")":
            partner = pairs[piece.start] = open_brackets.pop() if open_brackets else None
            if partner is not None:
                pairs[partner] = piece.start
    return pairs


def errors_in(text: str, known: Collection[str]) -> list[FormulaError]:
    try:
        return parse_formula(text).name_errors(known)
    except FormulaError as error:
        return [error]


class Completion(NamedTuple):
    name: str
    meaning: str
    text: str
    """What takes the place of `typed`, which ends at the cursor."""
    typed: str


def completions(text: str, position: int, names: Mapping[str, str], targets: Mapping[str, str]) -> list[Completion]:
    """What could stand at a position: targets at the start of a line, then names, earlier lines and functions."""
    before = text[:position]
    parts = pieces(before)
    last = parts[-1] if parts and parts[-1].end == position else Piece(Role.SIGN, "", position)
    if last.role in (Role.COMMENT, Role.NUMBER):
        return []
    typed = last.text if last.role is Role.NAME else ""
    line_start = before.rfind("\n") + 1
    lines = {
        piece.text: before[piece.start :].partition("\n")[0].partition("=")[2].strip()
        for piece in parts
        if piece.role is Role.DEFINITION and piece.start < line_start
    }
    begins_line = before[line_start:].strip() == typed
    options = [
        *((name, meaning, f"{name} = ") for name, meaning in targets.items() if begins_line and name not in lines),
        *((name, meaning, name) for name, meaning in {**names, **lines, "pi": "3.14159…"}.items()),
        *((name, function.meaning, f"{name}(") for name, function in sorted(FUNCTIONS.items())),
    ]
    found = [Completion(*option, typed) for option in options if option[0].casefold().startswith(typed.casefold())]
    return sorted(found, key=lambda each: not each.name.startswith(typed))


def renamed(text: str, names: Mapping[str, str]) -> str:
    """With old names replaced by new. A name is left if that would mix it up with another in the formula."""
    parts = pieces(text)
    defined = {piece.text for piece in parts if piece.role is Role.DEFINITION}
    for piece in reversed(parts):
        if piece.role is Role.NAME and piece.text in names and defined.isdisjoint((piece.text, names[piece.text])):
            text = text[: piece.start] + names[piece.text] + text[piece.end :]
    return text


def following_renames(before: Spec, after: S) -> S:
    """`after`, with its formulas rewritten for each record that has changed its name since `before`.

    A name that is shared or cannot stand in a formula is not followed, since two variables would become one.
    """
    old, new = _usable_names(before), _usable_names(after)
    names = {old[key]: name for key, name in new.items() if old.get(key, name) != name}
    return _rewritten(after, names) if names else after


def _usable_names(spec: Spec) -> dict[str, str]:
    names = {row.id: term[0] for row in _rows(spec) if (term := row.formula_term)}
    counts = Counter(names.values())
    return {key: name for key, name in names.items() if counts[name] == 1 and not name_fault(name)}


def _rows(spec: Spec) -> Iterator[Record]:
    for value in spec.__dict__.values():
        if isinstance(value, tuple):
            yield from (row for row in value if isinstance(row, Record))


def _rewritten(spec: S, names: Mapping[str, str]) -> S:
    changes: dict[str, Any] = {}
    for field in fields_of(type(spec)).values():
        old = new = getattr(spec, field.name)
        if field.label and field.label.formula and isinstance(old, str):
            new = renamed(old, names)
        elif isinstance(field.label, TermName):
            new = names.get(old.strip(), old)
        elif field.child and isinstance(old, tuple):
            new = tuple(_rewritten(row, names) if isinstance(row, Spec) else row for row in old)
        elif field.child and isinstance(old, Spec):
            new = _rewritten(old, names)
        if new != old:
            changes[field.name] = new
    return spec.replace(**changes) if changes else spec
