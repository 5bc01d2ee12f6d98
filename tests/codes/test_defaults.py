"""A code's rules apply unless they are turned off, and what is not covered gets no verdict."""

import math

import numpy as np
import pytest
import rcsection as rc
from rcsection import codes, shapes


def column(code, grades, size=(400, 400), counts=(3, 3), diameter=20, cover=50, **options):
    outline, (nx, ny) = shapes.Rectangle(*size), counts
    bars = rc.Bars.perimeter(outline, code.steel(grades[1]), cover_to_centre=cover, nx=nx, ny=ny, diameter=diameter)
    return rc.Section(rc.Region(outline, code.concrete(grades[0])), bars, **options)


@pytest.mark.parametrize(
    ("code", "grades", "eccentricity"),
    [
        (codes.EC2_2004, (30, 500), 20),
        (codes.EC2_2023, (30, 500), 20),
        (codes.AS3600_2018, (40, 500), 0.05 * 400),
        (codes.IS456_2000, (30, 500), 12 * 400 / 500 + 400 / 30),
        (codes.NBR6118_2023, (30, 500), 15 + 0.03 * 400),
    ],
)
def test_the_minimum_eccentricity_is_on_unless_it_is_turned_off(code, grades, eccentricity):
    section, without = column(code(), grades), column(code(min_eccentricity=False), grades)
    load = [0.99 * section.axial_range[1], 0, 0]
    result = section.check(load)
    assert (result.passes, without.check(load).utilisation) == (False, pytest.approx(0.99))
    assert np.hypot(*result.loads[1:]) == pytest.approx(load[0] * eccentricity)


@pytest.mark.parametrize("path", ["radial", "constant_n"])
def test_each_member_of_a_family_has_its_own_minimum(path):
    depths, loads = [400, 900, 1200], np.array([[3e6, 0, 0], [2e6, 1e7, 1.5e8]])
    family = column(codes.EC2_2004(), (30, 500), (400, np.array(depths))).check(loads[:, None], path)
    alone = [column(codes.EC2_2004(), (30, 500), (400, depth)).check(loads, path).utilisation for depth in depths]
    np.testing.assert_allclose(family.utilisation, np.transpose(alone), rtol=1e-9)
    assert np.abs(family.loads[1, :, 1]) == pytest.approx(2e6 * np.array([20, 30, 40]))


def test_a_section_takes_the_code_of_its_laws():
    code = codes.ACI318_19()
    section = column(code, (28, 420))
    assert (section.code, section.units, section.nominal.code) == (code, code.units, None)
    assert section.axial_range[1] == pytest.approx(0.65 * 0.8 * section.nominal.axial_range[1])
    spiral = rc.Bars([(0, 0)], codes.ACI318_19(spiral=True).steel(420), diameter=20)
    with pytest.raises(ValueError, match="give the one that is meant as code="):
        rc.Section(*section.parts, spiral)


@pytest.mark.parametrize(("size", "is_wall"), [((400, 400), False), ((300, 900), False), ((300, 1000), True)])
@pytest.mark.parametrize("code", [codes.CSA_A23_3_19, codes.NZS3101_2006])
def test_a_wall_gets_a_walls_cap(code, size, is_wall):
    default, as_column, as_wall = (
        column(code(wall=wall), (30, 400), size).axial_range[1] for wall in (None, False, True)
    )
    assert as_wall < as_column
    assert default == (as_wall if is_wall else as_column)


@pytest.mark.parametrize("options", [{}, {"phi": 0.7, "wall": True}])
def test_a_singly_reinforced_wall_under_nzs_gets_no_verdict(options):
    code = codes.NZS3101_2006(**options)
    bars = rc.Bars.row((0, -1400), (0, 1400), code.steel("500E"), count=11, diameter=12)
    with pytest.raises(ValueError, match="single layer of bars"):
        rc.Section(rc.Region(shapes.Rectangle(150, 3000), code.concrete(30)), bars).check([1.5e6, 100e6, 0])


@pytest.mark.parametrize("code", [codes.ACI318_19, codes.EC2_2004, codes.IS456_2000, codes.CSA_A23_3_19])
def test_plain_concrete_gets_no_verdict(code):
    section = rc.Section(rc.Region(shapes.Rectangle(400, 400), code().concrete(30)))
    with pytest.raises(ValueError, match="plain concrete"):
        section.check([1e6, 0, 0])
    assert section.nominal.check([1e6, 0, 0]).passes


@pytest.mark.parametrize(("fy", "depth", "factor"), [(415, 0.479, 0.138), (500, 0.456, 0.133)])
def test_is456_limits_the_depth_in_flexure(fy, depth, factor):
    """The limits are those of 38.1 and annex G, whose block is rounded to 0.36 fck."""

    def beam(diameter):
        code = codes.IS456_2000()
        bars = rc.Bars.row((-95, -190), (95, -190), code.steel(fy), count=4, diameter=diameter)
        return rc.Section(rc.Region(shapes.Rectangle(300, 500), code.concrete("M20")), bars)

    assert beam(32).check([0, factor * 20 * 300 * 440**2, 0]).utilisation == pytest.approx(1, abs=0.012)
    assert beam(25).capacity(0).mx == pytest.approx(beam(32).capacity(0).mx, rel=0.012)
    light = beam(16)
    assert light.capacity(0).depth < depth * 440
    assert light.capacity(0).mx == pytest.approx(light.nominal.capacity(0).mx)


