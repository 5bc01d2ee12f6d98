"""Writing a file so that it appears whole or not at all."""

from __future__ import annotations

import errno
import os
import shutil
import time
import uuid
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

#: The seconds between attempts to replace a file.
_PAUSES = 0.01, 0.05, 0.25, 0.7


def _replace(source: Path, target: Path) -> None:
    """Windows refuses while either file is open: for a moment in a virus scanner, or for good in a spreadsheet."""
    for pause in _PAUSES:
        with suppress(PermissionError):
            os.replace(source, target)
            return
        time.sleep(pause)
    try:
        os.replace(source, target)
    except PermissionError:
        raise PermissionError(
            errno.EACCES, "it cannot be replaced: is it open in another program?", str(target)
        ) from None


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A hidden file to write, which takes the place of `path` if nothing goes wrong. An error names `path`."""
    try:
        yield from _through_hidden(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror or str(error), str(path)) from None


def _through_hidden(path: Path) -> Iterator[Path]:
    if path.exists() and not path.is_file():
        yield path  # A pipe or a device cannot be replaced.
        return
    path = path.resolve()
    if not path.parent.is_dir():
        raise ValueError(f"the folder {path.parent} does not exist")
    temporary = path.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        yield temporary
        with open(temporary, "rb+") as file:
            os.fsync(file.fileno())
        if path.exists():
            shutil.copymode(path, temporary)
        _replace(temporary, path)
    finally:
        temporary.unlink(missing_ok=True)


def check_target(path: Path | None, suffixes: Sequence[str], inputs: Iterable[str | None]) -> None:
    """Refuses, before any work, a file that could not or should not be written."""
    if path is None:
        return
    if path.suffix.lower() not in suffixes:
        raise ValueError(f"{path}: the name must end in {' or '.join(suffixes)}")
    if not path.parent.is_dir():
        raise ValueError(f"{path}: the folder {path.parent} does not exist")
    if path.exists() and any(name and os.path.exists(name) and path.samefile(name) for name in inputs):
        raise ValueError(f"{path} is an input: write the results to another file")


def write_text(path: Path, content: str | Iterable[str], encoding: str = "utf-8") -> None:
    with replacing(path) as temporary, open(temporary, "w", encoding=encoding, errors="replace", newline="") as file:
        file.writelines([content] if isinstance(content, str) else content)
