"""The loading, followed in small steps from the unloaded state: the judge where a law softens."""

import numpy as np

from .drawing import dot, norm
from .energy import descend, size
from .ultimates import RESIDUAL

STRIDE = 0.05  # The most that a plane changes in one step, as a share of its size, unless it snaps.
LEAST_STEP = 1e-7  # The least step, as a share of the plane's size. Snaps and the end of the loading are found to this.
FAR = 500  # The whitened size of a plane with strains of 1. A loading that meets no limit stops there.
MOST_STEPS = 1200
UNSTABLE = 1e-3  # A plane is surely unstable if its least stiffness is below minus this share of its greatest.
SNAP_START = 1e-4  # The first step of a snap, as a share of the plane's size, so that a short one is not overshot.
SNAP_EVERY = 20  # A snap takes many iterations, so the lines wait, and snap together once in this many steps.
# How many local peaks are refined: the first, and the highest others. They follow cracking, yield or spalling.
SUMMITS = 4
ZOOMS = 13  # Halvings of the two steps around a summit. A summit at a kink needs this many to meet `PEAK_TOLERANCE`.
# As a share of the peak. A peak at a snap is found only to about the square root of `LEAST_STEP`.
PEAK_TOLERANCE = 1e-4
SYMMETRIC = 1e-11  # A force across the load of less than this share of the forces is rounding.
SPENT = 0.02  # Cracked concrete without steel meets no limit, so its curve may end once below this share of the peak.
FORCE_BLUR = 1e-6  # How much the whitened forces may change in the least step.
# Two states are on one branch if their forces differ by less than this share of the forces' change over the loading. It
# only tells branches apart: a state's own residual is judged elsewhere.
SAME_BRANCH = 3e-3


