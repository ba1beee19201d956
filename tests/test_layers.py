"""Imports run one way."""

import ast

import pytest

from studies import ROOT

MAY_IMPORT = {
    "model": set(),
    "mcdm": set(),
    "inputs": {"model"},
    "optimize": {"model"},
    "planning": {"model", "inputs", "optimize", "mcdm"},
    "reports": {"model", "inputs", "mcdm", "planning"},
}


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_layer(layer):
    used = set()
    for path in (ROOT / layer).rglob("*.py"):
        depth = len(path.relative_to(ROOT).parts)
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level == depth:
                used.add((node.module or "api").partition(".")[0])
            elif isinstance(node, ast.Import | ast.ImportFrom):
                assert "freightfront" not in ast.unparse(node)
    assert used <= MAY_IMPORT[layer]
