"""The tables of SAF, MIDAS and Robot, and columns that the user names."""

import pytest
from support.tables import KILO, rounded

SAF = """Result on,Member,Member Rib,Result for,Load case,Load combination,Section at [m],Index,N [kN],Mx [kNm],My [kNm],Mz [kNm]
On beam,B1,,Load case,LC1,,0,1,-1500,0,250,1
On beam,B1,,Load case,LC1,,3,2,-1480,0,-200,2
On beam,B1,,Load case,LC2,,0,1,-900,0,200,0
On beam,B1,,Load case,LC2,,3,2,-900,0,-150,0
"""  # noqa: E501
SAF_COMBINED = "On beam,B1,,Load combination,,CO1,0,1,-3000,0,500,0\nOn rib,,R1,Load combination,,CO1,0,1,-1,0,2,3\n"
SAF_COLUMNS = {"N": "-N", "Mx": "My", "My": "Mz"}
MIDAS = """Elem,Load,Part,Component,Axial (kN),Torsion (kN*m),Moment-y (kN*m),Moment-z (kN*m)
1,ENV(max),I[1],Axial,-300,0,100,10
1,ENV(max),I[1],Moment-y,-1800,0,560,10
1,ENV(min),I[1],Axial,-2500,0,100,10
2,ENV(min),J[3],Moment-y,-400,0,-300,10
"""
MIDAS_COLUMNS = {"N": "-Axial", "Mx": "Moment-y", "My": "Moment-z"}
ROBOT = """Member/Node/Case;FX (kN);FY (kN);MX (kNm);MY (kNm);MZ (kNm)
 11/  1/  1;500,5;0;0;40;5
 11/  2/  1;480;0;0;-30;2
 11/  1/  5 (C);900;0;7;80;10
 11/  2/  5 (C);880;0;7;-60;5
"""


@pytest.mark.parametrize("table", [SAF, MIDAS])
def test_signs_that_are_not_confirmed_are_asked_for(read, table):
    with pytest.raises(ValueError, match="--columns"):
        read(table)


def test_saf(read):
    with pytest.raises(ValueError, match=r"load cases \(LC1, LC2\)"):
        read(SAF, columns=SAF_COLUMNS)
    loads = read(SAF, columns=SAF_COLUMNS, combine={"U": {"LC1": 1, "LC2": 2}})
    assert (rounded(loads), list(loads.station)) == ([[3300, 650, 1], [3280, -500, 2]], ["0", "3"])
    loads = read(SAF + SAF_COMBINED, columns=SAF_COLUMNS)
    assert (list(loads.member), list(loads.case), rounded(loads)[0]) == (["B1", "R1"], ["CO1"] * 2, [3000, 500, 0])


def test_a_member_with_load_cases_alone_is_refused_beside_one_with_combinations(read):
    with pytest.raises(ValueError, match=r"member of row 2 \(B1 / 0\) has load cases"):
        read(SAF + SAF_COMBINED.replace("B1", "B2"), columns=SAF_COLUMNS)


def test_midas_rows_with_a_component_act_together(read):
    loads = read(MIDAS, columns=MIDAS_COLUMNS)
    assert (loads.forces[:, 0].tolist(), list(loads.member)) == ([3e5, 18e5, 25e5, 4e5], ["1", "1", "1", "2"])
    assert loads.station[3] == "J[3]"


def test_midas_envelopes_without_one_are_boxes(read):
    head, *rows = (line.replace(",Component", "").replace(",Axial,", ",") for line in MIDAS.splitlines())
    assert len(read("\n".join([head, rows[0], rows[2]]), columns=MIDAS_COLUMNS)) == 8
    with pytest.raises(ValueError, match="has no Min row"):
        read("\n".join([head, rows[0].replace("max", "all")]), columns=MIDAS_COLUMNS)


def test_a_spectrum_of_midas_has_either_sign(read):
    table = (
        "Elem,Load,Part,Axial (kN),Moment-y (kN*m),Moment-z (kN*m)\n1,DL(ST),I[1],-1500,-250,0\n1,RX(RS),I[1],200,400,0"
    )
    forces = read(table, columns=MIDAS_COLUMNS, combine={"U": {"DL(ST)": 1, "RX(RS)": 1}}).forces / KILO
    assert (forces.min(0).tolist(), forces.max(0).tolist()) == ([1300, -650, 0], [1700, 150, 0])


def test_robot(read):
    """Compression is positive, MY compresses the +z face, and MZ stretches the +y face."""
    loads = read(ROBOT, member=11)
    assert rounded(loads) == [[900, 80, -10], [880, -60, -5]]
    assert (loads.labels[1], loads.mapping) == ("11 / 5 (C) / 2", "N = FX [kN], Mx = MY [kNm], My = -MZ [kNm]")
    assert rounded(read(ROBOT, combine={"U": {"1": 2}}, case="U")) == [[1001, 80, -10], [960, -60, -4]]
    assert rounded(read(ROBOT, axes="plan", axis_angle=90))[0] == [900, -10, -80]
    with pytest.raises(ValueError, match=r"load cases \(1\)"):
        read(ROBOT.partition(" 11/  1/  5")[0])
    with pytest.raises(ValueError, match="'11 / MAX' is not a member, a node and a case"):
        read(ROBOT + "11 / MAX;1;1;1;1;1")
    with pytest.raises(ValueError, match="holds a spectrum"):
        read(ROBOT.replace("(C)", "(C) (CQC)"))
    assert len(read(ROBOT.replace("1/  5 (C)", "1/ ULS+").replace("2/  5 (C)", "1/ ULS-"))) == 8


def test_any_column_can_be_named(read):
    table = "Stab,Geschoss,LK,x [m],Case,N [kN],Mx [kNm],My [kNm]\n7,1,10,0,a,1,0,0\n8,2,11,2.5,b,2,0,0\n"
    loads = read(table, columns={"member": "Stab", "Story": "geschoss", "case": "LK", "station": "x"}, member=8)
    assert [loads.table()[name][0] for name in ("member", "story", "case", "station")] == ["8", "2", "11", "2.5"]
