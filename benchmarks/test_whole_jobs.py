"""Whole jobs, each on a section that has just been built."""

import ctypes
import platform
from functools import partial
from timeit import timeit

import numpy as np
import pytest
from peers import Genkai, peer_or_skip
from rcsection import _core
from support.real_sections import SECTIONS
from support.trials import FamilyTrial
from targets import JOBS, REAL_JOBS
from workload import RealWorkload, column, varied

LOAD = [1.5e6, 4e8, 0]
OURS = {
    "diagram": lambda section: section.diagram(0, 41, threads=1),
    "required_steel": lambda section: section.required_steel(LOAD, threads=1),
    "contour": lambda section: section.contour(1.5e6, 72, threads=1),
    "moment_curvature": lambda section: section.moment_curvature(1.5e6, points=40, threads=1),
}
#: genkai's diagram holds the angle of the neutral axis, which on this column is also the moment's.
THEIRS = {
    "diagram": lambda section: [section.moment_interaction(angle, 41) for angle in (0, np.pi)],
    "required_steel": lambda section: section.size_reinforcement(*np.negative(LOAD)),
    "contour": lambda section: section.biaxial(-1.5e6, 72),
    "moment_curvature": lambda section: section.moment_curvature(0, -1.5e6, 40),
}
MEMBERS = 2000


@pytest.mark.parametrize("job", JOBS)
def test_standard_column(timed, job):
    timed(f"a new column's {job}", lambda: OURS[job](column()), rounds=300)


@pytest.mark.parametrize("job", JOBS)
def test_standard_column_in_genkai(timed, job):
    peer = peer_or_skip(Genkai)
    timed(f"genkai's {job}", lambda: THEIRS[job](peer.build()), rounds=300 if job == "diagram" else 20)


@pytest.mark.parametrize("job", REAL_JOBS)
@pytest.mark.parametrize("name", SECTIONS)
def test_real_section(timed, name, job):
    loads, rounds = RealWorkload(SECTIONS[name]()).loads, 4
    count, ask = {
        "first check": (40, lambda section, i: section.check(loads[i], threads=1).state.ok),
        "diagram": (2, lambda section, i: section.diagram(90 * i, 41, threads=1).ok.any()),
        "required_steel": (2, lambda section, i: section.required_steel(loads[10 * i : 10 * i + 10], threads=1)),
    }[job]
    if job == "required_steel" and not SECTIONS[name]().steel_area:
        pytest.skip("it has no bars")
    fresh = [[SECTIONS[name]() for _ in range(count)] for _ in range(rounds)]
    assert timed(f"{job}, {name}", lambda: all(map(ask, fresh.pop(), range(count))), count, rounds, warm=False)


def test_family(timed):
    family = varied(np.linspace(400, 600, MEMBERS))
    assert timed("a member's check", lambda: family.check([1.5e6, 3e8, 1e8], threads=1), MEMBERS).passes.all()


def test_diagrams_of_a_family(timed):
    family = varied(np.linspace(400, 600, MEMBERS))
    assert timed("a member's diagram", lambda: family.diagram(0, 41, threads=1), MEMBERS, 4).ok.all()


def test_the_slowest_single_load(timed):
    """Among the campaign's loads near the surface, near the tips and on the axes, on two sections of each family."""
    cases = []
    for seed in range(36):
        trial = FamilyTrial(seed, 0.3)
        for path in ("radial", "constant_n"):
            loads, counts = trial.loads(150, path)[0], [_core.integrations()]
            for load in loads:
                trial.section.check(load, path, threads=1)
                counts.append(_core.integrations())
            call = partial(trial.section.check, loads[np.diff(counts).argmax()], path, threads=1)
            cases.append((timeit(call, number=1), call))
    timed("the slowest single load", max(cases, key=lambda case: case[0])[1], rounds=3)


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="it asks glibc for the memory in use")
def test_what_a_section_keeps(noted):
    class Info(ctypes.Structure):
        _fields_ = [("fields", ctypes.c_size_t * 10)]

    info = ctypes.CDLL(None).mallinfo2
    info.restype = Info
    before, sections = info().fields[7], [column() for _ in range(1000)]
    for section in sections:
        for job in OURS.values():
            job(section)
        section.check(LOAD)
    noted("a column after every job, outside Python [kB]", (info().fields[7] - before) / 1e6)
