"""The closed forms against meshes of fibres, on the user's own section."""

from __future__ import annotations

import time
from collections.abc import Iterable
from contextlib import suppress

import numpy as np
from numpy.typing import ArrayLike

from .._base import progress
from .._model.fibres import Fibres, Method
from .._model.section import SectionModel
from .._results.comparison import Comparison
from .mesh_errors import Errors, Measure

SIZES = (3, 4, 5, 6, 8, 10, 12, 16, 20, 25, 32, 40, 50, 64, 80, 100)
#: A time is the best of up to so many runs, within about so many seconds.
_RUNS, _PATIENCE = 9, 0.05
#: It is taken on at most so many of the cases.
_TIMED = 1000


def compare(
    section: SectionModel,
    meshes: Iterable[int | Fibres] = SIZES,
    *,
    of: Measure = "capacity",
    cases: ArrayLike | None = None,
) -> Comparison:
    """The error and the time of fibre meshes against the closed forms.

    By default, the cases are ultimate states over the whole surface, and the worst is searched for. Times are for one
    thread, without building the mesh; in a family, with building each member and its mesh.

    Parameters
    ----------
    section : Section
        One section, or a family of them.
    meshes : list of int or Fibres
        The meshes to try. A number n stands for a grid of n by n cells.
    of : "capacity", "forces" or "tangent"
        What is compared: the moments at the same N and `na_angle`, or the forces or the tangent at the same plane.
    cases : array_like, optional
        Your own cases: for a capacity, rows of (N, `na_angle`); otherwise strain planes, rows of (e0, kx, ky).

    Returns
    -------
    Comparison
        With an entry for each mesh, from coarse to fine.

    Examples
    --------
    >>> result = rc.compare(column, meshes=[3, 25])
    >>> (result.error < 0.01).tolist(), result.fibres.tolist()
    ([False, True], [9, 625])
    """
    return compared(section, meshes, of, cases, is_timed=True)


def compared(
    section: SectionModel, meshes: Iterable[int | Fibres], of: Measure, cases: ArrayLike | None, is_timed: bool
) -> Comparison:
    if not isinstance(section, SectionModel):
        raise TypeError(f"compare takes a Section, not {type(section).__name__}")
    listed = meshes if isinstance(meshes, Iterable) else [meshes]
    given = [mesh if isinstance(mesh, Fibres) else Fibres(mesh, mesh) for mesh in listed]
    if not given:
        raise ValueError("give at least one mesh")
    errors = Errors(section, of, cases)
    timed = errors.cases[..., :: errors.cases.shape[-2] // _TIMED + 1, :].copy()

    def seconds(method: Method) -> float:
        times: list[float] = []
        while is_timed and len(times) < _RUNS and sum(times) < _PATIENCE:
            start = time.perf_counter()
            found = errors.values(timed, method, threads=1)
            times.append(time.perf_counter() - start)
        return min(times) / max(found[..., 0].size, 1) if times else np.nan

    rows = []
    with progress.bar("meshes", len(given), None if is_timed else False, delay=1) as advance:
        for mesh in given:
            count = int(np.fmax.reduce(np.ravel(section._run("fibre_count", method=mesh)), initial=0))
            rows.append((mesh, errors.worst(mesh), count, seconds(mesh)))
            advance(1)
    closed = {"exact": seconds("exact")}
    for name in ("triangles", "rectangles"):
        with suppress(ValueError):  # It does not take this shape.
            closed[name] = seconds(name)
    in_order, worst, counts, times = zip(*sorted(rows, key=lambda row: row[2]), strict=True)
    error, local = np.stack(worst, -1)
    return Comparison(in_order, error, np.array(times), closed["exact"], local, np.array(counts), closed, of)
