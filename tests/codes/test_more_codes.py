"""The codes of Canada, Australia, New Zealand, India and Brazil; strand; and older steels."""

import json
import math

import numpy as np
import pytest
import rcsection as rc
from rcsection import codes, shapes
from rcsection._model.outlines import least_thickness
from support.regressions import kept
from support.sections import DATA

CASES = json.loads((DATA / "more-codes.json").read_text())
#: For each case: the code, the concrete's grade and curve, and the steel's grade.
GRADES = {
    "as3600_beam_450x600": (codes.AS3600_2018(), ("N40",), "500N"),
    "nzs3101_beam_500x800": (codes.NZS3101_2006(), (40,), "500E"),
    "csa_tied_400": (codes.CSA_A23_3_19(), (35,), "400W"),
    "is456_doubly_230x450": (codes.IS456_2000(), ("M20",), "Fe 415"),
    "is456_column_230x450": (codes.IS456_2000(), ("M20",), "Fe 415"),
    "is456_column_225x500": (codes.IS456_2000(), ("M20",), "Fe 500"),
    "nbr6118_beam_c20": (codes.NBR6118_2023(), ("C20", "block"), "CA-50"),
}
GROSS, STEEL = 250 * 500, 6 * 400


def column(code, fc=40, fy=500):
    outline = shapes.Rectangle(250, 500)
    bars = rc.Bars.perimeter(outline, code.steel(fy), cover_to_centre=50, nx=2, ny=3, area=400)
    return rc.Section(rc.Region(outline, code.concrete(fc)), bars, code=code)


@pytest.mark.parametrize(("case", "query"), [pytest.param(c, q, id=c["id"]) for c in CASES for q in c["queries"]])
def test_published(case, query):
    (code, concrete, steel), bars = GRADES[case["id"]], np.array(case["bars"])
    parts = (
        rc.Region(shapes.Polygon(case["outline"]), code.concrete(*concrete)),
        rc.Bars(bars[:, :2], code.steel(steel), bars[:, 2]),
    )
    section = rc.Section(*parts, code=code, deduct=case["deduct"], intended=["steel_ratio"])
    if query["type"] == "at_c":
        state = section.nominal.ultimate(query["c"])
    else:
        state = section.capacity(1e3 * query["phiN"]) if "phiN" in query else section.nominal.capacity(1e3 * query["N"])
    top, (n, mx, _) = case["outline"][2][1], state.nominal.forces
    ours = {"N": n / 1e3, "Mx": mx / 1e6, "phi": state.phi, "phiMx": state.mx / 1e6, "c": state.depth}
    ours |= dict.fromkeys(("kuo", "c_over_d"), state.depth / (top - bars[:, 1].min()))
    ours |= {f"bar_stress[{i}]": stress for i, stress in enumerate(state.bar_stress)}
    ours["M_about_na"] = (mx + n * (state.depth - top)) / 1e6
    for name, value in query["expected"].items():
        assert ours[name] == pytest.approx(value, case["tolerance"]["rel"], case["tolerance"]["abs"].get(name, 0)), name


@pytest.mark.parametrize(
    ("code", "least", "most"),
    [
        (codes.CSA_A23_3_19(), 0.85, 0.7 * (0.79 * 0.65 * 40 * (GROSS - STEEL) + 425 * STEEL)),
        (codes.CSA_A23_3_19(wall=True), 0.85, 0.65 * (0.79 * 0.65 * 40 * (GROSS - STEEL) + 425 * STEEL)),
        (codes.CSA_A23_3_19(spiral=True), 0.85, 0.9 * (0.79 * 0.65 * 40 * (GROSS - STEEL) + 425 * STEEL)),
        (codes.AS3600_2018(phi0=0.65), 0.85, 0.65 * (0.85 * 40 * (GROSS - STEEL) + 500 * STEEL)),
        (codes.NZS3101_2006(), 0.85, 0.85 * 0.85 * (0.85 * 40 * (GROSS - STEEL) + 500 * STEEL)),
        (codes.NZS3101_2006(wall=True), 0.85, 0.3 * 0.85 * 40 * GROSS),
        (codes.IS456_2000(), 1 / 1.15, 0.4 * 40 * (GROSS - STEEL) + 0.67 * 500 * STEEL),
        (codes.NBR6118_2023(), 1 / 1.15, 0.85 * 40 / 1.4 * (GROSS - STEEL) + 420 * STEEL),
    ],
    ids=str,
)
def test_axial_range(code, least, most):
    assert column(code).axial_range == pytest.approx((-least * 500 * STEEL, most))


@pytest.mark.parametrize("as_region", [True, False])
def test_is456_does_not_take_other_steel_for_its_deformed_bars(as_region):
    """The other steel's design strength is 300, so its fy is 345. The bars count with their own."""
    code = codes.IS456_2000()
    concrete = rc.Region(shapes.Rectangle(400, 400), code.concrete("M40"))
    bars = rc.Bars([(-150, 0), (150, 0)], code.steel("Fe 500"), area=500)
    if as_region:
        other = rc.Region(shapes.Rectangle(40, 50).moved(0, 225), rc.laws.ElasticPlastic(300, 200e3))
    else:
        other = rc.Bars([(0, 0)], rc.laws.Piecewise([-0.0015, 0, 0.0015], [-300, 0, 300], math.inf, math.inf), area=2e3)
    section = rc.Section(concrete, bars, other, code=code)
    net = 400**2 - (1000 if as_region else 3000)
    assert section.axial_range[1] == pytest.approx(0.4 * 40 * net + 0.67 * (500 * 1000 + 345 * 2000))


