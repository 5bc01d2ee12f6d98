"""Model Code 1990. The formulas are in MPa."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..laws import ElasticPlastic, Law, Linear, ParabolaRectangle, Sargin
from ._code import STEEL_MODULUS, Step, for_each_grade
from ._european import European

if TYPE_CHECKING:
    from .._base.arguments import Number
    from .._base.units import Units


class DesignClass(NamedTuple):
    """A class of concrete, with the strain limit and the shape of its design curve."""

    fck: float
    eps_cu: float
    k: float


#: Table 1 of Barros, Ferreira and Barros (2005).
MC90_CLASSES = {
    "C16/20": DesignClass(16, 0.0035, 4.16),
    "C25/30": DesignClass(25, 0.0033, 2.95),
    "C40/50": DesignClass(40, 0.0030, 2.12),
    "C50/60": DesignClass(50, 0.0028, 1.79),
}


class MC90(European):
    """CEB-FIP Model Code 1990, with the design values of Barros, Ferreira and Barros (2005).

    Parameters
    ----------
    gamma_c, gamma_s : float or array
        The partial factors of concrete, from 1 to 2.5, and of steel, from 1 to 2.
    units : Units, optional
        The section's units; by default mm and MPa. Laws, and grades that are numbers, are in its unit of stress.

    Examples
    --------
    >>> print(f"{rc.codes.MC90(gamma_s=1.25).steel('S500').fy:.1f}")
    400.0
    """

    name = "Model Code 1990"
    _greatest_fck, _fyk_range = 80, (400, 500)

    def __init__(self, *, gamma_c: Number = 1.5, gamma_s: Number = 1.15, units: Units | None = None) -> None:
        self._define(units, **self._partial_factors(gamma_c, gamma_s))

    def _concrete_steps(self, fck: float, law: Any, narrowing: bool) -> list[Step]:
        return [Step("fc", f"0.85 fck / gamma_c = 0.85 x {self._own(fck):g} / {self.gamma_c:g}", law.fc, True)]

    def _tensile_strength(self, grade: str | Number) -> Number:
        return self._own(1.4 * (self._fck(grade) / 10) ** (2 / 3))

    @for_each_grade
    def concrete(self, grade: str | Number, curve: str = "") -> Law:
        """The law of a class of concrete.

        Parameters
        ----------
        grade : str, float or array
            A class such as ``"C25/30"``, or fck in the code's unit of stress; from 12 to 80 MPa.
        curve : str, optional
            The design curves peak at 0.85 fcd: ``"sargin"`` (the default), for the paper's classes C16, C25, C40 and
            C50, and ``"parabola_rectangle"``, up to C50. ``"nonlinear"`` has mean values and ends at half its peak
            stress, and ``"service"`` is cracked and linear with Eci.

        Returns
        -------
        Law
            In the code's unit of stress.

        Examples
        --------
        >>> law = rc.codes.MC90().concrete("C25/30")
        >>> print(f"{law.fc:.2f} {law.k:.2f}")
        14.17 2.95
        """
        curve, fck = self._curve(curve, "sargin", "parabola_rectangle", "nonlinear", "service"), self._fck(grade)
        peak, modulus = self._own(0.85 * fck / self.gamma_c), 21500 * ((fck + 8) / 10) ** (1 / 3)
        if curve == "service":
            return Linear(self._own(modulus), tension=False)
        if curve == "nonlinear":
            k = modulus * 0.0022 / (fck + 8)
            middle = (k + 2) / 4
            return Sargin(self._own(fck + 8), 0.0022, 0.0022 * (middle + np.sqrt(middle**2 - 0.5)), k)
        if curve == "parabola_rectangle":
            self._within(fck, "fck for the parabola-rectangle", 12, 50, "MPa")
            return ParabolaRectangle(peak, eps_pivot=0.002)
        for listed in MC90_CLASSES.values():
            if np.allclose(listed.fck, fck, rtol=1e-9):
                return Sargin(peak, 0.0022, listed.eps_cu, listed.k)
        raise ValueError(f"{self.name}: the sargin curve has design values for {', '.join(MC90_CLASSES)} alone")

    @for_each_grade
    def steel(self, grade: str | Number, curve: str = "") -> Law:
        """The law of a grade of reinforcement.

        Parameters
        ----------
        grade : str, float or array
            A name such as ``"S400"``, or fyk in the code's unit of stress; from 400 to 500 MPa.
        curve : str, optional
            ``"level"`` (the default) at fyd or ``"nonlinear"`` at fyk, both up to a strain of 1%; or ``"service"``,
            which is linear.

        Returns
        -------
        Law
            In the code's unit of stress.

        Examples
        --------
        >>> steel = rc.codes.MC90().steel("S400")
        >>> print(f"{steel.fy:.1f} {steel.eps_u:.2f}")
        347.8 0.01
        """
        curve, modulus = self._curve(curve, "level", "nonlinear", "service"), self._own(STEEL_MODULUS)
        fy = self._own(self._fyk(grade)[0] / (self.gamma_s if curve == "level" else 1))
        return Linear(modulus) if curve == "service" else ElasticPlastic(fy, modulus, 0.01)
