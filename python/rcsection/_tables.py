"""Results as columns."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    from ._state import State


def flat(columns: dict[str, Any], shape: tuple[int, ...]) -> dict[str, Any]:
    arrays = {name: np.asarray(values, object if isinstance(values, str) else None) for name, values in columns.items()}
    return {name: np.broadcast_to(values, shape).flatten() for name, values in arrays.items()}


def of_state(state: State) -> dict[str, Any]:
    columns = {name: getattr(state, name) for name in ("n", "mx", "my", "na_angle", "moment_angle", "depth")}
    columns |= dict(zip(("e0", "kx", "ky"), np.moveaxis(state.strain, -1, 0), strict=True))
    if state.section._factored:
        columns["phi"] = state.phi
    return flat(columns | {"limit": state.limit, "status": state.status}, state.shape)
