"""Runs a job for the terminal: progress and warnings to standard error, the result to standard output, a status."""

import inspect
import json
import os
import shutil
import sys
import textwrap
import time
import traceback
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

import typer

from ..model.errors import (
    EngineError,
    Fault,
    FreightfrontError,
    FreightfrontWarning,
    InputError,
    NoRouteError,
    OutputError,
    RefusedError,
    StoppedError,
    fault_lines,
)
from . import flags

if TYPE_CHECKING:
    from ..commands.check import CheckResult
    from ..planning.solving import Progress
    from ..results import Result
    from ..studies import Study

ENGINE_FAILED, BAD_INPUT, NO_ROUTE, INCOMPLETE, INTERRUPTED = 1, 2, 3, 4, 130
_MOST_WARNINGS, _FEW_WARNINGS = 20, 3
_COMPILING = "Compiling the search for this computer. That takes some seconds, and is kept for later runs."
TRACEBACK_SWITCH = "FREIGHTFRONT_TRACEBACK"


def say(text: str, prefix: str = "") -> None:
    """With a prefix, on standard error."""
    from ..reports.kit.text import printable

    stream = sys.stderr if prefix else sys.stdout
    for line in printable(text).split("\n"):
        width = shutil.get_terminal_size().columns if stream.isatty() else len(prefix + line) + 1
        filled = textwrap.fill(
            prefix + line, width, subsequent_indent="  ", break_on_hyphens=False, break_long_words=False
        )
        print(filled, file=stream, flush=bool(prefix))


def print_json(document: dict[str, Any]) -> None:
    print(json.dumps(document, allow_nan=False))


def solving_command(declared: Callable[..., None]) -> Callable[..., None]:
    """Makes a command from a function that only declares its flags: it calls the API function of the same name."""

    def command(
        study: Path, json: bool, verbose: bool, decimal: str, date_order: str, encoding: str, **keywords: Any
    ) -> None:
        said: list[str] = []

        def job(progress: "Progress") -> "Result":
            loaded = load_aloud(study, decimal, date_order, encoding, keywords, None if verbose or json else said)
            function = getattr(import_module("..", __package__), declared.__name__)
            result: Result = function(loaded, progress=progress, **keywords)
            return result

        run_job(job, json, keywords.get("out"), None if verbose else said)

    study, *shared = inspect.signature(flags.of_every_solving_command).parameters.values()
    own = list(inspect.signature(declared).parameters.values())
    if own and own[0].name == "order":
        own[1:1] = inspect.signature(flags.of_one_order).parameters.values()
    return declared_with(command, declared, [study, *own, *shared])


def load_aloud(
    study: Path,
    decimal: str,
    date_order: str,
    encoding: str,
    keywords: Mapping[str, Any] | None = None,
    said: list[str] | None = None,
) -> "Study":
    """Prints what is doubtful in the study, and in the order that the keywords describe. With `said`, only the first
    few warnings, which are noted there."""
    from ..inputs.tables.order_flags import flagged_order
    from ..keywords import order_flags
    from ..studies import load_quietly

    loaded, doubts = load_quietly(study, decimal, date_order, encoding), list[Fault]()
    if keywords and "order" in keywords and any(value is not None for value in order_flags(keywords).values()):
        doubts = flagged_order(loaded, keywords["order"], order_flags(keywords))[1]
    most = _MOST_WARNINGS if said is None else len(doubts) + _FEW_WARNINGS
    for line in fault_lines([*doubts, *loaded.order_faults, *loaded.warnings], most):
        say(line, "warning: ")
        if said is not None:
            said.append(f"warning: {line}")
    return loaded


def declared_with(
    command: Callable[..., None], declared: Callable[..., None], parameters: list[inspect.Parameter]
) -> Callable[..., None]:
    """The command, as typer is to see it."""
    command.__name__, command.__doc__ = declared.__name__, declared.__doc__
    command.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    command.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    return command


def run_job(
    job: Callable[["Progress"], "Result"], as_json: bool, out: Path | None = None, said: Sequence[str] | None = None
) -> None:
    """With `said`, the lines that the job has printed by then, all is to fit one screen."""
    with explaining_errors(as_json), _progress_bar() as progress, warnings.catch_warnings():
        warnings.simplefilter("ignore", FreightfrontWarning)  # They are printed below, in our own form.
        result = job(progress)
        document, show = (result.to_dict(), None) if as_json else (None, _shown(result, out, said))
    for text in result.own_warnings:  # Those from loading were printed before the solving.
        say(text, "warning: ")
    with explaining_errors(as_json), printing():
        if show:
            show()
        elif document:
            print_json(document)
            if document.get("no_route"):
                say(document["no_route"]["message"], "no route: ")
    raise typer.Exit(INCOMPLETE if not result.complete else 0 if result.has_routes else NO_ROUTE)


