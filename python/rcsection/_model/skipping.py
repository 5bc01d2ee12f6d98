"""A family's bad members. A good member stands in for each in the core, and its results are then blanked."""

from __future__ import annotations

import logging
from typing import Any

import numpy as np

from .._base import core, family
from .._base.arguments import Array
from .._base.names import Flags

_INVALID = core.status_names.index("invalid_input")


def with_stand_ins(model: Any, bad: Flags) -> Any:
    """With the numbers of the first good member, if any, in place of each bad one's. `bad` has the family's shape."""
    if bad.all() or not bad.any():
        return model
    message = "%d of %d members are invalid and skipped; the first is at index %s"
    logging.getLogger("rcsection").warning(message, bad.sum(), bad.size, np.argwhere(bad)[0].tolist())
    good = np.unravel_index(bad.argmin(), bad.shape)

    def replaced(array: Array, own: int) -> Any:
        whole = np.broadcast_to(array, bad.shape + array.shape[array.ndim - own :]).copy()
        whole[bad] = whole[good]
        return whole

    return family.mapped(model, replaced)


def blank(results: Any, where: Flags) -> None:
    """Leaves these cases without an answer."""
    for name in results.dtype.names or ():
        if name == "status":
            results[name][where] = _INVALID
        else:
            blank(results[name], where)
    if not results.dtype.names:
        results[where] = np.nan if results.dtype == float else 0


class Skipping:
    """An engine that gives no answer for the members that are `skipped`."""

    def __init__(self, engine: core.Section, skipped: Any) -> None:
        self.whole, self._skipped = engine, np.asarray(skipped)
        self.is_family, self.shape = engine.is_family, engine.shape
        self.softens, self.is_round = engine.softens, engine.is_round

    def run(self, analysis: str, arguments: tuple[Any, ...], *options: Any) -> Any:
        results = self.whole.run(analysis, arguments, *options)
        cases = np.broadcast_shapes(*map(np.shape, arguments), self._skipped.shape)
        blank(results, np.broadcast_to(self._skipped, cases))
        return results

    def required_steel(self, *arguments: Any) -> Any:
        results = self.whole.required_steel(*arguments)
        blank(results, self._skipped)
        return results

    def _fact(self, values: Any) -> Any:
        return np.where(self._skipped, np.nan, values)[()]

    def steel_area(self) -> Any:
        return self._fact(self.whole.steel_area())

    def axial_range(self) -> Any:
        return tuple(map(self._fact, self.whole.axial_range()))

    def reference(self) -> Any:
        return tuple(map(self._fact, self.whole.reference()))

    def gross(self) -> Any:
        return tuple(map(self._fact, self.whole.gross()))

    def transformed(self, modulus: float) -> Any:
        return tuple(map(self._fact, self.whole.transformed(modulus)))
