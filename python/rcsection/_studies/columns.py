"""Columns of a study, whose type and presence may differ from chunk to chunk."""

from __future__ import annotations

import functools
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

ERROR = "error"
#: The types of value. Each can hold those before it. A column of "none" has no value in any row.
DTYPES: dict[str, Any] = {"none": np.bool_, "bool": np.bool_, "int": np.int64, "float": np.float64, "text": np.object_}
#: What stands in the data of a row that has no value.
BLANKS: dict[str, Any] = {"none": False, "bool": False, "int": 0, "float": np.nan, "text": ""}
_RANKS = list(DTYPES)


class Misuse(ValueError):
    """A fault of the study, not of one point: it ends the study."""


class Kind(NamedTuple):
    """The type of a column's values, and the shape that each row has."""

    type: str = "none"
    shape: tuple[int, ...] = ()


@dataclass(frozen=True)
class Column:
    data: NDArray[Any]  #: Of shape (rows, ...).
    missing: NDArray[np.bool_]  #: Of shape (rows,): where a row has no value.

    @staticmethod
    def whole(data: NDArray[Any]) -> Column:
        return Column(data, np.zeros(len(data), bool))

    @property
    def kind(self) -> Kind:
        if self.data.dtype == bool and self.data.ndim == 1 and self.missing.all() and len(self):
            return Kind()
        return Kind({"b": "bool", "i": "int", "f": "float"}.get(self.data.dtype.kind, "text"), self.data.shape[1:])

    def __len__(self) -> int:
        return len(self.missing)

    def __getitem__(self, rows: Any) -> Column:
        return Column(self.data[rows], self.missing[rows])


Columns: TypeAlias = dict[str, Column]


def _type_of(value: Any) -> str | None:
    if isinstance(value, bool | np.bool_):
        return "bool"
    if isinstance(value, int | np.integer):
        return "int" if -(2**63) <= int(value) < 2**63 else "float"
    if isinstance(value, float | np.floating):
        return "float"
    return "text" if isinstance(value, str) else None


def _widest(types: Iterable[str]) -> str:
    return max(types, key=_RANKS.index, default="none")


def _text(value: Any) -> str:
    """Parquet holds valid Unicode only."""
    return str(value).encode("utf-8", "backslashreplace").decode()


def of_scalars(values: Any) -> Column | None:
    """A flat array or a list as a column, or None if it holds what is no number, truth value, text or None."""
    if isinstance(values, np.ndarray) and values.dtype.kind in "bif" and not np.ma.is_masked(values):
        return Column.whole(np.asarray(values, {"b": np.bool_, "i": np.int64, "f": np.float64}[values.dtype.kind]))
    items = values.tolist() if isinstance(values, np.ndarray) else values
    items = [
        item.tolist() if isinstance(item, np.ndarray) and item.ndim == 0 else item for item in items
    ]  # Masked: None.
    types = {_type_of(item) for item in items if item is not None}
    if None in types:
        return None
    widest = _widest(filter(None, types))
    filled = [BLANKS[widest] if item is None else _text(item) if widest == "text" else item for item in items]
    return Column(np.array(filled, DTYPES[widest]), np.array([item is None for item in items], bool))


def of_array(name: str, values: Any) -> Column:
    """The result `name`, from an array whose first axis counts the rows. Its values are copied."""
    flat = of_scalars(np.asanyarray(values).flatten())
    if flat is None:
        raise Misuse(f"analyse returns {name!r} as what is no number, truth value or text, nor an array of those")
    shape = np.shape(values)
    if len(shape) == 1:
        return flat
    if 0 in shape[1:]:
        raise Misuse(f"analyse returns {name!r} as an empty array: give None for no value")
    return Column.whole(filled(flat).reshape(shape))


def of_rows(name: str, values: Sequence[Any]) -> Column:
    """The result `name`, from the value that each row gave: a scalar, an array or None."""
    column = of_scalars(values)
    if column is not None:
        return column
    rows = [of_array(name, value[None] if isinstance(value, np.ndarray) else _boxed(value)) for value in values]
    kind = functools.reduce(functools.partial(_common_kind, name), (row.kind for row in rows))
    return stacked([conform(row, kind, 1) for row in rows])


def _boxed(value: Any) -> NDArray[np.object_]:
    box = np.empty(1, object)
    box[0] = value
    return box


def conform(column: Column | None, kind: Kind, rows: int) -> Column:
    """The column as one of a kind that can hold it. None stands for one with no values."""
    if column is None or column.kind.type == "none":
        return Column(np.full((rows, *kind.shape), BLANKS[kind.type], DTYPES[kind.type]), np.ones(rows, bool))
    if column.kind == kind:
        return column
    data = (column.data.astype(str) if kind.type == "text" else column.data).astype(DTYPES[kind.type])
    data[column.missing] = BLANKS[kind.type]
    return Column(data, column.missing)


