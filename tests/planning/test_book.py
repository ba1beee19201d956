"""The order book: its sums, its faulty orders, and the same output however it ran."""

import json
import multiprocessing
import socket
import subprocess
import sys
from itertools import pairwise

import pytest

import freightfront as ff
from freightfront.planning import book
from freightfront.planning.causes import Stop, as_record
from freightfront.planning.parallel import batches, workers
from studies import capacity, grid, link, order, services, study, tables, write_csv


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def many_orders(count, size=9):
    content = grid(size)
    trips = [(f"n{at % size}-0", f"n{at * 5 % size}-{size - 1}", 5 + at % 7) for at in range(count)]
    return study(content | {"orders": [order(f"O{at}", *trip) for at, trip in enumerate(trips)]})


def test_the_curve_is_what_routing_each_order_at_each_price_gives(corridor):
    result = ff.book(corridor, target="20%").to_dict()
    curve = result["curve"]
    assert len(curve) > 10
    for point, following in list(pairwise(curve))[::4]:
        price = (point["from_price_per_tonne"] + following["from_price_per_tonne"]) / 2
        routes = [ff.route(corridor, name, carbon_price=price).to_dict()["route"] for name in corridor.order_names]
        for field in ("cost", "emissions_kg"):
            assert point[field] == pytest.approx(sum(route[field] for route in routes))
        work = sum(route["distance_km"] * row["teu"] for route, row in zip(routes, result["orders"], strict=True))
        assert sum(point["teu_km"].values()) == pytest.approx(work)
    for field in ("cost", "emissions_kg"):
        total = sum(row["route"][field] for row in result["orders"])
        assert [
            result["total"][field],
            *(sum(row[field] for row in result[by]) for by in ("customers", "modes")),
        ] == pytest.approx([total] * 3)
    reaching = [
        point["from_price_per_tonne"] for point in curve if point["emissions_kg"] <= 0.8 * curve[0]["emissions_kg"]
    ]
    assert result["target"]["price_per_tonne"] == reaching[0]


def test_orders_that_switch_at_one_price_make_one_step():
    content = services((1000, 3000), (1700, 900), orders=[order(f"O{teu}", teu=teu) for teu in (3, 7, 11)])
    [_, step] = ff.book(study(content)).to_dict()["curve"]
    assert (step["from_price_per_tonne"], sorted(step["switching"])) == (pytest.approx(1000 / 3), ["O11", "O3", "O7"])


def test_bad_orders_are_listed_and_overbooking_is_shown(run, tmp_path):
    links = [link("A", "B", **capacity(10, 15, 15)), link("B", "Z", "road")]
    orders = [order("one"), order("bad", teu="ten"), order("big", teu=99), order("lost", destination="Y"), order("two")]
    content = tables(links, orders, transfers=[{"from_mode": "rail", "to_mode": "road", "capacity": 12}])
    result = run("book", write_csv(content, tmp_path / "s"), "--out", tmp_path, "--json")
    rows = result.json["orders"]
    assert (result.status, [row["status"] for row in rows]) == (
        0,
        ["planned", "faulty", "no_route", "faulty", "planned"],
    )
    assert [row["route"] is None for row in rows] == [False, True, True, True, False]
    assert "row 3, column teu: 'ten' is not a number" in rows[1]["reason"]
    assert result.json["total"]["cost"] == 3000
    overloads = [(row["place"], row["booked_teu"], row["capacity_teu"]) for row in result.json["overloads"]]
    assert overloads == [("rail to road at B", 20, 12), ("rail from A to B", 20, 15)]
    for output in (result.err, (tmp_path / "summary.html").read_text("utf-8")):
        assert "Left out of every total: 3 of 5 orders" in output


def test_a_book_with_no_route_at_all(run, tmp_path):
    result = run("book", write_csv(tables([link("Z", "A")]), tmp_path / "s"), "--out", tmp_path)
    assert result.status == 3
    assert "one-way" in (tmp_path / "summary.html").read_text("utf-8")


def test_briefs_get_safe_and_unique_names(tmp_path):
    names = ["../../up", "a/b", "a\\b", "a b", "a-b", "CON", "长" * 300, "?", "plain"]
    result = ff.book(
        study(services((1, 1), orders=list(map(order, names)))), out=tmp_path / "out", briefs=True, workers=1
    )
    files = [tmp_path / "out" / row["brief"] for row in result.to_dict()["orders"]]
    assert sorted(files) == sorted((tmp_path / "out" / "briefs").iterdir())
    assert len({file.name.casefold() for file in files}) == len(names)
    assert files[-1].name == "plain.html"
    assert files[5].stem != "CON"


@pytest.mark.parametrize("fork", [False, True][: 1 + (sys.platform == "linux")])
def test_helper_processes_give_the_same_bytes(tmp_path, monkeypatch, fork):
    monkeypatch.setattr(workers, "can_fork", lambda: fork)
    loaded = many_orders(4)
    for count in (1, 2):
        ff.book(loaded, out=tmp_path / str(count), workers=count, briefs=True)
    assert len(contents(tmp_path / "1")) == 7
    assert contents(tmp_path / "1") == contents(tmp_path / "2")


