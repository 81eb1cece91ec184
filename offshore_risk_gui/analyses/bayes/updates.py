"""The conjugate models: a rate, a probability, the defectives in a lot, and a normal mean."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from scipy import stats

from offshore_risk_gui.analyses.bayes.counts import Tabulated, count_chart, count_table
from offshore_risk_gui.analyses.bayes.result import BayesResult, count, number, working
from offshore_risk_gui.analyses.bayes.spec import Bayes, Prior, TimeUnit
from offshore_risk_gui.core.problems import Problem, Refusal
from offshore_risk_gui.core.text import format_input, format_number
from offshore_risk_gui.core.units import Unit, convert
from offshore_risk_gui.methods.statistics.conjugate import Beta, Gamma, Normal
from offshore_risk_gui.report.blocks import Axis, Block, Chart, Fact, Facts, Series

_CONFLICT = 0.005
"""A prior that gave data as extreme as these less than this probability is in conflict with them."""
_MOST_EXPECTED = 1e9


def solve_rate(job: Bayes) -> BayesResult:
    times, unit = job.time_unit.value, job.time_unit.of_rate
    events, exposure, prior = count(job, "events"), number(job, f"exposure_{times}"), _gamma_prior(job)
    if not exposure and (events or not prior.time):
        cause = "Events cannot be observed in no time" if events else "This prior gives no rate without data"
        raise Refusal(f"{cause}. Enter an exposure above 0.", job.id, f"exposure_{times}")
    after = prior.after(events, exposure)
    law = stats.gamma(after.shape, scale=1 / after.time)
    found, facts = _summary(job, law, after.mode, "rate", unit.suffix, f"limit_rate_{times}")
    other = Unit.PER_HOUR if job.time_unit is TimeUnit.YEARS else Unit.PER_YEAR
    facts.insert(1, Fact("The same mean", convert(found["rate"], unit, other), other.suffix, "A year is 8760 h"))
    laws = {"Prior": stats.gamma(prior.shape, scale=1 / prior.time)} if prior.time else {}
    blocks: list[Block] = [_densities(laws | {"Posterior": law}, f"Rate ({unit.suffix})")]
    if (ahead := getattr(job, f"ahead_{times}")) is not None:
        if found["rate"] * ahead > _MOST_EXPECTED:
            raise Refusal("Over 1e9 events are expected in the period ahead. Shorten it.", job.id, f"ahead_{times}")
        log, period = after.log_no_event(ahead), f"{format_input(ahead)} {times.removesuffix('s' * (ahead == 1))}"
        found |= {"none": math.exp(log), "at_least_one": -math.expm1(log)}
        facts.append(Fact(f"P(an event in {period})", found["at_least_one"], method="Predictive: 1 − (b / (b + t))^a"))
        coming = stats.nbinom(after.shape, after.time / (after.time + ahead))
        blocks.append(count_table(f"Events in the next {period}", "Events", coming, "Predictive: negative binomial."))
    a, b = _n(after.shape), _n(after.time)
    steps = working(
        ("Prior", f"{job.prior.label}: gamma with a = {_n(prior.shape)}, b = {_n(prior.time)} {times}"),
        ("Data", f"r = {events} in T = {_n(exposure)} {times}, at a constant rate that all items share"),
        ("Posterior", f"Gamma with a + r = {a}, b + T = {b} {times}"),
        ("Mean", f"{a} / {b} = {_n(found['rate'])} {unit.suffix}"),
    )
    doubts: tuple[Problem, ...] = ()
    if prior.time and exposure:
        expected = stats.nbinom(prior.shape, prior.time / (prior.time + exposure))
        doubts = tuple(_conflict(job, expected.cdf(events), expected.sf(events - 1)))
    figures = found | {"a": after.shape, "b": after.time, "unit": unit.value}
    return BayesResult(figures=figures, blocks=(Facts("Posterior rate", facts), *blocks, steps), warnings=doubts)


def solve_probability(job: Bayes) -> BayesResult:
    failures, trials, prior = count(job, "failures", "trials"), count(job, "trials"), _beta_prior(job)
    after = prior.after(failures, trials)
    law = stats.beta(*after)
    found, facts = _summary(job, law, after.mode, "probability", "", "limit_probability")
    blocks: list[Block] = [_densities({"Prior": stats.beta(*prior), "Posterior": law}, "Probability of failure")]
    if job.ahead_trials is not None:
        ahead = count(job, "ahead_trials")
        coming, period = _beta_binomial(ahead, after), "trial" if ahead == 1 else f"{ahead} trials"
        found |= {"none": float(coming.pmf(0)), "at_least_one": float(coming.sf(0))}
        facts.append(Fact(f"P(a failure in the next {period})", found["at_least_one"], method="Predictive"))
        blocks.append(count_table(f"Failures in the next {period}", "Failures", coming, "Predictive: beta-binomial."))
    steps = working(
        _beta_step(job, prior),
        ("Data", f"r = {failures} in n = {trials} independent trials"),
        ("Posterior", f"Beta with a + r = {_n(after.a)}, b + n − r = {_n(after.b)}"),
        ("Mean", f"{_n(after.a)} / {_n(after.a + after.b)} = {_n(found['probability'])}"),
    )
    return BayesResult(
        figures=found | after._asdict(),
        blocks=(Facts("Posterior probability", facts), *blocks, steps),
        warnings=tuple(_beta_conflict(job, prior, failures, trials)),
    )


def solve_inspection(job: Bayes) -> BayesResult:
    """With a beta prior on the share, the defectives among the uninspected items are beta-binomial."""
    lot, drawn = count(job, "lot_size"), count(job, "sample_size", "lot_size")
    seen, prior = count(job, "sample_defective", "sample_size"), _beta_prior(job)
    after, left = prior.after(seen, drawn), lot - drawn
    law, share = _beta_binomial(left, after, first=seen), after.a / (after.a + after.b)
    low, high = law.ppf((1 - job.level) / 2), law.ppf((1 + job.level) / 2)
    found = {"expected": seen + left * share, "interval": (low, high), "any_left": float(law.sf(seen))}
    found["next_defective"] = share if left else None
    facts: list[Fact] = [
        Fact("Expected defective items in the lot", seen + left * share, method="Posterior mean, with those found"),
        Fact(_interval_label(job), f"{low} to {high}", method="Exact quantiles; holds at least this probability"),
        Fact("P(any uninspected item is defective)", float(law.sf(seen))),
        Fact("P(a given uninspected item is defective)", share if left else "none is left", method="Predictive"),
    ]
    if job.limit_defective is not None:
        limit = count(job, "limit_defective")
        found["above_limit"] = above = float(law.sf(limit))
        facts.append(Fact(f"P(more than {limit} in the lot)", above))
    blocks = (
        Facts("Defective items in the lot", facts),
        count_chart("Posterior", "Defective items in the lot", law),
        count_table("Probability of each count", "Defective", law, "Posterior, for the whole lot."),
        working(
            _beta_step(job, prior),
            ("Data", f"r = {seen} in n = {drawn} of N = {lot}, drawn at random and inspected without error"),
            ("Likelihood", "C(R, r) C(N − R, n − r) / C(N, n), for R defective items in the lot"),
            ("Posterior", f"R − r is beta-binomial on {left} items, with a = {_n(after.a)}, b = {_n(after.b)}"),
        ),
    )
    return BayesResult(figures=found, blocks=blocks, warnings=tuple(_beta_conflict(job, prior, seen, drawn)))


def solve_normal(job: Bayes) -> BayesResult:
    prior, size = Normal(number(job, "prior_mean"), number(job, "prior_std")), count(job, "sample_size")
    mean, scatter = number(job, "sample_mean"), number(job, "known_std")
    after = prior.after(size, mean, scatter)
    law, spread = stats.norm(*after), math.hypot(after.std, scatter)
    coming = stats.norm(after.mean, spread)
    found, facts = _summary(job, law, None, "mean", job.unit, "limit_value")
    low, high = map(float, coming.interval(job.level))
    found |= {"predictive_std": spread, "predictive_interval": (low, high)}
    new = [
        Fact(
            "Standard deviation of a new value", spread, job.unit, "√(v + s²): use this one in a reliability analysis"
        ),
        Fact(f"{_percent(job)} predictive interval", _span(low, high), job.unit, "Normal, about the posterior mean"),
    ]
    if job.limit_value is not None:
        found["new_above_limit"] = float(coming.sf(job.limit_value))
        new.append(Fact(f"P(a new value above {format_input(number(job, 'limit_value'))})", found["new_above_limit"]))
    laws = {"Prior of the mean": stats.norm(*prior), "A new value": coming, "Posterior of the mean": law}
    steps = working(
        ("Prior", f"Normal with m0 = {_n(prior.mean)}, s0 = {_n(prior.std)}"),
        ("Data", f"n = {size} independent values with mean m = {_n(mean)}, and known s = {_n(scatter)}"),
        ("Variance", f"v = 1 / (1/s0² + n/s²) = {_n(after.std * after.std)}"),
        ("Mean", f"v (m0/s0² + n m/s²) = {_n(after.mean)}"),
    )
    chart = _densities(laws, f"Value ({job.unit})" if job.unit else "Value")
    expected = stats.norm(prior.mean, math.hypot(prior.std, scatter / math.sqrt(size)))
    return BayesResult(
        figures=found,
        blocks=(Facts("Posterior of the mean", facts), Facts("A new value", new), chart, steps),
        warnings=tuple(_conflict(job, expected.cdf(mean), expected.sf(mean), "prior_mean")),
    )


def _gamma_prior(job: Bayes) -> Gamma:
    if job.prior is Prior.MOMENTS:
        return Gamma.of_moments(number(job, f"prior_rate_{job.time_unit.value}"), number(job, "prior_cov"))
    if job.prior is Prior.OWN:
        return Gamma(number(job, "prior_a"), number(job, f"prior_time_{job.time_unit.value}"))
    return Gamma(1.0 if job.prior is Prior.FLAT else 0.5, 0.0)


def _beta_prior(job: Bayes) -> Beta:
    if job.prior is Prior.MOMENTS:
        try:
            return Beta.of_moments(number(job, "prior_probability"), number(job, "prior_cov"))
        except Refusal as refusal:
            raise Refusal(str(refusal), job.id, "prior_cov") from None
    if job.prior is Prior.OWN:
        return Beta(number(job, "prior_a"), number(job, "prior_b"))
    return Beta(1.0, 1.0) if job.prior is Prior.FLAT else Beta(0.5, 0.5)


def _beta_step(job: Bayes, prior: Beta) -> tuple[str, str]:
    return "Prior", f"{job.prior.label}: beta with a = {_n(prior.a)}, b = {_n(prior.b)}"


def _beta_binomial(trials: int, law: Beta, first: int = 0) -> Tabulated:
    """By the ratio of neighbouring terms, which keeps its digits when b is huge."""
    k = np.arange(trials)
    logs = np.append(0, np.cumsum(np.log((trials - k) / (k + 1) * (law.a + k) / (law.b + (trials - k - 1)))))
    return Tabulated(np.exp(logs - logs.max()), first)


def _beta_conflict(job: Bayes, prior: Beta, failures: int, trials: int) -> Iterator[Problem]:
    if job.prior not in (Prior.MOMENTS, Prior.OWN) or not trials:
        return
    if trials <= 10**6:
        expected = _beta_binomial(trials, prior)
        yield from _conflict(job, expected.cdf(failures), expected.sf(failures - 1))
    else:
        # Too many counts to list: average the binomial tails over the prior's quantiles.
        given = stats.binom(trials, stats.beta(*prior).ppf((np.arange(4000) + 0.5) / 4000))
        yield from _conflict(job, given.cdf(failures).mean(), given.sf(failures - 1).mean())


def _conflict(job: Bayes, below: float, above: float, field: str = "prior") -> Iterator[Problem]:
    if min(below, above) < _CONFLICT:
        yield Problem.warning(
            f"The data conflict with the prior, which gave a result as {'low' if below < above else 'high'} as this "
            f"less than {format_input(100 * _CONFLICT)} % probability. Check the units, and whether the prior applies.",
            job.id,
            field,
        )


def _summary(
    job: Bayes, law: Any, mode: float | None, key: str, unit: str, limit_field: str
) -> tuple[dict[str, Any], list[Fact]]:
    mean, std, median = float(law.mean()), float(law.std()), float(law.median())
    low, high = map(float, law.interval(job.level))
    if not all(map(math.isfinite, (mean, std, low, high))):
        raise Refusal("The inputs are too large or too small to compute with. Check them and their units.")
    found = {key: mean, f"{key}_lower": low, f"{key}_upper": high, "std": std, "median": median, "mode": mode}
    facts = [
        Fact("Posterior mean", mean, unit, "Exact conjugate update. A link takes this number, without its spread"),
        Fact(_interval_label(job), _span(low, high), unit, "Exact quantiles, equal tails"),
        Fact("Standard deviation", std, unit),
    ]
    if mode is not None:
        facts += [Fact("Median", median, unit), Fact("Mode", mode, unit)]
    if (limit := getattr(job, limit_field)) is not None:
        found["above_limit"] = float(law.sf(limit))
        facts.append(Fact(f"P({key} above {format_input(limit)} {unit}".rstrip() + ")", found["above_limit"]))
    return found | {"level": job.level}, facts


def _densities(laws: Mapping[str, Any], label: str) -> Chart:
    """The last law is the posterior. The chart shows all of it, and as much of the others as leaves it readable."""
    ranges = np.array([law.ppf([0.001, 0.999]) for law in laws.values()])
    low, high = ranges[-1]
    low, high = max(ranges.min(), low - (high - low)), min(ranges.max(), high + (high - low))
    x = np.linspace(low, high, 302)[1:-1]
    series = [Series(name, x.tolist(), law.pdf(x).tolist()) for name, law in laws.items()]
    note = "" if len(laws) > 1 else "This prior has no finite area, so it is not drawn."
    return Chart("Prior and posterior", Axis(label), Axis("Probability density"), series, note=note)


def _percent(job: Bayes) -> str:
    return f"{job.level * 100:.6g} %"


def _interval_label(job: Bayes) -> str:
    return f"{_percent(job)} credible interval"


def _span(low: float, high: float) -> str:
    digits = next((n for n in range(4, 12) if format_number(low, n - 1) != format_number(high, n - 1)), 4)
    return f"{format_number(low, digits)} to {format_number(high, digits)}"


def _n(value: float) -> str:
    return format_number(value, 6)
