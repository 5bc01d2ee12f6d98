"""The general method: second-order equilibrium along the member, which the core solves."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from typing import Any

import numpy as np

from .._base.arguments import Array
from .._model.fibres import Method
from .._section import Section
from . import aci
from .findings import (
    NO_ANSWER,
    SECOND_ORDER_LIMIT,
    SECTION,
    STABILITY,
    Findings,
    Step,
    about_centroid,
    direction,
    is_worse,
    larger_first,
    with_n,
    worst_section_check,
)
from .model import ColumnModel

#: The core gives the states of so many evenly spaced sections, its ends included.
STATIONS = 15
#: Limit loads that differ by less than this share are one: the core finds each to a fifth of it.
_SAME_LOAD = 1e-4
#: The load at which a moment has grown by as much as a code allows is found in so many halvings, from below.
_HALVINGS = 16
#: Under this share of its limit load, a member has its unloaded shape.
_NO_LOAD = 1e-6

STEPS = {
    "l0": Step("effective length", "length"),
    "e_i": Step("imperfection, about one principal axis at a time and with either sign", "length", "5.2(7)"),
    "phi": Step("the code's least phi, which the limit load is multiplied by"),
    "N_limit": Step("limit load, with the end moments growing in proportion", "force", "5.8.6"),
}


def solve(column: ColumnModel, ends: Array, most: Any, method: Method, threads: int | None, points: int = 1) -> Any:
    """The core's records for first-order loads of shape (..., 2, 3), under a factor of `most` at most."""
    moments = (ends[..., end, axis] for end in (0, 1) for axis in (1, 2))
    arguments = ends[..., 0, 0], *moments, *column._lengths, most
    return column._crept._run("column", *arguments, method=method, threads=threads, points=points)


def _imperfections(column: ColumnModel, n: Array, larger: Array) -> list[Array]:
    """The (ey, ex) to try, each with either sign: along its own axes, and in a circle also x, y and the moment."""
    section, sizes = column.section, np.stack(np.broadcast_arrays(*column._eccentricities), -1)
    if not sizes.any():
        return [sizes]
    angles, is_round = section._member(0)._engine.own_axes()
    # A family's members may have principal axes of their own.
    degrees: list[Any] = (
        [(section.gross_properties().principal[2] + 45) % 90 - 45] if section.shape else angles.tolist()
    )
    turns: list[Any] = [*map(np.radians, degrees), *([0.0, direction(larger, n * sizes.max(-1))] if is_round else [])]
    ways = (way for turn in turns for way in ((np.sin(turn), np.cos(turn)), (np.cos(turn), -np.sin(turn))))
    return [np.stack(way, -1) * sizes for way in ways]


def _variants(column: ColumnModel, given: Array) -> Iterator[Array]:
    """The first-order loads to try, the likeliest to govern first. All have the greater N of the two ends.

    A member that sways has its greatest deflection where an end's moment acts. So it stands for one of its effective
    length under that moment throughout.
    """
    n = given[..., 0].max(-1)
    central = about_centroid(column.section, given)
    axial, ordered = with_n(column.section, 0 * given[..., 0, :], n)[..., None, :], larger_first(central)
    ways = _imperfections(column, n, ordered[..., 0, :])
    for picks in itertools.product(*([None] if braced else [0, 1] for braced in column.braced)):
        own = [central[..., i] if pick is None else ordered[..., [pick, pick], i] for i, pick in enumerate(picks)]
        for sign, way in itertools.product((1, -1), ways):
            along = np.where(np.sum(ordered[..., 0, :] * way, -1, keepdims=True) < 0, -sign, sign)
            moments = np.stack(own, -1) + (n[..., None] * along * way)[..., None, :]
            yield axial + np.concatenate([0 * central[..., :1], moments], -1)


def _has_strength(section: Section) -> bool:
    """Linear laws have none."""
    try:
        _ = section._member(0).axial_range
    except ValueError:
        return False
    return True


def _least_phi(section: Section) -> float:
    knots: list[Any] = [*section._rule.by_strain, *section._rule.by_force] if section._rule else []
    return min((float(knot.phi) for knot in knots if knot.phi), default=1.0)


