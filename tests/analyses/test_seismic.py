"""States at chosen strains, and confinement, against hand formulas."""

import math

import mpmath
import numpy as np
import pytest
import rcsection as rc
from rcsection import laws, shapes
from scipy.optimize import brentq

WIDTH, DEPTH, FC, FY, AREA = 300, 450, 30, 500, 1500
TIES = {"diameter": 12, "spacing": 100, "fy": 400, "bar_diameter": 25, "bar_count": 12}


def beam(area=AREA):
    concrete = rc.Region(shapes.Rectangle(WIDTH, 500), laws.ParabolaRectangle(FC, eps_cu=0.006))
    return rc.Section(concrete, rc.Bars([(0, 250 - DEPTH)], laws.ElasticPlastic(FY, 200e3), area=area), deduct=False)


def by_hand(top=None, steel=None):
    """The curvature and the moment of the beam without N, at one of these strains."""

    def state(x):
        kappa = top / x if top else steel / (DEPTH - x)
        t = kappa * x / 0.002
        fullness, moment = (
            (t - t * t / 3, 2 * t / 3 - t * t / 4) if t < 1 else (1 - 1 / (3 * t), 0.5 - 1 / (12 * t * t))
        )
        tension = AREA * min(FY, 200e3 * kappa * (DEPTH - x))
        return FC * WIDTH * x * fullness - tension, kappa, tension * (DEPTH - x + x * moment / fullness)

    return state(brentq(lambda x: state(x)[0], 1, 400, xtol=1e-12))[1:]


@pytest.mark.parametrize("angle", ["na_angle", "moment_angle"])
def test_the_state_at_a_strain(angle):
    curve = beam().moment_curvature(0, points=3, **{angle: 0})
    for state, expected in [
        (curve.at_strain(concrete=0.001), by_hand(top=0.001)),
        (curve.at_strain(steel=0.01), by_hand(steel=0.01)),
        (curve.at_strain(concrete=0.003, steel=0.02), by_hand(top=0.003)),
        (curve.at_strain(concrete=0.006), by_hand(top=0.006)),
    ]:
        assert (state.strain[1], state.mx) == pytest.approx(expected, 1e-7)
    assert curve.at_strain(concrete=[0.002, 0.007]).status.tolist() == ["ok", "no_solution"]


@pytest.mark.parametrize("given", [{}, {"steel": -0.01}, {"concrete": 3.5}, {"concrete": np.nan}])
def test_a_strain_that_is_none(given):
    with pytest.raises(ValueError, match="at_strain"):
        beam().moment_curvature(0).at_strain(**given)


def test_the_nominal_yield_curvature():
    (kappa, first), nominal = by_hand(steel=FY / 200e3), min(by_hand(top=0.004), by_hand(steel=0.015))[1]
    found = beam([[AREA], [2 * AREA]]).moment_curvature(0).nominal_yield_curvature
    assert found[0] == pytest.approx(kappa * nominal / first, 1e-7)
    assert beam().moment_curvature(0, max_curvature=1e-5).nominal_yield_curvature == pytest.approx(found[0])


def test_the_side_of_first_yield():
    outline = shapes.Rectangle(400, 400)
    bars = rc.Bars.perimeter(outline, laws.ElasticPlastic(400, 200e3), cover_to_centre=40, nx=2, ny=2, diameter=20)
    section = rc.Section(rc.Region(outline, laws.ParabolaRectangle(FC)), bars)
    assert section.moment_curvature([0, 4e6, 9e6]).first_yield_in.tolist() == ["tension", "compression", "none"]


@pytest.mark.parametrize(
    ("core", "options", "share"),
    [
        (shapes.Circle(500), {"spiral": True}, 4 * 36 * math.pi / (500 * 100)),
        (shapes.Rectangle(400, 600), {"legs": (4, 3)}, 36 * math.pi * (4 * 400 + 3 * 600) / (400 * 600 * 100)),
    ],
)
def test_the_strength_and_the_strain_that_ties_give(core, options, share):
    pressure = rc.tie_pressure(core, **TIES, **options)
    fcc = FC * (-1.254 + 2.254 * math.sqrt(1 + 7.94 * pressure / FC) - 2 * pressure / FC)
    assert laws.Mander(FC, 27e3, 0.01, [0, pressure]).fcc == pytest.approx([FC, fcc])
    strain = rc.tie_ultimate_strain(core, fc=FC, eps_su=0.1, **TIES, **options)
    assert strain == pytest.approx(0.004 + 1.4 * share * 400 * 0.1 / fcc)


@pytest.mark.parametrize(("fc", "pressure"), [(15, 14), (30, 2), (80, 8), (95, 0)])
@pytest.mark.parametrize(
    ("bottom", "top"), [(-0.03, 0.02), (-1e-8, 0.008), (1e-6, 0.0084), (0.001, 0.03), (-1e-3, 1e-5)]
)
def test_a_confined_circle_against_quadrature(fc, pressure, bottom, top):
    modulus, limit = 5000 * fc**0.5, 0.025
    fcc = fc * (2.254 * math.sqrt(1 + 7.94 * pressure / fc) - 2 * pressure / fc - 1.254)
    peak = 0.002 * (1 + 5 * (fcc / fc - 1))
    r, e0, k = modulus / (modulus - fcc / peak), (top + bottom) / 2, (top - bottom) / 2

    def force(y):
        x = min(max(e0 + k * y, 0), limit) / peak
        return 2 * mpmath.sqrt(1 - y * y) * fcc * x * r / (r - 1 + mpmath.mpf(x) ** r)

    cuts = np.unique(np.clip([-1, 1, *(np.r_[peak * np.array([0, 0.3, 1, 1.1, 1.3, 2]), limit] - e0) / k], -1, 1))
    expected = [float(mpmath.quad(lambda y, j=j: force(y) * y**j, cuts.tolist())) for j in (0, 1)]
    section = rc.Section(rc.Region(shapes.Circle(2), laws.Mander(fc, modulus, limit, pressure)))
    assert section.forces([e0, k, 0])[:2] == pytest.approx(expected, abs=3e-11 * fc)
