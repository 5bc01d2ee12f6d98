"""A method of integration as text, for the commands and study files; and a table of a user's own fibres."""

from __future__ import annotations

import re

from .._base.errors import within
from .._model.fibres import Fibres, Method
from . import text

FORMS = "a grid such as 25x25, or triangles:500, with a last :2 for 2 x 2 Gauss points; polar:8x24; or points:FILE"
_COLUMNS = "x", "y", "area"


def mesh_of(given: str, *, opens: bool = True) -> Fibres:
    """Unless it `opens` files, it refuses `points`."""
    if (path := re.fullmatch(r"(?is)points:(.+)", given)) and opens:
        with within(text.label(path[1])):
            return _read(path[1])
    found = re.fullmatch(r"(polar:|triangles:|)(\d{1,9})(?:x(\d{1,9}))?(?::(\d{1,9}))?", given.lower().replace(" ", ""))
    kind, first, second, order = found.groups() if found else (None,) * 4
    if kind == "":
        return Fibres(int(first or 0), int(second or first or 0), int(order or 1))
    if kind == "polar:" and second and not order:
        return Fibres.polar(int(first or 0), int(second))
    if kind == "triangles:" and not second:
        return Fibres.triangles(int(first or 0), int(order or 1))
    forms = FORMS if opens else FORMS.replace("points:FILE", "a table with xy and area")
    raise ValueError(f"{given!r} is no mesh, nor exact, triangles or rectangles: give {forms}")


def method_of(given: str, *, opens: bool = True) -> Method:
    closed: tuple[Method, ...] = "exact", "triangles", "rectangles"
    return next((name for name in closed if name == given.lower()), None) or mesh_of(given, opens=opens)


def _read(path: str) -> Fibres:
    from .loads import cells, numbers  # pyarrow is slow to import.

    headers = (
        (sheet, skip, [cells.as_text(cell).casefold() for cell in row])
        for sheet in cells.opened(path, None).sheets
        for skip, row in enumerate(sheet.head[: cells.HEAD], 1)
    )
    found = [each for each in headers if all(each[2].count(name) == 1 for name in _COLUMNS)]
    if len(found) != 1:
        raise ValueError("a table of fibres needs one header with x, y and area, all in the section's unit of length")
    [(sheet, skip, names)] = found
    used = [names.index(name) for name in _COLUMNS]
    rows, columns, _ = sheet.body(skip, len(names), used, [], used)
    if not len(rows):
        raise ValueError("it has no fibre under its header")
    by_commas = sheet.delimiter == ","
    values = numbers.parse([columns[i] for i in used], lambda i, j: f"row {rows[i]}, {_COLUMNS[j]}", None, by_commas)
    return Fibres.points(values[:, :2], values[:, 2])
