"""What the files of one model define, and how a name finds its definition."""

import hashlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter

from offshore_risk_gui.core.problems import FileError
from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.core.text import shorten
from offshore_risk_gui.exchange.open_psa.document import Element
from offshore_risk_gui.exchange.open_psa.own_attributes import TAG

GATE, BASIC_EVENT, HOUSE_EVENT, PARAMETER = "gate", "basic-event", "house-event", "parameter"
EVENT_KINDS = (GATE, BASIC_EVENT, HOUSE_EVENT)
GROUP, INITIATOR, EVENT_TREE, RULE = "CCF-group", "initiating-event", "event-tree", "rule"
FUNCTIONAL_EVENT, SEQUENCE, BRANCH = "functional-event", "sequence", "branch"

_DEFINING = {f"define-{kind}": kind for kind in (*EVENT_KINDS, PARAMETER, GROUP, INITIATOR, EVENT_TREE, RULE)}
_IN_EVENT_TREES = {f"define-{kind}": kind for kind in (FUNCTIONAL_EVENT, SEQUENCE, BRANCH)}
_UNSUPPORTED = {
    "define-substitution": "Substitutions",
    "define-alignment": "Alignments",
    "define-extern-function": "External functions",
    "define-extern-library": "External libraries",
    "extern-function": "External functions",
    "include": "Included files",
    "histogram": "Histograms",
}


@dataclass(frozen=True, eq=False)
class Definition:
    kind: str
    name: str
    """The plain name if it is public, the dotted path if private: unique either way."""
    scope: str
    """The path of its container, ending in a dot; empty outside a fault tree."""
    tree: Element | None
    element: Element

    @property
    def tag(self) -> str:
        """What the study calls it."""
        return self.element.properties.get(TAG) or self.name

    def __str__(self) -> str:
        return f"{self.kind.replace('-', ' ')} “{shorten(self.name)}”"


def unsupported(element: Element) -> FileError:
    tag = f"<{shorten(element.tag)}>"
    if what := _UNSUPPORTED.get(element.tag):
        return element.error(f"{what} ({tag}) are not supported, and the figures would be wrong without them.")
    return element.error(f"{tag} is not supported here.")