def _within_growth(column: ColumnModel, ends: Array, most: Array, method: Method, threads: int | None) -> Array:
    """The greatest factor on the loads, up to `most`, under which ACI's limit on second-order moments holds."""

    def along(factor: Array) -> Any:
        """The forces at the stations, over the factor."""
        return solve(column, ends, factor, method, threads, STATIONS)["state"]["forces"] / factor[..., None, None]

    # Prestress may bow the member before any load, and N times that bow is of first order.
    allowed = np.fmax(aci.allowed_moments(column, ends), aci.allowed_moments(column, along(_NO_LOAD * most)))

    def exceeds(factor: Array) -> Any:
        return (np.abs(about_centroid(column.section, along(factor))).max(-2) > allowed).any(-1)

    over = exceeds(most)
    low, step = np.zeros(most.shape), np.where(over, most, 0)
    for _ in range(_HALVINGS if over.any() else 0):
        step = step / 2
        low = np.where(exceeds(low + step), low, low + step)
    return np.where(over, low, most)


def _along(column: ColumnModel, ends: Array, method: Method, threads: int | None) -> tuple[Array, Any, Array]:
    """The load over the limit load without phi, what governs, and the variant that does.

    Creep lets a section carry a little more, and the member's analysis knows nothing of a code's caps. So the section
    that governs must also pass its own check, or else the limit load is lowered by as much.
    """
    code, phi = column.section.code, _least_phi(column.section)
    usage, governs = np.zeros(ends.shape[:-2]), np.full(ends.shape[:-2], SECTION)
    imperfect, compressed, tried = ends, ends[..., 0].max(-1) > 0, list[Array]()
    rechecked = (code is not None or np.any(column.creep)) and _has_strength(column.section)
    for variant in _variants(column, ends):
        if any(np.array_equal(variant, earlier) for earlier in tried):
            continue
        # A variant need only be followed as far as the least limit load so far. A factor of zero skips a case.
        with np.errstate(divide="ignore"):
            most = np.where(compressed & np.isfinite(usage), 1 / usage, 0)
        found, excess = solve(column, variant, most, method, threads), np.ones(usage.shape)
        if rechecked:
            forces = np.nan_to_num(found["state"]["forces"]) * phi
            excess = worst_section_check(column._at_ends, [forces], method, threads, above=1)[0]
            excess = np.where((code is not None) | (column.creep > 0), np.maximum(excess, 1), 1)
        own, cause = (
            found["utilisation"] * excess,
            np.where((found["state"]["limit"] != 0) | (excess > 1), SECTION, STABILITY),
        )
        if code and code._limits_second_order:
            with np.errstate(divide="ignore"):
                carried = np.nan_to_num(phi / own)
                allowed = _within_growth(column, variant, carried, method, threads)
                own, cause = (
                    np.where(allowed < carried, phi / allowed, own),
                    np.where(allowed < carried, SECOND_ORDER_LIMIT, cause),
                )
        worse = (most > 0) & is_worse(own, usage * (1 + 1e-12))
        usage, governs = np.where(worse, own, usage), np.where(worse, cause, governs)
        imperfect = np.where(worse[..., None, None] | (not tried), variant, imperfect)
        tried.append(variant)
    return usage, governs, imperfect


def check(column: ColumnModel, ends: Array, method: Method, threads: int | None) -> Findings:
    usage, governs, imperfect = _along(column, ends, method, threads)
    compressed = ends[..., 0].max(-1) > 0
    phi, forces = _least_phi(column.section), np.full_like(ends[..., 0, :], np.nan)
    usage = np.where(np.isfinite(ends).all((-1, -2)), usage / phi, np.nan)
    if _has_strength(column.section):
        both, above = [ends[..., 0, :], ends[..., 1, :]], usage / (1 + _SAME_LOAD)
        at_ends, loads = worst_section_check(column._at_ends, both, method, threads, above)
        by_ends = is_worse(at_ends * (1 + _SAME_LOAD), usage) | ~compressed
        usage, governs = np.where(by_ends, at_ends, usage), np.where(by_ends, SECTION, governs)
        forces = np.where(by_ends[..., None], loads, forces)
    with np.errstate(divide="ignore", invalid="ignore"):
        steps = {"N_limit": ends[..., 0].max(-1) / usage} | ({"phi": phi} if phi < 1 else {})
    for axis, length, eccentricity in zip("xy", column._lengths, column._eccentricities, strict=True):
        steps |= {f"l0_{axis}": length, f"e_i_{axis}": eccentricity}
    return Findings(usage, np.where(np.isnan(usage), NO_ANSWER, governs), forces, imperfect, steps)
