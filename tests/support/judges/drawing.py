"""What the judges read from a section's parts: its strain limits, its kinds of law, and whitened units."""

import numpy as np
import rcsection as rc

from ..sections import scales

UNIT_STRAIN = 0.002
LIMIT_TOLERANCE = 1e-9  # A strain within this share of its limit is on that limit.
# What a plane's terms lose when they are summed, as a share of them, divided by a limit of about 0.001.
ROUNDING = 1e-12
ABRUPT = rc.laws.Piecewise | rc.laws.WithTension | rc.laws.SpallingCover  # The laws that can crack or spall.


def norm(vectors):
    return np.sqrt(dot(vectors, vectors))


def dot(a, b):
    return np.einsum("...i,...i", a, b)


def bending(degrees):
    """Unit moments, or unit curvatures, in these directions."""
    angle = np.radians(degrees)
    return np.stack([0 * angle, np.cos(angle), np.sin(angle)], -1)


def _limits(law):
    """The greatest strain in compression, and in tension."""
    crushing, rupture = getattr(law, "eps_cu", None), getattr(law, "eps_u", None)
    if isinstance(law, rc.laws.ElasticPlastic):
        crushing = rupture
    if isinstance(law, rc.laws.Piecewise):
        crushing = crushing or (law.stresses[-1] > 0 and law.strains[-1])
        rupture = rupture or (law.stresses[0] < 0 and -law.strains[0])
    return crushing or np.inf, rupture or np.inf


def _softens(law):
    if isinstance(law, rc.laws.Sargin):  # It may fall too little to be seen.
        return law.eps_cu > law.eps_c1
    crushing, rupture = np.minimum(_limits(law), 1)
    share = np.geomspace(1e-6, 1, 2000)
    stress = law.stress(np.r_[-rupture * share[::-1], crushing * share])
    return bool((np.diff(stress) < -1e-12 * np.abs(stress).max()).any())


def _hull(part):
    """Rows of (x, y, radius, prestrain), whose convex hull is the part's."""
    if isinstance(part, rc.Bars):
        return np.c_[part.xy, np.zeros(len(part.xy)), np.broadcast_to(part.prestrain, len(part.xy))]
    hull, (e0, kx, ky) = _shape_hull(part.shape), part.initial_strain or (0, 0, 0)
    return np.c_[hull[:, :3], e0 + kx * hull[:, 1] + ky * hull[:, 0]]


def _shape_hull(shape):
    if hasattr(shape, "diameter"):
        return np.array([[*shape.centre, shape.diameter / 2, 0]])
    if isinstance(shape, rc.shapes.Polygon):
        return np.pad(shape.points, ((0, 0), (0, 2)))
    x, y = shape.width / 2, shape.height / 2
    corners = [(-x, y), (x, y), (x, -y), (-x, -y)]
    if isinstance(shape, rc.shapes.T):
        corners[2:] = [(side * a, b) for side in (-1, 1) for a, b in [(x, y - shape.flange), (shape.web / 2, -y)]]
    if isinstance(shape, rc.shapes.L):
        corners[1:2] = [(shape.web - x, y), (x, shape.flange - y)]
    return np.pad(np.add(corners, shape.centre), ((0, 0), (0, 2)))


def _cap_beyond_tip(section):
    """`axial_range` does not show a cap above the squash load, though one may cut off a surface that overshoots it."""
    force, moment, _ = scales(section)
    states = section.ultimate(moment / force * np.geomspace(0.1, 1e3, 81)[:, None], np.arange(0, 360, 5), threads=1)
    state = section.check(states.forces.reshape(-1, 3)[states.n.argmax()], threads=1).state
    return state.n if state.limit == "axial_cap" else np.inf


class Drawing:
    """A section as the judges see it, worked out from its parts.

    Planes and forces are "whitened" by the gross inertia. In those units every section is alike, so that a thin wall is
    searched as evenly as a square.
    """

    def __init__(self, section):
        self.section, self.scale, (self.low, self.high) = section, scales(section), section.axial_range
        self.hulls = {}  # Parts with equal laws are one material, with one pivot.
        for part in section.parts:
            earlier = self.hulls.get(part.law, np.empty((0, 4)))
            self.hulls[part.law] = np.r_[earlier, _hull(part) - [*section.reference, 0, 0]]
        self.block = any(isinstance(law, rc.laws.StressBlock) for law in self.hulls)
        self.softens = any(map(_softens, self.hulls))
        self.softens_mildly = not any(isinstance(law, ABRUPT) for law in self.hulls if _softens(law))
        self.factored = section._factored
        self.convex = not (self.block or self.softens or self.factored)
        self.caps = (self.low, self.high) if self.factored else (-np.inf, np.inf)
        if self.factored and np.isclose(self.high, section.ultimate(np.inf, 0.0).n, 1e-12, 0):
            self.caps = self.low, _cap_beyond_tip(section)
        gross = section.gross_properties()
        squares, axes = np.linalg.eigh(np.array([[gross.ixx, gross.ixy], [gross.ixy, gross.iyy]]) / gross.area)
        basis = np.eye(3)
        basis[1:, 1:] = axes / np.sqrt(squares) @ axes.T
        basis[0, 1:] = np.subtract(section.reference, gross.centroid)[::-1] @ basis[1:, 1:]
        # Each matrix multiplies row vectors from the right. `to_strain` turns whitened planes into planes, and `whiten`
        # turns forces into whitened forces.
        self.to_strain, self.whiten = UNIT_STRAIN * basis.T, basis / self.scale[0]
        self.to_white = np.linalg.inv(self.to_strain)

    def forces(self, white):
        return self.section.forces(white @ self.to_strain, threads=1) @ self.whiten

    def stiffness(self, white):
        return self.whiten.T @ self.section.stiffness(white @ self.to_strain, threads=1) @ self.to_strain.T

    def within_caps(self, n, margin=0.0):
        return (n >= self.caps[0] - margin * self.scale[0]) & (n <= self.caps[1] + margin * self.scale[0])

    def excess(self, strain):
        """The largest ratio of strain to limit, less 1; zero where that is within the tolerance and rounding."""
        curvature, usage = norm(strain[..., 1:]), 0
        for law, hull in self.hulls.items():
            at, swing = strain[..., :1] + strain[..., 1:] @ hull[:, 1::-1].T - hull[:, 3], 0
            if hull[:, 2].any():
                swing = curvature[..., None] * hull[:, 2]
            top, bottom, (crushing, rupture) = (at + swing).max(-1), (at - swing).min(-1), _limits(law)
            usage = np.maximum(usage, np.maximum(top / crushing, -bottom / rupture))
            if getattr(law, "eps_pivot", None):
                usage = np.maximum(usage, bottom / law.eps_pivot + (top - bottom) / crushing)
        extent = self.scale[1] / self.scale[0] + np.abs(self.section.reference).max()
        rounding = ROUNDING * (np.abs(strain[..., 0]) + extent * curvature)
        return np.where(np.abs(usage - 1) <= LIMIT_TOLERANCE + rounding, 0, usage - 1)
