"""ACI's strength reduction in the solvers, against published values and the rule applied to nominal states."""

import numpy as np
import pytest
import rcsection as rc
from rcsection.codes import ACI318_19, ACI318_25
from support.published import assert_published, queries, section_of, ultimate_state, with_point_bars
from support.sections import EXAMPLES, assert_close, column, scales

pytestmark = pytest.mark.usefixtures("instruction_set")
US = rc.Units("in", "ksi")
YIELD = 60 / 29000


@queries(lambda case, _: "phi" in case)
def test_published_factored_values(case, query):
    section = with_point_bars(section_of(case, query, code=ACI318_19(units=US)))
    state = ultimate_state(section, case, query)
    ours = {"phi": state.phi, "phiN": state.n, "phiMx": state.mx / 12, "phiMy": state.my / 12}
    ours |= {"N": state.nominal.n, "Mx": state.nominal.mx / 12, "c": state.depth, "phiN_max": section.axial_range[1]}
    assert query["expected"].keys() <= ours.keys()
    assert_published(case, query, ours)


def test_control_points_are_the_published_ones():
    section = rc.read_section(EXAMPLES / "aci-column.toml")
    points = with_point_bars(section).control_points()
    assert section.capacity(0).mx / 12 == pytest.approx(213.96, rel=1e-3)  # The edge of the block cuts the top bars.
    published = {
        "squash": (997.1, 0),
        "zero_bar_strain": (622.3, 169.86),
        "balanced": (270.9, 250.77),
        "tension_controlled": (171.6, 286.75),
        "pure_bending": (0, 213.96),
        "pure_tension": (-432, 0),
    }
    for name, expected in published.items():
        assert (points[name].n, points[name].mx / 12) == pytest.approx(expected, rel=5e-4, abs=1e-6)
    assert (points["axial_cap"].n, points["decompression"].depth) == pytest.approx((797.68, 16))
    assert column().control_points([0, 90])["balanced"].depth == pytest.approx(
        np.array([550, 350]) * 3.5 / (3.5 + 2.5 / 1.15)
    )


def build(code, shape, bars, area=1.0, fy="Grade 60"):
    return rc.Section(
        rc.Region(shape, code.concrete(5)), rc.Bars(bars, code.steel(fy), area), code=code, intended=["steel_ratio"]
    )


SHAPES = {
    "column": (rc.shapes.Rectangle(16, 24), [(x, y) for x in (-5.5, 5.5) for y in (-9.5, 0, 9.5)]),
    "flanged": (rc.shapes.I(80, 60, 6, 8), [(x, y) for x in (-35, -10, 10, 35) for y in (-26, 26)]),
    "ell": (rc.shapes.L(40, 60, 10, 10), [(-15, 25), (-15, 0), (-15, -25), (15, -25), (17, -27)]),
    "pile": (rc.shapes.Circle(30), [(11 * np.sin(a), 11 * np.cos(a)) for a in np.arange(7) * 2 * np.pi / 7]),
}


