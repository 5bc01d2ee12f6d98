"""What each analysis must give. A method of `Judge` calls one, counts its faults by kind and keeps a few to replay."""

from collections import Counter
from copy import deepcopy
from functools import wraps

import numpy as np
import rcsection as rc

from . import energy
from .drawing import Drawing, bending, dot, norm
from .energy import CARRIED, NOT_CARRIED, TOO_CLOSE, UNDECIDED
from .loading import Loading, signed_moment
from .ultimates import CAREFUL, RESIDUAL, Ultimates

# Errors in forces are shares of the drawing's scale.
OFF_PLANE = 1e-9  # How far a moment may be from its direction, or an equilibrium from its load
OFF_LINE = 1e-8  # How far a check's state may be from its line; also the relative error of its utilisation
OFF_ANGLE = 1e-6  # How far a neutral axis may be from its angle, in degrees
OFF_SPAN = 1e-6  # The error of a diagram's ends, which lie where its plane may only graze the surface
# How many cases of one call each slow judge gets, suspects first: the scan over depths, the search for crossings, the
# winding number and the traced loading.
SCANNED, SEARCHED, WOUND, TRACED = 150, 200, 50, 40
EXAMPLES = 2  # Of each kind of fault
FINER = 10
#: The answer is a true state, but the line meets the surface elsewhere too. These count as misses, not as faults.
DENTS = "not the outermost", "not the first crossing", "passes beyond a crossing", "fails beyond a crossing"


def confirmed(method):
    """The judge's own loading can step past a fork. So a call with a fault is judged again, in `FINER` steps."""

    @wraps(method)
    def judged(self, *arguments):
        counts, examples, rng = self.counts.copy(), len(self.examples), deepcopy(self.rng)
        method(self, *arguments)
        if self.drawing.softens and len(self.examples) > examples:
            self.counts, self.examples[examples:], self.rng, self.fineness = counts, [], rng, FINER
            method(self, *arguments)
            self.fineness = 1

    return judged


