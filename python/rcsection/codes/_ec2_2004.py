"""EN 1992-1-1:2004. The formulas are in MPa."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from .._base.arguments import flag, number
from .._base.units import LENGTHS
from ..laws import Law, ParabolaRectangle, Sargin, StressBlock
from . import _ageing, _restraints
from ._code import Step, for_each_grade
from ._european import LEAST_FYK, Eurocode, mean_tensile_strength, parabola_of

if TYPE_CHECKING:
    from .._base.arguments import Number
    from .._base.units import Units


class EC2_2004(Eurocode):
    """EN 1992-1-1:2004, by default with its recommended values.

    Parameters
    ----------
    alpha_cc : float or array
        The factor on fck for long-term effects, from 0.8 to 1. The UK, among others, has 0.85.
    gamma_c, gamma_s : float or array
        The partial factors of concrete, from 1 to 2.5, and of steel, from 1 to 2.
    eps_ud_ratio : float or array
        eps_ud over eps_uk, from 0.1 to 1, for the steel's inclined branch.
    min_eccentricity : bool
        Whether `Section.check` and `Section.required_steel` raise the moment about each principal axis in turn to
        ``N*max(h/30, 20 mm)``.
    units : Units, optional
        The section's units; by default mm and MPa. Laws, and grades that are numbers, are in its unit of stress.
    gamma_ce : float or array
        The partial factor on the concrete's modulus in slender columns, from 1 to 1.5.

    Examples
    --------
    >>> print(f"{rc.codes.EC2_2004(alpha_cc=0.85).concrete('C30/37').fc:.1f}")
    17.0
    """

    name = "EN 1992-1-1:2004"
    alpha_cc: Number
    eps_ud_ratio: Number
    gamma_ce: Number = 1.2
    _greatest_fck, _fyk_range = 90, (LEAST_FYK, 600)
    _clauses: ClassVar = {"fck": "Table 3.1", "fyd": "3.2.7", "Es": "3.2.7(4)", "e0": "6.1(4)"}

    def __init__(
        self,
        *,
        alpha_cc: Number = 1.0,
        gamma_c: Number = 1.5,
        gamma_s: Number = 1.15,
        eps_ud_ratio: Number = 0.9,
        min_eccentricity: bool = True,
        units: Units | None = None,
        gamma_ce: Number = 1.2,
    ) -> None:
        self._define(
            units,
            alpha_cc=self._factor(alpha_cc, "alpha_cc", 0.8, 1),
            **self._partial_factors(gamma_c, gamma_s),
            eps_ud_ratio=self._factor(eps_ud_ratio, "eps_ud_ratio", 0.1, 1),
            min_eccentricity=flag(min_eccentricity, "min_eccentricity"),
            # It is a field only where it differs, so that it stays out of the names of codes that have no use for it.
            **({} if np.array_equal(gamma_ce, 1.2) else {"gamma_ce": self._factor(gamma_ce, "gamma_ce", 1, 1.5)}),
        )

    def _design_limit(self, eps_uk: float) -> Number:
        return self.eps_ud_ratio * eps_uk

    def _concrete_steps(self, fck: float, law: Any, narrowing: bool) -> list[Step]:
        def by_class(symbol: str, formula: str, value: float, clause: str = "Table 3.1") -> Step:
            return Step(symbol, f"{formula}, with fck in MPa" if fck > 50 else "up to C50/60", value, False, clause)

        formula = f"alpha_cc fck / gamma_c = {self.alpha_cc:g} x {self._own(fck):g} / {self.gamma_c:g}"
        design = Step("fcd", formula, self._own(self.alpha_cc * fck / self.gamma_c), True, "3.1.6(1), (3.15)")
        if isinstance(law, Sargin):
            formula = f"1.05 (Ecm / {self.gamma_ce:g}) eps_c1 / fcd, with Ecm = 22,000 ((fck + 8)/10)^0.3 MPa"
            return [design._replace(symbol="fcd = fc"), Step("k", formula, law.k, False, "5.8.6(3)")]
        limit = by_class("eps_cu", "(2.6 + 35 ((90 - fck)/100)^4)/1000", law.eps_cu)
        if isinstance(law, StressBlock):
            eta = by_class("eta", "1 - (fck - 50)/200", 1 - max(fck - 50, 0) / 200, "3.1.7(3)")
            stress = Step(
                "fc", "0.9 eta fcd, for a zone that narrows" if narrowing else "eta fcd", law.fc, True, "3.1.7(3)"
            )
            return [
                design,
                eta,
                stress,
                by_class("lambda = depth_ratio", "0.8 - (fck - 50)/400", law.depth_ratio, "3.1.7(3)"),
                limit,
            ]
        if law.n == 1:
            knee = by_class("eps_c3 = eps_c2", "(1.75 + 0.55 (fck - 50)/40)/1000", law.eps_c2)
            return [design._replace(symbol="fcd = fc"), knee, limit]
        knee = by_class("eps_c2", "(2 + 0.085 (fck - 50)^0.53)/1000, at most eps_cu", law.eps_c2)
        return [design._replace(symbol="fcd = fc"), knee, limit, by_class("n", "1.4 + 23.4 ((90 - fck)/100)^4", law.n)]

    def _tensile_strength(self, grade: str | Number) -> Number:
        return self._own(mean_tensile_strength(self._fck(grade)))

    @for_each_grade
    def concrete(self, grade: str | Number, curve: str = "", *, narrowing: bool | None = None) -> Law:
        """The law of a class of concrete, by the expressions of Table 3.1.

        Parameters
        ----------
        grade : str, float or array
            A class such as ``"C30/37"``, or fck in the code's unit of stress; from 12 to 90 MPa.
        curve : str, optional
            The design curves, which have pivot C, are ``"parabola_rectangle"`` (the default), ``"bilinear"`` and
            ``"block"``. ``"nonlinear"`` is expression (3.14) with mean values, and ``"service"`` is cracked and linear
            with Ecm. ``"second_order"``, for the general method of slender columns, is (3.14) with fcd and
            Ecm/gamma_ce.
        narrowing : bool, optional
            By default the block's stress is 10% lower wherever its zone narrows towards the extreme fibre. True lowers
            it in every state, and False in none.

        Returns
        -------
        Law
            In the code's unit of stress.

        Examples
        --------
        >>> block = rc.codes.EC2_2004().concrete("C30/37", "block", narrowing=True)
        >>> print(f"{block.fc:.1f} {block.depth_ratio:.1f}")
        18.0 0.8
        """
        curve = self._curve(curve, "parabola_rectangle", "bilinear", "block", "nonlinear", "service", "second_order")
        fck, (reduced, lost) = self._fck(grade), self._narrowing(curve, narrowing)
        fcm, fcd, above = fck + 8, self._own(self.alpha_cc * fck / self.gamma_c), np.maximum(fck - 50, 0)
        if curve in ("nonlinear", "service", "second_order"):
            modulus, eps_c1 = 22000 * (fcm / 10) ** 0.3, np.minimum(0.7 * fcm**0.31, 2.8) / 1000
            eps_cu1 = np.where(fck <= 50, 3.5, 2.8 + 27 * ((98 - fcm) / 100) ** 4) / 1000
            if curve == "second_order":
                return Sargin(fcd, eps_c1, eps_cu1, 1.05 * self._own(modulus / self.gamma_ce) * eps_c1 / fcd)
            return self._unfactored(curve, fck, modulus, eps_c1, eps_cu1)
        eps_c2, eps_cu, n = parabola_of(fck)
        if curve == "parabola_rectangle":
            return ParabolaRectangle(fcd, eps_c2, eps_cu, n, eps_c2)
        eps_c3 = (1.75 + 0.55 * above / 40) / 1000
        if curve == "bilinear":
            return ParabolaRectangle(fcd, eps_c3, eps_cu, 1, eps_c3)
        return StressBlock(reduced * (1 - above / 200) * fcd, 0.8 - above / 400, eps_cu, eps_c3, lost)

    def length_factor(self, top: Number, bottom: Number, braced: bool = True) -> Number:
        """A column's effective length over its real one, by (5.15) or (5.16).

        Parameters
        ----------
        top, bottom : float or array
            The relative flexibility k of each end's restraint; less than 0.1 counts as that. It is infinite for a pin.
        braced : bool
            Whether the ends are held against sway.

        Returns
        -------
        float or ndarray

        Examples
        --------
        >>> print(f"{rc.codes.EC2_2004().length_factor(1, 1):.2f}")
        0.84
        """
        return _restraints.eurocode(*_restraints.checked(top, bottom), flag(braced, "braced"))

    def creep(
        self,
        grade: str | Number,
        h0: Number,
        humidity: Number,
        loaded: Number,
        age: Number = math.inf,
        cement: str = "N",
    ) -> Number:
        """The creep coefficient of Annex B.

        Parameters
        ----------
        grade : str, float or array
            As for `concrete`.
        h0 : float or array
            Twice the area over the perimeter that dries, in the code's unit of length.
        humidity : float or array
            The relative humidity in per cent.
        loaded, age : float or array
            The concrete's age in days at loading, and at the time in question; by default, in the end.
        cement : "S", "N" or "R"
            The class of cement.

        Returns
        -------
        float or ndarray

        Examples
        --------
        >>> print(f"{rc.codes.EC2_2004().creep('C30/37', h0=200, humidity=50, loaded=28):.2f}")
        2.37
        """
        return _ageing.creep(
            self._fck(grade), number(h0, "h0") * LENGTHS[self.units.length], humidity, loaded, age, cement
        )

    def shrinkage(
        self,
        grade: str | Number,
        h0: Number,
        humidity: Number,
        cured: Number = 7,
        age: Number = math.inf,
        cement: str = "N",
    ) -> Number:
        """The strain of drying and autogenous shrinkage since casting, after 3.1.4 and Annex B. It is positive.

        Parameters
        ----------
        grade, h0, humidity, age, cement
            As for `creep`.
        cured : float or array
            The concrete's age in days when it starts to dry.

        Returns
        -------
        float or ndarray

        Examples
        --------
        >>> print(f"{rc.codes.EC2_2004().shrinkage('C30/37', h0=200, humidity=50):.6f}")
        0.000460
        """
        size = number(h0, "h0") * LENGTHS[self.units.length]
        return _ageing.shrinkage(self._fck(grade), size, humidity, cured, age, cement)
