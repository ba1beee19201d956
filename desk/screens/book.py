"""The Book screen: how each job's last run stands."""

import time
from typing import Any

from ..runs import JOBS, Runner
from ..shelf import Edition
from .rendering import in_desk_words


def run_states(runner: Runner, edition: Edition | None) -> dict[str, dict[str, Any]]:
    return {
        job: {
            "key": run.key,
            "state": run.state,
            "asked": run.asked,
            "task": in_desk_words(run.task),
            "share": run.share,
            "seconds": int(time.monotonic() - run.started),
            "downloads": list(zip(run.files, JOBS[job].downloads, strict=False)),
            "complete": run.complete,
            "messages": list(map(in_desk_words, run.messages)),
            "warnings": list(map(in_desk_words, run.warnings)),
            "is_stale": edition is None or run.edition_key != edition.key,
        }
        for job, run in runner.runs.items()
    }
