"""Actions and safeguards: numbered records of the study that many worksheet rows can share."""

from datetime import date
from typing import Annotated, ClassVar

from offshore_risk_gui.core.choice import Choice
from offshore_risk_gui.core.spec import Label, Number, Quantity, Record, Whole
from offshore_risk_gui.core.units import Unit


class Numbered(Record):
    """Its number is given once, and is never changed or given again."""

    prefix: ClassVar[str]
    register_name: ClassVar[str]
    """The field of the study that lists them."""

    number: Whole
    text: str = ""

    @property
    def caption(self) -> str:
        return f"{self.prefix}{self.number}"


class ActionStatus(Choice):
    OPEN = "open", "Open"
    IN_PROGRESS = "in_progress", "In progress"
    CLOSED = "closed", "Closed"
    REJECTED = "rejected", "Rejected"


_OPEN = (ActionStatus.OPEN, ActionStatus.IN_PROGRESS)


class ActionPriority(Choice):
    HIGH = "high", "High"
    MEDIUM = "medium", "Medium"
    LOW = "low", "Low"


class Action(Numbered):
    noun: ClassVar[str] = "action"
    prefix: ClassVar[str] = "A"
    register_name: ClassVar[str] = "actions"

    text: Annotated[str, Label("Action", multiline=True)] = ""
    owner: Annotated[str, Label("Owner", width=12)] = ""
    due_date: Annotated[date | None, Label("Due date", width=11)] = None
    priority: Annotated[ActionPriority | None, Label("Priority", width=8)] = None
    status: Annotated[ActionStatus, Label("Status", width=11)] = ActionStatus.OPEN
    response: Annotated[str, Label("Response", multiline=True, help="Needed to close or reject the action.")] = ""
    evidence: Annotated[str, Label("Evidence", multiline=True, width=20)] = ""
    closed_on: Annotated[date | None, Label("Closed on", width=11)] = None
    approved_by: Annotated[str, Label("Approved by", width=12)] = ""

    @property
    def is_open(self) -> bool:
        return self.status in _OPEN

    @property
    def lacks_response(self) -> bool:
        return not (self.status in _OPEN or self.response.strip())

    def days_overdue(self, today: date) -> int:
        """0 on the due date itself, and once it is closed or rejected."""
        return max((today - self.due_date).days, 0) if self.due_date and self.is_open else 0


class Safeguard(Numbered):
    noun: ClassVar[str] = "safeguard"
    prefix: ClassVar[str] = "SG"
    register_name: ClassVar[str] = "safeguards"

    text: Annotated[str, Label("Safeguard", multiline=True)] = ""
    tag: Annotated[str, Label("Device tags", width=14, help="The equipment that it relies on, such as 21-PT-101.")] = ""
    pfd: Annotated[
        Number | None, Quantity("PFD", Unit.PROBABILITY, minimum=0, maximum=1, help="Probability of failure on demand.")
    ] = None
