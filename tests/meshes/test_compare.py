"""`compare` against plain samples, and the examples that rest on it."""

import json
import subprocess
import sys

import numpy as np
import pytest
import rcsection as rc
from rcsection import Fibres, laws, shapes
from support.command import run
from support.real_sections import SECTIONS
from support.sections import CONCRETE, EXAMPLES, RECTANGLE, SARGIN, column


@pytest.mark.parametrize("name", SECTIONS)
def test_a_denser_sample_raises_the_error_by_under_a_tenth(name):
    section, mesh, rng = SECTIONS[name](), Fibres(7, 9), np.random.default_rng(0)
    gross, count = section.gross_properties(), 4000 if section._softens else 30_000
    n, turn = np.interp(rng.uniform(0.02, 0.98, count), [0, 1], section.axial_range), rng.uniform(0, 2 * np.pi, count)
    angle = np.degrees(np.arctan2(np.sin(turn) * gross.ixx**0.5, np.cos(turn) * gross.iyy**0.5))
    angle[::5] = 90 * rng.integers(4, size=len(angle[::5]))
    exact, meshed = (section.capacity(n, na_angle=angle, method=each).forces[:, 1:] for each in ("exact", mesh))
    sampled = np.nanmax(np.hypot(*(meshed - exact).T)) / np.nanmax(np.hypot(*exact.T))
    assert sampled < 1.1 * rc.compare(section, [mesh]).error[0]


@pytest.mark.parametrize("mesh", [Fibres.polar(8, 32), Fibres(10, 10), Fibres(20, 20)], ids=repr)
@pytest.mark.parametrize("shape", [shapes.Annulus(2000, 250), shapes.Rectangle(1900, 1900)], ids=repr)
def test_the_narrow_peaks_of_a_block_on_a_symmetric_section(shape, mesh):
    bars = rc.Bars.ring(900, laws.ElasticPlastic(435, 2e5), count=30, diameter=20)
    section = rc.Section(rc.Region(shape, laws.StressBlock(20, 0.8, 0.0035)), bars)
    n, angle = np.interp(np.linspace(0.02, 0.98, 300), [0, 1], section.axial_range)[:, None], np.arange(0, 180, 0.5)
    exact, meshed = (section.capacity(n, na_angle=angle, method=each).forces[..., 1:] for each in ("exact", mesh))
    sampled = np.linalg.norm(meshed - exact, axis=-1).max() / np.linalg.norm(exact, axis=-1).max()
    assert sampled < 1.1 * rc.compare(section, mesh).error[0]


def test_a_wall_that_is_two_fibres_thick():
    """Fibres in NumPy give 15.2% of the largest moment at 88 to 89.5 degrees, and 24.1% about the weak axis."""
    xy = [(x, y) for x in (-60, 60) for y in np.linspace(-2960, 2960, 31)]
    bars = rc.Bars(xy, laws.ElasticPlastic(435, 2e5), area=201)
    wall = rc.Section(rc.Region(shapes.Rectangle(200, 6000), CONCRETE), bars, deduct=False)
    result = rc.compare(wall, [Fibres(2, 60), Fibres(60, 100)])
    assert 0.152 < result.error[0] < 0.2
    assert result.local_error[0] > 0.241
    assert result.coarsest(0.01) == result.coarsest(0.2, local=True) == Fibres(60, 100)


def test_own_cases_and_the_order_by_hand():
    """The midpoint rule loses 1/n**2 of a rectangle's second moment."""
    section = rc.Section(rc.Region(RECTANGLE, laws.Linear(1)))
    for of in ("forces", "tangent"):
        result = rc.compare(section, [8, 2, 4], of=of, cases=[[0, 1e-6, 0], [0, 2e-6, 0]])
        assert result.error == pytest.approx([1 / 4, 1 / 16, 1 / 64])
        assert result.local_error == pytest.approx(result.error)
        assert result.order == pytest.approx([2, 2, 2])
        assert result.fibres.tolist() == [4, 16, 64]
    layers = [Fibres.points([(0, (i + 0.5) * 600 / n - 300) for i in range(n)], 240_000 / n) for n in (2, 4, 8)]
    for meshes in layers, [Fibres(1, n) for n in (2, 4, 8)]:
        assert rc.compare(section, meshes, of="forces", cases=[0, 1e-6, 0]).order == pytest.approx([2, 2, 2])
    assert list(result.closed_forms) == ["exact", "triangles", "rectangles"]
    exact, meshed = (column().capacity(1e6, na_angle=0, method=each).mx for each in ("exact", Fibres(3, 3)))
    assert rc.compare(column(), [3], cases=[1e6, 0]).local_error == pytest.approx([abs(meshed / exact - 1)])


def test_meshes_are_sorted_by_their_true_counts():
    section = rc.Section(rc.Region(shapes.Box(1000, 1000, 100, 100), CONCRETE))
    result = rc.compare(section, [Fibres(6, 6, 2), 10], of="forces")
    assert (result.meshes, result.fibres.tolist()) == ((Fibres(10, 10), Fibres(6, 6, 2)), [36, 80])


