"""Runs the command in this process."""

import io
import re
import sys
from contextlib import redirect_stderr, redirect_stdout
from typing import NamedTuple
from unittest import mock

import pytest
from rcsection._cli import main


class Done(NamedTuple):
    code: int
    out: str
    err: str

    def matches(self, message):
        return re.search(message, self.err)


def run(*arguments, stdin=""):
    out, err = io.StringIO(), io.StringIO()
    source = io.TextIOWrapper(io.BytesIO(stdin.encode()))
    patch = mock.patch.multiple(sys, argv=["rcsection", *map(str, arguments)], stdin=source)
    with patch, redirect_stdout(out), redirect_stderr(err), pytest.raises(SystemExit) as stop:
        main()
    return Done(stop.value.code, out.getvalue(), err.getvalue())
