"""The faults and refusals of docs/limits.md. Each test says what would be right, and fails."""

import numpy as np
import pytest
from support.families import draw_family
from support.trials import FamilyTrial, Trial, faults_of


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


@pytest.mark.xfail(strict=True, reason="a known refusal: the line passes through a corner of the contour")
def test_a_moment_angle_at_a_corner_has_a_solution():
    assert draw_family(100033).capacity(-3759579.4804156106, moment_angle=-178.3250431971687).ok


@pytest.mark.xfail(strict=True, reason="a known fault: the shortcut misses a narrow dent")
def test_a_utilisation_is_measured_to_a_narrow_dent():
    """The judge's search finds the first crossing at this moment."""
    load = np.array([2549049.346537695, 14396717863.45146, -16871714049.081215]) / [1, 2, 2]
    assert draw_family(30119).check(load, "constant_n").utilisation == pytest.approx(
        np.hypot(*load[1:]) / 2.2193502e10, 1e-6
    )


@pytest.mark.xfail(strict=True, reason="a known fault: a step passes a slight fold")
def test_a_peak_is_found_past_a_slight_fold():
    """The expected peak is that of the judge's small steps."""
    result = draw_family(9034).check([-455486.2847271556, 26950690.012411952, -255872.53325838118], peak=True)
    assert 1 / result.utilisation == pytest.approx(1.00472, 1e-5)


@pytest.mark.xfail(strict=True, reason="a known fault: a long snap could end on either of two branches")
def test_a_curve_keeps_to_the_judges_branch_after_a_long_snap():
    judge = FamilyTrial(9106).judge
    judge.curves(np.array([-355840.10222551663]), np.array([0.8819458711098487]), "moment_angle")
    assert faults_of(judge.counts) == {}


@pytest.mark.xfail(strict=True, reason="a known fault: on a grazing line, far crossings count as two sheets of one")
def test_a_grazing_line_reaches_its_outermost_crossing():
    """The judge's search finds it at a neutral axis of -90 degrees."""
    state = draw_family(30199).capacity(-3281290.463700203, moment_angle=-16.688471852643588)
    assert np.hypot(state.mx, state.my) == pytest.approx(3.1557781e9, 1e-6)


@pytest.mark.xfail(strict=True, reason="a known fault: the solver's tolerance goes by the range without its cap")
def test_n_is_within_its_tolerance_of_a_range_that_is_capped_low():
    wall, n = draw_family(110092), -3364645.0805135136
    assert abs(wall.capacity(n, moment_angle=-3.8348354366195285).n - n) < 1e-10 * np.ptp(wall.axial_range)


@pytest.mark.xfail(strict=True, reason="a known fault: the state keeps the limits, but lies on another branch")
def test_there_is_no_equilibrium_above_the_peak():
    """The judge's loading peaks at 0.99987 of this load."""
    assert not draw_family(30112).equilibrium([-233435.28656976484, 25656975.202737264, 57093211.0363197]).ok
