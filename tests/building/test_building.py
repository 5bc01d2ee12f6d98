"""A whole building, against the plain check of each of its rows."""

import csv
import json
import shutil

import numpy as np
import openpyxl
import pytest
import rcsection as rc
from support.command import run
from support.real_sections import SECTIONS
from support.sections import DATA, EXAMPLES

HEAD = "Story,Column,Unique Name,Output Case,Station,P [kN],M2 [kNm],M3 [kNm]\n"
FORCES = HEAD + "L2,C1,7,A,0,-1500,0,300\nL2,C2,8,A,0,-900,50,20\nL1,C1,9,A,0,-100,0,0\nL2,C1,7,B,3,-1500,0,700\n"
ALL = '[[members]]\nsection = "column.toml"\nmember = ["*"]\n'


@pytest.fixture
def files(tmp_path):
    for name in ("column", "pile", "aci-column", "l-wall"):
        shutil.copy(EXAMPLES / f"{name}.toml", tmp_path)

    def write(schedule, forces=FORCES):
        (tmp_path / "schedule.toml").write_text("version = 1\n" + schedule)
        (tmp_path / "forces.csv").write_text(forces)
        return tmp_path / "schedule.toml", tmp_path / "forces.csv"

    return write


def entry(section, **keys):
    return f'[[members]]\nsection = "{section}.toml"\n' + "".join(
        f"{key} = {json.dumps(v)}\n" for key, v in keys.items()
    )


def test_each_member_gets_its_own_section_and_its_worst_load(files):
    schedule = (
        entry("column", member=["c1"], story=["L2"]) + entry("pile", member=8) + entry("aci-column", story="L[01]")
    )
    table = rc.check_building(*files(schedule), "constant_n").table()
    rows = list(
        zip(*(table[name] for name in ("story", "member", "section", "case", "station", "verdict")), strict=True)
    )
    assert rows == [
        ("L2", "C1", "column.toml", "B", "3", "FAILS"),
        ("L2", "C2", "pile.toml", "A", "0", "passes"),
        ("L1", "C1", "aci-column.toml", "A", "0", "passes"),
    ]
    assert table["utilisation"][0] == pytest.approx(700 / 617.5679357)
    assert (table["n"].tolist(), table["loads"].tolist()) == (pytest.approx([1500e3, 900e3, 100e3]), [2, 1, 1])
    assert rc.check_building(*files(schedule)).utilisation[2] == pytest.approx(100 / 4.4482216 / 797.68)


@pytest.mark.parametrize("name", SECTIONS)
def test_no_load_that_was_passed_over_is_worse(files, tmp_path, name):
    """The loads crowd the surface, in all directions. Some members have only small ones."""
    made, rng = SECTIONS[name](), np.random.default_rng(0)
    units = made.units or rc.Units()
    code = made.code or (rc.codes.EC2_2004(min_eccentricity=True) if len(name) % 2 else None)
    kinds = ["min_eccentricity", "other_code", "steel_ratio", "unfactored", "protrusion", "overlap"]
    section = rc.Section(*made.parts, deduct=made.deduct, code=code, units=units, intended=kinds)
    rc.write_section(section, tmp_path / "a.toml")
    count, size = (12, 40) if section._engine.softens() else (20, 100)
    states = section.capacity(
        rng.uniform(*section.axial_range, count * size), na_angle=rng.uniform(0, 360, count * size)
    )
    shares = rng.uniform(0.3, 1, count * size) * np.repeat(rng.uniform(0.1, 1.1, count), size)
    loads = states.forces * shares[:, None]
    rows = (f"M{i // size},U{i},{n!r},{mx!r},{my!r}\n" for i, (n, mx, my) in enumerate((loads / units.scale).tolist()))
    head = f"Member,Case,N [{units.force}],Mx [{units.moment}],My [{units.moment}]\n"
    building = rc.check_building(*files(entry("a", member="*"), head + "".join(rows)))
    expected = section.check(loads).utilisation.reshape(count, size)
    np.testing.assert_allclose(building.utilisation, expected.max(1), rtol=1e-7)
    assert (building.table()["row"] - 2).tolist() == (expected.argmax(1) + size * np.arange(count)).tolist()


