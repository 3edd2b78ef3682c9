"""Imports run one way: data and model never reach up to components, and model stands alone."""

import ast
import sys

import pytest

from tests.servers import ROOT


def imported(folder):
    for file in (ROOT / folder).rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield node.module


def test_the_model_is_numpy_and_scipy_alone():
    packages = {name.split(".")[0] for name in imported("model")}
    assert packages - sys.stdlib_module_names == {"model", "numpy", "scipy"}
    assert not packages & {"os", "pathlib", "io"}


@pytest.mark.parametrize(
    ("folder", "above"),
    [
        ("data", ("components", "app", "dash", "flask")),
        ("components", ("app",)),
        ("components/results", ("components.charts", "components.pages", "components.web", "components.exports")),
        ("components/charts", ("components.pages", "components.web")),
        ("components/exports", ("components.pages", "components.web")),
    ],
)
def test_no_layer_imports_one_above_it(folder, above):
    names = set(imported(folder))
    assert names
    assert not [name for name in names for layer in above if f"{name}.".startswith(f"{layer}.")]
