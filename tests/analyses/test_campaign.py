"""A slice of the campaign, and what must not change when the drawing does."""

import numpy as np
import pytest
import rcsection as rc
from support.families import NARROWING, SEISMIC
from support.judges import Judge
from support.judges.loading import Loading
from support.random_sections import draw
from support.regressions import kept
from support.sections import assert_close, scales
from support.trials import FamilyTrial, Trial, faults_of, missed_share


@pytest.mark.parametrize("seed", [0, 11, 22, 33, 44, 55, 66, 77, 78, 80, 102, 117, 146, 147, 170])
def test_no_answer_is_wrong_and_none_falsely_refused(seed):
    counts = Trial(seed, size=0.2).run()
    assert counts["solves"] > 2000
    assert faults_of(counts) == {}


MISSED_ISLAND = pytest.mark.xfail(strict=True, reason="a known refusal: the island lies between the points of the grid")
FOLDS_FLAT_FACES_AND_HORNS = [133, 199, 399, 432, 483, 529, 583, 652, 683, 843, 918, 1067, 1078, 1155]
BROKEN_CONTOURS_AND_SHARP_TIPS = [1002, 1038, 1062, 1088, 1185, 1422, 1485, 1672, 1735]


@pytest.mark.parametrize("seed", FOLDS_FLAT_FACES_AND_HORNS + BROKEN_CONTOURS_AND_SHARP_TIPS)
def test_random_sections_with_hard_surfaces(seed):
    assert faults_of(Trial(seed).run()) == {}


@pytest.mark.parametrize("seed", range(18))
def test_every_analysis_on_each_engineering_family(seed):
    counts = FamilyTrial(seed, size=0.2).run()
    assert counts["solves"] > 2000
    assert missed_share(counts) < 0.005
    assert faults_of(counts) == {}


@pytest.mark.parametrize("seed", [100_000, 100_001, 100_011, 100_018])
def test_every_analysis_under_the_further_codes(seed):
    assert faults_of(FamilyTrial(seed, size=0.2).run()) == {}


@pytest.mark.parametrize("seed", [SEISMIC + 1, SEISMIC + 2])
def test_every_analysis_on_walls_far_past_their_peak(seed):
    assert faults_of(FamilyTrial(seed, size=0.02).run()) == {}


@pytest.mark.parametrize("seed", range(NARROWING, NARROWING + 4))
def test_every_analysis_under_a_block_that_narrows(seed):
    assert faults_of(FamilyTrial(seed, size=0.03).run()) == {}


def test_no_answer_of_a_staged_section_is_wrong():
    trial = FamilyTrial(0, size=0.05)
    steel, outline = rc.laws.ElasticPlastic(355, 210e3, 0.05), rc.shapes.Rectangle(1200, 150).moved(0, 325)
    slab = rc.Region(outline, rc.laws.ParabolaRectangle(20), initial_strain=(0, 2e-6, 0))
    bars = rc.Bars.row((-500, 350), (500, 350), steel, count=6, diameter=16, prestrain=7e-4)
    trial.judge = Judge(rc.Section(rc.Region(rc.shapes.I(200, 500, web=10, flange=16), steel), slab, bars))
    trial.section, trial.drawing = trial.judge.section, trial.judge.drawing
    assert faults_of(trial.run()) == {}


def test_a_ring_of_bars_is_not_taken_for_a_tube():
    tube, load = kept(2045), np.array([-4098240.8, 132295588.9, -23568380.6])
    assert_close(tube.forces(tube.equilibrium(load).strain) / scales(tube), load / scales(tube), 1e-10)


def test_pure_compression_on_a_round_section_that_softens():
    """The surface meets the axis of N at every angle at once. The squash load is the sum of stress times area."""
    tube = kept(2009)
    squash = tube.forces([tube.parts[1].law.eps_cu, 0, 0])[0]
    assert tube.check([squash / 2, 0, 0]).utilisation == pytest.approx(0.5, abs=1e-9)


def test_a_diagram_of_fibre_concrete_spans_more_tension_than_its_steel_carries():
    section, n, angle = kept(2015), -574842.0, 61.058
    assert section.diagram(angle, [n]).ok.any()
    assert np.nanmin(section.diagram(angle).n) < n < section.axial_range[0]


