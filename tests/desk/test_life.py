"""Starting and ending, jobs in their child processes, and studies that change."""

import base64
import io
import os
import signal
import socket
import subprocess
import sys

import psutil
import pytest
from openpyxl import load_workbook

import freightfront as ff
from desks import open_desk, until
from freightfront.desk.runs import JOBS
from freightfront.desk.shelf import Shelf
from studies import STARTER, grid, order, services, settings, workbook, write_csv

SVG = b"<svg xmlns='http://www.w3.org/2000/svg'><title>private</title></svg>"


def cost(desk):
    return desk.post("/api/route").json()["route"]["cost"]


def workers(desk):
    def is_worker(child):
        try:
            return "freightfront.desk.worker" in child.cmdline()
        except psutil.NoSuchProcess:
            return False

    return list(filter(is_worker, psutil.Process(desk.process.pid).children()))


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.fixture(scope="module")
def long_book(tmp_path_factory):
    """Its first order is quick, and the book takes minutes."""
    content = grid(24, opens=400, storage=50)
    slow = [content["orders"][0] | {"order": f"slow {at}", "teu": at + 1} for at in range(300)]
    content["orders"] = [order("near", "n0-0", "n0-1"), *slow]
    return write_csv(content, tmp_path_factory.mktemp("long") / "study")


def test_the_address_needs_nothing_heavy():
    heavy = "{'numpy', 'fastapi', 'uvicorn', 'pydantic', 'jinja2'}"
    code = f"import sys, freightfront.cli.main, freightfront.desk.serving; print({heavy} & sys.modules.keys())"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


def test_the_browser_is_opened_at_the_address(tmp_path):
    browser = tmp_path / "browser"
    browser.write_text('#!/bin/sh\necho "opened $1"\n')
    browser.chmod(0o755)
    command = [sys.executable, "-m", "freightfront", "serve", "--port", "0"]
    with subprocess.Popen(command, env=os.environ | {"BROWSER": str(browser)}, stdout=subprocess.PIPE) as process:
        address, opened = process.stdout.readline(), process.stdout.readline()
        process.terminate()
    assert opened == b"opened " + address


def test_bad_usage_ends_with_one_line(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        for arguments, why in (
            ([tmp_path / "missing.xlsx"], "no such file"),
            (["--port", taken.getsockname()[1]], "--port 0 picks a free one"),
            (["--port", 0, "--decimal", "dash"], "decimal"),
        ):
            command = [sys.executable, "-m", "freightfront", "serve", "--no-browser", *map(str, arguments)]
            ended = subprocess.run(command, capture_output=True, text=True, timeout=60)
            assert (ended.returncode, why in ended.stderr.splitlines()[-1]) == (2, True)


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGKILL])
def test_no_file_and_no_process_is_left_when_it_ends_during_a_job(long_book, ending):
    with open_desk(long_book) as desk:
        desk.post("/desk/jobs/book")
        until(desk.files)  # The book's journal.
        children = psutil.Process(desk.process.pid).children(recursive=True)
        assert workers(desk)
        assert desk.stop(ending) == (-ending if ending == signal.SIGKILL else 0)
        until(lambda: all(map(has_ended, children)))
        assert desk.files() == []


def test_a_job_holds_up_no_quote_and_ends_when_it_is_cancelled_or_killed_or_out_of_time(long_book):
    with open_desk(long_book) as desk:
        assert desk.post("/desk/jobs/book").json() == {}
        until(desk.files)
        assert desk.post("/api/plan", order="near").json()["complete"]
        assert "is still running" in desk.post("/desk/jobs/allocate").json()["error"]
        [worker] = workers(desk)
        desk.post("/desk/jobs/book/cancel")
        assert (has_ended(worker), desk.state()["runs"]["book"]["state"]) == (True, "cancelled")
        until(lambda: not desk.files())

        desk.post("/desk/jobs/book")
        until(lambda: workers(desk))[0].kill()
        assert "ended from outside" in desk.run_in("book", "failed")["messages"][0]

        desk.post("/desk/jobs/book", minutes="0.002")
        assert desk.run_in("book", "done", "failed")["complete"] is False


def test_the_desk_gives_a_customers_statement():
    asked = {
        "customer": next(iter(ff.load(STARTER).orders.values())).customer,
        "from_": "2000-01-01",
        "to": "2099-12-31",
    }
    with open_desk(STARTER) as desk:
        desk.post("/desk/jobs/statement", planned="on", **asked)
        run = desk.run_in("statement", "done", "failed")
        assert [file for file, _ in run["downloads"]] == ["statement.html", "statement.xlsx", "ileap.json"]
        sent = desk.client.get(f"/desk/jobs/statement/{run['key']}/ileap.json").json()
    assert sent == ff.statement(STARTER, planned=True, **asked).to_ileap() != []


