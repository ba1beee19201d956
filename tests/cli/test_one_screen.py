"""What the terminal shows unless it is asked for more, and `--help`."""

import textwrap

import pytest
from typer.main import get_command

from freightfront.cli.main import app
from studies import CORRIDOR, services, write_csv

COMMANDS = get_command(app).commands
EVERY_COMMAND = [*([name] for name in COMMANDS), *(["offers", name] for name in COMMANDS["offers"].commands)]


def lines_at_80(text):
    return [part for line in text.splitlines() for part in textwrap.wrap(line, 80) or [""]]


@pytest.mark.parametrize(
    "words", ["plan --order C08", "route --order C01", "front --order C01", "carbon --order C01", "book", "compare"]
)
def test_the_answer_fits_one_screen(run, words, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    done = run(*words.split(), CORRIDOR)
    assert len(lines_at_80(done.err + done.out)) <= 25
    assert done.out.count("\n─") == 1


def test_rows_that_are_left_out_are_counted_and_verbose_has_them(run, tmp_path):
    folder = write_csv(services(*((1000 + cost, 2000 - cost) for cost in range(40))), tmp_path)
    short, whole = (run("front", folder, "--confidence", 1, *more).out for more in ([], ["--verbose"]))
    shown = short.count(" rail")
    assert len(lines_at_80(short)) <= 25
    assert f"and {40 - shown} more" in short
    assert all(f"1,{cost:03}.00" in whole for cost in range(40))


def test_a_warning_comes_before_the_answer(tmp_path, monkeypatch):
    from typer.testing import CliRunner

    monkeypatch.chdir(tmp_path)
    assert CliRunner().invoke(app, ["plan", str(CORRIDOR), "--order", "C08"]).output.startswith("warning: ")


@pytest.mark.parametrize("words", EVERY_COMMAND, ids=" ".join)
def test_help_starts_with_an_example_and_lists_every_flag(run, words):
    command, text = COMMANDS[words[0]], run(*words, "--help").out
    command = command.commands[words[1]] if len(words) > 1 else command
    assert text.startswith(f"Example:\n  freightfront {' '.join(words)}")
    assert all(flag in text for parameter in command.params for flag in parameter.opts if flag.startswith("--"))
