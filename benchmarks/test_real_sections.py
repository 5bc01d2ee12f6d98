"""Sixteen sections as engineers draw them: each against its own `forces`, and against genkai where that can."""

import numpy as np
import pytest
import rcsection as rc
from peers import GenkaiSection, peer_or_skip
from support.real_sections import SECTIONS
from targets import IN_GENKAI, REAL_ANALYSES
from workload import REAL_CASES, RealWorkload


@pytest.mark.parametrize("analysis", ["forces", *REAL_ANALYSES])
@pytest.mark.parametrize("name", SECTIONS)
def test_real_section(timed, name, analysis):
    section = SECTIONS[name]()
    work = RealWorkload(section)
    call, answered = {
        "forces": (lambda: section.forces(work.planes, threads=1), np.isfinite),
        "na_angle": (lambda: section.capacity(work.n, na_angle=work.angle, threads=1), lambda r: r.ok),
        "moment_angle": (lambda: section.capacity(work.n, moment_angle=work.moment_angle, threads=1), lambda r: r.ok),
        "radial": (lambda: section.check(work.loads, threads=1), lambda r: r.state.ok),
        "constant_n": (
            lambda: section.check(work.loads, "constant_n", threads=1),
            lambda r: r.state.status != "not_converged",
        ),
    }[analysis]
    rounds = {"forces": 300, "na_angle": 40}.get(analysis, 8)
    assert answered(timed(f"{analysis}, {name}", call, REAL_CASES, rounds)).mean() > 0.99


@pytest.mark.parametrize("name", IN_GENKAI)
def test_capacity_in_genkai(timed, name):
    section, count = SECTIONS[name](), 100
    work = RealWorkload(section)
    n, angle = work.n[:count], work.angle[:count]
    call, convert = peer_or_skip(lambda: GenkaiSection(section)).capacity(n, angle)
    # That it was asked the same question. Its bars displace nothing, and its moments are about the drawing's origin.
    expected = rc.Section(*section.parts, deduct=False, reference=(0, 0)).capacity(n, na_angle=angle).forces
    assert (np.abs(convert(call()) - expected) <= 1e-5 * np.abs(expected).max(0)).all()
    timed(f"genkai capacity, {name}", call, count, 5)
