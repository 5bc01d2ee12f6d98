"""A building's table and its report, as files."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import numpy as np

from .. import _report
from .._base import progress
from .._base.figures import worst_first
from .._files import atomic, output
from .._files.loads import axes
from .._files.opened import SIGNS
from .findings import FORCES, Findings

TABLES, REPORTS = (".csv", ".json", ".xlsx"), (".html", ".htm")


def _headed(findings: Findings) -> dict[str, Any]:
    units = findings.units
    unit = {name: f" [{units.force if name == 'n' else units.moment}]" for name in FORCES}
    return {output.heading(name) + unit.get(name, ""): values for name, values in findings.shown.items()}


def _codes(findings: Findings) -> Any:
    return np.array([group.opened.basis for group in findings.groups], object)[findings.group_of]


def as_json(findings: Findings) -> Iterator[str]:
    columns = {output.heading(name): values for name, values in findings.shown.items()} | {"code": _codes(findings)}
    head = {
        "name": findings.schedule.file.project,
        "units": asdict(findings.units),
        "signs": SIGNS,
    }
    facts = {
        "scope": findings.scope,
        "warnings": findings.warnings,
        "notes": findings.notes,
        "skipped": findings.skipped,
    }
    return output.as_json(head | facts | {"passes": findings.columns["passes"].all()}, columns)


def _sheets(findings: Findings) -> Iterator[_report.Sheet]:
    """For each section, its governing member under all of that member's loads."""
    with progress.bar("sheets", len(findings.groups), delay=1) as advance:
        for group, worst in zip(findings.groups, findings.worst, strict=True):
            member, opened = group.members[worst_first(worst.result.utilisation[:-1])[:1]], group.opened
            loads, check = group.of_member(member, worst.check.path, findings.peak)
            count = len(group.members)
            facts = [
                ("member", f"{group.export.members.name(int(member[0]))}, the worst of {count:,} with this section"),
                *(line for line in opened.facts() if line[0] not in ("scope", "signs")),
                *(group.slender.facts() if group.slender else [("slenderness", "not checked: no length is given")]),
                ("read as", loads.mapping),
                *([("axes", rule)] if (rule := axes.rule(loads._reading)) else []),
            ]
            title = f"{opened.section.name} ({group.name})" if opened.section.name else group.name
            warnings = findings.warnings_by_section.get(group.name, ())
            yield _report.Sheet(title, check, loads, opened.model.materials, facts, warnings, findings.peak)
            advance(1)


def write_report(findings: Findings, path: Path, **given: Any) -> None:
    """`given` replaces what the schedule says of the project, the author, the checker and the date."""
    file = findings.schedule.file
    heading = replace(
        _report.Heading(file.project, file.author, file.checker, file.date, dict(sorted(findings.inputs.items()))),
        scope=findings.scope,
        **given,
    )
    summary = _report.Summary(
        findings.shown, findings.group_of, findings.worst_first(), findings.units, findings.skipped, findings.verdict()
    )
    page = _report.building_page(heading, findings.facts(), findings.warnings, summary, _sheets(findings))
    atomic.write_text(path, page)


def write(findings: Findings, path: Path) -> None:
    atomic.check_target(path, (*TABLES, *REPORTS), findings.inputs)
    suffix, warnings = path.suffix.lower(), [("warning", words) for words in findings.warnings]
    if suffix in REPORTS:
        write_report(findings, path)
    elif suffix == ".json":
        atomic.write_text(path, as_json(findings))
    elif suffix == ".xlsx":
        lines = [("verdict", findings.verdict()), *warnings, *findings.facts()]
        about = dict(zip(("about", "text"), np.array(lines, object).T, strict=True))
        output.write_workbook(path, {"Members": _headed(findings) | {"code": _codes(findings)}, "Notes": about})
    else:
        remarks = {
            "scope": findings.scope,
            "warnings": "; ".join(findings.warnings),
            "skipped": "; ".join(findings.skipped[:1000]),
        }
        columns = _headed(findings) | {"code": _codes(findings)}
        output.write_csv(path, columns, {name: words for name, words in remarks.items() if words})
