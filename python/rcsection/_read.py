"""The readers' public faces. What they need is imported when they are called."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._files.text import PathLike
    from ._section import Section


def read_section(path: PathLike) -> Section:
    """The section in a TOML or JSON file, in that file's units of length and stress."""
    from ._files import sections

    return sections.read(path)
