"""A column's slenderness and creep are not lost on the way, and round-off decides nothing."""

import pickle
import re

import numpy as np
import pytest
import rcsection as rc
from rcsection import codes, shapes
from support.command import run

LOAD = [1100e3, 20e6, 0]


def square(code, concrete, diameter=20, **options):
    outline = shapes.Rectangle(300, 300)
    bars = rc.Bars.perimeter(
        outline, code.steel(options.pop("fy", 500)), cover_to_centre=50, nx=2, ny=2, diameter=diameter
    )
    return rc.Section(rc.Region(outline, code.concrete(*concrete)), bars, **options)


def slender(diameter=20):
    return square(codes.EC2_2004(), (30, "second_order"), diameter, column={"length": 6000, "creep": 1.5})


def test_a_section_with_a_column_gives_no_verdict_of_its_own():
    for section in (slender(), pickle.loads(pickle.dumps(slender()))):
        for name in ("check", "required_steel"):
            with pytest.raises(ValueError, match=f"use section.column.{name}"):
                getattr(section, name)(LOAD)
        assert (section.column.check(LOAD).passes, section.column.section.check(LOAD).passes) == (False, True)
    assert slender().column.section.column is None


def test_the_required_steel_counts_the_slenderness(tmp_path):
    result = slender().column.required_steel(LOAD)
    enough, less = (slender(20 * (share * result.factor) ** 0.5).column.check(LOAD) for share in (1.0001, 0.999))
    assert (result.factor > 1, enough.passes, less.passes) == (True, True, False)
    rc.write_section(result.section, tmp_path / "sized.toml")
    assert rc.read_section(tmp_path / "sized.toml").column.check(LOAD).utilisation == pytest.approx(1, abs=1e-3)
    rc.write_section(slender(), tmp_path / "a.toml")
    done = run("steel", tmp_path / "a.toml", "--load", "1100,20,0")
    assert float(re.search(r"([\d.]+) times the drawn", done.out)[1]) == pytest.approx(result.factor, abs=2e-3)


def test_under_a_code_the_creep_must_be_given():
    section = slender().column.section
    with pytest.raises(ValueError, match="creep"):
        rc.Column(section, 6000)
    assert rc.Column(section, 6000, creep=0).check(LOAD).utilisation == pytest.approx(0.896, abs=0.005)


def test_a_slender_column_under_csa_gets_no_verdict():
    with pytest.raises(ValueError, match="not covered"):
        rc.Column(square(codes.CSA_A23_3_19(), (30,), fy=400), 3000, creep=1).check(LOAD)


NOISE = 1e-6 * np.array([[0, x, y] for x in (-1, 0, 1) for y in (-1, 0, 1)])


def assert_steady(column, load, **options):
    found = column.check(load + NOISE[:, None], load + NOISE, **options).utilisation
    np.testing.assert_allclose(found, found[4, 4], rtol=1e-4)
    return found[4, 4]


def test_round_off_decides_no_ratio_of_acis_end_moments():
    column = rc.Column(square(codes.ACI318_19(), (35,), 25, fy=420), 3400, creep=0.6)
    assert assert_steady(column, [1.7e6, 0, 0], by="magnifier") > 1.4


@pytest.mark.parametrize("by", ["general", "nominal_curvature", "nominal_stiffness"])
@pytest.mark.parametrize("imperfection", [None, 0])
def test_round_off_decides_no_direction(by, imperfection):
    code = codes.EC2_2004(alpha_cc=0.85)
    bars = rc.Bars.row((-95, -220), (95, -220), code.steel("B500B"), count=3, diameter=25)
    section = rc.Section(rc.Region(shapes.Rectangle(300, 550), code.concrete("C35/45")), bars)
    assert_steady(rc.Column(section, 6000, creep=1, imperfection=imperfection), [1e6, 0, 20e6], by=by)


def test_round_off_decides_no_direction_in_a_round_column():
    code = codes.EC2_2004()
    bars = rc.Bars.ring(150, code.steel("B500B"), count=6, diameter=20)
    section = rc.Section(rc.Region(shapes.Circle(400), code.concrete("C30/37")), bars)
    assert_steady(rc.Column(section, 7000, creep=1), [1.5e6, 0, 0])
