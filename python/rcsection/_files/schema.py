"""The section file. Its keys are the arguments of the Python classes, and each table makes its object."""

from __future__ import annotations

from typing import Annotated, Any, ClassVar, Literal

from pydantic import BeforeValidator, Field

from .. import _parts, codes, laws, shapes
from .documents import Table

VERSION = 1

Pair = Annotated[list[float], Field(min_length=2, max_length=2)]
Count = Annotated[int, BeforeValidator(lambda value: int(value) if type(value) is float and value % 1 == 0 else value)]
#: A key with a default may be left out, but not null: programs write null for a number that went wrong.
OMITTED: Any = Field(default_factory=lambda: None)


class Maker(Table):
    """A table that stands for a call of `make`. What it leaves out takes that call's default."""

    make: ClassVar[Any]

    def arguments(self) -> dict[str, Any]:
        given = {key: getattr(self, key) for key in self.model_fields_set - {"law", "type", "layout", "material"}}
        return {key: value for key, value in given.items() if value is not None}


class _Concrete(Maker):
    fc: float
    eps_pivot: float | None = None


class ParabolaRectangle(_Concrete):
    make = laws.ParabolaRectangle
    law: Literal["parabola_rectangle"]
    eps_c2: float = OMITTED
    eps_cu: float = OMITTED
    n: float = OMITTED


class Sargin(_Concrete):
    make = laws.Sargin
    law: Literal["sargin"]
    eps_c1: float
    eps_cu: float
    k: float


class Polynomial(_Concrete):
    make = laws.Polynomial
    law: Literal["polynomial"]
    coefficients: list[float]
    eps_cu: float
    plateau: float | None = None


class StressBlock(_Concrete):
    make = laws.StressBlock
    law: Literal["stress_block"]
    depth_ratio: float
    eps_cu: float


class _Popovics(Maker):
    fc: float
    modulus: float
    eps_co: float = OMITTED


class Mander(_Popovics):
    make = laws.Mander
    law: Literal["mander"]
    eps_cu: float
    pressure: float = OMITTED


class SpallingCover(_Popovics):
    make = laws.SpallingCover
    law: Literal["spalling_cover"]
    eps_spall: float = OMITTED


class ElasticPlastic(Maker):
    make = laws.ElasticPlastic
    law: Literal["elastic_plastic"]
    fy: float
    modulus: float
    eps_u: float | None = None
    hardening: float = OMITTED


class Linear(Maker):
    make = laws.Linear
    law: Literal["linear"]
    modulus: float
    tension: bool = OMITTED


class Piecewise(Maker):
    make = laws.Piecewise
    law: Literal["piecewise"]
    strains: list[float]
    stresses: list[float]
    eps_cu: float | Literal["unlimited"] = OMITTED
    eps_u: float | Literal["unlimited"] | None = None
    eps_pivot: float | None = None

    def arguments(self) -> dict[str, Any]:
        return {key: float("inf") if isinstance(value, str) else value for key, value in super().arguments().items()}


class Graded(Maker):
    """A law that the file's code makes."""

    grade: str | float
    curve: str = OMITTED


class Concrete(Graded):
    law: Literal["concrete"]
    narrowing: bool = OMITTED


class Reinforcement(Graded):
    law: Literal["steel"]


Material = Annotated[
    ParabolaRectangle
    | Sargin
    | Polynomial
    | StressBlock
    | Mander
    | SpallingCover
    | ElasticPlastic
    | Linear
    | Piecewise
    | Concrete
    | Reinforcement,
    Field(discriminator="law"),
]


class Polygon(Maker):
    make = shapes.Polygon
    type: Literal["polygon"]
    points: list[Pair]


class Rectangle(Maker):
    make = shapes.Rectangle
    type: Literal["rectangle"]
    width: float
    height: float
    centre: Pair = OMITTED


class Circle(Maker):
    make = shapes.Circle
    type: Literal["circle"]
    diameter: float
    centre: Pair = OMITTED


class Annulus(Maker):
    make = shapes.Annulus
    type: Literal["annulus"]
    diameter: float
    thickness: float
    centre: Pair = OMITTED


