"""The worst load of each of many members, without checking those that are sure to be less."""

from __future__ import annotations

import numpy as np

from .._base.arguments import Array, triples
from .._base.names import Flags, Indices
from .._model.section import SectionModel
from .check import measured
from .ultimate import capacity

#: With fewer loads than this, or than so many for each member, it is quicker to check them all.
_FEW, _FEW_EACH = 300, 6
#: The share of the axial strength near which a column carries its greatest moment.
_BALANCED = 0.4


def _first_greatest(values: Array, starts: Indices) -> Indices:
    """The index of the greatest value in each run. NaN counts as greatest of all."""
    greatest = np.repeat(np.maximum.reduceat(values, starts), np.diff(starts, append=len(values)))
    found = np.flatnonzero((values == greatest) | np.isnan(values))
    return found[np.searchsorted(found, starts)]


def _guesses(section: SectionModel, loads: Array, starts: Indices) -> Indices:
    """For each member, the loads that seem closest to failing in compression and in tension. Any would do."""
    (low, high), (n, mx, my) = section.axial_range, loads.T
    states = capacity(section, [[0], [_BALANCED * high]], na_angle=[0, 90], threads=1)
    (bent_x, bent_y), (most_x, most_y) = np.hypot(states.mx, states.my)
    crushing = n / high + (1 - _BALANCED) * np.sqrt((mx / most_x) ** 2 + (my / most_y) ** 2)
    relief = np.where(n > 0, (most_x / bent_x + most_y / bent_y - 2) / (2 * _BALANCED * high), -1 / np.float64(low))
    yielding = np.sqrt((mx / bent_x) ** 2 + (my / bent_y) ** 2) - relief * n
    return np.stack([_first_greatest(crushing, starts), _first_greatest(yielding, starts)])


def may_reach(section: SectionModel, loads: Array, usage: Array, threads: int | None) -> Flags:
    """Whether the radial utilisation of each load may be as great as its `usage`."""
    return np.asarray(section._run("clearance", *triples(loads / usage[:, None], "loads"), threads=threads) == 0)


def governing(
    section: SectionModel, loads: Array, starts: Indices, path: str, peak: bool, threads: int | None
) -> tuple[Indices, Array]:
    """The index of each member's first load with the greatest utilisation, and that. Members begin at `starts`."""

    def utilisation(rows: Indices) -> Array:
        return measured(section, loads[rows], path, peak, "exact", threads)._utilisation

    usage, wanted = np.full(len(loads), -np.inf), np.ones(len(loads), bool)
    if path == "radial" and len(loads) > max(_FEW, _FEW_EACH * len(starts)):
        with np.errstate(all="ignore"):
            guesses = _guesses(section, loads, starts)
            usage[guesses] = utilisation(guesses)
            so_far = np.repeat(usage[guesses].max(0), np.diff(starts, append=len(loads)))
            wanted = may_reach(section, loads, so_far, threads)
        wanted[guesses] = False
    usage[wanted] = utilisation(np.flatnonzero(wanted))
    worst = _first_greatest(usage, starts)
    return worst, usage[worst]
