"""Walls, girders and softening sections. Expected values are from dense planes, or small steps of curvature."""

import numpy as np
import pytest
import rcsection as rc
from rcsection import laws, shapes
from support.real_sections import CRACKING, MILD, SECTIONS
from support.sections import CONCRETE, STEEL, assert_close, scales

pytestmark = pytest.mark.usefixtures("instruction_set")
BRITTLE = laws.Piecewise([-8.89e-5, -8.8e-5, 0, 0.00175, 0.0035], [0, -2.9, 0, 30, 30])
BEAM = shapes.Rectangle(300, 600)


def test_the_first_of_three_crossings_counts():
    wall, load = SECTIONS["aci_t_wall"](), np.array([23.6e6, 30e9, 0.4e9])
    assert wall.check(load, "constant_n").utilisation == pytest.approx(1.184, abs=5e-4)
    outer = wall.capacity(load[0], moment_angle=np.degrees(np.arctan2(0.4, 30)))
    assert outer.mx / load[1] == pytest.approx(1.203, abs=5e-4)


def test_a_load_in_a_dent_fails():
    wall, load = SECTIONS["u_wall"](), [1.4661603e7, 1.0158435e10, 4.8012210e10]
    assert wall.check(load, "constant_n").utilisation == pytest.approx(1.002, abs=5e-4)
    assert wall.equilibrium(load).status == "out_of_range"


def test_a_crushing_plane_that_the_loading_never_reaches_passes_nothing():
    section, n = SECTIONS["confined_column"](), 9.32e6
    for angle in ("na_angle", "moment_angle"):
        assert section.capacity(n, **{angle: 0}, peak=True).mx == pytest.approx(125.1e6, rel=5e-4)
    for peak in (False, True):
        result = section.check([[n, 160e6, 0], [n, 100e6, 0]], "constant_n", peak=peak)
        assert result.utilisation == pytest.approx(np.array([160, 100]) / 125.1, rel=5e-4)


def test_fibre_concrete_is_strongest_long_before_it_crushes():
    plain = SECTIONS["plain_uhpc"]()
    assert plain.capacity(0, peak=True).mx == pytest.approx(156.7e6, rel=5e-4)
    assert plain.moment_curvature(0).moment.max() > 150e6
    assert list(plain.equilibrium([[0, 156e6, 0], [0, 157e6, 0]]).status) == ["ok", "out_of_range"]
    beam = SECTIONS["uhpc_beam"]()
    assert [beam.check([0, 3e8, 0], peak=peak).utilisation for peak in (False, True)] == pytest.approx(
        [2.31, 0.683], rel=1e-3
    )


@pytest.mark.parametrize("n", [-259.2e3, 0, 2e6])
@pytest.mark.parametrize("angle", [0, 180])
def test_a_symmetric_section_has_one_curve_by_either_kind_of_angle(n, angle):
    section = SECTIONS["cracking_t_beam"]()
    curves = [section.moment_curvature(n, **{kind: angle}, points=300) for kind in ("na_angle", "moment_angle")]
    for curve in curves:
        assert curve.ok.all()
        assert curve.moment.max() <= abs(curve.peak.mx) * (1 + 1e-12)
    for event in ("cracking", "first_yield", "peak", "ultimate"):
        assert_close(*(getattr(curve, event).forces for curve in curves), 1e-8 * scales(section))


def test_equilibrium_stays_uncracked_until_the_section_cracks():
    light, heavy = (
        rc.Section(rc.Region(BEAM, BRITTLE), rc.Bars([(-100, -250), (100, -250)], MILD, diameter=size))
        for size in (10, 20)
    )
    assert light.equilibrium([0, 38e6, 0]).bar_stress == pytest.approx([-12.1] * 2, abs=0.05)
    assert light.equilibrium([0, 45e6, 0]).status == "out_of_range"
    # With enough steel it snaps through to the cracked section, whose concrete holds next to no tension.
    ratio = 200e3 / (30 / 0.00175) * 200 * np.pi / (300 * 550)
    arm = 550 * (1 - (np.sqrt(ratio**2 + 2 * ratio) - ratio) / 3)
    assert heavy.equilibrium([0, 100e6, 0]).bar_stress == pytest.approx([-100e6 / arm / (200 * np.pi)] * 2, rel=0.01)


def test_uncracked_concrete_under_tension_does_not_fail_on_entering_the_ultimate_states():
    section = rc.Section(rc.Region(BEAM, CRACKING), rc.Bars.row((-100, -250), (100, -250), MILD, count=3, diameter=25))
    n = np.array([-50e3, -200e3])
    result = section.check(np.c_[n, [200e6] * 2, [0] * 2], "constant_n")
    assert result.utilisation == pytest.approx(200e6 / section.capacity(n, na_angle=0).mx)


def test_loads_between_the_uncracked_and_the_cracked_branch_fail():
    """Once it cracks, the steel alone holds N, and does so at its own eccentricity: 700 kN at 250 mm."""
    section = rc.Section(
        rc.Region(shapes.Rectangle(500, 600), BRITTLE),
        rc.Bars.row((-100, -250), (100, -250), MILD, count=3, diameter=25),
    )
    loads = np.c_[np.full(30, -700e3), np.linspace(0, 200e6, 30), np.zeros(30)]
    carried = section.equilibrium(loads).ok
    assert carried[0]
    assert not carried.all()
    for peak in (False, True):
        assert not (section.check(loads, "constant_n", peak=peak).passes & ~carried).any()


