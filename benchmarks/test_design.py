"""Choosing bars, from a new section to its answer."""

import numpy as np
import rcsection as rc


def test_a_large_column(timed, noted):
    code, outline, rng = rc.codes.EC2_2004(), rc.shapes.Rectangle(1250, 1250), np.random.default_rng(0)
    angle, size = rng.uniform(0, 2 * np.pi, 50), rng.uniform(2e9, 6.5e9, 50)
    loads = np.c_[rng.uniform(0, 25e6, 50), size * np.cos(angle), size * np.sin(angle)]

    def design():
        bars = rc.Bars.perimeter(outline, code.steel("B500B"), clear_cover=30, tie=10, nx=4, ny=4, diameter=25)
        section = rc.Section(rc.Region(outline, code.concrete("C30/37")), bars)
        return rc.design_bars(section, loads, sizes=[12, 14, 16, 20, 25, 28, 32, 40], threads=1)

    found = timed("a design", design)
    noted("layouts of a design [count]", found.candidates)
    assert (found.passes, found.governs) == (True, "loads")
    assert found.candidates >= 3000
