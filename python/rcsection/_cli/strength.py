"""The commands that give a section's strength."""

from __future__ import annotations

from typing import Annotated

import numpy as np
import typer

from .common import File, Integrator, Job, Out, Threads, method_of

Levels = Annotated[int, typer.Option(min=2, help="How many equal steps of N, both ends included.")]


def surface(
    file: File,
    out: Out = None,
    levels: Levels = 41,
    angles: Annotated[int, typer.Option(min=1, help="How many equal steps of the neutral axis's angle.")] = 72,
    method: Integrator = "exact",
    threads: Threads = None,
) -> None:
    """The N-Mx-My interaction surface: a row for each level of N and angle of the neutral axis.

    Example: `rcsection surface column.toml --out surface.csv`
    """
    job = Job(file, out)
    result = job.section.surface(levels, angles, method=method_of(method), threads=threads)
    job.say("axial range", " to ".join(map(job.force, job.section.axial_range)))
    size = np.nanmax(np.hypot(result.mx, result.my))
    for name, values in (("Mx", result.mx), ("My", result.my)):
        job.say(
            name,
            f"{job.moment(np.nanmin(values), size)} to {job.moment(np.nanmax(values), size)} on this grid",
        )
    failed = np.count_nonzero(~result.ok)
    job.say("points", f"{levels} levels x {angles} angles" + (f"; {failed} have NO answer" if failed else ""))
    job.finish(job.state_columns(result), shape=result.shape)
