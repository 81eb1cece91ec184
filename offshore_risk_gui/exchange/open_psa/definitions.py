"""What the files of one model define, and how a name finds its definition."""

import hashlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter

from offshore_risk_gui.core.problems import FileError
from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.core.text import shorten
from offshore_risk_gui.exchange.open_psa.document import Element

GATE, BASIC_EVENT, HOUSE_EVENT, PARAMETER = "gate", "basic-event", "house-event", "parameter"
EVENT_KINDS = (GATE, BASIC_EVENT, HOUSE_EVENT)

_DEFINING = {f"define-{kind}": kind for kind in (*EVENT_KINDS, PARAMETER)}
_EVENT_TREE_PARTS = ("define-event-tree", "define-initiating-event", "define-rule")
_UNSUPPORTED = {
    "define-CCF-group": "Common-cause groups",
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
        self.event_tree_parts: list[Element] = []
        self._trees: dict[str, Element] = {}
        self._public: dict[tuple[bool, str], Definition] = {}
        self._by_path: dict[tuple[bool, str], Definition] = {}
        for root in roots:
            self._collect(root, "", None, private=False)
        self._salt = "\n".join(sorted(self._trees))

    def of_kind(self, *kinds: str) -> list[Definition]:
        return [definition for definition in self.definitions if definition.kind in kinds]

    def id(self, kind: str, name: str) -> Id:
        """The same at each reading, and different for models whose fault trees have other names."""
        return hashlib.sha256(f"{self._salt}\0{kind}\0{name}".encode()).hexdigest()[:12]

    def find(self, reference: Element, user: Definition) -> Definition:
        """Looks in the user's container, then among the public names, then for a full path."""
        name, kind = reference.required("name"), reference.attributes.get("type", reference.tag)
        space = kind == PARAMETER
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
        if hidden := next((other for other in self.definitions if other.name.endswith(f".{name}")), None):
            raise reference.error(f"{uses}, which is private there. Name it in full: {hidden.name}.")
        raise reference.error(f"{uses}, which is not defined. If it is in another file, open the files together.")

    def _collect(self, container: Element, scope: str, tree: Element | None, private: bool) -> None:
        for element in container.content:
            if element.tag in _DEFINING:
                self._define(element, scope, tree, _is_private(element, private))
            elif element.tag == "define-fault-tree" and tree is None:
                name = element.required("name")
                if (earlier := self._trees.setdefault(name, element)) is not element:
                    raise element.error(f"The fault tree “{shorten(name)}” is already defined ({earlier.place}).")
                self._collect(element, f"{name}.", element, _is_private(element, private))
            elif element.tag == "define-component":
                self._collect(element, f"{scope}{element.required('name')}.", tree, _is_private(element, private))
            elif element.tag == "model-data":
                self._collect(element, scope, tree, private)
            elif element.tag in _EVENT_TREE_PARTS:
                self.event_tree_parts.append(element)
            else:
                raise unsupported(element)

    def _define(self, element: Element, scope: str, tree: Element | None, private: bool) -> None:
        kind, name = _DEFINING[element.tag], element.required("name")
        definition = Definition(kind, scope + name if private else name, scope, tree, element)
        entries = [(self._by_path, scope + name)] + ([] if private else [(self._public, name)])
        for table, key in entries:
            # Gates and events share one set of names; parameters have their own.
            if (earlier := table.setdefault((kind == PARAMETER, key), definition)) is not definition:
                raise element.error(
                    f"The name “{shorten(name)}” is already defined, as a {earlier} ({earlier.element.place})."
                )
        self.definitions.append(definition)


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
