"""What the commands share: their options, the summary's head, and where results go."""

from __future__ import annotations

import re
import sys
from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, TextIO

import numpy as np
import typer

from .._fibres import Fibres
from .._files import output
from .._read import read_section
from .._units import Units

if TYPE_CHECKING:
    from .._state import State

SIGNS = "compression is positive; +Mx compresses the top (+y), +My the right (+x)"

File = Annotated[str, typer.Argument(metavar="SECTION", help="A section file, TOML or JSON; - reads standard input.")]
Out = Annotated[
    Path | None,
    typer.Option("--out", "-o", help="Write every row to this .csv or .json file; - writes JSON to standard output."),
]
Integrator = Annotated[
    str, typer.Option("--method", help="exact, triangles, rectangles, or a fibre grid such as 25x25.")
]
Threads = Annotated[int | None, typer.Option(min=1, help="How many threads to use; by default all cores.")]


def method_of(text: str) -> Any:
    cells = re.fullmatch(r"(\d{1,9})x(\d{1,9})", text)
    if cells:
        return Fibres(int(cells[1]), int(cells[2]))
    if text not in ("exact", "triangles", "rectangles"):
        raise ValueError(f"--method must be exact, triangles, rectangles or a grid such as 25x25, not {text!r}")
    return text


def printable(text: str) -> str:
    """Names come from users' files, and must not drive the terminal."""
    return "".join(letter if letter.isprintable() or letter == "\u200d" else " " for letter in text)


def print_lines(lines: list[tuple[str, str]], file: TextIO | None = None) -> None:
    width = max(len(label) for label, _ in lines)
    for label, text in lines:
        print(printable(f"{label:<{width}}  {text}"), file=file)


def figure(value: float, scale: float = 0.0) -> str:
    """Six significant digits, and zero for what is mere rounding beside `scale`."""
    if abs(value) <= 1e-9 * abs(scale):
        return "0"
    return f"{value:.0f}" if 1e5 <= abs(value) < 1e15 else f"{value:.6g}"


class Job:
    """One run of a command on one section."""

    def __init__(self, file: str, out: Path | None, *inputs: str) -> None:
        self.out = out
        self.piped = str(out) == "-"
        self._inputs = [Path(name) for name in (file, *inputs) if name != "-"]
        if not self.piped:
            self.check_target(out, ".csv", ".json")
        self.section = read_section(file)
        self.units = self.section.units or Units()
        self.title = self.section.name or ("section" if file == "-" else Path(file).name)
        self._lines: list[tuple[str, str]] = []

    def check_target(self, path: Path | None, *suffixes: str) -> None:
        """Refuses, before any work, a file that could not or should not be written."""
        if path is None:
            return
        if path.suffix.lower() not in suffixes:
            raise ValueError(f"{path}: the name must end in {' or '.join(suffixes)}")
        if not path.parent.is_dir():
            raise ValueError(f"{path}: the folder {path.parent} does not exist")
        if path.exists() and any(source.exists() and path.samefile(source) for source in self._inputs):
            raise ValueError(f"{path} is an input: write the results to another file")

    def force(self, n: float) -> str:
        return f"{figure(n / self.units.scale[0])} {self.units.force}"

    def moment(self, moment: float, scale: float = 0.0) -> str:
        return f"{figure(moment / self.units.scale[1], scale / self.units.scale[1])} {self.units.moment}"

    def say(self, label: str, text: str) -> None:
        self._lines.append((label, text))

    def state_columns(self, state: State) -> dict[tuple[str, str], Any]:
        """Columns by name and unit."""
        units, (force, moment, _) = self.units, self.units.scale
        return {
            ("N", units.force): state.n / force,
            ("Mx", units.moment): state.mx / moment,
            ("My", units.moment): state.my / moment,
            ("na_angle", "deg"): state.na_angle,
            ("moment_angle", "deg"): state.moment_angle,
            ("depth", units.length): state.depth,
            ("e0", ""): state.strain[..., 0],
            ("kx", f"1/{units.length}"): state.strain[..., 1],
            ("ky", f"1/{units.length}"): state.strain[..., 2],
            ("limit", ""): state.limit,
            ("status", ""): state.status,
        }

    def finish(self, columns: Mapping[tuple[str, str], Any], **facts: Any) -> None:
        """Writes the rows, and then prints the summary."""
        x, y = self.section.reference
        if self.out is not None and self.out.suffix.lower() == ".csv":
            rows = np.size(next(iter(columns.values())))
            constant = {("x_ref", self.units.length): x, ("y_ref", self.units.length): y}
            table = {**columns, **{key: np.full(rows, value) for key, value in constant.items()}}
            named = {f"{name} [{unit}]" if unit else name: values for (name, unit), values in table.items()}
            output.write_text(self.out, output.as_csv(named))
        elif self.out is not None:
            head = {"name": self.title, "units": asdict(self.units), "signs": SIGNS, "reference": [x, y]}
            rows_by_name = {name: np.ravel(values) for (name, _), values in columns.items()}
            content = output.as_json({**head, **facts, "columns": rows_by_name})
            if self.piped:
                sys.stdout.write(content)
            else:
                output.write_text(self.out, content)
        if self.out is not None and not self.piped:
            self.say("written", str(self.out))
        self._print()

    def _print(self) -> None:
        section, length = self.section, self.units.length
        gross = section.gross_properties()
        x, y = (figure(value, gross.area**0.5) for value in section.reference)
        origin = "the centroid of the gross area" if section.reference == gross.centroid else "as given"
        steel = f"{figure(section.steel_area)} {length}2 ({section.steel_area / gross.area:.2%})"
        lines = [
            ("section", self.title),
            ("area", f"{figure(gross.area)} {length}2 gross, reinforcement {steel}"),
            ("signs", SIGNS),
            ("reference", f"moments are about ({x}, {y}) {length}, {origin}"),
            *self._lines,
        ]
        print_lines(lines, sys.stderr if self.piped else sys.stdout)
