"""A load table from its file to Loads. Nothing is guessed, and no row is left out in silence."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import nullcontext
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._base.arguments import flag, word
from ..._base.errors import within
from ..._base.names import some
from ..._base.units import Units
from ..._results.loads import Loads, Reading
from .. import text
from . import arrows, axes, cases, cells, choosing, combinations, end_forces, envelopes, layout, programs, slips, units
from .cells import File, Sheet
from .layout import Header
from .table import Table


@dataclass(frozen=True)
class Options:
    """The keywords of `read_loads`."""

    member: Any = None
    story: Any = None
    case: Any = None
    combine: Any = None
    envelopes: str | None = None
    axes: str | None = None
    axis_angle: float | None = None
    columns: Mapping[str, str] | None = None
    end_forces: bool | None = None
    force_unit: str | None = None
    moment_unit: str | None = None
    decimal: str | None = None
    sheet: Any = None
    encoding: str | None = None
    factored: bool = False
    leave_out: Any = None
    waive_length: bool = False


def _chosen_sheets(file: File, chosen: Any) -> list[Sheet]:
    if chosen is None:
        return file.sheets
    if file.is_text:
        raise ValueError("a sheet was chosen, but the file is no workbook")
    by_name = {sheet.name.casefold(): sheet for sheet in file.sheets}
    names = chosen if isinstance(chosen, list | tuple) else [chosen]
    for name in names:
        if str(name).casefold() not in by_name:
            listed = ", ".join(repr(sheet.name) for sheet in file.sheets)
            raise ValueError(f"there is no sheet {name!r}; the sheets are {listed}")
    return [by_name[name] for name in dict.fromkeys(str(name).casefold() for name in names)]


def load_sheets(file: File, options: Options) -> tuple[list[tuple[Sheet, Header]], list[str]]:
    """The sheets that hold loads, each with its header, and the notes on them."""
    given, sheets, found, others = layout.check_mapping(options.columns), _chosen_sheets(file, options.sheet), [], []
    for sheet in sheets:
        with within(f"sheet {sheet.name!r}") if sheet.name else nullcontext():
            header = layout.find(sheet.head, given)
            if not (header or given or file.is_text) and layout.resembles_forces(sheet.head):
                raise ValueError(layout.complaint(sheet.head, given))
        if header:
            found.append((sheet, header))
        else:
            others.append(repr(sheet.name))
    if not found:
        raise ValueError(layout.complaint([row for sheet in sheets for row in sheet.head], given))
    if file.is_text:
        return [max(found, key=lambda each: len(each[1].names))], file.notes
    read = f"read from the sheet{'s' * (len(found) > 1)} {some([repr(sheet.name) for sheet, _ in found])}"
    return found, [f"{read}; no load table was found in {some(others)}"] if others else []


def _require_rows(table: Table) -> None:
    if not len(table):
        raise ValueError("; ".join([f"there is no load under the header in row {table.header.row + 1}", *table.notes]))


def _parse(table: Table, stated: Mapping[str, str], into: Units, decimal: str | None) -> tuple[str, ...]:
    """Fills in the table's forces, and returns the signed column and the unit of each."""
    table.forces, terms = np.zeros((len(table), 3)), dict.fromkeys(layout.TARGETS, "0")
    own = Units(into.length, into.stress, "N", "N*mm").scale
    for (target, source), values in zip(table.header.sources.items(), table.parse(decimal).T, strict=True):
        axis = layout.TARGETS.index(target)
        table.forces[:, axis] = values * (source.sign * layout.size_of(target, stated[target]) * own[axis]) + 0.0
        terms[target] = f"{'-' * (source.sign < 0)}{source.name} [{stated[target]}]"
    return tuple(terms.values())


def _require_finite(table: Table) -> None:
    if not np.isfinite(table.forces).all():
        raise ValueError(f"row {table.rows[np.isfinite(table.forces).all(1).argmin()]}: the load is too large")