def _shown(result: "Result", out: Path | None, said: Sequence[str] | None) -> Callable[[], None]:
    from rich.console import Console

    from ..reports.kit.terminal import COLUMNS, LINES, lines_of, show

    files = getattr(result, "FILES", ()) if out is not None else ()
    gist = None if said is None else result.gist()
    if gist is None:
        wrote = ["", f"Wrote {', '.join(str(Path(out or '', name)) for name in files)}"] if files else []
        blocks = [*result.blocks(), *wrote]
    else:
        end = ["", f"Wrote {', '.join(files)} into {out}."] if files else [""]
        end.append("For the rest, add --verbose.")
        used = lines_of([*(said or ()), *(f"warning: {text}" for text in result.own_warnings), *end])
        blocks = [*gist.within(LINES - 1 - used), *end]  # The prompt takes a line too.
    width = None if sys.stdout.isatty() else COLUMNS if gist else 150
    return lambda: show(blocks, Console(width=width, highlight=False), in_short=gist is not None)


@contextmanager
def printing() -> Iterator[None]:
    """A result that was cut short on its way to a file must not pass for a whole one."""
    try:
        yield
        sys.stdout.flush()
    except BrokenPipeError:  # The reader has seen enough, as `head` does; typer ends quietly.
        raise
    except OSError as error:
        with suppress(OSError, ValueError):  # Or Python would try again on leaving, and complain.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        raise OutputError(f"the result cannot be written to standard output: {error.strerror}") from error


@contextmanager
def explaining_errors(as_json: bool) -> Iterator[None]:
    try:
        yield
    except (typer.Exit, SystemExit, BrokenPipeError):
        raise
    except BaseException as error:  # A panic in a library written in Rust is no Exception.
        raise typer.Exit(_explain(error, as_json)) from None


def _explain(cause: BaseException, as_json: bool) -> int:
    """Tells the user what went wrong, and gives the exit status."""
    if os.environ.get(TRACEBACK_SWITCH):
        traceback.print_exception(cause)
    kinds = {
        NoRouteError: (NO_ROUTE, "no route: "),
        RefusedError: (NO_ROUTE, "not booked: "),
        StoppedError: (INCOMPLETE, "incomplete: "),
        EngineError: (ENGINE_FAILED, "error: "),
    }
    if isinstance(cause, FreightfrontError):
        error, (status, prefix) = cause, kinds.get(type(cause), (BAD_INPUT, "error: "))
    elif isinstance(cause, KeyboardInterrupt):
        error, status, prefix = FreightfrontError("stopped by Ctrl-C"), INTERRUPTED, "interrupted: "
    else:
        error, status, prefix = FreightfrontError(_unforeseen(cause)), ENGINE_FAILED, "error: "
    for line in fault_lines(error.warnings, _MOST_WARNINGS) if isinstance(error, InputError) else ():
        say(line, "warning: ")
    say(str(error), prefix)
    if as_json:
        from ..reports.kit.documents.faults import error_document

        with suppress(OutputError), printing():
            print_json(error_document(error))
    return status


def _unforeseen(error: BaseException) -> str:
    if isinstance(error, MemoryError):
        return "the computer ran out of memory; close other programs, or use a lower --label-limit or fewer --workers"
    what = " ".join(f"{type(error).__name__}: {error}".split()).rstrip(":")[:300]
    return (
        f"freightfront failed in a way that was not foreseen ({what}). Please report this; "
        f"with the environment variable {TRACEBACK_SWITCH}=1 the command also prints where it failed"
    )


def report_ignored(ignored: "sys.UnraisableHookArgs") -> None:
    """After a failed write, a library's unfinished files fail again as they are cleared away. Once is enough."""
    if os.environ.get(TRACEBACK_SWITCH) or not isinstance(ignored.exc_value, OSError | ValueError):
        sys.__unraisablehook__(ignored)


@contextmanager
def _progress_bar() -> Iterator["Progress"]:
    from rich.console import Console

    console = Console(stderr=True)
    if not console.is_terminal:
        yield lambda task, done, total: None
        return
    from rich import progress as bars

    from ..optimize.search.compiling import announcing

    columns = ("{task.description}", bars.BarColumn(), bars.TaskProgressColumn())
    # Drawn from this thread alone: a second one would keep a book from forking its helpers.
    with bars.Progress(*columns, console=console, transient=True, redirect_stdout=False, auto_refresh=False) as bar:
        current, drawn = bar.add_task("Reading", total=None), 0.0

        def report(task: str, done: float, total: float) -> None:
            nonlocal drawn
            if not done or time.monotonic() - drawn > 0.1:
                bar.update(current, description=task, completed=done, total=total, refresh=True)
                drawn = time.monotonic()

        with announcing(lambda: console.print(_COMPILING, highlight=False)):
            yield report


def show_check(result: "CheckResult") -> None:
    from ..reports.kit.wording.phrases import counted

    for prefix, faults in (("error: ", result.faults), ("warning: ", result.warnings)):
        for line in fault_lines(faults):
            say(prefix + line)
    if study := result.study:
        network = study.network
        sizes = (network.own_nodes, "node"), (network.own_links, "directed link"), (len(study.order_names), "order")
        scenarios = [(len(study.scenarios), "scenario")] if study.scenarios else []
        say(f"Read {', '.join(counted(*size) for size in (*sizes, *scenarios))}.")
    say(f"{counted(len(result.faults), 'fault')}, {counted(len(result.warnings), 'warning')}.")
