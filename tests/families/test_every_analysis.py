"""A family and a stack give what their members give alone."""

import pickle

import numpy as np
import pytest
import rcsection as rc
from rcsection import codes, laws, shapes

EC2, ACI = codes.EC2_2004(), codes.ACI318_19()
LOADS = np.array([[2.5e6, 2.2e8, 4e7], [6e5, -2.6e8, 0], [1e5, 1e7, 0]])


def rectangle(width, grade, diameter, code=EC2, cover=50, **options):
    outline = shapes.Rectangle(width, 500)
    bars = rc.Bars.perimeter(outline, code.steel(500), cover_to_centre=cover, nx=3, ny=3, diameter=diameter)
    return rc.Section(rc.Region(outline, code.concrete(grade)), bars, **options)


def circle(code=EC2):
    return rc.Section(
        rc.Region(shapes.Circle(550), code.concrete(35)), rc.Bars.ring(220, code.steel(500), count=10, diameter=22)
    )


def one_sided(code=EC2):
    bars = rc.Bars([(-120, -200), (120, -200), (-120, 200), (120, 200)], code.steel(500), diameter=[32, 32, 16, 16])
    return rc.Section(rc.Region(shapes.Rectangle(350, 500), code.concrete(30)), bars)


def by_grades(code=EC2):
    grades = ["C25/30", "C40/50", "C60/75"] if code is EC2 else [25.0, 40.0, 60.0]
    sizes = [350.0, 400.0, 450.0], grades, [20.0, 25.0, 22.0]
    return rectangle(*sizes, code), [rectangle(*each, code) for each in zip(*sizes, strict=True)]


def by_factors(code=EC2):
    factors = {"gamma_c": [1.3, 1.5, 1.7], "gamma_s": [1.0, 1.2, 1.1], "gamma_ce": [1.0, 1.2, 1.4]}
    if code is ACI:
        factors = {"phi_compression": [0.6, 0.65, 0.8], "phi_tension": [0.8, 0.9, 0.85]}
    singles = [type(code)(**{name: values[i] for name, values in factors.items()}) for i in range(3)]
    return rectangle(400, 30, 22, type(code)(**factors)), [rectangle(400, 30, 22, each) for each in singles]


def stacked(code=EC2):
    members = [circle(code), rectangle(400, 30, 22, code), one_sided(code)]
    return rc.stack(members), members


def along(code=EC2):
    def build(width):
        outline = shapes.Box(width, 600, 150, 150)
        bars = rc.Bars.along(outline, code.steel(500), cover_to_centre=45, spacing=150, diameter=16)
        return rc.Section(rc.Region(outline, code.concrete(30)), bars)

    return build([800.0, 500.0, 650.0]), [build(width) for width in (800, 500, 650)]


def column(section, **options):
    return rc.Column(section, 6000, creep=0.6, **options)


def steel(found):
    return [found.factor, found.area, found.check.utilisation]


QUESTIONS = {
    "capacity": lambda s: [s.capacity(1e6, moment_angle=30).table()[name].reshape(s.shape) for name in ("mx", "depth")],
    "phi": lambda s: [s.capacity(n).phi for n in (0, 1.2e6, s.axial_range[1])],
    "diagram": lambda s: np.moveaxis(s.diagram(20, 5).moment, -1, 0),
    "required_steel": lambda s: [each for load in LOADS for each in steel(s.required_steel(load))],
    "control_points": lambda s: [each for state in s.control_points(30).values() for each in (state.n, state.mx)],
    "cracking_moment": lambda s: [(state := s.cracking_moment(5e5, 2.9)).mx, state.extremes[0].min_stress],
    "extremes": lambda s: [each.min_stress for each in s.capacity(1e6).extremes],
    "service": lambda s: [
        (found := s.service([1e5, 1.5e8, 0], creep=2)).crack_width,
        found.steel_stress,
        found.state.mx,
    ],
    "column": lambda s: [column(s).check(load, load * (1, -0.5, 1)).utilisation for load in LOADS],
    "column's steel": lambda s: steel(column(s).required_steel(LOADS[0] * 0.5)),
}


