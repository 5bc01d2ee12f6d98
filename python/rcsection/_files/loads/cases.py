"""Which rows are load cases, and which are combinations. Only those are design loads."""

from __future__ import annotations

import re
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from ..._base.names import Flags, Names, grouped, some
from . import layout
from .table import Table

#: What the loads are wanted for, if that is known.
Purpose: TypeAlias = Literal["strength", "service"] | None

#: A table with more names than this is one of combinations, and reading them all would only cost time.
_MOST_NAMES = 2000
_GRAVITY = (
    r"(dead|live|imposed|permanent|variable|self-?weight|super(imposed)?dead|rooflive|finishes|cladding|partitions?"
    r"|eigengewicht|eigenlast|nutzlast|pesopropio|sobrecarga|poidspropre)(loads?)?|[dl]l|si?dl|sw|gk|qk"
)
#: The names that single load cases have, as `layout.key` writes them. MIDAS adds the kind of case in brackets.
_LOAD_CASE = re.compile(
    rf"(.*/)?[\d.:-]*(({_GRAVITY}|(snow|schnee|wind|seismic|(earth)?quake|temperature)(loads?)?|[ws]l)"
    r"[-+]?[xy]?[-+]?[,.]?\d?|(eq?|w|rs)[-+]?[xy][-+]?)|.*\((st|rs|mv|th|sm)\)"
)
_ULTIMATE = re.compile(r"uls|ultimate|strength|lrfd|(?<![a-z])(elu|gzt)", re.IGNORECASE)
_SERVICE = re.compile(r"sls|servic|quasi|frequent|characteristic|unfactored|(?<![a-z])(els|gzg|qp|asd)(?![a-z])", re.I)
#: A factor, a sum or a word of this kind shows that a name is that of a combination, whatever its type.
_COMBINATION = re.compile(
    r"(^|[-+(=:]|^\d+ )\s*\d[.,]\d+\W*[a-z]|\w\s*\+\s*(?![xyz]\b)[a-z]|comb|dcon|env|lcb|\(cb", re.IGNORECASE
)
_TERM = rf"(1([.,]0+)?\*?)?({_GRAVITY}|[dlgq])"
_PLAIN_SUM = re.compile(rf"{_TERM}(\+{_TERM})+")
#: These are load cases only in a table that has a dead load and no other names: A, B, C and D are mere labels.
_SYMBOL = re.compile(r"[dlswegq]|lr|[gq]k?\d")


class Kinds(NamedTuple):
    """What the rows' names and types show them to be."""

    combination: Flags
    service: Flags  #: A combination for service.
    plain_sum: Flags  #: A combination of gravity loads without factors, such as D + L.
    typed_case: Flags  #: A load case, by the table's own word.
    case: Flags  #: A load case, by that or by its name.


def kinds(names: Names, types: Names) -> Kinds:
    if np.count_nonzero(np.bincount(names.codes)) > _MOST_NAMES:
        names = Names.all("", len(names.codes))
    service = names.where(lambda name: _SERVICE.search(name) and not _ULTIMATE.search(name))
    combination = service | names.where(lambda name: _COMBINATION.search(name) or _ULTIMATE.search(name))
    combination |= types.where(lambda kind: "comb" in kind.lower())
    typed = types.where(lambda kind: layout.key(kind).startswith(("lin", "resp", "loadcase"))) & ~combination
    keys = names.mapped(layout.key)
    are_symbols = all(map(_SYMBOL.fullmatch, keys.used())) and any(key[0] in "dg" for key in keys.used())
    named = are_symbols | keys.where(_LOAD_CASE.fullmatch)
    return Kinds(combination, service, keys.where(_PLAIN_SUM.fullmatch), typed, typed | (named & ~combination))


def keep_design_loads(table: Table, purpose: Purpose) -> None:
    """Refuses a member that has load cases or service loads in place of design loads. Beside those, cases are left out.

    One that only its name shows to be a case stays, since it may be a combination that is named after its leading load.
    """
    names = table.column("case")
    found = kinds(names, table.column("type"))
    unfit = found.case | (found.service & (purpose == "strength"))
    if not unfit.any():
        return
    fit = found.combination & ((purpose == "service") | ~(found.service | found.plain_sum))
    members = grouped(len(table), table.column("story").codes, table.column("member").codes)[0]
    if (lacking := unfit & (np.bincount(members, fit) == 0)[members] & found.case).any():
        has = "the table has" if not fit.any() else f"the member of {table.place(int(lacking.argmax()))} has"
        raise ValueError(
            f"{has} load cases ({some(names[lacking].used())}), not factored combinations: give their factors with "
            "combine (--combine), or if they are the design loads as they stand, factored=True (--factored)"
        )
    if (lacking := unfit & (np.bincount(members, ~unfit) == 0)[members] & found.service).any():
        raise ValueError(
            f"{table.place(int(lacking.argmax()))} has only loads for service ({some(names[lacking].used())}): give "
            "the ultimate combinations, or if these are the design loads, factored=True (--factored)"
        )
    if found.typed_case.any():
        table.notes.append(f"load cases are no design loads, and are left out: {some(names[found.typed_case].used())}")
        table.take(~found.typed_case)