def by_the_rule(section, depth, angle):
    """The factored forces of nominal states."""
    nominal, least = section.nominal, 0.75 if section.code.spiral else 0.65
    state = nominal.ultimate(depth, angle)
    phi = np.interp(-state.bar_strain.min(-1), [YIELD, YIELD + 0.003], [least, 0.9])
    if isinstance(section.code, ACI318_25):
        unit = nominal.ultimate(30, angle)
        effective = 30 * (1 - unit.bar_strain.min(-1) / 0.003)
        low, balanced = (
            0.5 * section.gross_properties().area,
            nominal.ultimate(effective * 0.003 / (0.003 + YIELD), angle).n,
        )
        line = 0.9 - (0.9 - least) * np.clip((state.n - low) / (balanced - low), 0, 1)
        phi = np.where(balanced > low, np.minimum(phi, line), phi)
    return phi[..., None] * state.forces


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("code", [ACI318_19(units=US), ACI318_25(units=US), ACI318_25(units=US, spiral=True)], ids=str)
def test_the_solvers_work_on_the_factored_surface(code, shape):
    section, rng = build(code, *SHAPES[shape]), np.random.default_rng(0)
    n, angle = rng.uniform(*section.axial_range, 150), rng.choice(np.r_[0, 0, 90, rng.uniform(0, 360, 9)], 150)
    state, scale = section.capacity(n, na_angle=angle), scales(section)
    assert_close(state.n, n, 1e-10 * scale[0])
    assert_close(state.forces, by_the_rule(section, state.depth, angle), 1e-9 * scale)
    shallower = by_the_rule(section, state.depth[:, None] * np.linspace(0.01, 0.999, 200), angle[:, None])
    assert np.all(shallower[..., 0] < n[:, None])

    along = section.capacity(n, moment_angle=state.moment_angle)
    assert_close(along.forces, by_the_rule(section, along.depth, along.na_angle), 1e-9 * scale)
    assert_close(
        along.forces[:, 1:],
        np.hypot(along.mx, along.my)[:, None] * state.forces[:, 1:] / np.hypot(state.mx, state.my)[:, None],
        1e-8 * scale[1],
    )
    result = section.check(0.7 * state.forces)
    assert_close(result.state.forces, 0.7 * state.forces / result.utilisation[:, None], 1e-9 * scale)
    # Where a block's sheets overlap, the nearer counts, and must then be a factored state itself.
    assert np.all(result.utilisation >= 0.7 - 1e-9)
    free = result.state[result.state.limit != "axial_cap"]
    assert_close(free.forces, by_the_rule(section, free.depth, free.na_angle), 1e-9 * scale)
    assert np.median(np.abs(result.utilisation - 0.7)) < 1e-9


def test_a_load_in_the_notch_where_phi_n_falls_with_depth():
    section = build(ACI318_19(units=US), *SHAPES["flanged"])
    points = section.control_points()
    ductile, balanced = points["tension_controlled"], points["balanced"]
    assert ductile.n > 1.1 * balanced.n
    n = (ductile.n + balanced.n) / 2
    outer = section.capacity(n, moment_angle=0)
    assert (outer.phi, outer.depth < ductile.depth) == (0.9, True)
    notch = [n, 1.05 * balanced.mx, 0]
    assert notch[1] < outer.mx
    assert not section.check(notch).passes
    assert not section.check(notch, "constant_n").passes


@pytest.mark.parametrize(("spiral", "factor"), [(False, 0.65 * 0.8), (True, 0.75 * 0.85)])
@pytest.mark.parametrize("deduct", [True, False])
def test_the_axial_cap_counts_80_ksi_at_most(spiral, factor, deduct):
    section = build(ACI318_19(units=US, spiral=spiral), *SHAPES["column"], fy="Grade 100")._replace(deduct=deduct)
    cap = factor * (4.25 * (16 * 24 - 6) + 80 * 6)
    assert section.axial_range == pytest.approx((-0.9 * 600, cap))
    assert list(section.capacity([cap, 1.001 * cap]).status) == ["ok", "out_of_range"]
    assert np.nanmax(section.diagram().n) == pytest.approx(section.surface(3, 4).n.max()) == pytest.approx(cap)
    result = section.check([[cap / 2, 0, 0], [1.1 * cap, 10, 0]])
    assert (list(result.utilisation), list(result.state.limit)) == (pytest.approx([0.5, 1.1]), ["axial_cap"] * 2)
    assert list(result.state.phi) == [0.75 if spiral else 0.65] * 2
    assert section.check([1.1 * cap, 0, 0], "constant_n").utilisation == np.inf


def test_what_is_below_the_ultimate_state_is_not_factored():
    section = column(code=ACI318_19())
    assert np.array_equal(section.equilibrium([6e6, 0, 0]).strain, column().equilibrium([6e6, 0, 0]).strain)
    assert np.array_equal(section.moment_curvature(1e6).moment, column().moment_curvature(1e6).moment)


def test_required_steel_is_for_factored_loads():
    section = build(ACI318_19(units=US), rc.shapes.Rectangle(12, 24), [(0, -9.5)])
    moment = 0.9 * 2 * 60 * (21.5 - 2 * 60 / (4.25 * 12) / 2)
    assert section.required_steel([0, moment, 0]).area == pytest.approx(2, rel=1e-8)
