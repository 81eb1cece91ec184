"""The study's page for its risk matrix."""

from offshore_risk_gui.study.page import StudyPage

MATRIX_PAGES: tuple[StudyPage, ...] = ()
