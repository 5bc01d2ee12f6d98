"""What programs' exports need beyond plain rows: boxes, combinations, end forces and local axes."""

import csv
import io
import pickle

import numpy as np
import openpyxl
import pyarrow as pa
import pytest
import rcsection as rc
import xlwt
from hypothesis import given, settings
from hypothesis import strategies as st
from rcsection._files.loads import cells, delimited, numbers
from support.command import run
from support.sections import EXAMPLES
from support.tables import KILO, rounded

HEAD = "Story,Column,Output Case,Case Type,Step Type,Station,P,M2,M3\n,,,,,m,kN,kN-m,kN-m\n"
SPECTRUM = HEAD + "L1,C1,G+E,Combination,Max,0,-100,20,150\nL1,C1,G+E,Combination,Min,0,-1100,-5,-300\n"
CASES = HEAD + "".join(
    f"L1,{member},{case},LinStatic,,{station},{-n},{my},{mx}\n"
    for case, n, mx, my in (("Dead", 1500, 110, 4), ("Live", 900, 80, -6), ("Wind", 10, 50, 0))
    for member, station in (("C1", 0), ("C1", 3), ("C2", 0))
)
STAAD = """Beam,L/C,Node,Fx kN,Fy kN,Fz kN,Mx kNm,My kNm,Mz kNm
1,101 ULS,7,3200,0,0,0,5,20
,,2,-3190,0,0,0,8,-40
,102 ULS,7,-50,0,0,0,0,0
,,2,60,0,0,0,0,0
2,101 ULS,2,900,0,0,0,0,1
,,3,-890,0,0,0,0,2
"""
STAAD_LOADS = [[3200, -20, 5], [3190, -40, -8], [-50, 0, 0], [-60, 0, 0], [900, -1, 0], [890, 2, 0]]


def test_names_are_columns_of_their_own(read):
    loads = pickle.loads(pickle.dumps(read(CASES.replace("LinStatic", "Combination"), case="Live")))
    table = loads.table()
    assert [list(table[name]) for name in ("story", "member", "case", "station")] == [
        ["L1"] * 3,
        ["C1", "C1", "C2"],
        ["Live"] * 3,
        ["0", "3", "0"],
    ]
    assert (list(loads.member), loads.labels[1]) == (["C1", "C1", "C2"], "L1 / C1 / Live / 3")


@pytest.mark.parametrize(
    "table",
    [
        SPECTRUM,
        SPECTRUM.replace("G+E,Combination,Max", "G+E Max,,").replace("G+E,Combination,Min", "G+E Min,,"),
        SPECTRUM.replace("Step Type", "Step").replace("Max", "Maximum").replace("Min", "Minimum"),
        SPECTRUM.replace("Output Case", "CaseCombo").replace("G+E,Combination,", "G+E:").replace(",0,-", ",,,0,-"),
        "Name,Place,N [kN],Mx [kNm],My [kNm]\nMin G+E,Top,100,-300,-5\nG+EMax,Top,1100,150,20",
        "Name,Bound,N [kN],Mx [kNm],My [kNm]\nG+E,min,100,-300,-5\nG+E,max,1100,150,20",
    ],
)
def test_max_and_min_rows_bound_a_box(read, table):
    corners = read(table)
    assert sorted(rounded(corners)) == [[n, mx, my] for n in (100, 1100) for mx in (-300, 150) for my in (-5, 20)]
    assert (set(corners.case), len(read(table, envelopes="rows"))) == ({"G+E"}, 2)


def test_boxes_pair_up_by_their_place(read):
    rows = [(member, step, station) for step in ("Max", "Min") for member in "AB" for station in (0, 2, 2)]
    table = HEAD + "".join(f"L1,{m},E,Combination,{step},{x},{-i},0,0\n" for i, (m, step, x) in enumerate(rows))
    n = read(table).forces[:, 0].reshape(6, 8) / 1e3
    assert [sorted(set(box)) for box in n.tolist()] == [[i, i + 6] for i in range(6)]


