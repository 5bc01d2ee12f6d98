"""What the commands share: their options, and how they print."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Callable
from dataclasses import fields
from pathlib import Path
from typing import Annotated, Any, TextIO

import typer

from .._files.meshes import FORMS

FAILS, BAD_INPUT = 1, 2

File = Annotated[str, typer.Argument(metavar="SECTION", help="A section file, TOML or JSON; - reads standard input.")]
Out = Annotated[
    Path | None,
    typer.Option("--out", "-o", help="Write every row to this .csv or .json file; - writes JSON to standard output."),
]
Integrator = Annotated[str, typer.Option("--method", help=f"exact, triangles, rectangles, or fibres: {FORMS}.")]
Peak = Annotated[
    bool, typer.Option("--peak", help="With a softening law, the greatest strength, not that at crushing.")
]
ConstantN = Annotated[
    bool, typer.Option("--constant-n", help="Scale the moments alone. By default N and the moments scale together.")
]
Report = Annotated[Path | None, typer.Option(help="Write a report with the calculation to this .html file.")]
Picture = Annotated[Path | None, typer.Option("--plot", help="Draw the result to this .png, .svg or .pdf file.")]
Threads = Annotated[int | None, typer.Option(min=1, help="How many threads to use; by default all cores.")]


def with_parameters(run: Callable[..., None], parameters: list[inspect.Parameter]) -> Callable[..., None]:
    """Makes Typer see these parameters on a function that takes keywords."""
    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return run


def gathered(**groups: Any) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Lets each of these parameters of a command stand for the fields of a dataclass, which Typer sees in its place."""

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        parameters: list[inspect.Parameter] = []
        for name, own in inspect.signature(command, eval_str=True).parameters.items():
            parameters += (
                inspect.signature(groups[name], eval_str=True).parameters.values() if name in groups else [own]
            )

        @functools.wraps(command)
        def run(**arguments: Any) -> None:
            made = {name: kind(*(arguments.pop(field.name) for field in fields(kind))) for name, kind in groups.items()}
            command(**made, **arguments)

        return with_parameters(run, parameters)

    return decorate


def aligned(head: list[str], rows: list[list[str]], left: int = 1) -> list[str]:
    """The lines of a table whose first `left` columns are aligned left, and the others right."""
    widths = [max(map(len, column)) for column in zip(head, *rows, strict=True)]
    justified = (
        [*map(str.ljust, row[:left], widths), *map(str.rjust, row[left:], widths[left:])] for row in (head, *rows)
    )
    return ["  ".join(cells).rstrip() for cells in justified]


def printable(text: str) -> str:
    """`text` with spaces for its control characters, so that a name from a user's file cannot drive the terminal."""
    return "".join(letter if letter.isprintable() or letter == "\u200d" else " " for letter in text)


def print_lines(lines: list[tuple[str, str]], file: TextIO | None = None) -> None:
    width = max(len(label) for label, _ in lines)
    for label, text in lines:
        print(printable(f"{label:<{width}}  {text}"), file=file)
