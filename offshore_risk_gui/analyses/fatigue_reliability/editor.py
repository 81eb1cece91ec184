"""The pages of the editor. Only those of the chosen model show."""

from offshore_risk_gui.analyses.fatigue.spec import CurveSettings
from offshore_risk_gui.analyses.fatigue_reliability.spec import (
    POD_FIELDS,
    FatigueReliability,
    GeometryPoint,
    Inspection,
    Shape,
)
from offshore_risk_gui.core.fields import fields_of
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Id, Link
from offshore_risk_gui.model.editors import Editor, FormPart, GridPart, Page, PreviewPart
from offshore_risk_gui.model.sheets import FieldSheet
from offshore_risk_gui.model.subject import AnySubject
from offshore_risk_gui.report.blocks import Chart

SERVICE = ("model", "service_life", "target", "year", "calibration", "fitted", "samples", "seed")
LIFE = (
    "design_curve_life",
    "slope",
    "sd_log_n",
    "miner_median",
    "miner_cov",
    "stress_error_median",
    "stress_error_cov",
)
LOADING = ("loading", "stress_range", "weibull_scale", "weibull_shape", "cycles_per_year", "stress_law", "stress_cov")
CRACK = (
    *("initial_depth_law", "initial_depth", "initial_depth_cov", "critical_depth"),
    *("shape", "geometry_factor", "geometry_cov"),
)
PARIS = ("paris_m", "c_units", "c_form", "c_mean", "c_cov", "ln_c_mean", "ln_c_sd")
DETECTION = ("pod", "pod_x0", "pod_b", "pod_mean", "plan")
_CURVE = tuple(CurveSettings.model_fields)


class InspectionSheet(FieldSheet[Inspection]):
    noun = "inspection"
    hint = "Type the time of each inspection that has been made, and what it found. Leave empty for a new joint."
    field = "inspections"
    record_type = Inspection


class GeometrySheet(FieldSheet[GeometryPoint]):
    noun = "point"
    hint = "Type or paste crack depths and Y, from the initial to the critical depth."
    field = "geometry"
    record_type = GeometryPoint


def _detection_preview(subject: AnySubject, selected: Id | None) -> Chart:
    from offshore_risk_gui.analyses.fatigue_reliability.detection import detection_chart

    analysis, fields = subject.analysis, fields_of(FatigueReliability)
    values = {name: getattr(analysis, name) for pod in analysis.pods_used for name in POD_FIELDS.get(pod, ())}
    values |= {name: subject.linked(link, fields[name]) for name, link in values.items() if isinstance(link, Link)}
    if None in values.values():
        raise Refusal("Give the numbers of the detection curve to see it.")
    return detection_chart(analysis.replace(**values))


EDITOR: Editor = (
    Page(
        "S-N model",
        ((FormPart("Service", (*SERVICE, *_CURVE, *LOADING)), FormPart("Life and its scatter", LIFE)),),
        applies=lambda analysis: not analysis.has_crack,
    ),
    Page(
        "Service and loading",
        ((FormPart("Service", SERVICE), FormPart("Loading", LOADING)),),
        applies=lambda analysis: analysis.has_crack,
    ),
    Page(
        "Crack",
        ((FormPart("Crack", CRACK), FormPart("Paris law", PARIS)),),
        applies=lambda analysis: analysis.has_crack,
    ),
    Page(
        "Geometry factor",
        (GridPart("Geometry factor", GeometrySheet),),
        applies=lambda analysis: analysis.has_crack and analysis.shape is Shape.TABLE,
    ),
    Page(
        "Calibration",
        (FormPart("S-N model to match", (*_CURVE, *LIFE)),),
        applies=lambda analysis: analysis.has_crack and analysis.life_model is not None,
    ),
    Page(
        "Detection",
        ((FormPart("Detection and plan", DETECTION), PreviewPart("Probability of detection", _detection_preview)),),
        applies=lambda analysis: analysis.has_crack,
    ),
    Page("Inspections", (GridPart("Inspections made", InspectionSheet),), applies=lambda analysis: analysis.has_crack),
)
