"""An event tree with its rules, named branches and links written out, as the paths that it stands for."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from offshore_risk_gui.core.text import format_number, shorten
from offshore_risk_gui.exchange.open_psa.definitions import (
    BRANCH,
    EVENT_TREE,
    FUNCTIONAL_EVENT,
    INITIATOR,
    RULE,
    SEQUENCE,
    Definition,
    Model,
    in_order,
    unsupported,
)
from offshore_risk_gui.exchange.open_psa.document import Element
from offshore_risk_gui.exchange.open_psa.expressions import Argument, Expressions, descendants

PATH_LIMIT = 50_000
STEP_LIMIT = 300_000
"""Both for the whole model, since a few named branches or rules can double the work at every level."""

_ENDS = ("fork", SEQUENCE, BRANCH)
_TESTS = ("test-functional-event", "test-initiating-event")


@dataclass(eq=False)
class Path:
    """From one fork to the next. It has children, a sequence or a tree to continue in."""

    state: str = ""
    column: Definition | None = None
    """The functional event of its fork; None for the root, and for a mere step."""
    instructions: list[Argument] = field(default_factory=list)
    """Those that collect or set something."""
    children: list["Path"] = field(default_factory=list)
    sequence: Definition | None = None
    continues_in: Definition | None = None


class _Place(NamedTuple):
    path: Path
    element: Element
    tree: Definition
    states: Mapping[str, str]


class Expansion:
    def __init__(self, model: Model, expressions: Expressions) -> None:
        self._model, self._expressions = model, expressions
        self._paths = self._steps = 0
        self.starts: dict[Definition, Definition] = {}
        """The event tree of each initiating event that has one."""
        for initiator in model.of_kind(INITIATOR):
            if name := initiator.element.attributes.get(EVENT_TREE, "").strip():
                self.starts[initiator] = model.named(EVENT_TREE, name, initiator.element, initiator)
        self._trees = {tree.element: tree for tree in model.of_kind(EVENT_TREE)}
        parts = model.of_kind(EVENT_TREE, BRANCH, SEQUENCE, RULE)
        self.uses = {part: list(self._used_by(part)) for part in parts}
        self.tree_order = [part.element for part in reversed(in_order(self.uses)) if part.kind == EVENT_TREE]
        """Each before those that it links to."""
        # A tree that asks what has happened is not the same for everyone who links to it.
        asks = any(element.tag in _TESTS for part in parts for element in descendants(part.element))
        self._own_analyses = set() if asks else set(self.starts.values())
        self._start: Definition | None = None
        self.visited: set[Definition] = set()

    def _used_by(self, part: Definition) -> Iterator[Definition]:
        body = part.element.part("initial-state") if part.kind == EVENT_TREE else part.element
        tree = self._trees.get(part.tree or part.element)
        for element in descendants(body):
            if element.tag in (RULE, EVENT_TREE):
                yield self._model.find(element, part)
            elif element.tag in (BRANCH, SEQUENCE) and tree:
                yield self._model.part(element.tag, element.required("name"), element, tree)

    def root(self, start: Definition) -> Path:
        """Of an initiating event or a tree; `visited` is then all that it was made from."""
        tree, root = self.starts.get(start, start), Path()
        self._start, self.visited = start, {start, tree}
        waiting = [_Place(root, tree.element.part("initial-state"), tree, {})]
        while waiting:
            waiting += self._follow(waiting.pop())
        return root

    def _follow(self, place: _Place) -> list[_Place]:
        path, element, tree, states = place
        *instructions, end = element.arguments()
        if end.tag not in _ENDS:
            raise end.error(f"<{element.tag}> must end in a <fork>, <sequence> or <branch>, not <{shorten(end.tag)}>.")
        if link := self._carry_out(instructions, tree, path.instructions, states):
            raise link.error("A link to another event tree must be the last instruction of a sequence.")
        if end.tag == "fork":
            return self._fork(end, place)
        target = self._model.part(end.tag, end.required("name"), end, tree)
        self.visited.add(target)
        self._count(end)
        if target.kind == BRANCH:
            return [place._replace(element=target.element)]
        closing: list[Argument] = []
        link = self._carry_out(target.element.content, target, closing, states)
        if closing:
            path.children.append(path := self._path(end, instructions=closing))
        if link is None:
            path.sequence = target
        elif (onward := self._model.find(link, target)) in self._own_analyses:
            path.continues_in = onward
        else:
            self.visited.add(onward)
            path.children.append(path := self._path(link))
            return [_Place(path, onward.element.part("initial-state"), onward, {})]
        return []

    def _fork(self, fork: Element, place: _Place) -> list[_Place]:
        column = self._model.part(FUNCTIONAL_EVENT, fork.required(FUNCTIONAL_EVENT), fork, place.tree)
        if column.name in place.states:
            raise fork.error(f"The path forks on the {column} for the second time.")
        self.visited.add(column)
        places = []
        for element in fork.arguments():
            if element.tag != "path":
                raise unsupported(element)
            child = self._path(element)
            child.state, child.column = element.required("state"), column
            place.path.children.append(child)
            self._count(element, len(place.states) // 50)
            places.append(_Place(child, element, place.tree, {**place.states, column.name: child.state}))
        return places

    def _carry_out(
        self, instructions: list[Element], user: Definition, found: list[Argument], states: Mapping[str, str]
    ) -> Element | None:
        """Adds to `found`, and returns the link that they end in."""
        waiting = [Argument(element, user) for element in reversed(instructions)]
        link = None
        while waiting:
            element, user = instruction = waiting.pop()
            self._count(element)
            if link:
                raise link.error("A link to another event tree must be the last instruction of a sequence.")
            if element.tag in ("collect-formula", "collect-expression", "set-house-event"):
                found.append(instruction)
            elif element.tag == "block":
                waiting += reversed(instruction.parts())
            elif element.tag == RULE:
                self.visited.add(rule := self._model.find(element, user))
                waiting += reversed(Argument(rule.element, rule).parts())
            elif element.tag == "if":
                condition, then, *otherwise = (Argument(part, user) for part in element.arguments(2, 3))
                waiting += [then] if self._holds(condition, states) else otherwise
            elif element.tag == EVENT_TREE:
                link = element
            else:
                raise unsupported(element)
        return link

    def _holds(self, condition: Argument, states: Mapping[str, str]) -> bool:
        element = condition.element
        self._count(element)
        if element.tag == "test-functional-event":
            return states.get(element.required("name")) == element.required("state")
        if element.tag == "test-initiating-event":
            return self._model.named(INITIATOR, element.required("name"), *condition) is self._start
        if element.tag in ("not", "and", "or"):
            element.arguments(*([1] if element.tag == "not" else []))
            truths = [self._holds(part, states) for part in condition.parts()]
            return {"not": not truths[0], "and": all(truths), "or": any(truths)}[element.tag]
        parts = (element, *descendants(element))
        if varying := next((part for part in parts if part.tag in ("parameter", "system-mission-time")), None):
            raise varying.error(f"<{varying.tag}> is not supported in the condition of an <if>.")
        return bool(self._expressions.amount(*condition).value)

    def _path(self, place: Element, instructions: list[Argument] | None = None) -> Path:
        self._paths += 1
        if self._paths > PATH_LIMIT:
            limit = format_number(PATH_LIMIT)
            raise place.error(f"Written out, the event trees have more than the limit of {limit} branches.")
        return Path(instructions=instructions or [])

    def _count(self, place: Element, steps: int = 1) -> None:
        self._steps += steps
        if self._steps > STEP_LIMIT:
            limit = format_number(STEP_LIMIT)
            raise place.error(f"Written out, the event trees have more than the limit of {limit} instructions.")
