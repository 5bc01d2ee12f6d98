"""The quick solvers must not pass over a state. `ultimate` gives the states here, and it solves nothing."""

import numpy as np
import pytest
import rcsection as rc
from support.families import draw_family
from support.real_sections import SECTIONS
from support.sections import scales
from support.trials import Trial

pytestmark = pytest.mark.usefixtures("instruction_set")


def states(section, count):
    """Within the caps, with the neutral axis in the section; half of them with it nearly along a face."""
    rng, (low, high) = np.random.default_rng(0), section.axial_range
    angle = np.r_[rng.uniform(0, 360, count // 2), 90 * rng.integers(4, size=count // 2) + rng.normal(0, 2, count // 2)]
    depth = section.capacity(low + (high - low) * rng.uniform(0.05, 0.9, count), na_angle=angle).depth
    found = section.ultimate(depth * rng.uniform(0.7, 1.1, count), angle)
    return found[(low < found.n) & (found.n < high)]


@pytest.mark.parametrize("name", ["beam", "aci_t_beam", "aci_column", "u_wall", "t_wall", "aci_t_wall", "girder"])
def test_no_state_lies_before_the_first_crossing(name):
    section = SECTIONS[name]()
    assert section.check(states(section, 4000).forces).utilisation.min() > 1 - 1e-7


@pytest.mark.parametrize("name", ["beam", "u_wall", "t_wall", "girder", "overstressed_girder"])
def test_no_state_lies_beyond_the_capacity_in_its_direction(name):
    section = SECTIONS[name]()
    known = states(section, 4000)
    found = section.capacity(known.n, moment_angle=known.moment_angle)
    assert (np.hypot(found.mx, found.my) > np.hypot(known.mx, known.my) - 1e-7 * scales(section)[1]).all()


@pytest.mark.parametrize("code", [rc.codes.ACI318_19(), rc.codes.ACI318_25(), None], ids=repr)
@pytest.mark.parametrize("name", ["aci_t_beam", "aci_column", "aci_t_wall"])
def test_no_state_is_shallower_than_the_capacity_under_its_n(name, code):
    section = rc.Section(*SECTIONS[name]().parts, code=code)
    known = states(section, 20_000)
    found = section.capacity(known.n, na_angle=known.na_angle)
    assert found.ok.all()
    assert (found.depth < known.depth * (1 + 1e-6)).all()


@pytest.mark.parametrize(
    ("seed", "n", "angle"), [(30103, 11927510.497983782, 15.845158351431134), (30373, 9490290.483252935, 180)]
)
def test_a_narrow_crest_of_phi_times_n_is_not_passed(seed, n, angle):
    section = draw_family(seed)
    depth = section.capacity(n, na_angle=angle).depth
    assert section.ultimate(depth * np.linspace(0.5, 1 - 1e-6, 5000), angle).n.max() < n


def test_a_line_that_only_touches_a_ridge_carries_nothing_before_it():
    section, load = Trial(20000).section, [10020.835593325, -9659.315873561, -5449.558777187]
    assert section.equilibrium(load).status == "out_of_range"
    assert not section.check(load, "constant_n").passes


def test_a_capacity_lies_beyond_a_narrow_fold():
    section = draw_family(20004)
    known = section.ultimate(2582.4720420806975, -75.70778473649324)
    assert section.capacity(known.n, moment_angle=known.moment_angle).mx == pytest.approx(known.mx, rel=1e-8)


def test_a_nearer_sheet_far_along_a_ridge_counts():
    """Just past 90 degrees this wall's moment hardly turns, and ten degrees on the block's edge passes a bar."""
    section, n = draw_family(21047), -5.04172193e6
    assert section.check(section.capacity(n, na_angle=99.81126).forces, "constant_n").utilisation > 1 - 1e-7


def test_a_surface_that_winds_twice_around_the_axis_is_left_twice():
    section, known = Trial(20133).section, np.array([9066766.23454481, 58027449.54026799, 28012515.71746166])
    state = section.capacity(known[0], moment_angle=np.degrees(np.arctan2(known[2], known[1])))
    assert state.mx == pytest.approx(known[1], rel=1e-8)