@pytest.mark.parametrize("question", QUESTIONS)
@pytest.mark.parametrize("code", [EC2, ACI], ids=["EC2", "ACI"])
@pytest.mark.parametrize("make", [by_grades, by_factors, stacked, along])
def test_each_member_answers_as_it_does_alone(make, code, question):
    family, members = make(code)
    alone = np.transpose([QUESTIONS[question](each) for each in members])
    assert np.array(QUESTIONS[question](family)) == pytest.approx(alone, rel=1e-8, abs=1e-5)


@pytest.mark.parametrize("by", ["nominal_curvature", "nominal_stiffness"])
@pytest.mark.parametrize("make", [by_grades, by_factors, stacked, along])
def test_the_eurocodes_methods(make, by):
    family, members = make()
    found = column(family[:, None], by=by).check(LOADS)
    for index, member in enumerate(members):
        alone = column(member, by=by).check(LOADS)
        assert found.utilisation[index] == pytest.approx(alone.utilisation, 1e-9)
        assert found[index].steps["MEd_y"] == pytest.approx(alone.steps["MEd_y"], 1e-9)


@pytest.mark.parametrize("make", [by_grades, by_factors, stacked, along])
def test_members_come_back_whole(make):
    family, members = make()
    for each in (family, pickle.loads(pickle.dumps(family))):
        assert [member.to_dict() for member in each] == [member.to_dict() for member in members]
    assert family.check(LOADS[0])[1].state.section == members[1]


@pytest.mark.parametrize("make", [by_grades, stacked])
def test_the_steel_of_each_member_under_all_the_loads(make):
    family, members = make()
    found, alone = family[:, None].required_steel(LOADS), [each.required_steel(LOADS) for each in members]
    assert found.area[:, 0] == pytest.approx([each.area for each in alone], 1e-9)
    assert found.governing[:, 0].tolist() == [each.governing for each in alone]
    assert found.to_dict()["governs"] == [[each.governs] for each in alone]
    with pytest.raises(ValueError, match=r"\[\.\.\., None\]"):
        family.required_steel(LOADS[:2])


def test_members_that_need_no_steel_or_too_much():
    family = rectangle([400.0, 400.0], 30, 20).nominal
    found = family.required_steel([[1e6, 0, 0], [1e6, 1e11, 0]])
    assert (found.factor.tolist(), found.check.passes.tolist()) == ([0, np.inf], [True, False])


def test_a_stacks_extremes_name_no_part():
    found = stacked()[0].capacity(1e6).extremes[0].to_dict()
    assert (found["part"], found["max_strain"]) == (None, pytest.approx([0.0035] * 3))


def test_a_stack_of_several_codes():
    both = rc.stack([circle(EC2), circle(ACI)])
    assert both.capacity(0).phi.tolist() == [1, 0.9]
    with pytest.raises(ValueError, match="same code"):
        column(both)


def test_a_stack_keeps_its_sections_refusals():
    with pytest.warns(rc.DesignWarning):
        family = rc.stack([circle(), rectangle(400, 30, 25, cover=15)])
    with pytest.raises(ValueError, match=r"at index \[1\]: bars protrude"):
        family.check(LOADS[0])
    with pytest.raises(ValueError, match="has a column"):
        rc.stack([rectangle(400, 30, 20, column={"length": 5000, "creep": 1})])
    with pytest.raises(ValueError, match="units"):
        rc.stack([circle(), rc.Section(rc.Region(shapes.Circle(0.5), laws.Linear(3e4)), units=rc.Units("m", "MPa"))])


def test_families_stack_along_a_new_axis():
    family, members = by_grades()
    assert rc.stack([family, along()[0]])[0, 2] == members[2]


@pytest.mark.parametrize("question", QUESTIONS)
def test_a_bad_member_costs_its_own_row(question, caplog):
    width, cover = np.array([-400.0, 400, 400, 450, 400]), np.array([50.0, 50, -20, 60, 12])
    family = rectangle(width, 30, 22, cover=cover, skip_invalid=True)
    assert "3 of 5 members" in caplog.text
    assert family.skipped.tolist() == [True, False, True, False, True]
    found = np.array(QUESTIONS[question](family))
    alone = [QUESTIONS[question](rectangle(width[i], 30, 22, cover=cover[i])) for i in (1, 3)]
    assert found[:, [1, 3]] == pytest.approx(np.transpose(alone), rel=1e-8, abs=1e-5)
    assert np.isnan(found[:, ::2]).all()


