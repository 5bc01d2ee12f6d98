"""From rows at stations along members to the loads at their two ends."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..._base.arguments import Array
from ..._base.names import Flags, Indices, Names, any_of_group, grouped
from ..._base.units import LENGTHS
from ..._results.loads import Loads
from . import envelopes

#: A force between the ends is on their line within this share of its greatest size, which allows for rounding.
_ON_LINE = 0.01
#: End stations span at least this share of the length, which may be the story's height where they are the clear one's.
_SHORTEST = 0.6
#: In mm. Where no length is given, stations are in the unit that brings their span closest to this.
_USUAL_LENGTH = 4000.0
#: Stations that are words, by how they start. I and J are those of MIDAS.
_WORDS = {"bot": 0.0, "base": 0.0, "start": 0.0, "i[": 0.0, "mid": 0.5, "cent": 0.5, "top": 1.0, "end": 1.0, "j[": 1.0}


class Paired(NamedTuple):
    """The loads on members. Each stands for one row, or for all the rows of a member and case."""

    loads: Loads  #: It has the `greater` of each force.
    ends: Array  #: Shape (loads, 2, 3).
    sources: Indices  #: Shape (loads, 2): the index of each end's row among those that were given.
    notes: list[str]


def _distance(text: str, unit: str) -> float:
    """In millimetres, 9,000 and 9.000 are both nine thousand. A unit after the number is passed over."""
    text = re.sub(r"(?<=\d)\s*(mm|cm|m|ft|in)$|(?<=\d)[\s'](?=\d{3})", "", text)
    if unit == "mm" and re.fullmatch(r"[1-9]\d?[.,]\d{3}", text):
        text = re.sub("[.,]", "", text)
    try:
        return float(re.sub(r"[.,](?=.*[.,])", "", text).replace(",", "."))
    except ValueError:
        return math.nan


def _share(text: str) -> float:
    """Of the way along the member, from a word or from a fraction such as 1/4."""
    if fraction := re.fullmatch(r"([0-9])/([1-9])", text):
        return int(fraction[1]) / int(fraction[2])
    return next((place for word, place in _WORDS.items() if f"{text}[".casefold().startswith(word)), math.nan)


def _read(station: Names, parse: Callable[[str], float]) -> Array:
    return np.array([*map(parse, station.texts)], float)[station.codes]


def _distances(loads: Loads) -> Array:
    return _read(loads._column("station"), lambda text: _distance(text, loads._reading.station_unit))


def members_of(loads: Loads) -> tuple[Indices, Indices]:
    """As `grouped`, by story and member."""
    return grouped(len(loads), *(loads._column(role).codes for role in ("story", "member", "unique")))


def _groups(loads: Loads) -> tuple[Indices, Indices]:
    """The rows of one member and case differ in nothing but their station; and those of one box, also in its corner."""
    station, step = loads._column("station"), loads._column("step")
    named = [loads._column(role) for role in ("story", "member", "unique", "case")]
    others = (part for part in loads._label_parts if part.texts is not station.texts and part.texts is not step.texts)
    steps = np.where(envelopes.corner_of(step) < 0, step.codes + 1, 0)
    boxes = grouped(len(loads), steps, *(each.codes for each in (*named, *others)))[0]
    return grouped(len(loads), boxes, step.codes)[0], boxes


def _in_mm(loads: Loads, spans: Array, length: float) -> Array:
    """Each distance between stations. `length` is the one that is expected, in mm.

    Unless the table states the stations' unit, the one counts that fits best, of the usual ones beside its moments'.
    """
    is_us = re.search(r"\[[^]]*(ft|in)[^]]*\]$", loads.mapping)
    stated, usual = loads._reading.station_unit, ("in", "ft") if is_us else ("mm", "cm", "m")
    sizes = np.array([LENGTHS[unit] for unit in ([stated] if stated else usual)])
    with np.errstate(all="ignore"):
        return np.asarray(spans * sizes[np.abs(np.log(spans[:, None] * sizes / length)).argmin(-1)])


def spans(loads: Loads, length: float | None) -> Array:
    """How far apart the stations of each row's member lie, in mm; NaN if they are no distances."""
    (members, firsts), places = members_of(loads), _distances(loads)
    low, high = np.full((2, len(firsts)), np.nan)
    with np.errstate(invalid="ignore"):
        np.fmin.at(low, members, places)
        np.fmax.at(high, members, places)
        return np.asarray(_in_mm(loads, high - low, length or _USUAL_LENGTH)[members])


