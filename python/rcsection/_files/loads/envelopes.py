"""Max and Min rows. Their forces do not act together: they bound a box, anywhere in which the load may lie."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..._analyses.boxes import CORNERS
from ..._base.names import Flags, Indices, Names, grouped, occurrences, some

if TYPE_CHECKING:
    from .table import Table

CHOICES = ("corners", "rows")
_SIDE = r"(?i:(max|min)(?:imum|\.)?)"
#: Max or Min at the end of a name, after a mark or as in EnvMax; or at its start.
_AFFIX = re.compile(rf"(?:^|[\s_(\[:/-]+|(?<=[a-zA-Z\d])(?=M[a-z])){_SIDE}[)\]]?$|^{_SIDE}[\s_:/-]+")
#: In a name such as "N max" or "Max M3", one force is greatest, and the others are those that act with it.
_FORCE = re.compile(r"\W*([npt]u?|[fmv]u?[xyz23]?|axial|moment|shear)(\W?ed)?(\W[xyz])?\W*", re.IGNORECASE)
#: MIDAS names the force that is greatest in a column of its own. Its "all" is the greatest size of each force.
_COMPONENT, _SIZES = re.compile(rf"torsion|{_FORCE.pattern}", re.IGNORECASE), re.compile(r"\(all\)$", re.IGNORECASE)
_CORNER_NAMES = ["N {}, Mx {}, My {}".format(*np.where(corner, "max", "min")) for corner in CORNERS]
INSIDE = "inside the box"
_NOT_TOGETHER = "Max and Min rows of an envelope are not simultaneous forces"


class Bounds(NamedTuple):
    """The rows that bound a box from `above`, and for each its row from `below`."""

    above: Indices
    below: Indices
    spectral: Indices  #: Rows of a response spectrum, which hold sizes: each force may have either sign.
    lone: Flags  #: Whether a row is a Max or a Min without its partner.
    cases: Names  #: Each row's case, less a Max or Min in its name.


def _split(name: str) -> tuple[str, str]:
    """A name's "max" or "min", or else empty text; and the rest of it."""
    found = _AFFIX.search(name) if len(name) < 200 else None
    if not found or _FORCE.fullmatch(rest := name[: found.start()] + name[found.end() :]):
        return "", name
    return (found[1] or found[2]).lower(), rest


def bounds(table: Table) -> Bounds:
    cases, steps = table.column("case"), table.column("step").mapped(lambda text: _split(text)[0])
    is_max, is_min = (steps.where(side.__eq__) for side in ("max", "min"))
    if re.search("max|min", "\n".join(cases.texts), re.IGNORECASE):
        sides, free = cases.mapped(lambda text: _split(text)[0]), ~(is_max | is_min)
        is_max, is_min = is_max | (free & sides.where("max".__eq__)), is_min | (free & sides.where("min".__eq__))
        cases = Names.joined([cases, cases.mapped(lambda text: _split(text)[1])])[
            np.arange(len(table)) + len(table) * free
        ]
    if table.roles["component"]:
        together = table.column("component").where(_COMPONENT.fullmatch)
        is_max, is_min = is_max & ~together, is_min & ~together
    rows = np.flatnonzero(is_max | is_min)
    keys = [key[rows] for key in (*table.place_keys(), cases.codes)] if len(rows) else []
    places = grouped(len(rows), *keys)[0]
    # A station may be listed twice, at the ends of two elements. Its first Max then goes with its first Min.
    boxes, firsts = grouped(len(rows), places, occurrences(2 * places + is_max[rows]))
    ends = np.full((2, len(firsts)), -1)
    ends[1 * is_min[rows], boxes] = rows
    above, below = ends[:, (ends >= 0).all(0)]
    lone = is_max | is_min
    lone[above] = lone[below] = False
    spectral = table.column("type").where(re.compile(r"resp\w* ?spec", re.IGNORECASE).search)
    spectral = ~is_min & (spectral | cases.where(lambda name: name.upper().endswith("(RS)")))
    spectral[above] = False
    return Bounds(above, below, np.flatnonzero(spectral), lone & ~spectral, cases)


