"""Worked examples from books and programs, within the rounding of their sources."""

import pytest
from support.published import assert_published, queries, section_of, ultimate_state, with_point_bars

pytestmark = pytest.mark.usefixtures("instruction_set")


@queries(lambda _, query: query["type"] != "service" and {"N", "Mx"} & query["expected"].keys())
def test_nominal_strength(case, query):
    section = with_point_bars(section_of(case, query))
    state = ultimate_state(section, case, query)
    ours = {"N": state.n / case["force_factor"], "Mx": state.mx / case["moment_factor"], "c": state.depth}
    if state.n > 0:
        ours["centroid_y"] = section.reference[1] + state.mx / state.n
    assert_published(case, query, ours)