class Loading:
    """From each load `start`, the displacement conjugate to `way` is raised, with the other freedoms in equilibrium.

    That displacement is the `travel`. A state's "height" is the multiple of `way` that has been added to `start`. With
    `by_curvature`, `way` is a direction of curvature, only the axial strain is free, and the height is the signed
    moment.

    `begun` says that the start is carried. `ended` says that a limit was met, or that the start's load could no longer
    be held. `peak` is never too high, and is the greatest height if the loading is `complete`: it has ended, or has
    lost half of its peak at huge strains. `fineness` divides the steps, and its square the least step.
    """

    def __init__(self, drawing, start, way, by_curvature=False, fineness=1):
        self.fineness, self.stride = fineness, STRIDE / fineness
        self.drawing, self.start, self.way, self.by_curvature = drawing, start, way, by_curvature
        self.load, self.rows = start @ drawing.whiten, np.arange(len(start))
        drive = way @ drawing.to_white * [0, 1, 1] if by_curvature else way @ drawing.whiten
        self.drive = drive / norm(drive)[:, None]
        at_first = np.broadcast_to(np.diag([1.0, 0, 0]) if by_curvature else np.eye(3), (len(start), 3, 3))
        at_first = at_first if by_curvature else at_first - self._mirrors()
        self.free = at_first if by_curvature else at_first - self.drive[:, None] * self.drive[..., None]
        unloaded, _ = self._settle(0 * start, 0 * start, at_first)
        planes, self.begun = self._settle(unloaded, self.load, at_first)
        self.planes = self._follow(planes)  # Shape (steps, lines, 3)
        self.travel, self.heights = dot(self.planes, self.drive), self.height(self.planes)
        self._add_summits()
        self.buckles = np.zeros(len(start), bool)
        self.peak = np.where(self.begun, self.heights.max(0), np.nan)
        self.change = norm(drawing.forces(self.planes) - self.load).max(0)
        # On a plateau every plane has the same forces, so no way across it is the right one.
        self.idle = self.change < RESIDUAL
        self.complete = self.ended | ((norm(self.planes[-1]) >= FAR) & (self.heights[-1] < self.peak / 2))
        self.slack = PEAK_TOLERANCE * np.maximum(np.abs(self.peak), np.ptp(self.heights, axis=0))
        self.slack += FORCE_BLUR * (drawing.scale[1] if by_curvature else 1 / norm(way @ drawing.whiten))

    def _mirrors(self):
        """For each line, the projection on the curvatures that would only break a symmetry of section and load."""
        moment = norm(self.drive[:, 1:])[:, None]
        across = np.where(moment > 0, np.cross([1, 0, 0], self.drive) / np.where(moment > 0, moment, 1), [0, 0, 1])
        trials, held = np.random.default_rng(0).normal(size=(6, 1, 3)), np.zeros((len(moment), 3, 3))
        for way in across, np.where(moment > 0, 0, [0, 1, 0]):
            forces = self.drawing.forces(trials - dot(trials, way)[..., None] * way)
            mirrored = (np.abs(dot(forces - self.load, way)) <= SYMMETRIC * norm(forces)).all(0)
            held += mirrored[:, None, None] * way[:, None] * way[..., None]
        return held

    def peaks_unstably(self):
        """Whether only a symmetry kept a line on its branch: one about an oblique axis, or any under a load."""
        return self.buckles | self._is_unstable(self.planes[self.heights.argmax(0), self.rows])

    def _is_unstable(self, planes):
        stiffness = self.drawing.stiffness(planes)
        least = np.linalg.eigvalsh(self.free @ stiffness @ self.free)[:, 0]
        return least < -UNSTABLE * np.abs(stiffness).max((-1, -2))

    def under_load(self):
        """Ends the loading at pure tension, and where a snap leaps past loads that the new branch does not carry."""
        free = np.eye(3) - self.drive[:, None] * self.drive[..., None]
        least = np.linalg.eigvalsh(free @ self.drawing.stiffness(self.planes) @ free)[..., 0]
        self.buckles = self._mirrors().any((1, 2)) & (least < -RESIDUAL).any(0)
        highest = np.maximum.accumulate(self.heights)
        tension = self.drawing.section.ultimate(-np.inf, 0.0).forces @ self.drawing.whiten
        flows = (norm(self.drawing.forces(self.planes) - tension) < RESIDUAL) & (
            self.heights > PEAK_TOLERANCE * self.peak
        )
        for row in np.flatnonzero(flows.any(0) & self.begun):
            self.peak[row], self.complete[row] = highest[flows[:, row].argmax(), row], True
        leaps = (self.heights[1:] > highest[:-1]) & (
            norm(np.diff(self.planes, axis=0)) > 2 * STRIDE * size(self.planes[:-1])
        )
        for step, row in reversed(np.argwhere(leaps)):
            load = self.load[row] + highest[step, row] * self.way[row] @ self.drawing.whiten
            if not self._settle(self.planes[step + 1, row][None], load[None], np.eye(3)[None])[1][0]:
                self.slack[row] = min(self.slack[row], PEAK_TOLERANCE * self.peak[row])
                self.peak[row], self.complete[row] = min(self.peak[row], self._summit_before(step, row)), True
        return self

    def _summit_before(self, step, row):
        """The greatest height of one line up to this step. `_add_summits` may have chosen others to zoom in on."""
        top = self.heights[: step + 1, row].argmax()
        ends, best = self.travel[[max(top - 1, 0), min(top + 1, step)], row], self.heights[top, row]
        for _ in range(ZOOMS // 3):
            travel = np.linspace(*ends, 21)
            planes, held = self.at(np.where(self.rows == row, travel[:, None], self.travel[0]))
            heights = np.where(held, self.height(planes), -np.inf)[:, row]
            ends, best = travel[np.clip(heights.argmax() + np.array([-1, 1]), 0, 20)], max(best, heights.max())
        return best

    def _settle(self, planes, loads, free, steps=400, snaps=False):
        # A snap must keep the limits all the way. Any other descent may pass one a little, and come back.
        allowed = np.broadcast_to(np.where(snaps, 0, 2 * STRIDE), len(planes))

        def broken(planes, cases):
            return (self.drawing.excess(planes @ self.drawing.to_strain) > allowed[cases]) | (norm(planes) > 2 * FAR)

        steps, first = steps * self.fineness, np.where(snaps, SNAP_START, self.stride)
        planes, found = descend(self.drawing, planes, loads, free, self.stride, steps, broken, viscous=first)
        return planes, found & (self.drawing.excess(planes @ self.drawing.to_strain) <= 0)

    def _follow(self, planes):
        history, going, step = [planes.copy()], self.begun.copy(), self.stride / 2 * size(planes)
        trend, self.ended = self.drive.copy(), np.zeros(len(planes), bool)
        while going.any() and len(history) < MOST_STEPS * self.fineness:
            stuck = step <= LEAST_STEP / self.fineness**2 * size(planes)
            waiting = stuck & (going & ~stuck).any() & (len(history) % SNAP_EVERY > 0)
            live = self.rows[going & ~waiting]
            here, least = planes[live], stuck[live]
            guess = here + step[live, None] * np.where(least[:, None], self.drive[live], trend[live])
            there, held = self._settle(guess, self.load[live], self.free[live], 400 if least.any() else 12, least)
            change = norm(there - here) / size(here)
            smooth = held & (change <= self.stride)
            taken = smooth | (held & least)
            trend[live[taken]] = np.where(smooth[:, None], (there - here) / step[live, None], self.drive[live])[taken]
            planes[live[taken]] = there[taken]
            step[live] *= np.where(smooth, np.minimum(2, 0.8 * self.stride / change), np.where(taken, 1, 0.25))
            self.ended[live] = least & ~held
            going &= ~self.ended & (norm(planes) < FAR)
            history.append(planes.copy())
        return np.array(history)

    def _add_summits(self):
        """Zooms in on the highest local peaks, and adds them to `travel`, `heights` and `planes`."""
        moved = np.diff(self.travel, axis=0, prepend=-np.inf) > 0
        before = np.array([np.where(self.travel < each, self.travel, self.travel[0]).max(0) for each in self.travel])
        after = np.array([np.where(self.travel > each, self.travel, self.travel[-1]).min(0) for each in self.travel])
        local = moved & (self.heights >= np.maximum(*(self.heights[self._last(t), self.rows] for t in (before, after))))
        first = local & (np.cumsum(local, axis=0) == 1)  # The first peak may be all that a growing load can reach.
        best = np.argsort(np.select([first, local], [-np.inf, -self.heights], np.inf), axis=0)[:SUMMITS]
        centre, (low, high) = self.travel[best, self.rows], (before[best, self.rows], after[best, self.rows])
        for _ in range(ZOOMS):
            travel = np.array([low, (low + centre) / 2, centre, (centre + high) / 2, high])
            planes, held = self.at(travel[1:4])
            top = np.where(held, self.height(planes), -np.inf).argmax(0)[None]
            low, centre, high = (np.take_along_axis(travel, top + i, 0)[0] for i in range(3))
        planes, held = self.at(centre)
        planes = np.r_[self.planes, np.where(held[..., None], planes, self.planes[0])]
        self.planes = planes[np.argsort(dot(planes, self.drive), axis=0, kind="stable"), self.rows]
        self.travel, self.heights = dot(self.planes, self.drive), self.height(self.planes)

    def _last(self, travel):
        return np.maximum((self.travel <= travel[..., None, :]).sum(-2) - 1, 0)

    def at(self, travel):
        """The planes at these travels, shape (..., lines), each solved from the step before; and whether they hold."""
        travel = np.clip(np.nan_to_num(travel), self.travel[0], self.travel[-1])
        last = self._last(travel)
        following = np.minimum(last + 1, len(self.travel) - 1)
        (a, b), (here, there) = self.travel[[last, following], self.rows], self.planes[[last, following], self.rows]
        guess = here + ((travel - a) / np.where(b > a, b - a, 1))[..., None] * (there - here)
        rows = np.broadcast_to(self.rows, travel.shape).ravel()
        planes, held = self._settle(guess.reshape(-1, 3), self.load[rows], self.free[rows], 40)
        return planes.reshape(guess.shape), held.reshape(travel.shape)

    def height(self, planes):
        forces = self.drawing.section.forces(planes @ self.drawing.to_strain, threads=1)
        if self.by_curvature:
            return signed_moment(forces, self.way)
        way = self.way @ self.drawing.whiten
        return dot((forces - self.start) @ self.drawing.whiten, way) / dot(way, way)

    def travel_of(self, strain):
        return dot(strain @ self.drawing.to_white, self.drive)

    def misses(self, strain):
        """Whether the loading surely does not pass through these planes, shape (..., lines, 3)."""
        white = strain @ self.drawing.to_white
        travel, forces, blur = dot(white, self.drive), self.drawing.forces(white), 10 * LEAST_STEP * size(white)
        allowed = FORCE_BLUR + SAME_BRANCH * self.change
        planes, held = self.at(np.array([travel - blur, travel, travel + blur]))  # Either side of a snap will do.
        apart = (held & (norm(self.drawing.forces(planes) - forces) > allowed)).all(0)
        beyond = ~self.idle & (travel > self.travel[-1] + SAME_BRANCH * size(white))
        return self.begun & np.where(travel > self.travel[-1], self.ended & (beyond | apart), apart)

    def goes_on(self, strain):
        """Whether the loading surely goes further than each plane."""
        spent = (self.drawing.low > -FORCE_BLUR * self.drawing.scale[0]) & (
            self.height(strain @ self.drawing.to_white) < SPENT * self.peak
        )
        travel, last = self.travel_of(strain), size(self.planes[-1])
        # The loading may pass a limit and return within one of its steps.
        beyond = self.at(travel + 10 * LEAST_STEP * last)[0] @ self.drawing.to_strain
        broken = (self.drawing.excess(strain) == 0) & (self.drawing.excess(beyond) > 0)
        stable = ~self._is_unstable(self.planes[-1])  # See `peaks_unstably`.
        return self.begun & stable & ~(spent | broken | self.idle) & (self.travel[-1] > travel + SAME_BRANCH * last)

    def highest_before(self, strain):
        return np.where(self.travel < self.travel_of(strain), self.heights, -np.inf).max(0)


def signed_moment(forces, way):
    """A moment at right angles to `way`, give or take rounding, is positive."""
    size = norm(forces[..., 1:])
    return np.where(dot(forces, way) < -1e-9 * size * norm(way), -size, size)
