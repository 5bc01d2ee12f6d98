"""The errors and the times of fibre meshes."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from .._base.arguments import Array
from .._base.portable import Portable
from .._base.value import Stored
from .._model.fibres import Fibres


@dataclass(frozen=True, eq=False, repr=False)
class Comparison(Stored, Portable):
    """The errors and the times of fibre meshes, from `compare`. Printing it gives a table.

    Attributes
    ----------
    meshes : tuple of Fibres
        From coarse to fine, by their counts of fibres.
    error : ndarray, shape (..., meshes)
        The largest difference from the closed form, over the largest value. A family has it for each member, and its
        `coarsest`, `order`, `table` and `plot` go by the worst.
    local_error : ndarray, shape (..., meshes)
        The largest difference over the value in that same case. It shows an error about a wall's weak axis.
    fibres : ndarray, shape (meshes,)
        The true count of each mesh's fibres; in a family, the greatest.
    seconds : ndarray, shape (meshes,)
        The time of one case with each mesh.
    exact_seconds : float
        The time of one case by the default method.
    closed_forms : dict
        That time for each closed form that takes the section.
    of : str
        What was compared.

    Examples
    --------
    >>> rc.compare(column, meshes=[10, rc.Fibres(4, 6)]).meshes
    (Fibres(nx=4, ny=6), Fibres(nx=10, ny=10))
    """

    meshes: tuple[Fibres, ...]
    error: Array
    seconds: Array
    exact_seconds: float
    # Pickles of formats 1 and 2 lack these.
    local_error: Any = None
    fibres: Any = None
    closed_forms: Any = None
    of: str = "capacity"

    def _worst(self, local: bool = False) -> Array:
        """Of each mesh. Only a member that was skipped, or has no case, is NaN."""
        rows = np.full(self.error.shape, self.local_error if local else self.error, float)
        return np.asarray(np.fmax.reduce(rows.reshape(-1, len(self.meshes)), initial=np.nan))

    @property
    def _counts(self) -> Array:
        return np.asarray([mesh.nx * mesh.ny for mesh in self.meshes] if self.fibres is None else self.fibres)

    @property
    def _kinds(self) -> dict[str, list[int]]:
        """The indices of the meshes of each kind and order."""
        kinds: dict[str, list[int]] = {}
        for index, mesh in enumerate(self.meshes):
            kinds.setdefault(mesh._kind + f", order {mesh._order}" * (mesh._order > 1), []).append(index)
        return kinds

    @property
    def _closed(self) -> dict[str, float]:
        return self.closed_forms or {"exact": self.exact_seconds}

    @property
    def order(self) -> Array:
        """For each mesh, the observed order of its kind, shape (meshes,).

        The error falls as the cell's size, in the ways that are refined, to this power. It is fitted to the finer half
        of the meshes of that kind and Gauss order, and is NaN if there is only one.
        """
        orders, errors = np.full(len(self.meshes), np.nan), self._worst()
        for own in self._kinds.values():
            used = [index for index in own[(len(own) - 1) // 2 :] if 0 < errors[index] < np.inf]
            ways = np.log([self.meshes[index]._divisions for index in used]).reshape(-1, 2)
            refined = ways[:, (ways != ways[:1]).any(0)]
            if refined.size and np.ptp(fineness := refined.mean(1)) > 0:
                orders[own] = -np.polyfit(fineness, np.log(errors[used]), 1)[0]
        return orders

    def coarsest(self, tolerance: float, *, local: bool = False) -> Fibres | None:
        """The coarsest mesh that, with every finer one, is within `tolerance`. One lucky mesh is not enough.

        Parameters
        ----------
        tolerance : float
            The greatest `error` to accept, as a positive ratio.
        local : bool
            Go by `local_error` instead.

        Returns
        -------
        Fibres or None
            None if the finest mesh is not within it.

        Examples
        --------
        >>> rc.compare(column, meshes=[3, 25, 32]).coarsest(0.01)
        Fibres(nx=25, ny=25)
        """
        if not tolerance > 0:
            raise ValueError(f"tolerance must be positive, not {tolerance}")
        within = int(np.cumprod(self._worst(local)[::-1] <= tolerance).sum())
        return self.meshes[-within] if within else None

    def table(self) -> dict[str, Any]:
        """Columns by name, as pandas and polars take them. `nx` and `ny` are 0 for a mesh that is no grid.

        Returns
        -------
        dict of ndarray, each of shape (meshes,)

        Examples
        --------
        >>> list(rc.compare(column, meshes=[4, 8]).table())
        ['nx', 'ny', 'error', 'seconds', 'time_over_exact', 'mesh', 'fibres', 'local_error', 'order']
        """
        columns: dict[str, Any] = {key: np.array([getattr(m, key, 0) for m in self.meshes]) for key in ("nx", "ny")}
        columns |= {
            "error": self._worst(),
            "seconds": self.seconds,
            "time_over_exact": self.seconds / self.exact_seconds,
        }
        columns |= {"mesh": np.array([mesh._text for mesh in self.meshes], object), "fibres": self._counts}
        return columns | {"local_error": self._worst(local=True), "order": self.order}

    def _contents(self) -> dict[str, Any]:
        own = {name: getattr(self, name) for name in ("error", "local_error", "exact_seconds", "closed_forms", "of")}
        return self.table() | own

    def plot(self, ax: Any = None) -> Any:
        """Draws each mesh's error against its time.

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
        >>> ax = rc.compare(column, meshes=[4, 8, 16]).plot()
        """
        from .._plots import curves

        return curves.comparison(self, ax)

    def __repr__(self) -> str:
        def row(name: str, measures: str, seconds: float) -> str:
            return f"{name:>17}  {measures:>33}  {seconds * 1e6:9.2f}  {seconds / self.exact_seconds:8.1f}"

        rows = [
            f"{self.of:>17}  {'fibres':>7}  {'error':>7}  {'local':>7}  {'order':>6}  {'us/case':>9}  {'x exact':>8}"
        ]
        rows += [row(name, "", seconds) for name, seconds in self._closed.items()]
        table = self.table()
        columns = (table[name] for name in ("mesh", "fibres", "error", "local_error", "order", "seconds"))
        for name, count, error, local, order, seconds in zip(*columns, strict=True):
            rows.append(
                row(name, f"{count:7}  {error:7.1e}  {local:7.1e}  {order:6.1f}".replace("nan", "   "), seconds)
            )
        return "\n".join(rows)
