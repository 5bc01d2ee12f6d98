"""Results as CSV, as a workbook and as JSON."""

from __future__ import annotations

import csv
import io
import json
import re
from collections.abc import Iterator, Mapping
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

from .._base.optional import require
from .._base.portable import RESULT_VERSION, portable
from .atomic import replacing, write_text

#: So many rows are turned into text at a time.
_PART = 20_000
_WORKBOOK_ROWS = 1 << 20
_CAPITALS = {"n": "N", "mx": "Mx", "my": "My"}


def heading(name: str) -> str:
    """A column's name as files have it, with N, Mx and My in capitals."""
    return "_".join(_CAPITALS.get(word, word) for word in name.split("_"))


def _inert(cell: Any) -> Any:
    """`cell`, with an apostrophe before any text that a spreadsheet would otherwise run as a formula."""
    if isinstance(cell, str) and (cell.lstrip()[:1] in ("=", "+", "-", "@") or cell[:1] in ("\t", "\r")):
        return "'" + cell
    return cell


def _parts(columns: Mapping[str, Any]) -> Iterator[list[list[Any]]]:
    """The cells of each column, for some rows at a time. NaN is None."""
    arrays = list(map(np.ravel, columns.values()))
    for first in range(0, len(arrays[0]), _PART):
        parts = (array[first : first + _PART].tolist() for array in arrays)
        yield [[cell if cell == cell else None for cell in part] for part in parts]


def write_csv(path: Path, columns: Mapping[str, Any], remarks: Mapping[str, str]) -> None:
    """A row for each case, in which NaN is an empty cell. Each remark is a column that only the first row fills."""
    count = np.size(next(iter(columns.values())))
    columns = {**columns, **{name: np.array([words, *[""] * count][:count], object) for name, words in remarks.items()}}
    worded = [np.asarray(column).dtype.kind in "OU" for column in columns.values()]

    def lines() -> Iterator[str]:
        for part in chain([[[name] for name in columns]], _parts(columns)):
            buffer = io.StringIO()
            cells = (map(_inert, column) if is_text else column for column, is_text in zip(part, worded, strict=True))
            csv.writer(buffer, lineterminator="\n").writerows(zip(*cells, strict=True))
            yield buffer.getvalue()

    texts = chain(columns, *(np.ravel(each) for each, is_text in zip(columns.values(), worded, strict=True) if is_text))
    # Excel needs a byte-order mark to read UTF-8.
    write_text(path, lines(), "utf-8" if all(str(text).isascii() for text in texts) else "utf-8-sig")


def write_workbook(path: Path, sheets: Mapping[str, Mapping[str, Any]]) -> None:
    """Text is stored as text, whatever it starts with."""
    openpyxl = require("openpyxl", "xlsx")
    book = openpyxl.Workbook(write_only=True)
    for name, columns in sheets.items():
        if np.size(next(iter(columns.values()))) >= _WORKBOOK_ROWS:
            raise ValueError(f"{path}: a sheet holds fewer than {_WORKBOOK_ROWS:,} rows: write a .csv file")
        sheet = book.create_sheet(name)
        sheet.freeze_panes = "A2"

        def stored(value: Any, sheet: Any = sheet) -> Any:
            if not isinstance(value := portable(value), str):
                return value
            cell = openpyxl.cell.WriteOnlyCell(sheet, re.sub(r"[\x00-\x1f\ud800-\udfff\ufffe\uffff]", " ", value))
            cell.data_type = "s"
            return cell

        for row in chain([columns], *(zip(*part, strict=True) for part in _parts(columns))):
            sheet.append(list(map(stored, row)))
    with replacing(path) as temporary:
        book.save(temporary)


def as_json(facts: Mapping[str, Any], columns: Mapping[str, Any]) -> Iterator[str]:
    """The text of a result in pieces, so that a large one is never held whole."""
    yield json.dumps({"version": RESULT_VERSION, **portable(facts)}, allow_nan=False)[:-1] + ', "columns": {'
    for index, (name, values) in enumerate(columns.items()):
        yield f"{', ' * bool(index)}{json.dumps(name)}: ["
        for first in range(0, len(values), _PART):
            yield ", " * bool(first) + json.dumps(portable(values[first : first + _PART]), allow_nan=False)[1:-1]
        yield "]"
    yield "}}\n"
