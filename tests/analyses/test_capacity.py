"""Ultimate planes, capacities, and the curves and surfaces made of them."""

import numpy as np
import pytest
import rcsection as rc
from rcsection import laws, shapes
from support.families import draw_family
from support.random_sections import axial_loads, draw
from support.regressions import kept
from support.sections import (
    BAR,
    BLOCK,
    CONCRETE,
    RECTANGLE,
    SARGIN,
    STEEL,
    assert_close,
    column,
    scales,
    unsymmetric,
)

pytestmark = pytest.mark.usefixtures("instruction_set")

PIVOTED = laws.ParabolaRectangle(20, eps_pivot=0.002)


def test_standard_column():
    level, skew = column().capacity(1.5e6, na_angle=0), column().capacity(1.5e6, na_angle=30)
    assert (level.mx, level.depth) == pytest.approx((6.175679357337e8, 255.36120621), rel=1e-10)
    assert (skew.mx, skew.my) == pytest.approx((5.521852996424e8, 1.053502283558e8), rel=1e-10)
    aimed = column().capacity(1.5e6, moment_angle=30)
    expected = 3.923348298102e8, 2.265146196034e8, 55.26849079, 30
    assert (aimed.mx, aimed.my, aimed.na_angle, aimed.moment_angle) == pytest.approx(expected, rel=1e-10)
    assert (aimed.ok, aimed.status, aimed.limit) == (True, "ok", "eps_cu")


def test_moments_are_about_the_centroid_and_not_the_drawing_origin():
    section = unsymmetric(laws.ParabolaRectangle(25 / 1.5))
    assert section.reference == (175, 250)
    assert section.capacity([0, 2e6]).mx / 1e6 == pytest.approx([65.7799133, 369.2276405], abs=1e-7)


def test_axial_range():
    steel = 12 * BAR
    assert column().axial_range == pytest.approx((-steel * STEEL.fy, 4.8e6 + steel * STEEL.fy))
    assert column(PIVOTED, deduct=True).axial_range[1] == pytest.approx(4.8e6 + steel * (400 - 20))


def test_each_limit_governs_its_depths():
    state = column(PIVOTED, laws.ElasticPlastic(435, 200e3, 0.01)).ultimate([-np.inf, -50, 100, 300, 1200, np.inf])
    assert list(state.limit) == ["eps_u"] * 3 + ["eps_cu"] + ["eps_pivot"] * 2
    assert state.depth == pytest.approx([-np.inf, -50, 100, 300, 1200, np.inf])
    levels = np.array([-250, -250, -250, 300, 300 - 600 * 3 / 7, 0])
    assert state.strain[:, 0] + state.strain[:, 1] * levels == pytest.approx([-0.01] * 3 + [0.0035, 0.002, 0.002])


def test_a_corner_that_steel_displaces_is_no_concrete_fibre():
    section = rc.Section(rc.Region(RECTANGLE, CONCRETE), rc.Region(shapes.Rectangle(400, 20, (0, 290)), STEEL))
    e0, kx, _ = section.ultimate(100).strain
    assert (e0 + 280 * kx, e0 + 180 * kx) == pytest.approx((0.0035, 0))


def test_softening_is_solved_wherever_the_path_reaches():
    section = column(SARGIN)
    assert section.ultimate([800, 1300, 5000, np.inf]).n / 1e3 == pytest.approx([5554, 5944, 5246, 4763], abs=0.5)
    depths = np.linspace(1000, 1600, 60001)
    path = section.ultimate(depths).n
    state = section.capacity([section.axial_range[1], 5246e3, path.max() - 1, path.max() + 1])
    assert list(state.status) == ["ok", "ok", "ok", "out_of_range"]
    assert np.all(state.depth[:3] < [800, 800, depths[path.argmax()]])


def test_pivot_c_overshoots_with_unsymmetric_steel():
    section = unsymmetric(PIVOTED)
    n = section.axial_range[1] + 1e4
    assert list(section.capacity(n, na_angle=[0, 180]).status) == ["ok", "out_of_range"]
    # Both depths that carry it have a positive Mx; the shallower is the outer.
    assert section.capacity(n, moment_angle=0).mx == pytest.approx(section.capacity(n).mx)


def test_the_edge_of_a_block_cuts_a_bar_as_a_disc():
    """The four top bars, of radius 10, lie 50 deep. A segment of half that radius is 19.55% of its disc."""
    depths = np.array([40, 45, 50, 55, 60]) / 0.8
    whole, net = column(BLOCK).ultimate(depths), column(BLOCK, deduct=True).ultimate(depths)
    segment = 1 / 3 - 3**0.5 / (4 * np.pi)
    assert (whole.n - net.n) / (4 * BAR * 20) == pytest.approx([0, segment, 0.5, 1 - segment, 1], abs=1e-7)
    # The centroid of half a disc lies 4*r/(3*pi) from its centre.
    assert (whole.mx - net.mx)[2] == pytest.approx(2 * BAR * 20 * (250 + 40 / (3 * np.pi)))


