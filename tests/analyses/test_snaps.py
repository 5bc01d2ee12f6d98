"""The loading of concrete that cracks, through folds and snaps. The judge's small steps give the expected values."""

import numpy as np
import pytest
import rcsection as rc
from shapely import box
from support.families import moved
from support.judges import Judge
from support.judges.drawing import Drawing, bending
from support.judges.loading import Loading
from support.regressions import kept
from support.trials import faults_of


def test_a_step_does_not_pass_a_fold_where_a_corner_cracks():
    result = kept(9034).check([-455486.2847271556, 26950690.012411952, -255872.53325838118], peak=True)
    assert 1 / result.utilisation == pytest.approx(1.00472, 1e-5)


@pytest.mark.parametrize(
    ("number", "n", "angle"),
    [(9106, -355840.10222551663, 0.8819458711098487), (110212, -105678.1154658366, 161.63568804426816)],
)
def test_a_long_snap_ends_where_the_steepest_descent_does(number, n, angle):
    judge = Judge(kept(number))
    judge.curves(np.array([n]), np.array([angle]), "moment_angle")
    assert faults_of(judge.counts) == {}


def test_a_snap_that_crushes_the_concrete_on_its_way_ends_the_curve():
    judge = Judge(kept(60281))
    last = judge.section.moment_curvature(0, moment_angle=90, points=20)[-1]
    loading = Loading(judge.drawing, np.zeros((1, 3)), np.array([[0.0, 0, 1]]))
    assert last.my == pytest.approx(loading.heights[-1, 0], 1e-3)


def test_equilibrium_ends_at_a_sharp_crest():
    """The loading peaks at 0.99987 of this load. Another branch carries it, but only beyond a limit on the way."""
    load = np.array([-233435.28656976484, 25656975.202737264, 57093211.0363197])
    assert kept(30112).equilibrium(np.outer([0.99986, 0.99988, 1], load)).ok.tolist() == [True, False, False]


@pytest.mark.parametrize(
    ("number", "n", "angle", "moment"), [(120004, 13572862.8, 55.49982705, 4.4053e7), (41017, 35031108.4, 270, 1.987e9)]
)
def test_a_peak_is_found_where_the_moment_is_almost_at_right_angles_to_the_curvature(number, n, angle, moment):
    peak = kept(number).capacity(n, na_angle=angle, peak=True)
    assert np.hypot(peak.mx, peak.my) == pytest.approx(moment, 1e-4)


def test_a_tie_has_no_equilibrium_beyond_the_rupture_of_its_bars():
    """A trace in small steps, with an integration of its own, reaches eps_u at 0.99573107 of this load."""
    outline, steel = rc.shapes.Rectangle(570, 620), rc.laws.ElasticPlastic(435, 200e3, eps_u=0.045, hardening=800)
    tie = rc.Section(
        rc.Region(outline, rc.laws.WithTension(rc.laws.ParabolaRectangle(40), 3.5, 0.00105)),
        rc.Bars.perimeter(outline, steel, cover_to_centre=55, nx=3, ny=3, area=491),
    )
    factors = np.linspace(0.99, 1.005, 31)
    assert np.array_equal(tie.equilibrium(np.outer(factors, [-1800e3, 0, 7.5e6])).ok, factors < 0.99573107)


def test_a_snap_ends_on_the_first_branch_that_it_meets():
    judge, load = Judge(kept(4066)), np.array([[-620754.4200225717, 157113263.1586783, 15627050.298194516]])
    assert not Loading(judge.drawing, 0 * load, load).misses(judge.section.equilibrium(load).strain).any()


