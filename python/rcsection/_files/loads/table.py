"""The rows of a load table, column by column, while they are being read."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any

import numpy as np

from ..._base.arguments import Array
from ..._base.names import Indices, Names, grouped
from ..._base.units import LENGTHS
from . import arrows, layout, numbers, units
from .cells import SAMPLE, Row, Sheet, as_text, cell_in, letters
from .layout import Header

_LABELLING = ("story", "member", "case", "step", "station")
_DITTOS = {'"', "''", "\N{DITTO MARK}", "\N{RIGHT DOUBLE QUOTATION MARK}", '-"-', "-//-", "ditto", "do.", "-do-"}


def _worded(header: Header, sample: list[Row]) -> list[int]:
    """The columns, other than the forces, in which some of these rows has a word."""
    forces = {source.index for source in header.sources.values()}
    return [
        index
        for index in range(len(header.names))
        if index not in forces and any((c := cell_in(row, index)) != "" and not numbers.is_number(c) for row in sample)
    ]


def _has_loads(row: Row, used: list[int]) -> bool:
    """Whether it has numbers in the columns of the forces, or N, Mx and My side by side in any others."""
    numeric = {index for index, cell in enumerate(row) if numbers.is_number(cell)}
    return numeric.issuperset(used) or any({index + 1, index + 2} <= numeric for index in numeric)


class Table:
    """The rows that are still wanted, and the notes so far. Columns go by their index in the file."""

    def __init__(self, sheet: Sheet, header: Header, notes: list[str]) -> None:
        self.header, self.notes, self.sheet = header, notes, sheet
        self._used = [source.index for source in header.sources.values()]
        for number, row in enumerate(sheet.head[: header.row], 1):
            if _has_loads(row, self._used):
                raise ValueError(f"row {number} has loads, but stands above the header in row {header.row + 1}")
        skip = header.row + 1
        below = [(n, row) for n, row in enumerate(sheet.head[skip:], skip + 1) if any(map(as_text, row))]
        self.row_of_units: Row = []
        if below and units.is_row_of_units(below[0][1], header):
            skip, self.row_of_units = below.pop(0)
        width = max(index for index, name in enumerate(header.names, 1) if name)
        self.roles = header.roles()
        self.labelling = {found[0] for role in _LABELLING if (found := self.roles[role])}
        self.sample = sample = [row for _, row in below[:SAMPLE]]
        worded = [index for index in _worded(header, sample) if index < width]
        if header.program is layout.OWN:
            self.labelling = {*self.labelling, *worded} or {0} - set(self._used)
        # A column that is blank at first may hold words further down.
        blank = (i for i in range(width) if header.names[i] and all(cell_in(row, i) == "" for row in sample))
        self.worded = {*worded, *(blank if len(below) > SAMPLE else ())} - set(self._used)
        self._body = skip, width

    def read(self, spare: Iterable[int]) -> None:
        """Reads the forces, the names, and these `spare` columns."""
        wanted = sorted({*self.labelling, *self.worded, *spare, *self.role_columns})
        vital = {*self._used, *self.role_columns}
        self.rows, self._cells, self.columns = self.sheet.body(*self._body, self._used, wanted, vital)
        arrows.release()
        #: For each row, its place among those that were first read.
        self.places: Indices = np.arange(len(self.rows), dtype=np.int32)
        #: (N, Mx, My) of each row. It has no columns until they are parsed.
        self.forces: Array = np.empty((len(self.rows), 0))

    def drop_spare(self) -> None:
        self.columns = {index: self.columns[index] for index in self.labelling | self.worded | self.role_columns}

    def fill_dittos(self) -> None:
        for index, column in self.columns.items():
            if not _DITTOS.isdisjoint(map(str.lower, column.texts)):
                self.columns[index] = column.filled_down(lambda text: text.lower() in _DITTOS)

    def find_other_roles(self) -> None:
        """Under headings of its own, a table may have a column of Max and Min, and one that names its loads."""
        free = sorted((self.labelling | self.worded).difference(*self.roles.values()))
        texts = {index: "\n".join(self.columns[index].texts[: 10 * SAMPLE]) for index in free}
        steps = [i for i in free if all(re.search(rf"(?im)^{side}(imum|\.)?$", texts[i]) for side in ("max", "min"))]
        self.roles["step"] = self.roles["step"] or steps[:1]
        free = [index for index in free if index not in steps]
        cases = [i for i in free if re.search("(?i)case|comb|load|fall", self.header.names[i])]
        cases += [i for i in free if re.search("(?is)max.*min|min.*max", texts[i])]
        cases += reversed(free) if self.header.program is layout.OWN else ()
        self.roles["case"] = self.roles["case"] or cases[:1]
        self.labelling |= {*self.roles["step"][:1], *self.roles["case"][:1]}

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def role_columns(self) -> set[int]:
        return set().union(*self.roles.values())

    def heading(self, index: int) -> str:
        """As it is written, with its unit."""
        return as_text(cell_in(self.sheet.head[self.header.row], index))

    def cell(self, row: int, index: int) -> str:
        """Where a cell is, for a message."""
        return f"row {self.rows[row]}, column {letters(index)} ({self.header.names[index]})"

    def column(self, role: str) -> Names:
        """The role's first column, or empty text for each row."""
        return self.columns[self.roles[role][0]] if self.roles[role] else Names.all("", len(self))

    @property
    def station_unit(self) -> str:
        """The unit of length that the table states for its stations, if any."""
        for index in self.roles["station"][:1]:
            for unit in cell_in(self.header.units, index), layout.bare(as_text(cell_in(self.row_of_units, index))):
                if unit.casefold() in LENGTHS:
                    return unit.casefold()
        return ""

    def put(self, role: str, column: Names) -> None:
        """Replaces the role's first column, or adds one."""
        if not self.roles[role]:
            self.roles[role] = [max([len(self.header.names), *self.columns]) + 1]
            self.labelling |= set(self.roles[role] if role in _LABELLING else ())
        self.columns[self.roles[role][0]] = column

    def use_nodes_as_stations(self) -> None:
        """Labels each row by its node, unless the table has a column of stations."""
        self.roles["station"] = self.roles["station"] or self.roles["node"]
        self.labelling.add(self.roles["station"][0])

    def forget(self, index: int) -> None:
        """Drops a column whose names have been put elsewhere."""
        self.roles = {role: [each for each in found if each != index] for role, found in self.roles.items()}
        self.labelling, self.worded = self.labelling - {index}, self.worded - {index}
        del self.columns[index]

    def take(self, chosen: Any) -> None:
        """Keeps the rows that `chosen` indexes, in that order."""
        self.rows, self.places, self.forces = self.rows[chosen], self.places[chosen], self.forces[chosen]
        self.columns = {index: column[chosen] for index, column in self.columns.items()}

    def place_keys(self) -> list[Indices]:
        """The codes of the columns that say where a load acts, as against which case it is of."""
        about_cases = [index for role in ("case", "step", "type") for index in self.roles[role]]
        keys = [self.columns[index].codes for index in about_cases]
        known = [*self.roles["story"], *self.roles["member"], *self.roles["station"][:1], *self.roles["node"][:1]]
        others = (self.labelling | self.worded) - {*known, *about_cases}
        cases = len(grouped(len(self), *keys)[1]) if others else 0
        known += [i for i in others if len(grouped(len(self), *keys, self.columns[i].codes)[1]) > cases]
        return [self.columns[index].codes for index in known]

    def place(self, row: int) -> str:
        """Where a row's load acts, for a message."""
        parts = " / ".join(filter(None, (self.column(role).at(row) for role in ("story", "member", "station"))))
        return f"row {self.rows[row]}" + (f" ({parts})" if parts else "")

    def parse(self, decimal: str | None) -> Array:
        """The numbers under the header's sources, shape (rows, sources)."""
        columns = [self._cells.pop(index) for index in self._used]
        if len(self) < len(columns[0].texts):
            columns = [column.take(self.places) for column in columns]
        by_commas = self.sheet.delimiter == ","
        return numbers.parse(columns, lambda row, column: self.cell(row, self._used[column]), decimal, by_commas)
