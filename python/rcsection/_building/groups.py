"""The members of one table that share a section, and how it is drawn."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from .._analyses.boxes import CORNERS
from .._analyses.check import measured
from .._base.figures import worst_first
from .._base.units import Units
from .._files.loads import axes, envelopes
from .._files.loads.review import Judge, inside, require_one_verdict, require_ultimate

if TYPE_CHECKING:
    from .._base.arguments import Array
    from .._base.names import Flags, Indices
    from .._column import ColumnCheck
    from .._files.loads.slender import Slender
    from .._files.opened import Opened
    from .._results.check import Check
    from .._results.loads import Loads, Reading
    from .export import Export

#: Members are checked in batches of about so many loads, which bounds the memory.
_BATCH = 50_000


class Drawn(NamedTuple):
    """A section file, and how its drawing lies to the local axes. `column` is the schedule's, as JSON."""

    path: str
    axes: str | None
    axis_angle: float | None
    column: str
    waives_length: bool


class Worst(NamedTuple):
    """The governing load of each member; then one more, the load with the greatest N."""

    loads: Loads
    check: Check  #: For a column, that of its section under the design loads.
    column: ColumnCheck | None = None

    @property
    def result(self) -> Check | ColumnCheck:
        return self.check if self.column is None else self.column


@dataclass(frozen=True)
class Group:
    name: str  #: The section's file, as the schedule writes it.
    opened: Opened
    drawn: Drawn
    export: Export
    members: Indices
    slender: Slender | None

    @property
    def table(self) -> Loads:
        return self.export.tables[int(self.export.table_of[self.members[0]])]

    def _in_section(self, rows: Indices) -> tuple[Array, Reading]:
        units, table = self.opened.units, self.table
        forces = table.forces.take(rows, 0) * Units(units.length, units.stress, "N", "N*mm").scale
        reading = replace(table._reading, shows_length=table._reading.shows_length and not self.drawn.waives_length)
        return axes.oriented(forces, reading, self.drawn.axes, self.drawn.axis_angle)

    def loads(self, rows: Indices) -> Loads:
        """These rows of the table, in the section's units and axes."""
        return self.table._take(rows, *self._in_section(rows))

    def _worst_of_columns(self, judge: Judge) -> Worst:
        loads, result, sources, notes = judge.verdict(self.loads(self.export.rows_of(self.members)))
        owners = np.repeat(np.arange(len(self.members)), self.export.counts[self.members])[sources[:, 0]]
        order = worst_first(result.utilisation)
        rows = np.r_[order[np.unique(owners[order], return_index=True)[1]], loads.forces[:, 0].argmax()]
        loads, worst = loads._take(rows, loads.forces[rows], loads._reading), result[rows]
        loads.notes = (*loads.notes, *notes)
        return Worst(loads, worst._section_check(), worst)

    def of_member(self, member: Indices, path: str, peak: bool) -> tuple[Loads, Check | ColumnCheck]:
        """All the loads of one member, and their check."""
        judged = Judge(self.opened.section, self.slender, path, peak).table(self.loads(self.export.rows_of(member)))
        return judged.loads, judged.result

    def worst(self, path: str, peak: bool, threads: int | None) -> Worst:
        judge = Judge(self.opened.section, self.slender, path, peak, threads=threads)
        if self.slender:
            return self._worst_of_columns(judge)
        counts, found, heaviest = self.export.counts[self.members], [], []
        batches = np.flatnonzero(np.diff(np.cumsum(counts) // _BATCH)) + 1
        for members, sizes in zip(np.split(self.members, batches), np.split(counts, batches), strict=True):
            rows = self.export.rows_of(members)
            loads = self.loads(rows)
            require_ultimate(loads)
            worst, forces, passes = _worst_of_members(judge, loads, sizes)
            if loads._reading.lacks_axes:
                require_one_verdict(loads, np.repeat(passes != _pass(judge, axes.swapped(loads), sizes), sizes))
            judge.require_length(loads, np.repeat(passes, sizes))
            found.append((rows[worst], forces))
            heaviest.append(rows[loads.forces[:, 0].argmax()])
        rows, forces = map(np.concatenate, zip(*found, strict=True))
        loads = self.loads(np.r_[rows, max(heaviest, key=lambda row: self.table.forces[row, 0])])
        moved = np.flatnonzero((forces != loads.forces[:-1]).any(-1))
        loads = inside(loads, moved, forces[moved])
        return Worst(loads, measured(judge.section, loads.forces, path, peak, "exact", threads))


def _governing(usage: Array, starts: Indices) -> tuple[Indices, Array]:
    """The index of each member's first load with the greatest utilisation, and that. NaN counts as greatest of all."""
    greatest = np.maximum.reduceat(usage, starts)
    found = np.flatnonzero((usage == np.repeat(greatest, np.diff(starts, append=len(usage)))) | np.isnan(usage))
    return found[np.searchsorted(found, starts)], greatest


def _worst_of_members(judge: Judge, loads: Loads, sizes: Indices) -> tuple[Indices, Array, Flags]:
    """For members of so many rows each: the row that governs, its load or one inside its box, and whether it passes."""
    starts, forces, boxes = np.cumsum(sizes) - sizes, loads.forces, envelopes.boxes(loads._column("step"))
    each = judge.usage(forces[:, None])[:, 0]
    worst, usage = _governing(each, starts)
    rows, worse = judge.worse_inside(forces, boxes, np.repeat(usage, sizes)[boxes[:, 0]])
    if len(rows):
        forces = forces.copy()
        forces[rows] = worse
        each[rows] = judge.usage(worse[:, None])[:, 0]
        worst, usage = _governing(each, starts)
    return worst, forces[worst], usage <= 1


def _pass(judge: Judge, loads: Loads, sizes: Indices) -> Flags:
    """Whether each member passes. Most do so by far, which the corners of one box around all their loads show."""
    starts = np.cumsum(sizes) - sizes
    low, high = (each.reduceat(loads.forces, starts)[:, None] for each in (np.minimum, np.maximum))
    passes = judge.usage(np.where(CORNERS, high, low)).max(-1) * judge.reach <= 1
    if len(rows := np.flatnonzero(np.repeat(~passes, sizes))):
        rest = loads._take(rows, loads.forces[rows], loads._reading)
        passes[~passes] = _worst_of_members(judge, rest, sizes[~passes])[2]
    return np.asarray(passes)
