"""Writes tests/data/opensees-patches.json. Run it with openseespy installed."""

import json
from pathlib import Path

import openseespy.opensees as ops

# OpenSees has tension positive, and strain = e - y*kz + z*ky. Its y is ours, and its z our x.
PATCHES = {
    "rect": ("rect", 1, 7, 5, -300.0, -200.0, 300.0, 200.0),
    "circ": ("circ", 1, 10, 4, 0.0, 0.0, 0.0, 300.0, 0.0, 360.0),
    "annulus": ("circ", 1, 7, 3, 0.0, 0.0, 200.0, 300.0, 0.0, 360.0),
}
PLANES = (5e-4, 6.4e-6, 4.8e-6), (1e-3, -3e-6, 1e-6), (-1e-3, 1e-5, -7e-6)


def forces(patch, plane):
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.uniaxialMaterial("ElasticPP", 1, 20e3, 1e-3)
    ops.section("Fiber", 1, "-GJ", 1.0)
    ops.patch(*patch)
    ops.node(1, 0.0, 0.0, 0.0)
    ops.node(2, 0.0, 0.0, 0.0)
    ops.fix(1, 1, 1, 1, 1, 1, 1)
    ops.fix(2, 0, 1, 1, 0, 0, 0)
    ops.element("zeroLengthSection", 1, 1, 2, 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for dof, value in (1, -plane[0]), (6, plane[1]), (5, -plane[2]):
        ops.sp(2, dof, value)
    ops.constraints("Transformation")
    ops.system("FullGeneral")
    ops.numberer("Plain")
    ops.algorithm("Linear")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    assert ops.analyze(1) == 0
    n, mz, my, _ = ops.eleResponse(1, "section", "force")
    return -n, mz, -my


if __name__ == "__main__":
    found = {name: [(plane, forces(patch, plane)) for plane in PLANES] for name, patch in PATCHES.items()}
    source = f"OpenSees {ops.version()}, by tests/support/opensees_patches.py: planes, each with its forces"
    (Path(__file__).parents[1] / "data/opensees-patches.json").write_text(json.dumps({"source": source} | found) + "\n")
