"""A designed section as a file that is easy to edit."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import tomlkit

from .._files import write
from .._section import Section
from .result import NOT_DESIGNED
from .rules import Size


def comments(lines: Iterable[str]) -> str:
    return "".join(
        f"# {''.join(c if c.isprintable() else ' ' for c in line[0].upper() + line[1:])}.\n" for line in lines
    )


def _rounded(value: Any) -> Any:
    """Without the last digits that sums leave."""
    if isinstance(value, list):
        return list(map(_rounded, value))
    return float(f"{value:.12g}") if isinstance(value, float) else value


def text_of(
    section: Section, sizes: Sequence[Size], remarks: Iterable[str], cover: tuple[float, Any] | None = None
) -> str:
    """Bars go by their names. Given the clear `cover` and the tie, a rectangle's bars keep those when edited."""
    document, names = write.document_of(section, "design_bars"), {size.diameter: size.name for size in sizes}
    for index, bars in enumerate(document["bars"]):
        if names[bars["diameter"]]:
            bars["size"] = names[bars.pop("diameter")]
        if cover and bars.pop("cover_to_centre", None):
            bars["clear_cover"], bars["tie"] = cover
        document["bars"][index] = {key: _rounded(value) for key, value in bars.items() if key != "prestrain"}
    return comments([*remarks, NOT_DESIGNED]) + tomlkit.dumps(document)