def test_a_step_onto_a_neighbouring_branch_does_not_cut_the_loading_short():
    """The expected peak is that of the judge's small steps."""
    result = kept(2050).check([-524822.0956834622, 279639077.43664825, 401151.1892480393], peak=True)
    assert (1 / result.utilisation, result.state.limit) == (pytest.approx(1.00054154, abs=1e-7), "eps_u")


def test_a_curve_in_pure_tension_has_all_its_points():
    wall = kept(1030)
    n = wall.axial_range[0]
    curve = wall.moment_curvature(n, moment_angle=270, points=20)
    assert curve.ok.all()
    assert_close(wall.forces(curve.strain) / scales(wall), np.tile([n, 0, 0] / scales(wall), (20, 1)), 1e-9)


@pytest.mark.parametrize(
    ("number", "load", "factor"),
    [
        (3022, [-219074.54780746312, -63678096.07789812, 13735345.711896056], 0.99986878454),
        (3040, [-193517.80746678426, -37827095.84009334, 79674941.84904978], 1.06988071428),
    ],
)
def test_a_check_stops_at_a_ripple_of_cracking_concrete(number, load, factor):
    """The expected factors are those of the judge's own search."""
    assert 1 / kept(number).check(load).utilisation == pytest.approx(factor, abs=1e-8)


def test_a_loading_that_reaches_pure_tension_carries_no_more():
    section = kept(2194)
    load = 0.99 * section.forces([-0.05, 0, 0])
    assert section.check(load, peak=True).utilisation == pytest.approx(0.99, abs=1e-9)


def test_an_equilibrium_is_the_first_state_where_the_load_hardly_rises():
    judge, load = Judge(kept(2194)), np.array([[-616505.3944655643, 121381082.96593209, 44998792.77725611]])
    loading = Loading(judge.drawing, 0 * load, load)
    assert loading.highest_before(judge.section.equilibrium(load).strain) < 1


def test_a_curve_that_starts_on_a_limit_may_lead_away_from_it():
    """At the squash load. The expected curvature is that of the judge's small steps."""
    section = kept(4063)
    curve = section.moment_curvature(section.axial_range[1], na_angle=180)
    assert curve.strain[-1, 1] == pytest.approx(-2.263637e-7, rel=1e-5)


@pytest.mark.parametrize(
    ("number", "n", "angle"),
    [
        pytest.param(501, 7748248.155179649, -64.53104704697033, marks=MISSED_ISLAND),
        (2177, -784869.7, -62.34739131365033),
    ],
)
def test_a_diagram_spans_a_thin_island_beyond_the_axial_range(number, n, angle):
    section = kept(number)
    assert section.diagram(angle, [n]).ok.all()
    assert np.nanmin(section.diagram(angle).n) <= n <= np.nanmax(section.diagram(angle).n)


def test_a_capacity_lies_on_a_ridge_in_tension():
    wall = kept(6035)
    known = wall.capacity(-39900.02438678993, na_angle=90)
    assert wall.capacity(known.n, moment_angle=known.moment_angle).my == pytest.approx(known.my, rel=1e-8)


def test_a_line_that_touches_a_ridge_goes_on_to_the_outermost_crossing():
    """Capacities by `na_angle` show a dent: the moment's angle turns back at 0, and passes the line near -14."""
    wall, n = kept(8123), 20257431.19531535
    ridge, dent, before, after = wall.capacity(n, na_angle=[0, -7, -14, -15])
    assert dent.moment_angle > before.moment_angle > ridge.moment_angle > after.moment_angle
    assert before.mx < wall.capacity(n, moment_angle=ridge.moment_angle).mx < after.mx


@pytest.mark.parametrize("angle", [90, 270, -90])
def test_a_moment_at_right_angles_to_the_curvature_is_positive(angle):
    curve = kept(9009).moment_curvature(1941559.47, na_angle=angle, points=20)
    assert curve.moment[0] == pytest.approx(curve.mx[0]) == curve.moment.max()
    assert curve.peak.mx == pytest.approx(curve.mx[0])