def test_each_job_gives_the_files_of_its_function():
    with open_desk(STARTER) as desk:
        for name in sorted(JOBS.keys() - {"statement"}):
            desk.post(f"/desk/jobs/{name}", confidence="50%")
            run = desk.run_in(name, "done", "failed")
            assert (run["messages"], run["complete"], run["is_stale"]) == ([], True, False)
            folder = f"/desk/jobs/{name}/{run['key']}"
            assert (
                desk.client.get(f"{folder}/result.json").json() == getattr(ff, name)(STARTER, confidence=0.5).to_dict()
            )
            assert load_workbook(io.BytesIO(desk.client.get(f"{folder}/report.xlsx").content)).sheetnames
            assert desk.client.get(f"{folder}/other.json").status_code == 404
            assert desk.files() == []
        assert "does not take out" in desk.post("/desk/jobs/book", out="elsewhere").json()["error"]
        assert "no such job" in desk.post("/desk/jobs/init").json()["error"]
        desk.post("/desk/jobs/book", confidence="sure")
        assert desk.run_in("book", "failed")["messages"][0].startswith("Confidence: 'sure'")


def test_a_saved_study_counts_from_the_next_request_and_a_faulty_one_quotes_nothing(tmp_path):
    path = tmp_path / "study.xlsx"
    workbook(services((100, 5))).save(path)
    with open_desk(path) as desk:
        assert cost(desk) == 100
        quote = desk.post("/desk/quote", order="A").json()
        offer = f"/desk/quotes/{quote['key']}/offer.html?options=R1"
        assert desk.client.get(offer).status_code == 200

        workbook(services((200, 5))).save(tmp_path / "new")  # As Excel does it.
        (tmp_path / "new").replace(path)
        assert cost(desk) == 200
        assert "out of date" in desk.client.get(offer).json()["error"]

        workbook(services((300, 5, {"distance_km": "far"}))).save(path)
        refusal = desk.post("/api/route")
        assert (refusal.status_code, refusal.json()["faults"]) == (422, ff.check(path).to_dict()["faults"])
        assert "key" not in desk.post("/desk/quote", order="A").json()
        assert "error" in desk.post("/desk/jobs/book").json()

        path.unlink()
        assert "no such file" in desk.post("/api/route").json()["error"]
        workbook(services((400, 5))).save(path)
        saved = path.read_bytes()
        assert cost(desk) == 400
    assert (list(tmp_path.iterdir()), path.read_bytes()) == ([path], saved)


def test_a_folder_is_read_again_when_a_table_or_the_logo_changes_and_not_otherwise(tmp_path):
    (tmp_path / "logo.svg").write_bytes(SVG)
    folder = write_csv(services((100, 5), settings=settings(logo="../logo.svg")), tmp_path / "study")
    shelf = Shelf(folder, {})
    first = shelf.current()
    (folder / "~$links.csv").write_text("Excel has it open")
    assert shelf.current() is first
    (folder / "weights.csv").write_text("criterion,weight\ncost,3\n")
    assert shelf.require().study.general_preferences.weights == {"cost": 3}
    (tmp_path / "logo.svg").write_bytes(SVG + b"\n")
    assert shelf.require().study.settings.logo.content == SVG + b"\n"


def test_an_upload_reaches_no_other_file_and_is_not_kept(tmp_path):
    (tmp_path / "private.svg").write_bytes(SVG)
    workbook(services((100, 5), settings=settings(logo=str(tmp_path / "private.svg")))).save(tmp_path / "study.xlsx")
    assert ff.load(tmp_path / "study.xlsx").settings.logo.content == SVG
    with open_desk() as desk:
        assert desk.post("/api/route").status_code == 409
        assert desk.upload(tmp_path / "study.xlsx", "../../rates.xlsx").status_code == 200
        assert (cost(desk), desk.state()["study"]["name"], desk.files()) == (100, "rates.xlsx", [])
        assert "the logo is left out" in desk.client.get("/desk/study").json()["html"]
        key = desk.post("/desk/quote", order="A").json()["key"]
        offer = desk.client.get(f"/desk/quotes/{key}/offer.html?options=R1").content
        assert (b"Freight offer" in offer, base64.b64encode(SVG) in offer) == (True, False)

        assert desk.upload(tmp_path / "private.svg").status_code == 422
        assert cost(desk) == 100
        desk.upload(tmp_path / "private.svg", "damaged.xlsx")
        refusal = desk.post("/api/route")
        assert (refusal.status_code, refusal.json()["faults"][0]["table"]) == (422, "damaged.xlsx")
        assert str(desk.scratch) not in refusal.text
