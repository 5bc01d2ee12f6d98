"""Tables of the forces that joints put on a member's ends. At the far end, these are the internal forces reversed."""

from __future__ import annotations

import re

import numpy as np

from ..._base.names import Flags, Names, grouped
from .table import Table

#: Two axial forces count as opposite if their sum is less than this share of the larger. Self-weight makes them differ.
_OPPOSITE = 0.35
#: A table is judged by this share of its pairs of rows.
_MOST_PAIRS = 0.75


def _filled_down(column: Names) -> Names:
    return column.filled_down(lambda text: not text)


def far_ends(table: Table) -> Flags:
    """Fills blank cells from above, and says which rows are at a far end. A member's first node is its start."""
    for index in (index for role in ("story", "member", "case", "node") for index in table.roles[role]):
        table.columns[index] = _filled_down(table.columns[index])
    table.notes.append(
        "the table holds end forces: each member's first node is taken as its start, and the signs at its other end "
        "are turned"
    )
    if not (table.roles["node"] and table.roles["member"]):
        if len(table) % 2:
            raise ValueError("end forces need columns for the member and the node, or else their rows in pairs")
        return np.asarray(np.arange(len(table)) % 2 == 1)
    table.use_nodes_as_stations()
    nodes = table.column("node").codes
    members, firsts = grouped(len(table), table.column("story").codes, table.column("member").codes)
    counts = np.bincount(members[grouped(len(table), members, nodes)[1]])
    if (counts != 2).any():
        member = (counts != 2).argmax()
        raise ValueError(
            f"row {table.rows[firsts[member]]}: member {table.column('member').at(firsts[member])} has "
            f"{counts[member]} node{'s' * int(counts[member] > 1)}, not two, so its start cannot be told from its far "
            "end. Give the whole table; or if the signs have been turned already, end_forces=False (--no-end-forces)"
        )
    far = np.asarray(nodes != nodes[firsts][members])
    cases = grouped(len(table), members, table.column("case").codes)[0]
    lone = np.bincount(cases, 2 * far - 1)[cases] != 0
    for index in table.worded:
        lone |= table.columns[index].where(re.compile(r"(max|min) [fm][xyz]\b", re.IGNORECASE).match)
    if lone.any():
        raise ValueError(
            f"{table.place(int(lone.argmax()))} is no half of a pair of end forces: a summary will not do, so give the "
            "whole table. If its signs are those of internal forces, give end_forces=False (--no-end-forces)"
        )
    return far


def _oppose(near: np.ndarray, far: np.ndarray) -> bool:
    size = np.maximum(np.abs(near), np.abs(far))
    return bool(size.any() and np.mean((np.abs(near + far) < _OPPOSITE * size)[size > 0]) >= _MOST_PAIRS)


def _pairs_oppose(table: Table) -> bool:
    """Whether the two rows of each member and case, or else successive rows, have opposite axial forces."""
    keys = [_filled_down(table.column(role)).codes for role in ("story", "member", "case", "step")]
    groups, firsts = grouped(len(table), *keys)
    n = table.forces[:, 0]
    if 2 * len(firsts) == len(table) and (np.bincount(groups) == 2).all():
        return _oppose(*n[np.argsort(groups, kind="stable")].reshape(-1, 2).T)
    return bool(table.roles["node"]) and len(table) % 2 == 0 and _oppose(n[::2], n[1::2])


def turn(table: Table, far: Flags) -> None:
    """`far` is for the rows as they were first read."""
    table.forces = np.where(far[table.places, None], -table.forces, table.forces) + 0.0
    if _pairs_oppose(table):
        raise ValueError(
            "read as end forces, the members would be in tension at one end and in compression at the other. "
            "If the signs have been turned already, give end_forces=False (--no-end-forces)"
        )


def refuse_if_likely(table: Table) -> None:
    if _pairs_oppose(table):
        raise ValueError(
            "the rows come in pairs with opposite axial forces, as end forces do, whose signs reverse at the far end: "
            "say whether they are with end_forces (--end-forces or --no-end-forces)"
        )
