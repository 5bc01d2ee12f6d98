"""Separated text, as pyarrow splits it. Its reader wants rows of one length, so those of each length are read apart."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv

from ..._base.names import Indices
from . import arrows

#: As in a spreadsheet.
MAX_COLUMNS = 16_384
_UNCLOSED = "a quotation mark is not closed on its line. If it is a ditto mark, write the name out"

#: For rows of so many cells, the type of each column that is wanted.
Wanted = Callable[[int], dict[int, Any]]


class Source(NamedTuple):
    """A text in UTF-8."""

    content: bytes | str  #: Or the path of a file that holds just that, which spares the memory.
    lines: int
    has_quotes: bool

    @staticmethod
    def of(data: bytes, path: str | None = None) -> Source:
        ends = data.count(b"\n") or data.count(b"\r")
        return Source(path or data or b"\n", ends + (not data.endswith((b"\n", b"\r"))), b'"' in data)

    def opened(self) -> Any:
        is_file = isinstance(self.content, str)
        return pa.OSFile(self.content, memory_pool=arrows.POOL) if is_file else pa.BufferReader(self.content)


def all_as_text(count: int) -> dict[int, Any]:
    return dict.fromkeys(range(count), pa.string())


def _parse(source: Source, delimiter: str, count: int, wanted: Wanted) -> tuple[Any, list[Any]]:
    """The rows of `count` cells, and the others as they stand."""
    if count > MAX_COLUMNS:
        raise ValueError(f"a row has more than the limit of {MAX_COLUMNS:,} cells")
    types, others = {str(index): kind for index, kind in wanted(count).items()}, []
    present = [name for name in types if int(name) < count] or ["0"]

    def set_aside(row: Any) -> str:
        others.append(row)
        return "skip"

    try:
        with source.opened() as stream:
            table = csv.read_csv(
                stream,
                csv.ReadOptions(column_names=[*map(str, range(count))], use_threads=False),  # Or rows have no numbers.
                csv.ParseOptions(
                    delimiter=delimiter,
                    newlines_in_values=source.has_quotes,
                    ignore_empty_lines=False,
                    invalid_row_handler=set_aside,
                ),
                csv.ConvertOptions(column_types=types, include_columns=present, check_utf8=False),
                arrows.POOL,
            )
    except pa.ArrowInvalid:
        raise ValueError(f"a row is longer than the limit of 1 MiB, or {_UNCLOSED}") from None
    for name in types.keys() - present:
        blank = arrows.of_texts([""] * len(table))
        table = table.append_column(name, [blank if types[name] == pa.string() else blank.dictionary_encode()])
    return table.select(list(types)), others


def blocks(source: Source, delimiter: str, count: int, skip: int, wanted: Wanted) -> Iterator[tuple[Indices, Any]]:
    """For each length of row after the first `skip`: their numbers from 1, and their table. Most have `count` cells."""
    table, others = _parse(source, delimiter, count, wanted)
    numbers = np.arange(1, len(table) + len(others) + 1, dtype=np.int32)
    numbers = np.delete(numbers, [row.number - 1 for row in others])
    first = int(np.searchsorted(numbers, skip, "right"))
    yield numbers[first:], table.slice(first)
    by_length = defaultdict(list)
    for row in others:
        if row.number > skip:
            by_length[row.actual_columns].append(row)
    for length, rows in by_length.items():
        lines = "".join(f"{row.text}\n" for row in rows).encode()
        yield np.array([row.number for row in rows], np.int32), _parse(Source.of(lines), delimiter, length, wanted)[0]


def rows(source: Source, delimiter: str, count: int, chosen: Indices | None = None) -> dict[int, list[str]]:
    """The cells of the rows with the `chosen` numbers, or of all, in order."""
    found: dict[int, list[str]] = {}
    for numbers, table in blocks(source, delimiter, count, 0, all_as_text):
        kept = np.flatnonzero(np.isin(numbers, numbers if chosen is None else chosen))
        columns = (column.to_pylist() for column in arrows.taken(table, kept).columns)
        found |= zip(numbers[kept].tolist(), map(list, zip(*columns, strict=True)), strict=True)
    return dict(sorted(found.items()))


def require_closed_quotes(source: Source, delimiter: str, count: int, skip: int) -> None:
    """A cell may hold several lines, but not the numbers of a row that a stray quotation mark has swallowed."""
    mark, number = re.escape(delimiter).replace("\\\t", "\t"), r" *[-+]?[\d.,]*\d *"
    swallowed = rf"{mark}{number}({mark}|[\r\n]|$)|[\r\n]{number}{mark}"
    found = []
    for numbers, table in blocks(source, delimiter, count, skip, all_as_text):
        for column in table.columns:
            both = pc.and_(*(pc.match_substring_regex(column, each) for each in (r"[\r\n]", swallowed)))
            found += numbers[arrows.flags(both)][:1].tolist()
    if found:
        raise ValueError(f"line {min(found)}: {_UNCLOSED}")
