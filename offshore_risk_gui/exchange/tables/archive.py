"""The zip file round a workbook, opened within limits."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from offshore_risk_gui.core.files import MEGABYTE
from offshore_risk_gui.exchange.tables.cells import MAX_CELLS, MAX_UNPACKED_BYTES, Unreadable, too_large

DAMAGED = "The workbook is damaged or cut short."
_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)


class Archive:
    def __init__(self, content: bytes) -> None:
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(content))
        except _ZIP_FAULTS:
            raise Unreadable(DAMAGED) from None
        self._parts = {part.filename.replace("\\", "/").lower(): part for part in self._zip.infolist()}
        self._allowance = MAX_UNPACKED_BYTES
        # zipfile never unpacks more than the size that is declared.
        self._check(sum(part.file_size for part in self._zip.infolist()))

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._parts

    def _check(self, size: int) -> None:
        if size > self._allowance:
            raise Unreadable(f"The workbook unpacks to more than the limit of {MAX_UNPACKED_BYTES // MEGABYTE} MB.")

    def xml(self, name: str) -> bytes:
        """A part that declares no entities."""
        try:
            part = self._parts[name.lower()]
            self._check(part.file_size)
            self._allowance -= part.file_size
            with self._zip.open(part) as file:
                content = file.read(part.file_size)
        except (KeyError, *_ZIP_FAULTS):
            raise Unreadable(DAMAGED, name) from None
        if b"<!DOCTYPE" in content.replace(b"\0", b""):
            raise Unreadable("The workbook declares an XML document type, which no spreadsheet program does.", name)
        return content


def local_name(tag: str) -> str:
    return tag.rpartition("}")[2]


def attributes(element: Element) -> dict[str, str]:
    return {local_name(name): value for name, value in element.attrib.items()}


def elements(xml: bytes, *names: str) -> Iterator[tuple[str, Element]]:
    """Each element of these names, in any namespace, once it is complete. It is emptied afterwards."""
    if xml.count(b"<") > 6 * MAX_CELLS:
        raise too_large()
    endings = tuple("}" + name for name in names)
    for _, element in ElementTree.iterparse(io.BytesIO(xml)):
        if element.tag.endswith(endings):
            yield local_name(element.tag), element
            element.clear()
