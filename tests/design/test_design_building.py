"""`rcsection design` on a made-up export."""

import json
import shutil
import tomllib
from pathlib import Path

import numpy as np
import openpyxl
import pytest
import rcsection as rc
from support import etabs
from support.command import run
from support.sections import DATA

BRIEF = (DATA / "design-v1.toml").read_text().replace("braced = true", 'braced = true\nby = "nominal_curvature"')


@pytest.fixture
def design(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def go(brief=BRIEF, tables=None):
        Path("d.toml").write_text(brief)
        etabs.write("e.xlsx", tables or etabs.tables())
        return run("design", "d.toml", "e.xlsx", "--out", "out")

    return go


def sheet(name):
    head, *rows = openpyxl.load_workbook("out/bars.xlsx")[name].values
    return [dict(zip(head, row, strict=False)) for row in rows]


def weight():
    return sheet("Weight")[-1]["weight [kg]"]


def test_building_passes_the_folder_unchanged(design):
    done = design((DATA / "design-v1.toml").read_text())
    building, members = rc.check_building("out/schedule.toml", "e.xlsx"), sheet("Members")
    assert (done.code, len(building), building.passes.all()) == (0, 15, True)
    assert [row["utilisation"] for row in members] == pytest.approx(building.utilisation, abs=5e-4)
    kilograms = 0
    for row in members:
        section, is_pier = rc.read_section(f"out/{row['section']}"), row["member"] == "P1"
        sizes = {"P1": (250, 4000), "C4": (500,)}.get(row["member"], (400, 600))
        assert tuple(section.parts[0].shape._fields.values())[: len(sizes)] == sizes
        assert section.parts[0].law.fc == pytest.approx(0.85 * (40 if row["member"] == "C4" else 30) / 1.5)
        assert row["length [mm]"] == (3300 if is_pier else 3000)
        kilograms += section.steel_area * row["length [mm]"] * 7850e-9
    assert weight() == pytest.approx(kilograms, abs=0.1)
    entries = tomllib.loads(Path("out/schedule.toml").read_text())["members"]
    assert {entry["column"]["length"] for entry in entries} == {3000, 3300}
    texts = [done.out, str(sheet("Notes")), *(path.read_text() for path in Path("out").glob("*.toml"))]
    assert all("hear, ties, laps and seismic detailing are not designed" in text for text in texts)


def test_more_layouts_save_steel_and_one_is_the_lightest_for_all(design):
    weights = []
    for count in (3, 2, 1):
        assert design(BRIEF.replace("layouts = 2", f"layouts = {count}")).code == 0
        assert len(list(Path("out").glob("400x600*"))) == count
        weights.append(weight())
    assert weights[0] < weights[1] < weights[2]
    shared = rc.read_section(next(Path("out").glob("400x600*")))
    rows = np.array([row[7:] for row in etabs.tables()["Element Forces - Columns"][3] if row[1] != "C4"])
    by_station = rows.reshape(-1, 3, 3, 6)[..., [0, 5, 4]] * [-1e3, 1e6, 1e6]
    corners = [[1 + a, 1 + b, 1 + c] for a in (0, 1) for b in (0, 1) for c in (0, 1)]
    loads = np.stack([by_station[:, :, case, [0, 1, 2]] for case in ([0, 0, 0], *corners)], -2)
    member = rc.Column(shared, 3000, creep=1.2, by="nominal_curvature")
    assert rc.design_bars(member, loads[:, 0], loads[:, 2]).area == pytest.approx(shared.steel_area)


@pytest.mark.parametrize(
    ("table", "cells", "cause"),
    [
        ("Pier Section Properties", {7: 3.5}, "tapers"),
        ("Pier Section Properties", {6: 0.22395, 8: 0.22395}, "mean of several"),
        ("Pier Section Properties", {4: 1}, "frame objects"),
        ("Pier Section Properties", {}, "does not list it"),
        ("Frame Assigns - Sect Prop", {3: "HE200B"}, "'HE200B' is in no table"),
    ],
)
def test_what_cannot_be_designed_fails_the_run_unless_skipped(design, table, cells, cause):
    tables = etabs.tables()
    for index, value in cells.items():
        tables[table][3][0][index] = value
    del tables[table][3][: not cells]
    done, name = design(tables=tables), "P1" if "Pier" in table else "C1"
    assert (done.code, cause in done.out) == (1, True)
    assert [(row["story"], row["member"]) for row in sheet("Not designed")] == [("Level 3", name)]
    assert f"no section is given to Level 3 / {name}" in run("building", "out/schedule.toml", "e.xlsx").err
    assert design(f'{BRIEF}\n[[skip]]\nmember = "{name}"\nstory = "level 3"', tables).code == 0
    assert "14 of 14 members, with 1 more skipped" in run("building", "out/schedule.toml", "e.xlsx").out


def test_a_pier_of_several_areas_must_be_called_straight(design):
    done = design(BRIEF.replace("straight_piers", "#"))
    assert (done.code, "straight_piers" in done.out, len(sheet("Members"))) == (1, True, 12)


def test_a_member_that_nothing_passes_gets_the_nearest_miss_and_spoils_no_other(design):
    tables = etabs.tables()
    tables["Element Forces - Columns"][3][0][7] = -9000
    done = design(tables=tables)
    assert (done.code, "Level 3 / C1: no layout passes" in done.out) == (1, True)
    assert "FAILS in 1 of 15" in run("building", "out/schedule.toml", "e.xlsx").out


@pytest.mark.parametrize("name", ["schedule.toml", "D500-C40-1.toml", "bars.xlsx"])
def test_an_edited_file_is_never_replaced(design, name):
    design()
    Path("out/notes.txt").write_text("mine")
    assert design().code == 0
    Path("out", name).write_text("edited")
    before = {path: path.read_bytes() for path in Path("out").iterdir()}
    done = design(BRIEF.replace("clear_cover = 30", "clear_cover = 35"))
    assert (done.code, name in done.err) == (2, True)
    assert {path: path.read_bytes() for path in Path("out").iterdir()} == before


def test_a_users_own_file_is_not_replaced_and_a_stored_record_is_read(design):
    Path("out").mkdir()
    Path("out/schedule.toml").write_text("mine")
    assert (design().code, Path("out/schedule.toml").read_text()) == (2, "mine")
    shutil.copy(DATA / "design-record-v1.json", "out/.design.json")
    assert design().code == 0
    assert json.loads(Path("out/.design.json").read_text())["version"] == 1


def test_inches_and_names_that_look_like_formulas(design):
    brief = """version = 1
units = { length = "in", stress = "ksi" }
code = { name = "aci 318-19" }
concrete = { C30 = 5, "=C40/../x" = 6 }
steel = "Grade 60"
clear_cover = 1.5
tie = "#3"
straight_piers = "*"
column = { creep = 0.6, braced = true, k = 0.9 }
"""
    tables = etabs.tables()
    tables["Frame Sec Def - Conc Circle"][3][0][1] = " =C40/../x"
    assert design(brief, tables).code == 0
    assert rc.check_building("out/schedule.toml", "e.xlsx").passes.all()
    column = tomllib.loads(Path("out/schedule.toml").read_text())["members"][-1]["column"]
    assert (column["length"], column["lx"]) == pytest.approx((3000 / 25.4, 2700 / 25.4))
    assert {cell.data_type for cell in openpyxl.load_workbook("out/bars.xlsx")["Members"]["E"]} == {"s"}


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (', C40 = "C40/50"', "", "'C40'"),
        ("braced = true", "", "braced"),
        ("braced = true", "braced = false", "give k"),
        (BRIEF[BRIEF.index("[column]") :], "", "waive_length"),
        ('"H12"', '"H120"', "unknown size"),
        ("nominal_curvature", "magnifier", "magnifier needs"),
        ("clear_cover = 30", "clear_cover = 0.03", "cover"),
        ("version = 1", "version = 2", "newer"),
    ],
)
def test_a_bad_design_file_writes_nothing(design, old, new, cause):
    done = design(BRIEF.replace(old, new).replace("tie = 10", "tie = 0.01" if "0.03" in new else "tie = 10"))
    assert (done.code, cause in done.err, Path("out").exists()) == (2, True, False)


