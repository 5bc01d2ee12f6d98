"""Sections as engineers draw them, with random proportions, in mm and MPa. `draw_family(seed)` gives one."""

from itertools import pairwise

import numpy as np
import rcsection as rc
import shapely
from rcsection import Bars, Region, codes, laws, shapes
from rcsection._base.doubts import KINDS
from shapely import box

GRADES = [20, 25, 30, 35, 40, 50, 60, 80]


def pick(rng, *choices):
    return choices[rng.integers(len(choices))]


#: From this seed on, the codes are those of Canada, Australia, New Zealand, India and Brazil.
FURTHER_CODES = 100_000


class UnderFurtherCodes(np.random.Generator):
    """The generator of such a seed."""


#: From this seed on, the families are the first ones again, with a block that loses stress where its zone narrows.
NARROWING = 3_000_000


class WithNarrowing(np.random.Generator):
    """The generator of such a seed."""


def concrete_of(rng, code, fck, curve):
    whole = {"narrowing": False} if code._narrows and not isinstance(rng, WithNarrowing) else {}
    return code.concrete(fck, curve, **whole)


def under_a_further_code(rng, with_phi):
    fck, wall = pick(rng, *GRADES), bool(rng.random() < 0.2)
    factored = [
        (codes.AS3600_2018(phi0=pick(rng, 0.6, 0.65)), pick(rng, "500N", "500N", "500L")),
        (codes.NZS3101_2006(wall=wall), pick(rng, "300E", "500E")),
    ]
    code, steel = pick(
        rng,
        (codes.CSA_A23_3_19(wall=wall), pick(rng, 400, 500)),
        (codes.IS456_2000(axial_cap=bool(rng.random() < 0.5)), pick(rng, "Fe 250", "Fe 415", "Fe 500")),
        (codes.NBR6118_2023(), pick(rng, "CA-50", "CA-60")),
        *factored * with_phi,
    )
    curve = "block" if isinstance(code, codes.NBR6118_2023) and rng.random() < 0.3 else ""
    return code, concrete_of(rng, code, fck, curve), code.steel(steel)


def under_a_code(rng, aci=True):
    """A code, with a concrete and a reinforcement of its own."""
    if isinstance(rng, UnderFurtherCodes):
        return under_a_further_code(rng, aci)
    if isinstance(rng, WithNarrowing):
        code = pick(rng, codes.EC2_2004, codes.EC2_2023, codes.NBR6118_2023, *[codes.AS3600_2018] * aci)()
        return code, concrete_of(rng, code, pick(rng, *GRADES), "block"), code.steel(500)
    fck, kind = pick(rng, *GRADES), rng.random()
    if aci and kind < 0.35:
        code = pick(rng, codes.ACI318_19, codes.ACI318_25)(spiral=bool(rng.random() < 0.3))
        return code, code.concrete(fck), code.steel(pick(rng, 280, 420, 420, 550, 690))
    if kind > 0.88:
        code, curve = codes.MC90(), pick(rng, "sargin", "parabola_rectangle", "nonlinear")
        return code, code.concrete(pick(rng, 16, 25, 40, 50), curve), code.steel(pick(rng, "S400", "S500"))
    code, curve = pick(rng, codes.EC2_2004(), codes.EC2_2004(alpha_cc=0.85), codes.EC2_2023()), "parabola_rectangle"
    curve = pick(rng, curve, curve, curve, "bilinear" if isinstance(code, codes.EC2_2004) else curve, "block")
    curve = "nonlinear" if rng.random() < 0.08 else curve
    steel = code.steel(pick(rng, "B400B", "B500A", "B500B", "B500C"), pick(rng, "level", "level", "inclined"))
    return code, concrete_of(rng, code, fck, curve), steel


def mild_steel(rng):
    return laws.ElasticPlastic(rng.uniform(400, 550), 200e3, pick(rng, 0.025, 0.05, 0.09), pick(rng, 0, 800, 1500))


def row(rng, law, half_width, y, sizes=(12, 16, 20, 25, 32), centre=0):
    count = max(2, int(2 * half_width / rng.uniform(60, 220)) + 1)
    return Bars.row((centre - half_width, y), (centre + half_width, y), law, count=count, diameter=pick(rng, *sizes))


