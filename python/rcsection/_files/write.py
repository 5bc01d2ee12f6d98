"""From a Section to a section file."""

from __future__ import annotations

import json
import math
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np
import tomlkit

from .._base import doubts
from .._base.errors import within
from .._model.parts import Bars, Region
from .._section import Section
from ..laws import Law, Piecewise, WithTension
from ..shapes import Shape
from . import atomic, schema, sections, text

_LAYOUTS: dict[str, Any] = {
    "row": lambda x1, y1, x2, y2, count: {"start": [x1, y1], "end": [x2, y2], "count": int(count)},
    "ring": lambda x, y, r, count, at: {"centre": [x, y], "radius": r, "count": int(count), "start_angle": at},
    "perimeter": lambda x, y, width, height, cover, nx, ny: {
        "centre": [x, y],
        "width": width,
        "height": height,
        "cover_to_centre": cover,
        "nx": int(nx),
        "ny": int(ny),
    },
}


def _plain(value: Any) -> Any:
    """As lists, dicts and numbers, without the keys that are None."""
    if isinstance(value, dict):
        return {key: _plain(each) for key, each in value.items() if each is not None}
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else value


def _shape(shape: Shape) -> dict[str, Any]:
    return {"type": schema.type_of(type(shape)), **shape._fields}


def _material(law: Law, section: Section) -> dict[str, Any]:
    """By its grade if the section's code made it, and otherwise by its numbers."""
    if isinstance(law, WithTension):
        return _material(law.concrete, section) | {"tension_branch": {"fct": law.fct, "eps_zero": law.eps_zero}}
    origin = law._origin
    if origin and origin.grade is not None and section.code and origin.code._basis == section.code._basis:
        with doubts.collected():
            again = getattr(section.code, origin.material)(origin.grade, origin.curve, **origin.options)
        if again == law:
            return {"law": origin.material, "grade": origin.grade, "curve": origin.curve or None, **origin.options}
    fields = law._fields
    if isinstance(law, Piecewise):
        fields |= {key: "unlimited" for key in ("eps_cu", "eps_u") if fields[key] == math.inf}
    return {"law": law._kind, **fields}


def _steel(part: Any) -> dict[str, Any]:
    fields = {key: value for key, value in part._fields.items() if key not in ("law", "name")}
    fields["external"] = part.external or None
    if isinstance(part, Bars):
        numbers = fields.pop("numbers")
        fields |= {"xy": numbers} if fields["layout"] == "points" else _LAYOUTS[fields["layout"]](*numbers)
    return {"layout": part._spec.layout, **fields}


def _document(section: Section) -> dict[str, Any]:
    names: dict[Law, str] = {}
    regions, bars = [], []
    for part in section.parts:
        if part.law not in names:
            kind = "concrete" if part.law._facts.is_concrete else "steel"
            earlier = sum(name.startswith(kind) for name in names.values())
            names[part.law] = f"{kind}_{earlier + 1}" if earlier else kind
        head = {"name": part.name or "", "material": names[part.law]}
        if isinstance(part, Region):
            holes = [_shape(hole) for hole in part.holes] or None
            regions.append(
                head
                | {"shape": _shape(part.shape), "holes": holes, "cuts": part.cuts or None}
                | {"initial_strain": part.initial_strain}
            )
        else:
            bars.append(head | _steel(part))
    return {
        "version": schema.VERSION,
        "name": section.name,
        "deduct": section.deduct,
        "reference": section._fields["reference"],
        "intended": section.intended,
        "units": asdict(section.units) if section.units else {"length": schema.NO_UNIT, "stress": schema.NO_UNIT},
        "code": section.code and {"name": section.code.name, **section.code._fields, "units": None},
        "materials": {name: _material(law, section) for law, name in names.items()},
        "regions": regions,
        "bars": bars or None,
        "column": section._column_settings,
    }


def _named_alike(section: Section) -> Section:
    """A file cannot tell an empty name from none."""
    return section._replace(parts=tuple(part._replace(name=part.name or None) for part in section.parts))


def document_of(section: Section, call: str) -> dict[str, Any]:
    section._require_one(call)
    section._require_sound()
    document: dict[str, Any] = _plain(_document(section))
    with within("the section cannot be written"), doubts.collected():
        if _named_alike(sections.read(document)) != _named_alike(section):
            raise ValueError("a file would not hold it exactly, as with a class of your own")
    return document


def write(section: Section, path: text.PathLike) -> None:
    if not isinstance(section, Section):
        raise ValueError(f"write_section takes a Section and then a path, not a {type(section).__name__}")
    target = Path(path)
    if (suffix := target.suffix.lower()) not in (".toml", ".json"):
        raise ValueError(f"{target}: the name must end in .toml or .json")
    with within(str(target)):
        document = document_of(section, "write_section")
    atomic.write_text(target, tomlkit.dumps(document) if suffix == ".toml" else json.dumps(document, indent=1) + "\n")
