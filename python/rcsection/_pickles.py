"""Keeps pickles independent of the private layout.

A pickle names the module of each class. Those written now name public modules. Those of the first release name fifteen
private modules, most of which do not exist, so a stand-in module is registered under each missing name.
"""

from __future__ import annotations

import sys
from types import ModuleType
from typing import Any

from ._studies import Study

#: The missing modules, under `rcsection`. Those pickles also name _section, codes._aci and
#: papers._approximation, which exist: list them here if they move.
_GONE = (
    "_check",
    "_compare",
    "_curvature",
    "_derived",
    "_fibres",
    "_loads",
    "_parts",
    "_properties",
    "_state",
    "_stresses",
    "_studies.study",
    "_units",
    "codes._europe",
)


def _restore_study(*state: Any) -> Study:
    study = Study.__new__(Study)
    study.__setstate__(state)
    return study


def name_publicly(*modules: ModuleType) -> None:
    """Sets ``__module__`` of each public class and function to the public module, so that pickles name that one."""
    for module in modules:
        for name in module.__all__:
            if callable(member := getattr(module, name)):
                member.__module__ = module.__name__


def answer_old_names(package: ModuleType) -> None:
    """Registers one module, which holds every public name, under each of the names in `_GONE`."""
    stand_in = ModuleType(f"{package.__name__}._first_release")
    vars(stand_in).update({name: getattr(package, name) for name in package.__all__}, _restore=_restore_study)
    vars(stand_in).update({name: getattr(package.codes, name) for name in package.codes.__all__})
    sys.modules.update({f"{package.__name__}.{name}": stand_in for name in _GONE})