def _common_kind(name: str, a: Kind, b: Kind) -> Kind:
    if a.shape != b.shape and "none" not in (a.type, b.type):
        raise Misuse(
            f"analyse returns {name!r} in the shapes {a.shape} and {b.shape}: a column has one shape for all rows, "
            "or None where there is no value"
        )
    return Kind(_widest([a.type, b.type]), a.shape or b.shape)


def merged(kinds: Mapping[str, Kind], chunk: Mapping[str, Column]) -> dict[str, Kind]:
    """`kinds`, each column's kind by name, widened to hold this chunk too. The column of errors stays last."""
    result = dict(kinds)
    for name, column in chunk.items():
        result[name] = _common_kind(name, result.get(name, Kind()), column.kind)
    result.pop(ERROR, None)
    return result | {ERROR: Kind("text")}


def stacked(parts: Sequence[Column]) -> Column:
    if len(parts) == 1:
        return parts[0]
    return Column(np.concatenate([part.data for part in parts]), np.concatenate([part.missing for part in parts]))


def joined(chunks: Sequence[Columns]) -> Columns:
    """The rows of all the chunks, in turn."""
    kinds: dict[str, Kind] = {}
    for chunk in chunks:
        kinds = merged(kinds, chunk)
    return {
        name: stacked([conform(chunk.get(name), kind, len(chunk[ERROR])) for chunk in chunks])
        for name, kind in kinds.items()
    }


def taken(chunk: Columns, rows: Any) -> Columns:
    return {name: column[rows] for name, column in chunk.items()}


def failure(error: str, rows: int = 1) -> Columns:
    """A chunk with no results, and this error in each row. An empty error is none."""
    return {ERROR: Column.whole(np.full(rows, _text(error), object))}


def has_failed(chunk: Columns) -> NDArray[np.bool_]:
    return np.asarray(chunk[ERROR].data != "")


def filled(column: Column) -> NDArray[Any]:
    """The column as a plain array.

    Missing text is empty. A missing truth value is False, so that a failed row never passes. A missing number is NaN,
    which makes a column of integers one of floats.
    """
    if column.kind.type in ("none", "int") and column.missing.any():
        return conform(column, Kind("float", column.kind.shape), len(column)).data
    return column.data


def rounding(some: Iterable[Column]) -> float:
    """A generous bound on the rounding of the greatest number in these columns."""
    numbers = (column.data for column in some if column.kind.type == "float")
    return 1e-12 * max((float(np.abs(each[np.isfinite(each)]).max(initial=0)) for each in numbers), default=0)


def _equal(a: Column, b: Column, tolerance: float, slack: float) -> NDArray[np.bool_]:
    """For each row. Numbers may differ by the share `tolerance`, plus `slack`."""
    if a.kind.shape != b.kind.shape or "none" in (a.kind.type, b.kind.type):
        return a.missing & b.missing
    kind = Kind(_widest([a.kind.type, b.kind.type]), a.kind.shape)
    x, y = (conform(column, kind, len(column)).data for column in (a, b))
    if kind.type == "float":
        same = np.isclose(x, y, rtol=tolerance, atol=slack, equal_nan=True)
        # A value that should be zero holds the rounding of the column's greatest. Where no greater value differs even
        # in its last digit, a small one that does is a quantity of its own, such as a curvature beside a moment.
        noise = rounding([a, b])
        if (same & (np.abs(x) > noise) & (x != y)).any():
            same |= np.isclose(x, y, rtol=0, atol=noise)
    else:
        same = x == y
    return np.asarray(same.all(tuple(range(1, same.ndim))) & (a.missing == b.missing))


def differences(a: Columns, b: Columns, tolerance: float, slack: float = 0.0) -> dict[str, int]:
    """For each column in which two chunks of the same rows differ, the first row in which it does."""
    found, absent = {}, conform(None, Kind(), len(a[ERROR]))
    for name in dict.fromkeys([ERROR, *a, *b]):
        same = _equal(a.get(name, absent), b.get(name, absent), tolerance, slack)
        if not same.all():
            found[name] = int(same.argmin())
    return found


def shown(chunk: Columns, name: str, row: int) -> str:
    """One row's value, for a message."""
    if name not in chunk or chunk[name].missing[row]:
        return "no value"
    value = chunk[name].data[row]
    if isinstance(value, np.ndarray):
        return f"an array of shape {value.shape} that starts {value.flat[:3].tolist()}"
    return repr(value.item() if isinstance(value, np.generic) else value)
