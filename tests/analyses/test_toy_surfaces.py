"""Sections whose surface has a formula: with a brittle, linear law it is where the greatest stress reaches 100."""

import numpy as np
import pytest
import rcsection as rc

pytestmark = pytest.mark.usefixtures("instruction_set")

BRITTLE = rc.laws.ElasticPlastic(200, 1e5, 0.001)
#: Each shape, the N, Mx and My that it carries alone, and the norm in which the two moments add up.
TOYS = {
    "an octahedron": (rc.shapes.Rectangle(20, 60), 100 * np.array([1200, 12_000, 4000]), 1),
    "a double cone": (rc.shapes.Circle(40), 100 * np.pi * np.array([400, 2000, 2000]), 2),
}
#: Through faces, ridges, corners and tips, and just beside them.
SHARES = np.array([(n, x, y) for n in (-1, -0.3, 0, 0.4, 1) for x in (-1, 0, 1e-7, 0.5) for y in (0, 1e-4, -0.7)])


@pytest.fixture(params=TOYS)
def toy(request):
    shape, strengths, order = TOYS[request.param]
    return rc.Section(rc.Region(shape, BRITTLE)), strengths, lambda shares: np.linalg.norm(shares[..., 1:], order, -1)


def test_a_radial_utilisation_is_the_greatest_stress(toy):
    section, strengths, bending = toy
    expected = np.abs(SHARES[:, 0]) + bending(SHARES)
    assert section.check(SHARES * strengths).utilisation == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize("n", [-0.999_99, -0.99, -0.5, 0, 0.7, 0.999_99])
def test_the_moments_get_what_n_leaves(toy, n):
    section, strengths, bending = toy
    shares = SHARES * [0, 1, 1] * (1 - abs(n)) + [n, 0, 0]
    result = section.check(shares * strengths, "constant_n")
    assert result.utilisation == pytest.approx(bending(SHARES), abs=1e-6)
    state = section.capacity(n * strengths[0], moment_angle=[0, 1e-3, 30, 90, 200])
    assert bending(state.forces / strengths) == pytest.approx(1 - abs(n), abs=1e-10)


def test_a_diagram_ends_where_its_plane_leaves_the_surface(toy):
    """About a point 5 above the centroid, N with no Mx bends the section. It then carries 1/(1 + 5*N/Mx) of its N."""
    section, (n, mx, _), _ = toy
    diagram = rc.Section(*section.parts, reference=(0, 5)).diagram(90, 9)
    assert diagram.ok.all()
    assert [diagram.n.min(), diagram.n.max()] == pytest.approx(np.array([-n, n]) / (1 + 5 * n / mx), abs=1e-6 * n)
