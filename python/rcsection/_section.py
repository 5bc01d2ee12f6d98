"""The section and its analyses."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from . import _core, _cracking, _derived, _design, _family, _grids, _properties, _spacing
from ._check import Check
from ._curvature import EVENTS, MomentCurvature, curve_ends
from ._parts import Region, _Steel
from ._state import Contour, Diagram, State, Surface
from ._units import Units
from ._value import Value, count, flag, floats, pair, text, unlimited
from .codes import Code

if TYPE_CHECKING:
    from collections.abc import Iterable

    from numpy.typing import ArrayLike

    from ._derived import RequiredSteel
    from ._fibres import Method
    from ._parts import Part
    from ._properties import Properties
    from ._value import Array, Number, Pair
    from .codes._rule import StrengthRule


def triples(values: ArrayLike, name: str) -> tuple[Array, Array, Array]:
    array = floats(values, name)
    if array.shape == (0,):
        array = array.reshape(0, 3)
    if array.shape[-1:] != (3,):
        raise ValueError(f"{name} must have shape (..., 3), not {array.shape}")
    return array[..., 0], array[..., 1], array[..., 2]


def direction(na_angle: ArrayLike | None, moment_angle: ArrayLike | None) -> tuple[bool, Any]:
    """Whether the moment's direction is the fixed one, and the angle."""
    if moment_angle is None:
        return False, 0.0 if na_angle is None else _argument(na_angle, "na_angle")
    if na_angle is not None:
        raise ValueError("give na_angle or moment_angle, not both: each one fixes the other")
    return True, _argument(moment_angle, "moment_angle")


def _argument(value: Any, name: str) -> Any:
    return value if type(value) is float or type(value) is int else floats(value, name)


def _workers(threads: int | None) -> int:
    return 0 if threads is None else count(threads, "threads", 1, 4096)


def _units_under(code: Code, units: Units | None) -> Units:
    if not isinstance(code, Code):
        raise ValueError(f"Section: code must be an object from rcsection.codes, such as EC2_2004(), not {code!r}")
    if units and (units.length, units.stress) != (code.units.length, code.units.stress):
        raise ValueError(
            f"Section: the code works in {code.units.length} and {code.units.stress}, but the section in "
            f"{units.length} and {units.stress}: give the code the same units"
        )
    return units or code.units