@pytest.mark.parametrize(
    ("schedule", "message"),
    [
        (entry("column", member="C1"), "no section is given to L2 / C2"),
        (ALL + entry("pile", story="L1"), r"members\[1\] and members\[2\] both give a section to L1 / C1"),
        (ALL + entry("nothing", story="L1"), r"members\[2\]: there is no file"),
        (entry("column"), "give member, story or assigned"),
        (entry("column", members="C1"), "did you mean 'member'"),
        (ALL + '[[skip]]\nmember = "*"', "every member is skipped"),
        (entry("column", assigned="C400"), "no table of section assignments"),
        (entry("column", member="*", axis_angle=30), 'goes with axes="plan"'),
    ],
)
def test_a_schedule_that_leaves_doubt_is_refused(files, schedule, message):
    done = run("building", *files(schedule))
    assert (done.code, done.out, bool(done.matches(message))) == (2, "", True)


def test_a_row_without_a_member_is_refused(files):
    assert run("building", *files(ALL, FORCES + "L2,,8,A,0,1,1,1")).matches("row 6 names no member")
    assert run("building", *files(ALL, "N [kN],Mx [kNm],My [kNm]\n1,2,3")).matches("no column names the member")


def test_skipped_members_and_idle_patterns_are_told(files):
    schedule = entry("column", member=["C1", "C9"]) + '[[skip]]\nmember = "C2"\n[[skip]]\nmember = "C1"\nstory = "L2"'
    with pytest.warns(rc.DesignWarning, match=r"matches member 'C9' in members\[1\]"):
        building = rc.check_building(*files(schedule))
    assert (len(building), building.skipped) == (1, ("L2 / C1", "L2 / C2"))
    done = run("building", *files(schedule))
    assert (done.code, "PASSES in 1 of 1 members, with 2 more skipped, with 1 warning" in done.out) == (0, True)
    assert run("building", *files(schedule), "--strict").code == 2


def test_one_workbook_with_columns_piers_and_assignments(files, tmp_path):
    book = openpyxl.Workbook()
    assigned = "TABLE: Frame Assignments\nStory,Label,UniqueName,Section Property\nL2,C1,7,R1\nL2,C2,8,D1\nL1,C1,9,R2\n"
    piers = "Story,Pier,Output Case,Location,P [kN],M2 [kNm],M3 [kNm]\nL1,W1,A,Top,-4000,900,2500"
    for name, text in {"Columns": FORCES, "Piers": piers, "Assigns": assigned}.items():
        sheet = book.create_sheet(name)
        for row in csv.reader(text.splitlines()):
            sheet.append(row)
    book.save(tmp_path / "export.xlsx")
    entries = entry("column", assigned="R?") + entry("pile", assigned="D1")
    schedule, _ = files(entries + entry("l-wall", member="W1", axes="plan"))
    table = rc.check_building(schedule, tmp_path / "export.xlsx").table()
    assert list(table["section"]) == ["column.toml", "pile.toml", "column.toml", "l-wall.toml"]
    assert len(rc.check_building(schedule, tmp_path / "export.xlsx", member="C1")) == 2
    assert (table["mx"][3], table["my"][3]) == pytest.approx((900e6, 2500e6))
    assert run("building", files(entries + entry("l-wall", member="W1"))[0], tmp_path / "export.xlsx").out.count(
        "not symmetric"
    )
    (tmp_path / "assigned.csv").write_text("Frame,AnalSect\n7,R1\n8,R1\n9,X")
    done = run("building", *files('assignments = "assigned.csv"\n' + entry("column", assigned="R1")))
    assert done.matches(r"given to L1 / C1 \(the export assigns X\)")


