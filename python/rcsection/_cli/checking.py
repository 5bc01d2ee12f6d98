"""The command that checks one section, or one slender column, under a table of loads."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import typer

from .._analyses.check import measured_in_parts
from .._analyses.least_steel import warn_if_lean
from .._base.figures import scaling, utilisation
from .._files import output, slender, text
from . import doubts, listing
from .common import FAILS, ConstantN, File, Integrator, Out, Peak, Report, Threads, gathered, method_of
from .job import Job
from .tables import Signing, Source, TableOptions

if TYPE_CHECKING:
    from .._column import ColumnCheck
    from .._model.fibres import Method
    from .._results.check import Check
    from .._results.loads import Loads


class _Checked(NamedTuple):
    loads: Loads
    result: Check | ColumnCheck
    rows: dict[str, Any]  #: What is written, if anything is.
    facts: dict[str, Any]


def _section(job: Job, loads: Loads, path: str, peak: bool, method: Method, threads: int | None) -> _Checked:
    with job.blamed():
        job.section._require_credible()
        result = measured_in_parts(job.section, loads.forces, path, peak, method, threads)
    for line in scaling(path, peak):
        job.say(*line)
    listing.show_governing(job, loads, result)
    return _Checked(loads, result, listing.checked_rows(loads, result) if job.out else {}, listing.origin(job, result))


def _column(job: Job, column: slender.Slender, given: Loads, method: Method, threads: int | None) -> _Checked:
    loads, ends, sources, notes = column.paired(given)
    with job.blamed():
        column.column._require_credible()
        result = column.check(ends, method, threads)
    listing.show_column(job, column, loads, notes, result)
    rows = listing.column_rows(job, loads, given.rows[sources[:, 1]], result) if job.out else {}
    return _Checked(loads, result, rows, {"by": column.by, "notes": (*loads.notes, *notes)})


@gathered(source=Source, options=TableOptions, signing=Signing)
def check(
    file: File,
    source: Source,
    options: TableOptions,
    signing: Signing,
    report: Report = None,
    out: Out = None,
    constant_n: ConstantN = False,
    peak: Peak = False,
    method: Integrator = "exact",
    threads: Threads = None,
) -> None:
    """Whether the section carries each load, and which loads govern.

    A load's utilisation is its size over the capacity in its own direction: up to 1 it passes. The exit code is 0
    when all pass, 1 when any fails and 2 for bad input. The loads must be factored already. If the file has a table
    `column`, the rows at each member's ends are paired, and second-order effects are added.

    Examples: `rcsection check column.toml forces.xlsx --member C4 --report report.html`, or
    `rcsection check column.toml --load 1500,200,-60`
    """
    from .. import _report

    with text.recorded(bool(report)) as inputs:
        job = Job(file, out, source.table)
        job.check_target(report, ".html", ".htm")
        if report:
            _report.check_packages()
        given = source.read(job, options)
    path, integrator = "constant_n" if constant_n else "radial", method_of(method)
    if job.slender:
        slender.require_radial(path, peak)
        loads, result, rows, facts = _column(job, job.slender, given, integrator, threads)
    else:
        loads, result, rows, facts = _section(job, given, path, peak, integrator, threads)
    warn_if_lean(job.section, given.forces[:, 0])
    if method != "exact":
        job.say("method", method)
    if report:
        warnings = [words for _, words in doubts.lines()]
        sheet = _report.Sheet(job.title, result, loads, job.model.materials, job.lines()[1:], warnings, peak)
        heading = _report.Heading(**signing.given(), inputs=inputs, scope=job.scope)
        output.write_text(report, _report.check_page(heading, sheet))
        job.say("report", str(report))
    failing, worst = np.count_nonzero(~result.passes), utilisation(result.utilisation.max())
    verdict = f"FAILS under {failing:,}" if failing else f"PASSES under {len(loads):,}"
    job.conclude(f"{verdict} of {len(loads):,} loads{doubts.counted()}; the greatest utilisation is {worst}")
    job.finish(rows, passes=not failing, **listing.facts(loads) | facts)
    raise typer.Exit(FAILS if failing else 0)
