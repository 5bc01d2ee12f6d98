"""The column that a section file or a schedule states, and a table's loads on it."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ..._base import progress
from ..._base.errors import at
from ..._base.figures import figure
from ..._base.units import LENGTHS, Units
from ..._column import Column, ColumnCheck
from ..._column.findings import arms
from . import stations

if TYPE_CHECKING:
    from ..._base.arguments import Array
    from ..._model.fibres import Method
    from ..._results.loads import Loads

SCOPE = "the section's strength and the member's slenderness are checked: no shear or detailing"
_METHODS = {
    "general": "the general method: second-order equilibrium along the member",
    "nominal_curvature": "nominal curvature, EN 1992-1-1:2004, 5.8.8",
    "nominal_stiffness": "nominal stiffness, EN 1992-1-1:2004, 5.8.7",
    "magnifier": "the moment magnifier, ACI 318, 6.6.4.5",
}
_MEASURES = {"general": "the load over the limit load, with N and the end moments scaled together"}
#: So many loads are checked between two steps of the progress bar.
_PART = 5000


def require_radial(path: str, peak: bool) -> None:
    if path != "radial" or peak:
        raise ValueError("a column with a length is checked with N and the moments scaled together, and without peak")


class Slender:
    def __init__(self, column: Column) -> None:
        self.column, self.by = column, column._usual_method
        column._checker(self.by)

    def paired(self, loads: Loads) -> stations.Paired:
        unit = self.column.section.units or Units()
        return stations.paired(loads, float(self.column.length) * LENGTHS[unit.length], arms(self.column.section))

    def check(self, ends: Array, method: Method, threads: int | None, shown: bool | None = None) -> ColumnCheck:
        """`ends` has the shape (loads, 2, 3)."""
        parts = []
        with progress.bar("loads", len(ends), shown, delay=1) as advance, at("column"):
            for part in np.split(ends, range(_PART, len(ends), _PART)):
                parts.append(self.column._measured(part[:, 0], part[:, 1], self.by, method, threads))
                advance(len(part))
        return ColumnCheck._joined(parts)

    @property
    def method(self) -> str:
        return _METHODS[self.by]

    @property
    def measure(self) -> str:
        return _MEASURES.get(self.by, "that of the section under the design moments, scaled together with N")

    @property
    def words(self) -> str:
        column, units = self.column, self.column.section.units
        unit = units.length if units else ""
        axes = (
            f"under {name} {'braced' if braced else 'not braced'}, effective length {figure(float(length))} {unit}"
            for name, braced, length in zip(("Mx", "My"), column.braced, column._lengths, strict=True)
        )
        sway = [] if column.sway is None else [f"sway magnifier {figure(float(column.sway))}"]
        words = [f"length {figure(float(column.length))} {unit}", *axes, f"creep {figure(float(column.creep))}", *sway]
        return "; ".join(words)

    def facts(self) -> list[tuple[str, str]]:
        return [("column", self.words), ("slenderness", self.method), ("utilisation", self.measure)]
