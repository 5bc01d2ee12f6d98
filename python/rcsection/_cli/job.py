"""One run of a command on one section: its summary, and where its results go."""

from __future__ import annotations

import re
import sys
from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from .._base.figures import figure
from .._files import atomic, output, sections
from .._files.meshes import method_of
from .._files.opened import SIGNS, Opened
from .._model.describe import carries_tension
from .._model.fibres import Method
from .._plots import axes
from .._section import Section
from . import doubts
from .common import aligned, print_lines, printable

_KINDS = {"n": "force", "x": "length", "y": "length", "area": "area"}
_KINDS |= dict.fromkeys(("mx", "my", "moment"), "moment") | dict.fromkeys(("kx", "ky", "curvature"), "curvature")
_KINDS_BY_END = {"angle": "angle", "stress": "stress", "depth": "length", "ref": "length"}


class Job(Opened):
    def __init__(
        self,
        file: str,
        out: Path | None,
        other_input: str | None = None,
        *,
        creep: float | None = None,
        stepwise: bool = False,
        lenient: bool = False,
    ) -> None:
        """Reads the section. The keywords are as for `Opened`."""
        if file == other_input == "-":
            raise ValueError("standard input can hold the section or the loads, not both")
        self.out = out
        self.piped = str(out) == "-"
        self._inputs = file, other_input
        if not self.piped:
            self.check_target(out, ".csv", ".json")
        super().__init__(file, creep=creep, stepwise=stepwise, lenient=lenient)
        #: The kind of quantity of each result column, as `Units._of` takes it.
        self.kinds = dict(_KINDS)
        self._lines: list[tuple[str, str]] = []
        self._closing: list[str] = []
        self._method: dict[str, str] = {}

    def method(self, given: str) -> Method:
        """The outputs name it, unless it is the default."""
        if given != "exact":
            self._method = {"method": given}
        return method_of(given)

    def as_designed(self) -> Section:
        """The section with the laws that the file gives it."""
        with self.blamed():
            return sections.Model(self.file, folder=sections.folder_of(self.path)).section()

    def cracking_data(self) -> tuple[float, float] | None:
        """The code's tensile strength and modulus, if all the concrete is of one grade and carries no tension."""
        used = {part.law for part in self.section.parts if part.law._facts.is_concrete}
        materials: list[Any] = [self.file.materials[name] for name, law in self.model.materials.items() if law in used]
        strengths = {self.model.tensile_strength(material) for material in materials}
        if len(strengths) != 1 or (fct := strengths.pop()) is None or any(map(carries_tension, used)):
            return None
        assert self.model.code
        return fct, self.model.code.concrete(materials[0].grade, "service")._facts.modulus

    def check_target(self, path: Path | None, *suffixes: str) -> None:
        atomic.check_target(path, suffixes, self._inputs)

    def check_picture(self, path: Path | None) -> None:
        self.check_target(path, ".png", ".svg", ".pdf")

    def draw(self, result: Any, path: Path | None) -> None:
        if path is not None:
            axes.save(result.plot(axes.offscreen()), path)
            self.say("drawn", str(path))

    def force(self, n: float) -> str:
        return f"{figure(n / self.units.scale[0])} {self.units.force}"

    def moment(self, moment: float, scale: float = 0.0) -> str:
        return f"{figure(moment / self.units.scale[1], scale / self.units.scale[1])} {self.units.moment}"

    def materials(self) -> dict[str, str]:
        """A description of each material by name: its grade, if it has one, and its law."""
        found = {}
        for name, law in self.model.materials.items():
            grade = getattr(self.file.materials[name], "grade", None)
            rounded = re.sub(r"\d+\.\d+(e[-+]\d+)?", lambda number: figure(float(number[0])), repr(law))
            found[name] = (
                rounded if grade is None else f"{grade if isinstance(grade, str) else figure(grade)}, as {rounded}"
            )
        return found

    def say(self, label: str, words: str) -> None:
        self._lines.append((label, words))

    def say_materials(self) -> None:
        for name, words in self.materials().items():
            self.say("material", f"{name}: {words}")

    def show(self, head: list[str], rows: list[list[str]]) -> None:
        """Adds a table under the summary, with its first column aligned left and the others right."""
        self._closing += ["", *aligned(head, rows)]

    def conclude(self, *lines: str) -> None:
        self._closing += ["", *lines]

    def _unit(self, name: str) -> tuple[str, float]:
        """The unit in which the result column `name` is shown, and that unit's size in the section's own units."""
        plain = re.sub("^(ultimate|given|other|design)_", "", name)
        return self.units._of(self.kinds.get(name, self.kinds.get(plain, _KINDS_BY_END.get(name.split("_")[-1], ""))))

    def converted(self, columns: Mapping[str, Any]) -> dict[str, Any]:
        return {
            name: values if (size := self._unit(name)[1]) == 1 else values / size for name, values in columns.items()
        }

    def heading(self, name: str) -> str:
        unit = self._unit(name)[0]
        return output.heading(name) + (f" [{unit}]" if unit else "")

    def lines(self) -> list[tuple[str, str]]:
        return [("section", self.title), *self.facts(), *self._method.items(), *self._lines]

    def finish(self, columns: Mapping[str, Any], **facts: Any) -> None:
        """Writes the rows, which come in the section's own units, and then prints the summary."""
        (x, y), table = self.section.reference, self.converted(columns)
        basis = {"code": self.basis, "scope": self.scope} | self._method
        warnings = [words for _, words in doubts.lines()]
        if self.out is not None and self.out.suffix.lower() == ".csv":
            rows = len(next(iter(table.values())))
            table |= {"x_ref": np.full(rows, x), "y_ref": np.full(rows, y)}
            remarks = basis | ({"warnings": "; ".join(warnings)} if warnings else {})
            output.write_csv(self.out, {self.heading(name): values for name, values in table.items()}, remarks)
        elif self.out is not None:
            head = {"name": self.title, "units": asdict(self.units), "signs": SIGNS, "reference": [x, y], **basis}
            columns = {output.heading(name): values for name, values in table.items()}
            content = output.as_json({**head, "warnings": warnings, **facts}, columns)
            if self.piped:
                sys.stdout.writelines(content)
            else:
                atomic.write_text(self.out, content)
        if self.out is not None and not self.piped:
            self.say("written", str(self.out))
        stream = sys.stderr if self.piped else sys.stdout
        print_lines(self.lines() + doubts.lines(), stream)
        for line in self._closing:
            print(printable(line), file=stream)
