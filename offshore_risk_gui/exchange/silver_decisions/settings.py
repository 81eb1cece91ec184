"""What a file says about all its trees: the rule, the payoffs that count, and the ranges of variables."""

from collections.abc import Iterator
from typing import Any

from offshore_risk_gui.analyses.decision_tree.spec import Goal, Rule, SecondPayoff
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.text import shorten
from offshore_risk_gui.exchange.silver_decisions.document import Entry, clean, part, text
from offshore_risk_gui.exchange.silver_decisions.tokens import plain_number

_DEFAULT_RULE = "expected-value-maximization"
_RULES = {
    _DEFAULT_RULE: (Goal.MAXIMISE, Rule.EXPECTED, SecondPayoff.NONE),
    "expected-value-minimization": (Goal.MINIMISE, Rule.EXPECTED, SecondPayoff.NONE),
    "maxi-min": (Goal.MAXIMISE, Rule.WORST, SecondPayoff.NONE),
    "maxi-max": (Goal.MAXIMISE, Rule.BEST, SecondPayoff.NONE),
    "mini-min": (Goal.MINIMISE, Rule.BEST, SecondPayoff.NONE),
    "mini-max": (Goal.MINIMISE, Rule.WORST, SecondPayoff.NONE),
    "max-max": (Goal.MAXIMISE, Rule.EXPECTED, SecondPayoff.MAXIMISE),
    "max-min": (Goal.MAXIMISE, Rule.EXPECTED, SecondPayoff.MINIMISE),
    "min-max": (Goal.MINIMISE, Rule.EXPECTED, SecondPayoff.MAXIMISE),
    "min-min": (Goal.MINIMISE, Rule.EXPECTED, SecondPayoff.MINIMISE),
}
_VIEWS = ("", "criterion1", "criterion2", "twoCriteria")


class Settings:
    """Raises Refusal."""

    def __init__(self, document: Entry, data: Entry) -> None:
        self._document, self._data = document, data
        self.notes: list[str] = []
        rule, view = text(document, "rule") or _DEFAULT_RULE, text(document, "viewMode")
        if rule not in _RULES:
            raise Refusal(f"There is no rule “{shorten(rule)}”. The rules are {', '.join(_RULES)}.")
        if view not in _VIEWS:
            raise Refusal(f"There is no viewMode “{shorten(view)}”. The modes are {', '.join(_VIEWS[1:])}.")
        goal, valuing, second = _RULES[rule]
        self.uses_both = second is not SecondPayoff.NONE
        self.order = (1, 0) if view == "criterion2" and not self.uses_both else (0, 1)
        """The file's payoffs that become the payoff and the second payoff."""
        if self.order[0]:
            self.notes.append("The file decides by its second payoff, so the two payoffs have changed places.")
        elif view and self.uses_both != (view == "twoCriteria"):
            self.notes.append(f"The rule “{rule}” does not go with the viewMode “{view}”. The rule was followed.")
        self.fields: dict[str, Any] = {
            **{"goal": goal, "rule": valuing, "second": second, "description": self._description()},
            **{"unit": self._unit(self.order[0]), "second_unit": self._unit(self.order[1])},
            **(self._weights() if self.uses_both else {}),
        }
        self.ranges = dict(self._ranges())
        """Low and high, by variable."""

    def _weights(self) -> dict[str, float]:
        given = self._data.get("defaultCriterion1Weight", 1.0)
        if given in ("Infinity", float("inf")):
            return {"weight": 1.0, "second_weight": 0.0}
        weight = plain_number(given)
        if weight is None or weight < 0:
            raise Refusal(f"“defaultCriterion1Weight” must be 0 or more, or Infinity, not “{shorten(str(given))}”.")
        return {"weight": weight, "second_weight": 1.0}

    def _unit(self, payoff: int) -> str:
        formats = part(self._document, "format", dict)
        shown = part(formats, f"payoff{payoff + 1}", dict) or part(formats, "payoff", dict)
        return text(shown, "currency") if shown.get("style") == "currency" else ""

    def _description(self) -> str:
        names = self._data.get("payoffNames")
        named = dict(enumerate(names)) if isinstance(names, list) else {}
        payoffs = zip(("Payoff", "Second payoff"), map(named.get, self.order), strict=True)
        lines = [
            text(self._document, "description"),
            *(text(each, "value") for each in part(self._data, "texts", list)),
            *(f"{title}: {clean(name)}." for title, name in payoffs if name and isinstance(name, str)),
        ]
        return "\n".join(filter(None, lines))

    def _ranges(self) -> Iterator[tuple[str, tuple[float, float]]]:
        jobs, left = part(self._document, "sensitivityAnalysis", dict), []
        for job in jobs:
            for variable in part(part(jobs, job, dict), "variables", list):
                low, high = plain_number(variable.get("min")), plain_number(variable.get("max"))
                if low is not None and high is not None:
                    yield text(variable, "name"), (low, high)
                elif formula := text(variable, "formula"):
                    left.append(f"{text(variable, 'name')} = {formula}")
        if left:
            listed = shorten("; ".join(left), 200)
            self.notes.append(f"The draws of its probabilistic sensitivity analysis were not carried over: {listed}.")
