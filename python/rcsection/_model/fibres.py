"""Meshes of fibres, as a `method`."""

from __future__ import annotations

from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from .._base import arguments, core
from .._base.value import Value, call_repr

MAX_FIBRES = 4_000_000
#: Triangulating so many takes a few seconds.
_MOST_TRIANGLES = 200_000
_MOST_ORDER = 10


class Fibres(Value):
    """A mesh of fibres, to pass as `method`. Called by itself, it is a grid over the regions' bounding box.

    A cell that a boundary cuts keeps its true area and centroid. Steel and strain limits stay exact. A mesh has at most
    4,000,000 fibres.

    Parameters
    ----------
    nx, ny : int
        The number of cells along x and along y.
    order : int
        The Gauss points each way in a cell, up to 10. With 1, that is the midpoint rule.

    Examples
    --------
    >>> meshed = column.capacity(1.5e6, method=rc.Fibres(50, 50))
    >>> abs(meshed.mx / column.capacity(1.5e6).mx - 1) < 0.001
    True
    """

    nx: int
    ny: int
    _kind: str
    _mesh: core.Mesh

    def __init__(self, nx: int, ny: int, order: int = 1) -> None:
        self._rebuild({"nx": nx, "ny": ny, "order": order})

    @staticmethod
    def polar(rings: int, sectors: int) -> Fibres:
        """Rings and sectors in each material, with a fibre at the centroid of each cell.

        The rings have equal widths, from the material's round hole, if it has one, to its farthest point. The sectors
        begin at the top. A material's circles must have one centre; without any, the centre is the section's centroid.

        Parameters
        ----------
        rings, sectors : int
            The number of cells along a radius, and around.

        Returns
        -------
        Fibres

        Examples
        --------
        >>> pile = rc.Section(rc.Region(rc.shapes.Circle(600), rc.laws.ParabolaRectangle(20)))
        >>> print(f"{pile.capacity(2e6, method=rc.Fibres.polar(8, 24)).mx / pile.capacity(2e6).mx:.2f}")
        1.00
        """
        return _made(rings=rings, sectors=sectors)

    @staticmethod
    def triangles(count: int, order: int = 1) -> Fibres:
        """Triangles of about one size over all the regions. A circle becomes a polygon of the same area.

        Parameters
        ----------
        count : int
            About how many, up to 200,000. A shape with many corners or thin parts may need more.
        order : int
            The Gauss points each way in a triangle, up to 10. With 1, the fibre is at its centroid.

        Returns
        -------
        Fibres

        Examples
        --------
        >>> print(f"{column.capacity(1.5e6, method=rc.Fibres.triangles(200, order=2)).mx / 1e6:.0f}")
        618
        """
        return _made(count=count, order=order)

    @staticmethod
    def points(xy: ArrayLike, area: ArrayLike) -> Fibres:
        """Your own fibres for the regions, as they are. Each has the law of the region that it lies in.

        Leave the bars out: they stay those of the section.

        Parameters
        ----------
        xy : array_like, shape (fibres, 2)
            In the section's drawing coordinates.
        area : array_like, shape (fibres,)
            Positive: one for all, or one for each.

        Returns
        -------
        Fibres

        Examples
        --------
        Of two halves at their centroids, the upper carries 20 MPa:

        >>> halves = rc.Fibres.points([(0, 150), (0, -150)], 400 * 300)
        >>> rc.Section(column.parts[0]).forces([0, 2e-5, 0], method=halves).round().tolist()
        [2400000.0, 360000000.0, 0.0]
        """
        return _made(xy=xy, area=area)

    def _rebuild(self, fields: dict[str, Any]) -> None:
        if "xy" in fields:
            rows = _rows(**fields)
            self.__dict__.update(xy=rows[:, :2], area=rows[:, 2], _kind="points", _mesh=core.Mesh.points(rows))
            return
        kind = "polar" if "rings" in fields else "triangles" if "count" in fields else "grid"
        most = {"order": _MOST_ORDER, "count": _MOST_TRIANGLES}
        given = fields | ({"order": 1} if kind == "grid" and "order" not in fields else {})
        sizes = {key: arguments.count(n, f"Fibres: {key}", 1, most.get(key, MAX_FIBRES)) for key, n in given.items()}
        if (total := np.prod([*sizes.values(), sizes.get("order", 1)], dtype=float)) > MAX_FIBRES:
            raise ValueError(f"{total:,.0f} fibres are more than the limit of {MAX_FIBRES:,}")
        self.__dict__.update(sizes, _kind=kind, _mesh=getattr(core.Mesh, kind)(*sizes.values()))

    @property
    def _order(self) -> int:
        return int(self._fields.get("order", 1))

    @property
    def _divisions(self) -> tuple[float, float]:
        """About how many cells it has each way."""
        if self._kind in ("grid", "polar"):
            first, second, *_ = self._fields.values()
            return first, second
        count = self._fields.get("count") or len(xy := self._fields["xy"])
        return (1, count) if self._kind == "points" and not np.ptp(xy, axis=0).all() else (count**0.5, count**0.5)

    @property
    def _text(self) -> str:
        """As the commands take it."""
        sizes = "x".join(str(size) for key, size in self._fields.items() if key != "order" and np.ndim(size) == 0)
        return ":".join(
            filter(None, (self._kind * (self._kind != "grid"), sizes, f"{self._order}" * (self._order > 1)))
        )

    def __repr__(self) -> str:
        shown = {key: value for key, value in self._fields.items() if key != "order" or value > 1}
        return call_repr("Fibres" if self._kind == "grid" else f"Fibres.{self._kind}", **shown)


def _made(**fields: Any) -> Fibres:
    mesh = object.__new__(Fibres)
    mesh._rebuild(fields)
    return mesh


def _rows(xy: ArrayLike, area: ArrayLike) -> arguments.Array:
    """The x, y and area of each fibre."""
    places, areas = arguments.points(xy, "Fibres.points: xy"), arguments.floats(area, "Fibres.points: area")
    if places.ndim != 2 or not 1 <= len(places) <= MAX_FIBRES:
        raise ValueError(
            f"Fibres.points: xy must be one list of 1 to {MAX_FIBRES:,} points, not of shape {places.shape}"
        )
    if areas.shape not in ((), (1,), (len(places),)):
        raise ValueError(f"Fibres.points: there are {len(places)} points, but area has the shape {areas.shape}")
    rows = np.c_[places, np.broadcast_to(areas, len(places))]
    for index in np.flatnonzero(~(np.isfinite(rows).all(1) & (rows[:, 2] > 0)))[:1]:
        raise ValueError(f"Fibres.points: fibre {index + 1} needs a finite x and y and a positive area: {rows[index]}")
    return arguments.frozen(rows, "Fibres.points")


Method: TypeAlias = Literal["exact", "triangles", "rectangles"] | Fibres
