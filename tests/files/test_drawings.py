"""Sections from DXF drawings, which the tests draw themselves."""

from itertools import pairwise

import ezdxf
import numpy as np
import pytest
import rcsection as rc
from ezdxf import xclip
from support.command import run

CONCRETE, STEEL = rc.laws.ParabolaRectangle(20), rc.laws.ElasticPlastic(435, 200e3)
CORNERS = [(0, 0), (400, 0), (400, 600), (0, 600)]


class Sheet:
    def __init__(self, folder, version="R2013", units=4):
        self.document, self.path = ezdxf.new(version, units=units), folder / "section.dxf"
        self.space = self.document.modelspace()

    def lines(self, corners, **attributes):
        for start, end in pairwise(corners):
            self.space.add_line(start, end, attributes)

    def read(self, regions=CONCRETE, fmt="asc", **options):
        self.document.saveas(self.path, fmt=fmt)
        return rc.read_section(self.path, regions=regions, **options)

    def area(self, **options):
        return self.read(**options).gross_properties().area


@pytest.fixture
def sheet(tmp_path):
    return Sheet(tmp_path)


@pytest.mark.parametrize("kind", ["add_lwpolyline", "add_polyline2d"])
@pytest.mark.parametrize("bulge", [1, -1])
@pytest.mark.parametrize("mirrored", [False, True])
def test_a_polyline_with_a_bulge(sheet, kind, bulge, mirrored):
    points = [(0, 0, 0), (400, 0, 0), (400, 600, bulge), (0, 600, 0)]
    attributes = {"extrusion": (0, 0, -1 if mirrored else 1)}
    getattr(sheet.space, kind)(points, format="xyb", close=True, dxfattribs=attributes)
    gross, half = sheet.read().gross_properties(), bulge * np.pi * 200**2 / 2
    y = (240000 * 300 + half * (600 + bulge * 800 / (3 * np.pi))) / (240000 + half)
    assert gross.area == pytest.approx(240000 + half, rel=1e-12)
    assert gross.centroid == pytest.approx((-200 if mirrored else 200, y), rel=1e-5)


def test_loose_lines_and_arcs_in_any_order_and_drawn_twice(sheet):
    sheet.lines([(400, 0), (0, 0.001)])
    sheet.space.add_arc((200, 600), 200, 0, 180)
    sheet.lines([(0, 600), (0, 0), (0, 0)])
    sheet.lines([(400, 600), (400, 0), (400, 600)])
    sheet.space.add_text("400")
    assert sheet.area(fmt="bin") == pytest.approx(240000 + np.pi * 200**2 / 2, rel=1e-5)


def test_splines_and_ellipses(sheet):
    sheet.space.add_open_spline([(0, 0), (200, 600), (400, 0)], degree=2)  # A parabola that is 300 high.
    sheet.lines([(0, 0), (400, 0)])
    sheet.space.add_ellipse((200, 100), (60, 0), 0.5)
    assert sheet.area() == pytest.approx(2 / 3 * 400 * 300 - np.pi * 60 * 30, rel=2e-4)


def test_holes_by_nesting_and_materials_and_bars_by_layer(sheet):
    for radius in (100, 50):  # A hole, and an island in it.
        sheet.space.add_circle((200, 200), radius, {"layer": "Void"})
    sheet.space.add_lwpolyline([(100, 400), (300, 400), (300, 410), (100, 410)], close=True, dxfattribs={"layer": "P"})
    for _ in range(2):
        sheet.space.add_lwpolyline(CORNERS, close=True)
    sheet.document.blocks.new("bar").add_circle((0, 0), 5)
    grid = {"layer": "Bars", "xscale": 2, "yscale": 2, "column_count": 3, "column_spacing": 150}
    sheet.space.add_blockref("bar", (50, 50), grid)
    dot = {"layer": "Bars", "const_width": 10}
    sheet.space.add_lwpolyline([(45, 550, 1), (55, 550, 1)], "xyb", close=True, dxfattribs=dot)
    sheet.lines([(-50, 0), (-50, 600)], layer="Dimensions")
    section = sheet.read({"0": CONCRETE, "VOID": CONCRETE, "p": STEEL}, bars={"bars": STEEL})
    bars = 4 * 100 * np.pi
    assert section.axial_range[1] == pytest.approx(20 * (240000 - 7500 * np.pi - 2000 - bars) + 435 * (2000 + bars))
    np.testing.assert_allclose(section.parts[-1].xy, [(50, 50), (200, 50), (350, 50), (50, 550)])
    with pytest.raises(ValueError, match=r"which of the layers.*Dimensions"):
        sheet.read(bars={"bars": STEEL})
    with pytest.raises(ValueError, match=r"no.* layer 'Voids'; did you mean 'Void'"):
        sheet.read({"Voids": CONCRETE})


