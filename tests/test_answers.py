"""The small studies under answers/. Each has a right.json: commands, what they must give, and why."""

import json
import re
import shlex
import shutil

import pytest

from studies import ROOT

ANSWERS = ROOT / "tests" / "answers"
FOLDERS = sorted(path.parent for path in ANSWERS.glob("*/*/right.json"))


def picked(document, path):
    """`*` takes every item of a list."""
    key, _, rest = path.partition(".")
    if key == "*":
        return [picked(item, rest) if rest else item for item in document]
    found = document[int(key)] if isinstance(document, list) else document[key]
    return picked(found, rest) if rest else found


def expect(found, right, within):
    if isinstance(right, list):
        for pair in zip(found, right, strict=True):
            expect(*pair, within)
    elif isinstance(right, str) and re.match(r"\d{4}-", right):
        assert found[: len(right)] == right
    elif isinstance(right, str | bool | None):
        assert found == right
    else:
        assert found == pytest.approx(right, abs=within)


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: f"{folder.parent.name}/{folder.name}")
def test_study(folder, run, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(folder, tmp_path / "study"))
    for step in json.loads((folder / "right.json").read_text("utf-8")):
        for name, text in step.get("write", {}).items():
            (tmp_path / "study" / name).write_text(text, "utf-8")
        done = run(*shlex.split(step["run"]), "--json")
        said = str([done.json.get(part) for part in ("warnings", "faults", "error")])
        is_said = re.search(step.get("says", ""), said, re.IGNORECASE)
        if is_said and (step.get("or"), done.status) in (("refused", 2), ("warned", 2), ("warned", 0)):
            continue
        assert done.status == step.get("exit", 0), said
        assert is_said or ("or" in step and "is" in step), said
        for path, right in step.get("is", {}).items():
            expect(picked(done.json, path), right, step.get("within", 0.01))
