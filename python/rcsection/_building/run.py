"""From a schedule and an export to the result."""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import copy_context
from dataclasses import fields, replace
from typing import Any

import numpy as np

from .._base import core, doubts
from .._base import progress as progress_bars
from .._base.arguments import flag, thread_count, word
from .._base.errors import within
from .._base.names import some
from .._files import text
from .._files.loads import arrows, assignments, axes, cells, reader
from .._files.loads.choosing import as_names
from .._files.opened import Opened, slender_of
from .._model.least_steel import warn_if_lean
from . import export
from .findings import Findings
from .groups import Drawn, Group, Worst
from .result import Building
from .schedule import Schedule

#: The progress bar appears after so many seconds.
_PATIENCE = 1.0


class _Doubts:
    """The doubts about each section file. Those of one kind are reported as one."""

    def __init__(self) -> None:
        self.by_name: dict[str, dict[str, doubts.DesignWarning]] = defaultdict(dict)

    @contextmanager
    def about(self, name: str) -> Iterator[None]:
        with doubts.collected() as found:
            yield
        self.by_name[name] |= found

    def report(self) -> None:
        for kind in dict.fromkeys(kind for found in self.by_name.values() for kind in found):
            first, *others = (name for name, found in self.by_name.items() if kind in found)
            likewise = f". A doubt of this kind is also in {some(others)}" if others else ""
            doubts.report(doubts.DesignWarning(f"{first}: {self.by_name[first][kind]}{likewise}", kind))


def _table_options(schedule: Schedule, given: Mapping[str, Any]) -> reader.Options:
    if unknown := given.keys() - {field.name for field in fields(reader.Options)}:
        raise TypeError(f"check_building() got an unexpected keyword argument {min(unknown)!r}")
    options = reader.Options(**given)
    if options.combine and schedule.file.combinations:
        raise ValueError("give the combinations either in the schedule or as combine (--combine), not both")
    combine = schedule.file.combinations if options.combine is None else options.combine
    left_out = [*schedule.file.leave_out, *([] if options.leave_out is None else as_names(options.leave_out))]
    factored = flag(options.factored, "factored") or schedule.file.factored
    return replace(options, combine=combine, leave_out=left_out, factored=factored)


def _drawings(schedule: Schedule, options: reader.Options) -> dict[int, Drawn]:
    """For each entry. What it does not say of the axes comes from the options, or else from the top of the schedule."""
    found = {}
    for index, entry in enumerate(schedule.file.members):
        sources = entry, options, schedule.file
        kind = next((word(each.axes, axes.CHOICES, "axes") for each in sources if each.axes), None)
        angles = (each.axis_angle for each in (sources if kind != "local" else sources[:1]))
        angle = next((each for each in angles if each is not None), None)
        column = entry.column.model_dump_json(warnings=False) if entry.column else ""
        waived = schedule.file.waive_length if entry.waive_length is None else entry.waive_length
        found[index] = Drawn(os.path.normpath(schedule.beside(entry.section)), kind, angle, column, waived)
    return found


