"""How the commands list loads with their results."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from .._analyses.check import measured
from .._base.figures import raised, utilisation, worst_distinct
from .._column import STEPS, ColumnCheck
from .._files.loads import slender

if TYPE_CHECKING:
    from .._files.loads.review import Judged
    from .._results.check import Check
    from .._results.loads import Loads
    from .job import Job

SHOWN = 5


def rows(loads: Loads, columns: Mapping[str, Any]) -> dict[str, Any]:
    return {"row": loads.rows, "label": np.array(loads.labels, object), **columns}


def checked_rows(loads: Loads, result: Check) -> dict[str, Any]:
    raises = any(result.state.section._eccentricity)
    given = {"given_mx": loads.forces[:, 1], "given_my": loads.forces[:, 2]} if raises else {}
    return rows(loads, result.table() | given)


def facts(loads: Loads) -> dict[str, Any]:
    return {"mapping": loads.mapping, "notes": loads.notes}


def origin(job: Job, result: Check) -> dict[str, Any]:
    return {"origin": result.origin[0] / job.units.scale} if result._is_shifted() else {}


def show_cases(job: Job, loads: Loads, order: Any, forces: Any, results: Mapping[str, list[str]]) -> None:
    """Lists the loads that `order` indexes. `forces` holds those as they were checked."""
    units = job.units
    head = ["load", "row", f"N [{units.force}]", f"Mx [{units.moment}]", f"My [{units.moment}]", *results]
    cells = [
        [loads._label(i)[:64], str(loads.rows[i]), *map(raised, loads.forces[i] / units.scale, checked / units.scale)]
        for i, checked in zip(order, forces, strict=True)
    ]
    job.show(head, [[*row, *more] for row, more in zip(cells, zip(*results.values(), strict=True), strict=True)])


def _show_column(job: Job, column: slender.Slender, loads: Loads, notes: Iterable[str], result: ColumnCheck) -> None:
    job.scope = slender.SCOPE
    arrow = "a moment is shown as the greater of the ends' -> the design moment"
    for line in [*column.facts(), *(("note", note) for note in (*notes, arrow))]:
        job.say(*line)
    order = worst_distinct(result.utilisation, result.ends, SHOWN)
    worst = result[order]
    verdicts = ["passes" if passes else "FAILS" for passes in worst.passes]
    shown = {"utilisation": [*map(utilisation, worst.utilisation)], "governs": [*worst.governs], "": verdicts}
    show_cases(job, loads, order, worst.forces, shown)


def _carries_zero(result: Check) -> bool:
    return bool(measured(result.state.section, [0, 0, 0], "radial", False, result.state._method, 1).passes)


def show_governing(job: Job, loads: Loads, result: Check) -> None:
    order = worst_distinct(result.utilisation, loads.forces, SHOWN)
    worst = result[order]
    limits = np.where(worst.state.ok, worst.state.limit, worst.state.status).tolist()
    verdicts = ["passes" if passes else "FAILS" for passes in worst.passes]
    show_cases(
        job,
        loads,
        order,
        worst.loads,
        {"utilisation": [*map(utilisation, worst.utilisation)], "limit": limits, "": verdicts},
    )
    if result._is_shifted():
        n, *moments = result.origin[0]
        job.say(
            "note",
            "the prestress alone breaks this section, so utilisations are measured from a load inside the surface: "
            f"N = {job.force(n)}, Mx = {job.moment(moments[0])}, My = {job.moment(moments[1], abs(moments[0]))}",
        )
    elif result.path != "radial" and not _carries_zero(result):
        job.say(
            "note", "the prestress alone breaks this section, so too small a moment fails, however low the others are"
        )
    if count := np.count_nonzero((result.loads != loads.forces).any(-1)):
        job.say("note", f"the minimum eccentricity raises a moment in {count:,} of the loads, shown as given -> raised")


def show(job: Job, given: Loads, judged: Judged, result: Any) -> tuple[dict[str, Any], dict[str, Any]]:
    """Lists the loads that govern this check of a section or a column. Returns the rows and the facts to write."""
    loads, _, sources, notes = judged
    if not job.slender:
        show_governing(job, loads, result)
        return checked_rows(loads, result) if job.out else {}, facts(loads) | origin(job, result)
    _show_column(job, job.slender, loads, notes, result)
    steps = STEPS[result.by]
    job.kinds |= {name: (steps.get(name) or steps[name[:-2]]).unit for name in result.steps}
    written = rows(loads, {"other_row": given.rows[sources[:, 1]], **result.table()}) if job.out else {}
    return written, facts(loads) | {"by": result.by, "notes": (*loads.notes, *notes)}
