"""Which method's failure probability can be trusted, if any, and what the user must be told about it."""

import math
from collections.abc import Iterator
from dataclasses import replace

from offshore_risk_gui.analyses.reliability.result import Method, ReliabilityResult
from offshore_risk_gui.analyses.reliability.spec import LOOSEST_COV
from offshore_risk_gui.core.problems import Problem
from offshore_risk_gui.core.text import counted, format_number
from offshore_risk_gui.methods.reliability.assessment import Assessment, contradicts
from offshore_risk_gui.methods.reliability.sampling import Estimate

_MISLEADING_FACTOR = 1.5
_UNDEFINED_TOLERATED = 0.01
_NEGLIGIBLE = 1e-4
_GUARD = "Look for a root, logarithm or power of a negative number or a division by zero, and guard it with if or max."


def verdict(found: Assessment, target_cov: float) -> ReliabilityResult:
    """The headline figures and the warnings. FORM's figure is never the result unless a simulation bears it out."""
    plain, weighted = found.monte_carlo, found.importance
    disputed = weighted is not None and contradicts(plain, weighted)
    best = weighted if weighted and not disputed and weighted.cov < plain.cov else plain
    # Undefined samples are those of whichever run measures them: plain sampling misses a rare region.
    undefined = max([plain, weighted or plain], key=lambda run: run.undefined_probability)
    if reason := _undefined_reason(best, undefined) or _imprecise_reason(found, best):
        text = f"The failure probability could not be established. {reason}"
        # Unlike that of importance sampling, Monte Carlo's interval holds however few the failures.
        interval = (best if best.cov <= LOOSEST_COV else plain).interval
        return ReliabilityResult(basis=reason, interval=interval, warnings=(Problem.warning(text),))

    warnings = list(_simulation_warnings(best, undefined, target_cov))
    if disputed:
        warnings.append("Importance sampling is set aside, since Monte Carlo contradicts it.")
    method = Method.MONTE_CARLO if best is plain else Method.IMPORTANCE_SAMPLING
    samples = counted(best.samples, "sample")
    result = ReliabilityResult(
        pf=best.pf,
        beta=best.beta if best.cov <= LOOSEST_COV else None,
        interval=best.interval,
        method=method,
        basis=f"{method.label}, {samples}" + (f", COV {_percent(best.cov)}" if math.isfinite(best.cov) else ""),
    )
    if found.points and best.cov <= target_cov and best.off_plane <= _NEGLIGIBLE * best.rare:
        # The surface is a plane wherever it matters, so FORM has the same answer without the sampling error.
        point = found.points[0]
        interval = min(best.interval[0], point.pf), max(best.interval[1], point.pf)
        basis = f"FORM, confirmed by predicting the outcomes of {samples} ({method.label})"
        result = replace(result, pf=point.pf, beta=point.beta, interval=interval, method=Method.FORM, basis=basis)
    elif best.cov <= LOOSEST_COV:
        warnings += _form_warnings(found, best, method)
    return replace(result, warnings=tuple(map(Problem.warning, warnings)))


def _undefined_reason(best: Estimate, undefined: Estimate) -> str | None:
    if undefined.undefined_probability <= _UNDEFINED_TOLERATED * (best.pf or 0):
        return None
    return (
        f"The limit state is undefined {_undefined_extent(undefined)}, too much to ignore, and such samples are "
        f"neither safe nor failed. {_GUARD}"
    )


def _undefined_extent(run: Estimate) -> str:
    share = format_number(min(run.undefined_probability, 1.0), 2)
    return f"in {format_number(run.undefined)} of {counted(run.samples, 'sample')} (a probability of about {share})"


def _imprecise_reason(found: Assessment, best: Estimate) -> str | None:
    # When nearly everything fails, pf is known well even if 1 − pf is not.
    if best.cov <= LOOSEST_COV or (best.of_survival and best.pf):
        return None
    nearest = found.points[0] if found.points else None
    if nearest and nearest.pf == 0:
        return f"FORM gives β = {format_number(nearest.beta)}, a probability too small to compute. Check the units."
    form = f" FORM's figure of {format_number(nearest.pf)} is unconfirmed." if nearest else ""
    if best.failures == 0:
        searched = "" if found.importance else " A wider search found none either: the limit state may never fail."
        return (
            f"No failure was seen in {counted(best.samples, 'sample')} of Monte Carlo, which shows only that it is "
            f"below {format_number(best.interval[1], 3)} (95 % confidence).{searched}{form}"
        )
    return f"The best simulation reached a COV of only {_percent(best.cov)}. Raise the sample limit.{form}"


def _simulation_warnings(best: Estimate, undefined: Estimate, target_cov: float) -> Iterator[str]:
    if best.rare == 0:
        yield (
            f"None of {counted(best.samples, 'sample')} survived, which shows only that the failure probability is "
            f"above {format_number(best.interval[0])} (95 % confidence). Check the limit state's sign and the units."
        )
    else:
        if best.of_survival and best.interval[0] > 0.5:
            yield "Failure is more likely than not, so β is negative. Check the limit state's sign: failure is g ≤ 0."
        if best.cov > target_cov:
            yield (
                f"Simulation stopped at the sample limit with a COV of {_percent(best.cov)}, short of the target of "
                f"{_percent(target_cov)}. Raise the limit to confirm the figure."
            )
    if undefined.undefined_probability > _NEGLIGIBLE * (best.pf or 0):
        yield f"The limit state is undefined {_undefined_extent(undefined)}. These do not count as failures. {_GUARD}"


def _form_warnings(found: Assessment, best: Estimate, method: Method) -> Iterator[str]:
    if not found.points:
        yield (
            "FORM did not converge, as happens where the limit state has a corner, a jump or no slope. There is no "
            f"design point, and the result rests on simulation alone ({method.label})."
        )
        return
    nearest, *others = found.points
    beta = -nearest.beta if best.of_survival else nearest.beta
    first_order = math.erfc(beta / math.sqrt(2)) / 2
    if 1 / _MISLEADING_FACTOR <= first_order / best.rare <= _MISLEADING_FACTOR:
        return
    several = any(abs(point.beta) < abs(nearest.beta) + 1 for point in others)
    cause = "has several design points" if several else "is far from the plane that FORM puts in its place"
    yield (
        f"FORM misleads here: it gives a probability of {'survival' if best.of_survival else 'failure'} of "
        f"{format_number(first_order, 3)} where simulation gives {format_number(best.rare, 3)}, because the limit "
        f"state {cause}. The result is the simulation's; take the design point and sensitivities as a guide only."
    )


def _percent(share: float) -> str:
    return f"{format_number(100 * share, 2)} %"
