"""Every practical layout of bars in a rectangle, a circle or a wall."""

from __future__ import annotations

import itertools
import math
from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from .._base.arguments import Array
from .._base.names import Flags, Indices
from .._model.parts import Bars
from .._section import Section
from ..shapes import Circle, Rectangle
from .rules import Rules, Size

MOST_LAYOUTS = 300_000
#: A wall's end takes this share of its length at most.
_LONGEST_END = 0.25
#: A wall's spacings are multiples of a step, 25 mm or an inch: so many steps at the least, and at its ends these.
_CLOSEST, _END_PITCHES = 4, (4, 6)
_ROUNDING = 1e-9


class Layout(NamedTuple):
    """One layout, or with arrays many. Sizes are indices."""

    size: Any
    first: Any  #: The bars along x; or around a circle; or along a wall's end.
    second: Any = 0  #: The bars along y, or across a wall's end.
    pitch: Any = 0.0  #: Between the bars along a wall's end.
    web_size: Any = 0
    web: Any = 0  #: The bars on each face between a wall's ends; 0 for any other layout.


def _table(*columns: Any) -> Array:
    """A row for each layout."""
    return np.stack([each.ravel() for each in np.broadcast_arrays(*Layout(*columns))], -1).astype(float)


class Layouts:
    """Those whose bars keep their clear distance, from the lightest on. Each array has an entry for each."""

    def __init__(self, rules: Rules, sizes: list[Size]) -> None:
        self.rules, self.sizes, self.template = rules, sizes, rules.template
        self._shape: Any = self.template.region.shape
        self._diameters = np.array([size.diameter for size in sizes])
        tables = [_table([], [])]
        for table in self._rings() if isinstance(self._shape, Circle) else self._rectangles():
            tables.append(table)
            self._require_few(sum(map(len, tables)))
        rows = np.concatenate(tables)
        area, count, *_ = self._measures(self._of(rows))
        self._rows = rows[np.lexsort((count, np.round(area / self._diameters[0] ** 2, 7)))]
        self.area, self.count, spacing, thinnest, in_web, densest = self._measures(self._of(self._rows))
        self.ratio = self.area / self.template.section.gross_properties().area
        self.sparsest = np.minimum(self.ratio, in_web)  #: The ratio that the least steel is compared with.
        self._breaks = {
            "max_spacing": spacing > rules.max_spacing * (1 + _ROUNDING),
            "min_count": self.count < rules.min_count,
            "min_diameter": thinnest < rules.min_diameter * (1 - _ROUNDING),
            "max_ratio": np.maximum(self.ratio, densest) > rules.max_ratio,
        }

    def breaks(self, n: float) -> dict[str, Flags]:
        """For each rule, the layouts that break it, if the greatest N is this."""
        return {"min_ratio": self.sparsest < self.rules.least_ratio(n)} | self._breaks

    @staticmethod
    def _require_few(count: float) -> None:
        if count > MOST_LAYOUTS:
            raise ValueError(f"there are more than {MOST_LAYOUTS:,} layouts: give fewer sizes, or a greater min_gap")

    @staticmethod
    def _of(rows: Array) -> Layout:
        columns = zip(Layout._fields, np.moveaxis(rows, -1, 0), strict=True)
        return Layout(*(each[()] if name == "pitch" else each.astype(int)[()] for name, each in columns))

    def _inset(self, size: Any) -> Any:
        """From a face to a bar's centre."""
        return self.template.cover + self._diameters[size] / 2

    def _pitch(self, size: int) -> float:
        """The least distance between centres."""
        return float(self._diameters[size] + self.rules.gap(self._diameters[size])) * (1 - _ROUNDING)

    def _counts(self, side: float, size: int) -> Indices:
        most = (side - 2 * self._inset(size)) / self._pitch(size) + 1
        self._require_few(most)
        return np.arange(2, math.floor(most) + 1)

    def _rings(self) -> Iterator[Array]:
        for size in range(len(self.sizes)):
            across = self._shape.diameter - 2 * self._inset(size)
            if across > self._pitch(size):
                self._require_few(most := math.pi / math.asin(self._pitch(size) / across))
                yield _table(size, np.arange(3, math.floor(most) + 1))

    def _rectangles(self) -> Iterator[Array]:
        for size in range(len(self.sizes)):
            nx, ny = (self._counts(side, size) for side in (self._shape.width, self._shape.height))
            self._require_few(len(nx) * len(ny))
            yield _table(size, nx[:, None], ny)
            yield from self._with_ends(size) if self.rules.is_wall and len(nx) and len(ny) else ()

    @property
    def _sides(self) -> list[float]:
        """The thickness and the length."""
        return sorted([self._shape.width, self._shape.height])

    def _with_ends(self, size: int) -> Iterator[Array]:
        (thickness, length), inset, widest = self._sides, self._inset(size), self.rules.max_spacing
        step = self.template.mm * (25.4 if self.template.is_imperial else 25)
        across = max(math.ceil((thickness - 2 * inset) / widest - _ROUNDING), 1) + 1 if widest else 2
        spacings = np.r_[np.arange(_CLOSEST * step, min(widest, 24 * step), step), min(widest, length) or step]
        pitches = {max(each, math.ceil(self._pitch(size) / step)) * step for each in _END_PITCHES}
        for pitch, web_size in itertools.product(
            pitches, range(size + 1) if across in self._counts(thickness, size) else ()
        ):
            along = np.arange(2, math.floor((_LONGEST_END * length - 2 * inset) / pitch) + 2)[:, None]
            free = length - 2 * (inset + (along - 1) * pitch)
            gaps = np.ceil(free / spacings - _ROUNDING)
            is_heavier = self._diameters[size] ** 2 / pitch > self._diameters[web_size] ** 2 * gaps / free
            fits = is_heavier & (gaps > 1) & (free / gaps >= self._pitch(size)) & (np.diff(gaps, prepend=0) != 0)
            yield _table(size, along, across, pitch, web_size, gaps - 1)[fits.ravel()]

    def _measures(self, of: Layout) -> tuple[Array, ...]:
        """Area, count, greatest spacing and least diameter; and a wall's ratios between its ends and within them."""
        diameter, inset, none = self._diameters[of.size], self._inset(of.size), np.zeros(len(of.size))
        each = np.pi / 4 * diameter**2
        if isinstance(self._shape, Circle):
            spacing = np.pi * (self._shape.diameter - 2 * inset) / of.first
            return of.first * each, of.first, spacing, diameter, none + np.inf, none
        (thickness, length), has_ends, around = self._sides, of.web > 0, 2 * (of.first + of.second) - 4
        even = np.maximum(
            (self._shape.width - 2 * inset) / (of.first - 1), (self._shape.height - 2 * inset) / (of.second - 1)
        )
        end, in_web = 2 * inset + (of.first - 1) * of.pitch, np.pi / 4 * self._diameters[of.web_size] ** 2
        apart = (length - 2 * (end - inset)) / (of.web + 1)
        uneven = np.maximum.reduce([apart, of.pitch, (thickness - 2 * inset) / (of.second - 1)])
        with_ends: tuple[Any, ...] = (
            2 * (around * each + of.web * in_web),
            2 * (around + of.web),
            uneven,
            self._diameters[of.web_size],
        )
        with_ends += 2 * in_web / (apart * thickness), around * each / (end * thickness)
        along = (length - 2 * inset) / ((of.first if self._shape.width > self._shape.height else of.second) - 1)
        in_even_web = 2 * each / (along * thickness) if self.rules.is_wall else np.inf
        plain = around * each, around, even, diameter, in_even_web, 0
        return tuple(np.where(has_ends, one, other) for one, other in zip(with_ends, plain, strict=True))

    def alike(self, chosen: Indices) -> list[Indices]:
        """These layouts in groups, each of which `section` can make as one family."""
        has_ends = self._of(self._rows[chosen]).web > 0
        return [chosen[own] for own in (has_ends, ~has_ends) if own.any()]

    def section(self, chosen: Any) -> Section:
        """With one layout; or for an array of them, a family."""
        return self.template.section._replace(parts=(self.template.region, *self._bars(chosen)))

    def _bars(self, chosen: Any) -> list[Bars]:
        of, shape, law = self._of(self._rows[chosen]), self._shape, self.template.law
        inset, diameter = self._inset(of.size), self._diameters[of.size]
        if isinstance(shape, Circle):
            ring = {"count": of.first, "diameter": diameter, "centre": shape.centre}
            return [Bars.ring(shape.diameter / 2 - inset, law, name="bars", **ring)]
        around = {"cover_to_centre": inset, "diameter": diameter}
        if not np.any(of.web):
            return [Bars.perimeter(shape, law, nx=of.first, ny=of.second, name="bars", **around)]
        (thickness, length), way = self._sides, 1 if shape.width > shape.height else -1
        end = 2 * inset + (of.first - 1) * of.pitch
        last = (length / 2 - end + inset) * (of.web - 1) / (of.web + 1)

        def place(along: Any, across: Any) -> Any:
            return tuple(own + each for own, each in zip(shape.centre, (along, across)[::way], strict=True))

        ends, faces, (nx, ny), (width, height) = [], [], (of.first, of.second)[::way], (end, thickness)[::way]
        web = {"count": of.web, "diameter": self._diameters[of.web_size]}
        for number, side in enumerate((-1, 1), 1):
            zone = Rectangle(width, height, place(side * (length - end) / 2, 0.0))
            ends.append(Bars.perimeter(zone, law, nx=nx, ny=ny, name=f"end {number}", **around))
            across = side * (thickness / 2 - self._inset(of.web_size))
            faces.append(Bars.row(place(-last, across), place(last, across), law, name=f"face {number}", **web))
        return [*ends, *faces]

    def tally(self, index: int) -> Counter[Size]:
        """How many bars of each size the layout has."""
        of = self._of(self._rows[index])
        in_web = Counter({self.sizes[of.web_size]: 2 * int(of.web)})
        return Counter({self.sizes[of.size]: int(self.count[index] - 2 * of.web)}) + in_web

    def words(self, index: int) -> str:
        of, count = self._of(self._rows[index]), int(self.count[index])
        size = self.sizes[of.size]
        if isinstance(self._shape, Circle):
            return f"{count} x {size}"
        if not of.web:
            return f"{count} x {size} ({of.first} along x, {of.second} along y)"
        apart = (self._sides[1] - 2 * (self._inset(of.size) + (of.first - 1) * of.pitch)) / (of.web + 1)
        at_end = f"{count // 2 - of.web} x {size} at {of.pitch:.3g} in each end"
        return f"{at_end}, and {of.web} x {self.sizes[of.web_size]} at {apart:.3g} on each face between"
