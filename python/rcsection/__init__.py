"""Exact, fast analysis of reinforced-concrete sections under N, Mx and My.

Compression is positive, x points right and y up. A strain plane ``(e0, kx, ky)`` means
``strain = e0 + kx*y + ky*x`` and forces are ``(N, Mx, My)``, both about the section's reference point.
"""

from . import codes, laws, shapes
from ._check import Check
from ._compare import Comparison, compare
from ._core import __version__
from ._curvature import MomentCurvature
from ._derived import RequiredSteel
from ._fibres import Fibres
from ._loads import Loads
from ._parts import Bars, Region, SmearedLine, SmearedRing
from ._properties import Properties
from ._read import read_loads, read_section
from ._section import Section
from ._state import Contour, Diagram, State, Surface
from ._stresses import Extremes
from ._studies import Study, sweep
from ._units import Units

__all__ = [
    "Bars",
    "Check",
    "Comparison",
    "Contour",
    "Diagram",
    "Extremes",
    "Fibres",
    "Loads",
    "MomentCurvature",
    "Properties",
    "Region",
    "RequiredSteel",
    "Section",
    "SmearedLine",
    "SmearedRing",
    "State",
    "Study",
    "Surface",
    "Units",
    "__version__",
    "codes",
    "compare",
    "laws",
    "read_loads",
    "read_section",
    "shapes",
    "sweep",
]
