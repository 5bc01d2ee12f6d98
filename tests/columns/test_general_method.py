"""Second-order equilibrium against closed forms, two independent solutions and invariances."""

import math
import pickle

import numpy as np
import pytest
import rcsection as rc
from rcsection import codes, laws, shapes
from support.members import LIMITS, PLANE

MODULUS = 30e3
CODE = codes.EC2_2004()


def elastic(width=300, height=500, law=None):
    return rc.Section(rc.Region(shapes.Rectangle(width, height), law or laws.Linear(MODULUS)))


def euler(inertia, length):
    return math.pi**2 * MODULUS * inertia / length**2


def designed(outline=None, curve="second_order", code=CODE, **options):
    outline = outline or shapes.Rectangle(300, 500)
    bars = rc.Bars.along(
        outline, code.steel(500 if code is CODE else 420), cover_to_centre=50, spacing=200, diameter=20
    )
    return rc.Section(rc.Region(outline, code.concrete(30, curve)), bars, code=code, **options)


@pytest.mark.usefixtures("instruction_set")
class TestClosedForms:
    def test_eulers_load_is_that_of_the_weaker_axis(self):
        strong, weak = 300 * 500**3 / 12, 500 * 300**3 / 12
        assert rc.Column(elastic(), 9000).capacity().n == pytest.approx(euler(weak, 9000), 5e-5)
        assert rc.Column(elastic(), 9000, ly=3000).capacity().n == pytest.approx(euler(strong, 9000), 5e-5)

    def test_a_load_about_the_strong_axis_buckles_about_the_weak(self):
        limit = rc.Column(elastic(), 9000).capacity(ey=40)
        assert (limit.n, limit.governs) == (pytest.approx(euler(500 * 300**3 / 12, 9000), 5e-5), "stability")

    def test_an_angle_buckles_about_its_least_principal_axis(self):
        section = rc.Section(rc.Region(shapes.L(500, 400, web=150, flange=150), laws.Linear(MODULUS)))
        least = section.gross_properties().principal[1]
        assert rc.Column(section, 8000).capacity().n == pytest.approx(euler(least, 8000), 5e-5)

    def test_creep_divides_the_modulus(self):
        found = rc.Column(elastic(300, 300), 9000, creep=[0, 1.5]).capacity().n
        assert found == pytest.approx(euler(300**4 / 12, 9000) / np.array([1, 2.5]), 5e-5)

    def test_secant_formula(self):
        n, angle = 0.6 * euler(300**4 / 12, 9000), math.pi / 2 * math.sqrt(0.6)
        result = rc.Column(elastic(300, 300), 9000).check([n, 50 * n, -20 * n])
        assert result.forces == pytest.approx([n, *np.array([50, -20]) * n / math.cos(angle)], 5e-5)
        assert result.deflection[7] == pytest.approx(np.array([-20, 50]) * (1 / math.cos(angle) - 1), 5e-5)

    def test_unequal_end_moments_give_a_sine(self):
        n, angle, x = 0.8 * euler(300**4 / 12, 9000), math.pi * math.sqrt(0.8), np.linspace(0, 1, 15)
        along = rc.Column(elastic(300, 300), 9000).check([n, 90e6, 0], [n, -30e6, 0]).along
        expected = (90e6 * np.sin(angle * (1 - x)) - 30e6 * np.sin(angle * x)) / math.sin(angle)
        assert along.mx == pytest.approx(expected, abs=2e4)

    def test_the_secant_formula_gives_the_load_at_a_strain_limit(self):
        brittle = laws.ElasticPlastic(300, MODULUS, 0.002)
        limit = rc.Column(elastic(300, 300, brittle), 7000).capacity(ey=100)
        moment = 100 * limit.n / math.cos(math.pi / 2 * math.sqrt(limit.n / euler(300**4 / 12, 7000)))
        assert (limit.n / 300**2 + moment / (300**3 / 6), limit.governs) == (pytest.approx(60, 2e-4), "section")

    @pytest.mark.parametrize("member", LIMITS, ids=str)
    def test_opensees(self, member):
        limit = member.column().capacity(member.ex, member.ey)
        assert (limit.n / 1e3, limit.governs) == (pytest.approx(LIMITS[member], 2e-3), "stability")

    @pytest.mark.parametrize(
        ("member", "limit", "n", "deflection"), [(PLANE[0], 834.3e3, 580e3, 14.755), (PLANE[1], 524.1e3, 370e3, 22.634)]
    )
    def test_strips_along_a_deflection_curve(self, member, limit, n, deflection):
        """The figures are from a separate plane model, which integrates the deflection curve over strips."""
        assert member.column().capacity(ey=30).n == pytest.approx(limit, 2e-4)
        assert member.column().check([n, 30 * n, 0]).deflection[7] == pytest.approx([0, deflection], abs=3e-3)


