"""How a section's drawing lies to the local axes of the program that wrote its loads."""

from __future__ import annotations

import math
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np

from ..._analyses.symmetry import is_symmetric
from ..._base import doubts
from ..._base.arguments import Array, word
from ..._base.figures import figure
from ..._model.section import SectionModel
from ..._results.loads import Loads, Reading

CHOICES = ("local", "plan")
_WAYS = {0: "+x", 90: "+y", 180: "-x", -90: "-y"}


def _sum(weights: Array, terms: tuple[str, ...]) -> str:
    parts = []
    for weight, term in zip(weights, terms, strict=True):
        if weight:
            size = "" if abs(weight) == 1 else f"{abs(weight):.4g} "
            parts.append(f"{'-' if (weight < 0) != term.startswith('-') else '+'} {size}{term.removeprefix('-')}")
    whole = " ".join(parts)
    return whole[2:] if whole[0] == "+" else "-" + whole[2:]


def oriented(forces: Array, reading: Reading, given: str | None, angle: Any) -> tuple[Array, Reading]:
    """The forces and their reading for a section that is drawn this way.

    In plan, the program's first local axis of the section lies at `angle` from x, and its second 90 degrees further on.
    """
    axes = None if given is None else word(given, CHOICES, "axes")
    if angle is not None and not (axes == "plan" and isinstance(angle, Real) and math.isfinite(angle)):
        raise ValueError('axis_angle is a number of degrees, and goes with axes="plan" (--axes plan)')
    if axes is None:
        return forces, reading
    if reading.drawn or not reading.axes:
        raise ValueError(
            "axes is for the local axes of ETABS, SAP2000, STAAD and Robot, but here the columns say what Mx and My are"
        )
    if axes == "local":
        return forces, replace(reading, drawn=axes)
    if angle is None and "y" in reading.axes:
        raise ValueError("for STAAD and Robot, give axis_angle (--axis-angle) too: that in the plan from x to local y")
    cos, sin = (round(part(math.radians(angle or 0)), 15) for part in (math.cos, math.sin))
    ways = dict(zip(reading.axes, [(cos, sin), (-sin, cos)], strict=True))
    turn = np.transpose([way[::-1] for way in ways.values()]) @ [way[::-1] for way in reading.axes.values()]
    terms = reading.terms[0], *(_sum(row, reading.terms[1:]) for row in turn)
    return np.c_[forces[:, :1], forces[:, 1:] @ turn.T] + 0.0, replace(reading, terms=terms, axes=ways, drawn=axes)


def rule(reading: Reading) -> str:
    """Where the local axes lie in the drawing, in words; empty if the table has none."""

    def way(x: float, y: float) -> str:
        angle = round(math.degrees(math.atan2(y + 0.0, x)), 6)
        return f"along {_WAYS[int(angle)]}" if angle in _WAYS else f"at {figure(angle)} degrees from +x"

    if not reading.axes:
        return ""
    lie = " and ".join(f"{name} {way(*along)}" for name, along in reading.axes.items())
    turn = np.linalg.det(list(reading.axes.values())) if len(reading.axes) == 2 else 0
    view = ", as in plan" if turn > 0 else ", which is the mirror image of a column's plan" if turn < 0 else ""
    return f"the section is drawn with local axis {lie}{view}; {reading.faces}"


def is_doubtful(section: SectionModel, reading: Reading) -> bool:
    return reading.lacks_axes and not is_symmetric(section)


def taken(reading: Reading) -> str:
    return rule(reading).partition(";")[0].replace("the section is", "it is taken as")


def swapped(loads: Loads) -> Loads:
    """The other reading of a table whose axes are not stated."""
    return loads._take(slice(None), loads.forces[:, [0, 2, 1]], loads._reading)


def warn(subject: str, reading: Reading) -> None:
    """`subject` says which sections are not symmetric, and so may also lie in other ways than the two readings."""
    cause = f"{subject} not symmetric, and nothing says how the drawing lies to the local axes"
    doubts.report(doubts.DesignWarning(f"{cause}: {taken(reading)}. Give axes (--axes) as local or plan", "axes"))
