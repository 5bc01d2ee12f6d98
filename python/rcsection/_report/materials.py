"""Each material in words and formulas."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .._base.figures import figure
from ..codes._code import Step
from ..laws import Law, Piecewise, WithTension

#: For each kind of law, its name and its stress at the strain e.
_KINDS = {
    "parabola_rectangle": "parabola-rectangle: stress = fc (1 - (1 - e/eps_c2)^n) up to eps_c2, then fc; no tension",
    "sargin": "Sargin's curve: stress = fc (k t - t²)/(1 + (k - 2) t), with t = e/eps_c1; no tension",
    "polynomial": "polynomial: stress = fc (c1 e + c2 e² + ...), constant past any plateau; no tension",
    "stress_block": "stress block: fc over depth_ratio times the depth of the neutral axis",
    "mander": "confined concrete after Mander, Priestley and Park (1988); no tension",
    "spalling_cover": "cover concrete: Mander's unconfined curve, falling to zero at eps_spall; no tension",
    "elastic_plastic": "steel: stress = modulus e up to fy, then rising by any hardening; alike in tension",
    "linear": "linear: stress = modulus e",
    "piecewise": "straight lines between points of strain and stress",
}
_MEANINGS = {
    "fc": "strength",
    "fy": "yield stress",
    "fct": "tensile strength",
    "modulus": "modulus of elasticity",
    "hardening": "slope past yield",
    "pressure": "confining pressure",
    "narrowing": "share of fc that is lost, linearly, as the block's top quarter goes from 1 to 0.8 of its mean width",
    "eps_c1": "strain at the peak",
    "eps_c2": "strain at the end of the parabola",
    "eps_co": "strain at the unconfined peak",
    "eps_cu": "limit of strain in compression",
    "eps_u": "limit of strain in tension",
    "eps_pivot": "limit of strain at pivot C",
    "eps_spall": "strain at which the cover has spalled",
    "eps_zero": "tensile strain at which the stress is zero again",
}
_STRESSES = {"fc", "fy", "fct", "modulus", "hardening", "pressure"}
#: Of a longer list of points, only the number is given.
_MOST_POINTS = 40


class Material(NamedTuple):
    name: str
    words: str
    rows: list[tuple[str, str, str, str]]  #: Symbol, formula, value and clause.


def _own_steps(law: Law, given: set[str]) -> list[Step]:
    """A step for each number of the law, other than those `given`."""
    numbers = {name: value for name, value in law._fields.items() if isinstance(value, float) and value}
    return [
        Step(name, _MEANINGS.get(name, ""), value, name in _STRESSES)
        for name, value in numbers.items()
        if name not in given
    ]


def _lists(law: Law, unit: str) -> list[tuple[str, str, str, str]]:
    if isinstance(law, Piecewise):
        points = [
            f"({figure(strain)}, {figure(stress)})" for strain, stress in zip(law.strains, law.stresses, strict=True)
        ]
        return [
            ("points", ", ".join(points) if len(points) <= _MOST_POINTS else f"{len(points)} points", f"in {unit}", "")
        ]
    arrays = ((name, value) for name, value in law._fields.items() if isinstance(value, np.ndarray))
    return [(name, ", ".join(map(figure, values)), "", "") for name, values in arrays]


def described(name: str, law: Law, unit: str) -> Material:
    base = law.concrete if isinstance(law, WithTension) else law
    words, origin, steps = _KINDS.get(base._kind, base._kind.replace("_", " ")), base._origin, list[Step]()
    if origin and origin.grade is not None:
        grade = origin.grade if isinstance(origin.grade, str) else f"{figure(origin.grade)} {unit}"
        words = f"{grade} to {origin.code.name}; {words}"
        steps = origin.code._working(origin) if origin.is_for_design else []
    steps += _own_steps(base, {step.symbol.rpartition(" = ")[2] for step in steps})
    if law is not base:
        words, steps = words.replace("no tension", "with a branch in tension"), steps + _own_steps(law, set())
    elif getattr(law, "tension", True) is False:
        words += "; no tension"
    rows = [(s.symbol, s.formula, figure(s.value) + f" {unit}" * s.is_stress, s.clause) for s in steps]
    return Material(name, words, rows + _lists(base, unit))
