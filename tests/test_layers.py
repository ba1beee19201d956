"""Imports run one way and close no circle, those inside functions included; and every folder is installed."""

import ast
import tomllib
from graphlib import CycleError, TopologicalSorter
from importlib.util import resolve_name

import pytest

from studies import ROOT

MAY_IMPORT = {
    "model": set(),
    "mcdm": set(),
    "inputs": {"model"},
    "optimize": {"model"},
    "planning": {"model", "optimize", "mcdm"},
    "reports": {"model", "mcdm", "planning"},
}


def modules():
    """Each module's source, by its name when installed."""
    found = {}
    for folder in (*MAY_IMPORT, "api", "cli", "desk"):
        for path in (ROOT / folder).rglob("*.py"):
            parts = path.relative_to(ROOT).with_suffix("").parts
            found[".".join(["freightfront", *parts[folder == "api" :]])] = path.read_text("utf-8")
    return found


def imports_among(sources):
    graph = {}
    for name, source in sources.items():
        graph[name] = set()
        for node in ast.walk(ast.parse(source)):
            if isinstance(node, ast.ImportFrom) and node.level:
                home = resolve_name("." * node.level + (node.module or ""), name.rpartition(".")[0])
                graph[name] |= {home, *(f"{home}.{alias.name}" for alias in node.names)} & sources.keys()
            elif isinstance(node, ast.Import | ast.ImportFrom):
                assert "freightfront" not in ast.unparse(node), f"{name}: import our own modules relatively"
    return graph


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_layer(layer):
    graph = imports_among(modules())
    used = {other.split(".")[1] for name in graph if name.split(".")[1] == layer for other in graph[name]}
    assert used - {layer} <= MAY_IMPORT[layer]


def test_only_the_command_uses_the_desk():
    graph = imports_among(modules())
    users = {name.split(".")[1] for name in graph if any(other.split(".")[1] == "desk" for other in graph[name])}
    assert users == {"cli", "desk"}
    assert not any(other.split(".")[1] == "cli" for name in graph if ".desk." in name for other in graph[name])


def test_no_import_closes_a_circle():
    graph = imports_among(modules())
    assert len(list(TopologicalSorter(graph).static_order())) == len(graph) > 100


def test_a_circle_through_a_function_would_be_seen():
    sources = {"p.a": "from .b import x", "p.b": "def late():\n    from . import a"}
    with pytest.raises(CycleError):
        TopologicalSorter(imports_among(sources)).prepare()


def test_every_package_is_installed():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["tool"]["setuptools"]["packages"]
    assert {name.rpartition(".")[0] for name in modules()} <= set(listed)
