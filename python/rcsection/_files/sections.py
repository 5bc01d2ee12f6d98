"""From a section file to a Section."""

from __future__ import annotations

import re
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .._base import doubts
from .._base.errors import InputError, Keys, at, of_faults, placed, spelt, within
from .._base.units import Units
from .._model.parts import Bars, Region
from .._model.ties import tie_pressure
from .._section import Section
from ..codes import Code
from ..laws import Linear, StressBlock, WithTension
from . import documents, layouts, schema, text

if TYPE_CHECKING:
    from .._model.parts import Part
    from ..laws import Law


def _make(table: schema.Maker, **more: Any) -> Any:
    return table.make(**table.arguments() | more)


class Model:
    """A file's units, code and materials.

    Unless `creep` is None, each material that is given by a grade takes its service law, and the modulus of such
    concrete is divided by ``1 + creep``. With `stepwise`, a grade whose usual curve is a stress block takes its
    nonlinear one. `folder` is the file's own, if it has one.
    """

    def __init__(
        self, file: schema.SectionFile, creep: float | None = None, stepwise: bool = False, folder: Path | None = None
    ) -> None:
        self._file, self._creep, self._stepwise, self._folder = file, creep, stepwise, folder
        with at("units", keys=file.units.given):
            unitless = file.units.length == file.units.stress == schema.NO_UNIT and not file.code
            self._units = None if unitless else Units(**dict(file.units))
        self.code: Code | None = None
        if file.code:
            with at("code", keys=file.code.given):
                self.code = file.code.make(**file.code.arguments(), units=self._units)
        if creep and not any(isinstance(material, schema.Concrete) for material in file.materials.values()):
            raise ValueError("creep applies to concrete that is given by a grade: here, lower its law's modulus")
        self.materials: dict[str, Law] = {}
        for name, material in file.materials.items():
            with at("materials", name, keys=material.given), doubts.collected() as found:
                self.materials[name] = self._material(material)
            for doubt in found.values():
                doubts.unless_intended(file.intended, doubt.kind, str(doubt))

    @property
    def basis(self) -> str:
        """The code with its factors, if there is one."""
        if self.code is None or self._creep is None:
            return str(self.code or "")
        return f"{self.code.name} (service: no factors; creep = {self._creep:g})"

    def _material(self, material: schema.Material) -> Law:
        if isinstance(material, schema.Graded):
            law = self._graded(material)
        elif ties := getattr(material, "ties", None):
            if "pressure" in material.model_fields_set:
                raise ValueError("give either pressure or ties")
            given: dict[str, Any] = {key: getattr(ties, key) for key in ties.model_fields_set}
            with at("ties", keys=given):
                given["core"] = layouts.shape(ties.core, "core")
                pressure = tie_pressure(**given)
            law = _make(material, pressure=pressure)
        else:
            law = _make(material)
        branch = material.tension_branch
        if branch is None:
            return law
        fct = self.tensile_strength(material) if branch.fct is None else branch.fct
        if fct is None:
            raise ValueError("tension_branch needs fct, unless the concrete is given by a grade")
        with at("tension_branch", keys=branch.given):
            return WithTension(law, fct, branch.eps_zero)

    def tensile_strength(self, material: schema.Material) -> float | None:
        """The code's mean tensile strength, if the material is a grade of concrete."""
        if self.code is None or not isinstance(material, schema.Concrete):
            return None
        return float(self.code._tensile_strength(material.grade))

    def _graded(self, material: schema.Graded) -> Law:
        code = self.code
        if code is None:
            raise ValueError('a grade needs a design code: add a table [code] with, say, name = "EN 1992-1-1:2004"')
        make: Any = code.concrete if isinstance(material, schema.Concrete) else code.steel
        if self._creep is not None:
            linear: Linear = make(material.grade, "service")
            return linear if linear.tension else Linear(linear.modulus / (1 + self._creep), tension=False)
        narrowing = getattr(material, "narrowing", None)
        if narrowing and not code._narrows:
            raise ValueError(f"{code.name} has no narrowing")
        options = {"narrowing": narrowing} if narrowing is not None and code._narrows else {}
        try:
            law: Law = make(material.grade, material.curve or "", **options)
        except ValueError as error:  # It speaks of the grade by the code's own names, such as fck.
            raise placed(error, ("curve" if material.curve and "curve" in str(error) else "grade",)) from None
        if self._stepwise and isinstance(law, StressBlock) and not material.curve:
            law = make(material.grade, "nonlinear")
        return law

    def _law(self, name: str) -> Law:
        if name not in self.materials:
            raise ValueError(f"unknown material {name!r}; {documents.suggest(name, self.materials)}")
        return self.materials[name]

    def _drawn(self, drawing: schema.Drawing) -> list[Part]:
        from . import dxf

        name = Path(drawing.file)
        if self._folder is None or self._units is None:
            raise ValueError("only a section file of its own, with units, can name a drawing")
        # An app that analyses its users' files must not be led to read others.
        if name.anchor or ".." in name.parts or name.suffix.lower() != ".dxf":
            raise ValueError("file must be a .dxf file in the section file's folder, or below it")
        regions, bars = (
            {key: self._law(name) for key, name in each.items()} for each in (drawing.regions, drawing.bars)
        )
        with within(drawing.file):
            given = regions, bars, drawing.drawing_unit, drawing.filled
            return dxf.read_parts(self._folder / name, *given, self._units.length, self._file.intended)

    def _named(self, given: str | None, place: Keys) -> str | None:
        """A part is named after its place in the file, unless version 2 gives it an empty name."""
        return None if given == "" and self._file.version > 1 else given or spelt(place)

    def section(self) -> Section:
        """With `doubtful = "error"`, it raises for the doubts that would be warnings."""
        with doubts.noted() as found:
            section = self._section()
            if self._file.doubtful == "error":
                doubts.refuse(found.pop(kind) for kind in list(found))
        return section

    def _region(self, table: schema.Region, place: Keys) -> Region:
        name = self._named(table.name, place)
        with at(*place, keys=table.given, name=name):
            holes = [layouts.shape(hole, "holes", index) for index, hole in enumerate(table.holes)]
            shape, law = layouts.shape(table.shape, "shape"), self._law(table.material)
            return Region(shape, law, holes, name=name, cuts=table.cuts, initial_strain=table.initial_strain)

    def _section(self) -> Section:
        file = self._file
        counts = list(map(layouts.least_count, file.bars))
        with at("bars"):
            layouts.require_few(sum(counts))
        with at("drawing", keys=file.drawing.given if file.drawing else ()), doubts.noted() as of_drawing:
            parts = self._drawn(file.drawing) if file.drawing else []
        places: list[Keys] = [("drawing",)] * len(parts) + [("regions", index) for index in range(len(file.regions))]
        parts += [self._region(table, ("regions", index)) for index, table in enumerate(file.regions)]
        for index, steel in enumerate(file.bars):
            name = self._named(steel.name, ("bars", index))
            with at("bars", index, keys=steel.given, name=name):
                made = layouts.steel(steel, parts, self._units, law=self._law(steel.material), name=name)
                if getattr(steel, "spacing", None):
                    counts[index] = sum(len(each.xy) for each in made if isinstance(each, Bars))
                    layouts.require_few(sum(counts))
            parts += made
            places += [("bars", index)] * len(made)
        options: dict[str, Any] = {"units": self._units, "name": file.name, "intended": file.intended}
        options |= {
            "deduct": file.deduct,
            "reference": file.reference,
            "column": file.column and file.column.settings(),
        }
        try:
            section = Section(*parts, code=self.code if self._creep is None else None, **options)
        except ValueError as error:
            raise _of_a_part(error, parts, places) from None
        return section._doubted(of_drawing.values())


