"""Sections in service, against published cases, hand formulas and invariances."""

import json
import math

import numpy as np
import pytest
import rcsection as rc
from rcsection import codes, laws, shapes
from support.command import run
from support.published import member_case
from support.sections import EXAMPLES

CODE = codes.EC2_2004()
STEEL, ECM, FCTM = CODE.steel(500), 22000 * 3.8**0.3, 0.3 * 30 ** (2 / 3)


def beam(width=300, height=600, count=3, diameter=20, edge=50, fck=30):
    y = edge - height / 2
    bars = rc.Bars.row((edge - width / 2, y), (width / 2 - edge, y), STEEL, count=count, diameter=diameter)
    return rc.Section(rc.Region(shapes.Rectangle(width, height), CODE.concrete(fck)), bars, code=CODE, deduct=False)


def cracked(area, width, d, ratio):
    """The depth of the neutral axis and the second moment of a singly reinforced rectangle."""
    x = ratio * area / width * (math.sqrt(1 + 2 * width * d / (ratio * area)) - 1)
    return x, width * x**3 / 3 + ratio * area * (d - x) ** 2


def test_idea_rcs():
    given, expected = member_case("crack_idea_rcs")
    bars = rc.Bars([(x, y) for x in (-90, 90) for y in (-152, 152)], STEEL, diameter=16)
    section = rc.Section(rc.Region(shapes.Rectangle(300, 400), CODE.concrete(30)), bars, code=CODE, deduct=False)
    widths = section.service(np.outer([23, *given["M_kNm"]], [0, 1e6, 0]), creep=given["phi_fitted"]).crack_width
    assert widths.tolist() == [0, *expected.values()]


def test_european_concrete_platform():
    expected = member_case("crack_ecp_7_3")[1]
    rows = [
        rc.Bars.row((-148, y), (148, y), STEEL, count=count, area=area / count)
        for y, count, area in ((-248, 6, 2712), (254, 4, 452))
    ]
    section = rc.Section(rc.Region(shapes.Rectangle(400, 600), CODE.concrete(30)), *rows, code=CODE, deduct=False)
    table = section.service([0, 300e6, 0], fct=2.9, concrete_modulus=200e3 / 15, long_term=False).table()
    ours = {"sigma_s": table["bar_stress"][0], "hc_eff_over_h": table["hc_eff"][0] / 600, "wk": table["crack_width"][0]}
    assert ours == expected


def test_the_formulas_of_xc():
    """The source's hc,ef is not the code's, so the beam here is as wide as gives it the source's effective area."""
    expected, area, width = member_case("crack_xc_calculocivil")[1], 3 * 64 * math.pi, 400 * 86 / (2.5 * 43)
    x = cracked(area, width, 757, 200e3 / (22000 * 3.3**0.3))[0]
    section = beam(width, 800, diameter=16, edge=43, fck=25)
    table = section.service([0, 175.74 * area * (757 - x / 3), 0], cracked=True, creep=0).table()
    ours = [table[name][0] for name in ("crack_spacing", "strain_difference", "crack_width")]
    assert ours == [pytest.approx(each.expected, 1e-4) for each in expected.values()]


@pytest.mark.parametrize("cover", [2, 0.75])
def test_aci_spacing(cover):
    code, d = codes.ACI318_19(units=rc.Units("in", "psi")), 14 - cover - 0.375
    bars = rc.Bars.row((-9, 7 - d), (9, 7 - d), code.steel(60000), count=3, diameter=0.75)
    slab = rc.Section(rc.Region(shapes.Rectangle(27, 14), code.concrete(4000)), bars, code=code, deduct=False)
    x = cracked(slab.steel_area, 27, d, 29e6 / (57000 * 4000**0.5))[0]
    table = slab.service([0, 40000 * slab.steel_area * (d - x / 3), 0], cracked=True, creep=0).table()
    assert table["aci_spacing"][0] == member_case("aci_spacing_24_3_2")[1][f"s_cc_{cover}"]
    assert table["bar_spacing"][0] == pytest.approx(9)


def test_widely_spaced_bars():
    x = cracked(4 * 64 * math.pi, 1200, 364, 200e3 / ECM)[0]
    table = beam(1200, 400, count=4, diameter=16, edge=36).service([0, 50e6, 0], cracked=True, creep=0).table()
    assert table["crack_spacing"] == pytest.approx(1.3 * (400 - x))


def test_less_steel_never_narrows_a_slabs_cracks():
    def width(spacing):
        bars = rc.Bars([(spacing * x, -54) for x in (-1.5, -0.5, 0.5, 1.5)], STEEL, diameter=12)
        strip = rc.Section(rc.Region(shapes.Rectangle(4 * spacing, 200), CODE.concrete(30)), bars, code=CODE)
        return strip.service([0, 20e3 * 4 * spacing, 0], cracked=True, creep=0).crack_width

    assert (np.diff([width(spacing) for spacing in (150, 200, 225, 235, 300)]) > 0).all()