def beam(rng, concrete, steel, sizes=(12, 16, 20, 25, 32)):
    b, h, cover = rng.uniform([200, 300, 35], [600, 1200, 65])
    parts = [Region(shapes.Rectangle(b, h), concrete), row(rng, steel, b / 2 - cover, cover - h / 2, sizes)]
    others = [row(rng, steel, b / 2 - cover, y, sizes[:3]) for y in (h / 2 - cover, cover + 50 - h / 2)]
    return parts + others[: rng.integers(3)]


def column(rng, concrete, steel, core=None):
    (b, h, cover), (nx, ny) = rng.uniform([250, 250, 40], [900, 900, 65]), rng.integers(2, 6, 2)
    outline, size = shapes.Rectangle(b, h), pick(rng, 16, 20, 25, 32)
    inner = [Region(shapes.Rectangle(b - 2 * cover + 40, h - 2 * cover + 40), core)] if core else []
    bars = Bars.perimeter(outline, steel, cover_to_centre=cover, nx=nx, ny=ny, diameter=size)
    return [Region(outline, concrete), *inner, bars]


def pile(rng, concrete, steel):
    diameter, cover = rng.uniform([400, 50], [1800, 100])
    holes = [shapes.Circle(diameter - 4 * cover)] if diameter > 600 and rng.random() < 0.25 else []
    bars = Bars.ring(diameter / 2 - cover, steel, count=rng.integers(6, 25), diameter=pick(rng, 16, 20, 25, 32))
    if rng.random() < 0.4:
        bars = strands(rng, bars.xy, pick(rng, 99, 140), rng.uniform(0.004, 0.006), concrete, diameter**2 / 2)
    return [Region(shapes.Circle(diameter), concrete, holes), bars]


def flanged_beam(rng, concrete, steel, sizes=(16, 20, 25, 32)):
    b, h, web, flange, cover = rng.uniform([800, 400, 200, 80, 40], [3000, 1200, 450, 200, 60])
    offset = pick(rng, 0, 0, (b - web) / 2)  # A T, or an L.
    outline = box(offset - b / 2, h - flange, offset + b / 2, h) | box(-web / 2, 0, web / 2, h)
    slab = [row(rng, steel, b / 2 - 80, h - cover, (8, 10, 12), offset)] if rng.random() < 0.8 else []
    return [Region(outline.simplify(1e-6), concrete), row(rng, steel, web / 2 - cover, cover, sizes), *slab]


def wall(*plans):
    """Each plan lists the centre lines of its legs, in shares of the wall's width and length."""

    def build(rng, concrete, steel):
        width, length, thickness, spacing = rng.uniform([1500, 2000, 160, 150], [6000, 8000, 400, 350])
        lines = [np.multiply(line, [width, length]) for line in pick(rng, *plans)]
        outline = shapely.MultiLineString(lines).buffer(thickness / 2, cap_style="square", join_style="mitre")
        xy, sides = [], pick(rng, (-1, 1), (-1, 1), (0,))
        for a, b in (leg for line in lines for leg in pairwise(line)):
            span = np.linalg.norm(b - a)
            across, count = (b - a)[::-1] * [-1, 1] / span * (thickness / 2 - 40), max(2, int(span / spacing))
            xy += [a + (b - a) * (i + 0.5) / count + side * across for i in range(count) for side in sides]
        parts = [Region(pier.simplify(1e-6), concrete) for pier in shapely.get_parts(outline)]
        parts.append(Bars(xy, steel, diameter=pick(rng, 10, 12, 16, 20)))
        if rng.random() < 0.4:  # Boundary elements
            ends = np.unique(np.concatenate([line[[0, -1]] for line in lines]), axis=0)
            xy = ends[:, None] + (thickness / 2 - 50) * np.array([(-1, -1), (-1, 1), (1, -1), (1, 1)])
            parts.append(Bars(xy.reshape(-1, 2), steel, diameter=pick(rng, 20, 25, 32)))
        return parts

    return build


