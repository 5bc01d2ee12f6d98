"""The command that checks one section, or one slender column, under a table of loads."""

from __future__ import annotations

import numpy as np
import typer

from .._base.figures import scaling, utilisation
from .._files import atomic, text
from .._files.loads.review import Judge
from .._model.least_steel import warn_if_lean
from . import doubts, listing
from .common import FAILS, ConstantN, File, Integrator, Out, Peak, Report, Threads, gathered
from .job import Job
from .tables import Signing, Source, TableOptions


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
    path = "constant_n" if constant_n else "radial"
    judge = Judge(job.section, job.slender, path, peak, job.method(method), threads, shown=None)
    with job.blamed():
        (job.slender.column if job.slender else job.section)._require_credible()
        judged = judge.verdict(given)
    for line in () if job.slender else scaling(path, peak):
        job.say(*line)
    loads, result = judged.loads, judged.result
    rows, facts = listing.show(job, given, judged, result)
    warn_if_lean(job.section, given.forces[:, 0])
    if report:
        warnings = [words for _, words in doubts.lines()]
        sheet = _report.Sheet(job.title, result, loads, job.model.materials, job.lines()[1:], warnings, peak)
        heading = _report.Heading(**signing.given(), inputs=inputs, scope=job.scope)
        atomic.write_text(report, _report.check_page(heading, sheet))
        job.say("report", str(report))
    failing, worst = np.count_nonzero(~result.passes), utilisation(result.utilisation.max())
    verdict = f"FAILS under {failing:,}" if failing else f"PASSES under {len(loads):,}"
    job.conclude(f"{verdict} of {len(loads):,} loads{doubts.counted()}; the greatest utilisation is {worst}")
    job.finish(rows, passes=not failing, **facts)
    raise typer.Exit(FAILS if failing else 0)
