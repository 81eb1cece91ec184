"""What is wrong with a block diagram, or worth a second look."""

from collections.abc import Iterator
from dataclasses import replace

from offshore_risk_gui.analyses.block_diagram.failure_logic import failure_logic
from offshore_risk_gui.analyses.block_diagram.places import places_of
from offshore_risk_gui.analyses.block_diagram.spec import BlockDiagram, Structure
from offshore_risk_gui.analyses.fault_tree.checks import check_tree, refuse_initiators
from offshore_risk_gui.analyses.fault_tree.edits_index import logic_index
from offshore_risk_gui.analyses.fault_tree.linking import check_linking
from offshore_risk_gui.core.problems import Problem
from offshore_risk_gui.model.logic_models import logic_view
from offshore_risk_gui.model.study import Study

_OWN_WORDS = {"top event probability": "reliability", "This tree": "This diagram", "this tree": "this diagram"}


def check_diagram(diagram: BlockDiagram, study: Study) -> Iterator[Problem]:
    """Its structure first; then its events and links, which are checked as those of a fault tree."""
    tree, problems = failure_logic(diagram)
    yield from problems
    index, places = logic_index(study), places_of(diagram)
    undefined = [
        place
        for place in places.by_key.values()
        if place.record is not None and place.record not in places.groups and not index.record(place.record)
    ]
    for place in undefined:
        text = f"The block “{place.record}” is no event or gate of this study. Remove or replace it."
        yield Problem.error(text, place.parent)
    if undefined or tree.top is None:
        return
    for group in (places.groups[each] for each in places.members):
        if group.structure is Structure.PARALLEL and len(set(group.blocks)) < len(group.blocks):
            text = f"The same block stands twice in {group.caption}. It is one failure, so it adds no redundancy."
            yield Problem.warning(text, group.id)
    yield from refuse_initiators(logic_view(study), [tree.top], "A block diagram")
    yield from check_linking(study, diagram.id, [tree.top])
    for problem in check_tree(tree, logic_view(study)):
        text = problem.text
        for theirs, ours in _OWN_WORDS.items():
            text = text.replace(theirs, ours)
        yield replace(problem, text=text)
