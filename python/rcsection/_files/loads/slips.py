"""Slips in a table that would lose a load or misread one, though every force is a number."""

from __future__ import annotations

import re
from collections.abc import Collection

import numpy as np

from ..._base.names import some
from ..._base.units import moment_size
from . import layout, numbers
from .cells import SAMPLE, Text, as_text, cell_in
from .table import Table

#: What tells the headings of one force at two ends, or of its two bounds, apart.
_END = re.compile(
    r"top|bottom|bot|btm|base|head|foot|upper|lower|start|end|left|right|max|min|sup|inf|oben|unten|kopf|fuss"
    r"|(?<=[xyzn])[ijab\d]$|(?<=\W)[ijab\d]$"
)
#: Torsion, shear, resistances and ratios are no loads on the section.
_NO_LOAD = re.compile(r"^(t|mt|v)u?(\W?ed)?$|tors|rd|cap|resist|phi|φ|allow|lim|ratio|util|/|^m[nr][xy]?$|^mcr")
#: The stems of the usual names of an axial force and of a moment.
_FORCE = re.compile(r"([np]|axial(force|load)?|m[xy]?|mu[xy]?|moment[xy]?)(u|e?d)?")
_REMARKS = re.compile("note|remark|comment|descr|bemerk|observ", re.IGNORECASE)
_ERROR = re.compile(r"#(REF!|N/A|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!|CALC!)")


def _stem(name: str) -> str:
    return re.sub(r"\W", "", _END.sub("", layout.key(name)))


def _is_moment(unit: str) -> bool:
    try:
        return moment_size(unit) > 0
    except ValueError:
        return False


def require_no_other_force(table: Table, left_out: Collection[str], is_mapped: bool) -> None:
    """Refuses a column such as "Mx bottom". Unless the user `is_mapped` all three, any further moment counts."""
    header, folded = table.header, set(map(layout.key, left_out))
    sources, found = {source.index: source.name for source in header.sources.values()}, []
    stems, has_units = set(map(_stem, sources.values())), any(header.units[index] for index in sources)
    for index, name in enumerate(header.names):
        if not name or index in sources or index in table.role_columns or _NO_LOAD.search(header.keys[index]):
            continue
        cells = [cell_in(row, index) for row in table.sample]
        unit = header.units[index] or layout.bare(as_text(cell_in(table.row_of_units, index)))
        starts_alike = re.split(r"[\s_,.(-]", name)[0].casefold() in map(str.casefold, sources.values())
        is_named_so = starts_alike or bool(_FORCE.fullmatch(_stem(name)))
        # Without a unit, N or P may well be a count.
        has_its_unit = layout.is_unit(unit) or not (unit or (has_units and name[0] not in "Mm"))
        is_further = not is_mapped and header.program is layout.OWN
        is_further &= _is_moment(unit) or (is_named_so and has_its_unit)
        if (_stem(name) in stems or is_further) and any(map(numbers.is_number, cells)):
            found += [repr(name)] * folded.isdisjoint(map(layout.key, (name, table.heading(index))))
    if found:
        raise ValueError(
            f"the column {some(found)} may hold more loads, which would not be checked: give each load a row of its "
            "own, or name the column in leave_out (--leave-out)"
        )


def spare_columns(table: Table) -> dict[int, bool]:
    """Of a table that may be typed with commas: those after a force that are for remarks, or not all numbers.

    For each, whether a row may end before it. One whose empty cells are written out shows no sign of that.
    """
    header, forces = table.header, {source.index for source in table.header.sources.values()}
    if table.sheet.delimiter != "," or header.program is not layout.OWN:
        return {}
    loaded, found = [row for row in table.sample if numbers.is_number(cell_in(row, min(forces)))], {}
    for index, name in enumerate(header.names):
        others = [row for row in loaded if not numbers.is_number(cell_in(row, index))]
        is_for_words = bool(_REMARKS.search(name))
        if name and index > min(forces) and index not in forces and (others or is_for_words):
            found[index] = is_for_words or any(index >= len(row) or re.search(r"\w", row[index]) for row in others)
    return found


def require_whole_numbers(table: Table, spare: dict[int, bool]) -> None:
    """An unquoted 1,500 moves the rest of its row to the right, where a `spare` column may take the last number."""
    forces = [source.index for source in table.header.sources.values()]
    suspects = np.any([table.columns[index].where(numbers.is_number) for index in spare], axis=0)
    if not (isinstance(table.sheet, Text) and suspects.any()):
        return
    for number, row in table.sheet.rows(table.rows[suspects][: 10 * SAMPLE]).items():
        is_long = len(row) > len(table.header.names)
        if not (is_long or any(may_end and numbers.is_number(cell_in(row, i)) for i, may_end in spare.items())):
            continue
        is_pointless = not any("." in cell_in(row, index) for index in forces)
        for index in forces:
            pair = f"{cell_in(row, index).strip()},{cell_in(row, index + 1)}"
            if re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}(\.\d*)?" + r"|[-+]?\d+,\d{1,2}" * is_pointless, pair):
                raise ValueError(
                    f"row {number}: {pair} may be one number, since a number stands where other rows have words or "
                    "nothing. Put such numbers in quotes, or save the table with another separator"
                )


def require_no_errors(table: Table) -> None:
    """A row whose name is a spreadsheet's error would be left out when others are chosen by name."""
    for index in table.role_columns:
        column = table.columns[index]
        if "#" in "".join(column.texts) and (wrong := column.where(_ERROR.fullmatch)).any():
            row = int(wrong.argmax())
            raise ValueError(f"{table.cell(row, index)} holds the error {column.at(row)}")
