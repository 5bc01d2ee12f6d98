"""Many solves on one seeded section, each put before the judges.

`run` gives the counts. `examples` then lists some faulty cases, as (kind, a call on the trial's `section`).
"""

import numpy as np
import rcsection as rc

from .families import draw_family, family_of
from .judges import Judge
from .judges.rules import flat
from .random_sections import ALL_LAWS, axial_loads, draw

LAWS = [*ALL_LAWS, "confined"]
AROUND = 720
NEAR = 1e-6, 0.03  # Most of a family's loads lie between these shares inside or outside the surface.


class FamilyTrial:
    """Every analysis, on a section of an engineering family."""

    def __init__(self, seed, size=1.0):
        self.family, self.section, self.size = family_of(seed), draw_family(seed), size
        self.judge, self.rng = Judge(self.section), np.random.default_rng([seed, 3])
        self.drawing, self.examples = self.judge.drawing, self.judge.examples

    def count(self, full):
        return max(4, round(full * self.size))

    def either(self, chance, these, others):
        return np.where((self.rng.random(len(others)) < chance).reshape(-1, *[1] * (others.ndim - 1)), these, others)

    def places(self, count):
        """Random places and their ultimate states: most with the neutral axis in the section, some along an axis."""
        rng, ultimates = self.rng, self.judge.ultimates
        share = self.either(0.25, rng.uniform(-0.6, 1, count), rng.uniform(0, 0.6, count))
        share = self.either(0.1, 10 ** rng.uniform(-4, -1, count), share)
        square = ultimates.places(1.0, 90.0 * rng.integers(4, size=count))[:, 1]
        turn = self.either(0.2, square + rng.normal(0, 0.03, count), rng.uniform(0, 2 * np.pi, count))
        places = np.c_[share, self.either(0.1, square, turn)]
        return places, ultimates.states(places)

    def factors(self, count):
        near = 1 + self.rng.choice([-1, 1], count) * 10 ** self.rng.uniform(*np.log10(NEAR), count)
        return self.either(0.7, near, self.rng.uniform(0.05, 1.6, count))[:, None]

    def levels(self, count):
        """Values of N: over the range and a little beyond, near its ends, at them, and zero."""
        low, high, rng = self.drawing.low, self.drawing.high, self.rng
        near = rng.choice([low, high], count) + (high - low) * (self.factors(count)[:, 0] - 1) / 10
        n = self.either(0.15, near, rng.uniform(low, high, count))
        return self.either(0.12, rng.choice([0, 0, 0, 0, low, high], count), n)

    def angles(self, count, typed=0.3):
        return self.either(typed, 90.0 * self.rng.integers(4, size=count), self.places(count)[1].moment_angle)

    def typed_loads(self, count, path):
        """Pure N, one moment, N = 0 and no load, brought near the surface where their line is seen to cross it."""
        masks = np.array([[1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 1, 0], [1, 1, 0], [1, 0, 1], [0, 1, 1]])
        loads = self.places(count)[1].forces * self.rng.choice(masks, count)
        loads[0] = 0
        start = loads * [path == "constant_n", 0, 0]
        seen, t = self.judge.witnesses(start, loads - start), np.ones(count)
        ahead = self.rng.permutation(np.flatnonzero(seen.t > seen.blur))
        t[seen.case[ahead]] = seen.t[ahead]
        return start + (loads - start) * t[:, None] * self.factors(count)

    def loads(self, count, path):
        """Loads near the surface, and the place of the ultimate plane from which each was scaled, or NaN."""
        (places, known), typed = self.places(count), self.typed_loads(self.count(100), path)
        start = known.forces * [path == "constant_n", 0, 0]
        loads = start + (known.forces - start) * self.factors(count)
        if self.drawing.softens:  # The peak envelope is a surface too.
            some = slice(count // 4)
            usage = self.section.check(loads[some], path, peak=True, threads=1).utilisation
            usage = np.where((usage > 0) & np.isfinite(usage), usage, 1)[:, None]
            loads[some] = start[some] + (loads - start)[some] / usage * self.factors(len(usage))
        return np.r_[loads, typed], np.r_[places, np.full((len(typed), 2), np.nan)]

    def capacities(self):
        count = self.count(2000)
        angle = self.either(0.2, 90.0 * self.rng.integers(4, size=count), self.places(count)[1].na_angle)
        self.judge.by_neutral_axis(self.levels(count), angle)
        (places, known), count = self.places(self.count(2500)), self.count(120)
        n, angle = np.r_[known.n, self.levels(count)], np.r_[known.moment_angle, self.angles(count, 0.7)]
        self.judge.by_moment(n, angle, np.r_[places, np.full((count, 2), np.nan)])

    def grids(self):
        n, around = self.levels(self.count(10)), np.arange(36) * 10.0
        self.judge.by_neutral_axis(*grid(n, around), flat(self.section.contour(n, 36, threads=1)), "contour")
        even = flat(self.section.contour(n, 36, spacing="even", threads=1))
        bent = np.isfinite(even.depth)  # Only a bent state shows the angle that was chosen.
        self.judge.by_neutral_axis(np.repeat(n, 36)[bent], even.na_angle[bent], even[bent], "contour")
        n = np.linspace(self.drawing.low, self.drawing.high, self.count(15))
        self.judge.by_neutral_axis(*grid(n, around), flat(self.section.surface(len(n), 36, threads=1)), "surface")
        known = self.places(4)[1]
        spanned = np.where(self.drawing.within_caps(known.n), known.n, np.nan)
        self.judge.diagram(np.r_[0, 90, known.moment_angle], self.count(21), np.r_[np.nan, np.nan, spanned])

    def equilibria(self):
        """Judges equilibria near the surface, and under the forces of planes of every size, down to uncracked ones."""
        count = self.count(600)
        white = self.places(count)[1].strain @ self.drawing.to_white
        white *= 10 ** self.rng.uniform(-2, 0.5, (count, 1)) / np.linalg.norm(white, axis=-1, keepdims=True)
        served = self.section.forces(white @ self.drawing.to_strain, threads=1)
        self.judge.equilibrium(np.r_[self.loads(self.count(1200), "radial")[0], served])

    def run(self):
        if self.section._has_phi:
            self.judge.tension_cap()
        self.capacities()
        self.grids()
        for path in ("radial", "constant_n"):
            loads, places = self.loads(self.count(3000), path)
            self.judge.check(loads, path, places)
        if self.drawing.block:
            return self.judge.counts
        self.equilibria()
        nominal = Judge(self.section.nominal)  # A curve knows no phi and no cap.
        for kind in ("na_angle", "moment_angle"):
            nominal.curves(self.levels(self.count(40)), self.angles(self.count(40), 0.5), kind)
        self.examples += nominal.examples
        return self.judge.counts + nominal.counts


class Trial:
    """Capacities, checks and equilibria on a random section, with half of the axial loads crowding the tips."""

    def __init__(self, seed, size=1.0):
        self.family = LAWS[seed // 10 % len(LAWS)]
        self.section, self.size = draw(seed, [self.family]).section, size
        if self.family == "block" and seed % 3 == 0:
            self.section = self.section._replace(code=(rc.codes.ACI318_19, rc.codes.ACI318_25)[seed % 2]())
        self.judge, self.rng = Judge(self.section, effort=5), np.random.default_rng([seed, 1])
        self.drawing, self.examples = self.judge.drawing, self.judge.examples
        low, high = self.section.axial_range
        beyond = 10 ** self.rng.uniform(-9, -0.5, 4) * self.drawing.scale[0]
        self.n = np.r_[axial_loads(self.rng, self.section, 36), low - beyond[:1], high + beyond[1:]][:, None]
        contour = self.section.contour(self.n[:, 0], AROUND, threads=1)
        moments = (contour.mx + 1j * contour.my) / self.drawing.scale[1]
        self.widths = np.nan_to_num(np.abs(moments - moments[:, :1]).max(-1))[:, None, None]

    def angles(self, count):
        shape = len(self.n), max(1, round(count * self.size))
        return np.where(
            self.rng.random(shape) < 0.1, 45.0 * self.rng.integers(8, size=shape), self.rng.uniform(0, 360, shape)
        )

    def ultimate_states(self):
        n = np.clip(self.n, self.drawing.low, self.drawing.high)
        state = self.section.capacity(n, na_angle=self.angles(5), threads=1)
        return state, self.rng.uniform(0.05, 2, (*state.shape, 1))

    def level_loads(self):
        known, factor = self.ultimate_states()
        moments = known.forces[..., 1:] * np.where(self.rng.random(factor.shape) < 0.5, factor, 1)
        moments += self.rng.normal(size=moments.shape) * self.widths * 0.2 * self.drawing.scale[1]
        return np.concatenate([np.broadcast_to(self.n[..., None], factor.shape), moments], -1).reshape(-1, 3)

    def equilibria(self):
        known, _ = self.ultimate_states()
        lesser = known.strain * (1 - 10 ** self.rng.uniform(-7, 0, (*known.shape, 1)))
        loads, others = self.section.forces(lesser, threads=1), self.level_loads()
        if self.drawing.softens:
            first = self.section.check(known.forces, threads=1).state.forces
            loads = first * self.rng.uniform(0, 0.999, (*known.shape, 1))
        loads = np.r_[loads.reshape(-1, 3), others]
        self.judge.equilibrium(loads[np.isfinite(loads).all(-1)])

    def run(self):
        self.judge.by_neutral_axis(*grid(self.n, self.angles(250)))
        self.judge.by_moment(*grid(self.n, self.angles(25)))
        known, factor = self.ultimate_states()
        places = self.judge.ultimates.places(known.depth, known.na_angle)
        self.judge.check((known.forces * factor).reshape(-1, 3), "radial", places.reshape(-1, 2))
        self.judge.check(self.level_loads(), "constant_n")
        if not self.drawing.block:
            self.equilibria()
        return self.judge.counts


def grid(n, angles):
    return (each.ravel() for each in np.broadcast_arrays(n.reshape(-1, 1), angles))


def faults_of(counts, kind="FAULT"):
    return {name: count for name, count in counts.items() if name.startswith(kind)}


def missed_share(counts):
    return sum(faults_of(counts, "MISS").values()) / counts["solves"]
