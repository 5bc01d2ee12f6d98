"""Building sections, and how a sweep scales."""

import numpy as np
import peers
import pytest
import rcsection as rc
from peers import peer_or_skip
from workload import column, moment, varied, workload

MILLION = 1_000_000


def test_building(timed):
    assert timed("building", lambda: all(column() is not None for _ in range(2000)), 2000)


def test_building_in_genkai(timed):
    build = peer_or_skip(peers.Genkai).build
    assert timed("genkai building", lambda: all(build() is not None for _ in range(2000)), 2000)


@pytest.mark.parametrize("threads", [1, 2])
def test_a_million_sections(timed, threads):
    work, sizes = (
        workload(MILLION),
        np.random.default_rng(1).uniform([400, 600, 40, 20, 20], [600, 900, 60, 32, 40], (MILLION, 5)),
    )

    def solve():
        return varied(*sizes.T).capacity(work.n, na_angle=work.angle, threads=threads)

    assert timed(f"a million sections, threads={threads}", solve, MILLION, 3).ok.all()


@pytest.mark.parametrize("threads", [1, 2])
def test_a_million_capacities(timed, threads):
    work, name = workload(MILLION), f"a million capacities, threads={threads}"
    assert timed(name, lambda: column().capacity(work.n, na_angle=work.angle, threads=threads), MILLION, 5).ok.all()


@pytest.mark.parametrize("cores", [1, 2])
@pytest.mark.parametrize(("mode", "count"), [("point by point", 300_000), ("vectorised", MILLION)])
def test_sweep(timed, monkeypatch, mode, count, cores):
    monkeypatch.setenv("OMP_NUM_THREADS", str(cores))
    grid = {"width": np.linspace(400, 600, 1000), "fc": np.linspace(20, 40, count // 1000)}

    def study():
        return rc.sweep(lambda **point: varied(**point), grid, moment, vectorised=mode == "vectorised")

    assert timed(f"sweep, {mode}, cores={cores}", study, count, 1, warm=False).failed == 0


@pytest.mark.parametrize("workers", [1, 2])
def test_sweep_on_a_cluster(timed, workers):
    distributed = pytest.importorskip("distributed")
    options = {"threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    grid = {"width": np.linspace(400, 600, 1000), "fc": np.linspace(20, 40, 300)}
    with distributed.LocalCluster(n_workers=workers, **options) as cluster, distributed.Client(cluster) as client:
        name = f"sweep, Dask, workers={workers}"
        assert timed(name, lambda: rc.sweep(varied, grid, moment, executor=client), 300_000, 1, warm=False).failed == 0
