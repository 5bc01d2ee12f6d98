"""A verdict heeds what a table says beyond its rows: boxes, local axes and lengths. It does so from every interface."""

import json
import pickle

import numpy as np
import pytest
import rcsection as rc
from rcsection import codes, shapes
from support.command import run

HEAD = "Story,Column,Output Case,Case Type,Step Type,Station,P,M2,M3\n,,,,,m,kN,kN-m,kN-m\n"
NOTCH = "S1,W1,ENV,Combination,Max,0,-10000,0,4250\nS1,W1,ENV,Combination,Min,0,-10900,0,1500\n"


def tee(**options):
    code, outline = codes.ACI318_19(), shapes.T(2000, 1500, web=250, flange=200)
    bars = rc.Bars.along(outline, code.steel("Grade 420"), cover_to_centre=55, spacing=250, diameter=20)
    return rc.Section(rc.Region(outline, code.concrete(28)), bars, **options)


def rectangle(width, height, nx=2, code=None):
    code, outline = code or codes.EC2_2004(), shapes.Rectangle(width, height)
    bars = rc.Bars.perimeter(outline, code.steel(500), cover_to_centre=50, nx=nx, ny=2, diameter=20)
    return rc.Section(rc.Region(outline, code.concrete(30)), bars)


@pytest.fixture
def ways(tmp_path, monkeypatch):
    """Writes the files, and gives for each interface a function that finds the greatest utilisation."""
    monkeypatch.chdir(tmp_path)

    def write(section, rows, **options):
        rc.write_section(section, "s.toml")
        (tmp_path / "f.csv").write_text(HEAD + rows)
        (tmp_path / "b.toml").write_text('version = 1\n[[members]]\nsection = "s.toml"\nmember = "*"')
        flags = [f"--{key.replace('_', '-')}" + f"={value}" * (value is not True) for key, value in options.items()]

        def command(*arguments):
            done = run(*arguments, "f.csv", *flags, "--out", "-")
            if done.code == 2:
                raise ValueError(done.err)
            return max(json.loads(done.out)["columns"]["utilisation"])

        def in_python(change):
            return (section.column or section).check(change(rc.read_loads("f.csv", **options))).utilisation.max()

        return [
            lambda: command("check", "s.toml"),
            lambda: command("building", "b.toml"),
            lambda: in_python(lambda loads: loads.forces),
            lambda: in_python(lambda loads: 1.0 * pickle.loads(pickle.dumps(loads.forces))[loads.rows > 0]),
        ]

    return write


@pytest.mark.parametrize("column", [None, {"length": 1000, "creep": 0.5}], ids=["section", "column"])
def test_the_worst_load_of_a_box_may_be_none_of_its_corners(ways, column):
    """An independent fibre model gives 1.121 for one load in this box, whose corners pass."""
    found = [way() for way in ways(tee(column=column), NOTCH, axes="local")]
    assert found == pytest.approx([found[0]] * 4, rel=1e-6)
    assert 1.121 < found[0] < 1.14
    assert tee().check(np.asarray(rc.read_loads("f.csv").forces)).passes.all()
    assert "inside the box" in run("check", "s.toml", "f.csv", "--axes", "LOCAL").out


@pytest.mark.parametrize("seed", range(6))
def test_no_sample_of_a_box_is_worse_than_what_is_found(ways, seed):
    section, rng = tee(), np.random.default_rng(seed)
    low = rng.uniform([8000, 0, -200], [11000, 3500, 0])
    high = low + rng.uniform(0, [3000, 2500, 400])
    rows = "".join(
        f"S,W,ENV,Combination,{step},0,{-n},{my},{mx}\n" for step, (n, mx, my) in (("Min", low), ("Max", high))
    )
    samples = np.clip(rng.uniform(-0.5, 1.5, (3000, 3)), 0, 1) * (high - low) + low
    worst = section.check(samples * [1e3, 1e6, 1e6]).utilisation.max()
    assert worst * (1 - 1e-4) < ways(section, rows, axes="local")[2]() < 1.03 * worst


def test_the_required_steel_carries_the_whole_box(ways):
    ways(tee(), NOTCH)
    forces = rc.read_loads("f.csv", axes="local").forces
    result = tee().required_steel(forces)
    assert result.section.check(forces).utilisation.max() == pytest.approx(0.9995, abs=5e-4)
    done = run("steel", "s.toml", "f.csv", "--axes", "local", "--out", "-")
    assert json.loads(done.out)["factor"] == pytest.approx(result.factor)


def test_a_verdict_that_depends_on_the_axes_is_refused(ways):
    """About the weak axis, an independent fibre model gives 1.261."""
    section, row = rectangle(600, 300, nx=4), "S1,C1,ULS,Combination,,0,-1500,{},{}\n"
    for moments in (280, 30), (30, 280):
        for way in ways(section, row.format(*moments)):
            with pytest.raises(ValueError, match="verdict on S1 / C1 depends on how the section is drawn"):
                way()
    assert [way() for way in ways(section, row.format(280, 30), axes="plan")] == pytest.approx([1.261] * 4, abs=0.003)
    assert run("steel", "s.toml", "f.csv").matches("depends on how")
    assert [way() < 1 for way in ways(section, row.format(100, 30))] == [True] * 4
    assert [way() > 1 for way in ways(section, row.format(900, 30))] == [True] * 4
    ways(section, "S1,C1,SLS,Combination,,0,0,80,0\n")
    assert run("service", "s.toml", "f.csv", "--creep", "2").matches("depends on how")


