"""Each kind of mesh, against hand formulas and OpenSees."""

import json
import pickle

import numpy as np
import pytest
import rcsection as rc
from pyarrow import parquet
from rcsection import Fibres, laws, shapes
from support.command import run
from support.hard_cases import OUTLINES
from support.sections import BLOCK, CONCRETE, EXAMPLES, RECTANGLE, column

HALVES = Fibres.points([(x, y) for x in (-100, 100) for y in np.linspace(-285, 285, 20)], 200 * 30)
MESHES = [Fibres(8, 10, order=2), Fibres.polar(14, 40), Fibres.triangles(600), Fibres.triangles(100, 3), HALVES]
TWO_HOLES = rc.Section(rc.Region(RECTANGLE, CONCRETE, [shapes.Circle(90, (0, y)) for y in (-99, 99)]))
PLANES = [(5e-4, 6.4e-6, 4.8e-6), (1e-3, -3e-6, 1e-6), (-1e-3, 1e-5, -7e-6)]


def inertia(section):
    gross = section.gross_properties()
    return np.array([[gross.area, 0, 0], [0, gross.ixx, gross.ixy], [0, gross.ixy, gross.iyy]])


@pytest.mark.parametrize("outline", OUTLINES)
def test_two_gauss_points_are_exact_for_a_linear_law_in_cut_cells_too(outline):
    section = rc.Section(rc.Region(OUTLINES[outline][0], laws.Linear(1), OUTLINES[outline][1]))
    found = section.stiffness([0, 0, 0], method=Fibres(5, 7, order=2))
    assert found == pytest.approx(inertia(section), rel=1e-9, abs=1e-9 * found[1, 1])


@pytest.mark.parametrize("order", [1, 2, 3, 4])
@pytest.mark.parametrize("kind", [lambda order: Fibres(2, 3, order), lambda order: Fibres.triangles(9, order)])
def test_the_degree_of_a_gauss_rule(kind, order):
    def error(degree):
        """Of the integral of (1 + (y + x/2)/1000)**degree."""
        section = rc.Section(rc.Region(RECTANGLE, laws.Polynomial(1, [0] * (degree - 1) + [1e3**degree], 0.004)))
        corners = (a * b * (1 + (300 * b + 100 * a) / 1000) ** (degree + 2) for a in (-1, 1) for b in (-1, 1))
        exact = sum(corners) * 2e6 / ((degree + 1) * (degree + 2))
        return abs(section.forces([1e-3, 1e-6, 5e-7], method=kind(order))[0] / exact - 1)

    assert error(2 * order - 1) < 1e-13 < error(2 * order)


@pytest.mark.parametrize("outline", OUTLINES)
def test_triangles_cover_the_area_with_about_their_count(outline):
    section = rc.Section(rc.Region(OUTLINES[outline][0], laws.Linear(1), OUTLINES[outline][1]))
    result = rc.compare(section, [Fibres.triangles(2000), Fibres.triangles(2000, 2)], of="forces", cases=[1, 0, 0])
    assert result.error.max() < 1e-9
    assert result.fibres == pytest.approx([2000, 8000], rel=0.15)


def test_polar_cells_by_hand():
    edges, angles = np.linspace(200, 300, 4), (np.arange(10) + 0.5) * np.pi / 5
    radii = 2 / 3 * np.diff(edges**3) / np.diff(edges**2) * np.sin(np.pi / 10) / (np.pi / 10)
    weights = np.array([[1, r * np.cos(a), r * np.sin(a)] for r in radii for a in angles])
    t = np.clip(weights @ PLANES[0] / 0.002, 0, 1)
    expected = 20 * t * (2 - t) * np.repeat(np.diff(edges**2) * np.pi / 10, 10) @ weights
    tube = rc.Section(rc.Region(shapes.Annulus(600, 100, (1e4, -70)), CONCRETE))
    assert tube.forces(PLANES[0], method=Fibres.polar(3, 10)) == pytest.approx(expected, rel=1e-11)


