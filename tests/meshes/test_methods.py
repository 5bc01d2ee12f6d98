"""Triangles, rectangles and fibres."""

import numpy as np
import pytest
import rcsection as rc
from rcsection import shapes
from support.hard_cases import LAWS, OUTLINES, PLANES
from support.random_sections import axial_loads, draw
from support.sections import BLOCK, CONCRETE, RECTANGLE, assert_close, scales

pytestmark = pytest.mark.usefixtures("instruction_set")

COMB = [(0, 0), (500, 0), (500, 300), (400, 300), (400, 100), (300, 100), (300, 400), (0, 400)]
UPRIGHT = [
    (RECTANGLE, []),
    *((kind(600, 500, 120, 90), []) for kind in (shapes.T, shapes.L, shapes.I, shapes.Box)),
    (shapes.Polygon(COMB), [shapes.Rectangle(80, 120, (100, 200)), shapes.Rectangle(50, 50, (25, 25))]),
]


@pytest.mark.parametrize("law", LAWS)
def test_the_closed_forms_agree(law):
    rng = np.random.default_rng(0)
    planes = np.r_[PLANES, np.array(PLANES)[:, [0, 2, 1]], rng.normal(size=(50, 3)) * [2e-3, 1e-5, 1e-5]]
    cases = [(*outline, method) for outline in UPRIGHT for method in ("triangles", "rectangles")]
    for shape, holes, method in [*cases, (*OUTLINES["concave"], "triangles")]:
        section = rc.Section(rc.Region(shape, LAWS[law], holes))
        area = section.gross_properties().area
        size = np.array([1, area**0.5, area**0.5])
        assert_close(section.forces(planes, method=method), section.forces(planes), 1e-11 * 20 * area * size)
        tolerance = 1e-11 * 20 / 0.002 * area * np.outer(size, size)
        assert_close(section.stiffness(planes, method=method), section.stiffness(planes), tolerance)


@pytest.mark.parametrize(
    ("outline", "method", "cause"),
    [
        ("concave", "rectangles", "sloping edge"),
        ("circles", "rectangles", "circle"),
        ("circles", "triangles", "circle"),
    ],
)
def test_a_shape_that_a_method_cannot_take_is_refused(outline, method, cause):
    with pytest.raises(ValueError, match=f"{method}.*{cause}"):
        rc.Section(rc.Region(OUTLINES[outline][0], CONCRETE)).forces([0, 0, 0], method=method)


def test_fibres_are_the_midpoint_rule():
    x, y = np.meshgrid((np.arange(7) - 3) * 400 / 7, (np.arange(5) - 2) * 120)
    strain = 5e-4 + 6.4e-6 * y + 4.8e-6 * x
    t = np.clip(strain / 0.002, 0, 1)
    weights, cell = np.array([1 + 0 * x, y, x]).reshape(3, -1), 240000 / 35
    section, options = rc.Section(rc.Region(RECTANGLE, CONCRETE)), {"method": rc.Fibres(7, 5)}
    stress, slope = (20 * t * (2 - t)).ravel(), (2e4 * (1 - t) * (strain > 0)).ravel()
    assert section.forces([5e-4, 6.4e-6, 4.8e-6], **options) == pytest.approx(cell * weights @ stress, rel=1e-12)
    assert section.stiffness([5e-4, 6.4e-6, 4.8e-6], **options) == pytest.approx(
        cell * weights * slope @ weights.T, rel=1e-11
    )


@pytest.mark.parametrize("outline", OUTLINES)
def test_cut_cells_keep_their_area_and_centroid(outline):
    shape, holes = OUTLINES[outline]
    section = rc.Section(rc.Region(shape, rc.laws.Linear(1), holes), reference=(11, 13))
    gross = section.gross_properties()
    expected = gross.area * np.array([1, gross.centroid[1] - 13, gross.centroid[0] - 11])
    for mesh in rc.Fibres(1, 1), rc.Fibres(3, 8), rc.Fibres(41, 37):
        assert section.forces([1, 0, 0], method=mesh) == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize("outline", OUTLINES)
@pytest.mark.parametrize("law", ["parabola", "k=4.16", "n=1.437", "polynomial"])
def test_fibre_error_falls_with_the_square_of_the_cell(outline, law):
    shape, holes = OUTLINES[outline]
    section = rc.Section(rc.Region(shape, LAWS[law], holes))
    exact = section.ultimate(np.linspace(150, 900, 8)[:, None], np.linspace(10, 350, 12))
    errors = [
        np.sqrt(np.mean((section.forces(exact.strain, method=rc.Fibres(n, n))[..., 0] - exact.n) ** 2))
        for n in (30, 120)
    ]
    assert np.log(errors[0] / errors[1]) / np.log(4) == pytest.approx(2, abs=0.15)


@pytest.mark.parametrize("plane", [(5e-4, 6.4e-6, 4.8e-6), (-0.043, 1e-4, 1.1e-4)])
@pytest.mark.parametrize("mesh", [rc.Fibres(9, 11), rc.Fibres.polar(5, 14), rc.Fibres.triangles(90)], ids=repr)
@pytest.mark.parametrize("shape", [RECTANGLE, shapes.Polygon([(-200, -300), (180, -260), (200, 300), (-90, 210)])])
def test_the_tangent_of_a_block_on_fibres(plane, mesh, shape):
    section, steps = rc.Section(rc.Region(shape, BLOCK), reference=(0, 0)), np.diag([1e-9, 1e-12, 1e-12])
    change = section.forces(plane + steps, method=mesh) - section.forces(plane - steps, method=mesh)
    expected, lengths = change.T / (2 * np.diag(steps)), np.array([1, 300, 200])
    tolerance = 1e-6 * max(abs(expected[0, 0]), 1) * np.outer(lengths, lengths)
    assert_close(section.stiffness(plane, method=mesh), expected, tolerance)


@pytest.mark.parametrize("seed", range(30))
def test_every_solver_runs_on_every_method(seed):
    drawn, rng = draw(seed), np.random.default_rng(seed)
    section, scale = drawn.section, scales(drawn.section)
    n, angle = axial_loads(rng, section, 40), rng.uniform(0, 360, 40)
    exact = section.capacity(n, na_angle=angle)
    polygonal = isinstance(section.parts[0].shape, shapes.Polygon)
    meshes = rc.Fibres(24, 30), rc.Fibres(12, 15, 2), rc.Fibres.triangles(1500)
    for method, tolerance in [*((mesh, 1e-2) for mesh in meshes), *[("triangles", 1e-8)] * polygonal]:
        state = section.capacity(n, na_angle=angle, method=method)
        assert_close(state.n, n, 1e-10 * scale[0])
        assert_close(state.forces, exact.forces, tolerance * scale)
        assert not drawn.faults(state, method).any()
        assert section.capacity(n[20:], moment_angle=state.moment_angle[20:], method=method).ok.all()
