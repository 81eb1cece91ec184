"""Open-PHA's safeguards and recommendations as the study's."""

from collections.abc import Callable
from functools import partial
from typing import Any

from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.core.text import shorten
from offshore_risk_gui.exchange.gathered import Gathered
from offshore_risk_gui.exchange.open_pha.document import Entry, title_of
from offshore_risk_gui.exchange.tables.values import action_status, day_comes_first, read_date
from offshore_risk_gui.model.registers import Action, ActionPriority, Safeguard
from offshore_risk_gui.model.study import ImportNote


class Registers:
    """What the rows refer to by the file's ids. Also collects the notes of the whole import."""

    def __init__(self, root: Entry, gathered: Gathered, file_name: str) -> None:
        self._gathered, self._file = gathered, file_name
        self.notes: list[ImportNote] = []
        self.layers: set[Id] = set()
        """The safeguards that are marked as independent protection layers."""
        self._ids: dict[str, dict[str, str]] = {"Safeguard": {}}
        for each in root.entries("Safeguards"):
            if each.text("Safeguard") or each.text("Ipl_Tag") or each.text("Pfd"):
                self._ids["Safeguard"][each.id] = self._safeguard(each)
            else:
                self._ids["Safeguard"][each.id] = ""
        for stem in ("Pha_Recommendation", "Lopa_Recommendation"):
            entries = root.entries(f"{stem}s")
            day_first = day_comes_first(each.text(f"{stem}_Due_Date") for each in entries)
            self._ids[stem] = {
                each.id: self._action(each, stem, day_first) if each.text(stem) else "" for each in entries
            }
        for stem in ("Pha_Comment", "Lopa_Comment"):
            self._ids[stem] = {each.id: each.text(stem) for each in root.entries(f"{stem}s")}

    def note(self, text: str, record: Id | None = None) -> None:
        self.notes.append(ImportNote(text=f"{self._file}: {text}", record=record))

    def linked(self, entry: Entry, stem: str, record: Id) -> tuple[str, ...]:
        """The ids of a consequence's safeguards or recommendations, or the texts of its comments."""
        keys, known = entry.references(f"{stem}_IDs"), self._ids[stem]
        if any(key not in known for key in keys):
            name = shorten(entry.text("Consequence"))
            self.note(f"“{name}” lists a {title_of(stem).lower()} that is not in the file.", record)
        return tuple(dict.fromkeys(known[key] for key in keys if known.get(key)))

    def number(self, entry: Entry, key: str, of: str, record: Id | None, highest: float = float("inf")) -> float | None:
        try:
            return entry.number(key, highest)
        except Refusal as refusal:
            self.note(f"{title_of(key)} of “{shorten(of)}” is left blank. {refusal}", record)
            return None

    def _safeguard(self, entry: Entry) -> Id:
        text = entry.text("Safeguard")
        pfd, disabled = self.number(entry, "Pfd", text, None, 1), entry.is_true("Disabled")
        safeguard = self._gathered.add(Safeguard, text + " (disabled)" * disabled, tag=entry.text("Ipl_Tag"), pfd=pfd)
        if entry.is_true("Is_Ipl") and not disabled:
            self.layers.add(safeguard.id)
        return safeguard.id

    def _action(self, entry: Entry, stem: str, day_first: bool | None) -> Id:
        readers: dict[str, Callable[[str], Any]] = {
            "Due_Date": partial(read_date, day_first=day_first),
            "Status": action_status,
            "Priority": lambda text: ActionPriority(text.casefold()),
        }
        fields: dict[str, Any] = {}
        unread = []
        for key, read in readers.items():
            try:
                fields |= {key.lower(): read(text)} if (text := entry.text(f"{stem}_{key}")) else {}
            except ValueError:
                unread.append(f"{title_of(key).lower()} “{shorten(entry.text(f'{stem}_{key}'))}”")
        owner, response = entry.text(f"{stem}_Responsible_Party"), entry.text(f"{stem}_Comments")
        action = self._gathered.add(Action, entry.text(stem), owner=owner, response=response, **fields)
        if unread:
            self.note(
                f"Not understood in “{shorten(action.text)}”, and not carried over: {', '.join(unread)}.", action.id
            )
        return action.id