def test_the_balanced_state_makes_no_dent_where_it_leaves_phi_alone():
    wall, n, angle = kept(8123), -1704706.1758063668, 144.7057123048842
    before, after = wall.capacity(n, na_angle=[78, 78.1])
    assert before.moment_angle < angle < after.moment_angle
    assert before.my < wall.capacity(n, moment_angle=angle).my < after.my


@pytest.mark.parametrize(
    ("number", "load", "path"),
    [(5021, [1684455.2, 624232185.1, 0], "radial"), (5219, [0, 3e8, 0], "radial"), (5219, [0, 3e8, 0], "constant_n")],
)
def test_plain_fibre_concrete_that_never_crushes_is_checked_against_its_peak(number, load, path):
    judge, load = Judge(kept(number)), np.array([load], float)
    start = load * [path == "constant_n", 0, 0]
    result = judge.section.check(load, path)
    assert result.passes
    assert 1 / result.utilisation == pytest.approx(Loading(judge.drawing, start, load - start).peak, rel=1e-4)


def test_a_loading_ends_at_a_limit_that_it_would_only_just_pass():
    """The expected peak is that of the judge's small steps. Beyond it, the concrete's strain would fall again."""
    result = kept(7018).check([-435562.4968935806, -2277553.5231193462, 2377736.50326699], "constant_n", peak=True)
    assert 1 / result.utilisation == pytest.approx(1.00023824, abs=1e-7)


def test_the_peak_is_the_second_of_two_close_crests():
    judge, load = Judge(kept(5433)), np.array([[1199968.1430863927, 103363395.9099478, -37962321.003932446]])
    expected = Loading(judge.drawing, 0 * load, load).peak
    assert 1 / judge.section.check(load, peak=True).utilisation == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    ("number", "load"),
    [(5433, [5015290.7287941, -2798.7758705576075, 21679.426978221032]), (9087, [2417065.26, 11727.846, -120499.274])],
)
def test_the_loading_keeps_to_its_branch_close_to_a_bifurcation(number, load):
    judge, load = Judge(kept(number)), np.array([load])
    expected = Loading(judge.drawing, 0 * load, load, fineness=10).peak
    assert 1 / judge.section.check(load, peak=True).utilisation == pytest.approx(expected, rel=2e-5)


@pytest.mark.parametrize(
    ("number", "n", "angle", "between"),
    [(101021, -4077292.457740127, 156.21907064977714, [94.6, 94.7]), (21033, -5967668.905, 2.424994725, [67.4, 67.5])],
)
def test_a_capacity_lies_beyond_a_dent(number, n, angle, between):
    """The line leaves, enters and leaves again. Capacities by `na_angle` lie on either side of the last crossing."""
    section = kept(number)
    sides = section.capacity(n, na_angle=between)
    assert np.prod(sides.moment_angle - angle) < 0
    assert sides.mx.min() < section.capacity(n, moment_angle=angle).mx < sides.mx.max()


@pytest.mark.parametrize(
    ("number", "load"),
    [
        (110019, [6918364.241272821, 1955970559.277305, 2662612048.062374]),
        (121019, [833655.6437526107, 6624536671.505237, 911137826.3535506]),
    ],
)
def test_a_line_through_a_fold_of_as_3600_is_not_refused(number, load):
    judge, load = Judge(kept(number)), np.array([load])
    crossings = judge.witnesses(0 * load, load).t
    assert np.abs(crossings * judge.section.check(load).utilisation - 1).min() < 1e-5
    judge.check(load, "radial")
    assert faults_of(judge.counts) == {}


@pytest.mark.parametrize(
    ("number", "n", "angle", "moment"),
    [
        (30119, 2549049.346537695, np.arctan2(-16871714049.081215, 14396717863.45146), 2.21945e10),
        (110111, 77924.62123871373, np.arctan2(869458282.9045529, 2130470931.5534267), 2.3010838e9),
    ],
)
def test_a_load_in_a_narrow_dent_of_a_flanged_wall_fails(number, n, angle, moment):
    wall, load = kept(number), [n, moment * np.cos(angle), moment * np.sin(angle)]
    assert not wall.equilibrium(load).ok
    assert wall.capacity(n, moment_angle=np.degrees(angle)).mx > load[1]
    assert 1 < wall.check(load, "constant_n").utilisation < 1.0001


