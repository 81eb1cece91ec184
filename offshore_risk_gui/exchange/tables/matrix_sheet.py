"""A workbook's own risk matrix, where it can be read without a guess."""

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import islice, pairwise, takewhile

from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.exchange.tables.cells import RawSheet
from offshore_risk_gui.exchange.tables.headers import filled
from offshore_risk_gui.exchange.tables.values import unaccented
from offshore_risk_gui.model.risk_matrix import LikelihoodLevel, RiskClass, RiskMatrix, SeverityLevel, Zone

_CLASSES = (
    ("extreme|very high|critical|intolerable|unacceptable|sehr hoch", "#e06666"),
    ("high|h|hoch|eleve|alto|høy", "#f4a582"),
    ("medium|moderate|alarp|m|mittel|moyen|medio|middels", "#ffe699"),
    ("tolerable", "#e2efb3"),
    ("low|l|niedrig|gering|faible|bajo|baixo|lav", "#b7dfb0"),
    ("very low|acceptable|broadly acceptable|negligible", "#d9ead3"),
)
"""Worst first."""
_NEEDING_ACTION = 2
_LARGEST_SHEET = 200

Grid = dict[tuple[str, str], str]


def own_matrix(
    sheets: Sequence[RawSheet], severities: Collection[str], likelihoods: Collection[str], identity: Id
) -> RiskMatrix | None:
    """The one grid of risk words whose edges hold all the codes in use, and in which risk rises along both edges."""
    found = [
        matrix
        for sheet in sheets
        for grid in _grids(sheet)
        for turned in (grid, {(column, row): word for (row, column), word in grid.items()})
        if {row for row, _ in turned} >= set(severities) and {column for _, column in turned} >= set(likelihoods)
        if (matrix := _matrix(turned, identity))
    ]
    return found[0] if found and severities and likelihoods and all(each == found[0] for each in found) else None


def _rank(word: str) -> int | None:
    plain = unaccented(word).casefold().removesuffix(" risk")
    return next((rank for rank, (names, _) in enumerate(_CLASSES) if re.fullmatch(names, plain)), None)


def _grids(sheet: RawSheet) -> Iterator[Grid]:
    """Blocks of risk words with a label before each row, and one above or below each column."""
    rows = {row: filled(sheet, row) for row in islice(sheet.rows, _LARGEST_SHEET)}
    spans = {row: [n for n, text in cells.items() if _rank(text) is not None] for row, cells in rows.items()}
    for top, span in spans.items():
        if len(span) < 3 or spans.get(top - 1) == span:
            continue
        lines = list(takewhile(lambda row: spans.get(row) == spans[top], range(top, top + 12)))  # noqa: B023
        for edge in (top - 1, lines[-1] + 1):
            across = [rows.get(edge, {}).get(column, "") for column in span]
            down = [rows[line].get(span[0] - 1, "") for line in lines]
            if len(lines) > 2 and all(all(labels) and len(set(labels)) == len(labels) for labels in (across, down)):
                yield {
                    (row, column): rows[line][index]
                    for row, line in zip(down, lines, strict=True)
                    for column, index in zip(across, span, strict=True)
                }


def _worst_first(ranks: dict[str, list[int]]) -> list[str] | None:
    for labels in (list(ranks), list(ranks)[::-1]):
        steps = [b - a for one, next_one in pairwise(labels) for a, b in zip(ranks[one], ranks[next_one], strict=True)]
        if min(steps) >= 0 and max(steps) > 0:
            return labels
    return None


def _matrix(grid: Grid, identity: Id) -> RiskMatrix | None:
    by_row: dict[str, list[int]] = {}
    by_column: dict[str, list[int]] = {}
    for (row, column), word in grid.items():
        by_row.setdefault(row, []).append(_rank(word) or 0)
        by_column.setdefault(column, []).append(_rank(word) or 0)
    severities, likelihoods = _worst_first(by_row), _worst_first(by_column)
    ranks = {word: _rank(word) or 0 for word in grid.values()}
    if not severities or not likelihoods or len(set(ranks.values())) < len(ranks):
        return None
    return RiskMatrix(
        severities=tuple(SeverityLevel(id=f"{identity}-s-{code}", code=code) for code in severities),
        likelihoods=tuple(LikelihoodLevel(id=f"{identity}-l-{code}", code=code) for code in likelihoods),
        classes=tuple(
            RiskClass(
                id=f"{identity}-r-{word}", code=word, colour=_CLASSES[rank][1], needs_action=rank < _NEEDING_ACTION
            )
            for word, rank in sorted(ranks.items(), key=lambda each: each[1])
        ),
        zones=tuple(
            Zone(severity=f"{identity}-s-{row}", likelihood=f"{identity}-l-{column}", risk=f"{identity}-r-{word}")
            for (row, column), word in sorted(grid.items())
        ),
    )