class Plated(Maker):
    type: Literal["T", "L", "I", "box"]
    width: float
    height: float
    web: float
    flange: float
    centre: Pair = OMITTED

    @property
    def make(self) -> Any:
        return getattr(shapes, self.type.capitalize())


Shape = Annotated[Polygon | Rectangle | Circle | Annulus | Plated, Field(discriminator="type")]


class Region(Table):
    shape: Shape
    material: str
    holes: list[Shape] = Field(default_factory=list)
    name: str | None = None


class _Steel(Maker):
    material: str
    name: str | None = None


class _Bars(_Steel):
    area: float | None = None
    diameter: float | None = None
    prestrain: float = OMITTED


class Points(_Steel):
    make = _parts.Bars
    layout: Literal["points"]
    xy: list[Pair]
    area: float | list[float] | None = None
    diameter: float | list[float] | None = None
    prestrain: float | list[float] = OMITTED
    external: bool = OMITTED


class Row(_Bars):
    make = staticmethod(_parts.Bars.row)
    layout: Literal["row"]
    start: Pair
    end: Pair
    count: Count
    external: bool = OMITTED


class Perimeter(_Bars):
    layout: Literal["perimeter"]
    width: float
    height: float
    centre: Pair = OMITTED
    cover_to_centre: float
    nx: Count
    ny: Count

    @staticmethod
    def make(width: float, height: float, centre: Any = (0, 0), **rest: Any) -> _parts.Bars:
        return _parts.Bars.perimeter(shapes.Rectangle(width, height, centre), **rest)


class Ring(_Bars):
    make = staticmethod(_parts.Bars.ring)
    layout: Literal["ring"]
    radius: float
    count: Count
    centre: Pair = OMITTED
    start_angle: float = OMITTED
    external: bool = OMITTED


class _Smeared(_Steel):
    area: float
    prestrain: float = OMITTED
    external: bool = OMITTED


class SmearedLine(_Smeared):
    make = _parts.SmearedLine
    layout: Literal["smeared_line"]
    start: Pair
    end: Pair


class SmearedRing(_Smeared):
    make = _parts.SmearedRing
    layout: Literal["smeared_ring"]
    radius: float
    centre: Pair = OMITTED


Steel = Annotated[Points | Row | Perimeter | Ring | SmearedLine | SmearedRing, Field(discriminator="layout")]


class _Code(Maker):
    def arguments(self) -> dict[str, Any]:
        return {key: value for key, value in super().arguments().items() if key != "name"}


class _PartialFactors(_Code):
    gamma_c: float = OMITTED
    gamma_s: float = OMITTED


class Eurocode2004(_PartialFactors):
    make = codes.EC2_2004
    name: Literal["EN 1992-1-1:2004"]
    alpha_cc: float = OMITTED
    eps_ud_ratio: float = OMITTED
    min_eccentricity: bool = OMITTED


class Eurocode2023(_PartialFactors):
    make = codes.EC2_2023
    name: Literal["EN 1992-1-1:2023"]
    k_tc: float = OMITTED
    min_eccentricity: bool = OMITTED


class ModelCode(_PartialFactors):
    make = codes.MC90
    name: Literal["Model Code 1990"]


class ACI(_Code):
    name: Literal["ACI 318-19", "ACI 318-25"]
    spiral: bool = OMITTED

    @property
    def make(self) -> Any:
        return codes.ACI318_19 if self.name == codes.ACI318_19.name else codes.ACI318_25


Code = Annotated[Eurocode2004 | Eurocode2023 | ModelCode | ACI, Field(discriminator="name")]


class Units(Table):
    length: str
    stress: str
    force: str = ""
    moment: str = ""


class SectionFile(Table):
    """A reinforced-concrete section. Compression is positive, x points right and y up."""

    version: Literal[1]
    name: str | None = None
    units: Units
    code: Code | None = None
    deduct: bool = True
    reference: Pair | None = None
    materials: dict[str, Material]
    regions: list[Region]
    bars: list[Steel] = Field(default_factory=list)
