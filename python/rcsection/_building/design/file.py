"""The design file: what a user must say of a building, beyond its export."""

from __future__ import annotations

from typing import Annotated, Any, Literal

from pydantic import ConfigDict, Field

from ..._base.errors import at, within
from ..._base.units import LENGTHS, Units
from ..._design.layouts import Layouts
from ..._design.single import layouts_of
from ..._files import documents, schema, sections, text
from ..._files.documents import Table
from ..._files.schema import OMITTED
from ..._model.designations import bar_area
from ..._model.parts import Bars, Region
from ..._model.spacing import bar_diameter
from ..._section import Section
from ...shapes import Circle, Rectangle
from ..schedule import Common, Patterns
from .etabs import Outline

VERSION = 1
_LEAST_COVER = 10


class Slenderness(Table):
    """As a section file's `column`, but with a factor on each member's own length."""

    model_config = ConfigDict(allow_inf_nan=False)

    creep: float
    braced: bool
    k: Annotated[float, Field(ge=0.5, le=10)] = OMITTED
    sway: float = OMITTED
    by: Literal["general", "nominal_curvature", "nominal_stiffness", "magnifier"] = OMITTED


class Limits(Table):
    min_ratio: float = OMITTED
    max_ratio: float = OMITTED
    min_count: schema.Count = OMITTED
    min_diameter: float = OMITTED
    min_gap: float = OMITTED
    max_spacing: float = OMITTED


class DesignFile(Common):
    units: schema.Units
    code: schema.Code
    concrete: dict[str, str | float]
    curve: str = OMITTED
    steel: str | float
    clear_cover: Annotated[float, Field(gt=0, le=1e6)]
    tie: Annotated[float, Field(ge=0, le=1e6)] | str
    sizes: list[float | str] = OMITTED
    layouts: Annotated[schema.Count, Field(ge=1)] = 2
    straight_piers: Patterns = Field(default_factory=list)
    column: Slenderness = OMITTED
    rules: Limits = Field(default_factory=Limits)


class Brief:
    def __init__(self, path: text.PathLike) -> None:
        self.label = text.label(path)
        with within(self.label):
            self.document = documents.load(path)
            documents.check_version(self.document, VERSION)
            self.file = file = documents.validate(DesignFile, sections.with_code_named(self.document))
            file.require_choices()
            if bool(file.column) == file.waive_length:
                raise ValueError(
                    "give a table [column] with creep and braced; or to go without slenderness, waive_length"
                )
            if file.column and not file.column.braced and (file.column.k or 0) < 1:
                raise ValueError("column: where it is not braced, give k, the factor on the length, of 1 or more")
            with at("units"):
                self.units = Units(**dict(file.units))
            if file.clear_cover < self.length(_LEAST_COVER):
                raise ValueError(f"clear_cover is under {_LEAST_COVER} mm: give it in {self.units.length}")
            with at("code", keys=file.code.given):
                self.code = file.code.make(**file.code.arguments(), units=self.units)
            with at("steel"):
                self._steel = self.code.steel(file.steel)
            with at("tie"):
                tie = bar_diameter(bar_area(file.tie, self.units), None) if isinstance(file.tie, str) else file.tie
                self.tie = float(tie)
            self._concretes = {}
            for name, grade in file.concrete.items():
                with at("concrete", name):
                    self._concretes[name.strip().casefold()] = self.code.concrete(grade, file.curve or "")

    def length(self, mm: float) -> float:
        """In the file's unit."""
        return float(f"{mm / LENGTHS[self.units.length]:.9g}")

    def has_grade(self, material: str) -> bool:
        return material.casefold() in self._concretes

    def layouts(self, outline: Outline) -> Layouts:
        return layouts_of(self._section(outline), self.file.sizes, self.file.rules.model_dump(exclude_unset=True))

    def _section(self, outline: Outline) -> Section:
        """It is drawn in the member's local axes, and has four thin bars that show the cover."""
        cover, thin = self.file.clear_cover + self.tie, self.length(6)
        if 2 * (cover + thin) >= self.length(min(outline.sizes)):
            raise ValueError("its cover leaves no room for bars")
        if len(outline.sizes) == 1:
            shape: Any = Circle(self.length(outline.sizes[0]))
            bars = Bars.ring(shape.diameter / 2 - cover - thin / 2, self._steel, count=4, diameter=thin)
        else:
            shape = Rectangle(self.length(outline.sizes[0]), self.length(outline.sizes[1]))
            bars = Bars.perimeter(shape, self._steel, clear_cover=cover, tie=0, nx=2, ny=2, diameter=thin)
        region = Region(shape, self._concretes[outline.material.casefold()], name="concrete")
        # Without a warning of too little steel.
        return Section(region, code=self.code, units=self.units)._replace(parts=(region, bars))

    def column(self, mm: float) -> dict[str, Any] | None:
        """The `column` of a member that is so long."""
        if not self.file.column:
            return None
        given = self.file.column.model_dump(exclude_unset=True)
        effective = dict.fromkeys(("lx", "ly"), self.length(given.pop("k") * mm)) if "k" in given else {}
        return {"length": self.length(mm), **effective, **given}