def wall_with_openings(rng):
    """Doors, joints, chases and ducts, mostly under ACI 318: phi times N falls while the block's edge crosses one."""
    code = pick(rng, codes.ACI318_19, codes.ACI318_25)()
    aci = code, code.concrete(pick(rng, *GRADES)), code.steel(pick(rng, 420, 420, 550))
    code, concrete, steel = pick(rng, aci, aci, under_a_code(rng))
    length, thickness, spacing, flange = rng.uniform([4000, 200, 150, 800], [12000, 400, 350, 3000])
    outline = box(0, 0, thickness, length) | box(0, length - thickness, pick(rng, thickness, flange), length)
    for y in length * rng.permutation([0.25, 0.5, 0.75])[: rng.integers(1, 3)] + rng.uniform(-300, 300):
        half = 10 ** rng.uniform(1.4, 2.8)
        door, chase = (box(x, y - half, thickness, y + half) for x in (0, 0.4 * thickness))
        outline -= pick(rng, door, door, chase, shapely.Point(thickness / 2, y).buffer(thickness / 4, 8))
    xy = np.array([(x, y) for y in np.arange(60, length - 40, spacing) for x in (45, thickness - 45)])
    bars = Bars(xy[shapely.contains_xy(outline.buffer(-30), *xy.T)], steel, diameter=pick(rng, 12, 16, 20, 25))
    return code, [*(Region(pier.simplify(1e-6), concrete) for pier in shapely.get_parts(outline)), bars]


def strands(rng, xy, area, prestrain, concrete, concrete_area):
    """Thinned where they would take most of the squash load: a section that carries no compression is refused."""
    area = min(area, 0.6 * concrete.fc * concrete_area / (195e3 * prestrain * len(xy)))
    law = laws.ElasticPlastic(rng.uniform(1350, 1650), 195e3, *pick(rng, (), (0.02, 8900), (0.035, 4000)))
    return Bars(xy, law, area=area, prestrain=prestrain)


def girder(rng, concrete, steel, layers=(1, 4), prestrain=(0.004, 0.006)):
    h, bulb, top, web, flange = rng.uniform([800, 250, 200, 75, 70], [2000, 380, 600, 110, 180])
    side = [(bulb, 0), (bulb, 280), (web, 420), (web, h - flange - 90), (top, h - flange), (top, h)]
    across = np.linspace(60 - bulb, bulb - 60, int(bulb / 25) - 1)
    xy = [(x, 50 + 50 * layer) for layer in range(rng.integers(*layers)) for x in across]
    outline = shapes.Polygon(side + [(-x, y) for x, y in side[::-1]])
    tendons = strands(
        rng, xy, pick(rng, 99, 140, 150), rng.uniform(*prestrain), concrete, shapely.Polygon(outline.points).area
    )
    return [Region(outline, concrete), tendons, row(rng, steel, top - 50, h - 40, (8, 10, 12))]


def hollow_slab(rng, concrete, _):
    h, cover = rng.uniform([180, 30], [400, 45])
    count = int(1200 / (0.7 * h + 45))
    ribs = np.linspace(-570, 570, count + 1)
    cores = [shapes.Circle(min(0.7 * h, 1140 / count - 35), (x, 0)) for x in (ribs[1:] + ribs[:-1]) / 2]
    tendons = strands(
        rng, [(x, cover - h / 2) for x in ribs], pick(rng, 52, 93, 186), rng.uniform(0.004, 0.006), concrete, 600 * h
    )
    return [Region(shapes.Rectangle(1200, h), concrete, cores), tendons]


def _profile(rng, b, h):
    web, flange = rng.uniform([6, 10], [16, 30])
    outline = box(-b / 2, -h / 2, b / 2, flange - h / 2) | box(-b / 2, h / 2 - flange, b / 2, h / 2)
    return Region(outline | box(-web / 2, -h / 2, web / 2, h / 2), _structural_steel(rng))


def _structural_steel(rng):
    return laws.ElasticPlastic(pick(rng, 235, 355, 460), 210e3, pick(rng, None, None, 0.05))


def filled_tube(rng, concrete, steel):
    b, h, t = rng.uniform([200, 200, 5], [800, 800, 20])
    shape = pick(rng, lambda less: shapes.Circle(b - less), lambda less: shapes.Rectangle(b - less, h - less))
    bars = [Bars.ring(min(b, h) / 2 - 60, steel, count=8, diameter=16)] if rng.random() < 0.3 else []
    return [Region(shape(0), _structural_steel(rng)), Region(shape(2 * t), concrete), *bars]


def encased_profile(rng, concrete, steel):
    outer, bars = column(rng, concrete, steel)
    return [outer, _profile(rng, outer.shape.width - 170, outer.shape.height - 170), bars]


def slab_on_girder(rng, concrete, steel):
    width, depth, b, h = rng.uniform([1200, 120, 150, 300], [3000, 250, 400, 1000])
    parts, top = [_profile(rng, b, h)], h / 2
    if rng.random() < 0.6:
        parts = girder(rng, codes.EC2_2004().concrete(pick(rng, 45, 50, 70)), steel)
        top = parts[0].shape.points[:, 1].max()
    slab = Region(box(-width / 2, top, width / 2, top + depth), concrete)
    return [*parts, slab, row(rng, steel, width / 2 - 80, top + depth - 45, (10, 12, 16))]