@pytest.mark.filterwarnings("error::pytest.PytestUnhandledThreadExceptionWarning")
def test_an_interrupt_ends_the_helpers_quietly(capfd):
    def interrupt(task, done, total):
        if done == 3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        ff.book(many_orders(60), workers=2, progress=interrupt)
    assert (multiprocessing.active_children(), capfd.readouterr().err) == ([], "")


def test_an_interrupted_run_goes_on_unless_the_inputs_changed(tmp_path, monkeypatch):
    loaded, solved = many_orders(8), []
    ff.book(loaded, out=tmp_path / "whole")
    solve = book.FindCorners.__call__
    monkeypatch.setattr(
        book.FindCorners, "__call__", lambda job, order, left: solved.append(1) or solve(job, order, left)
    )

    def interrupt(task, done, total):
        if done == 5:
            raise KeyboardInterrupt

    for again, keywords, solves in ((loaded, {}, 3), (loaded, {"confidence": 0.5}, 8), (many_orders(9), {}, 9)):
        folder = tmp_path / f"{solves}"
        with pytest.raises(KeyboardInterrupt):
            ff.book(loaded, out=folder, workers=1, progress=interrupt)
        with (folder / ".unfinished-orders").open("a") as journal:
            journal.write('["O7", {"engine": "sea')
        solved.clear()
        ff.book(again, out=folder, workers=1, **keywords)
        assert len(solved) == solves
    assert contents(tmp_path / "3") == contents(tmp_path / "whole")


def test_a_book_out_of_time_is_incomplete(run, tmp_path):
    result = run("book", write_csv(services((1, 1)), tmp_path / "s"), "--out", tmp_path, "--time-limit", 0, "--json")
    assert (result.status, result.json["complete"], result.json["orders"][0]["status"]) == (4, False, "incomplete")


def test_a_stopped_order_is_named_left_out_and_tried_last(tmp_path, monkeypatch):
    loaded, solved, solve = many_orders(3), [], book.FindCorners.__call__

    def stopping_at_the_first(job, order, left):
        solved.append(order.name)
        if solved == ["O0", "O1"]:
            raise KeyboardInterrupt
        return solve(job, order, left) | (
            {"status": "incomplete", "cause": as_record(Stop())} if order.name == "O0" else {}
        )

    monkeypatch.setattr(book.FindCorners, "__call__", stopping_at_the_first)
    with pytest.raises(KeyboardInterrupt):
        ff.book(loaded, out=tmp_path, workers=1)
    result = ff.book(loaded, out=tmp_path, workers=1).to_dict()
    assert solved[2:] == ["O1", "O2", "O0"]
    assert (result["total"]["orders"], result["orders"][0]["route"], result["complete"]) == (2, None, False)
    assert "1 order (O0)" in result["warnings"][0]
    assert "found so far costs" in result["orders"][0]["reason"]


def test_the_summary_tells_of_lateness_risk_and_briefs_that_quote_another_route(tmp_path):
    content = services((1000, 4000, capacity(2, 10, 12)), (1100, 500), orders=[order(closes=1)])
    result = ff.book(study(content), out=tmp_path, briefs=True).to_dict()
    assert (result["orders"][0]["route"]["cost"], result["orders"][0]["brief_cost"]) == (1000, 1100)
    page = (tmp_path / "summary.html").read_text("utf-8")
    for words in (
        "quotes another route for 1 order (A)",
        ">1,100.00<",
        "Late: 1 order (A)",
        "Under 80% chance of space",
        ">20%<",
    ):
        assert words in page


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@pytest.fixture
def cluster(tmp_path):
    address, processes = f"tcp://127.0.0.1:{free_port()}", []

    def start(*arguments):
        command = [sys.executable, "-m", "dask", *arguments, "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        processes.append(subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL))

    try:
        start("scheduler", "--host", address)
        for _ in range(2):
            start(
                "worker",
                address,
                "--host",
                "127.0.0.1",
                "--nthreads",
                "1",
                "--no-nanny",
                "--local-directory",
                str(tmp_path),
            )
        yield address, processes[1:]
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_a_cluster_that_loses_a_worker_gives_the_serial_result(cluster, tmp_path):
    from distributed import Client

    address, processes = cluster
    loaded = many_orders(150)
    ff.book(loaded, out=tmp_path / "serial", workers=1)
    with Client(address, timeout=90) as client:
        client.wait_for_workers(2, timeout=90)

        alone, spread = (ff.allocate(loaded, points=1, **where) for where in ({"workers": 1}, {"scheduler": address}))
        assert spread.to_dict() == alone.to_dict()

        def kill_one(task, done, total):
            if done == 20:
                processes[0].kill()

        ff.book(loaded, out=tmp_path / "cluster", scheduler=address, progress=kill_one)
        assert (processes[0].wait(5) != 0, len(client.nthreads())) == (True, 1)
        assert list(client.run(lambda: len(batches.jobs)).values()) == [0]
    assert contents(tmp_path / "cluster") == contents(tmp_path / "serial")
    assert json.loads((tmp_path / "cluster" / "result.json").read_text())["total"]["orders"] == 150