def test_as3600_runs_straight_from_decompression_to_the_squash_load():
    section = column(codes.AS3600_2018())
    start, top = section.nominal.ultimate(500), 0.85 * 40 * (GROSS - STEEL) + 500 * STEEL
    assert section.capacity(0.6 * (start.n + top) / 2).mx == pytest.approx(0.6 * start.mx / 2)


@pytest.mark.parametrize("area", [1500, 3000, 3600, 5000])
def test_as3600_phi_in_bending_follows_kuo(area):
    code = codes.AS3600_2018()
    bars = rc.Bars.row((-100, -250), (100, -250), code.steel(500), count=4, area=area / 4)
    state = rc.Section(rc.Region(shapes.Rectangle(300, 600), code.concrete(32)), bars, code=code).capacity(0)
    kuo = area * 500 / (0.802 * 32 * 0.89 * 300 * 550)
    assert 0 <= np.clip(1.24 - 13 * kuo / 12, 0.65, 0.85) - state.phi + 1e-12 < 1e-4
    assert state.section.check(state.forces * [0, 0.5, 0]).utilisation == pytest.approx(0.5)


def test_csa_takes_the_same_thickness_however_the_section_is_turned():
    """As drawn, growing this girder's pared outline again gives rings that cross."""
    girder = kept(201055)
    turned = [rc.Region(part.shape.turned(10), part.law) for part in girder.parts if isinstance(part, rc.Region)]
    assert least_thickness(girder.parts) == pytest.approx(least_thickness(turned))


def test_csa_takes_the_thinnest_leg():
    code, outline = codes.CSA_A23_3_19(wall=False), shapes.T(1000, 1000, web=160, flange=400)
    bars = rc.Bars.along(outline, code.steel(400), cover_to_centre=50, spacing=200, diameter=20)
    section = rc.Section(rc.Region(outline, code.concrete(30)), bars, code=code)
    assert section.axial_range[1] == pytest.approx(0.52 * section.nominal.axial_range[1])


@pytest.mark.parametrize("kind", [codes.IS456_2000, codes.AS3600_2018, codes.EC2_2004])
def test_grade_250_is_no_strand_outside_aci(kind):
    with pytest.raises(ValueError, match="unknown grade"):
        kind().steel("Grade 250")


def test_strand_without_prestrain_gets_no_verdict():
    with pytest.raises(ValueError, match="no prestrain"):
        column(codes.NBR6118_2023(), fy="CP-190").check([0, 1e6, 0])


@pytest.mark.parametrize(
    ("code", "eccentricity"),
    [
        (codes.AS3600_2018(min_eccentricity=True), 0.05 * 250),
        (codes.IS456_2000(min_eccentricity=True, length=8000), 16 + 250 / 30),
        (codes.NBR6118_2023(min_eccentricity=True), 15 + 0.03 * 250),
    ],
    ids=str,
)
def test_minimum_eccentricity(code, eccentricity):
    assert abs(column(code).check([1e6, 100e6, 0]).loads[2]) == pytest.approx(1e6 * eccentricity)


@pytest.mark.parametrize("kind", list(dict.fromkeys(type(code) for code, _, _ in GRADES.values())))
def test_other_units_give_the_same_strength_and_a_file_holds_it(kind, tmp_path):
    code, outline = kind(units=rc.Units("m", "kPa")), shapes.Rectangle(0.25, 0.5)
    bars = rc.Bars.perimeter(outline, code.steel(500e3), cover_to_centre=0.05, nx=2, ny=3, area=4e-4)
    section, plain = rc.Section(rc.Region(outline, code.concrete(40e3)), bars, code=code), column(kind())
    assert section.axial_range == pytest.approx(np.divide(plain.axial_range, 1e3))
    assert section.capacity(500, moment_angle=20).mx == pytest.approx(plain.capacity(5e5, moment_angle=20).mx / 1e6)
    rc.write_section(section, tmp_path / "s.toml")
    assert rc.read_section(tmp_path / "s.toml") == section


def test_strand_by_grade():
    assert codes.EC2_2004().steel("Y1860S7").fy == pytest.approx(0.86 * 1860 / 1.15)
    assert codes.ACI318_19(units=rc.Units("in", "ksi")).steel("Grade 270").fy == pytest.approx(243)
    assert codes.NBR6118_2023().steel("CP-190 RB", "nonlinear").stress(-0.035) == pytest.approx(-1900)


@pytest.mark.parametrize("kind", [codes.EC2_2004, codes.EC2_2023])
def test_older_steels_draw_a_warning(kind):
    with pytest.warns(rc.DesignWarning, match="older steel"):
        assert kind().steel("S220").fy == pytest.approx(220 / 1.15)
    with pytest.raises(ValueError, match="outside the range"):
        kind().steel(60)


@pytest.mark.parametrize(("name", "area"), [("30M", 700), ("HD20", 100 * math.pi), ("Ø12.5", 39.0625 * math.pi)])
def test_bar_sizes(name, area):
    assert rc.bar_area(name) == pytest.approx(area)