@pytest.mark.parametrize(("table", "name"), [("Pier Forces", "P1"), ("Element Forces - Columns", "C2")])
def test_a_member_with_a_size_but_no_forces_fails_the_run_unless_skipped(design, table, name):
    tables = etabs.tables()
    tables[table][3][:] = [row for row in tables[table][3] if row[:2] != ["Level 1", name]]
    tables["Frame Assigns - Sect Prop"][3].append(["Level 1", "B7", "99", "C400x600"])
    done = design(tables=tables)
    assert (done.code, f"Level 1 / {name}: the export has no forces" in done.out) == (1, True)
    assert [row["member"] for row in sheet("Not designed")] == [name]
    done = design(f'{BRIEF}\n[[skip]]\nmember = "{name}"\nstory = "Level 1"', tables)
    assert (done.code, "warning" in done.out) == (0, False)
    assert run("building", "out/schedule.toml", "e.xlsx", "--strict").code == 0


@pytest.mark.parametrize(("table", "column"), [("Element Forces - Columns", "M2"), ("Pier Section Properties", "Pier")])
def test_a_sheet_that_lacks_a_column_is_not_passed_over(design, table, column):
    tables = etabs.tables()
    tables[table][1][tables[table][1].index(column)] = "Other"
    done = design(tables=tables)
    assert (done.code, table in done.err) == (2, True)


def test_loads_that_are_left_out_are_named(design):
    tables = etabs.tables()
    tables["Pier Forces"][3].append(["Level 1", "P1", "Dead", "LinStatic", "", "Top", -1, 0, 0, 0, 0, 0])
    assert all("are left out: Dead" in text for text in (design(tables=tables).out, str(sheet("Notes"))))
