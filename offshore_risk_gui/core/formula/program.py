"""A parsed formula, and its evaluation on numbers or arrays."""

import difflib
import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, NamedTuple

from offshore_risk_gui.core.formula.tokens import FormulaError, Token
from offshore_risk_gui.core.text import shorten

CONSTANTS = {"pi": math.pi, "π": math.pi}
COMPARISONS = {
    **{"<": "less", "<=": "less_equal", ">": "greater", ">=": "greater_equal"},
    **{"==": "equal", "!=": "not_equal"},
}
OPERATORS = {"+": "add", "-": "subtract", "*": "multiply", "/": "divide", "^": "power"}
_MULTIPLIED_POWERS = frozenset(range(1, 17))


class Function(NamedTuple):
    operation: str
    """Its name in numpy."""
    meaning: str
    arguments: int | None = 1
    """None for two or more."""


_AS_IN_NUMPY = {
    **{"abs": "Absolute value", "sqrt": "Square root", "sign": "−1, 0 or 1"},
    **{"exp": "e to the power of", "log": "Natural logarithm", "log10": "Logarithm to base 10"},
    **{"floor": "Rounded down", "ceil": "Rounded up"},
    **{"sin": "Sine, of radians", "cos": "Cosine, of radians", "tan": "Tangent, of radians"},
    **{"asin": "Arcsine, in radians", "acos": "Arccosine, in radians", "atan": "Arctangent, in radians"},
    **{"sinh": "Hyperbolic sine", "cosh": "Hyperbolic cosine", "tanh": "Hyperbolic tangent"},
}
FUNCTIONS = {
    **{name: Function(name, meaning) for name, meaning in _AS_IN_NUMPY.items()},
    "ln": Function("log", "Natural logarithm"),
    "min": Function("minimum", "Smallest of two or more values", None),
    "max": Function("maximum", "Largest of two or more values", None),
    "if": Function("where", "if(x > 0, a, b) is a where x > 0, and otherwise b", 3),
}


class Action(Enum):
    NUMBER = auto()
    LOAD = auto()
    STORE = auto()
    APPLY = auto()


class Step(NamedTuple):
    """One step of a stack machine, so that evaluating needs no recursion."""

    action: Action
    name: str = ""
    number: float = 0.0
    arguments: int = 0


@dataclass(frozen=True)
class Formula:
    steps: tuple[Step, ...]
    inputs: Mapping[str, Token]
    """The names that it needs values for, each with its first use."""
    definitions: Mapping[str, Token]
    """Its named lines."""
    unused: tuple[str, ...]
    """Named lines that no later line uses."""
    is_comparison: bool
    """Whether the result is true (1) or false (0) and not a quantity."""
    result_name: str = ""
    """The name of its last line, if that has one."""

    def name_errors(self, known: Collection[str], noun: str = "variable") -> list[FormulaError]:
        """Names that are not among those known, and named lines that would hide one that is."""
        errors = [
            token.error(f"“{shorten(name)}” is already a {noun}. Give this line another name.")
            for name, token in self.definitions.items()
            if name in known
        ]
        unknown = [token for name, token in self.inputs.items() if name not in known]
        for token in unknown[:10]:
            hint = suggestion(token.text, [*known, *self.definitions, *CONSTANTS])
            if token.text in FUNCTIONS:
                hint = f" For the function, write {token.text}(…)."
            errors.append(token.error(f"There is no {noun} “{shorten(token.text)}”.{hint}"))
        return errors

    def evaluate(self, values: Mapping[str, Any]) -> Any:
        """The result for numbers or arrays, as numpy broadcasts them.

        An undefined value (root or logarithm out of range, division by zero) is NaN, and so is all that depends on
        it; only the branch that an `if` does not take is ignored. Overflow gives an infinity.
        """
        return self._run(values)[0]

    def evaluate_lines(self, values: Mapping[str, Any]) -> dict[str, Any]:
        """The value of every named line, in one evaluation. A last line without a name is under ""."""
        result, names = self._run(values)
        return {**{name: names.get(name) for name in self.definitions}, self.result_name: result}

    def _run(self, values: Mapping[str, Any]) -> tuple[Any, dict[str, Any]]:
        import numpy as np

        names = {name: np.asarray(values[name], dtype=float) for name in self.inputs}
        stack: list[Any] = []
        with np.errstate(all="ignore"):
            for step in self.steps:
                if step.action is Action.NUMBER:
                    stack.append(np.float64(step.number))
                elif step.action is Action.LOAD:
                    stack.append(names[step.name])
                elif step.action is Action.STORE:
                    names[step.name] = stack.pop()
                else:
                    stack[-step.arguments :] = [_apply(step.name, stack[-step.arguments :])]
        return stack.pop(), names


def _apply(operation: str, arguments: list[Any]) -> Any:
    """The numpy operation, with NaN wherever numpy would lose one or give a signed infinity for a pole."""
    import numpy as np

    first, last = arguments[0], arguments[-1]
    if operation == "power" and last.ndim == 0 and float(last) in _MULTIPLIED_POWERS:
        return _whole_power(first, int(last))
    result = getattr(np, operation)(*arguments)
    if operation in ("divide", "log", "log10"):
        undefined = last == 0
    elif operation == "where":
        undefined = np.isnan(first)
    elif operation == "power":
        undefined = np.isnan(first) | np.isnan(last) | ((first == 0) & (last < 0))
    elif operation in COMPARISONS.values():
        result, undefined = result.astype(float), np.isnan(first) | np.isnan(last)
    else:
        return result
    return np.where(undefined, np.nan, result) if undefined.any() else result


def _whole_power(base: Any, exponent: int) -> Any:
    """By squaring: the general power is many times slower, above all for a negative base."""
    if exponent == 1:
        return base
    half = _whole_power(base, exponent // 2)
    return half * half * base if exponent % 2 else half * half


def suggestion(name: str, known: Collection[str]) -> str:
    """A sentence that offers the nearest known name, or nothing."""
    near = [each for each in known if each.casefold() == name.casefold()] or difflib.get_close_matches(name, known, 1)
    return f" Did you mean “{shorten(near[0])}”?" if near else ""
