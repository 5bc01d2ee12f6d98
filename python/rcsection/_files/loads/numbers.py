"""Numbers as people write them. A table has one decimal mark, which its own cells must show."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..._base.arguments import Array
from ..._base.names import Flags
from . import arrows
from .cells import SAMPLE, Numbers

#: From a cell's flat index, with the columns of a row side by side: its place in the file, and its text.
Finder = Callable[[int], tuple[str, str]]

#: The plain form of each other character that a number may have.
_PLAIN = (
    dict.fromkeys("\N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}\N{THIN SPACE}", " ")
    | dict.fromkeys("\N{MINUS SIGN}\N{EN DASH}\N{NON-BREAKING HYPHEN}", "-")
    | {"\N{RIGHT SINGLE QUOTATION MARK}": "'"}
    | {chr(ord(letter) + 0xFEE0): letter for letter in "0123456789.,+-"}  # Their full-width forms.
)
_TO_PLAIN = str.maketrans(_PLAIN)


def _pattern(decimal: str, thousands: str) -> str:
    groups = "|".join(f"(?:[{gap}][0-9]{{3}})+" for gap in thousands + " '")
    digits = f"(?:[0-9]+|[1-9][0-9]{{0,2}}(?:{groups}))(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+"
    return f"^[-+]?(?:{digits})(?:[eE][-+]?[0-9]+)?$"


_STYLES = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_NAMES = {".": "point", ",": "comma"}


def _marks(text: str) -> list[str]:
    """The decimal marks with which it is a number."""
    return [mark for mark, style in _STYLES.items() if re.match(style, text.translate(_TO_PLAIN).strip())]


def is_number(cell: Any) -> bool:
    return bool(_marks(cell)) if isinstance(cell, str) else type(cell) in (int, float)


def _plain(texts: Any) -> Any:
    for odd, plain in () if pc.all(pc.string_is_ascii(texts)).as_py() else _PLAIN.items():
        texts = pc.replace_substring(texts, odd, plain)
    return pc.utf8_trim_whitespace(texts)


def _floats(texts: Sequence[Any], columns: Sequence[Numbers]) -> Array:
    values = np.empty((len(texts[0]), len(texts)))
    for own, each, column in zip(values.T, texts, columns, strict=True):
        own[:] = arrows.to_numpy(pc.cast(each, pa.float64(), memory_pool=arrows.POOL))
        own += 0 if column.values is None else column.values
    return values


def _decimal_mark(point: Flags, comma: Flags, doubtful: Flags, find: Finder) -> str:
    """The flags say which cells are numbers with a decimal point, and with a decimal comma."""

    def first(where: Flags) -> str:
        return "{}: {!r}".format(*find(int(where.argmax())))

    if not (point.all() or comma.all()):
        raise ValueError(f"{first(~comma)} has a decimal point, but {first(~point)} a decimal comma")
    if point.all() and comma.all() and doubtful.any():
        raise ValueError(
            f"{first(doubtful)} may have a decimal mark or a thousands separator, and no other cell shows which: "
            'give decimal (--decimal) as "." or ","'
        )
    return "." if point.all() else ","


def parse(columns: Sequence[Numbers], place: Callable[[int, int], str], decimal: str | None, by_commas: bool) -> Array:
    """The cells as floats, shape (rows, columns), all read with one decimal mark. `place` names a row and a column.

    In a file that is separated `by_commas`, a point is taken as decimal unless a cell holds a comma.
    """
    if decimal not in (None, *_STYLES):
        raise ValueError(f'decimal must be "." or ",", not {decimal!r}')
    sample = (cell for column in columns for cell in column.texts[:SAMPLE].to_pylist() if cell)
    if decimal == "." or (decimal is None and (by_commas or any(_marks(cell) == ["."] for cell in sample))):
        with suppress(pa.ArrowInvalid):
            if np.isfinite(values := _floats([column.texts for column in columns], columns)).all():
                return values
    texts = [_plain(column.texts) for column in columns]

    def matches(pattern: str) -> Flags:
        return np.stack([arrows.flags(pc.match_substring_regex(each, pattern)) for each in texts], -1).ravel()

    def find(flat: int) -> tuple[str, str]:
        row, column = divmod(flat, len(columns))
        return place(row, column), str(columns[column].texts[row].as_py())

    fits = {mark: matches(style) for mark, style in _STYLES.items()}
    _refuse(~(fits["."] | fits[","]), find, "is no number")
    mark = decimal or _decimal_mark(fits["."], fits[","], matches("," if by_commas else "[.,]"), find)
    _refuse(~fits[mark], find, f"is no number with a decimal {_NAMES[mark]}")
    bare = (pc.replace_substring_regex(each, "[., ']".replace(mark, ""), "") for each in texts)
    values = _floats([pc.replace_substring(each, ",", ".") for each in bare], columns)
    _refuse(~np.isfinite(values).ravel(), find, "is too large")
    return values


def _refuse(where: Flags, find: Finder, cause: str) -> None:
    def complaint(place: str, text: str) -> str:
        return f"{place}: " + (
            f"{text[:40]!r} {cause}" if text.strip() else "the cell is empty, or has no result; write 0 if it is zero"
        )

    if len(indices := np.flatnonzero(where)):
        more = [f"and {len(indices) - 5} more cells"] if len(indices) > 5 else []
        raise ValueError("\n".join([*(complaint(*find(index)) for index in indices[:5].tolist()), *more]))
