"""Moment-curvature curves."""

from __future__ import annotations

from functools import partial
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._base.arguments import Array, strain
from .._model.fibres import Method
from .._model.section import SectionModel
from .state import State, plain

#: The core appends these states, in this order, to the points of each curve.
EVENTS = ("cracking", "first_yield", "peak")
#: Curvature counts towards the ductility until this share of the peak moment is lost, unless another is given.
USUAL_LOSS = 0.2
#: Within this cosine of a right angle to the curve's direction, a moment counts as positive, as it does in the core.
_RIGHT_ANGLE = 1e-9

#: The strains at which Priestley, Calvi and Kowalsky (2007) take first yield, and the nominal moment.
_CONCRETE_YIELDS, _NOMINAL_CONCRETE, _NOMINAL_STEEL = 0.002, 0.004, 0.015
#: As a strain of the steel, the core takes this for its yield strain in tension.
_ITS_YIELD = 0.0
#: The core finds each event to far less than this share of its curvature.
_SAME = 1e-6

#: The curves' section, whether they hold the moment's angle, and their N, angle, greatest curvature and loss.
Asked: TypeAlias = tuple[SectionModel, bool, Array, Array, Array, Array] | None


def _size(triples: Array) -> Any:
    return np.hypot(triples[..., 1], triples[..., 2])