class Section(Value):
    """A cross-section of regions and reinforcement. Immutable, picklable and safe to share between threads.

    `deduct` subtracts, at each bar's centre, the stress of the region that holds it. Strain planes and
    moments refer to `reference`, by default the centroid of the regions' gross area. `units` and `name` label
    pictures and reports, and change no number. With an ACI `code`, ultimate states and checks are factored, and
    the `n` that is asked of them is the factored load; `nominal` is the section without.

    Where sizes or strengths are arrays, this is a family of sections. Its `shape` broadcasts with the arguments of
    every analysis, and indexing it gives its members.

    Every analysis broadcasts its arguments as NumPy does. `method` names the integrator. `threads` defaults
    to the cores that the process may use, capped by ``OMP_NUM_THREADS``; results do not depend on it.
    """

    parts: tuple[Part, ...]
    deduct: bool
    code: Code | None
    units: Units | None
    name: str | None
    _rule: StrengthRule | None
    _spec: tuple[Any, ...]
    _engine: _core.Section
    _shape: tuple[int, ...] = ()

    def __init__(
        self,
        *parts: Part,
        deduct: bool = True,
        reference: Pair | None = None,
        code: Code | None = None,
        units: Units | None = None,
        name: str | None = None,
    ) -> None:
        if units is not None and not isinstance(units, Units):
            raise ValueError(f"Section: units must be a rcsection.Units, not {units!r}")
        if code is not None:
            units = _units_under(code, units)
        regions, steel = [], []
        for part in parts:
            if isinstance(part, Region):
                regions.append(part._spec)
            elif isinstance(part, _Steel):
                steel.append(part._spec)
            else:
                raise ValueError(
                    f"Section: part {len(regions) + len(steel) + 1} is a {type(part).__name__}, not a Region, "
                    "Bars, SmearedLine or SmearedRing (unpack a list of parts with *)"
                )
        origin = None if reference is None else pair(reference, "reference")
        if origin and not (type(origin[0]) is type(origin[1]) is float):
            raise ValueError("Section: reference must be one point, not an array of them")
        rule = code and code._rule(parts)
        spec = regions, steel, flag(deduct, "deduct"), origin, rule and rule.spec
        self.__dict__.update(
            parts=parts, deduct=spec[2], reference=origin, code=code, units=units, name=text(name, "name")
        )
        self.__dict__.update(_rule=rule, _spec=spec, _engine=_core.Section(spec))
        if self._engine.is_family():
            self.__dict__["_shape"] = _family.probe(self)

    def _rebuild(self, fields: dict[str, Any]) -> None:
        options = dict(fields)
        Section.__init__(self, *options.pop("parts"), **options)

    def _run(
        self, analysis: str, *arguments: Any, method: Method = "exact", threads: int | None = None, points: int = 1
    ) -> Any:
        return self._engine.run(analysis, arguments, method, _workers(threads), points)

    @property
    def shape(self) -> tuple[int, ...]:
        """That of a family's arrays, broadcast together; ``()`` for one section."""
        return self._shape

    def __getitem__(self, index: Any) -> Section:
        if not self._shape:
            raise TypeError("this is one section, not a family: it has no members")
        return _family.pick(self, self._shape, index)

    @property
    def _factored(self) -> bool:
        return self._rule is not None

    @property
    def nominal(self) -> Section:
        """This section without its code: no phi, no axial cap and no minimum eccentricity. The laws stay."""
        return self._replace(code=None) if self.code else self

    def _with_axis(self) -> Section:
        """For an analysis that adds a last axis to its arguments."""
        return self[..., None] if self._shape else self

    def _peaks_early(self) -> bool:
        """Whether the greatest load may come before the ultimate plane."""
        softens = bool(np.any(self._engine.softens()))
        if softens and self._factored:
            raise ValueError("ACI's phi is for states at crushing: ask section.nominal for the peak")
        return softens

    def _require_one(self, what: str) -> None:
        if self._shape:
            raise ValueError(f"{what} takes one section, not a family of shape {self._shape}: index it")

    @property
    def reference(self) -> Pair:
        """The point that strain planes and moments refer to, in drawing coordinates."""
        return self._engine.reference()

    @property
    def steel_area(self) -> Number:
        """The area of all bars and smeared steel."""
        return self._engine.steel_area()[0]

    def gross_properties(self) -> Properties:
        """Properties of the regions' area, with holes removed and reinforcement ignored."""
        return _properties.from_core(self._engine.gross())

    def transformed_properties(self, concrete_modulus: float | None = None) -> Properties:
        """Uncracked properties in units of the first concrete, each part weighted by its modulus.

        A law's modulus is its slope at zero strain. That of a design law is far below the concrete's real
        one, and a stress block has none: `concrete_modulus` replaces it in every concrete.
        """
        return _properties.from_core(self._engine.transformed(unlimited(concrete_modulus)))

    @property
    def axial_range(self) -> Pair:
        """N in pure tension and at uniform ultimate compression, or at ACI's caps.

        Every N between them has a capacity at every `na_angle`.
        """
        return self._engine.axial_range()

    def forces(self, strain: ArrayLike, *, method: Method = "exact", threads: int | None = None) -> Array:
        """(N, Mx, My), shape (..., 3), of planes (e0, kx, ky), shape (..., 3). No limit is enforced."""
        return np.asarray(self._run("forces", *triples(strain, "strain"), method=method, threads=threads))

    def stiffness(self, strain: ArrayLike, *, method: Method = "exact", threads: int | None = None) -> Array:
        """The tangent d(N, Mx, My)/d(e0, kx, ky), shape (..., 3, 3).

        It is symmetric, except with a stress block, whose edge follows the extreme fibre's strain.
        """
        return np.asarray(self._run("stiffness", *triples(strain, "strain"), method=method, threads=threads))

    def ultimate(
        self,
        depth: ArrayLike,
        na_angle: ArrayLike = 0.0,
        *,
        method: Method = "exact",
        threads: int | None = None,
    ) -> State:
        """The ultimate plane with its neutral axis at `depth`, which may be negative or infinite.

        ACI's phi applies to it, but not the caps on N.
        """
        arguments = _argument(depth, "depth"), _argument(na_angle, "na_angle")
        return State(self, self._run("ultimate", *arguments, method=method, threads=threads), method)

    def capacity(
        self,
        n: ArrayLike,
        *,
        na_angle: ArrayLike | None = None,
        moment_angle: ArrayLike | None = None,
        peak: bool = False,
        method: Method = "exact",
        threads: int | None = None,
    ) -> State:
        """The ultimate plane that carries the axial force `n`; of several depths, the shallowest.

        Fix the neutral axis's angle or the moment's, in degrees; with neither, `na_angle` is 0. Where a
        `moment_angle` meets the contour twice, the answer is the outer point.

        With `peak` and a softening law, it is the peak of `moment_curvature`, which may come before crushing.
        """
        by_moment, angle = direction(na_angle, moment_angle)
        analysis = "capacity_along" if by_moment else "capacity"
        arguments: tuple[Any, ...] = _argument(n, "n"), angle
        if peak and self._peaks_early():
            analysis, arguments = "curve_along" if by_moment else "curve", (*arguments, math.inf, math.inf)
        # Not by way of `_run`: single calls in users' loops feel each microsecond.
        return State(self, self._engine.run(analysis, arguments, method, _workers(threads), 1), method)

    def contour(
        self,
        n: ArrayLike,
        angles: int | ArrayLike = 72,
        *,
        peak: bool = False,
        spacing: Literal["angle", "even"] = "angle",
        method: Method = "exact",
        threads: int | None = None,
    ) -> Contour:
        """The Mx-My curve at each `n`, shape (..., angles).

        `angles` is a count of equal steps of `na_angle` from 0, or a list of angles. In a wall, equal steps crowd
        the points into a few corners: ``spacing="even"`` chooses the angles so that they spread along each curve.
        """
        if spacing not in ("angle", "even"):
            raise ValueError(f'spacing must be "angle" or "even", not {spacing!r}')
        levels, around, section = floats(n, "n")[..., None], _grids.angle_grid(angles), self._with_axis()
        _grids.check_size(*np.broadcast_shapes(levels.shape[:-1], self._shape), around.size)

        def at(na_angle: Array) -> State:
            return section.capacity(levels, na_angle=na_angle, peak=peak, method=method, threads=threads)

        if spacing == "even":
            if np.ndim(angles):
                raise ValueError('spacing="even" chooses the angles itself: give their count, not a list')
            _grids.check_size(*np.broadcast_shapes(levels.shape[:-1], self._shape), _spacing.PROBES)
            around = _spacing.even_angles(lambda each: at(each).forces[..., 1:], self.gross_properties(), around.size)
        return Contour(section, at(around)._records, method)

    def surface(
        self,
        levels: int | ArrayLike = 41,
        angles: int | ArrayLike = 72,
        *,
        peak: bool = False,
        spacing: Literal["angle", "even"] = "angle",
        method: Method = "exact",
        threads: int | None = None,
    ) -> Surface:
        """The N-Mx-My surface, shape (levels, angles).

        `levels` is a count of equal steps over `axial_range`, both ends included, or a list of N. `angles` and
        `spacing` are as for `contour`.
        """
        n = _grids.level_grid(levels, lambda: _grids.bounded(self.axial_range), *self._shape)
        contours = self._with_axis().contour(n, angles, peak=peak, spacing=spacing, method=method, threads=threads)
        return Surface(contours.section, contours._records, method)

    def diagram(
        self,
        moment_angle: ArrayLike = 0.0,
        levels: int | ArrayLike = 41,
        *,
        method: Method = "exact",
        threads: int | None = None,
    ) -> Diagram:
        """The closed, signed N-M curve in the plane of `moment_angle`, shape (..., 2*levels).

        `levels` is a list of N, or a count of equal steps between the least and the greatest N at which
        that plane cuts the surface.
        """
        angle = np.broadcast_arrays(floats(moment_angle, "moment_angle"), np.broadcast_to(0, self._shape))[0]
        section = self._with_axis()

        def cut(n: Array, turn: float = 0.0) -> Any:
            return section._run("cut", n, angle[..., None] + turn, method=method, threads=threads)

        def ends() -> tuple[Array, Array]:
            low, high = (np.full(angle.shape, end) for end in _grids.bounded(self.axial_range))
            bounds = section._run("cut_end", np.array([-1.0, 1.0]), angle[..., None], method=method, threads=threads)
            return _grids.reached_range(lambda n: cut(n)["status"] == 0, bounds, low, high)

        n = _grids.level_grid(levels, ends, 2, angle.size)
        return Diagram(section, np.concatenate([cut(n), cut(n[..., ::-1], 180.0)], axis=-1), method, angle.copy())

    def control_points(
        self, na_angle: ArrayLike = 0.0, *, method: Method = "exact", threads: int | None = None
    ) -> dict[str, State]:
        """The named ultimate states, from compression to tension.

        They are ``squash``, ``axial_cap`` (under ACI), ``decompression`` (of the far face), ``zero_bar_strain``,
        ``balanced`` and ``tension_controlled`` (the deepest bar at 0, at yield and 0.003 beyond it),
        ``pure_bending`` and ``pure_tension``.
        """
        self._require_one("control_points")
        return _design.control_points(self, na_angle, method=method, threads=threads)

    def plot(self, ax: Any = None) -> Any:
        """Draws the section with its axes and reference point on a matplotlib `ax`, which is returned."""
        from ._plots import sections

        return sections.section(self, ax)

    def _checked_loads(self, given: Array) -> Array:
        """With a further axis for the loads that stand for each."""
        eccentric = self.code and self.code._least_eccentricity(1.0)
        return _design.eccentric_loads(self, given) if eccentric else given[..., None, :]

    def check(
        self,
        loads: ArrayLike,
        path: Literal["radial", "constant_n"] = "radial",
        *,
        peak: bool = False,
        method: Method = "exact",
        threads: int | None = None,
    ) -> Check:
        """The utilisation of each load (N, Mx, My), shape (..., 3), against the true surface.

        ``loads/utilisation`` lies on the surface; ``"constant_n"`` scales the moments alone. Where the line crosses
        the surface more than once, the first crossing counts. Where prestress puts zero load outside the surface, a
        radial check measures from the result's `origin`. Where the code's minimum eccentricity raises a moment, the
        result's `loads` are the raised ones.

        With `peak`, the measure is the greatest load that the section reaches as the load grows along that line. It
        differs only for softening laws.
        """
        if path not in ("radial", "constant_n"):
            raise ValueError(f'path must be "radial" or "constant_n", not {path!r}')
        analysis = f"peak_{path}" if flag(peak, "peak") and self._peaks_early() else path
        trials = self._checked_loads(np.stack(triples(loads, "loads"), axis=-1))
        given = trials[..., 0, :]
        records = self._run(analysis, *triples(given, "loads"), method=method, threads=threads)
        for other in np.moveaxis(trials, -2, 0)[1:]:
            differs = np.asarray((other != given).any(-1))
            tried = self._run(analysis, *triples(other[differs], "loads"), method=method, threads=threads)
            worse = (tried["utilisation"] > records["utilisation"][differs]) | np.isnan(tried["utilisation"])
            differs[differs] = worse
            records[differs], given[differs] = tried[worse], other[differs]
        state = State(self, records["state"], method)
        return Check(np.broadcast_to(given, (*records.shape, 3)), path, state, records["utilisation"])

    def equilibrium(self, loads: ArrayLike, *, method: Method = "exact", threads: int | None = None) -> State:
        """The state under each load (N, Mx, My), shape (..., 3).

        With softening, it is the first state that carries the load as that grows in proportion from zero. It is not
        `ok` where the section cannot carry the load within its strain limits.
        """
        return State(self, self._run("equilibrium", *triples(loads, "loads"), method=method, threads=threads), method)

    def moment_curvature(
        self,
        n: ArrayLike,
        *,
        na_angle: ArrayLike | None = None,
        moment_angle: ArrayLike | None = None,
        points: int = 50,
        max_curvature: ArrayLike | None = None,
        strength_loss: ArrayLike | None = None,
        method: Method = "exact",
        threads: int | None = None,
    ) -> MomentCurvature:
        """The curve at each constant `n`, shape (..., points), as the curvature grows.

        With a fixed `na_angle` it starts at zero curvature, and with a fixed `moment_angle` at zero moment. It ends on
        the first ultimate plane, or where a softening section can hold `n` no longer. It ends sooner at
        `max_curvature`, or where the moment has fallen from its peak by the share `strength_loss`, such as 0.2.
        """
        by_moment, angle = direction(na_angle, moment_angle)
        levels, steps = floats(n, "n"), count(points, "points", 2, 1_000_000)
        arguments = levels, angle, *curve_ends(max_curvature, strength_loss)
        _grids.check_size(*np.broadcast_shapes(*map(np.shape, arguments), self._shape), steps)
        analysis = "curve_along" if by_moment else "curve"
        records = self._run(analysis, *arguments, method=method, threads=threads, points=steps + EVENTS)
        return MomentCurvature(self._with_axis(), records, method, np.array(angle, dtype=float))

    def cracking_moment(
        self,
        n: ArrayLike,
        fct: float,
        *,
        concrete_modulus: float | None = None,
        na_angle: ArrayLike | None = None,
        moment_angle: ArrayLike | None = None,
        method: Method = "exact",
        threads: int | None = None,
    ) -> State:
        """The state of the linear, uncracked section under `n` when its concrete reaches the tension `fct`.

        With ``fct=0`` it is the decompression moment. The moduli are those of `transformed_properties`. It is not `ok`
        where `n` alone cracks the section or exceeds its strength.
        """
        self._require_one("cracking_moment")
        by_moment, angle = direction(na_angle, moment_angle)
        return _cracking.cracking_state(
            self, floats(n, "n"), fct, concrete_modulus, by_moment, angle, method=method, threads=threads
        )

    def required_steel(
        self,
        loads: ArrayLike,
        parts: Iterable[Part | str] | None = None,
        *,
        path: Literal["radial", "constant_n"] = "radial",
        max_ratio: float = 0.2,
        method: Method = "exact",
        threads: int | None = None,
    ) -> RequiredSteel:
        """The least factor on the reinforcement's area with which every load passes.

        `parts`, or their names, choose what is scaled; by default all of it. The search ends where that steel
        is `max_ratio` of the gross area. Bars keep their positions.
        """
        self._require_one("required_steel")
        return _derived.required_steel(self, loads, parts, path, max_ratio, method=method, threads=threads)
