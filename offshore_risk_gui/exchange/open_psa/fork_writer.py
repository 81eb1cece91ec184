"""What the paths of a fork collect: all numbers, or in a tree with any logic all formulas, as SCRAM demands."""

from collections.abc import Mapping, Sequence
from xml.etree.ElementTree import Element as Xml

from offshore_risk_gui.analyses.event_tree.spec import Condition
from offshore_risk_gui.core.spec import Id, Link, Quantity
from offshore_risk_gui.core.units import Unit
from offshore_risk_gui.exchange.open_psa.gate_writer import GateWriter
from offshore_risk_gui.exchange.open_psa.markup import Names, constant, number, xml
from offshore_risk_gui.exchange.open_psa.number_writer import PROBABILITY, NumberWriter
from offshore_risk_gui.exchange.open_psa.unfolding import Arm

_FACTOR = Quantity("Factor", Unit.PROBABILITY, minimum=0)


def is_numeric(arms: Sequence[Arm]) -> bool:
    return len(arms) > 1 and all(arm.is_rest or (arm.probability is not None and not arm.conditions) for arm in arms)


def is_exclusive(arms: Sequence[Arm]) -> bool:
    """Whether the formulas written for them are sure to exclude each other."""
    asking = [arm for arm in arms if not arm.is_rest]
    if len(asking) < 2 or is_numeric(arms):
        return True
    return all(
        one.houses == other.houses
        and any(condition.replace(negated=not condition.negated) in other.conditions for condition in one.conditions)
        for place, one in enumerate(asking)
        for other in asking[:place]
    )


class ForkWriter:
    def __init__(self, gates: GateWriter, numbers: NumberWriter, names: Names) -> None:
        self._gates, self._numbers, self._names = gates, numbers, names
        self.events: list[Xml] = []
        """The basic events that stand for numbers."""
        self.gates: list[Xml] = []

    def numbers(self, arms: Sequence[Arm]) -> list[list[Xml]]:
        """The instructions of each, in a tree without logic."""
        given = [self._numbers.expression(a.probability, PROBABILITY) for a in arms if a.probability is not None]
        found = []
        for arm in arms:
            values = [self._numbers.expression(factor, _FACTOR) for factor in arm.factors]
            if arm.probability is not None:
                values.insert(0, self._numbers.expression(arm.probability, PROBABILITY))
            elif arm.is_rest and given:
                rest = 1 - sum(self._value(each.probability) for each in arms)
                # Rounding must not take the rest below 0.
                values.insert(0, xml("sub", number(1), *given) if rest > 1e-12 else number(max(rest, 0)))
            found.append([xml("collect-expression", value) for value in values])
        return found

    def formulas(self, arms: Sequence[Arm]) -> list[list[Xml]]:
        """The instructions of each, in a tree with logic."""
        if is_numeric(arms):
            asked = self._shared_out(arms)
        else:
            asked = {arm: self._terms(arm) for arm in arms if not arm.is_rest}
        found = []
        for arm in arms:
            settings = {setting.event: setting.state for setting in arm.branch.settings}
            own = [xml("collect-formula", term) for term in asked.get(arm, ())]
            factors = [self._event(arm, self._numbers.expression(factor, PROBABILITY)) for factor in arm.factors]
            before = [] if arm in asked else self._rest(arm, asked)
            found.append([*before, *self._set(settings), *own, *(xml("collect-formula", f) for f in factors)])
        return found

    def _terms(self, arm: Arm) -> list[Xml]:
        terms = [self._literal(condition) for condition in arm.conditions]
        if arm.probability is not None:
            terms.append(self._event(arm, self._numbers.expression(arm.probability, PROBABILITY)))
        return terms

    def _rest(self, rest: Arm, asked: Mapping[Arm, list[Xml]]) -> list[Xml]:
        """That none of its siblings is taken, each under its own settings."""
        found, state = [], self._gates.network.events
        for sibling, terms in asked.items():
            houses = {setting.event: setting.state for setting in sibling.branch.settings}
            distinct = list({repr([(e.tag, e.attrib) for e in term.iter()]): term for term in terms}.values())
            if len(distinct) > 1:
                named = [self._gates.extra_gate("negation", t, self.gates) if len(t) else t for t in distinct]
                distinct = [self._gates.extra_gate(sibling.branch.name or "branch", xml("and", *named), self.gates)]
            found += self._set(houses)
            found.append(xml("collect-formula", _negated(distinct[0]) if distinct else constant(False)))
            found += self._set({house: rest.houses.get(house, state[house].state) for house in houses})
        return found

    def _shared_out(self, arms: Sequence[Arm]) -> dict[Arm, list[Xml]]:
        """Each takes its share of what those before it leave. The least likely go first, to keep their digits."""
        shares = {arm: self._value(arm.probability) for arm in arms}
        for arm in (arm for arm in arms if arm.is_rest):
            shares[arm] = max(1 - sum(shares.values()), 0)
        order = sorted(arms, key=lambda arm: (len(arms) == 2 and arm.is_rest, shares[arm]))
        asked: dict[Arm, list[Xml]] = {}
        passed: list[Xml] = []
        for place, arm in enumerate(order[:-1]):
            if len(arms) == 2 and arm.probability is not None:
                share = self._numbers.expression(arm.probability, PROBABILITY)
            else:
                share = number(shares[arm] / sum(shares[other] for other in order[place:]))
            event = self._event(arm, share)
            asked[arm] = [*passed, event]
            passed.append(_negated(event))
        return {**asked, order[-1]: passed}

    def _value(self, probability: float | Link | None) -> float:
        return 0.0 if probability is None else self._numbers.value(probability, Unit.PROBABILITY)

    def _literal(self, condition: Condition) -> Xml:
        reference = self._gates.reference(condition.logic)
        return _negated(reference) if condition.negated else reference

    def _event(self, arm: Arm, expression: Xml) -> Xml:
        words = (arm.barrier.name if arm.barrier else "", arm.branch.name)
        name = self._names.new("-".join(filter(None, words)) or "branch")
        self.events.append(xml("define-basic-event", expression, name=name))
        return xml("basic-event", name=name)

    def _set(self, houses: Mapping[Id, bool]) -> list[Xml]:
        references = ((self._gates.reference(house), state) for house, state in houses.items())
        return [xml("set-house-event", constant(state), name=house.attrib["name"]) for house, state in references]


def _negated(term: Xml) -> Xml:
    return term[0] if term.tag == "not" else xml("not", term)
