"""What is missing from the inputs, or doubtful whatever the links hold."""

from collections.abc import Iterator

from offshore_risk_gui.analyses.fatigue.checks import curve_problems
from offshore_risk_gui.analyses.fatigue.spec import CurveSettings
from offshore_risk_gui.analyses.fatigue_reliability.spec import (
    MOST_INSPECTIONS,
    CUnits,
    FatigueReliability,
    Finding,
    Model,
    Shape,
)
from offshore_risk_gui.core.fields import editable_fields
from offshore_risk_gui.core.problems import Problem
from offshore_risk_gui.core.spec import Link
from offshore_risk_gui.core.text import format_input
from offshore_risk_gui.model.study import Analysis, Parameter, Study

_OPTIONAL = {"target", "year", *CurveSettings.model_fields}


def problems(analysis: FatigueReliability, study: Study) -> Iterator[Problem]:
    used = analysis.used_fields
    for field in editable_fields(FatigueReliability):
        if field.name in used - _OPTIONAL and getattr(analysis, field.name) is None:
            yield Problem.error(f"Give a value for “{field.title}”.", analysis.id, field.name)
    if analysis.life_model is Model.TWO_SLOPES:
        yield from curve_problems(analysis)
    yield from _linked_life(analysis, study)
    yield from _linked_range(analysis, study)
    if not analysis.has_crack:
        return
    if analysis.plan and analysis.target is None:
        yield Problem.warning("Give a target annual probability to get an inspection plan.", analysis.id, "target")
    c_is_fitted = "c_mean" in analysis.fitted_fields
    suits_starting_c = analysis.c_units is CUnits.MILLIMETRES and analysis.is_starting_value("paris_m")
    if "c_mean" in used and analysis.is_starting_value("c_mean") and not (c_is_fitted or suits_starting_c):
        text = "C is still the starting value, which holds only in mm and with m = 2.88."
        yield Problem.warning(text, analysis.id, "c_mean")
    if analysis.shape is Shape.TABLE:
        yield from _geometry(analysis)
    yield from _inspections(analysis)


def _source(analysis: FatigueReliability, study: Study, field: str) -> Parameter | Analysis | None:
    link = getattr(analysis, field)
    return study.link_source(link) if isinstance(link, Link) and analysis.applies(field) else None


def _linked_life(analysis: FatigueReliability, study: Study) -> Iterator[Problem]:
    """A life holds for the curve that it was computed on, which may be a hot spot's own."""
    source, link = _source(analysis, study, "design_curve_life"), analysis.design_curve_life
    if not (isinstance(source, CurveSettings) and isinstance(link, Link)):
        return
    curves = [curve for curve in source.curves_behind(link.output) if curve.m1]
    verb = "is" if len({curve.curve for curve in curves}) == 1 else "may be"
    for curve in curves:
        if analysis.life_model is Model.TWO_SLOPES:
            if (curve.log_a1, curve.m1, curve.m2) != (analysis.log_a1, analysis.m1, analysis.m2):
                text = f"The linked life {verb} on another S-N curve, {curve.curve_title}."
                yield Problem.warning(text, analysis.id, "curve")
                return
        elif curve.m2 or (isinstance(analysis.slope, float) and analysis.slope != curve.m1):
            slopes = " and ".join(format_input(slope) for slope in (curve.m1, curve.m2) if slope)
            text = (
                f"The linked life {verb} on a curve with m = {slopes}. One slope that is too low understates the "
                "effect of the stress error, and so a small probability: use that slope, or the model with two."
            )
            yield Problem.warning(text, analysis.id, "slope")
            return


def _linked_range(analysis: FatigueReliability, study: Study) -> Iterator[Problem]:
    """An equivalent range holds for one slope and one number of cycles."""
    if isinstance(_source(analysis, study, "weibull_scale"), CurveSettings):
        text = "The link gives an equivalent range, which is no Weibull scale. Change the loading to take a range."
        yield Problem.warning(text, analysis.id, "weibull_scale")
    source = _source(analysis, study, "stress_range")
    if not isinstance(source, CurveSettings):
        return
    slope = getattr(source, "equivalent_slope", source.m1)
    if slope and isinstance(analysis.paris_m, float) and analysis.paris_m != slope:
        text = (
            f"The linked range is equivalent for a slope of {format_input(slope)}, but the Paris exponent is "
            f"{format_input(analysis.paris_m)}. It is used as it is."
        )
        yield Problem.warning(text, analysis.id, "stress_range")
    cycles = analysis.cycles_per_year
    if not (isinstance(cycles, Link) and cycles.source == source.id and cycles.output.endswith("cycles_per_year")):
        text = "The linked range holds only with its own cycles per year. Link them from the same analysis."
        yield Problem.warning(text, analysis.id, "cycles_per_year")


def _geometry(analysis: FatigueReliability) -> Iterator[Problem]:
    if sum(not point.is_blank for point in analysis.geometry) < 2:
        yield Problem.error("Give the geometry factor at two depths or more.", analysis.id, "shape")
    for row, point in enumerate(analysis.geometry, 1):
        for field, words in (("depth", "depth"), ("factor", "Y")):
            if not point.is_blank and getattr(point, field) is None:
                yield Problem.error(f"Row {row} of the geometry factors has no {words}.", point.id, field)


def _inspections(analysis: FatigueReliability) -> Iterator[Problem]:
    if len(analysis.inspections) > MOST_INSPECTIONS:
        yield Problem.error(f"At most {MOST_INSPECTIONS} inspections can be used.", analysis.id)
        return
    for row, each in enumerate(analysis.inspections, 1):
        needed = {} if each.is_blank else {"time": "time"}
        if each.finding is Finding.MEASURED or (each.finding is Finding.REPAIRED and each.depth is not None):
            needed |= {"depth": "measured depth", "sizing_error": "sizing error"}
        for field, words in needed.items():
            if getattr(each, field) is None:
                yield Problem.error(f"Inspection {row} has no {words}.", each.id, field)
