"""The commands for loads and strength."""

import csv
import errno
import json

import numpy as np
import pytest
import rcsection as rc
from rcsection._cli import app
from support.command import run
from support.sections import DATA, EXAMPLES

COLUMN, EC2, ACI = (EXAMPLES / f"{name}.toml" for name in ("column", "ec2-column", "aci-column"))
FORCES = EXAMPLES / "forces.csv"


def as_json(*arguments):
    done = run(*arguments, "--out", "-")
    document = json.loads(done.out)
    return done.code, document, document["columns"]


def test_check_exits_by_its_verdict(tmp_path):
    assert run("check", EC2, FORCES).code == 0
    done = run("check", COLUMN, "--load", "1500,617.6,0", "--load", "0,0,0")
    assert (done.code, "FAILS under 1 of 2 loads; the greatest utilisation is 1.001" in done.out) == (1, True)
    (tmp_path / "a.csv").write_text("N,Mx,My\n1,2,3\n")
    done = run("check", COLUMN, tmp_path / "a.csv", "--report", tmp_path / "r.html")
    assert (done.code, done.out, "--force-unit" in done.err, (tmp_path / "r.html").exists()) == (2, "", True, False)


def test_every_row_is_written_and_labels_stay_text(tmp_path):
    rows = '=1+1,750,308.78396787,0\n"\x1b[2J\n@x",-9000,0,0\n'
    (tmp_path / "a.csv").write_text("case,N [kN],Mx [kNm],My [kNm]\n" + rows)
    done = run("check", COLUMN, tmp_path / "a.csv", "--out", tmp_path / "b.csv")
    with open(tmp_path / "b.csv", newline="") as file:
        first, second = csv.DictReader(file)
    assert (first["label"], float(first["utilisation"]), second["passes"]) == ("'=1+1", pytest.approx(0.5), "False")
    assert float(first["ultimate_N [kN]"]) == pytest.approx(1500)
    assert "\x1b" not in done.out
    assert "is an input" in run("check", COLUMN, tmp_path / "a.csv", "--out", tmp_path / "a.csv").err


def test_a_table_in_other_units_with_a_mapping():
    table = "Frame\tP\tM2\tM3\n1\t-1000\t0\t0\n2\t-9e9\t0\t0\n"
    options = "--force-unit", "kN", "--moment-unit", "kNm", "--member", "1", "--columns", "Mx=M2,My=M3"
    done = run("check", ACI, "-", *options, stdin=table)
    assert "N = -P [kN], Mx = M2 [kNm], My = M3 [kNm]" in done.out
    assert f"utilisation is {1000 / 4.4482216 / 797.68:.3f}" in done.out


@pytest.mark.parametrize(
    "arguments",
    [("check", "--load", "1,1,1"), ("steel", "--load", "1,1,1"), ("capacity", "--n", 0), ("diagram",), ("surface",)],
)
def test_every_output_states_the_code_and_its_scope(tmp_path, arguments):
    command, *rest = arguments
    outputs = [run(command, ACI, *rest, "--out", tmp_path / name).out for name in ("a.csv", "a.json")]
    for text in (*outputs, (tmp_path / "a.csv").read_text(), (tmp_path / "a.json").read_text()):
        assert "ACI 318-19 (US units; tied; phi = 0.65 to 0.9" in text
        assert "no slenderness" in text


def test_capacity_diagram_and_curvature(tmp_path):
    code, _, columns = as_json(
        "capacity", COLUMN, "--n", 1500, "--n", 1e5, "--moment-angle", 30, "--plot", tmp_path / "a.png"
    )
    assert (code, columns["Mx"]) == (1, [pytest.approx(392.3348298), None])
    assert max(as_json("diagram", ACI, "--plot", tmp_path / "b.svg")[2]["N"]) == pytest.approx(797.68)
    assert "286.751" in run("diagram", ACI).out
    columns = as_json("curvature", COLUMN, "--n", 1500, "--plot", tmp_path / "c.pdf")[2]
    assert (columns["moment"][-1], columns["curvature"][-1]) == pytest.approx((617.5679357, 0.0035 / 255.36120621))
    assert [file.read_bytes()[1:4] for file in sorted(tmp_path.iterdir())] == [b"PNG", b"?xm", b"PDF"]


