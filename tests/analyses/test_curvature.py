"""Moment-curvature, confined concrete and the peak envelope."""

import numpy as np
import pytest
import rcsection as rc
from rcsection import laws
from rcsection.papers import martinez
from support.random_sections import MONOTONIC, SOFTENING, draw
from support.real_sections import SECTIONS
from support.regressions import kept
from support.sections import BAR, RECTANGLE, SARGIN, STEEL, XY, assert_close, column, scales, unsymmetric

pytestmark = pytest.mark.usefixtures("instruction_set")


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.parametrize("key", ["na_angle", "moment_angle"])
def test_a_curve_keeps_its_n_and_direction_and_ends_on_the_ultimate_plane(seed, key):
    drawn, rng = draw(seed, MONOTONIC + SOFTENING), np.random.default_rng(seed)
    section, scale = drawn.section, scales(drawn.section)
    n, angle = rng.uniform(0, 0.6, 6) * section.axial_range[1], rng.uniform(-170, 170, 6)
    curve = section.moment_curvature(n, points=12, **{key: angle})
    assert_close(section.forces(curve.strain)[..., 0], n[:, None], 1e-9 * scale[0])
    assert_close(getattr(curve, key)[:, 1:], angle[:, None], 1e-4)
    assert np.all(drawn.usage(curve.strain) <= 1 + 1e-8)
    assert_close(curve.ultimate.forces, section.capacity(n, **{key: angle}).forces, 1e-8 * scale)
    assert np.all(np.hypot(curve.peak.mx, curve.peak.my) >= curve.moment.max(-1) - 1e-9 * scale[1])


@pytest.mark.parametrize("method", ["exact", "triangles", "rectangles"])
def test_cracking_and_first_yield_by_hand(method):
    steel = rc.Bars([(0, -250)], STEEL, area=1500)
    curve = rc.Section(rc.Region(RECTANGLE, laws.Piecewise([0, 0.0035], [0, 87.5])), steel).moment_curvature(
        0, method=method
    )
    ratio = 8 * 1500 / (400 * 550)
    depth = 550 * (np.sqrt(ratio**2 + 2 * ratio) - ratio)
    assert curve.first_yield.mx == pytest.approx(1500 * STEEL.fy * (550 - depth / 3), rel=1e-9)
    crushed = 2 * 1500 * STEEL.fy / (400 * 87.5)
    assert curve.ductility == pytest.approx(0.0035 / crushed * (550 - depth) / (STEEL.fy / 200e3), rel=1e-9)

    tensile = laws.Piecewise([-0.001, -1e-4, 0, 0.002, 0.0035], [0, -2.5, 0, 50, 50])
    inertia = 400 * 600**3 / 12 + 8 * BAR * sum(y * y for _, y in XY)
    cracking = column(tensile).moment_curvature(5e5, method=method).cracking
    assert cracking.mx == pytest.approx((2.5 + 5e5 / (240000 + 96 * BAR)) * inertia / 300, rel=1e-9)


def test_curves_without_an_answer():
    curve = unsymmetric().moment_curvature([1e8, np.nan, 0], method=rc.Fibres(8, 20), points=5)
    assert curve.status.tolist() == [[status] * 5 for status in ("out_of_range", "invalid_input", "ok")]


def test_mander_against_its_formula():
    strength = 30 * (-1.254 + 2.254 * np.sqrt(1 + 7.94 * 0.1) - 0.2)
    peak, strain = (
        0.002 * (1 + 5 * (strength / 30 - 1)),
        np.r_[np.geomspace(1e-9, 0.02, 500), np.linspace(0, 0.02, 500)],
    )
    r, x = 27400 / (27400 - strength / peak), strain / peak
    assert_close(laws.Mander(30, 27400, 0.02, 3).stress(strain), strength * x * r / (r - 1 + x**r), 1e-11 * 30)
    r = 27400 / (27400 - 15000)
    expected = [30, 30 * r / (r - 1 + 2**r), 0]
    assert laws.SpallingCover(30, 27400).stress([0.002, 0.0045, 0.1]) == pytest.approx(expected, abs=1e-9)


def test_cover_spalls_without_ending_the_curve():
    section = rc.Section(
        rc.Region(RECTANGLE, laws.SpallingCover(30, 27400)),
        rc.Region(rc.shapes.Rectangle(320, 520), laws.Mander(30, 27400, 0.02, 2)),
        rc.Bars(XY, STEEL, diameter=20),
    )
    curve = section.moment_curvature(2.5e6, points=200)
    assert curve.ok.all()
    assert curve.ultimate.extremes[1].max_strain == pytest.approx(0.02)
    assert curve.ultimate.stress_at((0, 290)) == pytest.approx(0, abs=1e-9)
    assert curve.peak.mx >= curve.mx.max() > 1.02 * curve.ultimate.mx