def frp(rng):
    modulus, rupture = pick(rng, (45e3, 0.015), (60e3, 0.012), (140e3, 0.008)) * rng.uniform(0.7, 1.2, 2)
    crushing = pick(rng, 0, modulus * rupture / 2)  # Codes neglect the bars in compression.
    law = laws.Piecewise([-rupture, 0, rupture / 2], [-modulus * rupture, 0, crushing])
    return None, pick(rng, beam, column, pile, flanged_beam)(rng, under_a_code(rng)[1], law)


def cover_and_core(rng):
    fc = rng.uniform(25, 50)
    modulus = 5000 * np.sqrt(fc)
    core = laws.Mander(fc, modulus, rng.uniform(0.008, 0.025), pressure=rng.uniform(0.5, 4))
    return laws.SpallingCover(fc, modulus, rng.uniform(0.005, 0.0065)), core


def confined(rng):
    cover, core = cover_and_core(rng)
    return None, column(rng, cover, mild_steel(rng), core)


def confined_wall(rng):
    """A wall that spalls, with confined boundary elements at the ends of its web and its flanges."""
    (cover, core), steel = cover_and_core(rng), mild_steel(rng)
    parts = wall([_WEB], [_WEB], [_WEB, _TOP], [[(1, 0), *_WEB]], [_U])(rng, cover, steel)
    outline = shapely.Polygon(parts[0].shape.points)
    ends = shapely.MultiPoint(outline.convex_hull.exterior.coords).buffer(rng.uniform(450, 800), cap_style="square")
    cores = shapely.get_parts(outline.buffer(-25, join_style="mitre") & ends)
    return None, [parts[0], *(Region(each.simplify(1e-6), core) for each in cores), *parts[1:]]


def confined_pier(rng):
    (cover, core), (diameter, depth) = cover_and_core(rng), rng.uniform([500, 40], [2000, 70])
    bars = Bars.ring(diameter / 2 - depth - 20, mild_steel(rng), count=rng.integers(6, 25), diameter=pick(rng, 25, 32))
    return None, [Region(shapes.Circle(diameter), cover), Region(shapes.Circle(diameter - 2 * depth), core), bars]


def softening_flanges(rng):
    """One law over the whole section: Mander's, or straight lines that fall to a fifth of the strength."""
    core, fc = cover_and_core(rng)[1], rng.uniform(25, 50)
    strains = [0, 0.001, 0.002, *rng.uniform([0.0035, 0.006], [0.0055, 0.015])]
    law = pick(rng, core, laws.Piecewise(strains, np.multiply([0, 0.75, 1, 0.2, 0.2], fc)))
    return None, pick(rng, flanged_beam, wall([_WEB, _TOP], [_WEB, _TOP, _BOTTOM], [_U]))(rng, law, mild_steel(rng))


def cracking(rng):
    fc, fct, softening = rng.uniform([25, 2, 1.01], [50, 4, pick(rng, 1.1, 15)])
    crack = fct / 30e3
    law = laws.Piecewise([-softening * crack, -crack, 0, 0.001, 0.002, 0.0035], [0, -fct, 0, 0.7 * fc, fc, fc])
    return None, pick(rng, beam, flanged_beam)(rng, law, mild_steel(rng), (10, 12, 16, 25))


def fibres(rng):
    fc, fct, residual, pull_out = rng.uniform([40, 3, 0.3, 0.01], [150, 9, 1.15, 0.025])
    strains = [-pull_out, -0.004, -0.0025, -fct / 45e3, 0, min(fc / 45e3, 0.003), 0.0035]
    law = laws.Piecewise(strains, [0, -0.75 * residual * fct, -residual * fct, -fct, 0, fc, fc])
    parts = pick(rng, beam, flanged_beam)(rng, law, mild_steel(rng), (10, 12, 16, 20))
    return None, parts[:1] if rng.random() < 0.35 else parts


def coded(build, aci=True, **options):
    def family(rng):
        code, concrete, steel = under_a_code(rng, aci)
        return code, build(rng, concrete, steel, **options)

    return family