def test_ductility_stops_where_the_strength_is_gone():
    path = DATA / "confined-column.toml"
    code, document, columns = as_json("curvature", path, "--n", 7000, "--points", 2000)
    curvature, moment = np.array(columns["curvature"]), np.array(columns["moment"])
    gone = curvature[(curvature > curvature[moment.argmax()]) & (moment < 0.8 * moment.max())][0]
    first_yield = rc.read_section(path).moment_curvature(7e6).first_yield.strain[1]
    assert (code, document["ductility"]) == (0, [pytest.approx(gone / first_yield, rel=5e-3)])
    assert gone < 0.9 * curvature[-1]
    assert "up to a loss of 20% of the peak" in run("curvature", path, "--n", 7000).out
    assert as_json("curvature", path, "--n", 0, "--max-curvature", 2e-5)[2]["curvature"][-1] == pytest.approx(2e-5)


def test_a_check_against_the_peak(tmp_path):
    arguments = "check", DATA / "confined-column.toml", "--load", "7000,400,0", "--constant-n"
    peak = rc.read_section(arguments[1]).moment_curvature(7e6, points=2000).moment.max()
    assert as_json(*arguments, "--peak")[2]["utilisation"] == pytest.approx([400e6 / peak], rel=1e-4)
    assert (run(*arguments).code, run(*arguments, "--peak", "--report", tmp_path / "a.html").code) == (1, 0)


def test_a_check_says_when_it_measures_from_inside(tmp_path):
    arguments = "check", DATA / "overstressed-beam.toml", "--load", "0,700,0"
    code, document, columns = as_json(*arguments)
    origin = document["origin"][1]
    assert (code, origin + (700 - origin) / columns["utilisation"][0]) == (0, pytest.approx(columns["ultimate_Mx"][0]))
    assert "measured from a load inside" in run(*arguments, "--report", tmp_path / "a.html").out
    assert "measured from a load inside" in (tmp_path / "a.html").read_text("utf-8")
    assert "too small a moment fails" in run(*arguments, "--constant-n").out


def test_service_stresses_take_linear_laws_from_grades():
    code, document, columns = as_json("stresses", EC2, "--load", "1000,0,0", "--creep", 1)
    ratio, steel = 200e3 / (22000 * 3.8**0.3 / 2), 1200 * np.pi
    stress = 1e6 / (240000 + (ratio - 1) * steel)
    assert (*columns["concrete_stress"], *columns["least_steel_stress"]) == pytest.approx((stress, ratio * stress))
    assert (code, "service: no factors; creep = 1" in document["code"]) == (0, True)
    assert run("stresses", COLUMN, "--load", "1e5,0,0").code == 1


def test_required_steel():
    assert as_json("steel", COLUMN, "--load", "-2000,0,0")[1]["area"] == pytest.approx(2e6 / (500 / 1.15))
    assert run("steel", EC2, "--load", "1e6,0,0", "--part", "main bars").code == 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("check", COLUMN), "give either a table"),
        (("check", COLUMN, "--load", "1,2"), "three numbers"),
        (("check", COLUMN, "--load", "1,2,nan"), "three numbers"),
        (("check", COLUMN, FORCES, "--columns", "N"), "takes pairs"),
        (("check", COLUMN, FORCES, "--report", "a.pdf"), "must end in .html"),
        (("check", "-", "-"), "not both"),
        (("stresses", COLUMN, "--load", "1,0,0", "--creep", 2), "given by a grade"),
        (("curvature", ACI, "--n", 0, "--strength-loss", 2), "strength_loss"),
        (("capacity", COLUMN, "--n", 0, "--na-angle", 0, "--moment-angle", 0), "not both"),
    ],
)
def test_bad_input(arguments, message):
    done = run(*arguments)
    assert (done.code, message in done.err) == (2, True)


@pytest.mark.parametrize("command", [command.callback.__name__ for command in app.registered_commands])
def test_help_has_an_example(command):
    assert "Example" in run(command, "--help").out


def test_a_write_error_names_its_file(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("os.fsync", full)
    assert run("capacity", COLUMN, "--n", "0", "--out", tmp_path / "a.csv").matches(r"a\.csv: No space left")
    assert list(tmp_path.iterdir()) == []
