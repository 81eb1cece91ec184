"""The values of numeric expressions, and how they depend on the mission time."""

import math
import operator
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial, reduce
from statistics import fmean
from typing import NamedTuple

from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.exchange.open_psa.definitions import PARAMETER, Definition, Model, in_order, unsupported
from offshore_risk_gui.exchange.open_psa.document import Element
from offshore_risk_gui.model.events import LAWS, Event, EventModel

EVENT_MODELS: Mapping[str, Mapping[int, EventModel]] = {
    "exponential": {2: EventModel.RATE},
    "GLM": {4: EventModel.REPAIRABLE},
    "Weibull": {4: EventModel.WEIBULL},
    "periodic-test": {4: EventModel.TESTED, 5: EventModel.TESTED_WITH_REPAIR},
}
"""By tag and number of arguments."""
CHOICES = ("ite", "switch")


class Amount(NamedTuple):
    value: float
    """At the model's mission time."""
    degree: int | None = 0
    """The power of the mission time that it is proportional to; None if it depends on it in another way."""


class Argument(NamedTuple):
    """An expression, and the definition in whose scope its names are looked up."""

    element: Element
    user: Definition

    def parts(self) -> list["Argument"]:
        return [Argument(part, self.user) for part in self.element.content]


class _Function(NamedTuple):
    counts: tuple[int, ...]
    """The numbers of arguments that it takes; empty for any."""
    apply: Callable[..., float]


def _folding(operation: Callable[[float, float], float]) -> _Function:
    return _Function((), lambda *values: reduce(operation, values))


def _lognormal_mean(first: float, second: float, level: float | None = None) -> float:
    """The arguments are μ and σ, or the mean, the error factor and its level."""
    return math.exp(first + second**2 / 2) if level is None else first


_TRIGONOMETRIC = ("sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh")
OF_ONE = ("exp", "log", "log10", "sqrt", "ceil", "floor", *_TRIGONOMETRIC)
_COMPARISONS = {"eq": "eq", "df": "ne", "lt": "lt", "gt": "gt", "leq": "le", "geq": "ge"}
_FUNCTIONS: Mapping[str, _Function] = {
    **{tag: _Function((1,), getattr(math, tag)) for tag in OF_ONE},
    **{tag: _Function((2,), getattr(operator, name)) for tag, name in _COMPARISONS.items()},
    "pi": _Function((0,), lambda: math.pi),
    "neg": _Function((1,), operator.neg),
    "abs": _Function((1,), abs),
    "add": _folding(operator.add),
    "sub": _folding(operator.sub),
    "mul": _folding(operator.mul),
    "div": _folding(operator.truediv),
    "min": _folding(min),
    "max": _folding(max),
    "mean": _Function((), lambda *values: fmean(values)),
    "pow": _Function((2,), math.pow),
    "mod": _Function((2,), math.fmod),
    "not": _Function((1,), operator.not_),
    "and": _Function((), lambda *values: all(values)),
    "or": _Function((), lambda *values: any(values)),
    "uniform-deviate": _Function((2,), lambda low, high: (low + high) / 2),
    "normal-deviate": _Function((2,), lambda mean, _: mean),
    "lognormal-deviate": _Function((2, 3), _lognormal_mean),
    "gamma-deviate": _Function((2,), operator.mul),
    "beta-deviate": _Function((2,), lambda a, b: a / (a + b)),
}
_KEEP_DEGREE = ("neg", "abs", "add", "sub", "min", "max", "mean")


def descendants(element: Element) -> Iterator[Element]:
    """The content of an element at every depth, in the order of the file."""
    waiting = element.content[::-1]
    while waiting:
        yield (found := waiting.pop())
        waiting += found.content[::-1]


def event_model(element: Element) -> EventModel | None:
    if element.tag == "periodic-test" and len(element.content) == 11:
        raise element.error("<periodic-test> with 11 arguments is not supported; only those with 4 or 5 are.")
    models = EVENT_MODELS.get(element.tag)
    return models[len(element.arguments(*models))] if models else None


def cases(element: Element) -> tuple[list[tuple[Element, Element]], Element]:
    """The conditions and values of an <ite> or a <switch>, and its value if none holds."""
    if element.tag == "ite":
        condition, then, otherwise = element.arguments(3)
        return [(condition, then)], otherwise
    *listed, otherwise = element.arguments()
    if otherwise.tag == "case" or any(case.tag != "case" for case in listed):
        raise element.error("<switch> takes its <case>s, and then the value for when none holds.")
    return [(condition, then) for condition, then in (case.arguments(2) for case in listed)], otherwise


class Expressions:
    """Evaluates with every deviate at its mean."""

    def __init__(self, model: Model, mission_time: float) -> None:
        self._model, self.mission_time = model, mission_time
        self.uses = {
            parameter: [model.find(e, parameter) for e in descendants(parameter.element) if e.tag == PARAMETER]
            for parameter in model.of_kind(PARAMETER)
        }
        self.parameters: dict[Definition, Amount] = {}
        for parameter in in_order(self.uses):
            self.parameters[parameter] = self.amount(parameter.element.arguments(1)[0], parameter)

    def amount(self, element: Element, user: Definition) -> Amount:
        if element.tag in ("float", "int"):
            return Amount(element.number("value"))
        if element.tag == "bool":
            return Amount(float(element.truth()))
        if element.tag == "system-mission-time":
            return Amount(self.mission_time, 1)
        if element.tag == PARAMETER:
            return self.parameters[self._model.find(element, user)]
        if element.tag in CHOICES:
            chosen, is_settled = self.chosen(element, user)
            amount = self.amount(chosen, user)
            return amount if is_settled else Amount(amount.value, None)
        function = _function(element)
        amounts = [self.amount(argument, user) for argument in element.arguments(*function.counts)]
        try:
            value = float(function.apply(*(amount.value for amount in amounts)))
        except Refusal as refusal:
            raise element.error(f"In the {user}: {refusal}") from None
        except (ArithmeticError, ValueError):
            value = math.nan
        if not math.isfinite(value):
            given = ", ".join(f"{amount.value:g}" for amount in amounts[:6])
            raise element.error(f"In the {user}: <{element.tag}> of {given} has no finite value.")
        return Amount(value, _degree(element.tag, [amount.degree for amount in amounts]))

    def chosen(self, choice: Element, user: Definition) -> tuple[Element, bool]:
        """The value that an <ite> or a <switch> takes, and whether it does so at every mission time."""
        listed, otherwise = cases(choice)
        is_settled = True
        for condition, then in listed:
            amount = self.amount(condition, user)
            is_settled &= amount.degree == 0
            if amount.value:
                return then, is_settled
        return otherwise, is_settled


def _function(element: Element) -> _Function:
    if model := event_model(element):
        return _Function((), partial(_event_probability, model))
    if element.tag not in _FUNCTIONS:
        raise unsupported(element)
    return _FUNCTIONS[element.tag]


def _event_probability(model: EventModel, *values: float) -> float:
    law = LAWS[model]
    # An event is made only to check the arguments' bounds.
    Event().replace(**dict(zip((*law.fields, "exposure_time"), values, strict=True)))
    return law.function(*values)


def _degree(tag: str, degrees: Sequence[int | None]) -> int | None:
    known = [degree for degree in degrees if degree is not None]
    if len(known) < len(degrees):
        return None
    if tag == "mul":
        return sum(known)
    if tag == "div":
        return known[0] - sum(known[1:])
    if not any(known):
        return 0
    return known[0] if tag in _KEEP_DEGREE and len(set(known)) == 1 else None
