"""From an empty study through a data fit and a limit state to a design and a PDF, by keys and mouse."""

import numpy as np
from pypdf import PdfReader
from PySide6.QtWidgets import QApplication
from pytest import approx
from scipy import optimize, stats

from offshore_risk_gui.core.text import format_number

TENSIONS = stats.gumbel_r(20, 2).rvs(30, random_state=4).round(2)


def exact_beta(strength, tensions=TENSIONS):
    """A normal strength of COV 0.08 against the fitted Gumbel tension, by quadrature."""
    z, weights = np.polynomial.hermite_e.hermegauss(80)
    exceeded = stats.gumbel_r(*stats.gumbel_r.fit(tensions)).sf(strength * (1 + 0.08 * z))
    return stats.norm.isf(np.average(exceeded, weights=weights))


def pick(user, field, letters):
    user.workspace.refresh_panes()
    user.workspace.properties.form.focus_field(field)
    user.type(letters + "\t")


def turn_to(user, title):
    bar = user.workspace.current_tab.pages.tabBar()
    user.click(bar, next(bar.tabRect(n) for n in range(bar.count()) if bar.tabText(n) == title).center())


def test_annual_maxima_become_a_load_and_a_tether_is_sized(user):
    user.new_study("Distribution fit")
    QApplication.clipboard().setText("\n".join(["Tension (MN)", *map(str, TENSIONS)]))
    user.press("Alt+1", "Ctrl+V")
    pick(user, "law", "gu")

    user.choose("Analysis", "Add analysis", "Reliability")
    user.type("R\tn\t40\t\t0.08\nT\tFit\n")
    user.fill("limit_state", "R - T", user.workspace.current_tab.views[1].form)
    assert user.figures()["beta"] == approx(exact_beta(40), abs=0.02)

    turn_to(user, "Design")
    user.fill("reference_period", "1")
    user.fill("target_beta", "4.3")
    assert "not met" in user.results_text()
    user.fill("vary", "R", user.workspace.current_tab.views[0].form)
    needed = user.figures()["sweep"]["value"]
    assert needed == approx(optimize.brentq(lambda strength: exact_beta(strength) - 4.3, 30, 90), rel=0.005)

    printed = " ".join(" ".join(page.extract_text() for page in PdfReader(user.export("a.pdf")).pages).split())
    for words in ("Fit: Distribution fit", "R - T", "not met", "1 year", "Convergence", format_number(needed, 5)):
        assert words in printed

    user.open_page("Distribution fit")
    user.press("Ctrl+Home")
    user.type("35\n")
    assert user.figures("Reliability")["beta"] == approx(exact_beta(40, [35, *TENSIONS[1:]]), abs=0.02)

    user.open_page("Reliability")
    pick(user, "method", "fosm")
    assert "only if g is normal" in user.results_text()
    assert not user.workspace.properties.form.rows["sample_limit"].isVisible()
    assert user.messages == []
