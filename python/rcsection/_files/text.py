"""Bytes to text, in the one place that every reader uses."""

from __future__ import annotations

import hashlib
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeAlias

PathLike: TypeAlias = str | os.PathLike[str]

#: What spreadsheets and editors save. Big5 is left out, since chardet takes "kN·m" in Windows-1252 for it.
_ENCODINGS = (
    *("ascii", "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"),
    *(f"cp{page}" for page in (*range(1250, 1258), 932, 949)),
    "gb18030",
)


def label(path: PathLike) -> str:
    return "standard input" if path == "-" else os.fspath(path)


_inputs: ContextVar[tuple[dict[str, str], bool] | None] = ContextVar("inputs", default=None)


@contextmanager
def recorded(hashed: bool) -> Iterator[dict[str, str]]:
    """Gathers the name of each file that is read within, with its SHA-256 if `hashed`."""
    found: dict[str, str] = {}
    token = _inputs.set((found, hashed))
    try:
        yield found
    finally:
        _inputs.reset(token)


def read_bytes(path: PathLike, megabytes: int) -> bytes:
    """The file's bytes; ``-`` is standard input."""
    limit = megabytes << 20
    if path == "-":
        data = sys.stdin.buffer.read(limit + 1)
    else:
        with open(path, "rb") as file:
            data = file.read(limit + 1)
    if len(data) > limit:
        raise ValueError(f"the file is larger than the limit of {megabytes} MiB")
    if record := _inputs.get():
        found, hashed = record
        found[label(path)] = hashlib.sha256(data).hexdigest() if hashed else ""
    return data


def encoding_of(data: bytes) -> str:
    import chardet

    # A long table's first accent may stand anywhere, but plain ASCII need not be read to its end.
    most = 4096 if data.isascii() else len(data)
    return chardet.detect(data, max_bytes=most, include_encodings=_ENCODINGS)["encoding"] or "utf-8"


def decode(data: bytes, encoding: str | None = None) -> str:
    """The text, with ``\\n`` for every line end."""
    try:
        return io.TextIOWrapper(io.BytesIO(data), encoding or encoding_of(data)).read().strip("\ufeff\x1a")
    except LookupError:
        raise ValueError(f"unknown encoding {encoding!r}") from None
