"""From a file's bytes to its sheets. The content decides the format, since extensions are often wrong."""

from offshore_risk_gui.exchange.tables.archive import Archive
from offshore_risk_gui.exchange.tables.cells import RawSheet
from offshore_risk_gui.exchange.tables.delimited import read_delimited

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


def is_workbook(content: bytes) -> bool:
    return content.startswith((_OLD_EXCEL, b"PK\x03\x04", b"PK\x05\x06"))


def read_sheets(content: bytes) -> list[RawSheet]:
    """Raises Unreadable."""
    if not is_workbook(content):
        return [read_delimited(content)]
    if content.startswith(_OLD_EXCEL):
        from offshore_risk_gui.exchange.tables.other_books import read_xls

        return read_xls(content)
    archive = Archive(content)
    if "content.xml" in archive:
        from offshore_risk_gui.exchange.tables.other_books import read_ods

        return read_ods(content, archive)
    from offshore_risk_gui.exchange.tables.xlsx import read_xlsx

    return read_xlsx(archive)
