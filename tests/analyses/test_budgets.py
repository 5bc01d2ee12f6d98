"""How many vectors each solver integrates. A single case has a vector to itself."""

import numpy as np
import pytest
import rcsection as rc
from rcsection import _core
from support.real_sections import SECTIONS
from support.sections import column

pytestmark = pytest.mark.usefixtures("instruction_set")


def cost(call, *arguments, **options):
    before = _core.integrations()
    call(*arguments, **options, threads=1)
    return _core.integrations() - before


def states_of(section):
    rng, (low, high) = np.random.default_rng(0), section.axial_range
    return section.capacity(low + (high - low) * rng.uniform(0.2, 0.8, 60), na_angle=rng.uniform(0, 360, 60))


@pytest.mark.parametrize("name", ["beam", "t_beam", "aci_column", "aci_t_wall", "u_wall", "girder", "hollow_core"])
def test_a_line_is_followed_in_a_dozen_evaluations_and_a_pass_is_proved_in_another(name):
    section = SECTIONS[name]()
    states = states_of(section)
    section.check(states.forces[0])  # A prestressed section finds its origin once.
    assert np.median([cost(section.capacity, each.n, moment_angle=each.moment_angle) for each in states]) <= 14
    assert np.median([cost(section.check, 1.1 * load) for load in states.forces]) <= 14
    assert np.median([cost(section.check, 0.7 * load) for load in states.forces]) <= 24


def test_the_first_answer_costs_no_more_than_any_other():
    section, load = column(), [1.5e6, 3e8, 1e8]
    assert cost(section.check, load) == cost(section.check, load) <= 16


def test_an_axial_load_goes_straight_to_the_tip():
    assert cost(column().check, [7e6, 0, 0]) <= 2


def test_a_diagram_costs_little_more_than_its_points():
    assert cost(column().diagram, 0, 41) <= 82 * 5


@pytest.mark.parametrize("share", [1e-3, 1e-6, 1e-9])
def test_a_cut_close_to_pure_tension_is_bounded(share):
    section = column()
    low, high = section.axial_range
    assert 100 < cost(section.capacity, low + share * (high - low), moment_angle=30) <= 6000


def test_required_steel_takes_a_dozen_checks():
    assert cost(column().required_steel, [1.5e6, 4e8, 0]) <= 300


def test_a_capacity_by_na_angle_and_an_equilibrium_take_their_fixed_steps():
    section = column()
    assert cost(section.capacity, 1.5e6, na_angle=30) == 4
    assert cost(section.equilibrium, [1e6, 2e8, 5e7]) <= 8


def test_a_load_far_outside_is_refused_in_bounded_time():
    section = rc.Section(*SECTIONS["t_wall"]().parts)
    assert cost(section.check, [10 * section.axial_range[1], 1e9, 0], "constant_n") <= 1000
