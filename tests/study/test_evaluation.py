import pytest

from offshore_risk_gui.core.spec import Link
from offshore_risk_gui.core.units import Unit
from offshore_risk_gui.model.events import EventModel
from offshore_risk_gui.model.study import Parameter
from offshore_risk_gui.report.blocks import Table, Text
from offshore_risk_gui.study.edits import delete_analysis
from offshore_risk_gui.study.evaluation import ResultCache, Status, evaluate_study, survey
from offshore_risk_gui.study.links import users_of
from offshore_risk_gui.study.reporting import build_report
from tests.studies import PF, both_fail, margin, normal_tail


def top(study, cache=None):
    return evaluate_study(study, cache=cache).figures(study.analysis("tree"))["probability"]


def errors(study, analysis="tree"):
    standing = evaluate_study(study).standing(analysis)
    assert standing.result is None
    return " ".join(error.text for error in standing.errors)


def test_a_tree_follows_the_limit_state_that_it_links_to():
    cache = ResultCache()
    assert top(both_fail(PF, margin(25.0)), cache) == pytest.approx(0.5 * normal_tail(3), rel=0.06)
    changed = both_fail(PF, margin(30.0))
    stale = survey(changed, cache)
    assert (stale.standing("margin").status, stale.standing("tree").status) == (Status.DUE, Status.WAITING)
    assert stale.subject("tree").result is None
    assert top(changed, cache) == pytest.approx(0.5 * normal_tail(4), rel=0.06)


def test_a_change_of_words_alone_needs_no_computing():
    cache, study = ResultCache(), both_fail(PF, margin())
    evaluate_study(study, cache=cache)
    reworded = study.with_record(study.find("A").replace(description="New words"))
    assert {standing.status for standing in survey(reworded, cache).standings.values()} == {Status.OK}


def test_a_rate_per_year_is_converted_for_a_field_per_hour():
    study = both_fail(None, parameters=(Parameter(id="p", name="Rate", value=0.1, unit=Unit.PER_YEAR),))
    study = study.with_record(study.find("A").replace(model=EventModel.RATE, failure_rate=Link(source="p")))
    assert top(study) == pytest.approx(0.5 * 0.0951625819640404, rel=1e-12)


def test_a_link_of_the_wrong_dimension_names_both_ends():
    study = both_fail(Link(source="p"), parameters=(Parameter(id="p", name="Leaks", value=0.1, unit=Unit.PER_YEAR),))
    assert "Probability of “A” must be a probability, but is linked to “Leaks”, which is a frequency" in errors(study)


@pytest.mark.parametrize(("value", "cause"), [(1.2, "from 0 to 1, not 1.2"), (None, "has no value")])
def test_a_linked_value_that_does_not_fit_gives_no_result(value, cause):
    parameter = Parameter(id="p", name="P", value=value, unit=Unit.PROBABILITY)
    assert cause in errors(both_fail(Link(source="p"), parameters=(parameter,)))


def test_a_deleted_or_failed_source_gives_no_result():
    assert "“A”" in errors(delete_analysis(both_fail(PF, margin()), "margin"))
    assert "“Margin: failure probability”, which has no value" in errors(
        both_fail(PF, margin().replace(limit_state="R -"))
    )


def test_a_circle_of_links_is_named_at_each_end():
    study = both_fail(PF, margin())
    study = study.with_record(study.find("S").replace(mean=Link(source="tree", output="probability")))
    assert "“Tree” → “Margin” → “Tree”" in errors(study)
    assert "“Margin” → “Tree” → “Margin”" in errors(study, "margin")


def test_a_warning_travels_with_the_number_into_the_report_of_its_user():
    study = both_fail(PF, margin().replace(import_notes=({"text": "Doubtful data."},)))
    (section,) = build_report(evaluate_study(study, only=["tree"]), ["tree"]).sections
    assert any("Doubtful data." in block.text for block in section.blocks if isinstance(block, Text))
    (links,) = [block for block in section.blocks if isinstance(block, Table) and block.title == "Linked inputs"]
    assert links.rows[0][:3] == (
        "Probability of “A”",
        "Margin: failure probability",
        pytest.approx(normal_tail(3), rel=0.06),
    )


@pytest.mark.parametrize(("years", "warned"), [(1.0, False), (50.0, True)])
def test_a_probability_for_another_period_is_not_mixed_in_silence(years, warned):
    standing = evaluate_study(both_fail(PF, margin().replace(reference_period=years))).standing("tree")
    assert any("for 50 yr, but this analysis is for 1 yr" in each.text for each in standing.warnings) == warned


def test_what_uses_a_result_can_be_listed():
    assert users_of(both_fail(PF, margin()), "margin") == [("A", "Probability of “A”")]
    assert users_of(both_fail(0.1), "B") == [("tree", "Tree")]