def _check(groups: Sequence[Group], path: str, peak: bool, threads: int | None, shown: bool | None) -> list[Worst]:
    """With many sections, each thread takes whole ones."""
    cores, sizes = (
        thread_count(threads) or core.default_threads(),
        [each.export.counts[each.members].sum() for each in groups],
    )
    workers = cores if 2 * cores * max(sizes) <= sum(sizes) else 1

    context = copy_context()  # It holds any deadline.

    def worst(group: Group) -> Worst:
        with within(group.drawn.path):
            return context.copy().run(group.worst, path, peak, cores // workers)

    found, pool = [], ThreadPoolExecutor(workers)
    try:
        with progress_bars.bar("loads", int(sum(sizes)), shown, delay=_PATIENCE) as advance:
            for each, size in zip((pool.map if workers > 1 else map)(worst, groups), sizes, strict=True):
                found.append(each)
                advance(int(size))
    finally:
        pool.shutdown(cancel_futures=True)
    return found


def _open_sections(schedule: Schedule, drawn: Mapping[int, Drawn], doubted: _Doubts) -> dict[str, Opened]:
    opened = {}
    for index, each in drawn.items():
        if each.path not in opened:
            if not os.path.isfile(each.path):
                raise ValueError(f"{schedule.label}: members[{index + 1}]: there is no file {each.path}")
            with doubted.about(schedule.file.members[index].section):
                opened[each.path] = Opened(each.path)
    return opened


def _assigned(schedule: Schedule, file: cells.File, encoding: str | None) -> dict[tuple[str, str], str]:
    if schedule.file.assignments is None:
        return assignments.read(file) if schedule.uses_assignments else {}
    with within(path := schedule.beside(schedule.file.assignments)):
        return assignments.read(cells.opened(path, encoding))


def _exported(schedule: Schedule, file: cells.File, options: reader.Options) -> export.Export:
    plain = replace(options, axes=None, axis_angle=None)
    return export.read(file, plain, lambda: _assigned(schedule, file, options.encoding))


def _groups(schedule: Schedule, loads: text.PathLike, options: reader.Options, doubted: _Doubts) -> list[Group]:
    drawn, entries = _drawings(schedule, options), schedule.file.members
    with ThreadPoolExecutor(1) as beside:  # Most of the table is read without the GIL.
        opening = beside.submit(copy_context().run, _open_sections, schedule, drawn, doubted)
        with within(text.label(loads)):
            forces = _exported(schedule, cells.opened(loads, options.encoding), options)
        opened = opening.result()
    arrows.release()
    complete = options.member is None and options.story is None and options.sheet is None
    if complete:
        schedule.warn_of_absent(forces.absent)
    first_like = {each: index for index, each in reversed(drawn.items())}
    chosen = np.array([*(first_like[each] for each in drawn.values()), -1])[
        schedule.entries(forces.members, drawn, complete)
    ]
    keys = np.where(chosen < 0, -1, chosen * len(forces.tables) + forces.table_of)
    groups = []
    for key in np.unique(keys[keys >= 0]).tolist():
        index = key // len(forces.tables)
        entry, own, members = entries[index], opened[drawn[index].path], np.flatnonzero(keys == key)
        with within(f"{schedule.label}: members[{index + 1}]"):
            sways = own.file.column and not np.all(own.file.column.braced)
            if sways and entry.column and "braced" not in entry.column.model_fields_set:
                raise ValueError("column: the section file's column sways, and this one replaces it: give braced")
            slender = slender_of(entry.column, own.section) if entry.column else own.slender
            group = Group(entry.section, own, drawn[index], forces, members, slender)
            group.loads(np.arange(0))
            with own.blamed():
                (slender.column if slender else own.section)._require_credible()
        groups.append(group)
    return groups


def check_building(
    schedule_path: text.PathLike,
    loads: text.PathLike,
    path: str,
    peak: bool,
    threads: int | None,
    shown: bool | None,
    given: Mapping[str, Any],
    hashing: bool = True,
) -> Building:
    """Without `hashing`, the result can write no report."""
    if schedule_path == loads == "-":
        raise ValueError("standard input can hold the schedule or the loads, not both")
    if path not in ("radial", "constant_n"):
        raise ValueError(f'path must be "radial" or "constant_n", not {path!r}')
    doubted = _Doubts()
    with doubts.noted() as found:
        with text.recorded(hashing) as inputs:
            schedule = Schedule(schedule_path)
            groups = _groups(schedule, loads, _table_options(schedule, given), doubted)
        worst = _check(groups, path, peak, threads, shown)
        unsure = {}
        for group, (own, check, _) in zip(groups, worst, strict=True):
            with doubted.about(group.name):
                warn_if_lean(group.opened.section, check.loads[:, 0])
            if axes.is_doubtful(group.opened.section, own._reading):
                unsure[group.name] = own._reading
        if unsure:
            axes.warn(f"{some(list(unsure))} {'are' if len(unsure) > 1 else 'is'}", next(iter(unsure.values())))
        doubted.report()
    warnings = [str(doubt) for doubt in found.values()]
    by_section = {name: [str(doubt) for doubt in own.values()] for name, own in doubted.by_name.items()}
    return Building(Findings(schedule, text.label(loads), inputs, groups, worst, peak, warnings, by_section))
