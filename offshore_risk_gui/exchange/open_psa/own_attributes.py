"""The names of the <attribute>s that carry what the format has no place for. Other programs pass over them."""

TAG = "original-name"
TOP = "top-gate"
MISSION = "mission-time-hours"
VALID_FOR = "only-for-mission-time-hours"
FREQUENCY = "frequency-per-year"
INITIATING_LOGIC = "initiating-logic"
CONSEQUENCE = "consequence"
CONSEQUENCE_UNIT = "consequence-unit"
UNIT = "original-unit"
SOURCE = "data-source"
SYMBOL = "symbol"
"""For inhibit gates, since SCRAM's own mark demands that the condition be a basic event."""
MEMBER_TAG, MEMBER_LABEL = "member-name-", "member-label-"
"""On a common-cause group, followed by the name of a member."""
STATE = "state-"
"""On a functional event, followed by a path's state: the label that the state stands for."""
FLAVOUR = "flavor"
"""SCRAM's own, for undeveloped events and inhibit gates."""

_ALL = (TAG, TOP, MISSION, VALID_FOR, FREQUENCY, INITIATING_LOGIC, CONSEQUENCE, CONSEQUENCE_UNIT, UNIT, SOURCE, SYMBOL)
_PREFIXES = (MEMBER_TAG, MEMBER_LABEL, STATE)


def is_understood(name: str, value: str) -> bool:
    return name in _ALL or name.startswith(_PREFIXES) or (name == FLAVOUR and value in ("undeveloped", "inhibit"))
