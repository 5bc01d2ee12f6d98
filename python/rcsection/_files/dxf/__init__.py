"""From a DXF drawing to regions and bars."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
import shapely

from ..._base.doubts import unless_intended
from ..._base.units import LENGTHS, named
from ..._model.parts import Bars, Part, Region
from ...laws import Law
from .. import documents, text
from . import rings
from .drawing import Drawing
from .pieces import HATCH, STRETCHED, TAPERED, Piece, where

#: The values of the header's $INSUNITS that a section can be drawn in.
_UNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m"}
#: A round polyline is a donut, whose size is its outer one, if its width is this share of its diameter or more. A
#: thinner line is a pen's.
_DONUT = 0.2
_VOIDS = re.compile("void|hole|opening|duct", re.IGNORECASE)


class _Solid(NamedTuple):
    outer: rings.Ring
    holes: list[rings.Ring]
    law: Law


def _unit(stated: int, given: str | None, intended: Iterable[str] | None) -> str:
    own = _UNITS.get(stated)
    if given is None:
        if own is None:
            raise ValueError(f"the drawing states none of the units {', '.join(LENGTHS)}: give drawing_unit")
        return own
    given = named(LENGTHS, given, "length")
    if own not in (None, given):
        unless_intended(intended, "units", f"the drawing says that it is in {own}, but is read in {given}")
    return given


def _by_layer(laws: Any, name: str, drawing: Drawing) -> dict[str, Law]:
    """The law of each layer, under the drawing's own spelling of its name."""
    if not isinstance(laws, Mapping) or not all(isinstance(law, Law) for law in laws.values()):
        raise ValueError(f"{name} must map the names of layers to laws")
    for layer in laws:
        if str(layer).casefold() in drawing.hidden:
            raise ValueError(f"{name}: the layer {layer!r} is frozen or off, so CAD does not show it: turn it on")
        if str(layer).casefold() not in drawing.layers:
            hint = documents.suggest(layer, drawing.layers.values())
            raise ValueError(f"{name}: no line or circle shows on layer {layer!r}; {hint}")
    return {drawing.layers[str(layer).casefold()]: law for layer, law in laws.items()}


def _is_donut(piece: Piece) -> bool:
    return piece.width >= _DONUT * piece.diameter > 0


def _outlines(layer: str, pieces: list[Piece]) -> list[rings.Ring]:
    for piece in filter(_is_donut, pieces):
        raise ValueError(
            f"layer {layer!r}: the wide ring at {where(piece.points[0])} may be a donut or a pen's line: draw its "
            "outlines as circles"
        )
    return rings.closed(layer, pieces)


def _solids(outlines: list[rings.Ring], law: Law) -> list[_Solid]:
    """Of one material. A hollow outline on a layer of its own is no hole with an island, unless its name says so."""
    found = rings.nested(outlines)
    holes = [
        hole for outer, own in found for hole in own if hole.layer != outer.layer and not _VOIDS.search(hole.layer)
    ]
    apart = {hole.layer for hole in holes for island, _ in found if island.layer == hole.layer and hole.holds(island)}
    if apart:
        groups = ([ring for ring in outlines if ring.layer == layer] for layer in sorted(apart))
        found = [each for own in ([r for r in outlines if r.layer not in apart], *groups) for each in rings.nested(own)]
    return [_Solid(outer, own, law) for outer, own in found]


