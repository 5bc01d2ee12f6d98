"""Each member's outline, material and length, from the tables of an ETABS export."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..._base.errors import within
from ..._base.figures import figure
from ..._base.names import Names
from ..._base.units import LENGTHS
from ..._files.loads import layout, numbers, stations
from ..._files.loads.cells import File, Sheet, as_text, cell_in
from ..export import Export
from ..schedule import Members

_PIER_SIZES = "Width Bottom", "Thickness Bottom", "Width Top", "Thickness Top", "CG Bottom Z", "CG Top Z"
#: Each table of frame sections: a pattern of its title, and its columns from that along local axis 3 on.
_FRAMES = {r"conc(rete)? rect": ("Width", "Depth"), r"conc(rete)? circ": ("Diameter",)}
#: In mm. Sizes that differ by less are the same.
_SAME = 0.5


class Outline(NamedTuple):
    material: str
    sizes: tuple[float, ...]  #: In mm: along local axes 3 and 2, or a diameter.


class Member(NamedTuple):
    """`cause` says why it cannot be designed, or is empty."""

    outline: Outline = Outline("", ())
    length: float = math.nan  #: In mm.
    angle: float = math.nan  #: Of a pier's local axis 2, in plan.
    cause: str = ""
    name: tuple[str, str] = "", ""  #: A pier's story and label, as they are written.
    may_bend: bool = False  #: A pier of several areas may be an L, a T or a C, and no table shows it.


def _title(sheet: Sheet) -> str:
    first = as_text(cell_in(sheet.head[0], 0)) if sheet.head else ""
    return first if first.startswith("TABLE:") else sheet.name


def _rows(sheet: Sheet, words: Sequence[str], lengths: Sequence[str], plain: Sequence[str] = ()) -> list[Any] | None:
    """Each row's `words`, its `lengths` in mm and its `plain` numbers; None if the sheet lacks one of those columns."""
    wanted = [layout.key(name) for name in (*words, *lengths, *plain)]
    heads = ((at, [layout.key(as_text(cell)) for cell in row]) for at, row in enumerate(sheet.head[:20]))
    at, keys = next(((at, keys) for at, keys in heads if set(wanted) <= set(keys)), (0, []))
    if not keys:
        return None
    places = [keys.index(key) for key in wanted]
    worded, numeric = places[: len(words)], places[len(words) :]
    with within(f"sheet {sheet.name!r}"):
        units = [as_text(cell_in([*sheet.head, []][at + 1], index)).casefold() for index in numeric[: len(lengths)]]
        if not set(units) <= LENGTHS.keys():
            raise ValueError(f"the row under the header must give the unit of {', '.join(lengths)}, as ETABS writes it")
        rows, columns, names = sheet.body(at + 2, len(keys), numeric, worded, places)
        if not len(rows):
            return []
        heading = [*lengths, *plain]
        values = numbers.parse([columns[i] for i in numeric], lambda i, j: f"row {rows[i]}, {heading[j]}", None, False)
    values = (values * [*map(LENGTHS.get, units), *[1] * len(plain)]).round(2)
    return list(zip(zip(*(names[index].array() for index in worded), strict=True), values.tolist(), strict=True))


def _once(found: Iterator[tuple[Any, Any]], what: str) -> dict[Any, Any]:
    table: dict[Any, Any] = {}
    for key, value in found:
        if table.setdefault(key, value) != value:
            raise ValueError(f"{what} {key!r} is listed twice, with other sizes")
    return table


def _frames(file: File) -> Iterator[tuple[str, Outline]]:
    for sheet in file.sheets:
        if re.search("(?i)material overwrite|mat overwr", _title(sheet)):
            raise ValueError(
                f"the sheet {sheet.name!r} overwrites materials, and is not read: give each its own section"
            )
        for names in (names for title, names in _FRAMES.items() if re.search(title, _title(sheet), re.IGNORECASE)):
            for (name, material), sizes in _rows(sheet, ("Name", "Material"), names) or ():
                yield name.casefold(), Outline(material, tuple(sizes))


def _is_drawn(mm: float) -> bool:
    """Whether someone would type this thickness. ETABS gives the mean for a pier whose parts differ."""
    return any(abs(mm / step - round(mm / step)) < 0.01 for step in (1, 25.4 / 8))


