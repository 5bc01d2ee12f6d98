"""While phi falls and the block's edge crosses an opening, phi times N falls too. `ultimate` shows that band."""

import numpy as np
import pytest
import rcsection as rc
from shapely import box
from support.families import OPENINGS
from support.regressions import kept
from support.trials import FamilyTrial, faults_of

pytestmark = pytest.mark.usefixtures("instruction_set")

ANGLES = np.array([0, 5, 20, 160, 175, 180])
WALLS = pytest.mark.parametrize("sizes", [(8000, 4600, 4800), (8000, 4700, 4800), (6000, 3400, 3550)], ids=str)


def two_piers(length, start, end):
    code, y = rc.codes.ACI318_19(), np.arange(100, length, 200)
    xy = [(x, each) for each in y[(y < start - 50) | (y > end + 50)] for x in (50, 200)]
    piers = [rc.Region(box(0, low, 250, high), code.concrete(35)) for low, high in [(0, start), (end, length)]]
    return rc.Section(*piers, rc.Bars(xy, code.steel(420), diameter=16), code=code, deduct=False)


def falling_states(section):
    """States at which N falls as the depth grows, and for each the first depth of the scan that has its N."""
    depths = np.linspace(1000, 8000, 3000)
    scan = section.ultimate(depths, ANGLES[:, None])
    angle, place = np.nonzero((np.diff(scan.n) < 0) & (scan.n[:, 1:] < section.axial_range[1]))
    assert len(angle) > 0
    states = scan[angle, place]
    return states, depths[np.argmax(scan.n[angle] >= states.n[:, None], axis=1)]


@WALLS
def test_a_check_stops_before_the_fold(sizes):
    wall = two_piers(*sizes)
    states, _ = falling_states(wall)
    assert wall.check(states.forces * [1, 2, 2], "constant_n").utilisation.min() > 2 - 1e-7
    assert not wall.check(states.forces * [1, 1 - 1e-6, 1 - 1e-6], "constant_n").passes.all()


@WALLS
def test_a_capacity_by_moment_angle_lies_beyond_the_fold(sizes):
    wall = two_piers(*sizes)
    states, _ = falling_states(wall)
    found = wall.capacity(states.n, moment_angle=states.moment_angle)
    assert (np.hypot(found.mx, found.my) > np.hypot(states.mx, states.my) * (1 - 1e-7)).all()


def test_a_check_stops_at_the_tip_of_the_fold_of_a_narrow_joint():
    """Depths of 1860.9, 1905.8 and 1906.0 carry this N, with 11,992, 11,826 and 11,826 kNm."""
    code, levels = rc.codes.ACI318_19(), np.r_[np.linspace(50, 2330, 9), np.linspace(2450, 3950, 6)]
    piers = rc.Region(box(0, 0, 300, 2380) | box(0, 2400, 300, 4000), code.concrete(28))
    bars = rc.Bars([(x, y) for x in (50, 250) for y in levels], code.steel(420), area=200)
    result = rc.Section(piers, bars, code=code, deduct=False).check([8399e3, 11900e6, 0], "constant_n")
    assert result.utilisation == pytest.approx(11900 / 11826, 1e-4)


@pytest.mark.parametrize("seed", [38, 70])
def test_a_capacity_by_na_angle_is_the_shallowest(seed):
    wall = kept(OPENINGS + seed)
    states, first = falling_states(wall)
    assert (wall.capacity(states.n, na_angle=states.na_angle).depth <= first * (1 + 1e-9)).all()


def test_a_crest_where_one_phi_gives_way_to_the_other_is_not_passed():
    wall, n, angle = kept(OPENINGS + 493), 28622759.30277933, 204.86757929869185
    assert wall.ultimate(3454.3, angle).n > n > wall.ultimate(3465, angle).n
    assert wall.capacity(n, na_angle=angle).depth < 3454.3


@pytest.mark.parametrize("seed", range(3))
def test_every_analysis_on_walls_with_openings(seed):
    assert faults_of(FamilyTrial(OPENINGS + seed, size=0.05).run()) == {}
