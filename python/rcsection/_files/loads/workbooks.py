"""From a workbook to the rows of its sheets."""

from __future__ import annotations

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from xml.etree import ElementTree

from ..._base.optional import require

MAX_UNPACKED_MEGABYTES = 1024
MAX_CELLS = 30_000_000
_ZIP, _OLD = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_EMPTY = [re.compile(rb"<((?:\w+:)?%s)(?:\s[^<>]*+)?(?:(?<=/)>|/>|>\s*+</\1>)" % element) for element in (b"c", b"row")]
_NO_RESULT = "a formula without a result: open the workbook in a spreadsheet, and save it"
_INDEX = "workbook.xml", "_rels/workbook.xml.rels"

#: A cell's row from 1, its column from 0, and what it holds in place of a value.
Fault = tuple[int, int, str]


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD))


def _column_number(name: bytes) -> int:
    """A is 1."""
    return sum((letter - 64) * 26**place for place, letter in enumerate(name.upper()[:9][::-1]))


def _spans_too_much(sheet: bytes) -> bool:
    far = re.findall(rb"""\sr\s*=\s*["'](?:([A-Za-z]{2,})(\d*)|[A-Za-z]?(\d{5,}))""", sheet)
    rows = max((int((a or b or b"0")[:12]) for _, a, b in far), default=0)
    name = max((column.upper() for column, _, _ in far), key=lambda each: (len(each), each), default=b"")
    columns = _column_number(name)
    return bool(max(rows, min(sheet.count(b"row "), 9999)) * max(columns, 26) > MAX_CELLS or columns > 16384)


def _check_size(data: bytes) -> None:
    """Refuses a workbook that would take too much memory, before calamine opens it.

    Calamine holds the whole rectangle that a sheet's values span, however few they are. Cells that are only formatted
    do not count.
    """
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            raise ValueError("this is no .xlsx workbook: save it as one, or as CSV")
        if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_MEGABYTES << 20:
            raise ValueError(f"the workbook unpacks to more than the limit of {MAX_UNPACKED_MEGABYTES} MiB")
        for entry in archive.infolist():
            sheet = archive.read(entry)
            if b"sheetData" not in sheet or not _spans_too_much(sheet):
                continue
            if _spans_too_much(_EMPTY[1].sub(b"", _EMPTY[0].sub(b"", sheet))):
                raise ValueError(
                    f"a sheet spans more than the limit of {MAX_CELLS:,} cells: clear those far from the table"
                )


def _faults_of_xlsx(data: bytes, name: str) -> Iterator[Fault]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        book, links = (ElementTree.fromstring(archive.read(f"xl/{each}")) for each in _INDEX)
        attributes = next(each.attrib for each in book.iterfind(".//{*}sheet") if each.get("name") == name)
        link = next(value for key, value in attributes.items() if key.endswith("}id"))
        target = next(each.attrib["Target"] for each in links if each.get("Id") == link)
        sheet = archive.read(target[1:] if target.startswith("/") else f"xl/{target}")
    if not re.search(rb"""[<:]f[\s/>]|\st\s*=\s*["']e["']""", sheet):
        return
    # A program that cannot calculate stores 0 or nothing as each result, and asks for a calculation on loading.
    has_zeros = any(each.get("fullCalcOnLoad") in ("1", "true") for each in book.iterfind("{*}calcPr"))
    number = 0
    for row in (each for _, each in ElementTree.iterparse(io.BytesIO(sheet)) if each.tag.endswith("}row")):
        number, column = int(row.get("r", number + 1)), 0
        for cell in row:
            column = _column_number(cell.get("r", "").rstrip("0123456789").encode()) or column + 1
            value, kind = cell.findtext("{*}v"), cell.get("t")
            if kind == "e":
                yield number, column - 1, f"the error {value}"
            elif cell.find("{*}f") is not None and ((has_zeros and value == "0") or not (value or kind == "str")):
                yield number, column - 1, _NO_RESULT
        row.clear()


def _faults_of_xls(data: bytes, name: str) -> Iterator[Fault]:
    xlrd = require("xlrd", "xlsx")
    try:
        sheet = xlrd.open_workbook(file_contents=data, logfile=io.StringIO(), on_demand=True).sheet_by_name(name)
    except Exception as error:  # It raises errors of many types on a damaged file.
        raise RuntimeError(error) from None
    for row in range(sheet.nrows):
        # Here a formula without a result is empty text. In a row with anything else, that is found as an empty cell.
        if all(value == "" for value in sheet.row_values(row)):
            texts = (index for index, kind in enumerate(sheet.row_types(row)) if kind == xlrd.XL_CELL_TEXT)
            yield from ((row + 1, column, _NO_RESULT) for column in texts)
        for column in (index for index, kind in enumerate(sheet.row_types(row)) if kind == xlrd.XL_CELL_ERROR):
            yield row + 1, column, f"the error {xlrd.error_text_from_code.get(sheet.cell_value(row, column), '')}"


@contextmanager
def _unless_damaged(calamine: Any, data: bytes) -> Iterator[None]:
    try:
        yield
    except BaseException as error:
        broken = calamine.CalamineError, zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, OverflowError
        if (
            not isinstance(error, (*broken, ElementTree.ParseError, KeyError))
            and type(error).__name__ != "PanicException"
        ):
            raise
        if data.startswith(_OLD):  # A password puts any workbook into the old container.
            raise ValueError(
                f"this is an old or a protected Excel file that cannot be read ({error}): "
                "save it as .xlsx without a password, or as CSV"
            ) from None
        raise ValueError(f"the workbook is damaged: {error}") from None


class Workbook:
    def __init__(self, data: bytes) -> None:
        self._calamine, self._data = require("python_calamine", "xlsx"), data
        self._largest: dict[str, Any] = {}  # That sheet is kept, since it is likely to be wanted again.
        with _unless_damaged(self._calamine, data):
            if data.startswith(_ZIP):
                _check_size(data)
            self._book = self._calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        self.names: list[str] = self._book.sheet_names

    def rows(self, name: str, most: int | None = None) -> list[list[Any]]:
        """The rows of a sheet from its first, each from column A."""
        with _unless_damaged(self._calamine, self._data):
            if name not in self._largest:
                sheet = self._book.get_sheet_by_name(name, load_merged_cells=False)
                if sheet.height > max((each.height for each in self._largest.values()), default=0):
                    self._largest = {name: sheet}
            else:
                sheet = self._largest[name]
            return list(sheet.to_python(skip_empty_area=False, nrows=most))

    def faults(self, name: str) -> list[Fault]:
        """The cells with an error, or a formula that was never calculated. Calamine gives them as empty, or as 0."""
        with _unless_damaged(self._calamine, self._data):
            return list((_faults_of_xlsx if self._data.startswith(_ZIP) else _faults_of_xls)(self._data, name))
