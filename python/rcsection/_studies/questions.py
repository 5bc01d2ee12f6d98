"""The analyses that a study file can ask for. Each gives its columns, in the section's units of force and moment."""

from __future__ import annotations

import math
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from .._analyses import compare
from .._analyses.mesh_errors import Measure
from .._base.units import Units
from .._files.documents import Table
from .._files.meshes import mesh_of, method_of
from .._files.opened import slender_of
from .._files.schema import ColumnTable, Count, Pair
from .._model.fibres import Fibres, Method
from .._results.state import State
from .._section import Section
from ..papers import martinez


def _scale(section: Section) -> Any:
    return np.array((section.units or Units()).scale)


class Mesh(Table):
    """The arguments of `Fibres`, or of one of its other makers. Unlike a mesh as text, they may be formulas."""

    nx: Count | None = None
    ny: Count | None = None
    rings: Count | None = None
    sectors: Count | None = None
    count: Count | None = None
    order: Count | None = None
    xy: list[Pair] | None = None
    area: float | list[float] | None = None

    def made(self) -> Fibres:
        given = self.model_dump(exclude_none=True)
        makers: dict[str, Any] = {"nx ny": Fibres, "rings sectors": Fibres.polar, "count": Fibres.triangles}
        makers |= {"nx ny order": Fibres, "count order": Fibres.triangles, "xy area": Fibres.points}
        if " ".join(given) not in makers:
            raise ValueError("a mesh has nx and ny, or count, with any order; rings and sectors; or xy and area")
        mesh: Fibres = makers[" ".join(given)](**given)
        return mesh


class _Analysis(Table):
    name: str

    def _of_state(self, state: State) -> dict[str, Any]:
        n, mx, my = state.forces / _scale(state.section)
        shown = {name: getattr(state, name) for name in ("na_angle", "moment_angle", "depth", "limit", "status")}
        return {"n": n, "mx": mx, "my": my, **shown}


class _Integrated(_Analysis):
    method: str | Mesh = "exact"

    @property
    def _method(self) -> Method:
        return self.method.made() if isinstance(self.method, Mesh) else method_of(self.method, opens=False)

    @model_validator(mode="after")
    def _known(self) -> Self:
        _ = self._method
        return self


class Capacity(_Integrated):
    type: Literal["capacity"]
    n: float
    na_angle: float | None = None
    moment_angle: float | None = None
    peak: bool = False

    def run(self, section: Section) -> dict[str, Any]:
        n = self.n * _scale(section)[0]
        options = self.model_dump(include={"na_angle", "moment_angle", "peak"})
        return self._of_state(section.capacity(n, method=self._method, **options))


class GreatestMoment(_Integrated):
    type: Literal["greatest_moment"]
    n: float
    scale: Pair = Field(default_factory=lambda: [1.0, 1.0])
    within: Pair = Field(default_factory=lambda: [0.0, 360.0])

    def run(self, section: Section) -> dict[str, Any]:
        options: Any = {"scale": tuple(self.scale), "within": tuple(self.within), "method": self._method}
        return self._of_state(martinez.greatest_moment(section, self.n * _scale(section)[0], **options))


class _Loaded(_Analysis):
    n: float = 0
    mx: float = 0
    my: float = 0

    def load(self, section: Section) -> Any:
        return _scale(section) * [self.n, self.mx, self.my]


class Check(_Loaded, _Integrated):
    type: Literal["check"]
    path: Literal["radial", "constant_n"] = "radial"

    def run(self, section: Section) -> dict[str, Any]:
        result = section.check(self.load(section), self.path, method=self._method)
        return {"utilisation": result.utilisation, "passes": result.passes, "status": result.state.status}


class Column(_Loaded, _Integrated, ColumnTable):
    type: Literal["column"]
    other_mx: float | None = None
    other_my: float | None = None

    def run(self, section: Section) -> dict[str, Any]:
        slender, scale = slender_of(self, section), _scale(section)
        other = [own if given is None else given for own, given in ((self.mx, self.other_mx), (self.my, self.other_my))]
        result = slender.column.check(self.load(section), scale * [self.n, *other], method=self._method)
        found = {"utilisation": result.utilisation, "passes": result.passes, "governs": result.governs}
        return found | dict(zip(("mx", "my"), (result.forces / scale)[1:], strict=True))


