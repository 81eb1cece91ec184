import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from offshore_risk_gui.core.problems import FileError
from offshore_risk_gui.exchange.tables import archive, cells
from offshore_risk_gui.exchange.tables.reader import read_tables
from tests.exchange.tables.files import HEADER, custom, fmea_in, notes, rpns, text_file, workbook

ROW = ["Kjølepumpe", "Leaks", "Spill, 60 °C; or more", "Wear", 7, 3, 4, 84, "Inspect"]
SHEET = "xl/worksheets/sheet1.xml"


def rewritten(folder, change):
    path = workbook(folder, [HEADER.split(","), ROW])
    with zipfile.ZipFile(path) as book:
        parts = {name: book.read(name) for name in book.namelist()}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book:
        for name, content in parts.items():
            book.writestr(name, change(content) if name == SHEET else content)
    return path


def ods(folder, rows):
    spaces = {name: f"urn:oasis:names:tc:opendocument:xmlns:{name}:1.0" for name in ("office", "table", "text")}
    declared = " ".join(f'xmlns:{name}="{uri}"' for name, uri in {**spaces, "calcext": "urn:calcext"}.items())
    header = f"<table:table-row>{''.join(map(ods_cell, HEADER.split(',')))}</table:table-row>"
    with zipfile.ZipFile(folder / "pumps.ods", "w") as book:
        book.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        book.writestr("META-INF/manifest.xml", "<manifest/>")
        book.writestr(
            "content.xml",
            f'<office:document-content {declared}><office:body><office:spreadsheet><table:table table:name="Pumps">'
            f"{header}{rows}</table:table></office:spreadsheet></office:body></office:document-content>",
        )
    return folder / "pumps.ods"


def ods_cell(text, more=""):
    return f'<table:table-cell office:value-type="string" {more}><text:p>{text}</text:p></table:table-cell>'


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize(
    ("first", "separator", "end"), [("", ",", "\n"), ("", "\t", "\r"), ("sep=;\r\n", ";", ";\r\n")]
)
def test_encodings_and_separators(tmp_path, encoding, first, separator, end):
    text = first + "".join(separator.join(f'"{cell}"' for cell in row) + end for row in (HEADER.split(","), ROW))
    fmea = fmea_in(text_file(tmp_path, text.encode(encoding)))
    assert (fmea.rows[0].item, fmea.rows[0].effect, rpns(fmea)) == (ROW[0], ROW[2], [84])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (HEADER, "row 1: The FMEA has a header but no rows"),
        ("a,b\n1,2", "FMEA or LOPA was found"),
        (f'{HEADER}\nPump,"Leaks,Spill\nFan,"Stops",Heat', "line 2: A quotation mark"),
        (f'{HEADER}\nPump,Leaks,"Spi', "line 2: A quotation mark"),
        (bytes(range(256)), "neither text nor a workbook"),
        ("<html><table>", "web page"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600), "damaged"),
        ("x," * 600, "larger than the limit"),
        ("x\n" * (cells.MAX_ROWS + 1), "larger than the limit"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_bad_files_are_refused_with_file_place_and_cause(tmp_path, content, message):
    with pytest.raises(FileError, match=f"pumps.csv.*{message}"):
        read_tables(text_file(tmp_path, content))


def test_the_content_decides_the_format(tmp_path):
    path = workbook(tmp_path, [HEADER.split(","), ROW])
    assert rpns(fmea_in(path.rename(tmp_path / "pumps.xls"))) == [84]


def test_a_far_cell_and_a_merge_over_the_whole_sheet_cost_nothing(tmp_path):
    far = b'<row r="9" s="1"/><row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>'
    merge = b'<mergeCells><mergeCell ref="J1:XFC1048576"/></mergeCells>'
    assert rpns(fmea_in(rewritten(tmp_path, lambda xml: xml.replace(b"</sheetData>", far + merge)))) == [84]


def test_entities_are_never_expanded(tmp_path):
    path = rewritten(tmp_path, lambda xml: xml.replace(b"<worksheet", b'<!DOCTYPE w [<!ENTITY a "b">]><worksheet'))
    with pytest.raises(FileError, match="document type"):
        read_tables(path)


def test_a_workbook_that_unpacks_too_far_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(archive, "MAX_UNPACKED_BYTES", 1_000_000)
    with pytest.raises(FileError, match="unpacks to more"):
        read_tables(rewritten(tmp_path, lambda xml: xml + b" " * 1_000_000))


def test_ods_merges_and_errors(tmp_path):
    first = [*map(ods_cell, ROW[:4]), ods_cell(7, 'table:number-rows-spanned="2"'), *map(ods_cell, (3, 4))]
    error = ods_cell("#REF!", 'office:string-value="" calcext:value-type="error"')
    second = [*map(ods_cell, ROW[:4]), "<table:covered-table-cell/>", ods_cell(2), error]
    fmea = fmea_in(
        ods(tmp_path, "".join(f"<table:table-row>{''.join(row)}</table:table-row>" for row in (first, second)))
    )
    assert (rpns(fmea), fmea.rows[1].severity, custom(fmea, 1)) == ([84, None], 7, {"D as imported": "#REF!"})
    assert "cell G3" in notes(fmea)


def test_an_ods_row_repeated_a_million_times_is_refused(tmp_path):
    row = f'<table:table-row table:number-rows-repeated="1000000">{ods_cell("x")}</table:table-row>'
    with pytest.raises(FileError, match="larger than the limit"):
        read_tables(ods(tmp_path, row))


WORDS = [
    *HEADER.split(","),
    "Due",
    "Total",
    "Deviation",
    "7",
    "11",
    "0",
    "",
    "",
    "",
    " ",
    "N/A",
    "x",
    "#",
    '"',
    "1/2/27",
]


@given(st.booleans(), st.lists(st.lists(st.sampled_from(WORDS), max_size=11), max_size=8))
def test_any_jumble_is_imported_or_refused(tmp_path, headed, rows):
    path = text_file(tmp_path, "\n".join([HEADER * headed, *map(",".join, rows)]))
    try:
        assert 0 < len(fmea_in(path).rows) <= len(rows)
    except FileError as error:
        assert error.path == path


def test_no_break_spaces_and_a_stray_nul(tmp_path):
    fmea = fmea_in(text_file(tmp_path, f"{HEADER}\nFire\u00a0pump,Leaks,Spill,Wear,1\x000,\u00a03,4,,"))
    assert (fmea.rows[0].item, fmea.rows[0].severity, fmea.rows[0].occurrence) == ("Fire pump", None, 3)
    assert "NUL" in notes(fmea)
