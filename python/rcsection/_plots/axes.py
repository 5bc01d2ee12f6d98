"""What all matplotlib pictures share."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from .._files.output import replacing
from .._optional import require

if TYPE_CHECKING:
    from pathlib import Path

BLUE, RED, GREY = "#1f5fa6", "#c8402f", "#6b6b6b"


def given_or_new(ax: Any) -> Any:
    return ax if ax is not None else require("matplotlib.pyplot", "plot").subplots(layout="constrained")[1]


def offscreen(width: float = 6.4, height: float = 4.8) -> Any:
    """Axes that pyplot knows nothing of, so that no window or backend is needed."""
    return require("matplotlib.figure", "plot").Figure((width, height), layout="constrained").subplots()


def save(ax: Any, path: Path) -> None:
    with replacing(path) as temporary:
        ax.figure.savefig(temporary, format=path.suffix[1:].lower(), dpi=150)
