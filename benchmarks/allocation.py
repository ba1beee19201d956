"""`allocate` against the baseline, against its own bounds, and against the arc-flow LP, in processor time."""

import subprocess
import sys
import time
from collections.abc import Generator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import freightfront as ff
import networks
from jobs import warm
from measure import alone
from release import Rows, environments

_GAP = 0.005
_IN_BASELINE = f"""
import sys, time, freightfront as ff
from freightfront.optimize.search import backend
study = ff.load(sys.argv[1])
backend.compiled()
ff.route(study, study.order_names[0], 0.1)
for job, keywords in (ff.book, dict()), (ff.allocate, dict(gap={_GAP}, points=1)):
    started = time.process_time()
    job(study, workers=1, **keywords)
    print(time.process_time() - started)
"""


class _Run(NamedTuple):
    seconds: float
    total: float
    gap: str
    stranded_teu: float
    least_kg: float | None
    front: list[dict[str, float]]


def _allocate(path: Path, keywords: dict[str, Any]) -> _Run:
    study, started = warm(path), time.process_time()
    result = ff.allocate(study, workers=1, **keywords)
    took, found = time.process_time() - started, result.to_dict()
    gap = f"{found['gap']:.2%}" if found["complete"] else f"{found['gap']:.2%}, incomplete"
    return _Run(took, found["total_cost"], gap, found["stranded_teu"], found.get("least_emissions_kg"), found["front"])


def _in_baseline(folder: Path, path: Path) -> list[float]:
    """The seconds of `book`, which works out no ranges there, and of the plan alone."""
    command = [sys.executable, "-W", "ignore", "-c", _IN_BASELINE, str(path.resolve())]
    printed = subprocess.run(command, env=environments(folder)[0], cwd=folder, check=True, capture_output=True).stdout
    return list(map(float, printed.split()))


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


def _points(name: str, run: _Run, target: str) -> Rows:
    for point in run.front:
        kg = point["emissions_kg"]
        ratio = f"{kg / run.least_kg:.4f} × the bound on kg" if run.least_kg and point is run.front[-1] else ""
        yield name, f"point at {kg:,.0f} kg", "", ratio, point["cost"], f"{point['gap']:.2%}", target, ""


def with_front(folder: Path, path: Path) -> Generator[tuple[object, ...], None, _Run]:
    """Gives the plan alone."""
    book_s, plan_s = _in_baseline(folder, path)
    yield path.name, "`book` in the baseline", book_s, "", "", "", "", ""
    yield path.name, "the plan in the baseline", plan_s, "", "", "", "", ""
    plan, peak = alone(_allocate, path, {"gap": _GAP, "points": 1})
    ratio = f"{plan.seconds / plan_s:.2f} × the baseline"
    yield path.name, f"the plan, gap {_GAP:.1%}", plan.seconds, ratio, plan.total, plan.gap, "1 ×", peak
    run, peak = alone(_allocate, path, {"gap": _GAP})
    ratio = f"{run.seconds / book_s:.1f} × `book`"
    yield path.name, "with a front of 7 points", run.seconds, ratio, run.total, run.gap, "30 ×", peak
    yield from _points(path.name, run, "2%")
    return plan


def _under_a_tight_cap(path: Path) -> Rows:
    run, peak = alone(_allocate, path, {})
    yield path.name, "with a front of 7 points", run.seconds, "", run.total, run.gap, "", peak
    yield from _points(path.name, run, "1%")
    cap_kg = 1.003 * run.front[-1]["emissions_kg"]
    run, peak = alone(_allocate, path, {"emission_cap": cap_kg, "gap": 0.01, "points": 1})
    name, stranded = "a cap 0.3% above the last point, gap 1%", f"{run.stranded_teu:g} TEU stranded"
    yield path.name, name, run.seconds, stranded, run.total, run.gap, "none stranded", peak


def against_yardsticks(folder: Path) -> Rows:
    yield from _under_a_tight_cap(networks.shuttles(folder / "shuttles"))
    plan = yield from with_front(folder, networks.lines(folder / "allocation" / "lines-400", 20, orders=1000))
    path = networks.lines(folder / "threefold", 20, orders=3000, space=3)
    run, peak = alone(_allocate, path, {"gap": _GAP, "points": 1})
    ratio = f"{run.seconds / plan.seconds:.2f} × the 1,000"
    yield "lines-400, threefold", f"the plan, gap {_GAP:.1%}", run.seconds, ratio, run.total, run.gap, "", peak
    path = networks.liner(folder / "liner")
    (took, optimum), peak = alone(_arc_flow, path)
    yield "liner", "arc-flow LP", took, "", optimum, "", "", peak
    run, peak = alone(_allocate, path, {"split": True, "points": 1})
    ratio = run.seconds / took
    yield "liner", "allocate --split, gap 0.1%", run.seconds, f"{ratio:.2f} × the LP", run.total, run.gap, "", peak
