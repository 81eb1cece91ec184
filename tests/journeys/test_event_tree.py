"""An event tree and a cause-consequence chart, each from an empty study by keyboard."""

from pytest import approx

from offshore_risk_gui.study.storage import load_study


def outcomes(user, name=None):
    return {outcome["name"]: outcome["frequency"] for outcome in user.figures(name)["outcomes"]}


def answer(user, key, text):
    user.press(key)
    user.type(f"{text}\n")


def test_an_event_tree_whose_barriers_share_an_event(user):
    user.new_study("Fault tree")
    user.press("Alt+1", "Home")
    for tag, probability in (("UPS", 0.1), ("VALVE", 0.2)):
        answer(user, "E", f"{tag}\t\t{probability}")
    user.choose("Analysis", "Add analysis", "Event tree")
    user.press("Alt+1", "Home")
    answer(user, "F2", "Gas leak\t0.02")
    answer(user, "B", "Isolation")
    answer(user, "V", "TOP")
    answer(user, "E", "Contained")
    user.press("Down")
    answer(user, "B", "Deluge")
    answer(user, "V", "UP")
    answer(user, "E", "Cont")
    user.press("Down")
    answer(user, "E", "Fire")
    assert outcomes(user) == approx({"Contained": 0.02 * 0.9, "Fire": 0.02 * 0.1})

    answer(user, "P", "0.5")
    assert outcomes(user)["Fire"] == approx(0.02 * 0.28 * 0.5)
    user.press("A")
    user.type("Late\t\t0.6\tFire\n")
    user.settle()
    assert "add up to 1.1" in user.session.survey.standing(user.analysis.id).problems[0].text
    answer(user, "P", "0.25")
    assert outcomes(user)["Fire"] == approx(0.02 * 0.28 * 0.75)
    user.press("K")
    assert outcomes(user)["Fire"] == approx(0.02 * 0.28)
    user.press("Ctrl+Z", "Right", "Down", "Down", "Delete")
    assert outcomes(user)["Fire"] == approx(0.02 * 0.28 * 0.5)

    path = user.will_pick(user.folder / "leak.orisk")
    user.press("Ctrl+S")
    assert load_study(path) == user.study
    assert user.export("leak.pdf").stat().st_size > 1000


def test_a_cause_consequence_chart_with_merging_paths(user):
    user.new_study("Cause-consequence chart")
    user.press("Alt+1", "Home")
    answer(user, "I", "2")
    answer(user, "B", "Alarm sounds?")
    answer(user, "V", "0.1")
    answer(user, "B", "Operator too late?")
    answer(user, "V", "0.2")
    user.press("X")
    answer(user, "E", "Overflow")
    user.press("Down")
    answer(user, "E", "Safe")
    user.press("Left", "Down")
    before = user.study
    answer(user, "M", "Alarm")
    assert user.study is before, "a circle is refused"
    user.press("Ctrl+A")
    user.type("Operator\n")
    assert outcomes(user) == approx({"Overflow": 2 * 0.2, "Safe": 2 * 0.8})
    assert len(user.figures()["sequences"]) == 4
