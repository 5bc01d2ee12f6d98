"""The peers' time for one case, with their error.

The error is the largest difference in force from this project's closed form, which the tests hold to 1e-11 of
high-precision quadrature, over the standard column's greatest N or moment.
"""

import numpy as np
import peers
import pytest
from peers import peer_or_skip
from workload import PEER_CASES, column, workload

SCALE = np.array([8e6, 6e8, 6e8])
ALL = ("forces", "capacity", "equilibrium")
PEERS = [
    (peers.Genkai, ALL, PEER_CASES, 1e-5),
    (peers.OpenSees, ["equilibrium"], PEER_CASES, 1e-2),
    (peers.StructuralCodes, ALL, 10, 1e-4),
    (lambda: peers.StructuralCodes("fiber"), ALL, 10, 5e-2),
    (peers.ConcreteProperties, ["capacity"], 5, 5e-2),
]


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    ("make", "analysis", "count", "guard"),
    [(make, each, *rest) for make, analyses, *rest in PEERS for each in analyses],
)
def test_peer(timed, noted, make, analysis, count, guard):
    peer, work = peer_or_skip(make), workload()
    arguments = {"forces": [work.planes], "capacity": [work.n, work.angle], "equilibrium": [work.loads]}[analysis]
    call, convert = getattr(peer, analysis)(*(argument[:count] for argument in arguments))
    if analysis == "equilibrium":
        error = np.abs(column().forces(convert(call())) - work.loads[:count]) / SCALE
    else:
        error = np.abs(convert(call()) - work.forces[:count]) / SCALE
    if analysis == "capacity" and make is peers.Genkai:
        # Pivot C is built into genkai, and parts its answer from ours once all the concrete is compressed.
        error = error[work.planes[:count, 0] < np.abs(work.planes[:count, 1:]) @ [300, 200]]
    noted(f"error of {peer.name} {analysis} [ppm]", 1e6 * error.max())
    assert error.max() < guard  # That it was asked the same question.
    timed(f"{peer.name} {analysis}", call, count, rounds=15 if count > 10 else 3)
