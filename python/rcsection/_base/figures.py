"""Numbers as people read them."""

from __future__ import annotations

import math
from typing import Any

import numpy as np


def figure(value: float, scale: float = 0.0) -> str:
    """`value` to six significant digits, or "0" if it is so small beside `scale` that it is rounding error."""
    if abs(value) <= 1e-9 * abs(scale):
        return "0"
    return f"{value:.0f}" if 1e5 <= abs(value) < 1e15 else f"{value:.6g}"


def utilisation(value: float) -> str:
    """To three decimals. A load that fails never shows 1.000."""
    if not math.isfinite(value):
        return "no answer" if math.isnan(value) else "infinite"
    return f"{max(value, 1.001) if value > 1 else value:.3f}" if value < 1e4 else f"{value:.3g}"


def worst_first(usage: Any) -> Any:
    """The flat indices of these utilisations, from the greatest down. Those without an answer come first."""
    flat = np.ravel(usage)
    return np.lexsort((-flat, ~np.isnan(flat)))


def worst_distinct(usage: Any, loads: Any, count: int) -> Any:
    """The first `count` of `worst_first`, less any load with the sizes and the utilisation of an earlier one."""
    found: dict[tuple[bytes, str], int] = {}
    for index in worst_first(usage):
        if len(found) == count:
            break
        found.setdefault((np.abs(loads[index]).tobytes(), f"{usage[index]:.6g}"), index)
    return np.array(list(found.values()), int)


def scaling(path: str, peak: bool) -> list[tuple[str, str]]:
    """The lines of a summary that say what a utilisation is."""
    scaled = "N and the moments are scaled together" if path == "radial" else "the moments are scaled at constant N"
    strength = [("strength", "the greatest load that the section reaches, which may come before crushing")]
    return [("utilisation", scaled), *strength * peak]


def raised(given: float, checked: float) -> str:
    """A force as it was given, and beside it as it was checked, if a minimum eccentricity changed it."""
    before, after = figure(given), figure(checked)
    return before if before == after else f"{before} -> {after}"
