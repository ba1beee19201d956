"""A limit or Ctrl-C stops the work, and what is left is never called complete."""

import json
import signal
import subprocess
import sys
import time
from itertools import count

import openpyxl
import pytest

import freightfront as ff
from freightfront.optimize.limits import Limits
from studies import ARTICLE, grid, write_csv


@pytest.fixture
def endless(tmp_path):
    """Storage pays for every detour, so the best route is a longest path."""
    return write_csv(grid(16, opens=5000, storage=90), tmp_path / "study")


def stop_after(monkeypatch, looks):
    """The clock runs out at a given look, whatever the machine's speed."""
    ticks = count()
    monkeypatch.setattr(Limits, "seconds_left", property(lambda self: 60 if next(ticks) < looks else 0))


@pytest.mark.parametrize("engine", ["search", "milp"])
def test_the_time_limit_marks_the_front_incomplete(run, endless, engine):
    result = run("front", endless, "--engine", engine, "--time-limit", 1, "--label-limit", 10**8, "--json")
    assert (result.status, result.json["complete"]) == (4, False)
    assert not any(front["complete"] for front in result.json["fronts"])
    assert result.json["no_route"] is None
    assert "time limit" in result.err


def test_a_stopped_milp_gives_the_routes_found(run, monkeypatch):
    stop_after(monkeypatch, 42)
    result = run("front", ARTICLE, "--engine", "milp", "--confidence", 0.1, "--json")
    assert (result.status, result.json["fronts"][0]["complete"]) == (4, False)
    assert result.json["fronts"][0]["routes"]


def test_no_time_at_all_is_not_reported_as_no_route(run):
    for command in ("route", "plan", "carbon"):
        result = run(command, ARTICLE, "--time-limit", 0, "--json")
        assert (result.status, result.json["complete"]) == (4, False)
        assert "there may well be one" in result.err


def test_a_stopped_plan_says_so_in_every_output(tmp_path, monkeypatch):
    stop_after(monkeypatch, 16)
    with pytest.warns(ff.FreightfrontWarning, match="INCOMPLETE"):
        result = ff.plan(ARTICLE, out=tmp_path)
    assert not result.to_frame()["complete"].any()
    assert json.loads((tmp_path / "result.json").read_text())["recommendation"].startswith("The best found so far")
    assert result.to_dict()["carbon"]["verdict"].startswith("Among the routes found so far")
    assert "INCOMPLETE: the time limit" in (tmp_path / "brief.html").read_text("utf-8")
    assert any(
        "INCOMPLETE" in str(cell.value) for cell in openpyxl.load_workbook(tmp_path / "report.xlsx")["Summary"]["A"]
    )


@pytest.mark.skipif(sys.platform == "win32", reason="sends SIGINT")
@pytest.mark.parametrize("engine", ["search", "milp"])
def test_ctrl_c_ends_a_solve_that_would_run_for_hours(endless, engine):
    script = f"""
import signal, freightfront as ff
from freightfront.cli.main import main
from freightfront.optimize.search import backend
signal.signal(signal.SIGINT, signal.default_int_handler)
backend.compiled()
ff.front({str(ARTICLE)!r}, confidence=1, engine={engine!r})
print(flush=True)
main()
"""
    command = [sys.executable, "-c", script, "front", endless, "--engine", engine, "--label-limit", "400000000"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        try:
            process.stdout.readline()
            time.sleep(1.5)
            process.send_signal(signal.SIGINT)
            out, err = process.communicate(timeout=60)
        finally:
            process.kill()
    assert (process.returncode, out, "Traceback" in err) == (130, "", False)
