"""Closing out actions: find the overdue ones, send each owner a sheet, take the responses back, and close."""

import openpyxl
from pypdf import PdfReader
from PySide6.QtWidgets import QApplication

from offshore_risk_gui.model import clock
from offshore_risk_gui.model.registers import ActionStatus
from offshore_risk_gui.study.storage import save_study
from offshore_risk_gui.ui.properties import PropertiesPane
from tests.ranked_studies import TODAY, dosing_study
from tests.ui.user import PATIENCE_MS


def export_sheets(user, form, name):
    path = user.will_pick(user.folder / name)
    user.choose("File", f"Export action sheets to {form}")
    user.qtbot.waitUntil(lambda: not user.commands.status.exporter.busy, timeout=PATIENCE_MS)
    user.activate()
    return path


def cells_of(sheet, number):
    rows = list(sheet.iter_rows())
    headings = next([cell.value for cell in row] for row in rows if row[0].value == "No.")
    return dict(zip(headings, next(row for row in rows if row[0].value == number), strict=True))


def go_to_column(user, key):
    user.press("Home", *["Right"] * user.view.cells.keys.index(key))


def test_overdue_actions_go_to_their_owners_and_come_back_closed(user, monkeypatch):
    monkeypatch.setattr(clock, "today", lambda: TODAY)
    save_study(dosing_study(), user.folder / "dosing.orisk")
    user.open_file(user.folder / "dosing.orisk")

    user.press("Ctrl+Shift+O")
    assert list(user.view.cells.ids) == ["duplex", "trip"]
    for row in ("poor", "pump"):
        user.press("Ctrl+J")
        assert user.view.cells.id_at(user.view.selection.current.line) == row
        user.open_page("Actions")

    printed = " ".join(page.extract_text() for page in PdfReader(export_sheets(user, "PDF", "sheets.pdf")).pages)
    assert all(words in " ".join(printed.split()) for words in ("Dirt blocks S1", "Overdue on 2027-03-10: 2"))
    path = export_sheets(user, "Excel", "sheets.xlsx")
    book = openpyxl.load_workbook(path)
    assert [sheet.title for sheet in book if sheet.sheet_state == "visible"] == ["Contents", "Operations", "Process"]
    strainer, trip = cells_of(book["Process"], "A1"), cells_of(book["Process"], "A3")
    assert all(words in strainer["Scenarios"].value for words in ("No flow", "V1 separates poorly", "P1 cavitates"))
    strainer["Response"].value = "Fitted in the shutdown"
    trip["Response"].value, trip["Status"].value = "P1 can run dry", "Rejected"
    book.save(path)

    user.will_pick(path)
    user.choose("File", "Merge workbook")
    dialog = QApplication.activeModalWidget()
    assert "has 3 changes." in dialog.heading.text()
    user.click(dialog.merge_button)
    user.activate()
    assert [action.response for action in user.study.actions] == ["Fitted in the shutdown", "", "P1 can run dry"]

    user.open_page("Actions")
    go_to_column(user, "evidence")
    user.type("Work order 4711\t")
    go_to_column(user, "status")
    user.type("Closed\t")
    assert [(action.caption, action.status, action.closed_on) for action in user.study.actions] == [
        ("A1", ActionStatus.CLOSED, TODAY),
        ("A2", ActionStatus.OPEN, None),
        ("A3", ActionStatus.REJECTED, TODAY),
    ]
    assert user.study.actions[0].evidence == "Work order 4711"
    user.press("Ctrl+Shift+O")
    assert not user.view.cells.ids
    assert not user.messages


def test_the_properties_pane_does_not_close_an_action_without_a_response(user, monkeypatch):
    monkeypatch.setattr(clock, "today", lambda: TODAY)
    save_study(dosing_study(), user.folder / "dosing.orisk")
    user.open_file(user.folder / "dosing.orisk")
    user.open_page("Actions")
    user.press("Right")
    pane = user.view.window().findChild(PropertiesPane)
    user.qtbot.waitUntil(lambda: pane.form is not None and "status" in pane.form.rows)

    def enter(field, text):
        pane.form.focus_field(field)
        user.type(text)
        pane.commit_pending()
        return user.study.actions[0].status, user.study.actions[0].closed_on

    assert enter("status", "C") == (ActionStatus.OPEN, None)
    assert "needs a response" in pane.form.rows["status"].message.text()
    user.press("Escape")
    enter("response", "Not needed")
    user.qtbot.wait(QApplication.keyboardInputInterval() + 50)
    assert enter("status", "R") == (ActionStatus.REJECTED, TODAY)