def test_units_come_from_the_file_or_the_user(tmp_path):
    metres, old = Sheet(tmp_path, units=6), Sheet(tmp_path, "R12", 0)
    metres.space.add_circle((0, 0), 0.3)
    old.space.add_circle((0, 0), 12)
    assert metres.area() == pytest.approx(np.pi * 300**2)
    with pytest.warns(rc.DesignWarning, match="says that it is in m, but is read in ft"):
        assert metres.area(drawing_unit="ft") == pytest.approx(np.pi * 91.44**2)
    with pytest.raises(ValueError, match="give drawing_unit"):
        old.area()
    assert old.area(drawing_unit="in", units=rc.Units("cm")) == pytest.approx(np.pi * 30.48**2)


@pytest.mark.parametrize(
    ("corners", "message"),
    [
        ([*CORNERS, (0, 2)], r"layer '0': the outline is open at \(0, 0\); .* at \(0, 2\)"),
        ([*CORNERS, (0, 0), (400, 600)], r"three or more lines meet at \(0, 0\)"),
        ([(0, 0), (400, 600), (400, 0), (0, 600), (0, 0)], r"not a simple one: Self-intersection\[200 300\]"),
    ],
)
def test_a_bad_outline_says_where(sheet, corners, message):
    sheet.lines(corners)
    with pytest.raises(ValueError, match=rf"section\.dxf: .*{message}"):
        sheet.read()


def test_what_is_no_bar_on_a_layer_of_bars_draws_a_warning(sheet):
    sheet.lines([*CORNERS, (0, 0)])
    sheet.lines([(30, 30), (370, 30)], layer="B")
    sheet.space.add_circle((50, 50), 10, {"layer": "B"})
    with pytest.warns(rc.DesignWarning, match=r"LINE at \(30, 30\)"):
        assert sheet.read(bars={"B": STEEL}).steel_area == pytest.approx(100 * np.pi)


def test_damaged_files_and_endless_blocks_are_refused(sheet):
    sheet.document.blocks.new("loop").add_blockref("loop", (1, 0))
    insert = sheet.space.add_blockref("loop", (0, 0))
    with pytest.raises(ValueError, match="nested deeper"):
        sheet.read()
    insert.grid((30000, 30000), (1, 1))
    with pytest.raises(ValueError, match="limit of 200,000 entities"):
        sheet.read()
    for content in (sheet.path.read_bytes()[:5000], b"no drawing"):
        sheet.path.write_bytes(content)
        with pytest.raises(ValueError, match="cannot be read"):
            rc.read_section(sheet.path, regions=CONCRETE)


def test_a_section_file_names_a_drawing(sheet, tmp_path):
    sheet.lines([*CORNERS, (0, 0)])
    sheet.read()
    text = """version = 2
units = { length = "mm", stress = "MPa" }
materials = { c = { law = "parabola_rectangle", fc = 20 }, s = { law = "linear", modulus = 2e5 } }
drawing = { file = "section.dxf", regions = { 0 = "c" } }
bars = [{ material = "s", layout = "along", cover_to_centre = 50, count = 4, size = "10M" }]
"""
    (tmp_path / "a.toml").write_text(text)
    assert "240000 mm2 gross, reinforcement 400 mm2" in run("show", tmp_path / "a.toml").out
    (tmp_path / "a.toml").write_text(text.replace("section.dxf", "../section.dxf"))
    assert run("show", tmp_path / "a.toml").matches("in the section file's folder")
    assert run("show", sheet.path).matches(r"\[drawing\] table")


def test_two_sections_on_one_sheet_draw_a_warning_and_what_is_invisible_is_left_out(sheet):
    sheet.space.add_circle((0, 0), 200)
    sheet.space.add_circle((0, 0), 100, {"invisible": 1})
    assert sheet.area() == pytest.approx(np.pi * 200**2)
    sheet.space.add_circle((1000, 0), 200)
    with pytest.warns(rc.DesignWarning, match="do not touch"):
        sheet.read()


