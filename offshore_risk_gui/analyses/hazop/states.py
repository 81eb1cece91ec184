"""What the cause cell says of a deviation with no causes: not studied, no credible cause, or see another."""

import re
from collections.abc import Callable, Iterator

from offshore_risk_gui.analyses.hazop.outline import Leaf, Outline
from offshore_risk_gui.analyses.hazop.spec import Deviation, DeviationState
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.report.blocks import Cell, Tone

NOT_STUDIED = DeviationState.NOT_STUDIED.label
NO_CREDIBLE_CAUSE = DeviationState.NO_CREDIBLE_CAUSE.label
SEE_DELETED = "See a deleted deviation"

_NO_CAUSE = re.compile(r"(?:ncc|no credible causes?)\.?(?:\s*[:–-]\s+(.*))?", re.IGNORECASE | re.DOTALL)
_SEE = re.compile(r"see\s+(?:(\d{1,6})\.(\d{1,6})(?:\s+\((.*)\))?|(.+))", re.IGNORECASE | re.DOTALL)


def folded(text: str) -> str:
    return " ".join(text.casefold().split())


def state_of(deviation: Deviation) -> DeviationState:
    """What is written under a deviation decides, so that a blank one never counts as studied."""
    if any(cause.text for cause in deviation.causes):
        return DeviationState.STUDIED
    if deviation.state in (DeviationState.NO_CREDIBLE_CAUSE, DeviationState.SEE):
        return deviation.state
    written = any(consequence.text for cause in deviation.causes for consequence in cause.consequences)
    return DeviationState.STUDIED if written else DeviationState.NOT_STUDIED


def see_text(target: Leaf) -> str:
    name = " ".join(target.deviation.name.split()) if target.deviation else ""
    return f"See {target.number} ({name})" if name else f"See {target.number}"


def deviation_named_by(outline: Outline, reference: Id | None) -> Leaf | None:
    found = outline.find(reference)
    return found if found and len(found.path) == 2 else None


def state_cell(outline: Outline, deviation: Deviation) -> Cell:
    match state_of(deviation):
        case DeviationState.NOT_STUDIED:
            return Cell(NOT_STUDIED, Tone.MUTED, "Type a cause, “ncc” for no credible cause, or “see 1.2”.")
        case DeviationState.NO_CREDIBLE_CAUSE:
            return Cell(f"{NO_CREDIBLE_CAUSE}: {deviation.reason}" if deviation.reason else NO_CREDIBLE_CAUSE)
        case DeviationState.SEE:
            target = deviation_named_by(outline, deviation.see)
            return Cell(see_text(target)) if target else Cell(SEE_DELETED, Tone.BAD)
    return Cell("")


def no_cause_reason(text: str) -> str | None:
    """The reason, which may be empty, if the text says that there is no credible cause."""
    match = _NO_CAUSE.fullmatch(text)
    return (match[1] or "") if match else None


def is_reference(text: str) -> bool:
    return _SEE.fullmatch(text) is not None


def is_state(text: str) -> bool:
    """Whether a cause cell's text may speak of the whole deviation."""
    return folded(text) == folded(NOT_STUDIED) or no_cause_reason(text) is not None or is_reference(text)


def read_reference(outline: Outline, node: int, text: str) -> Deviation | None:
    """The deviation that “see 1.2” or “see No flow” means in a node; None for a cause that only begins with “see”."""
    match = _SEE.fullmatch(text)
    if match is None:
        return None
    node = int(match[1]) - 1 if match[1] else node
    deviations = outline.nodes[node].deviations if 0 <= node < len(outline.nodes) else ()
    numbered = deviations[int(match[2]) - 1 : int(match[2])] if match[2] and int(match[2]) else ()
    # A name outlasts a number: the text may have been copied before deviations were moved.
    name = folded(match[3] or match[4] or "")
    named = [each for each in deviations if folded(each.name) == name] if name else list(numbered)
    if len(named) > 1 and not (numbered and numbered[0] in named):
        raise Refusal(f"Several deviations are called “{named[0].name}”. Give the number, such as “see 1.2”.")
    if not named and match[1]:
        raise Refusal(f"There is no deviation {text[3:].strip()}.")
    return numbered[0] if len(named) > 1 else next(iter(named), None)


def followed(deviation: Deviation, look_up: Callable[[Id | None], Deviation | None]) -> Iterator[Deviation]:
    """The deviations that “see” leads to, each once."""
    seen: set[Id] = set()
    while state_of(deviation) is DeviationState.SEE and (target := look_up(deviation.see)) and target.id not in seen:
        seen.add(target.id)
        yield (deviation := target)


def chain_from(outline: Outline, deviation: Deviation) -> list[Deviation]:
    def look_up(reference: Id | None) -> Deviation | None:
        found = deviation_named_by(outline, reference)
        return found.deviation if found else None

    return list(followed(deviation, look_up))