class MomentCurvature(State):
    """Moment-curvature curves at constant N, from `Section.moment_curvature`.

    It is a `State` of shape (..., points), with each curve along the last axis. Indexing it gives a plain `State`.
    The events `cracking`, `first_yield` and `peak` are solved for, not read off the points. An event that a curve never
    reaches has the status ``"no_solution"``.

    Examples
    --------
    At first yield a bar has the strain 434.8/200000:

    >>> curve = column.moment_curvature(0, points=20)
    >>> print(curve.shape, f"{curve.first_yield.bar_strain.min():.6f}")
    (20,) -0.002174
    """

    __slots__ = ("_asked", "_direction", "_events")

    def __init__(
        self, section: SectionModel, records: NDArray[np.void], method: Method, direction: Array, asked: Asked = None
    ) -> None:
        super().__init__(section, records[..., : -len(EVENTS)], method)
        self._events, self._direction, self._asked = records[..., -len(EVENTS) :], np.radians(direction), asked

    def __setstate__(self, state: tuple[int, dict[str, Any]]) -> None:
        super().__setstate__((state[0], {"_asked": None} | state[1]))

    def _useful(self) -> MomentCurvature:
        """The curves as far as the usual loss of strength, unless they were given a loss of their own."""
        if self._asked is None or np.isfinite(self._asked[-1]).any() or not self._asked[0]._softens:
            return self
        records = self._solved("curve", loss=USUAL_LOSS, points=self.shape[-1] + len(EVENTS))._records
        return MomentCurvature(self.section, records, self._method, self._asked[3])

    def _event(self, name: str) -> State:
        return State(self.section, self._events, self._method)[..., EVENTS.index(name)]

    def _along(self, triples: Array) -> Array:
        """The resultant moment of (N, Mx, My), or curvature of (e0, kx, ky); negative against the curve's direction."""
        angle = self._direction[..., None]
        size = _size(triples)
        along = triples[..., 1] * np.cos(angle) + triples[..., 2] * np.sin(angle)
        return np.asarray(np.where(along < -_RIGHT_ANGLE * size, -size, size))

    @property
    def curvature(self) -> Array:
        """``hypot(kx, ky)`` in 1/length, shape (..., points); negative against the curve's direction."""
        return self._along(self.strain)

    @property
    def moment(self) -> Array:
        """``hypot(Mx, My)`` in the section's units, shape (..., points); negative against the curve's direction."""
        return self._along(self.forces)

    @property
    def cracking(self) -> State:
        """The State, shape (...), in which the face that the loading stretches reaches its greatest tensile stress.

        If the concrete carries no tension, it is the state in which that face decompresses.
        """
        return self._event("cracking")

    @property
    def first_yield(self) -> State:
        """The State, shape (...), in which any steel first yields, in tension or compression."""
        return self._event("first_yield")

    @property
    def first_yield_in(self) -> Any:
        """Whether `first_yield` is in ``"tension"`` or ``"compression"``, shape (...); else ``"none"``."""
        first = self.first_yield
        in_tension = _size(self._solved("strained", np.inf, _ITS_YIELD).strain) <= _size(first.strain) * (1 + _SAME)
        return plain(np.select([in_tension, np.asarray(first.ok)], ["tension", "compression"], "none").astype(object))

    def at_strain(self, *, concrete: ArrayLike | None = None, steel: ArrayLike | None = None) -> State:
        """The state in which a strain is first reached; the earlier, if both are given. It is solved for.

        Parameters
        ----------
        concrete : array_like, shape (...), optional
            The compression at the extreme fibre of any concrete, the cover included. Positive.
        steel : array_like, shape (...), optional
            The tension of any steel, with its prestrain. Positive.

        Returns
        -------
        State, shape (...)
            Its status is ``"no_solution"`` where the curve ends sooner. Where N alone passes the strain, it is the
            curve's first point.

        Examples
        --------
        >>> state = column.moment_curvature(0).at_strain(concrete=0.003, steel=0.01)
        >>> print(f"{state.bar_strain.min():.4f}")
        -0.0100
        """
        if concrete is None and steel is None:
            raise ValueError("at_strain: give concrete, steel or both")
        named = ("concrete", concrete), ("steel", steel)
        limits = (np.inf if given is None else strain(given, f"at_strain: {name}") for name, given in named)
        return self._solved("strained", *limits)

    def _solved(self, analysis: str, *strains: Any, points: int | None = None, **ends: float) -> State:
        """An analysis of the core on the same curves. `ends` may replace the `most` curvature and the `loss`."""
        if self._asked is None:
            raise ValueError("this curve was stored by an earlier release: compute it again from its section")
        section, by_moment, n, angle, most, loss = self._asked
        most, loss = np.full(most.shape, ends.get("most", most)), np.full(loss.shape, ends.get("loss", loss))
        arguments = n, angle, most, loss, *strains
        records = section._run(analysis + "_along" * by_moment, *arguments, method=self._method, points=points)
        return State(section._with_axis() if points else section, records, self._method)

    @property
    def nominal_yield_curvature(self) -> Any:
        """The curvature at first yield, times the nominal moment over the moment there, shape (...).

        After Priestley, Calvi and Kowalsky (2007): first yield is here where steel yields in tension or the concrete
        reaches 0.002. The nominal moment is where the concrete reaches 0.004 or the steel 0.015, or where the section
        fails if that is sooner. The factor is 1 at least. It is NaN if first yield is not reached, or is reached under
        N alone. Neither `max_curvature` nor `strength_loss` changes it.
        """
        solved = partial(self._solved, most=np.inf, loss=np.inf)
        first = solved("strained", _CONCRETE_YIELDS, _ITS_YIELD)
        nominal = solved("strained", _NOMINAL_CONCRETE, _NOMINAL_STEEL)
        ends = solved("curve", points=2 + len(EVENTS))
        moment = np.where(nominal.ok, _size(nominal.forces), _size(ends.forces[..., 1, :]))
        is_bent = np.any(first.strain != ends.strain[..., 0, :], -1)
        with np.errstate(divide="ignore", invalid="ignore"):
            return plain(np.where(is_bent, _size(first.strain) * np.maximum(moment / _size(first.forces), 1), np.nan))

    @property
    def peak(self) -> State:
        """The State, shape (...), with the greatest moment."""
        return self._event("peak")

    @property
    def ultimate(self) -> State:
        """The State, shape (...), at each curve's last point."""
        return self[..., -1]

    @property
    def ductility(self) -> Any:
        """The curvature at the end over that at first yield, shape (...); NaN if nothing yields.

        The end is the curve's last point, or sooner where 20% of the peak moment is lost. A `strength_loss` replaces
        that 20%.
        """
        useful = self._useful()
        last, first = (_size(each.strain) for each in (useful.ultimate, useful.first_yield))
        with np.errstate(divide="ignore", invalid="ignore"):
            return plain(last / first)

    @property
    def bilinear(self) -> tuple[Array, Array]:
        """The curvatures and the moments, each of shape (..., 3), of the elastic-plastic idealisation's corners.

        Units and signs are those of `curvature` and `moment`. The idealisation rises from the curve's start through
        first yield, and then stays level to the end that `ductility` takes. Past first yield, it has the same area
        under it as the curve's points. Its last two corners are NaN unless something yields after the start.
        """
        useful = self._useful()
        k, m, first = useful.curvature, useful.moment, useful.first_yield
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
        """Columns by name: `curvature`, `moment`, and then those of `State.table`.

        Returns
        -------
        dict of ndarray, each of shape (cases,)

        Examples
        --------
        >>> list(column.moment_curvature(1.5e6).table())[:4]
        ['curvature', 'moment', 'n', 'mx']
        """
        return {"curvature": self.curvature.ravel(), "moment": self.moment.ravel()} | super().table()

    def _contents(self) -> dict[str, Any]:
        events = {name: self._event(name)._contents() for name in EVENTS}
        seismic = ("first_yield_in", "nominal_yield_curvature") if self._asked else ()
        return super()._contents() | events | {name: getattr(self, name) for name in ("ductility", *seismic)}

    def plot(self, ax: Any = None) -> Any:
        """Draws each curve with its events.

        Parameters
        ----------
        ax : matplotlib Axes, optional
            Where to draw; by default, in a new figure.

        Returns
        -------
        matplotlib Axes
            The axes that were drawn on.

        Examples
        --------
        >>> ax = column.moment_curvature([0, 1.5e6]).plot()
        """
        from .._plots import curves

        return curves.moment_curvature(self, ax)
