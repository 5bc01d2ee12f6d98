"""`design_bars` against plain enumeration, and its rules against the bars' own coordinates."""

import itertools
import json
import pickle

import numpy as np
import pytest
import rcsection as rc
from rcsection import Bars, codes, shapes
from rcsection._design.single import layouts_of
from support.command import run
from support.sections import EXAMPLES, column

EC2, ACI = codes.EC2_2004(), codes.ACI318_19()
SIZES = [12, 16, 25, 32]


def section(outline, code=EC2, **layout):
    """With a clear cover of 40."""
    steel, layout = code.steel(420 if code is ACI else 500), {"diameter": 20} | layout
    inset = 40 + layout["diameter"] / 2
    if isinstance(outline, shapes.Circle):
        bars = Bars.ring(outline.diameter / 2 - inset, steel, **{"count": 8} | layout)
    else:
        bars = Bars.perimeter(outline, steel, cover_to_centre=inset, **{"nx": 2, "ny": 2} | layout)
    return rc.Section(rc.Region(outline, code.concrete(30)), bars, intended=["steel_ratio"])


def distances(design):
    """The least clear gap, and the greatest distance from a bar to the next along a face."""
    xy = np.concatenate([part.xy for part in design.section.parts[1:]])
    radii = np.sqrt(np.concatenate([part.areas for part in design.section.parts[1:]]) / np.pi)
    apart = np.hypot(*(xy[:, None] - xy).T) + np.diag(np.full(len(xy), np.inf))
    ordered = xy[np.argsort(np.arctan2(*(xy / np.abs(xy).max(0)).T))]
    return (apart - radii - radii[:, None]).min(), np.hypot(*(ordered - np.roll(ordered, 1, 0)).T).max()


def enumerated(outline, code, loads, verdict):
    """The area, the count and the utilisation of every layout that keeps the rules in the manual."""
    is_round, found = isinstance(outline, shapes.Circle), []
    for size, nx, ny in itertools.product(SIZES, range(2, 40 if is_round else 14), range(2, 3 if is_round else 14)):
        if is_round:
            across, layout = outline.diameter - 80 - size, {"count": nx}
            closest, widest, count = across * np.sin(np.pi / nx), np.pi * across / nx, nx
        else:
            pitches = (outline.width - 80 - size) / (nx - 1), (outline.height - 80 - size) / (ny - 1)
            closest, widest, count, layout = min(pitches), max(pitches), 2 * (nx + ny) - 4, {"nx": nx, "ny": ny}
        area, gross = count * np.pi / 4 * size**2, section(outline, code).gross_properties().area
        least, most, gap = (0.01, 0.08, max(40, 1.5 * size)) if code is ACI else (0.002, 0.04, max(25, size))
        least = max(least * gross, 0 if code is ACI else 0.1 * loads[:, 0].max() / (500 / 1.15))
        if closest - size >= gap and widest <= 300 and count >= 4 + 2 * is_round and least <= area <= most * gross:
            found.append((round(area, 6), count, verdict(section(outline, code, diameter=size, **layout))))
    return sorted(found)


@pytest.mark.parametrize("code", [EC2, ACI], ids=["ec2", "aci"])
@pytest.mark.parametrize("outline", [shapes.Rectangle(350, 550), shapes.Circle(500)], ids=["rectangle", "circle"])
@pytest.mark.parametrize(("scale", "length"), [(0.2, None), (0.8, None), (1.2, None), (3, None), (0.6, 4500)])
def test_against_enumeration(code, outline, scale, length):
    loads = scale * np.random.default_rng(1).uniform([-3e5, -3e8, -1.2e8], [2.6e6, 3e8, 1.2e8], (12, 3))
    ends = (loads, loads * [1, -0.3, 0.5]) if length else (loads,)

    def subject(each):
        return rc.Column(each, length, creep=0.5) if length else each

    every = enumerated(outline, code, loads, lambda each: subject(each).check(*ends).utilisation.max())
    design = rc.design_bars(subject(section(outline, code)), *ends, sizes=SIZES)
    expected, fewest = [], np.inf
    for each in every:
        if each[2] <= 1 and each[1] < fewest and len(expected) < 4:
            expected.append(each)
            fewest = each[1]
    assert (design.candidates, design.passes) == (len(every), bool(expected))
    found = [(each.area, each.count, each.utilisation) for each in (design, *design.alternatives)]
    assert np.array(found) == pytest.approx(np.array(expected or [min(every, key=lambda each: each[2])]))
    assert (design.governs == "loads") == (not expected or expected[0][0] > every[0][0])
    assert design.check.utilisation[design.governing] == design.utilisation
    assert (design.section.column is not None) == bool(length)


