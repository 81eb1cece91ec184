"""A model's event trees as analyses: one for each initiating event."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache

from offshore_risk_gui.analyses.event_tree.spec import (
    Barrier,
    Branch,
    Condition,
    EndState,
    EventTree,
    Factor,
    HouseSetting,
    Takes,
)
from offshore_risk_gui.core.spec import Id, Link
from offshore_risk_gui.core.text import format_input
from offshore_risk_gui.core.units import Unit
from offshore_risk_gui.exchange.open_psa import own_attributes as own
from offshore_risk_gui.exchange.open_psa.definitions import (
    EVENT_TREE,
    FUNCTIONAL_EVENT,
    HOUSE_EVENT,
    INITIATOR,
    RULE,
    SEQUENCE,
    Definition,
    Model,
    unsupported,
)
from offshore_risk_gui.exchange.open_psa.document import Element
from offshore_risk_gui.exchange.open_psa.event_data import EventData, own_number
from offshore_risk_gui.exchange.open_psa.expressions import Argument, descendants
from offshore_risk_gui.exchange.open_psa.formulas import Formulas
from offshore_risk_gui.exchange.open_psa.notes import Note, note_on
from offshore_risk_gui.exchange.open_psa.paths import Expansion, Path
from offshore_risk_gui.model.events import Event


@dataclass
class _Line:
    """What one branch of the study can hold of a path: settings, and then what is collected under them."""

    settings: dict[Id, bool] = field(default_factory=dict)
    conditions: list[Condition] = field(default_factory=list)
    numbers: list[Argument] = field(default_factory=list)
    takes: Takes = Takes.ALWAYS
    probability: float | Link | None = None


class EventTrees:
    """A tree that is only linked to is written out in those that link to it."""

    def __init__(self, model: Model, formulas: Formulas, data: EventData) -> None:
        self._model, self._formulas, self._data = model, formulas, data
        self._expansion = expansion = Expansion(model, data.expressions)
        self._conditions, self._amount = cache(self._read_conditions), cache(data.expressions.amount)
        used = {*expansion.starts.values(), *(part for parts in expansion.uses.values() for part in parts)}
        unstarted = [tree for tree in model.of_kind(EVENT_TREE) if tree not in used]
        self._analysis_of = {tree: self._id(start) for start, tree in reversed(expansion.starts.items())}
        self._overlapping: dict[Definition, None] = {}
        self._barrier_logic: dict[Definition, Id] = {}
        self.made_from: dict[Id, set[Definition]] = {}
        roots = {}
        for start in (*expansion.starts, *unstarted):
            roots[start] = expansion.root(start)
            self.made_from[self._id(start)] = expansion.visited
        self.analyses = [self._analysis(start, root) for start, root in roots.items()]
        idle = [found for found in model.of_kind(INITIATOR, RULE) if found not in used and found not in roots]
        self.notes: list[Note] = [
            *note_on(unstarted, "no initiating event leads to this event tree."),
            *note_on(idle, "not imported, since it has no part in any event tree."),
            *note_on(
                list(self._overlapping),
                "paths that may not exclude each other end in the same sequence. Their frequencies are added, "
                "where SCRAM takes the union of their formulas.",
            ),
        ]

    def _id(self, start: Definition, *part: object) -> Id:
        return self._model.id(f"{start.kind} {start.name}", " ".join(map(str, part)))

    def _part_id(self, start: Definition, part: Definition) -> Id:
        return self._id(start, part.kind, part.tree.attributes["name"] if part.tree else "", part.name)

    def _analysis(self, start: Definition, root: Path) -> EventTree:
        tree, visited = self._expansion.starts.get(start, start), self.made_from[self._id(start)]
        self._barrier_logic = {}
        branches = tuple(self._branches(start, root))
        rank = {element: place for place, element in enumerate(self._expansion.tree_order)}
        columns = [part for part in self._model.of_kind(FUNCTIONAL_EVENT) if part in visited]
        ends = {branch.end_state for branch in branches}
        logic = start.element.properties.get(own.INITIATING_LOGIC)
        initiating = self._model.named("event", logic, start.element, start) if logic else None
        mission_time = own_number(tree.element, own.MISSION)
        is_own = mission_time is not None
        return EventTree(
            id=self._id(start),
            name=tree.tag if is_own else start.tag,
            description=tree.element.label,
            initiator=start.element.label or (start.tag if start is not tree and not is_own else ""),
            frequency=self._data.own_value(start, own.FREQUENCY),
            initiating_logic=self._model.id(initiating.kind, initiating.name) if initiating else None,
            mission_time=self._data.expressions.mission_time if mission_time is None else mission_time,
            consequence_unit=tree.element.properties.get(own.CONSEQUENCE_UNIT, ""),
            barriers=tuple(
                Barrier(
                    id=self._part_id(start, column),
                    name=column.tag,
                    description=column.element.label,
                    logic=self._barrier_logic.get(column),
                )
                for column in sorted(columns, key=lambda column: rank[column.tree or column.element])
            ),
            branches=branches,
            end_states=tuple(self._end_states(start, ends)),
        )

    def _end_states(self, start: Definition, ends: set[Id | None]) -> Iterator[EndState]:
        """Sequences of one tag are one end state."""
        visited = self.made_from[self._id(start)]
        for sequence in (found for found in self._model.of_kind(SEQUENCE) if found in visited):
            if (key := self._id(start, SEQUENCE, sequence.tag)) in ends:
                ends.remove(key)
                consequence = self._data.own_value(sequence, own.CONSEQUENCE)
                yield EndState(id=key, name=sequence.tag, description=sequence.element.label, consequence=consequence)

    def _branches(self, start: Definition, root: Path) -> Iterator[Branch]:
        lines = self._lines(root)
        if lines[0].conditions:
            lines.insert(0, _Line())
        waiting: list[tuple[Path, list[_Line], Id | None, frozenset[tuple[Path, Path]]]] = [
            (root, lines, None, frozenset())
        ]
        sides: dict[object, Path] = {}
        count = 0
        while waiting:
            path, lines, parent, loose_forks = waiting.pop()
            for line in lines:
                count += 1
                branch = self._branch(line, self._id(start, count), parent)
                if line is lines[0] and path.column:
                    label = path.column.element.properties.get(own.STATE + path.state, path.state)
                    branch = branch.replace(name=label, barrier=self._part_id(start, path.column))
                if line is lines[-1] and path.sequence:
                    branch = branch.replace(end_state=self._id(start, SEQUENCE, path.sequence.tag))
                elif line is lines[-1] and path.continues_in:
                    branch = branch.replace(continues_in=self._analysis_of[path.continues_in])
                parent = branch.id
                yield branch
            if end := path.sequence or path.continues_in:
                self._watch_overlap(start, end, loose_forks, sides)
            below = [self._lines(child) for child in path.children]
            is_loose = len(below) > 1 and not self._settle_fork([each[0] for each in below], path.children[0].column)
            for child, own_lines in reversed(list(zip(path.children, below, strict=True))):
                waiting.append((child, own_lines, parent, loose_forks | {(path, child)} if is_loose else loose_forks))

    def _watch_overlap(
        self, start: Definition, end: Definition, taken: frozenset[tuple[Path, Path]], sides: dict[object, Path]
    ) -> None:
        if any(sides.setdefault((end, fork), side) is not side for fork, side in taken):
            self._overlapping[start] = None

    def _branch(self, line: _Line, branch_id: Id, parent: Id | None) -> Branch:
        return Branch(
            id=branch_id,
            parent=parent,
            takes=Takes.OWN if line.conditions or parent is None else line.takes,
            probability=line.probability,
            conditions=tuple(line.conditions),
            factors=tuple(Factor(value=self._data.number(number, Unit.PROBABILITY)) for number in line.numbers),
            settings=tuple(HouseSetting(event=event, state=state) for event, state in line.settings.items()),
        )

    def _lines(self, path: Path) -> list[_Line]:
        lines = [_Line()]
        for element, user in path.instructions:
            given = Argument(element.arguments(1)[0], user)
            if element.tag == "collect-formula":
                lines[-1].conditions += self._conditions(*given)
            elif element.tag == "collect-expression":
                self._collect_number(given, lines[-1])
            else:
                if element.attributes.get("direction", "forward") != "forward":
                    raise element.error("Only the direction “forward” of <set-house-event> is supported.")
                if given.element.tag not in ("constant", "bool"):
                    raise unsupported(given.element)
                if lines[-1].conditions:
                    lines.append(_Line())
                house = self._model.named(HOUSE_EVENT, element.required("name"), element, user)
                lines[-1].settings[self._model.id(HOUSE_EVENT, house.name)] = given.element.truth()
        return lines

    def _collect_number(self, given: Argument, line: _Line) -> None:
        """One that changes with the mission time becomes an event, which no other branch shares."""
        amount = self._amount(*given)
        if amount.value < 0:
            raise given.element.error(f"A collected number must be at least 0, not {format_input(amount.value)}.")
        if amount.degree == 0:
            line.numbers.append(given)
            return
        name = f"{given.user.name}/{len(self._data.events) + 1}"
        parts = given.parts()
        negated = given.element.tag == "sub" and len(parts) == 2 and self._amount(*parts[0]) == (1, 0)
        event = Event(id=self._model.id("collected", name), name=name)
        self._data.events.append(self._data.with_data(event, parts[1] if negated else given))
        line.conditions.append(Condition(logic=event.id, negated=negated))

    def _read_conditions(self, formula: Element, user: Definition, negated: bool = False) -> list[Condition]:
        if formula.tag == "not":
            return self._read_conditions(formula.arguments(1)[0], user, not negated)
        return [Condition(logic=self._formulas.node(formula, user), negated=negated)]

    def _settle_fork(self, lines: Sequence[_Line], column: Definition | None) -> bool:
        """Turns what the paths collect into the fork's own values. False if their formulas may overlap."""
        if all(line.numbers and not line.conditions for line in lines):
            if math.isclose(sum(self._amount(*line.numbers[0]).value for line in lines), 1, rel_tol=1e-12):
                self._share_out(lines)
            return True
        if len(lines) == 2 and all(len(line.conditions) == 1 and not line.settings for line in lines):
            fails, works = sorted(lines, key=lambda line: line.conditions[0].negated)
            logic = fails.conditions[0].logic
            if [*fails.conditions, *works.conditions] == [Condition(logic=logic), Condition(logic=logic, negated=True)]:
                works.takes, works.conditions = Takes.REST, []
                if column and self._barrier_logic.setdefault(column, logic) == logic:
                    fails.takes, fails.conditions = Takes.FAILURE, []
                return True
        return all(_exclude(one, other) for place, one in enumerate(lines) for other in lines[:place])

    def _share_out(self, lines: Sequence[_Line]) -> None:
        """A number that is written as 1 less the others is the rest, and so keeps following them."""
        numbers = [line.numbers.pop(0) for line in lines]
        shapes = sorted(_shape(number.element) for number in numbers)
        has_rest = False
        for line, number in zip(lines, numbers, strict=True):
            taken = [_shape(part) for part in (number.element, *number.element.content[1:])]
            if number.element.tag == "sub" and sorted(taken) == shapes and not has_rest:
                line.takes, has_rest = Takes.REST, True
            else:
                line.takes, line.probability = Takes.OWN, self._data.number(number, Unit.PROBABILITY)


def _exclude(one: _Line, other: _Line) -> bool:
    opposites = {(condition.logic, not condition.negated) for condition in one.conditions}
    return one.settings == other.settings and any((c.logic, c.negated) in opposites for c in other.conditions)


def _shape(element: Element) -> str:
    return repr([(part.tag, part.attributes) for part in (element, *descendants(element))])
