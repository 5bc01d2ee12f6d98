"""The commands that choose real bars: for one section, and for a building."""

from __future__ import annotations

from collections import defaultdict
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Annotated, Any

import typer

from .._base.figures import figure, utilisation
from .._base.names import some
from .._design import files, single
from .._design.result import NOT_DESIGNED
from .._files import atomic
from .._files.loads.review import Judge
from .._files.loads.slender import Slender
from . import doubts, listing
from .common import FAILS, File, Out, Threads, aligned, gathered, print_lines, printable
from .job import Job
from .tables import Source, TableOptions


def _rule(text: str) -> Any:
    return typer.Option(help=text, rich_help_panel="In place of the code's rules", show_default=False)


@dataclass(frozen=True)
class Limits:
    min_ratio: Annotated[float | None, _rule("The least steel, as a share of the gross area.")] = None
    max_ratio: Annotated[float | None, _rule("The greatest steel.")] = None
    min_count: Annotated[int | None, _rule("The least number of bars.")] = None
    min_diameter: Annotated[float | None, _rule("The least diameter.")] = None
    min_gap: Annotated[float | None, _rule("The least clear distance between bars.")] = None
    max_spacing: Annotated[float | None, _rule("The greatest distance between their centres.")] = None


def _size(text: str) -> float | str:
    with suppress(ValueError):
        return float(text)
    return text


@gathered(source=Source, options=TableOptions, limits=Limits)
def bars(
    file: File,
    source: Source,
    options: TableOptions,
    limits: Limits,
    size: Annotated[
        list[str] | None, typer.Option(help="The bars to choose from, as in 16,20,25 or #6,#8; repeat for more.")
    ] = None,
    write: Annotated[Path | None, typer.Option(help="Write the section, if it passes, to this new .toml file.")] = None,
    out: Out = None,
    threads: Threads = None,
) -> None:
    """The lightest real bars with which every load passes, for a rectangle, a circle or a wall.

    The outline, the materials and the clear cover stay, and the slenderness of a file's `column` counts. Shear, ties,
    laps and seismic detailing are not designed. The exit code is 1 if no layout passes.

    Example: `rcsection bars examples/ec2-column.toml examples/forces.csv --size 16,20,25 --write designed.toml`
    """
    job = Job(file, out, source.table)
    job.check_target(write, ".toml")
    if write and write.exists():
        raise ValueError(f"{write} exists, and may hold your edits: delete it, or choose another name")
    loads, sizes = source.read(job, options), [_size(each) for text in size or () for each in text.split(",")]
    with job.blamed():
        layouts = single.layouts_of(job.section, sizes or None, asdict(limits))
        found = single.of_table(layouts, Judge(job.section, job.slender, threads=threads), loads)
    job.section, unit, column = found.section, job.units.length, found.section.column
    judged = Judge(job.section, column and Slender(column), threads=threads).table(loads)
    rows, facts = listing.show(job, loads, judged, judged.result)
    job.scope = (
        f"{'the section and its slenderness' if job.slender else 'the section, without slenderness'}; {NOT_DESIGNED}"
    )
    job.say("rules", ", ".join(f"{name} = {value:.4g}" for name, value in found.rules.items()))
    job.say("layouts", f"{found.candidates:,} keep those")
    gross = found.section.gross_properties().area
    listed = [
        [each.bars, figure(each.area), f"{each.area / gross:.2%}", utilisation(each.utilisation)]
        for each in (found, *found.alternatives)
    ]
    job.show(["bars", f"area [{unit}2]", "ratio", "utilisation"], listed)
    cause = f"the load {judged.loads._label(found.governing)!r}" if found.governs == "loads" else found.governs
    verdict = f"USE {found.bars}" if found.passes else f"NO layout passes; the nearest is {found.bars}"
    job.conclude(f"{verdict}; {cause} governs{doubts.counted()}; {NOT_DESIGNED}")
    if write and found.passes:
        atomic.write_text(write, files.text_of(found.section, layouts.sizes, [found.bars]))
        job.say("written", str(write))
    summary = {name: value for name, value in found.to_dict().items() if name not in ("check", "version", "scope")}
    summary["alternatives"] = [{k: v for k, v in each.items() if k != "check"} for each in summary["alternatives"]]
    job.finish(rows, **summary, **facts)
    raise typer.Exit(0 if found.passes else FAILS)


def design(
    file: Annotated[str, typer.Argument(metavar="DESIGN", help="The code, grades, cover and bar sizes: TOML or JSON.")],
    export: Annotated[str, typer.Argument(metavar="EXPORT", help="ETABS's workbook, with forces and sizes.")],
    out: Annotated[Path, typer.Option("--out", "-o", help="The folder to write.")],
    threads: Threads = None,
) -> None:
    """Real bars for every column and pier of a building, from ETABS's tables.

    The folder gets section files, a schedule that `building` checks, and the bars as a workbook. Files that you have
    edited are never replaced. Shear, ties, laps and seismic detailing are not designed. The exit code is 1 if a member
    that is not skipped has no design.

    Example: `rcsection design examples/building/design.toml examples/building/etabs.xlsx --out bars`
    """
    from .._base.optional import require
    from .._building.design import folder, outputs, run

    require("openpyxl", "xlsx")
    if export == "-":
        raise ValueError("the export is read twice, so it must be a file and not standard input")
    target = folder.Folder(out)
    found = run.design_building(file, export, threads)
    written = outputs.Outputs(found, export, threads)
    target.write(written.files)
    causes = defaultdict(list)
    for member, cause in written.failures().items():
        causes[cause].append(found.names.name(member))
    rows = [
        [name, words, f"{n:,}", f"{kg:,.0f}", utilisation(usage)] for name, words, n, kg, usage in written.by_section()
    ]
    for line in (*aligned(["section", "bars", "members", "kg", "utilisation"], rows, left=2), "") if rows else ():
        print(printable(line))
    lines = [
        *written.facts(),
        ("written", f"{out}: {len(rows)} sections, {outputs.SCHEDULE} and {outputs.BARS}" if rows else str(out)),
    ]
    print_lines(
        [*lines, *doubts.lines(), *(("NO DESIGN", f"{some(own, 10)}: {cause}") for cause, own in causes.items())]
    )
    print("", printable(written.verdict() + doubts.counted()), sep="\n")
    raise typer.Exit(FAILS if causes else 0)
