"""The utilisation of loads."""

from __future__ import annotations

from functools import partial
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from .._base import core, progress
from .._base.arguments import Array, flag, triples
from .._model.fibres import Method
from .._model.least_steel import warn_if_lean
from .._model.section import SectionModel
from .._results.check import Check
from .._results.loads import heeded
from .._results.state import State

_PART = 50_000


def require_path(path: str) -> None:
    if path not in ("radial", "constant_n"):
        raise ValueError(f'path must be "radial" or "constant_n", not {path!r}')


def measured(
    section: SectionModel, loads: ArrayLike, path: str, peak: bool, method: Method, threads: int | None
) -> Check:
    """`check`, without its refusals and warnings."""
    require_path(path)
    records = section._run(path, *triples(loads, "loads"), method=method, threads=threads, peak=flag(peak, "peak"))
    return Check(records["load"], path, State(section, records["state"], method), records["utilisation"])


def measured_in_parts(
    section: SectionModel, loads: Array, path: str, peak: bool, method: Method, threads: int | None
) -> Check:
    """`measured` for the rows of a table, with a progress bar. It needs little memory beside its result."""
    if len(loads) <= _PART:
        return measured(section, loads, path, peak, method, threads)
    checked, records, usage = np.empty_like(loads), np.empty(len(loads), core.state_type()), np.empty(len(loads))
    with progress.bar("loads", len(loads), delay=1) as advance:
        for rows in (slice(first, first + _PART) for first in range(0, len(loads), _PART)):
            part = measured(section, loads[rows], path, peak, method, threads)
            checked[rows], records[rows], usage[rows] = part.loads, part.state._records, part._utilisation
            advance(len(part.loads))
    return Check(checked, path, State(section, records, method), usage)


def check(
    section: SectionModel,
    loads: ArrayLike,
    path: Literal["radial", "constant_n"] = "radial",
    *,
    peak: bool = False,
    method: Method = "exact",
    threads: int | None = None,
) -> Check:
    """The utilisation of each load against the true surface.

    Where the load's line crosses the surface more than once, the first crossing counts. Where prestress puts zero load
    outside the surface, a radial check measures from the result's `origin`. Where the code's minimum eccentricity
    raises a moment, the result's `loads` are the raised ones. A model that would falsify the verdict raises
    `ValueError`, unless it is `intended`, and so does a section that has a `column`.

    Parameters
    ----------
    loads : array_like, shape (..., 3)
        (N, Mx, My) about the reference point, in the section's units, compression positive.
    path : "radial" or "constant_n"
        How a load is scaled to reach the surface. With ``"radial"``, ``loads/utilisation`` lies on it;
        ``"constant_n"`` scales the moments alone.
    peak : bool
        Measure against the greatest load that the section reaches as the load grows along that line. It differs only
        for softening laws.
    method, threads
        As for `Section`.

    Returns
    -------
    Check
        Its `utilisation` has shape (...).

    Examples
    --------
    Under 1500 kN the column carries 617.6 kN*m. The first load is half of both:

    >>> print(f"{column.check([750e3, 308.8e6, 0]).utilisation:.3f}")
    0.500
    >>> print(f"{column.check([1500e3, 700e6, 0], 'constant_n').utilisation:.3f}")
    1.133
    """
    section._require_no_column("check")
    section._require_credible()
    options: Any = {"path": path, "peak": peak, "method": method, "threads": threads}
    result: Check = heeded(loads, section, partial(measured, **options), **options)
    warn_if_lean(section, result.loads[..., 0])
    return result
