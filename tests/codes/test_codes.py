"""Laws from grades, against the codes' printed tables and hand values."""

import pickle

import numpy as np
import pytest
import rcsection as rc
from rcsection.codes import ACI318_19, EC2_2004, EC2_2023, MC90
from support.published import CASES, law_of
from support.sections import DATA, RECTANGLE, XY, column

US = rc.Units("in", "ksi")


@pytest.mark.parametrize(
    ("grade", "printed"),
    [
        # Table 3.1: eps_c2, eps_cu2, n, eps_c3, eps_cu1 and Ecm in GPa.
        ("C30/37", (2.0, 3.5, 2, 1.75, 3.5, 33)),
        ("C45/55", (2.0, 3.5, 2, 1.75, 3.5, 36)),
        ("C50/60", (2.0, 3.5, 2, 1.75, 3.5, 37)),
        ("C55/67", (2.2, 3.1, 1.75, 1.8, 3.2, 38)),
        ("C60/75", (2.3, 2.9, 1.6, 1.9, 3.0, 39)),
        ("C70/85", (2.4, 2.7, 1.45, 2.0, 2.8, 41)),
        ("C80/95", (2.5, 2.6, 1.4, 2.2, 2.8, 42)),
        ("C90/105", (2.6, 2.6, 1.4, 2.3, 2.8, 44)),
    ],
)
def test_eurocode_2004_rounds_to_its_table(grade, printed):
    law, bilinear, mean, service = (EC2_2004().concrete(grade, c) for c in ("", "bilinear", "nonlinear", "service"))
    ours = 1e3 * law.eps_c2, 1e3 * law.eps_cu, law.n, 1e3 * bilinear.eps_c2, 1e3 * mean.eps_cu, service.modulus / 1e4
    assert ours == pytest.approx((*printed[:5], printed[5] / 10), abs=0.05)
    assert (law.eps_pivot, bilinear.n, bilinear.eps_pivot) == (law.eps_c2, 1, bilinear.eps_c2)


def test_eurocode_design_values():
    code = EC2_2004(alpha_cc=0.85)
    published = next(case for case in CASES if case["id"] == "ec2_rect_300x500_inclined_steel")["materials"]
    strains = np.linspace(-0.045, 0.0035, 200)
    for ours, name in ((code.concrete("c45/55"), "concrete"), (code.steel("B500B", "inclined"), "steel")):
        assert ours.stress(strains) == pytest.approx(law_of(published[name]).stress(strains))
    assert code.steel("B500B", "inclined").eps_u == pytest.approx(0.045)
    block = EC2_2004().concrete(70, "block", narrowing=True)
    assert (block.fc, block.depth_ratio) == pytest.approx((0.9 * 0.9 * 70 / 1.5, 0.75))
    assert EC2_2004().concrete([30, 60]).fc == pytest.approx([20, 40])
    assert EC2_2004(units=rc.Units("m", "kPa")).concrete("C30").fc == pytest.approx(20e3)


def test_eurocode_2023():
    assert EC2_2023(k_tc=1).concrete("C30/37") == rc.laws.ParabolaRectangle(20)
    assert EC2_2023().concrete("C80/95").fc == pytest.approx(0.85 * 0.7937005 * 80 / 1.5)
    assert EC2_2023().concrete(56, "service").modulus == pytest.approx(38000)
    assert EC2_2023().steel("B700C", "inclined").eps_u == pytest.approx(0.075 / 1.15)


def test_model_code():
    law, mean = MC90().concrete("C25/30"), MC90().concrete("C72", "nonlinear")
    assert (law.fc, law.eps_cu, law.k) == pytest.approx((0.85 * 25 / 1.5, 0.0033, 2.95))
    assert (mean.k, mean.stress(mean.eps_cu)) == pytest.approx((43000 * 0.0022 / 80, 40))
    assert MC90().steel("S400") == rc.laws.ElasticPlastic(400 / 1.15, 200e3, 0.01)


@pytest.mark.parametrize(
    ("units", "grade", "stress", "beta"),
    [
        (US, 3, 2.55, 0.85),
        (US, "6000 psi", 5.1, 0.75),
        (rc.Units("in", "psi"), 9000, 7650, 0.65),
        (None, 28, 23.8, 0.85),
        (None, "42 MPa", 35.7, 0.75),
        (None, 54, 45.9, 0.85 - 0.05 * 26 / 7),
        (None, 55, 46.75, 0.65),
    ],
)
def test_aci_blocks(units, grade, stress, beta):
    law = ACI318_19(units=units).concrete(grade)
    assert (law.fc, law.depth_ratio, law.eps_cu) == pytest.approx((stress, beta, 0.003))


