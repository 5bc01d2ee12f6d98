"""Loads against the surface."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from ._state import State, plain
from ._value import Stored

if TYPE_CHECKING:
    from ._value import Array


class Check(Stored):
    """`loads`, shape (..., 3), with the `utilisation` of each and the ultimate `state` that governs it.

    A load passes up to a utilisation of 1. It is infinite where the load fails and no scaling along the path
    leads to the surface, and NaN where there is no answer; ``state.status`` then says why.
    """

    __slots__ = ("_utilisation", "loads", "path", "state")

    def __init__(self, loads: Array, path: str, state: State, utilisation: Array) -> None:
        self.loads, self.path, self.state, self._utilisation = loads, path, state, utilisation

    @property
    def utilisation(self) -> Any:
        return plain(self._utilisation)

    @property
    def passes(self) -> Any:
        """Whether each load is carried. A load without an answer does not pass."""
        return plain(self._utilisation <= 1)

    def __getitem__(self, index: Any) -> Check:
        rows = np.arange(self._utilisation.size).reshape(self._utilisation.shape)[index]
        return Check(
            self.loads.reshape(-1, 3)[rows],
            self.path,
            self.state[index],
            np.asarray(self._utilisation[index]),
        )

    def __bool__(self) -> bool:
        raise TypeError("a Check is neither true nor false: look at its .passes")

    def __repr__(self) -> str:
        if not self.state.shape:
            return f"<Check: utilisation {self.utilisation:.6g} ({self.path}), {'passes' if self.passes else 'FAILS'}>"
        count, worst = self._utilisation.size, self._utilisation.max(initial=0)
        return (
            f"<Check ({self.path}): {np.count_nonzero(self.passes)} of {count} pass, greatest utilisation {worst:.6g}>"
        )