def _pier(material: str, values: list[float]) -> Member:
    width, thickness, top_width, top_thickness, bottom, top, angle, areas, lines = values
    causes = {
        "it tapers": abs(width - top_width) > _SAME or abs(thickness - top_thickness) > _SAME,
        "it has frame objects in it": lines > 0,
        f"its thickness of {figure(thickness)} mm is the mean of several": not _is_drawn(thickness),
    }
    cause = next((f"the pier is no rectangle: {cause}" for cause, holds in causes.items() if holds), "")
    if not cause and not min(width, thickness, top - bottom) > 0:
        cause = "its width, thickness or height is not positive"
    return Member(Outline(material, (thickness, width)), round(top - bottom, 3), angle, cause, may_bend=areas > 1)


def _piers(file: File) -> Iterator[tuple[str, Member]]:
    for sheet in file.sheets:
        found = _rows(
            sheet, ("Story", "Pier", "Material"), _PIER_SIZES, ("AxisAngle", "# Area Objects", "# Line Objects")
        )
        if found is None and _title(sheet).endswith("Pier Section Properties"):
            raise ValueError(f"the sheet {sheet.name!r} lacks one of the columns that ETABS writes")
        for (story, pier, material), values in found or ():
            yield f"{story} / {pier}".casefold(), _pier(material, values)._replace(name=(story, pier))


def _kind(sheet: Sheet) -> str:
    """What the members in a sheet of forces are, by their heading."""
    heads = ({layout.key(as_text(cell)) for cell in row} for row in sheet.head[:20])
    keys = next((keys for keys in heads if {"p", "m2", "m3"} <= keys), set())
    return next((kind for kind in ("column", "pier") if kind in keys), "")


def _with_absent(export: Export, piers: Iterable[Member]) -> Members:
    """The members, and then these piers and the columns that have no forces. ETABS labels a column C and a number."""
    stories = {name.casefold(): name for name in export.members.story.used()}
    places = ((*name.rpartition(" / ")[::2], section) for name, section in export.absent.items())
    rows = [(stories.get(at, at), name.upper(), "", own) for at, name, own in places if re.fullmatch(r"c\d+", name)]
    rows += [(*pier.name, "", "") for pier in piers]
    return Members(*(Names.joined([own, Names.of(row[i] for row in rows)]) for i, own in enumerate(export.members)))


def members_of(file: File, export: Export) -> tuple[list[Member], Members]:
    """Each member and its names: first those of `export`, and then those for which it has sizes but no forces."""
    frames, piers = _once(_frames(file), "the frame section"), _once(_piers(file), "the pier")
    if not (frames or piers):
        raise ValueError(
            'it has no sizes. Export the tables "Pier Section Properties", and "Frame Section Property Definitions - '
            'Concrete Rectangular" or "Concrete Circle" with "Frame Assignments - Section Properties", to one workbook'
        )
    kinds = [next(_kind(sheet) for sheet in file.sheets if sheet.name == name) for name in export.sheets]
    spans, names = [stations.spans(table, None) for table in export.tables], export.members

    def member(index: int) -> Member:
        table, assigned = export.table_of[index], names.assigned.at(index)
        if kinds[table] == "pier":
            unlisted = Member(cause='"Pier Section Properties" does not list it')
            pier: Member = piers.pop(names.name(index).casefold(), unlisted)
            return pier
        span = float(spans[table][export.order[export.starts[index]]])
        causes = {
            "it is neither a column nor a pier": not kinds[table],
            "the export assigns it no section": not assigned,
            f"its section {assigned!r} is in no table of concrete rectangles or circles": assigned.casefold()
            not in frames,
            "its stations show no length": not span > 0,
        }
        cause = next((cause for cause, holds in causes.items() if holds), "")
        return Member(cause=cause) if cause else Member(frames[assigned.casefold()], float(np.ceil(round(span, 3))))

    found = list(map(member, range(len(export.table_of))))
    every = _with_absent(export, piers.values())
    return found + [Member(cause="the export has no forces for it")] * (len(every.member.codes) - len(found)), every
