"""What the commands say of slips, and what they show so that a slip is seen."""

import json
import re

import numpy as np
import pytest
import rcsection as rc
from support.command import run
from support.sections import EXAMPLES

COLUMN = """version = 1
units = { length = "mm", stress = "MPa" }
code = { name = "EN 1992-1-1:2004", alpha_cc = 0.85 }
materials = { c = { law = "concrete", grade = "C30/37" }, s = { law = "steel", grade = "B500B" } }
regions = [{ material = "c", shape = { type = "rectangle", width = 400, height = 400 } }]
bars = [{ name = "<b>", material = "s", layout = "perimeter", cover_to_centre = 50, nx = 3, ny = 3, diameter = 25 }]
"""
SECOND = COLUMN.replace("version = 1", "version = 2")
SLIPS = {
    "protrude": ("cover_to_centre = 50", "cover_to_centre = 5"),
    "no safety factor": ('"C30/37"', '"C30/37", curve = "nonlinear"'),
    "above the 4%": ("diameter = 25", "diameter = 40"),
}


LEAN = (EXAMPLES / "aci-column.toml").read_text().replace('"#9"', '"#3"')


@pytest.mark.parametrize("words", SLIPS)
@pytest.mark.parametrize("text", [COLUMN, SECOND, 'doubtful = "warn"\n' + SECOND], ids=["1", "2", "warn"])
def test_a_slip_gets_no_verdict(words, text):
    refused = run("check", "-", "--load", "1000,200,0", stdin=text.replace(*SLIPS[words]))
    assert (refused.code, refused.out, words in refused.err) == (2, "", True)


def test_a_warning_is_printed_counted_and_stored(tmp_path):
    check = "check", "-", "--load", "400,0,0"
    done = run(*check, "--out", tmp_path / "a.json", stdin=LEAN)
    assert re.search("^warning .*below the 1.00%", done.out, re.MULTILINE)
    assert (done.code, "PASSES under 1 of 1 loads, with 1 warning;" in done.out) == (0, True)
    assert "below the 1.00%" in json.loads((tmp_path / "a.json").read_text())["warnings"][0]
    assert run(*check, "--strict", stdin=LEAN).code == 2
    run(*check, "--report", tmp_path / "r.html", stdin=LEAN)
    page = (tmp_path / "r.html").read_text()
    assert page.index("With 1 warning") < page.index("below the 1.00%") < page.index('<table class="facts">')


def test_the_report_has_the_given_moment(tmp_path):
    run("check", "-", "--load", "3000,0,10", "--report", tmp_path / "r.html", stdin=SECOND)
    assert ">0 -&gt; 60<" in (tmp_path / "r.html").read_text().replace("-60", "60")


@pytest.mark.parametrize("text", [COLUMN, SECOND], ids=["1", "2"])
def test_the_minimum_eccentricity_in_each_version(text):
    new = json.loads(run("check", "-", "--load", "4100,0,0", "--out", "-", stdin=text).out)
    assert (new["passes"], new["warnings"], new["columns"]["given_Mx"]) == (False, [], [0])
    assert np.hypot(new["columns"]["Mx"], new["columns"]["My"]) == pytest.approx([4100 * 0.02])


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.toml")), ids=lambda path: path.name)
def test_no_example_draws_a_warning(path):
    assert run("check", path, "--load", "1,0,0", "--strict").code == 0


