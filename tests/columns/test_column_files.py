"""Lengths in section files, schedules and studies, and the pairing of end stations."""

import html
import json
import re

import numpy as np
import pytest
import rcsection as rc
from support.command import run
from support.sections import EXAMPLES

PLAIN = (EXAMPLES / "slender-column.toml").read_text().split("[column]")[0]
COLUMN = "length = 9000\ncreep = 1.2\n"
HEAD = "Member,Case,Step Type,Station,N [kN],Mx [kNm],My [kNm]\n"
UNITS = np.array([1e3, 1e6, 1e6])


def expected(first, other=None, length=9000, by="general"):
    column = rc.Column(rc.read_section(EXAMPLES / "slender-column.toml"), length, creep=1.2)
    return column.check(UNITS * first, UNITS * (other or first), by=by).utilisation


@pytest.fixture
def check(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def checked(rows, *options, column=COLUMN, head=HEAD):
        (tmp_path / "c.toml").write_text(PLAIN + (column and f"[column]\n{column}"))
        (tmp_path / "f.csv").write_text(head + "\n".join(rows.split()))
        return run("check", "c.toml", "f.csv", "--out", "-", *options)

    return checked


def usages(done):
    return json.loads(done.out)["columns"]["utilisation"]


TOP, BOTTOM = [1900, 80, 110], [2000, -40, -90]


@pytest.mark.parametrize(
    "stations", [("0", "9"), ("9000", "0"), ("Top", "Bottom"), ("I", "J"), ("0.3", "8.4"), ('"8,9"', "0")]
)
def test_two_stations_are_the_ends(check, stations):
    done = check("A,U,,{},1900,80,110 A,U,,{},2000,-40,-90".format(*stations))
    assert usages(done) == pytest.approx([expected(TOP, BOTTOM)], 1e-4)
    assert "slenderness are checked" in json.loads(done.out)["scope"]


@pytest.mark.parametrize("stations", [("0", "4.5", "9"), ("Top", "Middle", "Bottom")])
def test_a_station_on_the_line_adds_nothing(check, stations):
    done = check("A,U,,{1},1950,20,10 A,U,,{0},1900,80,110 A,U,,{2},2000,-40,-90".format(*stations))
    assert usages(done) == pytest.approx([expected(TOP, BOTTOM)], 1e-4)


@pytest.mark.parametrize(
    "names",
    [
        ("A,U,,", "A,U,,"),
        ("A,U,,0", "B,U,,9"),
        ("A,U,,0", "A,V,,9"),
        ("A,U,,Top", "A,U,,Middle"),
        ("A,U,,0", "A,U,,4.5"),
        ("A,U,,0", "A,U,,0"),
    ],
)
def test_rows_that_are_no_pair_of_ends_act_throughout(check, names):
    done = check("{},1900,80,110 {},2000,-40,-90".format(*names))
    assert usages(done) == pytest.approx([expected(TOP), expected(BOTTOM)])


@pytest.mark.parametrize(("unit", "far", "are_ends"), [("ft", 9, False), ("mm", 900, False), ("ft", 29.5, True)])
@pytest.mark.parametrize("row", [False, True], ids=["in the heading", "in a row of units"])
def test_the_stations_own_unit_counts(check, unit, far, are_ends, row):
    head = HEAD.replace("Station", f"Station [{unit}]")
    head = f"Member,Case,Step Type,Station,N,Mx,My\n,,,{unit},kN,kNm,kNm\n" if row else head
    done = check(f"A,U,,0,1900,80,110 A,U,,{far},2000,-40,-90", head=head)
    assert usages(done) == pytest.approx(
        [expected(TOP, BOTTOM)] if are_ends else [expected(TOP), expected(BOTTOM)], 1e-4
    )


def test_the_reference_point_does_not_matter_where_the_moment_is_not_linear(check, tmp_path):
    rows = np.array([[1200, 30, 10], [1600, 120, 30], [2000, -30, 50]])
    central = usages(check(" ".join(f"A,U,,{4.5 * i},{n},{mx},{my}" for i, (n, mx, my) in enumerate(rows))))
    (tmp_path / "c.toml").write_text("reference = [0, -200]\n" + (tmp_path / "c.toml").read_text())
    moved = (f"A,U,,{4.5 * i},{n},{mx + 0.2 * n},{my}" for i, (n, mx, my) in enumerate(rows))
    (tmp_path / "f.csv").write_text(HEAD + "\n".join(moved))
    assert usages(run("check", "c.toml", "f.csv", "--out", "-")) == pytest.approx(central, 1e-4)


def test_members_in_a_column_of_unknown_name_are_not_paired(check):
    done = check("A,U,,Top,1900,80,110 B,U,,Bottom,2000,-40,-90", head=HEAD.replace("Member", "Mark"))
    assert usages(done) == pytest.approx([expected(TOP), expected(BOTTOM)])


def test_a_load_along_the_member_acts_throughout(check):
    done = check("A,U,,0,2000,100,0 A,U,,4.5,2000,0,70 A,U,,9,2000,-100,0")
    assert max(usages(done)) == pytest.approx(expected([2000, 100, 70], [2000, -100, 70]))


def test_an_envelope_pairs_its_corners(check):
    """The bounds sag inwards between the ends."""
    done = check(
        "A,E,Max,0,2000,0,140 A,E,Max,4.5,2000,0,35 A,E,Max,9,2000,0,-50 "
        "A,E,Min,0,1500,0,100 A,E,Min,4.5,1500,0,25 A,E,Min,9,1500,0,-70"
    )
    assert (len(usages(done)), max(usages(done))) == (8, pytest.approx(expected([2000, 0, 140], [2000, 0, -50])))


def test_end_forces_are_turned_before_they_are_paired(check):
    head = "Member,Case,Node,N [kN],Mx [kNm],My [kNm]\n"
    done = check("1,U,7,2000,0,110 1,U,204,-2000,0,-110", "--end-forces", head=head)
    assert usages(done) == pytest.approx([expected([2000, 0, 110])])


@pytest.mark.parametrize("length", [3000, 8800])
def test_a_member_that_is_longer_than_stated_does_not_pass(check, length):
    rows, column = "A,U,,0,1000,0,50 A,U,,9,1000,0,50", f"length = {length}\ncreep = 1"
    assert check(rows, column=column).matches("stations of A span up to 9000 mm, more than the column's length")
    assert check(rows, "--waive-length", column=column).code == 0
    assert check(rows.replace("1000", "9000"), column=column).code == 1
    assert run("steel", "c.toml", "f.csv").matches("span up to 9000 mm")


def test_without_a_length_the_output_says_so(check):
    assert "no slenderness" in json.loads(check("A,U,,0,2000,0,110", column="").out)["scope"]


@pytest.mark.parametrize(
    ("column", "cause"),
    [
        ("length = 9000", "creep"),
        ("length = 9\ncreep = 1", "length in mm"),
        ("length = 0\ncreep = 1", "more than zero"),
        (COLUMN + "lx = 18000", "if it sways"),
        (COLUMN + "by = 'magnifier'", "ACI 318-19"),
    ],
)
def test_slips_are_refused(check, column, cause):
    done = check("A,U,,0,2000,0,110", column=column)
    assert (done.code, bool(done.matches(cause))) == (2, True)


def test_the_reports_steps_follow_from_each_other(check, tmp_path):
    check("A,U,,0,1900,80,110 A,U,,9,1900,40,60", "--report", "r.html", column=COLUMN + "by = 'nominal_curvature'")
    page = (tmp_path / "r.html").read_text().split('id="steps"')[1].split("</table>")[0]
    rows = [html.unescape(row).split("<td") for row in page.split("<tr>")[2:]]
    s = {cells[1][1:]: float(cells[4].split(">")[1]) for cells in rows}
    assert s["M02"] == pytest.approx(110 + 1.9 * s["e_i"], 1e-5)
    assert s["curvature"] == pytest.approx(s["K_r"] * s["K_phi"] * 500 / 1.15 / 200e3 / 0.45 / s["d"], 1e-4)
    assert s["M2"] == pytest.approx(1.9 * s["curvature"] * s["l0"] ** 2 / s["c"], 1e-4)
    assert s["MEd"] == pytest.approx(0.6 * s["M02"] + 0.4 * s["M01"] + s["M2"], 1e-5)


def test_a_building_has_each_members_own_length(check, tmp_path):
    rows = " ".join(f"{name},U,,Top,1900,80,110 {name},U,,Bottom,2000,-40,-90 {name},V,,Top,9,0,0" for name in "ABC")
    check(rows)
    (tmp_path / "plain.toml").write_text(PLAIN)
    (tmp_path / "s.toml").write_text(
        "version = 1\nmembers = [{section = 'c.toml', member = 'A'}, {section = 'plain.toml', member = 'C'},\n"
        "  {section = 'c.toml', member = 'B', column = {length = 12000, creep = 1.2}}]"
    )
    building = rc.check_building("s.toml", "f.csv")
    table = building.table()
    assert table["utilisation"][:2] == pytest.approx([expected(TOP, BOTTOM, length) for length in (9000, 12000)], 1e-4)
    assert table["slenderness"].tolist() == ["general", "general", "not checked"]
    building.write("r.html")
    page = (tmp_path / "r.html").read_text()
    assert (len(re.findall("<h2>Slenderness", page)), "no slenderness in the 1 member" in page) == (2, True)


def test_a_study_of_lengths(tmp_path):
    section = re.sub(r"(?m)^(\[+)", r"\1section.", PLAIN)
    analysis = "name = 'c'\ntype = 'column'\nlength = '=l'\ncreep = 1.2\nn = 1900\nmx = 80\nmy = 110\nother_my = -90"
    (tmp_path / "s.toml").write_text(
        f"version = 1\n[grid]\nl = [6000, 9000]\n[section]\n{section}[[analyses]]\n{analysis}"
    )
    assert run("sweep", tmp_path / "s.toml", "--out", tmp_path / "out").code == 0
    found = pytest.importorskip("pandas").read_parquet(tmp_path / "out")["c_utilisation"]
    assert list(found) == pytest.approx([expected(TOP, [1900, 80, -90], length) for length in (6000, 9000)])
