"""The headline speeds."""

import numpy as np
import pytest
from workload import CASES, column, workload


def test_forces(timed):
    section, work = column(), workload()
    assert np.allclose(
        timed("forces", lambda: section.forces(work.planes, threads=1), CASES, 40), work.forces, atol=1e-3
    )


@pytest.mark.parametrize(("threads", "name"), [(1, "capacity"), (2, "capacity, two threads")])
def test_capacity(timed, threads, name):
    section, work = column(), workload()
    assert timed(name, lambda: section.capacity(work.n, na_angle=work.angle, threads=threads), CASES).ok.all()


def test_one_call_of_forces(timed):
    section, planes = column(), list(workload().planes[:2000])
    assert np.isfinite(timed("forces, one call", lambda: [section.forces(plane) for plane in planes], 2000)).all()


def test_one_call_of_capacity(timed):
    section, cases = column(), np.c_[workload().n, workload().angle][:2000].tolist()
    states = timed("capacity, one call", lambda: [section.capacity(n, na_angle=angle) for n, angle in cases], 2000)
    assert all(state.ok for state in states)


def test_equilibrium(timed):
    section, work = column(), workload()
    assert timed("equilibrium", lambda: section.equilibrium(work.loads, threads=1), CASES).ok.all()


def test_check(timed):
    section, work = column(), workload()
    assert timed("radial check", lambda: section.check(work.loads, threads=1), CASES, 5).passes.all()
