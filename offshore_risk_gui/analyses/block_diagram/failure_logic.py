"""A block diagram as the fault tree of its failure, and what prevents that."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from offshore_risk_gui.analyses.block_diagram.places import Places, places_of
from offshore_risk_gui.analyses.block_diagram.spec import IN, OUT, BlockDiagram, Group, Structure
from offshore_risk_gui.analyses.fault_tree.spec import FaultTree, Gate, GateLogic
from offshore_risk_gui.core.memo import by_identity
from offshore_risk_gui.core.problems import Problem, Refusal
from offshore_risk_gui.core.text import counted
from offshore_risk_gui.methods.logic.networks import Edge, NoRoute, ShortCircuit, disconnection
from offshore_risk_gui.methods.logic.structure import TooLarge

CONNECTION_LIMIT = 500
NO_BLOCKS = "The diagram has no blocks. Press S in the diagram to add one."
_SPLIT = "Put its series and parallel parts in groups, or split it into smaller networks."

_disconnection = lru_cache(maxsize=64)(disconnection)


class FailureLogic(NamedTuple):
    tree: FaultTree
    """A group's gate has the group's id."""
    problems: Sequence[Problem]


@by_identity(size=32)
def failure_logic(diagram: BlockDiagram) -> FailureLogic:
    """Series is an OR of failures, parallel an AND, and k working of n fails when n − k + 1 have."""
    places = places_of(diagram)
    problems = list(_check_nesting(diagram, places))
    gates: list[Gate] = []
    needed = {diagram.top}
    for group in (places.groups[each] for each in places.members):
        try:
            own = _network_gates(group) if group.is_network else [_gate(group, diagram)]
        except Refusal as refusal:
            problems.append(refusal.problem)
            continue
        inputs = {entry for gate in own for entry in gate.inputs}
        if idle := [each for each in group.connections if not each.wire and each.block not in inputs]:
            names = ", ".join(each.caption for each in idle[:8]) + (" and more" if len(idle) > 8 else "")
            text = f"In {group.caption}, no route from IN to OUT needs {names}. Check the junctions and directions."
            problems.append(Problem.warning(text, group.id))
        if group.id in needed:
            needed |= inputs
            gates += own
    if any(problem.is_error for problem in problems):
        gates = []
    named = (gate if gate.name else gate.replace(name=f"{diagram.caption}.{n}") for n, gate in enumerate(gates, 1))
    tree = FaultTree(
        id=diagram.id,
        name=diagram.caption,
        mission_time=diagram.mission_time,
        top=diagram.top if gates else None,
        gates=tuple(named),
    )
    return FailureLogic(tree, problems)


def _check_nesting(diagram: BlockDiagram, places: Places) -> Iterator[Problem]:
    if not places.by_key:
        yield Problem.error(NO_BLOCKS, diagram.id)
        return
    for place in places.by_key.values():
        if place.group is None and (again := places.groups.get(place.record or "")):
            text = f"A group can stand in one place only, but {again.caption} is used again. Remove the second use."
            yield Problem.error(text, place.parent)
    for group in diagram.groups:
        if group.id not in places.members:
            yield Problem.warning(f"Not between IN and OUT, and so left out: {group.caption}.", group.id)
        elif group.blocks if group.is_network else group.connections:
            text = f"Only a network has connections, and a network has no list of blocks. Correct {group.caption}."
            yield Problem.error(text, group.id)


def _gate(group: Group, diagram: BlockDiagram) -> Gate:
    count, k = len(group.blocks), None
    if not count:
        raise Refusal(NO_BLOCKS if group.id == diagram.top else f"There are no blocks in {group.caption}.", group.id)
    logic = GateLogic.OR if group.structure is Structure.SERIES else GateLogic.AND
    if group.structure is Structure.VOTE:
        if group.k is None:
            raise Refusal(f"Enter k for {group.caption}: how many of its members must work.", group.id, "k")
        if group.k > count:
            text = f"{group.k} must work in {group.caption}, but it has {counted(count, 'member')}. Lower k or add one."
            raise Refusal(text, group.id, "k")
        logic, k = GateLogic.AT_LEAST, count - group.k + 1
    return Gate(id=group.id, name=group.name, logic=logic, k=k, inputs=group.blocks)


def _network_gates(group: Group) -> list[Gate]:
    """Its own gate first."""
    name = group.caption
    if len(group.connections) > CONNECTION_LIMIT:
        raise Refusal(f"There are more than {CONNECTION_LIMIT} connections in {name}. {_SPLIT}", group.id)
    for each in group.connections:
        if not each.start or not each.end or each.start == each.end:
            raise Refusal(f"The connection {each.caption} in {name} needs two different junctions.", each.id, "end")
        if each.block is None and not each.wire:
            text = f"The connection {each.caption} in {name} has no block. Give it one, or make it a plain wire."
            raise Refusal(text, each.id, "block")
    edges = tuple(Edge(each.start, each.end, each.two_way, not each.wire) for each in group.connections)
    try:
        logic = _disconnection(edges, IN, OUT)
    except NoRoute:
        text = f"Nothing leads from IN to OUT in {name}. Connect its junctions (C), or check the directions."
        raise Refusal(text, group.id) from None
    except ShortCircuit:
        raise Refusal(f"Plain wires lead from IN to OUT in {name}, so its blocks do not count.", group.id) from None
    except TooLarge:
        raise Refusal(f"There are too many cross-connections in {name}. {_SPLIT}", group.id) from None
    ids = [*(each.block or "" for each in group.connections), *(f"{group.id}/{n}" for n in range(len(logic.gates)))]
    ids[-1] = group.id
    gates = [
        Gate(
            id=own,
            name=group.name if own == group.id else "",
            logic=GateLogic(node.operator.value),
            inputs=tuple(dict.fromkeys(ids[child] for child in node.inputs)),
        )
        for own, node in zip(ids[len(edges) :], logic.gates, strict=True)
    ]
    return gates[::-1]
