"""Finding the header, and in it the columns of N, Mx and My with their signs and units."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from ..._base.units import force_size, moment_size
from .cells import HEAD, Row, as_text

TARGETS = ("N", "Mx", "My")


class Program(NamedTuple):
    """A program whose tables are known."""

    name: str
    signature: tuple[str, ...]  #: Headings that only its tables have all of.
    mapping: Mapping[str, str]
    #: For each local axis, the moment that compresses the face towards which that axis points.
    axes: Mapping[str, str]
    faces: str = ""  #: The same in words.
    has_end_forces: bool = False


def _staad(signature: str, n: str, about_z: str, about_y: str) -> Program:
    """At a member's start the axial force compresses."""
    headings = *signature.split(), *(heading.lower().replace(" ", "") for heading in (n, about_z, about_y))
    mapping = {"N": n, "Mx": f"-{about_z}", "My": about_y}
    faces = "at a member's start, Mz stretches the +y face and My compresses the +z face"
    return Program("STAAD", headings, mapping, {"y": mapping["Mx"], "z": about_y}, faces, True)


def _robot(packed: str) -> Program:
    """The signs are those of "Sign convention for bar elements" in Robot's user's guide."""
    mapping, faces = {"N": "FX", "Mx": "MY", "My": "-MZ"}, "MZ stretches the +y face and MY compresses the +z face"
    return Program("Robot", (packed, "fx", "my", "mz"), mapping, {"y": "-MZ", "z": "MY"}, faces)


OWN = Program("", (), {"N": "N", "Mx": "Mx", "My": "My"}, {})
_PACKED = "member/node/case", "bar/node/case"
_PROGRAMS = (
    Program(
        "ETABS and SAP2000",
        ("p", "m2", "m3"),
        {"N": "-P", "Mx": "M3", "My": "M2"},
        {"2": "M3", "3": "M2"},
        "M3 compresses the +2 face and M2 the +3 face",
    ),
    *map(_robot, _PACKED),
    _staad("beam l/c node", "Fx", "Mz", "My"),
    _staad("beam l/c node", "Axial Force", "Moment-Z", "Moment-Y"),
    _staad("member load jt", "AXIAL", "MOM-Z", "MOM-Y"),
)
#: The headings of the columns that choose or label rows, for each role, with the preferred one first.
ROLES = {
    "story": ("story", "storey", "floor", "level"),
    "member": ("column", "pier", "frame", "member", "beam", "brace", "spandrel", "label", "memberrib", "uniquename"),
    "case": (
        "outputcase",
        "loadcase/combo",
        "loadcase",
        "case",
        "combo",
        "combination",
        "loadcombination",
        "load",
        "l/c",
        "lc",
    ),
    "step": ("steptype",),
    "station": ("station", "location", "loc", "position", "dist", "distance", "sectionat"),
    "node": ("node", "jt", "joint", "end"),
    "type": ("casetype", "resultfor"),
    "component": ("component",),
    "packed": _PACKED,
}
#: These count only where a role has no other column, since they may also mean something else.
_LAST_RESORT = {"member": ("elem", "element", "bar"), "station": ("part", "x")}
#: The roles whose columns the user may name.
NAMED_ROLES = ("member", "story", "case", "station")
HOW_TO_MAP = (
    "columns (--columns N=NAME,Mx=NAME,My=NAME). Look up the signs in the program that wrote the table: put - before "
    "a column that is positive in tension. 0 stands for no column"
)


def key(name: str) -> str:
    return re.sub(r"[\s_\u200b]", "", unicodedata.normalize("NFKC", name)).casefold()


def bare(unit: str) -> str:
    return unit.strip().strip("[]()").strip()


def size_of(target: str, unit: str) -> float:
    """The size of `unit`: in N if `target` is the axial force, and in N*mm if it is a moment."""
    return force_size(unit) if target == "N" else moment_size(unit)


@lru_cache(maxsize=4096)
def is_unit(text: str) -> bool:
    for target in TARGETS[:2] if len(text) <= 16 else ():
        try:
            return size_of(target, text) > 0
        except ValueError:
            continue
    return False


def split(cell: str) -> tuple[str, str]:
    """A heading's name and its unit."""
    cell = " ".join(unicodedata.normalize("NFKC", cell[:200]).split())
    if bracketed := re.fullmatch(r"(.+?) ?[\[(]([^\[\]()]*)[\])]", cell):
        return bracketed[1], bracketed[2].strip()
    for gap in re.finditer(r" in | ?[/,_] ?| ", cell):
        if gap.start() and is_unit(cell[gap.end() :]):
            return cell[: gap.start()], cell[gap.end() :]
    return cell, ""


@dataclass(frozen=True)
class Source:
    """Where one of N, Mx and My comes from."""

    index: int
    name: str
    sign: int
    unit: str