class Judge:
    """Arguments are flat arrays of cases. `places` are ultimate planes on the cases' lines, or NaN: see `Ultimates`."""

    def __init__(self, section, effort=1):
        """`effort` multiplies the cases that the slow judges get."""
        self.section, self.drawing, self.effort, self.fineness = section, Drawing(section), effort, 1
        self.ultimates, self.scale = Ultimates(self.drawing), self.drawing.scale
        self.rng, self.counts, self.examples = np.random.default_rng(0), Counter(), []

    def record(self, name, state, call, arguments, faults):
        """`call` is formatted with a faulty case's `arguments`. Each case counts under its first kind of fault."""
        ok = np.ravel(state.ok)
        self.counts += Counter({"solves": ok.size, f"solves {name}": ok.size})
        self.counts += Counter({"refusals": int(np.sum(~ok)), f"refusals {name}": int(np.sum(~ok))})
        self.blame(name, call, arguments, {"not converged": np.ravel(state.status == "not_converged")} | faults)

    def blame(self, name, call, arguments, faults):
        blamed = False
        for kind, where in faults.items():
            cases, blamed = np.flatnonzero(where & ~np.asarray(blamed)), blamed | where
            self.counts += Counter({f"{'MISS' if kind in DENTS else 'FAULT'} {name}: {kind}": len(cases)})
            for case in cases[:EXAMPLES]:
                self.examples.append((f"{name}: {kind}", call.format(*(each[case].tolist() for each in arguments))))

    def some(self, rank, count):
        """Up to `count` cases of positive rank, the highest first."""
        order = np.argsort(-(rank + self.rng.random(len(rank)) / 2))[: count * self.effort]
        return order[rank[order] > 0]

    def tally(self, judge, undecided):
        self.counts += Counter({f"asked {judge}": undecided.size, f"undecided {judge}": int(undecided.sum())})

    def verdicts(self, loads, rank, accusing=CARRIED):
        """The verdict on each load of positive rank: by the energy if that is convex, and otherwise by winding.

        The winding number is slow, so only some loads get it. If it gives the `accusing` verdict, which would blame the
        solver, it is taken again with more care.
        """
        convex, verdict = self.drawing.convex, np.full(len(loads), UNDECIDED)
        cases = self.some(rank, len(loads) if convex else WOUND)
        if not convex:  # One verdict serves all the loads that are the same.
            cases = np.flatnonzero((loads[:, None] == loads[cases]).all(-1).any(-1))
        if cases.size:
            distinct, which = np.unique(loads[cases], axis=0, return_inverse=True)
            which = which.ravel()
            found = energy.carried(self.drawing, distinct) if convex else self.ultimates.enclosed(distinct)
            again = np.unique(
                which[(found[which] == np.broadcast_to(accusing, len(loads))[cases]) & (found[which] != UNDECIDED)]
            )
            if again.size and not convex:
                found[again] = self.ultimates.enclosed(distinct[again], CAREFUL)
            self.tally("energy" if convex else "winding", found == UNDECIDED)
            verdict[cases] = found[which]
        return verdict

    def trace(self, rank, start, way, by_curvature=False):
        cases = self.some(rank, TRACED)
        loading = Loading(self.drawing, start[cases], way[cases], by_curvature, self.fineness)
        self.tally("loading", ~loading.complete)
        return cases, loading

    def witnesses(self, start, way, places=None, rank=1):
        """The Witnesses at `places`, and those that a search finds on some of the lines, first on lines with none."""
        places = np.full((len(way), 2), np.nan) if places is None else places
        known = np.flatnonzero(np.isfinite(places[:, 0]))
        rank = (rank + np.isnan(places[:, 0])) * (self.moves(way) & np.isfinite(start + way).all(-1))
        case, found = self.ultimates.crossings(self.some(rank, SEARCHED), start, way)
        return self.ultimates.witnesses(np.r_[known, case], np.r_[places[known], found], start, way)

    def moves(self, way):
        """Whether each `way` is a real direction, and not the rounding of a moment that is zero."""
        return self.error(way, 0) > RESIDUAL

    def is_plastic(self, n):
        """Whether each N is pure tension, which many planes carry equally well."""
        return np.abs(n - self.drawing.low) < TOO_CLOSE * self.scale[0]

    def error(self, forces, expected):
        return np.abs((forces - expected) / self.scale).max(-1)

    def admissible(self, state):
        """Whether each plane keeps the limits and has the stated, nominal forces."""
        stated = self.error(self.section.forces(state.strain, threads=1), state.forces) <= RESIDUAL
        return stated & (self.drawing.excess(state.strain) <= 0)

    def ultimate(self, state):
        """Whether each state is an ultimate plane with its stated forces, or else stands on a cap."""
        twin, phi = self.section.ultimate(state.depth, state.na_angle, threads=1), 1
        if self.drawing.factored:
            phi = (norm(twin.forces) / norm(self.section.forces(twin.strain, threads=1)))[..., None]
        stated = self.error(phi * self.section.forces(state.strain, threads=1), state.forces) <= RESIDUAL
        if isinstance(self.section.code, rc.codes.AS3600_2018):  # Past decompression, a straight line replaces planes.
            compressed = np.min([each.min_strain for each in state.extremes if hasattr(each.part, "shape")], axis=0) > 0
            stated |= compressed & (self.error(twin.forces, state.forces) <= OFF_PLANE)
        excess, limit = self.drawing.excess(state.strain), state.limit
        plastic = (limit == "none") & (excess <= 0) & (self.error(twin.forces, state.forces) <= OFF_PLANE)
        inside, beyond = (self.drawing.within_caps(state.n, margin) for margin in (-RESIDUAL, RESIDUAL))
        return beyond & np.where(limit == "axial_cap", ~inside, stated & ((excess == 0) | plastic))

    def off_angle(self, state, angle):
        return np.isfinite(state.depth) & (np.abs((state.na_angle - angle + 180) % 360 - 180) > OFF_ANGLE)

    def tension_cap(self):
        """Checks the cap on axial tension of a code with a phi, for a section whose steel is all in bars."""
        bars = [part for part in self.section.parts if hasattr(part, "areas")]
        phi = 0.9 if isinstance(self.section.code, rc.codes.ACI318_19 | rc.codes.ACI318_25) else 0.85
        phi = 0.65 if any(part.law._origin and part.law._origin.grade == "500L" for part in bars) else phi
        cap = -phi * sum(part.law.fy * part.areas.sum() for part in bars)
        self.blame("axial_range", "axial_range", (), {"wrong cap": abs(self.drawing.low / cap - 1) > OFF_PLANE})

    def by_neutral_axis(self, n, angle, state=None, name="na_angle"):
        state = self.section.capacity(n, na_angle=angle, threads=1) if state is None else state
        wrong = ~self.ultimate(state) | (np.abs(state.n - n) > RESIDUAL * self.scale[0]) | self.off_angle(state, angle)
        cases = self.some(np.isfinite(angle) * (1 + (~state.ok & (self.rng.random(len(n)) < 0.5))), SCANNED)
        share = np.linspace(-1, 1, 302)[:-1]
        with np.errstate(divide="ignore"):
            depth = self.scale[1] / self.scale[0] * share / (1 - np.abs(share))
        over = (self.section.ultimate(depth, angle[cases, None], threads=1).n - n[cases, None]) / self.scale[0]
        before = ~(depth >= state.depth[cases, None])
        passed = spread(len(n), cases, ((over > OFF_PLANE) & before).any(-1) & ((over < -OFF_PLANE) & before).any(-1))
        met = (passed & self.drawing.within_caps(n)) | ((self.drawing.low <= n) & (n <= self.drawing.high))
        faults = {"wrong": state.ok & wrong, "not the shallowest": state.ok & passed, "refused": ~state.ok & met}
        self.record(name, state, "capacity({}, na_angle={})", (n, angle), faults)

    def by_moment(self, n, angle, places=None, cut=None):
        """Judges capacities by the moment's angle, or the states of a diagram, `cut`, whose moments may be negative."""
        state = self.section.capacity(n, moment_angle=angle, threads=1) if cut is None else cut
        start, way, least = np.outer(n, [1, 0, 0]), bending(angle) * self.scale[1], 0 if cut is None else -np.inf
        t = dot(state.forces, way) / dot(way, way)
        wrong = ~self.ultimate(state) | (np.abs(state.n - n) > RESIDUAL * self.scale[0]) | (t < least - OFF_PLANE)
        wrong |= self.error(state.forces, start + t[:, None] * way) > OFF_PLANE
        seen = self.witnesses(start, way, places, 1 + ~state.ok * (self.rng.random(len(n)) < 0.5))
        gap, blur = seen.t - t[seen.case], seen.blur + OFF_LINE * np.abs(seen.t)
        counts = seen.t > least + blur
        # With softening, a plane at which the line enters, bent against the moment, may yield to one that is not.
        onwards = seen.leaves | (dot(seen.strain, way[seen.case]) > 0) | (dot(state.strain, way) < 0)[seen.case]
        inner = counts & (gap > blur) & ((onwards & seen.sure) | (not self.drawing.softens))
        faults = {"wrong": state.ok & wrong, "not the outermost": seen.any(inner, len(n))}
        faults["refused"] = ~state.ok & seen.any(counts & seen.sure, len(n))
        call = "capacity({}, moment_angle={})" if cut is None else "diagram(levels=[{}], moment_angle={})[0]"
        self.record("moment_angle" if cut is None else "diagram", state, call, (n, angle), faults)

    def diagram(self, angle, levels, spanned):
        """`spanned` holds, for each angle, an N at which its plane of moment is known to cut the surface, or NaN."""
        diagram = self.section.diagram(angle, levels, threads=1)
        n = np.where(diagram.ok, diagram.n, diagram.n[:, ::-1])
        ends = np.c_[np.fmin.reduce(n, -1), np.fmax.reduce(n, -1)]
        even = np.linspace(*ends.T, levels, axis=-1)
        n = np.where(np.isnan(n), np.c_[even, even[:, ::-1]], n)
        sides = angle[:, None] + np.repeat([0, 180], levels)
        self.by_moment(n.ravel(), sides.ravel(), cut=flat(diagram))
        steps = np.geomspace(10 * OFF_SPAN, 0.1, 5) * self.scale[0]
        across = np.tile(np.linspace(self.drawing.low, self.drawing.high, 12), (len(angle), 1))
        probes = np.c_[ends[:, :1] - steps, ends[:, 1:] + steps, across]
        way = bending(np.repeat(angle, probes.shape[1])) * self.scale[1]
        seen = self.witnesses(np.outer(probes, [1, 0, 0]), way)
        cuts = np.c_[np.where(seen.any(seen.sure, probes.size).reshape(probes.shape), probes, np.nan), spanned]
        within = np.abs(cuts - ends.mean(-1, keepdims=True)) <= np.diff(ends) / 2 + OFF_SPAN * self.scale[0]
        lost = np.fmax.reduce(np.where(within, np.nan, cuts), -1)
        self.blame(
            "diagram", f"diagram({{}}, {levels})  # Misses N = {{}}", (angle, lost), {"too short": ~np.isnan(lost)}
        )

    @confirmed
    def check(self, loads, path, places=None):
        result = self.section.check(loads, path, threads=1)
        start = loads * [1, 0, 0] if path == "constant_n" else result.origin
        state, way, passes, count = result.state, loads - start, result.passes, len(loads)
        t, ultimate, wrong = self.on_line(result, start)
        seen = self.witnesses(start, way, places)
        blur = seen.blur + OFF_LINE * np.abs(seen.t)
        skips = (seen.t > blur) & (t[seen.case] > seen.t + blur)
        skips &= ~self.ultimates.within_flat_face(state.strain, way / self.scale)[seen.case]
        if self.drawing.factored:  # Where only phi changes, the surface has a flat face that radial lines run within.
            nominal = (self.section.forces(each, threads=1) for each in (seen.strain, state.strain[seen.case]))
            skips &= ~(self.error(*nominal) <= RESIDUAL)
        if self.drawing.softens and path == "constant_n":  # Entering the ultimate states from outside is no failure.
            skips &= (seen.leaves & seen.sure) | (loads[seen.case, 0] > self.drawing.high)
        skipped, left = seen.any(skips, count), seen.any(skips & seen.leaves, count)
        ahead = seen.any(skips & (seen.t > 1 + blur), count)
        lost = ~passes & ~state.ok
        from_inside = self.verdicts(start, self.drawing.convex + skipped + lost + 2 * left + 2 * ahead)
        # From an origin that prestress has moved, a carried load passes even beyond a crossing.
        skipped &= (from_inside == CARRIED) & ~(passes & (path == "radial") & start.any(-1))
        faults = {"unsafe": passes & ~self.drawing.within_caps(loads[:, 0], RESIDUAL), "wrong": wrong}
        if self.drawing.softens:
            cases, loading = self.trace(
                self.moves(way) * (1 + passes + 2 * skipped + (state.ok & ~ultimate)), start, way
            )
            self.peak_check(loads, path, start, cases, loading.under_load())
            over, short = self.against_peak(t, cases, loading)
            # The peak stands in for a crossing that the loading does not reach.
            at_peak, end = (
                spread(count, cases, loading.begun) & ~over & ~short,
                spread(count, cases, loading.heights[-1]),
            )
            reached = seen.any(skips & (np.abs(seen.t - end[seen.case]) <= OFF_SPAN * seen.t), count)
            traced = spread(count, cases, loading.begun)
            faults["unsafe"] |= passes & spread(count, cases, loading.complete & (loading.peak + loading.slack < 1))
            faults["beyond the peak"], faults["wrong"] = over, wrong | (state.ok & ~ultimate & short)
            faults["not the first crossing"] = skipped & (reached | (traced & ~at_peak & (ultimate | short)))
            faults["refused"] = lost & traced & ((path == "radial") | seen.any(seen.sure & (seen.t > blur), count))
        else:
            entered = seen.any((seen.t > 1) & ~seen.leaves, count) | seen.any((seen.t < 1) & seen.leaves, count)
            doubted = 1 + 2 * (entered == passes) * (from_inside != CARRIED) + 3 * ~self.moves(way) + lost
            # A sharp tip or ridge can reach the load between the corners that `energy.carried` tries. A true ultimate
            # state next to the load shows that.
            close = ultimate & (self.error(state.forces, loads) <= TOO_CLOSE)
            inside = self.verdicts(loads, self.drawing.convex + doubted, np.where(passes, NOT_CARRIED, CARRIED))
            inside[close] = UNDECIDED
            faults["unsafe"] |= passes & (inside == NOT_CARRIED)
            faults["wrong"] |= state.ok & ~ultimate & self.moves(way)
            faults["passes beyond a crossing"] = skipped & passes & seen.any(skips & (seen.t < 1 - blur), count)
            faults["not the first crossing"] = skipped | (ahead & (inside == CARRIED) & self.drawing.convex)
            faults["refused"] = lost & ((inside == CARRIED) | (from_inside == CARRIED))
            failed = ~passes & (inside == CARRIED) & (from_inside == NOT_CARRIED)
            faults["fails beyond a crossing"], faults["fails what is carried"] = failed & ultimate, failed
            if path == "radial" and start.any():
                needless = self.verdicts(0 * loads[:1], np.ones(1)) == CARRIED
                faults["wrong origin"] = start.any(-1) & (needless | (from_inside == NOT_CARRIED))
            same = self.section.check(loads[:SCANNED], path, peak=True, threads=1).utilisation
            differs = ~np.isclose(same, result.utilisation[:SCANNED], OFF_LINE, 0, equal_nan=True)
            faults["peak differs without softening"] = spread(count, slice(SCANNED), differs)
        self.record(path, state, f"check({{}}, {path!r})", (loads,), faults)

    def on_line(self, result, start):
        """For each state: its t on `start + t*(load - start)`, whether it is ultimate, and whether surely wrong."""
        state, way = result.state, result.loads - start
        with np.errstate(divide="ignore", invalid="ignore"):
            t = 1 / result.utilisation
            near = self.error(start + t[:, None] * way, state.forces) <= OFF_LINE
        ultimate = self.ultimate(state)
        sound = near & (ultimate | (self.drawing.softens and self.admissible(state)))
        return t, ultimate, self.moves(way) & (t > 0) & ~sound

    def against_peak(self, height, cases, loading):
        """Whether each height is surely above the loading's peak, and whether surely below."""
        above = (height[cases] - loading.peak) / np.maximum(loading.slack, np.finfo(float).tiny ** 0.5)
        over, short = loading.complete & (above > 1), (above < -1) & ~loading.peaks_unstably()
        return spread(len(height), cases, over), spread(len(height), cases, short)

    def peak_check(self, loads, path, start, cases, loading):
        result = self.section.check(loads, path, peak=True, threads=1)
        t, ultimate, wrong = self.on_line(result, start if path == "constant_n" else result.origin)
        over, short = self.against_peak(np.nan_to_num(t), cases, loading)
        # The loading may pass a limit and return within one of its steps. An ultimate state on it shows that.
        short &= ~(ultimate & spread(len(t), cases, ~loading.misses(result.state.strain[cases])))
        faults = {"unsafe": over & result.passes, "wrong": wrong, "beyond the peak": over, "short of the peak": short}
        self.record(f"{path} peak", result.state, f"check({{}}, {path!r}, peak=True)", (loads,), faults)

    @confirmed
    def equilibrium(self, loads):
        state, count = self.section.equilibrium(loads, threads=1), len(loads)
        faults = {"wrong": state.ok & ~(self.admissible(state) & (self.error(state.forces, loads) <= OFF_PLANE))}
        if self.drawing.softens:
            cases, loading = self.trace(1 * self.moves(loads), 0 * loads, loads)
            loading.under_load()
            strain, (over, short) = state.strain[cases], self.against_peak(np.ones(count), cases, loading)
            later = loading.begun & (loading.highest_before(strain) > 1 + loading.slack)
            # A loading that was still rising at its limit may lead back within the limits, as it can without softening.
            horn = spread(count, cases, loading.ended & (loading.heights[-1] >= loading.peak) & (loading.peak < 1))
            horn &= self.drawing.softens_mildly
            faults["unsafe"], faults["refused"] = state.ok & over & ~horn, ~state.ok & short
            faults["not the first state"] = (
                state.ok & ~horn & ~self.is_plastic(loads[:, 0]) & spread(count, cases, later | loading.misses(strain))
            )
        else:
            faults["refused"] = self.verdicts(loads, 1 * ~state.ok) == CARRIED
        self.record("equilibrium", state, "equilibrium({})", (loads,), faults)

    @confirmed
    def curves(self, n, angle, kind, points=20):
        """Judges `moment_curvature` and `capacity(peak=True)`. `kind` is "na_angle" or "moment_angle"."""
        curve = self.section.moment_curvature(n, **{kind: angle}, points=points, threads=1)
        top = self.section.capacity(n, **{kind: angle}, peak=True, threads=1)
        start, way, count, by_curvature = np.outer(n, [1, 0, 0]), bending(angle), len(n), kind == "na_angle"

        def astray(state):
            """Whether any of a case's states is inadmissible or off its N or direction. Shape (cases, points)."""
            off = state.strain * [0, 1, 1] if by_curvature else state.forces / self.scale * [0, 1, 1]
            off = norm(np.cross(off, way[:, None])) - (OFF_PLANE * norm(off) if by_curvature else OFF_PLANE)
            sound = self.admissible(state) & (np.abs(state.n - n[:, None]) <= OFF_PLANE * self.scale[0]) & (off <= 0)
            return (state.ok & ~sound).any(-1)

        last, peak, ok = curve[:, -1], signed_moment(curve.peak.forces, way), curve.ok.any(-1)
        height, blur = signed_moment(top.forces, way), OFF_PLANE * self.scale[1]
        faults = {"NaN point": ok & ~(curve.ok.all(-1) & curve.peak.ok)}
        faults["wrong"] = astray(curve) | astray(curve.peak[:, None])
        above = signed_moment(curve.forces, way[:, None]) > peak[:, None] + blur
        faults["point above the peak"] = above.any(-1)
        tops, same = {"wrong": astray(top[:, None])}, np.abs(height - peak) <= OFF_SPAN * self.scale[1]
        if self.drawing.softens:
            cases, loading = self.trace(1 * ~self.is_plastic(n), start, way, by_curvature)
            begun = spread(count, cases, loading.begun & (loading.travel[-1] > loading.travel[0]))
            faults["off the loading"] = spread(count, cases, loading.misses(curve.strain[cases].swapaxes(0, 1)).any(0))
            faults["ends early"] = spread(count, cases, loading.goes_on(last.strain[cases]))
            # A moment at right angles to the curvature changes its sign there, so its greatest value is not defined.
            sideways = np.abs(dot(curve.peak.forces, way)) < OFF_SPAN * np.abs(peak)
            for found, value, answered in (faults, peak, ok), (tops, height, top.ok):
                over, short = self.against_peak(value, cases, loading)
                found["beyond the peak"], found["short of the peak"] = over & ~sideways, short & ~sideways
                found["refused"] = begun & ~answered
        else:
            met = (self.drawing.low < n) & (n < self.drawing.high)
            if not by_curvature:
                seen = self.witnesses(start, way * self.scale[1], self.ultimates.places(last.depth, last.na_angle))
                met = seen.any(seen.sure & (seen.t > seen.blur), count)
                t = np.array([signed_moment(each.forces, way) for each in (curve[:, 0], last)]) / self.scale[1]
                passed = (t[0, seen.case] + seen.blur < seen.t) & (seen.t < t[1, seen.case] - seen.blur - OFF_LINE)
                faults["passes a limit"] = seen.any(passed & seen.leaves & seen.sure, count)
                # The curve ends where its line first leaves, but the capacity may lie farther out, past a dent.
                leaves = seen.any(seen.leaves & (np.abs(seen.t - t[1, seen.case]) <= seen.blur + OFF_LINE), count)
                same |= leaves & (height > peak)
                plain = self.section.capacity(n, moment_angle=angle, threads=1)
                tops["peak differs without softening"] = (top.ok != plain.ok) | (
                    self.error(top.forces, plain.forces) > 0
                )
            faults["ends early"], faults["refused"] = last.ok & ~self.ultimate(last), met & ~ok
        # By na_angle, a moment that also points sideways may pass its greatest size even without softening.
        if self.drawing.softens or not by_curvature:
            tops["not the curve's peak"] = ok & (top.ok | (peak > blur)) & ~same
        faults = {"not converged": (curve.status == "not_converged").any(-1)} | faults
        self.record(f"curve by {kind}", last, f"moment_curvature({{}}, {kind}={{}}, {points=})", (n, angle), faults)
        self.record(f"peak by {kind}", top, f"capacity({{}}, {kind}={{}}, peak=True)", (n, angle), tops)


def flat(state):
    return state[np.ones(state.shape, bool)]


def spread(count, cases, values):
    """An array of `count` items with `values` at the indices `cases`, and zero or false elsewhere."""
    whole = np.zeros(count, values.dtype)
    whole[cases] = values
    return whole
