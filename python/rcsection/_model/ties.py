"""The confinement that ties give, after Mander, Priestley and Park (1988)."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._base.arguments import Number, Pair, flag, number, pair, strain
from ..laws import Mander
from ..shapes import Circle, Rectangle


def _require(holds: Any, cause: str) -> None:
    if not np.all(holds):
        raise ValueError(f"tie_pressure: {cause}")


def tie_pressure(
    core: Rectangle | Circle,
    *,
    diameter: Number,
    spacing: Number,
    fy: Number,
    bar_diameter: Number,
    bar_count: Number,
    legs: Pair = (2, 2),
    spiral: bool = False,
) -> Number:
    """The effective confining stress that ties or a spiral give, for `laws.Mander`.

    A rectangular core may be confined more in one direction than in the other. The lesser stress is then returned,
    which is on the safe side. Any number may be an array.

    Parameters
    ----------
    core : Rectangle or Circle
        The core, out to the centre line of the ties.
    diameter, spacing, fy : float or array
        The ties' diameter, their spacing along the member from centre to centre, and their yield stress.
    bar_diameter, bar_count : float or array
        The diameter and the number of the longitudinal bars.
    legs : (along x, along y)
        In a rectangle, how many legs of tie run each way. They are taken as evenly spaced, and only the bars at their
        ends count as held.
    spiral : bool
        In a circle, whether the ties are a spiral and not hoops.

    Returns
    -------
    float or ndarray
        In the unit of `fy`.

    Examples
    --------
    >>> ties = dict(diameter=12, spacing=100, fy=400, bar_diameter=25, bar_count=12)
    >>> print(f"{rc.tie_pressure(rc.shapes.Circle(500), **ties, spiral=True):.2f}")
    1.70
    """
    given = {"diameter": diameter, "spacing": spacing, "fy": fy, "bar_diameter": bar_diameter, "bar_count": bar_count}
    given = {name: number(value, name) for name, value in given.items()}
    for name, value in given.items():
        _require((value > 0) & (value < 1e20), f"{name} must be positive, not {value!r}")
    diameter, spacing, fy, bar_diameter, bar_count = given.values()
    clear, (along_x, along_y) = spacing - diameter, pair(legs, "legs")
    _require(clear >= 0, "the spacing must be at least the ties' diameter")
    force = np.pi / 4 * diameter**2 * fy / spacing  # Of one leg, for each length of the member.

    def between_ties(size: Number) -> Number:
        return np.maximum(1 - clear / (2 * size), 0)

    if isinstance(core, Circle):
        _require((along_x == 2) & (along_y == 2), "legs are for a rectangle")
        area, pressure = np.pi / 4 * core.diameter**2, 2 * force / core.diameter
        effective = between_ties(core.diameter) ** (1 if flag(spiral, "spiral") else 2)
    elif isinstance(core, Rectangle):
        _require(not flag(spiral, "spiral"), "a spiral is for a circle")
        area, arches = core.width * core.height, 0
        pressure = np.minimum(along_x * force / core.height, along_y * force / core.width)
        for side, count in ((core.height, along_x), (core.width, along_y)):
            _require((count >= 2) & (count % 1 == 0), "legs must be whole numbers from 2")
            gap = (side - diameter - bar_diameter) / (count - 1) - bar_diameter
            _require(gap >= 0, "the bars at the legs' ends do not fit into the core")
            arches = arches + 2 * (count - 1) * gap**2 / 6
        _require(bar_count >= 2 * (along_x + along_y) - 4, "there are fewer bars than ends of legs")
        effective = np.maximum(1 - arches / area, 0) * between_ties(core.width) * between_ties(core.height)
    else:
        raise ValueError(f"tie_pressure: core must be a shapes.Rectangle or Circle, not a {type(core).__name__}")
    concrete = 1 - bar_count * np.pi / 4 * bar_diameter**2 / area
    _require(concrete > 0.5, "the bars do not fit into the core")
    return number(pressure * np.minimum(effective / concrete, 1), "the pressure")


def tie_ultimate_strain(
    core: Rectangle | Circle,
    *,
    fc: Number,
    eps_su: Number,
    diameter: Number,
    spacing: Number,
    fy: Number,
    bar_diameter: Number,
    bar_count: Number,
    legs: Pair = (2, 2),
    spiral: bool = False,
) -> Number:
    """The strain of a confined core at which its ties fracture, for the `eps_cu` of `laws.Mander`.

    It is ``0.004 + 1.4*rho_s*fy*eps_su/fcc``, where rho_s is the ties' volume over the core's. Priestley, Seible and
    Calvi (1996, equation 5.14) give this for Mander's balance of energy.

    Parameters
    ----------
    fc : float or array
        The unconfined strength, in the unit of `fy`.
    eps_su : float or array
        The ties' strain at their greatest stress, as a ratio.
    core, diameter, spacing, fy, bar_diameter, bar_count, legs, spiral
        As for `tie_pressure`.

    Returns
    -------
    float or ndarray

    Examples
    --------
    >>> ties = dict(diameter=12, spacing=100, fy=400, bar_diameter=25, bar_count=12)
    >>> print(f"{rc.tie_ultimate_strain(rc.shapes.Circle(500), fc=30, eps_su=0.1, **ties, spiral=True):.4f}")
    0.0165
    """
    bars = {"bar_diameter": bar_diameter, "bar_count": bar_count}
    pressure = tie_pressure(core, diameter=diameter, spacing=spacing, fy=fy, **bars, legs=legs, spiral=spiral)
    fc, eps_su, (along_x, along_y) = number(fc, "fc"), strain(eps_su, "tie_ultimate_strain: eps_su"), pair(legs, "legs")
    sizes = (core.diameter, core.diameter) if isinstance(core, Circle) else (core.height, core.width)
    leg = np.pi / 4 * number(diameter, "diameter") ** 2 / number(spacing, "spacing")
    share = leg * (along_x / sizes[0] + along_y / sizes[1])
    confined = Mander(fc, 1000 * fc, 0.004, pressure).fcc  # It depends on neither the modulus nor eps_cu.
    return number(0.004 + 1.4 * share * number(fy, "fy") * eps_su / confined, "the strain")
