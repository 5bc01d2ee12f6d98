"""What some programs pack into their columns of names, unpacked into a member, a case and a station."""

from __future__ import annotations

import re

import numpy as np

from ..._base.names import Names
from .table import Table

#: Robot names the two bounds of an envelope of its own combinations as in ULS+ and ULS-.
_ROBOT_BOUND = re.compile(r"([A-Z:]{3,8})([-+])")


def _robot_type(case: str) -> str:
    """A bare number is a load case, or with the rule that joins its modes a spectrum."""
    if re.fullmatch(r"\d+", case):
        return "Load case"
    return "Response spectrum" if re.fullmatch(r"\d+ *\((CQC|SRSS)\)", case) else "Combination" * ("(C)" in case)


def _robot(table: Table) -> None:
    """Member/Node/Case. An envelope's table has MAX, MIN and >> in its place."""
    (index,), packed = table.roles["packed"], table.column("packed")
    if (odd := packed.where(lambda text: not re.fullmatch(r"\d+\s*/\s*\d+\s*/.+", text))).any():
        row = int(odd.argmax())
        raise ValueError(f"{table.cell(row, index)}: {packed.at(row)!r} is not a member, a node and a case")
    parts = [[*map(str.strip, text.split("/", 2)), "", ""] for text in packed.texts]
    member, node, case = (Names.of(each[i] for each in parts)[packed.codes] for i in range(3))
    table.forget(index)
    if case.where(_ROBOT_BOUND.fullmatch).any():
        bounds = {text: found for text in case.texts if (found := _ROBOT_BOUND.fullmatch(text))}
        table.put("step", case.mapped(lambda text: {"+": "Max", "-": "Min"}[text[-1]] if text in bounds else ""))
        case = case.mapped(lambda text: bounds[text][1] if text in bounds else text)
    for role, column in ("member", member), ("case", case), ("type", case.mapped(_robot_type)), ("node", node):
        if role not in table.header.named:
            table.roles[role] = []
            table.put(role, column)
    table.use_nodes_as_stations()


def _saf(table: Table) -> None:
    """A row has a load case or a combination, and a member or a rib, each in a column of its own."""
    for role in ("case", "member"):
        for index in table.roles[role][1:]:
            first, every = table.column(role), np.arange(len(table))
            table.put(role, Names.joined([table.columns[index], first])[every + len(table) * first.where(bool)])
            table.forget(index)


def unpack(table: Table) -> None:
    if table.roles["packed"]:
        _robot(table)
    if "resultfor" in table.header.keys:
        _saf(table)
