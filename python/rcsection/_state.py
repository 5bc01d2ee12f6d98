"""Results: the state of a section, case by case."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from ._value import Stored

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from ._section import Section
    from ._value import Array

# In the order of the core's Status and Limit.
_STATUS = np.array(["ok", "invalid_input", "out_of_range", "no_solution", "not_converged"], dtype=object)
_LIMIT = np.array(["none", "eps_cu", "eps_pivot", "eps_u"], dtype=object)


def plain(values: Any) -> Any:
    """Scalars in, scalars out: a single case gives Python's own float, bool or str."""
    return values.item() if getattr(values, "ndim", 1) == 0 else values


class State(Stored):
    """Strain planes and their forces, in the shape of the analysis's broadcast arguments.

    A case without an answer holds NaN, and its `status` says why. Index a State as you would an array.
    """

    __slots__ = ("_records", "section")

    def __init__(self, section: Section, records: NDArray[np.void]) -> None:
        self.section = section
        self._records = records

    @property
    def shape(self) -> tuple[int, ...]:
        return self._records.shape

    @property
    def forces(self) -> Array:
        """(N, Mx, My) about the section's reference point, shape (..., 3)."""
        return self._field("forces")

    @property
    def strain(self) -> Array:
        """The plane (e0, kx, ky), shape (..., 3)."""
        return self._field("strain")

    @property
    def n(self) -> Any:
        """Axial force, positive in compression."""
        return plain(self.forces[..., 0])

    @property
    def mx(self) -> Any:
        """The moment that compresses the top when positive."""
        return plain(self.forces[..., 1])

    @property
    def my(self) -> Any:
        """The moment that compresses the right when positive."""
        return plain(self.forces[..., 2])

    @property
    def depth(self) -> Any:
        """From the most compressed concrete fibre to the neutral axis.

        It is negative when all is in tension, and infinite for uniform strain.
        """
        return plain(self.section._run("depth", *np.moveaxis(self.strain, -1, 0)))

    @property
    def na_angle(self) -> Any:
        """``atan2(ky, kx)`` in degrees: 0 when the top is most compressed, 90 the right."""
        return _angle(self.strain)

    @property
    def moment_angle(self) -> Any:
        """``atan2(My, Mx)`` in degrees."""
        return _angle(self.forces)

    @property
    def ok(self) -> Any:
        """Whether each case has an answer."""
        return plain(self._records["status"] == 0)

    @property
    def status(self) -> Any:
        """``"ok"``, or why there is no answer.

        ``"invalid_input"``: an argument is NaN or infinite. ``"out_of_range"``: the section cannot carry
        the load. ``"no_solution"``: it carries this N, but with no moment in this direction.
        ``"not_converged"``: the solver found neither an answer nor proof that there is none.
        """
        return _STATUS[self._records["status"]]

    @property
    def limit(self) -> Any:
        """The strain limit that is reached: ``"eps_cu"``, ``"eps_pivot"``, ``"eps_u"`` or ``"none"``."""
        return _LIMIT[self._records["limit"]]

    def _field(self, name: str) -> Array:
        values: Any = self._records[name]
        return values  # type: ignore[no-any-return]

    def __len__(self) -> int:
        if not self.shape:
            raise TypeError("a State of a single case has no length")
        return self.shape[0]

    def __bool__(self) -> bool:
        raise TypeError("a State is neither true nor false: look at its .ok")

    def __getitem__(self, index: Any) -> State:
        return State(self.section, np.asarray(self._records[index]))

    def __repr__(self) -> str:
        name = type(self).__name__
        if self.shape:
            return f"<{name} of shape {self.shape}: {np.count_nonzero(self.ok)} of {self._records.size} ok>"
        if not self.ok:
            return f"<{name}: {self.status}>"
        x, y = self.section.reference
        return (
            f"<{name}: N={self.n:.6g}, Mx={self.mx:.6g}, My={self.my:.6g} about ({x:.6g}, {y:.6g}); "
            f"depth={self.depth:.6g}, na_angle={self.na_angle:.6g}, limit={self.limit}>"
        )


def _angle(triples: Array) -> Any:
    return plain(np.degrees(np.arctan2(triples[..., 2] + 0.0, triples[..., 1] + 0.0)))


class Contour(State):
    """Mx-My curves at constant N. The last axis goes once around, by `na_angle`."""

    __slots__ = ()


class Surface(State):
    """The N-Mx-My surface, shape (levels, angles)."""

    __slots__ = ()


class Diagram(State):
    """Closed N-M curves. The last axis climbs the side of greater moment and returns down the other."""

    __slots__ = ("_direction",)

    def __init__(self, section: Section, records: NDArray[np.void], direction: Array) -> None:
        super().__init__(section, records)
        self._direction = direction

    @property
    def moment(self) -> Array:
        """The signed moment along the diagram's `moment_angle`."""
        angle = np.radians(self._direction)[..., None]
        return np.asarray(self.mx * np.cos(angle) + self.my * np.sin(angle))
