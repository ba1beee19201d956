"""Runs a job for one order on behalf of a request: always within a time limit, and a few at a time."""

import threading
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from ..keywords import amount
from ..studies import Study

Answer = TypeVar("Answer")

USUAL_LIMIT_S, LONGEST_LIMIT_S = 30, 600
_turns = threading.BoundedSemaphore(4)
"""More than one, so that a slow question holds up no other; few, since each search may take much memory.

Threads share only tables that are made once for a network and then read. Two that ask at once may both make them."""


def limit_of(keywords: Mapping[str, Any]) -> float:
    asked = amount("time limit", keywords.get("time_limit"), "s")
    return USUAL_LIMIT_S if asked is None else min(asked, LONGEST_LIMIT_S)


def solve(job: Callable[..., Answer], study: Study, keywords: Mapping[str, Any]) -> Answer:
    limit = limit_of(keywords)
    with _turns:
        return job(study, **{**keywords, "time_limit": limit})
