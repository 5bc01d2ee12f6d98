"""The verdict on a table, which says more than its rows: it has boxes, local axes and the lengths of its members."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..._analyses.boxes import worst_inside
from ..._analyses.check import measured, measured_in_parts
from ..._base import family
from ..._base.errors import within
from ..._base.figures import figure
from ..._base.names import Flags, Indices, Names, any_of_group, some
from ..._base.units import LENGTHS, Units
from ..._column import Column
from ..._column.findings import arms
from ..._column.slenderness import is_slender
from ...laws import StressBlock
from . import axes, envelopes, stations
from .slender import Slender, require_radial

if TYPE_CHECKING:
    from ..._base.arguments import Array
    from ..._model.fibres import Method
    from ..._results.loads import Loads, TableForces
    from ..._results.required_steel import RequiredSteel
    from ..._section import Section

#: No load in a box is taken to be worse than its corners by more than this factor: where phi, a block or softening may
#: fold the surface, and where it can only have shallow dents. Phi alone spans 0.9/0.6.
_FOLDED, _DENTED = 1.7, 1.05
#: Stations may span this many times the length, for rounding.
_LONGEST = 1.01
#: Steel is sized for a load from inside a box that is this much greater, so that few rounds settle it.
_MARGIN, _ROUNDS = 1 + 1e-4, 40


class Judged(NamedTuple):
    """The `loads` that were checked: a table's, or for a column those of its paired ends."""

    loads: Loads
    result: Any
    sources: Indices  #: Shape (loads, 2): the index of each end's row in the table.
    notes: list[str]


def inside(loads: Loads, rows: Indices, values: Array) -> Loads:
    """The loads, with those from inside their boxes in place of these rows."""
    if not len(rows):
        return loads
    forces, steps = loads.forces.copy(), Names.joined([loads._column("step"), Names.of([envelopes.INSIDE])])
    forces[rows], order = values if values.ndim == 2 else stations.greater(values), np.arange(len(loads))
    order[rows] = len(loads)
    return loads._take(slice(None), forces, loads._reading)._with("step", steps[order])


def _listed(loads: Loads, chosen: Flags) -> str:
    """The members of these rows."""
    members, firsts = stations.members_of(loads)
    rows = firsts[np.unique(members[chosen])]
    names = (
        " / ".join(filter(None, (loads._column(role).at(row) for role in ("story", "member")))) for row in rows[:5]
    )
    return some([*(name or "the member" for name in names), *rows[5:]])


def require_one_verdict(loads: Loads, differs: Flags) -> None:
    """`differs` marks rows of the members whose verdict changes when Mx and My are swapped."""
    if differs.any():
        raise ValueError(
            f"the verdict on {_listed(loads, differs)} depends on how the section is drawn, which nothing says: "
            f"{axes.taken(loads._reading)}, and with the two swapped it differs. Give axes (--axes) as local or plan"
        )


def require_ultimate(loads: Loads) -> None:
    """Refuses a verdict on the strength of a member that has only loads for service."""
    if loads._reading.has_service:
        from .cases import for_service_alone

        if (alone := for_service_alone(loads, stations.members_of(loads)[0])).any():
            raise ValueError(
                f"{_listed(loads, alone)} has only loads for service ({some(loads._column('case')[alone].used())}): "
                "give the ultimate combinations, or if these are the design loads, factored=True (--factored)"
            )


