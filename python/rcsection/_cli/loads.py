"""The commands that find a section's stresses, and the steel that it needs."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Annotated, Any

import numpy as np
import typer

from .._analyses.check import measured
from .._base.figures import figure
from .._files.loads.review import Judge
from .._model.least_steel import least_ratio
from .._model.parts import Region
from . import doubts, listing
from .common import FAILS, ConstantN, File, Integrator, Out, Picture, Threads, gathered
from .job import Job
from .tables import Source, TableOptions

if TYPE_CHECKING:
    from .._results.loads import Loads


def _beyond_strength(job: Job, loads: Loads, threads: int | None) -> Any:
    """Which loads the section cannot carry with the file's own laws, where service laws have taken their place."""
    designed = job.as_designed().nominal
    if designed.parts == job.section.parts:
        return False
    try:
        _ = designed.axial_range
    except ValueError:  # The file's own laws are linear too, and have no strength.
        return False
    return measured(designed, loads.forces, "radial", True, "exact", threads).utilisation > 1


@gathered(source=Source, options=TableOptions)
def stresses(
    file: File,
    source: Source,
    options: TableOptions,
    out: Out = None,
    plot: Picture = None,
    creep: Annotated[float, typer.Option(min=0, help="Divide the modulus of graded concrete by 1 plus this.")] = 0,
    method: Integrator = "exact",
    threads: Threads = None,
) -> None:
    """Stresses in the concrete and the steel under service loads.

    Materials that are given by a grade become linear, the concrete cracked; any other keeps its law. The picture is of
    the load with the most tension in steel. No stress limit is checked. The exit code is 1 if a load cannot be
    carried: that includes one beyond the strength of the file's own laws, although linear laws have stresses for it.

    Example: `rcsection stresses column.toml --load 900,150,40 --creep 2 --plot stresses.png`
    """
    job = Job(file, out, source.table, creep=creep)
    job.check_picture(plot)
    loads = source.read(job, replace(options, factored=True))  # A load case has its stresses too.
    state = job.section.equilibrium(loads.forces, method=job.method(method), threads=threads)
    status = np.where(state.ok & _beyond_strength(job, loads, threads), "beyond_strength", state.status)
    carried = status == "ok"
    extremes, nothing = state.extremes, np.full(len(loads), np.nan)
    concrete = [
        each.max_stress for each in extremes if isinstance(each.part, Region) and each.part.law._facts.is_concrete
    ]
    steel = [each for each in extremes if not each.part.law._facts.is_concrete]
    found = {
        "concrete_stress": np.max(concrete or [nothing], axis=0),
        "least_steel_stress": np.min([each.min_stress for each in steel] or [nothing], axis=0),
        "greatest_steel_stress": np.max([each.max_stress for each in steel] or [nothing], axis=0),
    }
    order = np.lexsort((-found["concrete_stress"], found["least_steel_stress"], carried))[: listing.SHOWN]
    unit, shown = job.units.stress, {name: [figure(value) for value in values[order]] for name, values in found.items()}
    heads = f"concrete [{unit}]", f"least steel [{unit}]", f"greatest steel [{unit}]"
    listing.show_cases(
        job, loads, order, loads.forces[order], dict(zip(heads, shown.values(), strict=True)) | {"": [*status[order]]}
    )
    job.say_materials()
    job.say("greatest", f"{figure(np.fmax.reduce(found['concrete_stress']))} {unit} in the concrete, over all loads")
    if state.ok.any():
        job.draw(state[np.lexsort((found["least_steel_stress"], ~state.ok))[0]], plot)
    failing = np.count_nonzero(~carried)
    if failing:
        job.conclude(f"{failing:,} of {len(loads):,} loads CANNOT be carried{doubts.counted()}")
    given = dict(zip(("n", "mx", "my"), loads.forces.T, strict=True))
    job.finish(listing.rows(loads, given | found | state.table() | given | {"status": status}), **listing.facts(loads))
    raise typer.Exit(FAILS if failing else 0)


@gathered(source=Source, options=TableOptions)
def steel(
    file: File,
    source: Source,
    options: TableOptions,
    part: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Scale only the bars with this name; repeat for more.")
    ] = None,
    min_ratio: Annotated[
        float | None, typer.Option(help="The least share of the gross area, in place of the code's; 0 for none.")
    ] = None,
    max_ratio: Annotated[float, typer.Option(help="Give up at this share of the gross area.")] = 0.2,
    out: Out = None,
    constant_n: ConstantN = False,
    method: Integrator = "exact",
    threads: Threads = None,
) -> None:
    """The least reinforcement with which every load passes, as a factor on the bars' areas.

    The bars keep their places. A column or a wall gets at least its code's least steel, and more than the code's
    greatest draws a warning. The slenderness of a file's `column` counts. The exit code is 1 if no amount is enough.

    Example: `rcsection steel column.toml forces.csv`
    """
    job = Job(file, out, source.table)
    loads, column = source.read(job, options), job.slender
    path: Any = "constant_n" if constant_n else "radial"
    judge = Judge(job.section, column, path, False, job.method(method), threads)
    size = column.column._sized_for if column else partial(job.section.required_steel, path=path)
    given: Any = {"parts": part or None, "min_ratio": min_ratio, "max_ratio": max_ratio, "method": judge.method}
    with job.blamed():
        judged = judge.sized(loads, partial(size, threads=threads, **given))
    result = judged.result
    rows, facts = listing.show(job, loads, judged, result.check)
    gross, total = job.section.gross_properties().area, result.section.steel_area

    def share(area: float) -> str:
        return f"{figure(area)} {job.units.length}2 ({area / gross:.2%})"

    if result.enough:
        needed = f"{figure(result.area)} {job.units.length}2 of it, and {share(total)} in all" if part else share(total)
        drawn = f"the drawn area of {', '.join(part)}" if part else "the drawn area"
        kind = least_ratio(job.section, loads.forces, bool(column))[0] if min_ratio is None else ""
        least = f"which is the least steel {f'of a {kind}' if kind in ('column', 'wall') else 'that is tried'}"
        cause = "for strength" if result.governs == "loads" else least
        cause += "; the least steel of a beam is NOT checked" * (kind == "beam")
        job.conclude(f"{figure(result.factor)} times {drawn} is needed: {needed}, {cause}{doubts.counted()}")
    else:
        job.conclude(f"NO amount up to {max_ratio:.0%} of the gross area is enough{doubts.counted()}")
    job.finish(
        rows,
        factor=result.factor,
        area=result.area,
        total_area=total if result.enough else result.area,
        governs=result.governs,
        **facts,
    )
    raise typer.Exit(0 if result.enough else FAILS)
