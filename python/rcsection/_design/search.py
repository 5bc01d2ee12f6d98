"""The lightest layout that passes every load.

More steel is not always stronger, so no layout is passed over for being lighter than one that fails. Each lighter one
fails a load of its own. That is quick because a few loads fail nearly all of them: layouts are screened in families
against the loads that govern near the likely answer, and only the lightest survivor meets all the loads.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .._analyses.check import measured
from .._base.arguments import Array
from .._base.names import Flags, Indices
from .._column import Column
from .._files.loads import envelopes
from .._files.loads.review import Judge
from .._files.loads.slender import Slender
from .._results.loads import Loads
from .._section import Section
from .layouts import Layouts

#: Among so few layouts, screening them all is quicker than halving.
_SMALLEST_BATCH = 64
_LARGEST_BATCH = 16_384


def judge_of(section: Section, column: dict[str, Any] | None, threads: int | None = None) -> Judge:
    """`column` holds the arguments of a `Column`, if the section belongs to one."""
    return Judge(section, Slender(Column(section, **column)) if column else None, threads=threads)


@dataclass(frozen=True)
class Demand:
    """The loads of some members that have one length."""

    column: dict[str, Any] | None  #: The arguments of their `Column`.
    values: Array  #: Shape (loads, 3), or for a column (loads, 2, 3).
    boxes: Indices  #: As from `envelopes.boxes`.
    owners: Indices  #: The member of each load.

    @staticmethod
    def of_table(judge: Judge, given: Loads, owners: Indices) -> Demand:
        loads, values, sources, _ = judge._prepared(given)
        column = judge.slender.column._settings if judge.slender else None
        return Demand(column, values, envelopes.boxes(loads._column("step")), owners[sources[:, 0]])

    def of_members(self, members: Sequence[int] | Indices) -> Demand:
        kept = np.isin(self.owners, members)
        boxes = (np.cumsum(kept) - 1)[self.boxes[kept[self.boxes[:, 0]]]]
        return replace(self, values=self.values[kept], boxes=boxes, owners=self.owners[kept])

    @property
    def n(self) -> Array:
        """The greatest of each load."""
        return np.asarray(self.values[..., 0].reshape(len(self.values), -1).max(-1))

    def usage(self, section: Section, threads: int | None) -> tuple[Array, Array]:
        """Each load's utilisation, and the loads, with the worst inside each box that may fail a passing member."""
        judge, values = judge_of(section, self.column, threads), self.values
        usage = _or_infinite(judge.usage(values[:, None])[:, 0])
        boxes = self.boxes[~np.isin(self.owners[self.boxes[:, 0]], self.owners[usage > 1])]
        rows, worse = judge.worse_inside(values, boxes, 1.0)
        if len(rows):
            values = values.copy()
            values[rows], usage[rows] = worse, _or_infinite(judge.usage(worse[:, None])[:, 0])
        return usage, values

    def screen(self, family: Section, values: Array, threads: int | None) -> Array:
        """The greatest utilisation of each member of a family of shape (members, 1)."""
        if self.column:
            column = Column(family, **self.column)
            found: Any = column._measured(values[:, 0], values[:, 1], column._usual_method, "exact", threads)
        else:
            found = measured(family, values, "radial", False, "exact", threads)
        return np.asarray(_or_infinite(found._utilisation).max(-1))


def _or_infinite(usage: Array) -> Array:
    """A load without an answer fails."""
    return np.where(np.isnan(usage), np.inf, usage)


