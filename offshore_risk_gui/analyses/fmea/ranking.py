"""From the ratings alone to RPNs and their order."""

from dataclasses import dataclass
from functools import cached_property
from operator import attrgetter

from offshore_risk_gui.analyses.fmea.priority import FLAGGED_SEVERITY, rpn
from offshore_risk_gui.analyses.fmea.spec import Fmea
from offshore_risk_gui.core.memo import by_identity
from offshore_risk_gui.core.spec import Spec
from offshore_risk_gui.model.kind import Result

PerRow = tuple[int | None, ...]


class Ratings(Spec):
    """The job, a column for each rating: editing a text does not change it."""

    severity: PerRow
    occurrence: PerRow
    detection: PerRow
    revised_severity: PerRow
    revised_occurrence: PerRow
    revised_detection: PerRow


@by_identity(size=8)
def ratings_of(fmea: Fmea) -> Ratings:
    # Each rating was checked when its row was made.
    return Ratings.model_construct(
        None, **{name: tuple(map(attrgetter(name), fmea.rows)) for name in Ratings.model_fields}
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
        ratings = self.ratings
        # One number for the four criteria sorts several times faster than a tuple of them.
        keys = [
            ((s >= FLAGGED_SEVERITY) << 18 | (number or 0) << 8 | s << 4 | (o or 0))
            if s and (number or s >= FLAGGED_SEVERITY)
            else 0
            for s, o, number in zip(ratings.severity, ratings.occurrence, self.rpns, strict=True)
        ]
        return sorted(range(len(keys)), key=keys.__getitem__, reverse=True)[: len(keys) - keys.count(0)]


def rank(ratings: Ratings) -> FmeaResult:
    return FmeaResult(
        ratings=ratings,
        rpns=tuple(map(rpn, ratings.severity, ratings.occurrence, ratings.detection)),
        revised_rpns=tuple(map(rpn, ratings.revised_severity, ratings.revised_occurrence, ratings.revised_detection)),
        flagged=tuple([row for row, s in enumerate(ratings.severity) if s and s >= FLAGGED_SEVERITY]),
    )


def total(numbers: PerRow) -> int:
    return sum(filter(None, numbers))


def rated(numbers: PerRow) -> int:
    return len(numbers) - numbers.count(None)