def test_an_angle_holds_wherever_the_plan_does(files):
    schedule = (
        'axes = "plan"\naxis_angle = 90\n'
        + entry("column", member="C1", axes="plan")
        + entry("column", member="C2", axes="local")
    )
    table = rc.check_building(*files(schedule), axes="plan").table()
    assert (table["mx"][:2].tolist(), table["my"][1]) == (pytest.approx([700e6, 20e6]), pytest.approx(50e6))


@pytest.mark.parametrize(
    ("schedule", "options", "words"),
    [
        (ALL, ("--case", "B"), "no load is left for L2 / C2, L1 / C1"),
        (entry("column", member=["C1", "C2"]) + '[[skip]]\nmember = "*2"', (), "leaves out L2 / C2"),
        ('assignments = "assigned.csv"\n' + entry("column", assigned="R"), (), "to c3, but has no forces"),
        (entry("column", member=["7", "8"]), (), "no section is given to L2 / C1"),
        (entry("column", member=""), (), "should match pattern"),
    ],
)
def test_no_member_goes_unchecked_in_silence(files, tmp_path, schedule, options, words):
    (tmp_path / "assigned.csv").write_text("Member,Section\nC1,R\nC2,R\nC3,R\nB1,Beam")
    forces = FORCES.replace("L1,C1", "L2,C1") if "no section" in words else FORCES
    done = run("building", *files(schedule, forces), "--strict", *options)
    assert (done.code, words in done.out + done.err) == (2, True)


def test_combinations_in_the_schedule(files):
    schedule = "[combinations]\nULS = { Dead = 1.35, Live = 1.5 }\n" + ALL
    table = rc.check_building(*files(schedule, HEAD + "L1,C1,7,Dead,0,-1000,0,100\nL1,C1,7,Live,0,-100,0,10")).table()
    assert (table["case"][0], table["n"][0], table["mx"][0]) == ("ULS", pytest.approx(1500e3), pytest.approx(150e6))


def test_a_doubt_names_its_section(files, tmp_path):
    lean = (EXAMPLES / "aci-column.toml").read_text().replace('"#9"', '"#3"')
    (tmp_path / "lean.toml").write_text(lean)
    assert "lean.toml: the steel is" in run("building", *files(entry("lean", member="*"))).out
    with pytest.warns(rc.DesignWarning, match="lean.toml: the steel is"):
        rc.check_building(*files(entry("lean", member="*")))


def test_the_table_in_each_format(files, tmp_path):
    inputs = files(ALL, FORCES.replace("C2", "=1+1"))
    for name in ("a.csv", "a.json", "a.xlsx"):
        assert run("building", *inputs, "--constant-n", "--out", tmp_path / name).code == 1
    with open(tmp_path / "a.csv", newline="") as file:
        rows = list(csv.DictReader(file))
    document, sheet = (
        json.loads((tmp_path / "a.json").read_text()),
        openpyxl.load_workbook(tmp_path / "a.xlsx")["Members"],
    )
    usage = float(rows[0]["utilisation"]), document["columns"]["utilisation"][0], sheet["G2"].value
    assert usage == pytest.approx([700 / 617.5679357] * 3)
    assert (rows[1]["member"], sheet["A3"].value, sheet["A3"].data_type) == ("'=1+1", "=1+1", "s")
    assert (float(rows[0]["Mx [kN*m]"]), document["passes"]) == (pytest.approx(700), False)
    with pytest.raises(ValueError, match="is an input"):
        rc.check_building(*inputs).write(inputs[1])


def test_a_schedule_of_version_1_opens():
    building = rc.check_building(DATA / "schedule-v1.toml", EXAMPLES / "building" / "forces.csv")
    assert (len(building), len(building.skipped), set(building.table()["section"])) == (12, 6, {"section-v1-code.toml"})
