"""Descent on the potential energy, and the verdict that it gives where that energy is convex."""

import numpy as np

from .drawing import dot, norm

CARRIED, UNDECIDED, NOT_CARRIED = 1, 0, -1
BALANCED = 1e-11  # A whitened force below this is taken for rounding and moves nothing, so that symmetry is kept.
# Added to the size of every whitened plane, so that the unstrained plane has one. It is below any cracking strain.
SMALL_PLANE = 0.02
PLASTIC = 1e13  # A whitened plane so large that every law has reached its last stress.
STRAIN_CAP = 1e8  # A descent is given up beyond this whitened size, where rounding blurs the neutral axis.
USUAL_STEPS = 7  # A viscous descent of more steps is a snap, and is watched at each of them.
TOO_CLOSE = 1e-7  # A load within this share of the axial range from the surface is too close to judge.
# The corners of a tetrahedron around the unit sphere.
TETRAHEDRON = np.sqrt(3) * np.array([[1, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]])


def size(planes):
    return norm(planes) + SMALL_PLANE


def descend(drawing, planes, loads, free, stride, steps, hopeless, viscous=None):
    """The nearest equilibrium downhill of each plane, and whether it was found. Planes and loads are whitened.

    `free` projects on the freedoms that may move. A step is at most `stride` times the plane's size. A case is dropped
    once `hopeless(planes, cases)` is true for it. With `viscous`, which bounds the first step in place of `stride`, the
    descent keeps to the steepest path, as a snap does.
    """
    planes, free = planes.copy(), np.broadcast_to(free, (len(planes), 3, 3))
    residual, radius = drawing.forces(planes) - loads, (stride if viscous is None else viscous) * size(planes)
    found, live = np.zeros(len(planes), bool), np.arange(len(planes))
    for count in range(steps):
        found[live] = norm(dot(free[live], residual[live, None])) <= 2 * BALANCED
        live = live[~found[live]]
        if count % 4 == 3 or (viscous is not None and count > USUAL_STEPS):
            live = live[~hopeless(planes[live], live)]
        if not live.size:
            break
        here, moves = planes[live], free[live]
        slopes, modes = np.linalg.eigh(moves @ drawing.stiffness(here) @ moves + np.eye(3) - moves)
        push = -(residual[live, None] @ moves @ modes)[:, 0]
        # Newton's step, turned downhill in unstable modes and regularised so that no mode leaves the radius.
        resistance = np.abs(slopes) + np.maximum(np.abs(push), BALANCED) / radius[live, None]
        if viscous is not None:  # Where Newton's step does not reach a minimum, one damping serves all the modes.
            damping = np.maximum(norm(push), BALANCED) / radius[live] - np.minimum(slopes[:, 0], 0)
            far = (np.abs(push) > np.maximum(slopes * radius[live, None], BALANCED)).any(-1)
            resistance[far] = (slopes + damping[:, None])[far]
        step = dot(moves @ modes, np.where(np.abs(push) > BALANCED, push / resistance, 0)[:, None])
        midway, end = drawing.forces(here + np.multiply.outer([0.5, 1], step)) - loads[live]
        lower = dot(midway + end, step) <= 0  # An upper sum for the change of a convex energy.
        planes[live[lower]], residual[live[lower]] = (here + step)[lower], end[lower]
        grown = (3 if viscous is None else 2) * radius[live]
        radius[live] = np.where(lower, np.minimum(grown, stride * size(planes[live])), norm(step) / 3)
    return planes, found


def carried(drawing, loads):
    """The verdict on each load, which is UNDECIDED unless the corners of a tetrahedron around it all share it.

    The tetrahedron's faces are `TOO_CLOSE` from the load. The forces are the gradient of the energy, so a load is
    carried if and only if the plane of least potential energy keeps the strain limits. There is no such plane if the
    load does more work on some plane than the fully plastic stresses do.
    """

    def collapses(planes, loads):
        way = planes / size(planes)[:, None]
        return dot(loads - drawing.forces(PLASTIC * way), way) > TOO_CLOSE / 100

    def hopeless(planes, cases):
        return collapses(planes, near[cases]) | (norm(planes) > STRAIN_CAP)

    planes, verdicts = np.zeros(loads.shape), np.zeros(len(loads), int)
    live = np.arange(len(loads))
    for index, corner in enumerate([np.zeros(3), *TETRAHEDRON]):
        near = loads[live] @ drawing.whiten + TOO_CLOSE * corner
        planes[live], found = descend(drawing, planes[live], near, np.eye(3), 3, 150, hopeless)
        within = drawing.excess(planes[live] @ drawing.to_strain) <= 0
        verdict = np.select([found & within, found | collapses(planes[live], near)], [CARRIED, NOT_CARRIED], UNDECIDED)
        verdicts[live] = np.where((verdict == verdicts[live]) | (index == 0), verdict, UNDECIDED)
        live = live[verdicts[live] != UNDECIDED]
    return verdicts
