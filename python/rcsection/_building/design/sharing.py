"""A few layouts for the members of one size."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ..._base.names import Indices
from ..._design.layouts import Layouts
from ..._design.search import Demand, Search


class Choice(NamedTuple):
    layout: int
    governs: str


class Sharing:
    """`lengths` holds that of each member, by the index that it has among the demands' `owners`."""

    def __init__(
        self, layouts: Layouts, demands: Sequence[Demand], lengths: Mapping[int, float], threads: int | None
    ) -> None:
        self._layouts, self._demands, self._lengths, self._threads = layouts, demands, lengths, threads
        self._n = np.full(max(lengths) + 1, -np.inf)
        for demand in demands:
            np.maximum.at(self._n, demand.owners, demand.n)

    def _search(self, members: Sequence[int] | Indices) -> Search:
        return Search(self._layouts, [demand.of_members(members) for demand in self._demands], self._threads)

    def _usage(self, layout: int, members: Indices) -> np.ndarray:
        """Of each member. It is above 1 too if the layout has less than that member's least steel."""
        section, usage = self._layouts.section(layout), np.zeros(len(self._n))
        for demand in (each.of_members(members) for each in self._demands):
            if len(demand.values):
                np.maximum.at(usage, demand.owners, demand.usage(section, self._threads)[0])
        least = self._layouts.rules.least_ratio(self._n[members])
        return np.asarray(np.maximum(usage[members], least / self._layouts.sparsest[layout]))

    def _rungs(self, advance: Callable[[int], None]) -> tuple[dict[int, list[int]], dict[int, Choice]]:
        """The members by a light layout that passes them; and the nearest miss of each that none passes.

        The least loaded member that is left gets its own lightest layout, and takes along all others that this passes.
        """
        left, rungs, misses = np.array(sorted(self._lengths, key=self._n.__getitem__)), dict[int, list[int]](), {}
        while len(left):
            search, first, left = self._search(left[:1]), int(left[0]), left[1:]
            if (layout := search.lightest()) is None:
                misses[first] = Choice(search.strongest(search.allowed), "loads")
                advance(1)
                continue
            usage = self._usage(layout, left)
            rungs.setdefault(layout, []).extend([first, *left[usage <= 1].tolist()])
            advance(1 + int(np.count_nonzero(usage <= 1)))
            left = left[np.argsort(usage, kind="stable")][np.count_nonzero(usage <= 1) :]
        return dict(sorted(rungs.items())), misses

    def _split(self, rungs: dict[int, list[int]], most: int) -> list[list[int]]:
        """Into runs of rungs, so that the steel is least if each run takes its heaviest layout."""
        layouts = list(rungs)
        lengths = np.cumsum([0, *(sum(map(self._lengths.__getitem__, own)) for own in rungs.values())])
        # For each count of the first rungs: their least steel, and the runs that have it.
        best: list[tuple[float, list[list[int]]]] = [(0.0, []), *[(np.inf, [])] * len(layouts)]
        for _ in range(min(most, len(layouts))):
            for end in range(len(layouts), 0, -1):
                area = self._layouts.area[layouts[end - 1]]
                for start in range(end):
                    if (steel := best[start][0] + area * (lengths[end] - lengths[start])) < best[end][0]:
                        best[end] = steel, [*best[start][1], layouts[start:end]]
        return best[-1][1]

    def choices(self, most: int, advance: Callable[[int], None]) -> dict[int, Choice]:
        """For each member. There are more than `most` layouts only where no one layout passes all its sharers."""
        rungs, found = self._rungs(advance)
        runs = self._split(rungs, most)
        while runs:
            members = [member for rung in runs[-1] for member in rungs[rung]]
            search, run = self._search(members), runs.pop()
            if (layout := search.lightest()) is None:
                runs += [run[: len(run) // 2], run[len(run) // 2 :]]
            else:
                found |= dict.fromkeys(members, Choice(layout, search.governs(layout)))
        return found
