"""What all matplotlib pictures share."""

from __future__ import annotations

import textwrap
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from .._base.figures import figure
from .._base.optional import require
from .._files.atomic import replacing

if TYPE_CHECKING:
    from pathlib import Path

    from .._section import Section

BLUE, RED, GREY = "#1f5fa6", "#c8402f", "#6b6b6b"


def given_or_new(ax: Any) -> Any:
    return ax if ax is not None else require("matplotlib.pyplot", "plot").subplots(layout="constrained")[1]


def offscreen(width: float = 6.4, height: float = 4.8, projection: str | None = None) -> Any:
    """Axes that pyplot knows nothing of, so that no window or backend is needed."""
    return (
        require("matplotlib.figure", "plot")
        .Figure((width, height), layout="constrained")
        .add_subplot(projection=projection)
    )


def save(ax: Any, path: Path) -> None:
    with replacing(path) as temporary:
        ax.figure.savefig(temporary, format=path.suffix[1:].lower(), dpi=150)


@dataclass(frozen=True)
class Shown:
    """How a section's numbers appear: in its units of force and moment, if it has units."""

    section: Section

    def __post_init__(self) -> None:
        self.section._require_one("a picture")

    @property
    def scale(self) -> Any:
        """What to divide (N, Mx, My) by, to get them in the units that are shown."""
        return np.array(self.section.units.scale if self.section.units else (1.0, 1.0, 1.0))

    def unit(self, quantity: str) -> str:
        return getattr(self.section.units, quantity, "").replace("*", "·")

    def label(self, name: str, quantity: str, per: str = "") -> str:
        return f"{name} [{per}{self.unit(quantity)}]" if self.section.units else name

    @property
    def force_labels(self) -> list[str]:
        return [self.label("N, compression +", "force"), self.label("Mx", "moment"), self.label("My", "moment")]

    @property
    def footnote(self) -> str:
        size = self.section.gross_properties().area ** 0.5
        x, y = (figure(value, size) for value in self.section.reference)
        about = f"moments about ({x}, {y}) {self.unit('length')}".strip()
        return (
            f"{textwrap.fill(str(self.section.code), 64)}\n{about}; section strength only"
            if self.section.code
            else about
        )

    def finish(self, ax: Any, xlabel: str, ylabel: str) -> Any:
        ax.set(xlabel=xlabel, ylabel=ylabel)
        ax.set_title(self.footnote, loc="left", size=7, color=GREY)
        return ax