@pytest.mark.parametrize(
    ("number", "load", "path", "factor"),
    [
        (207070, [-979206.9143052398, -198119351.97631615, 23484570.981275614], "radial", 1.000282),
        (94138, [-574714.9582632019, 7124651.060463862, 2580674.229795401], "radial", 1),
        (210256, [-1175201.4275473184, 71446096.10913603, -15989212.486059897], "radial", 1),
        (210093, [-1516429.0367109475, 69228.31855672012, -76419879.80609459], "constant_n", 1.028245),
        (212020, [-1676229.7947386315, 65394191.44483702, 51790871.20483265], "constant_n", 0.99975),
    ],
    ids=["before a snap", "in a tie", "on a slab's edge", "before the cover spalls", "in a short snap"],
)
def test_a_trace_ends_at_its_first_limit_though_a_branch_close_by_keeps_it(number, load, path, factor):
    assert 1 / kept(number).check(load, path, peak=True).utilisation == pytest.approx(factor, 1e-5)


def test_the_higher_of_two_close_crests_is_the_peak():
    result = kept(97145).check([14749768.311274322, -4964622111.929168, -9312748080.475628], peak=True)
    assert 1 / result.utilisation == pytest.approx(1.0083355, 1e-6)
    peak = kept(212183).capacity(-1075826.0867974216, na_angle=113.66040083383228, peak=True)
    assert np.hypot(peak.mx, peak.my) == pytest.approx(9.98142e8, 1e-6)


def test_a_peak_at_the_end_of_a_branch_is_reached():
    judge, n, angle = Judge(kept(96226)), -248813.31873466203, -4.392410088049152
    loading = Loading(judge.drawing, np.array([[n, 0, 0]]), bending(np.array([angle])), by_curvature=True, fineness=10)
    peak = judge.section.capacity(n, na_angle=angle, peak=True)
    assert np.hypot(peak.mx, peak.my) == pytest.approx(loading.peak[0], 3e-5)


def test_the_peak_in_pure_tension_is_that_of_a_slightly_smaller_tension():
    """In pure tension many planes have the same forces. Just short of it only one has, and the judge follows that."""
    judge, angle = Judge(kept(212056)), 1.5519612592656264
    n = judge.section.axial_range[0]
    loading = Loading(judge.drawing, np.array([[n + 1, 0, 0]]), bending(np.array([angle])), by_curvature=True)
    peak = judge.section.capacity(n, na_angle=angle, peak=True)
    assert np.hypot(peak.mx, peak.my) == pytest.approx(loading.peak[0], 1e-5)


def square_column(steel, core, law, **bars):
    """It is 400 wide. `law` holds Mander's arguments, of which the cover takes the first two."""
    outline = rc.shapes.Rectangle(400, 400)
    return rc.Section(
        rc.Region(outline, rc.laws.SpallingCover(*law[:2])),
        rc.Region(rc.shapes.Rectangle(core, core), rc.laws.Mander(*law)),
        rc.Bars.perimeter(outline, steel, **bars),
    )


def lightly_reinforced_column():
    steel = rc.laws.ElasticPlastic(500, 200e3, eps_u=0.025, hardening=1100)
    return square_column(steel, 320, (30, 25700, 0.02, 2), cover_to_centre=55, nx=3, ny=3, area=201)


@pytest.mark.parametrize("make", [lightly_reinforced_column, lambda: kept(96171)], ids=["square", "turned"])
def test_a_concentric_load_passes_only_if_a_slightly_eccentric_one_does(make):
    column, eccentric = make(), np.array([[1, 4e-6, 1e-5]])
    peak = Loading(Drawing(column), 0 * eccentric, eccentric).under_load().peak[0]
    assert column.forces(np.outer(np.linspace(0.002, 0.005, 31), [1, 0, 0]))[:, 0].max() > 1.01 * peak
    assert 1 / column.check([1, 0, 0], peak=True).utilisation == pytest.approx(peak, 1e-4)
    assert column.equilibrium(np.outer([0.999, 1.001], [peak, 0, 0])).ok.tolist() == [True, False]


