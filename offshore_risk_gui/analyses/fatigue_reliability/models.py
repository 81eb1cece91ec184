"""A job's numbers as the models of `methods.fatigue`."""

import math
from dataclasses import replace
from itertools import pairwise

from offshore_risk_gui.analyses.fatigue_reliability.detection import detection
from offshore_risk_gui.analyses.fatigue_reliability.spec import (
    CForm,
    CUnits,
    DepthLaw,
    FatigueReliability,
    Finding,
    Fitted,
    Loading,
    Shape,
    StressLaw,
    number,
)
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.text import format_number
from offshore_risk_gui.methods.fatigue import crack_growth as growth
from offshore_risk_gui.methods.fatigue.crack_growth import CrackModel, Lognormal
from offshore_risk_gui.methods.fatigue.crack_growth_calibration import calibrate
from offshore_risk_gui.methods.fatigue.inspection import Evidence
from offshore_risk_gui.methods.fatigue.life_reliability import Floats, LifeModel, Probabilities


def life_model(job: FatigueReliability) -> LifeModel:
    names = ("design_curve_life", "sd_log_n", "miner_median", "miner_cov", "stress_error_median", "stress_error_cov")
    return LifeModel(*(number(job, name) for name in names))


def crack_model(job: FatigueReliability) -> CrackModel:
    slope, depth, critical = (number(job, name) for name in ("paris_m", "initial_depth", "critical_depth"))
    if depth >= critical:
        raise Refusal("The initial depth must be less than the critical depth.", job.id, "initial_depth")
    if job.c_form is CForm.MOMENTS:
        c = Lognormal.of(number(job, "c_mean"), number(job, "c_cov"))
    else:
        c = Lognormal(number(job, "ln_c_mean"), number(job, "ln_c_sd"))
    if job.c_units is CUnits.METRES:
        c = replace(c, log_median=c.log_median + math.log(growth.metre_to_millimetre_factor(slope)))
    mean, cov = equivalent_range(job), number(job, "stress_cov")
    stress = growth.Normal(mean, mean * cov) if job.stress_law is StressLaw.NORMAL else Lognormal.of(mean, cov)
    error = Lognormal.of(1.0, number(job, "geometry_cov"))
    geometry = _geometry(job, slope, critical)
    return CrackModel(geometry, slope, number(job, "cycles_per_year"), _initial_depth(job, depth), c, error, stress)


def equivalent_range(job: FatigueReliability) -> float:
    if job.loading is Loading.EQUIVALENT:
        return number(job, "stress_range")
    return growth.weibull_equivalent_range(*(number(job, n) for n in ("weibull_scale", "weibull_shape", "paris_m")))


def _initial_depth(job: FatigueReliability, mean: float) -> growth.Variable:
    if job.initial_depth_law is DepthLaw.EXPONENTIAL:
        return growth.Exponential(mean)
    return Lognormal.of(mean, number(job, "initial_depth_cov"))


def _geometry(job: FatigueReliability, slope: float, critical: float) -> growth.Geometry:
    if job.shape is Shape.CONSTANT:
        return growth.ConstantGeometry(number(job, "geometry_factor"), slope, critical)
    points = sorted(job.geometry, key=lambda point: number(point, "depth"))
    for one, other in pairwise(points):
        if one.depth == other.depth:
            raise Refusal(f"Y is given twice at {format_number(number(one, 'depth'))} mm.", other.id, "depth")
    depths, factors = ([number(point, name) for point in points] for name in ("depth", "factor"))
    return growth.TabulatedGeometry(depths, factors, slope, critical)


def calibrated(job: FatigueReliability, model: CrackModel, wanted: Probabilities) -> CrackModel:
    if job.fitted is Fitted.DEPTH:

        def with_depth(x: Floats) -> CrackModel:
            return replace(model, initial_depth=_initial_depth(job, math.exp(x[0])))

        top = math.log(number(job, "critical_depth") / 2)
        return calibrate(with_depth, [math.log(number(job, "initial_depth"))], ([top - 14], [top]), wanted, job.seed)

    def with_c(x: Floats) -> CrackModel:
        return replace(model, c=Lognormal(float(x[0]), float(x[1]) if len(x) > 1 else model.c.log_sd))

    # Around the C at which the median crack fails at the end of the service life.
    middle = model.c.log_median + math.log(model.median_integral / model.median_rate / len(wanted.pf))
    count = 2 if job.fitted is Fitted.C_AND_SCATTER else 1
    bounds = [middle - 20, 0.01][:count], [middle + 10, 3.0][:count]
    return calibrate(with_c, [model.c.log_median, model.c.log_sd][:count], bounds, wanted, job.seed)


def evidence(job: FatigueReliability, years: int) -> list[Evidence]:
    """In order of time; those at one time in the order of the table."""
    found = []
    for row in sorted(job.inspections, key=lambda row: number(row, "time")):
        time = number(row, "time")
        place = f"The inspection at {format_number(time)} years"
        if time >= years:
            raise Refusal(f"{place} is not before the end of the service life.", row.id, "time")
        measured = None if row.depth is None else (number(row, "depth"), number(row, "sizing_error"))
        if measured and measured[0] >= number(job, "critical_depth"):
            raise Refusal(f"{place} measured the critical depth or more: the joint has failed.", row.id, "depth")
        curve = detection(job, row.pod or job.pod)
        found.append(
            Evidence(time, curve, row.finding is not Finding.NOTHING, measured, row.finding is Finding.REPAIRED)
        )
    return found
