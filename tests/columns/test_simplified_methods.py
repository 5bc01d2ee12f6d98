"""The codes' own methods for slender columns, against published cases and hand formulas."""

import math

import numpy as np
import pytest
import rcsection as rc
from rcsection import codes, shapes
from support.published import member_case, with_point_bars

US = rc.Units("in", "ksi")


def aci_column(**options):
    code = codes.ACI318_19(units=US)
    bars = rc.Bars([(x, y) for x in (-7.29, 7.29) for y in (-4.29, 0, 4.29)], code.steel(60), area=1.56)
    section = rc.Section(rc.Region(shapes.Rectangle(20, 14), code.concrete(4.5)), bars, code=code)
    return rc.Column(section, **{"length": 270, "creep": 0} | options)


def calcpad_column(**options):
    code = codes.EC2_2004(alpha_cc=0.85, gamma_ce=1.3, min_eccentricity=False)
    bars = rc.Bars([(x, y) for x in (-100, 100) for y in (-300, 300)], code.steel(500), area=400)
    concrete = rc.Region(shapes.Rectangle(300, 700), code.concrete(20))
    section = rc.Section(concrete, bars, code=code, deduct=False)
    return rc.Column(section, 4000, **{"lx": 8000, "ly": 0, "braced": (False, True), "creep": 2.5 * 0.75} | options)


@pytest.mark.parametrize("number", [0, 1, 3, 6])
@pytest.mark.parametrize("axis", "yz")
def test_nominal_curvature_of_tcc53(number, axis):
    """The source takes d to the outer bars, so here all its steel lies there. It also takes n_bal from the diagram."""
    given, expected = member_case(f"ec2_curvature_tcc53_{number}")
    own, code = given[axis], codes.EC2_2004(alpha_cc=given["alpha_cc"], min_eccentricity=True)
    depth, count = own["depth"], 2 * (given["bars_along_b"] + given["bars_along_h"]) - 4
    width, cover, n = given["b"] * given["h"] / depth, given["cover_to_centre"], 1e3 * given["N_kN"]
    concrete, steel = rc.Region(shapes.Rectangle(width, depth), code.concrete(given["fck"], "block")), code.steel(500)
    options = {"cover_to_centre": cover, "code": code, "intended": ["steel_ratio", "protrusion"]}
    corners = rc.Bars.perimeter(
        concrete.shape,
        steel,
        cover_to_centre=options.pop("cover_to_centre"),
        nx=2,
        ny=2,
        area=count * math.pi / 16 * given["bar_diameter"] ** 2,
    )
    l0 = own["clear_length"] * code.length_factor(own["k1"], own["k2"], given["braced"])
    section = rc.Section(concrete, corners, **options)
    column = rc.Column(section, own["clear_length"], lx=l0, ly=0, braced=(given["braced"], True), creep=given["phi_ef"])
    ends = [[n, 1e6 * moment, 0] for moment in own["end_moments_kNm"]]
    steps = {
        name[:-2]: float(value)
        for name, value in column.check(*ends, by="nominal_curvature").steps.items()
        if name[-1] == "x"
    }
    ours = {"l0": l0, "lambda": steps["lambda"], "K_phi": steps["K_phi"], "M02": steps["M02"] / 1e6}
    ours["curvature0"] = steps["curvature"] / steps["K_r"] / steps["K_phi"]
    if steps["r_m"] < 1 or steps["M01"] == steps["M02"] or not given["braced"]:
        ours["lambda_lim"] = steps["lambda_lim"]
    else:  # The imperfection makes most of the moment, which the source does not heed.
        ours["lambda_lim"] = steps["lambda_lim"] / 0.7 * (1.7 - steps["M01"] / steps["M02"])
    if steps["n"] <= 0.4:
        ours |= {"M2": steps["M2"] / 1e6, "MEd": steps["MEd"] / 1e6}
    else:
        # Nor does it take c = 8 where the imperfection makes most of the moment.
        by_sine = steps["MEd"] - steps["M2"] * (1 - steps["c"] / math.pi**2) * (steps["M01"] < 0.9 * steps["M02"])
        assert by_sine / 1e6 == pytest.approx(expected[f"{axis}.MEd"].expected, 0.06)
    along, across = (given[f"bars_along_{side}"] for side in ("bh" if axis == "y" else "hb"))
    drawn = rc.Bars.perimeter(
        concrete.shape, steel, cover_to_centre=cover, nx=along, ny=across, diameter=given["bar_diameter"]
    )
    ours["MRd"] = rc.Section(concrete, drawn, **options).capacity(n).mx / 1e6
    assert ours == {name: expected[f"{axis}.{name}"] for name in ours}


@pytest.mark.parametrize("n", [500, 1000, 1500, 2000, 2500])
def test_nominal_stiffness_of_calcpad(n):
    """The source takes beta = 1 and adds h/30, where this takes pi^2/8."""
    expected, column = member_case("ec2_stiffness_calcpad")[1], calcpad_column(imperfection=700 / 30)
    steps = column.check([1e3 * n, 100e6, 0], by="nominal_stiffness").steps
    assert steps["N_B_x"] / 1e3 == expected[f"N{n}.NB_kN"]
    assert (steps["M0e_x"] + steps["M2_x"] * 8 / math.pi**2) / 1e6 == expected[f"N{n}.MEd_kNm"]
    assert column.section.capacity(1e3 * n).mx / 1e6 == expected[f"N{n}.MRd_kNm"]