@dataclass(frozen=True)
class Header:
    row: int
    names: list[str]
    keys: list[str]
    units: list[str]
    sources: dict[str, Source]  # A target that is missing is zero.
    named: dict[str, int]  # The column that the user has named for a role.
    program: Program

    def roles(self) -> dict[str, list[int]]:
        """The columns of each role, with the preferred one first."""
        taken = {*self.named.values(), *(source.index for source in self.sources.values())}
        free = ["" if index in taken else name for index, name in enumerate(self.names)]
        found = {
            role: columns_named(free, headings) or columns_named(free, _LAST_RESORT.get(role, ()))
            for role, headings in ROLES.items()
        }
        return found | {role: [index] for role, index in self.named.items()}

    @property
    def axes(self) -> dict[str, tuple[float, float]]:
        """The direction in the section's drawing of each of the program's local axes that the mapping shows."""
        found = {}
        for axis, moment in self.program.axes.items():
            sign, name = _signed(moment)
            for target, (x, y) in ("Mx", (0, 1)), ("My", (1, 0)):
                if (source := self.sources.get(target)) and key(source.name) == key(name):
                    found[axis] = float(sign * source.sign * x), float(sign * source.sign * y)
        return found


def columns_named(names: Sequence[str], headings: Sequence[str]) -> list[int]:
    """The indices of the names that are among `headings`, in the order of those."""
    keys = [key(name) for name in names]
    return [keys.index(heading) for heading in headings if heading in keys]


def _signed(source: str) -> tuple[int, str]:
    return (-1, source[1:]) if source[:1] in ("-", "\N{MINUS SIGN}") else (1, source.removeprefix("+"))


def check_mapping(columns: Mapping[str, str] | None) -> dict[str, str]:
    if not isinstance(columns, Mapping | None):
        raise ValueError(f'columns must be a dict such as {{"N": "-P"}}, not {columns!r}')
    targets = {target.casefold(): target for target in (*TARGETS, *NAMED_ROLES)}
    for target in columns or ():
        if str(target).casefold() not in targets:
            raise ValueError(f"columns maps N, Mx, My, member, story, case and station, not {target!r}")
    return {targets[target.casefold()]: str(source).strip() for target, source in (columns or {}).items()}


def _header(number: int, row: Row, given: Mapping[str, str]) -> Header | None:
    cells = [as_text(cell) for cell in row[:1000]]
    headings = [split(cell) for cell in cells]
    keys = [key(name) for name, _ in headings]
    program = next((each for each in _PROGRAMS if set(each.signature) <= set(keys)), OWN)
    forces, sources = {target: source for target, source in given.items() if target in TARGETS}, {}

    def called(name: str) -> list[int]:
        return [index for index, cell in enumerate(cells) if cell and key(name) in (keys[index], key(cell))]

    for target, source in {**program.mapping, **forces}.items():
        if source == "0":
            continue
        sign, name = _signed(source)
        if not (found := called(name)):
            return None
        sources[target] = [Source(index, headings[index][0], sign, headings[index][1]) for index in found]
    for twins in sources.values():
        if len(twins) > 1:
            raise ValueError(f"row {number + 1}: {len(twins)} columns are named {twins[0].name}: rename all but one")
    if len({twins[0].index for twins in sources.values()}) < max(len(sources), 1):
        raise ValueError("columns must name one or more columns, each for one of N, Mx and My alone")
    if len(forces) < 3 and ("mz" in keys if program is OWN else {"n", "mx", "my"} <= set(keys)):
        raise ValueError(
            f"row {number + 1}: with more than two moments the axes are unclear: give all three {HOW_TO_MAP}"
        )
    chosen, named = {target: twins[0] for target, twins in sources.items()}, {}
    for role in given.keys() - forces.keys():
        found = [index for index in called(given[role]) if all(index != each.index for each in chosen.values())]
        if len(found) != 1:
            raise ValueError(f"row {number + 1}: the {role} needs one column named {given[role]!r}, beside the forces")
        named[role] = found[0]
    return Header(number, [name for name, _ in headings], keys, [unit for _, unit in headings], chosen, named, program)


def find(rows: Sequence[Row], given: Mapping[str, str]) -> Header | None:
    headers = (_header(number, row, given) for number, row in enumerate(rows[:HEAD]))
    return next(filter(None, headers), None)


def resembles_forces(rows: Sequence[Row]) -> bool:
    """Whether a row has at least half of the headings of a member's six forces in ETABS and SAP2000."""
    forces = {"p", "v2", "v3", "t", "m2", "m3"}
    return any(len(forces & {key(as_text(cell)) for cell in row[:1000]}) >= 3 for row in rows[:HEAD])


def complaint(rows: Sequence[Row], given: Mapping[str, str]) -> str:
    """The error message for a table without a header. It quotes the row that looks most like one."""

    def words(row: Row) -> list[str]:
        return [text[:30] for text in map(as_text, row[:40]) if re.match(r"[^\W\d]", text)]

    likely = max(map(words, rows), key=len, default=[])
    if not any(as_text(cell) for row in rows for cell in row):
        return "the table is empty"
    wanted = ", ".join(source.lstrip("+-") for target in TARGETS if (source := given.get(target, target)) != "0")
    seen = f"The likeliest header is {', '.join(map(repr, likely))}. " if likely else ""
    return (
        f"no row has the columns {wanted}{'' if given else ', nor those of ETABS, SAP2000, STAAD or Robot'}. {seen}"
        f"Other names leave signs and axes unclear, so give {HOW_TO_MAP}"
    )
