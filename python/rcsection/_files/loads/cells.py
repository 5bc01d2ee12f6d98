"""From a file to columns of cells. A cell is text, or in a workbook may be a number."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import compress
from statistics import mode
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..._base.arguments import Array
from ..._base.names import Indices, Names
from .. import text
from . import delimited
from .workbooks import Workbook, is_workbook

Row: TypeAlias = list[Any]

MAX_MEGABYTES = 256
MAX_ROWS = 5_000_000
#: The header must stand within so many rows.
HEAD = 200
#: So many rows under the header show which columns hold words.
SAMPLE = 100
DELIMITERS = ",;\t|"


def letters(column: int) -> str:
    """The letters by which a spreadsheet names a column: 0 is A, and 26 is AA."""
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def as_text(cell: Any) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return f"{cell:.0f}"
    return cell.strip() if isinstance(cell, str) else str(cell)


def cell_in(row: Row, index: int) -> Any:
    return row[index] if index < len(row) else ""


class Numbers(NamedTuple):
    """A column of forces, as an Arrow array of text. That is null where a workbook has a number, in `values`."""

    texts: Any
    values: Array | None = None

    def take(self, rows: Indices) -> Numbers:
        return Numbers(self.texts.take(rows), None if self.values is None else self.values[rows])


class Body(NamedTuple):
    """The rows that are not empty, and the columns that were asked for, by their index in the file."""

    rows: Indices
    numbers: dict[int, Numbers]
    names: dict[int, Names]


def _too_wide(row: int, width: int, hint: str = "") -> ValueError:
    return ValueError(f"row {row} has cells beyond the header's last column, {letters(width - 1)}{hint}")


def _too_long() -> ValueError:
    return ValueError(f"the table has more than the limit of {MAX_ROWS:,} rows")


@dataclass(frozen=True)
class Worksheet:
    head: list[Row]  #: Its first rows.
    book: Workbook
    name: str
    delimiter = ""

    def body(
        self, skip: int, width: int, numeric: Sequence[int], worded: Sequence[int], vital: Collection[int]
    ) -> Body:
        """What follows the first `skip` rows. No row may be wider than `width`, nor a `vital` column hold an error."""
        for at, index, cause in self.book.faults(self.name):
            if at > skip and index in vital:
                raise ValueError(f"row {at}, column {letters(index)}: the cell {letters(index)}{at} holds {cause}")
        rows = self.book.rows(self.name)[skip:]
        filled = {number: row for number, row in enumerate(rows, skip + 1) if any(map(as_text, row))}
        for number, row in filled.items():
            if any(map(as_text, row[width:])):
                raise _too_wide(number, width)

        def numbers(index: int) -> Numbers:
            cells = [cell_in(row, index) for row in filled.values()]
            texts = [None if type(cell) in (int, float) else as_text(cell) for cell in cells]
            values = [cell if words is None else 0 for cell, words in zip(cells, texts, strict=True)]
            return Numbers(pa.array(texts, pa.string()), np.array(values, float))

        names = {index: Names.of(as_text(cell_in(row, index)) for row in filled.values()) for index in worded}
        return Body(np.array(list(filled), np.int32), {index: numbers(index) for index in numeric}, names)


def _names(column: Any) -> Names:
    """A short row has null in the columns that it lacks."""
    whole = column.unify_dictionaries().combine_chunks()
    codes, texts = np.asarray(whole.indices.fill_null(len(whole.dictionary))), [*whole.dictionary.to_pylist(), ""]
    used = np.bincount(codes, minlength=len(texts)) > 0  # It also lists the cells of the rows that were skipped.
    return Names.of(map(str.strip, compress(texts, used)))[(np.cumsum(used, dtype=np.int32) - 1)[codes]]


def _is_blank(column: Any) -> Any:
    return np.asarray(pc.or_(pc.equal(column, ""), pc.utf8_is_space(column)), bool)


@dataclass(frozen=True)
class Text:
    """A text in UTF-8, as one delimiter splits it."""

    head: list[Row]
    data: bytes
    delimiter: str
    name = ""

    def _usual_length(self, skip: int) -> int:
        return mode([len(row) for row in self.head[skip:] if any(row)] or [1])

    def body(
        self, skip: int, width: int, numeric: Sequence[int], worded: Sequence[int], vital: Collection[int]
    ) -> Body:
        """As for a `Worksheet`."""
        data, count, coded = self.data, self._usual_length(skip), pa.dictionary(pa.int32(), pa.string())
        lines = data.count(b"\n") or data.count(b"\r")
        if lines > MAX_ROWS + HEAD:
            raise _too_long()
        types = dict.fromkeys(worded, coded) | dict.fromkeys(numeric, pa.string())

        def wanted(length: int) -> dict[int, Any]:
            return types | dict.fromkeys(range(width, length), coded)

        numbers, tables = zip(*delimited.blocks(data, self.delimiter, count, skip, wanted), strict=True)
        rows = np.concatenate(numbers)
        if b'"' in data and skip + len(rows) <= lines - data.endswith((b"\n", b"\r")) + (len(numbers) > 1):
            delimited.require_closed_quotes(data, self.delimiter, count, skip)
        for own, table in zip(numbers, tables, strict=True):
            for beyond in table.columns[len(types) :]:
                if (filled := _names(beyond).where(bool)).any():
                    hint = "; a number with a comma in it needs quotes, or another separator" * (self.delimiter == ",")
                    raise _too_wide(own[filled.argmax()], width, hint)
        table = pa.concat_tables(each.select(range(len(types))) for each in tables)
        names = {index: _names(table[str(index)]) for index in worded}
        forces = {index: Numbers(table[str(index)].fill_null("")) for index in numeric}
        empty = np.ones(len(rows), bool)
        for blank in (_is_blank(each.texts) for each in forces.values() if empty.any()):
            empty &= blank
        for blank in (~each.where(bool) for each in names.values() if empty.any()):
            empty &= blank
        if len(tables) > 1 or empty.any():
            kept = np.flatnonzero(~empty)[np.argsort(rows[~empty])]
            rows, names = rows[kept], {index: each[kept] for index, each in names.items()}
            forces = {index: each.take(kept) for index, each in forces.items()}
        if len(rows) > MAX_ROWS:
            raise _too_long()
        return Body(rows, forces, names)

    def rows(self, chosen: Indices) -> dict[int, Row]:
        """The cells of the rows with these numbers."""
        return delimited.rows(self.data, self.delimiter, self._usual_length(0), chosen)


Sheet: TypeAlias = Worksheet | Text


class File(NamedTuple):
    """The sheets of a workbook; or for a text, a Sheet for each delimiter that it may have."""

    sheets: list[Sheet]
    notes: list[str]

    @property
    def is_text(self) -> bool:
        return any(sheet.delimiter for sheet in self.sheets)


def _texts(data: bytes) -> list[Sheet]:
    if b'"' in data:  # pyarrow knows a quotation mark only at the very start of a cell.
        data = re.sub(rb'([,;\t|]) +"', rb'\1"', data)
    start = b"".join(data[: 1 << 20].splitlines(keepends=True)[: HEAD + SAMPLE]) or b"\n"
    return [Text(list(delimited.rows(start, each, 1).values()), data, each) for each in DELIMITERS]


def opened(path: text.PathLike, encoding: str | None) -> File:
    data = text.read_bytes(path, MAX_MEGABYTES)
    if is_workbook(data):
        book = Workbook(data)
        return File([Worksheet(book.rows(name, HEAD + SAMPLE), book, name) for name in book.names], [])
    try:
        found = encoding or text.encoding_of(data)
        data = data.rstrip(b"\x1a") if found == "ascii" and data.isascii() else text.decode(data, found).encode()
    except ValueError as error:
        raise ValueError(f"{error}; save it as UTF-8, or give encoding (--encoding)") from None
    is_guess = not (encoding or found.lower().startswith(("ascii", "utf")))
    return File(
        _texts(data), [f"names were read as {found}; if they look wrong, give encoding (--encoding)"] * is_guess
    )
