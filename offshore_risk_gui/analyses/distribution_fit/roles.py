"""What each column of the data is used for, and so what sort of data they are."""

import re
from collections.abc import Sequence

from offshore_risk_gui.core.choice import Choice
from offshore_risk_gui.model.data_table import DataColumn, DataTable


class Role(Choice):
    VALUES = "values", "Observed values"
    RUN_OUTS = "run_outs", "Run-outs (at least)"
    AT_MOST = "at_most", "Below a limit (at most)"
    RUN_OUT_FLAG = "run_out_flag", "Flag: 1 is a run-out"
    FAILURE_FLAG = "failure_flag", "Flag: 1 is a failure"
    LOWER = "lower", "Class from"
    UPPER = "upper", "Class to"
    COUNT = "count", "Class count"
    TIME = "time", "Time"
    RECORD = "record", "Time series"
    UNUSED = "unused", "Not used"

    @property
    def is_measured(self) -> bool:
        """Whether the column is in the unit of the quantity that is studied."""
        return self in (Role.VALUES, Role.RUN_OUTS, Role.AT_MOST, Role.LOWER, Role.UPPER, Role.RECORD)


class Layout(Choice):
    VALUES = "values", "single values"
    GROUPED = "grouped", "grouped data"
    SERIES = "series", "time series"


FLAGS = (Role.RUN_OUT_FLAG, Role.FAILURE_FLAG)
CENSORING = (Role.RUN_OUTS, Role.AT_MOST, *FLAGS)
CLASSES = (Role.LOWER, Role.UPPER, Role.COUNT)
LAYOUTS = {
    **dict.fromkeys((Role.VALUES, *CENSORING), Layout.VALUES),
    **dict.fromkeys(CLASSES, Layout.GROUPED),
    **dict.fromkeys((Role.TIME, Role.RECORD), Layout.SERIES),
}

_NUMBERING = r"year|date|no\.?|nr\.?|#|id|index|row"
_HEADINGS = {
    Role.UNUSED: rf"{_NUMBERING}|years|specimen|test|storm|sample",
    Role.TIME: r"t|time|seconds",
    Role.LOWER: r"(class )?(from|lower)( edge| bound| limit)?",
    Role.UPPER: r"(class )?(to|upper)( edge| bound| limit)?",
    Role.COUNT: r"(class )?(counts?|frequency|number)",
    Role.RUN_OUTS: r"run[- _]?outs?|(right[- ])?censored|suspended|suspensions?|survived",
    Role.FAILURE_FLAG: r"failed",
}
_FLAG_ROWS = 1000


def roles_of(data: DataTable) -> list[Role]:
    """A column's stated role, or else the one that the headings suggest."""
    stated = {role.value: role for role in Role}
    hinted = [stated.get(column.role) or _hinted(column) for column in data.columns]
    if all(hinted) and Role.VALUES not in hinted and Role.RECORD not in hinted and not set(CLASSES) <= set(hinted):
        # Something must be the data, even if it is headed “Time” or “Years”.
        free = [at for at, column in enumerate(data.columns) if not column.role and hinted[at] not in CENSORING]
        free = [at for at in free if not re.fullmatch(_NUMBERING, data.columns[at].name, re.IGNORECASE)]
        if free and (len(free) == 1 or hinted[free[-1]] is not Role.COUNT):
            hinted[free[-1]] = None
    rest = Role.RECORD if Role.TIME in hinted or Role.RECORD in hinted else Role.VALUES
    if rest is Role.VALUES and set(CLASSES) <= set(hinted):
        rest = Role.UNUSED
    return [role or rest for role in hinted]


def _hinted(column: DataColumn) -> Role | None:
    role = next((role for role, words in _HEADINGS.items() if re.fullmatch(words, column.name, re.IGNORECASE)), None)
    if role in CENSORING and set(column.values[:_FLAG_ROWS]) <= {0, 1, None}:
        return Role.RUN_OUT_FLAG if role is Role.RUN_OUTS else role
    return None if role is Role.FAILURE_FLAG else role


def layout_of(roles: Sequence[Role]) -> Layout:
    return next((LAYOUTS[role] for role in roles if role in LAYOUTS), Layout.VALUES)


def columns_for(data: DataTable, *wanted: Role) -> list[tuple[int, DataColumn]]:
    """Each with its position in the table."""
    return [(at, data.columns[at]) for at, role in enumerate(roles_of(data)) if role in wanted]
