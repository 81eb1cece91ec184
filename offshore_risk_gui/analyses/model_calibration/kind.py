"""Model calibration, as the shell sees it."""

from collections.abc import Iterable, Mapping, Sequence
from importlib import import_module
from typing import Any

from offshore_risk_gui.analyses.model_calibration import sheets
from offshore_risk_gui.analyses.model_calibration.checks import problems
from offshore_risk_gui.analyses.model_calibration.report import CalibrationSubject, input_blocks, result_blocks
from offshore_risk_gui.analyses.model_calibration.result import CalibrationResult
from offshore_risk_gui.analyses.model_calibration.spec import CalibrationJob, ModelCalibration, Role, Variable
from offshore_risk_gui.core.problems import Problem
from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.model.data_table import DataTable
from offshore_risk_gui.model.editors import FormPart, GridPart, Page
from offshore_risk_gui.model.kind import Kind
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.report.blocks import Block

_LIVE_PARAMETERS, _LIVE_RUNS, _LIVE_TESTS = 2, 100, 30


class ModelCalibrationKind(Kind[ModelCalibration, CalibrationJob, CalibrationResult]):
    name = "model_calibration"
    title = "Model calibration"
    summary = "A computer model's unknown parameters and its error, from its runs and from tests."
    spec = ModelCalibration
    editor = (
        Page("Model runs", (GridPart("Model runs", sheets.RunSheet),)),
        Page("Tests", (GridPart("Tests", sheets.MeasurementSheet),)),
        Page(
            "Roles and priors",
            (GridPart("Roles and priors", sheets.RoleSheet), FormPart("Errors", ("noise", "discrepancy"))),
        ),
        Page("Predictions", (GridPart("Predictions", sheets.PointSheet),)),
        Page("Run headings", (GridPart("Headings of the runs", sheets.RunHeadingSheet),)),
        Page("Test headings", (GridPart("Headings of the tests", sheets.MeasurementHeadingSheet),)),
    )

    def check(self, analysis: ModelCalibration, study: Study) -> Iterable[Problem]:
        return problems(analysis)

    def job(self, analysis: ModelCalibration, study: Study) -> CalibrationJob:
        inputs, parameters, response = map(analysis.with_role, (Role.INPUT, Role.PARAMETER, Role.RESPONSE))
        return CalibrationJob(
            runs=_picked(analysis.runs, [*inputs, *parameters, *response]),
            tests=_picked(analysis.tests, [*inputs, *response]),
            parameters=tuple(each.replace(role=Role.PARAMETER) for each in parameters),
            predictions=tuple(point for point in analysis.predictions if point.name or point.at),
            noise=analysis.noise,
            discrepancy=analysis.discrepancy,
            level=analysis.level,
            seed=analysis.seed,
        )

    def is_long(self, job: CalibrationJob) -> bool:
        sizes = len(job.parameters), job.runs.row_count, job.tests.row_count
        return any(size > most for size, most in zip(sizes, (_LIVE_PARAMETERS, _LIVE_RUNS, _LIVE_TESTS), strict=True))

    def evaluate(self, job: CalibrationJob, progress: Progress) -> CalibrationResult:
        from offshore_risk_gui.analyses.model_calibration.compute import compute

        return compute(job, progress)

    def warm_up(self) -> None:
        import_module("offshore_risk_gui.analyses.model_calibration.compute")

    def figures(self, analysis: ModelCalibration, study: Study, result: CalibrationResult) -> Mapping[str, Any]:
        found: dict[str, Any] = dict.fromkeys(output.key for output in analysis.outputs())
        parameters = {each.key: each.estimate for each in result.parameters}
        for prefix, estimates in (("parameter", parameters), ("prediction", result.predictions)):
            for key, estimate in estimates.items():
                found |= {f"{prefix}_{name}_{key}": value for name, value in estimate._asdict().items()}
        for prefix, factor in (("factor", result.factor), ("prior_factor", result.prior_factor)):
            found[f"{prefix}_mean"], found[f"{prefix}_cov"] = factor or (None, None)
        return found | {
            "method": "grid" if result.on_grid else "mcmc",
            "parameters": {
                each.name: {**each.estimate._asdict(), "r_hat": each.r_hat, "effective_samples": each.effective_samples}
                for each in result.parameters
            },
            "noise": result.noise,
            "discrepancy": result.discrepancy,
            "leave_one_out_error": result.left_out_error,
            "leave_one_out_inside": sum(result.inside),
            "emulator_q2": result.emulator_q2,
        }

    def inputs(self, subject: CalibrationSubject) -> Iterable[Block]:
        return input_blocks(subject)

    def results(self, subject: CalibrationSubject, result: CalibrationResult) -> Iterable[Block]:
        return result_blocks(subject, result)


def _picked(table: DataTable, variables: Sequence[Variable]) -> DataTable:
    by_name = {column.name: column for column in table.columns}
    return DataTable(columns=tuple(by_name[variable.name] for variable in variables))


KIND = ModelCalibrationKind()
