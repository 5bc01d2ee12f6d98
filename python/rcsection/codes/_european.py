"""What the Eurocodes and Model Code 1990 share. The formulas are in MPa."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from .._base import doubts
from .._base.units import LENGTHS
from .._model.rule import Detailing, Eccentricity, SteelLimits
from ..laws import ElasticPlastic, Law, Linear, Sargin
from ._code import STEEL_MODULUS, Code, Step, for_each_grade

if TYPE_CHECKING:
    from .._base.arguments import Number
    from .._base.specs import Origin
    from .._model.rule import Gross
    from .._model.section import SectionModel

#: The cube strength of each class, by its fck.
_CUBES = {12: 15, 16: 20, 20: 25, 25: 30, 28: 35, 30: 37, 32: 40, 35: 45, 40: 50, 45: 55, 50: 60}
_CUBES |= {55: 67, 60: 75, 70: 85, 80: 95, 90: 105, 100: 115}
#: k and eps_uk of each ductility class (EN 1992-1-1:2004, Annex C).
DUCTILITY = {"A": (1.05, 0.025), "B": (1.08, 0.05), "C": (1.15, 0.075)}
#: The least fyk that the Eurocodes cover, and the least of the older steels that they take with a warning.
LEAST_FYK, OLDEST_FYK = 400, 200


def parabola_of(fck: Number) -> tuple[Number, Number, Number]:
    """eps_c2, eps_cu2 and n, by the expressions of EN 1992-1-1:2004, Table 3.1."""
    eps_cu = np.where(fck <= 50, 3.5, 2.6 + 35 * ((90 - fck) / 100) ** 4) / 1000
    eps_c2 = np.minimum((2 + 0.085 * np.maximum(fck - 50, 0) ** 0.53) / 1000, eps_cu)  # At C90 it would exceed eps_cu.
    return eps_c2, eps_cu, np.where(fck <= 50, 2, 1.4 + 23.4 * ((90 - fck) / 100) ** 4)


def mean_tensile_strength(fck: Number) -> Number:
    return np.where(fck <= 50, 0.3 * fck ** (2 / 3), 2.12 * np.log(1 + (fck + 8) / 10))


class European(Code):
    gamma_c: Number
    gamma_s: Number
    _greatest_fck: ClassVar[int]
    _fyk_range: ClassVar[tuple[int, int]]
    #: The confirmed clauses of what these codes share.
    _clauses: ClassVar[dict[str, str]] = {}
    #: From EN 1992-1-1:2004, 9.5.2 and 9.6.2, outside laps. The other codes here borrow them.
    _steel_limits: ClassVar = SteelLimits(least=0.001, wall=0.002, column=0.002, most=0.04, by_load=0.1)

    def _fck(self, grade: str | Number) -> Number:
        written = (
            re.fullmatch(r"C ?(\d{1,3})(?:/(\d{1,3}))?", grade.strip().upper()) if isinstance(grade, str) else None
        )
        if not written:
            return self._strength(grade, "fck", 12, self._greatest_fck, "MPa", "'C30/37'")
        fck = self._within(float(written[1]), "fck", 12, self._greatest_fck, "MPa")
        if written[2] and _CUBES.get(int(fck)) != int(written[2]):
            classes = ", ".join(f"C{a}/{b}" for a, b in _CUBES.items() if a <= self._greatest_fck)
            raise ValueError(f"{self.name}: there is no class {grade}; the classes are {classes}")
        return fck

    def _fyk(self, grade: str | Number) -> tuple[Number, str]:
        """fyk in MPa, and the letter of the ductility class, which is empty if the grade names none."""
        written = re.fullmatch(r"[BS] ?(\d{3}) ?([ABC]?)", grade.strip().upper()) if isinstance(grade, str) else None
        if not written:
            return self._strength(grade, "fyk", *self._fyk_range, "MPa", "'B500B'"), ""
        return self._within(float(written[1]), "fyk", *self._fyk_range, "MPa"), written[2]

    def _concrete_steps(self, fck: float, law: Any, narrowing: bool) -> list[Step]:
        raise NotImplementedError

    def _steps(self, origin: Origin, law: Any) -> list[Step]:
        assert origin.grade is not None
        if origin.material == "concrete":
            fck = float(self._fck(origin.grade))
            first = Step("fck", "characteristic cylinder strength", self._own(fck), True, self._clauses.get("fck", ""))
            return [first, *self._concrete_steps(fck, law, bool(origin.narrowing))]
        fyk, ductility = self._fyk(origin.grade)
        steps = [
            Step("fyk", "characteristic yield strength", self._own(fyk), True),
            Step(
                "fyd = fy",
                f"fyk / gamma_s = {self._own(fyk):g} / {self.gamma_s:g}",
                law.fy,
                True,
                self._clauses.get("fyd", ""),
            ),
            Step("Es = modulus", "", law.modulus, True, self._clauses.get("Es", "")),
        ]
        if origin.curve == "inclined":
            k, eps_uk = DUCTILITY[ductility]
            formula = f"(k - 1) fyd / (eps_uk - fyd/Es), with k = {k:g} and eps_uk = {eps_uk:g} for class {ductility}"
            steps.append(Step("hardening", formula, law.hardening, True))
        return steps

    def _unfactored(self, curve: str, fck: Number, modulus: Number, eps_c1: Number, eps_cu: Number) -> Law:
        if curve == "service":
            return Linear(self._own(modulus), tension=False)
        return Sargin(self._own(fck + 8), eps_c1, eps_cu, 1.05 * modulus * eps_c1 / (fck + 8))


class Eurocode(European):
    min_eccentricity: bool
    #: The gap is for an aggregate of 20 mm.
    _detailing: ClassVar = Detailing(gap=(25, 1), wall_spacing=(400, 3))
    _strand_proof: ClassVar = 0.86
    _narrows: ClassVar = True

    def _within(self, strength: Number, name: str, least: float, most: float, unit: str) -> Number:
        is_older = (name == "fyk") & (strength >= OLDEST_FYK) & (strength < least)
        covered = super()._within(np.where(is_older, least, strength), name, least, most, unit)
        return covered + is_older * (strength - least)

    def _eccentricity(self, gross: Gross) -> Eccentricity | None:
        return Eccentricity(least=20 / LENGTHS[self.units.length], share=1 / 30) if self.min_eccentricity else None

    def _rules_in_words(self, section: SectionModel) -> list[tuple[str, str]]:
        return self._eccentricity_in_words("N max(h/30, 20 mm)", self._clauses.get("e0", ""))

    def _design_limit(self, eps_uk: float) -> Number:
        raise NotImplementedError

    @for_each_grade
    def steel(self, grade: str | Number, curve: str = "") -> Law:
        """The law of a grade of reinforcement.

        Parameters
        ----------
        grade : str, float or array
            A name such as ``"B500B"``, or fyk in the code's unit of stress; or a strand. An fyk from 200 to 400 MPa
            draws a `DesignWarning`.
        curve : str, optional
            For design, ``"level"`` (the default: fyd without a strain limit) or ``"inclined"`` (rising to k*fyd at
            eps_uk, and cut at eps_ud; the grade must name its ductility class). Without a partial factor,
            ``"nonlinear"`` (level at fyk) or ``"service"`` (linear).

        Returns
        -------
        Law
            In the code's unit of stress.

        Examples
        --------
        >>> steel = rc.codes.EC2_2004().steel("B500B", "inclined")
        >>> print(f"{steel.fy:.1f} {steel.eps_u:.3f}")
        434.8 0.045
        """
        curve = self._curve(curve, "level", "inclined", "nonlinear", "service")
        (fyk, ductility), modulus = self._fyk(grade), self._own(STEEL_MODULUS)
        if np.any(fyk < LEAST_FYK):
            cause = f"fyk is {np.min(fyk):g} MPa, but {self.name} covers steel from {LEAST_FYK} MPa"
            doubts.report(doubts.DesignWarning(f"{cause}: check that its rules suit this older steel", "materials"))
        fy = self._own(fyk if curve == "nonlinear" else fyk / self.gamma_s)
        if curve != "inclined":
            return Linear(modulus) if curve == "service" else ElasticPlastic(fy, modulus)
        if not ductility:
            raise ValueError(f"{self.name}: the inclined branch needs a ductility class, as in 'B500B'")
        k, eps_uk = DUCTILITY[ductility]
        return ElasticPlastic(fy, modulus, self._design_limit(eps_uk), (k - 1) * fy / (eps_uk - fy / modulus))
