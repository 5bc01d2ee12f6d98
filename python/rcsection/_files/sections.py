"""From a section file to a Section."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from .._parts import Region
from .._section import Section
from .._units import Units
from . import documents, schema, text

if TYPE_CHECKING:
    from .._parts import Part
    from ..laws import Law


@contextmanager
def within(place: str) -> Iterator[None]:
    """Puts `place` before any complaint that does not start with it already."""
    try:
        yield
    except ValueError as error:
        raise ValueError(str(error) if str(error).startswith(f"{place}:") else f"{place}: {error}") from None


def _make(table: schema.Maker, **more: Any) -> Any:
    return table.make(**table.arguments() | more)


def build(file: schema.SectionFile) -> Section:
    with within("units"):
        units = Units(**dict(file.units))
    materials: dict[str, Law] = {}
    for name, material in file.materials.items():
        with within(f"materials.{name}"):
            materials[name] = _make(material)

    def law(name: str) -> Law:
        if name not in materials:
            raise ValueError(f"unknown material {name!r}; {documents.suggest(name, materials)}")
        return materials[name]

    parts: list[Part] = []
    for index, region in enumerate(file.regions, 1):
        name = region.name or f"regions[{index}]"
        with within(name):
            holes = []
            for number, hole in enumerate(region.holes, 1):
                with within(f"hole {number}"):
                    holes.append(_make(hole))
            parts.append(Region(_make(region.shape), law(region.material), holes, name=name))
    for index, steel in enumerate(file.bars, 1):
        name = steel.name or f"bars[{index}]"
        with within(name):
            parts.append(_make(steel, law=law(steel.material), name=name))
    reference: Any = file.reference
    return Section(*parts, deduct=file.deduct, reference=reference, units=units, name=file.name)


def check(document: dict[str, Any]) -> schema.SectionFile:
    documents.check_version(document, schema.VERSION)
    return documents.validate(schema.SectionFile, document)


def read(path: text.PathLike) -> Section:
    with within(text.label(path)):
        return build(check(documents.load(path)))