def test_a_lone_max_is_refused_but_a_spectrum_has_either_sign(read):
    lone = SPECTRUM.rpartition("L1,C1,G+E,Combination,Min")[0]
    with pytest.raises(ValueError, match="has no Min row"):
        read(lone)
    assert rounded(read(lone, envelopes="rows")) == [[100, 150, 20]]
    assert len(read("case,N [kN],Mx [kNm],My [kNm]\nMax bending,1,2,3")) == 1
    spectrum = read(lone.replace("Combination", "LinRespSpec"))
    assert (spectrum.forces.min(0) / KILO).tolist() == [-100, -150, -20]
    assert len(read(SPECTRUM.replace("Max", "Max P").replace("Min", "Min M3"))) == 2


def test_the_commands_check_the_corners():
    arguments = "check", EXAMPLES / "building" / "corner.toml", "-", "--axes", "local"
    table = SPECTRUM.replace("-300", "-225").replace("20,150", "0,100").replace("-5", "0")
    corner = rc.read_section(arguments[1]).check([100e3, -225e6, 0]).utilisation
    boxed, as_given = run(*arguments, stdin=table), run(*arguments, "--envelopes", "rows", stdin=table)
    assert (boxed.code, as_given.code) == (1, 0)
    assert "eight corners" in boxed.out
    assert f"utilisation is {corner:.3f}" in boxed.out


def test_cases_are_combined_at_each_place(read):
    loads = read(CASES, combine={"ULS": {"dead": 1.35, "Live": 1.5}, "Up": {"Dead": 1, "Live": -1}}, leave_out="wind")
    assert rounded(loads) == [[3375, 268.5, -3.6]] * 3 + [[600, 30, 10]] * 3
    assert (list(loads.case), list(loads.station)) == (["ULS"] * 3 + ["Up"] * 3, ["0", "3", "0"] * 2)
    assert "left out by name: Wind" in repr(loads)
    done = run("check", EXAMPLES / "column.toml", "-", "--combine", "1.35*Dead + 1.5 * Live - .5*Wind", stdin=CASES)
    assert "3370      243.5" in done.out


def test_rows_that_may_be_combinations_stay_and_unknown_stations_count(read):
    rows = "Dead,Top,1,0,0\nDead,Bottom,2,0,0\nLive,Bottom,20,0,0\nLive,Top,10,0,0\nWind+X,Top,5,0,0\n101 Own,Top,7,0,0"
    table, combine = "Case,Where,P [kN],M2 [kNm],M3 [kNm]\n" + rows, {"U": {"Dead": 1, "Live": 1}}
    with pytest.raises(ValueError, match=r"the case Wind\+X, 101 Own is in no combination"):
        read(table, combine=combine)
    loads = read(table, combine=combine, leave_out=["Wind+X"], factored=True)
    assert loads.forces[:, 0].tolist() == [-7e3, -11e3, -22e3]
    with pytest.raises(ValueError, match="no column names their stations"):
        read("Case,P [kN],M2 [kNm],M3 [kNm]\n" + "Dead,1,0,0\nLive,1,0,0\n" * 2, combine={"U": {"Dead": 1, "Live": 1}})


@pytest.mark.parametrize("name", ["Wind+X", "Live 2.5kPa", "1 EQ+X"])
def test_a_sign_or_a_number_in_a_name_makes_no_combination(read, name):
    with pytest.raises(ValueError, match="not factored"):
        read(CASES.replace("Wind", name))


def test_a_combination_with_a_spectrum_is_a_box(read):
    table = (
        HEAD + "L1,C1,G,LinStatic,,0,-1000,10,50\nL1,C1,E,LinRespSpec,Max,0,200,30,100\nL1,C1,Own,Combination,,0,-1,2,3"
    )
    loads = read(table, combine={"S": {"G": 1, "E": -0.5}})
    assert sorted(rounded(loads)) == [
        [1, 3, 2],
        *([n, mx, my] for n in (900, 1100) for mx in (0, 100) for my in (-5, 25)),
    ]


