"""Design charts for rectangles with the law of Model Code 1990. Stresses are in MPa.

Barros, Ferreira and Barros (2005), "Closed form interaction surfaces for nonlinear design codes of RC columns
with MC 90". Its integrator is ``method="rectangles"``.
"""

from __future__ import annotations

from dataclasses import dataclass
from types import MappingProxyType
from typing import TYPE_CHECKING

import numpy as np

from .. import laws, shapes
from .._base.arguments import floats
from .._model.parts import Region, SmearedLine
from .._section import Section
from ..codes._mc90 import MC90_CLASSES

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from .._base.arguments import Array

__all__ = ["CLASSES", "ConcreteClass", "DesignChart", "column", "design_chart"]


@dataclass(frozen=True)
class ConcreteClass:
    """A class of concrete with the design values of the paper's Table 1. `CLASSES` holds its four.

    Parameters
    ----------
    fcd : float
        The design strength in MPa, positive.
    eps_cu : float
        The strain at crushing, positive.
    k : float
        The initial modulus over the secant to the peak.

    Examples
    --------
    >>> from rcsection.papers import barros
    >>> grade = barros.CLASSES["C25/30"]
    >>> print(f"{grade.fcd:.2f} {grade.law.fc:.2f} {grade.k}")
    16.67 14.17 2.95
    """

    fcd: float
    eps_cu: float
    k: float

    @property
    def law(self) -> laws.Sargin:
        """The law of equation 1, in MPa, which peaks at 0.85 fcd."""
        return laws.Sargin(0.85 * self.fcd, 0.0022, self.eps_cu, self.k)


#: The paper's Table 1, with a `ConcreteClass` for each of C16/20, C25/30, C40/50 and C50/60, by name.
CLASSES = MappingProxyType(
    {name: ConcreteClass(each.fck / 1.5, each.eps_cu, each.k) for name, each in MC90_CLASSES.items()}
)


def column(
    width: float,
    height: float,
    cover_to_centre: float,
    area: float,
    concrete: laws.Law,
    fyd: float = 400 / 1.15,
) -> Section:
    """A rectangle with steel spread evenly along its four sides, limited to a strain of 1%.

    Parameters
    ----------
    width, height : float
        The sizes along x and y, positive. With mm, forces are in N.
    cover_to_centre : float
        The distance from a face to the steel, less than half the smaller side.
    area : float
        The steel's total area, which may be 0.
    concrete : Law
        The concrete's law, in MPa.
    fyd : float
        The steel's design strength in MPa, positive.

    Returns
    -------
    Section
        Its steel displaces no concrete.

    Examples
    --------
    In pure tension it carries 2300*400/1.15 N:

    >>> from rcsection.papers import barros
    >>> section = barros.column(400, 400, 40, 2300, barros.CLASSES["C16/20"].law)
    >>> round(section.axial_range[0])
    -800000
    """
    x, y = width / 2 - cover_to_centre, height / 2 - cover_to_centre
    if not (x > 0 and y > 0):
        raise ValueError("cover_to_centre must be less than half the smaller side")
    steel = laws.ElasticPlastic(fyd, 200e3, eps_u=0.01)
    corners = [(-x, -y), (x, -y), (x, y), (-x, y), (-x, -y)]
    sides = zip(corners, corners[1:], [x, y, x, y], strict=False)
    lines = [SmearedLine(start, end, steel, area * side / (2 * (x + y))) for start, end, side in sides if area != 0]
    return Section(Region(shapes.Rectangle(width, height), concrete), *lines, deduct=False)


@dataclass(frozen=True, eq=False)
class DesignChart:
    """Dimensionless contours, from `design_chart`. b is the width and h the height.

    Parameters
    ----------
    omega, nu, na_angle : ndarray, each with one axis
        The values that `design_chart` took.
    mu_x, mu_y : ndarray, shape (omega, nu, na_angle)
        ``Mx/(b*h*h*fcd)`` and ``My/(h*b*b*fcd)``; NaN where the section cannot carry `nu`.

    Examples
    --------
    >>> from rcsection.papers import barros
    >>> barros.design_chart("C25/30", omega=[0.2, 0.4], nu=[0, 0.4, 0.8]).mu_x.shape
    (2, 3, 46)
    """

    omega: Array
    nu: Array
    na_angle: Array
    mu_x: Array
    mu_y: Array


def design_chart(
    concrete: str,
    omega: ArrayLike,
    nu: ArrayLike,
    na_angle: ArrayLike | None = None,
    *,
    cover_ratio: float = 0.1,
    fyd: float = 400 / 1.15,
) -> DesignChart:
    """Dimensionless Mx-My contours for each amount of steel and each axial force.

    They hold for any width b and height h, with a quarter of the steel on each side.

    Parameters
    ----------
    concrete : str
        A name in `CLASSES`, such as ``"C25/30"``.
    omega : array_like, shape (omega,)
        ``As*fyd/(b*h*fcd)``, where As is all the steel.
    nu : array_like, shape (nu,)
        ``N/(b*h*fcd)``, compression positive.
    na_angle : array_like, shape (na_angle,), optional
        The neutral axis's angles in degrees, once the section is scaled to a square. By default, one quadrant in
        steps of 2 degrees.
    cover_ratio : float
        The distance from a face to the steel, over the section's size in that direction.
    fyd : float
        The steel's design strength in MPa, positive.

    Returns
    -------
    DesignChart
        Its moments have shape (omega, nu, na_angle).

    Examples
    --------
    >>> from rcsection.papers import barros
    >>> chart = barros.design_chart("C16/20", omega=0.512, nu=0.4, na_angle=[0, 45])
    >>> chart.mu_x[0, 0].round(3).tolist()
    [0.247, 0.153]
    """
    if concrete not in CLASSES:
        raise ValueError(f"unknown class {concrete!r}: the paper has {', '.join(CLASSES)}")
    grade = CLASSES[concrete]
    ratios, levels = np.ravel(floats(omega, "omega")), np.ravel(floats(nu, "nu"))
    angles = np.linspace(0, 90, 46) if na_angle is None else np.ravel(floats(na_angle, "na_angle"))
    squares = [column(1, 1, cover_ratio, ratio * grade.fcd / fyd, grade.law, fyd) for ratio in ratios]
    forces = np.array([square.contour(levels * grade.fcd, angles, method="rectangles").forces for square in squares])
    return DesignChart(ratios, levels, angles, forces[..., 1] / grade.fcd, forces[..., 2] / grade.fcd)
