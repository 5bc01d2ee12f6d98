"""What the check of a building found, as columns and as lines of a summary."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from .._base.figures import scaling, utilisation, worst_first
from .._base.names import Indices, some
from .._base.units import Units
from .._files.loads import axes, slender
from .._files.opened import SIGNS
from ..codes._code import SCOPE

if TYPE_CHECKING:
    from .groups import Group, Worst
    from .schedule import Schedule

FORCES = ("n", "mx", "my", "given_mx", "given_my")
#: So many distinct lengths are named in the summary. The table has each member's.
_MOST_COLUMNS = 12


def _columns(group: Group, worst: Worst) -> dict[str, Any]:
    """With forces in N and N*mm. The last of the worst loads is no member's."""
    (loads, check, column), units, members = worst, group.opened.units, group.export.members
    result, limits = worst.result, np.where(check.state.ok, check.state.limit, check.state.status)
    scale = Units(units.length, units.stress, "N", "N*mm").scale
    forces = np.c_[(check.loads if column is None else column.forces) / scale, (loads.forces / scale)[:, 1:]]
    columns = {
        "section": np.full(len(loads), group.name, object),
        **{role: loads._column(role).array() for role in ("case", "step", "station")},
        "utilisation": result._utilisation,
        "verdict": np.where(result.passes, "passes", "FAILS").astype(object),
        "passes": result.passes,
        **dict(zip(FORCES, forces.T, strict=True)),
        "limit": limits if column is None else np.where(column.governs == "section", limits, column.governs),
        "row": loads.rows,
        "slenderness": np.full(len(loads), "not checked" if column is None else column.by, object),
        "column": np.full(len(loads), group.slender.words if group.slender else "", object),
    }
    named = {"member": members.member[group.members].array(), "story": members.story[group.members].array()}
    return (
        named | {name: values[:-1] for name, values in columns.items()} | {"loads": group.export.counts[group.members]}
    )


@dataclass(frozen=True)
class Findings:
    schedule: Schedule
    source: str  #: The name of the table's file.
    inputs: Mapping[str, str]  #: The hash of each file.
    groups: Sequence[Group]
    worst: Sequence[Worst]
    peak: bool
    warnings: Sequence[str]
    warnings_by_section: Mapping[str, Sequence[str]]

    @property
    def units(self) -> Units:
        """Those of the schedule's first section, in which the results are shown."""
        return self.groups[0].opened.units

    @cached_property
    def _order(self) -> Indices:
        return np.argsort(np.concatenate([group.members for group in self.groups]))

    @cached_property
    def group_of(self) -> Indices:
        """For each row of `columns`, the index of its group."""
        return np.repeat(np.arange(len(self.groups)), [len(group.members) for group in self.groups])[self._order]

    @cached_property
    def columns(self) -> dict[str, Any]:
        """A row for each member that was checked, in the table's order. Forces are in N and N*mm."""
        tables = list(map(_columns, self.groups, self.worst))
        names = [name for name in tables[0] if name not in ("slenderness", "column") or self.scope != SCOPE]
        return {name: np.concatenate([table[name] for table in tables])[self._order] for name in names}

    @property
    def scope(self) -> str:
        lacking = sum(len(group.members) for group in self.groups if not group.slender)
        if not any(group.slender for group in self.groups):
            return SCOPE
        return (
            slender.SCOPE
            + f"; but no slenderness in the {lacking:,} member{'s' * (lacking > 1)} without a length" * bool(lacking)
        )

    @cached_property
    def shown(self) -> dict[str, Any]:
        """`columns`, with forces in the `units` of force and moment."""
        force, moment, _ = Units(force=self.units.force, moment=self.units.moment).scale
        return self.columns | {name: self.columns[name] / (force if name == "n" else moment) for name in FORCES}

    @cached_property
    def skipped(self) -> list[str]:
        members = self.groups[0].export.members
        checked = np.concatenate([group.members for group in self.groups])
        return list(map(members.name, np.setdiff1d(np.arange(len(members.member.codes)), checked).tolist()))

    @property
    def notes(self) -> list[str]:
        export, notes = self.groups[0].export, dict[str, None]()
        for sheet, table in zip(export.sheets, export.tables, strict=True):
            shared = all(table.notes[:1] == other.notes[:1] for other in export.tables)
            notes |= {
                note if (shared and not index) or len(export.tables) == 1 else f"sheet {sheet!r}: {note}": None
                for index, note in enumerate(table.notes)
            }
        for group, worst in zip(self.groups, self.worst, strict=True):
            notes |= dict.fromkeys(worst.loads.notes[len(group.table.notes) :])
        if shifted := [
            group.name for group, worst in zip(self.groups, self.worst, strict=True) if worst.check._is_shifted()
        ]:
            notes[f"the prestress alone breaks {some(shifted)}, so utilisations are measured from a load inside"] = None
        return list(notes)

    def _by_section(self, label: str, texts: Sequence[str]) -> list[tuple[str, str]]:
        """A line for each distinct text, of which each group has one."""
        names: dict[str, dict[str, None]] = {}
        for group, words in zip(self.groups, texts, strict=True):
            names.setdefault(words, {})[group.name] = None
        return [
            (label, words + f" (for {some(list(own), 3)})" * (len(names) > 1)) for words, own in names.items() if words
        ]

    def facts(self) -> list[tuple[str, str]]:
        readings, columns = [worst.loads._reading for worst in self.worst], self.columns
        sections = len({group.drawn.path for group in self.groups})
        scaled, *strength = scaling(self.worst[0].check.path, self.peak)
        slenders = [group.slender for group in self.groups]
        return [
            ("schedule", self.schedule.label),
            ("loads", f"{columns['loads'].sum():,} from {self.source}"),
            ("members", f"{len(columns['member']):,}, with {sections:,} section{'s' * (sections > 1)}"),
            *([("skipped", f"{len(self.skipped):,}, not checked: {some(self.skipped)}")] if self.skipped else []),
            *self._by_section("code", [group.opened.basis for group in self.groups]),
            ("scope", self.scope),
            ("signs", SIGNS),
            *self._by_section("read as", [reading.mapping for reading in readings]),
            *self._by_section("axes", [axes.rule(reading) for reading in readings]),
            *self._by_section("column", [each.words if each else "" for each in slenders])[:_MOST_COLUMNS],
            *self._by_section("slenderness", [each.method if each else "" for each in slenders]),
            *self._by_section("utilisation", [each.measure if each else scaled[1] for each in slenders]),
            *strength,
            *(("note", note) for note in self.notes),
        ]

    def worst_first(self) -> Indices:
        order: Indices = worst_first(self.columns["utilisation"])
        return order

    def verdict(self) -> str:
        passes, row = self.columns["passes"], self.worst_first()[0]
        failing, count = np.count_nonzero(~passes), len(passes)
        name = " / ".join(filter(None, (self.columns["story"][row], self.columns["member"][row])))
        outcome = (
            f"FAILS in {failing:,} of {count:,} members" if failing else f"PASSES in {count:,} of {count:,} members"
        )
        outcome += f", with {len(self.skipped):,} more skipped" if self.skipped else ""
        outcome += f", with {len(self.warnings)} warning{'s' * (len(self.warnings) > 1)}" if self.warnings else ""
        return f"{outcome}; the greatest utilisation is {utilisation(self.columns['utilisation'][row])}, in {name}"
