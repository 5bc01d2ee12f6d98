"""A block loses a tenth of its stress where its zone narrows towards the extreme fibre."""

import math

import numpy as np
import pytest
import rcsection as rc
from rcsection import codes, shapes
from support.regressions import kept

WHOLE, NARROWING = (rc.laws.StressBlock(20, 0.8, 0.0035, narrowing=share) for share in (0, 0.1))
OUTLINES = {
    "rectangle": (shapes.Rectangle(400, 600), []),
    "circle": (shapes.Circle(500), []),
    "ring": (shapes.Circle(900), [shapes.Circle(600)]),
    "box": (shapes.Rectangle(900, 700), [shapes.Rectangle(600, 400)]),
    "L": (shapes.L(900, 700, 200, 250), []),
}


def plain(law, outline, holes=()):
    return rc.Section(rc.Region(outline, law, holes))


def share(outline, depth, angle=0, holes=()):
    ours, whole = (plain(law, outline, holes).ultimate(depth, angle).n for law in (NARROWING, WHOLE))
    return ours / whole


def test_by_hand():
    square = shapes.Rectangle(400, 400)
    assert plain(NARROWING, square).ultimate(200).n == pytest.approx(20 * 400 * 160)
    assert plain(NARROWING, square).ultimate(200, 45).n == pytest.approx(18 * 160**2)
    assert plain(NARROWING, shapes.Circle(400)).ultimate(250).n == pytest.approx(18 * math.pi * 200**2 / 2)
    assert share(shapes.Circle(400), np.inf) == pytest.approx(1)
    tee = shapes.T(1000, 600, web=200, flange=100)
    assert [share(tee, 400), share(tee, 700, 180)] == pytest.approx([1, 0.9])


def test_a_slight_taper_loses_a_part():
    """The zone widens from 360 to 440. Its top quarter has a mean width of 370, and all of it 400."""
    taper = shapes.Polygon([(-260, 0), (260, 0), (180, 800), (-180, 800)])
    assert share(taper, 500) == pytest.approx(1 - 0.1 * (1 - 370 / 400) / 0.2)


def test_a_tapered_beam_gains_no_more_over_the_parabola_than_a_rectangle_does():
    def gain(top):
        code, outline = codes.EC2_2004(), shapes.Polygon([(-200, -300), (200, -300), (top / 2, 300), (-top / 2, 300)])
        bars = rc.Bars.row((-100, -250), (100, -250), code.steel("B500B"), count=4, diameter=32)
        block, parabola = (
            rc.Section(rc.Region(outline, code.concrete(30, curve)), bars).capacity([0, 5e5, 1.5e6]).mx
            for curve in ("block", "parabola_rectangle")
        )
        return block / parabola

    assert (np.max([gain(top) for top in (100, 200, 250, 300, 350, 390)], axis=0) < gain(400)).all()


def test_no_jump_as_the_neutral_axis_turns_off_a_face():
    found = share(shapes.Rectangle(400, 600), 250, np.linspace(0, 45, 4501))
    assert (found[0], found[-1]) == pytest.approx((1, 0.9))
    assert np.abs(np.diff(found)).max() < 3e-4


@pytest.mark.parametrize("name", OUTLINES)
def test_the_force_rises_with_the_depth(name):
    found = plain(NARROWING, *OUTLINES[name]).ultimate(np.linspace(1, 2500, 500)[:, None], np.arange(0, 360, 7)).n
    assert (np.diff(found, axis=0) > -1e-6).all()


@pytest.mark.parametrize("name", OUTLINES)
def test_the_tangent_is_the_slope_of_the_forces_and_fibres_agree(name):
    section, rng = plain(NARROWING, *OUTLINES[name]), np.random.default_rng(0)
    planes = section.ultimate(rng.uniform(150, 900, 30), rng.uniform(-20, 20, 30)).strain
    steps, scale = np.diag([1e-9, 1e-12, 1e-12]), np.array([1, 300, 300])
    slopes = [(section.forces(planes + each) - section.forces(planes - each)) / (2 * each.sum()) for each in steps]
    expected, found = (each / np.outer(scale, scale) for each in (np.stack(slopes, -1), section.stiffness(planes)))
    np.testing.assert_allclose(found, expected, atol=1e-5 * np.abs(expected).max())
    exact = section.forces(planes)[:, 0]
    np.testing.assert_allclose(section.forces(planes, method=rc.Fibres(300, 300))[:, 0], exact, rtol=0.01)


def test_the_stress_at_a_point_is_the_lowered_one():
    states = plain(NARROWING, shapes.Rectangle(400, 400)).ultimate(200, [0, 45])
    assert states.stress_at([(190, 190)]).ravel() == pytest.approx([20, 18])


@pytest.mark.parametrize("code", [codes.EC2_2004, codes.EC2_2023, codes.AS3600_2018, codes.NBR6118_2023])
def test_a_code_applies_it_unless_told(code):
    def force(outline, **options):
        return plain(code().concrete(40, "block", **options), outline).nominal.ultimate(200).n

    circle, square = shapes.Circle(400), shapes.Rectangle(400, 400)
    assert force(circle) == pytest.approx(0.9 * force(circle, narrowing=False))
    assert force(square) == pytest.approx(force(square, narrowing=True) / 0.9)


def test_a_round_column_fails():
    """An independent fibre model gives 1.056 without a minimum eccentricity across the moment."""
    code = codes.EC2_2004(min_eccentricity=False)
    bars = rc.Bars.ring(200, code.steel("B500B"), count=8, diameter=20)
    section = rc.Section(rc.Region(shapes.Circle(500), code.concrete("C30/37", "block")), bars)
    assert section.check([3480e3, 209e6, 0]).utilisation == pytest.approx(1.056, abs=0.003)


def test_a_check_stops_at_the_fold_that_narrowing_makes_in_a_wall():
    """A separate integrator and search find crossings at utilisations of 1.01090, 0.99210 and 0.98997."""
    result = kept(1, "narrowing").check([159e3, -3210e6, 4617e6])
    assert result.utilisation == pytest.approx(1.0109038, abs=1e-6)
