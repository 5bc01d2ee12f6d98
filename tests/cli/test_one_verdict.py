"""The same members, with default settings, through Python, `check`, `building` and a study file.

Each fails, and would pass without the rule that it is named after. The expected values are from an independent fibre
model, unless a hand formula stands beside them.
"""

import json
import math
from typing import NamedTuple

import pyarrow.parquet as pq
import pytest
import rcsection as rc
from rcsection import codes
from support.command import run


class Member(NamedTuple):
    code: type
    grades: tuple
    size: tuple
    #: The bars along each side, their diameter and their cover.
    bars: tuple
    #: In kN and kNm.
    load: tuple
    #: The utilisation, or words of the refusal.
    expected: float | str
    curve: str = ""
    column: dict | None = None

    def section(self):
        code, outline, (nx, ny, diameter, cover) = self.code(), rc.shapes.Rectangle(*self.size), self.bars
        bars = rc.Bars.perimeter(
            outline, code.steel(self.grades[1]), cover_to_centre=cover, nx=nx, ny=ny, diameter=diameter
        )
        return rc.Section(rc.Region(outline, code.concrete(self.grades[0], self.curve)), bars)

    def table(self):
        curve = f', curve = "{self.curve}"' * bool(self.curve)
        return """units = {{ length = "mm", stress = "MPa" }}
code = {{ name = "{}" }}
materials.c = {{ law = "concrete", grade = "{}"{curve} }}
materials.s = {{ law = "steel", grade = "{}" }}
regions = [{{ material = "c", shape = {{ type = "rectangle", width = {}, height = {} }} }}]
bars = [{{ material = "s", layout = "perimeter", nx = {}, ny = {}, diameter = {}, cover_to_centre = {} }}]
""".format(self.code.name, *self.grades, *self.size, *self.bars, curve=curve)

    def column_keys(self):
        return "".join(f"{key} = {value}\n" for key, value in (self.column or {}).items())

    def file(self, folder, version=2):
        column = f"[column]\n{self.column_keys()}" * bool(self.column)
        (folder / "member.toml").write_text(f"version = {version}\n{self.table()}{column}")
        return folder / "member.toml"


EUROPEAN, AMERICAN = (codes.EC2_2004, ("C30/37", "B500B")), (codes.ACI318_19, ("28 MPa", "Grade 420"))
SQUARE, WALL = ((400, 400), (3, 3, 20, 50)), ((200, 3000), (2, 16, 16, 40))
WALL_STEEL = 32 * math.pi * 8**2
MEMBERS = {
    "minimum eccentricity": Member(*EUROPEAN, (250, 250), (2, 2, 16, 45), (1540, 0, 0), 1.199),
    "phi": Member(*AMERICAN, (400, 400), (3, 3, 25, 60), (3500, 150, 0), 1.313),
    "narrowing": Member(codes.AS3600_2018, ("N40", "500N"), *SQUARE, (2540, 101.6, 101.6), 1.079),
    "NZS wall": Member(codes.NZS3101_2006, ("30 MPa", "500E"), *WALL, (13000, 0, 0), 13e6 / (0.3 * 0.85 * 6e5 * 30)),
    "CSA wall": Member(
        codes.CSA_A23_3_19,
        ("30 MPa", "400R"),
        *WALL,
        (6800, 0, 0),
        6.8e6 / (0.55 * (0.805 * 0.65 * 30 * (6e5 - WALL_STEEL) + 0.85 * 400 * WALL_STEEL)),
    ),
    "creep": Member(
        *EUROPEAN, (300, 300), (2, 2, 20, 50), (1100, 20, 0), 1.110, "second_order", {"length": 6000, "creep": 1.5}
    ),
    "imperfection": Member(
        *EUROPEAN, (300, 300), (2, 2, 20, 50), (1500, 0, 0), 1.210, "second_order", {"length": 6000, "creep": 1.5}
    ),
    "no creep": Member(*EUROPEAN, (300, 300), (2, 2, 20, 50), (1100, 20, 0), "creep", "second_order", {"length": 6000}),
    "overlap": Member(*EUROPEAN, (400, 400), (20, 2, 17, 50), (500, 100, 0), "overlap"),
    "unfactored": Member(*EUROPEAN, *SQUARE, (500, 100, 0), "no safety factor", "nonlinear"),
    "units": Member(*AMERICAN, (16, 16), (3, 3, 1, 2.5), (1, 0, 0), "check (its|the cover)"),
}


def verdict(section, column, member):
    load = [1e3 * member.load[0], 1e6 * member.load[1], 1e6 * member.load[2]]
    return (column or section).check(load).utilisation


def by_python(member, folder):
    section = member.section()
    return verdict(section, member.column and rc.Column(section, **member.column), member)


def by_reading(member, folder):
    section = rc.read_section(member.file(folder))
    return verdict(section, section.column, member)


def by_writing_back(member, folder):
    rc.write_section(rc.read_section(member.file(folder)), folder / "again.toml")
    section = rc.read_section(folder / "again.toml")
    return verdict(section, section.column, member)


def failing(*arguments):
    done = run(*arguments, "--out", "-")
    if done.code == 2:
        raise ValueError(done.err)
    assert done.code == 1
    return json.loads(done.out)["columns"]["utilisation"][0]


def by_check(member, folder, version=2):
    return failing("check", member.file(folder, version), "--load", ",".join(map(str, member.load)))


def by_check_of_version_1(member, folder):
    return by_check(member, folder, 1)


def by_building(member, folder):
    (folder / "all.toml").write_text(f'version = 1\n[[members]]\nsection = "{member.file(folder).name}"\nmember = "*"')
    rows = "".join("C1,ULS,{},{},{},{}\n".format(station, *member.load) for station in (0, 6))
    (folder / "forces.csv").write_text("Member,Case,Station,N [kN],Mx [kNm],My [kNm]\n" + rows)
    return failing("building", folder / "all.toml", folder / "forces.csv")


def by_study(member, folder):
    n, mx, my = member.load
    analysis = f'name = "it"\ntype = "{"column" if member.column else "check"}"\nn = "= n"\nmx = {mx}\nmy = {my}\n'
    text = f"version = 1\n[grid]\nn = [{n}]\n[section]\n{member.table()}[[analyses]]\n{analysis}{member.column_keys()}"
    (folder / "study.toml").write_text(text)
    done = run("sweep", folder / "study.toml", "--out", folder / "out")
    row = {"error": done.err} if done.code == 2 else pq.read_table(folder / "out").to_pylist()[0]
    if row["error"]:
        raise ValueError(row["error"])
    return row["it_utilisation"]


WAYS = by_python, by_reading, by_writing_back, by_check, by_check_of_version_1, by_building, by_study


@pytest.mark.filterwarnings("ignore::rcsection.DesignWarning")
@pytest.mark.parametrize("name", MEMBERS)
def test_every_interface_gives_one_verdict(name, tmp_path):
    member = MEMBERS[name]
    if isinstance(member.expected, str):
        for way in WAYS:
            with pytest.raises(ValueError, match=member.expected):
                way(member, tmp_path)
    else:
        found = [way(member, tmp_path) for way in WAYS]
        assert found[0] == pytest.approx(member.expected, abs=0.005)
        assert found == pytest.approx([found[0]] * len(WAYS), rel=1e-9)