@pytest.mark.parametrize("curve", ["parabola_rectangle", "second_order"])
@pytest.mark.parametrize("outline", [shapes.Rectangle(300, 500), shapes.L(600, 500, web=200, flange=200)])
def test_no_length_leaves_the_section(outline, curve):
    section = designed(outline, curve)._replace(code=codes.EC2_2004(min_eccentricity=False))
    loads = np.array([[2e6, 0, 0], [2e6, 9e7, -4e7], [2e5, -1e8, 5e7], [-3e5, 1e7, 0], [0, 1e8, 0]])
    expected = section.check(loads, peak=True).utilisation
    assert rc.Column(section, 0, creep=0).check(loads).utilisation == pytest.approx(expected, 2e-4)


def test_a_cantilever_is_a_column_of_twice_its_length():
    section, load = designed(), [8e5, 60e6, 30e6]
    free = rc.Column(section, 4000, lx=8000, ly=8000, braced=False, creep=0, imperfection=20).check(load, [8e5, 0, 0])
    assert free.utilisation == pytest.approx(
        rc.Column(section, 8000, creep=0, imperfection=20).check(load).utilisation, 1e-4
    )


@pytest.mark.parametrize("by", ["general", "nominal_curvature", "nominal_stiffness"])
def test_the_reference_point_changes_nothing(by):
    ends = np.array([[1.2e6, 60e6, 20e6], [1e6, -40e6, 10e6]])
    moved = ends + ends[:, :1] * [0, 250, 150]
    central = rc.Column(designed(), 6000, creep=1).check(*ends, by=by)
    cornered = rc.Column(designed(reference=(-150, -250)), 6000, creep=1).check(*moved, by=by)
    assert cornered.utilisation == pytest.approx(central.utilisation, 1e-4)


@pytest.mark.parametrize("by", ["general", "nominal_stiffness"])
def test_a_circle_is_as_strong_in_every_direction(by):
    bars = rc.Bars.ring(150, CODE.steel(500), count=24, diameter=14)
    pile = rc.Section(rc.Region(shapes.Circle(400), CODE.concrete(30, "second_order")), bars, code=CODE)
    angles = np.radians([0, 30, 45])
    loads = np.c_[np.full(3, 1.3e6), 50e6 * np.cos(angles), 50e6 * np.sin(angles)]
    usage = rc.Column(pile, 7000, creep=1).check(loads, by=by).utilisation
    assert usage == pytest.approx(usage[0], 2e-3)


def test_the_default_imperfection_is_that_of_the_eurocode():
    steps = rc.Column(designed(), [3000, 6250, 12000], ly=2500, creep=0).check([1e5, 0, 0]).steps
    inclinations = np.array([1, 2 / 2.5, 2 / 3]) / 200
    assert steps["e_i_x"] == pytest.approx(inclinations * [1500, 3125, 6000])
    assert steps["e_i_y"] == pytest.approx(inclinations * 1250)


def test_creep_never_lets_the_section_carry_more_than_it_does_alone():
    section = designed(curve="parabola_rectangle")
    limit = rc.Column(section, 2500, creep=3).capacity(ey=[30, 100, 300])
    assert (section.check(limit.forces).utilisation <= 1 + 1e-9).all()


