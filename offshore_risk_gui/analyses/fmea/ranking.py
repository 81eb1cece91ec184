"""From the ratings alone to RPNs and their order."""

from dataclasses import dataclass
from functools import cached_property

from offshore_risk_gui.analyses.fmea.modes import joined_modes
from offshore_risk_gui.analyses.fmea.priority import rpn
from offshore_risk_gui.analyses.fmea.row_values import values_of
from offshore_risk_gui.analyses.fmea.spec import RATINGS, REVISED_RATINGS, Fmea
from offshore_risk_gui.core.memo import by_identity
from offshore_risk_gui.core.spec import Spec
from offshore_risk_gui.model.kind import Result

PerRow = tuple[int | None, ...]


class Ratings(Spec):
    """The job, a column for each rating: editing a text does not change it. Severities are the modes' worst."""

    flagged_severity: int
    severity: PerRow
    occurrence: PerRow
    detection: PerRow
    revised_severity: PerRow
    revised_occurrence: PerRow
    revised_detection: PerRow


@by_identity(size=8)
def ratings_of(fmea: Fmea) -> Ratings:
    values = values_of(fmea.rows)
    columns = {name: list(values[name]) for name in (*RATINGS, *REVISED_RATINGS)}
    for row, mode in joined_modes(fmea.rows).items():
        columns["severity"][row], columns["revised_severity"][row] = mode.severity, mode.revised_severity
    # Each rating was checked when its row was made.
    return Ratings.model_construct(
        None, flagged_severity=fmea.flagged_severity, **{name: tuple(column) for name, column in columns.items()}
    )


@dataclass(frozen=True, kw_only=True)
class FmeaResult(Result):
    ratings: Ratings
    rpns: PerRow
    revised_rpns: PerRow
    flagged: tuple[int, ...]
    """Positions of the rows whose severity needs action."""

    @cached_property
    def ranking(self) -> list[int]:
        """Positions of the flagged or rated rows: flagged first, then by RPN, S and O; ties keep the row order."""
        ratings, flagged = self.ratings, self.ratings.flagged_severity
        # One number for the four criteria sorts several times faster than a tuple of them.
        keys = [
            ((s >= flagged) << 18 | (number or 0) << 8 | s << 4 | (o or 0)) if s and (number or s >= flagged) else 0
            for s, o, number in zip(ratings.severity, ratings.occurrence, self.rpns, strict=True)
        ]
        return sorted(range(len(keys)), key=keys.__getitem__, reverse=True)[: len(keys) - keys.count(0)]


def rank(ratings: Ratings) -> FmeaResult:
    return FmeaResult(
        ratings=ratings,
        rpns=tuple(map(rpn, ratings.severity, ratings.occurrence, ratings.detection)),
        revised_rpns=tuple(map(rpn, ratings.revised_severity, ratings.revised_occurrence, ratings.revised_detection)),
        flagged=tuple([row for row, s in enumerate(ratings.severity) if s and s >= ratings.flagged_severity]),
    )


def total(numbers: PerRow) -> int:
    return sum(filter(None, numbers))


def rated(numbers: PerRow) -> int:
    return len(numbers) - numbers.count(None)
