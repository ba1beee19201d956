"""The commands under `offers`. Each calls the method of the same name on what `freightfront.offers` gives."""

import inspect
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from . import flags
from .flags import option
from .helping import Command, Group
from .running import declared_with, load_aloud, run_job

if TYPE_CHECKING:
    from ..planning.solving import Progress
    from ..results import Result

app = typer.Typer(
    help="List, book and replan the offers that `plan --keep` has kept.",
    cls=Group,
    no_args_is_help=True,
    rich_markup_mode=None,
)

Reference = Annotated[str, typer.Argument(help="The offer's reference.")]
From = Annotated[str | None, option("DAY", "Only offers of this date or later.", "--from")]
To = Annotated[str | None, option("DAY", "Only offers of this date or earlier.")]


def _shared(
    study: flags.Study,
    now: flags.Now = None,
    ledger: flags.Ledger = None,
    json: flags.Json = False,
    decimal: flags.Decimal = None,
    date_order: flags.DateOrder = None,
    encoding: flags.Encoding = None,
) -> None:
    """Never called: each command gets these parameters beside its own."""


def _command(declared: Callable[..., None]) -> Callable[..., None]:
    name = declared.__name__.rstrip("_")

    def command(
        study: Path, now: str, ledger: str, json: bool, decimal: str, date_order: str, encoding: str, **keywords: Any
    ) -> None:
        def job(progress: "Progress") -> "Result":
            from ..commands.offers import offers

            method = getattr(offers(load_aloud(study, decimal, date_order, encoding), ledger=ledger, now=now), name)
            result: Result = method(**keywords, **({"progress": progress} if name == "replan" else {}))
            return result

        run_job(job, json, keywords.get("out"))

    study, *shared = inspect.signature(_shared).parameters.values()
    parameters = [study, *inspect.signature(declared).parameters.values(), *shared]
    return app.command(name, cls=Command)(declared_with(command, declared, parameters))


@_command
def list_(
    status: Annotated[str | None, option("STATUS", "open, expired, booked, declined or cancelled.")] = None,
    customer: Annotated[str | None, option("NAME", "Only this customer's.")] = None,
    search: Annotated[str | None, option("TEXT", "Any part of a reference, customer, order or place.")] = None,
    from_: From = None,
    to: To = None,
) -> None:
    """List the offers, the oldest first."""


@_command
def show(reference: Reference, out: flags.Out = Path("out/offers")) -> None:
    """Give an offer's history, and its page exactly as it was kept."""


@_command
def accept(
    reference: Reference,
    route: Annotated[
        str | None,
        option("NAME", "The option, by its letter or its name, such as B or R2. Default: the recommended one."),
    ] = None,
) -> None:
    """Book an offer at the offered price, if there is still room."""


@_command
def decline(reference: Reference) -> None:
    """End an open offer."""


@_command
def cancel(reference: Reference) -> None:
    """End a booking, and free its space."""


@_command
def replan(
    apply: Annotated[bool, typer.Option("--apply", help="Rebook, and write a notice to each customer.")] = False,
    only: Annotated[str | None, option("REFERENCE", "With --apply: rebook just this one.")] = None,
    out: flags.Out = Path("out/notices"),
    language: flags.Language = None,
    time_limit: Annotated[str | None, option("SECONDS", "Stop with the best ways so far. Default 600.")] = None,
) -> None:
    """Find the bookings that no longer work, and new ways for them."""


@_command
def report(
    out: flags.Out = Path("out/sales"), from_: From = None, to: To = None, templates: flags.Templates = None
) -> None:
    """Write a page and a workbook on offers, revenue, margin and how full the services are."""