class Model:
    def __init__(self, roots: Sequence[Element]) -> None:
        self.definitions: list[Definition] = []
        self.members: dict[Definition, list[Definition]] = {}
        """The basic events that each common-cause group defines."""
        self._trees: dict[str, Element] = {}
        self._public: dict[tuple[str, str], Definition] = {}
        self._by_path: dict[tuple[str, str], Definition] = {}
        for root in roots:
            self._collect(root, "", None, private=False)
        self._salt = "\n".join(sorted([*self._trees, *(tree.name for tree in self.of_kind(EVENT_TREE))]))

    def of_kind(self, *kinds: str) -> list[Definition]:
        return [definition for definition in self.definitions if definition.kind in kinds]

    def id(self, kind: str, name: str) -> Id:
        """The same at each reading, and different for models whose trees have other names."""
        return hashlib.sha256(f"{self._salt}\0{kind}\0{name}".encode()).hexdigest()[:12]

    def find(self, reference: Element, user: Definition) -> Definition:
        """Looks in the user's container, then among the public names, then for a full path."""
        kind = reference.attributes.get("type", reference.tag)
        return self.named(kind, reference.required("name"), reference, user)

    def named(self, kind: str, name: str, reference: Element, user: Definition) -> Definition:
        space = _space(kind)
        places = (self._by_path, user.scope + name), (self._public, name), (self._by_path, name)
        found = [definition for table, key in places if (definition := table.get((space, key)))]
        for definition in found:
            if kind in ("event", definition.kind):
                return definition
        uses = f"The {user} uses the {shorten(kind).replace('-', ' ')} “{shorten(name)}”"
        if found:
            raise reference.error(
                f"{uses}, but that is a {found[0].kind.replace('-', ' ')} ({found[0].element.place})."
            )
        alike = (other for other in self.definitions if _space(other.kind) == space)
        if hidden := next((other for other in alike if other.name.endswith(f".{name}")), None):
            raise reference.error(f"{uses}, which is private there. Name it in full: {hidden.name}.")
        raise reference.error(f"{uses}, which is not defined. If it is in another file, open the files together.")

    def _collect(self, container: Element, scope: str, tree: Element | None, private: bool) -> None:
        for element in container.content:
            if element.tag in _DEFINING:
                self._define_whole(element, scope, tree, _is_private(element, private))
            elif element.tag == "define-fault-tree" and tree is None:
                name = element.required("name")
                if (earlier := self._trees.setdefault(name, element)) is not element:
                    raise element.error(f"The fault tree “{shorten(name)}” is already defined ({earlier.place}).")
                self._collect(element, f"{name}.", element, _is_private(element, private))
            elif element.tag == "define-component":
                self._collect(element, f"{scope}{element.required('name')}.", tree, _is_private(element, private))
            elif element.tag == "model-data":
                self._collect(element, scope, tree, private)
            else:
                raise unsupported(element)

    def _define_whole(self, element: Element, scope: str, tree: Element | None, private: bool) -> None:
        """With the members of a group, and the parts of an event tree."""
        whole = self._define(_DEFINING[element.tag], element, scope, tree, private)
        if whole.kind == GROUP:
            members = element.part("members").arguments()
            if other := next((member for member in members if member.tag != BASIC_EVENT), None):
                raise unsupported(other)
            self.members[whole] = [self._define(BASIC_EVENT, member, scope, tree, private) for member in members]
        elif whole.kind == EVENT_TREE:
            for part in element.content:
                if part.tag in _IN_EVENT_TREES:
                    self._define_part(_IN_EVENT_TREES[part.tag], part, whole)
                elif part.tag != "initial-state":
                    raise unsupported(part)

    def _define(self, kind: str, element: Element, scope: str, tree: Element | None, private: bool) -> Definition:
        name = element.required("name")
        definition = Definition(kind, scope + name if private else name, scope, tree, element)
        self._enter(self._by_path, scope + name, definition)
        if not private:
            self._enter(self._public, name, definition)
        self.definitions.append(definition)
        return definition

    def _define_part(self, kind: str, element: Element, event_tree: Definition) -> None:
        """Each event tree has its own names, but may also end in a sequence that only another defines."""
        definition = Definition(kind, element.required("name"), "", event_tree.element, element)
        self._enter(self._by_path, f"{event_tree.name}/{definition.name}", definition)
        if kind == SEQUENCE:
            self._public.setdefault((kind, definition.name), definition)
        self.definitions.append(definition)

    def part(self, kind: str, name: str, reference: Element, event_tree: Definition) -> Definition:
        """A functional event, sequence or named branch."""
        found = self._by_path.get((kind, f"{event_tree.name}/{name}"))
        return found or self.named(kind, name, reference, event_tree)

    def _enter(self, table: dict[tuple[str, str], Definition], key: str, definition: Definition) -> None:
        if (earlier := table.setdefault((_space(definition.kind), key), definition)) is not definition:
            name = shorten(definition.element.required("name"))
            is_member = BASIC_EVENT in (earlier.element.tag, definition.element.tag)
            advice = " A member of a common-cause group is defined by that group alone." if is_member else ""
            raise definition.element.error(
                f"The name “{name}” is already defined, as a {earlier} ({earlier.element.place}).{advice}"
            )


def _space(kind: str) -> str:
    """Gates and events share one set of names; every other kind has its own."""
    return "event" if kind in EVENT_KINDS else kind


def _is_private(element: Element, inherited: bool) -> bool:
    role = element.attributes.get("role")
    if role not in (None, "private", "public"):
        raise element.error(f"The role must be private or public, not “{shorten(role or '')}”.")
    return inherited if role is None else role == "private"


def in_order(uses: Mapping[Definition, Iterable[Definition]]) -> list[Definition]:
    """Each definition after those that it uses. A cycle is refused by its path."""
    try:
        return list(TopologicalSorter(uses).static_order())
    except CycleError as error:
        cycle: list[Definition] = error.args[1][::-1]
        names = [shorten(definition.name) for definition in cycle]
        path = " → ".join(names if len(names) <= 30 else [*names[:15], "…", *names[-14:]])
        raise cycle[0].element.error(f"The {cycle[0]} depends on itself, in a cycle: {path}.") from None