def test_a_bare_flange_in_tension_counts_as_widely_spaced():
    outline = shapes.Polygon(
        [(-200, 0), (200, 0), (200, 750), (600, 750), (600, 900), (-600, 900), (-600, 750), (-200, 750)]
    )
    bars = rc.Bars.row((-140, 840), (140, 840), STEEL, count=5, diameter=32)
    section = rc.Section(rc.Region(outline, CODE.concrete(30)), bars, code=CODE, deduct=False)
    table, x = section.service([0, -600e6, 0], creep=0).table(), cracked(1280 * math.pi, 400, 840, 200e3 / ECM)[0]
    assert (table["bar_spacing"][0], table["crack_spacing"][0]) == pytest.approx((920, 1.3 * (900 - x)))


def test_the_bars_of_a_box_are_as_close_as_they_are_drawn():
    box = rc.Region(shapes.Box(2000, 1500, 250, 200), CODE.concrete(30))
    bars = rc.Bars.along(box, STEEL, cover_to_centre=50, spacing=150, diameter=16)
    assert rc.Section(box, bars, code=CODE).service([-5e6, 0, 0], creep=0).table()["bar_spacing"] < 250


def test_mild_steel_counts_as_plain():
    with pytest.warns(rc.DesignWarning):
        mild = beam()._replace(parts=(beam().parts[0], beam().parts[1]._replace(law=CODE.steel("S220"))))
    assert mild.service([0, 80e6, 0], creep=0).crack_width == pytest.approx(
        beam().service([0, 80e6, 0], k1=1.6, creep=0).crack_width
    )


def test_a_point_for_a_layer_draws_a_warning():
    slab = rc.Section(
        rc.Region(shapes.Rectangle(1000, 250), CODE.concrete(30)), rc.Bars([(0, -69)], STEEL, 754), code=CODE
    )
    with pytest.warns(rc.DesignWarning, match="stands for several"):
        slab.service([0, 42e6, 0], creep=0)


@pytest.mark.parametrize("slip", [{"concrete_modulus": 33}, {"fct": 29}, {"concrete_modulus": 33e9}])
def test_properties_in_another_unit_are_refused(slip):
    with pytest.raises(ValueError, match="unit of stress"):
        beam().service([0, 110e6, 0], creep=0, **slip)


def test_a_wall_in_tension_has_an_area_at_each_face():
    bars = rc.Bars([(x, y) for x in np.arange(-950, 1000, 100) for y in (-160, 160)], STEEL, diameter=16)
    wall = rc.Section(rc.Region(shapes.Rectangle(2000, 400), CODE.concrete(30)), bars, code=CODE)
    ratio, stress = 640 * math.pi / (1000 * 100), 1.4e6 / (1280 * math.pi)
    strain = (stress - 0.4 * FCTM * (1 / ratio + 200e3 / ECM)) / 200e3
    assert wall.service([-2.8e6, 0, 0], creep=0).crack_width == pytest.approx(
        (3.4 * 32 + 0.8 * 0.425 * 16 / ratio) * strain
    )


def test_a_circle_has_a_segment():
    bars = rc.Bars.ring(337.5, STEEL, count=16, diameter=25)
    pile = rc.Section(rc.Region(shapes.Circle(800), CODE.concrete(30)), bars, code=CODE, deduct=False)
    table, angle = pile.service([0, 400e6, 0], creep=0).table(), math.acos(1 - 156.25 / 400)
    assert table["effective_area"] == pytest.approx(400**2 * (angle - math.sin(2 * angle) / 2))
    assert table["crack_width"] == pytest.approx(0.313, abs=2e-3)  # From genkai 0.1.1.


def test_turning_the_section_with_its_loads_changes_nothing():
    loads, widths = np.random.default_rng(0).uniform(-1, 1, (40, 3)) * [4e5, 1.5e8, 1e8], []
    for angle in 0, 37:
        outline, turn = shapes.T(700, 600, web=250, flange=200).turned(angle), math.radians(angle)
        xy = rc.Bars.along(
            shapes.T(700, 600, web=250, flange=200), STEEL, cover_to_centre=45, spacing=130, diameter=20
        ).xy
        rotation = np.array([[math.cos(turn), math.sin(turn)], [-math.sin(turn), math.cos(turn)]])
        section = rc.Section(
            rc.Region(outline, CODE.concrete(30)), rc.Bars(xy @ rotation, STEEL, diameter=20), code=CODE
        )
        widths.append(section.service(np.c_[loads[:, 0], (loads[:, :0:-1] @ rotation)[:, ::-1]], creep=0).crack_width)
    assert widths[1] == pytest.approx(widths[0], 1e-6)
    assert np.count_nonzero(widths[0]) > 20


