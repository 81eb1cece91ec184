"""The worksheet's columns."""

from collections.abc import Iterator
from typing import NamedTuple

from offshore_risk_gui.analyses.hazop.spec import Hazop, Method
from offshore_risk_gui.model.ranking import Ranker
from offshore_risk_gui.report.blocks import Column


class Stage(NamedTuple):
    """One of the three times that a consequence is ranked."""

    field: str
    prefix: str
    """Begins the keys of its columns."""
    words: str
    heading: str


BEFORE = Stage("before", "before_", "before safeguards", " before")
CURRENT = Stage("current", "", "with safeguards", "")
AFTER = Stage("after", "after_", "after actions", " after")
STAGES = (BEFORE, CURRENT, AFTER)

RATING_KEYS = {stage.prefix + part: (stage, part) for stage in STAGES for part in ("severity", "likelihood", "risk")}

_TITLES = {
    Method.HAZOP: ("Node", "Deviation", "Cause", "Safeguards"),
    Method.HAZID: ("Area", "Hazard", "Event and cause", "Controls"),
}
_CAUSE = "Type a cause; or “ncc” for no credible cause; or “see 1.2” or “see No flow” to point to another deviation."
_SHARED = "One to a line. A number alone, such as {}, shares one; new words after its number change it everywhere."


def _rating_columns(ranker: Ranker, stage: Stage) -> Iterator[Column]:
    severity, likelihood = stage.prefix + "severity", stage.prefix + "likelihood"
    for key, name, scale in ((severity, "Severity", ranker.severities), (likelihood, "Likelihood", ranker.likelihoods)):
        yield Column(
            key,
            name[0] + stage.heading,
            width=max([len(stage.heading) - 1, 2, *map(len, scale.codes)]),
            help=f"{name} {stage.words}.",
            choices=scale.codes,
            editable=True,
        )
    yield Column(
        stage.prefix + "risk",
        "Risk" + stage.heading,
        width=max([len(stage.heading) - 1, 4, *map(len, ranker.classes.codes)]),
        help=f"Risk {stage.words}, from the study's matrix. {ranker.legend}",
        formula=ranker.formula(severity, likelihood, "category"),
        shades=ranker.shades(stage.prefix + "risk"),
    )


def hazop_columns(hazop: Hazop, ranker: Ranker) -> list[Column]:
    node, deviation, cause, safeguards = _TITLES[hazop.method]
    return [
        Column("node", node, width=11, editable=True, parent=True),
        Column("deviation", deviation, width=11, editable=True, parent=True),
        Column("cause", cause, width=18, help=_CAUSE, editable=True, parent=True),
        Column("mode", "Mode", width=9, help="The operating mode, if not the node's own.", editable=True, parent=True),
        Column("consequence", "Consequence", width=20, help="As if every safeguard failed.", editable=True),
        Column("category", "Cat.", width=3, help="Category of harm.", choices=ranker.categories.codes, editable=True),
        *_rating_columns(ranker, BEFORE),
        Column("safeguards", safeguards, width=26, help=_SHARED.format("SG3"), editable=True, lists="safeguards"),
        *_rating_columns(ranker, CURRENT),
        Column("actions", "Recommendations", width=20, help=_SHARED.format("A7"), editable=True, lists="actions"),
        *_rating_columns(ranker, AFTER),
        Column("comment", "Comments", width=16, editable=True),
    ]
