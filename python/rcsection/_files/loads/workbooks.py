"""From a workbook to the rows of its sheets."""

from __future__ import annotations

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ..._base.optional import require

MAX_UNPACKED_MEGABYTES = 1024
MAX_CELLS = 30_000_000
_ZIP, _OLD = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_EMPTY = [re.compile(rb"<((?:\w+:)?%s)(?:\s[^<>]*+)?(?:(?<=/)>|/>|>\s*+</\1>)" % element) for element in (b"c", b"row")]


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD))


def _spans_too_much(sheet: bytes) -> bool:
    far = re.findall(rb"""\sr\s*=\s*["'](?:([A-Za-z]{2,})(\d*)|[A-Za-z]?(\d{5,}))""", sheet)
    rows = max((int((a or b or b"0")[:12]) for _, a, b in far), default=0)
    name = max((column.upper() for column, _, _ in far), key=lambda each: (len(each), each), default=b"")
    columns = sum((letter - 64) * 26**place for place, letter in enumerate(name[:9][::-1]))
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


@contextmanager
def _unless_damaged(calamine: Any, data: bytes) -> Iterator[None]:
    try:
        yield
    except BaseException as error:
        broken = calamine.CalamineError, zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, OverflowError
        if not isinstance(error, broken) and type(error).__name__ != "PanicException":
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