@pytest.mark.parametrize(
    ("table", "combine", "message"),
    [
        (CASES, {"U": {"Dead": 1, "Lve": 1}}, "did you mean 'Live'"),
        (CASES.replace("C2,Live", "C3,Live"), {"U": {"Dead": 1, "Live": 1}}, r"has no row to go with row \d+ \(L1 / C"),
        (CASES + "L1,C2,Live,LinStatic,,0,1,1,1", {"U": {"Dead": 1, "Live": 1}}, "several steps"),
        (CASES.replace("Live,LinStatic,", "Live,LinStatic,Max"), {"U": {"Live": 1}}, "without its partner"),
        (CASES, {"U": {"Dead": "1.35"}}, "must be a dict"),
        (CASES, {"U": {"Dead": 1e308, "Live": 0, "Wind": 0}}, "too large"),
    ],
)
def test_a_combination_is_never_made_of_less_than_was_asked(read, table, combine, message):
    with pytest.raises(ValueError, match=message):
        read(table, combine=combine)


@pytest.mark.parametrize("text", ["U=1.35*Dead+Live", "U=Dead", "U=1*Dead+2*Dead", "U=1,35*Dead"])
def test_a_sum_that_is_not_understood(text):
    assert run("check", EXAMPLES / "column.toml", "-", "--combine", text, stdin=CASES).code == 2


def test_staad_end_forces(read):
    loads = read(STAAD)
    assert rounded(loads) == STAAD_LOADS
    assert (loads.labels[3], list(loads.member)) == ("1 / 102 ULS / 2", ["1"] * 4 + ["2"] * 2)
    assert rounded(read(STAAD, member=1, case="101 ULS", columns={"Mx": "Mz"})) == [[3200, 20, 5], [3190, 40, -8]]
    assert rounded(read(STAAD, member=1, combine={"U": {"101": 1, "102": 2}})) == [[3100, -20, 5], [3070, -40, -8]]
    by_node = (
        "Beam,Node,L/C,Axial Force (kN),Moment-Y (kNm),Moment-Z (kNm)\n1,7,1,5,0,0\n,,2,6,0,0\n,2,1,-5,0,0\n,,2,-6,0,0"
    )
    assert read(by_node).forces[:, 0].tolist() == [5e3, 6e3, 5e3, 6e3]


def test_end_forces_that_cannot_be_trusted(read):
    with pytest.raises(ValueError, match="member 2 has 1 node, not two"):
        read(STAAD.rpartition(",,3")[0])
    with pytest.raises(ValueError, match="a summary will not do"):
        read("Row," + STAAD.splitlines()[0] + "\nMax Fx,1,101,1,900,0,0,0,0,1\nMin Fx,1,102,2,-1300,0,0,0,0,1")
    turned = STAAD.replace("-3190", "3190").replace("-890", "890").replace(",60", ",-60")
    with pytest.raises(ValueError, match="turned already"):
        read(turned)
    assert read(turned, end_forces=False).forces[1, 0] == 3190e3


def test_an_unknown_table_that_looks_like_end_forces(read):
    table, columns = STAAD.replace("Beam,L/C,Node", "Member,Case,End"), {"N": "Fx", "Mx": "-Mz", "My": "My"}
    with pytest.raises(ValueError, match="opposite axial forces"):
        read(table, columns=columns)
    assert rounded(read(table, columns=columns, end_forces=True)) == STAAD_LOADS
    assert len(read("case,N [kN],Mx [kNm],My [kNm]\nW+,50,1,0\nW-,-50,1,0")) == 2


def test_headings_with_commas_and_a_partly_filled_row_of_units(read):
    table = 'case,NEd [kN],"MEd,y [kNm]","MEd,z [kNm]"\nU1,900,150,50'
    for columns in ("N=NEd,Mx=MEd,y,My=MEd,z", 'N=NEd, Mx="MEd,y", My="MEd,z"'):
        assert (
            "900        150         50"
            in run("check", EXAMPLES / "column.toml", "-", "--columns", columns, stdin=table).out
        )
    loads = read("Label,N,Mx,My,Depth\n,,,,mm\nC1,1500,100,20,400", force_unit="kN", moment_unit="kNm")
    assert rounded(loads) == [[1500, 100, 20]]
    assert rounded(read("Label,N,Mx,My\n,T,T-m,T-m\nC1,1,0,0", force_unit="tonf", moment_unit="tonf-m")) == [
        [9.80665, 0, 0]
    ]
    with pytest.raises(ValueError, match=r"row 2, column B .*empty"):
        read("Label,N,Mx,My,Depth\nC0,,,,mm\nC1,1500,100,20,400", force_unit="kN", moment_unit="kNm")


