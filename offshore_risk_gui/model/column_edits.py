"""The user's changes to the columns of a worksheet. `columns` are all of them, as `arranged` gave them."""

from collections.abc import Sequence
from typing import Any, TypeVar

from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Spec
from offshore_risk_gui.core.text import shorten
from offshore_risk_gui.model.columns import CUSTOM, ColumnSetting, CustomColumn, CustomRow, Worksheet
from offshore_risk_gui.model.records import with_each
from offshore_risk_gui.report.blocks import Column

W = TypeVar("W", bound=Worksheet)

WIDTHS = range(3, 101)
"""In characters."""
_LONGEST_HEADING = 120


def _settings(worksheet: Worksheet, columns: Sequence[Column]) -> list[ColumnSetting]:
    """One for every column, since the list's order is theirs; then those of columns that are not there now."""
    stored = {setting.key: setting for setting in worksheet.column_layout}
    listed = [stored.pop(c.key, ColumnSetting(key=c.key, hidden=c.hidden)) for c in columns]
    return [*listed, *stored.values()]


def _with_setting(worksheet: W, columns: Sequence[Column], key: str, **changes: Any) -> W:
    before = _settings(worksheet, columns)
    after = [setting.replace(**changes) if setting.key == key else setting for setting in before]
    return worksheet if after == before else worksheet.replace(column_layout=tuple(after))


def _checked_heading(text: str, others: Sequence[Column]) -> str:
    """Pasting and merging find a column by its heading."""
    heading = " ".join(text.split())
    if len(heading) > _LONGEST_HEADING:
        raise Refusal(f"A heading can have up to {_LONGEST_HEADING} characters.")
    for other in others:
        if other.title.casefold() == heading.casefold():
            raise Refusal(f"There is already a {'hidden ' * other.hidden}column called “{shorten(other.title)}”.")
    return heading


def add_column(worksheet: W, columns: Sequence[Column], heading: str, after: str) -> W:
    new = CustomColumn(name=_checked_heading(heading, columns))
    settings = _settings(worksheet, columns)
    settings.insert([setting.key for setting in settings].index(after) + 1, ColumnSetting(key=CUSTOM + new.key))
    return worksheet.replace(custom_columns=(*worksheet.custom_columns, new), column_layout=tuple(settings))


def rename_column(worksheet: W, columns: Sequence[Column], key: str, heading: str) -> W:
    """No heading gives one of the kind's own columns its own again."""
    heading = _checked_heading(heading, [column for column in columns if column.key != key])
    if not key.startswith(CUSTOM):
        return _with_setting(worksheet, columns, key, title=heading)
    if not heading:
        raise Refusal("An added column needs a heading.")
    custom = tuple(c.replace(name=heading) if CUSTOM + c.key == key else c for c in worksheet.custom_columns)
    return _with_setting(worksheet, columns, key, title="").replace(custom_columns=custom)


def hide_column(worksheet: W, columns: Sequence[Column], key: str, *, hidden: bool) -> W:
    if hidden and all(column.hidden or column.key == key for column in columns):
        raise Refusal("The last column in view cannot be hidden.")
    return _with_setting(worksheet, columns, key, hidden=hidden)


def resize_column(worksheet: W, columns: Sequence[Column], key: str, characters: int) -> W:
    return _with_setting(worksheet, columns, key, width=max(WIDTHS[0], min(characters, WIDTHS[-1])))


def move_column(worksheet: W, columns: Sequence[Column], key: str, onto: str) -> W:
    """The column takes the place of `onto`."""
    settings = _settings(worksheet, columns)
    keys = [setting.key for setting in settings]
    settings.insert(keys.index(onto), settings.pop(keys.index(key)))
    return worksheet if key == onto else worksheet.replace(column_layout=tuple(settings))


def delete_column(worksheet: W, key: str) -> W:
    """Without a custom column, and without its texts, however deep the rows lie."""
    own_key = key.removeprefix(CUSTOM)

    def cleared(row: CustomRow) -> Spec:
        return row.with_custom_text(own_key, "") if row.custom_text(own_key) else row

    return with_each(worksheet, CustomRow, cleared).replace(
        custom_columns=tuple(column for column in worksheet.custom_columns if column.key != own_key),
        column_layout=tuple(setting for setting in worksheet.column_layout if setting.key != key),
    )
