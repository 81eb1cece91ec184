"""Numbers that are multiplied as if independent, although they seem to have something in common."""

from collections.abc import Iterable, Iterator
from itertools import chain, combinations, product
from typing import NamedTuple

from offshore_risk_gui.analyses.bow_tie.places import Places
from offshore_risk_gui.analyses.bow_tie.spec import BowTie, Consequence, Control, Lane, Part, Threat
from offshore_risk_gui.analyses.fault_tree.network import network_of
from offshore_risk_gui.analyses.lopa.devices import Devices, devices_in, overlap
from offshore_risk_gui.core.problems import Problem
from offshore_risk_gui.core.spec import Id, Link
from offshore_risk_gui.model.common_cause_groups import groups_of
from offshore_risk_gui.model.logic_models import logic_view
from offshore_risk_gui.model.records import links_in, references_in
from offshore_risk_gui.model.register_lines import by_id
from offshore_risk_gui.model.study import Study

_MOST = 20


class _Basis(NamedTuple):
    part: Part
    is_logic: bool
    exact: frozenset[Id]
    """The events, groups and safeguards that enter the formula as themselves."""
    hidden: frozenset[Id]
    """Those behind a linked number, with the analyses that give it."""
    devices: Devices


def _behind(study: Study, starts: Iterable[Id], stop: Id) -> tuple[frozenset[Id], frozenset[Id]]:
    """The events, common-cause groups and safeguards that some records depend on, and the analyses on the way."""
    view = logic_view(study)
    network, safeguards, seen, waiting = network_of(view), by_id(study.safeguards), {stop}, list(starts)
    analyses = {each.id: each for each in view.analyses}
    while waiting:
        if (key := waiting.pop()) in seen:
            continue
        seen.add(key)
        if record := analyses.get(key) or safeguards.get(key) or network.events.get(key):
            waiting += [*references_in(record), *(use.link.source for use in links_in(record))]
        elif key in network.gates:
            waiting += network.gates[key].inputs
    # A house event is certain, so sharing it makes nothing dependent.
    events = {key for key in seen & network.events.keys() if not network.events[key].applies("state")}
    groups = {group.id for group in groups_of(view).used_by(events)}
    return frozenset(events | groups | (seen & safeguards.keys())), frozenset(seen & analyses.keys() - {stop})


def _basis(places: Places, part: Part) -> _Basis:
    study, source, node, safeguard = places.study, places.source(part), places.node(part), places.safeguard(part)
    exact = _behind(study, [node] if node else [], places.bow_tie.id)[0] | {*([safeguard.id] if safeguard else [])}
    linked = [source.source] if isinstance(source, Link) and not node else []
    hidden = frozenset().union(*_behind(study, linked, places.bow_tie.id))
    words = part.condition if isinstance(part, Consequence) else places.words(part)
    return _Basis(part, bool(node), exact, hidden, devices_in(words, safeguard.tag if safeguard else ""))


def unseen_sharing(places: Places) -> Iterator[Problem]:
    bow_tie = places.bow_tie
    bases = {key: _basis(places, place.part) for key, place in places.by_id.items()}

    def on(lane: Lane) -> list[Id]:
        return [lane.id, *(part.id for part in places.needs(lane.barriers))]

    left, right = ([on(lane) for lane in side] for side in (bow_tie.threats, bow_tie.consequences))
    across = product(*(dict.fromkeys(chain.from_iterable(side)) for side in (left, right)))
    pairs = chain(*(combinations(line, 2) for line in (*left, *right)), across)
    said: set[frozenset[Id]] = set()
    for one, other in pairs:
        pair = frozenset((one, other))
        if (
            one != other
            and pair not in said
            and len(said) < _MOST
            and (fault := _fault(places, bases[one], bases[other]))
        ):
            said.add(pair)
            yield Problem.warning(f"The frequencies may be too low. {fault}", other)
    yield from _users(
        places, frozenset().union(*(bases[key].exact | bases[key].hidden for key in chain(*left, *right)))
    )


def _fault(places: Places, one: _Basis, other: _Basis) -> str:
    first, second = places.name(one.part), places.name(other.part)
    if shared := (one.hidden & (other.exact | other.hidden)) | (other.hidden & one.exact):
        return (
            f"{first} and {second} both depend on {_named(places.study, shared)}, but a linked number is multiplied "
            "as if independent."
        )
    # Alike factors of one barrier are added, not multiplied.
    parents = {places.by_id[each.part.id].parent for each in (one, other)}
    added = len(parents) == 1 and not isinstance(one.part, Threat | Consequence | Control)
    if not added and not (one.is_logic and other.is_logic) and (found := overlap(other.devices, one.devices)):
        return f"{second} {found.text} {first}, but counts as independent. What is common needs one event or safeguard."
    return ""


def _users(places: Places, ours: frozenset[Id]) -> Iterator[Problem]:
    """An analysis that goes on from a frequency of this one has only its number. Another bow-tie says so itself."""
    study, own = places.study, places.bow_tie.id
    for other in study.analyses if ours else ():
        follows = not isinstance(other, BowTie) and any(use.link.source == own for use in links_in(other))
        if follows and (shared := ours & _behind(study, [other.id], own)[0]):
            text = (
                f"“{other.caption}” takes a frequency of this bow-tie as a plain number, but both depend on "
                f"{_named(study, shared)}. Its results may be too low."
            )
            yield Problem.warning(text, other.id)


def _named(study: Study, ids: frozenset[Id]) -> str:
    names = [record.caption for key in sorted(ids)[:3] if (record := study.find(key))]
    return ", ".join(sorted(names)) + (f" and {len(ids) - 3} more" if len(ids) > 3 else "")