class Search:
    def __init__(self, layouts: Layouts, demands: Sequence[Demand], threads: int | None) -> None:
        self.layouts, self._threads = layouts, threads
        self._demands = [demand for demand in demands if len(demand.values)]
        self.n = max(float(demand.n.max()) for demand in self._demands)
        self._breaks = layouts.breaks(self.n)
        self.allowed: Flags = ~np.logical_or.reduce(list(self._breaks.values()))
        count = len(self.allowed)
        #: Each layout's utilisation is at least this; and exactly, where it is `_known`.
        self._bound, self._known = np.zeros(count), np.zeros(count, bool)
        #: The loads that have governed, each with the index of its demand; and how many of them each layout has met.
        self._critical: list[tuple[int, Array]] = []
        self._met = np.zeros(count, int)
        if not self.allowed.any():
            # The least steel grows with N. Where no layout could carry that N anyway, the loads are to blame.
            self.allowed = ~np.logical_or.reduce(list(layouts.breaks(0).values()))
            if not self.allowed.any() or self._first_passing(self.allowed) is not None:
                raise ValueError(f"no layout of these sizes keeps the rules: {self._conflict()}")

    def _conflict(self) -> str:
        rules = self.layouts.rules.listed(self.n, self.layouts.sizes[0].diameter)
        if not len(self._bound):
            return f"within the cover, the bars cannot keep min_gap = {rules['min_gap']:.3g}"
        nearest = np.sum(list(self._breaks.values()), 0).argmin()
        broken = " and ".join(f"{name} = {rules[name]:.3g}" for name, own in self._breaks.items() if own[nearest])
        return f"the nearest, {self.layouts.words(int(nearest))}, breaks {broken}"

    def _verify(self, index: int) -> None:
        section = self.layouts.section(index)
        found = [demand.usage(section, self._threads) for demand in self._demands]
        worst = int(np.argmax([usage.max() for usage, _ in found]))
        usage, values = found[worst]
        self._bound[index], self._known[index] = usage.max(), True
        load = values[usage.argmax()]
        if not any(own == worst and np.array_equal(load, known) for own, known in self._critical):
            self._critical.append((worst, load))

    def _screen(self, chosen: Indices) -> None:
        new = self._critical[self._met[chosen].min() :]
        for some in self.layouts.alike(chosen):
            family = self.layouts.section(some[:, None])
            for demand in {own for own, _ in new}:
                values = np.array([load for own, load in new if own == demand])
                found = self._demands[demand].screen(family, values, self._threads)
                self._bound[some] = np.maximum(self._bound[some], found)
        self._met[chosen] = len(self._critical)

    def _advance(self, ranked: Indices) -> None:
        """Learns more about the first of these layouts."""
        if self._met[ranked[0]] == len(self._critical):
            return self._verify(int(ranked[0]))
        return self._screen(ranked[~self._known[ranked] & (self._met[ranked] < len(self._critical))][:_LARGEST_BATCH])

    def _likely_enough(self, ranked: Indices) -> int:
        """How many of these hold one that passes, if more steel is stronger. It also finds the loads that govern."""
        low, high = 0, len(ranked)
        while high - low > _SMALLEST_BATCH:
            if not self._known[ranked[middle := (low + high) // 2]]:
                self._verify(int(ranked[middle]))
            low, high = (low, middle) if self._bound[ranked[middle]] <= 1 else (middle, high)
        return high

    def _first_passing(self, among: Flags) -> int | None:
        while len(left := np.flatnonzero(among & (self._bound <= 1))):
            if self._known[left[0]]:
                return int(left[0])
            is_screened = self._met[left[0]] == len(self._critical)
            self._advance(left if is_screened else left[: self._likely_enough(left)])
        return None

    def lightest(self, fewer_than: float = np.inf) -> int | None:
        """Of those with fewer bars than this. Of equally light ones with equally few bars, it is the strongest."""
        area, count = self.layouts.area, self.layouts.count
        first = self._first_passing(self.allowed & (count < fewer_than))
        if first is None:
            return None
        return self.strongest(self.allowed & np.isclose(area, area[first], 1e-9, 0) & (count == count[first]))

    def strongest(self, among: Flags) -> int:
        """That with the least utilisation; or if each has an infinite one, the heaviest."""
        chosen = np.flatnonzero(among)
        while not self._known[(ranked := chosen[np.argsort(self._bound[chosen], kind="stable")])[0]]:
            if np.isinf(self._bound[ranked[0]]):
                break
            self._advance(ranked)
        return int(chosen[-1] if np.isinf(self._bound[ranked[0]]) else ranked[0])

    def governs(self, index: int, fewer_than: float = np.inf) -> str:
        """The loads, if a lighter layout keeps the rules. Otherwise the first rule that alone bars a lighter one."""
        lighter = (self.layouts.area < self.layouts.area[index] * (1 - 1e-9)) & (self.layouts.count < fewer_than)
        if (lighter & self.allowed).any() or self._bound[index] > 1:
            return "loads"
        alone = lighter & (np.sum(list(self._breaks.values()), 0) == 1)
        barring = (name for some in (alone, lighter) for name, own in self._breaks.items() if (own & some).any())
        return next(barring, "min_count")
