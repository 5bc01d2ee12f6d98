"""The least reinforcement with which loads pass."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._base import family
from .._base.arguments import Array, Number, thread_count, triples
from .._model.doubts import too_much_steel, warn
from .._model.fibres import Method
from .._model.least_steel import least_ratio
from .._model.parts import Part, Region
from .._model.section import SectionModel
from .._results.loads import heeded
from .._results.required_steel import RequiredSteel
from .._results.state import plain
from .check import measured, require_path

#: The members of a family all have the same parts, so one that needs no steel keeps this share of it.
_TRACE = 1e-9


def _choose(section: SectionModel, parts: Iterable[Part | str] | None) -> list[bool]:
    steel = [not isinstance(part, Region) for part in section.parts]
    chosen = steel if parts is None else [False] * len(steel)
    for wanted in (
        () if parts is None else parts if isinstance(parts, Iterable) and not isinstance(parts, str) else [parts]
    ):
        matches = [
            is_steel and wanted in (part, part.name) for part, is_steel in zip(section.parts, steel, strict=True)
        ]
        if not any(matches):
            raise ValueError(f"{wanted!r} is none of the section's bars or smeared steel")
        chosen = [old or new for old, new in zip(chosen, matches, strict=True)]
    if not any(chosen):
        raise ValueError("there is no reinforcement to scale")
    return chosen


def _scaled(part: Any, factor: Number) -> Any:
    if isinstance(factor, np.ndarray):
        factor = np.maximum(factor, _TRACE)[(..., *[None] * part._own_axes("area"))]
    if part.area is None:
        return part._replace(diameter=part.diameter * factor**0.5)
    return part._replace(area=part.area * factor)


def finite(loads: Array) -> Array:
    if loads.size == 0 or not np.isfinite(loads).all():
        raise ValueError("loads must be one or more, without NaN or infinity")
    return loads


class Scaling(NamedTuple):
    """The search for a factor on some of a section's steel. A member's loads have the shape (loads, 3)."""

    parts: Iterable[Part | str] | None
    min_ratio: float | None
    max_ratio: float

    @staticmethod
    def of(parts: Iterable[Part | str] | None, min_ratio: float | None, max_ratio: float) -> Scaling:
        if min_ratio is not None and not 0 <= min_ratio <= max_ratio:
            raise ValueError(f"min_ratio is a share of the gross area from 0 to max_ratio, not {min_ratio}")
        return Scaling(list(parts) if isinstance(parts, Iterator) else parts, min_ratio, max_ratio)

    def bounds(self, section: SectionModel, loads: Array, is_column: bool = False) -> tuple[list[int], float, Number]:
        """For the core: the indices of the chosen steel, and the greatest and the least ratio."""
        pairs = zip(section.parts, _choose(section, self.parts), strict=True)
        steel = [scale for part, scale in pairs if not isinstance(part, Region)]
        least = least_ratio(section._whole, loads, is_column)[1] if self.min_ratio is None else self.min_ratio
        return [index for index, scale in enumerate(steel) if scale], self.max_ratio, least

    def scaled(self, section: SectionModel, factor: Number) -> Any:
        if section._is_stack:
            whole = family.pick(section, factor.shape, ...)
            return whole._stacked(self.scaled(one, factor[cases].item()) for cases, one in whole._by_member())
        stays, pairs = (
            isinstance(factor, np.ndarray) or factor > 0,
            zip(section.parts, _choose(section, self.parts), strict=True),
        )
        return section._replace(
            parts=tuple(_scaled(p, factor) if scale else p for p, scale in pairs if stays or not scale)
        )

    def result(self, section: SectionModel, found: Array, check: Callable[[Any], Any]) -> RequiredSteel:
        """Of what the core has `found`. `check` gives a section's verdict under the loads."""
        factor, area, most, by_minimum = (plain(found[..., index]) for index in range(4))
        tried, lacks = plain(np.where(np.isnan(factor), 1.0, np.minimum(factor, most))), np.asarray(factor > most)
        sized = sufficient = self.scaled(section, tried)
        if lacks.any():
            # No amount is enough, and the most prestress that was tried may leave the section no strength to check.
            is_stressed = sized.forces(np.zeros(3))[..., 0] != 0
            sized = self.scaled(section, np.where(lacks & is_stressed, 1.0, tried)[()])
            sufficient = self.scaled(section, np.where(lacks, _TRACE, tried)[()])
        for each in sufficient._own_sections:
            warn(each, too_much_steel(each, each._audits))
        checked = check(sized)
        worst: Any = family.by_member(usage := np.asarray(checked.utilisation), sized.shape).argmax(-1)
        if not sized.shape:
            index = tuple(map(int, np.unravel_index(worst, usage.shape)))
            worst = index[0] if len(index) == 1 else index
        governs = plain(np.where(by_minimum == 1, "least_steel", "loads").astype(object))
        return RequiredSteel(factor, area, sized, checked, worst, governs)


