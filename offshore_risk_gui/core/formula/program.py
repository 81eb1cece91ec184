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


class Function(NamedTuple):
    operation: str
    """Its name in numpy."""
    arguments: int | None = 1
    """None for two or more."""


FUNCTIONS = {
    **{name: Function(name) for name in ("abs", "sqrt", "exp", "log", "log10", "floor", "ceil", "sign")},
    **{name: Function(name) for name in ("sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh")},
    "ln": Function("log"),
    "min": Function("minimum", None),
    "max": Function("maximum", None),
    "if": Function("where", 3),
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
        return stack.pop()


def _apply(operation: str, arguments: list[Any]) -> Any:
    """The numpy operation, with NaN wherever numpy would lose one or give a signed infinity for a pole."""
    import numpy as np

    result = getattr(np, operation)(*arguments)
    first, last = arguments[0], arguments[-1]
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


def suggestion(name: str, known: Collection[str]) -> str:
    """A sentence that offers the nearest known name, or nothing."""
    near = [each for each in known if each.casefold() == name.casefold()] or difflib.get_close_matches(name, known, 1)
    return f" Did you mean “{shorten(near[0])}”?" if near else ""
