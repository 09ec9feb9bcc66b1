import doctest
import inspect
import re
from pathlib import Path

import pytest

import gencech

PUBLIC = {name: getattr(gencech, name) for name in gencech.__all__}
METHODS = {
    f"{name}.{key}": member
    for name, value in PUBLIC.items()
    if inspect.isclass(value)
    for key, member in inspect.getmembers(value, inspect.isfunction)
    if not key.startswith("_")
}
CALLED = {name: value for name, value in PUBLIC.items() if inspect.isfunction(value)}
CALLED |= METHODS | {name: PUBLIC[name] for name in ("Scene", "LiveComplex")}


@pytest.mark.parametrize("name", CALLED)
def test_a_docstring_names_each_parameter_and_its_example_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = inspect.getdoc(CALLED[name])
    prose = text.partition(">>>")[0]
    parameters = inspect.signature(CALLED[name]).parameters.keys() - {"self"}
    assert [each for each in parameters if not re.search(rf"\b{each}\b", prose)] == []
    example = doctest.DocTestParser().get_doctest(text, PUBLIC | {"Path": Path}, name, None, None)
    failed, attempted = doctest.DocTestRunner().run(example)
    assert (failed, attempted > 0) == (0, True)
