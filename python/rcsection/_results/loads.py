"""Loads that were read from a table."""

from __future__ import annotations

import operator
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base import value
from .._base.arguments import Array
from .._base.names import Names
from .._base.portable import Portable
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
    faces: str = ""  #: Which face each of the program's moments compresses, in words.
    shows_length: bool = False  #: Whether the stations may be distances, and the user has not waived what they show.
    has_service: bool = False  #: Whether some loads are for service, and the user has not called them factored.

    @property
    def lacks_axes(self) -> bool:
        return bool(self.axes) and not self.drawn

    @property
    def mapping(self) -> str:
        return ", ".join(f"{target} = {term}" for target, term in zip(("N", "Mx", "My"), self.terms, strict=True))


class TableForces(np.ndarray[Any, np.dtype[np.float64]]):
    """The forces of a table that says more than its rows. A verdict on them heeds that, as the commands do.

    Chosen rows, copies, multiples and views with further axes still know their table. Anything else is a plain array.
    """

    _table: Loads | None
    _rows: Any  #: For each load, its row in the table.

    def __array_finalize__(self, source: Any) -> None:
        self._table = self._rows = None
        if getattr(source, "_table", None) is not None and self.shape[-1:] == (3,):
            sizes, own = ([size for size in each.shape if size != 1] for each in (source, self))
            if sizes == own and self.ndim > 1:
                self._table, self._rows = source._table, source._rows.reshape(self.shape[:-1])

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        plain = np.asarray(array)
        if context and plain.shape[-1:] == (3,) and plain.dtype == self.dtype and self._table is not None:
            return self._table._own(plain, np.broadcast_to(self._rows, plain.shape[:-1]))
        return plain[()] if return_scalar else plain

    def __getitem__(self, key: Any) -> Any:
        found = np.asarray(self)[key]
        if self._table is None or np.ndim(found) < 2 or found.shape[-1] != 3:
            return found
        rows, columns = (np.broadcast_to(each, self.shape)[key] for each in (self._rows[..., None], np.arange(3)))
        return self._table._own(found, rows[..., 0]) if (columns == np.arange(3)).all() else found

    def __reduce_ex__(self, protocol: Any) -> Any:
        if self._table is None:
            return np.asarray(self).__reduce_ex__(protocol)
        if self.ndim == 2:
            return getattr, (self._loads(), "forces")
        return operator.getitem, (
            self._loads()._for_users().forces,
            np.arange(self._rows.size).reshape(self._rows.shape),
        )

    def __repr__(self) -> str:
        return repr(np.asarray(self))

    def _loads(self) -> Loads:
        assert self._table is not None
        return self._table._take(self._rows.ravel(), np.asarray(self).reshape(-1, 3), self._table._reading)


def heeded(forces: Any, subject: Any, solve: Callable[[Any, Any], Any], *, sizes: bool = False, **options: Any) -> Any:
    """`solve(subject, forces)`, for a section or a column. If these are a table's forces, all that it says is heeded.

    `solve` gives a verdict, or if it `sizes`, the required steel. The `options` are those of that verdict.
    """
    if not isinstance(forces, TableForces) or forces._table is None or not forces.size:
        return solve(subject, forces)
    from .._files.loads import review

    return review.solved(forces, subject, solve, sizes, options)


class Loads(Stored, Portable):
    """The loads of a table, from `read_loads`. Its length is their number.

    Attributes
    ----------
    forces : ndarray, shape (rows, 3)
        (N, Mx, My), compression positive, in N and N*mm unless `read_loads` was given `units`. It knows its
        table, so `check` and `required_steel` heed that table's envelopes, local axes and stations.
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

    def _with(self, role: str, column: Names) -> Loads:
        """Gives it another column in this role, in its labels too."""
        old = self._column(role).texts
        parts = [column if part.texts is old else part for part in self._label_parts]
        return self._named(parts, {**self._roles, role: column}, self._reading)

    def _own(self, forces: Array, rows: Any) -> TableForces:
        found = forces.view(TableForces)
        found._table, found._rows = self, rows
        return found

    def _for_users(self) -> Loads:
        """Lets its forces know the table, if that says more than they do."""
        reading = self._reading
        if reading.lacks_axes or reading.shows_length or reading.has_service or any(self._column("step").used()):
            table = self._take(slice(None), self.forces, self._reading)
            self.forces = table._own(self.forces, np.arange(len(self)))
        return self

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

    def _contents(self) -> dict[str, Any]:
        return self.table() | {"mapping": self.mapping, "notes": self.notes}

    def __getstate__(self) -> tuple[int, dict[str, Any]]:
        state = {name: getattr(self, name) for name in ("labels", "rows", "mapping", "notes")}
        state |= {"forces": np.asarray(self.forces), "reading": asdict(self._reading)}
        return value.PICKLE_VERSION, state | {role: column.array() for role, column in self._roles.items()}

    def __setstate__(self, state: tuple[int, dict[str, Any]]) -> None:
        check_pickle(state[0])
        rest = dict(state[1])
        Loads.__init__(self, *map(rest.pop, ("forces", "labels", "rows", "mapping", "notes")))
        self._reading = Reading(**rest.pop("reading", {}))
        self._roles = {role: Names.of(cells) for role, cells in rest.items()}
        self._for_users()

    def __len__(self) -> int:
        return len(self.forces)

    def __repr__(self) -> str:
        return f"<Loads: {'; '.join([f'{len(self)} rows', self.mapping, *self.notes])}>"
