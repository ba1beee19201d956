"""`allocate` against `book`, against the arc-flow LP, and against a larger book, in processor time."""

import time
from collections.abc import Generator, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import freightfront as ff
import networks
from jobs import warm
from measure import alone


class _Run(NamedTuple):
    seconds: float
    plan_seconds: float
    """Before the front."""
    worth_seconds: float
    total: float
    gap: str
    front: list[tuple[float, float, float]]
    """Each point's cost, kg and gap."""


def _allocate(path: Path, keywords: dict[str, Any]) -> _Run:
    study, begun = warm(path), {}

    def progress(task: str, *_: float) -> None:
        begun.setdefault(" ".join(task.split()[:2]), time.process_time() - started)

    started = time.process_time()
    found = ff.allocate(study, workers=1, progress=progress, **keywords)._found
    took = time.process_time() - started
    worth = begun.get("Finding what", took)
    gap = f"{found.gap:.3%}" if found.complete else f"{found.gap:.3%}, incomplete"
    front = [(point.cost, point.emissions_kg, point.gap) for point in found.front.points] if found.front else []
    return _Run(took, begun.get("Tracing the", worth), took - worth, found.total_cost, gap, front)


def _book(path: Path) -> float:
    study, started = warm(path), time.process_time()
    ff.book(study, workers=1)
    return time.process_time() - started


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
    started = time.process_time()
    result = linprog(*problem, bounds=np.column_stack([np.zeros(len(most)), most]))
    return time.process_time() - started, result.fun + teu @ unserved


def with_front(path: Path) -> Generator[tuple[object, ...], None, _Run]:
    planning, peak = alone(_book, path)
    yield path.name, "book", planning, "", "", "", peak
    run, peak = alone(_allocate, path, {"gap": 0.005})
    for name, took in (("the plan, gap 0.5%", run.plan_seconds), ("with a front of 7 points", run.seconds)):
        yield path.name, name, took, f"{took / planning:.2f} × book", run.total, run.gap, peak
    for cost, kg, gap in run.front:
        yield path.name, f"point at {kg:,.0f} kg", "", "", cost, f"{gap:.3%}", ""
    return run


def against_yardsticks(folder: Path) -> Iterator[tuple[object, ...]]:
    plain = yield from with_front(networks.lines(folder / "lines-400", 20, orders=1000))
    path = networks.lines(folder / "threefold", 20, orders=3000, space=3)
    run, peak = alone(_allocate, path, {"gap": 0.005, "points": 1})
    name, ratio = "lines-400, threefold", run.plan_seconds / plain.plan_seconds
    yield name, "the plan, gap 0.5%", run.plan_seconds, f"{ratio:.2f} × the 1,000", run.total, run.gap, peak
    share = run.worth_seconds / run.seconds
    yield name, "what more space is worth, and the loads", run.worth_seconds, f"{share:.0%} of the run", "", "", ""
    path = networks.liner(folder / "liner")
    (took, optimum), peak = alone(_arc_flow, path)
    yield "liner", "arc-flow LP", took, "", optimum, "", peak
    run, peak = alone(_allocate, path, {"split": True, "points": 1})
    ratio = run.seconds / took
    yield "liner", "allocate --split, gap 0.1%", run.seconds, f"{ratio:.2f} × the LP", run.total, run.gap, peak