def test_a_level_top_gives_its_shallowest_depth():
    section = column()
    expected = 550 * 0.0035 / (0.0035 - STEEL.fy / 200e3)  # The deepest bars just yield.
    assert section.capacity(section.axial_range[1]).depth == pytest.approx(expected, rel=1e-6)


def test_cases_without_an_answer_leave_the_rest_alone():
    n = [-2e6, 7e6, 1e300, np.nan, np.inf, 1e6, 1e6]
    for key in ("na_angle", "moment_angle"):
        state = column().capacity(n, **{key: [0, 0, 0, 0, 0, np.inf, 0]})
        assert list(state.status) == ["out_of_range"] * 3 + ["invalid_input"] * 3 + ["ok"]
        assert np.isnan(np.c_[state.forces, state.strain, state.depth, state.na_angle][:-1]).all()


def test_near_a_tip_the_moment_angle_meets_the_contour_twice_or_never():
    section = unsymmetric()
    n = section.axial_range[1] - 1e5
    outer, inner = section.capacity(n, na_angle=[0, 180]).mx
    assert outer > inner > 0
    state = section.capacity(n, moment_angle=[0, 90, 180])
    assert list(state.status) == ["ok", "no_solution", "no_solution"]
    assert state.mx[0] == pytest.approx(outer, rel=1e-9)


def test_a_filled_tube_reaches_pure_tension_as_a_plastic_limit():
    tube = rc.Section(rc.Region(shapes.Circle(400), STEEL), rc.Region(shapes.Circle(360), CONCRETE))
    low, high = tube.axial_range
    assert low == pytest.approx(-STEEL.fy * np.pi * (200**2 - 180**2))
    # With the neutral axis 10 below the top, only a cap of the tube is compressed.
    half_angle = np.arccos(190 / 200)
    cap = 200**2 * (half_angle - np.sin(2 * half_angle) / 2)
    state = tube.capacity(low + 2 * STEEL.fy * cap)
    assert state.limit == "none"
    assert state.mx == pytest.approx(2 * STEEL.fy * 2 / 3 * (200 * np.sin(half_angle)) ** 3, rel=1e-6)
    assert tube.capacity(high / 2).limit == "eps_cu"


def test_hardening_without_a_limit_has_unbounded_tension():
    section = column(steel=laws.ElasticPlastic(435, 200e3, hardening=1000))
    assert section.axial_range[0] == -np.inf
    assert section.capacity([-5e6, 0]).n == pytest.approx([-5e6, 0], abs=1e-3)
    assert section.ultimate(-10).status == "out_of_range"
    with pytest.raises(ValueError, match="unbounded"):
        section.surface()


def test_plain_concrete():
    state = rc.Section(rc.Region(RECTANGLE, BLOCK)).capacity([0, 1.6e6, -1])
    assert state.mx[:2] == pytest.approx([0, 1.6e6 * 200])
    assert not state.ok[2]


def test_contour_and_surface():
    section = column()
    surface = section.surface(5, 8)
    assert surface.shape == (5, 8)
    assert_close(surface.n, np.linspace(*section.axial_range, 5)[:, None], 1e-3)
    assert surface[2].na_angle % 360 == pytest.approx(np.arange(0, 360, 45))
    assert np.array_equal(section.contour([1e6, 1.5e6], [0, 30]).mx[1], section.capacity(1.5e6, na_angle=[0, 30]).mx)


@pytest.mark.parametrize("angle", [0, 35])
def test_a_diagram_is_signed_closed_and_in_its_plane(angle):
    section = unsymmetric()
    diagram = section.diagram(angle, 21)
    assert diagram.ok.all()
    c, s = np.cos(np.radians(angle)), np.sin(np.radians(angle))
    assert_close(diagram.my * c - diagram.mx * s, 0, 1e-10 * scales(section)[1])
    assert_close(diagram.forces[[0, 20]], diagram.forces[[41, 21]], 1e-4 * scales(section))
    assert np.all(diagram.moment[1:20] > diagram.moment[:21:-1][:19] - 1)
    if angle == 0:
        assert diagram.moment[0] == pytest.approx(-STEEL.fy * 200 * np.pi * (600 - 108))