class Cracks(_Loaded):
    type: Literal["cracks"]
    creep: float | None = None
    shrinkage: float = 0
    long_term: bool = True
    cracked: bool = False
    fct: float | None = None
    concrete_modulus: float | None = None

    def run(self, section: Section) -> dict[str, Any]:
        result = section.service(self.load(section), **self.model_dump(exclude={"name", "type", "n", "mx", "my"}))
        return {name: getattr(result, name) for name in ("crack_width", "concrete_stress", "steel_stress", "ok")}


class Service(_Loaded, _Integrated):
    type: Literal["service"]

    def run(self, section: Section) -> dict[str, Any]:
        state = section.equilibrium(self.load(section), method=self._method)
        stresses = state.bar_stress if state.bar_stress.size else [math.nan]
        extremes = {"concrete_stress": state.extremes[0].max_stress, "least_bar_stress": min(stresses)}
        return self._of_state(state) | extremes | {"greatest_bar_stress": max(stresses)}


class RequiredSteel(_Loaded, _Integrated):
    type: Literal["required_steel"]
    min_ratio: float | None = None

    def run(self, section: Section) -> dict[str, Any]:
        result = section.required_steel(self.load(section), min_ratio=self.min_ratio, method=self._method)
        has_least = section.code or self.min_ratio is not None
        return {"factor": result.factor, "area": result.area} | ({"governs": result.governs} if has_least else {})


def _levels(levels: int | list[float], section: Section) -> Any:
    return levels if isinstance(levels, int) else np.multiply(levels, _scale(section)[0])


def _of_points(state: State) -> dict[str, Any]:
    """The forces at the points of a curve or a surface, and how many of the points have no answer."""
    return {"forces": state.forces / _scale(state.section), "unanswered": np.count_nonzero(~state.ok)}


class _Around(_Integrated):
    angles: Count | list[float] = 72
    peak: bool = False
    spacing: Literal["angle", "even"] = "angle"

    @property
    def _options(self) -> dict[str, Any]:
        return {"peak": self.peak, "spacing": self.spacing, "method": self._method}


class Contour(_Around):
    type: Literal["contour"]
    n: float | list[float]

    def run(self, section: Section) -> dict[str, Any]:
        n = np.multiply(self.n, _scale(section)[0])
        return _of_points(section.contour(n, self.angles, **self._options))


class Surface(_Around):
    type: Literal["surface"]
    levels: Count | list[float] = 41

    def run(self, section: Section) -> dict[str, Any]:
        levels = _levels(self.levels, section)
        return _of_points(section.surface(levels, self.angles, **self._options))


class Diagram(_Integrated):
    type: Literal["diagram"]
    moment_angle: float | list[float] = 0
    levels: Count | list[float] = 41

    def run(self, section: Section) -> dict[str, Any]:
        diagram = section.diagram(self.moment_angle, _levels(self.levels, section), method=self._method)
        return _of_points(diagram) | {"moment": diagram.moment / _scale(section)[1]}


class MomentCurvature(_Integrated):
    type: Literal["moment_curvature"]
    n: float
    na_angle: float | None = None
    moment_angle: float | None = None
    points: Count = 50
    max_curvature: float | None = None
    strength_loss: float | None = None

    def run(self, section: Section) -> dict[str, Any]:
        force, moment, _ = _scale(section)
        options = self.model_dump(exclude={"name", "type", "n", "method"})
        curve = section.moment_curvature(self.n * force, method=self._method, **options)
        along = {"curvature": curve.curvature, "moment": curve.moment / moment}
        return _of_points(curve) | along | {"ductility": curve.ductility, "status": curve.ultimate.status}


class Compare(_Analysis):
    type: Literal["compare"]
    meshes: list[Count | str | Mesh] = Field(default_factory=lambda: list[Any](compare.SIZES))
    of: Measure = "capacity"
    tolerance: float = 1e-3

    def run(self, section: Section) -> dict[str, Any]:
        meshes = [each.made() if isinstance(each, Mesh) else mesh_of(str(each), opens=False) for each in self.meshes]
        result = compare.compared(section, meshes, self.of, None, is_timed=False)
        best = result.coarsest(self.tolerance)
        count = float(result.fibres[result.meshes.index(best)]) if best else math.inf
        found = {"errors": result.error, "coarsest": float(getattr(best, "nx", math.nan)) if best else math.inf}
        return found | {"local_errors": result.local_error, "fibres": result.fibres, "coarsest_fibres": count}


Analysis = Annotated[
    Capacity
    | GreatestMoment
    | Check
    | Column
    | Cracks
    | Service
    | RequiredSteel
    | Contour
    | Surface
    | Diagram
    | MomentCurvature
    | Compare,
    Field(discriminator="type"),
]
