"""What the codes' simplified methods share. They find a design moment about each axis alone, and check the section."""

from __future__ import annotations

import itertools
from collections.abc import Callable
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from .._analyses.symmetry import is_symmetric
from .._base.arguments import Array
from .._model.fibres import Method
from .._model.parts import Region
from .._section import Section
from ..laws import Linear
from .findings import (
    NO_ANSWER,
    SECOND_ORDER_LIMIT,
    SECTION,
    STABILITY,
    Findings,
    about_centroid,
    direction,
    larger_first,
    with_n,
    worst_section_check,
)
from .model import ColumnModel

#: x and y count as principal axes while the product of inertia is less than this share of the moments' mean.
_SKEW = 0.01


class Axis(NamedTuple):
    """A member as it bends about one axis. Second moments are about the gross centroid."""

    length: Any
    effective_length: Any
    braced: bool
    eccentricity: Any  #: Of the imperfection.
    depth: Any
    area: Any
    inertia: Any
    steel_area: Any
    steel_inertia: Any
    symmetric: Any

    @property
    def slenderness(self) -> Any:
        return self.effective_length / (self.inertia / self.area) ** 0.5


class Materials(NamedTuple):
    """In the section's units."""

    strength: Any  #: The concrete's characteristic strength.
    modulus: Any  #: The concrete's, in service.
    yield_stress: Any  #: For design; of several steels, the mean.
    yield_strain: Any  #: Of several steels, the greatest.
    steel_modulus: Any


class Design(NamedTuple):
    """One axis's design moment, as a size. It is infinite where the member buckles."""

    moment: Array
    steps: dict[str, Any]
    excess: Any = 0.0  #: The second-order effects over the most that the code allows.


#: From N, the end moments with the larger made positive and put first, the direction (1 is that of the larger moment,
#: and -1 the other), and the share of the imperfection or the least moment that acts about this axis.
Designer = Callable[[ColumnModel, Axis, Materials, Array, Array, Array, int, Any], Design]


def _materials(section: Section, name: str) -> Materials:
    refusal = f"Column: {name} is for reinforced concrete of one grade of the section's code. Use the general method"
    concretes = {part.law for part in section.parts if isinstance(part, Region) and part.initial_strain is None}
    steel = [part for part in section.parts if not isinstance(part, Region)]
    origin = next((law._origin for law in concretes), None)
    is_plain = all(np.isfinite(part.law._facts.yield_strain).all() and not np.any(part.prestrain) for part in steel)
    one_concrete = len(concretes) == 1 and all(
        part.law in concretes for part in section.parts if isinstance(part, Region)
    )
    if not (one_concrete and origin and origin.given is not None and steel and is_plain and section.code):
        raise ValueError(refusal)
    if origin.code._basis != section.code._basis or not origin.is_for_design:
        raise ValueError(f"{refusal}, or the code's default curve")
    laws = [part.law._facts for part in steel]
    areas = [section._replace(parts=(section.parts[0], part._replace(external=True))).steel_area for part in steel]
    return Materials(
        origin.code._characteristic(origin),
        origin.code._service_law(origin)._facts.modulus,
        sum(law.yield_stress * area for law, area in zip(laws, areas, strict=True)) / sum(areas),
        reduce(np.maximum, (law.yield_strain for law in laws)),
        reduce(np.minimum, (law.yield_stress / law.yield_strain for law in laws)),
    )


def _steel(section: Section) -> tuple[Any, ...]:
    """Its area, and its second moments about x and y through the gross centroid."""
    unit = tuple(part._replace(law=Linear(1e-20 if isinstance(part, Region) else 1.0)) for part in section.parts)
    tangent = section._replace(parts=unit, code=None, deduct=False, reference=None).stiffness([0, 0, 0])
    return tuple(tangent[..., i, i] for i in range(3))


