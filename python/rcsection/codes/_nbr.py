"""NBR 6118:2023. The formulas are in MPa."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from .._base.arguments import flag
from .._base.units import LENGTHS
from .._model.rule import Eccentricity, SteelLimits
from ..laws import Law, Linear, ParabolaRectangle, StressBlock
from ._code import Code, Step, for_each_grade
from ._european import mean_tensile_strength, parabola_of

if TYPE_CHECKING:
    from .._base.arguments import Number
    from .._base.specs import Origin
    from .._base.units import Units
    from .._model.rule import Gross
    from .._model.section import SectionModel


class NBR6118_2023(Code):
    """NBR 6118:2023.

    Parameters
    ----------
    gamma_c, gamma_s : float or array
        The partial factors of concrete, from 1 to 2.5, and of steel, from 1 to 2.
    alpha_e : float or array
        The aggregate's factor on the modulus, from 0.7 to 1.2.
    min_eccentricity : bool
        Whether checks raise small moments to the ellipse whose axes are ``N*(15 mm + 0.03*h)``.
    units : Units, optional
        The section's units; by default mm and MPa.

    Examples
    --------
    >>> print(f"{rc.codes.NBR6118_2023().concrete('C35').fc:.2f}")
    21.25
    """

    name = "NBR 6118:2023"
    gamma_c: Number
    gamma_s: Number
    alpha_e: Number
    min_eccentricity: bool
    _steel_limits: ClassVar = SteelLimits(
        least=0.001, wall=0.004, column=0.004, most=0.08, by_load=0.15, widest_column=5
    )
    _strand_proof: ClassVar = 0.9
    _narrows: ClassVar = True

    def __init__(
        self,
        *,
        gamma_c: Number = 1.4,
        gamma_s: Number = 1.15,
        alpha_e: Number = 1.0,
        min_eccentricity: bool = True,
        units: Units | None = None,
    ) -> None:
        self._define(
            units,
            **self._partial_factors(gamma_c, gamma_s),
            alpha_e=self._factor(alpha_e, "alpha_e", 0.7, 1.2),
            min_eccentricity=flag(min_eccentricity, "min_eccentricity"),
        )

    def _eccentricity(self, gross: Gross) -> Eccentricity | None:
        least = Eccentricity(fixed=15 / LENGTHS[self.units.length], share=0.03, ellipse=1)
        return least if self.min_eccentricity else None

    def _fck(self, grade: str | Number) -> Number:
        return self._named_strength(grade, r"C ?(\d\d)", "fck", 20, 90, "'C30'")

    def _tensile_strength(self, grade: str | Number) -> Number:
        return self._own(mean_tensile_strength(self._fck(grade)))

    def _steps(self, origin: Origin, law: Any) -> list[Step]:
        if origin.material == "steel":
            return [
                Step("fyk", "characteristic yield strength", law.fy * self.gamma_s, True),
                Step("fyd = fy", f"fyk / gamma_s, with gamma_s = {self.gamma_s:g}", law.fy, True, "Table 12.1"),
                Step("Es = modulus", "", law.modulus, True, "8.3.5"),
            ]
        fck, is_block = float(self._fck(origin.grade or 0)), isinstance(law, StressBlock)
        factors = "0.9 " * bool(origin.narrowing) + "(1 - (fck - 50)/200) " * (is_block and fck > 50)
        formula = f"{factors}0.85 eta_c fck / gamma_c, with gamma_c = {self.gamma_c:g}"
        return [
            Step("fck", "characteristic cylinder strength", self._own(fck), True),
            Step("eta_c", "(40 MPa / fck)^(1/3), at most 1", min((40 / fck) ** (1 / 3), 1), False, "8.2.10.1"),
            Step("fc", formula, law.fc, True, "17.2.2" if is_block else "8.2.10.1"),
        ]

    def _rules_in_words(self, section: SectionModel) -> list[tuple[str, str]]:
        return self._eccentricity_in_words("N (15 mm + 0.03 h), as is the ellipse between the two", "11.3.3.4.3")

    @for_each_grade
    def concrete(self, grade: str | Number, curve: str = "", *, narrowing: bool | None = None) -> Law:
        """The law of a class of concrete.

        Parameters
        ----------
        grade : str, float or array
            A class such as ``"C30"``, or fck in the code's unit of stress; from 20 to 90 MPa.
        curve : str, optional
            For design, with pivot C, ``"parabola_rectangle"`` (the default) or ``"block"``. ``"nonlinear"`` is the
            parabola-rectangle without gamma_c, and ``"service"`` is cracked and linear with Ecs.
        narrowing : bool, optional
            By default the block's stress is 10% lower wherever its zone narrows towards the extreme fibre. True lowers
            it in every state, and False in none.

        Returns
        -------
        Law
            In the code's unit of stress.

        Examples
        --------
        >>> print(f"{rc.codes.NBR6118_2023().concrete('C25', 'service').modulus:.0f}")
        24150
        """
        curve, fck = self._curve(curve, "parabola_rectangle", "block", "nonlinear", "service"), self._fck(grade)
        (reduced, lost), above = self._narrowing(curve, narrowing), np.maximum(fck - 50, 0)
        if curve == "service":
            initial = self.alpha_e * np.where(fck <= 50, 5600 * np.sqrt(fck), 21500 * (fck / 10 + 1.25) ** (1 / 3))
            return Linear(self._own(np.minimum(0.8 + fck / 400, 1) * initial), tension=False)
        stress = self._own(
            0.85 * np.minimum((40 / fck) ** (1 / 3), 1) * fck / (1 if curve == "nonlinear" else self.gamma_c)
        )
        eps_c2, eps_cu, n = parabola_of(fck)
        if curve == "block":
            return StressBlock(reduced * (1 - above / 200) * stress, 0.8 - above / 400, eps_cu, eps_c2, lost)
        return ParabolaRectangle(stress, eps_c2, eps_cu, n, eps_c2)

    @for_each_grade
    def steel(self, grade: str | Number, curve: str = "") -> Law:
        """The law of a grade of reinforcement.

        Parameters
        ----------
        grade : str, float or array
            ``"CA-25"``, ``"CA-50"`` or ``"CA-60"``, or fyk in the code's unit of stress; or a strand.
        curve : str, optional
            ``"level"`` (the default) at fyd or ``"nonlinear"`` at fyk, both up to a strain of 1%; or ``"service"``.

        Returns
        -------
        Law
            In the code's unit of stress.

        Examples
        --------
        >>> steel = rc.codes.NBR6118_2023().steel("CA-50")
        >>> print(f"{steel.fy:.1f} {steel.modulus:.0f}")
        434.8 210000
        """
        curve = self._curve(curve, "level", "nonlinear", "service")
        fyk = self._named_strength(grade, r"CA[- ]?(25|50|60)", "fyk", 250, 600, "'CA-50'", times=10)
        return self._level_steel(curve, fyk / (self.gamma_s if curve == "level" else 1), 210e3, 0.01)
