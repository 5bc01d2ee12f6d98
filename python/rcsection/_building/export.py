"""The forces of a whole building, from all the sheets of one file."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from .._base import doubts
from .._base.errors import within
from .._base.names import Indices, Names, grouped, some
from .._base.units import Units
from .._files.loads import cells, choosing, reader
from .._files.loads.table import Table
from .._results.loads import Loads
from .schedule import Members


class Export(NamedTuple):
    """The loads of each sheet, in N and N*mm. The arrays have an entry for each of the `members`."""

    tables: list[Loads]
    sheets: list[str]
    members: Members
    table_of: Indices
    #: The rows of every table, with those of each member together: from its `starts`, for its `counts`.
    order: Indices
    starts: Indices
    counts: Indices
    #: The section that the export assigns to each member that has no forces, by that member's name.
    absent: Mapping[str, str]

    def rows_of(self, members: Indices) -> Indices:
        """The rows of these members in their table, one member after another."""
        counts = self.counts[members]
        places: Indices = np.repeat(self.starts[members] - np.cumsum(counts) + counts, counts) + np.arange(counts.sum())
        return self.order[places]


def _member_names(story: Names, member: Names) -> dict[str, None]:
    firsts = grouped(len(member.codes), story.codes, member.codes)[1]
    return {
        " / ".join(filter(None, each)): None for each in zip(story[firsts].array(), member[firsts].array(), strict=True)
    }


def _named_loads(table: Table, options: reader.Options) -> Loads:
    choosing.require_role(table, "member")
    may_lose = options.member is None and options.story is None
    may_lose &= bool(options.case is not None or options.combine or options.leave_out)
    before = _member_names(table.column("story"), table.column("member")) if may_lose else {}
    loads = reader.loads_of(table, Units(), options)
    for role in ("member", "story"):
        blank = loads._column(role).where(lambda name: not name)
        if blank.any() and (role == "member" or not blank.all()):
            raise ValueError(f"row {loads.rows[blank.argmax()]} names no {role}")
    after = _member_names(loads._column("story"), loads._column("member")) if before else {}
    if lost := [name for name in before if name and name not in after]:
        cause = f"no load is left for {some(lost, 10)}, which {'are' if len(lost) > 1 else 'is'} not checked"
        doubts.report(
            doubts.DesignWarning(f"{cause}: none of the cases that are chosen or combined is there", "unchecked")
        )
    return loads


def _own_choices(tables: dict[str, Table], options: reader.Options) -> dict[str, reader.Options]:
    """The options for each of several sheets, with the chosen names that it has. A sheet that has none is left out."""
    found = {name: options for name, table in tables.items() if len(table)} or dict.fromkeys(tables, options)
    for role in ("story", "member") if len(found) > 1 else ():
        for name in choosing.as_names(chosen) if (chosen := getattr(options, role)) is not None else ():
            if not any(choosing.has_name(table, role, name) for table in tables.values()):
                raise ValueError(f"no row of any sheet has the {role} {name!r}")
        for sheet, own in list(found.items()) if chosen is not None else ():
            names = [name for name in choosing.as_names(chosen) if choosing.has_name(tables[sheet], role, name)]
            found[sheet] = replace(own, **dict[str, Any]({role: names}))
            if not names:
                del found[sheet]
    if not found:
        raise ValueError("no row has both the chosen member and the chosen story")
    return found


def _read_sheets(file: cells.File, options: reader.Options) -> dict[str, Loads]:
    found, notes = reader.load_sheets(file, options)

    def place(name: str) -> AbstractContextManager[None]:
        return within(f"sheet {name!r}") if len(found) > 1 else nullcontext()

    tables, loads = {}, {}
    for sheet, header in found:
        with place(sheet.name):
            tables[sheet.name] = reader.table_of(sheet, header, [*notes])
    for name, own in _own_choices(tables, options).items():
        with place(name):
            loads[name] = _named_loads(tables.pop(name), own)
    return loads


def _with_sections(columns: list[Names], assigned: Mapping[tuple[str, str], str]) -> tuple[Members, dict[str, str]]:
    """From the story, the name and the unique name of each member. Also the assignments that no member takes."""
    folded = zip(*(column.mapped(str.casefold).array() for column in columns), strict=True)
    keys = [next((key for key in ((s, m), ("", u), ("", m)) if key in assigned), ("", "")) for s, m, u in folded]
    absent = {" / ".join(filter(None, key)): assigned[key] for key in sorted(assigned.keys() - set(keys))}
    story, member, unique = columns
    return Members(story, member, unique, Names.of(assigned.get(key, "") for key in keys)), absent


def read(file: cells.File, options: reader.Options, assigned: Callable[[], Mapping[tuple[str, str], str]]) -> Export:
    """`assigned` gives the sections, as `assignments.read` does."""
    roles = "story", "member", "unique"
    sheets = _read_sheets(file, options)
    tables = list(sheets.values())
    groups = [grouped(len(each), *(each._column(role).codes for role in roles)) for each in tables]
    pairs = list(zip(tables, groups, strict=True))
    columns = [Names.joined([each._column(role)[firsts] for each, (_, firsts) in pairs]) for role in roles]
    members, absent = _with_sections(columns, assigned())
    table_of = np.repeat(np.arange(len(tables)), [len(firsts) for _, firsts in groups])
    twins, firsts = grouped(len(table_of), members.story.codes, members.member.codes)
    if (twice := table_of[firsts][twins] != table_of).any():
        advice = "join the sheets, or rename a member; or in a check, choose with sheet (--sheet)"
        raise ValueError(f"several sheets hold the forces of {members.listed(twice)}: {advice}")
    counts = np.concatenate([np.bincount(of_row) for of_row, _ in groups])
    order = np.concatenate([np.argsort(of_row, kind="stable").astype(np.int32) for of_row, _ in groups])
    return Export(tables, list(sheets), members, table_of, order, np.cumsum(counts) - counts, counts, absent)