def sides(steps: Names) -> np.ndarray:
    """For each row's N, Mx and My: 1 if it is the greatest of an envelope, -1 if the least, and otherwise 0."""
    known = dict(zip(_CORNER_NAMES, 2 * CORNERS - 1, strict=True))
    each = [known.get(text, np.full(3, {"max": 1, "min": -1, "": 0}[_split(text)[0]])) for text in steps.texts]
    return np.array(each)[steps.codes]


def corner_of(steps: Names) -> Indices:
    """Each row's index in `CORNERS`, or -1."""
    known = {name: index for index, name in enumerate(_CORNER_NAMES)}
    return np.array([known.get(text, -1) for text in steps.texts], np.int8)[steps.codes]


def boxes(steps: Names) -> Indices:
    """The rows of each box whose corners follow one another, shape (boxes, 8)."""
    corner, order = corner_of(steps), np.arange(len(CORNERS))
    rows = np.flatnonzero(corner[: max(len(corner) - order[-1], 0)] == 0)[:, None] + order
    return np.asarray(rows[(corner[rows] == order).all(-1)])


def ranges(table: Table, found: Bounds) -> tuple[np.ndarray, np.ndarray]:
    """The least and the greatest forces of each row. Those of a box are in its row from above."""
    other = table.forces.copy()
    other[found.above], other[found.spectral] = table.forces[found.below], -table.forces[found.spectral]
    return np.minimum(table.forces, other) + 0.0, np.maximum(table.forces, other) + 0.0


def _to_corners(table: Table, found: Bounds) -> None:
    low, high = ranges(table, found)
    counts = np.ones(len(table), np.int64)
    counts[found.above], counts[found.spectral], counts[found.below] = len(CORNERS), len(CORNERS), 0
    rows = np.repeat(np.arange(len(table)), counts)
    corner, boxed = np.arange(len(rows)) - (np.cumsum(counts) - counts)[rows], counts[rows] > 1
    steps = Names.joined([table.column("step"), Names.of(_CORNER_NAMES)])[np.where(boxed, len(table) + corner, rows)]
    cases = Names.joined([table.column("case"), found.cases])[rows + len(table) * boxed]
    table.take(rows)
    table.forces = np.where(CORNERS[corner], high[rows], low[rows])
    table.put("step", steps)
    if table.roles["case"]:
        table.put("case", cases)


def _require_partners(table: Table, found: Bounds) -> None:
    """A name such as "Max bending" may be that of one load, but a step or an envelope is half of a box."""
    cases, whole = table.column("case"), {name.casefold() for name in found.cases[found.above].used()}
    is_half = table.column("step").where(lambda text: _split(text)[0]) | cases.where(re.compile("(?i)env").search)
    sizes = cases.where(lambda name: _SIZES.search(name) and _SIZES.sub("", name).casefold() not in whole)
    if (unsure := cases.where(re.compile(r"\(C\) *\((CQC|SRSS)\)$").search)).any():
        raise ValueError(
            f"the combination {some(cases[unsure].used())} holds a spectrum, whose forces may have lost their signs: "
            'combine its cases here, or to take the rows as they are, give envelopes="rows" (--envelopes rows)'
        )
    if (halves := (found.lone & is_half) | sizes).any():
        raise ValueError(
            f"a Max row has no Min row, or a Min no Max, in row {some(table.rows[halves])}. {_NOT_TOGETHER}, so give "
            'both; or to take the rows as they are, envelopes="rows" (--envelopes rows)'
        )


def resolve(table: Table, choice: str) -> None:
    """Puts each box's corners in place of its rows, unless the `choice` is the rows."""
    found = bounds(table)
    count, names = len(found.above) + len(found.spectral), found.cases[np.r_[found.above, found.spectral]].used()
    if found.lone.any() or (count and choice == "rows"):
        table.notes.append(f"{_NOT_TOGETHER}, but are taken as given: a load between them can be worse")
    if choice == "rows":
        return
    _require_partners(table, found)
    if count:
        _to_corners(table, found)
        table.notes.append(
            f"{_NOT_TOGETHER}, so each box that they bound is checked, by its eight corners and any worse load inside: "
            f"{count:,} in all, of {some(names)}. With --envelopes rows they are taken as given"
        )
