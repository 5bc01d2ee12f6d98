"""The files of a design: its sections, its schedule and its bar schedule. They are checked as `building` would."""

from __future__ import annotations

import re
import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import tomlkit

from ..._base.figures import figure
from ..._base.units import LENGTHS
from ..._design import files as designed_files
from ..._design.result import NOT_DESIGNED
from ..._files import output, text
from .. import run
from ..schedule import Common
from .run import Design

SCHEDULE, BARS = "schedule.toml", "bars.xlsx"
#: Of steel, in kg/mm3.
_DENSITY = 7.85e-6
_WEIGHT = "weights are of straight bars over each member's length, without laps or anchorage, at 7850 kg/m3"


def _table(names: Iterable[str], rows: Iterable[Iterable[Any]]) -> dict[str, Any]:
    names, cells = list(names), [list(row) for row in rows]
    return dict(zip(names, np.array(cells, object).reshape(-1, len(names)).T, strict=True))


class Outputs:
    def __init__(self, design: Design, loads: text.PathLike, threads: int | None) -> None:
        self._design, self._brief = design, design.brief
        self._names = self._file_names()
        self.files = {
            name: self._section(member, name) for name, member in {v: k for k, v in self._names.items()}.items()
        }
        #: The governing load of each member that has a section, as `building` finds it.
        self.checked: Mapping[str, Any] = {"utilisation": np.empty(0), "passes": np.empty(0, bool), "case": ()}
        with tempfile.TemporaryDirectory() as scratch:
            if design.designed:
                for name, content in (self.files | {SCHEDULE: self._schedule(design.undesigned)}).items():
                    Path(scratch, name).write_bytes(content)
                found = run.check_building(Path(scratch, SCHEDULE), loads, "radial", False, threads, None, {}, False)
                self.checked, self.files[SCHEDULE] = found._findings.columns, self._schedule(())
            output.write_workbook(Path(scratch, BARS), self._sheets())
            self.files[BARS] = Path(scratch, BARS).read_bytes()

    def _size(self, member: int) -> str:
        return " x ".join(figure(self._brief.length(each)) for each in self._design.members[member].outline.sizes)

    def _file_names(self) -> dict[int, str]:
        """For each member. The layouts of one size are numbered from the lightest on."""
        names, used = {}, Counter[str]()
        layouts = {(self._design.members[at].outline, each.layout): at for at, each in self._design.designed.items()}
        for (outline, layout), member in sorted(layouts.items()):
            stem = f"{'D' * (len(outline.sizes) == 1)}{self._size(member).replace(' ', '')}-{outline.material}"
            stem = re.sub(r"[^A-Za-z0-9.-]+", "_", stem)[:60]
            used[stem.casefold()] += 1
            names[outline, layout] = f"{stem}-{used[stem.casefold()]}.toml"
        return {at: names[self._design.members[at].outline, each.layout] for at, each in self._design.designed.items()}

    def _section(self, member: int, name: str) -> bytes:
        layouts, layout, _ = self._design.designed[member]
        section = layouts.section(layout)._replace(name=name.removesuffix(".toml"))
        remarks = layouts.words(layout), "it is drawn with the member's local axis 2 as y, and 3 as x"
        given = self._brief.file
        return designed_files.text_of(section, layouts.sizes, remarks, (given.clear_cover, given.tie)).encode()

    def _schedule(self, also_skipped: Iterable[int]) -> bytes:
        design, names, entries = self._design, self._design.names, defaultdict(list)

        def place(member: int) -> dict[str, Any]:
            return {"story": names.story.at(member)} if names.story.at(member) else {}

        for member in design.designed:
            entries[self._names[member], design.members[member].length, names.story.at(member)].append(member)
        document = {key: value for key, value in self._brief.document.items() if key in Common.model_fields}
        document.pop("skip", None)
        skips = [each.model_dump(exclude_unset=True) for each in design.skips]
        skips += [{"member": names.member.at(at)} | place(at) for at in also_skipped if at < len(design.forces.counts)]
        members = tomlkit.aot()
        for (name, length, _), own in entries.items():
            entry = {"section": name, **place(own[0]), "member": [names.member.at(at) for at in own]}
            if column := self._brief.column(length):
                entry["column"] = tomlkit.inline_table()
                entry["column"].update(column)
            members.append(tomlkit.item(entry))
        document |= {"axes": "local", "members": members} | ({"skip": skips} if skips else {})
        remarks = [NOT_DESIGNED, *(f"NOT DESIGNED: {names.name(at)}: {why}" for at, why in design.undesigned.items())]
        return (designed_files.comments(remarks) + tomlkit.dumps(document)).encode()

    def weights(self, member: int) -> dict[str, tuple[float, float]]:
        """For each size of bar, its length in m and its weight in kg."""
        (layouts, layout, _), length = self._design.designed[member], self._design.members[member].length
        mm = LENGTHS[self._brief.units.length]
        return {
            str(size): (count * length / 1000, count * length * np.pi / 4 * (mm * size.diameter) ** 2 * _DENSITY)
            for size, count in sorted(layouts.tally(layout).items())
        }

    def weight(self, members: Iterable[int]) -> float:
        return sum(weight for member in members for _, weight in self.weights(member).values())

    def by_section(self) -> list[tuple[str, str, int, float, float]]:
        """Each file, with its bars, the count of its members, their weight and their greatest utilisation."""
        members, usage = defaultdict(list), dict(zip(self._design.designed, self.checked["utilisation"], strict=True))
        for member, name in self._names.items():
            members[name].append(member)
        rows = ((name, own, self._design.designed[own[0]]) for name, own in sorted(members.items()))
        return [
            (n, d.layouts.words(d.layout), len(own), self.weight(own), np.max([*map(usage.get, own)]))
            for n, own, d in rows
        ]

    def failures(self) -> dict[int, str]:
        """The cause for each member that has no bars that pass."""
        checked = zip(self._design.designed, self.checked["passes"], self.checked["utilisation"], strict=True)
        misses = {
            at: f"no layout passes; the nearest reaches {usage:.3f}" for at, passes, usage in checked if not passes
        }
        return dict(sorted((self._design.undesigned | misses).items()))

    def verdict(self) -> str:
        design, failing = self._design, len(self.failures())
        count = len(design.members) - len(design.skipped)
        outcome = (
            f"FAILS: {failing:,} of {count:,} members have no design" if failing else f"DESIGNED {count:,} members"
        )
        skipped = f", with {len(design.skipped):,} more skipped" * bool(design.skipped)
        return f"{outcome}{skipped}; the bars weigh {self.weight(design.designed):,.0f} kg; {NOT_DESIGNED}"

    def facts(self) -> list[tuple[str, str]]:
        file, unit = self._brief.file, self._brief.units.length
        grades = ", ".join(f"{name} as {grade}" for name, grade in self._brief.document["concrete"].items())
        column = ", ".join(f"{key} = {value}" for key, value in self._brief.document.get("column", {}).items())
        lengths = "a column's length is the span of its stations, and a pier's its height"
        return [
            ("code", str(self._brief.code)),
            ("materials", f"{grades}; steel {self._brief.document['steel']}"),
            ("cover", f"{figure(file.clear_cover)} {unit} to ties of {figure(self._brief.tie)} {unit}"),
            ("slenderness", f"{column}; {lengths}" if column else "NOT checked"),
            ("axes", "each section has its member's local axis 2 as y, so Mx = M3 and My = M2"),
            *(("note", note) for note in dict.fromkeys(n for each in self._design.forces.tables for n in each.notes)),
            ("note", _WEIGHT),
        ]

    def _sheets(self) -> dict[str, dict[str, Any]]:
        design, names, unit = self._design, self._design.names, self._brief.units.length
        members, sizes = list[list[Any]](), defaultdict[str, Any](lambda: np.zeros(2))
        for row, (at, (layouts, layout, governs)) in enumerate(design.designed.items()):
            own, usage, passes = design.members[at], self.checked["utilisation"][row], self.checked["passes"][row]
            members.append([names.story.at(at), names.member.at(at), self._names[at], self._size(at)])
            members[-1] += [own.outline.material, self._brief.length(own.length), own.angle, layouts.words(layout)]
            members[-1] += [layouts.count[layout], round(100 * layouts.ratio[layout], 2), round(self.weight([at]), 1)]
            members[-1] += [round(usage, 3), self.checked["case"][row], governs, "passes" if passes else "FAILS"]
            for size, amounts in self.weights(at).items():
                sizes[size] += amounts
        heads = ["story", "member", "section", f"size [{unit}]", "material", f"length [{unit}]", "angle [deg]", "bars"]
        heads += ["count", "steel [%]", "weight [kg]", "utilisation", "case", "governs", "verdict", "note"]
        left = [*self.failures().items(), *((at, "skipped") for at in design.skipped)]
        totals = [*sizes.items(), ("total", sum(sizes.values(), np.zeros(2)))]
        return {
            "Members": _table(heads, ([*row, NOT_DESIGNED * (not index)] for index, row in enumerate(members))),
            "Weight": _table(["size", "length [m]", "weight [kg]"], ([name, *own.round(1)] for name, own in totals)),
            "Not designed": _table(
                ["story", "member", "cause"], ([names.story.at(i), names.member.at(i), why] for i, why in left)
            ),
            "Notes": _table(["about", "text"], [("verdict", self.verdict()), *self.facts()]),
        }
