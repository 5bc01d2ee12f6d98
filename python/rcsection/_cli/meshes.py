"""The command that compares integrators."""

from __future__ import annotations

from typing import Annotated, Any, cast

import typer

from .._analyses import compare as _compare
from .._files.meshes import FORMS, mesh_of
from .common import File, Out, Picture
from .job import Job


def compare(
    file: File,
    tolerance: Annotated[float, typer.Option(help="The error that a mesh may have, as a ratio.")] = 1e-3,
    mesh: Annotated[
        list[str] | None, typer.Option(help=f"Try {FORMS}. Repeat for more. By default, grids from 3x3 to 100x100.")
    ] = None,
    of: Annotated[str, typer.Option(help="What to compare: capacity, forces or tangent.")] = "capacity",
    plot: Picture = None,
    out: Out = None,
) -> None:
    """How fine a fibre mesh this section needs, and what that costs beside the closed forms.

    The error is the largest difference over the surface, as a share of the largest value. The local error is a share of
    the value in that same case.

    Example: `rcsection compare column.toml --mesh 25x25 --mesh triangles:500 --plot error.png`
    """
    job, measure = Job(file, out), cast(Any, of)
    job.check_picture(plot)
    result = _compare.compare(job.section, [mesh_of(each) for each in mesh] if mesh else _compare.SIZES, of=measure)
    for line in repr(result).splitlines():
        job.say("", line)
    best, local = result.coarsest(tolerance), result.coarsest(tolerance, local=True)
    for label, found in ("coarsest", best), ("locally", local):
        name = found and (found._text.replace("x", " x ") if found._kind == "grid" else found._text)
        job.say(label, f"within {tolerance:g}: {name or 'none of these; try a finer --mesh'}")
    if job.section._factored and not best:
        job.say("note", "where phi folds the surface, a capacity jumps and no mesh converges: compare --of forces")
    job.draw(result, plot)
    sizes = [best.nx, best.ny] if best and best._kind == "grid" else None
    facts: dict[str, Any] = {"of": result.of, "coarsest_mesh": best and best._text, "closed_forms": result.closed_forms}
    job.finish(result.table(), exact_seconds=result.exact_seconds, coarsest=sizes, **facts)
