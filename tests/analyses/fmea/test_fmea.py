import pytest
from hypothesis import given
from hypothesis import strategies as st

from offshore_risk_gui.analyses.fmea.kind import KIND
from offshore_risk_gui.analyses.fmea.results import PARETO_BARS
from offshore_risk_gui.analyses.fmea.sheet import FmeaSheet
from offshore_risk_gui.analyses.fmea.spec import Fmea, FmeaRow
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.progress import no_progress
from offshore_risk_gui.model.sheets import Change
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.model.subject import Subject
from offshore_risk_gui.report.blocks import Tone


def subject(*ratings, **settings):
    rows = tuple(FmeaRow(severity=s, occurrence=o, detection=d) for s, o, d in ratings)
    fmea = Fmea(rows=rows, **settings)
    study = Study(analyses=(fmea,))
    return Subject(study, fmea, KIND.evaluate(KIND.job(fmea, study), no_progress))


def edited(view, *changes):
    study = FmeaSheet(view).set_cells([Change(*change) for change in changes])
    return Subject(study, study.analyses[0])


def blocks(view):
    return {block.title: block for block in KIND.results(view, view.result)}


def test_a_missing_rating_gives_no_rpn():
    view = subject((4, 4, 7), (9, None, 2), (10, 1, 1))
    figures = KIND.figures(view.analysis, view.study, view.result)
    assert list(figures["rpns"]) == [112, None, 10]
    assert (figures["row_count"], figures["rated_rows"], figures["rpn_total"]) == (3, 2, 122)
    assert FmeaSheet(view).cell(1, "rpn").value is None


@pytest.mark.parametrize(
    ("ratings", "words", "tone"),
    [
        ((10, 1, 1), "Flagged", Tone.BAD),
        ((9, None, None), "Flagged", Tone.BAD),
        ((8, 5, 3), "High", Tone.BAD),
        ((4, 4, 7), "Medium", Tone.CAUTION),
        ((5, 4, 3), "Medium", Tone.CAUTION),
        ((8, 7, 1), "Low", Tone.GOOD),
        ((8, 10, None), "Unrated", Tone.MUTED),
    ],
)
def test_priority_is_in_words_and_colour(ratings, words, tone):
    cell = FmeaSheet(subject(ratings, high_rpn=120, medium_rpn=60)).cell(0, "priority")
    assert (cell.value, cell.tone) == (words, tone)


def test_revised_rpn_and_reduction():
    changes = [(0, "revised_severity", "4"), (0, "revised_occurrence", "2"), (0, "revised_detection", "3")]
    sheet = FmeaSheet(edited(subject((4, 4, 7)), *changes))
    assert sheet.cell(0, "revised_rpn").value == 24
    assert sheet.cell(0, "reduction").value == pytest.approx(78.5714, abs=1e-4)


@pytest.mark.parametrize("typed", ["11", "0", "2.5", "high"])
def test_a_rating_off_the_scale_is_refused(typed):
    with pytest.raises(Refusal, match="Row 1, S: "):
        edited(subject((4, 4, 7)), (0, "severity", typed))


def test_editing_a_text_leaves_the_job_as_it_was():
    before = subject((4, 4, 7))
    after = edited(before, (0, "cause", "Wear"), (0, "rpn", "999"))
    assert KIND.job(after.analysis, after.study) == KIND.job(before.analysis, before.study)


def test_warnings_are_grouped_and_lead_to_the_first_gap():
    view = edited(subject((9, 1, 1), *[(9, 2, None)] * 500), (0, "action", "Guard"), (0, "revised_severity", "3"))
    idle, unrated, begun = KIND.check(view.analysis, view.study)
    assert idle.text.endswith("rows 2, 3, 4, 5, 6, 7, 8, 9 and 492 more.")
    assert (unrated.record, unrated.field) == (view.analysis.rows[1].id, "detection")
    assert (begun.field, begun.is_error) == ("revised_occurrence", False)


def test_thresholds_in_the_wrong_order_are_a_warning():
    view = subject((1, 1, 1), high_rpn=40)
    assert [problem.field for problem in KIND.check(view.analysis, view.study)] == ["medium_rpn"]


@given(st.lists(st.tuples(*[st.sampled_from([None, *range(1, 11)])] * 3), max_size=70))
def test_results_agree_with_a_plain_sort(ratings):
    view = subject(*ratings)
    found = blocks(view)
    products = [0 if None in three else three[0] * three[1] * three[2] for three in ratings]
    keys = {n: ((s or 0) >= 9, products[n], s, o or 0) for n, (s, o, _) in enumerate(ratings)}
    order = sorted((n for n, key in keys.items() if key[0] or key[1]), key=keys.get, reverse=True)
    facts = {fact.label: fact.value for fact in found["Key figures"].facts}
    assert facts["High priority rows"] == sum(not key[0] and key[1] >= 100 for key in keys.values())
    assert facts.get("Highest RPN", 0) == max(products, default=0)
    if order:
        assert [row[1].value - 1 for row in found["Ranking"].rows] == order
        assert found["Ranking"].targets(0) == [view.analysis.rows[order[0]].id]
    if any(products):
        bars, shares = found["Pareto chart of RPN"].series
        assert bars.y == sorted(filter(None, products), reverse=True)[:PARETO_BARS]
        assert shares.y[-1] == pytest.approx(100 * sum(bars.y) / sum(products))