def test_is456_refuses_a_length_in_metres():
    with pytest.raises(ValueError, match="length is in mm"):
        codes.IS456_2000(length=9)


@pytest.mark.parametrize(("code", "fy"), [(codes.EC2_2004, 450), (codes.IS456_2000, 415), (codes.CSA_A23_3_19, 400)])
def test_a_grades_strength_in_a_law_of_ones_own_gets_no_verdict(code, fy):
    region, bars = column(code(), (30, fy)).parts
    concrete, steel = rc.laws.ParabolaRectangle(30), rc.laws.ElasticPlastic(fy, 200e3)
    for parts in (rc.Region(region.shape, concrete), bars), (region, rc.Bars(bars.xy, steel, diameter=20)):
        with pytest.raises(ValueError, match="strength of a grade"):
            rc.Section(*parts).check([1e6, 1e8, 0])


def test_aci_318_25_has_no_limit_by_n_for_tendons():
    def phi(code):
        xy = [(x, y) for x in (-140, 140) for y in (-140, 140)]
        bars = rc.Bars(xy, code.steel("Grade 1860"), area=99, prestrain=0.0055)
        return rc.Section(rc.Region(shapes.Rectangle(400, 400), code.concrete(40)), bars).capacity(800e3).phi

    assert phi(codes.ACI318_25()) == pytest.approx(phi(codes.ACI318_19()))


def test_no_amount_of_strand_carries_more_than_the_concretes_cap():
    """The cap is 0.65*0.8*0.85*70*157080 = 4.86 MN, and strand that is still stretched at crushing only lowers it."""
    code = codes.ACI318_19()
    strand = rc.Bars.ring(250, code.steel("Grade 1860"), count=14, area=90, prestrain=0.005)
    pile = rc.Section(rc.Region(shapes.Annulus(600, 100), code.concrete(70)), strand)
    assert not pile.required_steel([5e6, 0, 0]).enough


class TestLeastSteel:
    def test_a_column_gets_the_codes_least(self):
        result = column(codes.ACI318_19(), (28, 420), diameter=25).required_steel([2000e3, 20e6, 0])
        assert (result.area, result.governs) == (pytest.approx(0.01 * 400**2), "least_steel")

    def test_the_eurocodes_goes_by_the_load(self):
        section = column(codes.EC2_2004(), (30, 500), (400, 600))
        areas = [section.required_steel([n, 50e6, 0]).area for n in (3500e3, 1000e3)]
        assert areas == pytest.approx([0.1 * 3500e3 * 1.15 / 500, 0.002 * 400 * 600])
        with pytest.warns(rc.DesignWarning, match="below the"):
            column(codes.EC2_2004(), (50, 500), counts=(2, 2), diameter=12).check([4.4e6, 0, 0])

    def test_the_loads_govern_where_they_need_more(self):
        result = column(codes.ACI318_19(), (28, 420)).required_steel([2000e3, 200e6, 0])
        assert (result.governs, result.check.utilisation) == ("loads", pytest.approx(1, abs=1e-6))

    def test_a_stated_ratio_takes_its_place(self):
        section = column(codes.ACI318_19(), (28, 420))
        assert section.required_steel([500e3, 5e6, 0], min_ratio=0.005).area == pytest.approx(800)


class TestYieldOfAPiecewiseSteel:
    @staticmethod
    def steel(strains, stresses, **options):
        strains, stresses = np.array(strains), np.array(stresses, float)
        return rc.laws.Piecewise(np.r_[-strains[::-1], 0, strains], np.r_[-stresses[::-1], 0, stresses], **options)

    @staticmethod
    def section(steel, concrete=None):
        outline = shapes.Rectangle(400, 600)
        bars = rc.Bars.perimeter(outline, steel, cover_to_centre=50, nx=4, ny=4, diameter=25)
        return rc.Section(rc.Region(outline, concrete or codes.ACI318_19().concrete(30)), bars)

    def yield_stress(self, steel):
        """ACI's cap on tension is 0.9 fy As."""
        return -self.section(steel).axial_range[0] / (0.9 * 12 * math.pi * 12.5**2)

    @pytest.mark.parametrize("extra", [[], [0.0005], [1e-5, 0.001, 0.002], [0.003, 0.05]])
    def test_more_points_on_the_same_line_change_nothing(self, extra):
        strains = np.sort([*extra, 0.0021, 0.1])
        steel = self.steel(strains, np.minimum(200e3 * strains, 420))
        assert self.section(steel).ultimate(550 * 0.003 / 0.0051).phi == pytest.approx(0.65)
        assert self.yield_stress(steel) == pytest.approx(420)
        curves = [
            self.section(each, rc.laws.ParabolaRectangle(20)).moment_curvature(0).ductility
            for each in (steel, rc.laws.ElasticPlastic(420, 200e3, 0.1))
        ]
        assert curves[0] == pytest.approx(curves[1])

    @pytest.mark.parametrize("count", [60, 300])
    def test_a_rounded_curve_has_its_proof_stress(self, count):
        """By its formula, this Ramberg-Osgood curve has a plastic strain of 0.2% at 500."""
        stresses = np.linspace(0, 600, count + 1)[1:]
        steel = self.steel(stresses / 200e3 + 0.002 * (stresses / 500) ** 12, stresses)
        assert self.yield_stress(steel) == pytest.approx(500, rel=1e-4)

    def test_it_may_be_stated(self):
        assert self.yield_stress(self.steel([0.002, 0.004, 0.1], [400, 500, 600], fy=420)) == pytest.approx(420)