@pytest.mark.parametrize("sectors", [1, 2, 3, 16])
def test_a_polar_mesh_covers_a_square_with_a_round_core(sectors):
    parts = rc.Region(RECTANGLE, laws.Linear(1)), rc.Region(shapes.Circle(200, (50, 100)), laws.Linear(3))
    core = 2 * np.pi * 100**2
    found = rc.Section(*parts).forces([1, 0, 0], method=Fibres.polar(5, sectors))
    assert found == pytest.approx([240000 + core, 100 * core, 50 * core], rel=1e-10)


def test_the_patches_of_opensees():
    """Its forces at these planes, for a law that it calls ElasticPP, are stored with how they were made."""
    stored = json.loads((EXAMPLES.parent / "tests/data/opensees-patches.json").read_text())
    law = laws.ElasticPlastic(20, 20e3)
    cases = {
        "rect": (RECTANGLE, Fibres(5, 7)),
        "circ": (shapes.Circle(600), Fibres.polar(4, 10)),
        "annulus": (shapes.Annulus(600, 100), Fibres.polar(3, 7)),
    }
    for name, (shape, mesh) in cases.items():
        planes, forces = np.transpose(stored[name], (1, 0, 2))
        assert rc.Section(rc.Region(shape, law)).forces(planes, method=mesh) == pytest.approx(forces, rel=1e-11)


def test_own_fibres_take_the_law_of_their_region():
    parts = (
        rc.Region(shapes.Circle(600, (900, 0)), laws.Linear(1)),
        rc.Region(shapes.Circle(200, (900, 0)), laws.Linear(10)),
    )
    mesh = Fibres.points([(900, 50), (1100, 0), (900, -300)], [3e4, 6e4, 12e4])
    assert rc.Section(*parts).forces([1 / 3e4, 0, 0], method=mesh) == pytest.approx([16, 500 - 1200, 400])


def test_own_fibres_have_their_own_axial_range():
    short = Fibres.points(HALVES.xy, 0.9 * HALVES.area)
    surface = column().surface(3, 4, method=short)
    assert surface.ok.all()
    assert surface.n.max() == pytest.approx(column().axial_range[1] - 0.1 * 240000 * 20)


def test_a_block_at_45_degrees_converges_at_second_order():
    section, depth = rc.Section(rc.Region(shapes.Rectangle(600, 600), BLOCK)), np.linspace(100, 500, 37)
    k, a = 0.0035 / depth, BLOCK.depth_ratio * depth
    planes = np.c_[0.0035 - k * 300 * 2**0.5, k / 2**0.5, k / 2**0.5]
    errors = [np.abs(section.forces(planes, method=Fibres(n, n))[:, 0] - BLOCK.fc * a * a).max() for n in (32, 256)]
    assert np.log(errors[0] / errors[1]) / np.log(8) == pytest.approx(2, abs=0.15)
    tangent = section.stiffness(planes, method=Fibres(256, 256))[:, 0, 0]
    assert tangent == pytest.approx(2 * BLOCK.fc * a * BLOCK.depth_ratio / k, rel=0.02)


@pytest.mark.parametrize("mesh", MESHES, ids=lambda mesh: mesh._text)
def test_every_analysis_takes_every_mesh(mesh):
    load = [1.5e6, 3e8, 1e7]
    for analysis in (
        lambda **how: column().check(load, **how).utilisation,
        lambda **how: column(BLOCK).check(load, **how).utilisation,
        lambda **how: column().equilibrium(load, **how).strain[1],
        lambda **how: column().diagram(0, 5, **how).moment.max(),
        lambda **how: column().moment_curvature(1e6, **how).peak.mx,
        lambda **how: column().cracking_moment(0, 3, **how).mx,
        lambda **how: column().required_steel([1.5e6, 7e8, 0], **how).area,
        lambda **how: rc.Column(column(), 4000).check(load, **how).utilisation,
    ):
        assert analysis(method=mesh) == pytest.approx(analysis(), rel=0.02)
        assert analysis(method=mesh) != analysis()
    assert pickle.loads(pickle.dumps(mesh)) == mesh == eval(repr(mesh), {"Fibres": Fibres})


