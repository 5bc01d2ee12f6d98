"""Runs the command in this process."""

import io
import sys
from contextlib import redirect_stderr, redirect_stdout
from types import SimpleNamespace
from unittest import mock

import pytest
from rcsection._cli import main


def run(*arguments, stdin=""):
    out, err = io.StringIO(), io.StringIO()
    source = io.TextIOWrapper(io.BytesIO(stdin.encode()))
    patch = mock.patch.multiple(sys, argv=["rcsection", *map(str, arguments)], stdin=source)
    with patch, redirect_stdout(out), redirect_stderr(err), pytest.raises(SystemExit) as stop:
        main()
    return SimpleNamespace(code=stop.value.code, out=out.getvalue(), err=err.getvalue())
