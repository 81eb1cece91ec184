"""A math.js expression as one of our formulas. Calls of functions that formulas lack are written out in full."""

import math
from collections import ChainMap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum, auto
from functools import reduce
from typing import NamedTuple

from offshore_risk_gui.core.formula.program import COMPARISONS, FUNCTIONS
from offshore_risk_gui.core.formula.tokens import MAX_LENGTH
from offshore_risk_gui.core.text import counted, shorten
from offshore_risk_gui.exchange.silver_decisions.tokens import NUMBER, Tokens, is_name, statements

MAX_NESTING = 40
_MOST_STEPS = 50_000


class Untranslatable(Exception):
    """Its text is the cause, as a sentence."""


class Drawn(Untranslatable):
    """The value depends on a random draw."""


class Level(IntEnum):
    """How tightly a formula holds together."""

    COMPARISON = auto()
    SUM = auto()
    PRODUCT = auto()
    SIGNED = auto()
    POWER = auto()
    ATOM = auto()


class Term(NamedTuple):
    text: str
    level: Level = Level.ATOM

    def within(self, level: int) -> str:
        return self.text if self.level >= level else f"({self.text})"


@dataclass(frozen=True)
class Function:
    """As in math.js, its body sees the names of the place where it was defined, as they stand when it is called."""

    parameters: Tokens
    body: Tokens
    scope: "Scope"


Scope = ChainMap[str, Term | Function | Untranslatable]

_DRAWS = frozenset(
    {"random", "randomInt", "pickRandom", "Uniform", "Exponential", "Normal", "Pareto", "Loglogistic", "Weibull"}
    | {"Erlang", "Triangular", "Trapezoidal", "LogNormal", "Bernoulli", "Binomial", "Geometric", "Poisson", "Gamma"}
)
_CONSTANTS = {
    **{"pi": "pi", "PI": "pi", "e": "exp(1)", "E": "exp(1)", "tau": "(2 * pi)", "true": "1", "false": "0"},
    **{"LN2": "log(2)", "LN10": "log(10)", "LOG2E": "(1 / log(2))", "LOG10E": "(1 / log(10))"},
    **{"SQRT2": "sqrt(2)", "SQRT1_2": "sqrt(0.5)", "phi": repr((1 + math.sqrt(5)) / 2)},
}
_ALIKE = {name for name, function in FUNCTIONS.items() if function.arguments == 1} - {"ln"}
_WRITTEN_OUT = {
    **{("log", 2): "log(x) / log(y)", ("log2", 1): "log(x) / log(2)", ("pow", 2): "x ^ y", ("square", 1): "x ^ 2"},
    **{("cube", 1): "x ^ 3", ("cbrt", 1): "sign(x) * abs(x) ^ (1 / 3)", ("mod", 2): "x - y * floor(x / y)"},
    **{("subtract", 2): "x - y", ("divide", 2): "x / y", ("fraction", 2): "x / y", ("fraction", 1): "x"},
    **{("number", 1): "x", ("fix", 1): "sign(x) * floor(abs(x))", ("round", 1): "sign(x) * floor(abs(x) + 0.5)"},
    **{("round", 2): "round(x * 10 ^ y) / 10 ^ y", ("sec", 1): "1 / cos(x)", ("csc", 1): "1 / sin(x)"},
    ("cot", 1): "1 / tan(x)",
}
_FOLDED = {"sum": "+", "add": "+", "mean": "+", "prod": "*", "multiply": "*"}
_LEVELS = {"+": Level.SUM, "-": Level.SUM, "*": Level.PRODUCT, "/": Level.PRODUCT}
_ZERO = Term("0")


@dataclass
class Effort:
    """Functions that call each other can grow without bound when they are written out."""

    steps: int = 0
    depth: int = 0
    rounds: bool = False


