"""The rcsection command."""

from __future__ import annotations

import atexit
import gc
import json
import os
import re
import sys
import traceback
from typing import Annotated

import typer

from .._base import core
from .._base.errors import InputError, Keys
from .._base.portable import RESULT_VERSION
from . import building, checking, design, doubts, loads, meshes, service, show, strength, studies
from .common import BAD_INPUT

INTERNAL_ERROR = 3
#: As a shell reports a program that SIGPIPE has ended.
CLOSED_PIPE = 141

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode="markdown",
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"rcsection {core.__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Exact analysis of reinforced-concrete sections under axial force and biaxial bending.

    Each command reads a section file, TOML or JSON. Compression is positive; +Mx compresses the top and +My
    the right. Forces and moments are in the file's units: kN and kN·m, or kip and kip·ft, unless it says
    otherwise. Start with `rcsection check examples/ec2-column.toml examples/forces.csv --report report.html`.
    """


for panel, commands in {
    "The section": (show.show,),
    "Under loads": (checking.check, building.building, loads.steel, loads.stresses, service.service),
    "Choosing bars": (design.bars, design.design),
    "Strength": (strength.capacity, strength.diagram, strength.surface, strength.curvature),
    "Studies and other programs": (studies.sweep, meshes.compare, studies.schema),
}.items():
    for command in commands:
        app.command(rich_help_panel=panel)(command if command is studies.schema else doubts.may_warn(command))


def _as_json(message: str, path: Keys = ()) -> None:
    """Where the result would have been JSON on standard output, the error is too."""
    if re.search(r"\0(--out[=\0]|-o\0?)-\0", "\0".join([*sys.argv, ""])):
        print(json.dumps({"version": RESULT_VERSION, "error": {"message": message, "path": path}}))


def _run() -> int:
    try:
        app(windows_expand_args=False)  # A pattern such as "SLS*" chooses load cases, not files.
    except SystemExit as stop:
        cause = stop.__context__
        if isinstance(cause, BrokenPipeError):  # Typer exits with 1 for that, which here means that a load fails.
            raise cause from None
        if cause and hasattr(cause, "format_message"):  # A bad option, which Typer has explained.
            _as_json(cause.format_message())
        return int(stop.code or 0)
    except (ValueError, ImportError, MemoryError, OSError) as error:
        of_file = isinstance(error, OSError) and error.filename and f"{error.filename}: {error.strerror}"
        message = of_file or str(error) or "out of memory"
        print(f"error: {message}", file=sys.stderr)
        _as_json(message, error.path if isinstance(error, InputError) else ())
        return BAD_INPUT
    except Exception:  # Python too would exit with 1.
        traceback.print_exc()
        _as_json("internal error")
        return INTERNAL_ERROR
    return 0


def main() -> None:
    atexit.register(gc.freeze)  # A last collection of all that was imported would add a fifth to a short run.
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    try:
        code = _run()
        sys.stdout.flush()
    except BrokenPipeError:
        code = CLOSED_PIPE
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # Python flushes again as it exits.
    sys.exit(code)
