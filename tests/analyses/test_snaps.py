"""The loading of concrete that cracks, through folds and snaps. The judge's small steps give the expected values."""

import numpy as np
import pytest
import rcsection as rc
from support.families import draw_family
from support.judges.loading import Loading
from support.trials import FamilyTrial, faults_of


def test_a_step_does_not_pass_a_fold_where_a_corner_cracks():
    result = draw_family(9034).check([-455486.2847271556, 26950690.012411952, -255872.53325838118], peak=True)
    assert 1 / result.utilisation == pytest.approx(1.00472, 1e-5)


@pytest.mark.parametrize(
    ("seed", "n", "angle"),
    [(9106, -355840.10222551663, 0.8819458711098487), (110212, -105678.1154658366, 161.63568804426816)],
)
def test_a_long_snap_ends_where_the_steepest_descent_does(seed, n, angle):
    judge = FamilyTrial(seed).judge
    judge.curves(np.array([n]), np.array([angle]), "moment_angle")
    assert faults_of(judge.counts) == {}


def test_a_snap_that_crushes_the_concrete_on_its_way_ends_the_curve():
    trial = FamilyTrial(60281)
    last = trial.section.moment_curvature(0, moment_angle=90, points=20)[-1]
    loading = Loading(trial.drawing, np.zeros((1, 3)), np.array([[0.0, 0, 1]]))
    assert last.my == pytest.approx(loading.heights[-1, 0], 1e-3)


def test_equilibrium_ends_at_a_sharp_crest():
    """The loading peaks at 0.99987 of this load. Another branch carries it, but only beyond a limit on the way."""
    load = np.array([-233435.28656976484, 25656975.202737264, 57093211.0363197])
    assert draw_family(30112).equilibrium(np.outer([0.99986, 0.99988, 1], load)).ok.tolist() == [True, False, False]


@pytest.mark.parametrize(
    ("seed", "n", "angle", "moment"), [(120004, 13572862.8, 55.49982705, 4.4053e7), (41017, 35031108.4, 270, 1.987e9)]
)
def test_a_peak_is_found_where_the_moment_is_almost_at_right_angles_to_the_curvature(seed, n, angle, moment):
    peak = draw_family(seed).capacity(n, na_angle=angle, peak=True)
    assert np.hypot(peak.mx, peak.my) == pytest.approx(moment, 1e-4)


def test_a_tie_has_no_equilibrium_beyond_the_rupture_of_its_bars():
    """A trace in small steps, with an integration of its own, reaches eps_u at 0.99573107 of this load."""
    outline, steel = rc.shapes.Rectangle(570, 620), rc.laws.ElasticPlastic(435, 200e3, eps_u=0.045, hardening=800)
    tie = rc.Section(
        rc.Region(outline, rc.laws.WithTension(rc.laws.ParabolaRectangle(40), 3.5, 0.00105)),
        rc.Bars.perimeter(outline, steel, cover_to_centre=55, nx=3, ny=3, area=491),
    )
    factors = np.linspace(0.99, 1.005, 31)
    assert np.array_equal(tie.equilibrium(np.outer(factors, [-1800e3, 0, 7.5e6])).ok, factors < 0.99573107)


def test_a_snap_ends_on_the_first_branch_that_it_meets():
    trial, load = FamilyTrial(4066), np.array([[-620754.4200225717, 157113263.1586783, 15627050.298194516]])
    assert not Loading(trial.drawing, 0 * load, load).misses(trial.section.equilibrium(load).strain).any()