@dataclass(frozen=True)
class Judge:
    """Checks a table's loads, in the section's units, on a section or on a `slender` column of it."""

    section: Section
    slender: Slender | None = None
    path: str = "radial"
    peak: bool = False
    method: Method = "exact"
    threads: int | None = None
    #: Whether a column's rows are paired by their stations. If not, each row acts at both ends.
    pairs: bool = True
    shown: bool | None = False  #: Whether a long check has a progress bar; None for on a terminal.

    def __post_init__(self) -> None:
        if self.slender:
            require_radial(self.path, self.peak)

    @cached_property
    def reach(self) -> float:
        """How many times worse than its corners a load in a box may be. A column's dents cost too much to look for."""
        section = self.section
        if section._factored or section._softens or any(isinstance(p.law, StressBlock) for p in section.parts):
            return _FOLDED
        return 1.0 if self.slender else _DENTED

    def _prepared(self, given: Loads) -> stations.Paired:
        if self.slender and self.pairs:
            return self.slender.paired(given)
        rows = np.broadcast_to(np.arange(len(given))[:, None], (len(given), 2))
        return stations.Paired(given, given.forces[rows] if self.slender else given.forces, rows, [])

    def _check(self, values: Array) -> Any:
        if self.slender:
            return self.slender.check(values, self.method, self.threads, self.shown)
        check = measured_in_parts if self.shown is None else measured
        return check(self.section, values, self.path, self.peak, self.method, self.threads)

    def usage(self, values: Array) -> Array:
        """The utilisations of loads of shape (cases, points, ...)."""
        found = replace(self, shown=False)._check(values.reshape(-1, *values.shape[2:]))._utilisation
        return np.reshape(found, values.shape[:2])

    def worse_inside(self, values: Array, boxes: Indices, floor: Any) -> tuple[Indices, Array]:
        """For boxes with a load that is worse than their corners: the row of the worst corner, and that load.

        A box is searched if it may reach its `floor`; or where the surface has only dents, if it may yet fail.
        """
        none = np.empty(0, int), values[:0]
        if self.reach == 1 or not len(boxes):
            return none
        floor = np.broadcast_to(floor if self.reach == _FOLDED else np.where(floor <= 1, 1, np.nan), len(boxes))
        boxes, floor = boxes[np.isfinite(floor)], floor[np.isfinite(floor)]
        own = self.usage(values[boxes])
        top = own.max(-1)
        near = (top * self.reach > floor) & (top < (np.inf if self.reach == _FOLDED else 1))
        if not near.any():
            return none
        top, rows = top[near], boxes[near, own[near].argmax(-1)]
        loads, found = worst_inside(values[boxes[near]], self.usage)
        worse = found > top * (1 + 1e-9)
        return rows[worse], loads[worse]

    def table(self, given: Loads) -> Judged:
        """Every load, with the worst of each box in place of its worst corner."""
        loads, values, sources, notes = self._prepared(given)
        result = self._check(values)
        floor = np.fmin(result._utilisation.max(initial=0), 1)
        rows, worse = self.worse_inside(values, envelopes.boxes(loads._column("step")), floor)
        if len(rows):
            values = values.copy()
            values[rows] = worse
            result = self._check(values)
        return Judged(inside(loads, rows, worse), result, sources, notes)

    def require_length(self, given: Loads, passes: Flags | bool = True) -> None:
        """Refuses a member that `passes`, if its stations show that it is longer than stated, or needs a length."""
        section = self.section
        if not (given._reading.shows_length and (self.slender or section.code) and np.any(passes)):
            return
        unit = (section.units or Units()).length
        stated = float(self.slender.column.length) * LENGTHS[unit] if self.slender else None
        spans = np.where(passes, stations.spans(given, stated), np.nan)
        if stated:
            wrong, cause = (
                spans > _LONGEST * stated,
                f"more than the column's length, {stated / LENGTHS[unit]:g} {unit}",
            )
        else:
            wrong, cause = self._are_slender(given, spans), "which is slender by the code, and no length is given"
        if wrong.any():
            longest = figure(spans[wrong].max() / LENGTHS[unit])
            raise ValueError(
                f"the stations of {_listed(given, wrong)} span up to {longest} {unit}, "
                f"{cause}: state the length in column (rc.Column), or to go without it, read the table with "
                "waive_length=True (--waive-length)"
            )

    def _are_slender(self, given: Loads, spans: Array) -> Flags:
        """Equal end moments are the worst, so only the members that are slender under those have their ends paired."""
        members, firsts = stations.members_of(given)
        heaviest = np.full((len(firsts), 1, 1), -np.inf)
        np.maximum.at(heaviest[:, 0, 0], members, given.forces[:, 0])
        centric = heaviest * np.ones((2, 1)) * arms(self.section)
        found = is_slender(self.section, spans[firsts], centric)[members]
        if len(rows := np.flatnonzero(found)):
            pairs = stations.paired(given._take(rows, given.forces[rows], given._reading), None, arms(self.section))
            found[rows], own = False, rows[pairs.sources[:, 0]]
            found[own] = is_slender(self.section, spans[own], pairs.ends)
        return found

    def verdict(self, given: Loads) -> Judged:
        """`table`, unless the verdict on a member rests on a guess about its axes or its length."""
        require_ultimate(given)
        judged, reading = self.table(given), given._reading
        if reading.lacks_axes or reading.shows_length:
            members = stations.members_of(given)[0]

            def passes(each: Judged) -> Flags:
                failing = np.zeros(len(members), bool)
                failing[each.sources[~each.result.passes, 0]] = True
                return ~any_of_group(members, failing)

            passing = passes(judged)
            if reading.lacks_axes:
                require_one_verdict(given, passing != passes(self.table(axes.swapped(given))))
            self.require_length(given, passing)
        return judged

    def sized(self, given: Loads, size: Callable[[Array], RequiredSteel]) -> Judged:
        """The steel that `size` finds for the loads, with those inside their boxes that would fail with less."""
        require_ultimate(given)
        self.require_length(given)
        loads, values, sources, notes = self._prepared(given)
        boxes, worst = envelopes.boxes(loads._column("step")), values.copy()
        for _ in range(_ROUNDS):
            result = size(worst)
            column = result.section.column
            judge = replace(
                self, section=column.section if column else result.section, slender=column and Slender(column)
            )
            rows, worse = judge.worse_inside(values, boxes[: len(boxes) * result.enough], 1.0)
            failing = ~(judge.usage(worse[:, None])[:, 0] <= 1 + 1e-9)
            if not failing.any():
                break
            worst[rows[failing]] = _MARGIN * worse[failing]
        else:
            raise ValueError("the steel for the loads inside an envelope did not settle: give its combinations")
        if given._reading.lacks_axes and result.enough:
            other = judge.table(axes.swapped(given))
            require_one_verdict(other.loads, ~(other.result._utilisation <= _MARGIN))
        rows = np.flatnonzero((worst != values).reshape(len(values), -1).any(-1))
        return Judged(inside(loads, rows, worst[rows]), result, sources, notes)


