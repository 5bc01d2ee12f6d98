"""`Section`: the model, with each analysis as a method."""

from __future__ import annotations

import math
from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from ._analyses.check import check
from ._analyses.control_points import control_points
from ._analyses.cracking import cracking_moment
from ._analyses.curves import contour, diagram, surface
from ._analyses.loading import equilibrium, moment_curvature
from ._analyses.required_steel import required_steel
from ._analyses.service import service
from ._analyses.ultimate import capacity, ultimate
from ._base.arguments import Array
from ._base.errors import at
from ._model.describe import region_rings
from ._model.section import SectionModel
from ._model.stack import StackModel
from .codes import Code

if TYPE_CHECKING:
    from ._column import Column


class Section(SectionModel):
    """A cross-section of regions and reinforcement. Immutable, picklable and safe to share between threads.

    Any consistent units will do: mm and MPa give forces in N and moments in N*mm. Compression is positive, +Mx
    compresses the top and +My the right.

    Where sizes or strengths are arrays, this is a family of sections. Its `shape` broadcasts with the arguments of
    every analysis, and indexing it gives its members.

    Parameters
    ----------
    *parts : Region, Bars, SmearedLine or SmearedRing
        What the section is made of. At least one is a `Region`.
    deduct : bool
        Whether to subtract, at each bar's centre, the stress of the region that holds it.
    reference : (x, y), optional
        The point that strain planes and moments refer to, in drawing coordinates. By default it is the centroid of
        the regions' gross area.
    code : Code, optional
        A design code from `rcsection.codes`; by default, the one that made the laws, if any did. Where it has a phi,
        ultimate states and checks are factored, and the `n` that is asked of them is the factored load. `nominal` is
        the section without its code.
    units : Units, optional
        Labels pictures and reports, and changes no number. By default, the units of `code` if there is one. Sizes and
        strengths that are absurd in them draw a `DesignWarning`.
    name : str, optional
        Labels pictures and reports.
    intended : list of str, optional
        The kinds of `DesignWarning` that do not apply, because the section is meant as it is: ``["overlap"]`` for a
        bundle of bars that is drawn at one point, say.
    column : dict, optional
        The arguments of the `Column` that this section belongs to, as in a section file's table of that name.
    skip_invalid : bool
        Whether a family's bad members get NaN and ``"invalid_input"``, in place of an error. `skipped` then marks them,
        and `parts` holds a good member's numbers in their places.

    Notes
    -----
    Every analysis broadcasts its arguments as NumPy does, and ``...`` in a shape stands for that broadcast shape.
    Scalars give scalars. A case without an answer holds NaN, and the rest of the batch goes on. Every analysis also
    takes these two keywords:

    method : "exact", "triangles", "rectangles" or Fibres
        How the regions are integrated. The first three are closed forms: ``"exact"``, the default, takes any shape,
        ``"triangles"`` takes polygons, and ``"rectangles"`` takes outlines that are parallel to the axes. `Fibres`
        is a mesh.
    threads : int, optional
        How many threads to use. By default, the cores that the process may use, capped by a container's CPU quota and
        by ``OMP_NUM_THREADS``. Results do not depend on it.

    Examples
    --------
    A column of 400 by 600 mm with twelve 20 mm bars, and the moment in kN*m that it carries under 1500 kN:

    >>> concrete = rc.laws.ParabolaRectangle(20)
    >>> steel = rc.laws.ElasticPlastic(500 / 1.15, 200e3)
    >>> outline = rc.shapes.Rectangle(400, 600)
    >>> bars = rc.Bars.perimeter(outline, steel, cover_to_centre=50, nx=4, ny=4, diameter=20)
    >>> column = rc.Section(rc.Region(outline, concrete), bars, deduct=False)
    >>> print(f"{column.capacity(1.5e6).mx / 1e6:.1f}")
    617.6
    """

    code: Code | None

    # Each of these functions takes the section as its first argument, and has its docstring where it is defined.
    ultimate = ultimate
    capacity = capacity
    contour = contour
    surface = surface
    diagram = diagram
    control_points = control_points
    check = check
    required_steel = required_steel
    equilibrium = equilibrium
    moment_curvature = moment_curvature
    cracking_moment = cracking_moment
    service = service

    @property
    def column(self) -> Column | None:
        """The slender column that the section's file or its `column` states, or None.

        Such a section refuses `check` and `required_steel`, which would lose the slenderness: call the column's.
        """
        return self._member_column

    @cached_property
    def _member_column(self) -> Column | None:
        from ._column import Column

        settings = self._column_settings
        if not settings:
            return None
        with at("column", keys=settings):
            return Column(self, **settings)

    @property
    def outlines(self) -> list[list[Array]]:
        """For each region, the closed rings by which to draw it, each of shape (points, 2) in drawing coordinates.

        Those of holes run clockwise. A circle is given as a polygon. It takes one section, not a family.
        """
        self._require_one("outlines")
        return region_rings(self)

    def to_dict(self, *, resolved: bool = False) -> dict[str, Any]:
        """The section file as a dict of plain values, which `read_section` reads back as an equal section.

        Parameters
        ----------
        resolved : bool
            Give the arguments of the C builder's calls instead, with grades, layouts and the code as plain numbers.
            That refuses a section that `check` would refuse.

        Returns
        -------
        dict

        Examples
        --------
        >>> rc.read_section(column.to_dict()) == column
        True
        >>> column.to_dict(resolved=True)["regions"][0]["shape"]
        {'kind': 1, 'name': 'RCS_RECTANGLE', 'numbers': [0.0, 0.0, 400.0, 600.0]}
        """
        from ._files import resolved as for_c
        from ._files import write

        return for_c.resolved(self) if resolved else write.document_of(self, "to_dict")

    def plot(self, ax: Any = None) -> Any:
        """Draws the section, with its axes and reference point.

        Parameters
        ----------
        ax : matplotlib Axes, optional
            Where to draw; by default, in a new figure.

        Returns
        -------
        matplotlib Axes
            The axes that were drawn on.

        Examples
        --------
        >>> ax = column.plot()
        """
        from ._plots import sections

        return sections.section(self, ax)

    def _stacked(self, sections: Iterable[Any]) -> Any:
        return Stack(sections)._replace(indices=np.arange(math.prod(self._shape)).reshape(self._shape))


class Stack(StackModel, Section):
    """What `stack` gives."""

    def __reduce__(self) -> tuple[Any, ...]:
        return stack, (np.fromiter(self._sections, object)[self._indices].tolist(),)


def stack(sections: Iterable[Any]) -> Section:
    """A family of any sections, whatever their shapes, laws and codes.

    Parameters
    ----------
    sections : list of Section
        They have the same units. Families of one shape, or lists within the list, add further axes.

    Returns
    -------
    Section, of shape (len(sections), ...)
        Indexing it gives the sections back. It has no `parts` of its own.

    Examples
    --------
    >>> pile = rc.Section(rc.Region(rc.shapes.Circle(500), rc.laws.ParabolaRectangle(20)))
    >>> (rc.stack([column, pile]).axial_range[1] / 1e3).round().tolist()
    [6439.0, 3927.0]
    """
    if isinstance(sections, Section):
        raise ValueError("stack takes a list of sections, not one")
    return Stack(sections)
