"""What every method of checking a column finds."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from .._analyses.check import measured
from .._base.arguments import Array
from .._model.fibres import Method
from .._results.check import Check
from .._section import Section

#: What can govern. `Findings.governs` holds an index into these.
GOVERNS = ("section", "stability", "second_order_limit", "no_answer")
SECTION, STABILITY, SECOND_ORDER_LIMIT, NO_ANSWER = range(4)
#: As `directing_share` in the core.
_DIRECTING = 0.01


class Findings(NamedTuple):
    """The cases' shape stands before each array's own."""

    utilisation: Array
    governs: Any
    #: (3,): the load on the section that governs. It is NaN where that lies along the member in the general method.
    forces: Array
    #: (2, 3): for the general method, the first-order loads at the ends with the imperfection that governs.
    imperfect: Array
    steps: dict[str, Any]


class Step(NamedTuple):
    """What a report says of one of a method's numbers. `unit` is a kind, as `Units._of` takes it."""

    words: str
    unit: str = ""
    clause: str = ""


def is_worse(new: Array, old: Array) -> Any:
    return (new > old) | (np.isnan(new) & ~np.isnan(old))


def arms(section: Section) -> Array:
    """The forces of a unit N at the gross centroid, shape (..., 3)."""
    x, y = np.subtract(section.gross_properties().centroid, section.reference)
    return np.stack(np.broadcast_arrays(1.0, y, x), -1)


def with_n(section: Section, loads: Array, n: Array) -> Array:
    """The loads with another N, and the same moments about the gross centroid. `n` has their shape, less its last."""
    return np.asarray(loads + (n - loads[..., 0])[..., None] * arms(section))


def about_centroid(section: Section, loads: Array) -> Array:
    """Mx and My about the gross centroid at each end or station: shape (..., places, 2)."""
    return np.asarray(loads - loads[..., :1] * arms(section)[..., None, :])[..., 1:]


def larger_first(moments: Array) -> Array:
    """For each axis, the end moment of greater size, and then the other."""
    return np.where(np.abs(moments[..., :1, :]) >= np.abs(moments[..., 1:, :]), moments, moments[..., ::-1, :])


def direction(larger: Array, least: Array) -> Array:
    """The angle from x towards which Mx and My, shape (..., 2), bend a round section; 0 if they are round-off.

    They are that while they are a small share of `least`, the moment of the imperfection.
    """
    mx, my = np.moveaxis(larger, -1, 0)
    return np.where(np.hypot(mx, my) > _DIRECTING * least, np.arctan2(mx, my), 0.0)


def _section_check(section: Section, loads: Array, above: Any, method: Method, threads: int | None) -> Check:
    """Where crushing gives a utilisation `above` this, that of a law that softens is measured against the peak.

    A code's phi is for crushing alone.
    """
    found = measured(section, loads, "radial", False, method, threads)
    matters = found._utilisation > above
    if section._factored or not (matters.any() and section._peaks_early()):
        return found
    peaks = measured(section, np.where(matters[..., None], loads, 0), "radial", True, method, threads)
    checked = np.where(matters[..., None], peaks.loads, found.loads)
    return Check(checked, "radial", found.state, np.where(matters, peaks._utilisation, found._utilisation))


def worst_section_check(
    section: Section, loads: list[Array], method: Method, threads: int | None, above: Any = np.inf
) -> tuple[Array, Array]:
    """The greatest utilisation of the section under these loads, and that load as it was checked."""
    first = _section_check(section, loads[0], above, method, threads)
    usage, forces = first._utilisation, first.loads
    for index, load in enumerate(loads[1:], 1):
        if not any(np.array_equal(load, earlier) for earlier in loads[:index]):
            other = _section_check(section, load, np.maximum(above, usage), method, threads)
            worse = is_worse(other._utilisation, usage)
            usage, forces = np.where(worse, other._utilisation, usage), np.where(worse[..., None], other.loads, forces)
    return usage, forces
