"""NZS 3101:2006. The formulas are in MPa."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from .._base.arguments import flag
from .._model.rule import ByStrain, Detailing, Force, SteelLimits, StrengthRule
from ..laws import Law, StressBlock
from ._code import STEEL_MODULUS, Code, Step, for_each_grade, is_wall, why_wall

if TYPE_CHECKING:
    from .._base.arguments import Number
    from .._base.specs import Origin
    from .._base.units import Units
    from .._model.parts import Part
    from .._model.rule import Gross
    from .._model.section import SectionModel


def _alpha(fc: Number) -> Number:
    return np.clip(0.85 - 0.004 * (fc - 55), 0.75, 0.85)


class NZS3101_2006(Code):
    """NZS 3101:2006, without its rules for capacity design or for singly reinforced walls.

    In a section with this code, ultimate states and checks are factored, and `n` is the factored load.

    Parameters
    ----------
    phi : float or array
        The strength reduction factor, from 0.7 to 1.
    wall : bool, optional
        Whether the member is a wall, whose N is capped at ``0.3*phi*Ag*f'c``. By default it is one, unless
        it is solid and its sides differ by a factor of 3 at most.
    units : Units, optional
        The section's units; by default mm and MPa.

    Examples
    --------
    >>> block = rc.codes.NZS3101_2006().concrete(40)
    >>> print(f"{block.fc:.0f} {block.depth_ratio:.2f}")
    34 0.77
    """

    name = "NZS 3101:2006"
    phi: Number
    wall: bool | None
    _steel_limits: ClassVar = SteelLimits(least=0.001, wall=0.0014, column=0.008, most=0.08)
    _detailing: ClassVar = Detailing(bars=8, spacing=(200, 2))

    def __init__(self, *, phi: Number = 0.85, wall: bool | None = None, units: Units | None = None) -> None:
        self._define(units, phi=self._factor(phi, "phi", 0.7, 1), wall=None if wall is None else flag(wall, "wall"))

    @property
    def _basis(self) -> object:
        return self.name

    def _rule(self, parts: tuple[Part, ...], gross: Gross) -> StrengthRule:
        # The block's stress is alpha1 f'c. Of several, the greatest alpha1 is on the safe side.
        wall, grades = is_wall(self.wall, gross) * 1.0, np.linspace(55, 80, 251)
        stresses = [part.law.fc / self._own(1.0) for part in parts if isinstance(part.law, StressBlock)]
        alphas = [np.interp(stress, grades * _alpha(grades), _alpha(grades)) for stress in stresses or [0]]
        share, alpha = 0.3 * self.phi * wall, np.maximum.reduce(np.broadcast_arrays(*alphas))
        cap = Force(block=share / alpha, curved=share, squash=0.85 * self.phi * (1 - wall))
        return StrengthRule((ByStrain(0, 0, self.phi),), compression_cap=cap, tension_cap=Force(steel=self.phi))

    def _uncovered(self, section: SectionModel) -> str:
        from .._model.faces import has_one_layer

        if not (is_wall(self.wall, section.gross_properties) and has_one_layer(section)):
            return ""
        return (
            f"this may be a wall with a single layer of bars, whose limits under {self.name} are not covered. If it "
            "is a beam, a slab or a column, set wall to false in the code"
        )

    def _fc(self, grade: str | Number) -> Number:
        return self._named_strength(grade, r"[CN] ?(\d{2,3})", "f'c", 20, 100, "'40 MPa'")

    def _tensile_strength(self, grade: str | Number) -> Number:
        return self._own(0.6 * np.sqrt(self._fc(grade)))

    def _steps(self, origin: Origin, law: Any) -> list[Step]:
        if origin.material == "steel":
            return [Step("fy", "yield strength", law.fy, True), Step("Es = modulus", "", law.modulus, True)]
        fc = self._fc(origin.grade or 0)
        return [
            Step("f'c", "specified compressive strength", self._own(fc), True),
            Step("alpha1", "0.85 - 0.004 (f'c - 55), from 0.75 to 0.85", _alpha(fc)),
            Step("fc", "alpha1 f'c", law.fc, True),
            Step("beta1 = depth_ratio", "0.85 - 0.008 (f'c - 30), from 0.65 to 0.85", law.depth_ratio),
        ]

    def _rules_in_words(self, section: SectionModel) -> list[tuple[str, str]]:
        wall = bool(is_wall(self.wall, section.gross_properties))
        cap = "0.3 phi Ag f'c" if wall else "0.85 phi (alpha1 f'c (Ag - Ast) + fy Ast)"
        return [
            (f"phi = {self.phi:g} at every N", ""),
            (f"In tension N is at most phi fy Ast, and in compression {cap}" + why_wall(self.wall) * wall, ""),
        ]

    @for_each_grade
    def concrete(self, grade: str | Number, curve: str = "") -> Law:
        """The law of concrete with this f'c.

        Parameters
        ----------
        grade : str, float or array
            f'c, from 20 to 100 MPa: a number in the code's unit of stress, or text such as ``"40 MPa"``.
        curve : str, optional
            ``"block"`` (the default), or ``"nonlinear"`` and ``"service"`` as for `ACI318_19.concrete`.

        Returns
        -------
        Law
            In the code's unit of stress.

        Examples
        --------
        >>> print(f"{rc.codes.NZS3101_2006().concrete(80).fc:.0f}")
        60
        """
        curve, fc = self._curve(curve, "block", "nonlinear", "service"), self._fc(grade)
        ratio = np.clip(0.85 - 0.008 * (fc - 30), 0.65, 0.85)
        return self._block_or_other(curve, _alpha(fc) * fc, ratio, 0.003, 4700 * np.sqrt(fc))

    @for_each_grade
    def steel(self, grade: str | Number, curve: str = "") -> Law:
        """The law of a grade of reinforcement.

        Parameters
        ----------
        grade : str, float or array
            A name such as ``"500E"``, or fy in the code's unit of stress, from 275 to 500 MPa; or a strand.
        curve : str, optional
            ``"level"`` (the default), which breaks at a strain of 0.15 up to 300 MPa and otherwise at 0.1;
            ``"nonlinear"`` (the same) or ``"service"``.

        Returns
        -------
        Law
            In the code's unit of stress.

        Examples
        --------
        >>> rc.codes.NZS3101_2006().steel("300E").eps_u
        0.15
        """
        curve = self._curve(curve, "level", "nonlinear", "service")
        fy = self._named_strength(grade, r"(?:GRADE ?)?(\d{3}) ?E?", "fy", 275, 500, "'500E'")
        return self._level_steel(curve, fy, STEEL_MODULUS, np.where(fy <= 300, 0.15, 0.1))
