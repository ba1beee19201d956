"""start.py's choices on systems that CI does not have. CI itself runs the README's commands."""

import importlib.util
import re
import sys
from types import SimpleNamespace

import pytest

from studies import ROOT


@pytest.fixture
def start():
    spec = importlib.util.spec_from_file_location("start", ROOT / "start.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


@pytest.mark.parametrize(
    ("system", "machine", "minor", "wanted"),
    [
        ("linux", "x86_64", 10, ">=3.11,<3.15"),
        ("linux", "x86_64", 11, "this"),
        ("win32", "AMD64", 14, "this"),
        ("win32", "AMD64", 15, ">=3.11,<3.15"),
        ("darwin", "arm64", 14, "this"),
        ("darwin", "x86_64", 13, "this"),
        ("darwin", "x86_64", 14, ">=3.11,<3.14"),
    ],
)
def test_a_python_without_wheels_is_passed_over(start, system, machine, minor, wanted):
    start.sys = SimpleNamespace(platform=system, version_info=(3, minor, 2), executable="this")
    start.platform = SimpleNamespace(machine=lambda: machine)
    assert start.python_request() == wanted


def test_windows_on_arm_gets_the_python_for_x64(start):
    start.sysconfig = SimpleNamespace(get_platform=lambda: "win-arm64")
    assert start.python_request().endswith("windows-x86_64-none")


def test_on_windows_the_command_is_waited_for_and_its_status_kept(start):
    start.IS_WINDOWS, start.signal = True, SimpleNamespace(SIGINT=2, signal=lambda *_: None)
    assert start.hand_over([sys.executable, "-c", "raise SystemExit(4)"]) == 4


def test_with_no_way_to_get_pip_it_says_what_to_install(start):
    start.succeeds = lambda *_: False
    with pytest.raises(SystemExit, match="sudo apt install python3-venv"):
        start.fetch_uv()


def test_the_manuals_commands_suit_every_shell_and_python():
    """PowerShell 5.1 has no &&, Debian has no `python`, and its pip installs nothing outside an environment."""
    for page in (ROOT / "README.md", *ROOT.glob("docs/*.md")):
        for block in re.findall(r"```(?:sh|text)\n(.*?)```", page.read_text("utf-8"), re.DOTALL):
            assert not re.search(r"&&|^python |pip install", block, re.MULTILINE), page
