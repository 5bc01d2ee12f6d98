"""The folder of a design. It knows which of its files it wrote, so that it never replaces a user's work."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Mapping
from pathlib import Path

from ..._base.errors import within
from ..._base.names import some
from ..._files import atomic, documents

VERSION = 1
_RECORD = ".design.json"


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


class Folder:
    def __init__(self, path: Path) -> None:
        """Refuses a folder in which one of its files has been edited."""
        self._path, self._written = path, dict[str, list[str]]()
        if path.exists() and not path.is_dir():
            raise ValueError(f"{path} is a file: --out must be a folder")
        if (path / _RECORD).exists():
            with within(str(path / _RECORD)):
                record = documents.load(path / _RECORD)
                documents.check_version(record, VERSION)
                files = record.get("files")
                if not isinstance(files, dict) or any(
                    Path(k).name != k or type(v) is not list for k, v in files.items()
                ):
                    raise ValueError("it is damaged: choose another folder")
                self._written = files
        self._require_unedited(self._written)

    def _require_unedited(self, names: Mapping[str, object]) -> None:
        there = (name for name in names if (self._path / name).exists())
        if edited := [
            name for name in there if _digest((self._path / name).read_bytes()) not in self._written.get(name, ())
        ]:
            raise ValueError(
                f"{self._path} has files that you have edited or put there, and nothing was written: {some(edited)}. "
                "Move or delete them, or choose another folder"
            )

    def _record(self, files: Mapping[str, list[str]]) -> None:
        atomic.write_text(self._path / _RECORD, json.dumps({"version": VERSION, "files": files}, indent=1) + "\n")

    def write(self, files: Mapping[str, bytes]) -> None:
        """In place of those of the last design. Until the end, the record knows both, in case the run is stopped."""
        self._require_unedited({**self._written, **files})
        self._path.mkdir(parents=True, exist_ok=True)
        new = {name: [_digest(content)] for name, content in files.items()}
        self._record({name: self._written.get(name, []) + new.get(name, []) for name in self._written | new})
        for name, content in files.items():
            with atomic.replacing(self._path / name) as temporary:
                temporary.write_bytes(content)
        for name in self._written.keys() - files.keys():
            (self._path / name).unlink(missing_ok=True)
        self._record(new)
