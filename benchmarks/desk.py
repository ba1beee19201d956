"""The desk against the bare function: a quote's round trip, the page, many quotes at once, and memory."""

import shutil
import subprocess
import sys
import time
import warnings
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from datetime import date, timedelta
from pathlib import Path
from statistics import median
from typing import Any

import httpx
import psutil
from playwright.sync_api import sync_playwright

import freightfront as ff
from freightfront.optimize.search import backend
from measure import seconds

CORRIDOR = Path(__file__).parent.parent / "examples" / "corridor" / "study.xlsx"
Row = tuple[object, ...]

# From a change of the address, as Back makes it, to the frame after both the cards and the chart are new.
_TIME_TO_SHOW = """(order) => new Promise((done) => {
    const started = performance.now();
    const painted = () => requestAnimationFrame(() => setTimeout(() => done((performance.now() - started) / 1000)));
    document.querySelector("#chart").once("plotly_react", painted);
    history.pushState(null, "", `/quote?${new URLSearchParams({ order })}`);
    dispatchEvent(new PopStateEvent("popstate"));
})"""


def quotes(path: Path) -> Iterator[Row]:
    warnings.simplefilter("ignore", ff.FreightfrontWarning)
    study = ff.load(path)
    backend.compiled()
    orders = list(study.orders)[:36]
    for order in orders:
        ff.plan(study, order)
    started = time.perf_counter()
    command = [sys.executable, "-m", "freightfront", "serve", str(path), "--port", "0", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as process:
        try:
            assert process.stdout
            url = process.stdout.readline().strip()
            yield "start to the address", 1000 * (time.perf_counter() - started), "", ""
            base, _, token = url.partition("/?token=")
            headers = {"Authorization": f"Bearer {token}"}
            with httpx.Client(base_url=base, headers=headers, timeout=120, trust_env=False) as client:
                client.post("/api/plan", json={"order": orders[0]}).raise_for_status()
                yield "start to the first answer", 1000 * (time.perf_counter() - started), "", ""
                while not client.get("/desk/state").json()["warm"]:
                    time.sleep(0.2)
                yield from _on_the_page(url, orders)
                yield from _round_trips(client, study, orders)
                yield _at_once(client, study, orders)
                yield from _memory(client, orders, psutil.Process(process.pid))
        finally:
            process.terminate()


def _round_trips(client: httpx.Client, study: ff.Study, orders: list[str]) -> Iterator[Row]:
    """The three take turns for each order, so that other work on the machine slows them alike."""
    ways = {
        "`ff.plan` alone": lambda order: ff.plan(study, order),
        "`POST /api/plan`": lambda order: client.post("/api/plan", json={"order": order}).json()["options"],
        "the page's request, with cards and map": lambda order: client.post("/desk/quote", json={"order": order}),
    }
    times = [[seconds(way, order, repeats=7) for way in ways.values()] for order in orders]
    for at, name in enumerate(ways):
        ratios = [row[at] / row[0] for row in times]
        worst = f"worst order: {max(ratios):.2f} times" * bool(at)
        yield name, 1000 * median(row[at] for row in times), median(ratios), worst


def _on_the_page(url: str, orders: list[str]) -> Iterator[Row]:
    """Comes first, so that each map's background is still to be drawn."""
    if not (chromium := shutil.which("chromium")):
        return
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium).new_page(viewport={"width": 1366, "height": 800})
        page.goto(f"{url}&order={orders[-1]}")
        page.wait_for_selector("#chart .point")
        times = [page.evaluate(_TIME_TO_SHOW, order) for order in orders]
    yield "shown in Chromium, chart included", 1000 * median(times), "", f"slowest: {1000 * max(times):.0f} ms"


def _at_once(client: httpx.Client, study: ff.Study, orders: list[str]) -> Row:
    def ask(order: str) -> Any:
        return client.post("/api/plan", json={"order": order}).json()

    asked, started = (orders * 20)[:20], time.perf_counter()
    with ThreadPoolExecutor(20) as pool:
        answers = list(pool.map(ask, asked))
    taken = time.perf_counter() - started
    right = sum(answer == ff.plan(study, order).to_dict() for order, answer in zip(asked, answers, strict=True))
    return "20 quotes at once", 1000 * taken, "", f"{right} of 20 equal to `ff.plan`"


def _memory(client: httpx.Client, orders: list[str], server: psutil.Process) -> Iterator[Row]:
    """No two questions are alike, and their dates span more weeks than the desk keeps schedules for."""
    sizes = []
    for at in range(1251):
        if at % 250 == 0 and at:  # The first 250 fill the caches.
            sizes.append(f"{server.memory_info().rss / 1e6:.0f}")
        day = date(2027, 3, 1) - timedelta(at % 181)
        question = {"order": orders[at % len(orders)], "departure": f"{day} {at % 24:02}:{at % 60:02}"}
        client.post("/desk/quote" if at % 2 else "/api/plan", json=question).raise_for_status()
    yield "memory over 1,000 quotes, at every 250th", "", "", f"{', '.join(sizes)} MB"
