"""From a file's bytes to its sheets. The content decides the format, since extensions are often wrong."""

from offshore_risk_gui.exchange.tables.archive import Archive
from offshore_risk_gui.exchange.tables.cells import RawSheet
from offshore_risk_gui.exchange.tables.delimited import read_delimited


def read_sheets(content: bytes) -> list[RawSheet]:
    """Raises Unreadable."""
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        from offshore_risk_gui.exchange.tables.other_books import read_xls

        return read_xls(content)
    if not content.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return [read_delimited(content)]
    archive = Archive(content)
    if "content.xml" in archive:
        from offshore_risk_gui.exchange.tables.other_books import read_ods

        return read_ods(content, archive)
    from offshore_risk_gui.exchange.tables.xlsx import read_xlsx

    return read_xlsx(archive)
