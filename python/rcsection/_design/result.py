"""The bars that were chosen for a section."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from .._base.figures import utilisation
from .._base.portable import Portable
from .._base.value import Stored

NOT_DESIGNED = "shear, ties, laps and seismic detailing are not designed"


@dataclass(frozen=True, eq=False, repr=False)
class BarDesign(Stored, Portable):
    """A layout of bars, from `design_bars`. If it does not pass, no layout does, and this one comes nearest.

    Attributes
    ----------
    section : Section
        With these bars, and with its `column` if it has one.
    check : Check or ColumnCheck
        Its check under the loads.
    bars : str
        The layout in words.
    count : int
        The number of bars.
    governs : str
        Why it is no lighter: ``"loads"``, or the name of a rule, such as ``"min_ratio"`` or ``"max_spacing"``.
    governing : int
        The flat index of the load with the greatest utilisation.
    rules : dict
        The rules that were kept. `min_gap` is that for the thinnest size.
    candidates : int
        How many layouts keep the rules.
    alternatives : tuple of BarDesign
        Up to three that pass too, each the lightest with fewer bars than the one before.

    Examples
    --------
    >>> design = rc.design_bars(column, [1.5e6, 600e6, 0])
    >>> design.passes, [each.count < design.count for each in design.alternatives][:1]
    (True, [True])
    """

    section: Any
    check: Any
    bars: str
    count: int
    governs: str
    governing: int
    rules: dict[str, float]
    candidates: int
    alternatives: tuple[BarDesign, ...] = ()

    @property
    def area(self) -> float:
        """The area of the bars, in the section's units."""
        return float(self.section.steel_area)

    @property
    def utilisation(self) -> float:
        """The greatest of any load."""
        return float(self.check._utilisation.max())

    @property
    def passes(self) -> bool:
        """Whether every load passes."""
        return self.utilisation <= 1

    def _contents(self) -> dict[str, Any]:
        found = {name: getattr(self, name) for name in ("passes", "area", "utilisation")}
        found |= {"section": self.section.to_dict(), "check": self.check.to_dict(), "scope": NOT_DESIGNED}
        return vars(self) | found | {"alternatives": [each._contents() for each in self.alternatives]}

    def __bool__(self) -> bool:
        raise TypeError("a BarDesign is neither true nor false: look at its .passes")

    def __repr__(self) -> str:
        cause = f"load {self.governing}" if self.governs == "loads" else self.governs
        found = f"{self.bars}, utilisation {utilisation(self.utilisation)}; {cause} governs"
        return f"<BarDesign: {'' if self.passes else 'NO layout passes; the nearest is '}{found}; {NOT_DESIGNED}>"
