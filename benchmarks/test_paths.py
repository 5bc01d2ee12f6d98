"""The other laws and shapes, and how time grows with size."""

import numpy as np
import pytest
import rcsection as rc
from workload import CASES, EXAMPLES, STEEL, column, pier, workload

laws = rc.laws
SECTIONS = {
    "parabola": column,
    "Sargin": lambda: column(laws.Sargin(20, 0.0022, 0.0035, 2.3)),
    "exponent 1.437": lambda: column(laws.ParabolaRectangle(20, n=1.437)),
    "polynomial": lambda: column(laws.Polynomial(20, [985, -312e3, 306e5, -257e6], 0.004)),
    "piecewise": lambda: column(laws.Piecewise([0, 0.00175, 0.0035], [0, 20, 20])),
    "Mander": lambda: column(laws.Mander(20, 22e3, 0.008, 1)),
    "stress block": lambda: column(laws.StressBlock(20, 0.8, 0.0035)),
    "circle": lambda: rc.Section(
        rc.Region(rc.shapes.Circle(600), laws.ParabolaRectangle(20)), rc.Bars.ring(250, STEEL, count=12, diameter=20)
    ),
    "hollow pier": lambda: pier(64, 200),
    "ACI column": lambda: rc.read_section(EXAMPLES / "aci-column.toml"),
    "L-shaped wall": lambda: rc.read_section(EXAMPLES / "l-wall.toml"),
}


def cases(section, count):
    """The workload, at the same shares of this section's axial range."""
    n = np.interp(workload().n[:count], column().axial_range, section.axial_range)
    return n, workload().angle[:count]


@pytest.mark.parametrize("analysis", ["forces", "capacity", "moment angle", "check"])
@pytest.mark.parametrize("name", SECTIONS)
def test_path(timed, name, analysis):
    section, count = SECTIONS[name](), 20_000
    n, angle = cases(section, count)
    state = section.capacity(n, na_angle=angle)
    planes, loads = state.strain.copy(), state.forces / 2
    call = {
        "forces": lambda: np.isfinite(section.forces(planes, threads=1)).any(),
        "capacity": lambda: section.capacity(n, na_angle=angle, threads=1).ok.all(),
        "moment angle": lambda: section.capacity(n, moment_angle=angle, threads=1).ok.mean() > 0.9,
        "check": lambda: section.check(loads, threads=1).passes.all(),
    }[analysis]
    assert timed(f"{analysis}, {name}", call, count, 15 if analysis == "forces" else 4)


@pytest.mark.parametrize("name", SECTIONS)
def test_first_check(timed, name):
    """One load on each of many sections that have just been built."""
    sections = [SECTIONS[name]() for _ in range(100)]
    states = [
        section.capacity(n, na_angle=angle)
        for section, n, angle in zip(sections, *cases(sections[0], 100), strict=True)
    ]

    def call():
        return all(state.section.check(state.forces / 2, threads=1).passes for state in states)

    assert timed(f"first check, {name}", call, len(states), 1, warm=False)


@pytest.mark.parametrize("times", [1, 10, 100])
def test_growth_with_vertices_and_bars(timed, times):
    section, count = pier(64 * times, 200 * times), 20_000 // times
    n, angle = cases(section, count)
    assert timed(
        f"{times}x the pier", lambda: section.capacity(n, na_angle=angle, threads=1), rounds=5, cases=count
    ).ok.all()


@pytest.mark.parametrize("times", [1, 10, 100])
def test_growth_with_the_batch(timed, times):
    section, (n, angle) = column(), (np.resize(values, CASES // 10 * times) for values in cases(column(), CASES))
    assert timed(f"{times}x the batch", lambda: section.capacity(n, na_angle=angle, threads=1), rounds=5).ok.all()
