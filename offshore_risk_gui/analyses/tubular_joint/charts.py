"""Hot-spot stress round the weld, measured SCFs against parametric ones, and the editor's previews."""

from offshore_risk_gui.analyses.tubular_joint.assessment import Assessment
from offshore_risk_gui.analyses.tubular_joint.sheets import assessed, selected_joint
from offshore_risk_gui.analyses.tubular_joint.sketch import joint_sketch
from offshore_risk_gui.analyses.tubular_joint.spec import SCF_TITLES, SIDES, Basis
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.core.text import shorten
from offshore_risk_gui.model.subject import AnySubject
from offshore_risk_gui.report.blocks import Axis, Chart, Diagram, Mark, Series

POINTS = ("1 crown", "2", "3 saddle", "4", "5 crown", "6", "7 saddle", "8")


def stress_noun(basis: Basis) -> str:
    return "hot-spot stress range" if basis is Basis.RANGES else "hot-spot stress"


def weld_chart(found: Assessment, basis: Basis) -> Chart:
    name = shorten(found.joint.name, 24)
    return Chart(
        f"Round the weld of {name}",
        Axis(f"Point round the weld of {name}, 45° apart"),
        Axis(f"{'Stress range' if basis is Basis.RANGES else 'Stress'} (MPa)"),
        [Series(f"{side.capitalize()} side", POINTS, found.stresses(side), Mark.BARS) for side in SIDES],
    )


def sketch_preview(subject: AnySubject, selected: Id | None) -> Diagram:
    return joint_sketch(_buildable(subject, selected).joint)


def weld_preview(subject: AnySubject, selected: Id | None) -> Chart:
    found = _buildable(subject, selected)
    if not found.terms:
        raise Refusal(f"Enter the three nominal stresses of {shorten(found.joint.name)} to see them round the weld.")
    return weld_chart(found, subject.analysis.basis)


def measured_preview(subject: AnySubject, selected: Id | None) -> Chart:
    found = _buildable(subject, selected)
    assert found.factors is not None
    measured, name = found.joint.measured, shorten(found.joint.name)
    if not measured:
        raise Refusal(f"Enter measured or finite-element SCFs of {name} to compare them with the parametric ones.")
    titles = [SCF_TITLES[key] for key in measured]
    series = [
        Series("Parametric", titles, [found.factors.parametric[key] for key in measured], Mark.BARS),
        Series("Measured or finite-element", titles, list(measured.values()), Mark.BARS),
    ]
    return Chart(f"SCFs of {name}", Axis(f"Joint {name}"), Axis("SCF"), series)


def _buildable(subject: AnySubject, selected: Id | None) -> Assessment:
    found = assessed(subject, selected_joint(subject.analysis, selected))
    if found.factors is None:
        raise Refusal(found.problems[0].text)
    return found