def _ends(loads: Loads, groups: Indices, length: float | None) -> tuple[Indices, Array]:
    """The two end rows of each row's group, and the row's share of the way; NaN if the ends are not clear."""
    station, sizes = loads._column("station"), np.bincount(groups)
    places = _distances(loads)
    is_word = np.isnan(places)
    places = np.where(is_word, _read(station, _share), places)
    # Two nodes are the ends, and so are two stations with names that mean nothing here.
    is_node = station.texts is loads._column("node").texts
    nameless = ~any_of_group(groups, np.isfinite(places)) | is_node
    places = np.where(nameless, np.where(sizes[groups] == 2, station.codes, np.nan), places)
    order, stops = np.lexsort((places, groups)), np.cumsum(sizes)
    ends = np.c_[order[stops - sizes], order[stops - 1]][groups]
    with np.errstate(all="ignore"):
        spans = np.diff(places[ends])[:, 0]
        shares = (places - places[ends[:, 0]]) / spans
    spanned = np.select([nameless, is_word], [1, spans], _in_mm(loads, spans, length) / length if length else 1)
    unclear = (np.bincount(groups, (shares == 0) | (shares == 1))[groups] != 2) | (spanned < _SHORTEST)
    return ends, np.where(any_of_group(groups, unclear | station.where(lambda text: not text)), np.nan, shares)


def _off_line(loads: Loads, groups: Indices, boxes: Indices, ends: Indices, shares: Array) -> Flags:
    """Whether each row's group, or another corner of its box, has an N above both ends', and a moment off their line.

    The shape is (rows, 3). The bound of an envelope sags inwards between the ends, which does no harm.
    """
    forces, (first, last) = loads.forces, loads.forces[ends.T]
    sizes = np.zeros((groups.max(initial=0) + 1, 3))
    np.maximum.at(sizes, groups, np.abs(forces))
    gaps, sides = forces - first - shares[:, None] * (last - first), envelopes.sides(loads._column("step"))
    gaps = np.where(sides == 0, np.abs(gaps), sides * gaps)
    low, high = np.minimum(first, last)[:, 0], np.maximum(first, last)[:, 0]
    above, below = forces[:, 0] - high, low - forces[:, 0]
    gaps[:, 0] = np.maximum(above * (sides[:, 0] >= 0), below * (sides[:, 0] <= 0))
    return np.stack([any_of_group(boxes, each) for each in (gaps > _ON_LINE * sizes[groups]).T], -1)


def _names(station: Names, sources: Indices, whole: Flags) -> Names:
    """The station of each load: that of its row, or else those of both ends."""
    own, firsts = grouped(len(sources), *station.codes[sources.T], whole.astype(np.int8))
    words = (" to ".join(station.at(row) for row in sources[first, : 1 + whole[first]]) for first in firsts)
    return Names.of(words)[own]


def greater(ends: Array) -> Array:
    """Of each force at the two ends, the greater: N by its value, and a moment by its size."""
    found = np.where(np.abs(ends[:, 0]) >= np.abs(ends[:, 1]), ends[:, 0], ends[:, 1])
    found[:, 0] = ends[..., 0].max(-1)
    return found


def paired(loads: Loads, length: float | None, arms: Array) -> Paired:
    """Where the ends do not tell the moment between them, each row's own moment acts throughout: the worst shape.

    `length` is the members', in mm. `arms` are the forces of a unit N at the section's centroid.
    """
    groups, boxes = _groups(loads)
    ends, shares = _ends(loads, groups, length)
    off, every = _off_line(loads, groups, boxes, ends, shares), np.arange(len(loads))
    alone = np.isnan(shares) | off[:, 0]
    bent = off[:, 1:].any(-1) & ~alone
    kept = np.flatnonzero(alone | bent | (every == ends[:, 0]))
    own, at_ends = loads.forces[kept, None], loads.forces[ends[kept]]
    # Under an end's N, the row's moment stays the same about the centroid.
    moved = own + (at_ends - own)[..., :1] * arms
    forces = np.where(alone[kept, None, None], own, np.where(off[kept, None], moved, at_ends))
    whole = ~(alone | bent)[kept]
    sources = np.where(whole[:, None], ends[kept], kept[:, None])
    names = _names(loads._column("station"), sources, whole)
    found = loads._take(kept, greater(forces), loads._reading)._with("station", names)
    notes = {
        "the end stations of each member and case are paired; equal signs at the two are single curvature": whole.any(),
        "where a row has no clear pair of end stations, its moments are taken to act all along the member": alone.any(),
        "where a moment is not linear between the ends, each station's is taken to act throughout": bent.any(),
    }
    return Paired(found, forces, sources, [note for note, holds in notes.items() if holds])
