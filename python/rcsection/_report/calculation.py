"""The governing case, set out so that it can be followed with a calculator."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from .._base.arguments import Array
from .._base.figures import figure, utilisation
from .._model.doubts import label
from .._model.faces import clear_covers
from .._model.parts import Bars
from .._plots.axes import Shown
from .._results.stresses import displaced_by, least_strain, region_strains
from . import landmarks

if TYPE_CHECKING:
    from .._results.check import Check
    from .._results.state import State
    from .._section import Section

_LIMITS = {
    "eps_cu": "the concrete crushes (eps_cu)",
    "eps_pivot": "the strain at pivot C reaches its limit",
    "eps_u": "steel reaches its limit of strain (eps_u)",
    "axial_cap": "the code's cap on N; the plane is where the load's line would have met the surface",
    "none": "no limit of strain: the steel has yielded, or the load peaks before one",
}
_PIECES = {
    "displaced": "less the concrete that the steel displaces",
    "cap": "less what the code's limit on N takes off",
}


def fixed(values: Any, digits: int = 6, scale: float = 0.0) -> list[str]:
    """With the same decimals, which give `digits` digits to the largest or to `scale`. NaN is empty."""
    largest = max(np.nanmax(np.abs(values), initial=0), scale)
    places = min(max(digits - 1 - math.floor(math.log10(largest)), 0), 12) if 0 < largest < math.inf else 0
    return [f"{round(value, places) + 0.0:.{places}f}" if value == value else "" for value in np.ravel(values).tolist()]


def _force_columns(forces: Array, shown: Shown) -> list[list[str]]:
    """Both moments get the same decimals. None gets so many that rounding would show."""
    arm = shown.section.gross_properties().area ** 0.5 * shown.scale[0] / shown.scale[1]
    n, moment = (float(np.nanmax(np.abs(each), initial=0)) for each in (forces[:, 0], forces[:, 1:]))
    n, moment = max(n, 0.01 * moment / arm), max(moment, 0.01 * n * arm)
    return [fixed(forces[:, 0], scale=n), fixed(forces[:, 1], scale=moment), fixed(forces[:, 2], scale=moment)]


def force_rows(named: dict[str, Array], shown: Shown) -> list[tuple[str, ...]]:
    forces = np.reshape(list(named.values()), (-1, 3)) / shown.scale
    return list(zip(named, *_force_columns(forces, shown), strict=True))


def bar_rows(section: Section) -> list[tuple[str, ...]]:
    """Each bar's number, part, diameter, area, x and y from the reference point, clear cover and prestrain."""
    groups = [part for part in section.parts if isinstance(part, Bars)]
    if not groups:
        return []
    xy, areas, prestrains = (np.concatenate(each) for each in zip(*(part._placed for part in groups), strict=True))
    names, diameters = [label(section, part) for part in groups for _ in part.areas], np.sqrt(4 / np.pi * areas)
    x, y = (xy - section.reference).T
    size = float(np.hypot(x, y).max())
    numbers = (
        fixed(diameters, 3),
        fixed(areas, 5),
        fixed(x, 5, size),
        fixed(y, 5, size),
        fixed(clear_covers(section, xy, diameters), 4),
    )
    stretched = [figure(value) if value else "" for value in prestrains]
    return list(zip(map(str, range(1, len(xy) + 1)), names, *numbers, stretched, strict=True))


def loads(worst: Check, given: Array, shown: Shown, name: str = "The load as given") -> list[tuple[str, ...]]:
    rows = {name: given}
    if not np.array_equal(worst.loads, given):
        rows["The load as raised to the minimum eccentricity"] = worst.loads
    if worst._is_shifted():
        rows["The inner load from which both are measured"] = worst.origin
    return force_rows(rows | ({"The resistance": worst.state.forces} if worst.state.ok else {}), shown)


def ratio(worst: Check, shown: Shown) -> str:
    """The utilisation as a quotient of two of the numbers above."""
    if not worst.state.ok:
        return f"Utilisation: {utilisation(worst.utilisation)}. No resistance was found ({worst.state.status})."
    load, resistance = ((each - worst.origin) / shown.scale for each in (worst.loads, worst.state.forces))
    arm = worst.state.section.gross_properties().area ** 0.5
    index = int(np.abs((worst.state.forces - worst.origin) * [arm / 4, 1, 1]).argmax())
    quotient = f"{figure(load[index])} / {figure(resistance[index])} = " if resistance[index] else ""
    return f"Utilisation, by {('N', 'Mx', 'My')[index]}: {quotient}{utilisation(worst.utilisation)}"


