"""From a design file and an export to the bars of each member."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from ..._base import doubts, progress
from ..._base.errors import within
from ..._base.names import some
from ..._base.units import Units
from ..._column import Column
from ..._design.layouts import Layouts
from ..._design.search import Demand, judge_of
from ..._files import text
from ..._files.loads import assignments, axes, cells, reader
from ..._files.loads.review import require_ultimate
from ..._section import Section
from .. import export
from ..schedule import Choice, Matchers, Members
from . import etabs
from .file import Brief
from .sharing import Sharing

_MAY_BEND = (
    "the export cannot tell a straight pier of several areas from an L, a T or a C: if it is straight, name it in "
    'straight_piers, or write straight_piers = "*"'
)


class Designed(NamedTuple):
    layouts: Layouts
    layout: int
    governs: str


@dataclass
class Design:
    """Members go by their index in `names`."""

    brief: Brief
    forces: export.Export
    members: list[etabs.Member]
    names: Members
    skipped: list[int]
    skips: list[Choice]  #: Those of the design file that take a member with forces.
    designed: dict[int, Designed] = field(default_factory=dict)
    undesigned: dict[int, str] = field(default_factory=dict)  #: Each with the cause.


def _read(brief: Brief, path: text.PathLike) -> Design:
    given = brief.file
    options = reader.Options(combine=given.combinations, leave_out=given.leave_out, factored=given.factored)
    with within(text.label(path)):
        file = cells.opened(path, None)
        forces = export.read(file, options, lambda: assignments.read(file) if assignments.are_in(file) else {})
        members, names = etabs.members_of(file, forces)
    matchers, count = Matchers(names), len(members)
    taken = [(choice, matchers.rows(place, choice)) for place, choice in given.choices()]
    skips = np.any([np.zeros(count, bool), *(rows for _, rows in taken)], axis=0)
    straight = matchers.rows("straight_piers", Choice(member=given.straight_piers)) if given.straight_piers else skips
    matchers.warn_of_unmatched(brief.label)
    used = [choice for choice, rows in taken if rows[: len(forces.counts)].any()]
    design = Design(brief, forces, members, names, np.flatnonzero(skips).tolist(), used)
    for index in np.flatnonzero(~skips).tolist():
        if cause := members[index].cause or (_MAY_BEND if members[index].may_bend and not straight[index] else ""):
            design.undesigned[index] = cause
    return design


def _demands(design: Design, section: Section, members: list[int]) -> list[Demand]:
    forces, by_length = design.forces, defaultdict(list)
    for member in members:
        by_length[forces.table_of[member], design.members[member].length].append(member)
    scale, demands = Units(design.brief.units.length, design.brief.units.stress, "N", "N*mm").scale, []
    for (index, length), own in by_length.items():
        table, rows = forces.tables[index], forces.rows_of(np.array(own))
        loads = table._take(rows, *axes.oriented(table.forces[rows] * scale, table._reading, "local", None))
        require_ultimate(loads)
        judge = judge_of(section, design.brief.column(length))
        if judge.slender:
            doubts.refuse(doubts.unintended(None, judge.slender.column._doubts()))
        demands.append(Demand.of_table(judge, loads, np.repeat(own, forces.counts[own])))
    return demands


def _design_size(design: Design, members: list[int], threads: int | None, advance: Callable[[int], None]) -> None:
    brief = design.brief
    layouts = brief.layouts(design.members[members[0]].outline)
    lengths = {member: design.members[member].length for member in members}
    sharing = Sharing(layouts, _demands(design, layouts.template.section, members), lengths, threads)
    design.designed |= {
        at: Designed(layouts, *each) for at, each in sharing.choices(brief.file.layouts, advance).items()
    }


def _require_sound(brief: Brief, outline: etabs.Outline) -> None:
    """What is wrong for a plain column of this material is a fault of the design file, and not of any member."""
    section = brief.layouts(outline._replace(sizes=(600, 600))).template.section
    if settings := brief.column(3000):
        column = Column(section, **settings)
        doubts.refuse(doubts.unintended(None, column._doubts()))
        column._measured(np.ones(3), np.ones(3), column._usual_method, "exact", 1)


def design_building(path: text.PathLike, loads: text.PathLike, threads: int | None) -> Design:
    design = _read(brief := Brief(path), loads)
    by_size, aside = defaultdict(list), {*design.skipped, *design.undesigned}
    for index, member in enumerate(design.members):
        if index not in aside:
            by_size[member.outline].append(index)
    with within(brief.label):
        materials = {outline.material: outline for outline in by_size}
        if lacking := [repr(name) for name in materials if not brief.has_grade(name)]:
            raise ValueError(f"concrete: give a grade for each material of the export, and so for {some(lacking, 10)}")
        for outline in materials.values():
            _require_sound(brief, outline)
    with progress.bar("members", sum(map(len, by_size.values())), delay=0.5) as advance:
        for members in by_size.values():
            try:
                _design_size(design, members, threads, advance)
            except ValueError as error:
                design.undesigned |= dict.fromkeys(members, str(error))
                advance(len(members))
    return replace(
        design, designed=dict(sorted(design.designed.items())), undesigned=dict(sorted(design.undesigned.items()))
    )
