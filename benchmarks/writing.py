"""Writing the reports, against the work that they report on."""

import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median

import release

import freightfront as ff
from engines import CONFIDENCE
from jobs import warm
from measure import alone

ORDER = "O2"
Rows = Iterator[tuple[object, ...]]


def _job(path: Path, order: str | None) -> tuple[float, float, float, float]:
    """MB written, and the processor's seconds to plan, to write and to write again. Only the first writing imports
    openpyxl and Jinja, compiles the templates and reads the map."""
    study = warm(path)
    marks = [time.process_time()]
    result = ff.plan(study, order) if order else ff.book(study, workers=1)
    marks.append(time.process_time())
    with tempfile.TemporaryDirectory() as out:
        for name in ("first", "second"):
            files = result.save(Path(out, name))
            marks.append(time.process_time())
        size = sum(file.stat().st_size for file in files) / 1e6
    return size, marks[1] - marks[0], marks[2] - marks[1], marks[3] - marks[2]


def _medians(path: Path, order: str | None) -> Iterator[float]:
    return map(median, zip(*(alone(_job, path, order)[0] for _ in range(3)), strict=True))


def of_a_plan(folder: Path, path: Path) -> Rows:
    size, _, first, second = _medians(path, ORDER)
    [(_, *fronts)] = release.taking_turns(folder, [(str(path), ORDER, CONFIDENCE)], 5)
    for name, front in zip(("one front in the release", "one front"), fronts, strict=True):
        yield path.name, "plan", size, first, name, front, first / front, second / front


def of_a_book(path: Path) -> Rows:
    size, planning, first, second = _medians(path, None)
    yield path.name, "book", size, first, "planning on one core", planning, first / planning, second / planning
