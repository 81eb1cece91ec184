"""Two areas ranked by keyboard: one with typed scores, the other by the checklist."""

from pypdf import PdfReader


def test_typed_and_ticked_scores_give_a_ranking(user):
    user.new_study("Risk ranking")
    user.fill("currency", "kUSD")
    user.view.setFocus()
    user.type("Utilities\t10\t5\t5\t40\t90\nWellbay\t60\t30\t10\n")
    user.settle()
    assert "“Wellbay” needs its hazard score" in user.session.survey.standing(user.analysis.id).errors[0].text

    user.press("F6")
    user.view.setFocus()
    user.press("Ctrl+Home", "End", "Left", "Left")
    keys, row = [item.key for item in user.analysis.items], 0
    for key in ("fire-1", "pressure-1", "pressure-2", "protection-2"):
        user.press(*["Down"] * (keys.index(key) - row), "Space")
        row = keys.index(key)
    assert user.analysis.departments[1].ticks == ("fire-1", "pressure-2", "protection-2")
    wellbay = user.figures()["departments"][1]
    assert [wellbay[key] for key in ("hazard_score", "control_score", "composite_risk", "rank")] == [32, 20, 100, 1]
    assert "not an expected loss" in user.results_text()
    printed = " ".join(" ".join(page.extract_text() for page in PdfReader(user.export("a.pdf")).pages).split())
    assert "unconfirmed points" in printed and "100 kUSD" in printed
