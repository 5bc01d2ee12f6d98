"""The grades of prestressing strand, which every code's `steel` takes."""

from __future__ import annotations

import re
from functools import lru_cache

from .._base.units import STRESSES

#: In MPa. ASTM A416's strand is usually given 28,500 ksi, which is a little more.
MODULUS = 195e3
#: The strain at which strand must not yet have broken.
RUPTURE = 0.035
_ASTM = {250: 250 * STRESSES["ksi"], 270: 270 * STRESSES["ksi"], 1725: 1725.0, 1860: 1860.0}


@lru_cache
def tensile_strength(grade: str, in_ksi: bool) -> float | None:
    """In MPa, if `grade` names a strand: as in EN 10138 (Y1860S7), ASTM A416 (Grade 270) or NBR 7483 (CP-190 RB).

    ASTM's grades count `in_ksi` only where that is usual. Elsewhere Grade 250 is a mild steel.
    """
    name = "".join(grade.split()).upper()
    if written := re.fullmatch(r"(?:Y|STRAND)(1[5-9]\d\d|2[01]\d\d)(?:S[237]G?)?", name):
        return float(written[1])
    if written := re.fullmatch(r"CP-?(190|210)(?:RB)?", name):
        return 10.0 * int(written[1])
    written = re.fullmatch(r"(?:GRADE|GR\.?)(\d{3,4})", name)
    return _ASTM.get(int(written[1])) if written and (in_ksi or int(written[1]) > 1000) else None