def test_aci_limits_the_second_order_moment():
    column = rc.Column(designed(curve="nonlinear", code=codes.ACI318_19()), 11000, creep=1, imperfection=0)
    result = column.check([[0.5e5, 0, 20e6], [3.2e5, 0, 18e6]])
    assert result.passes.tolist() == [True, False]
    assert result.governs[1] == "second_order_limit"
    assert result.forces[1, 2] > 1.4 * 18e6


def test_the_greatest_load_under_aci_keeps_that_limit():
    column = rc.Column(designed(curve="nonlinear", code=codes.ACI318_19()), 11000, creep=1, imperfection=0)
    limit = column.capacity(ex=60)
    assert (limit.governs, limit.forces[2]) == ("second_order_limit", pytest.approx(1.4 * 60 * limit.n, 1e-4))
    assert column.check(np.outer([0.1, 0.999, 1.001], limit.ends[0])).utilisation == pytest.approx(
        [0.1, 0.999, 1.001], 1e-4
    )


def test_under_aci_an_imperfection_alone_may_grow_by_no_more():
    column = rc.Column(designed(curve="nonlinear", code=codes.ACI318_19()), 9000, creep=0, imperfection=10)
    limit = column.capacity()
    assert np.abs(limit.forces[1:]).max() == pytest.approx(1.4 * 10 * limit.n, 1e-4)


@pytest.mark.parametrize("height", [500, 700])
@pytest.mark.parametrize("moment", [0, 1e7])
def test_under_aci_the_limit_does_not_turn_with_the_drawing(height, moment):
    code, found = codes.ACI318_19(), []
    for turn in np.radians([0, 10, 30, 45]):
        rotation = np.array([[np.cos(turn), np.sin(turn)], [-np.sin(turn), np.cos(turn)]])
        corners = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * (250, height / 2)
        section = rc.Section(
            rc.Region(shapes.Polygon(corners @ rotation), code.concrete(30, "nonlinear")),
            rc.Bars(0.8 * corners @ rotation, code.steel(420), diameter=36),
            intended=["unfactored"],
        )
        my, mx = np.array([moment, 0]) @ rotation
        found.append(rc.Column(section, 10000, creep=0.5).check([2.6e6, mx, my]))
    assert {each.governs for each in found} == {"second_order_limit"}
    assert [each.utilisation for each in found] == pytest.approx([found[0].utilisation] * 4, 1e-3)


def test_under_aci_the_bow_of_prestress_is_of_first_order():
    code = codes.ACI318_19()
    strand = rc.Bars([(-50, -110), (50, -110)], laws.ElasticPlastic(1670, 195e3), area=300, prestrain=0.005)
    outline = rc.Region(shapes.Rectangle(400, 400), code.concrete(35, "nonlinear"))
    assert (
        rc.Column(rc.Section(outline, strand, code=code, intended=["materials", "steel_ratio"]), 12000, creep=0)
        .check([20e3, 0, 0])
        .passes
    )


def test_a_law_that_softens_is_taken_under_a_code_with_phi():
    plain = designed(curve="nonlinear", code=codes.ACI318_19())
    concrete, bars = plain.parts
    cracking = rc.Section(
        rc.Region(concrete.shape, laws.WithTension(concrete.law, 3)), bars, code=plain.code, intended=["unfactored"]
    )
    limits = [rc.Column(section, 3000, creep=0).capacity(ey=30).n for section in (plain, cracking)]
    assert limits[1] == pytest.approx(limits[0], 0.01)


def test_a_short_cracked_length_at_one_end_is_not_stepped_over():
    """An independent integration of the moment-curvature relation at 401 stations gives 148.2 kN."""
    concrete = rc.Region(shapes.Rectangle(300, 300), laws.WithTension(laws.ParabolaRectangle(20), 3))
    corners = [(-105, 105), (105, 105), (-105, -105), (105, -105)]
    bars = rc.Bars(corners, laws.ElasticPlastic(435, 2e5), area=[50, 50, 314, 314])
    result = rc.Column(rc.Section(concrete, bars), 14000, ly=2000).check([152e3, 30.4e6, 0], [152e3, -30.4e6, 0])
    assert 0.98 * 148.2e3 < result.n < 148.2e3


