"""The worst load in a box of loads. Where the surface is not convex, that may be none of its corners."""

from __future__ import annotations

import itertools
from collections.abc import Callable

import numpy as np

from .._base.arguments import Array
from .._base.names import Indices

#: For each corner, whether each of N, Mx and My is at its greatest.
CORNERS = np.array(list(itertools.product((True, False), repeat=3)))
#: Where each edge is sampled. A long edge can come closer to the surface than its corners only near its ends.
_SHARES = np.array([0, 0.03, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 0.97, 1])
_GRID = np.stack(np.meshgrid(_SHARES, _SHARES, _SHARES, indexing="ij"), -1)
#: How many of a point's three shares are at an end. A utilisation grows outwards, so the box's faces are enough.
_AT_ENDS = np.isin(_GRID, (0, 1)).sum(-1)
_MOVES = np.array(list(itertools.product((0, -1, 1), repeat=3)))
#: So many of a box's crests are climbed, in so many steps. So many boxes are searched at a time.
_CRESTS, _STEPS, _BATCH = 3, 24, 100

#: From loads of shape (cases, points, ...), their utilisations.
Usage = Callable[[Array], Array]


def _at(corners: Array, shares: Array) -> Array:
    """The loads at `shares`, shape (boxes, points, 3), of the way across each box."""
    weights = np.where(CORNERS, shares[..., None, :], 1 - shares[..., None, :]).prod(-1)
    return np.asarray(np.einsum("bpc,bc...->bp...", weights, corners))


def _crests(sampled: Array) -> Array:
    """The samples above their neighbours, other than the corners, and -inf elsewhere. Of equals, the first."""
    padded = np.pad(sampled, [(0, 0), *[(1, 1)] * 3], constant_values=-np.inf)
    is_crest = np.broadcast_to(_AT_ENDS < 3, sampled.shape)
    for axis in (1, 2, 3):
        before, after = (np.roll(padded, step, axis)[:, 1:-1, 1:-1, 1:-1] * (1 + 1e-9 * step) for step in (1, -1))
        is_crest = is_crest & (sampled > before) & (sampled >= after)
    return np.where(is_crest, sampled, -np.inf).reshape(len(sampled), -1)


def _search(corners: Array, own: Indices, usage: Usage) -> tuple[Array, Array]:
    def at(boxes: Indices, shares: Array) -> Array:
        """A sample without an answer leaves the search to its neighbours."""
        return np.nan_to_num(usage(_at(corners[boxes], shares)), nan=0, posinf=np.inf)

    faces, sampled = _AT_ENDS > 0, np.full((len(own), *_AT_ENDS.shape), -np.inf)
    sampled[:, faces] = at(own, np.broadcast_to(_GRID[faces], (len(own), faces.sum(), 3)))
    crests = _crests(sampled)
    starts = np.argsort(-crests)[:, :_CRESTS]
    found, shares = np.take_along_axis(crests, starts, 1), _GRID.reshape(-1, 3)[starts]
    climbing = np.nonzero(np.isfinite(found) & (found > 0))
    step, each = np.full(len(climbing[0]), 0.08), np.arange(len(climbing[0]))
    for _ in range(_STEPS * bool(len(each))):
        tried = np.clip(shares[climbing][:, None] + step[:, None, None] * _MOVES, 0, 1)
        heights = at(own[climbing[0]], tried)
        best = (heights >= heights.max(-1, keepdims=True) * (1 - 1e-12)).argmax(-1)
        found[climbing], shares[climbing] = heights[each, best], tried[each, best]
        step[best == 0] /= 2
    highest = np.arange(len(own)), found.argmax(-1)
    return _at(corners[own], shares[highest][:, None])[:, 0], found[highest]


def worst_inside(corners: Array, usage: Usage) -> tuple[Array, Array]:
    """For each of one or more boxes, the worst load that is no corner, and its utilisation; -inf if none stands out.

    `corners` has the shape (boxes, 8, ...), in the order of `CORNERS`.
    """
    batches = np.split(np.arange(len(corners)), range(_BATCH, len(corners), _BATCH))
    loads, found = zip(*(_search(corners, own, usage) for own in batches), strict=True)
    return np.concatenate(loads), np.concatenate(found)