@pytest.mark.parametrize(
    ("core", "law", "bars", "weakest"),
    [
        (340, (25, 23500, 0.025, 6), {"cover_to_centre": 50, "nx": 4, "ny": 2, "area": 804}, [0, 1e-5]),
        (320, (30, 25700, 0.012, 8), {"cover_to_centre": 60, "nx": 3, "ny": 3, "area": 314}, [1e-5, 1e-5]),
    ],
    ids=["along one axis", "along a diagonal"],
)
def test_a_concentric_load_is_measured_against_the_weakest_way_to_sway(core, law, bars, weakest):
    column = square_column(rc.laws.ElasticPlastic(420, 200e3, 0.09, 2000), core, law, **bars)
    eccentric = np.array([[1, *weakest], [1, 1e-5, 0]])
    low, high = Loading(Drawing(column), 0 * eccentric, eccentric).under_load().peak
    assert high > 1.003 * low
    assert 1 / column.check([1, 0, 0], peak=True).utilisation == pytest.approx(low, 1e-4)
    assert column.equilibrium(np.outer([0.999, 1.001], [low, 0, 0])).ok.tolist() == [True, False]


def confined_tee():
    outline = (box(-350, 0, 350, 300) | box(-150, 0, 150, 750)).simplify(0)
    steel = rc.laws.ElasticPlastic(500, 200e3, 0.05, 800)
    return rc.Section(
        rc.Region(outline, rc.laws.SpallingCover(50, 33200)),
        rc.Region(outline.buffer(-30, join_style="mitre"), rc.laws.Mander(50, 33200, 0.025, 5)),
        rc.Bars(outline.buffer(-50, join_style="mitre").exterior.coords[:-1], steel, area=314),
    )


def column_that_is_weakest_along_a_diagonal():
    steel = rc.laws.ElasticPlastic(420, 200e3, 0.09, 2000)
    return square_column(steel, 320, (30, 25700, 0.012, 8), cover_to_centre=60, nx=3, ny=3, area=314)


@pytest.mark.parametrize("make", [confined_tee, column_that_is_weakest_along_a_diagonal])
@pytest.mark.parametrize("turn", [0.3, 2.0])
def test_a_concentric_peak_does_not_depend_on_how_the_section_is_turned(make, turn):
    section = make()
    turned = rc.Section(*(moved(part, turn, np.zeros(2)) for part in section.parts))
    expected = section.check([1e7, 0, 0], peak=True).utilisation
    assert turned.check([1e7, 0, 0], peak=True).utilisation == pytest.approx(expected, 1e-5)


def test_a_round_column_that_snaps_sideways_is_followed_to_its_peak():
    """A scan of uniform strains gives 13,629 kN."""
    steel = rc.laws.ElasticPlastic(500, 200e3, eps_u=0.1, hardening=1000)
    column = rc.Section(
        rc.Region(rc.shapes.Circle(500), rc.laws.SpallingCover(40, 31600)),
        rc.Region(rc.shapes.Circle(460), rc.laws.Mander(40, 31600, 0.02, pressure=8)),
        rc.Bars.ring(210, steel, count=6, diameter=16, start_angle=1),
    )
    assert 13e6 / column.check([13e6, 0, 0], peak=True).utilisation == pytest.approx(13629e3, abs=1e3)


def test_a_peak_in_tension_lies_beyond_the_flow_of_a_steel_girder():
    """At 1.000116 times this load the girder flows and its plane is not unique. Every load to the peak has a plane."""
    section, load = kept(35293), np.array([-4147170.992319305, 678297985.4284908, -5915753.539552589])
    peak = 1 / section.check(load, peak=True).utilisation
    loads = np.outer(np.linspace(1, peak - 1e-7, 200), load)
    states = section.equilibrium(loads)
    planes = states.strain
    assert peak > 1.0008
    assert section.forces(planes) == pytest.approx(loads, rel=1e-7)
    assert (Drawing(section).excess(planes) <= 0).all()
    # Nothing has softened yet, so the energy is convex there and those planes show that the loads are carried.
    assert states.extremes[1].max_strain.max() < 0.00196


def test_an_n_that_only_a_straight_column_carries_has_no_moment_capacity():
    column, n, eccentric = kept(520287), 30497785.39776191, np.array([[1, 1e-4, 0]])
    assert Loading(Drawing(column), 0 * eccentric, eccentric).under_load().peak[0] < 0.99 * n
    assert n < column.axial_range[1]
    assert not column.check([n, 13811.32, -986490.35], "constant_n", peak=True).passes
