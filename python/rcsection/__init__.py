"""Exact, fast analysis of reinforced-concrete sections under N, Mx and My.

Compression is positive, x points right and y up. A strain plane ``(e0, kx, ky)`` means
``strain = e0 + kx*y + ky*x`` and forces are ``(N, Mx, My)``, both about the section's reference point.
"""

import sys as _sys

from . import _pickles, codes, laws, shapes
from ._analyses.compare import compare
from ._base.deadline import deadline
from ._base.doubts import DesignWarning
from ._base.errors import InputError
from ._base.units import Units
from ._building import Building, check_building
from ._column import Column, ColumnCheck
from ._core import __version__
from ._design import BarDesign, design_bars
from ._files.public import read_loads, read_section, write_section
from ._model.designations import bar_area
from ._model.fibres import Fibres
from ._model.parts import Bars, Region, SmearedLine, SmearedRing
from ._model.properties import Properties
from ._model.ties import tie_pressure, tie_ultimate_strain
from ._results.check import Check
from ._results.comparison import Comparison
from ._results.curvature import MomentCurvature
from ._results.curves import Contour, Diagram, Surface
from ._results.loads import Loads
from ._results.required_steel import RequiredSteel
from ._results.service import Service
from ._results.state import State
from ._results.stresses import Extremes
from ._section import Section, stack
from ._studies import Study, sweep

__all__ = [
    "BarDesign",
    "Bars",
    "Building",
    "Check",
    "Column",
    "ColumnCheck",
    "Comparison",
    "Contour",
    "DesignWarning",
    "Diagram",
    "Extremes",
    "Fibres",
    "InputError",
    "Loads",
    "MomentCurvature",
    "Properties",
    "Region",
    "RequiredSteel",
    "Section",
    "Service",
    "SmearedLine",
    "SmearedRing",
    "State",
    "Study",
    "Surface",
    "Units",
    "__version__",
    "bar_area",
    "check_building",
    "codes",
    "compare",
    "deadline",
    "design_bars",
    "laws",
    "read_loads",
    "read_section",
    "shapes",
    "stack",
    "sweep",
    "tie_pressure",
    "tie_ultimate_strain",
    "write_section",
]

_pickles.name_publicly(_sys.modules[__name__], codes)
_pickles.answer_old_names(_sys.modules[__name__])