def test_a_skipped_member_never_passes():
    family = rectangle(400, 30, 22, cover=[-20.0, 50], skip_invalid=True)
    for each in (family, pickle.loads(pickle.dumps(family)), rc.stack([family])[0]):
        found = each.check(LOADS[2])
        assert (found.passes.tolist(), found.state.status.tolist()) == ([False, True], ["invalid_input", "ok"])
        assert (found[0].passes, each[1]) == (False, rectangle(400, 30, 22))
        with pytest.raises(ValueError, match="skipped"):
            each[0]
    with pytest.raises(ValueError, match=r"at index \[0\]"):
        rectangle(400, 30, 22, cover=[-20.0, -30], skip_invalid=True)


@pytest.mark.parametrize("cover", [12.0, [12.0], [12.0, 11]])
def test_with_no_valid_member_there_is_no_answer(cover):
    with pytest.raises(ValueError, match="protrude"):
        rectangle(400, 30, 22, cover=cover, skip_invalid=True)


@pytest.mark.parametrize("chunk_size", [None, 1, 2])
def test_a_sweep_gives_no_answer_for_a_bad_member_in_any_chunk(chunk_size):
    def build(cover):
        return rectangle(400, 30, 22, cover=cover, skip_invalid=True)

    grid = {"cover": [50.0, 55, 12, 11, 60, 10]}
    study = rc.sweep(build, grid, lambda s: {"mx": s.capacity(0).mx}, vectorised=True, chunk_size=chunk_size)
    assert np.isnan(study["mx"]).tolist() == [False, False, True, True, False, True]


def test_a_skipped_member_does_not_choose_the_mesh():
    family = rectangle(400, 30, 22, cover=[-20.0, 50], skip_invalid=True)
    assert rc.compare(family, meshes=[4, 8]).coarsest(0.5) == rc.Fibres(4, 4)


def test_the_points_and_coefficients_of_a_law_vary():
    peaks, outline = np.array([20.0, 30, 40]), shapes.Rectangle(100, 100)
    lines = laws.Piecewise([0, 0.002, 0.0035], np.outer(peaks, [0, 1, 1]))
    powers = laws.Polynomial(1, np.outer(peaks, [1000, -250_000]), 0.0035, plateau=0.002)
    for law, share in (lines, 0.5), (powers, 0.75):
        assert rc.Section(rc.Region(outline, law)).forces([0.001, 0, 0])[:, 0] == pytest.approx(1e4 * share * peaks)


def test_a_strength_for_each_bar():
    concrete, xy = rc.Region(shapes.Rectangle(300, 300), laws.ParabolaRectangle(20)), [(-90, -90), (0, 90), (90, -90)]
    strengths = np.array([[400.0, 500, 600], [450, 450, 480]])
    bars = rc.Bars(xy, laws.ElasticPlastic(500, 200e3), area=[100, 200, 300])
    family = rc.Section(concrete, *bars.each(laws.ElasticPlastic(strengths, 200e3)))
    assert family.axial_range[0] == pytest.approx(-strengths @ [100, 200, 300])
    with pytest.raises(ValueError, match="each"):
        rc.Bars(xy, laws.ElasticPlastic(strengths[0], 200e3), area=100)


def test_a_member_owes_nothing_to_the_one_before():
    """From one to the next, laws and prestrains fall together and part again, and the bars form rows or not."""
    rng = np.random.default_rng(0)
    outer, inner = rng.choice([20.0, 30.0], (2, 60))
    prestrain, count = rng.choice([0, 0.001], 60), rng.choice([2, 3, 12], 60)

    def build(outer, inner, prestrain, count):
        steel = rc.laws.ElasticPlastic(435, 200e3, eps_u=0.02)
        return rc.Section(
            rc.Region(rc.shapes.T(900, 700, 500, 150), rc.laws.StressBlock(outer, 0.8, 0.0035)),
            rc.Region(rc.shapes.Circle(200), rc.laws.StressBlock(inner, 0.8, 0.0035)),
            rc.Bars.row((-200, -300), (200, -300), steel, count=count, diameter=12, prestrain=prestrain),
            rc.Bars.row((-200, 300), (200, 300), steel, count=count, diameter=12),
        )

    together = build(outer, inner, prestrain, count).check([2e6, 3e8, 1e8], threads=1).utilisation
    members = zip(outer, inner, prestrain, count, strict=True)
    assert together.tolist() == [build(*each).check([2e6, 3e8, 1e8]).utilisation for each in members]
