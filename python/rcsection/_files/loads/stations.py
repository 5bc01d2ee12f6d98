"""From rows at stations along members to the loads at their two ends."""

from __future__ import annotations

import math
import re
from typing import NamedTuple

import numpy as np

from ..._base import doubts
from ..._base.arguments import Array
from ..._base.names import Flags, Indices, Names, grouped
from ..._base.units import LENGTHS
from ..._results.loads import Loads
from . import envelopes

#: A force between the ends is on their line within this share of its greatest size, which allows for rounding.
_ON_LINE = 0.01
#: End stations span from this share of the length to this. One may be the clear height, and the other the story's.
_SHORTEST, _LONGEST = 0.6, 1.35
#: Stations that are words, by how they start.
_WORDS = {"bot": 0.0, "base": 0.0, "start": 0.0, "mid": 0.5, "cent": 0.5, "top": 1.0, "end": 1.0}


class Paired(NamedTuple):
    """The loads on members. Each stands for one row, or for all the rows of a member and case."""

    #: Of each force it has the greater: N by its value, and a moment by its size.
    loads: Loads
    ends: Array  #: Shape (loads, 2, 3).
    sources: Indices  #: Shape (loads, 2): the index of each end's row among those that were given.
    notes: list[str]


def _place(text: str) -> float:
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return next((place for word, place in _WORDS.items() if text.casefold().startswith(word)), math.nan)


def _any_of_group(groups: Indices, flags: Flags) -> Flags:
    return np.asarray(np.bincount(groups, flags)[groups] > 0)


def _groups(loads: Loads) -> Indices:
    """The rows of one member and case differ in nothing but their station."""
    named = [loads._column(role) for role in ("story", "member", "unique", "case", "step")]
    others = (part for part in loads._label_parts if part.texts is not loads._column("station").texts)
    return grouped(len(loads), *(each.codes for each in (*named, *others)))[0]


def _spanned(loads: Loads, spans: Array, length: float) -> Array:
    """Each distance between stations over the length, which is in mm.

    Unless the table states the stations' unit, the one counts that fits best, of the usual ones beside its moments'.
    """
    is_us = re.search(r"\[[^]]*(ft|in)[^]]*\]$", loads.mapping)
    stated, usual = loads._reading.station_unit, ("in", "ft") if is_us else ("mm", "cm", "m")
    sizes = np.array([LENGTHS[unit] for unit in ([stated] if stated else usual)])
    with np.errstate(all="ignore"):
        return np.asarray(spans * sizes[np.abs(np.log(spans[:, None] * sizes / length)).argmin(-1)] / length)


def _ends(loads: Loads, groups: Indices, length: float) -> tuple[Indices, Array]:
    """The two end rows of each row's group, and the row's share of the way; NaN if the ends are not clear."""
    station, sizes = loads._column("station"), np.bincount(groups)
    places = np.array([*map(_place, station.texts)], float)[station.codes]
    is_word = station.where(lambda text: text[:1].isalpha())
    # Two nodes are the ends, and so are two stations with names that mean nothing here.
    is_node = station.texts is loads._column("node").texts
    nameless = ~_any_of_group(groups, np.isfinite(places)) | is_node
    places = np.where(nameless, np.where(sizes[groups] == 2, station.codes, np.nan), places)
    order, stops = np.lexsort((places, groups)), np.cumsum(sizes)
    ends = np.c_[order[stops - sizes], order[stops - 1]][groups]
    with np.errstate(all="ignore"):
        spans = np.diff(places[ends])[:, 0]
        shares = (places - places[ends[:, 0]]) / spans
    spanned = np.select([nameless, is_word], [1, spans], _spanned(loads, spans, length))
    if (longer := spanned > _LONGEST).any():
        row = int(longer.argmax())
        cause = f"the stations of {loads._label(row)} seem to span {spanned[row]:.1f} times the column's length"
        doubts.report(doubts.DesignWarning(f"{cause}: check that length", "unchecked"))
    unclear = (np.bincount(groups, (shares == 0) | (shares == 1))[groups] != 2) | (spanned < _SHORTEST)
    return ends, np.where(_any_of_group(groups, unclear | station.where(lambda text: not text)), np.nan, shares)


def _off_line(loads: Loads, groups: Indices, ends: Indices, shares: Array) -> Flags:
    """Whether each row's group has an N above both ends', and a moment off their line; shape (rows, 3).

    The bound of an envelope sags inwards between the ends, which does no harm.
    """
    forces, (first, last) = loads.forces, loads.forces[ends.T]
    sizes = np.zeros((groups.max(initial=0) + 1, 3))
    np.maximum.at(sizes, groups, np.abs(forces))
    gaps, sides = forces - first - shares[:, None] * (last - first), envelopes.sides(loads._column("step"))
    gaps = np.where(sides == 0, np.abs(gaps), sides * gaps)
    low, high = np.minimum(first, last)[:, 0], np.maximum(first, last)[:, 0]
    above, below = forces[:, 0] - high, low - forces[:, 0]
    gaps[:, 0] = np.maximum(above * (sides[:, 0] >= 0), below * (sides[:, 0] <= 0))
    return np.stack([_any_of_group(groups, each) for each in (gaps > _ON_LINE * sizes[groups]).T], -1)


def _spans(station: Names, sources: Indices, whole: Flags) -> Names:
    """The station of each load: that of its row, or else those of both ends."""
    own, firsts = grouped(len(sources), *station.codes[sources.T], whole.astype(np.int8))
    words = (" to ".join(station.at(row) for row in sources[first, : 1 + whole[first]]) for first in firsts)
    return Names.of(words)[own]


def paired(loads: Loads, length: float, arms: Array) -> Paired:
    """Where the ends do not tell the moment between them, each row's own moment acts throughout: the worst shape.

    `length` is the members', in mm. `arms` are the forces of a unit N at the section's centroid.
    """
    groups = _groups(loads)
    ends, shares = _ends(loads, groups, length)
    off, every = _off_line(loads, groups, ends, shares), np.arange(len(loads))
    alone = np.isnan(shares) | off[:, 0]
    bent = off[:, 1:].any(-1) & ~alone
    kept = np.flatnonzero(alone | bent | (every == ends[:, 0]))
    own, at_ends = loads.forces[kept, None], loads.forces[ends[kept]]
    # Under an end's N, the row's moment stays the same about the centroid.
    moved = own + (at_ends - own)[..., :1] * arms
    forces = np.where(alone[kept, None, None], own, np.where(off[kept, None], moved, at_ends))
    whole = ~(alone | bent)[kept]
    sources = np.where(whole[:, None], ends[kept], kept[:, None])
    greater = np.where(np.abs(forces[:, 0]) >= np.abs(forces[:, 1]), forces[:, 0], forces[:, 1])
    greater[:, 0] = forces[..., 0].max(-1)
    found = loads._take(kept, greater, loads._reading)._at(_spans(loads._column("station"), sources, whole))
    notes = {
        "the end stations of each member and case are paired; equal signs at the two are single curvature": whole.any(),
        "where a row has no clear pair of end stations, its moments are taken to act all along the member": alone.any(),
        "where a moment is not linear between the ends, each station's is taken to act throughout": bent.any(),
    }
    return Paired(found, forces, sources, [note for note, holds in notes.items() if holds])
