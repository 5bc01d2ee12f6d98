"""The parts of a section: regions, bars and smeared steel."""

from collections.abc import Iterable
from functools import reduce
from operator import or_
from typing import Any, TypeAlias

import numpy as np

from .bars import Bars
from .region import Region
from .steel import SmearedLine, SmearedRing, Steel

__all__ = ["Bars", "Part", "Region", "SmearedLine", "SmearedRing", "Steel"]

Part: TypeAlias = Region | Bars | SmearedLine | SmearedRing

#: Steel is a tendon above this prestrain. A smaller one is that of ordinary bars which were cast into a member that was
#: already strained.
TENDON_PRESTRAIN = 0.002


def has_tendons(parts: Iterable[Part]) -> Any:
    """In a family it is an array, if the prestrains vary."""
    prestrains = (each for part in parts if isinstance(part, Steel) for each in part._spec.prestrains)
    return np.False_ | reduce(or_, (each > TENDON_PRESTRAIN for each in prestrains), False)


def is_composite(parts: Iterable[Part]) -> bool:
    return any(isinstance(part, Region) and not part.law._is_concrete for part in parts)


def has_only_plain_bars(parts: tuple[Part, ...]) -> bool:
    """Whether a code's least steel applies: there is no tendon, and every region is of concrete."""
    return not (is_composite(parts) or has_tendons(parts).any())