def _axes(column: ColumnModel, name: str) -> list[Axis]:
    section = column.section
    gross = section.gross_properties()
    if np.any(np.abs(gross.ixy) > _SKEW * (gross.ixx * gross.iyy) ** 0.5):
        raise ValueError(f"Column: {name} needs x and y to be the section's principal axes. Use the general method")
    area, *steel = section._each(_steel)
    symmetric = is_symmetric(section._replace(reference=None))
    depths = [section._run("depth", 0, x, y) + section._run("depth", 0, -x, -y) for x, y in ((1, 0), (0, 1))]
    return [
        Axis(column.length, length, braced, eccentricity, depth, gross.area, inertia, area, steel_inertia, symmetric)
        for length, braced, eccentricity, depth, inertia, steel_inertia in zip(
            column._lengths, column.braced, column._eccentricities, depths, (gross.ixx, gross.iyy), steel, strict=True
        )
    ]


def check(
    designer: Designer, name: str, column: ColumnModel, ends: Array, method: Method, threads: int | None
) -> Findings:
    """The imperfection acts about one axis at a time, and in a circle along the diagonal and the moment too.

    A section that is not symmetric is bent both ways.
    """
    section = column.section
    materials = Materials(*section._each(lambda each: _materials(each, name)))
    axes, n, is_round = _axes(column, name), ends[..., 0].max(-1), section._engine.is_round()
    larger, other = np.moveaxis(larger_first(about_centroid(section, ends)), (-2, -1), (0, 1))
    signs, least = np.where(larger < 0, -1, 1), n * axes[0].depth / 30
    angles = (np.pi / 4, direction(np.moveaxis(np.abs(larger), 0, -1), least)) if np.any(is_round) else ()
    splits = [(1, 0), (0, 1), *((np.sin(angle * is_round), np.cos(angle * is_round)) for angle in angles)]
    steps, excess, buckles, loads = dict[str, Any](), np.zeros(n.shape), np.zeros(n.shape, bool), []
    magnified = np.zeros(3)  # The design moments where the second-order effects are greatest.
    for turn, shares in enumerate(splits):
        moments: list[list[Array]] = [[], []]
        before = excess
        for (i, axis), way in itertools.product(enumerate(axes), (1,) if np.all(axes[0].symmetric) else (1, -1)):
            given = np.maximum(n, 0), signs[i] * larger[i], signs[i] * other[i]
            with np.errstate(all="ignore"):
                design = designer(column, axis, materials, *given, way, shares[i])
            # No moment bends it the other way if both ends are against that.
            own = way * signs[i] * design.moment
            moments[i].append(own if way > 0 else np.where(axis.symmetric | (design.moment < 0), moments[i][0], own))
            buckles |= np.isinf(design.moment) & np.isfinite(ends).all((-1, -2))
            if turn == i and way > 0:
                steps |= {f"{key}_{'xy'[i]}": value for key, value in design.steps.items()}
                excess = np.maximum(excess, design.excess)
        loads += [np.stack(np.broadcast_arrays(0, *pair), -1) for pair in itertools.product(*moments)]
        magnified = np.where((excess > before)[..., None], loads[-len(moments[0]) * len(moments[1])], magnified)
    # The least N may be the worse one for the section.
    levels = n, ends[..., 0].min(-1)
    first_order = np.concatenate([n[..., None], larger_first(ends[..., 1:])[..., 0, :]], -1)
    loads = [np.where(buckles[..., None], first_order, with_n(section, load, at)) for at in levels for load in loads]
    usage, forces = worst_section_check(column._at_ends, [*loads, ends[..., 0, :], ends[..., 1, :]], method, threads)
    governs = np.select(
        [buckles, np.isnan(usage), (excess > 1) & (excess > usage)], [STABILITY, NO_ANSWER, SECOND_ORDER_LIMIT], SECTION
    )
    usage = np.select([buckles, governs == SECOND_ORDER_LIMIT], [np.inf, excess], usage)
    causes = [buckles[..., None], (governs == SECOND_ORDER_LIMIT)[..., None]]
    forces = np.select(causes, [first_order, with_n(section, magnified, n)], forces)
    return Findings(usage, governs, forces, ends, steps)
