"""Laws of a count: repeated trials, a sample from a known lot, and the table of any such law."""

from typing import Any

import numpy as np
from scipy import stats

from offshore_risk_gui.analyses.bayes.result import BayesResult, count, number, working
from offshore_risk_gui.analyses.bayes.spec import COUNT_OUTPUTS, Bayes
from offshore_risk_gui.core.fields import ValueType
from offshore_risk_gui.core.text import format_input
from offshore_risk_gui.report.blocks import Axis, Chart, Column, Fact, Facts, Mark, Series, Table

_ROWS = 30
_TAIL = 1e-6


class Tabulated:
    """A law on first, first + 1, … from its probabilities. Each tail is summed from its own end, to keep its digits."""

    def __init__(self, masses: Any, first: int = 0) -> None:
        self._first, self._masses = first, masses / masses.sum()
        below, above = np.cumsum(masses), np.cumsum(masses[::-1])[::-1]
        self._below, self._from = below / below[-1], np.append(above / above[0], 0)

    def pmf(self, counts: Any) -> Any:
        return self._masses[counts - self._first]

    def cdf(self, counts: Any) -> Any:
        return self._below[counts - self._first]

    def sf(self, counts: Any) -> Any:
        return self._from[np.clip(counts - self._first + 1, 0, len(self._masses))]

    def ppf(self, share: float) -> int:
        return self._first + int(np.searchsorted(self._below, share - 1e-12))


def count_table(title: str, what: str, law: Any, note: str) -> Table:
    counts = _likely_counts(law)
    headings = {"exactly": "Exactly", "at_most": "At most", "at_least": "At least"}
    columns = [Column(key, heading, ValueType.REAL) for key, heading in headings.items()]
    values = (counts, law.pmf(counts), law.cdf(counts), law.sf(counts - 1))
    rows = list(zip(*(column.tolist() for column in values), strict=True))
    step = int(counts[1] - counts[0]) if len(counts) > 1 else 1
    note += " Counts in the far tails are left out." if law.sf(counts[-1]) > 0 or counts[0] else ""
    note += f" The rows go in steps of {step}." if step > 1 else ""
    return Table(title, [Column("count", what, ValueType.WHOLE, width=12), *columns], rows, note=note)


def count_chart(title: str, what: str, law: Any) -> Chart:
    counts = _likely_counts(law)
    if counts[-1] - counts[0] < len(counts):
        series = Series("Probability", [str(each) for each in counts], law.pmf(counts).tolist(), Mark.BARS)
    else:
        counts = np.unique(np.linspace(counts[0], counts[-1], 400).astype(int))
        series = Series("Probability", counts.tolist(), law.pmf(counts).tolist())
    return Chart(title, Axis(what), Axis("Probability of each count"), [series])


def _likely_counts(law: Any) -> Any:
    first, last = int(law.ppf(_TAIL)), int(law.ppf(1 - _TAIL))
    return np.arange(first, last + 1, (last - first) // _ROWS + 1)


def solve_binomial(job: Bayes) -> BayesResult:
    trials, chance = count(job, "trials"), number(job, "probability")
    rule = f"P(r) = C(n, r) p^r (1 − p)^(n − r), with n = {trials} and p = {format_input(chance)}"
    return _known_law(stats.binom(trials, chance), trials * chance, "Failures", "Binomial: independent trials", rule)


def solve_known_lot(job: Bayes) -> BayesResult:
    lot, bad = count(job, "lot_size"), count(job, "lot_defective", "lot_size")
    drawn = count(job, "sample_size", "lot_size")
    rule = f"P(r) = C(R, r) C(N − R, n − r) / C(N, n), with N = {lot}, R = {bad} and n = {drawn}"
    law = Tabulated(np.exp(stats.hypergeom.logpmf(np.arange(min(bad, drawn) + 1), lot, bad, drawn)))
    return _known_law(law, drawn * bad / lot, "Defective", "Hypergeometric: drawn at random, not put back", rule)


def _known_law(law: Any, mean: float, what: str, method: str, rule: str) -> BayesResult:
    none, more = float(law.cdf(0)), float(law.sf(1))
    at_most_one = float(law.cdf(1)) if more else 1.0
    found = {"none": none, "at_least_one": float(law.sf(0)), "at_most_one": at_most_one, "more_than_one": more}
    facts = [Fact(f"P({label})", found[key], method=method) for key, label in COUNT_OUTPUTS.items()]
    table = count_table("Probability of each count", what, law, f"{method}.")
    blocks = (
        Facts(what, [*facts, Fact("Expected number", mean)]),
        table,
        count_chart("Distribution", what, law),
        working(("Rule", rule)),
    )
    by_count = {"counts": [row[0] for row in table.rows], "pmf": [row[1] for row in table.rows]}
    return BayesResult(figures={**found, "expected": mean, **by_count}, blocks=blocks)
