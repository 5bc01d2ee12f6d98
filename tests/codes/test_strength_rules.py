"""Strength reductions of other shapes than ACI's are data for the same core."""

import numpy as np
import pytest
import rcsection as rc
from rcsection import laws
from rcsection._model.rule import PHI_OF_BENDING, ByForce, ByStrain, Force, StrengthRule
from support.sections import assert_close, scales

pytestmark = pytest.mark.usefixtures("instruction_set")
STEEL = laws.ElasticPlastic(500, 200e3)


def under(rule, *parts):
    class Ruled(rc.codes.Code):
        name = "a rule"

        def __init__(self):
            self._define(None)

        def _rule(self, parts, gross):
            return rule

    return rc.Section(*parts, code=Ruled())


def beam(width=450, top=310, bottom=310):
    rows = (rc.Bars.row((-185, y), (185, y), STEEL, count=5, area=area) for y, area in ((260, top), (-260, bottom)))
    return rc.Region(rc.shapes.Rectangle(width, 600), laws.StressBlock(31.6, 0.87, 0.003)), *rows


# As AS 3600 has it for 40 MPa. Phi in bending is linear in kuo, which these knots follow along the bar's strain.
KUO = np.linspace(0.59, 0.39, 21) * 12 / 13
ALPHA = 0.85 * 40 / 31.6 - 1
BY_BENDING = StrengthRule(
    by_strain=tuple(ByStrain(0, 0.003 / kuo - 0.003, 1.24 - 13 * kuo / 12) for kuo in KUO),
    by_force=(ByForce(Force(steel=-1), 0, 0.85), ByForce(Force(), 0, PHI_OF_BENDING), ByForce(Force(), 1, 0.6)),
    straight_to=Force(squash=1, block=ALPHA, displaced=-ALPHA),
)


def test_a_published_phi_between_bending_and_the_balanced_load():
    """The Design Codes example in the documentation of concrete-properties, for AS 3600."""
    state = under(BY_BENDING, *beam()).capacity([0, 1000e3])
    assert (*state.phi, *state.mx) == pytest.approx((0.85, 0.762, 352.07e6, 551.98e6), rel=2e-3)


@pytest.mark.parametrize("angle", [0, 25, 180])
def test_phi_from_the_depth_in_pure_bending(angle):
    section = under(BY_BENDING, *beam(top=100, bottom=1300))
    nominal = section.nominal
    bending, balanced = (nominal.control_points(angle)[name] for name in ("pure_bending", "balanced"))
    own = np.clip(1.24 - 13 / 12 * 0.003 / (0.003 - bending.bar_strain.min()), 0.65, 0.85)
    state = nominal.ultimate(np.linspace(20, 590, 40), angle)
    phi = np.interp(state.n, [-500 * 7000, 0, balanced.n], [0.85, own, 0.6])
    factored = section.ultimate(np.linspace(20, 590, 40), angle).forces
    assert_close(factored, phi[:, None] * state.forces, 1e-4 * np.abs(state.forces) + 1e-3)
    assert np.all(section.check(factored).utilisation >= 1 - 1e-8)


def test_a_straight_line_to_the_squash_load():
    section = under(BY_BENDING, *beam())
    top = 0.6 * (34 * (450 * 600 - 3100) + 500 * 3100)
    start = 0.6 * section.nominal.ultimate(600).forces
    halfway = (start + np.array([top, 0, 0])) / 2
    assert section.axial_range[1] == pytest.approx(top)
    for state in (
        section.capacity(halfway[0]),
        section.capacity(halfway[0], moment_angle=0),
        section.check(halfway).state,
    ):
        assert_close(state.forces, halfway, 1e-9 * scales(section))


def test_a_constant_phi_and_caps():
    rule = StrengthRule((ByStrain(0, 0, 0.85),), compression_cap=Force(block=0.3), tension_cap=Force(steel=0.5))
    section = under(rule, *beam())
    assert section.axial_range == pytest.approx((-0.5 * 500 * 3100, 0.3 * 31.6 * 450 * 600))
    assert section.capacity(850e3, moment_angle=30).forces == pytest.approx(
        0.85 * section.nominal.capacity(1e6, moment_angle=30).forces
    )
    result = section.check(np.outer(section.axial_range, [2, 0, 0]))
    assert (list(result.utilisation), list(result.state.limit)) == (pytest.approx([2, 2]), ["axial_cap"] * 2)
    assert list(section.capacity(np.multiply(section.axial_range, 1.01)).status) == ["out_of_range"] * 2


def test_a_cap_that_goes_by_each_member_s_size():
    width = np.array([420.0, 450.0])
    family = under(StrengthRule(compression_cap=Force(squash=0.2 + 0.001 * width)), *beam(width))
    assert family.axial_range[1] == pytest.approx((0.2 + 0.001 * width) * (31.6 * (width * 600 - 3100) + 500 * 3100))
    assert family.capacity(1e6).mx == pytest.approx(rc.Section(*beam(width)).capacity(1e6).mx)


@pytest.mark.parametrize(
    ("strand", "fpy"),
    [
        (laws.ElasticPlastic(1670, 195e3, 0.035, 7000), 1670),
        (laws.ElasticPlastic(1670, 195e3, None, 7000), 1670),
        (laws.Piecewise([-0.035, -0.012, -0.008, 0, 0.008], [-1860, -1760, -1560, 0, 1560]), 1660),
    ],
)
def test_aci_counts_a_tendon_in_axial_tension_up_to_its_yield_stress(strand, fpy):
    code, outline = rc.codes.ACI318_19(), rc.shapes.Rectangle(400, 400)
    tendons = rc.Bars.ring(100, strand, count=4, area=100, prestrain=0.005)
    section = rc.Section(
        rc.Region(outline, code.concrete(40)), tendons, rc.Bars.ring(150, code.steel(420), count=4, area=200), code=code
    )
    cap = -0.9 * (400 * fpy + 800 * 420)
    assert section.axial_range[0] == pytest.approx(cap)
    result = section.check([1.02 * cap, 0, 0])
    assert result.utilisation == pytest.approx(1.02)
    # Steel that hardens without limit has no ultimate plane in tension.
    bounded = np.isfinite(section.nominal.axial_range[0])
    assert (result.state.status, result.state.limit) == (("ok", "axial_cap") if bounded else ("no_solution", "none"))
    assert not bounded or result.state.phi == 0.9
    assert not section.check([1.02 * cap, 0, 0], "constant_n").passes
    assert section.surface(3, 4).ok.all()
