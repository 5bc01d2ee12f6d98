"""Every member of a building, checked against its own section."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Literal

from .result import Building

if TYPE_CHECKING:
    from .._files.text import PathLike

__all__ = ["Building", "check_building"]


def check_building(
    schedule: PathLike,
    loads: PathLike,
    path: Literal["radial", "constant_n"] = "radial",
    *,
    peak: bool = False,
    threads: int | None = None,
    progress: bool | None = None,
    **options: Any,
) -> Building:
    """Checks each row of a table of forces against the section that a schedule gives its member and story.

    Parameters
    ----------
    schedule : str or path
        A schedule file, TOML or JSON.
    loads : str or path
        A table of forces that names its members. Of a workbook, every sheet that holds forces is read.
    path, peak
        As for `Section.check`.
    threads : int, optional
        As for `Section`.
    progress : bool, optional
        Whether to show a bar on standard error once the work takes long. By default, if that is a terminal.
    **options
        The keywords of `read_loads`, other than `units`. Here `sheet` may be a list.

    Returns
    -------
    Building
        A row for each member and story.

    Examples
    --------
    >>> building = rc.check_building("examples/building/schedule.toml", "examples/building/forces.csv")
    >>> len(building), bool(building.passes.all())
    (15, True)
    """
    from . import run

    return run.check_building(schedule, loads, path, peak, threads, progress, options)
