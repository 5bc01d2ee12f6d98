"""The sheets of a stress block: one surface, moved by the forces that a fixed set of bars displaces."""

import numpy as np
import rcsection as rc

from .drawing import norm
from .ultimates import RESIDUAL


def _angle(strain):
    return np.nan_to_num(np.degrees(np.arctan2(strain[:, 2], strain[:, 1])))


def _share(strain, before):
    """The share of its sheet's forces that is left on AS 3600's straight line, which runs in depth/(depth + h)."""
    own, begun = norm(strain[:, 1:]), norm(before[:, 1:])
    return np.divide(2 * own, own + begun, out=np.ones(len(own)), where=begun > own)


class Sheets:
    """Planes come in rows. Forces are over the drawing's scale."""

    def __init__(self, drawing):
        self.drawing, self.section = drawing, drawing.section

    def of(self, strain):
        """What the bars displace. Past decompression, AS 3600's straight line keeps the sheet on which it began."""
        return self.drawing.displaced(self._before_straightening(strain))

    def jump(self, ours, theirs):
        """How far apart the sheets of two planes lie."""
        first, second = self._before_straightening(ours), self._before_straightening(theirs)
        share = np.maximum(_share(ours, first), _share(theirs, second))
        return share * norm(self.drawing.displaced(first) - self.drawing.displaced(second))

    def jump_in_balance(self, ours, theirs):
        """The same for the balanced N at their angles, under a code whose phi jumps with it."""
        if not isinstance(self.section.code, rc.codes.ACI318_25 | rc.codes.AS3600_2018):
            return np.zeros(len(ours))
        first, second = self.section.nominal.control_points([_angle(ours), _angle(theirs)])["balanced"].strain
        return np.abs(self.drawing.displaced(first) - self.drawing.displaced(second))[:, 0]

    def dented(self, seen, strains, ts, margin):
        """Whether a dent parts two exits of one line, of which `seen` holds the Witnesses.

        It does if, nearer to the first exit than the last is, the line enters its sheet or leaves that of the last.
        """
        sheets, (first, last) = self.of(np.r_[strains, seen.strain]), ts
        on_first, on_last = norm(sheets[2:] - sheets[:2, None]) <= RESIDUAL
        nearer = np.abs(seen.t - first) < last - first - seen.blur - margin
        return (nearer & np.where(seen.leaves, on_last, on_first & (seen.t > first))).any()

    def _before_straightening(self, strain):
        if not isinstance(self.section.code, rc.codes.AS3600_2018):
            return strain
        begins = self.section.nominal.control_points(_angle(strain))["decompression"].strain
        return np.where((norm(strain[:, 1:]) < norm(begins[:, 1:]))[:, None] & (strain[:, :1] > 0), begins, strain)
