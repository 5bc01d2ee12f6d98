"""ACI 318. Its US and its SI edition each have their own round numbers."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from .._base.arguments import flag
from .._base.units import LENGTHS
from .._model.parts import has_tendons
from .._model.rule import ByForce, ByStrain, Detailing, Force, SteelLimits, StrengthRule
from ..laws import ElasticPlastic, Law, Linear
from . import _restraints
from ._code import Code, Step, for_each_grade, span

if TYPE_CHECKING:
    from .._base.arguments import Number
    from .._base.specs import Origin
    from .._base.units import Units
    from .._model.parts import Part
    from .._model.rule import Gross
    from .._model.section import SectionModel

_GRADES = {
    40: "ksi",
    60: "ksi",
    75: "ksi",
    80: "ksi",
    100: "ksi",
    280: "MPa",
    420: "MPa",
    520: "MPa",
    550: "MPa",
    690: "MPa",
}


class _ACI(Code):
    spiral: bool
    _by_axial_load: ClassVar[bool]
    _has_tension_control: ClassVar = True
    _column_method: ClassVar = "magnifier"
    _limits_bar_spacing: ClassVar = True
    _strand_proof: ClassVar = 0.9
    #: 11.6.1 and 10.6.1.1
    _steel_limits: ClassVar = SteelLimits(least=0.001, wall=0.0012, column=0.01, most=0.08, widest_column=3)
    #: A wall may have less steel only if its shear is low, which is not checked.
    _detailing: ClassVar = Detailing(wall_spacing=(450, 3), wall_ratio=0.0025)

    def __init__(
        self,
        *,
        units: Units | None = None,
        spiral: bool = False,
        phi_compression: Number | None = None,
        phi_tension: Number | None = None,
    ) -> None:
        given = {"phi_compression": phi_compression, "phi_tension": phi_tension}
        phis = {name: self._factor(phi, name, 0.4, 1) for name, phi in given.items() if phi is not None}
        self._define(units, spiral=flag(spiral, "spiral"), **phis)
        if np.any(self._in_compression[0] > self._in_tension):
            raise ValueError(f"{self.name}: phi_compression may not exceed phi_tension")

    @property
    def _basis(self) -> object:
        return "ACI 318"

    @property
    def _in_compression(self) -> tuple[Number, float]:
        """Phi for a compression-controlled section, and the cap on Pn as a share of Po."""
        phi, cap = (0.75, 0.85) if self.spiral else (0.65, 0.8)
        return vars(self).get("phi_compression", phi), cap

    @property
    def _in_tension(self) -> Number:
        return vars(self).get("phi_tension", 0.9)

    def _rule(self, parts: tuple[Part, ...], gross: Gross) -> StrengthRule:
        (phi, cap), most = self._in_compression, self._in_tension
        low_load = Force(block=0.1 / 0.85, curved=0.1)  # 0.1 f'c Ag
        # 21.2.2.3 is not for prestressed members.
        limit = ByForce(low_load, 0, most), ByForce(Force(), 1, phi)
        tendons = has_tendons(parts) if self._by_axial_load else True
        if np.ndim(tendons):
            limit = limit[0], limit[1]._replace(phi=np.where(tendons, most, phi))
        return StrengthRule(
            by_strain=(ByStrain(1, 0, phi), ByStrain(1, 0.003, most)),  # Table 21.2.2
            by_force=() if np.all(tendons) else limit,
            compression_cap=Force(squash=cap * phi),  # 22.4.2.1
            tension_cap=Force(steel=most),  # 22.4.3.1
            steel_stress=self._own(80.0, "ksi") if self._us else self._own(550.0),
            growth_limit=(
                1.4,
                (0.6 * LENGTHS["in"] if self._us else 15) / LENGTHS[self.units.length],
                0.03,
            ),  # 6.2.5.3, 6.6.4.5.4
        )

    @property
    def _us(self) -> bool:
        return self.units.stress in ("psi", "ksi")

    def _factors(self) -> list[str]:
        (least, cap), most = self._in_compression, self._in_tension
        kind = "spiral" if self.spiral else "tied"
        return [
            "US units" if self._us else "SI units",
            kind,
            f"phi = {span(least)} to {span(most)}",
            f"Pn at most {cap:g} Po",
        ]

    def _clause(self, clause: str) -> str:
        """The numbers are those of 318-19, and have not been confirmed for 318-25."""
        return "" if self._by_axial_load else clause

    def _steps(self, origin: Origin, law: Any) -> list[Step]:
        if origin.material == "steel":
            return [
                Step("fy", "specified yield strength", law.fy, True),
                Step("Es = modulus", "", law.modulus, True, self._clause("20.2.2.2")),
            ]
        beta = "0.85 - 0.05 (f'c - 4000 psi)/1000 psi, from 0.65 to 0.85"
        beta = beta if self._us else "0.85 - 0.05 (f'c - 28 MPa)/7 MPa, at most 0.85; 0.65 from 55 MPa"
        return [
            Step("f'c", "specified compressive strength", law.fc / 0.85, True),
            Step("fc", "0.85 f'c", law.fc, True, self._clause("22.2.2.4.1")),
            Step("beta1 = depth_ratio", beta, law.depth_ratio, False, self._clause("Table 22.2.2.4.3")),
            Step("eps_cu", "strain at the compressed face", law.eps_cu, False, self._clause("22.2.2.1")),
        ]

    def _rules_in_words(self, section: SectionModel) -> list[tuple[str, str]]:
        (phi, cap), most = self._in_compression, self._in_tension
        by_strain = f"phi = {phi:g} + {most - phi:.2f} (et - ety)/0.003, from {phi:g} to {most:g}"
        by_load = f"From Pn = 0.1 f'c Ag to the balanced Pn, phi is at most the straight line from {most:g} to {phi:g}"
        return [
            (
                f"{by_strain}; et is the deepest bar's tensile strain, and ety that at yield",
                self._clause("Table 21.2.2"),
            ),
            *[(by_load, "21.2.2.3")] * (self._by_axial_load and not has_tendons(section.parts)),
            (f"Pn is at most {cap:g} Po, where Po = 0.85 f'c (Ag - Ast) + fy Ast", self._clause("22.4.2.1")),
            ("Tendons add their force at a strain of 0.003 to Po: (0.003 Ep - fse) Apt, which is a tension", ""),
            ("In tension, Pn is at most fy Ast + fpy Apt", self._clause("22.4.3.1")),
        ]

    @for_each_grade
    def concrete(self, grade: str | Number, curve: str = "") -> Law:
        """The law of concrete with this f'c.

        Parameters
        ----------
        grade : str, float or array
            f'c, from 2500 to 20,000 psi or from 17 to 140 MPa: a number in the code's unit of stress, or text such as
            ``"4000 psi"``.
        curve : str, optional
            ``"block"`` (the default); ``"nonlinear"``, for moment-curvature: a parabola that starts at Ec and rises to
            0.85 f'c, and then stays level to a strain of 0.003; or ``"service"``: cracked and linear. Ec is that of
            normal weight.

        Returns
        -------
        Law
            In the code's unit of stress.

        Examples
        --------
        >>> block = rc.codes.ACI318_19(units=rc.Units("in", "ksi")).concrete("5000 psi")
        >>> print(f"{block.fc:.2f} {block.depth_ratio:.2f}")
        4.25 0.80
        """
        curve, (fc, unit) = self._curve(curve, "block", "nonlinear", "service"), self._fc(grade)
        if self._us:
            modulus, beta = 57000 * np.sqrt(fc), np.clip(0.85 - 0.05 * (fc - 4000) / 1000, 0.65, 0.85)
        else:
            modulus, beta = 4700 * np.sqrt(fc), np.where(fc >= 55, 0.65, np.minimum(0.85 - 0.05 * (fc - 28) / 7, 0.85))
        return self._block_or_other(curve, 0.85 * fc, beta, 0.003, modulus, unit)

    def length_factor(self, top: Number, bottom: Number, braced: bool = True) -> Number:
        """A column's effective length over its real one, by the alignment charts.

        Parameters
        ----------
        top, bottom : float or array
            Psi at each end: the sum of EI/l of the columns over that of the beams. It is infinite for a pin.
        braced : bool
            Whether the ends are held against sway.

        Returns
        -------
        float or ndarray

        Examples
        --------
        >>> print(f"{rc.codes.ACI318_19().length_factor(1, 1):.2f}")
        0.77
        """
        return _restraints.alignment_chart(*_restraints.checked(top, bottom), flag(braced, "braced"))

    def _fc(self, grade: str | Number) -> tuple[Number, str]:
        """f'c in the edition's unit, and that unit. ACI sets no upper limit: the one here catches a slip of units."""
        if self._us:
            return self._strength(grade, "f'c", 2500, 20000, "psi", "'4000 psi'"), "psi"
        return self._strength(grade, "f'c", 17, 140, "MPa", "'28 MPa'"), "MPa"

    def _tensile_strength(self, grade: str | Number) -> Number:
        fc, unit = self._fc(grade)
        return self._own((7.5 if self._us else 0.62) * np.sqrt(fc), unit)  # The modulus of rupture, 19.2.3.1

    @for_each_grade
    def steel(self, grade: str | Number, curve: str = "") -> Law:
        """The law of a grade of reinforcement.

        Parameters
        ----------
        grade : str, float or array
            A name such as ``"Grade 60"`` or ``"Grade 420"``, or fy in the code's unit of stress; or a strand.
        curve : str, optional
            ``"level"`` (the default: elastic, then level at fy), ``"nonlinear"`` (the same) or ``"service"``: linear.

        Returns
        -------
        Law
            In the code's unit of stress.

        Examples
        --------
        >>> steel = rc.codes.ACI318_19(units=rc.Units("in", "ksi")).steel("Grade 60")
        >>> print(f"{steel.fy:.0f} {steel.modulus:.0f}")
        60 29000
        """
        written = re.fullmatch(r"(?:grade|gr\.?) ?(\d{1,3})", grade.strip().lower()) if isinstance(grade, str) else None
        if written:
            if int(written[1]) not in _GRADES:
                raise ValueError(f"{self.name}: there is no {grade}; the grades are {', '.join(map(str, _GRADES))}")
            fy = self._own(float(written[1]), _GRADES[int(written[1])])
        elif self._us:
            fy = self._own(self._strength(grade, "fy", 40, 100, "ksi", "'Grade 60'"), "ksi")
        else:
            fy = self._own(self._strength(grade, "fy", 275, 690, "MPa", "'Grade 420'"))
        modulus = self._own(29000.0, "ksi") if self._us else self._own(200e3)
        curve = self._curve(curve, "level", "nonlinear", "service")
        return Linear(modulus) if curve == "service" else ElasticPlastic(fy, modulus)


class ACI318_19(_ACI):
    """ACI 318-19.

    In a section with this code, ultimate states and checks are factored, and `n` is the factored load.

    Parameters
    ----------
    units : Units, optional
        The section's units; by default mm and MPa. With psi or ksi the US edition applies, and otherwise the SI one.
    spiral : bool
        Whether the member has a spiral in place of ties. That raises phi in compression from 0.65 to 0.75, and the cap
        on Pn from 0.80 to 0.85 Po.
    phi_compression, phi_tension : float or array, optional
        For calibration: other values of phi for compression-controlled and tension-controlled sections, from 0.4 to 1.

    Examples
    --------
    In kip, the caps are 0.9*60*8 in tension and 0.65*0.8*(0.85*5*248 + 60*8) in compression:

    >>> code, outline = rc.codes.ACI318_19(units=rc.Units("in", "ksi")), rc.shapes.Rectangle(16, 16)
    >>> bars = rc.Bars.perimeter(outline, code.steel("Grade 60"), cover_to_centre=2.5, nx=4, ny=2, area=1.0)
    >>> section = rc.Section(rc.Region(outline, code.concrete("5000 psi")), bars, code=code)
    >>> [round(n, 1) for n in section.axial_range]
    [-432.0, 797.7]
    """

    name, _by_axial_load = "ACI 318-19", False


class ACI318_25(_ACI):
    """ACI 318-25.

    As `ACI318_19`, but from Pn = 0.1 f'c Ag to the balanced load, phi is at most linear in Pn (21.2.2.3). That
    limit is not for prestressed members.

    Parameters
    ----------
    units, spiral, phi_compression, phi_tension
        As for `ACI318_19`.

    Examples
    --------
    >>> print(rc.codes.ACI318_25(spiral=True))
    ACI 318-25 (SI units; spiral; phi = 0.75 to 0.9; Pn at most 0.85 Po)
    """

    name, _by_axial_load = "ACI 318-25", True
