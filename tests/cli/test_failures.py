"""A failure ends in one line, the documented exit status and, with --json, one object."""

import json
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import warnings
from contextlib import suppress

import openpyxl
import pytest
from typer.testing import CliRunner

import freightfront as ff
from freightfront import studies
from freightfront.cli.main import app
from freightfront.commands import check
from freightfront.model.errors import EngineError
from freightfront.planning import book
from freightfront.planning.parallel import workers
from studies import STARTER, link, order, services, study, tables, write_csv

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX limits and signals")


@pytest.fixture
def long_book(tmp_path):
    return write_csv(services((1, 2), (2, 1), orders=[order(f"O{n}") for n in range(200)]), tmp_path / "study")


def only_line(text):
    [line] = text.splitlines()
    return line


@posix
@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["init", "new/s.xlsx"], "s.xlsx cannot be written"),
        (["init", "new/s"], "s cannot be written"),
        (["book", "study", "--workers", "1", "--json"], ".unfinished-orders cannot be written"),
        (["plan", "study", "--order", "O1", "--json"], "cannot be written"),
    ],
)
def test_a_full_disk(long_book, arguments, words):
    script = """
import resource
from freightfront.cli.main import main
resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))
main()
"""
    command = [sys.executable, "-B", "-c", script, *arguments]
    result = subprocess.run(command, cwd=long_book.parent, capture_output=True, text=True, timeout=120)
    assert (result.returncode, (long_book.parent / "new").exists()) == (2, False)
    assert words in only_line(result.stderr)
    assert words in json.loads(result.stdout)["error"] if "--json" in arguments else not result.stdout


@pytest.mark.parametrize("error", [EOFError("Ran out of input"), RuntimeError("two\nlines"), BaseException("panic")])
@pytest.mark.parametrize("command", ["route", "check"])
def test_the_last_resort(monkeypatch, error, command):
    def fail(*arguments):
        raise error

    for module in (studies, check):
        monkeypatch.setattr(module, "load_quietly", fail)
    result = CliRunner().invoke(app, [command, str(STARTER), "--json"], env={"FREIGHTFRONT_TRACEBACK": None})
    assert (result.exit_code, only_line(result.stderr)) == (1, "error: " + json.loads(result.stdout)["error"])
    assert "FREIGHTFRONT_TRACEBACK=1" in result.stderr
    assert "in fail" in CliRunner().invoke(app, [command, str(STARTER)], env={"FREIGHTFRONT_TRACEBACK": "1"}).stderr


@posix
def test_a_killed_helper_and_the_run_that_resumes(run, long_book, tmp_path, monkeypatch):
    solve = book.FindCorners.__call__

    def killing_the_helpers(job, order, left):
        for helper in multiprocessing.active_children():
            with suppress(ProcessLookupError):  # It may have gone since it was listed.
                os.kill(helper.pid, signal.SIGKILL)
        return solve(job, order, left)

    arguments = ("book", long_book, "--out", tmp_path / "out", "--json", "--workers")
    with monkeypatch.context() as patch:
        patch.setattr(book.FindCorners, "__call__", killing_the_helpers)
        result = run(*arguments, 2)
    assert (result.status, only_line(result.err)) == (1, "error: " + result.json["error"])
    assert "a helper process was ended" in result.err
    resumed, fresh = run(*arguments, 1), run(*arguments, 1)
    assert (resumed.status, resumed.json) == (0, fresh.json)
    assert ("Resumed an earlier run" in resumed.err, "Resumed" in fresh.err) == (True, False)


@posix
def test_helpers_end_quietly_without_psutil_and_pgrep(long_book, monkeypatch):
    loaded = ff.load(long_book)
    monkeypatch.setattr("loky.backend.utils.psutil", None)
    monkeypatch.setenv("PATH", "")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        assert ff.book(loaded, workers=2).complete
    assert ([one for one in caught if "Traceback" in str(one.message)], multiprocessing.active_children()) == ([], [])


def test_on_windows_a_helper_waits_for_its_parent_to_end(monkeypatch):
    """psutil's side of it is the same on every system."""
    import psutil  # noqa: F401  It must be loaded before the system is disguised.

    ended = threading.Event()
    with subprocess.Popen([sys.executable, "-c", "import sys; sys.stdin.read()"], stdin=subprocess.PIPE) as parent:
        monkeypatch.setattr(sys, "platform", "win32")
        monkeypatch.setattr(os, "_exit", lambda status: ended.set())
        watch = threading.Thread(target=workers._end_with_parent, args=(parent.pid,))
        watch.start()
        outlived = ended.wait(0.1)
    watch.join(60)
    assert (outlived, ended.is_set()) == (False, True)


@posix
@pytest.mark.parametrize("lacking", ["scheduler", "worker"])
def test_a_cluster_without_freightfront(run, tmp_path, lacking):
    script = """
import asyncio, sys
from distributed import Scheduler, Worker
if sys.argv[1] == "lacks":
    sys.modules["freightfront"] = None
async def serve():
    place = {"host": "127.0.0.1", "dashboard": False, "dashboard_address": "127.0.0.1:0"}
    async with Worker(sys.argv[2], nthreads=1, **place) if sys.argv[2:] else Scheduler(port=0, **place) as server:
        print(server.address, flush=True)
        await server.finished()
asyncio.run(serve())
"""
    processes, addresses = [], []
    try:
        for role in ("scheduler", "worker")[: 1 + (lacking == "worker")]:
            command = [sys.executable, "-c", script, "lacks" if role == lacking else "has", *addresses]
            processes.append(subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL))
            addresses.append(processes[-1].stdout.readline().decode().strip())
        result = run("book", STARTER, "--scheduler", addresses[0], "--out", tmp_path / "out", "--json")
    finally:
        for process in processes:
            process.kill()
            process.communicate()
    assert (result.status, only_line(result.err)) == (1, "error: " + result.json["error"])
    assert result.json["error"].startswith(f"the {lacking}")
    assert "cannot load freightfront" in result.err


def test_a_vast_time_gives_one_answer_from_both_engines():
    links = [link("A", "Z", time_h=1e15), link("A", "Z", "road")]
    result = ff.route(study(tables(links, [order(closes=1, penalty=5)])), verify=True)
    assert result.to_dict()["route"]["cost"] == 1050


def test_emissions_that_highs_refuses_are_not_passed_over():
    with pytest.raises(EngineError, match="too large for the MILP"):
        ff.front(study(tables([link("A", "Z", emission=1e15), link("A", "Z", "road")])), engine="milp")


def test_a_cell_of_emoji_stays_within_excels_limit(tmp_path):
    ff.plan(study(services((1, 2), (2, 1), orders=[order(customer="🚂" * 17_000)])), out=tmp_path)
    cells = (cell for sheet in openpyxl.load_workbook(tmp_path / "report.xlsx") for row in sheet.values for cell in row)
    assert 19_000 < max(len(str(cell).encode("utf-16-le")) // 2 for cell in cells) <= 32_767