@pytest.mark.parametrize("seed", range(40))
def test_every_n_in_range_is_solved_at_its_shallowest_depth(seed):
    drawn, rng = draw(seed), np.random.default_rng(seed)
    section, scale = drawn.section, scales(drawn.section)
    n, angle = axial_loads(rng, section, 400), rng.choice([0, 90, *rng.uniform(-360, 360, 6)], 400)
    state = section.capacity(n, na_angle=angle)
    assert_close(state.n, n, 1e-10 * scale[0])
    assert not drawn.faults(state).any()
    middle = (state.depth > 0) & np.isfinite(state.depth)
    shallower = section.ultimate(state.depth[middle, None] * np.linspace(0, 1, 100), angle[middle, None])
    assert np.all(shallower.n <= n[middle, None] + 1e-10 * scale[0])


KEPT = 33, 3336, 99789, 100005


@pytest.mark.parametrize("number", [*KEPT, *range(1_000_000, 1_000_030)])
def test_an_n_just_below_a_crest_is_met_before_that_crest(number):
    """N falls again where a cover spalls or a flange softens. A scan of the depths finds those crests."""
    section, angles = (kept if number in KEPT else draw_family)(number), np.array([0, 90, 180, 270, 25])
    depths, span = np.geomspace(1, 1e5, 3000), np.ptp(section.axial_range)
    n = section.ultimate(depths, angles[:, None]).n
    highest = np.maximum.accumulate(n, axis=1)
    troughs = (n[:, 1:-1] < np.minimum(n[:, :-2], n[:, 2:])) & (n < highest - 2e-4 * span)[:, 1:-1]
    troughs = np.c_[troughs, n[:, -1] < highest[:, -1] - 2e-4 * span]
    angle, place = np.nonzero(troughs)
    assert len(angle) > 0
    for share in 0.1, 0.5, 0.9:
        wanted = share * n[angle, place + 1] + (1 - share) * highest[angle, place + 1]
        first = np.argmax(n[angle] >= wanted[:, None], axis=1)
        assert np.all(section.capacity(wanted, na_angle=angles[angle]).depth <= depths[first])


def test_a_capacity_in_high_tension_is_the_shallowest_though_the_cover_spalls():
    """Ultimate planes have this N at depths of 14.1, 26.3 and 37.1."""
    assert kept(99789).capacity(-813298.0630914756, na_angle=180).depth == pytest.approx(14.1, abs=0.1)


def test_an_n_just_below_the_low_crest_of_one_bar_is_met_before_that_crest():
    section, n, angle = kept(1000431), 9209992.503960686, 234.49398581495652
    assert section.ultimate(638, angle).n > n > section.ultimate(645, angle).n
    assert section.capacity(n, na_angle=angle).depth < 638


@pytest.mark.parametrize("seed", range(40))
def test_a_moment_angle_finds_the_outer_point_of_the_contour(seed):
    drawn, rng = draw(seed), np.random.default_rng(seed)
    section, scale = drawn.section, scales(drawn.section)
    known = section.capacity(axial_loads(rng, section, 200), na_angle=rng.uniform(0, 360, 200))
    state = section.capacity(known.n, moment_angle=known.moment_angle)
    assert_close(state.n, known.n, 1e-10 * scale[0])
    assert not drawn.faults(state).any()
    c, s = np.cos(np.radians(known.moment_angle)), np.sin(np.radians(known.moment_angle))
    assert_close(state.my * c - state.mx * s, 0, 1e-10 * scale[1])
    assert np.all(state.mx * c + state.my * s >= np.hypot(known.mx, known.my) - 1e-8 * scale[1])


def test_more_tension_than_pure_tension():
    """The brittle bar ends uniform tension at 1%. Tilted, the plane strains the hardening one further."""
    brittle, hardening = rc.laws.ElasticPlastic(400, 200e3, 0.01), rc.laws.ElasticPlastic(400, 200e3, 0.05, 2000)
    bars = rc.Bars([(0, 250)], brittle, 1000), rc.Bars([(0, -250)], hardening, 1000)
    section = rc.Section(rc.Region(rc.shapes.Rectangle(400, 600), rc.laws.ParabolaRectangle(20)), *bars)
    assert section.axial_range[0] == pytest.approx(-816e3)
    state = section.capacity([-856e3, -900e3])
    assert (list(state.status), state.bar_strain[0]) == (["ok", "out_of_range"], pytest.approx([-0.01, -0.03]))
    # The path returns to that N as the brittle bar unloads, with more moment.
    outer = section.capacity(-856e3, moment_angle=0)
    assert (outer.n, outer.bar_strain[1]) == pytest.approx((-856e3, -0.05))
    assert section.check([[-856e3, 1e7, 0], [-856e3, 2e7, 0]], "constant_n").passes.tolist() == [False, True]
