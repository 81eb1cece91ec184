"""Where a link gives a logic model something other than it seems to: an instant for a mean, or a hidden dependence."""

from collections.abc import Iterable, Iterator

from offshore_risk_gui.analyses.fault_tree.network import network_of
from offshore_risk_gui.analyses.fault_tree.spec import FaultTree
from offshore_risk_gui.core.problems import Problem
from offshore_risk_gui.core.spec import Id, Link
from offshore_risk_gui.model.common_cause_groups import groups_of
from offshore_risk_gui.model.logic_models import logic_view
from offshore_risk_gui.model.records import links_in, references_in
from offshore_risk_gui.model.register_lines import by_id
from offshore_risk_gui.model.study import Analysis, Study

_NAMED = 3


def behind(study: Study, starts: Iterable[Id], stop: Id = "") -> tuple[frozenset[Id], frozenset[Id]]:
    """The events, common-cause groups and safeguards that some records depend on, and the analyses on the way."""
    view = logic_view(study)
    network, safeguards, seen, waiting = network_of(view), by_id(study.safeguards), {stop}, list(starts)
    analyses = {each.id: each for each in view.analyses}
    while waiting:
        if (key := waiting.pop()) in seen:
            continue
        seen.add(key)
        if isinstance(record := analyses.get(key) or safeguards.get(key) or network.events.get(key), FaultTree):
            waiting += filter(None, [record.top])
        elif record:
            waiting += [*references_in(record), *(use.link.source for use in links_in(record))]
        elif key in network.gates:
            waiting += network.gates[key].inputs
    # A house event is certain, so sharing it makes nothing dependent.
    events = {key for key in seen & network.events.keys() if not network.events[key].applies("state")}
    groups = {group.id for group in groups_of(view).used_by(events)}
    return frozenset(events | groups | (seen & safeguards.keys())), frozenset(seen & analyses.keys() - {stop})


def named(study: Study, ids: frozenset[Id]) -> str:
    names = [record.caption for key in sorted(ids)[:_NAMED] if (record := study.find(key))]
    return ", ".join(sorted(names)) + (f" and {len(ids) - _NAMED} more" if len(ids) > _NAMED else "")


def varies(study: Study, top: Id | None) -> bool:
    """Whether some logic's figures at one instant may differ from their means over the mission."""
    return any(event.follows_mission_time for event in network_of(study).events_below(top))


def instants_for_means(study: Study, tops: Iterable[Id | None]) -> Iterator[Problem]:
    """An event that is linked to a tree's PFDavg stands for that tree's logic, like any other linked event."""
    network = network_of(study)
    for node in dict.fromkeys(node for top in tops for node in network.below(top) if node in network.linked_trees):
        event = network.events[node]
        if isinstance(link := event.probability, Link) and link.output == "pfd_avg" and varies(study, node):
            text = (
                f"{event.caption} stands for the logic behind “{study.link_text(link)}”. Figures at the mission time "
                "therefore use its value at that instant, not its mean."
            )
            yield Problem.warning(text, event.id, "probability")


def hidden_sharing(study: Study, own: Id, tops: Iterable[Id | None], numbers: Iterable[Link] = ()) -> Iterator[Problem]:
    """A result that enters as a plain number, by `numbers` or an event, but depends on the events of the logic."""
    network = network_of(study)
    events = {event.id: event for top in tops for event in network.events_below(top)}
    users = dict.fromkeys(numbers, own)
    for event in events.values():
        if event.id not in network.linked_trees:
            users.update(dict.fromkeys(event.links.values(), event.id))
    for link, user in users.items():
        if not isinstance(study.link_source(link), Analysis):
            continue
        ours = {*events, *(group.id for group in groups_of(study).used_by(events))} - {user}
        if shared := behind(study, [link.source], own)[0] & ours:
            text = (
                f"“{study.link_text(link)}” enters as a plain number, but it and the logic here both depend on "
                f"{named(study, shared)}. They are multiplied as if independent, so the results may be too low."
            )
            yield Problem.warning(text, user)


def check_linking(study: Study, own: Id, tops: Iterable[Id | None], numbers: Iterable[Link] = ()) -> Iterator[Problem]:
    tops = list(tops)
    yield from instants_for_means(study, tops)
    yield from hidden_sharing(study, own, tops, numbers)
