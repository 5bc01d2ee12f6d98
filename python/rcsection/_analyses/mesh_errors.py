"""The error of a mesh against the closed form, and the search for the case where it is greatest.

A case is an ultimate state, at a "place": a level of N and a turn of the neutral axis, each from 0 to 1. Equal steps of
the turn are equal angles once the section is stretched to the same inertia about every axis. In a wall, most of them
therefore lie close to its weak axis, where its contour changes.
"""

from __future__ import annotations

from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from .._base.arguments import Array, floats, word
from .._model.fibres import Method
from .._model.section import SectionModel

Measure: TypeAlias = Literal["capacity", "forces", "tangent"]

#: The levels and the turns of the first sample.
_LEVELS, _TURNS = 33, 72
#: In each round, so many of the worst cases by each measure have so many neighbours tried.
_ROUNDS, _PARENTS, _CHILDREN = 6, 10, 24
#: At each turn, so many steps of the level are halved so often, which finds a jump to 1e-5 of the axial range.
_JUMPS, _HALVINGS = 5, 12
#: The levels keep this share of the axial range from its ends, but always reach N = 0. Nearer to pure tension, the
#: compressed zone is thinner than the cells of any usual mesh.
_TIP = 0.02
#: In degrees, the steps from each of the drawing's axes that are tried too.
_ASIDE = np.array([-2, -0.7, -0.2, 0.2, 0.7, 2])
#: Near a tip the local size vanishes, so it counts as this share of the section's own at least.
_LEAST = 0.02


def _shifts(count: int, stride: float) -> Array:
    return np.asarray(np.arange(count) * stride % 1, float)


def _steps(number: int) -> Array:
    """The steps from each parent in one round: of many sizes and directions, and some in the level alone."""
    count = _PARENTS * 2 * _CHILDREN
    size, direction, _ = (np.arange(number * count, (number + 1) * count)[:, None] * [0.8192, 0.6710, 0.5497] % 1).T
    angle = np.where(np.arange(count) % 3, 2 * np.pi * direction, np.pi * (direction > 0.5))
    steps = 1.5 * 100.0 ** -size[:, None] * np.c_[np.cos(angle) / _LEVELS, np.sin(angle) / _TURNS]
    return np.asarray(steps.reshape(2 * _PARENTS, _CHILDREN, 2))


