"""From edited cells to proposals: one for each value, however many copies of it were edited."""

from collections.abc import Hashable, Iterator, Sequence
from itertools import zip_longest

from offshore_risk_gui.exchange.review.applying import not_taken, set_cells
from offshore_risk_gui.exchange.review.changes import Effect, Proposal, Remark, Reword, SetCell
from offshore_risk_gui.exchange.review.comparing import Edit
from offshore_risk_gui.exchange.review.grids import LiveGrid
from offshore_risk_gui.exchange.review.lines import words
from offshore_risk_gui.exchange.review.texts import same
from offshore_risk_gui.model.study import Study


def reconcile(study: Study, edits: Sequence[Edit], remarks: list[Remark]) -> Iterator[Proposal]:
    copies: dict[Hashable, dict[str, Edit]] = {}
    # A register's own cell keeps line breaks, which a line in a worksheet's cell cannot, so it goes first.
    for edit in sorted(edits, key=lambda edit: isinstance(edit.offer.step, Reword)):
        copies.setdefault(edit.value, {}).setdefault(edit.offer.text, edit)
    refused = set()
    for trial in zip_longest(*(texts.values() for texts in copies.values())):
        for edit, cause in _try(study, [edit for edit in trial if edit]):
            remarks.append(not_taken(edit.offer.address, edit.offer.text, cause))
            refused.add(id(edit))
    for value in dict.fromkeys(edit.value for edit in edits):
        if proposal := _proposal([edit for edit in copies[value].values() if id(edit) not in refused]):
            yield proposal


def _try(study: Study, edits: Sequence[Edit]) -> Iterator[tuple[Edit, str]]:
    """Let the study read the entries, so that “closed” and “Closed” are one outcome. Yields those it refuses."""
    cells = [(edit, edit.offer.step) for edit in edits if isinstance(edit.offer.step, SetCell)]
    causes: dict[int, str] = {}
    after = set_cells(study, [step for _, step in cells], causes)
    grids = {grid: LiveGrid(after, grid) for grid in {step.place.grid for _, step in cells}}
    for edit, step in cells:
        live = grids[step.place.grid]
        if id(step) in causes:
            yield edit, causes[id(step)]
        elif edit.outcome is None:
            row = live.row_of(step.place)
            edit.outcome = step.text if row is None else live.sheet.edit_text(row, step.place.key)
            if row is not None and edit.outcome == edit.study and not live.sheet.is_editable(row, step.place.key):
                yield edit, "This cell cannot be edited in the study."


def _proposal(edits: Sequence[Edit]) -> Proposal | None:
    distinct: list[Edit] = []
    for edit in edits:
        # Another spelling of the exported value is no edit.
        if not same(edit.outcome or "", edit.exported, edit.numeric) and not any(_alike(edit, e) for e in distinct):
            distinct.append(edit)
    wanted = [edit for edit in distinct if not same(edit.outcome or "", edit.study, edit.numeric)]
    if not wanted:
        return None
    first, conflict = wanted[0], ""
    if len(distinct) > 1:
        conflict = "Copies of this value were changed differently in the workbook."
    elif first.changed_in_study:
        conflict = "Changed both in the study and in the workbook."
    offers = tuple(edit.offer for edit in wanted)
    return Proposal(Effect.EDIT, first.sheet, first.row, first.column, first.exported, first.study, offers, conflict)


def _alike(one: Edit, other: Edit) -> bool:
    if isinstance(one.offer.step, Reword):
        return words(one.outcome or "") == words(other.outcome or "")
    return same(one.outcome or "", other.outcome or "", one.numeric)
