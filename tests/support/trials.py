"""Many solves on one random section, each judged from outside the solvers.

An answer must have its stated forces, satisfy what was asked, and keep the strain limits. A refusal must agree with a
dense scan: of depths for a neutral-axis angle, and of the contour for anything else.
"""

from collections import Counter

import numpy as np
import rcsection as rc

from .random_sections import ALL_LAWS, MONOTONIC, SOFTENING, axial_loads, draw
from .sections import scales

LAWS = [*ALL_LAWS, "confined"]
AROUND = 720


class Trial:
    def __init__(self, seed, size=1.0):
        kind = LAWS[seed // 10 % len(LAWS)]
        self.drawn, self.rng = draw(seed, [kind]), np.random.default_rng([seed, 1])
        self.section, self.size = self.drawn.section, size
        self.factored = kind == "block" and seed % 3 == 0
        if self.factored:
            self.section = self.section._replace(code=(rc.codes.ACI318_19, rc.codes.ACI318_25)[seed % 2]())
        self.block, self.softens = kind == "block", kind in (*SOFTENING, "confined")
        assert self.block or self.softens or kind in MONOTONIC
        self.scale = scales(self.section)
        self.low, self.high = self.section.axial_range
        beyond = 10 ** self.rng.uniform(-9, -0.5, 4) * self.scale[0]
        self.n = np.r_[axial_loads(self.rng, self.section, 36), self.low - beyond[:1], self.high + beyond[1:]][:, None]
        contour = self.section.contour(self.n[:, 0], AROUND, threads=1)
        self.contour = (contour.mx + 1j * contour.my) / self.scale[1]
        self.counts = Counter()

    def angles(self, count):
        shape = len(self.n), max(1, round(count * self.size))
        return np.where(
            self.rng.random(shape) < 0.1, 45.0 * self.rng.integers(8, size=shape), self.rng.uniform(0, 360, shape)
        )

    def record(self, name, state, wrong, falsely_refused):
        unsound = self.drawn.faults(state.nominal) & (state.limit != "axial_cap") if name != "equilibrium" else False
        self.counts += Counter(
            {
                "solves": state.ok.size,
                "refusals": int(np.sum(~state.ok)),
                f"FAULT {name}: wrong": int(np.sum(state.ok & (wrong | unsound))),
                f"FAULT {name}: falsely refused": int(np.sum(~state.ok & falsely_refused)),
                f"FAULT {name}: not converged": int(np.sum(state.status == "not_converged")),
            }
        )

    def scan_depths(self, angle, count):
        share = np.linspace(-1, 1, count + 1)[1:-1]
        depth = self.scale[1] / self.scale[0] * share / (1 - np.abs(share))
        return depth, self.section.ultimate(depth, angle[..., None], threads=1).n

    def by_neutral_axis(self):
        angle = self.angles(250)
        state = self.section.capacity(self.n, na_angle=angle, threads=1)
        bent = np.isfinite(state.depth)
        wrong = (np.abs(state.n - self.n) > 1e-10 * self.scale[0]) | (
            bent & (np.abs((state.na_angle - angle + 180) % 360 - 180) > 1e-6)
        )
        depth, n = self.scan_depths(angle[:, 0], 1000)
        wrong[:, 0] |= (
            (depth < state.depth[:, :1]) & (np.where(self.n < self.low, -1, 1) * (n - self.n) > 1e-9 * self.scale[0])
        ).any(-1)
        level, refused = np.broadcast_to(self.n, angle.shape)[~state.ok], np.zeros(angle.shape, bool)
        n = self.scan_depths(angle[~state.ok], 300)[1]
        reached = (n.min(-1) < level) & (level < n.max(-1)) & (not self.factored)
        refused[~state.ok] = reached | ((self.low <= level) & (level <= self.high))
        self.record("na_angle", state, wrong, refused)

    def crossings(self, way):
        """How far along each `way` the contour's chords surely cross it, at the least and at the most; else NaN."""
        a = self.contour[:, None, :] * np.exp(-1j * np.radians(way))[..., None]
        b = np.roll(a, -1, -1)
        slack = np.abs(b - a) + 1e-9
        crosses = (a.imag * b.imag < 0) & (np.abs(b.imag - a.imag) > 1e-9)
        # A contour breaks where a path has several roots. A line through the break need meet nothing.
        if self.softens or self.block:
            crosses &= slack < 3 * np.minimum(np.roll(slack, 1, -1), np.roll(slack, -1, -1))
        return np.where(crosses, np.minimum(a.real, b.real) - slack, np.nan), np.where(
            crosses, np.maximum(a.real, b.real) + slack, np.nan
        )

    def by_moment(self):
        way = self.angles(25)
        state = self.section.capacity(self.n, moment_angle=way, threads=1)
        moment = (state.mx + 1j * state.my) / self.scale[1] * np.exp(-1j * np.radians(way))
        outermost = np.fmax.reduce(self.crossings(way)[0], -1)
        wrong = (
            (np.abs(state.n - self.n) > 1e-10 * self.scale[0]) | (np.abs(moment.imag) > 1e-9) | (moment.real < -1e-9)
        )
        self.record("moment_angle", state, wrong | (moment.real < outermost - 0.002 * self.block), outermost > 0)

    def ultimate_states(self, count):
        state = self.section.capacity(np.clip(self.n, self.low, self.high), na_angle=self.angles(count), threads=1)
        return state, self.rng.uniform(0.05, 2, (*state.shape, 1))

    def radially(self):
        known, factor = self.ultimate_states(5)
        result = self.section.check(known.forces * factor, threads=1)
        error = np.abs(result.loads / result.utilisation[..., None] - result.state.forces) / self.scale
        # A block's sheets overlap by the force of a displaced bar, and either may be returned.
        too_low = result.utilisation < factor[..., 0] * (1 - (1e-2 if self.block else 1e-8))
        self.record("radial", result.state, (error.max(-1) > 1e-8) | too_low, True)

    def winding(self, loads):
        """Whether each moment is surely inside its contour, and whether surely outside."""
        a = self.contour[:, None, :] - ((loads[..., 1] + 1j * loads[..., 2]) / self.scale[1])[..., None]
        b = np.roll(a, -1, -1)
        clear = (np.abs(a) > 2 * np.abs(b - a) + 1e-8).all(-1)
        clear &= (self.n < self.high) & (self.n > self.low + 2e-11 * self.scale[0])  # Else the path has two roots.
        inside = np.abs(np.angle(b * a.conj()).sum(-1)) > np.pi
        return clear & inside, clear & ~inside

    def level_loads(self, count):
        known, factor = self.ultimate_states(count)
        loads = known.forces * np.where(self.rng.random(factor.shape) < 0.5, factor, 1)
        moments = (
            loads[..., 1:]
            + self.rng.normal(size=(*known.shape, 2))
            * np.nan_to_num(np.abs(self.contour - self.contour[:, :1]).max(-1))[:, None, None]
            * 0.2
            * self.scale[1]
        )
        return np.concatenate([np.broadcast_to(self.n[..., None], factor.shape), moments], -1)

    def at_constant_n(self):
        loads = self.level_loads(5)
        result = self.section.check(loads, "constant_n", threads=1)
        inside, outside = self.winding(loads)
        finite = (result.utilisation > 0) & (result.utilisation < np.inf)
        scaled = result.state.forces * np.where(
            finite[..., None], np.stack([np.ones(finite.shape), *[result.utilisation] * 2], -1), np.nan
        )
        wrong = (np.abs(scaled - loads) / self.scale > 1e-8 * np.maximum(result.utilisation, 1)[..., None]).any(-1)
        # Where the surface folds, the first crossing may fail a load that the outer contour holds.
        inside &= not (self.softens or self.factored)
        self.record("constant_n", result.state, wrong | (outside & result.passes) | (inside & ~result.passes), inside)

    def in_equilibrium(self):
        known, _ = self.ultimate_states(5)
        lesser = known.strain * (1 - 10 ** self.rng.uniform(-7, 0, (*known.shape, 1)))
        others = self.level_loads(5)
        loads = np.concatenate([self.section.forces(lesser), others], 1)
        carried = np.concatenate([self.drawn.usage(lesser) <= 1, self.winding(others)[0]], 1)
        if self.softens:  # Not every admissible plane is stable, but a load short of the first crossing has one.
            first = self.section.check(known.forces, threads=1).state.forces
            loads[:, : known.shape[1]] = first * self.rng.uniform(0, 0.999, (*known.shape, 1))
            carried = np.broadcast_to(np.arange(loads.shape[1]) < known.shape[1], carried.shape)
        state = self.section.equilibrium(loads, threads=1)
        error = (np.abs(self.section.forces(state.strain) - loads) / self.scale).max(-1)
        self.record("equilibrium", state, (error > 1e-9) | ~self.drawn.admits(state.strain), carried)

    def run(self):
        for step in (self.by_neutral_axis, self.by_moment, self.radially, self.at_constant_n):
            step()
        if not self.block:
            self.in_equilibrium()
        return self.counts


def faults_of(counts):
    return {name: count for name, count in counts.items() if name.startswith("FAULT")}
