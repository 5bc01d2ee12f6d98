"""Outlines of regions and holes. x points right and y up.

`centre` is the middle of a shape's bounding box, which for a `T` or an `L` is not its centroid.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, ClassVar

from . import _core, _family
from ._value import Value, number, pair
from ._value import points as _points

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from ._value import Array, Number, Pair

__all__ = ["Annulus", "Box", "Circle", "I", "L", "Polygon", "Rectangle", "Shape", "T"]


class Shape(Value):
    """The type of every shape. For an outline of your own, use `Polygon`."""

    _spec: tuple[str, Any]

    def _define(self, kind: str, numbers: Any) -> None:
        self.__dict__["_spec"] = spec = (kind, numbers)
        if not _core.check_shape(spec):
            _family.probe(self)

    def _standard(self, kind: str, centre: Pair, **sizes: Number) -> None:
        for name, size in sizes.items():
            sizes[name] = number(size, name)
        centre = pair(centre, "centre")
        self.__dict__.update(sizes, centre=centre)
        self._define(kind, (*centre, *sizes.values()))


class Polygon(Shape):
    """A simple polygon through `points`, shape (n, 2). Either winding, closed or not."""

    _lists: ClassVar = {"points": 2}
    points: Array

    def __init__(self, points: ArrayLike) -> None:
        self.__dict__.update(points=_points(points, "Polygon: points"))
        self._define("polygon", self.points)


class Rectangle(Shape):
    """`width` along x by `height` along y."""

    width: Number
    height: Number
    centre: Pair

    def __init__(self, width: Number, height: Number, centre: Pair = (0.0, 0.0)) -> None:
        self._standard("rectangle", centre, width=width, height=height)


class Circle(Shape):
    """A true circle, never a polygon."""

    diameter: Number
    centre: Pair

    def __init__(self, diameter: Number, centre: Pair = (0.0, 0.0)) -> None:
        self._standard("circle", centre, diameter=diameter)


class Annulus(Shape):
    """A circular tube with this outer `diameter` and wall `thickness`."""

    diameter: Number
    thickness: Number
    centre: Pair

    def __init__(self, diameter: Number, thickness: Number, centre: Pair = (0.0, 0.0)) -> None:
        self._standard("annulus", centre, diameter=diameter, thickness=thickness)


class _Plated(Shape):
    """A shape of upright webs, each `web` wide, and level flanges, each `flange` deep."""

    _kind: str
    width: Number
    height: Number
    web: Number
    flange: Number
    centre: Pair

    def __init__(self, width: Number, height: Number, web: Number, flange: Number, centre: Pair = (0.0, 0.0)) -> None:
        self._standard(self._kind, centre, width=width, height=height, web=web, flange=flange)


class T(_Plated):
    """A flange, `flange` deep, on top of a central web, `web` wide. `width` and `height` are overall."""

    _kind = "t"


class L(_Plated):
    """A leg `web` wide on the left and a leg `flange` deep at the bottom. The other sizes are overall."""

    _kind = "l"


class I(_Plated):  # noqa: E742
    """Two flanges, each `flange` deep, and a central web, `web` wide. `width` and `height` are overall."""

    _kind = "i"


class Box(_Plated):
    """A hollow rectangle with side walls `web` wide, and top and bottom `flange` deep."""

    _kind = "box"
