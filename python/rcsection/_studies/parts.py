"""One file of a study folder: a chunk's columns in Parquet, with its study, its rows and a checksum for each column."""

from __future__ import annotations

import json
import math
import zlib
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import numpy as np

from .._files import atomic
from .columns import BLANKS, Column, Columns
from .points import Rows

#: Version 3 has the layout of version 2. Its rows come from releases that apply a code's rules by default.
VERSION = 3
_METADATA = b"rcsection"
_ARROW_TYPES = {"none": "bool", "bool": "bool", "int": "int64", "float": "float64", "text": "string"}


class Damaged(ValueError):
    def __init__(self, file: Path, cause: str) -> None:
        super().__init__(f"{file} is damaged: {cause}. Delete it, or retry the study, and its rows are computed again")


@dataclass(frozen=True)
class Manifest:
    """What a folder's study is. Every part holds it."""

    study: str  #: Unique to the folder.
    points: str  #: Their fingerprint.
    key: str  #: The user's, or else a fingerprint of the code.
    rows: int
    chunk_size: int
    seed: int | None = None

    @property
    def parts(self) -> int:
        """A study of no rows has one, for its columns."""
        return max(1, -(-self.rows // self.chunk_size))

    def span(self, index: int) -> range:
        return range(index * self.chunk_size, min((index + 1) * self.chunk_size, self.rows))

    def rows_of(self, index: int) -> Rows:
        span = self.span(index)
        return np.arange(span.start, span.stop)


def file_of(folder: Path, index: int) -> Path:
    return folder / f"part-{index:09d}.parquet"


def _checksum(column: Column) -> int:
    data = column.data
    content = "\0".join(data.flat).encode() if data.dtype == object else np.ascontiguousarray(data).reshape(-1).data
    return zlib.crc32(content, zlib.crc32(column.missing.tobytes()))


def _to_arrow(column: Column) -> Any:
    """An array becomes lists of fixed size. In a row with no value, each of its elements is null."""
    import pyarrow as arrow

    kind = column.kind
    nulls = np.repeat(column.missing, math.prod(kind.shape)) if column.missing.any() else None
    array = arrow.array(column.data.reshape(-1), arrow.type_for_alias(_ARROW_TYPES[kind.type]), nulls)
    for length in reversed(kind.shape):
        array = arrow.FixedSizeListArray.from_arrays(array, length)
    return array


def _from_arrow(chunked: Any) -> Column:
    import pyarrow as arrow

    array, shape = chunked.combine_chunks(), [len(chunked)]
    while arrow.types.is_fixed_size_list(array.type):
        shape.append(array.type.list_size)
        array = array.flatten()
    if not array.null_count:
        return Column.whole(array.to_numpy(zero_copy_only=False, writable=True).reshape(shape))
    blank = {arrow.type_for_alias(alias): BLANKS[name] for name, alias in _ARROW_TYPES.items()}[array.type]
    missing = array.is_null().to_numpy(zero_copy_only=False)[:: math.prod(shape[1:])]
    return Column(array.fill_null(blank).to_numpy(zero_copy_only=False, writable=True).reshape(shape), missing)


def write(folder: Path, manifest: Manifest, index: int, chunk: Columns) -> None:
    import pyarrow as arrow
    from pyarrow import parquet

    label = {"version": VERSION, **asdict(manifest), "first_row": manifest.span(index).start}
    label["checksums"] = {name: _checksum(column) for name, column in chunk.items()}
    arrays = {name: _to_arrow(column) for name, column in chunk.items()}
    table = arrow.table(arrays, metadata={_METADATA: json.dumps(label)})
    # The digits of computed arrays do not compress, and trying would take longer than computing them.
    bulky = {name for name, column in chunk.items() if column.kind.shape and column.kind.type == "float"}
    rest = [name + ".list.element" * len(column.kind.shape) for name, column in chunk.items() if name not in bulky]
    options = {"use_dictionary": rest, "write_statistics": rest, "compression": dict.fromkeys(rest, "snappy")}
    with atomic.replacing(file_of(folder, index)) as temporary:
        parquet.write_table(table, temporary, write_page_checksum=True, **options)


def _label(file: Path, source: Any) -> dict[str, Any] | None:
    """What the part says of itself. Those of version 1 say nothing."""
    text = (source.metadata.metadata or {}).get(_METADATA)
    label: dict[str, Any] | None = None if text is None else json.loads(text)
    if label is not None and label["version"] > VERSION:
        raise _Newer(f"{file} has format version {label['version']}: open it with a newer rcsection")
    return label


class _Newer(ValueError):
    """The part is sound, but a later release wrote it."""


def _manifest_in(label: dict[str, Any]) -> Manifest:
    return Manifest(**{name: label[name] for name in Manifest.__dataclass_fields__})


def _load(file: Path, names: Sequence[str] | None) -> tuple[dict[str, Any] | None, Manifest | None, Columns]:
    import pyarrow as arrow
    from pyarrow import parquet

    # Python opens it, so that a missing file or a lack of permission is not taken for damage.
    with open(file, "rb") as opened:
        try:
            source = parquet.ParquetFile(opened)
            label = _label(file, source)
            table = source.read(names, use_threads=False)
            chunk = {name: _from_arrow(table[name]) for name in (table.column_names if names is None else names)}
            return label, _manifest_in(label) if label else None, chunk
        except (_Newer, MemoryError):
            raise
        except (arrow.ArrowException, OSError, ValueError, KeyError, TypeError):
            raise Damaged(file, "it cannot be read") from None


def manifest_of(file: Path) -> Manifest | None:
    """None if it is Parquet that names no study."""
    return _load(file, [])[1]


def is_outdated(file: Path) -> bool:
    """Whether its rows may have been computed under other defaults."""
    label = _load(file, [])[0]
    return label is None or label["version"] < VERSION


def read(folder: Path, manifest: Manifest, index: int, names: Sequence[str] | None = None) -> tuple[Columns, bool]:
    """These columns of a part, or all, once they are verified; and whether the part had checksums to verify."""
    file, span = file_of(folder, index), manifest.span(index)
    label, own, chunk = _load(file, names)
    if any(len(column) != len(span) for column in chunk.values()) and own in (None, manifest):
        raise Damaged(file, f"it does not have {len(span)} rows")
    if label is None:
        return chunk, False
    if own != manifest:
        raise Damaged(file, "it belongs to another study")
    if label.get("first_row") != span.start:
        raise Damaged(file, f"it holds the rows from {label.get('first_row')}, not those from {span.start}")
    checksums = label.get("checksums", {})
    for name in checksums if names is None else names:
        if name not in chunk or checksums.get(name) != _checksum(chunk[name]):
            raise Damaged(file, f"its column {name!r} does not match its checksum")
    return chunk, True
