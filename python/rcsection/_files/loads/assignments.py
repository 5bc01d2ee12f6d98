"""An export's own table of which section each member has."""

from __future__ import annotations

import numpy as np

from ..._base.errors import within
from ..._base.names import Names, grouped
from . import layout
from .cells import HEAD, File, Sheet, as_text

#: The headings of a column of sections, with the preferred one first.
_HEADINGS = ("sectionproperty", "analysissection", "analsect", "section")


def _header(sheet: Sheet) -> tuple[int, list[str]] | None:
    for number, row in enumerate(sheet.head[:HEAD]):
        names = [as_text(cell) for cell in row[:1000]]
        if layout.columns_named(names, _HEADINGS) and layout.columns_named(names, layout.ROLES["member"]):
            return number, names
    return None


def _read(sheet: Sheet, row: int, names: list[str]) -> list[tuple[str, str, str]]:
    found = [
        layout.columns_named(names, each)[:1] for each in (layout.ROLES["story"], layout.ROLES["member"], _HEADINGS)
    ]
    wanted = [index for each in found for index in each]
    body = sheet.body(row + 1, len(names), [], wanted, wanted)
    columns = [body.names[each[0]] if each else Names.all("", len(body.rows)) for each in found]
    firsts = grouped(len(body.rows), *(column.codes for column in columns))[1]
    return list(zip(*(column[firsts].array() for column in columns), strict=True))


def are_in(file: File) -> bool:
    return any(map(_header, file.sheets))


def read(file: File) -> dict[tuple[str, str], str]:
    """The section's name for each story and member, both in lower case. The story is empty if the table has none."""
    tables = [(sheet, *header) for sheet in file.sheets if (header := _header(sheet))]
    if not tables:
        raise ValueError(
            "there is no table of section assignments. It needs a column such as Label, Frame or Member, and one of "
            "Section Property, Analysis Section, AnalSect and Section"
        )
    ranks = [next(i for i, each in enumerate(_HEADINGS) if layout.columns_named(names, [each])) for *_, names in tables]
    found: dict[tuple[str, str], str] = {}
    for sheet, row, names in (tables[i] for i in np.flatnonzero(np.equal(ranks, min(ranks)))):
        with within(f"sheet {sheet.name!r}" if sheet.name else "the section assignments"):
            for story, member, section in _read(sheet, row, names):
                if section and found.setdefault((story.casefold(), member.casefold()), section) != section:
                    both = f"{found[story.casefold(), member.casefold()]!r} and {section!r}"
                    raise ValueError(f"{f'{story} / ' * bool(story)}{member} has two sections, {both}")
    return found
