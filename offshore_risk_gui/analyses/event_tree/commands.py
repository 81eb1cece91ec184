"""The keys and menu entries that build an event tree or a cause-consequence chart."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import NamedTuple, TypeVar

from offshore_risk_gui.analyses.event_tree import edits
from offshore_risk_gui.analyses.event_tree.paths import Routes, shape_of
from offshore_risk_gui.analyses.event_tree.spec import Barrier, Branch, Factor, HouseSetting, SequenceModel, Takes
from offshore_risk_gui.analyses.event_tree.values import sources_of
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.core.text import shorten, unused_name
from offshore_risk_gui.core.units import Unit
from offshore_risk_gui.model.diagrams import Command, Edit
from offshore_risk_gui.model.events import EventType
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.report.diagram.outline import Node

T = TypeVar("T")

WORDS = {Takes.REST: "rest", Takes.FAILURE: "barrier", Takes.ALWAYS: "always"}
"""What is typed for a branch with no value of its own."""


class Notation(NamedTuple):
    noun: str
    exits: edits.Exits
    boxes: bool = False
    """Whether a barrier is drawn as a box at each of its forks, and not as a heading."""


class SequenceCommands:
    """Turns what is asked of a node into an edit of the study."""

    def __init__(self, study: Study, tree: SequenceModel, notation: Notation) -> None:
        self.study, self.tree, self.notation = study, tree, notation
        self.shape, self.sources = shape_of(tree), sources_of(study)

    def table(self) -> Sequence[Command]:
        noun, shape = self.notation.noun, self.shape
        on_leaf = partial(Command, applies=lambda node: node.record in shape.numbers)
        on_exit = partial(Command, applies=lambda node: node.record in shape.parents)
        on_path = partial(Command, applies=lambda node: node.record in shape.branches)
        on_barrier = partial(Command, applies=lambda node: self.barrier_at(node) is not None)
        return [
            Command(
                "add_barrier", f"Add {noun}…", self._add_barrier, ("B",), icon="add", toolbar=True, prompt=f"New {noun}"
            ),
            Command("split", "Split path", self._split, ("S",), icon="event_tree", toolbar=True),
            on_path(
                "split_at",
                "Split path at…",
                self._split,
                ("Shift+S",),
                prompt=f"Split at {noun}",
                options=lambda: {barrier.caption: barrier.description or noun for barrier in self.tree.barriers},
            ),
            on_exit("add_branch", "Add branch to this fork", self._add_branch, ("A",)),
            on_exit("skip", f"Skip this {noun}, keeping this path", self._skip, ("K",)),
            on_barrier(
                "barrier_value",
                f"Failure of the {noun}…",
                self.set_barrier_value,
                ("V",),
                icon="fault_tree",
                toolbar=True,
                prompt="Probability of failure, fault tree or link, for all its forks",
                options=partial(self._options, Unit.PROBABILITY),
            ),
            on_exit(
                "branch_value",
                "Value of this branch…",
                self.set_branch_value,
                ("P",),
                prompt="Probability, “rest”, fault tree or link, for this branch only",
                options=self._branch_options,
            ),
            on_barrier("swap_failure", "Make the other exit the failure", self._swap_failure, ("X",)),
            Command(
                "initiator",
                "Initiating frequency…",
                self.set_initiator,
                ("I",),
                prompt="Frequency (per year), fault tree, event or link",
                options=partial(self._options, Unit.PER_YEAR),
            ),
            on_leaf(
                "end_state",
                "End state…",
                self.set_end_state,
                ("E",),
                icon="ok",
                toolbar=True,
                prompt="End state",
                options=lambda: {state.name: state.description or "end state" for state in self.tree.end_states},
            ),
            on_leaf("new_end_state", "New end state…", self.set_end_state, ("Shift+E",), prompt="New end state"),
            on_leaf(
                "continue",
                "Continue in another tree…",
                self._continue,
                ("C",),
                prompt="Continue in",
                options=lambda: dict.fromkeys(self._other_trees(), "its initiating event is left out"),
            ),
            on_leaf(
                "merge",
                "Merge into another path…",
                self._merge,
                ("M",),
                prompt="Go on at",
                options=lambda: {name: shape.path_text(branch) for name, branch in self._forks().items()},
            ),
            on_path(
                "house",
                "Set a house event…",
                self._set_house,
                ("H",),
                prompt="House event, from here on",
                options=lambda: dict.fromkeys(self._settings(), "house event"),
            ),
            on_exit("move_up", "Move up", partial(self._move, -1), ("Ctrl+Up",), icon="move-up"),
            on_exit("move_down", "Move down", partial(self._move, 1), ("Ctrl+Down",), icon="move-down"),
        ]

    def edit(self, title: str, tree: SequenceModel, select: Id | None = None, notice: str = "") -> Edit:
        study = self.study.with_analysis(tree)
        routes = Routes(tree, study)
        if routes.cycle and not Routes(self.tree, self.study).cycle:
            raise Refusal(f"That would make a circle: {routes.cycle_text}.", routes.cycle[0])
        return Edit(title, study, [(None, select)] if select else (), notice=notice)

    def barrier_at(self, node: Node) -> Barrier | None:
        """A heading's; else a branch's own, or that of the fork at its end. A box comes first where it is drawn."""
        if (branch := self.shape.branches.get(node.record)) is None:
            return self.shape.barriers.get(node.record)
        near = [branch, *self.shape.children[branch.id][:1]]
        found = (self.shape.barriers.get(b.barrier or "") for b in (near[::-1] if self.notation.boxes else near))
        return next(filter(None, found), None)

    def _branch(self, node: Node) -> Branch:
        return self.shape.branches[node.record]

    def _add_barrier(self, node: Node, text: str) -> Edit:
        """After a heading; else in the last column that the selected path can fork at, and that path is split."""
        tree, noun, branch = self.tree, self.notation.noun, self.shape.branches.get(node.record)
        taken = {barrier.name: barrier for barrier in tree.barriers}
        if text.strip() in taken and branch:
            return self._split(node, text)
        barrier = Barrier(name=unused_name(text.strip() or noun.capitalize(), set(taken)))
        place = self.shape.columns.get(node.record, len(tree.barriers))
        if branch:
            later = (self.shape.columns.get(b.barrier) for b in self.shape.below(branch) if b is not branch)
            place = min(filter(None, later), default=place + 1) - 1
        tree = tree.replace(barriers=(*tree.barriers[:place], barrier, *tree.barriers[place:]))
        return (
            self._forked(f"Add {noun}", tree, branch, barrier) if branch else self.edit(f"Add {noun}", tree, barrier.id)
        )

    def _forked(self, title: str, tree: SequenceModel, branch: Branch, barrier: Barrier) -> Edit:
        tree = edits.split(tree, [branch], barrier, self.notation.exits)
        return self.edit(title, tree, shape_of(tree).children[branch.id][0].id)

    def _split(self, node: Node, name: str) -> Edit:
        tree, noun = self.tree, self.notation.noun
        if barrier := self.shape.barriers.get(node.record):
            leaves = (leaf for leaf in tree.leaves() if not (leaf.end_state or leaf.continues_in or leaf.joins))
            if not (found := [leaf for leaf in leaves if barrier in edits.free_barriers(tree, leaf)]):
                raise Refusal(f"No path without an end is left to split at {barrier.caption}. Select a branch instead.")
            return self.edit("Split paths", edits.split(tree, found, barrier, self.notation.exits))
        free = edits.free_barriers(tree, branch := self._branch(node))
        if not free:
            raise Refusal(f"There is no further {noun} at which this path can split. Press B to add one.")
        barrier = _chosen({one.caption: one for one in free}, name, f"{noun} still ahead") if name else free[0]
        return self._forked("Split path", tree, branch, barrier)

    def _add_branch(self, node: Node, _: str) -> Edit:
        beside = self._branch(node)
        name = unused_name("Other", {sibling.name for sibling in self.shape.siblings(beside)})
        new = Branch(name=name, parent=beside.parent, barrier=beside.barrier)
        return self.edit("Add branch", edits.changed(self.tree, new), new.id)._replace(then_type="name")

    def _skip(self, node: Node, _: str) -> Edit:
        return self.edit(f"Skip {self.notation.noun}", edits.skip(self.tree, self._branch(node)), node.parent)

    def _move(self, step: int, node: Node, _: str) -> Edit:
        return self.edit("Move branch", edits.move(self.tree, self._branch(node), step))

    def _swap_failure(self, node: Node, _: str) -> Edit:
        barrier = self.barrier_at(node)
        assert barrier is not None
        return self.edit("Swap the failure exit", edits.swap_failure(self.tree, barrier))

    def _options(self, unit: Unit) -> dict[str, str]:
        # Enter completes what was begun, which must not turn the number 2 into the tag 20-PT-101.
        named = self.sources.logic_options()
        named |= {name: "link" for name, link in self.sources.links(unit) if link.source != self.tree.id}
        starts = {name[:end] for name in named for end in range(1, len(name)) if name[:end].replace(".", "").isdigit()}
        return named | dict.fromkeys(sorted(starts), "this number")

    def _branch_options(self) -> dict[str, str]:
        words = {"rest": "what the other branches leave", "barrier": f"failure of the {self.notation.noun}"}
        return words | self._options(Unit.PROBABILITY)

    def set_barrier_value(self, node: Node, text: str) -> Edit:
        barrier, value = self.barrier_at(node), self.sources.read(text, Unit.PROBABILITY)
        assert barrier is not None
        tree = edits.with_barrier(self.tree, barrier.replace(probability=value.number, logic=value.logic))
        return self.edit(f"Change failure of {barrier.caption}", tree)

    def set_branch_value(self, node: Node, text: str) -> Edit:
        branch = self._branch(node)
        if takes := next((takes for takes, word in WORDS.items() if word == text.strip().casefold()), None):
            return self.edit("Change branch", edits.with_takes(self.tree, branch, takes))
        return self.edit(
            "Change branch", edits.with_value(self.tree, branch, self.sources.read(text, Unit.PROBABILITY))
        )

    def set_factors(self, node: Node, text: str) -> Edit:
        values = [self.sources.read(part, Unit.PROBABILITY) for part in text.split(";")]
        if any(value.conditions for value in values):
            raise Refusal("A factor is a number or a link. Give logic as the value of the branch.")
        factors = tuple(Factor(value=value.number) for value in values if value.number is not None)
        return self.edit("Change factors", edits.changed(self.tree, self._branch(node).replace(factors=factors)))

    def set_initiator(self, _: Node, text: str) -> Edit:
        value = self.sources.read(text, Unit.PER_YEAR)
        tree = self.tree.replace(frequency=value.number, initiating_logic=value.logic)
        return self.edit("Change initiating frequency", tree)

    def set_end_state(self, node: Node, text: str) -> Edit:
        return self.edit("Change end state", edits.with_end_state(self.tree, self._branch(node), text))

    def _other_trees(self) -> dict[str, Id]:
        found: dict[str, Id] = {}
        for tree in self.study.analyses_of(SequenceModel):
            if tree.id != self.tree.id:
                found[unused_name(tree.caption, set(found))] = tree.id
        return found

    def _continue(self, node: Node, text: str) -> Edit:
        other = _chosen(self._other_trees(), text, "other event tree")
        return self.edit(
            "Continue in another tree", edits.with_ending(self.tree, self._branch(node), continues_in=other)
        )

    def _forks(self) -> dict[str, Branch]:
        found: dict[str, Branch] = {}
        for branch in self.shape.branches.values():
            if self.shape.children[branch.id]:
                found[unused_name(self.shape.fork_text(branch), set(found))] = branch
        return found

    def _merge(self, node: Node, text: str) -> Edit:
        target = _chosen(self._forks(), text, "fork")
        return self.edit("Merge paths", edits.with_ending(self.tree, self._branch(node), joins=target.id))

    def _settings(self) -> dict[str, tuple[Id, bool | None]]:
        houses = [event for event in self.study.events if event.type is EventType.HOUSE]
        states = {"true": True, "false": False, "unchanged": None}
        return {f"{event.caption} = {word}": (event.id, state) for event in houses for word, state in states.items()}

    def _set_house(self, node: Node, text: str) -> Edit:
        branch, (event, state) = self._branch(node), _chosen(self._settings(), text, "setting of a house event")
        houses = {house for house, _ in self._settings().values()} - {event}
        settings = [setting for setting in branch.settings if setting.event in houses]
        settings += [] if state is None else [HouseSetting(event=event, state=state)]
        return self.edit("Set house event", edits.changed(self.tree, branch.replace(settings=tuple(settings))))


def _chosen(options: Mapping[str, T], text: str, noun: str) -> T:
    if text.strip() not in options:
        raise Refusal(f"There is no {noun} called “{shorten(text)}”. Choose one from the list.")
    return options[text.strip()]
