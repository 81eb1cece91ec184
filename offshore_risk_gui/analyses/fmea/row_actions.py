"""A row's action, owner and due date, which live in the study's action register."""

import re
from collections.abc import Iterable, Mapping

from offshore_risk_gui.analyses.fmea.spec import FmeaRow
from offshore_risk_gui.core.fields import fields_of, input_text
from offshore_risk_gui.model.register_lines import RegisterEdit
from offshore_risk_gui.model.registers import Action

ACTION_FIELDS = {"action": "text", "owner": "owner", "due_date": "due_date"}
"""Column key → the action's field."""


def with_action_entry(row: FmeaRow, key: str, entry: str, register: RegisterEdit[Action], *, share: bool) -> FmeaRow:
    """Typing rewords the action wherever it is listed, and clearing its text only takes it off this row.

    An action's number links it. With `share`, so do its exact words; a pasted block brings owners of its own, which
    must not overwrite those of an action that merely reads the same.
    """
    name = ACTION_FIELDS[key]
    value, action = fields_of(Action)[name].parse(entry), register.records.get(row.action_id or "")
    if value == (getattr(action, name) if action else None) or (action is None and not value):
        return row
    if name == "text" and not value:
        return row.replace(action_id=None)
    if name == "text" and (named := _named(value, register, share and action is None)):
        return row.replace(action_id=named.id)
    changed = register.put((action or register.add("")).replace(**{name: value}))
    return row.replace(action_id=changed.id)


def with_action_number(texts: Mapping[str, str], actions: Iterable[Action]) -> Mapping[str, str]:
    """A new row's texts; with the action's number, if they only repeat one that exists, as in a copied row."""
    given = {field: texts[key].strip() for key, field in ACTION_FIELDS.items() if key in texts}
    for action in actions if given.get("text") else ():
        if all(input_text(getattr(action, field)) == text for field, text in given.items()):
            return {**texts, "action": action.caption}
    return texts


def _named(text: str, register: RegisterEdit[Action], by_words: bool) -> Action | None:
    if re.fullmatch(rf"{Action.prefix}\d+", text):
        return next((action for action in register.records.values() if action.caption == text), None)
    return register.with_text(text) if by_words else None
