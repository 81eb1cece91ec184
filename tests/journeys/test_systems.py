"""From an empty study through a system, a proof load and a service life to a PDF."""

import numpy as np
from pypdf import PdfReader
from PySide6.QtWidgets import QLabel
from pytest import approx
from scipy import stats


def form_with(user, field):
    forms = (getattr(view, "form", None) for view in user.workspace.current_tab.views if view.isVisible())
    return next(form for form in forms if form and field in form.rows)


def enter(user, field, text):
    user.fill(field, text, form_with(user, field))


def turn_to(user, title):
    pages = user.workspace.current_tab.pages
    for _ in range(pages.count()):
        if pages.tabText(pages.currentIndex()) != title:
            user.press("F6")


def test_two_tethers_through_their_life(user):
    user.new_study("Reliability")
    user.type("A\tn\t40\t3\nB\tn\t40\t3\nS\tn\t25\t4\n")
    user.click(form_with(user, "limit_state").rows["limit_state"].input.control.viewport())
    user.type("a = A - S\nb = B - S\t")
    assert user.figures()["beta"] == approx(3)

    u = np.linspace(-8, 8, 1601)
    weights = stats.norm.pdf(u) * 0.01
    weak = stats.norm(40, 3).cdf(25 + 4 * u)
    series = weights @ (1 - (1 - weak) ** 2)
    turn_to(user, "System")
    user.type("a\nb\n")
    assert user.figures()["system"]["multinormal"]["pf"] == approx(series, rel=1e-4)
    assert user.figures()["pf"] == approx(series, rel=0.1)

    titles = {label.text() for label in user.workspace.current_tab.findChildren(QLabel) if label.font().bold()}
    assert "Equal members calculator" in titles and "Limit state" not in titles

    turn_to(user, "Updating")
    user.type("A\tab\t38\n")
    proved = np.maximum(weak - stats.norm(40, 3).cdf(38), 0) / stats.norm(40, 3).sf(38)
    assert user.figures()["updated_pf"] == approx(weights @ (1 - (1 - weak) * (1 - proved)), rel=0.1)
    assert "The headline pf is the prior" in user.results_text()

    turn_to(user, "Time")
    user.press("Down", "Down")
    enter(user, "duration", "25")
    enter(user, "load", "S")
    enter(user, "beta", "4.7")
    assert user.figures()["converted_beta"] == approx(3.826, abs=1e-3)
    weakest = 2 * weights * stats.norm.sf(u)
    assert user.figures()["life_pf"] == approx(1 - weakest @ stats.norm(25, 4).cdf(40 + 3 * u) ** 25, rel=0.1)

    printed = " ".join(" ".join(page.extract_text() for page in PdfReader(user.export("study.pdf")).pages).split())
    for words in ("Ditlevsen, upper bound", "pf after the observations", "pf in 25 years", "Service life by year"):
        assert words in printed