def _bars(layer: str, pieces: list[Piece], law: Law, scale: float, intended: Iterable[str] | None) -> Bars:
    for piece in pieces:
        if piece.kind in (STRETCHED, TAPERED):
            raise ValueError(f"layer {layer!r}: the bar at {where(piece.points[0])} is a {piece.kind}, and has no size")
    bars = [piece for piece in pieces if piece.diameter]
    if not bars:
        raise ValueError(f"layer {layer!r} has no circles, which is how bars are drawn")
    xy = np.concatenate([bar.points for bar in bars])
    sizes = np.array([bar.diameter + bar.width * _is_donut(bar) for bar in bars])
    centres = shapely.STRtree(shapely.points(xy))

    def fills_bars(piece: Piece) -> bool:
        own, nearest = centres.query_nearest(shapely.points(piece.points), all_matches=False)
        return bool((np.hypot(*(piece.points[own] - xy[nearest]).T) < sizes[nearest] / 2).all())

    for piece in pieces:
        if not (piece.diameter or (piece.kind == HATCH and fills_bars(piece))):
            first = f"the {piece.kind} at {where(piece.points[0])}"
            unless_intended(intended, "drawing", f"on layer {layer!r}, what is no circle is left out, such as {first}")
            break
    return Bars(scale * xy, law, diameter=scale * sizes, name=layer)


def _settle_voids(solids: list[_Solid], filled: bool | None) -> list[_Solid]:
    """The holes of a hollow outline that lies inside another. The solids are in falling size."""
    fills, tree = [], shapely.STRtree([each.outer.polygon for each in solids])
    for index, hollow in enumerate(solids):
        for hole in list(hollow.holes):
            near = sorted(tree.query(hole.polygon).tolist())
            around = [solids[i] for i in near if i < index and solids[i].outer.holds(hollow.outer)]
            around = [each for each in around if not any(o.holds(hole) or hole.holds(o) for o in each.holes)]
            within = sum(solids[i].outer.polygon.intersection(hole.polygon).area for i in near if i > index)
            if not around or within >= 0.999 * hole.polygon.area:
                continue
            if filled is None:
                raise ValueError(
                    f"the outline on layer {hollow.outer.layer!r} is hollow, and lies inside that on layer "
                    f"{around[-1].outer.layer!r}: say with filled, true or false, whether that material fills its void"
                )
            fills += [_Solid(hole._replace(layer=around[-1].outer.layer), [], around[-1].law)] * filled
            for each in () if filled else around:
                each.holes.append(hole)
    return sorted(solids + fills, key=lambda each: -each.outer.polygon.area)


def read_parts(
    path: text.PathLike,
    regions: Any,
    bars: Any,
    drawing_unit: str | None,
    filled: bool | None,
    length: str,
    intended: Iterable[str] | None,
) -> list[Part]:
    """The drawing's parts in the unit `length`. Outer regions come first, so that inner ones displace them."""
    drawing = Drawing(path)
    scale = LENGTHS[_unit(drawing.unit_code, drawing_unit, intended)] / LENGTHS[length]
    steel = _by_layer({} if bars is None else bars, "bars", drawing)
    if isinstance(regions, Law):
        rest = [layer for layer in drawing.layers.values() if layer not in steel]
        if len(rest) != 1:  # Ties, dimensions or a frame would be taken for outlines.
            raise ValueError(
                f"regions must say which of the layers are the section: {', '.join(rest) or 'none is left'}"
            )
        regions = {rest[0]: regions}
    solids = _by_layer(regions, "regions", drawing)
    if both := solids.keys() & steel.keys():
        raise ValueError(f"layer {both.pop()!r} is given for both regions and bars")
    found: list[_Solid] = []
    for law in dict.fromkeys(solids.values()):
        layers = [layer for layer in solids if solids[layer] == law]
        found += _solids([ring for layer in layers for ring in _outlines(layer, drawing.pieces(layer))], law)
    found = _settle_voids(sorted(found, key=lambda each: -each.outer.polygon.area), filled)
    if places := rings.apart([each.outer for each in found]):
        cause = f"the outlines at {where(places[0])} and {where(places[1])} do not touch, but are taken as one section"
        unless_intended(intended, "drawing", cause)
    areas = (
        Region(o.shape(scale), law, [hole.shape(scale) for hole in holes], name=o.layer) for o, holes, law in found
    )
    groups = (_bars(layer, drawing.pieces(layer, hatching=True), law, scale, intended) for layer, law in steel.items())
    return [*areas, *groups]
