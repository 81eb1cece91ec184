"""Carrying out the offers that were accepted."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple, TypeVar

from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.exchange.review.changes import AddRow, DeleteRow, Grid, Offer, Remark, Reword, SetCell, Step
from offshore_risk_gui.exchange.review.grids import LiveGrid, with_columns
from offshore_risk_gui.model.records import locate, replace_at
from offshore_risk_gui.model.sheets import Change
from offshore_risk_gui.model.study import Study

S = TypeVar("S", bound=Step)


class Merged(NamedTuple):
    study: Study
    refused: list[Remark]
    """Offers that the study would not take, since they depended on one that was declined."""


def apply_offers(study: Study, offers: Iterable[Offer]) -> Merged:
    """Edits first, so that new rows find their parents by their new names; deletions last."""
    accepted = list(offers)
    steps = [offer.step for offer in accepted]
    refused: dict[int, str] = {}
    for step in steps:
        if isinstance(step, Reword) and (record := study.find(step.record)):
            study = study.with_record(record.replace(text=step.text))
    study = set_cells(study, [step for step in steps if isinstance(step, SetCell)], refused)
    for step in steps:
        if isinstance(step, AddRow):
            study = _as_many_as_hold(study, [step], lambda before, one: add_row(before, one[0]), refused)
    deletions = [step for step in steps if isinstance(step, DeleteRow)]
    for grid in dict.fromkeys(step.grid for step in deletions):
        study = _as_many_as_hold(study, [step for step in deletions if step.grid == grid], _delete, refused)
    return Merged(study, [not_taken(o.address, o.text, refused[id(o.step)]) for o in accepted if id(o.step) in refused])


def not_taken(address: str, text: str, cause: str) -> Remark:
    return Remark(address, f"“{text}” is not taken. {cause}" if text else f"Emptying it is not taken. {cause}")


def set_cells(study: Study, steps: Sequence[SetCell], refused: dict[int, str]) -> Study:
    """Causes of refusal go into `refused`, by the identity of the step.

    What is refused is tried once more at the end, since one entry may need another, as closing needs a response.
    """
    for _ in range(2):
        failed: dict[int, str] = {}
        for grid in dict.fromkeys(step.place.grid for step in steps):
            study = _as_many_as_hold(study, [step for step in steps if step.place.grid == grid], _set, failed)
        steps = [step for step in steps if id(step) in failed]
    refused.update(failed)
    return study


def add_row(study: Study, step: AddRow) -> Study:
    """Raises Refusal."""
    live = LiveGrid(with_columns(study, step.grid, step.new_columns), step.grid)
    texts = dict(step.texts)
    for key, places in step.parents.items():
        current = [text for place in places if (text := live.text(place)) is not None]
        if current and texts[key] not in current:
            texts[key] = current[0]
    study = live.sheet.append([texts])
    new = [each for each in LiveGrid(study, step.grid).sheet.row_ids if each not in live.sheet.rows_by_id]
    # A parent that is new has no row of its own, so a new row's id is always that of a new record.
    found = locate(study, new[-1]) if new and not locate(study, step.id) else None
    return replace_at(study, found[0], found[1].replace(id=step.id)) if found else study


def cause_of(refusal: Refusal) -> str:
    """Without the grid's own row number, which is not the workbook's."""
    text = str(refusal)
    return text.partition(": ")[2] or text if text.startswith("Row ") else text


def _as_many_as_hold(
    study: Study, steps: Sequence[S], apply: Callable[[Study, Sequence[S]], Study], refused: dict[int, str]
) -> Study:
    """All at once if possible, since each edit of a large sheet takes time; otherwise by halves."""
    try:
        return apply(study, steps)
    except Refusal as refusal:
        if len(steps) == 1:
            refused[id(steps[0])] = cause_of(refusal)
            return study
    half = len(steps) // 2
    return _as_many_as_hold(_as_many_as_hold(study, steps[:half], apply, refused), steps[half:], apply, refused)


def _set(study: Study, steps: Sequence[SetCell]) -> Study:
    grid: Grid = steps[0].place.grid
    live = LiveGrid(with_columns(study, grid, {s.place.key: s.new_column for s in steps if s.new_column}), grid)
    changes = []
    for step in steps:
        row = live.row_of(step.place)
        if row is None:
            raise Refusal("Its row is no longer in the study.")
        changes.append(Change(row, step.place.key, step.text))
    return live.sheet.set_cells(changes)


def _delete(study: Study, steps: Sequence[DeleteRow]) -> Study:
    sheet = LiveGrid(study, steps[0].grid).sheet
    if any(step.id not in sheet.rows_by_id for step in steps):
        raise Refusal("Other rows now stand under this one.")
    return sheet.delete_leaves(sorted({sheet.rows_by_id[step.id] for step in steps}))
