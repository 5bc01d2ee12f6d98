"""Sections from memory, results as JSON, and errors that say where."""

import io
import json
import pickle
import tomllib
from functools import reduce
from operator import getitem

import numpy as np
import pytest
import rcsection as rc
from support.command import run
from support.sections import DATA, EXAMPLES, column

FILES = [*sorted(EXAMPLES.glob("*.toml")), *sorted(DATA.glob("section-v*.toml"))]
LOADS = [[1.5e6, 3e8, 1e8], [9e6, 1e8, 0], [np.nan, 0, 0]]


def document(name="ec2-column"):
    return tomllib.loads((EXAMPLES / f"{name}.toml").read_text())


class Trickle(io.RawIOBase):
    """Gives a few bytes at a time, as a socket may."""

    def __init__(self, data):
        self.rest = io.BytesIO(data)

    def read(self, size):
        return self.rest.read(min(size, 7))


@pytest.mark.filterwarnings("ignore::rcsection.DesignWarning")
@pytest.mark.parametrize("file", FILES, ids=lambda file: file.name)
def test_a_dict_and_a_stream_give_the_files_section(file):
    section, text = rc.read_section(file), file.read_text("utf-8")
    written = json.dumps(section.to_dict(), allow_nan=False)
    streams = (
        io.StringIO("\ufeff" + text),
        io.BytesIO(text.encode("utf-16")),
        Trickle(text.encode()),
        io.StringIO(written),
    )
    assert [rc.read_section(each) for each in (tomllib.loads(text), json.loads(written), *streams)] == [section] * 6


def test_a_dict_may_hold_tuples_and_numpys_values_and_stays_as_it_is():
    given = document("column")
    given["bars"] = ({"material": "steel", "layout": "POINTS", "xy": np.eye(2) * 100, "diameter": np.int64(20)},)
    assert rc.read_section(given).steel_area == pytest.approx(200 * np.pi)
    assert given["bars"][0]["layout"] == "POINTS"


def test_what_no_file_could_hold_is_refused():
    circular = {}
    circular["name"] = circular
    deep = reduce(lambda inner, _: {"a": inner}, range(5000), {})
    for source, cause in (
        ({"name": object()}, "no object"),
        (circular, "Circular"),
        (deep, "too deeply"),
        ({"name": "x" * 17_000_000}, "limit of 16 MiB"),
        (io.StringIO(" " * 17_000_000), "limit of 16 MiB"),
        ([document()], "a list cannot be read"),
        (0, "cannot be read"),
    ):
        with pytest.raises(rc.InputError, match=cause):
            rc.read_section(source)


def test_a_section_from_memory_opens_no_drawing(tmp_path, monkeypatch):
    ezdxf = pytest.importorskip("ezdxf")
    drawing = ezdxf.new(units=4)
    drawing.modelspace().add_circle((0, 0), 300)
    drawing.saveas(tmp_path / "theirs.dxf")
    given = document("column") | {
        "regions": [],
        "drawing": {"file": "theirs.dxf", "regions": {"0": "concrete"}},
        "bars": [],
    }
    (upload := tmp_path / "upload.json").write_text(json.dumps(given))
    monkeypatch.chdir(tmp_path)
    assert rc.read_section(upload).gross_properties().area == pytest.approx(np.pi * 300**2)
    with upload.open("rb") as stream:
        for source in (given, stream):
            with pytest.raises(rc.InputError, match="can name a drawing") as caught:
                rc.read_section(source)
            assert (caught.value.path, "upload" in str(caught.value)) == (("drawing", "file"), False)


def test_loads_from_a_stream():
    text = "Case\tN [kN]\tMx [kN·m]\tMy [kN·m]\r\nété\t1500,5\t20\t-3\r\n"
    for stream in (io.StringIO(text), io.BytesIO(text.encode("utf-16"))):
        loads = rc.read_loads(stream)
        assert (loads.labels, loads.forces.tolist()) == (("été",), [[1500.5e3, 20e6, -3e6]])


def numbers_in(value, path=()):
    if isinstance(value, dict) or (isinstance(value, list) and isinstance(value[0], dict)):
        for key, each in value.items() if isinstance(value, dict) else enumerate(value):
            yield from numbers_in(each, (*path, key))
    elif type(value) in (int, float):
        yield path


def verdict_of(section):
    return (section.column or section).check([0, 0, 0])


def error_with(given, path, value):
    reduce(getitem, path[:-1], given)[path[-1]] = value
    with pytest.raises(rc.InputError) as caught:
        verdict_of(rc.read_section(given))
    return caught.value


@pytest.mark.parametrize("value", [np.nan, "ten", {}], ids=str)
@pytest.mark.parametrize("name", [file.stem for file in sorted(EXAMPLES.glob("*.toml"))])
def test_every_bad_number_has_its_path(name, value):
    for path in numbers_in(document(name)):
        error = error_with(document(name), path, value)
        spelt = "".join(f".{key}" if isinstance(key, str) else f"[{key + 1}]" for key in path)[1:]
        assert (error.path, str(error).startswith(f"{spelt}: ")) == (path, True)