def solved(forces: TableForces, subject: Any, solve: Callable[[Any, Any], Any], sizes: bool, options: Any) -> Any:
    """As `heeded`. Each member of a family, and each multiple of the table, finds its own worst loads first."""

    def judged(one: Any, some: TableForces) -> Judged:
        is_column = isinstance(one, Column)
        judge = Judge(one.section, Slender(one), pairs=False, **options) if is_column else Judge(one, **options)
        if sizes:
            return judge.sized(some._loads(), lambda values: solve(one, values[:, 0] if is_column else values))
        return judge.verdict(some._loads())

    if not subject.shape and forces.ndim == 2:
        return judged(subject, forces).result
    family.by_member(np.asarray(forces), subject.shape, 1)  # It refuses shapes that do not fit.
    skipped = np.broadcast_to(np.asarray(getattr(subject, "section", subject).skipped, bool), subject.shape)
    worst: Any = np.ones((*subject.shape, 1)) * forces
    places = np.broadcast_to(np.arange(skipped.size).reshape(subject.shape), worst.shape[:-1])
    of_rows = [axis for axis in range(places.ndim) if np.ptp(worst._rows, axis).any()]
    if any(np.ptp(places, axis).any() for axis in of_rows):
        raise ValueError(
            "this would give each member of the family another row of the table. To give each all the rows, index the "
            "family with [..., None]; to take the rows as they stand, pass np.asarray(loads.forces)"
        )
    found = np.array(worst)
    for at in np.ndindex(*(1 if axis in of_rows else size for axis, size in enumerate(places.shape))):
        cases = tuple(slice(None) if axis in of_rows else slice(each, each + 1) for axis, each in enumerate(at))
        member = tuple(map(int, np.unravel_index(places[at], subject.shape)))
        if not skipped[member]:
            with within(f"at index {list(member)}") if member else nullcontext():
                own = judged(family.pick(subject, subject.shape, member) if member else subject, worst[cases])
            found[cases] = own.loads.forces.reshape(found[cases].shape)
    return solve(subject, found)
