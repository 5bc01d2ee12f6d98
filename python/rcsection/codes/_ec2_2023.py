"""EN 1992-1-1:2023. The formulas are in MPa."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from .._base.arguments import flag
from ..laws import Law, ParabolaRectangle, StressBlock
from ._code import Step, for_each_grade
from ._european import LEAST_FYK, Eurocode

if TYPE_CHECKING:
    from .._base.arguments import Number
    from .._base.units import Units


class EC2_2023(Eurocode):
    """EN 1992-1-1:2023.

    Parameters
    ----------
    k_tc : float or array
        The factor on fck for sustained load, from 0.7 to 1. It may be 1.0 where the design load comes after three
        months.
    gamma_c, gamma_s : float or array
        The partial factors of concrete, from 1 to 2.5, and of steel, from 1 to 2.
    min_eccentricity, units
        As for `EC2_2004`.

    Examples
    --------
    >>> print(f"{rc.codes.EC2_2023(k_tc=1.0).concrete('C30/37').fc:.1f}")
    20.0
    """

    name = "EN 1992-1-1:2023"
    k_tc: Number
    _greatest_fck, _fyk_range = 100, (LEAST_FYK, 700)
    _clauses: ClassVar = {"fyd": "(5.11)"}

    def __init__(
        self,
        *,
        k_tc: Number = 0.85,
        gamma_c: Number = 1.5,
        gamma_s: Number = 1.15,
        min_eccentricity: bool = True,
        units: Units | None = None,
    ) -> None:
        self._define(
            units,
            k_tc=self._factor(k_tc, "k_tc", 0.7, 1),
            **self._partial_factors(gamma_c, gamma_s),
            min_eccentricity=flag(min_eccentricity, "min_eccentricity"),
        )

    def _design_limit(self, eps_uk: float) -> Number:
        return eps_uk / self.gamma_s

    def _concrete_steps(self, fck: float, law: Any, narrowing: bool) -> list[Step]:
        eta, fcd = min((40 / fck) ** (1 / 3), 1), law.fc / (0.9 if narrowing else 1)
        formula = f"eta_cc k_tc fck / gamma_c = {eta:.6g} x {self.k_tc:g} x {self._own(fck):g} / {self.gamma_c:g}"
        return [
            Step("eta_cc", "(40 MPa / fck)^(1/3), at most 1", eta, False, "(5.4)"),
            Step("fcd" if narrowing else "fcd = fc", formula, fcd, True, "(5.3)"),
            *[Step("fc", "0.9 fcd, for a zone that narrows", law.fc, True)] * narrowing,
        ]

    def _tensile_strength(self, grade: str | Number) -> Number:
        fck = self._fck(grade)
        return self._own(np.where(fck <= 50, 0.3 * fck ** (2 / 3), 1.1 * fck ** (1 / 3)))

    @for_each_grade
    def concrete(self, grade: str | Number, curve: str = "", *, narrowing: bool | None = None) -> Law:
        """The law of a class of concrete. The design curves have no pivot C, and the same strains for every class.

        Parameters
        ----------
        grade : str, float or array
            A class such as ``"C30/37"``, or fck in the code's unit of stress; from 12 to 100 MPa.
        curve, narrowing
            As for `EC2_2004.concrete`, but there is no bilinear curve.

        Returns
        -------
        Law
            In the code's unit of stress.

        Examples
        --------
        fcd is ``(40/50)**(1/3) * 0.85*50/1.5``:

        >>> law = rc.codes.EC2_2023().concrete("C50/60")
        >>> print(f"{law.fc:.1f} {law.eps_cu:.4f}")
        26.3 0.0035
        """
        curve = self._curve(curve, "parabola_rectangle", "block", "nonlinear", "service")
        fck, (reduced, lost) = self._fck(grade), self._narrowing(curve, narrowing)
        fcm, fcd = fck + 8, self._own(np.minimum((40 / fck) ** (1 / 3), 1) * self.k_tc * fck / self.gamma_c)
        if curve in ("nonlinear", "service"):
            eps_c1, eps_cu1 = np.minimum(0.7 * fcm ** (1 / 3), 2.8), np.minimum(2.8 + 14 * (1 - fcm / 108) ** 4, 3.5)
            return self._unfactored(curve, fck, 9500 * fcm ** (1 / 3), eps_c1 / 1000, eps_cu1 / 1000)
        return StressBlock(reduced * fcd, 0.8, 0.0035, narrowing=lost) if curve == "block" else ParabolaRectangle(fcd)
