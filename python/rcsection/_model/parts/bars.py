"""Bars, and their layouts."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from ..._base import core, family
from ..._base.arguments import Array, Number, Pair, coordinates, frozen, number, optional, pair, points
from ..._base.value import call_repr
from ...laws import Law, Linear
from ...shapes import Rectangle, Shape
from ..spacing import bar_diameter, centre_cover, gaps, is_spaced, positive
from .region import Region, checked_law
from .steel import Steel

_SEQUENCES = list, tuple, np.ndarray


class Bars(Steel):
    """Reinforcing bars or tendons, each a point. `along`, `row`, `perimeter` and `ring` make the usual layouts.

    Parameters
    ----------
    xy : array_like, shape (..., n, 2)
        The bars' centres in drawing coordinates, in any consistent units. One bar may be a plain (x, y). Further axes
        make a family.
    law : Law
        The stress-strain law, from `rcsection.laws`.
    area, diameter : float or array_like, shape (n,)
        One size for all bars or one for each, positive. Give one of the two. Further axes before the last make a
        family.
    prestrain : float or array_like, shape (n,)
        A tensile strain, given positive: one for all bars or one for each.
    external : bool
        Whether the bars may lie outside every region. An external bar still follows the strain plane, and displaces
        nothing.
    name : str, optional
        A name for error messages and reports.

    Examples
    --------
    >>> steel = rc.laws.ElasticPlastic(435, 200e3)
    >>> bars = rc.Bars([(-150, -250), (150, -250)], steel, diameter=[20, 25])
    >>> bars.areas.round(1).tolist()
    [314.2, 490.9]
    """

    diameter: Number | None

    def __init__(
        self,
        xy: ArrayLike,
        law: Law,
        area: Number | None = None,
        diameter: Number | None = None,
        prestrain: Number = 0.0,
        *,
        external: bool = False,
        name: str | None = None,
    ) -> None:
        if isinstance(xy, _SEQUENCES) and len(xy) == 2 and np.isscalar(xy[0]):
            xy = [xy]
        self._place("points", points(xy, "Bars: xy"), law, area, diameter, prestrain, external, name)
        if any(type(each) is not float for each in law._spec.numbers):
            self._require_no_strength_by_bar()

    def _require_no_strength_by_bar(self) -> None:
        """A law's arrays make a family. If nothing else does, and they are as long as the bars, that is in doubt."""
        count = vars(self)["numbers"].shape[-2]
        if (
            count > 1
            and family.shape_of(self.law)[-1:] == (count,)
            and not family.shape_of(self._replace(law=Linear(1)))
        ):
            raise ValueError(
                f"Bars: there are {count} bars, and the law has {count} values. For a value in each bar, use "
                f"bars.each(law). For a family of {count} sections, give xy the family's axis too, or the law [:, None]"
            )

    def _place(
        self,
        layout: str,
        numbers: Any,
        law: Law,
        area: Number | None,
        diameter: Number | None,
        prestrain: Number,
        external: bool,
        name: str | None,
    ) -> Bars:
        if (area is None) == (diameter is None):
            raise ValueError("Bars: give either area or diameter")
        self.__dict__.update(
            layout=layout,
            numbers=numbers,
            area=optional(area, "area"),
            diameter=optional(diameter, "diameter"),
            prestrain=number(prestrain, "prestrain"),
            **self._common(law, external, name),
        )
        sizes = self.area if diameter is None else self.diameter
        spread, listed = (_per_bar, coordinates(numbers)) if layout == "points" else (_for_all, numbers)
        self._define(layout, listed, spread(sizes), spread(self.prestrain), diameter is not None)
        return self

    def _rebuild(self, fields: dict[str, Any]) -> None:
        if fields["layout"] == "points":
            xy = np.asarray(fields["numbers"])
            fields = fields | {"numbers": frozen(xy[xy[:, 0] != core.no_bar] if xy.ndim == 2 else xy, "xy")}
        self._place(**fields)

    def _own_axes(self, field: str) -> int:
        return 0 if vars(self)["layout"] != "points" else 2 if field == "numbers" else 1

    @property
    def xy(self) -> Array:
        """The bars' centres in drawing coordinates, shape (..., n, 2)."""
        return self._placed.xy

    @property
    def areas(self) -> Array:
        """Each bar's area, in the square of the unit of `xy`, shape (..., n)."""
        return self._placed.areas

    def each(self, law: Law) -> list[Bars]:
        """These bars one by one, each with its own numbers from `law`.

        Parameters
        ----------
        law : Law
            The last axis of its arrays counts the bars, in the order of `xy`. Any axes before that make a family.

        Returns
        -------
        list of Bars
            Unpack it into a `Section` with ``*``.

        Examples
        --------
        >>> row = rc.Bars.row((-100, 0), (100, 0), rc.laws.ElasticPlastic(500, 200e3), count=3, diameter=20)
        >>> [bar.law.fy for bar in row.each(rc.laws.ElasticPlastic([510, 540, 525], 200e3))]
        [510.0, 540.0, 525.0]
        """
        (xy, areas, prestrains), shape = self._placed, family.shape_of(checked_law(law, "Bars.each"))
        if shape[-1:] != areas.shape[-1:]:
            raise ValueError(f"Bars.each: there are {areas.shape[-1]} bars, but the law's arrays have shape {shape}")
        diameters = np.asarray(bar_diameter(areas, None))
        return [
            Bars(
                xy[..., [i], :],
                family.pick(law, shape, (..., i)),
                None,
                diameters[..., [i]],
                prestrains[..., [i]],
                external=self.external,
                name=self.name,
            )
            for i in range(shape[-1])
        ]

    def __repr__(self) -> str:
        fields = self._fields
        layout, numbers, law = fields.pop("layout"), fields.pop("numbers"), fields.pop("law")
        if layout == "points":
            return call_repr("Bars", numbers, law, **fields)
        if layout == "row":
            x1, y1, x2, y2, count = numbers
            return call_repr("Bars.row", (x1, y1), (x2, y2), law, count=_whole(count), **fields)
        if layout == "ring":
            x, y, radius, count, start = numbers
            return call_repr("Bars.ring", radius, law, count=_whole(count), centre=(x, y), start_angle=start, **fields)
        x, y, width, height, cover, nx, ny = numbers
        sides = {"cover_to_centre": cover, "nx": _whole(nx), "ny": _whole(ny)}
        del fields["external"]
        return call_repr("Bars.perimeter", Rectangle(width, height, (x, y)), law, **sides, **fields)

    @staticmethod
    def along(
        outline: Region | Shape | Any,
        law: Law,
        *,
        cover_to_centre: Number | None = None,
        clear_cover: Number | None = None,
        tie: Number | None = None,
        count: Number | None = None,
        spacing: Number | None = None,
        area: Number | None = None,
        diameter: Number | None = None,
        faces: Literal["all", "outer", "holes"] = "all",
        avoid: Iterable[Bars] = (),
        name: str | None = None,
    ) -> Bars:
        """Equal bars along the faces of any outline. Each corner has one bar, and the rest are evenly spaced between.

        A rounded corner has its bar in the middle of the curve, and a round face its first at the top. Where a polygon
        stands for a curve, the cover is right to 1%.

        Parameters
        ----------
        outline : Region, Shape or shapely geometry
            The faces of the concrete. A region brings its holes.
        law : Law
            The stress-strain law, from `rcsection.laws`.
        cover_to_centre, clear_cover, tie : float
            As for `perimeter`.
        count : int
            The number of bars in all. Those that are not at corners go, one by one, where the gaps are widest.
        spacing : float
            In place of `count`: the greatest distance between the bars' centres.
        area, diameter : float
            The size of one bar, positive, in the outline's units. Give one of the two.
        faces : "all", "outer" or "holes"
            Which faces get bars.
        avoid : list of Bars
            Groups that are in place already, such as those at a wall's ends. Their bars near a face count as bars of
            that face, and the new ones fill the gaps between.
        name : str, optional
            A name for error messages and reports.

        Returns
        -------
        Bars

        Examples
        --------
        The centres are 30 + 10 + 20/2 from each face:

        >>> steel, outline = rc.laws.ElasticPlastic(435, 200e3), rc.shapes.L(900, 900, web=300, flange=300)
        >>> bars = rc.Bars.along(outline, steel, clear_cover=30, tie=10, spacing=200, diameter=20)
        >>> len(bars.xy), bars.xy.min(axis=0).round().tolist()
        (16, [-400.0, -400.0])
        """
        from . import along  # Shapely is slow to import.

        region = outline if isinstance(outline, Region) else Region(outline, law)
        cover = positive(centre_cover(cover_to_centre, clear_cover, tie, area, diameter), "cover_to_centre")
        size = bar_diameter(area, diameter)
        if faces not in ("all", "outer", "holes"):
            raise ValueError(f'Bars.along: faces must be "all", "outer" or "holes", not {faces!r}')
        groups = list(avoid) if isinstance(avoid, Iterable) else [avoid]
        if not all(isinstance(group, Bars) for group in groups):
            raise ValueError("Bars.along: avoid must be a list of Bars")
        is_spaced(spacing, count=count)
        numbers = cover, size, optional(spacing, "spacing"), np.asarray(count)[()]
        xy = along.of_members(((region.shape, *region.holes), tuple(groups), *numbers), faces)
        area, diameter = (np.asarray(each)[..., None] if np.asarray(each).ndim else each for each in (area, diameter))
        return object.__new__(Bars)._place("points", points(xy, "xy"), law, area, diameter, 0.0, False, name)

    @staticmethod
    def row(
        start: Pair,
        end: Pair,
        law: Law,
        *,
        count: int | None = None,
        spacing: Number | None = None,
        area: Number | None = None,
        diameter: Number | None = None,
        prestrain: Number = 0.0,
        external: bool = False,
        name: str | None = None,
    ) -> Bars:
        """Equal bars, evenly spaced along a line.

        Parameters
        ----------
        start, end : (x, y)
            The centres of the first and the last bar, in drawing coordinates.
        law : Law
            The stress-strain law, from `rcsection.laws`.
        count : int or array
            The number of bars. A single bar stands midway.
        spacing : float or array
            In place of `count`: the greatest distance between the bars' centres.
        area, diameter : float or array
            The size of one bar, positive, in any consistent units. Give one of the two.
        prestrain : float or array
            A tensile strain, given positive.
        external, name
            As for `Bars`.

        Returns
        -------
        Bars

        Examples
        --------
        >>> steel = rc.laws.ElasticPlastic(435, 200e3)
        >>> rc.Bars.row((50, 40), (350, 40), steel, count=3, diameter=20).xy.round().tolist()
        [[50.0, 40.0], [200.0, 40.0], [350.0, 40.0]]
        """
        (x1, y1), (x2, y2) = pair(start, "start"), pair(end, "end")
        if is_spaced(spacing, count=count):
            count = gaps(np.hypot(x2 - x1, y2 - y1), spacing) + 1
        numbers = x1, y1, x2, y2, number(count, "count")
        return object.__new__(Bars)._place("row", numbers, law, area, diameter, prestrain, external, name)

    @staticmethod
    def perimeter(
        rectangle: Rectangle,
        law: Law,
        *,
        cover_to_centre: Number | None = None,
        clear_cover: Number | None = None,
        tie: Number | None = None,
        nx: int | None = None,
        ny: int | None = None,
        spacing: Number | None = None,
        area: Number | None = None,
        diameter: Number | None = None,
        prestrain: Number = 0.0,
        name: str | None = None,
    ) -> Bars:
        """Equal bars around a rectangle.

        Parameters
        ----------
        rectangle : Rectangle
            The faces of the concrete.
        law : Law
            The stress-strain law, from `rcsection.laws`.
        cover_to_centre : float or array
            The distance from a face to the bars' centres, positive, in the rectangle's units.
        clear_cover, tie : float or array
            In place of `cover_to_centre`: the distance from a face to the ties, and their diameter, or 0 for none.
        nx, ny : int or array
            The top and the bottom have `nx` bars each, and the sides `ny`. Both count the corners, so are at least 2.
        spacing : float or array
            In place of `nx` and `ny`: the greatest distance between the bars' centres.
        area, diameter : float or array
            The size of one bar, positive, in any consistent units. Give one of the two.
        prestrain : float or array
            A tensile strain, given positive.
        name : str, optional
            A name for error messages and reports.

        Returns
        -------
        Bars
            ``2*(nx + ny) - 4`` of them.

        Examples
        --------
        >>> steel, outline = rc.laws.ElasticPlastic(435, 200e3), rc.shapes.Rectangle(400, 600)
        >>> bars = rc.Bars.perimeter(outline, steel, cover_to_centre=50, nx=3, ny=4, diameter=20)
        >>> len(bars.xy), bars.xy.max(axis=0).round().tolist()
        (10, [150.0, 250.0])
        """
        if not isinstance(rectangle, Rectangle):
            raise ValueError(
                f"Bars.perimeter needs a shapes.Rectangle, not a {type(rectangle).__name__}: use Bars.along"
            )
        cover = centre_cover(cover_to_centre, clear_cover, tie, area, diameter)
        if is_spaced(spacing, nx=nx, ny=ny):
            nx, ny = (gaps(side - 2 * cover, spacing) + 1 for side in (rectangle.width, rectangle.height))
        numbers = (*rectangle._spec.numbers, cover, number(nx, "nx"), number(ny, "ny"))
        return object.__new__(Bars)._place("perimeter", numbers, law, area, diameter, prestrain, False, name)

    @staticmethod
    def ring(
        radius: Number,
        law: Law,
        *,
        count: int | None = None,
        spacing: Number | None = None,
        area: Number | None = None,
        diameter: Number | None = None,
        centre: Pair = (0.0, 0.0),
        start_angle: Number = 0.0,
        prestrain: Number = 0.0,
        external: bool = False,
        name: str | None = None,
    ) -> Bars:
        """Equal bars, evenly spaced on a circle.

        Parameters
        ----------
        radius : float or array
            The radius to the bars' centres, positive, in any consistent units.
        law : Law
            The stress-strain law, from `rcsection.laws`.
        count : int or array
            The number of bars.
        spacing : float or array
            In place of `count`: the greatest distance between the bars' centres, along the circle.
        area, diameter : float or array
            The size of one bar, positive, in any consistent units. Give one of the two.
        centre : (x, y)
            The circle's centre, in drawing coordinates.
        start_angle : float or array
            Where the first bar is, in degrees from the top towards +x.
        prestrain : float or array
            A tensile strain, given positive.
        external, name
            As for `Bars`.

        Returns
        -------
        Bars

        Examples
        --------
        >>> steel = rc.laws.ElasticPlastic(435, 200e3)
        >>> rc.Bars.ring(200, steel, count=6, diameter=16, start_angle=30).xy[0].round(1).tolist()
        [100.0, 173.2]
        """
        if is_spaced(spacing, count=count):
            count = gaps(2 * np.pi * number(radius, "radius"), spacing)
        sizes = number(radius, "radius"), number(count, "count"), number(start_angle, "start_angle")
        numbers = (*pair(centre, "centre"), *sizes)
        return object.__new__(Bars)._place("ring", numbers, law, area, diameter, prestrain, external, name)


def _whole(count: Number) -> Any:
    return int(count) if isinstance(count, float) else count


def _for_all(value: Number) -> Any:
    return (value,)


def _per_bar(value: Number) -> Any:
    """Sizes or prestrains as the core takes them: one entry for all bars, or one for each along the last axis."""
    if isinstance(value, float):
        return (value,)
    return value if value.ndim == 1 else tuple(np.moveaxis(value, -1, 0))
