"""Jobs on the whole order book. Each runs in a child process, which holds up no quote and can be ended at any point."""

import json
import pickle
import tempfile
import threading
import time
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from secrets import token_hex
from typing import Any, Literal, NamedTuple

from ..keywords import amount
from ..model.errors import FreightfrontError, InputError
from ..planning.parallel.processes import writing_to_pipe
from .children import Child, Children
from .shelf import Edition

USUAL_MINUTES, MOST_MINUTES = 10, 240


class Field(NamedTuple):
    keyword: str
    label: str
    hint: str = ""
    kind: Literal["text", "tick", "scenario", "language"] = "text"


class Job(NamedTuple):
    title: str
    about: str
    fields: tuple[Field, ...]
    fixed: Mapping[str, Any]
    needs_scenarios: bool = False
    needs_orders: bool = True
    downloads: tuple[str, ...] = ("Download summary", "Workbook (internal)", "JSON")
    """What its three files are called. The first is the page."""


_CONFIDENCE = Field("confidence", "Confidence", "as in the study")
_PRICE = Field("carbon_price", "Carbon price per tonne", "as in the study")
_TARGET = Field("target", "CO2 cut to reach", "such as 10%")
_SCENARIO = Field("scenario", "Scenario", "None", "scenario")
_ALONE = {"workers": 1}
"""One process leaves the other cores to quotes, and has no helpers that Cancel could leave behind."""

JOBS = {
    "book": Job(
        "Plan every order",
        "Each order gets its best route as if it travelled alone, and you see what a carbon price does to them all.",
        (_SCENARIO, _CONFIDENCE, _PRICE, _TARGET),
        _ALONE,
    ),
    "allocate": Job(
        "Share out the space",
        "All orders are planned together on the space there is, so that nothing is overbooked.",
        (_SCENARIO, _CONFIDENCE, _PRICE, _TARGET, Field("split", "Orders may travel in parts", kind="tick")),
        _ALONE,
    ),
    "compare": Job(
        "Compare scenarios",
        "The orders are planned as things stand and in each of the study’s scenarios, and set side by side.",
        (
            _SCENARIO._replace(hint="All"),
            _CONFIDENCE,
            _PRICE,
            Field("order", "One order only", "all orders"),
            Field("allocate", "Orders share the space", kind="tick"),
        ),
        _ALONE,
        needs_scenarios=True,
    ),
    "statement": Job(
        "CO2 statement for a customer",
        "The CO2 of one customer’s bookings, to send on. It shows no prices and no other customer.",
        (
            Field("customer", "Customer"),
            Field("from_", "Arriving from", "such as 2027-03-01"),
            Field("to", "Arriving up to", "such as 2027-03-31"),
            Field("language", "Language", "The customer’s usual one", "language"),
            Field("planned", "The study’s orders as planned, in place of the bookings", kind="tick"),
        ),
        _ALONE,
        needs_orders=False,
        downloads=("Download statement", "Workbook", "iLEAP JSON"),
    ),
}
"""By the name of the API's function. It must take `out`, `progress` and `time_limit`, and write three files."""


@dataclass
class Run:
    job: str
    edition_key: str
    asked: Mapping[str, str]
    key: str = field(default_factory=lambda: token_hex(6))
    state: Literal["running", "done", "failed", "cancelled"] = "running"
    task: str = "Starting"
    share: float = 0.0
    started: float = field(default_factory=time.monotonic)
    complete: bool = False
    messages: list[str] = field(default_factory=list)
    """Why it failed."""
    warnings: list[str] = field(default_factory=list)
    """Those that may change its prices, which the summary, being for others too, leaves out."""
    files: dict[str, bytes] = field(default_factory=dict)
    child: Child | None = None


class Runner:
    """One job runs at a time, and the last run of each is kept, in memory."""

    def __init__(self, children: Children) -> None:
        self.runs: dict[str, Run] = {}
        self._children, self._lock = children, threading.Lock()

    def start(self, name: str, edition: Edition, form: Mapping[str, str]) -> None:
        if name not in JOBS:
            raise InputError(f"there is no such job; choose one of {', '.join(JOBS)}")
        asked = {keyword: text.strip() for keyword, text in form.items() if text.strip()}
        order = edition.study, _keywords(JOBS[name], asked)
        with self._lock:
            if busy := [run for run in self.runs.values() if run.state == "running"]:
                raise InputError(f"“{JOBS[busy[0].job].title}” is still running. Wait for it, or cancel it.")
            run = Run(name, edition.key, asked)
            self.runs = self.runs | {name: run}
        threading.Thread(target=self._attend, args=(run, order), daemon=True).start()

    def cancel(self, name: str) -> None:
        with self._lock:
            if (run := self.runs.get(name)) and run.state == "running":
                run.state = "cancelled"
                if run.child:
                    run.child.kill()
                    run.child.wait()

    def _attend(self, run: Run, order: object) -> None:
        outcome: dict[str, Any] = {}
        try:
            with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
                outcome = self._follow(run, order, folder)
                run.files = {name: Path(folder, name).read_bytes() for name in outcome.get("files", ())}
        except (OSError, ValueError, FreightfrontError) as error:
            outcome = {"error": f"The job could not be run: {error}"}
        finally:
            with self._lock:
                if run.state == "running":
                    ended = "The job was ended from outside, perhaps for lack of memory."
                    run.messages = [] if "files" in outcome else outcome.get("error", ended).splitlines()
                    run.warnings = outcome.get("warnings", [])
                    run.complete, run.state = outcome.get("complete", False), "failed" if run.messages else "done"

    def _follow(self, run: Run, order: object, folder: str) -> dict[str, Any]:
        """The child's last word; nothing if it had none."""
        with self._lock:
            if run.state != "running":
                return {}
            child = run.child = self._children.start("worker", run.job, folder)
        assert child.stdin
        assert child.stdout
        with suppress(BrokenPipeError), writing_to_pipe(), child:
            pickle.dump(order, child.stdin)
            child.stdin.flush()
            for line in child.stdout:
                news: dict[str, Any] = json.loads(line)
                if "task" not in news:
                    child.wait()
                    return news
                run.task, run.share = news["task"], news["share"]
        return {}


def _keywords(job: Job, asked: Mapping[str, str]) -> dict[str, Any]:
    if unknown := asked.keys() - {one.keyword for one in job.fields} - {"minutes"}:
        raise InputError(f"this job does not take {', '.join(sorted(unknown))}")
    minutes = amount("time limit", asked.get("minutes", USUAL_MINUTES), most=MOST_MINUTES) or 0
    given = {one.keyword: one.kind == "tick" or asked[one.keyword] for one in job.fields if one.keyword in asked}
    return {**given, **job.fixed, "time_limit": 60 * minutes}
