"""A section file that has been read, with what an output says about it."""

from __future__ import annotations

from contextlib import AbstractContextManager
from functools import cached_property
from pathlib import Path

from .._base.errors import at, within
from .._base.figures import figure
from .._column import Column
from .._section import Section
from ..codes._code import SCOPE
from . import sections, text
from .loads.slender import Slender
from .schema import ColumnTable

NO_CODE = "none: strengths are used as the file gives them"
SIGNS = "compression is positive; +Mx compresses the top (+y), +My the right (+x)"


def slender_of(table: ColumnTable, section: Section) -> Slender:
    with at("column", keys=table.given):
        slender = Slender(Column(section, **table.settings()))
        if not table.length > 0:
            raise ValueError("length must be more than zero")
    return slender


class Opened:
    def __init__(self, path: str, *, creep: float | None = None, stepwise: bool = False, lenient: bool = False) -> None:
        """`creep` and `stepwise` are as for `sections.Model`. If `lenient`, no doubt is an error."""
        self.file, self.path = sections.load(path), path
        if lenient:
            self.file = self.file.model_copy(update={"doubtful": "warn"})
        with self.blamed():
            self.model = sections.Model(self.file, creep, stepwise, sections.folder_of(path))
            self.section = self.model.section()
            if self.section.units is None:
                raise ValueError("units: the commands need units of length and stress")
        self.units = self.section.units
        self.title = self.section.name or ("section" if path == "-" else Path(path).name)
        self.basis, self.scope = self.model.basis or NO_CODE, SCOPE

    @cached_property
    def slender(self) -> Slender | None:
        """The column that the file states."""
        with self.blamed():
            return slender_of(self.file.column, self.section) if self.file.column else None

    def blamed(self) -> AbstractContextManager[None]:
        """Errors within are put down to the section file."""
        return within(text.label(self.path))

    def _ungraded(self) -> str:
        """The names of the materials that have laws of their own, under a code with partial factors."""
        own = (name for name, material in self.file.materials.items() if not hasattr(material, "grade"))
        return ", ".join(own) if self.section.code and self.section.code._has_material_factors else ""

    def facts(self) -> list[tuple[str, str]]:
        section, length = self.section, self.units.length
        gross = section.gross_properties()
        x, y = (figure(value, gross.area**0.5) for value in section.reference)
        origin = "the centroid of the gross area" if section.reference == gross.centroid else "as given"
        steel = f"{figure(section.steel_area)} {length}2 ({section.steel_area / gross.area:.2%})"
        return [
            ("area", f"{figure(gross.area)} {length}2 gross, reinforcement {steel}"),
            ("code", self.basis),
            *([("note", f"the code's partial factors are not applied to {own}")] if (own := self._ungraded()) else []),
            ("scope", self.scope),
            ("signs", SIGNS),
            ("reference", f"moments are about ({x}, {y}) {length}, {origin}"),
        ]
