"""The closed form against fibre grids, on the user's own section."""

from __future__ import annotations

import time
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _grids
from ._fibres import Fibres
from ._value import Stored

if TYPE_CHECKING:
    from ._fibres import Method
    from ._section import Section
    from ._state import State
    from ._value import Array

SIZES = (3, 4, 5, 6, 8, 10, 12, 16, 20, 25, 32, 40, 50, 64, 80, 100)


@dataclass(frozen=True, eq=False, repr=False)
class Comparison(Stored):
    """For each of `meshes`, from coarse to fine, the `error` and the `seconds` of one capacity."""

    meshes: tuple[Fibres, ...]
    error: Array
    seconds: Array
    exact_seconds: float

    def coarsest(self, tolerance: float) -> Fibres | None:
        """The coarsest mesh that, with every finer one, is within `tolerance`. One lucky mesh is not enough."""
        if not tolerance > 0:
            raise ValueError(f"tolerance must be positive, not {tolerance}")
        within = int(np.cumprod(self.error[::-1] <= tolerance).sum())
        return self.meshes[-within] if within else None

    def table(self) -> dict[str, Any]:
        """Columns by name, as pandas and polars take them."""
        nx, ny = np.transpose([(mesh.nx, mesh.ny) for mesh in self.meshes])
        ratio = self.seconds / self.exact_seconds
        return {"nx": nx, "ny": ny, "error": self.error, "seconds": self.seconds, "time_over_exact": ratio}

    def plot(self, ax: Any = None) -> Any:
        """Error against time, on a matplotlib `ax`, which is returned."""
        from ._plots import curves

        return curves.comparison(self, ax)

    def __repr__(self) -> str:
        rows = [f"{'mesh':>11}  {'error':>8}  {'us/case':>9}  {'x exact':>8}"]
        rows.append(f"{'exact':>11}  {'':>8}  {self.exact_seconds * 1e6:9.2f}  {1:8.1f}")
        for nx, ny, error, seconds, ratio in zip(*self.table().values(), strict=True):
            rows.append(f"{f'{nx} x {ny}':>11}  {error:8.1e}  {seconds * 1e6:9.2f}  {ratio:8.1f}")
        return "\n".join(rows)


def compare(section: Section, meshes: Iterable[int | Fibres] = SIZES) -> Comparison:
    """The error and the time of fibre grids against the closed form. A number n stands for n by n cells.

    The cases are capacities at 19 levels of N inside the axial range, each at 24 angles. The error is the
    largest difference in moment, over the largest moment. Times are for one thread, without building the mesh.
    """
    section._require_one("compare")
    grids = [mesh if isinstance(mesh, Fibres) else Fibres(mesh, mesh) for mesh in meshes]
    if not grids:
        raise ValueError("give at least one mesh")
    grids.sort(key=lambda mesh: mesh.nx * mesh.ny)
    levels = np.linspace(*_grids.bounded(section.axial_range), 21)[1:-1]

    def run(method: Method) -> tuple[State, float]:
        section.forces([0, 0, 0], method=method)
        times: list[float] = []
        while len(times) < 5 and sum(times) < 0.2:
            start = time.perf_counter()
            state = section.contour(levels, 24, method=method, threads=1)
            times.append(time.perf_counter() - start)
        return state, min(times) / state.n.size

    exact, exact_seconds = run("exact")
    states, seconds = zip(*map(run, grids), strict=True)
    error = np.array([np.hypot(state.mx - exact.mx, state.my - exact.my).max() for state in states])
    return Comparison(tuple(grids), error / np.hypot(exact.mx, exact.my).max(), np.array(seconds), exact_seconds)
