"""Building sections, and how a sweep scales."""

import itertools

import numpy as np
import peers
import pytest
import rcsection as rc
from peers import peer_or_skip
from workload import column, moment, surface, varied, widths, workload

MILLION = 1_000_000
SURFACES = 3000


def test_building(timed):
    assert timed("building", lambda: all(column() is not None for _ in range(2000)), 2000)


def test_building_in_genkai(timed):
    build = peer_or_skip(peers.Genkai).build
    assert timed("genkai building", lambda: all(build() is not None for _ in range(2000)), 2000)


@pytest.mark.parametrize(("count", "threads"), [(MILLION // 10, 1), (MILLION, 1), (MILLION, 2)])
def test_many_sections(timed, count, threads):
    work, name = workload(count), f"a million sections, threads={threads}" if count == MILLION else "100,000 sections"
    sizes = np.random.default_rng(1).uniform([400, 600, 40, 20, 20], [600, 900, 60, 32, 40], (count, 5))

    def solve():
        return varied(*sizes.T).capacity(work.n, na_angle=work.angle, threads=threads)

    assert timed(name, solve, count, 3).ok.all()


@pytest.mark.parametrize("kind", ["circle", "square"])
def test_the_curve_of_a_confined_column(timed, kind):
    steel = rc.laws.ElasticPlastic(460, 200e3, eps_u=0.09, hardening=1000)
    if kind == "circle":
        outline, core = rc.shapes.Circle(800), rc.shapes.Circle(700)
        bars = rc.Bars.ring(330, steel, count=16, diameter=25)
    else:
        outline, core = rc.shapes.Rectangle(700, 700), rc.shapes.Rectangle(600, 600)
        bars = rc.Bars.perimeter(outline, steel, cover_to_centre=70, nx=5, ny=5, diameter=25)
    cover, confined = rc.laws.SpallingCover(30, 27.4e3), rc.laws.Mander(30, 27.4e3, 0.018, 2)
    section = rc.Section(rc.Region(outline, cover), rc.Region(core, confined), bars)
    assert timed(f"a confined {kind}'s curve", lambda: section.moment_curvature(2e6, threads=1)).ok.all()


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


def test_surfaces_of_a_family(timed):
    found = timed("3,000 surfaces, a family", lambda: surface(varied(**widths(SURFACES))), SURFACES, 3)
    assert found["forces"].shape == (SURFACES, 41, 72, 3)


@pytest.mark.parametrize("mode", ["point by point", "vectorised"])
def test_surfaces_to_a_folder(timed, tmp_path, mode):
    folders = (tmp_path / str(number) for number in itertools.count())

    def study():
        return rc.sweep(varied, widths(SURFACES), surface, out=next(folders), vectorised=mode == "vectorised")

    assert timed(f"3,000 surfaces to a folder, {mode}", study, SURFACES, 3, warm=False).failed == 0


def test_building_and_one_surface(timed):
    assert timed("one surface", lambda: [column().surface(41, 72, threads=1) for _ in range(20)], 20)[0].ok.all()


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("integrator", ["marin", "fiber"])
def test_building_and_one_surface_in_structuralcodes(timed, integrator):
    """It integrates 41 fixed strain planes at each of 72 angles, and solves for no N."""
    peer_or_skip(peers.StructuralCodes)

    def domain():
        calculator = peers.StructuralCodes(integrator).calculator
        return calculator.calculate_nmm_interaction_domain(num_theta=72, num_3=21).forces

    forces = timed(f"structuralcodes, {integrator} surface", domain, 1, 2, warm=False)
    assert forces.shape == (41 * 72, 3)
    assert np.abs(forces[:, 1]).max() == pytest.approx(column().surface(401).mx.max(), rel=0.02)
