"""Peak memory beyond the inputs and results, each size in a process of its own."""

import subprocess
import sys
from pathlib import Path

import pytest

PROBE = """
import resource, numpy as np, workload
section, count = workload.column(), {count}
n, angle = np.full(count, 1e6), np.full(count, 30.0)
section.capacity(n[:5000], na_angle=angle[:5000])
before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
state = section.capacity(n, na_angle=angle)
print((resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before) / 2**10 - state._records.nbytes / 2**20)
"""


def probe(code):
    return float(subprocess.check_output([sys.executable, "-c", code], cwd=Path(__file__).parent))


@pytest.mark.skipif(sys.platform != "linux", reason="ru_maxrss is in kB on Linux alone")
@pytest.mark.parametrize("count", [200_000, 2_000_000, 20_000_000])
def test_extra_memory_of_a_batch(noted, count):
    extra = probe(PROBE.format(count=count))
    noted(f"extra memory, {count:,} capacities [MiB]", extra)
    assert extra < 8