def test_each_member_has_its_own_error_and_a_skipped_one_does_not_count():
    def build(width):
        return rc.Section(rc.Region(shapes.Rectangle(width, 600), SARGIN), skip_invalid=True)

    result = rc.compare(build(np.array([200, -1, 3000])), [6, 30])
    assert result.error[::2] == pytest.approx(np.array([rc.compare(build(w), [6, 30]).error for w in (200, 3000)]))
    assert np.isnan(result.error[1]).all()
    assert result.coarsest(result.error[::2, 1].max()) == Fibres(30, 30)


@pytest.mark.parametrize(
    ("options", "cause"),
    [({"of": "moment"}, "of must"), ({"cases": [0, 0, 0]}, "na_angle"), ({"cases": [[0, 0], [1e9, 0]]}, "no capacity")],
)
def test_bad_options(options, cause):
    with pytest.raises(ValueError, match=cause):
        rc.compare(column(), [3], **options)


def test_one_lucky_mesh_is_not_the_coarsest():
    meshes = tuple(rc.Fibres(n, n) for n in (2, 3, 4))
    assert rc.Comparison(meshes, np.array([1e-4, 1e-2, 1e-4]), np.ones(3), 1).coarsest(1e-3) == meshes[2]


def test_the_compare_command(tmp_path):
    files = ["--plot", tmp_path / "a.png", "--out", tmp_path / "a.json"]
    meshes = ["--mesh", 3, "--mesh", 20, "--mesh", "polar:2x6"]
    done = run("compare", EXAMPLES / "pile.toml", *meshes, "--tolerance", 0.01, *files)
    assert "within 0.01: 20 x 20" in done.out
    assert json.loads((tmp_path / "a.json").read_text())["coarsest"] == [20, 20]
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")


def example(name, *arguments):
    done = subprocess.run([sys.executable, EXAMPLES / name, *arguments], capture_output=True, text=True, check=True)
    assert not done.stderr
    return done.stdout


def test_the_methods_paper(tmp_path):
    assert "| circle | block |" in example("methods_paper.py", "--quick", "--out", tmp_path)
    assert len((tmp_path / "methods.csv").read_text().splitlines()) == 1 + 2 * 2 * (3 + 4)
    assert len(list(tmp_path.glob("*.png"))) == 2


def test_the_laboratory_on_made_up_rows(tmp_path):
    """A stub carries its squash load, less a little for its imperfection; a beam's moment is by hand."""
    squash = np.pi / 4 * ((200**2 - 190**2) * 300 + 190**2 * 0.8 * 50) / 1e3
    head = "D,D_units,t,t_units,Fy,Fy_units,fc,fc_units,fc_type,Pexp,Pexp_units,et,et_units,eb,eb_units,L,L_units\n"
    row = '20,cm,5,mm,300,MPa,50,{},Cube/150mm,"{:,.1f}",kN,0,mm,,,3,ratio_D\n'
    (tmp_path / "CCFT_C+PBC.csv").write_text(head + row.format("MPa", 1.2 * squash) + row.format("bar", 1000))
    force = 60 * 2 * np.pi / 4
    shear = force * (18 - force / (0.85 * 4 * 12) / 2) / 100
    cells = {
        "Section depth (h) [in.]": 20,
        "Section width (b) [in.]": 12,
        "d1 [in.]": 18,
        "d2 [in.]": 10,
        "a [in.]": 100,
    }
    cells |= {"Longi. bars along first face (perp.)": 0, "Longi. bars along second face (perp.)": 2}
    cells |= {"Longi. bars in middle layers(perp.)": 0, "Longi. bars in middle layers (parl.)": 0}
    cells |= {"fy (longi. reinf.) [psi]": 60000, "f'c [psi]": 4000, "Axial load(P) [kips]": 0, "a [in.]": 100}
    cells |= {"Maximum lateral load (primary) (Vmax1) [kips]": shear}
    rows = [[*cells, *["Bar dia. [in.]"] * 3, "pL (longi. reinf.)"], ["[]"], ["DATASTART"]]
    rows += [[*cells.values(), 1, 1, 1, ratio] for ratio in (0.0065, 0.02)]
    text = "\n".join(",".join(map(str, row)) for row in rows)
    (tmp_path / "NEES_Database__ACI_369_Rectangular_Columns.csv").write_text(text)
    lines = example("laboratory.py", tmp_path, "--plot", tmp_path / "a.png").splitlines()
    tube, beam = ([float(cell) for cell in line.split("|")[2:5]] for line in lines[2:4])
    assert tube == pytest.approx([1, 1, 1.21], abs=0.01)
    assert beam == [1, 1, 1]
    assert "Round filled tubes: 1 left out: the unit of fc is unknown" in lines
    assert "Rectangular reinforced concrete: 1 left out: its bars contradict its stated steel ratio" in lines
    assert (tmp_path / "a.png").exists()
