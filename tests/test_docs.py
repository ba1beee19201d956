"""The commands and code in the docs run, and the docs keep up with the product."""

import re
import shlex
import shutil

import pytest
import typer

from freightfront.cli.main import app
from freightfront.inputs.starter.reference import markdown
from studies import ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")), *sorted(ROOT.glob("examples/*/README.md"))]
RUNNABLE = [page for page in PAGES if re.search("```(sh|python)", page.read_text("utf-8"))]


@pytest.mark.parametrize("page", RUNNABLE, ids=lambda page: str(page.relative_to(ROOT)))
def test_the_page_runs_from_top_to_bottom(page, run, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    for language, file, body in re.findall(r"```(\w+) ?(\S*)\n(.*?)```", page.read_text("utf-8"), re.DOTALL):
        if file:
            (tmp_path / file).parent.mkdir(exist_ok=True)
            (tmp_path / file).write_text(body)
        elif language == "python":
            exec(body, {})
        elif language == "sh":
            for command in re.findall(r"(?:freightfront|start\.py) (.*)", body):
                result = run(*shlex.split(command))
                assert result.status == 0, f"{command}\n{result.err}"


def test_the_reference_is_the_schemas():
    assert (ROOT / "docs" / "tables.md").read_text("utf-8").endswith(markdown())


def test_every_flag_is_documented():
    text = "".join((ROOT / "docs" / page).read_text("utf-8") for page in ("commands.md", "ledger.md"))
    commands = typer.main.get_command(app).commands
    flags = {
        one.opts[0] for command in (*commands.values(), *commands["offers"].commands.values()) for one in command.params
    }
    assert [flag for flag in flags if flag.startswith("--") and f"`{flag}" not in text] == []


def test_the_manual_stays_under_26_000_words():
    """Counted as `wc -w` counts them."""
    pages = (ROOT / "README.md", *ROOT.glob("docs/*.md"))
    assert sum(len(page.read_text("utf-8").split()) for page in pages) < 26_000


def test_links_lead_somewhere():
    for page in (*PAGES, ROOT / "CONTRIBUTING.md"):
        for target in re.findall(r"\]\((?!https://)([^)#]+)", page.read_text("utf-8")):
            assert (page.parent / target).exists(), f"{page}: {target}"
