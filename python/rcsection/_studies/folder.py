"""A study's chunks, kept in a folder of Parquet files.

A chunk is done once its file exists, so there is no list of them that a kill could leave wrong. The folder holds no
other file with any content, because polars reads every such file as Parquet. Only a folder of version 1 does: a
manifest, which stands for the labels that its parts lack.
"""

from __future__ import annotations

import contextlib
import errno
import json
import logging
import os
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from .._base.optional import require
from .._files import atomic, documents
from . import columns, parts
from .columns import ERROR, Columns, Kind
from .identity import fingerprint
from .parts import Damaged, Manifest
from .result import Study
from .stored import StoredArray

_FIRST_MANIFEST = "_manifest.json"
_PART = r"part-\d{9}\.parquet"
_LOCK = ".lock"
# The study that most of so many parts name is taken for the folder's.
_VOTERS = 9


class _Part(NamedTuple):
    kinds: tuple[tuple[str, Kind], ...]
    failed: int
    first_error: str


@contextlib.contextmanager
def opened(path: Path) -> Iterator[Folder]:
    """The folder, which is made if need be, with this process as its only writer."""
    filelock = require("filelock", "studies")
    if path.exists() and not path.is_dir():
        raise ValueError(f"{path} is a file: out must be a folder")
    # Before the lock's file is made, so that a folder that is no study's is left as it is.
    Folder(path)
    path.mkdir(parents=True, exist_ok=True)
    with contextlib.ExitStack() as held:
        try:
            # The operating system ends this lock with its process, however that ends.
            held.enter_context(filelock.FileLock(path / _LOCK, blocking=False))
        except filelock.Timeout:
            raise ValueError(f"another study is writing to {path}: wait for it, or choose another folder") from None
        except OSError as error:
            # A finished study may lie where nobody can write.
            if error.errno not in (errno.EACCES, errno.EROFS) or os.access(path, os.W_OK):
                raise
        else:
            for entry in path.glob(".*.tmp"):
                if re.fullmatch(r"\.[0-9a-f]{32}\.tmp", entry.name):  # Half written at a kill.
                    entry.unlink(missing_ok=True)
        for stray in sorted(path.glob("[!._]*.parquet")):
            if not re.fullmatch(_PART, stray.name):
                logging.getLogger("rcsection").warning(
                    "%s is no part of the study, but pandas would read it too", stray
                )
        yield Folder(path)


class Folder:
    def __init__(self, path: Path) -> None:
        self.path, self._place = path, path.resolve()
        names = os.listdir(path) if path.exists() else []
        #: The indices of the parts whose files were there at the start.
        self.found = sorted(int(name[5:14]) for name in names if re.fullmatch(_PART, name))
        self.is_first_version = _FIRST_MANIFEST in names
        #: None while no part names a study.
        self.manifest = _first_manifest(path) if self.is_first_version else self._elected()
        if not (self.manifest or self.found) and any(not name.startswith(".") for name in names):
            raise self._foreign()
        self.parts: dict[int, _Part] = {}
        self._kinds: dict[str, Kind] = {}
        self._layouts: dict[Any, Any] = {}

    def _foreign(self) -> ValueError:
        return ValueError(f"{self.path} holds other files and no study: choose a new or empty folder")

    def _elected(self) -> Manifest | None:
        votes: Counter[Manifest | None] = Counter()
        for index in self.found:
            with contextlib.suppress(Damaged, FileNotFoundError):
                votes[parts.manifest_of(parts.file_of(self.path, index))] += 1
            if votes.total() - votes[None] == _VOTERS:
                break
        if votes.pop(None, 0) and not votes:
            raise self._foreign()
        return max(votes, key=votes.__getitem__, default=None)

    def read(self, index: int, names: Sequence[str] | None = None) -> Columns:
        """These columns of a part, or all. Raises `Damaged` unless the part is this study's, and whole."""
        file = parts.file_of(self._place, index)
        if self.manifest is None or index >= self.manifest.parts:
            raise Damaged(file, "it is no part of the study")
        chunk, is_verified = parts.read(self._place, self.manifest, index, names)
        if not (is_verified or (self.is_first_version and _first_manifest(self._place) == self.manifest)):
            raise Damaged(file, "it belongs to another study")
        if names is None and ERROR not in chunk:
            raise Damaged(file, f"it has no column {ERROR!r}")
        return chunk

    def note(self, index: int, chunk: Columns) -> None:
        """Takes a part as done."""
        self._kinds = columns.merged(self._kinds, chunk)
        layout = tuple((name, column.kind) for name, column in chunk.items())
        errors = chunk[ERROR].data[columns.has_failed(chunk)]
        self.parts[index] = _Part(self._layouts.setdefault(layout, layout), len(errors), next(iter(errors), ""))

    def put(self, index: int, chunk: Columns) -> None:
        assert self.manifest
        kinds = columns.merged(self._kinds, chunk)
        whole = {name: columns.conform(chunk.get(name), kind, len(chunk[ERROR])) for name, kind in kinds.items()}
        if self.is_first_version and kinds != self._kinds:
            _list_columns(self._place, kinds)
        parts.write(self._place, self.manifest, index, whole)
        self.note(index, whole)

    def discard(self, index: int) -> None:
        parts.file_of(self._place, index).unlink()

    def finish(self) -> tuple[Study, str]:
        """The results, and the first error. Parts from before a column appeared or widened are brought in line."""
        assert self.manifest
        for index, part in list(self.parts.items()):
            if _stored_kinds(part.kinds) != _stored_kinds(self._kinds.items()):
                self.put(index, self.read(index))
        failed = sum(part.failed for part in self.parts.values())
        first = next((part.first_error for _, part in sorted(self.parts.items()) if part.failed), "")
        return Study(self._kinds, self._column, self.manifest.rows, failed), first

    def _column(self, name: str) -> Any:
        assert self.manifest
        kind, manifest = self._kinds[name], self.manifest

        def read(index: int) -> columns.Column:
            try:
                return columns.conform(self.read(index, [name])[name], kind, len(manifest.span(index)))
            except (Damaged, FileNotFoundError):
                if Folder(self._place).manifest != manifest:
                    raise ValueError(f"{self.path} no longer holds this study: it was removed or replaced") from None
                raise

        if kind.shape:
            return StoredArray(read, manifest.rows, manifest.chunk_size, kind)
        return columns.filled(columns.stacked([read(index) for index in range(manifest.parts)]))


def _stored_kinds(kinds: Any) -> list[tuple[str, Kind]]:
    """Parquet has a column with no values as one of truth values."""
    return [(name, Kind("bool") if kind.type == "none" else kind) for name, kind in kinds]


def _first_manifest(path: Path) -> Manifest:
    try:
        document = documents.load(path / _FIRST_MANIFEST)
        documents.check_version(document, 1)
        points, key, rows, size = (document[name] for name in ("points", "key", "rows", "chunk_size"))
        if not (type(size) is type(rows) is int and size > 0):
            raise KeyError("rows and chunk_size")
    except (KeyError, ValueError) as error:
        raise ValueError(f"{path / _FIRST_MANIFEST} cannot be read as a study's manifest: {error}") from None
    return Manifest(fingerprint(points, key), points, key, rows, size)


def _list_columns(path: Path, kinds: dict[str, Kind]) -> None:
    """Keeps a manifest of version 1 true."""
    listed = {name: kind.type + str(list(kind.shape) or "") for name, kind in _stored_kinds(kinds.items())}
    document = documents.load(path / _FIRST_MANIFEST) | {"columns": listed}
    atomic.write_text(path / _FIRST_MANIFEST, json.dumps(document, indent=2) + "\n")
