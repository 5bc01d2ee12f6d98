"""Loads that were read from a table."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base import value
from .._base.arguments import Array
from .._base.names import Names
from .._base.value import Stored, check_pickle

_COLUMNS = ("member", "story", "case", "station")


@dataclass(frozen=True)
class Reading:
    """How a table's columns became N, Mx and My."""

    terms: tuple[str, ...] = ()  #: For each of the three, its signed column with the unit.
    #: The direction in the section's drawing of each local axis of the program that wrote the table.
    axes: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    drawn: str = ""  #: "local", "plan" or "mapped", if the user has said how the section is drawn.
    station_unit: str = ""  #: If the table states one.

    @property
    def mapping(self) -> str:
        return ", ".join(f"{target} = {term}" for target, term in zip(("N", "Mx", "My"), self.terms, strict=True))


class Loads(Stored):
    """The loads of a table, from `read_loads`. Its length is their number.

    Attributes
    ----------
    forces : ndarray, shape (rows, 3)
        (N, Mx, My), compression positive, in N and N*mm unless `read_loads` was given `units`.
    rows : ndarray, shape (rows,)
        Each load's row in the file, counted from 1. A load that was made from several rows has the first of them.
    mapping : str
        Which columns, signs and units gave N, Mx and My.
    notes : tuple of str
        All else that a user should know: rows that were left out, envelopes, a guessed code page.

    Examples
    --------
    >>> loads = rc.read_loads("examples/forces.csv")
    >>> print(len(loads), loads.labels[0], loads.mapping, sep="; ")
    6; 1.35G + 1.5Q; N = N [kN], Mx = Mx [kNm], My = My [kNm]
    """

    __slots__ = ("_label_parts", "_labels", "_reading", "_roles", "forces", "mapping", "notes", "rows")

    def __init__(
        self, forces: Array, labels: tuple[str, ...], rows: NDArray[Any], mapping: str, notes: tuple[str, ...]
    ) -> None:
        self.forces, self._labels, self.rows, self.mapping, self.notes = forces, labels, rows, mapping, notes
        self._label_parts: Sequence[Names] = ()
        self._roles: Mapping[str, Names] = {}
        self._reading = Reading()

    def _named(self, label_parts: Sequence[Names], roles: Mapping[str, Names], reading: Reading) -> Loads:
        """Gives it the table's columns of text. A million labels are joined from them only if they are asked for."""
        self._label_parts, self._roles, self._reading = label_parts, roles, reading
        return self

    def _take(self, chosen: Any, forces: Array, reading: Reading) -> Loads:
        """The rows that `chosen` indexes, with other forces."""
        roles = {role: column[chosen] for role, column in self._roles.items()}
        labels = tuple(np.array(self._labels, object)[chosen]) if self._labels and not self._label_parts else ()
        loads = Loads(forces, labels, self.rows[chosen], reading.mapping if reading.terms else self.mapping, self.notes)
        return loads._named([part[chosen] for part in self._label_parts], roles, reading)

    def _at(self, stations: Names) -> Loads:
        """Gives it other stations, in its labels too."""
        old = self._column("station").texts
        parts = [stations if part.texts is old else part for part in self._label_parts]
        return self._named(parts, {**self._roles, "station": stations}, self._reading)

    def _label(self, row: int) -> str:
        if self._labels:
            return self._labels[row]
        return " / ".join(filter(None, (part.at(row) for part in self._label_parts))) or f"row {self.rows[row]}"

    def _column(self, role: str) -> Names:
        return self._roles.get(role) or Names.all("", len(self))

    @property
    def labels(self) -> tuple[str, ...]:
        """A label for each load."""
        if not self._labels:
            cells = zip(self.rows.tolist(), *(part.array() for part in self._label_parts), strict=True)
            self._labels = tuple(" / ".join(filter(None, parts)) or f"row {row}" for row, *parts in cells)
        return self._labels

    @labels.setter
    def labels(self, labels: tuple[str, ...]) -> None:
        self._labels = labels

    @property
    def member(self) -> NDArray[np.object_]:
        """Each load's column, pier or frame as text, shape (rows,); empty text if the table has no such column."""
        return self._column("member").array()

    @property
    def story(self) -> NDArray[np.object_]:
        """Each load's story, like `member`."""
        return self._column("story").array()

    @property
    def case(self) -> NDArray[np.object_]:
        """Each load's case or combination, like `member`."""
        return self._column("case").array()

    @property
    def station(self) -> NDArray[np.object_]:
        """Each load's place along its member, like `member`. It is a distance, a word such as Top, or a node."""
        return self._column("station").array()

    def table(self) -> dict[str, Any]:
        """Columns by name, as pandas and polars take them.

        Returns
        -------
        dict
            Each column has an entry for each load. Of `member`, `story`, `case` and `station`, it has those that the
            file has.

        Examples
        --------
        >>> list(rc.read_loads("examples/forces.csv").table())
        ['row', 'label', 'n', 'mx', 'my', 'case']
        """
        n, mx, my = self.forces.T
        named = {role: self._roles[role].array() for role in _COLUMNS if role in self._roles}
        return {"row": self.rows, "label": list(self.labels), "n": n, "mx": mx, "my": my, **named}

    def __getstate__(self) -> tuple[int, dict[str, Any]]:
        state = {name: getattr(self, name) for name in ("forces", "labels", "rows", "mapping", "notes")}
        return value.PICKLE_VERSION, state | {
            role: self._roles[role].array() for role in _COLUMNS if role in self._roles
        }

    def __setstate__(self, state: tuple[int, dict[str, Any]]) -> None:
        check_pickle(state[0])
        Loads.__init__(self, **{name: each for name, each in state[1].items() if name not in _COLUMNS})
        self._roles = {role: Names.of(state[1][role]) for role in _COLUMNS if role in state[1]}

    def __len__(self) -> int:
        return len(self.forces)

    def __repr__(self) -> str:
        return f"<Loads: {'; '.join([f'{len(self)} rows', self.mapping, *self.notes])}>"