@pytest.mark.parametrize(
    ("code", "side", "options", "rule", "count"),
    [
        (ACI, 500, {"sizes": [20]}, "min_ratio", 8),
        (EC2, 500, {"sizes": [20]}, "max_spacing", 8),
        (EC2, 500, {"sizes": [20], "max_spacing": 450}, "min_count", 4),
        (EC2, 300, {"sizes": [10, 16]}, "min_diameter", 4),
        (EC2, 300, {"sizes": [16], "min_count": 7}, "min_count", 8),
    ],
)
def test_the_rule_that_governs(code, side, options, rule, count):
    design = rc.design_bars(section(shapes.Rectangle(side, side), code), [1e5, 0, 0], **options)
    assert (design.governs, design.count) == (rule, count)


@pytest.mark.parametrize("sides", [(250, 4000), (4000, 250), (500, 5000)])
def test_a_wall_gets_heavier_ends_and_keeps_its_rules(sides):
    outline, strong = shapes.Rectangle(*sides), 1 + (sides[0] > sides[1])
    load = np.array([2e6, 0.0, 0.0])
    load[strong] = 1e10 * min(sides) / 250
    design = rc.design_bars(section(outline), load, sizes=SIZES)
    assert design.passes
    assert [part.name for part in design.section.parts[1:]] == ["end 1", "end 2", "face 1", "face 2"]
    gap, spacing = distances(design)
    assert gap >= 25
    assert spacing <= 400.1
    for part in design.section.parts[1:]:
        assert (np.array(sides) / 2 - np.abs(part.xy)).min() - part.diameter / 2 == pytest.approx(40)
    # An even layout of any size needs more, even without whole counts.
    assert design.area < section(outline, nx=sides[0] // 200 + 1, ny=sides[1] // 200 + 1).required_steel(load).area
    assert design.count == sum(len(part.xy) for part in design.section.parts[1:])


def test_named_sizes_in_inches():
    design = rc.design_bars(rc.read_section(EXAMPLES / "aci-column.toml"), [400, 2000, 0], sizes=["#6", "#9"])
    assert design.area == pytest.approx(design.count * (1.0 if "#9" in design.bars else 0.44))
    assert distances(design)[0] >= 1.5


def test_the_inside_of_an_envelope_counts(tmp_path):
    """With eight bars of 20 mm the corners of this box pass, at 0.998, and a load inside it fails."""
    head = "Story,Column,Output Case,Case Type,Step Type,Station,P,M2,M3\n,,,,,m,kN,kN-m,kN-m\n"
    (tmp_path / "f.csv").write_text(head + "S,C,U,Combination,Max,0,-116,47,175\nS,C,U,Combination,Min,0,-1165,0,0\n")
    forces, outline = rc.read_loads(tmp_path / "f.csv", axes="local").forces, shapes.Rectangle(300, 400)
    given = rc.Section(
        rc.Region(outline, ACI.concrete(45)),
        Bars.perimeter(outline, ACI.steel(500), cover_to_centre=50, nx=3, ny=3, diameter=20),
    )
    corners, box = (rc.design_bars(given, each, sizes=[20]) for each in (np.asarray(forces), forces))
    assert corners.count == 8
    assert all(each.section.check(forces).passes.all() for each in (box, *box.alternatives))
    assert box.section != given


@pytest.mark.parametrize(
    ("given", "options", "cause"),
    [
        (lambda: rc.read_section(EXAMPLES / "l-wall.toml"), {}, "Rectangle or Circle"),
        (lambda: rc.Section(column().parts[0]), {}, "some bars"),
        (
            lambda: rc.Section(column().parts[0], Bars([(-100, -250), (100, -250)], column().parts[1].law, 314)),
            {},
            "a face has none",
        ),
        (lambda: section(shapes.Rectangle([400, 500], 500)), {}, "not a family"),
        (lambda: section(shapes.Rectangle(125, 125), diameter=12), {}, "min_gap"),
        (lambda: section(shapes.Rectangle(250, 250)), {"sizes": [40]}, "max_ratio"),
        (column, {"sizes": [0.75]}, "no diameter"),
        (column, {"sizes": []}, "sizes"),
        (column, {"max_ratio": 4}, "max_ratio must"),
        (column, {"other_end": [0, 0, 0]}, "other_end"),
        (lambda: section(shapes.Rectangle(2e4, 2e4)), {"min_gap": 0}, "more than"),
    ],
)
def test_bad_input(given, options, cause):
    with pytest.raises(ValueError, match=cause):
        rc.design_bars(given(), [1e5, 0, 0], **options)


def test_the_result_travels_and_says_what_is_not_designed():
    design = rc.design_bars(column(), [9e7, 0, 0])
    assert "NO layout passes" in repr(design)
    assert pickle.loads(pickle.dumps(design)).to_dict() == design.to_dict()
    assert all("shear, ties, laps and seismic" in each for each in (repr(design), json.dumps(design.to_dict())))


@pytest.mark.parametrize("name", ["ec2-column", "slender-column"])
def test_the_command_writes_a_file_that_passes(tmp_path, name):
    loads, target = EXAMPLES / ("forces.csv" if name == "ec2-column" else "slender-forces.csv"), tmp_path / "new.toml"
    arguments = "bars", EXAMPLES / f"{name}.toml", loads, "--size", "H16,H25", "--size", 20, "--write", target
    found = json.loads(run(*arguments, "--out", "-").out)
    checked = run("check", target, loads, "--out", "-")
    assert checked.code == 0
    assert max(json.loads(checked.out)["columns"]["utilisation"]) == pytest.approx(found["utilisation"])
    assert "shear, ties, laps" in found["scope"]
    assert "Shear, ties, laps" in target.read_text()
    assert "exists" in run(*arguments).err
    assert run("bars", EXAMPLES / f"{name}.toml", "--load", "9e4,0,0").code == 1


@pytest.mark.parametrize(("code", "least"), [(EC2, 0.002), (ACI, 0.0025)], ids=["ec2", "aci"])
@pytest.mark.parametrize("sides", [(400, 2000), (1600, 300)])
def test_bars_at_a_walls_ends_do_not_count_for_its_web(code, least, sides):
    design = rc.design_bars(section(shapes.Rectangle(*sides), code), [1e5, 0, 0], sizes=[8, 12, 16])
    for each in design, *design.alternatives:
        face = each.section.parts[-1]
        spacing = np.diff(np.unique(face.xy[:, np.argmax(sides)].round(6))).max()
        assert 2 * face.areas[0] / (spacing * min(sides)) >= least
    assert design.alternatives[0].governs != "loads" if design.alternatives else design.governs != "loads"


def test_no_lighter_layout_of_a_wall_passes():
    wall, loads = section(shapes.Rectangle(250, 3000)), [[1e6, 4e9, 2e7], [4e6, -3e9, 6e7]]
    design, layouts = rc.design_bars(wall, loads, sizes=[10, 16, 25]), layouts_of(wall, [10, 16, 25], {})
    lighter = np.flatnonzero(~np.any(list(layouts.breaks(4e6).values()), 0) & (layouts.area < design.area - 1e-6))
    assert (design.passes, "in each end" in design.bars, len(lighter) > 100) == (True, True, True)
    assert not any(layouts.section(each).check(loads).passes.all() for each in lighter)