@pytest.mark.parametrize(("encoding", "end"), [("utf-8-sig", "\n"), ("utf-16", "\r\n"), ("utf-8", "  \n")])
def test_a_drawing_that_a_text_editor_has_saved(sheet, encoding, end):
    sheet.lines([*CORNERS, (0, 0)])
    sheet.read()
    sheet.path.write_bytes(sheet.path.read_text("utf-8").replace("\n", end).encode(encoding))
    assert rc.read_section(sheet.path, regions=CONCRETE).gross_properties().area == 240000


SQUARE = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])
BAR = {"layer": "B"}


def bars_of(sheet):
    sheet.space.add_lwpolyline(5000 * SQUARE, close=True, dxfattribs={"layer": "O"})
    bars = sheet.read({"O": CONCRETE}, bars={"B": STEEL}).parts[-1]
    return np.c_[bars.xy, 2 * np.sqrt(bars.areas / np.pi)]


def test_what_is_frozen_or_off_does_not_count(sheet):
    layers, block = sheet.document.layers, sheet.document.blocks.new("two")
    layers.add("frozen").freeze()
    layers.add("off").off()
    block.add_circle((0, 0), 10, BAR)
    block.add_line((0, 0), (9, 9))
    sheet.document.blocks.new("outer").add_blockref("two", (0, 0), BAR)
    sheet.space.add_blockref("outer", (100, 0), {"layer": "FROZEN"})
    sheet.space.add_blockref("two", (200, 0), {"layer": "off"})
    assert bars_of(sheet).tolist() == [[200, 0, 20]]
    with pytest.raises(ValueError, match="'off' is frozen or off"):
        sheet.read({"off": CONCRETE})


def test_nested_arrayed_scaled_and_mirrored_blocks(sheet):
    """The bar is at (30, 10) from its base point. The inner insert stretches it, and the outer makes it round again."""
    sheet.document.blocks.new("bar", base_point=(5, 5)).add_circle((35, 15), 5)
    grid = {"xscale": 2, "column_count": 2, "column_spacing": 100, "rotation": 90}
    sheet.document.blocks.new("pair").add_blockref("bar", (0, 0), grid)
    sheet.space.add_blockref("pair", (1000, 0), BAR | {"xscale": -4, "yscale": 2})
    sheet.space.add_blockref("bar", (1000, 2000), BAR | {"extrusion": (0, 0, -1)})
    np.testing.assert_allclose(bars_of(sheet), [(1040, 120, 40), (1040, 320, 40), (-1030, 2010, 10)])
    sheet.space.add_blockref("bar", (0, 0), BAR | {"xscale": 2})
    with pytest.raises(ValueError, match="circle that its block stretches"):
        bars_of(sheet)


def test_a_stretched_outline_is_read(sheet):
    sheet.document.blocks.new("disc").add_circle((0, 0), 100)
    sheet.space.add_blockref("disc", (0, 0), {"xscale": 2, "yscale": -3, "rotation": 20})
    assert sheet.area() == pytest.approx(np.pi * 200 * 300)


def test_a_clipped_block_shows_what_is_inside_its_boundary(sheet):
    row = sheet.document.blocks.new("row")
    for x in (0, 100, 200):
        row.add_circle((x, 0), 10)
    clip = xclip.XClip(sheet.document.blocks.new("outer").add_blockref("row", (0, 500)))
    sheet.space.add_blockref("outer", (1000, 0), BAR | {"xscale": -1})
    clip.set_block_clipping_path([(50, -50), (250, 50)])
    np.testing.assert_allclose(bars_of(sheet)[:, :2], [(900, 500), (800, 500)])
    clip.set_block_clipping_path([(100, -50), (250, 50)])
    with pytest.raises(ValueError, match="clipped through it"):
        bars_of(sheet)
    clip.disable_clipping()
    assert len(bars_of(sheet)) == 3


def test_a_block_that_is_not_in_the_file_is_refused(sheet):
    sheet.document.add_xref_def("cage.dxf", "cage")
    sheet.space.add_blockref("cage", (0, 0))
    with pytest.raises(ValueError, match="block 'cage' is not in this file"):
        bars_of(sheet)