def test_tension_stiffening():
    area, ratio = 300 * math.pi, 200e3 / ECM
    shift = ratio * area * 250 / (180000 + ratio * area)
    whole = 300 * 600**3 / 12 + 180000 * shift**2 + ratio * area * (250 - shift) ** 2
    zeta = 1 - 0.5 * (FCTM * whole / (300 - shift) / 120e6) ** 2
    mean = 120e6 / ECM * (zeta / cracked(area, 300, 550, ratio)[1] + (1 - zeta) / whole)
    found = beam().service([[0, 30e6, 0], [0, 120e6, 0]], creep=0).mean_strain[:, 1]
    assert found == pytest.approx([30e6 / ECM / whole, mean])


def test_shrinkage_bends_a_beam_by_7_21():
    area, ratio = 300 * math.pi, 200e3 / (ECM / 3)
    shift = ratio * area * 250 / (180000 + ratio * area)
    inertia = 300 * 600**3 / 12 + 180000 * shift**2 + ratio * area * (250 - shift) ** 2
    found = beam().service([0, 0, 0], creep=2, shrinkage=3e-4).mean_strain[1]
    assert found == pytest.approx(3e-4 * ratio * area * (250 - shift) / inertia)


def test_a_load_that_yields_the_steel_has_no_width():
    result = beam().service([[0, 300e6, 0], [0, -150e6, 0], [np.nan, 0, 0]], creep=0)
    assert (result.ok.any(), np.isnan(result.crack_width).all()) == (False, True)


@pytest.mark.parametrize(
    ("fck", "h0", "humidity", "loaded", "age", "cement", "creep", "shrinkage"),
    [
        (25, 150, 50, 28, 365, "N", 2.129728, 4.296684e-04),
        (50, 400, 80, 7, 10000, "R", 1.317857, 3.100014e-04),
        (35, 90, 65, 3, 60, "S", 2.001819, 2.319921e-04),
    ],
)
def test_creep_and_shrinkage_of_structuralcodes(fck, h0, humidity, loaded, age, cement, creep, shrinkage):
    """The figures are from version 0.7.2."""
    assert CODE.creep(fck, h0, humidity, loaded, age, cement) == pytest.approx(creep, 1e-5)
    assert CODE.shrinkage(fck, h0, humidity, 7, age, cement) == pytest.approx(shrinkage, 1e-5)


def test_a_law_without_a_grade_needs_its_properties():
    section = rc.Section(rc.Region(shapes.Rectangle(300, 600), laws.ParabolaRectangle(20)), beam().parts[1])
    with pytest.raises(ValueError, match="give concrete_modulus"):
        section.service([0, 1e8, 0], creep=0)


def test_sustained_loads_need_their_creep():
    with pytest.raises(ValueError, match="sustained loads need creep"):
        beam().service([0, 1e8, 0])
    assert run("service", EXAMPLES / "ec2-column.toml", "--load", "0,100,0").matches("need creep")
    assert beam().service([0, 1e8, 0], long_term=False).crack_width > 0


class TestCommand:
    FILE = EXAMPLES / "ec2-column.toml"

    def columns(self, *options, file=FILE):
        done = run("service", file, *options, "--creep", "0", "--out", "-")
        return done.code, json.loads(done.out)["columns"]

    def test_each_limit(self):
        code, found = self.columns("--load", "3000,0,0", "--load", "0,170,0", "--wmax", "0.15")
        stress = 3e6 / (240000 + (200e3 / ECM - 1) * 1200 * math.pi)
        assert found["utilisation"] == pytest.approx([stress / 13.5, found["crack_width"][1] / 0.15])
        assert (code, found["passes"]) == (1, [True, False])

    def test_one_load_cracks_the_section_for_all(self):
        alone, after = (self.columns("--load", "0,50,0", *more)[1] for more in ((), ("--load", "0,200,0")))
        assert (alone["crack_width"][0], after["crack_width"][0] > 0) == (0, True)

    def test_widths_count_under_sustained_loads_alone(self):
        loads = "--load", "0,100,0", "--load", "0,200,0", "--wmax", "0.2"
        assert [self.columns(*loads, *more)[0] for more in ((), ("--sustained", "load 1"))] == [1, 0]

    def test_aci_limits_the_spacing(self):
        found = self.columns("--load", "0,100,0", file=EXAMPLES / "aci-column.toml")[1]
        assert found["utilisation"][0] == pytest.approx(found["bar_spacing"][0] / found["aci_spacing"][0])

    def test_without_a_limit_nothing_passes(self):
        options = "--load", "0,100,0", "--fct", "2.9", "--concrete-modulus", "33000"
        assert "NO limit is checked" in run("service", EXAMPLES / "column.toml", *options).out
