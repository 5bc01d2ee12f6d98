"""Which rows are load cases, and which are combinations. Only those are design loads."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..._base.names import Flags, Indices, Names, any_of_group, grouped, some
from . import layout

if TYPE_CHECKING:
    from ..._results.loads import Loads
    from .table import Table

#: A table with more names than this is one of combinations, and reading them all would only cost time.
_MOST_NAMES = 2000
_GRAVITY = (
    r"(dead|live|imposed|permanent|variable|self-?weight|super(imposed)?dead|rooflive|finishes|cladding|partitions?"
    r"|eigengewicht|eigenlast|nutzlast|pesopropio|sobrecarga|poidspropre)(loads?)?|[dl]l|si?dl|sw|gk|qk"
)
#: The names that single load cases have, as `layout.key` writes them. MIDAS adds the kind of case in brackets.
_LOAD_CASE = re.compile(
    rf"(.*/)?[\d.:-]*(({_GRAVITY}|(snow|schnee|wind|seismic|(earth)?quake|temperature)(loads?)?|[ws]l)"
    r"[-+]?[xy]?[-+]?[,.]?\d?|(eq?|w|rs)[-+]?[xy][-+]?(e|ecc)?)|.*\((st|rs|mv|th|sm)\)|\d+loadcase\d+"
)
#: A name that holds such a word is a load case too, unless it shows itself to be a combination.
_GRAVITY_WORD = re.compile(rf"(?<![a-z])({_GRAVITY}|self weight)(?![a-z])", re.IGNORECASE)
_ULTIMATE = re.compile(r"uls|ultimate|strength|lrfd|(?<![a-z])(elu|gzt|factored|design)", re.IGNORECASE)
_SERVICE = re.compile(r"sls|servic|quasi|frequent|characteristic|unfactored|(?<![a-z])(els|gzg|qp|asd)(?![a-z])", re.I)
#: A factor, a sum or a word of this kind shows that a name is that of a combination, whatever its type.
_COMBINATION = re.compile(
    r"(^|[-+(=:]|^\d+ )\s*\d[.,]\d+\W*[a-z]|\w\s*\+\s*(?![xyz]\b)[a-z]|comb|dcon|env|lcb|\(cb", re.IGNORECASE
)
_TERM = rf"((1([.,]0+)?|0?[.,]\d+)[*x]?)?({_GRAVITY}|snow|lr|[dlgqs]\d?)"
_PLAIN_SUM = re.compile(rf"{_TERM}(\+{_TERM})+")
#: These are load cases only in a table that has a dead load and no other names: A, B, C and D are mere labels.
_SYMBOL = re.compile(r"[dlswegq]|lr|[gq]k?\d")


class Kinds(NamedTuple):
    """What the rows' names and types show them to be."""

    combination: Flags
    service: Flags  #: A combination for service.
    plain_sum: Flags  #: A combination of gravity loads with no factor above 1, such as G + 0.3 Q.
    typed_case: Flags  #: A load case, by the table's own word.
    case: Flags  #: A load case, by that or by its name.


def kinds(names: Names, types: Names) -> Kinds:
    if np.count_nonzero(np.bincount(names.codes)) > _MOST_NAMES:
        names = Names.all("", len(names.codes))
    service = names.where(lambda name: _SERVICE.search(name) and not _ULTIMATE.search(name))
    keys = names.mapped(layout.key)
    exactly = keys.where(_LOAD_CASE.fullmatch)
    combination = service | names.where(lambda name: _COMBINATION.search(name) or _ULTIMATE.search(name))
    combination = (combination & ~exactly) | types.where(lambda kind: "comb" in kind.lower())
    typed = types.where(lambda kind: layout.key(kind).startswith(("lin", "resp", "loadcase"))) & ~combination
    are_symbols = all(map(_SYMBOL.fullmatch, keys.used())) and any(key[0] in "dg" for key in keys.used())
    named = are_symbols | exactly | names.where(_GRAVITY_WORD.search)
    return Kinds(combination, service, keys.where(_PLAIN_SUM.fullmatch), typed, typed | (named & ~combination))


def keep_combinations(table: Table, for_service: bool) -> bool:
    """Refuses a member with load cases in place of combinations, and leaves out those beside them.

    One that only its name shows to be a case stays, since it may be a combination that is named after its leading load.
    Returns whether any combination is for service.
    """
    names = table.column("case")
    found = kinds(names, table.column("type"))
    if found.case.any():
        fit = found.combination & (for_service | ~(found.service | found.plain_sum))
        members = grouped(len(table), table.column("story").codes, table.column("member").codes)[0]
        if (lacking := found.case & ~any_of_group(members, fit)).any():
            has = "the table has" if not fit.any() else f"the member of {table.place(int(lacking.argmax()))} has"
            raise ValueError(
                f"{has} load cases ({some(names[lacking].used())}), not {'' if for_service else 'factored '}"
                "combinations: give their factors with combine (--combine), or if each is a whole load as it stands, "
                "factored=True (--factored)"
            )
    if found.typed_case.any():
        table.notes.append(f"load cases are no design loads, and are left out: {some(names[found.typed_case].used())}")
        table.take(~found.typed_case)
    return bool(found.service.any())


def for_service_alone(loads: Loads, members: Indices) -> Flags:
    """The rows of each member that has no other loads than those for service."""
    service = kinds(loads._column("case"), loads._column("type")).service
    return ~any_of_group(members, ~service)
