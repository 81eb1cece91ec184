"""Blocks and groups on the clipboard, complete enough to be pasted into another study."""

from collections.abc import Sequence
from itertools import chain, count

from pydantic import ValidationError

from offshore_risk_gui.analyses.block_diagram.edits import Draft
from offshore_risk_gui.analyses.block_diagram.spec import Group
from offshore_risk_gui.analyses.fault_tree.edits_index import logic_index
from offshore_risk_gui.core.files import MEGABYTE
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Id, Spec, new_id
from offshore_risk_gui.model.events import Event
from offshore_risk_gui.model.records import references_in, rewrite_ids

MEDIA_TYPE = "application/x-offshore-risk-block-diagram+json"
_LIMIT = 50 * MEGABYTE


class Clip(Spec):
    study: Id
    heads: tuple[Id, ...]
    groups: tuple[Group, ...]
    events: tuple[Event, ...]


def unpack(content: bytes, draft: Draft, *, independent: bool) -> tuple[Sequence[Id], Sequence[str]]:
    """Add the groups and any new events to a draft. Gives what is to be placed, and the tags of the new events.

    An event is used again if it is the very one that was copied, or has its tag and data.
    """
    if len(content) > _LIMIT:
        raise Refusal(f"The clipboard holds more than the limit of {_LIMIT // MEGABYTE} MB.")
    try:
        clip = Clip.model_validate_json(content)
    except ValidationError:
        raise Refusal("The clipboard holds no blocks that this version can read.") from None
    index, at_home = logic_index(draft.study), clip.study == draft.study.id
    by_tag, taken = {event.name: event for event in draft.study.events}, index.tags()
    ids = {group.id: new_id() for group in clip.groups}
    for event in clip.events:
        same = index.events.get(event.id) if at_home else None
        if same is None and (namesake := by_tag.get(event.name)) and namesake == event.replace(id=namesake.id):
            same = namesake
        if same is None or independent:
            tags = chain([event.name], (f"{event.name}-{number}" for number in count(2)))
            same = event.replace(id=new_id(), name=next(tag for tag in tags if tag not in taken))
            taken.add(same.name)
            draft.events.append(same)
        ids[event.id] = same.id
    gates = {*clip.heads, *references_in(clip)} - ids.keys()
    if gates and (independent or not at_home or not gates <= index.gates.keys()):
        raise Refusal("A block that stands for a fault tree's gate can be pasted only as itself, in its own study.")
    for group in clip.groups:
        draft.keep(rewrite_ids(group, lambda old: ids.get(old) or new_id(), lambda old: ids.get(old, old)))
    return [ids.get(head, head) for head in clip.heads], [event.name for event in draft.events]
