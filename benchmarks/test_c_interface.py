"""A frame solver's state determination through the C interface, by the size of its batches."""

import os
import subprocess
from pathlib import Path

import pytest

PREFIX = os.environ.get("RCSECTION_PREFIX")


@pytest.mark.skipif(not PREFIX, reason="set RCSECTION_PREFIX to where `cmake --install` put the package")
def test_forces_with_the_tangent(noted, tmp_path):
    library = next(Path(PREFIX).glob("lib*/librcsection_c.so"))
    source, program = Path(__file__).with_name("state_determination.c"), tmp_path / "program"
    subprocess.run(
        ["cc", "-O2", f"-I{PREFIX}/include", source, library, f"-Wl,-rpath,{library.parent}", "-o", program], check=True
    )
    lines = subprocess.check_output(program, text=True).splitlines()
    for batch, threads, seconds in map(str.split, lines):
        noted(f"rcs_forces, batches of {batch}, threads={threads}", float(seconds))
    assert len(lines) == 4
