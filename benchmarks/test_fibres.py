"""The closed form against grids, each with its error."""

import numpy as np
import pytest
import rcsection as rc
from workload import column, workload


@pytest.mark.parametrize("size", [25, 100])
def test_grid(timed, noted, size):
    section, work, mesh = column(), workload(), rc.Fibres(size, size)
    count, name = (200_000 if size == 25 else 20_000), f"{size} x {size} fibres"
    forces = timed(f"forces, {name}", lambda: section.forces(work.planes[:count], method=mesh, threads=1), count, 5)
    error = (np.abs(forces - work.forces[:count]) / np.abs(work.forces).max(0)).max()
    noted(f"error of forces, {name} [ppm]", 1e6 * error)
    assert error < 10 / size**2  # A guard against a broken grid; the figure itself is reported.


@pytest.mark.parametrize("size", [25, 100])
def test_capacity_on_a_grid(timed, size):
    section, mesh, count = column(), rc.Fibres(size, size), 20_000 if size == 25 else 2_000
    n, angle, name = workload().n[:count], workload().angle[:count], f"capacity, {size} x {size} fibres"
    assert timed(name, lambda: section.capacity(n, na_angle=angle, method=mesh, threads=1), count, 5).ok.all()


@pytest.mark.parametrize("method", ["triangles", "rectangles"])
def test_closed_form(timed, method):
    section, work = column(), workload()
    forces = timed(f"forces, {method}", lambda: section.forces(work.planes, method=method, threads=1), len(work.n))
    assert np.allclose(forces, work.forces, atol=1e-3)
