"""Forces and tangents by high-precision quadrature, sharing nothing with the engine.

Laws come from their formulas, and shapes from their chords along the neutral axis.
"""

from bisect import bisect
from functools import cache
from itertools import pairwise
from operator import itemgetter

import rcsection as rc
from mpmath import mp, mpf

mp.dps = 24


def formula(law, greatest=None):
    """A law's stress as a function of strain, and its kinks."""
    laws = rc.laws
    if isinstance(law, laws.ParabolaRectangle):
        peak = mpf(law.eps_c2)
        return lambda e: law.fc * (1 - (1 - min(max(e, 0), peak) / peak) ** mpf(law.n)), [0, peak]
    if isinstance(law, laws.Sargin):

        def sargin(e):
            t = mpf(min(max(e, 0), law.eps_cu)) / law.eps_c1
            return law.fc * (law.k * t - t * t) / (1 + (mpf(law.k) - 2) * t)

        return sargin, [0, law.eps_cu]
    if isinstance(law, laws.Polynomial):
        end = min(law.plateau or 1, law.eps_cu)
        terms = list(enumerate(law.coefficients.tolist(), 1))
        return lambda e: law.fc * sum(c * mpf(min(max(e, 0), end)) ** i for i, c in terms), [0, end]
    if isinstance(law, laws.StressBlock):
        edge = max((1 - mpf(law.depth_ratio)) * greatest, 0)
        return lambda e: mpf(law.fc if e > edge else 0), [edge]
    if isinstance(law, laws.ElasticPlastic):
        elastic, end = mpf(law.fy) / law.modulus, law.eps_u or 1e30

        def steel(e):
            size = min(abs(e), end)
            return mp.sign(e) * (law.modulus * min(size, elastic) + law.hardening * max(size - elastic, 0))

        return steel, [-end, -elastic, elastic, end]
    if isinstance(law, laws.Linear):
        return lambda e: law.modulus * (e if law.tension else max(e, 0)), [0]
    points = list(zip(map(mpf, law.strains.tolist()), map(mpf, law.stresses.tolist()), strict=True))

    def lines(e):
        end = bisect(points, e, 1, len(points) - 1, key=itemgetter(0))
        (a, p), (b, q) = points[end - 1 : end + 1]
        return p + (q - p) * (min(max(e, a), b) - a) / (b - a)

    return lines, [strain for strain, _ in points]


class Plane:
    """strain = e0 + k*u, where u = c*y + s*x and v = c*x - s*y."""

    def __init__(self, strain):
        self.e0, kx, ky = map(mpf, strain)
        self.k = mp.hypot(kx, ky)
        self.c, self.s = (kx / self.k, ky / self.k) if self.k else (mpf(1), mpf(0))

    def local(self, point):
        x, y = (mpf(float(value)) for value in point)
        return self.c * y + self.s * x, self.c * x - self.s * y

    def weights(self, u, v):
        return 1, self.c * u - self.s * v, self.s * u + self.c * v

    def levels(self, strains):
        return [(strain - self.e0) / self.k for strain in strains] if self.k else []


def _integrate(points, stress, plane, ends, breaks):
    """`points(t)` gives (area, u, v) that together have the slice's area and its first two moments."""
    cuts = sorted({*ends, *(t for t in breaks if min(ends) < t < max(ends))})

    @cache
    def integrand(t):
        sums = [mpf(0)] * 3
        for area, u, v in points(t):
            force = area * stress(plane.e0 + plane.k * u)
            sums = [total + force * w for total, w in zip(sums, plane.weights(u, v), strict=True)]
        return sums

    return [mp.quad(lambda t, i=i: integrand(t)[i], cuts, maxdegree=4) for i in range(3)]


def _slices(shape, plane):
    """The shape's slices by u, and the levels of its corners."""
    if isinstance(shape, rc.shapes.Circle):
        (uc, vc), r = plane.local(shape.centre), mpf(shape.diameter) / 2
        return lambda u: [(2 * mp.sqrt(max(r * r - (u - uc) ** 2, 0)), u, vc)], [uc - r, uc, uc + r]
    corners = [plane.local(point) for point in shape.points]
    edges = list(pairwise([*corners, corners[0]]))

    def chords(u):
        met = sorted(p + (q - p) * (u - a) / (b - a) for (a, p), (b, q) in edges if (a <= u) != (b <= u))
        return [(right - left, u, (left + right) / 2) for left, right in zip(met[::2], met[1::2], strict=True)]

    return chords, [u for u, _ in corners]


def forces(part, strain):
    """(N, Mx, My) about (0, 0) of a region of polygons and circles, or of smeared steel."""
    plane = Plane(strain)
    if isinstance(part, rc.Region):
        stress, kinks = formula(part.law, plane.e0 + plane.k * max(_slices(part.shape, plane)[1]))
        total = mp.zeros(3, 1)
        for sign, shape in [(1, part.shape), *((-1, hole) for hole in part.holes)]:
            points, levels = _slices(shape, plane)
            total += sign * mp.matrix(_integrate(points, stress, plane, levels, plane.levels(kinks)))
        return total
    plane.e0 -= part.prestrain
    stress, kinks = formula(part.law)
    if isinstance(part, rc.SmearedLine):
        (a, p), (b, q) = plane.local(part.start), plane.local(part.end)
        breaks = [(u - a) / (b - a) for u in plane.levels(kinks) if a != b]
        along = _integrate(lambda t: [(part.area, a + t * (b - a), p + t * (q - p))], stress, plane, [0, 1], breaks)
        return mp.matrix(along)
    (uc, vc), r = plane.local(part.centre), part.radius
    breaks = [mp.acos((u - uc) / r) for u in plane.levels(kinks) if abs(u - uc) < r]
    around = _integrate(lambda t: [(part.area / mp.pi, uc + r * mp.cos(t), vc)], stress, plane, [0, mp.pi], breaks)
    return mp.matrix(around)


def tangent(part, strain, size):
    """By central differences, which at this precision are good to 1e-12 even beside a kink."""
    columns = []
    with mp.workdps(34):
        for j, step in enumerate([mpf("1e-18"), mpf("1e-18") / size, mpf("1e-18") / size]):
            up, down = ([mpf(e) + (sign * step if i == j else 0) for i, e in enumerate(strain)] for sign in (1, -1))
            columns.append([float(value) for value in (forces(part, up) - forces(part, down)) / (2 * step)])
    return [list(row) for row in zip(*columns, strict=True)]
