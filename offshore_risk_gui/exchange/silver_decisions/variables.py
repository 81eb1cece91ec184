"""The code and the amounts of a file, as variables and formulas. What cannot be read stays, marked as a fault."""

from collections import ChainMap, Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import count, pairwise
from typing import Any, NamedTuple

from offshore_risk_gui.core.formula import name_fault
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.text import format_input, shorten
from offshore_risk_gui.exchange.silver_decisions.expressions import (
    Drawn,
    Effort,
    Function,
    Scope,
    Term,
    Untranslatable,
    translate,
)
from offshore_risk_gui.exchange.silver_decisions.tokens import Tokens, fraction_text, is_name, plain_number, statements

UNREAD = "? "
"""Begins an expression that was not translated, so that it cannot pass as a formula of another meaning."""

_MOST_WORK = 1_000_000
_ROUNDING = "“round” takes a half away from zero here. Some releases of math.js take a negative half up."


class Definition(NamedTuple):
    name: str
    value: float | str
    note: str = ""


@dataclass(frozen=True)
class Names:
    """What the expressions at one place can see."""

    scope: Scope = field(default_factory=ChainMap)
    captured: frozenset[str] = frozenset()
    """Those that functions read. A node further down must not hide them, since the functions are written out."""


class Translator:
    def __init__(self) -> None:
        self.notes: dict[str, None] = {}
        """About the whole file, in order."""
        self._taken: set[str] = set()
        self._made: set[str] = set()
        self._numbers = count(1)
        self._work = 0

    def amount(self, given: Any, names: Names) -> tuple[float | str, str]:
        """A payoff, a probability or a weight; and why it was not translated, if so."""
        text = given.strip() if isinstance(given, str) else "" if given is None else str(given)
        if "/" not in text and (number := plain_number(given)) is not None:
            return number, ""
        try:
            lines = self._statements(fraction_text(text) or text)
            if len(lines) != 1 or not isinstance(given, str):
                raise Untranslatable("It is not a number or one expression." if lines else "It is empty.")
            return self._formula(lines[0], names.scope), ""
        except Untranslatable as cause:
            return UNREAD + text, f"“{shorten(text)}” was not translated. {cause}"

    def run(self, code: str, saved: Mapping[str, Any], outer: Names | None) -> tuple[Names, list[Definition]]:
        """The code of a node, or with no `outer` that of the file. `saved` holds the last value of each variable."""
        scope: Scope = outer.scope.new_child() if outer else ChainMap()
        hidden = outer.captured if outer else frozenset()
        captured, definitions = set(hidden), []
        lines = self._statements(code)
        to_come = Counter(name for line in lines for name in _assigned(line))
        for line in lines:
            if function := _function(line, scope):
                scope[line[0]] = function
                captured |= set(function.body) - set(function.parameters)
                continue
            for name in _assigned(line):
                to_come[name] -= 1
                try:
                    value, note = self._value(name, line, scope, None if to_come[name] else saved)
                except Drawn as draw:
                    scope[name] = draw
                    continue
                # The tree's variables have no order, so each value of a name needs a name of its own.
                own = self._name_for(name, is_needed=name in hidden or (outer is None and to_come[name] > 0))
                renamed = f"“{shorten(name)}” is called “{shorten(own)}” here." if own != name else ""
                definitions.append(Definition(own, value, f"{note} {renamed}".strip()))
                scope[name] = Term(own)
        return Names(scope, frozenset(captured)), definitions

    def _value(self, name: str, line: Tokens, scope: Scope, saved: Mapping[str, Any] | None) -> tuple[float | str, str]:
        """Raises Drawn for a draw that is overwritten later: only the last value of a name is saved."""
        is_simple = line[:2] == (name, "=")
        try:
            if not is_simple:
                raise Untranslatable("Only “name = expression” and “name(arguments) = expression” can be read.")
            return self._formula(line[2:], scope), ""
        except Untranslatable as cause:
            if isinstance(cause, Drawn):
                if saved is None:
                    raise
                if (number := plain_number(saved.get(name))) is not None:
                    fixed = f"It is fixed at the value saved in the file, {format_input(number)}."
                    return number, f"“{shorten(name)}” is a random draw. {fixed}"
            text = " ".join(line[2:] if is_simple else line)
            return UNREAD + text, f"The variable “{shorten(name)}” was not translated. {cause}"

    def _name_for(self, name: str, *, is_needed: bool) -> str:
        if is_needed or name_fault(name) or name in self._made:
            candidates = (f"{name.replace('$', '_')}_{number}" for number in self._numbers)
            name = next(each for each in candidates if each not in self._taken)
            self._made.add(name)
        self._taken.add(name)
        return name

    def _statements(self, text: str) -> list[Tokens]:
        self._spend(len(text) // 2)
        return statements(text)

    def _formula(self, tokens: Tokens, scope: Scope) -> float | str:
        effort = Effort()
        try:
            formula = translate(tokens, scope, effort)
        finally:
            self._spend(effort.steps)
        self._spend(len(formula) // 4)
        if effort.rounds:
            self.notes[_ROUNDING] = None
        number = None if "/" in formula else plain_number(formula)
        return formula if number is None else number

    def _spend(self, work: int) -> None:
        self._work += work
        if self._work > _MOST_WORK:
            raise Refusal("The expressions, with their functions written out, are too long to import.")


def _function(line: Tokens, scope: Scope) -> Function | None:
    """What a line of the form `f(x, y) = …` defines."""
    if "=" not in line:
        return None
    head, body = line[: line.index("=")], line[line.index("=") + 1 :]
    parameters = head[2:-1:2]
    written = f"{line[0]}({','.join(parameters)})"
    is_function = "".join(head) == written and all(map(is_name, (line[0], *parameters)))
    return Function(parameters, body, scope) if is_function else None


def _assigned(line: Tokens) -> Iterator[str]:
    """Every name that a line other than a function may change."""
    if "=" in line and not _function(line, ChainMap()):
        targets = (line[0], *(name for name, sign in pairwise(line) if sign == "="))
        yield from filter(is_name, dict.fromkeys(targets))