@pytest.mark.parametrize("n", [2e6, 4.5e6, 5.8e6, 6.2e6])
def test_the_peak_against_a_scan_of_lower_limits(n):
    """Every admissible plane is ultimate for some lower eps_cu."""
    limits = np.linspace(0.002, 0.0035, 301)
    best = np.nanmax([column(laws.Sargin(20, 0.0022, limit, 2)).capacity(n).mx for limit in limits])
    for state in column(SARGIN).capacity(n, peak=True), column(SARGIN).capacity(n, moment_angle=0, peak=True):
        assert state.n == pytest.approx(n, rel=1e-9)
        assert best * (1 - 1e-9) <= state.mx <= best * 1.002


def test_the_peak_envelope_has_no_dents():
    section, n = martinez.column(500, 500, 0.3), 0.95 * 500 * 500 * 30
    assert not martinez.concave(section.contour(n, 120, peak=True)).any()
    assert section.surface(5, 4, peak=True).ok.all()
    assert column().capacity(1e6, peak=True).mx == column().capacity(1e6).mx


def elastic_plastic_bars():
    """Two bars and next to no concrete: the curve is exactly bilinear."""
    bars = rc.Bars([(0, -250), (0, 250)], laws.ElasticPlastic(500, 200e3, 0.05, 2000), area=1000)
    return rc.Section(rc.Region(RECTANGLE, laws.Piecewise([0, 0.5], [0, 1e-9])), bars)


def test_a_curve_ends_at_a_given_curvature():
    curve = elastic_plastic_bars().moment_curvature(0, max_curvature=[5e-6, 1e-4, 1], points=5)
    assert curve.curvature[:, -1] == pytest.approx([5e-6, 1e-4, 2e-4])
    assert curve.peak.mx == pytest.approx(500 * 1000 * np.array([250, 545, 595]))
    assert list(curve.first_yield.status) == ["no_solution", "ok", "ok"]
    camber = SECTIONS["hollow_core"]().moment_curvature(0, moment_angle=180, max_curvature=1e-6)
    assert set(camber.status) == {"no_solution"}


def test_a_curve_ends_at_a_given_loss_of_strength():
    section, n = SECTIONS["confined_column"](), 7e6
    whole, cut = section.moment_curvature(n, points=2000), section.moment_curvature(n, strength_loss=0.2)
    assert (cut.peak.mx, cut.ultimate.mx) == pytest.approx((whole.peak.mx, 0.8 * whole.peak.mx))
    lost = (whole.curvature > np.hypot(*whole.peak.strain[1:])) & (whole.moment < 0.8 * whole.peak.mx)
    assert whole.curvature[lost.argmax() - 1] <= cut.curvature[-1] <= whole.curvature[lost.argmax()]
    assert cut.ductility == pytest.approx(whole.ductility)
    assert whole.ductility == pytest.approx(cut.curvature[-1] / np.hypot(*whole.first_yield.strain[1:]))
    assert np.array_equal(
        column().moment_curvature(1e6, strength_loss=0.2).moment, column().moment_curvature(1e6).moment
    )


@pytest.mark.parametrize(
    "option", [{"strength_loss": 20}, {"strength_loss": 0}, {"max_curvature": -1e-5}, {"max_curvature": np.nan}]
)
def test_a_bad_end_is_refused(option):
    with pytest.raises(ValueError, match=next(iter(option))):
        column().moment_curvature(0, **option)


def test_the_bilinear_idealisation_has_the_area_of_the_curve():
    curvature, moment = elastic_plastic_bars().moment_curvature(0, points=400).bilinear
    first, last, slope = 1e-5, 2e-4, 250e6 / 1e-5
    assert (curvature[0], curvature[2], moment[1] / curvature[1], moment[2]) == pytest.approx(
        (0, last, slope, moment[1])
    )
    area = 250e6 * first / 2 + (250e6 + 297.5e6) / 2 * (last - first)
    assert moment[1] * (last - curvature[1] / 2) == pytest.approx(area, rel=1e-5)
    assert np.isnan(rc.Section(rc.Region(RECTANGLE, SARGIN)).moment_curvature([1e6]).bilinear[1][0, 1:]).all()


def test_a_curve_along_a_flat_face_has_all_its_points():
    wall, n = kept(40018), 30535462.511282325
    curve = wall.moment_curvature(n, moment_angle=180, points=20)
    assert curve.ok.all()
    assert_close(wall.forces(curve.strain), np.c_[np.full(20, n), curve.mx, np.zeros(20)], 1e-10 * scales(wall))
