"""The headline speeds, beside the peers."""

import numpy as np
import peers
import pytest
from peers import peer_or_skip
from workload import CASES, PEER_CASES, column, workload

SCALE = np.array([8e6, 6e8, 6e8])


def test_forces(timed):
    section, work = column(), workload()
    assert np.allclose(
        timed("forces", lambda: section.forces(work.planes, threads=1), CASES, 40), work.forces, atol=1e-3
    )


@pytest.mark.parametrize(("threads", "name"), [(1, "capacity"), (2, "capacity, two threads")])
def test_capacity(timed, threads, name):
    section, work = column(), workload()
    assert timed(name, lambda: section.capacity(work.n, na_angle=work.angle, threads=threads), CASES).ok.all()


def test_one_call_of_forces(timed):
    section, planes = column(), list(workload().planes[:2000])
    assert np.isfinite(timed("forces, one call", lambda: [section.forces(plane) for plane in planes], 2000)).all()


def test_one_call_of_capacity(timed):
    section, cases = column(), np.c_[workload().n, workload().angle][:2000].tolist()
    states = timed("capacity, one call", lambda: [section.capacity(n, na_angle=angle) for n, angle in cases], 2000)
    assert all(state.ok for state in states)


@pytest.mark.parametrize("analysis", ["forces", "capacity"])
@pytest.mark.parametrize(("make", "count"), [(peers.Genkai, PEER_CASES), (peers.StructuralCodes, 10)])
def test_peer(timed, make, count, analysis):
    peer, work = peer_or_skip(make), workload()
    arguments = [work.planes] if analysis == "forces" else [work.n, work.angle]
    call, convert = getattr(peer, analysis)(*(argument[:count] for argument in arguments))
    # Pivot C is built into genkai, and parts its answer from ours once all the concrete is compressed.
    same = (work.planes[:count, 0] < np.abs(work.planes[:count, 1:]) @ [300, 200]) | (analysis == "forces")
    assert (np.abs(convert(call()) - work.forces[:count]) / SCALE)[same].max() < 1e-5
    timed(f"{peer.name} {analysis}", call, count, rounds=15 if count > 10 else 3)


def test_equilibrium(timed):
    section, work = column(), workload()
    assert timed("equilibrium", lambda: section.equilibrium(work.loads, threads=1), CASES).ok.all()


def test_check(timed):
    section, work = column(), workload()
    assert timed("radial check", lambda: section.check(work.loads, threads=1), CASES, 5).passes.all()


@pytest.mark.parametrize(("make", "tolerance"), [(peers.Genkai, 1e-5), (peers.OpenSees, 1e-2)])
def test_equilibrium_of_a_peer(timed, noted, make, tolerance):
    peer, loads = peer_or_skip(make), workload().loads[:PEER_CASES]
    call, convert = peer.equilibrium(loads)
    error = (np.abs(column().forces(convert(call())) - loads) / SCALE).max()
    noted(f"error of {peer.name} equilibrium [ppm]", 1e6 * error)
    assert error < tolerance
    timed(f"{peer.name} equilibrium", call, PEER_CASES)
