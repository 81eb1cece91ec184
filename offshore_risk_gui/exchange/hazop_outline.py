"""From rows that each name their node, deviation and cause to the HAZOP's hierarchy."""

import contextlib
import re
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from offshore_risk_gui.analyses.hazop.outline import outline_of
from offshore_risk_gui.analyses.hazop.spec import Cause, Consequence, Deviation, DeviationState, Node
from offshore_risk_gui.analyses.hazop.states import NOT_STUDIED, no_cause_reason, read_reference
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Id


@dataclass
class Branch:
    """A node, deviation or cause that is still gaining children."""

    id: Id
    fields: dict[str, Any]
    children: dict[Hashable, "Branch"] = field(default_factory=dict)
    consequences: list[Consequence] = field(default_factory=list)

    def child(self, key: Hashable, identity: Id, **fields: Any) -> "Branch":
        if key not in self.children:
            self.children[key] = Branch(identity, fields)
        return self.children[key]


def nodes_of(root: Branch, own_numbers: bool) -> tuple[Node, ...]:
    """Every row stays one leaf: a blank cause or consequence is dropped only where it is an only child.

    “See 1.2” becomes a link only if the sheet has `own_numbers`, this program's; “see No flow” always does.
    """
    nodes = tuple(
        Node(id=node.id, deviations=tuple(map(_deviation, node.children.values())), **node.fields)
        for node in root.children.values()
    )
    outline = outline_of(nodes)

    def linked(position: int, deviation: Deviation) -> Deviation:
        text = _lone_cause(deviation.causes)
        with contextlib.suppress(Refusal):
            if (own_numbers or not re.search(r"\d\.\d", text)) and (target := read_reference(outline, position, text)):
                return deviation.replace(state=DeviationState.SEE, see=target.id, causes=())
        return deviation

    return tuple(
        node.replace(deviations=tuple(linked(position, each) for each in node.deviations))
        for position, node in enumerate(nodes)
    )


def _lone_cause(causes: Sequence[Cause]) -> str:
    return causes[0].text if len(causes) == 1 and not (causes[0].mode or causes[0].consequences) else ""


def is_blank(consequence: Consequence) -> bool:
    return not consequence.text and consequence == Consequence(id=consequence.id)


def _cause(cause: Branch) -> Cause:
    only_blank = len(cause.consequences) == 1 and is_blank(cause.consequences[0])
    return Cause(id=cause.id, consequences=() if only_blank else tuple(cause.consequences), **cause.fields)


def _deviation(deviation: Branch) -> Deviation:
    causes = tuple(map(_cause, deviation.children.values()))
    if (reason := no_cause_reason(_lone_cause(causes))) is not None:
        return Deviation(id=deviation.id, state=DeviationState.NO_CREDIBLE_CAUSE, reason=reason, **deviation.fields)
    if causes[0].text == NOT_STUDIED:
        causes = (causes[0].replace(text=""), *causes[1:])
    if causes == (Cause(id=causes[0].id),):
        causes = ()
    state = DeviationState.STUDIED if causes else DeviationState.NOT_STUDIED
    return Deviation(id=deviation.id, causes=causes, state=state, **deviation.fields)


def leaves(nodes: Iterable[Node]) -> Iterator[Deviation | Cause | Consequence]:
    for deviation in (deviation for node in nodes for deviation in node.deviations):
        if not deviation.causes:
            yield deviation
        for cause in deviation.causes:
            yield from cause.consequences or (cause,)