def test_every_form_of_donut_has_its_outer_size(sheet):
    def halves(x, width=0, radius=5):
        return [(x - radius, 0, width, width, 1), (x + radius, 0, width, width, 1)]

    space, quarter = sheet.space, np.tan(np.pi / 8)
    space.add_lwpolyline(halves(0, 10), close=True, dxfattribs=BAR)
    space.add_lwpolyline([*halves(100, 10), (95, 0)], dxfattribs=BAR)
    space.add_lwpolyline([*halves(200, 10), (195, 0)], close=True, dxfattribs=BAR)
    space.add_polyline2d(halves(300, 10), "xyseb", close=True, dxfattribs=BAR)
    widths = {"default_start_width": 10, "default_end_width": 10}
    space.add_polyline2d([(395, 0, -1), (405, 0, -1)], "xyb", close=True, dxfattribs=BAR | widths)
    corners = [(500 + x, y, quarter) for x, y in ((5, 0), (0, 5), (-5, 0), (0, -5))]
    space.add_lwpolyline(corners, "xyb", close=True, dxfattribs=BAR | {"const_width": 10})
    space.add_lwpolyline(halves(600, 5, 7.5), close=True, dxfattribs=BAR)  # With a hole.
    space.add_lwpolyline(halves(700, 0.5, 10), close=True, dxfattribs=BAR)  # A pen's width.
    sheet.document.blocks.new("dot").add_lwpolyline(halves(0, 0.5, 0.25), close=True)
    space.add_blockref("dot", (800, 0), BAR | {"xscale": 20, "yscale": -20})
    space.add_ellipse((900, 0), (0, 10), 1, dxfattribs=BAR)
    space.add_hatch(dxfattribs=BAR).paths.add_edge_path().add_arc((900, 0), 10)
    np.testing.assert_allclose(bars_of(sheet), [(100 * i, 0, 20) for i in range(10)], atol=1e-9)
    space.add_hatch(dxfattribs=BAR).paths.add_edge_path().add_arc((1000, 0), 10)
    with pytest.warns(rc.DesignWarning, match=r"HATCH at \(1000, 0\)"):
        bars_of(sheet)


def test_a_pen_does_not_change_an_outline(sheet):
    sheet.space.add_lwpolyline([(-300, 0, 1), (300, 0, 1)], "xyb", close=True, dxfattribs={"const_width": 20})
    assert sheet.area() == pytest.approx(np.pi * 300**2)
    sheet.space.add_lwpolyline([(-50, 0, 1), (50, 0, 1)], "xyb", close=True, dxfattribs={"const_width": 100})
    with pytest.raises(ValueError, match="may be a donut"):
        sheet.read()


def test_an_escaped_layer_name(tmp_path):
    sheet = Sheet(tmp_path, "R2000")
    sheet.space.add_circle((0, 0), 200, {"layer": "Výztuž_ř"})
    assert sheet.read({"výztuž_ř": CONCRETE}).parts[0].name == "Výztuž_ř"


@pytest.mark.parametrize("exploded", [False, True])
@pytest.mark.parametrize("way", [1, -1])
def test_a_keyhole_outline(sheet, exploded, way):
    outer, inner = (size * SQUARE[[0, 1, 2, 3, 0]] for size in (500, 350))
    points = [*outer, *inner[::way], outer[0]]
    sheet.lines(points) if exploded else sheet.space.add_lwpolyline(points)
    assert sheet.area() == pytest.approx(1000**2 - 700**2)


@pytest.mark.parametrize("fc", [25, 20], ids=["of another concrete", "of the same"])
def test_a_jacket_around_a_hollow_pier_must_say_whether_it_fills_it(sheet, fc):
    jacket = rc.laws.ParabolaRectangle(fc)
    for layer, half in ("jacket", 550), ("pier", 500), ("pier", 350):
        sheet.space.add_lwpolyline(half * SQUARE, close=True, dxfattribs={"layer": layer})
    laws, walls = {"pier": CONCRETE, "jacket": jacket}, fc * (1100**2 - 1000**2) + 20 * (1000**2 - 700**2)
    with pytest.raises(ValueError, match="say with filled"):
        sheet.read(laws)
    found = [sheet.read(laws, filled=filled).axial_range[1] for filled in (False, True)]
    assert found == pytest.approx([walls, walls + fc * 700**2])


def test_nine_thousand_bars(sheet):
    sheet.document.blocks.new("bar").add_circle((0, 0), 4)
    sheet.space.add_blockref("bar", (-3000, -3000), BAR).grid((90, 100), (60, 60))
    assert len(bars_of(sheet)) == 9000