@pytest.mark.filterwarnings("ignore::rcsection.DesignWarning")
@pytest.mark.parametrize(
    ("path", "value", "found"),
    [
        (("bars", 0, "diamter"), 20, ("bars", 0, "diamter")),
        (("bars", 0, "layout"), "ringg", ("bars", 0, "layout")),
        (("bars", 0, "material"), "diameter", ("bars", 0, "material")),
        (("materials", "steel", "grade"), "B5", ("materials", "steel", "grade")),
        (("materials", "steel", "curve"), "bent", ("materials", "steel", "curve")),
        (("regions", 0, "holes"), [{"type": "circle", "diameter": -1}], ("regions", 0, "holes", 0, "diameter")),
        (("regions", 0, "holes"), [{"type": "circle", "diameter": 900}], ("regions", 0, "holes", 0)),
        (("bars", 0, "copies"), [[900, 0]], ("bars", 0)),
        (("bars", 0, "nx"), 30, ("bars",)),
        (("units", "length"), "yard", ("units", "length")),
        (("column",), {"length": 3000, "creep": 1, "braced": False, "lx": 10}, ("column", "braced")),
    ],
)
def test_the_path_of_other_faults(path, value, found):
    error = error_with(document(), path, value)
    assert error.path == pickle.loads(pickle.dumps(error)).path == found


def test_parts_of_one_name_are_told_apart():
    given = document("column")
    given["bars"] = [{"name": "a", "material": "steel", "layout": "points", "xy": [[0, 0]], "area": 9} for _ in "12"]
    assert error_with(given, ("bars", 1, "xy"), [[900, 0]]).path == ("bars", 1)


@pytest.mark.parametrize("option", [["--out", "-"], ["--out=-"], ["-o", "-"]])
def test_an_error_is_json_where_the_result_would_be(option):
    given = document()
    given["bars"][0]["nx"] = 1
    done = run("check", "-", "--load", "1,2,3", *option, stdin=json.dumps(given))
    error = json.loads(done.out)["error"]
    assert (done.code, error["path"], error["message"] in done.err) == (2, ["bars", 0, "nx"], True)
    for arguments, words in ((["--lod"], "--lod"), (["missing.csv"], "missing.csv")):
        done = run("check", EXAMPLES / "column.toml", *arguments, *option)
        assert (done.code, words in json.loads(done.out)["error"]["message"]) == (2, True)
    assert run("check", "missing.toml", "--load", "1,2,3").out == ""


def test_every_result_is_plain_json():
    section, graded = column(), rc.read_section(document())
    results = [
        section.capacity([1e6, 9e9]),
        section.ultimate(np.inf),
        section.contour([0, 9e9], 4),
        section.surface(3, 4),
        section.diagram(levels=3),
        section.moment_curvature([0, 6e6], points=3),
        section.capacity(0).extremes[1],
        section.check(LOADS, "constant_n"),
        section.required_steel([9e9, 0, 0]),
        section.gross_properties(),
        graded.service([1e5, 2e8, 0], creep=2),
        rc.Column(section, 5000).check(LOADS),
        rc.Column(graded, 5000, creep=1, by="nominal_curvature").required_steel(LOADS[0]),
        rc.compare(section, [4]),
        rc.design_bars(graded, LOADS[0]),
        rc.read_loads(EXAMPLES / "forces.csv"),
        rc.check_building(EXAMPLES / "building/schedule.toml", EXAMPLES / "building/forces.csv"),
        rc.sweep(lambda x: 1 / x, {"x": [0, 2]}, lambda y: {"y": y, "many": [y, np.nan]}),
    ]
    for result in results:
        found = result.to_dict()
        assert json.loads(json.dumps(found, allow_nan=False)) == found
    kinds = {kind for kind in map(vars(rc).get, rc.__all__) if hasattr(kind, "table") or hasattr(kind, "to_dict")}
    assert set(map(type, results)) == kinds - {rc.Section}


def test_a_results_dict_keeps_its_shape_and_its_values():
    assert column().capacity(1.5e6).to_dict()["mx"] == pytest.approx(6.175679357337e8)
    assert np.shape(column().surface(3, 4).to_dict()["my"]) == (3, 4)
    found = column().check(LOADS, "constant_n").to_dict()
    assert (found["utilisation"][1:], found["passes"]) == (["Infinity", None], [True, False, False])
    assert column().moment_curvature(1.5e6).to_dict()["peak"]["mx"] == pytest.approx(6.175679357337e8)


def test_outlines_enclose_the_area():
    section = rc.read_section(document("hollow-pier"))
    areas = [
        np.sum(x[:-1] * y[1:] - x[1:] * y[:-1]) / 2 for rings in section.outlines for x, y in map(np.transpose, rings)
    ]
    assert (sum(areas), min(areas) < 0) == (pytest.approx(section.gross_properties().area, 1e-3), True)