_WEB, _TOP, _BOTTOM = [(0, 0), (0, 1)], [(-0.5, 1), (0.5, 1)], [(-0.5, 0), (0.5, 0)]
_U = [(-0.5, 1), (-0.5, 0), (0.5, 0), (0.5, 1)]
FAMILIES = {
    "beam": coded(beam),
    "column": coded(column),
    "pile": coded(pile),
    "flanged beam": coded(flanged_beam),
    "blade wall": coded(wall([_WEB])),
    "flanged wall": coded(wall([_WEB, _TOP], [_WEB, _TOP], [[(1, 0), *_WEB]], [_WEB, _TOP, _BOTTOM])),
    "core wall": coded(wall([_U], [[(-0.3, 1), *_U, (0.3, 1)]], [[*_U, _U[0]]])),
    "coupled wall": coded(
        wall(
            [[(0, 0), (0, 0.35)], [(0, 0.65), (0, 1)]],
            [[(0, 0), (0, 0.5)], [(0, 0.75), (0, 1)], _BOTTOM],
            [[(-0.5, 0.35), *_BOTTOM, (0.5, 0.35)], [(-0.5, 0.65), *_TOP, (0.5, 0.65)]],
        )
    ),
    "girder": coded(girder),
    "overstressed girder": coded(girder, layers=(4, 6), prestrain=(0.006, 0.0068)),
    "hollow slab": coded(hollow_slab),
    # ACI's phi does not cover composite members.
    "filled tube": coded(filled_tube, aci=False),
    "encased profile": coded(encased_profile, aci=False),
    "slab on girder": coded(slab_on_girder, aci=False),
    "frp": frp,
    "confined": confined,
    "cracking": cracking,
    "fibres": fibres,
}
#: From this seed on, the families are `SEISMIC_FAMILIES`, whose concrete is followed far past its peak.
SEISMIC = 1_000_000
SEISMIC_FAMILIES = {
    "confined wall": confined_wall,
    "confined pier": confined_pier,
    "softening flanges": softening_flanges,
}
#: From this seed on, every section is a wall with openings.
OPENINGS = 2_000_000


def families_of(seed):
    if seed >= NARROWING:
        return dict(list(FAMILIES.items())[:14])
    if seed >= OPENINGS:
        return {"wall with openings": wall_with_openings}
    return SEISMIC_FAMILIES if seed >= SEISMIC else FAMILIES


def moved(part, turn, shift):
    matrix = np.array([[np.cos(turn), np.sin(turn)], [-np.sin(turn), np.cos(turn)]])

    def shape(old):
        if isinstance(old, shapes.Circle):
            return shapes.Circle(old.diameter, old.centre @ matrix + shift)
        if isinstance(old, shapes.Polygon):
            return shapes.Polygon(old.points @ matrix + shift)
        if not turn:
            return shapes.Rectangle(old.width, old.height, shift)
        corners = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * [old.width / 2, old.height / 2]
        return shapes.Polygon(corners @ matrix + shift)

    if isinstance(part, Region):
        return Region(shape(part.shape), part.law, [shape(hole) for hole in part.holes])
    return Bars(part.xy @ matrix + shift, part.law, part.areas, prestrain=part.prestrain)


def family_of(seed):
    names = list(families_of(seed))
    return names[seed % len(names)]


def draw_family(seed):
    kind = WithNarrowing if seed >= NARROWING else UnderFurtherCodes if seed >= FURTHER_CODES else np.random.Generator
    rng = kind(np.random.PCG64([seed, 2]))
    code, parts = families_of(seed)[family_of(seed)](rng)
    turn = rng.uniform(0, 2 * np.pi) * (rng.random() < 0.2)
    shift = rng.uniform(-1e5, 1e5, 2) * (rng.random() < 0.2)  # On the grid of a building.
    if turn or shift.any():
        parts = [moved(part, turn, shift) for part in parts]
    # Off the centroid, as where a frame model has its node.
    regions = rc.Section(*(part for part in parts if isinstance(part, Region)), code=code, intended=KINDS)
    reference = regions.reference + rng.uniform(-150, 150, 2) * [pick(rng, 0, 1), 1]
    reference = tuple(reference.tolist()) if rng.random() < 0.15 else None
    # The solvers are judged on the loads as they are given.
    code = code._replace(min_eccentricity=False) if hasattr(code, "min_eccentricity") else code
    section = rc.Section(*parts, deduct=bool(rng.random() < 0.7), reference=reference, code=code, intended=KINDS)
    return section if code else section.nominal
