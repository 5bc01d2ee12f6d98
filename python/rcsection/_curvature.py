"""Moment-curvature curves."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from ._state import State, plain

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from ._fibres import Method
    from ._section import Section
    from ._value import Array

EVENTS = 3  # The core puts cracking, first yield and the peak after each curve.


class MomentCurvature(State):
    """Curves at constant N, along the last axis. An event that a curve never reaches has ``"no_solution"``."""

    __slots__ = ("_direction", "_events")

    def __init__(self, section: Section, records: NDArray[np.void], method: Method, direction: Array) -> None:
        super().__init__(section, records[..., :-EVENTS], method)
        self._events, self._direction = records[..., -EVENTS:], np.radians(direction)

    def _event(self, index: int) -> State:
        return State(self.section, self._events, self._method)[..., index]

    def _along(self, triples: Array) -> Array:
        """The size of the last two of each triple, negative where they oppose the curve's direction."""
        angle = self._direction[..., None]
        sign = triples[..., 1] * np.cos(angle) + triples[..., 2] * np.sin(angle)
        return np.asarray(np.copysign(np.hypot(triples[..., 1], triples[..., 2]), sign))

    @property
    def curvature(self) -> Array:
        """``hypot(kx, ky)``, negative where it opposes the curve's direction."""
        return self._along(self.strain)

    @property
    def moment(self) -> Array:
        """``hypot(Mx, My)``, negative where it opposes the curve's direction."""
        return self._along(self.forces)

    @property
    def cracking(self) -> State:
        """Where concrete first reaches its greatest tensile stress; without tension, where it decompresses."""
        return self._event(0)

    @property
    def first_yield(self) -> State:
        """Where any steel first yields, in tension or compression."""
        return self._event(1)

    @property
    def peak(self) -> State:
        """The greatest moment."""
        return self._event(2)

    @property
    def ultimate(self) -> State:
        """The last point."""
        return self[..., -1]

    @property
    def ductility(self) -> Any:
        """The curvature at the ultimate point over that at first yield; NaN if nothing yields."""
        last, first = (np.hypot(*np.moveaxis(state.strain, -1, 0)[1:]) for state in (self.ultimate, self.first_yield))
        with np.errstate(divide="ignore", invalid="ignore"):
            return plain(last / first)

    def table(self) -> dict[str, Any]:
        return {"curvature": self.curvature.ravel(), "moment": self.moment.ravel()} | super().table()

    def plot(self, ax: Any = None) -> Any:
        """Draws each curve with its events on a matplotlib `ax`, which is returned."""
        from ._plots import curves

        return curves.moment_curvature(self, ax)
