"""The three engines at equal time, on grids where the exact ones stall and on networks where they do not."""

import time
from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path
from random import Random

import numpy as np
import pandas as pd

import freightfront as ff
import networks
from engines import CONFIDENCE, hypervolume_share, shipments_in
from freightfront.model.shipment import Shipment
from freightfront.optimize.limits import Limits
from freightfront.optimize.pareto import front_of
from freightfront.optimize.search import backend
from freightfront.optimize.solver import Solver
from measure import alone

SECONDS = 4
ENGINES = ("search", "milp", "nsga2")


def dear_storage(size: int) -> Shipment:
    """Corner to corner. A link takes 2 hours and costs 20 to 100 per TEU; those hours in storage would cost 180."""
    random, start = Random(size), datetime(2027, 3, 1)
    links = [
        (f"{x}/{y}", f"{x + dx}/{y + dy}", "rail", 100, "yes", random.randint(20, 100), random.randint(10, 99) / 100)
        for x, y in np.ndindex(size, size)
        for dx, dy in ((0, 1), (1, 0))
        if max(x + dx, y + dy) < size
    ]
    order = {"order": "A", "origin": "0/0", "destination": f"{size - 1}/{size - 1}", "teu": 10, "departure": start}
    study = ff.Study.from_frames(
        links=pd.DataFrame(links, columns=["from", "to", "mode", "distance_km", "two_way", "cost_per_teu", "emission"]),
        modes=pd.DataFrame([{"mode": "rail", "speed_kmh": 50}]),
        orders=pd.DataFrame([order | {"window_start": start + timedelta(hours=5000), "storage_cost_per_teu_h": 90}]),
    )
    return Shipment(study.network, study.orders["A"], "possibility")


def at_equal_time(folder: Path) -> Iterator[tuple[object, ...]]:
    yield from alone(_rows, folder)[0]


def _rows(folder: Path) -> list[tuple[object, ...]]:
    cases = {f"storage-{size * size}": dear_storage(size) for size in (4, 16)}
    cases["grid-400"] = shipments_in(networks.region(folder / "stalling-grid", 20))[0]
    backend.compiled()
    for name in ("storage-16", "grid-400"):  # So that no one is timed for compiling or importing.
        Solver(cases[name], "search", Limits()).front(CONFIDENCE)
    for engine in ENGINES:
        Solver(cases["storage-16"], engine, Limits.from_now(1)).front(CONFIDENCE)
    rows = []
    for name, shipment in cases.items():
        runs = []
        for engine in ENGINES:
            started = time.perf_counter()
            found = Solver(shipment, engine, Limits.from_now(SECONDS, labels=10**8)).front(CONFIDENCE)
            runs.append((found, time.perf_counter() - started))
        best = [(one.cost, one.emissions_kg) for one in front_of(one for found, _ in runs for one in found.routes)]
        cells = []
        for found, took in runs:
            points = [(route.cost, route.emissions_kg) for route in found.routes]
            share = hypervolume_share(points, best) if points else 0.0
            cells.append(f"{share:.1%}, {'proven in ' * found.complete}{took:.2g} s")
        rows.append((name, len(best), *cells))
    return rows
