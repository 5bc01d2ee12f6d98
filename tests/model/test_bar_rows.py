"""Rows of equal bars are summed in closed form. The expected values sum the bars one by one."""

import numpy as np
import pytest
import rcsection as rc
from rcsection import laws
from support.sections import assert_close

pytestmark = pytest.mark.usefixtures("instruction_set")

OUTLINE = rc.shapes.Rectangle(3000, 4000)
FY, MODULUS, HARDENING, PRESTRAIN = 400, 200e3, 5e3, 0.0007
STEEL = laws.ElasticPlastic(FY, MODULUS, hardening=HARDENING)


def row(start, end, count):
    return np.linspace(start, end, count)


FACES = row((-60, -1900), (-60, 1900), 20), row((60, -1900), (60, 1900), 20)
SKEW = row((-1200, -700), (900, 1500), 17)
LAYOUTS = {
    "a skew row": SKEW,
    "two rows and loose bars": np.r_[[(7, 9)], SKEW, [(-300, 800), (40, -1000)], row((-1400, 1900), (1400, 1900), 8)],
    "two faces in turn": np.stack(FACES, 1).reshape(-1, 2),
    "shuffled": np.random.default_rng(0).permutation(np.r_[*FACES, row((-1400, 1950), (1400, 1950), 11)]),
    "a row with one bar out of line": SKEW + 1e-3 * (np.arange(17) == 9)[:, None],
    "a spacing that creeps": SKEW * (1 + 1e-8 * np.arange(17))[:, None],
    "bundles": np.repeat(SKEW, 2, 0),
    "all in one place": np.tile([100.0, 200.0], (16, 1)),
}
RANDOM = np.random.default_rng(1).normal(size=(60, 3)) * [2e-3, 2e-6, 2e-6]
PLANES = np.r_[RANDOM, RANDOM[:9] * [1, 0, 0], RANDOM[:9] * [1, 1, 0], RANDOM[:9] * [1, 0, 1], RANDOM[:9] * [1, 40, 40]]


def steel(strain):
    beyond = np.maximum(np.abs(strain) - FY / MODULUS, 0)
    return MODULUS * strain - (MODULUS - HARDENING) * np.sign(strain) * beyond, np.where(beyond, HARDENING, MODULUS)


def parabola(strain):
    rest = 1 - np.clip(strain / 0.002, 0, 1)
    return 20 * (1 - rest**2), np.where(strain > 0, 20_000 * rest, 0)


@pytest.mark.parametrize("areas", [200, [200] * 9 + [300]], ids=["equal", "every tenth larger"])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_bars_add_what_each_carries_less_what_it_displaces(layout, areas):
    xy, plain = LAYOUTS[layout], rc.Section(rc.Region(OUTLINE, laws.ParabolaRectangle(20)))
    areas, levers = np.resize(areas, len(xy)), np.c_[np.ones(len(xy)), xy[:, ::-1]]
    section = rc.Section(*plain.parts, rc.Bars(xy, STEEL, areas, prestrain=PRESTRAIN), intended=["overlap"])
    stress, slope = np.subtract(steel(PLANES @ levers.T - PRESTRAIN), parabola(PLANES @ levers.T))
    scale = 20 * 3000 * 4000 * np.array([1, 4000, 3000])
    assert_close(section.forces(PLANES) - plain.forces(PLANES), stress * areas @ levers, 1e-13 * scale)
    assert_close(
        section.stiffness(PLANES) - plain.stiffness(PLANES),
        np.einsum("pb,bi,bj->pij", slope * areas, levers, levers),
        1e-10 * np.outer(scale, [1, 4000, 3000]),
    )


@pytest.mark.parametrize("areas", [200, [200] * 9 + [300]], ids=["equal", "every tenth larger"])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_bars_displace_a_block_as_round_regions_would(layout, areas):
    """The circles' own integrator, which is held to quadrature elsewhere, gives what each bar takes away."""
    xy, block = LAYOUTS[layout], laws.StressBlock(20, 0.8, 0.0035)
    areas, plain = np.resize(areas, len(xy)), rc.Section(rc.Region(OUTLINE, block))
    bars, options = rc.Bars(xy, STEEL, areas), {"reference": (0, 0), "intended": ["overlap"]}
    net, gross = (rc.Section(*plain.parts, bars, deduct=deduct, **options) for deduct in (True, False))
    holes = [rc.shapes.Circle(2 * np.sqrt(area / np.pi), at) for area, at in zip(areas, xy, strict=True)]
    holed = [rc.Section(rc.Region(OUTLINE, block, [hole]), **options) for hole in holes]
    # Each plane has the block's edge within one of the bars.
    top = np.abs(PLANES[:, 1:]) @ [2000, 1500]
    edge = np.sum(PLANES[:, 1:] * (np.resize(xy, (len(PLANES), 2))[:, ::-1] + 3), -1)
    planes = np.c_[(0.2 * top - edge) / 0.8, PLANES[:, 1:]][top > 1e-5]
    scale = 20 * 3000 * 4000 * np.array([1, 4000, 3000])
    for name, size in ("forces", 1e-12 * scale), ("stiffness", 1e-7 * np.outer(scale, [1, 4000, 3000])):
        ours, whole, solid, *others = (getattr(each, name)(planes) for each in (net, gross, plain, *holed))
        assert_close(ours - whole, np.sum(others - solid, 0), size)
