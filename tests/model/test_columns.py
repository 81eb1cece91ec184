import pytest

from offshore_risk_gui.analyses.hazop.spec import Cause, Consequence, Deviation, Hazop, Node
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.model import column_edits as edits
from offshore_risk_gui.model.columns import CUSTOM, CustomColumn, arranged
from offshore_risk_gui.model.records import with_new_ids
from offshore_risk_gui.report.blocks import Column

OWN = [Column("a", "Cause"), Column("b", "Mode", hidden=True), Column("c", "Effect")]
TAG, AREA = CustomColumn(name="Tag"), CustomColumn(name="Area")


def edited(worksheet, edit, *arguments, **options):
    return edit(worksheet, arranged(worksheet, OWN), *arguments, **options)


def shown(worksheet):
    return [column.title for column in arranged(worksheet, OWN) if not column.hidden]


def filled():
    consequence = Consequence(custom=tuple(sorted([(TAG.key, "P-101"), (AREA.key, "Deck")])))
    node = Node(deviations=(Deviation(causes=(Cause(consequences=(consequence,)),)),))
    return Hazop(custom_columns=(TAG, AREA), nodes=(node, Node(name="untouched")))


def test_a_column_hidden_by_its_kind_stays_hidden_through_other_changes():
    sheet = edited(edited(Hazop(), edits.add_column, " Tag ", "a"), edits.move_column, "c", "a")
    assert shown(sheet) == ["Effect", "Cause", "Tag"]
    assert shown(edited(sheet, edits.hide_column, "b", hidden=False)) == ["Effect", "Cause", "Tag", "Mode"]


def test_an_empty_heading_restores_the_kinds_own():
    sheet = edited(Hazop(), edits.rename_column, "a", "Threat")
    assert shown(sheet) == ["Threat", "Effect"]
    assert shown(edited(sheet, edits.rename_column, "a", "")) == ["Cause", "Effect"]


def test_headings_differ_and_one_column_stays():
    with pytest.raises(Refusal, match="hidden column called “Mode”"):
        edited(Hazop(), edits.add_column, "mode", "a")
    with pytest.raises(Refusal, match="needs a heading"):
        edited(filled(), edits.rename_column, CUSTOM + TAG.key, " ")
    with pytest.raises(Refusal, match="last column"):
        edited(edited(Hazop(), edits.hide_column, "a", hidden=True), edits.hide_column, "c", hidden=True)


def test_deleting_a_column_deletes_its_texts_at_any_depth():
    before = edited(filled(), edits.resize_column, CUSTOM + TAG.key, 30)
    after = edits.delete_column(before, CUSTOM + TAG.key)
    saved = after.model_dump_json()
    assert ("P-101" in saved, TAG.key in saved, "Deck" in saved) == (False, False, True)
    assert after.nodes[1] is before.nodes[1]


def test_a_duplicated_analysis_keeps_its_texts():
    copy = with_new_ids(filled())
    consequence = copy.nodes[0].deviations[0].causes[0].consequences[0]
    assert [consequence.custom_text(column.key) for column in copy.custom_columns] == ["P-101", "Deck"]