def test_a_family_equals_its_members_on_any_threads():
    widths, lengths = np.array([[300.0], [350], [420]]), np.array([4000.0, 9000])

    def column(width, length):
        outline = shapes.Rectangle(width, 400)
        bars = rc.Bars.perimeter(outline, CODE.steel(500), cover_to_centre=50, nx=2, ny=3, diameter=20)
        return rc.Column(rc.Section(rc.Region(outline, CODE.concrete(30)), bars), length, creep=1)

    family = column(widths, lengths).capacity(10, 40, threads=2)
    expected = [[column(width, length).capacity(10, 40, threads=1).n for length in lengths] for width in widths[:, 0]]
    assert family.n == pytest.approx(np.array(expected), 1e-9)
    assert pickle.loads(pickle.dumps(family))[2, 1].deflection == pytest.approx(family.deflection[2, 1])


def test_a_load_that_is_no_number_does_not_pass():
    result = rc.Column(designed(), 5000, creep=0).check([[np.nan, 0, 0], [1e6, np.inf, 0], [0, 0, 0]])
    assert (result.passes.tolist(), result.governs[0]) == ([False, False, True], "no_answer")


def test_the_picture_has_the_deflections():
    limit = PLANE[0].column().capacity(10, 30)
    lines = limit.plot().lines[1:]
    assert np.transpose([line.get_xdata() for line in lines]) == pytest.approx(limit.deflection)


@pytest.mark.parametrize(
    ("options", "kind"), [({"length": 3.5}, "units"), ({"ly": 0.85}, "units"), ({"lx": 8000}, "bracing")]
)
def test_slips_are_refused_unless_intended(options, kind):
    given = {"length": 4000, "creep": 0} | options
    for call in (
        lambda each: each.check([1e6, 0, 0]),
        lambda each: each.required_steel([1e6, 0, 0]),
        rc.Column.capacity,
    ):
        with pytest.raises(ValueError, match=f'add "{kind}" to intended'):
            call(rc.Column(designed(), **given))
    assert rc.Column(designed(intended=[kind]), **given).check([1e6, 0, 0]).passes


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: rc.Column(designed(curve="block"), 4000, creep=0).capacity(), "not a stress block"),
        (lambda: rc.Column(designed(), 4000), "under a code, give creep"),
        (lambda: rc.Column(designed(), -1, creep=0), "length must be"),
        (lambda: rc.Column(designed(), 4000, creep=math.nan), "creep"),
        (lambda: rc.Column(designed(), 4000, braced=False, creep=0), "give lx"),
        (lambda: rc.Column(designed(), 4000, creep=0).check([1, 0, 0], by="magnifier"), "ACI 318-19"),
        (lambda: rc.Column(designed(), 4000, creep=0).check([1, 0, 0], by="secant"), "by must be"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


def square(unit, size):
    region = rc.Region(rc.shapes.Rectangle(size, size), rc.laws.ParabolaRectangle(20))
    return rc.Section(region, units=rc.Units(unit, "MPa"))


@pytest.mark.parametrize(("unit", "size", "length"), [("mm", 114, 228), ("mm", 300, 600), ("in", 4.5, 13.5)])
def test_a_stub_column_draws_no_doubt(unit, size, length):
    assert rc.Column(square(unit, size), length).capacity().n == pytest.approx(20 * size**2, rel=0.02)


@pytest.mark.parametrize(("unit", "size", "length"), [("mm", 300, 400), ("in", 12, 30), ("in", 6, 8)])
def test_centimetres_and_feet_still_do(unit, size, length):
    with pytest.raises(ValueError, match="length is only"):
        rc.Column(square(unit, size), length).capacity()
