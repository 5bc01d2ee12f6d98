"""The commands that give a section's strength."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Annotated, Any

import numpy as np
import typer

from .._base.figures import figure
from .._model.describe import first_event
from .._results.curvature import USUAL_LOSS
from .common import File, Integrator, Out, Peak, Picture, Threads
from .job import Job

if TYPE_CHECKING:
    from .._results.state import State

#: The bilinear idealisation takes its area from this many points, however few are written.
IDEALISED_POINTS = 200

Levels = Annotated[int, typer.Option(min=2, help="How many equal steps of N, both ends included.")]


def surface(
    file: File,
    out: Out = None,
    levels: Levels = 41,
    angles: Annotated[int, typer.Option(min=1, help="How many angles of the neutral axis.")] = 72,
    spacing: Annotated[
        str, typer.Option(help="`angle` takes equal steps of it; `even` spreads the points along each contour.")
    ] = "angle",
    method: Integrator = "exact",
    threads: Threads = None,
) -> None:
    """The N-Mx-My interaction surface: a row for each level of N and angle of the neutral axis.

    Example: `rcsection surface column.toml --out surface.csv`
    """
    job = Job(file, out)
    options: Any = {"spacing": spacing}
    result = job.section.surface(levels, angles, **options, method=job.method(method), threads=threads)
    job.say("axial range", " to ".join(map(job.force, job.section.axial_range)))
    size = np.nanmax(np.hypot(result.mx, result.my))
    for name, values in (("Mx", result.mx), ("My", result.my)):
        job.say(
            name,
            f"{job.moment(np.nanmin(values), size)} to {job.moment(np.nanmax(values), size)} on this grid",
        )
    failed = np.count_nonzero(~result.ok)
    job.say("points", f"{levels} levels x {angles} angles" + (f"; {failed} have NO answer" if failed else ""))
    job.finish(result.table(), shape=result.shape)


Axial = Annotated[list[float], typer.Option("--n", help="The axial force, compression positive; repeat for more.")]
NaAngle = Annotated[float | None, typer.Option(help="Fix the neutral axis: 0 compresses the top, 90 the right.")]
MomentAngle = Annotated[float | None, typer.Option(help="Fix the moment's direction: 0 is +Mx, 90 is +My.")]


def _direction(na_angle: float | None, moment_angle: float | None) -> dict[str, Any]:
    return {"na_angle": na_angle, "moment_angle": 0.0 if na_angle is moment_angle is None else moment_angle}


def _show_states(job: Job, states: Iterable[tuple[str, State]], *more: str) -> None:
    """Shows a row for each labelled state: its forces, the columns of `State.table` named in `more`, and its limit."""
    names = ["n", "mx", "my", *more, *["phi"] * (job.section._has_phi and "curvature" not in more)]
    rows, size = [], job.section.axial_range[1] / job.units.scale[0]
    for label, state in states:
        table = job.converted(state.table() | {"curvature": np.hypot(*state.strain[1:].reshape(2, 1))})
        values = [figure(table[name][0], size if name in names[:3] else "angle" in name) for name in names]
        limit = "none" if label == "cracking" else state.limit
        rows.append([label, *values, limit] if state.ok else [label, *[""] * len(names), state.status])
    job.show(["", *map(job.heading, names), "limit"], rows)


def capacity(
    file: File,
    n: Axial,
    moment_angle: MomentAngle = None,
    na_angle: NaAngle = None,
    peak: Peak = False,
    out: Out = None,
    plot: Picture = None,
    method: Integrator = "exact",
    threads: Threads = None,
) -> None:
    """The moment that the section carries under each axial force; by default +Mx alone.

    The moment's direction and the neutral axis's differ in general. For the moment of a given load, fix the former.
    The picture shows the stresses at the first N. The exit code is 1 if an N has no capacity.

    Example: `rcsection capacity column.toml --n 0 --n 1500 --moment-angle 30`
    """
    job = Job(file, out)
    job.check_picture(plot)
    levels, direction = np.multiply(n, job.units.scale[0]), _direction(na_angle, moment_angle)
    state = job.section.capacity(levels, **direction, peak=peak, method=job.method(method), threads=threads)
    job.say("axial range", " to ".join(map(job.force, job.section.axial_range)))
    _show_states(
        job,
        ((f"at {job.force(level)}", state[i]) for i, level in enumerate(levels)),
        "moment_angle",
        "na_angle",
        "depth",
    )
    if state.ok.any():
        job.draw(state[state.ok.argmax()], plot)
    job.finish(state.table())
    raise typer.Exit(0 if state.ok.all() else 1)


def diagram(
    file: File,
    moment_angle: Annotated[float, typer.Option(help="The plane of the moment: 0 is Mx, 90 is My.")] = 0,
    levels: Levels = 81,
    out: Out = None,
    plot: Picture = None,
    method: Integrator = "exact",
    threads: Threads = None,
) -> None:
    """The closed N-M interaction diagram in one plane, and its control points.

    The control points are for a neutral axis at the same angle, so they lie in that plane only if the section is
    symmetric about it.

    Example: `rcsection diagram column.toml --moment-angle 90 --plot diagram.png`
    """
    job = Job(file, out)
    job.check_picture(plot)
    result = job.section.diagram(moment_angle, levels, method=job.method(method), threads=threads)
    if not result.ok.any():
        raise ValueError(f"there is no diagram at the moment angle {moment_angle}")
    job.say("N", " to ".join(map(job.force, (np.nanmin(result.n), np.nanmax(result.n)))))
    job.say(
        "M", " to ".join(map(job.moment, (np.nanmin(result.moment), np.nanmax(result.moment)))) + " at these levels"
    )
    try:
        points = job.section.control_points(moment_angle, method=job.method(method))
    except ValueError as error:
        job.say("note", str(error))
    else:
        _show_states(job, points.items(), "depth")
    job.draw(result, plot)
    job.finish(result.table())


def curvature(
    file: File,
    n: Axial,
    moment_angle: MomentAngle = None,
    na_angle: NaAngle = None,
    points: Annotated[int, typer.Option(min=2, help="How many points each curve has.")] = 50,
    max_curvature: Annotated[float | None, typer.Option(help="End each curve here, in 1/length.")] = None,
    strength_loss: Annotated[
        float | None, typer.Option(help="End each curve where it has lost this share of its peak, such as 0.2.")
    ] = None,
    out: Out = None,
    plot: Picture = None,
    method: Integrator = "exact",
    threads: Threads = None,
) -> None:
    """The moment-curvature curve under each constant axial force, with cracking, first yield, peak and ductility.

    It follows the file's laws as they are. For a Eurocode grade's mean values, give the material `curve = "nonlinear"`.
    An ACI grade takes that curve in place of its block, and phi is not applied. Concrete without a `tension_branch`
    decompresses on the curve; for a grade, the moment that cracks the linear section is shown too. The ductility counts
    curvature only until 20% of the peak moment, or `--strength-loss`, is lost. The exit code is 1 if an N has no curve.

    Example: `rcsection curvature column.toml --n 0 --n 1500 --plot curve.png`
    """
    job = Job(file, out, stepwise=True)
    job.check_picture(plot)
    levels, angles = np.multiply(n, job.units.scale[0]), _direction(na_angle, moment_angle)
    direction: dict[str, Any] = angles | {
        "max_curvature": max_curvature,
        "method": job.method(method),
        "threads": threads,
    }
    curve = job.section.moment_curvature(levels, **direction, points=points, strength_loss=strength_loss)
    events = {first_event(job.section): curve.cracking}
    if cracking := job.cracking_data():
        fct, modulus = cracking
        events["cracking"] = job.section.cracking_moment(levels, fct, concrete_modulus=modulus, **angles)
        stresses = (f"{figure(value)} {job.units.stress}" for value in cracking)
        job.say("cracking", "of the linear section, at a tension of {}, with a modulus of {}".format(*stresses))
    events |= {name: getattr(curve, name) for name in ("first_yield", "peak", "ultimate")}
    job.say_materials()
    _show_states(job, ((name, state[i]) for i in range(len(n)) for name, state in events.items()), "curvature")
    loss = strength_loss or USUAL_LOSS
    useful = job.section.moment_curvature(levels, **direction, points=IDEALISED_POINTS, strength_loss=loss)
    shortened = useful.curvature[:, -1] < (1 - 1e-9) * curve.curvature[:, -1]
    for level, ductility, short, k, m in zip(levels, useful.ductility, shortened, *useful.bilinear, strict=True):
        end = f", up to a loss of {loss:.0%} of the peak" if short else ""
        job.say(
            "ductility",
            f"{'none: nothing yields' if np.isnan(ductility) else figure(ductility)} at {job.force(level)}{end}",
        )
        if np.isfinite(k).all():
            job.say("bilinear", f"level at {job.moment(m[1])} from a curvature of {figure(k[1])} to {figure(k[2])}")
    job.draw(curve, plot)
    job.finish(curve.table(), shape=curve.shape, ductility=useful.ductility)
    raise typer.Exit(0 if curve.ultimate.ok.all() else 1)
