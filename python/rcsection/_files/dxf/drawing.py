"""What CAD shows of a drawing, layer by layer, with its blocks put in place."""

from __future__ import annotations

import io
import os
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
import shapely

from ..._base.arguments import Array
from ..._base.optional import require
from .. import text
from .pieces import CURVES, HATCH, UNREAD, Piece, as_bad_input, piece_of, where

MAX_MEGABYTES = 16
#: In the whole drawing, counting those in blocks once for each time that they are inserted.
MAX_ENTITIES = 200_000
MAX_BLOCK_DEPTH = 16
#: Over all the layers that are read, with curves as they are first sampled. A whole circle counts as one.
MAX_POINTS = 1_000_000
_WANTED = CURVES | UNREAD | {HATCH, "INSERT"}


class _Frame(NamedTuple):
    """Where the entities of a block stand. In a block, layer 0 means that of the insert."""

    layer: str = "0"
    matrix: Array = np.eye(4)  #: It acts on rows (x, y, z, 1).
    clips: tuple[Any, ...] = ()  #: The polygons outside which nothing shows; None for one that cannot be resolved.
    depth: int = 0


def _decoded(name: str) -> str:
    """Before R2007, a letter outside the file's code page is written as an escape."""
    encoding = require("ezdxf.lldxf.encoding", "dxf")
    return str(encoding.decode_mif_to_unicode(encoding.decode_dxf_unicode(name)))


def _clips(insert: Any, matrix: Array) -> tuple[Any, ...]:
    clip = require("ezdxf.xclip", "dxf").XClip(insert)
    if not (clip.has_clipping_path and clip.is_clipping_enabled):
        return ()
    if clip.is_inverted_clip:  # ezdxf itself can only guess what these hide.
        return (None,)
    corners = np.array([(*corner, 0, 1) for corner in clip.get_block_clipping_path().vertices])
    polygon = shapely.Polygon((corners @ matrix)[:, :2])
    return (polygon if polygon.is_valid else None,)


def _shows(piece: Piece, clips: tuple[Any, ...]) -> bool:
    line = shapely.MultiPoint(piece.points) if piece.kind == HATCH else shapely.LineString(piece.outline)
    slack = 1e-9 * np.abs(piece.outline).max()
    if any(clip is not None and not clip.buffer(-slack).intersects(line) and not clip.covers(line) for clip in clips):
        return False
    if piece.kind != HATCH and not all(clip is not None and clip.buffer(slack).covers(line) for clip in clips):
        raise ValueError(
            f"its block is clipped through it at {where(piece.points[0])}, or by an inverted boundary: explode the "
            "block, and trim it"
        )
    return True


class Drawing:
    """The model space of a DXF file. Layers go by their name as it is first spelt, since CAD ignores letter case."""

    def __init__(self, path: text.PathLike) -> None:
        ezdxf, data = require("ezdxf", "dxf"), text.read_bytes(path, MAX_MEGABYTES)
        self._visited = self._points = 0
        self._shown: dict[str, list[tuple[Any, _Frame]]] = {}
        #: The layers that show something that may be an outline or a bar, by their names in lower case.
        self.layers: dict[str, str] = {}
        with as_bad_input("the drawing cannot be read"):
            if data.startswith(b"AutoCAD Binary") or ezdxf.is_dxf_file(os.fspath(path)):
                document = ezdxf.readfile(os.fspath(path))
            else:  # A text editor may have added a byte-order mark or spaces, which ezdxf does not expect.
                content = "".join(f"{line.rstrip()}\n" for line in text.decode(data).split("\n"))
                document, data = ezdxf.read(io.StringIO(content)), content.encode()
            # ezdxf supplies a unit where the file has none.
            self.unit_code: int = document.header.get("$INSUNITS", 0) if b"$INSUNITS" in data else 0
            table = {_decoded(layer.dxf.name).casefold(): layer for layer in document.layers}
            self._frozen = {name for name, layer in table.items() if layer.is_frozen()}
            self.hidden = self._frozen | {name for name, layer in table.items() if layer.is_off()}
            self._place(document.modelspace(), _Frame())

    def _count(self, more: int) -> None:
        self._visited += more
        if self._visited > MAX_ENTITIES:
            raise ValueError(f"it has more than the limit of {MAX_ENTITIES:,} entities")

    def _place(self, entities: Iterable[Any], frame: _Frame) -> None:
        if frame.depth > MAX_BLOCK_DEPTH:
            raise ValueError(f"blocks are nested deeper than the limit of {MAX_BLOCK_DEPTH}")
        for entity in entities:
            kind = entity.dxftype()
            self._count(1 + (len(entity) // 10 if kind.endswith("POLYLINE") else 0))
            if kind not in _WANTED or entity.dxf.invisible:
                continue
            layer = frame.layer if entity.dxf.layer == "0" else _decoded(entity.dxf.layer)
            if kind == "INSERT":
                # Freezing its layer hides all of a block. Turning that off hides only what takes that layer.
                if layer.casefold() not in self._frozen:
                    self._insert(entity, frame._replace(layer=layer, depth=frame.depth + 1))
            elif layer.casefold() not in self.hidden:
                self._shown.setdefault(layer.casefold(), []).append((entity, frame))
                if kind != HATCH:
                    self.layers.setdefault(layer.casefold(), layer)

    def _insert(self, insert: Any, outer: _Frame) -> None:
        block = insert.block()
        if block is None or block.block.is_xref or block.block.is_xref_overlay:
            raise ValueError(
                f"the block {_decoded(insert.dxf.name)!r} is not in this file: bind it, or freeze its layer, "
                f"{outer.layer!r}"
            )
        self._count(abs(insert.mcount) - 1)
        clips = outer.clips + _clips(insert, np.array([*insert.matrix44().rows()]) @ outer.matrix)
        for each in insert.multi_insert() if insert.mcount > 1 else [insert]:
            self._place(block, outer._replace(matrix=np.array([*each.matrix44().rows()]) @ outer.matrix, clips=clips))

    def pieces(self, layer: str, hatching: bool = False) -> list[Piece]:
        found, in_block = [], dict[int, Piece]()
        for entity, frame in self._shown[layer.casefold()]:
            if entity.dxftype() == HATCH and not hatching:
                continue
            with as_bad_input(f"layer {layer!r}, a {entity.dxftype()}"):
                if id(entity) not in in_block:
                    in_block[id(entity)] = piece_of(entity)
                    self._points += 64 * len(getattr(entity, "control_points", ()))
                piece = in_block[id(entity)].placed(frame.matrix) if frame.depth else in_block[id(entity)]
                self._points += len(piece.points)
                if self._points > MAX_POINTS:
                    raise ValueError(f"the layers have more than the limit of {MAX_POINTS:,} points")
                if not (np.abs(piece.points) <= 1e20).all() or not piece.diameter + piece.width <= 1e20:
                    raise ValueError("a coordinate is NaN, or beyond 1e20")
                is_drawn = len(piece.points) > (0 if piece.diameter or piece.kind == HATCH else 1)
                if is_drawn and (not frame.clips or _shows(piece, frame.clips)):
                    found.append(piece)
        return found
