"""The child process of one job. The study comes on standard input, and news leaves as lines of JSON."""

import json
import os
import pickle
import shutil
import sys
import tempfile
import time
import warnings
from importlib import import_module
from typing import Any, NoReturn

from ..model.errors import FreightfrontError, FreightfrontWarning
from ..planning.parallel.processes import writing_to_pipe
from .children import become_child


def work(job: str, folder: str) -> None:
    news = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)  # What a solver prints must not pass for news.
    tempfile.tempdir = folder
    warnings.simplefilter("ignore", FreightfrontWarning)  # The summary carries them.
    told = 0.0

    def leave() -> NoReturn:
        """The desk has gone, so nobody else will clear up."""
        shutil.rmtree(folder, ignore_errors=True)
        os._exit(1)

    def tell(**message: Any) -> None:
        try:
            with writing_to_pipe():
                print(json.dumps(message), file=news, flush=True)
        except BrokenPipeError:
            leave()

    def progress(task: str, done: float, total: float) -> None:
        nonlocal told
        if not done or time.monotonic() - told > 0.1:
            tell(task=task, share=done / total if total else 0)
            told = time.monotonic()

    become_child(leave)
    try:
        study, keywords = pickle.load(sys.stdin.buffer)
    except (EOFError, pickle.UnpicklingError):
        leave()
    try:
        result = getattr(import_module("..", __package__), job)(study, out=folder, progress=progress, **keywords)
        tell(files=result.FILES, complete=result.complete, warnings=result.price_warnings)
    except FreightfrontError as error:
        tell(error=str(error))
    except Exception as error:
        tell(error=f"freightfront failed in a way that was not foreseen ({type(error).__name__}: {error})")


if __name__ == "__main__":
    work(*sys.argv[1:])
