"""Fuzzes a reader: every input must give a result or a ValueError. It needs atheris.

python tests/fuzz.py sections|loads|workbooks|drawings|studies CORPUS_FOLDER -max_total_time=300
"""

import io
import logging
import random
import re
import sys
import tempfile
import warnings
import zipfile
from pathlib import Path

import atheris
import ezdxf
import numpy as np
import openpyxl

with atheris.instrument_imports(include=["rcsection", "tomllib"]):
    import rcsection as rc
    from rcsection._files import dxf, sections  # noqa: F401
    from rcsection._files.loads import reader  # noqa: F401
    from rcsection._studies import file as study_file

ROOT = Path(__file__).parents[1]
SHEET = "xl/worksheets/sheet1.xml"
TABLES = [
    "Stütze;;;\nFall;N (kN);Mx (kN·m);My (kNm)\nA;1.840,5;2;-6,4\n".encode("cp1252"),
    "Frame\tCaseType\tStepType\tP\tM2\tM3\n\t\t\tkip\tkip-ft\tkip-ft\n1\tModal\tMax\t1e3\t2\t3\n2\t\t\t1\t2\t3".encode(
        "utf-16"
    ),
    (ROOT / "examples" / "forces.csv").read_bytes(),
    b'Member/Node/Case,FX (kN),MY (kNm),MZ (kNm)\n1/2/3 (C),"1,900",8,1\n1/3/ULS+,9,8,1\n1/3/ULS-,1,2,3,\n',
    b'Elem,Load,Part,N [kN],Mx [kNm],My [kNm],note\n1,E(max),I[1],1,500,2\n"""",E(min),1/4,3,4,5,"a\nb"\n',
]


def workbook_parts():
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    for row in (["case", "N [kN]", "Mx [kNm]", "My [kNm]", "x", "y"], ["A", 1, 2.5, "3", "#REF!", "=B2"]):
        book.active.append(row)
    book.save(buffer)
    with zipfile.ZipFile(buffer) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


PARTS = workbook_parts()


def as_workbook(sheet):
    """Changes to a zip file would seldom get past its checksums."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in (PARTS | {SHEET: sheet}).items():
            archive.writestr(name, content)
    return buffer.getvalue()


def read_section(path):
    section = rc.read_section(path)
    state = section.capacity(np.clip(0, *section.axial_range))
    assert not state.ok or np.isfinite(state.forces).all()


def drawing():
    """A small file of every entity that is read. Its tables are left out, so that changes fall on the entities."""
    document, text = ezdxf.new(), io.StringIO()
    space = document.modelspace()
    space.add_lwpolyline([(0, 0, 0), (400, 0, 0.2), (400, 600, 0), (0, 600, 0)], "xyb", close=True)
    space.add_polyline2d([(80, 400), (120, 400), (100, 450)], close=True)
    space.add_line((150, 200), (250, 200))
    space.add_arc((200, 200), 50, 0, 180)
    space.add_spline([(150, 400), (200, 380), (250, 400), (200, 450), (150, 400)])
    space.add_ellipse((300, 500), (30, 0), 0.5)
    document.blocks.new("BAR").add_circle((0, 0), 10)
    space.add_blockref("BAR", (50, 50), {"layer": "BARS", "column_count": 3, "column_spacing": 150})
    space.add_lwpolyline([(45, 550, 10, 10, 1), (55, 550, 10, 10, 1)], close=True, dxfattribs={"layer": "BARS"})
    space.add_hatch(dxfattribs={"layer": "BARS"}).paths.add_edge_path().add_arc((50, 550), 10)
    document.write(text)
    sections = re.findall(r"  0\nSECTION\n  2\n(?:BLOCKS|ENTITIES)\n.*?ENDSEC\n", text.getvalue(), re.DOTALL)
    return "".join(["0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1027\n0\nENDSEC\n", *sections, "0\nEOF\n"]).encode()


def read_drawing(path):
    laws = {"regions": {"0": rc.laws.ParabolaRectangle(20)}, "bars": {"BARS": rc.laws.ElasticPlastic(435, 200e3)}}
    assert rc.read_section(path, **laws, drawing_unit="mm").gross_properties().area > 0


def read_loads(path):
    loads = rc.read_loads(path)
    assert np.isfinite(loads.forces).all()
    assert len(loads.labels) == len(loads) > 0


def files(*patterns):
    return [file.read_bytes() for pattern in patterns for file in ROOT.glob(pattern)]


TARGETS = {
    "sections": (read_section, bytes, files("examples/*.toml", "tests/data/section-*.toml")),
    "drawings": (read_drawing, bytes, [drawing()]),
    "studies": (study_file.read, bytes, files("examples/studies/*.toml", "tests/data/study-*.toml")),
    "loads": (read_loads, bytes, [*TABLES, as_workbook(PARTS[SHEET])]),
    "workbooks": (read_loads, as_workbook, [PARTS[SHEET]]),
}

VALUE = re.compile(rb'-?\d[\d.e]*|"[^"\n]*"|true|false|\[[^][\n]*]')
ODD = b"""0 -1 1 2 0.5 1e-19 1e19 1e308 5e-324 nan inf -inf 99999 100000000000000000000000 true [] [[]] {} [0,0] ""
"0" "=1/0" "=min()" "=sqrt" "=(-1)**0.5" "=1e308*10" 1979-05-27 "XFD1048576" "A0" "\\u0000" """.split()


def mutate(data, most, seed):
    """Changed bytes seldom get past the syntax, so half of the changes swap a whole value."""
    rng, values = random.Random(seed), list(VALUE.finditer(data))
    if seed % 2 or not values:
        return atheris.Mutate(data, most)
    old, new = rng.choice(values), rng.choice(rng.choice([ODD, [value[0] for value in values]]))
    return (data[: old.start()] + new + data[old.end() :])[:most]


if __name__ == "__main__":
    (read, pack, seeds), corpus = TARGETS[sys.argv.pop(1)], Path(sys.argv[1])
    corpus.mkdir(exist_ok=True)
    for number, seed in enumerate(seeds):
        (corpus / f"seed-{number}").write_bytes(seed)
    scratch = Path(tempfile.mkdtemp()) / ("input.dxf" if read is read_drawing else "input")
    warnings.simplefilter("error")
    warnings.simplefilter("ignore", rc.DesignWarning)
    logging.disable()

    def one(data):
        scratch.write_bytes(pack(data))
        try:
            read(scratch)
        except ValueError as error:
            if not str(error).strip():
                raise

    atheris.Setup(sys.argv, one, custom_mutator=mutate)
    atheris.Fuzz()