class Errors:
    """Arrays have the shape of the family, and then an axis of cases."""

    def __init__(self, section: SectionModel, of: Measure, cases: ArrayLike | None) -> None:
        self._section, self._of = section._with_axis(), word(of, ("capacity", "forces", "tangent"), "of")
        # A tangent jumps wherever a fibre passes a kink, and a block's error peaks where its edge meets a row of them.
        self._effort = 5 if self._of == "tangent" else 3 if self._section._has_block else 1
        gross = self._section.gross_properties()
        self._inertia = [np.asarray(each / gross.area) for each in (gross.ixx, gross.ixy, gross.iyy)]
        self._places = None if cases is not None else self._first_places()
        self.cases = self._cases_at(self._places) if cases is None else self._given(cases)
        self._exact = self.values(self.cases, "exact")
        if cases is not None and not section.shape:
            for index in np.flatnonzero(np.isnan(self._exact).any(-1))[:1]:
                raise ValueError(f"cases: the section has no {of} for {self.cases[index].tolist()}")
        self._scale = self._greatest(self._exact)
        self._tips = self._tip_forces() if self._of == "capacity" else None

    def _given(self, cases: ArrayLike) -> Array:
        given, (width, what) = (
            floats(cases, "cases"),
            (2, "N, na_angle") if self._of == "capacity" else (3, "e0, kx, ky"),
        )
        if given.shape[-1:] != (width,) or not given.size or not np.isfinite(given).all():
            raise ValueError(f"cases of {self._of} are rows of ({what}), all finite; the shape is {given.shape}")
        return given.reshape(-1, width)

    def _turned(self, angle: Any, inverse: bool = False) -> Array:
        """In radians: the whitened angle of a neutral axis, or the `inverse`."""
        yy, xy, xx = self._inertia
        root, (c, s) = np.sqrt(xx * yy - xy * xy), (np.cos(angle), np.sin(angle))
        yy, xy, xx = (xx, -xy, yy) if inverse else (yy, xy, xx)
        return np.asarray(np.arctan2(xy * c + (xx + root) * s, (yy + root) * c + xy * s))

    def _first_places(self) -> Array:
        """Beside the even turns are the angles of the drawing's axes, along which a mesh's errors add up.

        Each turn and its levels are shifted by part of a step, or a symmetric section would repeat the same cases.
        """
        drawn = self._turned(np.radians(np.arange(0, 360, 15))) / (2 * np.pi)
        beside = (drawn[..., ::6, None] + _ASIDE / 360).reshape(*drawn.shape[:-1], -1)
        even = np.broadcast_to((np.arange(_TURNS) + _shifts(_TURNS, 0.7549)) / _TURNS, (*drawn.shape[:-1], _TURNS))
        turns, count = np.concatenate([drawn, beside, even], -1), _LEVELS * self._effort
        levels = np.clip((np.arange(count + 1) - _shifts(turns.shape[-1], 0.5698)[:, None]) / (count - 1), 0, 1)
        places = np.stack(np.broadcast_arrays(levels, turns[..., None]), -1)
        jumps = self._beside_jumps(places) if self._section._factored or self._section._softens else ()
        return np.concatenate([places, *jumps], -2).reshape(*turns.shape[:-1], -1, 2)

    def _beside_jumps(self, places: Array) -> tuple[Array, Array]:
        """Where the surface folds, a capacity jumps as N grows, and a mesh makes it jump at a slightly other N.

        For each turn in `places`, shape (..., turns, levels, 2), these are the two sides of its most abrupt changes.
        """

        def moments(some: Array) -> Array:
            flat = self._capacity_cases(some.reshape(*some.shape[:-3], -1, 2))
            forces = self._section._run("capacity", flat[..., 0], flat[..., 1])["forces"]
            return np.asarray(np.nan_to_num(forces[..., 1:]).reshape(some.shape))

        def size(change: Array) -> Array:
            return np.asarray(np.hypot(change[..., :1], change[..., 1:]))

        found = moments(places)
        steps = np.pad(np.diff(found, axis=-2), [(0, 0)] * (found.ndim - 2) + [(1, 1), (0, 0)], mode="edge")
        chosen = np.argsort(-size(np.diff(steps, 2, axis=-2)), -2)[..., :_JUMPS, :]
        low, high, below, above = (np.take_along_axis(each, chosen + i, -2) for each in (places, found) for i in (0, 1))
        for _ in range(_HALVINGS):
            between = moments(middle := (low + high) / 2)
            is_lower = size(between - below) > size(above - between)
            low, below = np.where(is_lower, low, middle), np.where(is_lower, below, between)
            high, above = np.where(is_lower, middle, high), np.where(is_lower, between, above)
        return low, high

    def _capacity_cases(self, places: Array) -> Array:
        low, high = np.moveaxis(self._section._run("levels", points=2), -1, 0)
        first, last = low + _TIP * (high - low), high - _TIP * (high - low)
        first = np.where(low < 0, np.minimum(first, 0), first)
        n = first + (last - first) * np.sin(np.pi / 2 * places[..., 0]) ** 2
        return np.stack([n, np.degrees(self._turned(2 * np.pi * places[..., 1], inverse=True)).round(10)], -1)

    def _cases_at(self, places: Any) -> Array:
        cases = self._capacity_cases(places)
        if self._of == "capacity":
            return cases
        return np.asarray(self._section._run("capacity", cases[..., 0], cases[..., 1])["strain"])

    def values(self, cases: Array, method: Method, threads: int | None = None) -> Array:
        """Shape (..., cases, terms): the moments, the forces, or the terms of the tangent."""
        analysis = "stiffness" if self._of == "tangent" else self._of
        found = self._section._run(analysis, *np.moveaxis(cases, -1, 0), method=method, threads=threads)
        if self._of == "capacity":
            return np.asarray(found["forces"][..., 1:])
        return np.asarray(found.reshape(*found.shape[:-2], 9) if self._of == "tangent" else found)

    def _greatest(self, values: Array) -> Array:
        """The size by which each term is measured. No term of the forces or the tangent has a negligible one."""
        sizes = np.hypot(values[..., :1], values[..., 1:]) if self._of == "capacity" else np.abs(values)
        sizes = np.fmax.reduce(sizes, -2, keepdims=True)
        if self._of == "capacity":
            return np.asarray(sizes)
        arms = np.stack(np.broadcast_arrays(1.0, np.sqrt(self._inertia[0]), np.sqrt(self._inertia[2])), -1)
        own = sizes if self._of == "forces" else np.sqrt(sizes[..., ::4])
        own = np.maximum(own, _LEAST * arms * (own / arms).max(-1, keepdims=True))
        return np.asarray(own if self._of == "forces" else (own[..., None] * own[..., None, :]).reshape(sizes.shape))

    def _tip_forces(self) -> tuple[Array, Array]:
        low, high = (self._section._run("ultimate", depth, 0.0)["forces"] for depth in (-np.inf, np.inf))
        return np.where(np.isnan(low), 0.0, low), high

    def _of_capacity(self, cases: Array, exact: Array, meshed: Array) -> tuple[Array, Array]:
        """The local capacity is the moment about the neutral axis, from the line that joins the surface's tips."""
        assert self._tips
        (low, high), angle, (yy, xy, xx) = self._tips, np.radians(cases[..., 1]), self._inertia
        axis = (low + (high - low) * (cases[..., :1] - low[..., :1]) / (high - low)[..., :1])[..., 1:]
        miss = np.where(np.isnan(meshed), axis, meshed) - exact  # A mesh that cannot carry this N has no capacity.
        way = np.stack([c := np.cos(angle), s := np.sin(angle)], -1)
        least = _LEAST * (high - low)[..., 0] * np.sqrt(yy * c * c + 2 * xy * c * s + xx * s * s)
        local = np.abs((miss * way).sum(-1)) / np.maximum(np.abs(((exact - axis) * way).sum(-1)), least)
        return np.hypot(miss[..., 0], miss[..., 1]) / self._scale[..., 0], local

    @np.errstate(invalid="ignore", divide="ignore")
    def _errors(self, cases: Array, exact: Array, mesh: Method) -> Array:
        """Shape (2, ..., cases): over the greatest size, and over the local one. It is -1 without an exact value."""
        meshed = self.values(cases, mesh)
        if self._of == "capacity":
            errors = self._of_capacity(cases, exact, meshed)
        else:
            miss = np.where(meshed == exact, 0, np.abs(meshed - exact) / self._scale).max(-1)
            errors = miss, miss / np.fmax((np.abs(exact) / self._scale).max(-1), _LEAST)
        return np.nan_to_num(np.stack(errors), nan=-1, posinf=np.inf)

    def worst(self, mesh: Method) -> Array:
        """Shape (2, ...): the greatest of each error. It is NaN where no case has an exact answer."""
        places, errors = self._places, self._errors(self.cases, self._exact, mesh)
        for number in range(0 if places is None else _ROUNDS * self._effort):
            assert places is not None
            parents = np.take_along_axis(places, self._leaders(places, errors, number % _ROUNDS)[..., None], -2)
            children = (parents[..., None, :] + _steps(number)).reshape(*parents.shape[:-2], -1, 2)
            children[..., 0] = np.clip(children[..., 0], 0, 1)
            cases = self._cases_at(children)
            places = np.concatenate([places, children], -2)
            errors = np.concatenate([errors, self._errors(cases, self.values(cases, "exact"), mesh)], -1)
        greatest = errors.max(-1)
        return np.where(greatest < 0, np.nan, greatest)

    @staticmethod
    def _leaders(places: Array, errors: Array, number: int) -> Any:
        """The indices of the worst cases by each measure. In the early rounds, they keep apart from one another."""
        left, chosen, apart = errors.copy(), [], 0.5 ** (2 * number)
        for _ in range(_PARENTS):
            chosen.append(best := left.argmax(-1)[..., None])
            at = np.take_along_axis(places[None], best[..., None], -2)
            left[(np.abs(places - at) * (_LEVELS, _TURNS) < apart).all(-1)] = -2
        return np.concatenate([each for pair in chosen for each in pair], -1)
