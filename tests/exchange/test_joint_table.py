"""Tables of joints as people keep them."""

import openpyxl
import pytest

from offshore_risk_gui.analyses.tubular_joint.spec import SIZE_FIELDS
from offshore_risk_gui.core.problems import FileError, Refusal
from offshore_risk_gui.exchange.joint_table import read_joint_file, read_pasted_joints, with_joints
from tests.analyses.tubular_joint.joint_studies import Y, joints

HEAD = "Joint;Type;D (mm);T (mm);L (m);d (mm);t (mm);θ"
ROW = "J;Y;1200;40;9;600;20.5;45"


def pasted(*lines):
    return read_pasted_joints([line.split(";") for line in lines])


@pytest.mark.parametrize(
    "lines",
    [
        (HEAD, ROW),
        ("Jacket A", "", HEAD, "", ROW, HEAD, "Checked"),
        ("Node;Class;d [m];t [m];D [m];T [m];L [m];theta [rad]", "J;T joint;0,6;0,0205;1,2;0,04;9;0,7853981633974483"),
        ("ID;Type;D;T;L;d;t;Angle", ";;mm;mm;m;cm;mm;°", "J;T/Y;1 200;40;9;60;20.5;45"),
        ("NAME;TYPE;CHORD_OD_MM;CHORD WT, MM;Chord length / m;BRACE D (MM);Brace thickness in mm;ANGLE", ROW),
        (f"{HEAD};Notes;Remarks", f"{ROW};a;b", "Total;;1200;40;9;600;20.5;45"),
        (f"{HEAD};d/D;t/T", f"{ROW};0.5;0.51"),
    ],
)
def test_headings_and_units_are_understood(lines):
    (row,) = pasted(*lines).rows
    assert (row["name"], row["type"]) == ("J", "T/Y")
    assert [row[field] for field in SIZE_FIELDS] == pytest.approx([1200, 40, 9000, 600, 20.5, 45])


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ((HEAD.replace("L (m)", "L"), ROW), "Cell E1: “L” has no unit"),
        ((HEAD.replace("d (mm)", "D (mm)"), ROW), "second column for Chord D"),
        ((HEAD.replace("t (mm)", "Wall (mm)"), ROW), "no column for Brace t"),
        ((f"{HEAD};Axial (kN)", f"{ROW};300"), "does not fit"),
        ((HEAD, ";;m;mm;m;mm;mm;deg", ROW), "The heading says mm"),
        ((HEAD, ROW.replace("1200", "1,200")), "could be 1.200 or 1200"),
        ((HEAD, ROW.replace("600", "tbc")), "Cell F2: “tbc” is not a number"),
        ((HEAD, ROW.replace("40", "-40")), "Cell D2: Chord T must be"),
        ((HEAD, ROW.replace("Y", "KT")), "Cell B2: Type must be one of"),
        ((HEAD,), "no joints"),
        ((ROW,), "No row of headings"),
        ((HEAD, *[ROW] * 2001), "limit is 2000"),
    ],
)
def test_what_is_unclear_is_refused_with_its_place(lines, words):
    with pytest.raises(Refusal) as refusal:
        pasted(*lines)
    assert words in str(refusal.value)


def test_a_known_name_is_updated_in_place_and_a_type_is_never_guessed():
    before = joints(Y | {"axial": 5})
    after = with_joints(before, pasted(f"{HEAD};Weld", ROW, ROW.replace("J;Y", "New;")))
    assert after.joints[0] == before.joints[0].replace(brace_wall=20.5)
    assert (after.joints[1].name, after.joints[1].type) == ("New", None)
    assert "not read: “Weld”" in after.import_notes[0].text


def test_pinned_ends_mean_a_fixity_of_one_unless_it_is_given():
    rows = pasted(f"{HEAD};C;Chord ends", f"{ROW};;pinned", f"{ROW};0.8;Pinned").rows
    assert [(row["ends"], row["fixity"]) for row in rows] == [("general", 1), ("general", 0.8)]


def test_a_workbook_is_read_and_a_formula_with_no_value_is_refused(tmp_path):
    book = openpyxl.Workbook()
    sheet = book.create_sheet("Joints")
    sheet.append(HEAD.split(";"))
    sheet.append(["J", "X", 914.4, 30, 9.5, 720, 19.05, 70])
    book.save(tmp_path / "a.xlsx")
    assert read_joint_file(tmp_path / "a.xlsx").rows[0]["chord_length"] == 9500
    sheet["D2"] = "=15*2"
    book.save(tmp_path / "a.xlsx")
    with pytest.raises(FileError, match="cell D2"):
        read_joint_file(tmp_path / "a.xlsx")
