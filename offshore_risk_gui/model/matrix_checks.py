"""What can be wrong with a risk matrix."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from offshore_risk_gui.core.memo import by_identity
from offshore_risk_gui.core.problems import Problem
from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.core.text import format_input
from offshore_risk_gui.model.ranking import Ranker, code_of, ranker
from offshore_risk_gui.model.risk_matrix import Category, Coded, LikelihoodLevel, RiskMatrix


def cell_field(likelihood: Id, category: Id = "") -> str:
    """With a severity's id, the place of a problem in a cell."""
    return f"{category}\n{likelihood}" if category else likelihood


@by_identity(size=4)
def matrix_problems(matrix: RiskMatrix) -> tuple[Problem, ...]:
    ranks = ranker(matrix)
    problems = [Problem.warning(matrix.caveat)] if matrix.caveat.strip() else []
    for levels in (matrix.severities, matrix.likelihoods, matrix.classes, matrix.categories):
        problems += _code_problems(levels)
    problems += _empty_cells(ranks)
    for category in (None, *ranks.overriding):
        problems += _inversions(ranks, category)
    problems += _band_problems(matrix.likelihoods)
    return tuple(problems)


def _code_problems(levels: Sequence[Coded]) -> Iterator[Problem]:
    codes = Counter(level.code.casefold() for level in levels)
    for level in levels:
        if not level.code:
            yield Problem.warning(f"The {level.noun} “{level.caption}” has no code.", level.id, "code")
        elif codes[level.code.casefold()] > 1:
            yield Problem.warning(f"The {level.noun} “{level.caption}” shares its code with another.", level.id, "code")


def _empty_cells(ranks: Ranker) -> Iterator[Problem]:
    for severity in ranks.matrix.severities:
        empty = [level for level in ranks.matrix.likelihoods if ranks.risk_at(severity.id, level.id) is None]
        if empty:
            text = (
                f"The risk matrix has no class for severity {code_of(severity)} at likelihood "
                f"{', '.join(map(code_of, empty))}, so rows rated there have no rank."
            )
            yield Problem.warning(text, severity.id, empty[0].id)


def _inversions(ranks: Ranker, category: Category | None) -> Iterator[Problem]:
    """Each cell that has a milder class than one that is no more severe and no more likely."""
    within = category.id if category else ""
    cells = [
        (row, column, risk, f"severity {code_of(severity)}, likelihood {code_of(likelihood)}", severity, likelihood)
        for row, severity in enumerate(ranks.matrix.severities)
        for column, likelihood in enumerate(ranks.matrix.likelihoods)
        if (risk := ranks.risk_at(severity.id, likelihood.id, within))
    ]
    for position, (_, column, risk, place, severity, likelihood) in enumerate(cells):
        own = not category or ranks.override_at(severity.id, likelihood.id, within)
        for _, other_column, other_risk, other_place, *other in cells[position + 1 :]:
            if other_column < column or ranks.order(other_risk) >= ranks.order(risk):
                continue
            if own or ranks.override_at(other[0].id, other[1].id, within):
                where = f"the risk matrix for {category.caption}" if category else "the risk matrix"
                text = f"In {where}, {place} is {risk.caption}, but the milder {other_place} is {other_risk.caption}."
                yield Problem.warning(text, severity.id, cell_field(likelihood.id, within))
                break


def _band_problems(levels: Sequence[LikelihoodLevel]) -> Iterator[Problem]:
    for level in levels:
        low, high = level.from_frequency, level.to_frequency
        if low is not None and high is not None and low >= high:
            text = f"The frequency band of “{level.caption}” must end above where it begins."
            yield Problem.warning(text, level.id, "to_frequency")
    banded = [level for level in levels if (level.from_frequency, level.to_frequency) != (None, None)]
    for likelier, rarer in pairwise(banded):
        low, high = likelier.from_frequency or 0.0, rarer.to_frequency
        both = f"The frequency bands of “{likelier.caption}” and “{rarer.caption}”"
        if likelier.to_frequency is not None and (rarer.from_frequency or 0.0) >= likelier.to_frequency:
            yield Problem.warning(f"{both} are out of order: list the likeliest first.", rarer.id, "from_frequency")
        elif high is None or high > low:
            yield Problem.warning(f"{both} overlap.", rarer.id, "to_frequency")
        elif high < low:
            text = f"{both} leave a gap from {format_input(high)} to {format_input(low)} per year."
            yield Problem.warning(text, rarer.id, "to_frequency")
