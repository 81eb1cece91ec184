"""The curve, the design check and the S-N chart, as every fatigue kind reports them."""

from collections.abc import Iterator, Sequence
from typing import Any

from offshore_risk_gui.analyses.fatigue.library import CONFIRMED, NUMBERS, STATUS_MEANINGS
from offshore_risk_gui.analyses.fatigue.spec import CurveSettings, FatigueSettings
from offshore_risk_gui.core.fields import fields_of
from offshore_risk_gui.core.spec import Link
from offshore_risk_gui.core.text import counted, format_input, format_number
from offshore_risk_gui.methods.fatigue.sn_curve import FEWEST_CYCLES, life_of
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.report.blocks import Axis, Chart, Fact, Facts, Series, Tone

YEAR_NOTE = "A year is 365.25 days."
_FIELDS = fields_of(FatigueSettings)
_MOST_CYCLES = 1e9


def curve_fact(settings: CurveSettings) -> Fact:
    """One line for among the key figures."""
    known = settings.library_curve
    if known is None:
        return Fact("S-N curve", settings.curve_title, method=settings.curve_source if settings.curve else "")
    sure = known.status == CONFIRMED and not settings.changed_numbers
    return Fact("S-N curve", settings.curve_title, method=known.edition, tone=None if sure else Tone.CAUTION)


def curve_facts(settings: CurveSettings) -> Facts:
    """For a kind's `inputs`: the curve's name, edition, status, sources and numbers. Half-built input prints."""
    facts = [curve_fact(settings)]
    if known := settings.library_curve:
        meaning = f"{STATUS_MEANINGS[known.status]} {known.note}".strip()
        status = f"altered from a curve that is {known.status}" if settings.changed_numbers else known.status
        facts.append(Fact("Status", status, method=meaning, tone=facts[0].tone))
        facts.append(Fact("Read in", counted(len(known.sources), "source"), method="; ".join(known.sources)))
    hints = {"log_a1": "log N = log a − m log S, with the range S in MPa; no cut-off."}
    facts += [_input(settings, name, hints.get(name, "")) for name in NUMBERS if getattr(settings, name) is not None]
    return Facts("S-N curve", facts)


def design_facts(settings: FatigueSettings, study: Study) -> list[Fact]:
    """For a kind's `inputs`: the SCF, thickness, design fatigue factor and design life, where they apply."""
    hints = {"thickness": "Ranges are multiplied by (t/t_ref)^k where t is above t_ref.", "design_life": YEAR_NOTE}
    facts = []
    for name in filter(settings.applies, ("scf", "thickness", "design_fatigue_factor", "design_life")):
        value = getattr(settings, name)
        if isinstance(value, Link):
            facts.append(Fact(_FIELDS[name].title, f"linked to {study.link_text(value)}"))
        elif value is None:
            facts.append(Fact(_FIELDS[name].title, "not given"))
        else:
            facts.append(_input(settings, name, hints.get(name, "")))
    return facts


def _input(settings: CurveSettings, name: str, method: str) -> Fact:
    field = _FIELDS[name]
    return Fact(field.title, getattr(settings, name), field.unit.suffix if field.unit else "", method, digits=None)


def verdict_facts(settings: FatigueSettings, damage_per_year: float) -> Iterator[Fact]:
    """The life, and pass or fail against the design life."""
    yield Fact("Fatigue life", life_of(damage_per_year), "years", "1 / damage per year, with no design fatigue factor.")
    yield Fact("Damage per year", damage_per_year, method=YEAR_NOTE)
    usage = settings.usage(damage_per_year)
    if usage is None or settings.design_life is None:
        yield Fact("Design check", "not made", method="Give a design life.", tone=Tone.MUTED)
        return
    working = (
        f"Damage per year × {format_input(settings.design_life)} years × design fatigue factor "
        f"{format_input(settings.design_fatigue_factor)} = {format_number(usage)}; the limit is 1."
    )
    yield Fact("Design check", verdict(usage), method=working, tone=Tone.GOOD if usage <= 1 else Tone.BAD)


def verdict(usage: float) -> str:
    return "pass" if usage <= 1 else "fail"


def curve_figures(settings: CurveSettings) -> dict[str, Any]:
    """For `run --json`."""
    known = settings.library_curve
    return {
        "name": settings.curve.value if settings.curve else None,
        "edition": known.edition if known else settings.curve_source,
        "status": "altered" if settings.changed_numbers else known.status if known else "own",
        "sources": list(known.sources) if known else [],
        **{name: getattr(settings, name) for name in NUMBERS},
    }


def sn_chart(settings: CurveSettings, loadings: Sequence[Series] = (), note: str = "") -> Chart:
    """The curve on log-log axes. A loading has cycles as x, and as y the range with SCF and thickness factor."""
    curve = settings.sn_curve
    reach = [float(x) for loading in loadings for x in loading.x]
    knee = [curve.knee_cycles] if curve.second and curve.knee_cycles else []
    cycles = sorted({FEWEST_CYCLES, *knee, max([_MOST_CYCLES, *reach])})
    line = Series(settings.curve_title, cycles, [curve.range_at(n) for n in cycles])
    x, y = Axis("Cycles", log=True), Axis("Stress range (MPa)", log=True)
    return Chart("S-N curve and loading" if loadings else "S-N curve", x, y, [line, *loadings], note=note)
