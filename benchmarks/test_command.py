"""From a table of 100,000 loads to the verdict, start-up included."""

import subprocess
import sys

import numpy as np
import peers
import pytest
import rcsection as rc
from peers import peer_or_skip
from workload import EXAMPLES, workload


@pytest.mark.parametrize("name", ["column", "ec2-column", "aci-column", "l-wall"])
def test_check(timed, tmp_path, name):
    section, rng, count = rc.read_section(EXAMPLES / f"{name}.toml"), np.random.default_rng(0), 100_000
    low, high = section.axial_range
    ultimate = section.capacity(rng.uniform(0.6 * low, 0.8 * high, count), na_angle=rng.uniform(0, 360, count))
    loads = ultimate.forces * rng.uniform(0.1, 0.7, (count, 1)) / section.units.scale
    force, moment = section.units.force, section.units.moment
    rows = (f"ULS{i},{n:.2f},{mx:.2f},{my:.2f}\n" for i, (n, mx, my) in enumerate(loads.tolist()))
    (tmp_path / "loads.csv").write_text(f"case,N [{force}],Mx [{moment}],My [{moment}]\n" + "".join(rows))
    command = [sys.executable, "-m", "rcsection", "check", EXAMPLES / f"{name}.toml", tmp_path / "loads.csv"]
    printed = timed(f"100,000 rows to a verdict, {name}", lambda: subprocess.check_output(command, text=True), rounds=3)
    assert "PASSES under 100,000" in printed


def test_genkai(timed):
    call, _ = peer_or_skip(peers.Genkai).capacity(workload().n[:5000], workload().angle[:5000])
    assert len(timed("5,000 genkai capacities", call, rounds=2, warm=False)) == 5000
