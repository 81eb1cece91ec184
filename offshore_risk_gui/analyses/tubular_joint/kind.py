"""Tubular joints, as the shell sees them."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

from offshore_risk_gui.analyses.tubular_joint.assessment import Assessment, JointsResult, assess_all
from offshore_risk_gui.analyses.tubular_joint.charts import measured_preview, sketch_preview, weld_preview
from offshore_risk_gui.analyses.tubular_joint.geometry import geometry_of
from offshore_risk_gui.analyses.tubular_joint.report import JointsSubject, input_blocks, result_blocks
from offshore_risk_gui.analyses.tubular_joint.sheets import JointSheet, MeasuredSheet, StressSheet
from offshore_risk_gui.analyses.tubular_joint.spec import MOST_JOINTS, SCF_TITLES, SIDES, JointsJob, TubularJoints
from offshore_risk_gui.core.problems import Problem, Refusal
from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.core.text import shorten
from offshore_risk_gui.model.editors import FormPart, GridPart, Page, PreviewPart
from offshore_risk_gui.model.kind import Kind
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.report.blocks import Block


class TubularJointKind(Kind[TubularJoints, JointsJob, JointsResult]):
    name = "tubular_joint"
    title = "Tubular joints"
    summary = "Stress concentration factors and hot-spot stresses of T, Y, X and K joints."
    spec = TubularJoints
    editor = (
        Page("Joints", (GridPart("Joints", JointSheet), PreviewPart("Sketch", sketch_preview))),
        Page(
            "Stresses",
            (
                GridPart("Nominal stresses", StressSheet),
                (FormPart("Method", ("basis", "minimum_scf")), PreviewPart("Round the weld", weld_preview)),
            ),
        ),
        Page(
            "Measured SCFs",
            (GridPart("Measured or finite-element SCFs", MeasuredSheet), PreviewPart("Comparison", measured_preview)),
        ),
    )

    def check(self, analysis: TubularJoints, study: Study) -> Iterator[Problem]:
        joints = analysis.entered
        if not 0 < len(joints) <= MOST_JOINTS:
            yield Problem.error(f"The limit is {MOST_JOINTS} joints." if joints else "Add a joint.", analysis.id)
            return
        yield from _faults_if_none_can_be_built(analysis)
        last = {joint.name: joint.id for joint in joints}
        for name, count in Counter(joint.name for joint in joints).items():
            if count > 1:
                yield Problem.warning(f"More than one joint is called “{shorten(name)}”.", last[name], "name")

    def job(self, analysis: TubularJoints, study: Study) -> JointsJob:
        joints = tuple(
            joint.replace(description="", measured_source="") if joint.description or joint.measured_source else joint
            for joint in analysis.entered
        )
        return JointsJob(joints=joints, basis=analysis.basis, minimum_scf=analysis.minimum_scf)

    def evaluate(self, job: JointsJob, progress: Progress) -> JointsResult:
        return assess_all(job)

    def figures(self, analysis: TubularJoints, study: Study, result: JointsResult) -> Mapping[str, Any]:
        linked = {f"{each.joint.key}.{key}": value for each in result.joints for key, value in _outputs(each).items()}
        return {**linked, "basis": analysis.basis.value, "joints": [_details(each) for each in result.joints]}

    def inputs(self, subject: JointsSubject) -> Iterator[Block]:
        return input_blocks(subject)

    def results(self, subject: JointsSubject, result: JointsResult) -> Iterator[Block]:
        return result_blocks(subject, result)


def _faults_if_none_can_be_built(analysis: TubularJoints) -> list[Problem]:
    faults = []
    for joint in analysis.entered:
        try:
            geometry_of(joint)
        except Refusal as refusal:
            faults.append(Problem.error(f"Joint {shorten(joint.name)}: {refusal}", joint.id, refusal.problem.field))
        else:
            return []
    return faults


def _outputs(found: Assessment) -> dict[str, float | None]:
    factors = found.factors
    outputs = {name: factors.used[name] if factors else None for name in SCF_TITLES}
    for side in SIDES:
        outputs[f"{side}_scf"] = max(factors.side(side)) if factors else None
        outputs[f"{side}_wall"] = factors.wall(side) if factors else None
        outputs[f"{side}_stress"] = found.peak(side)
    return outputs


def _details(found: Assessment) -> dict[str, Any]:
    factors = found.factors
    return {
        "name": found.joint.name,
        "key": found.joint.key,
        "parameters": factors and factors.geometry.parameters._asdict(),
        "outside_validity": factors and [each.name for each in factors.excesses],
        "unconfirmed": factors and factors.working.unconfirmed,
        "parametric": factors and dict(factors.parametric),
        "used": factors and dict(factors.used),
        **{f"{side}_points": found.stresses(side) or None for side in SIDES},
    }


KIND = TubularJointKind()
