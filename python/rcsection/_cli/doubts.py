"""What a command does with doubts: it prints them, and with ``--strict`` exits with an error."""

from __future__ import annotations

import functools
import inspect
import sys
from collections.abc import Callable
from typing import Annotated, Any

import typer

from .._base import doubts
from .common import BAD_INPUT, print_lines, with_parameters

Strict = Annotated[bool, typer.Option("--strict", help="Exit with the code 2 if there is a warning.")]


def lines() -> list[tuple[str, str]]:
    return [("warning", str(doubt)) for doubt in doubts.so_far()]


def counted() -> str:
    """Words to follow a verdict; empty if there is no warning."""
    count = len(doubts.so_far())
    return f", with {count} warning{'s' * (count > 1)}" if count else ""


def may_warn(command: Callable[..., None]) -> Callable[..., None]:
    """Gives a command the option ``--strict``, and gathers its doubts for it to print."""
    option = inspect.Parameter("strict", inspect.Parameter.KEYWORD_ONLY, default=False, annotation=Strict)
    parameters = [*inspect.signature(command, eval_str=True).parameters.values(), option]

    @functools.wraps(command)
    def run(strict: bool, **arguments: Any) -> None:
        code = 0
        with doubts.collected() as found:
            try:
                command(**arguments)
            except typer.Exit as stop:
                code = stop.exit_code
            except ValueError as error:  # A doubt often explains the error, if it is not that error itself.
                if others := [line for line in lines() if line[1] not in str(error)]:
                    print_lines(others, sys.stderr)
                raise
        if strict and found:
            print("error: with --strict, a warning is an error", file=sys.stderr)
        raise typer.Exit(BAD_INPUT if strict and found else code)

    return with_parameters(run, parameters)
