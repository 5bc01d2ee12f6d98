"""The command that checks a whole building."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Annotated

import typer

from .._base.figures import utilisation
from .._files import atomic
from . import doubts
from .common import FAILS, ConstantN, Peak, Report, Threads, aligned, gathered, print_lines, printable
from .tables import Signing, TableOptions

#: So many members are listed, the worst first.
SHOWN = 10


@gathered(options=TableOptions, signing=Signing)
def building(
    schedule: Annotated[str, typer.Argument(metavar="SCHEDULE", help="Which section each member has: TOML or JSON.")],
    loads: Annotated[str, typer.Argument(metavar="LOADS", help="The forces of all members: CSV, TSV, xlsx or xls.")],
    options: TableOptions,
    signing: Signing,
    report: Report = None,
    out: Annotated[
        Path | None,
        typer.Option("--out", "-o", help="Write each member to this .csv, .json or .xlsx file; - prints JSON."),
    ] = None,
    constant_n: ConstantN = False,
    peak: Peak = False,
    threads: Threads = None,
) -> None:
    """Every member of a building against its own section, from one table of forces.

    The result has the governing load of each member and story. The exit code is 0 when all pass, 1 when any fails and
    2 for bad input.

    Example: `rcsection building examples/building/schedule.toml examples/building/forces.csv --report report.html`
    """
    from .. import _report
    from .._building import outputs, run

    piped = str(out) == "-"
    atomic.check_target(None if piped else out, outputs.TABLES, [schedule, loads])
    atomic.check_target(report, outputs.REPORTS, [schedule, loads])
    if report:
        _report.check_packages(with_surface=False)
    path, hashing = "constant_n" if constant_n else "radial", bool(report)
    findings = run.check_building(schedule, loads, path, peak, threads, None, options.keywords(), hashing)._findings
    lines = findings.facts()
    if report:
        outputs.write_report(findings, report, **signing.given())
        lines.append(("report", str(report)))
    if piped:
        sys.stdout.writelines(outputs.as_json(findings))
    elif out:
        outputs.write(findings, out)
        lines.append(("written", str(out)))
    stream, columns = sys.stderr if piped else sys.stdout, findings.columns
    print_lines(lines + doubts.lines(), stream)
    names = [name for name in ("member", "story", "section", "case", "step", "station") if any(columns[name])]
    rows = [
        [
            *(columns[name][row][:32] for name in names),
            utilisation(columns["utilisation"][row]),
            columns["verdict"][row],
        ]
        for row in findings.worst_first()[:SHOWN]
    ]
    for line in ("", *aligned([*names, "utilisation", ""], rows, left=len(names)), "", findings.verdict()):
        print(printable(line), file=stream)
    raise typer.Exit(0 if columns["passes"].all() else FAILS)
