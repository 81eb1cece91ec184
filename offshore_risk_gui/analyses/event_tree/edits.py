"""Changes to a tree's paths, each from value to value. They raise Refusal."""

from collections.abc import Collection, Iterable
from typing import Any

from offshore_risk_gui.analyses.event_tree.paths import shape_of
from offshore_risk_gui.analyses.event_tree.spec import Barrier, Branch, EndState, SequenceModel, Takes
from offshore_risk_gui.analyses.event_tree.values import Value
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Id

Exits = tuple[tuple[str, Takes], ...]
"""The label and the value of each branch of a new fork."""

_NO_ENDING = {"end_state": None, "continues_in": None, "joins": None}


def changed(tree: SequenceModel, *branches: Branch, without: Collection[Id] = ()) -> SequenceModel:
    """With branches replaced, added or taken out. A path that merged into one that has gone is left open."""
    merged = {branch.id: branch for branch in (*tree.branches, *branches) if branch.id not in without}
    return tree.replace(branches=tuple(b.replace(joins=None) if b.joins in without else b for b in merged.values()))


def with_barrier(tree: SequenceModel, barrier: Barrier) -> SequenceModel:
    return tree.replace(barriers=tuple(barrier if old.id == barrier.id else old for old in tree.barriers))


def _ending(branch: Branch) -> dict[str, Any]:
    return {field: getattr(branch, field) for field in _NO_ENDING}


def free_barriers(tree: SequenceModel, branch: Branch) -> tuple[Barrier, ...]:
    """Those at which a branch can be split: after its own, and before the fork that it ends in."""
    shape = shape_of(tree)
    own = max((shape.columns.get(step.barrier, 0) for step in shape.path(branch)), default=0)
    following = (
        shape.columns[b.barrier] for b in shape.below(branch) if b is not branch and b.barrier in shape.columns
    )
    return tree.barriers[own : min(following, default=len(tree.barriers) + 1) - 1]


def split(tree: SequenceModel, branches: Iterable[Branch], barrier: Barrier, exits: Exits) -> SequenceModel:
    """Fork at the end of each branch. What followed it then follows the exit on which the barrier works."""
    shape, new = shape_of(tree), []
    for branch in branches:
        for name, takes in exits:
            ending = _ending(branch) if takes is Takes.REST else {}
            new.append(fork := Branch(name=name, parent=branch.id, barrier=barrier.id, takes=takes, **ending))
            if takes is Takes.REST:
                new += [child.replace(parent=fork.id) for child in shape.children[branch.id]]
        new.append(branch.replace(**_NO_ENDING))
    return changed(tree, *new)


def skip(tree: SequenceModel, kept: Branch) -> SequenceModel:
    """Take out the fork that a branch belongs to, and keep only what follows that branch."""
    shape = shape_of(tree)
    parent = shape.parents[kept.id]
    gone = {b.id for sibling in shape.siblings(kept) if sibling.id != kept.id for b in shape.below(sibling)}
    new = {b.id: b.replace(joins=parent.id) for b in tree.branches if b.joins == kept.id}
    new |= {child.id: new.get(child.id, child).replace(parent=parent.id) for child in shape.children[kept.id]}
    return changed(tree, *new.values(), parent.replace(**_ending(kept)), without={kept.id, *gone})


def remove(tree: SequenceModel, branch_id: Id) -> SequenceModel:
    """With all that follows it. A fork that is left with one branch goes too."""
    shape = shape_of(tree)
    if (branch := shape.branches.get(branch_id)) is None:
        return tree
    if branch is shape.roots[0] and branch.parent is None:
        raise Refusal("The initiating event cannot be removed.", branch.id)
    others = [sibling for sibling in shape.siblings(branch) if sibling is not branch]
    if len(others) == 1:
        return skip(tree, others[0])
    return changed(tree, without={below.id for below in shape.below(branch)})


def remove_barrier(tree: SequenceModel, barrier: Id) -> SequenceModel:
    """Each of its forks keeps the path on which it works."""
    while True:
        shape = shape_of(tree)
        first = next((b for b in shape.branches.values() if b.barrier == barrier and b.id in shape.parents), None)
        if first is None:
            return tree.replace(barriers=tuple(other for other in tree.barriers if other.id != barrier))
        tree = skip(tree, next((b for b in shape.siblings(first) if b.takes is Takes.REST), first))


def move(tree: SequenceModel, branch: Branch, step: int) -> SequenceModel:
    siblings = shape_of(tree).siblings(branch)
    position = siblings.index(branch) + step
    if not 0 <= position < len(siblings):
        return tree
    swapped = {branch.id: siblings[position], siblings[position].id: branch}
    return tree.replace(branches=tuple(swapped.get(old.id, old) for old in tree.branches))


def swap_failure(tree: SequenceModel, barrier: Barrier) -> SequenceModel:
    """In every two-way fork of a barrier, make the other exit the failure. Labels and what follows stay."""
    fields, new = ("takes", "probability", "conditions"), []
    for fork in shape_of(tree).children.values():
        if len(fork) == 2 and fork[0].barrier == barrier.id:
            new += [a.replace(**{field: getattr(b, field) for field in fields}) for a, b in (fork, fork[::-1])]
    return changed(tree, *new)


def with_takes(tree: SequenceModel, branch: Branch, takes: Takes) -> SequenceModel:
    """There is one rest in a fork, so a sibling that had it is left without a value."""
    rests = [b for b in shape_of(tree).siblings(branch) if b.takes is takes is Takes.REST and b is not branch]
    others = [rest.replace(takes=Takes.OWN, probability=None, conditions=()) for rest in rests]
    return changed(tree, branch.replace(takes=takes, probability=None, conditions=()), *others)


def with_value(tree: SequenceModel, branch: Branch, value: Value) -> SequenceModel:
    """A value on the rest of a two-way fork makes the other branch the rest, unless that has a value of its own."""
    takes = Takes.FAILURE if branch.takes is Takes.FAILURE else Takes.OWN
    new = [branch.replace(takes=takes, probability=value.number, conditions=value.conditions)]
    others = [sibling for sibling in shape_of(tree).siblings(branch) if sibling is not branch]
    unset = [other for other in others if other.probability is None and not other.conditions]
    if branch.takes is Takes.REST and not value.is_empty and len(unset) == len(others) == 1:
        new.append(others[0].replace(takes=Takes.REST))
    return changed(tree, *new)


def with_ending(tree: SequenceModel, leaf: Branch, **ending: Id | None) -> SequenceModel:
    return changed(tree, leaf.replace(**(_NO_ENDING | ending)))


def with_end_state(tree: SequenceModel, leaf: Branch, name: str) -> SequenceModel:
    """A name that is new adds an end state."""
    if not (name := name.strip()):
        return with_ending(tree, leaf)
    alike = [state for state in tree.end_states if state.name.casefold() == name.casefold()]
    state = min(alike, key=lambda state: state.name != name, default=None)
    if state is None:
        tree = tree.replace(end_states=(*tree.end_states, state := EndState(name=name)))
    return with_ending(tree, leaf, end_state=state.id)
