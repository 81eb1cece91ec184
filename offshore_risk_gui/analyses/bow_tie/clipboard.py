"""Parts of a bow-tie on the clipboard, complete enough to be pasted into another study."""

from collections.abc import Sequence
from typing import NamedTuple

from pydantic import ValidationError

from offshore_risk_gui.analyses.bow_tie import edits
from offshore_risk_gui.analyses.bow_tie.entries import detached
from offshore_risk_gui.analyses.bow_tie.places import Places, own_source
from offshore_risk_gui.analyses.bow_tie.spec import Barrier, Consequence, Control, EscalationFactor, Part, Threat
from offshore_risk_gui.core.files import MEGABYTE
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Id, Spec
from offshore_risk_gui.model.records import records_in, with_each, with_new_ids
from offshore_risk_gui.model.register_lines import RegisterEdit
from offshore_risk_gui.model.registers import Safeguard
from offshore_risk_gui.model.study import Study

MEDIA_TYPE = "application/x-offshore-risk-bow-tie+json"
_LIMIT = 10 * MEGABYTE


class Clip(Spec):
    study: Id
    threats: tuple[Threat, ...] = ()
    consequences: tuple[Consequence, ...] = ()
    barriers: tuple[Barrier, ...] = ()
    factors: tuple[EscalationFactor, ...] = ()
    alone: tuple[Barrier, ...] = ()
    """Each barrier and control again, with its safeguard's words and number as its own."""

    @property
    def parts(self) -> list[Part]:
        return [*self.threats, *self.consequences, *self.barriers, *self.factors]


class Pasted(NamedTuple):
    study: Study
    parts: Sequence[Part]
    notice: str


def copy_parts(places: Places, ids: Sequence[Id]) -> bytes:
    parts = [places.by_id[each].part for each in ids]
    edits.one_kind(parts)
    inside = [record for part in parts for record in records_in(part) if isinstance(record, Control)]
    clip = Clip(
        study=places.study.id,
        threats=tuple(part for part in parts if isinstance(part, Threat)),
        consequences=tuple(part for part in parts if isinstance(part, Consequence)),
        barriers=tuple(Barrier(**dict(part)) for part in parts if isinstance(part, Control)),
        factors=tuple(part for part in parts if isinstance(part, EscalationFactor)),
        alone=tuple(Barrier(**dict(detached(places, part))).replace(factors=()) for part in inside),
    )
    return clip.model_dump_json().encode()


def _read(content: bytes) -> Clip:
    try:
        if len(content) <= _LIMIT:
            return Clip.model_validate_json(content)
    except ValidationError:
        pass
    raise Refusal("What is on the clipboard is damaged or too large. Copy it again.")


def paste_parts(places: Places, content: bytes, at: Id, before: Id | None = None, *, independent: bool) -> Pasted:
    """A pasted barrier is the same barrier, and so becomes a safeguard, unless it is to be `independent`."""
    clip, study = _read(content), places.study
    holder, beside = edits.destination(places, edits.one_kind(clip.parts), before or at)
    register, alone = RegisterEdit(study, Safeguard), {part.id: part for part in clip.alone}
    promoted: list[Control] = []
    arrived: dict[Id, Id] = {}
    shared: set[Id] = set()

    def adopt(part: Control) -> Control:
        own, here = alone.get(part.id, part), places.by_id.get(part.id) if clip.study == study.id else None
        if independent:
            return part.replace(safeguard=None, text=own.text, event=own.event, probability=own.probability)
        if part.safeguard and (clip.study != study.id or part.safeguard not in register.records):
            if part.safeguard not in arrived:
                arrived[part.safeguard] = register.add(own.text).id
            return part.replace(safeguard=arrived[part.safeguard], event=own.event, probability=own.probability)
        original = here.part if here else None
        if isinstance(original, Control) and original.safeguard is None:
            promoted.append(original)
            arrived[original.id] = register.add(original.text).id
            part = part.replace(safeguard=arrived[original.id], text="")
        elif isinstance(original, Control):
            part = part.replace(safeguard=original.safeguard, text="")
        else:
            original = next(
                (each for each in places.defences if part.safeguard and each.safeguard == part.safeguard), None
            )
        if not isinstance(original, Control):
            return part
        shared.add(part.id)
        given = next((twin for twin in places.twins(original) if own_source(twin) is not None), original)
        return part.replace(event=given.event, probability=given.probability)

    def without_repeats(part: Control) -> Control:
        """The factors that a safeguard has here already apply to it everywhere, and must not count twice."""
        if isinstance(part, Barrier) and not independent and clip.study == study.id:
            return part.replace(factors=tuple(factor for factor in part.factors if factor.id not in places.by_id))
        return part

    parts = [with_each(with_each(part, Control, without_repeats), Control, adopt) for part in clip.parts]
    study = register.applied_to(study)
    for original in promoted:
        current = edits.again(places, study).by_id[original.id].part
        study = study.with_record(current.replace(safeguard=arrived[original.id], text=""))
    parts = [with_new_ids(part.replace(number=0) if isinstance(part, Consequence) else part) for part in parts]
    study = edits.insert(edits.again(places, study), parts, holder, beside, after=before is None)
    notice = "A pasted barrier is the same safeguard, and counts once. Ctrl+Shift+V pastes another like it."
    return Pasted(study, parts, notice if shared else "")
