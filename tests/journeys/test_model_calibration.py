"""From pasted model runs and an imported file of tests to a calibrated parameter and a PDF."""

from pypdf import PdfReader
from PySide6.QtWidgets import QApplication
from pytest import approx


def tension(height, drag):
    return 12 + 0.3 * height + 0.012 * drag * height**2


def test_tables_to_report(user):
    user.new_study("Model calibration")
    runs = (f"{h}\t{cd}\t{tension(h, cd):.4f}" for h in (5, 10, 15, 20, 25) for cd in (0.5, 0.8, 1.2, 1.5))
    QApplication.clipboard().setText("\n".join(["H (m)\tCd\tTension (MN)", *runs]))
    user.press("Alt+1", "Ctrl+V", "F6")
    tests = (f"{h},{tension(h, 1.05) + 0.05 * (-1) ** (h // 2):.3f}" for h in range(6, 26, 2))
    user.will_pick(user.folder / "basin.csv").write_text("\n".join(["H (m),Tension (MN)", *tests]))
    user.press("Ctrl+Shift+I", "F6")
    user.fill("noise", "0.05", user.workspace.current_tab.views[1].form)
    user.press("F6")
    user.type("Design wave\t22\n")

    figures, (point,) = user.figures(), user.analysis.predictions
    assert figures["parameters"]["Cd"]["mean"] == approx(1.05, abs=0.01)
    assert figures[f"prediction_mean_{point.key}"] == approx(tension(22, 1.05), abs=0.05)
    assert "Calibrated model factor" in user.results_text()
    printed = " ".join(page.extract_text() for page in PdfReader(user.export("study.pdf")).pages)
    assert "Design wave" in printed and "Leave-one-out validation" in printed
