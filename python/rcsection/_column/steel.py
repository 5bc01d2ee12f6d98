"""The least steel with which a slender column passes."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from .._base.arguments import Array
from .._base.figures import worst_first

#: The search follows so many of the failing loads at a time.
_FEW = 16
#: More steel is not always stronger, so the factor rises by this ratio to the first that passes, and is then refined.
_RISE = 1.2
#: It starts from no less than this share of the greatest factor, and ends within this share of the answer.
_FIRST, _CLOSE = 0.005, 1e-4


def least_factor(usage: Callable[[float, Array], Array], ends: Array, least: float, most: float) -> float:
    """From `least` to `most`, or else infinite. `usage` gives the utilisations of end loads under a factor."""
    if least > most:
        return math.inf
    high = max(least, _CLOSE * _FIRST * most)  # The codes' methods need some steel.
    while not ((found := usage(high, ends)) <= 1).all():
        few, low = ends[worst_first(found)[:_FEW]], high
        while low == high or not (usage(high, few) <= 1).all():
            if high >= most:
                return math.inf
            low, high = high, min(max(_RISE * high, _FIRST * most), most)
        while high - low > _CLOSE * max(high, _FIRST * most):
            middle = (low + high) / 2
            low, high = (low, middle) if np.all(usage(middle, few) <= 1) else (middle, high)
    return high