def test_a_table_past_the_limit_is_refused_not_cut_short(read, monkeypatch):
    monkeypatch.setattr(cells, "MAX_ROWS", 6)
    assert len(read(STAAD + "\n\n")) == 6
    with pytest.raises(ValueError, match="limit of 6 rows"):
        read(STAAD + ",,3,1,0,0,0,0,0")


def test_a_hint_chooses_no_sign(read):
    with pytest.raises(ValueError, match="--columns") as refusal:
        read("case,Pu (kip),Mux (kip-ft),Muy (kip-ft)\nU1,900,250,100")
    assert "=-" not in str(refusal.value)


def test_old_workbooks_and_a_formatted_cell_far_away(read):
    rows = [["case", "N [kN]", "Mx [kNm]", "My [kNm]"], ["A", 1250.5, "88.25", -40]]
    old, new, buffers = xlwt.Workbook(), openpyxl.Workbook(), (io.BytesIO(), io.BytesIO())
    sheet = old.add_sheet("Forces")
    for number, row in enumerate(rows):
        new.active.append(row)
        for column, cell in enumerate(row):
            sheet.write(number, column, cell)
    new.active["XFD1048576"].number_format = "0.00"
    for book, buffer in zip((old, new), buffers, strict=True):
        book.save(buffer)
        assert rounded(read(buffer.getvalue())) == [[1250.5, 88.25, -40]]


@pytest.mark.parametrize(
    ("options", "moments", "mapping"),
    [
        ({"axes": "local"}, [30, 40], "Mx = M3 [kN-m], My = M2"),
        ({"axes": "plan"}, [40, 30], "Mx = M2 [kN-m], My = M3"),
        ({"axes": "plan", "axis_angle": 90}, [30, -40], "Mx = M3 [kN-m], My = -M2"),
        ({"axes": "plan", "axis_angle": np.degrees(np.arctan2(3, 4))}, [50, 0], "Mx = 0.6 M3 [kN-m] + 0.8 M2"),
    ],
)
def test_a_section_drawn_as_in_plan(read, options, moments, mapping):
    """M3 = 30 compresses the side towards which axis 2 points, and M2 = 40 that of axis 3."""
    loads = read(HEAD + "L1,C1,U,Combination,,0,-100,40,30", **options)
    assert (rounded(loads), mapping in loads.mapping) == ([[100, *moments]], True)


def test_an_unsymmetric_section_needs_a_word_on_its_axes():
    table = HEAD + "L1,C1,U,Combination,,0,-100,40,30"
    for name, options, code in [
        ("l-wall", (), 2),
        ("core-wall", (), 2),
        ("pile", (), 0),
        ("l-wall", ("--axes", "plan"), 0),
    ]:
        done = run("check", EXAMPLES / f"{name}.toml", "-", "--strict", *options, stdin=table)
        assert (done.code, "not symmetric" in done.out, "local axis 2 along" in done.out) == (code, bool(code), True)


CELL = st.text(' ,"\n\tabé', max_size=6)


@settings(max_examples=50, deadline=None)
@given(st.lists(st.lists(CELL, min_size=1, max_size=4), min_size=1, max_size=6))
def test_rows_of_any_lengths_keep_their_numbers_and_cells(rows):
    buffer = io.StringIO()
    csv.writer(buffer).writerows(rows)
    assert delimited.rows(delimited.Source.of(buffer.getvalue().encode()), ",", 2) == dict(enumerate(rows, 1))


@settings(max_examples=50, deadline=None)
@given(st.floats(-1e300, 1e300), st.sampled_from(["", ".2f", ".4E", ".15g", "+.9f", ",.2f"]), st.booleans())
def test_numbers_are_rounded_as_python_does(value, style, german):
    text = format(value, style)
    column = cells.Numbers(pa.array([text.translate(str.maketrans(",.", ".,")) if german else text]))
    assert numbers.parse([column], str, "," if german else ".", False) == float(text.replace(",", ""))
