"""Separated text, as pyarrow splits it. Its reader wants rows of one length, so those of each length are read apart."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv

from ..._base.names import Indices

#: As in a spreadsheet.
MAX_COLUMNS = 16_384
_UNCLOSED = "a quotation mark is not closed on its line. If it is a ditto mark, write the name out"

#: For rows of so many cells, the type of each column that is wanted.
Wanted = Callable[[int], dict[int, Any]]


def all_as_text(count: int) -> dict[int, Any]:
    return dict.fromkeys(range(count), pa.string())


def _parse(data: bytes, delimiter: str, count: int, wanted: Wanted) -> tuple[Any, list[Any]]:
    """The rows of `count` cells, and the others as they stand."""
    if count > MAX_COLUMNS:
        raise ValueError(f"a row has more than the limit of {MAX_COLUMNS:,} cells")
    types, others = {str(index): kind for index, kind in wanted(count).items()}, []

    def set_aside(row: Any) -> str:
        others.append(row)
        return "skip"

    try:
        table = csv.read_csv(
            pa.BufferReader(data),
            csv.ReadOptions(column_names=[*map(str, range(count))], use_threads=False),  # Or rows have no numbers.
            csv.ParseOptions(
                delimiter=delimiter,
                newlines_in_values=b'"' in data,
                ignore_empty_lines=False,
                invalid_row_handler=set_aside,
            ),
            csv.ConvertOptions(
                column_types=types,
                include_columns=list(types),
                include_missing_columns=True,
                check_utf8=False,
            ),
            pa.system_memory_pool(),
        )
    except pa.ArrowInvalid:
        raise ValueError(f"a row is longer than the limit of 1 MiB, or {_UNCLOSED}") from None
    return table, others


def blocks(data: bytes, delimiter: str, count: int, skip: int, wanted: Wanted) -> Iterator[tuple[Indices, Any]]:
    """For each length of row after the first `skip`: their numbers from 1, and their table. Most have `count` cells."""
    table, others = _parse(data, delimiter, count, wanted)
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
        yield np.array([row.number for row in rows], np.int32), _parse(lines, delimiter, length, wanted)[0]


def rows(data: bytes, delimiter: str, count: int, chosen: Indices | None = None) -> dict[int, list[str]]:
    """The cells of the rows with the `chosen` numbers, or of all, in order."""
    found: dict[int, list[str]] = {}
    for numbers, table in blocks(data, delimiter, count, 0, all_as_text):
        kept = np.isin(numbers, numbers if chosen is None else chosen)
        columns = (column.to_pylist() for column in table.filter(kept).columns)
        found |= zip(numbers[kept].tolist(), map(list, zip(*columns, strict=True)), strict=True)
    return dict(sorted(found.items()))


def require_closed_quotes(data: bytes, delimiter: str, count: int, skip: int) -> None:
    """A cell may hold several lines, but not the numbers of a row that a stray quotation mark has swallowed."""
    mark, number = re.escape(delimiter).replace("\\\t", "\t"), r" *[-+]?[\d.,]*\d *"
    swallowed = rf"{mark}{number}({mark}|[\r\n]|$)|[\r\n]{number}{mark}"
    found = []
    for numbers, table in blocks(data, delimiter, count, skip, all_as_text):
        for column in table.columns:
            both = pc.and_(*(pc.match_substring_regex(column, each) for each in (r"[\r\n]", swallowed)))
            found += numbers[np.asarray(both, bool)][:1].tolist()
    if found:
        raise ValueError(f"line {min(found)}: {_UNCLOSED}")
