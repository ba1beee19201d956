"""Imports run one way and close no circle, those inside functions included; and every folder is installed."""

import ast
import tomllib
from graphlib import CycleError, TopologicalSorter
from importlib.util import resolve_name

import pytest

import freightfront as ff
from studies import ROOT

MAY_IMPORT = {
    "model": set(),
    "mcdm": set(),
    "inputs": {"model"},
    "ledger": {"model"},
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


def test_no_report_imports_another_and_the_kit_imports_none():
    graph = imports_among(modules())
    folders = {name: name.split(".")[2] for name in graph if name.startswith("freightfront.reports.")}
    crossings = {(folders[name], folders[other]) for name in folders for other in graph[name] & folders.keys()}
    assert {(user, used) for user, used in crossings if used not in (user, "kit")} == set()
    assert {user for user, _ in crossings} >= {"kit", "offer", "plan", "book", "allocation", "comparison"}


def test_each_command_has_a_module_of_its_own():
    for name in set(filter(str.islower, ff.__all__)) - {"load"}:
        assert getattr(ff, name).__module__ == f"freightfront.commands.{name}"


def is_truth(node, names=()):
    if isinstance(node, ast.BoolOp):
        return all(is_truth(value, names) for value in node.values)
    if isinstance(node, ast.Call):
        return ast.unparse(node.func) in ("bool", "any", "all", "isinstance")
    if isinstance(node, ast.Name | ast.Attribute):
        name = ast.unparse(node).rpartition(".")[2]
        return name in names or name.startswith(("is_", "has_"))
    return isinstance(node, ast.Compare) or isinstance(getattr(node, "op", None), ast.Not)


def truth_names(nodes):
    """Those that are given a truth value somewhere, or declared to hold one."""
    given = [node.targets[0] for node in nodes if isinstance(node, ast.Assign) and is_truth(node.value)]
    declared = [node for node in nodes if getattr(getattr(node, "annotation", None), "id", "") == "bool"]
    return {*map(ast.unparse, given), *(getattr(node, "arg", None) or ast.unparse(node.target) for node in declared)}


def is_spelt_out(node):
    is_text = isinstance(node, ast.Constant) and isinstance(node.value, str)
    return is_text or isinstance(node, ast.JoinedStr | ast.List | ast.Tuple | ast.ListComp)


def times_a_truth(source, is_kernel=False):
    """Without types, a bare name may hold text too. Only in the engines is it taken for a number or an array."""
    nodes = list(ast.walk(ast.parse(source)))
    names = truth_names(nodes)
    return [
        ast.unparse(node)
        for node in nodes
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult)
        for one, other in ((node.left, node.right), (node.right, node.left))
        if is_truth(other, names) and (is_spelt_out(one) or not (is_kernel or isinstance(one, ast.Constant)))
    ]


def test_no_text_or_list_is_multiplied_by_a_truth_value():
    assert {
        name: found for name, source in modules().items() if (found := times_a_truth(source, ".optimize." in name))
    } == {}


def test_such_a_product_would_be_seen():
    assert len(times_a_truth('"s" * (n > 1); bool(x) * [x]; f"{x}" * (not y); (x,) * (any(y) and a in b)')) == 4
    assert len(times_a_truth('first = a == b; ["x"] * first; hint * (a in b); "s" * one.is_late')) == 3
    assert len(times_a_truth("def f(more: bool): return [0] * more")) == 1
    assert times_a_truth("[0] * len(x); [0] * (n or 1); 12 * (half == 'p')") == []
    assert times_a_truth("costs * (costs > 0)", is_kernel=True) == []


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