def _as_loads(table: Table, terms: tuple[str, ...], options: Options, has_service: bool) -> Loads:
    mapped = layout.check_mapping(options.columns).keys() & {"Mx", "My"}
    at_nodes = table.roles["station"][:1] == table.roles["node"][:1]
    shows_length = not (flag(options.waive_length, "waive_length") or at_nodes) and bool(table.roles["station"])
    header = table.header
    reading = Reading(
        terms, header.axes, "mapped" * bool(mapped), table.station_unit, header.program.faces, shows_length, has_service
    )
    forces, reading = axes.oriented(table.forces, reading, options.axes, options.axis_angle)
    roles = {role: table.column(role) for role, found in table.roles.items() if found}
    roles |= {"unique": table.columns[found[-1]]} if len(found := table.roles["member"]) > 1 else {}
    loads = Loads(forces, (), table.rows.astype(np.int64), reading.mapping, tuple(table.notes))
    return loads._named([table.columns[index] for index in sorted(table.labelling)], roles, reading)


def table_of(sheet: Sheet, header: Header, notes: list[str]) -> Table:
    """The sheet's rows, free of slips, with each column in its role."""
    table = Table(sheet, header, notes)
    table.read(spare := slips.spare_columns(table))
    slips.require_whole_numbers(table, spare)
    table.drop_spare()
    slips.require_no_errors(table)
    table.fill_dittos()
    programs.unpack(table)
    table.find_other_roles()
    return table


@np.errstate(over="ignore", invalid="ignore")
def loads_of(table: Table, into: Units, options: Options, for_service: bool = False) -> Loads:
    boxes = word("corners" if options.envelopes is None else options.envelopes, envelopes.CHOICES, "envelopes")
    factored = flag(options.factored, "factored")
    left_out = [] if options.leave_out is None else choosing.as_names(options.leave_out)
    factors = None if options.combine is None else combinations.checked(options.combine)
    stated = units.stated(table.header, table.row_of_units, options.force_unit, options.moment_unit)
    _require_rows(table)
    slips.require_no_other_force(table, left_out, layout.check_mapping(options.columns).keys() >= set(layout.TARGETS))
    program = table.header.program
    at_ends = program.has_end_forces if options.end_forces is None else flag(options.end_forces, "end_forces")
    far = end_forces.far_ends(table) if at_ends else None
    choosing.select(table, "story", options.story)
    choosing.select(table, "case", None if factors else options.case)
    choosing.select(table, "member", options.member)
    choosing.leave_out(table, left_out)
    choosing.drop_modes(table)
    _require_rows(table)
    terms = _parse(table, stated, into, options.decimal)
    arrows.release()
    _require_finite(table)
    choosing.note_total(table)
    if far is not None:
        end_forces.turn(table, far)
    elif options.end_forces is None and program is layout.OWN:
        end_forces.refuse_if_likely(table)
    if factors:
        combinations.combine(table, factors, factored)
        _require_finite(table)
        choosing.select(table, "case", options.case)
    has_service = not factored and cases.keep_combinations(table, for_service)
    envelopes.resolve(table, boxes)
    return _as_loads(table, terms, options, has_service)


def read(path: text.Source, into: Units | None, options: Options, for_service: bool = False) -> Loads:
    if into is not None and not isinstance(into, Units):
        raise ValueError(
            f"units must be the section's rcsection.Units, not {into!r}; the file's own are force_unit and moment_unit"
        )
    with within(text.label(path)):
        found, notes = load_sheets(cells.opened(path, options.encoding), options)
        if len(found) > 1:
            sheets = some([repr(sheet.name) for sheet, _ in found])
            raise ValueError(f"the sheets {sheets} all hold loads: choose one with sheet (--sheet)")
        loads = loads_of(table_of(*found[0], notes), into or Units(), options, for_service)
    if options.member is None and len(names := loads._column("member").used()) > 1:
        note = f"the loads are those of {len(names)} members ({some(names)}): member (--member) chooses"
        loads.notes = (*loads.notes, f"{note}, and the command building gives each its own section")
    return loads
