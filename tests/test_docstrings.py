"""Every public name has a docstring. Those of classes and functions list the parameters, and their examples run."""

import doctest
import inspect
import re
import shutil

import numpy as np
import pytest
import rcsection as rc
from matplotlib import pyplot
from rcsection import papers
from rcsection.papers import barros, barros_martins, di_laora, martinez
from support.sections import EXAMPLES, ROOT

MODULES = rc, rc.laws, rc.shapes, rc.codes, papers, barros, barros_martins, di_laora, martinez
# Users get these from the library, or use them as types. They never call them.
NOT_CALLED = (rc.State, rc.Check, rc.Comparison, rc.Extremes, rc.Loads, rc.Properties, rc.RequiredSteel, rc.Study)
NOT_CALLED += (rc.BarDesign, rc.Building, rc.ColumnCheck, rc.Service)
BASES = rc.laws.Law, rc.shapes.Shape, rc.codes.Code


def public():
    """Each class, function, method and property once, by the first name that leads to it."""
    found = {}
    for module in MODULES:
        for name in module.__all__:
            if not callable(item := getattr(module, name)):
                continue
            found.setdefault(item, f"{module.__name__}.{name}")
            for key, member in inspect.getmembers(item) if inspect.isclass(item) and item is not rc.Study else ():
                if not key.startswith("_") and (inspect.isfunction(member) or isinstance(member, property)):
                    found.setdefault(member, f"{module.__name__}.{name}.{key}")
    return {name: item for item, name in found.items()}


PUBLIC = public()
CALLABLES = [name for name, item in PUBLIC.items() if callable(item)]


def run_examples(name, names):
    test = doctest.DocTestParser().get_doctest(inspect.cleandoc(PUBLIC[name].__doc__), names, name, None, None)
    output = []
    result = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(
        test, out=output.append, clear_globs=False
    )
    assert not result.failed, "".join(output)
    return result.attempted, test.globs


@pytest.mark.parametrize("name", PUBLIC)
def test_the_docstring_and_its_examples(name, tmp_path, monkeypatch):
    assert PUBLIC[name].__doc__
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    names = {"np": np, "rc": rc}
    attempted, _ = run_examples(name, names | {"column": run_examples("rcsection.Section", names)[1]["column"]})
    pyplot.close("all")
    assert attempted or name not in CALLABLES


@pytest.mark.parametrize("name", CALLABLES)
def test_every_parameter_is_described(name):
    item = PUBLIC[name]
    described = re.search(r"Parameters\n-+\n(.*?)(\n\n\w+\n---|\Z)", inspect.getdoc(item), re.DOTALL)
    listed = (
        re.findall(r"\w+", " ".join(re.findall(r"^[^\s:][^:\n]*", described[1], re.MULTILINE))) if described else []
    )
    parameters = list(inspect.signature(item).parameters)
    if inspect.isclass(item) and (issubclass(item, NOT_CALLED) or item in BASES):
        parameters = []
    elif parameters[:1] == ["self"] or name.startswith("rcsection.Section."):
        parameters = parameters[1:]
    assert sorted(listed) == sorted(parameters)


@pytest.mark.parametrize("name", [name for name in PUBLIC if name not in CALLABLES])
def test_the_summary_of_a_property_has_no_colon(name):
    """Sphinx would show all before the colon as the property's type."""
    assert ":" not in PUBLIC[name].__doc__.splitlines()[0]


def test_the_reference_page_has_every_public_name():
    page = (ROOT / "docs" / "api.md").read_text()
    listed = set(re.findall(r"^\.\. auto\w+:: ([\w.]+)", page, re.MULTILINE))
    wanted = {f"rcsection.{name}" for name in rc.__all__} | {module.__name__ for module in MODULES[1:]}
    assert listed == wanted - {"rcsection.__version__"}