def test_aci_steel():
    assert ACI318_19(units=US).steel("Grade 60") == rc.laws.ElasticPlastic(60, 29000)
    assert ACI318_19().steel("grade 420") == rc.laws.ElasticPlastic(420, 200e3)
    assert ACI318_19().steel("Grade 60").fy == pytest.approx(413.6854)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: EC2_2004().concrete("C100/115"), "fck is 100 MPa, outside the range of 12 to 90"),
        (lambda: EC2_2004().concrete("C30/35"), "no class C30/35"),
        (lambda: EC2_2004().concrete([30, np.nan]), "fck is nan"),
        (lambda: EC2_2004().concrete("B500B"), "unknown grade"),
        (lambda: EC2_2004().concrete(30, narrowing=True), "block alone"),
        (lambda: EC2_2004().steel("B700B"), "400 to 600"),
        (lambda: EC2_2004().steel(500, "inclined"), "ductility class"),
        (lambda: EC2_2004(gamma_c=0.67), "gamma_c must be"),
        (lambda: EC2_2023().concrete(30, "bilinear"), "curve must be one of"),
        (lambda: MC90().concrete("C30/37"), "C16/20, C25/30"),
        (lambda: MC90().concrete(60, "parabola_rectangle"), "12 to 50"),
        (lambda: ACI318_19().concrete(4000), "f'c is 4000 MPa"),
        (lambda: ACI318_19(units=US).concrete(2), "2500 to 20000 psi"),
        (lambda: ACI318_19().steel("Grade 120"), "no Grade 120"),
        (lambda: column(code=ACI318_19), "must be an object"),
        (lambda: column(code=ACI318_19(), units=US), "same units"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_a_code_is_a_value():
    code = ACI318_19(units=US, spiral=True)
    assert pickle.loads(pickle.dumps(code)) == code != ACI318_19(units=US)
    assert str(code) == "ACI 318-19 (US units; spiral; phi = 0.75 to 0.9; Pn at most 0.85 Po)"
    with pytest.raises(AttributeError):
        EC2_2004().gamma_c = 1


def test_the_minimum_eccentricity_by_hand():
    """A plain block carries fc*b*(h - 2*e). Here e is 30 mm across 900, and 20 mm across 400."""
    block = rc.Region(rc.shapes.Rectangle(400, 900), rc.laws.StressBlock(20, 0.8, 0.0035))
    trace = rc.Bars((0, 0), EC2_2004().steel("B500B"), area=1e-3)
    section = rc.Section(block, trace, intended=["steel_ratio"])
    result = section.check([[1e6, 0, 0], [1e6, 0, -5e7], [1e6, 1e8, 3e7], [-1, 0, 0], [np.nan, 0, 0]])
    assert result.utilisation[0] == pytest.approx(1e6 / (20 * 900 * 360))
    assert np.abs(result.loads[:4]).tolist() == [[1e6, 0, 2e7], [1e6, 3e7, 5e7], [1e6, 1e8, 3e7], [1, 0, 0]]
    assert section.check([1e6, 0, 0]).utilisation == result.utilisation[0]
    assert section.nominal.check([1e6, 0, 0]).utilisation == pytest.approx(1e6 / (20 * 900 * 400))


def test_the_minimum_eccentricity_takes_the_worse_side_and_sizes_steel():
    code = EC2_2004(min_eccentricity=True)
    parts = rc.Region(RECTANGLE, code.concrete(30)), rc.Bars([xy for xy in XY if xy[0] > 0], code.steel(500), 600)
    section = rc.Section(*parts, code=code, reference=(0, 100))
    assert section.check([5e6, -5e8, 1e3]).loads.tolist() == [5e6, -5e8, -1e8]
    assert section.required_steel([4.4e6, -4.4e8, 0]).check.utilisation == pytest.approx(1, abs=1e-8)


def test_files_name_codes_and_grades():
    section = rc.read_section(DATA / "section-v1-code.toml")
    code = EC2_2004(alpha_cc=0.9, gamma_c=1.2, gamma_s=1, eps_ud_ratio=0.8, min_eccentricity=True)
    laws = [code.concrete("C30/37", "block", narrowing=True), rc.laws.Mander(30, 27e3, 0.01, 1, 0.0021)]
    laws += [rc.laws.SpallingCover(30, 27e3, 0.006, 0.0021), code.steel("B500A", "inclined")]
    assert (section.code, [part.law for part in section.parts]) == (code, laws)