def _of_a_part(error: ValueError, parts: list[Part], places: list[Keys]) -> InputError:
    """Where parts do not fit together, the error starts with one's name. Names may repeat, so it is asked for again."""
    try:
        with doubts.collected():
            Section(*(part._replace(name=f"#{index}") for index, part in enumerate(parts)))
    except ValueError as again:
        if found := re.match(r"#(\d+): (?:hole (\d+): )?", str(again)):
            place = places[int(found[1])]
            hole = ("holes", int(found[2]) - 1) if found[2] and place[0] == "regions" else ()
            return of_faults([((*place, *hole), str(error).removeprefix(f"{spelt(place)}: "))])
    return placed(error, (), ["reference"])


def is_drawing(source: object) -> bool:
    return text.is_path(source) and Path(source).suffix.lower() == ".dxf"


def folder_of(source: object) -> Path | None:
    """Only a file that was read by its path has one. Nothing else can lead to another file."""
    return Path(source).parent if text.is_path(source) else None


def with_code_named(document: dict[str, Any]) -> dict[str, Any]:
    """With the name of its code in the usual letter case."""
    if isinstance(code := document.get("code"), dict) and isinstance(name := code.get("name"), str):
        return document | {"code": code | {"name": schema.CODE_NAMES.get(name.casefold(), name)}}
    return document


def check(document: dict[str, Any]) -> schema.SectionFile:
    documents.check_version(document, schema.VERSION)
    file = documents.validate(schema.SectionFile, with_code_named(document))
    if not file.drawing and "regions" not in document:
        raise of_faults([(("regions",), "the key 'regions' is missing")])
    return file


def load(path: text.Source | Mapping[str, Any]) -> schema.SectionFile:
    with within(text.label(path)):
        if is_drawing(path):
            raise ValueError("a drawing has no materials: name it in the [drawing] table of a section file")
        return check(documents.load(path))


def read(path: text.Source | Mapping[str, Any]) -> Section:
    file = load(path)
    with within(text.label(path)):
        return Model(file, folder=folder_of(path)).section()
