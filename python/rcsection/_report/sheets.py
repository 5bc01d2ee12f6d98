"""One section under its loads, as the template takes it."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._base.figures import raised, utilisation, worst_distinct
from .._column import ColumnCheck
from .._model.describe import amount
from .._model.doubts import label
from .._plots.axes import Shown
from . import calculation, charts, landmarks, materials, slenderness
from .contents import Sheet
from .drawing import Drawing


def _cases(sheet: Sheet, rows: Any, shown: Shown) -> list[dict[str, Any]]:
    loads, listed = sheet.loads, sheet.check[rows]
    state = listed.state
    limits, phis, judged = np.where(state.ok, state.limit, state.status), state.phi, sheet.result[rows]
    checked = judged.forces if isinstance(judged, ColumnCheck) else listed.loads
    if isinstance(judged, ColumnCheck):
        limits = np.where(judged.governs == "section", limits, judged.governs)
    return [
        {
            "label": loads._label(row),
            "row": loads.rows[row],
            "forces": list(map(raised, loads.forces[row] / shown.scale, checked[index] / shown.scale)),
            "raised": not np.array_equal(checked[index], loads.forces[row]),
            "utilisation": utilisation(judged.utilisation[index]),
            "passes": judged.passes[index],
            "phi": f"{phis[index]:.3f}" if state.ok[index] else "",
            "limit": limits[index],
        }
        for index, row in enumerate(rows.tolist())
    ]


def _diagram(sheet: Sheet, row: int, shown: Shown) -> dict[str, Any]:
    """It shows the states at crushing, so it is left out where the check is against an earlier peak."""
    section, (_, mx, my) = shown.section, sheet.check.loads[row]
    if not np.isfinite(section.axial_range).all() or (sheet.at_peak and section._softens):
        return {"diagram": None}
    angle = float(np.degrees(np.arctan2(my, mx)))
    curve = section.diagram(angle, charts.LEVELS, method=sheet.check.state._method)
    points = {
        f"{chr(ord('A') + i)}: {name}": state.forces
        for i, (name, state) in enumerate(landmarks.control_points(curve).items())
    }
    picture = charts.diagram(sheet.check, row, curve, np.reshape(list(points.values()), (-1, 3)))
    return {"diagram": picture, "angle": f"{angle:.4g}", "control_points": calculation.force_rows(points, shown)}


def view(sheet: Sheet, listed: int) -> dict[str, Any]:
    """`listed` is the most loads that its table shows."""
    given = sheet.result.ends if isinstance(sheet.result, ColumnCheck) else sheet.loads.forces
    check, order = sheet.check, worst_distinct(sheet.result.utilisation, given, listed)
    section, row = check.state.section, int(order[0])
    shown, worst, drawing = Shown(section), check[row], Drawing(section)
    used = {part.law for part in section.parts}
    found = {
        "title": sheet.title,
        "facts": sheet.facts,
        "warnings": sheet.warnings,
        "section": section,
        "shown": shown,
        "path": "shifted" if worst._is_shifted() else check.path,
        "count": len(given),
        "failing": int(np.count_nonzero(~sheet.result.passes)),
        "cases": _cases(sheet, order, shown),
        "parts": [(label(section, part), amount(part, shown.unit("length"))) for part in section.parts],
        "bars": calculation.bar_rows(section),
        "materials": [
            materials.described(name, law, shown.unit("stress")) for name, law in sheet.materials.items() if law in used
        ],
        "rules": section.code._rules_in_words(section) if section.code else [],
        "local_axes": bool(sheet.loads._reading.axes),
        "drawing": drawing.dimensioned(sheet.loads._reading.axes),
        "loads": calculation.loads(worst, sheet.loads.forces[row], shown),
        "ratio": calculation.ratio(worst, shown),
        "contour": charts.contour(worst, sheet.at_peak),
        "state": None,
        "slender": None,
    } | _diagram(sheet, row, shown)
    if isinstance(sheet.result, ColumnCheck):
        found["slender"] = slenderness.view(sheet.result[row], shown)
        found["loads"] = calculation.loads(worst, sheet.result[row].forces, shown, "The load on the section")
    if worst.state.ok:
        table = worst.state.breakdown()
        in_compression = (table["kind"] == "region") & (table["n"] > 0)
        found["state"] = drawing.in_state(worst.state, np.c_[table["x"], table["y"]][in_compression])
        found["plane"] = calculation.plane(worst.state, shown)
        found["pieces"], found["sums"] = calculation.pieces(worst.state, table, shown)
    return found
