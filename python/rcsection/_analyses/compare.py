"""The closed form against fibre grids, on the user's own section."""

from __future__ import annotations

import time
from collections.abc import Iterable

import numpy as np

from .._base.arguments import Array
from .._model.fibres import Fibres, Method
from .._model.section import SectionModel
from .._results.comparison import Comparison
from .._results.state import State
from . import grids
from .curves import contour

SIZES = (3, 4, 5, 6, 8, 10, 12, 16, 20, 25, 32, 40, 50, 64, 80, 100)


def compare(section: SectionModel, meshes: Iterable[int | Fibres] = SIZES) -> Comparison:
    """The error and the time of fibre grids against the closed form.

    The cases are capacities at 19 levels of N inside the axial range, each at 24 angles. The error is the largest
    difference in moment, over the largest moment. Times are for one thread, without building the mesh; in a family,
    with building each member and its mesh.

    Parameters
    ----------
    section : Section
        One section, or a family of them.
    meshes : list of int or Fibres
        The grids to try. A number n stands for n by n cells.

    Returns
    -------
    Comparison
        With an entry for each mesh, from coarse to fine.

    Examples
    --------
    >>> result = rc.compare(column, meshes=[3, 25])
    >>> (result.error < 0.01).tolist()
    [False, True]
    """
    sizes = sorted_meshes(meshes)

    def timed(method: Method) -> tuple[State, float]:
        section.forces([0, 0, 0], method=method)
        times: list[float] = []
        while len(times) < 5 and sum(times) < 0.2:
            start = time.perf_counter()
            state = cases(section, method, threads=1)
            times.append(time.perf_counter() - start)
        return state, min(times) / max(state.n.size, 1)

    exact, exact_seconds = timed("exact")
    errors, seconds = [], []
    for mesh in sizes:
        state, spent = timed(mesh)
        errors.append(error_of(state, exact))
        seconds.append(spent)
    return Comparison(tuple(sizes), np.stack(errors, -1), np.array(seconds), exact_seconds)


def sorted_meshes(meshes: Iterable[int | Fibres]) -> list[Fibres]:
    """From coarse to fine."""
    sizes = [mesh if isinstance(mesh, Fibres) else Fibres(mesh, mesh) for mesh in meshes]
    if not sizes:
        raise ValueError("give at least one mesh")
    return sorted(sizes, key=lambda mesh: mesh.nx * mesh.ny)


def cases(section: SectionModel, method: Method, threads: int | None = None) -> State:
    """The capacities that are compared, shape (..., 19, 24)."""
    levels = grids.level_grid(section, 21)[..., 1:-1]
    return contour(section._with_axis(), levels, 24, method=method, threads=threads)


def error_of(state: State, exact: State) -> Array:
    """For each section, the largest difference in moment over its largest moment."""
    difference = np.hypot(state.mx - exact.mx, state.my - exact.my).max((-2, -1))
    return np.asarray(difference / np.hypot(exact.mx, exact.my).max((-2, -1)))
