"""`allocate` against `book`, against the arc-flow LP, and against a book ten times as large."""

import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

import freightfront as ff
import networks
from jobs import warm
from measure import alone, seconds


def _allocate(path: Path, keywords: dict[str, Any]) -> tuple[float, float, float, bool]:
    study = warm(path)
    started = time.perf_counter()
    found = ff.allocate(study, workers=1, **keywords)._found
    return time.perf_counter() - started, found.total_cost, found.gap, found.complete


def _book(path: Path) -> float:
    return seconds(ff.book, warm(path), workers=1, repeats=1)


def _arc_flow(path: Path) -> tuple[float, float]:
    """One commodity per port of origin. Cargo boards and leaves a rotation by way of the port's quay, and pays the
    transshipment wherever it boards but at its origin."""
    from scipy.optimize import linprog
    from scipy.sparse import coo_array, eye_array, hstack, kron

    study = ff.load(path)
    network, orders = study.network, list(study.orders.values())
    links, ports = network.terms, len(network.nodes)
    calls, at = np.unique(
        np.concatenate([links.tail, links.head]) + ports * np.tile(links.mode, 2), return_inverse=True
    )
    aboard, quay = ports + np.arange(len(calls)), calls % ports
    tails = np.concatenate([ports + at[: len(links)], quay, aboard])
    heads = np.concatenate([ports + at[len(links) :], aboard, quay])
    arcs, nodes = np.arange(len(tails)), ports + len(calls)
    balance = coo_array((np.repeat([1.0, -1.0], len(arcs)), (np.append(tails, heads), np.tile(arcs, 2))))
    origin, destination = (
        np.array([network.node_index[getattr(order, end)] for order in orders]) for end in ("origin", "destination")
    )
    rows = np.append(origin * nodes + origin, origin * nodes + destination)
    entries = np.repeat([-1.0, 1.0], len(orders)), (rows, np.tile(np.arange(len(orders)), 2))
    flows = hstack([kron(eye_array(ports), balance), coo_array(entries, shape=(ports * nodes, len(orders)))])
    loads = hstack([kron(np.ones((1, ports)), eye_array(len(links), len(arcs))), coo_array((len(links), len(orders)))])
    teu, unserved = np.array([(order.teu, order.unserved_cost_per_teu) for order in orders]).T
    costs = [
        np.concatenate([links.cost_per_teu, networks.TRANSSHIPMENT * (quay != port), np.zeros(len(calls))])
        for port in range(ports)
    ]
    most = np.append(np.full(ports * len(arcs), np.inf), teu)
    problem = np.concatenate([*costs, -unserved]), loads, links.capacity_teu[:, 1], flows, np.zeros(flows.shape[0])
    started = time.perf_counter()
    result = linprog(*problem, bounds=np.column_stack([np.zeros(len(most)), most]))
    return time.perf_counter() - started, result.fun + teu @ unserved


def against_yardsticks(folder: Path) -> Iterator[tuple[object, ...]]:
    def row(name: str, run: str, path: Path, against: float, what: str, **keywords: Any) -> tuple[Any, ...]:
        (took, total, gap, complete), peak = alone(_allocate, path, keywords)
        return (
            name,
            run,
            took,
            f"{took / against:.2f} × {what}",
            total,
            f"{gap:.3%}" + ", incomplete" * (not complete),
            peak,
        )

    path = networks.lines(folder / "book", 20, orders=1000)
    planning, peak = alone(_book, path)
    yield "lines-400", "book", planning, "", "", "", peak
    yield (plain := row("lines-400", "allocate, gap 0.5%", path, planning, "book", gap=0.005, points=1))
    yield row("lines-400", "with a front of 7 points", path, planning, "book", gap=0.005)
    path = networks.lines(folder / "tenfold", 20, orders=10_000, space=10)
    yield row("lines-400, tenfold", "allocate, gap 0.5%", path, plain[2], "the 1,000", gap=0.005, points=1)
    path = networks.liner(folder / "liner")
    (took, optimum), peak = alone(_arc_flow, path)
    yield "liner", "arc-flow LP", took, "", optimum, "", peak
    yield row("liner", "allocate --split, gap 0.1%", path, took, "the LP", split=True, points=1)
