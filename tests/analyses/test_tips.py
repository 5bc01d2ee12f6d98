"""Lines through the tips, ridges and corners of the surface, where it has no normal."""

import numpy as np
import pytest
from support.judges import Judge
from support.regressions import kept
from support.trials import faults_of


def test_a_corner_of_a_block_above_the_squash_load_is_not_refused():
    assert kept(6030).capacity(8217628.356231613, moment_angle=180).ok


def test_a_curve_close_to_pure_tension_has_all_its_points():
    assert kept(6033).moment_curvature(-415142.11708490935, moment_angle=0.01624284389484842).ok.all()


def test_a_moment_angle_is_not_refused_close_to_pure_tension():
    girder = kept(301)
    assert girder.capacity(-10401280.084178643, moment_angle=-2.6419736977715235e-08).status != "not_converged"


def test_a_diagram_is_not_refused_close_to_pure_tension():
    assert kept(1049).diagram(179.92367477074862, [-14204400]).ok.all()


def test_a_check_of_a_block_is_not_refused_on_the_line_of_pure_tension():
    assert kept(1244, "random").check([-1281465.802005979, 289611595.9881128, -165407286.5911822]).state.ok


def test_a_moment_angle_is_not_refused_close_to_the_squash_load():
    assert kept(2210).capacity(8602712.361154312, moment_angle=-179.93050624710017).status != "not_converged"


@pytest.mark.parametrize(
    ("number", "load"),
    [
        (100031, [3647463.560410197, -13771859026.226267, 21112732552.99027]),
        (30103, [8288651.717981909, 21534991322.27934, 0]),
    ],
)
def test_a_check_of_a_wall_with_a_block_is_not_refused(number, load):
    assert kept(number).check(load).state.ok


@pytest.mark.parametrize(
    ("number", "n", "angle"), [(99346, 12318946.628946273, 178.24396400432178), (99301, -6996165.686837547, -9.72255)]
)
def test_a_moment_angle_is_not_refused_far_from_the_tips(number, n, angle):
    assert kept(number).capacity(n, moment_angle=angle).ok


@pytest.mark.parametrize(
    ("number", "load", "path"),
    [
        (99373, [-4594467.544232594, 1216266867.29053, 1239912201.4689748], "constant_n"),
        (300186, [-174851.61692014587, 19690607.39431805, 9928474.749839842], "radial"),
    ],
)
def test_a_check_close_to_pure_tension_has_a_utilisation(number, load, path):
    assert kept(number).check(load, path).state.ok


def test_a_check_is_not_refused_on_the_line_through_the_squash_load_of_a_block_that_narrows():
    assert kept(3_000_001).check([9e6, 0, 0]).state.ok


def test_a_moment_angle_is_not_refused_close_to_a_cracked_tip():
    beam = kept(140057)
    known = beam.ultimate(np.geomspace(1e-3, 1, 40)[:, None], np.arange(5, 360, 10))
    assert beam.capacity(known.n, moment_angle=known.moment_angle).ok.all()


def test_a_diagram_is_closed_where_it_ends_on_a_ridge():
    assert kept(1, "ridge").diagram(0).ok.all()


def test_a_load_beyond_the_cap_needs_no_witness():
    """It lies within a flat face of this wall, where many planes have its forces."""
    wall, load = kept(1, "curtain"), [14794367.864062065, 1.9073486328125e-06, 298292052.85880053]
    assert wall.check(load).utilisation == pytest.approx(load[0] / wall.axial_range[1])


def test_a_diagram_keeps_an_end_that_level_lines_only_graze():
    assert kept(81358).diagram(0, 11).ok.all()


def test_a_level_check_is_not_refused_where_its_radial_line_runs_along_a_ridge():
    judge = Judge(kept(82087))
    judge.check(np.array([[-3418972.9518549065, 0, 25924.983733873887]]), "constant_n")
    assert faults_of(judge.counts) == {}


def test_the_error_in_n_goes_by_the_range_that_the_caps_leave():
    wall, n = kept(182035), -834485.4755398937
    assert abs(wall.capacity(n, moment_angle=-47.74122919955416).n - n) <= 1e-10 * np.ptp(wall.axial_range)
