"""Line charts of results."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from .._base.figures import figure
from .._model.describe import first_event
from .axes import GREY, RED, Shown, given_or_new

if TYPE_CHECKING:
    from .._results.comparison import Comparison
    from .._results.curvature import MomentCurvature
    from .._results.curves import Contour, Diagram


def comparison(result: Comparison, ax: Any) -> Any:
    ax = given_or_new(ax)
    errors = result._worst()
    for kind, own in result._kinds.items():
        ax.loglog(result.seconds[own] * 1e6, errors[own], "o-", markersize=4, label=kind)
        for index in own[:: -(len(own) // 6 + 1)] if len(result._kinds) == 1 else own[-1:]:
            place = result.seconds[index] * 1e6, errors[index]
            ax.annotate(result.meshes[index]._text, place, (5, 4), textcoords="offset points", size=8)
    for (name, seconds), style in zip(result._closed.items(), ("--", "-.", ":"), strict=False):
        ax.axvline(seconds * 1e6, color=RED, linestyle=style, label=f"closed form: {name}")
    ax.set(xlabel="time per case [µs]", ylabel=f"largest error in {result.of} / largest value")
    ax.margins(x=0.1)
    ax.grid(alpha=0.3)
    ax.legend()
    return ax


def _chart(ax: Any, shown: Shown, xlabel: str, ylabel: str) -> Any:
    ax.axhline(0, color=GREY, linewidth=0.6)
    ax.axvline(0, color=GREY, linewidth=0.6)
    ax.grid(alpha=0.3)
    if 0 < len(ax.get_legend_handles_labels()[1]) <= 12:
        ax.legend(fontsize=8)
    return shown.finish(ax, xlabel, ylabel)


def _curves(values: Any, closed: bool = False) -> Any:
    rows = np.reshape(values, (-1, np.shape(values)[-1]))
    return np.c_[rows, rows[:, :1]] if closed else rows


def _level(shown: Shown, n: Any) -> str:
    known = n[np.isfinite(n)]
    if not known.size:
        return "N is out of range"
    return (
        f"N = {figure(known[0] / shown.scale[0], shown.section.axial_range[1] / shown.scale[0])} {shown.unit('force')}"
    )


def contours(result: Contour, ax: Any) -> Any:
    ax, shown = given_or_new(ax), Shown(result.section)
    moments = (_curves(values / shown.scale[1], closed=True) for values in (result.mx, result.my))
    for n, mx, my in zip(_curves(result.n), *moments, strict=True):
        ax.plot(mx, my, label=_level(shown, n))
    return _chart(ax, shown, *shown.force_labels[1:])


def diagrams(result: Diagram, ax: Any) -> Any:
    ax, shown = given_or_new(ax), Shown(result.section)
    forces = _curves(result.moment / shown.scale[1], True), _curves(result.n / shown.scale[0], True)
    for angle, moment, n in zip(np.ravel(result._direction), *forces, strict=True):
        ax.plot(moment, n, label=f"moment angle {angle:.4g}°")
    return _chart(ax, shown, shown.label("M", "moment"), shown.force_labels[0])


def moment_curvature(result: MomentCurvature, ax: Any) -> Any:
    ax, shown = given_or_new(ax), Shown(result.section)
    for n, curvature, moment in zip(*map(_curves, (result.n, result.curvature, result.moment)), strict=True):
        ax.plot(curvature, moment / shown.scale[1], label=_level(shown, n))
    for name, marker in (("cracking", "s"), ("first_yield", "o"), ("peak", "^"), ("ultimate", "x")):
        event = getattr(result, name)
        curvature, moment = (result._along(triples[..., None, :]).ravel() for triples in (event.strain, event.forces))
        label = first_event(result.section) if name == "cracking" else name.replace("_", " ")
        ax.plot(curvature, moment / shown.scale[1], marker, color="k", fillstyle="none", label=label)
    return _chart(ax, shown, shown.label("curvature", "length", "1/"), shown.label("M", "moment"))
