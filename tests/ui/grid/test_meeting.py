from offshore_risk_gui.model.study import Study
from offshore_risk_gui.study.document import Document
from tests.ui.grid.test_hierarchy import cause, hazop


def test_one_key_gives_large_type_and_the_whole_window_and_takes_them_back(user):
    user.workspace.show_document(Document(Study(analyses=(hazop(cause("blocked", "a")),))))
    view, docks = user.view, user.workspace.docks.by_name.values()
    user.press("F12", "Ctrl+PgDown")
    assert view.table.zoom >= 130
    assert not any(dock.isVisible() for dock in docks)
    assert view.meeting.text().split() == ["Node:", "Dosing", "\u203a", "Deviation:", "More", "flow"]
    user.press("F12")
    assert (view.table.zoom, view.meeting.isVisible()) == (100, False)
    assert all(dock.isVisible() for dock in docks)


def test_safeguards_stay_readable_on_a_small_projector(user):
    user.workspace.show_document(Document(Study(analyses=(hazop(cause("blocked", "a")),))))
    table = user.view.table
    table.window().resize(1366, 768)
    user.press("F12")
    assert table.zoom == 130
    assert table.columnWidth(table.cells.keys.index("safeguards")) >= table.typesetter.width("SG1: Low-flow alarm")
