import pytest
from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtCore import QMimeData
from PySide6.QtWidgets import QApplication

from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Link
from offshore_risk_gui.ui.grid.clipboard import MOST_CELLS, from_text, to_text
from tests.ui.grid.driver import DEMAND, State, Task, tagged


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("a\tb\r\nc\t\r\n", [["a", "b"], ["c", ""]]),
        ("a\n\nb", [["a"], [""], ["b"]]),
        ("\r\n", [[""]]),
        ('"one\ntwo"\tb\r\n', [["one\ntwo", "b"]]),
        ('"2"" pipe\r\nleaks"\n', [['2" pipe\nleaks']]),
        ('2" pipe\t"Hot" work\n', [['2" pipe', '"Hot" work']]),
        ('"Safe"\n', [['"Safe"']]),
        ('"open\tx\nclosed\ty\n', [['"open', "x"], ["closed", "y"]]),
        ('"open\tx\n12"\ty\n', [['"open', "x"], ['12"', "y"]]),
        ('"\ta\n"\tb\n', [['"', "a"], ['"', "b"]]),
        ('Pump\n"\n"\n', [["Pump"], ['"'], ['"']]),
        ('"\ta\n"\t"b\nc"\n', [['"', "a"], ['"', "b\nc"]]),
    ],
)
def test_text_is_read_as_spreadsheets_write_it(text, rows):
    assert from_text(text) == rows


@given(st.integers(1, 3).flatmap(lambda n: st.lists(st.lists(st.text('a"\t\n '), min_size=n, max_size=n), min_size=1)))
def test_copied_cells_come_back_the_same(rows):
    assert from_text(to_text(rows), exact=True) == rows


def test_a_whole_worksheet_of_blanks_is_refused():
    with pytest.raises(Refusal, match="more than"):
        from_text("\n" * (MOST_CELLS + 1))


def test_pasting_past_the_end_adds_rows_in_one_step(grid):
    g = grid(*tagged("a"))
    g.paste('x\t"1\n2"\t3\t9\t\tOpen\r\ny\t\t4\t16\t0,5\t\r\n\t\t\t\t\t\r\n')
    assert (g.stored(), g.stored("text"), g.stored("chance")) == (["x", "y"], ["1\n2", ""], [None, 0.5])
    assert (g.host.titles, g.host.refusals, g.view.selection.lines) == (["Paste"], [], [0, 1])


def test_one_value_or_a_block_fills_the_selection(grid):
    g = grid(*tagged("a", "b", "c", "d"))
    g.select((0, "tag"), (3, "text"))
    g.paste("x\n")
    assert g.stored() == g.stored("text") == ["x"] * 4
    g.paste("1\n2\n")
    assert g.stored() == g.stored("text") == ["1", "2", "1", "2"]


@pytest.mark.parametrize("text", ["Tag\tText\tRating\na\tb\t3\n", "rating\tTAG\tText \n3\ta\tb\n"])
def test_a_row_of_headings_says_where_the_columns_go(grid, text):
    g = grid()
    g.click(0, "chance")
    g.paste(text)
    assert (g.stored(), g.stored("text"), g.stored("rating")) == (["a"], ["b"], [3])


@pytest.mark.parametrize(
    ("key", "text", "why"),
    [
        ("text", "x\t3\ny\t11\n", "Row 2, Rating: Rating must be from 1 to 10, not 11."),
        ("done", "yes\t\textra\n", "The clipboard has 3 columns, but only 2 fit from Done on."),
        ("square", "4", "Square is computed, and cannot be typed in."),
        ("tag", "", "The clipboard holds no text to paste."),
    ],
)
def test_a_refused_paste_changes_nothing(grid, key, text, why):
    g = grid(Task())
    g.click(0, key)
    g.paste(text)
    assert (g.host.titles, g.host.refusals) == ([], [f"{why} Nothing was pasted."])


def test_text_that_falls_on_a_computed_column_is_reported(grid):
    g = grid(Task())
    g.click(0, "rating")
    g.paste("3\tFix it\n")
    assert g.host.refusals == ["Row 1, Square is computed, so “Fix it” was left out."]


def test_whole_rows_copy_with_their_links_and_digits(grid):
    link = Link(source=DEMAND.id)
    g = grid(Task(tag='"a"', text="1\t2\n3\t4", rating=2, chance=link, done=True), Task(chance=0.1 + 0.2))
    g.press("Ctrl+A", "Ctrl+C", "Ctrl+V")
    assert g.host.titles == []
    g.click(2, "tag")
    g.press("Ctrl+V")
    first, _, copy, _ = g.host.analysis.tasks
    assert copy == first.replace(id=copy.id)


def test_text_is_marked_as_text_for_spreadsheets(grid):
    g = grid(Task(tag="=A1<b>", text="1.10", rating=3))
    g.select((0, "tag"), (0, "rating"))
    g.press("Ctrl+C")
    mime = QApplication.clipboard().mimeData()
    assert mime.text() == "=A1<b>\t1.10\t3\n"
    assert 'sdnum="1033;0;@">=A1&lt;b&gt;</td>' in mime.html()
    assert mime.html().count("mso-number-format") == 2


def test_cut_and_delete_pass_over_what_cannot_be_empty(grid):
    g = grid(Task(tag="a", rating=2, state=State.CLOSED), Task(tag="b"))
    g.press("Shift+Space", "Ctrl+X", "Down", "Del", "Del")
    assert (g.stored(), g.stored("rating"), g.stored("state")[0]) == (["", ""], [None, None], State.CLOSED)
    assert (g.host.titles, QApplication.clipboard().text()[:4]) == (["Cut", "Clear cells"], "a\t\t2")


def test_fill_down_from_the_top_or_from_above(grid):
    link = Link(source=DEMAND.id)
    g = grid(Task(tag="a", rating=2, chance=link), Task(), Task())
    g.select((0, "rating"), (3, "chance"))
    g.press("Ctrl+D")
    assert (g.stored("rating"), g.stored("chance")) == ([2] * 3, [link] * 3)
    g.click(1, "tag")
    g.type("b\n")
    g.press("Ctrl+D", "Down", "Ctrl+D")
    assert g.stored() == ["a", "b", "b", "b"]


def test_line_breaks_and_hidden_digits_come_from_libreoffice(grid):
    mime = QMimeData()
    mime.setText("1.10\tone & two\t\t\t0.00\n")
    mime.setHtml(
        '<table>\n<tr>\n<td sdval="1.1">1.10</td><td align="left"><font>one &amp;<br>two</font></td>'
        '<td><br></td><td><br></td>\n<td sdval="0.000012" sdnum="1033;0;0.00">0.00</td></tr></table>'
    )
    g = grid()
    QApplication.clipboard().setMimeData(mime)
    g.press("Ctrl+V")
    assert (g.stored(), g.stored("text"), g.stored("chance")) == (["1.10"], ["one &\ntwo"], [1.2e-5])