def _is_reduced(state: State) -> bool:
    """A code without a phi may still limit the depth in bending, which acts as one."""
    return bool(state.section._has_phi or state.phi < 1)


def _phi(state: State, shown: Shown) -> list[tuple[str, str]]:
    section, force = state.section, shown.unit("force")
    rows = [("phi", figure(state.phi))] if _is_reduced(state) else []
    if (
        section._factored
        and any(knot.balanced for knot in section._rule.by_force)
        and landmarks.yield_strain(state) < np.inf
    ):
        balanced = section.nominal.control_points(state.na_angle, method=state._method)["balanced"].n
        rows.append(("balanced Pn", f"{figure(balanced / shown.scale[0])} {force}, at this angle of the neutral axis"))
    if section._factored:
        low, high = (figure(n / shown.scale[0]) for n in section.axial_range)
        rows.append(("factored N", f"from {low} to {high} {force}"))
    return rows


def plane(state: State, shown: Shown) -> list[tuple[str, str]]:
    length, (least, greatest), deepest = (
        shown.unit("length"),
        region_strains(state.section, state.strain),
        least_strain(state.section, state.strain),
    )
    size = max(abs(least), abs(greatest))
    bend = size / state.section.gross_properties().area ** 0.5
    e0, kx, ky = (figure(value, scale) for value, scale in zip(state.strain, (size, bend, bend), strict=True))
    axis = "none: the strain is uniform"
    if np.isfinite(state.depth):
        side = f"{figure(state.na_angle, 90)}° (0 compresses the top, 90 the right)"
        axis = f"{figure(state.depth)} {length} from the most compressed fibre, at {side}"
    yielding = landmarks.yield_strain(state)
    steel = f"{figure(deepest, size)}, less any prestrain" + f"; it yields at {figure(-yielding)}" * bool(
        yielding < np.inf
    )
    return [
        ("limit", _LIMITS[state.limit]),
        ("neutral axis", axis),
        ("strain", f"e = {e0} + {kx} y + {ky} x, with x and y in {length}".replace("+ -", "- ")),
        ("at the faces", f"from {figure(least, size)} to {figure(greatest, size)}"),
        *([("deepest bar", steel)] if np.isfinite(deepest) else []),
        *_phi(state, shown),
    ]


def pieces(state: State, table: dict[str, Any], shown: Shown) -> tuple[list[tuple[str, ...]], list[tuple[str, ...]]]:
    """A row for each piece of `State.breakdown`, and the rows of sums."""
    section, is_bar = state.section, table["kind"] == "bar"
    names = [_PIECES.get(kind, part) for kind, part in zip(table["kind"], table["part"], strict=True)]
    names = [f"bar {number}" if bar else name for name, bar, number in zip(names, is_bar, is_bar.cumsum(), strict=True)]
    displaced = np.full(len(names), np.nan)
    size = float(np.nanmax(np.abs([table["x"], table["y"]]), initial=0))
    if section.deduct and is_bar.any():
        inner = np.concatenate(
            [np.full(len(each.areas), not each.external) for each in section.parts if isinstance(each, Bars)]
        )
        rows = np.flatnonzero(is_bar)[inner]
        xy = np.c_[table["x"], table["y"]][rows] + section.reference
        displaced[rows], shares, centres = displaced_by(section, state.strain, xy, table["area"][rows])
        for row, share, centre in zip(rows, shares, centres - section.reference, strict=True):
            names[row] += f", {share:.1%} in the block at ({', '.join(fixed(centre, 5, size))})" * bool(0 < share < 1)
    sums = {"Sum": state.nominal.forces} | (
        {f"Times phi = {figure(state.phi)}": state.forces} if _is_reduced(state) else {}
    )
    forces = np.r_[np.c_[table["n"], table["mx"], table["my"]], list(sums.values())] / shown.scale
    n, mx, my = _force_columns(forces, shown)
    places = fixed(table["x"], 5, size), fixed(table["y"], 5, size)
    areas = [figure(area) if area == area else "" for area in table["area"].tolist()]
    columns = (
        names,
        areas,
        *places,
        fixed(1000 * table["strain"], 5),
        fixed(table["stress"], 5),
        fixed(displaced, 4),
        n,
        mx,
        my,
    )
    return list(zip(*columns, strict=False)), list(
        zip(sums, *(each[len(names) :] for each in (n, mx, my)), strict=True)
    )
