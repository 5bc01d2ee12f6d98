"""Line charts of results."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from .axes import BLUE, RED, given_or_new

if TYPE_CHECKING:
    from .._compare import Comparison


def comparison(result: Comparison, ax: Any) -> Any:
    ax = given_or_new(ax)
    ax.loglog(result.seconds * 1e6, result.error, "o-", color=BLUE, markersize=4, label="fibre grid")
    step = len(result.meshes) // 6 + 1
    for mesh, seconds, error in list(zip(result.meshes, result.seconds, result.error, strict=True))[::-step]:
        ax.annotate(f"{mesh.nx} x {mesh.ny}", (seconds * 1e6, error), (5, 4), textcoords="offset points", size=8)
    ax.axvline(result.exact_seconds * 1e6, color=RED, linestyle="--", label="closed form (no mesh error)")
    ax.set(xlabel="time per capacity [µs]", ylabel="largest error / largest moment")
    ax.margins(x=0.1)
    ax.grid(alpha=0.3)
    ax.legend()
    return ax