@pytest.mark.parametrize("axis", "xy")
def test_magnifier_of_spcolumn(axis):
    expected, column = member_case(f"aci_nonsway_20x14_{axis}")[1], aci_column()
    steps = column.check([115, 0, 279 * 12], by="magnifier").steps
    ours = {
        name: steps[f"{name}_{axis}"] / size
        for name, size in {"klu_r": 1, "EI": 1, "Pc": 1, "delta": 1, "M2_min": 12, "Mc": 12}.items()
    }
    points = with_point_bars(column.section).control_points(0 if axis == "x" else 90)
    for theirs, name in ("balanced",) * 2, ("tension_controlled",) * 2, ("pure_bending",) * 2:
        ours |= {f"{theirs}.phiPn": points[name].n, f"{theirs}.phiMn": math.hypot(*points[name].forces[1:]) / 12}
    assert ours == {name: expected[name] for name in ours}


@pytest.mark.parametrize(("name", "psi"), [("aci_sway_18x18", 2.025), ("aci_sway_22x22_k", 11.04)])
def test_alignment_charts(name, psi):
    given, expected = member_case(name)
    assert codes.ACI318_19().length_factor(psi, 0, False) == pytest.approx(given["k_sway"], abs=1e-3)
    assert codes.ACI318_19().length_factor(psi, 0) == expected["k_nonsway_at_the_psi_that_gives_k_sway"]


@pytest.mark.parametrize(
    ("top", "bottom", "braced", "k"),
    [(0, 0, True, 0.5), (math.inf, math.inf, True, 1), (0, 0, False, 1), (0, math.inf, False, 2)],
)
def test_alignment_charts_end_in_eulers_cases(top, bottom, braced, k):
    assert codes.ACI318_19().length_factor(top, bottom, braced) == pytest.approx(k, 1e-4)


def test_end_moments_are_given_as_they_act():
    single, double = (
        aci_column().check([300, 0, 2400], [300, 0, other], by="magnifier").steps for other in (1200, -1200)
    )
    assert (single["Cm_y"], single["limit_y"], double["Cm_y"], double["limit_y"]) == pytest.approx((0.8, 28, 0.4, 40))
    column = calcpad_column(lx=4000, braced=True, imperfection=0)
    single, double = (column.check([1e6, 1e8, 0], [1e6, m, 0], by="nominal_curvature").steps for m in (5e7, -5e7))
    assert (single["M0e_x"], double["M0e_x"], double["lambda_lim_x"] / single["lambda_lim_x"]) == pytest.approx(
        (8e7, 4e7, 2.2 / 1.2)
    )


def test_the_sway_magnifier_is_the_users_and_counts_towards_the_limit():
    """Pc is 2919.31 kip, so along the member delta = 1/(1 - 115/2189.5)."""
    result = aci_column(lx=0, ly=400, braced=(True, False), sway=[1.06, 1.35]).check([115, 0, 1200], by="magnifier")
    assert result.steps["Mc_y"] == pytest.approx(1200 * 1.055435 * np.array([1.06, 1.35]), 1e-5)
    assert result.governs.tolist() == ["section", "second_order_limit"]
    assert result.utilisation[1] == pytest.approx(1.35 * 1.055435 / 1.4, 1e-5)


def test_a_load_at_or_above_the_buckling_load_fails():
    aci = aci_column().check([[n, 0, 0] for n in (0.75 * 924.39, 700, 5000)], by="magnifier")
    ec2 = calcpad_column(lx=16000).check([[n, 1e6, 0] for n in (6561.5e3 / 4 + 1, 3e6)], by="nominal_stiffness")
    for result, moment in (aci, "Mc_x"), (ec2, "MEd_x"):
        assert (result.utilisation == np.inf).all()
        assert (set(result.governs), set(result.steps[moment])) == ({"stability"}, {np.inf})


def test_unequal_steel_is_bent_towards_its_weak_side():
    code = codes.EC2_2004(min_eccentricity=False)
    bars = [rc.Bars.row((-90, y), (90, y), code.steel(500), count=3, diameter=d) for y, d in ((-150, 28), (150, 10))]
    section = rc.Section(rc.Region(shapes.Rectangle(300, 400), code.concrete(30)), *bars, code=code)
    result = rc.Column(section, 11000, ly=0, creep=0).check([3e5, 1e5, 0], by="nominal_curvature")
    assert result.forces[1] < -0.9 * result.steps["M2_x"]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"lx": 400, "ly": 400, "braced": False}, "Give sway"),
        ({"imperfection": 1}, "least moment"),
        ({"creep": 2}, "beta_dns"),
    ],
)
def test_refusals_of_the_magnifier(options, cause):
    with pytest.raises(ValueError, match=cause):
        aci_column(**options).check([100, 0, 0], by="magnifier")