def test_a_snap_of_confined_concrete_does_not_leap_over_a_branch():
    judge, n = Judge(kept(30165)), 19863044.497059163
    expected = Loading(judge.drawing, np.array([[n, 0, 0]]), np.array([[0.0, 1, 0]]), by_curvature=True).peak
    assert judge.section.capacity(n, na_angle=0, peak=True).mx == pytest.approx(expected[0], 1e-5)


def test_the_phi_of_pure_bending_has_no_jump_as_the_neutral_axis_turns():
    girder = kept(100034)
    states = girder.capacity(-2358100.2, na_angle=np.linspace(106.5, 107.5, 201))
    assert np.abs(np.diff(states.n / girder.forces(states.strain)[:, 0], 2)).max() < 2e-5


def mapped(section, matrix=((1, 0), (0, 1)), shift=(0, 0)):
    """Moved by a similarity."""
    matrix = np.array(matrix, float)
    size = np.sqrt(abs(np.linalg.det(matrix)))

    def shape(old):
        if isinstance(old, rc.shapes.Polygon):
            return rc.shapes.Polygon((old.points - section.reference) @ matrix.T + shift)
        sizes = {name: size * getattr(old, name) for name in ("diameter", "thickness") if hasattr(old, name)}
        return type(old)(**sizes, centre=matrix @ np.subtract(old.centre, section.reference) + shift)

    def part(old):
        if isinstance(old, rc.Region):
            return rc.Region(shape(old.shape), old.law, map(shape, old.holes))
        xy = (old.xy - section.reference) @ matrix.T + shift
        return rc.Bars(xy, old.law, old.areas * size**2, prestrain=old.prestrain)

    return rc.Section(*map(part, section.parts), deduct=section.deduct, intended=section.intended)


TURN = np.radians(37)
MOVES = {
    "translation": (np.eye(2), 30),
    "rotation": ([[np.cos(TURN), -np.sin(TURN)], [np.sin(TURN), np.cos(TURN)]], 0),
    "mirroring": ([[-1, 0], [0, 1]], 0),
    "scaling": (0.0254 * np.eye(2), 0),
}


def answers(section, n, way, scale):
    """Capacities at both kinds of angle, and the utilisation of half the first."""
    angle = np.degrees(np.arctan2(*way.T))
    first, second = section.capacity(n, na_angle=angle), section.capacity(n, moment_angle=angle)
    return np.r_[first.forces, second.forces] / scale, section.check(first.forces / 2).utilisation


def cases(section, seed):
    rng, (low, high) = np.random.default_rng(seed), section.axial_range
    return low + (high - low) * rng.uniform(0.3, 0.7, 12), rng.normal(size=(12, 2))


@pytest.mark.parametrize("move", MOVES)
@pytest.mark.parametrize("seed", range(20))
def test_moving_the_drawing_moves_the_answers_with_it(seed, move):
    section, (matrix, far) = mapped(draw(seed).section), MOVES[move]
    scale, (n, way) = scales(section), cases(section, seed)
    size = np.sqrt(abs(np.linalg.det(matrix)))
    moved = mapped(section, matrix, far * scale[1] / scale[0] * np.array([1, -2]))
    forces, usage = answers(section, n, way, scale)
    again, same = answers(moved, n * size**2, way @ np.transpose(matrix), scale * size ** np.array([2, 3, 3]))
    expected = np.c_[forces[:, 0], (forces[:, :0:-1] @ np.transpose(matrix) / size)[:, ::-1]]
    assert_close(again, expected, 1e-8)
    assert_close(same, usage, 1e-8)


@pytest.mark.parametrize("seed", range(20))
def test_splitting_a_region_changes_nothing(seed):
    section = mapped(draw(seed, shapes=["rectangle", "wall"]).section)
    whole, *steel = section.parts
    a, b, c, d = whole.shape.points[:4]
    halves = (rc.Region(rc.shapes.Polygon(points), whole.law) for points in ([a, b, c], [a, c, d]))
    split, scale = rc.Section(*halves, *steel, deduct=section.deduct, intended=section.intended), scales(section)
    for ours, expected in zip(*(answers(each, *cases(section, seed), scale) for each in (split, section)), strict=True):
        assert_close(ours, expected, 1e-8)
