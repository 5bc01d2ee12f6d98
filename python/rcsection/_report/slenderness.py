"""The steps from a slender column's end moments to the load on its section."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from .._base.figures import figure, utilisation
from .._base.units import Units
from .._column import STEPS
from .._plots.axes import Shown
from . import calculation, charts

if TYPE_CHECKING:
    from .._column import ColumnCheck

_GOVERNS = {
    "section": "the section's strength governs",
    "stability": "stability governs: the member buckles before its section fails",
    "second_order_limit": "the second-order moment over 1.4 times the first-order one governs (ACI 318, 6.2.5.3)",
    "no_answer": "no answer was found",
}


def _steps(worst: ColumnCheck, units: Units) -> list[tuple[str, ...]]:
    """A row for each step: its symbol, its words, its value for Mx and for My or else its only one, unit and clause."""
    rows, cites = [], worst.by != "general" or "EN 1992-1-1:2004" in str(worst.column.section.code)
    for name, step in STEPS[worst.by].items():
        unit, size = units._of(step.unit)
        values = [float(worst.steps[key]) for key in (f"{name}_x", f"{name}_y", name) if key in worst.steps]
        texts = ["infinite" if np.isinf(value) else f"{value / size:.6g}" for value in values]
        if texts:
            rows.append((name, step.words, *[*texts, ""][:2], unit.replace("*", "·"), step.clause * cites))
    return rows


def _verdict(worst: ColumnCheck, shown: Shown) -> str:
    n, quotient = worst.ends[:, 0].max(), ""
    if worst.by == "general" and n > 0 and worst.n > 0:
        quotient = f"N / N_limit = {figure(n / shown.scale[0])} / {figure(worst.n / shown.scale[0])} = "
    return f"Utilisation of the column: {quotient}{utilisation(worst.utilisation)}; {_GOVERNS[worst.governs]}."


def view(worst: ColumnCheck, shown: Shown) -> dict[str, Any]:
    forces = {"First order, at one end": worst.ends[0], "First order, at the other end": worst.ends[1]}
    deflection = worst.deflection if worst.by == "general" and worst.ends[:, 0].max() > 0 else np.zeros(1)
    if worst.by == "general" and not np.array_equal(worst._imperfect, worst.ends):
        names = "As analysed, with the imperfection, at one end", "The same at the other end"
        forces |= dict(zip(names, worst._imperfect, strict=True))
    buckles = worst.governs == "stability" and not worst.passes
    words = "On the section that governs, with second-order effects"
    if buckles:
        words = "At the limit load, scaled up to this N" if worst.by == "general" else "It buckles: first order alone"
    return {
        "forces": calculation.force_rows(forces | {words: worst.forces}, shown),
        "steps": _steps(worst, shown.section.units or Units()),
        "verdict": _verdict(worst, shown),
        "shape": charts.deflected(deflection, shown) if np.isfinite(deflection).all() and deflection.any() else None,
        "at_limit": not worst.passes,
    }
