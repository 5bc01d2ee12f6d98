"""Sections with hard surfaces. They are written out, so that no change to the random families can lose them."""

from pathlib import Path

import rcsection as rc

FOLDER = Path(__file__).parents[1] / "data" / "hard-sections"


def kept(number, kind="drawn"):
    """The section in the file of this kind and number. Most are "drawn" as engineers do."""
    return rc.read_section(FOLDER / f"{kind}-{number}.toml")
