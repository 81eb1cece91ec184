"""The matrices to begin from. Their ids are fixed, and no level's id is in both, so no rating changes its meaning."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache

from offshore_risk_gui.model.risk_matrix import (
    COLOURS,
    Category,
    LikelihoodLevel,
    RiskClass,
    RiskMatrix,
    SeverityLevel,
    Wording,
    Zone,
)

_CATEGORIES = (("SA", "Safety"), ("OP", "Operational"), ("EN", "Environment"), ("OH", "Occupational health"))
_WORDINGS = (
    ("Several deaths", "Loss of the installation", "Lasting harm over a wide area", "Fatal illness in several people"),
    (
        "One death, or permanent disability",
        "Major damage; shut down for months",
        "Large release; recovery takes years",
        "Fatal or permanently disabling illness",
    ),
    (
        "Injury with time off work",
        "Local damage; shut down for days or weeks",
        "Release beyond the site; recovery within a year",
        "Illness with time off work",
    ),
    (
        "Injury needing medical treatment",
        "Minor damage; production lost for up to a day",
        "Small release to sea or air; no lasting effect",
        "Reversible illness, with no time off work",
    ),
    ("First aid at most", "No loss of production", "Contained on board", "Passing discomfort"),
)
"""Worst first, in the order of the categories."""


@cache
def five_by_five() -> RiskMatrix:
    severities = zip("54321", ("Catastrophic", "Major", "Serious", "Minor", "Slight"), _WORDINGS, strict=True)
    likelihoods = (
        ("E", "Frequent", "Expected several times in the installation's life", 1e-1, None),
        ("D", "Likely", "May well happen in the installation's life", 1e-2, 1e-1),
        ("C", "Possible", "Has happened on similar installations", 1e-3, 1e-2),
        ("B", "Unlikely", "Has happened in the industry", 1e-4, 1e-3),
        ("A", "Remote", "Hardly known in the industry", 0.0, 1e-4),
    )
    classes = (
        ("H", "High", "red", "Not tolerable: reduce the risk."),
        ("M", "Medium", "amber", "Tolerable only if as low as reasonably practicable."),
        ("L", "Low", "green", "Broadly acceptable: keep the safeguards working."),
    )
    return _matrix("5x5", list(severities), likelihoods, classes, ("HHHHM", "HHHMM", "HMMML", "MMLLL", "MLLLL"))


@cache
def four_by_five() -> RiskMatrix:
    """Levels and classes after Chandrasekaran (2016), chapter 4. The wordings are ours."""
    worst = ("Death", "Loss of the system", "Lasting harm over a wide area", "Fatal illness")
    critical = ("Severe injury", _WORDINGS[1][1], _WORDINGS[1][2], "Severe illness")
    names = ("Catastrophic", "Critical", "Marginal", "Negligible")
    severities = zip(("I", "II", "III", "IV"), names, (worst, critical, *_WORDINGS[3:]), strict=True)
    likelihoods = (
        ("A", "Frequent", "Happens again and again", None, None),
        ("B", "Probable", "Expected several times in the system's life", None, None),
        ("C", "Occasional", "Expected at some time in the system's life", None, None),
        ("D", "Remote", "Not expected, but could happen", None, None),
        ("E", "Improbable", "Hardly credible", None, None),
    )
    classes = (
        ("R", "Reduce", "red", "Reduce the risk."),
        ("W", "Waiver", "amber", "Needs a written waiver from management."),
        ("P", "Permissible", "green", "Permissible as it is."),
    )
    return _matrix("4x5", list(severities), likelihoods, classes, ("RRRWP", "RRWPP", "WPPPP", "PPPPP")).replace(
        caveat="The zoning of this 4×5 matrix is unconfirmed: the cell borders in its source, Chandrasekaran (2016), "
        "could not be read. Check each cell against your own criteria."
    )


PRESETS: Mapping[str, Callable[[], RiskMatrix]] = {"5×5": five_by_five, "4×5": four_by_five}


def is_preset(matrix: RiskMatrix) -> bool:
    return any(matrix == preset() for preset in PRESETS.values())


def _matrix(
    stem: str,
    severities: Sequence[tuple[str, str, Sequence[str]]],
    likelihoods: Sequence[tuple[str, str, str, float | None, float | None]],
    classes: Sequence[tuple[str, str, str, str]],
    cells: Sequence[str],
) -> RiskMatrix:
    categories = tuple(Category(id=f"category-{code}", code=code, name=name) for code, name in _CATEGORIES)
    rows = tuple(
        SeverityLevel(
            id=f"{stem}-severity-{code}",
            code=code,
            name=name,
            wordings=tuple(Wording(category=c.id, text=text) for c, text in zip(categories, texts, strict=True)),
        )
        for code, name, texts in severities
    )
    columns = tuple(
        LikelihoodLevel(
            id=f"{stem}-likelihood-{code}",
            code=code,
            name=name,
            description=text,
            from_frequency=low,
            to_frequency=high,
        )
        for code, name, text, low, high in likelihoods
    )
    risks = {
        code: RiskClass(
            id=f"{stem}-class-{code}",
            code=code,
            name=name,
            colour=COLOURS[colour],
            needs_action=position == 0,
            description=text,
        )
        for position, (code, name, colour, text) in enumerate(classes)
    }
    zones = tuple(
        Zone(severity=row.id, likelihood=column.id, risk=risks[code].id)
        for row, codes in zip(rows, cells, strict=True)
        for column, code in zip(columns, codes, strict=True)
    )
    return RiskMatrix(
        categories=categories, severities=rows, likelihoods=columns, classes=tuple(risks.values()), zones=zones
    )
