"""Peak memory beyond the inputs and results, each size in a process of its own."""

import subprocess
import sys
from pathlib import Path

import pytest

PROBE = """
import numpy as np, workload
# Unlike ru_maxrss, this does not start from the parent's peak.
peak = lambda: int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
section, count = workload.column(), {count}
n, angle = np.full(count, 1e6), np.full(count, 30.0)
section.capacity(n[:5000], na_angle=angle[:5000])
before = peak()
state = section.capacity(n, na_angle=angle)
print((peak() - before) / 2**10 - state._records.nbytes / 2**20)
"""


def probe(code):
    return float(subprocess.check_output([sys.executable, "-c", code], cwd=Path(__file__).parent))


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
@pytest.mark.parametrize("count", [200_000, 2_000_000, 20_000_000])
def test_extra_memory_of_a_batch(noted, count):
    extra = probe(PROBE.format(count=count))
    noted(f"extra memory, {count:,} capacities [MiB]", extra)
    assert abs(extra) < 8