def translate(tokens: Tokens, scope: Scope, effort: Effort) -> str:
    """Raises Untranslatable."""
    if len(tokens) == 2 and tokens[1] == "%" and NUMBER.fullmatch(tokens[0]):
        return f"{tokens[0]} / 100"
    return _Parser(tokens, scope, {}, effort).whole().text


def _term(text: str, level: Level = Level.ATOM) -> Term:
    if len(text) > MAX_LENGTH:
        raise Untranslatable(f"Written out, it is longer than {counted(MAX_LENGTH, 'character')}.")
    return Term(text, level)


def _joined(left: Term, sign: str, right: Term) -> Term:
    level = _LEVELS.get(sign, Level.COMPARISON)
    return _term(f"{left.within(max(level, Level.SUM))} {sign} {right.within(level + 1)}", level)


def _called(name: str, *arguments: Term) -> Term:
    return _term(f"{name}({', '.join(each.text for each in arguments)})")


def _truth(term: Term) -> Term:
    return term if term.level is Level.COMPARISON else _joined(term, "!=", _ZERO)


class _Parser:
    def __init__(self, tokens: Tokens, scope: Scope, arguments: Mapping[str, Term], effort: Effort) -> None:
        self._ahead, self._last = ["", *reversed(tokens)], ""
        self._scope, self._arguments, self._effort = scope, arguments, effort
        effort.steps += len(tokens)
        if effort.steps > _MOST_STEPS:
            raise Untranslatable("It is too long to write out.")

    def whole(self) -> Term:
        term = self._choice()
        self._expect("")
        return term

    def _pop(self) -> str:
        self._last = self._ahead.pop()
        return self._last

    def _take(self, *tokens: str) -> str:
        return self._pop() if self._ahead[-1] in tokens else ""

    def _expect(self, token: str) -> None:
        if self._pop() != token:
            raise self._unexpected()

    def _unexpected(self) -> Untranslatable:
        known = {"": "It is incomplete.", "!": "Formulas have no factorial.", "[": "Formulas have no matrices."}
        return Untranslatable(known.get(self._last, f"“{shorten(self._last)}” cannot be read there."))

    def _deeper(self) -> None:
        self._effort.depth += 1
        if self._effort.depth > MAX_NESTING:
            raise Untranslatable(f"It is nested more than {MAX_NESTING} deep, or a function calls itself.")

    def _choice(self) -> Term:
        self._deeper()
        term = self._logic(("or", "xor", "and"))
        if self._take("?"):
            chosen = self._choice()
            self._expect(":")
            term = _called("if", _truth(term), chosen, self._choice())
        self._effort.depth -= 1
        return term

    def _logic(self, words: Tokens) -> Term:
        """`words` are the operators still to come, the loosest first."""
        if not words:
            return self._comparison()
        term = self._logic(words[1:])
        while word := self._take(words[0]):
            left, right = _truth(term), _truth(self._logic(words[1:]))
            either = _called("min" if word == "and" else "max", left, right)
            term = _joined(left, "!=", right) if word == "xor" else _truth(either)
        return term

    def _comparison(self) -> Term:
        term = self._sum()
        if sign := self._take(*COMPARISONS):
            term = _joined(term, sign, self._sum())
            if self._take(*COMPARISONS):
                raise Untranslatable("Releases of math.js differ on a chain of comparisons.")
        return term

    def _sum(self) -> Term:
        term = self._product()
        while sign := self._take("+", "-"):
            term = _joined(term, sign, self._product())
        return term

    def _product(self) -> Term:
        """What releases 3 and 9 of math.js read differently is refused, since a file does not say which wrote it."""
        start, opening = len(self._ahead), self._ahead[-1]
        term, before = self._signed(), ""
        while True:
            if self._is_implied():
                is_fraction = start - len(self._ahead) == 3 and NUMBER.fullmatch(opening) and before == "/"
                if before not in ("", "*") and not (is_fraction and NUMBER.fullmatch(self._last)):
                    raise Untranslatable(f"Releases of math.js differ on a product without * after “{before}”.")
                sign = "*"
            elif not (sign := self._take("*", "/", "%", "mod")):
                return term
            if sign not in _LEVELS and (before or self._ahead[-1] in ("", "+", "-", "*", "/", ")", ",")):
                raise Untranslatable(f"Releases of math.js differ on what “{sign}” means there.")
            right, before = self._signed(), sign
            term = _joined(term, sign, right) if sign in _LEVELS else self._standard("mod", [term, right])

    def _is_implied(self) -> bool:
        """Whether a factor follows with no sign, as in `2 x` or `(a)(b)`."""
        token = self._ahead[-1]
        return token == "(" or is_name(token) or bool(NUMBER.fullmatch(token) and not NUMBER.fullmatch(self._last))

    def _signed(self) -> Term:
        if sign := self._take("+", "-", "not"):
            term = self._operand()
            if sign == "not":
                return _joined(term, "==", _ZERO)
            return _term(f"-{term.within(Level.POWER)}", Level.SIGNED) if sign == "-" else term
        term = self._atom()
        if self._take("^"):
            return _term(f"{term.within(Level.ATOM)}^{self._operand().within(Level.ATOM)}", Level.POWER)
        return term

    def _operand(self) -> Term:
        self._deeper()
        term = self._signed()
        self._effort.depth -= 1
        return term

    def _atom(self) -> Term:
        token = self._pop()
        if NUMBER.fullmatch(token):
            return _term(token)
        if token == "(":
            term = self._choice()
            self._expect(")")
            return term
        if not is_name(token) and token != "mod":
            raise self._unexpected()
        return self._call(token) if self._take("(") else self._name(token)

    def _meaning(self, name: str) -> Term | Function | None:
        meaning = self._arguments.get(name) or self._scope.get(name)
        if isinstance(meaning, Untranslatable):
            raise type(meaning)(*meaning.args)
        return meaning

    def _name(self, name: str) -> Term:
        meaning = self._meaning(name)
        if isinstance(meaning, Term):
            return meaning
        if meaning is None and name in _CONSTANTS:
            return Term(_CONSTANTS[name])
        raise Untranslatable(f"No variable “{shorten(name)}” is defined before it.")

    def _call(self, name: str) -> Term:
        meaning = self._meaning(name)
        if meaning is None and name in _DRAWS:
            raise Drawn(f"“{name}” is a random draw, and the file holds no value for it.")
        arguments = [self._choice()] if self._ahead[-1] != ")" else []
        while self._take(","):
            arguments.append(self._choice())
        self._expect(")")
        if meaning is None:
            return self._standard(name, arguments)
        if isinstance(meaning, Term):
            raise Untranslatable(f"“{shorten(name)}” is a variable, not a function.")
        if len(arguments) != len(meaning.parameters):
            raise Untranslatable(f"“{shorten(name)}” takes {counted(len(meaning.parameters), 'argument')}.")
        given = dict(zip(meaning.parameters, arguments, strict=True))
        return _Parser(meaning.body, meaning.scope, given, self._effort).whole()

    def _standard(self, name: str, arguments: Sequence[Term]) -> Term:
        count = len(arguments)
        self._effort.rounds |= name == "round"
        if (name in _ALIKE and count == 1) or (name in ("min", "max") and count > 1):
            return _called(name, *arguments)
        if name in ("min", "max") and count:
            return arguments[0]
        if name in _FOLDED and count:
            total = reduce(lambda left, right: _joined(left, _FOLDED[name], right), arguments)
            return _joined(total, "/", Term(str(count))) if name == "mean" else total
        if body := _WRITTEN_OUT.get((name, count)):
            given = dict(zip("xy", arguments, strict=False))
            return _Parser(statements(body)[0], ChainMap(), given, self._effort).whole()
        raise Untranslatable(f"Formulas have no function “{shorten(name)}” of {counted(count, 'argument')}.")