@pytest.mark.parametrize("mesh", MESHES[:3], ids=lambda mesh: mesh._text)
def test_each_member_of_a_family_has_its_own_mesh(mesh):
    family = rc.Section(rc.Region(shapes.Circle(np.linspace(400, 700, 20)), CONCRETE))
    found = family.capacity(1e6, method=mesh, threads=2).mx
    assert found.tolist() == [family[i].capacity(1e6, method=mesh).mx for i in range(20)]


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Fibres(4, 4, 0), "order"),
        (lambda: Fibres(2000, 2000, 2), "limit"),
        (lambda: Fibres.triangles(10**7), "count"),
        (lambda: Fibres.polar(2.5, 4), "rings"),
        (lambda: Fibres.points([(0, 0), (1, 1)], [1, -1]), "fibre 2"),
        (lambda: Fibres.points([(0, 0), (1, 1)], [1, 1, 1]), "2 points"),
        (lambda: column().forces([0, 0, 0], method=Fibres.points([(0, 301)], 1)), r"\(0, 301\) lies in no region"),
        (lambda: column().check([1, 0, 0], method=Fibres.points(HALVES.xy, 2 * HALVES.area)), "2 times the area"),
        (lambda: column().capacity(0, method=Fibres.points(HALVES.xy / 1e3, HALVES.area / 1e6)), "own unit"),
        (lambda: TWO_HOLES.forces([0, 0, 0], method=Fibres.polar(4, 8)), "one centre"),
    ],
)
def test_a_bad_mesh_is_refused(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


@pytest.mark.parametrize(
    ("text", "mesh"), [("8x10:2", 0), ("Polar:14x40", 1), ("triangles:100:3", 3), ("points:{}", 4)]
)
def test_the_commands_take_every_mesh(tmp_path, text, mesh):
    rows = (f"{area};{x};{y}".replace(".", ",") for (x, y), area in zip(HALVES.xy, HALVES.area, strict=True))
    (tmp_path / "f.csv").write_text("\n".join(["My mesh", "Area;X;Y", *rows]))
    file, method = EXAMPLES / "column.toml", text.format(tmp_path / "f.csv")
    done = run("surface", file, "--levels", 3, "--angles", 1, "--method", method, "--out", "-")
    expected = rc.read_section(file).surface(3, 1, method=MESHES[mesh]).mx[1, 0]
    assert json.loads(done.out)["method"] == method
    assert json.loads(done.out)["columns"]["Mx"][1] == pytest.approx(expected / 1e6, rel=1e-12)


def test_a_study_file_takes_meshes(tmp_path):
    (tmp_path / "s.toml").write_text("""version = 1
grid = { n = [2, 5] }
[section]
units = { length = "mm", stress = "MPa" }
materials.c = { law = "parabola_rectangle", fc = 20 }
regions = [{ material = "c", shape = { type = "circle", diameter = 600 } }]
[[analyses]]
name = "a"
type = "capacity"
n = 2000
method = { rings = "=n", sectors = 12 }
[[analyses]]
name = "b"
type = "compare"
of = "forces"
meshes = [4, "polar:3x6", { xy = [[0, 0]], area = 280000 }]
""")
    assert run("sweep", tmp_path / "s.toml", "--out", tmp_path / "out").code == 0
    table, pile = parquet.read_table(tmp_path / "out").to_pydict(), rc.Section(rc.Region(shapes.Circle(600), CONCRETE))
    assert table["a_mx"] == pytest.approx([pile.capacity(2e6, method=Fibres.polar(n, 12)).mx / 1e6 for n in (2, 5)])
    assert table["b_fibres"][0] == [1, 16, 18]


@pytest.mark.parametrize("across", [1, 10])
def test_own_thin_layers_under_a_block(across):
    """The block is 16 mm deep: the first layer of 10 mm, and 0.6 of the second."""
    xs = (np.arange(across) + 0.5) * 3000 / across - 1500
    layers = Fibres.points([(x, y) for x in xs for y in np.arange(-95, 100, 10)], 30_000 / across)
    slab = rc.Section(rc.Region(shapes.Rectangle(3000, 200), laws.StressBlock(20, 0.8, 0.0035)))
    forces = slab.forces(slab.ultimate(20).strain, method=layers)
    assert forces[:2] == pytest.approx([20 * 3000 * 16, 20 * 30_000 * (95 + 0.6 * 85)])
