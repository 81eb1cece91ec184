"""The study's page for its actions and safeguards."""

from offshore_risk_gui.study.page import StudyPage

REGISTER_PAGES: tuple[StudyPage, ...] = ()