def test_a_girder_that_its_prestress_breaks_is_measured_from_inside():
    girder = SECTIONS["overstressed_girder"]()
    loads = np.outer([0, 34e6, 36e6, 4e9, 5904e6, 5906e6], [0, 1, 0])
    for path in ("radial", "constant_n"):
        assert list(girder.check(loads, path).passes) == [False, False, True, True, True, False]
    result = girder.check(loads)
    assert girder.equilibrium(result.origin).ok.all()
    assert_close(
        result.origin + (loads - result.origin) / result.utilisation[:, None],
        result.state.forces,
        1e-9 * scales(girder),
    )
    assert "prestress" in repr(result)
    assert not SECTIONS["girder"]().check(loads).origin.any()
    assert girder.moment_curvature(0, moment_angle=0).moment[[0, -1]] == pytest.approx([35e6, 5905e6], abs=0.5e6)


def test_a_diagram_whose_plane_misses_the_middle_of_the_range():
    girder = SECTIONS["overstressed_girder"]()
    diagram = girder.diagram(90)
    assert diagram.ok.all()
    low, high = diagram.n.min(), diagram.n.max()
    assert list(girder.equilibrium(np.outer([low - 100, low + 100, high - 100, high + 100], [1, 0, 0])).ok) == [
        0,
        1,
        1,
        0,
    ]


def test_no_amount_of_prestress_is_enough():
    result = SECTIONS["hollow_core"]().required_steel([0, -40e6, 0])
    assert (result.enough, result.check.passes) == (False, False)


@pytest.mark.parametrize("angle", ["na_angle", "moment_angle"])
def test_the_decompression_moment_of_a_prestressed_beam(angle):
    tendon = rc.Bars([(0, -200)], laws.ElasticPlastic(1500, 200e3), area=500, prestrain=0.005)
    beam = rc.Section(rc.Region(BEAM, laws.Piecewise([0, 0.0035], [0, 105])), tendon, deduct=False)
    # The concrete's strain runs from 0 at the bottom to `top`, and takes a sixth of that off the tendon's.
    top = 500 * 200e3 * 0.005 / (30e3 * 180e3 / 2 + 500 * 200e3 / 6)
    expected = 30e3 * top * 180e3 / 2 * 300
    assert beam.cracking_moment(0, 0, **{angle: 0}).mx == pytest.approx(expected)
    assert beam.cracking_moment(0, 1e-7, **{angle: 0}).mx == pytest.approx(expected)
    # Prestress alone has stretched the top, which is not the face that this loading stretches.
    assert beam.moment_curvature(0, **{angle: 0}).cracking.mx == pytest.approx(expected)


def test_the_cracking_moment_of_a_prestressed_pile():
    tendon = rc.Bars([(100, 0)], laws.Linear(200e3), area=500, prestrain=0.004)
    pile = rc.Section(rc.Region(shapes.Circle(600), laws.Linear(30e3, tension=False)), tendon)
    state = pile.cracking_moment([0, 1e6], 3, moment_angle=20)
    assert (*state.extremes[0].min_stress, *state.moment_angle) == pytest.approx((-3, -3, 20, 20))
    assert state.n == pytest.approx([0, 1e6], abs=1e-6)


def test_a_load_in_the_plane_of_a_single_curtain_is_carried_to_the_end_of_its_fin():
    """Where the concrete is on its plateau and only the bars change, the surface is flat, and holds the line."""
    bars = rc.Bars.row((0, -1900), (0, 1900), laws.ElasticPlastic(600, 200e3), count=12, diameter=20)
    wall = rc.Section(rc.Region(shapes.Rectangle(200, 4000), CONCRETE), bars)
    end = wall.ultimate(12_000)
    assert wall.check(end.forces * [1, 0.99, 0], "constant_n").utilisation == pytest.approx(0.99)
    assert wall.capacity(end.n, moment_angle=0).mx == pytest.approx(end.mx)


def area_of(contour):
    x, y = contour.mx, contour.my
    return np.abs(np.sum(x * np.roll(y, -1, -1) - y * np.roll(x, -1, -1), axis=-1)) / 2


@pytest.mark.parametrize("name", ["blade_wall", "u_wall", "t_wall", "aci_t_wall", "hollow_core"])
def test_72_even_points_hold_a_contour(name):
    section = SECTIONS[name]()
    n = np.interp([0.02, 0.15, 0.5, 0.9], [0, 1], section.axial_range)
    even = section.contour(n, spacing="even")
    assert_close(area_of(even) / area_of(section.contour(n, 10_000)), 1, 0.01)
    assert np.all(np.diff(even.na_angle % 360) > 0)
    assert np.array_equal(section.surface(n, spacing="even").forces, even.forces)


def test_even_spacing_of_a_family_and_of_levels_without_a_contour():
    def wall(length):
        return rc.Section(
            rc.Region(shapes.Rectangle(200, length), CONCRETE), rc.Bars([(0, -400), (0, 400)], STEEL, 500)
        )

    surface = wall(np.array([1000, 5000])).surface([1e6, 1e9], 12, spacing="even")
    assert np.array_equal(surface.forces[1, 0], wall(5000).contour(1e6, 12, spacing="even").forces)
    assert not surface.ok[:, 1].any()
    with pytest.raises(ValueError, match="give their count"):
        wall(1000).contour(0, [0, 90], spacing="even")
    with pytest.raises(ValueError, match="spacing must be"):
        wall(1000).surface(spacing="equal")


def test_answers_do_not_depend_on_what_the_section_was_asked_before():
    used, rng = SECTIONS["aci_t_beam"](), np.random.default_rng(0)
    loads = used.capacity(rng.uniform(*used.axial_range, 300), na_angle=rng.uniform(0, 360, 300)).forces
    together = used.check(loads, threads=2).utilisation
    assert list(together[:8]) == [SECTIONS["aci_t_beam"]().check(load).utilisation for load in loads[:8]]
