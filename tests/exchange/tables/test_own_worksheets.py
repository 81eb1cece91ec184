"""Exported HAZOPs, LOPAs and registers import again as they were."""

from offshore_risk_gui.analyses.hazop.sheet import HazopSheet
from offshore_risk_gui.analyses.lopa.spec import Factor, Lopa, Role, Scenario
from offshore_risk_gui.exchange.tables.reader import carry_out, plan_tables, read_tables
from offshore_risk_gui.model.matrix_presets import five_by_five, four_by_five
from offshore_risk_gui.model.registers import ActionStatus
from offshore_risk_gui.model.subject import Subject
from offshore_risk_gui.report.workbook.writer import write_workbook
from offshore_risk_gui.study.evaluation import evaluate_study
from offshore_risk_gui.study.reporting import build_report
from tests.exchange.tables.files import figures_in, workbook
from tests.exchange.tables.test_hazop_sheets import NODES


def again(folder, study):
    path = folder / "exported.xlsx"
    path.write_bytes(write_workbook(build_report(evaluate_study(study))))
    return read_tables(path).study


def shown(study):
    table = HazopSheet(Subject(study, study.analyses[0])).numbered_table()
    return [[cell.value for cell in row] for row in table.rows]


def test_rows_ratings_and_registers_come_back(tmp_path):
    matrix = four_by_five()
    plan = plan_tables(workbook(tmp_path, NODES), matrix)
    plan = plan.with_level("severity", "3", matrix.severities[0].id).with_level(
        "likelihood", "B", matrix.likelihoods[0].id
    )
    plan = plan.with_level("severity", "1", matrix.severities[3].id)
    plan = plan.with_level("severity", "5", matrix.severities[1].id)
    study = carry_out(plan.with_level("likelihood", "A", matrix.likelihoods[4].id)).imported.study
    study = study.with_record(study.actions[1].replace(number=7, status=ActionStatus.CLOSED, response="Done\nin May"))
    study = study.with_record(study.safeguards[1].replace(pfd=0.01, tag="21-FT-1"))
    factors = (Factor(safeguard=study.safeguards[1].id, credited=True), Factor(role=Role.IGNITION, probability=0.5))
    scenario = Scenario(cause="Shut", initiating_frequency=0.1, tolerable_frequency=1e-5, factors=factors)
    study = study.with_analysis(Lopa(name="Layers", scenarios=(scenario, Scenario(cause="Shut", number=5))))
    back = again(tmp_path, study)
    assert shown(back) == shown(study)
    assert figures_in(back, back.analyses[0])["ranked_rows"] == 3
    for name in ("actions", "safeguards"):
        assert [r.replace(id="") for r in getattr(back, name)] == [r.replace(id="") for r in getattr(study, name)]
    assert figures_in(back, back.analyses[1]) == figures_in(study, study.analyses[1])
    first, second = back.analyses[1].scenarios
    assert (first.factors[0].safeguard, first.factors[0].probability, second.factors) == (
        back.safeguards[1].id,
        None,
        (),
    )


def test_foreign_codes_gain_no_rank_on_the_way(tmp_path):
    matrix = five_by_five()
    plan = plan_tables(workbook(tmp_path, NODES), matrix)
    plan = plan.with_level("severity", "5", matrix.severities[0].id).with_level(
        "likelihood", "A", matrix.likelihoods[-1].id
    )
    back = again(tmp_path, carry_out(plan).imported.study)
    assert figures_in(back, back.analyses[0])["ranked_rows"] == 1