def one_by_one(model: Any, loads: Array, search: Callable[[Any, Array], Any], skipped: Any) -> Array:
    """What `search` finds for each member of a family of sections or columns, under its own loads."""
    found, skipped = np.full((*model.shape, 4), np.nan), np.broadcast_to(np.asarray(skipped, bool), model.shape)
    for at in (at for at in np.ndindex(model.shape) if not skipped[at]):
        found[at] = search(family.pick(model, model.shape, at) if at else model, loads[at])
    return found


def required_steel(
    section: SectionModel,
    loads: ArrayLike,
    parts: Iterable[Part | str] | None = None,
    *,
    path: Literal["radial", "constant_n"] = "radial",
    min_ratio: float | None = None,
    max_ratio: float = 0.2,
    method: Method = "exact",
    threads: int | None = None,
) -> RequiredSteel:
    """The least factor on the reinforcement's area with which every load passes.

    Bars keep their positions. It refuses what `check` does.

    Parameters
    ----------
    loads : array_like, shape (..., 3)
        (N, Mx, My) about the reference point, in the section's units, compression positive.
    parts : list of parts or of their names, optional
        The bars and smeared steel to scale; by default all of it.
    path : "radial" or "constant_n"
        As for `check`.
    min_ratio : float, optional
        The least share of the gross area that all the steel makes. By default it is what the section's code asks of a
        column or a wall, if a load compresses it; 0 gives the steel for strength alone.
    max_ratio : float
        The search ends where the scaled steel is this share of the gross area. Above 0 and at most 1.
    method, threads
        As for `Section`.

    Returns
    -------
    RequiredSteel
        One answer for all the loads. In a family, each member has one for the loads that broadcast with it.

    Examples
    --------
    A load that is just the column's capacity needs all of its 3770 mm2:

    >>> needed = column.required_steel([1.5e6, 617.57e6, 0])
    >>> print(f"{needed.area:.0f} {needed.factor:.2f}")
    3770 1.00
    """
    section._require_no_column("required_steel")
    require_path(path)
    section._require_credible(but="steel_ratio")  # The ratio is here the answer, and not the model.
    steel = Scaling.of(parts, min_ratio, max_ratio)
    options: Any = {"path": path, "method": method, "threads": threads}
    result: RequiredSteel = heeded(loads, section, partial(_sized, steel, **options), sizes=True, **options)
    return result


def _sized(steel: Scaling, section: SectionModel, loads: ArrayLike, *, path: Any, method: Any, threads: Any) -> Any:
    given = finite(np.stack(triples(loads, "loads"), -1))

    def search(some: SectionModel, own: Array) -> Array:
        chosen, most, least = steel.bounds(some, own)
        arguments = np.full(some.shape, least), own, path == "radial", method, thread_count(threads)
        return some._engine.required_steel(chosen, most, *arguments)

    own = family.by_member(given, section.shape, 1)
    found = one_by_one(section, own, search, section.skipped) if section._is_stack else search(section, own)
    return steel.result(section, found, lambda scaled: measured(scaled, given, path, False, method, threads))
