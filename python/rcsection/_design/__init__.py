"""Choosing real bars for a section."""

from __future__ import annotations

from collections.abc import Iterable

from numpy.typing import ArrayLike

from .._column import Column
from .._section import Section
from .result import BarDesign

__all__ = ["BarDesign", "design_bars"]


def design_bars(
    section: Section | Column,
    loads: ArrayLike,
    other_end: ArrayLike | None = None,
    *,
    sizes: Iterable[float | str] | None = None,
    min_ratio: float | None = None,
    max_ratio: float | None = None,
    min_count: int | None = None,
    min_diameter: float | None = None,
    min_gap: float | None = None,
    max_spacing: float | None = None,
    threads: int | None = None,
) -> BarDesign:
    """The lightest layout of real bars that keeps the rules and passes every load.

    The outline, the materials and the clear cover stay. Shear, ties, laps and seismic detailing are not designed.

    Parameters
    ----------
    section : Section or Column
        One rectangle or circle, with any bars around it. A rectangle that its code calls a wall may get heavier ends.
        The slenderness of a `Column`, or of a section's own `column`, counts.
    loads : array_like, shape (..., 3)
        As for `Section.check`.
    other_end : array_like, shape (..., 3), optional
        As for `Column.check`.
    sizes : list of float or str, optional
        The bars to choose from: diameters in the section's unit, or names as for `bar_area`. By default 12 to 32 mm;
        in inches or feet #4 to #11; and under CSA A23.3, 10M to 35M.
    min_ratio, max_ratio : float, optional
        The least and the greatest share of the gross area. Like the next four, each replaces the code's rule.
    min_count : int, optional
        The least number of bars.
    min_diameter, min_gap, max_spacing : float, optional
        The least diameter, the least clear distance between bars, and the greatest between their centres.
    threads
        As for `Section`.

    Returns
    -------
    BarDesign
        If no layout passes, it is the nearest miss.

    Examples
    --------
    >>> design = rc.design_bars(column, [[1.5e6, 500e6, 0], [3e6, 200e6, 150e6]], sizes=[16, 20, 25])
    >>> design.passes, design.bars, design.governs
    (True, '12 x 16 (5 along x, 3 along y)', 'loads')
    """
    from . import single

    limits = {"min_ratio": min_ratio, "max_ratio": max_ratio, "min_count": min_count, "min_diameter": min_diameter}
    limits |= {"min_gap": min_gap, "max_spacing": max_spacing}
    return single.of_forces(section, loads, other_end, sizes, limits, threads)
