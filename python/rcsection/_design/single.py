"""The design of one section."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._analyses.required_steel import finite
from .._base.arguments import triples
from .._base.figures import worst_first
from .._column import Column
from .._files.loads.review import Judge, require_ultimate
from .._files.loads.slender import Slender
from .._results.loads import Loads, TableForces
from .._section import Section
from .layouts import Layouts
from .result import BarDesign
from .rules import Rules, Template
from .search import Demand, Search, judge_of

_ALTERNATIVES = 3

Sizes = Iterable[float | str] | None
Limits = Mapping[str, float | None]


def layouts_of(section: Section, sizes: Sizes, limits: Limits) -> Layouts:
    template = Template.of(section._replace(column=None) if section._column_settings else section)
    return Layouts(Rules.of(template, limits), template.sizes(sizes))


def _designed(layouts: Layouts, demand: Demand, check: Callable[[Section], Any], threads: int | None) -> BarDesign:
    """`check` gives the verdict on a section, as a user would get it."""
    search = Search(layouts, [demand], threads)
    rules = layouts.rules.listed(search.n, layouts.sizes[0].diameter)

    def design(index: int, fewer_than: float = np.inf) -> BarDesign:
        section = layouts.section(index)
        checked = check(section)
        found = layouts.words(index), int(layouts.count[index]), search.governs(index, fewer_than)
        worst, section = int(worst_first(checked._utilisation)[0]), section._replace(column=demand.column)
        return BarDesign(section, checked, *found, worst, rules, int(search.allowed.sum()))

    chosen = [search.lightest()]
    while chosen[-1] is not None and len(chosen) <= _ALTERNATIVES:
        chosen.append(search.lightest(fewer_than=layouts.count[chosen[-1]]))
    best, *others = [each for each in chosen if each is not None] or [search.strongest(search.allowed)]
    return replace(design(best), alternatives=tuple(map(design, others, layouts.count[[best, *others]])))


def of_table(layouts: Layouts, judge: Judge, loads: Loads) -> BarDesign:
    """With the column of `judge`, if it has one."""
    require_ultimate(loads)
    finite(loads.forces)
    demand = Demand.of_table(judge, loads, np.zeros(len(loads), int))

    def check(section: Section) -> Any:
        own = replace(judge_of(section, demand.column, judge.threads), pairs=judge.pairs)
        (own.slender.column if own.slender else section)._require_credible()
        return own.verdict(loads).result

    return _designed(layouts, demand, check, judge.threads)


def of_forces(
    subject: Section | Column, loads: ArrayLike, other_end: ArrayLike | None, sizes: Sizes, limits: Limits, threads: Any
) -> BarDesign:
    if not isinstance(subject, Section | Column) or subject.shape:
        raise ValueError("design_bars takes one Section or one Column, not a family or anything else")
    column = subject if isinstance(subject, Column) else subject.column
    section = column.section if column else subject
    assert isinstance(section, Section)
    if other_end is None and isinstance(loads, TableForces) and loads._table is not None:
        judge = Judge(section, Slender(column) if column else None, threads=threads, pairs=False)
        return of_table(layouts_of(section, sizes, limits), judge, loads._loads())
    if other_end is not None and not column:
        raise ValueError("other_end is for a Column, or for a section that has one")
    ends = [np.stack(triples(each, "loads"), -1) for each in (loads, loads if other_end is None else other_end)]
    values = finite(np.stack(np.broadcast_arrays(*ends), -2).reshape(-1, 2, 3) if column else ends[0].reshape(-1, 3))
    demand = Demand(column._settings if column else None, values, np.empty((0, 8), int), np.zeros(len(values), int))

    def check(own: Section) -> Any:
        return (
            column._replace(section=own).check(*ends, threads=threads)
            if column
            else own.check(ends[0], threads=threads)
        )

    return _designed(layouts_of(section, sizes, limits), demand, check, threads)
