"""Which rows of a table are loads to check: those that the user chose, and no mode shapes."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any

import numpy as np

from ..._base.names import Flags, some
from ..documents import suggest
from .cells import as_text
from .table import Table


def require_role(table: Table, role: str) -> None:
    if not table.roles[role]:
        raise ValueError(f"no column names the {role}: give it in columns (--columns {role}=NAME)")


def rows_named(table: Table, role: str, name: str) -> Flags:
    """The rows that have this name in the first of the role's columns that has it at all. Letter case is ignored."""
    folded = name.casefold()
    for index in table.roles[role]:
        if (rows := table.columns[index].where(lambda text: text.casefold() == folded)).any():
            return rows
    raise ValueError(f"no row has the {role} {name!r}; {suggest(name, table.column(role).used()[:200])}")


def has_name(table: Table, role: str, name: str) -> bool:
    return any(name.casefold() in map(str.casefold, table.columns[index].texts) for index in table.roles[role])


def as_names(chosen: Any) -> list[str]:
    is_list = isinstance(chosen, Iterable) and not isinstance(chosen, str)
    return [as_text(name) for name in (chosen if is_list else [chosen])]


def select(table: Table, role: str, chosen: Any) -> None:
    if chosen is None:
        return
    require_role(table, role)
    names = as_names(chosen)
    wanted = np.zeros(len(table), bool)
    for name in names:
        wanted |= rows_named(table, role, name)
    if (blank := table.column(role).where(lambda text: not text)).any():
        # A row without a name, as under a merged cell, may well belong to the chosen name.
        raise ValueError(f"row {table.rows[blank.argmax()]} names no {role}, so it cannot be chosen or left out")
    table.take(wanted)
    table.notes.append(f"{role} {some(names)} was chosen: {np.count_nonzero(~wanted)} other rows are left out")


def leave_out(table: Table, names: list[str]) -> None:
    """A case that STAAD calls "1 DEAD" goes by its number and by its title too."""
    folded, cases = set(map(str.casefold, names)), table.column("case")

    def is_named(text: str) -> bool:
        number, _, title = text.casefold().partition(" ")
        return not folded.isdisjoint([text.casefold(), *[number, title] * number.isdigit()])

    if names and (rows := cases.where(is_named)).any():
        table.notes.append(f"these cases are left out by name: {some(cases[rows].used(), 20)}")
        table.take(~rows)


def drop_modes(table: Table) -> None:
    """Leaves out the rows of mode shapes, which have an arbitrary scale and so are not loads."""
    for role, pattern in (("type", "(?!.*hist).*(modal|modeigen|modritz|buckling)"), ("step", "mode$")):
        for index in table.roles[role]:
            if (modes := table.columns[index].where(re.compile(pattern, re.IGNORECASE).match)).any():
                table.notes.append(f"mode shapes are no load cases, and are left out: row {some(table.rows[modes])}")
                table.take(~modes)


def note_total(table: Table) -> None:
    rest, last = table.forces[:-1], table.forces[-1]
    if len(rest) > 1 and last.any() and np.allclose(rest.sum(0), last, rtol=1e-4, atol=0):
        table.notes.append(
            f"row {table.rows[-1]} is the sum of those above it: if it is a total and no load, remove it"
        )