def test_loads_for_service_get_no_verdict_on_strength(ways):
    for way in ways(rectangle(400, 400), "S1,C1,ULS,Combination,,0,-9,0,0\nS1,C2,SLS1,Combination,,0,-900,0,50\n"):
        with pytest.raises(ValueError, match=r"S1 / C2 has only loads for service \(SLS1\)"):
            way()
    assert run("service", "s.toml", "f.csv", "--creep", "2").code == 0


@pytest.mark.parametrize(
    ("unit", "far"), [("mm", "9,000.0"), ("mm", "9,000"), ("mm", "9.000"), ("m", "9 m"), ("m", "9,0")]
)
def test_stations_as_people_write_them(tmp_path, unit, far):
    (tmp_path / "f.csv").write_text(f"x [{unit}];N [kN];Mx [kNm];My [kNm]\n0;900;5;5\n{far};900;5;5\n")
    with pytest.raises(ValueError, match="span up to 9000 mm"):
        rectangle(400, 400).check(rc.read_loads(tmp_path / "f.csv").forces)


def member(length, n=1100, top=20, bottom=20):
    return f"S1,C1,ULS,Combination,,0,{-n},{bottom},{bottom}\nS1,C1,ULS,Combination,,{length},{-n},{top},{top}\n"


def test_a_slender_member_without_a_length_does_not_pass(ways):
    for way in ways(rectangle(300, 300), member(6)):
        with pytest.raises(ValueError, match="S1 / C1 span up to 6000 mm, which is slender by the code"):
            way()
    assert [way() < 1 for way in ways(rectangle(300, 300), member(6), waive_length=True)] == [True] * 4
    with open("b.toml", "a") as schedule:
        schedule.write("\nwaive_length = true")
    assert rc.check_building("b.toml", "f.csv").passes.all()


#: Of the section of 300 x 300 under 1100 kN: its radius of gyration in m, n and omega.
RADIUS, LOAD, STEEL = 0.3 / 12**0.5, 1100e3 / (20 * 300**2), 400 * np.pi * 380 / (20 * 300**2)


@pytest.mark.parametrize(
    ("code", "ends", "limit"),
    [
        (codes.EC2_2004(), (20, 20), 20 * 0.7 * (1 + 2 * STEEL) ** 0.5 * 0.7 / LOAD**0.5),
        (codes.ACI318_19(), (30, 30), 22),
        (codes.ACI318_19(), (30, -30), 40),
        (codes.ACI318_19(), (1, -1), 22),
        (codes.IS456_2000(), (5, 5), 12 * 12**0.5),
    ],
)
def test_the_codes_limits_of_slenderness(ways, code, ends, limit):
    section, n = rectangle(300, 300, code=code), 800 if isinstance(code, codes.IS456_2000) else 1100
    assert ways(section, member(0.99 * limit * RADIUS, n, *ends))[0]() < 1
    with pytest.raises(ValueError, match="slender by the code"):
        ways(section, member(1.01 * limit * RADIUS, n, *ends))[0]()


def test_a_beam_needs_no_length(ways):
    assert ways(rectangle(300, 300, code=codes.ACI318_19()), member(8, n=5))[0]() < 1


def test_each_member_of_a_family_heeds_the_table(tmp_path):
    (tmp_path / "f.csv").write_text(HEAD + NOTCH)
    forces = rc.read_loads(tmp_path / "f.csv", axes="local", waive_length=True).forces
    members = [tee(), tee().required_steel(2 * np.asarray(forces)[:1] * [0.8, 0, 0]).section]
    family = rc.stack(members)[..., None]
    assert family.check(np.asarray(forces)).passes.all()
    assert family.check(forces).passes.all(-1).tolist() == [False, True]
    for verdict in (
        lambda section: section.check(forces).utilisation,
        lambda section: section.required_steel(forces).area,
        lambda section: rc.Column(section, 3000, creep=0).check(forces).utilisation,
        lambda section: rc.Column(section, 3000, creep=0).required_steel(forces).area,
    ):
        assert np.ravel(verdict(family)) == pytest.approx(np.ravel([verdict(each) for each in members]), rel=1e-9)


def test_a_family_names_the_member_whose_verdict_rests_on_unstated_axes(tmp_path):
    (tmp_path / "f.csv").write_text(HEAD + "S1,C1,U,Combination,,0,-500,0,200\n")
    with pytest.raises(ValueError, match=r"at index \[1\].*how the section is drawn"):
        rectangle([700, 250], 700).check(rc.read_loads(tmp_path / "f.csv").forces)


@pytest.mark.parametrize(
    "view",
    [
        lambda f: f[:, None],
        lambda f: f[None],
        lambda f: np.expand_dims(f, 1),
        lambda f: np.ones((2, 1, 1)) * f,
        lambda f: pickle.loads(pickle.dumps(f[:, None])),
    ],
)
def test_forces_with_further_axes_still_know_their_table(tmp_path, view):
    (tmp_path / "f.csv").write_text(HEAD + NOTCH)
    forces = rc.read_loads(tmp_path / "f.csv", axes="local").forces
    for subject in tee(), rc.stack([tee()]):
        found = subject.check(view(forces)).utilisation
        assert found.shape == view(forces).shape[:-1]
        assert found.max() == pytest.approx(tee().check(forces).utilisation.max(), rel=1e-12)
        assert found.max() > 1


def test_the_rows_of_a_table_are_not_shared_out_among_a_family(tmp_path):
    (tmp_path / "f.csv").write_text(HEAD + "S1,C1,U,Combination,,0,-500,0,20\nS1,C1,U,Combination,,9,-500,0,200\n")
    with pytest.raises(ValueError, match="another row"):
        rectangle([700, 250], 700).check(rc.read_loads(tmp_path / "f.csv", axes="local").forces)
