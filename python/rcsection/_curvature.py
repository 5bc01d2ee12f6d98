"""Moment-curvature curves."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from ._state import State, plain
from ._value import floats

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

    from ._fibres import Method
    from ._section import Section
    from ._value import Array

EVENTS = 3  # The core puts cracking, first yield and the peak after each curve.


def curve_ends(max_curvature: ArrayLike | None, strength_loss: ArrayLike | None) -> tuple[Array, Array]:
    """As the core takes them: infinite where they are not given."""
    most = floats(np.inf if max_curvature is None else max_curvature, "max_curvature")
    loss = floats(np.inf if strength_loss is None else strength_loss, "strength_loss")
    if not np.all(most > 0):
        raise ValueError(f"max_curvature must be positive, not {max_curvature!r}")
    if strength_loss is not None and not np.all((loss > 0) & (loss <= 1)):
        raise ValueError(
            f"strength_loss is a share of the peak above 0 and up to 1, such as 0.2, not {strength_loss!r}"
        )
    return most, loss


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
        """Where the face that the loading stretches reaches its greatest tensile stress, or else decompresses."""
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
        """The curvature at the last point over that at first yield; NaN if nothing yields.

        For a softening section, ask for the curve with a `strength_loss`, or this counts what has no strength left.
        """
        last, first = (np.hypot(*np.moveaxis(state.strain, -1, 0)[1:]) for state in (self.ultimate, self.first_yield))
        with np.errstate(divide="ignore", invalid="ignore"):
            return plain(last / first)

    @property
    def bilinear(self) -> tuple[Array, Array]:
        """The curvatures and the moments, each of shape (..., 3), of the elastic-plastic idealisation's corners.

        It rises from the curve's start through first yield, and then stays level to the last curvature. Past first
        yield, it has the same area under it as the curve's points. Its last two corners are NaN unless something
        yields after the start.
        """
        k, m = self.curvature, self.moment
        first = self.first_yield
        k1, m1 = (self._along(triples[..., None, :]) for triples in (first.strain, first.forces))
        past = k > k1
        rise, steps = np.where(past, m - m1, 0), np.diff(np.maximum(k, k1))
        area = np.sum((rise[..., 1:] + rise[..., :-1]) / 2 * steps, axis=-1, keepdims=True)
        width = k[..., -1:] - k1
        with np.errstate(divide="ignore", invalid="ignore"):
            slope = (m1 - m[..., :1]) / (k1 - k[..., :1])
            level = width + np.sqrt(np.maximum(width**2 - 2 * np.maximum(area, 0) / slope, 0))
            plateau = m1 + np.where(width > 0, np.minimum(2 * area / level, slope * width), 0)
            knee = k1 + (plateau - m1) / slope
        corners = np.concatenate([k[..., :1], knee, k[..., -1:] + 0 * knee], axis=-1)
        return corners, np.concatenate([m[..., :1], plateau + 0 * knee, plateau + 0 * knee], axis=-1)

    def table(self) -> dict[str, Any]:
        return {"curvature": self.curvature.ravel(), "moment": self.moment.ravel()} | super().table()

    def plot(self, ax: Any = None) -> Any:
        """Draws each curve with its events on a matplotlib `ax`, which is returned."""
        from ._plots import curves

        return curves.moment_curvature(self, ax)
