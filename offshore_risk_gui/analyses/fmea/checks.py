"""What is missing or doubtful in an FMEA. Rows are named in groups, so that a long sheet gives a short list."""

from collections.abc import Iterator, Sequence

from offshore_risk_gui.analyses.fmea.criticality import check_shares
from offshore_risk_gui.analyses.fmea.modes import joined_modes
from offshore_risk_gui.analyses.fmea.ranking import Ratings, ratings_of
from offshore_risk_gui.analyses.fmea.row_values import values_of
from offshore_risk_gui.analyses.fmea.spec import RATINGS, REVISED_RATINGS, Fmea
from offshore_risk_gui.core.problems import Problem
from offshore_risk_gui.core.text import format_number
from offshore_risk_gui.model.register_lines import by_id
from offshore_risk_gui.model.study import Study

_ROWS_NAMED = 8


def check_fmea(fmea: Fmea, study: Study) -> Iterator[Problem]:
    yield from _check_settings(fmea)
    ratings = ratings_of(fmea)
    if not fmea.rows:
        yield Problem.warning("The worksheet has no rows yet.", fmea.id)
    for key in (*RATINGS, *REVISED_RATINGS) if len(fmea.scale) < 10 else ():
        if off := [row for row, rating in enumerate(values_of(fmea.rows)[key]) if rating and rating > len(fmea.scale)]:
            text = f"The scale ends at {len(fmea.scale)}, but {key.replace('_', ' ')} is higher in {_named(off)}."
            yield Problem.error(text, fmea.rows[off[0]].id, key)
    yield from _check_actions(fmea, study, ratings)
    yield from _check_gaps(fmea, ratings)
    if fmea.criticality:
        yield from check_shares(fmea)


def _check_settings(fmea: Fmea) -> Iterator[Problem]:
    if fmea.medium_rpn > fmea.high_rpn:
        text = (
            f"The medium threshold, {fmea.medium_rpn}, is above the high one, {fmea.high_rpn}, "
            "so no row has medium priority. Lower it."
        )
        yield Problem.warning(text, fmea.id, "medium_rpn")
    if fmea.flagged_severity > len(fmea.scale):
        text = f"No row can be flagged: the scale ends at {len(fmea.scale)}, below {fmea.flagged_severity}."
        yield Problem.warning(text, fmea.id, "flagged_severity")


def _check_actions(fmea: Fmea, study: Study, ratings: Ratings) -> Iterator[Problem]:
    rows, modes, actions = fmea.rows, joined_modes(fmea.rows), by_id(study.actions)
    listed = values_of(rows)["action_id"]

    def has_action(row: int) -> bool:
        action = actions.get(listed[row])
        return bool(action and action.text)

    flagged = [row for row, severity in enumerate(ratings.severity) if severity and severity >= fmea.flagged_severity]
    idle = [row for row in flagged if not (listed[row] and has_action(row))]
    if idle := [row for row in idle if row not in modes or not any(map(has_action, modes[row].rows))]:
        text = f"Severity {fmea.flagged_severity} or more with no action: {_named(idle)}."
        yield Problem.warning(text, rows[idle[0]].id, "action")
    if lost := [row for row, action in enumerate(listed) if action and action not in actions]:
        yield Problem.warning(f"The action is not in the register: {_named(lost)}.", rows[lost[0]].id, "action")


def _check_gaps(fmea: Fmea, ratings: Ratings) -> Iterator[Problem]:
    rows, modes = fmea.rows, joined_modes(fmea.rows)

    def only_an_effect(row: int) -> bool:
        return row in modes and not (rows[row].cause or rows[row].occurrence or rows[row].detection)

    def at_first_gap(text: str, positions: list[int], keys: Sequence[str]) -> Problem:
        key = next(key for key in keys if getattr(ratings, key)[positions[0]] is None)
        return Problem.warning(f"{text}: {_named(positions)}.", rows[positions[0]].id, key)

    first = zip(ratings.severity, ratings.occurrence, ratings.detection, strict=True)
    unrated = [row for row, three in enumerate(first) if None in three]
    if unrated := [row for row in unrated if not only_an_effect(row) or all(map(only_an_effect, modes[row].rows))]:
        yield at_first_gap("No RPN, since S, O or D is missing", unrated, RATINGS)
    if blank := [row for row in sorted(modes) if rows[row].effect and not rows[row].severity and modes[row].severity]:
        text = f"An effect has no severity, so its mode's worst may be higher: {_named(blank)}."
        yield Problem.warning(text, rows[blank[0]].id, "severity")
    revised = zip(ratings.revised_severity, ratings.revised_occurrence, ratings.revised_detection, strict=True)
    if begun := [
        row for row, (s, o, d) in enumerate(revised) if (o or d or (s and row not in modes)) and not (s and o and d)
    ]:
        yield at_first_gap("No revised RPN, since only some revised ratings are given", begun, REVISED_RATINGS)


def _named(rows: Sequence[int]) -> str:
    numbers = [str(row + 1) for row in rows[:_ROWS_NAMED]]
    if len(rows) == 1:
        return f"row {numbers[0]}"
    last = f"{format_number(len(rows) - _ROWS_NAMED)} more" if len(rows) > _ROWS_NAMED else numbers.pop()
    return f"rows {', '.join(numbers)} and {last}"
