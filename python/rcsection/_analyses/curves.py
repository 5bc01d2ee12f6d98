"""Contours, surfaces and N-M diagrams."""

from __future__ import annotations

from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from .._base.arguments import floats
from .._model.fibres import Method
from .._model.section import SectionModel
from .._results.curves import Contour, Diagram, Surface
from . import grids


def contour(
    section: SectionModel,
    n: ArrayLike,
    angles: int | ArrayLike = 72,
    *,
    peak: bool = False,
    spacing: Literal["angle", "even"] = "angle",
    method: Method = "exact",
    threads: int | None = None,
) -> Contour:
    """The Mx-My curve at each axial force.

    Parameters
    ----------
    n : array_like, shape (...)
        Axial force in the section's units, compression positive.
    angles : int or array_like, shape (angles,)
        A count of equal steps of `na_angle` from 0, or a list of angles in degrees.
    peak : bool
        As for `capacity`.
    spacing : "angle" or "even"
        In a wall, equal steps of the angle crowd the points into a few corners. ``"even"`` chooses the angles so that
        the points spread along each curve; `angles` must then be a count.
    method, threads
        As for `Section`.

    Returns
    -------
    Contour, shape (..., angles)

    Examples
    --------
    The second of twelve points has its neutral axis at 30 degrees:

    >>> point = column.contour(1.5e6, angles=12)[1]
    >>> print(f"{point.mx / 1e6:.1f} kNm, {point.my / 1e6:.1f} kNm")
    552.2 kNm, 105.4 kNm
    """
    if spacing not in ("angle", "even"):
        raise ValueError(f'spacing must be "angle" or "even", not {spacing!r}')
    levels, wider = floats(n, "n"), section._with_axis()
    steps, listed = grids.steps_of(angles, "angles", 1, *np.broadcast_shapes(levels.shape, section._shape))
    options: Any = {"method": method, "threads": threads, "peak": peak}
    if listed is None:
        return Contour(
            wider, section._run("contour", levels, float(spacing == "even"), points=steps, **options), method
        )
    if spacing == "even":
        raise ValueError('spacing="even" chooses the angles itself: give their count, not a list')
    return Contour(wider, wider._run("capacity", levels[..., None], listed, **options), method)


def surface(
    section: SectionModel,
    levels: int | ArrayLike = 41,
    angles: int | ArrayLike = 72,
    *,
    peak: bool = False,
    spacing: Literal["angle", "even"] = "angle",
    method: Method = "exact",
    threads: int | None = None,
) -> Surface:
    """The N-Mx-My surface: a contour at each level of N.

    Parameters
    ----------
    levels : int or array_like, shape (levels,)
        A count of evenly spaced levels over `axial_range`, both ends included; or a list of N in the section's units,
        compression positive.
    angles, peak, spacing
        As for `contour`.
    method, threads
        As for `Section`.

    Returns
    -------
    Surface, shape (levels, angles)
        A family's axes come before these two.

    Examples
    --------
    The levels run from -3770*434.8 N to 240000*20 + 3770*434.8 N:

    >>> surface = column.surface(levels=3, angles=8)
    >>> surface.shape, (surface.n[:, 0] / 1e3).round().tolist()
    ((3, 8), [-1639.0, 2400.0, 6439.0])
    """
    n = grids.level_grid(section, levels, method)
    contours = contour(section._with_axis(), n, angles, peak=peak, spacing=spacing, method=method, threads=threads)
    return Surface(contours.section, contours._records, method)


def diagram(
    section: SectionModel,
    moment_angle: ArrayLike = 0.0,
    levels: int | ArrayLike = 41,
    *,
    method: Method = "exact",
    threads: int | None = None,
) -> Diagram:
    """The closed, signed N-M curve in the plane of `moment_angle`.

    Parameters
    ----------
    moment_angle : array_like, shape (...)
        The direction of positive moment in degrees: 0 is +Mx, 90 is +My.
    levels : int or array_like, shape (levels,)
        A count of evenly spaced levels from the least to the greatest N at which that plane cuts the surface; or a
        list of N in the section's units, compression positive.
    method, threads
        As for `Section`.

    Returns
    -------
    Diagram, shape (..., 2*levels)

    Examples
    --------
    >>> (column.diagram(0, levels=[1.5e6]).moment / 1e6).round(1).tolist()
    [617.6, -617.6]
    """
    angle = np.asarray(floats(moment_angle, "moment_angle") + np.zeros(section._shape))
    wider = section._with_axis()
    steps, n = grids.steps_of(levels, "levels", 2, 2, angle.size)
    if n is None:
        records = section._run("diagram", angle, method=method, threads=threads, points=2 * steps)
    else:
        sides = angle[..., None] + np.repeat([0, 180], steps)
        records = wider._run("cut", np.r_[n, n[::-1]], sides, method=method, threads=threads)
    return Diagram(wider, records, method, angle)
