"""The wording of the rating scales that a new FMEA starts with."""

from offshore_risk_gui.core.spec import Spec


class ScaleStep(Spec):
    severity: str = ""
    occurrence: str = ""
    detection: str = ""


TEN_STEPS = tuple(
    ScaleStep(severity=severity, occurrence=occurrence, detection=detection)
    for severity, occurrence, detection in (
        ("None to speak of", "Not foreseen", "Always found in time"),
        ("A slight inconvenience", "Hardly heard of anywhere", "Almost always found"),
        ("An inconvenience", "Seldom heard of anywhere", "Usually found"),
        ("The item works a little worse", "Perhaps once in the facility's life", "Found more often than not"),
        ("The item works poorly", "A few times in the facility's life", "Found half of the time"),
        ("The item hardly works", "Every few years", "Missed more often than not"),
        ("The item stops working", "Every other year", "Seldom found"),
        ("Someone is hurt", "Once a year", "Very seldom found"),
        ("A life is lost, or a large spill", "Several times a year", "Found only by chance"),
        ("Many lives or the facility are lost", "Every month or more", "Hidden until the item is called on"),
    )
)
FIVE_STEPS = tuple(TEN_STEPS[step] for step in (0, 2, 4, 7, 9))