@pytest.mark.parametrize(
    ("rows", "refused"),
    [
        (["SW1,LinStatic", "Occupancy,Linear Static"], True),
        (["Dead,", "Live load,", "Wind X,"], True),
        (["G,", "Q,"], True),
        (["1 DL,", "2 LL,", "Plant,"], True),
        (["Dead,LinStatic", "SLS,Combination"], True),
        (["Dead,", "Live,", "D+L,Combination"], True),
        (["G1,", "G2,", "Q1,"], True),
        (["Self weight(ST),", "Plant(ST),"], True),
        (["SLS quasi-permanent,Combination"], True),
        (["Dead (G),", "Live (Q),"], True),
        (["LC1 - Dead,", "LC2 - Plant,"], True),
        (["Dead (unfactored),"], True),
        (["1 LOAD CASE 1,"], True),
        (["Dead,", "Live,", "EQX+e,"], True),
        (["Dead,", "Live,", "D+0.75L+0.75S,"], True),
        (["Dead,", "Live,", "G+0.3Q+E,"], False),
        (["Factored dead and live,"], False),
        (["ULS,", "SLS,"], False),
        (["1.2D+1.6L,LinStatic"], False),
        (["Dead,LinStatic", "ULS,Combination"], False),
        (["A,", "B,", "D,"], False),
        (["Dead + Live,"], False),
    ],
)
def test_load_cases_are_no_combinations(tmp_path, rows, refused):
    table = tmp_path / "a.csv"
    table.write_text("\n".join(["Case,Case Type,N [kN],Mx [kNm],My [kNm]", *(f"{row},900,80,0" for row in rows)]))
    done = run("check", "-", table, stdin=SECOND)
    assert (done.code, "--factored" in done.err) == (2 * refused, refused)
    assert run("check", "-", table, "--factored", stdin=SECOND).code == 0


def test_the_steel_of_a_part_comes_with_the_total():
    path = EXAMPLES / "core-wall.toml"
    done = run("steel", path, "--load", "3000,-48000,0", "--part", "boundary")
    own, total = map(float, re.search(r"needed: (\S+) mm2 of it, and (\S+) mm2 \(.*%\) in all", done.out).groups())
    assert total - own == pytest.approx(rc.read_section(path).parts[-1].areas.sum(), abs=0.2)


def test_curvature_tells_decompression_from_cracking():
    out = run("curvature", "-", "--n", 0, stdin=COLUMN).out
    moments = dict(re.findall(r"^(decompression|cracking) +0 +(\S+)", out, re.MULTILINE))
    inertia = 400**4 / 12 + (200 / (22 * 3.8**0.3) - 1) * 6 * np.pi * 12.5**2 * 150**2
    assert list(map(float, moments.values())) == pytest.approx([0, 0.3 * 30 ** (2 / 3) * inertia / 200e6], rel=1e-5)


def test_an_aci_grade_has_a_curve():
    code = rc.codes.ACI318_19(units=rc.Units("in", "psi"))
    law = code.concrete(4000, "nonlinear")
    assert (law.fc, law.eps_cu, law.stress(1e-9) / 1e-9) == pytest.approx((3400, 0.003, 57000 * 4000**0.5), rel=1e-6)
    done = run("curvature", EXAMPLES / "aci-column.toml", "--n", 200)
    assert (done.code, "ParabolaRectangle(fc=4.25" in done.out) == (0, True)


def test_stresses_say_that_a_load_cannot_be_carried():
    done = run("stresses", "-", "--load", "9000,1500,0", "--load", "900,50,0", "--out", "-", stdin=COLUMN)
    assert (done.code, json.loads(done.out)["columns"]["status"]) == (1, ["beyond_strength", "ok"])
    assert "1 of 2 loads CANNOT be carried" in done.err


def test_show_gives_dimensions_bars_and_principal_axes(tmp_path):
    text = SECOND.replace("height = 400", "height = 600, turn = 30").replace('"perimeter"', '"along"')
    text = text.replace("nx = 3, ny = 3", "count = 4").replace(*SLIPS["protrude"])
    done = run("show", "-", "--plot", tmp_path / "a.svg", "--out", tmp_path / "a.json", stdin=text)
    assert done.code == 0
    for words in ("646.41 mm along x", "I1 = 7200000000", "is 30 degrees", "4 bars of diameter 25 mm", "warning"):
        assert words in done.out
    assert json.loads((tmp_path / "a.json").read_text())["columns"]["area"] == pytest.approx([490.874] * 4)
    assert "principal axes" in (tmp_path / "a.svg").read_text()
