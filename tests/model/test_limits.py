"""Past a stated limit, the refusal is clear and takes little memory."""

import subprocess
import sys

import numpy as np
import pytest
import rcsection as rc

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the memory cap needs Linux")

START = """
import os, resource, sys
os.environ["OPENBLAS_NUM_THREADS"] = "1"
import numpy as np, rcsection as rc
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + (600 << 20),) * 2)
concrete, steel = rc.laws.ParabolaRectangle(20), rc.laws.ElasticPlastic(435, 2e5)
region = rc.Region(rc.shapes.Rectangle(400, 600), concrete)
section = rc.Section(region, rc.Bars([(0, 0)], steel, 100))
circle = lambda n: np.c_[np.cos(t := np.arange(n) * 2 * np.pi / n), np.sin(t)] * 100
def sparse(megabytes):
    with open("big", "wb") as file:
        file.truncate(megabytes << 20)
    return "big"
def text(content):
    with open("text", "w") as file:
        file.write(content)
    return "text"
for call in sys.argv[1:]:
    try:
        print("accepted", type(eval(call)))
    except ValueError as error:
        print(error)
"""
CALLS = {
    "rc.shapes.Polygon(circle(10_002))": "limit of 10000",
    "rc.Section(rc.Region(rc.shapes.Polygon(circle(10_000)), concrete)).capacity(1e5).mx": "accepted",
    "rc.Section(*[rc.Region(rc.shapes.Circle(1, (i, 0)), concrete) for i in range(1001)])": "limit of 1000",
    "rc.Bars(circle(100_001), steel, 1)": "limit of 100000",
    "rc.Bars.ring(100, steel, count=10**12, area=1)": "to 100000",
    "rc.Section(region, *[rc.Bars.ring(100, steel, count=100_000, area=0.01)] * 5000)": "limit of 100000",
    "rc.Section(region, rc.Bars.ring(100, steel, count=100_000, area=0.01)).capacity(0).mx": "accepted",
    "rc.Section(region, rc.Bars(circle(2001), steel, 1, prestrain=np.linspace(0, 1e-3, 2001)))": "more than 2000",
    "rc.laws.Piecewise(np.linspace(0, 0.01, 1001), np.linspace(0, 1, 1001))": "1000",
    "rc.Fibres(10**5, 10**5)": "limit of 4,000,000",
    "section.forces([0, 0, 0], method=rc.Fibres(2000, 2000))": "accepted",
    "section.surface(10**6, 10**6)": "limit of 50,000,000",
    "section.diagram(np.zeros(10**4), 10**6)": "limit of 50,000,000",
    "section.moment_curvature(np.zeros(10**4), points=10**6)": "limit of 50,000,000",
    "section.capacity(np.zeros((10**5, 1)), na_angle=np.zeros(10**5))": "limit of 1000000000",
    "rc.sweep(abs, dict.fromkeys('abcde', range(1000)), abs)": "pass samples=True",
    "rc.read_section(sparse(17))": "limit of 16 MiB",
    "rc.read_loads(sparse(10_000))": "limit of 256 MiB",
    "rc.read_loads(text('N [N],Mx [Nm],My [Nm]' + ',' * 31_000_000))": "limit of 16,384",
}


def test_limits(tmp_path):
    lines = subprocess.check_output([sys.executable, "-c", START, *CALLS], cwd=tmp_path, text=True).splitlines()
    assert {call: line for (call, words), line in zip(CALLS.items(), lines, strict=True) if words not in line} == {}


@pytest.mark.parametrize("load", [[1e6, 0, 0], [10**6, 0, 0]], ids=["floats", "integers"])
def test_two_billion_loads_are_refused_before_they_are_copied(load):
    concrete, steel = rc.laws.ParabolaRectangle(20), rc.laws.ElasticPlastic(435, 200e3)
    section = rc.Section(rc.Region(rc.shapes.Circle(400), concrete), rc.Bars.ring(150, steel, count=8, diameter=20))
    for call in section.check, section.required_steel, section.equilibrium, rc.Column(section, 3000).check:
        with pytest.raises(ValueError, match="limit"):
            call(np.broadcast_to(load, (2 * 10**9, 3)))
