"""The faults and refusals of docs/limits.md. Each test says what would be right, and fails."""

import pytest
from support.families import draw_family
from support.trials import Trial


@pytest.mark.xfail(strict=True, reason="a known refusal: many planes give this corner of the surface")
def test_a_corner_of_a_block_above_the_squash_load_is_not_refused():
    assert draw_family(6030).capacity(8217628.356231613, moment_angle=180).ok


@pytest.mark.xfail(strict=True, reason="a known refusal: the strains are in the hundreds")
def test_a_curve_close_to_pure_tension_has_all_its_points():
    assert draw_family(6033).moment_curvature(-415142.11708490935, moment_angle=0.01624284389484842).ok.all()


@pytest.mark.xfail(strict=True, reason="a known refusal: the search is in doubt close to pure tension")
def test_a_moment_angle_is_not_refused_close_to_pure_tension():
    girder = draw_family(301)
    assert girder.capacity(-10401280.084178643, moment_angle=-2.6419736977715235e-08).status != "not_converged"


@pytest.mark.xfail(strict=True, reason="a known refusal: the search is in doubt close to pure tension")
def test_a_diagram_is_not_refused_close_to_pure_tension():
    assert draw_family(1049).diagram(179.92367477074862, [-14204400]).ok.all()


@pytest.mark.xfail(strict=True, reason="a known refusal: the search is in doubt on a line through pure tension")
def test_a_check_of_a_block_is_not_refused_on_the_line_of_pure_tension():
    assert Trial(1244).section.check([-1281465.802005979, 289611595.9881128, -165407286.5911822]).state.ok


@pytest.mark.xfail(strict=True, reason="a known refusal: the search is in doubt close to the squash load")
def test_a_moment_angle_is_not_refused_close_to_the_squash_load():
    assert draw_family(2210).capacity(8602712.361154312, moment_angle=-179.93050624710017).status != "not_converged"


@pytest.mark.xfail(strict=True, reason="a known refusal: the line slips between two sheets, or meets a block's corner")
@pytest.mark.parametrize(
    ("seed", "load"),
    [
        (100031, [3647463.560410197, -13771859026.226267, 21112732552.99027]),
        (30103, [8288651.717981909, 21534991322.27934, 0]),
    ],
)
def test_a_check_of_a_wall_with_a_block_is_not_refused(seed, load):
    assert draw_family(seed).check(load).state.ok


@pytest.mark.xfail(strict=True, reason="a known refusal: the line grazes the surface, or slips between two sheets")
@pytest.mark.parametrize(
    ("seed", "n", "angle"), [(99346, 12318946.628946273, 178.24396400432178), (99301, -6996165.686837547, -9.72255)]
)
def test_a_moment_angle_is_not_refused_far_from_the_tips(seed, n, angle):
    assert draw_family(seed).capacity(n, moment_angle=angle).ok


@pytest.mark.xfail(strict=True, reason="a known refusal: the search is in doubt at a ridge or a tip")
@pytest.mark.parametrize(
    ("seed", "load", "path"),
    [
        (99373, [-4594467.544232594, 1216266867.29053, 1239912201.4689748], "constant_n"),
        (300186, [-174851.61692014587, 19690607.39431805, 9928474.749839842], "radial"),
    ],
)
def test_a_check_close_to_pure_tension_has_a_utilisation(seed, load, path):
    assert draw_family(seed).check(load, path).state.ok


@pytest.mark.xfail(strict=True, reason="a known refusal: the line runs along the spike of a block that narrows")
def test_a_check_is_not_refused_on_the_line_through_the_squash_load_of_a_block_that_narrows():
    assert draw_family(3_000_001).check([9e6, 0, 0]).state.ok
