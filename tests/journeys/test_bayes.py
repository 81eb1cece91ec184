"""From a valve's record to its failure rate, and on to a table of states, by keyboard."""

from pypdf import PdfReader
from pytest import approx


def test_a_rate_and_a_table_of_states(user):
    user.new_study("Bayesian update")
    tab = user.workspace.current_tab
    data, prior = (view.form for view in tab.views)
    user.fill("events", "2", data)
    user.fill("exposure_years", "40", data)
    user.fill("ahead_years", "10", prior)
    assert user.figures(), user.results_text()
    assert (user.figures()["rate"], user.figures()["none"]) == approx((2.5 / 40, 0.8**2.5))
    assert "per year" in user.results_text()
    assert not tab.pages.tabBar().isVisible()

    data.focus_field("model")
    user.type("Ta")
    assert user.analysis.model == "discrete"
    _, observations, states = tab.views
    # The new page takes the keyboard from a timer, which must not fire in the middle of the typing.
    user.settle()
    assert tab.views[0].form.rows["model"].input.control.hasFocus()
    observations.setFocus()
    user.type("Crack indicated\t")
    states.setFocus()
    user.type("Cracked\t0.001\t0.99\nSound\t0.999\t0.005\n")
    assert user.figures(), user.results_text()
    assert user.figures()["posterior"] == approx([22 / 133, 111 / 133])
    printed = " ".join(page.extract_text() for page in PdfReader(user.export("study.pdf")).pages)
    assert "0.1654" in printed and "5.985e-3" in printed

    while user.analysis.model == "discrete":
        user.commands.actions["undo"].trigger()
    assert user.figures()["rate"] == approx(2.5 / 40)
    assert data.isVisible() and not states.isVisible()
