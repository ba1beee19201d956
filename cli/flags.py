"""Flags that several commands share. Amounts stay text here, and are read as the study's cells are."""

from pathlib import Path
from typing import Annotated, Any

import typer

from ..model.languages import LANGUAGES


def option(metavar: str, help: str, *names: str, **more: Any) -> Any:
    return typer.Option(*names, metavar=metavar, help=help, **more)


Study = Annotated[Path, typer.Argument(help="A workbook, or a folder of CSV files.")]
Order = Annotated[str | None, option("NAME", "The order. May be left out if the study has one.")]
Confidence = Annotated[str | None, option("LEVEL", "The least reliability, such as 0.8 or 80%.")]
Out = Annotated[Path, option("DIR", "The folder for the reports.")]
CarbonPrice = Annotated[str | None, option("PRICE", "Per tonne of CO2.")]
EmissionCap = Annotated[str | None, option("KG", "Leave out routes that emit more.")]
Target = Annotated[str | None, option("CUT", "Find the least price that cuts this much, such as 30%.")]
Normalisation = Annotated[str | None, option("vector|minmax", "How TOPSIS scales the criteria.")]
Language = Annotated[str | None, option("|".join(LANGUAGES), "Of what goes to the customer.")]
Templates = Annotated[Path | None, option("DIR", "Files here replace the templates of the same name.")]
WriteModel = Annotated[Path | None, option("FILE", "Save the MILP as .lp or .mps.")]
WithTime = Annotated[bool, typer.Option("--with-time", help="Also keep routes that are only faster.")]
ArriveBy = Annotated[str | None, option("TIME", "No route may arrive later; local time at the destination.")]
OnTime = Annotated[str | None, option("CHANCE", "Only routes that are on time with this chance, such as 90%.")]
Workers = Annotated[int | None, option("N", "Processes. Default: all cores, if the book is long enough.", min=1)]
Scheduler = Annotated[str | None, option("ADDRESS", "Run on the Dask cluster at this address.")]
Ledger = Annotated[str | None, option("FILE|URL", "The ledger. Default: the study's name with .ledger, beside it.")]
Now = Annotated[str | None, option("TIME", "The moment that counts as the present.")]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object and nothing else.")]
Decimal = Annotated[str | None, option("point|comma", "Decides 1,250 where the table does not.")]
DateOrder = Annotated[str | None, option("dmy|mdy|ymd", "Decides 03/04/2027 where the table does not.")]
Encoding = Annotated[str | None, option("NAME", "The code page of CSV files that are not Unicode.")]

_ORIGIN = "Where a new order starts, or that of --order instead: a node, 'Heilbronn, DE' or '49.14, 9.22'."


def of_every_solving_command(
    study: Study,
    scenario: Annotated[
        str | None, option("NAME", "Apply this scenario. For compare: only these, such as a,b.")
    ] = None,
    avoid: Annotated[
        list[str] | None, option("NAMES", "Nodes, modes and services that no route may use, such as Basel,barge.")
    ] = None,
    measure: Annotated[str | None, option("NAME", "possibility, necessity or credibility.")] = None,
    engine: Annotated[
        str, option("NAME", "auto, search, milp or nsga2. auto tries them in that order; nsga2 proves nothing.")
    ] = "auto",
    time_limit: Annotated[
        str | None,
        option(
            "SECONDS",
            "Stop with what was found, marked incomplete. Without it, auto stops 120 s after the search gives up.",
        ),
    ] = None,
    label_limit: Annotated[
        int | None, option("N", "Labels that one search may hold. Default 8 million.", min=1)
    ] = None,
    verify: Annotated[
        bool, typer.Option("--verify", help="Solve with both exact engines, and fail if they differ.")
    ] = False,
    ledger: Ledger = None,
    no_ledger: Annotated[bool, typer.Option("--no-ledger", help="Plan as if nothing were booked.")] = False,
    verbose: Annotated[bool, typer.Option("--verbose", "-v", help="Print all details, not just one screen.")] = False,
    json: Json = False,
    decimal: Decimal = None,
    date_order: DateOrder = None,
    encoding: Encoding = None,
) -> None:
    """Never called: `running.solving_command` adds these parameters to each command's own."""


def of_one_order(
    origin: Annotated[str | None, option("PLACE", _ORIGIN)] = None,
    destination: Annotated[str | None, option("PLACE", "Where it ends, likewise.")] = None,
    teu: Annotated[str | None, option("N", "Its volume.")] = None,
    containers: Annotated[str | None, option("BOXES", "Or its boxes, such as 3x20DV+2x40HC.")] = None,
    departure: Annotated[str | None, option("TIME", "When it is ready; local time at the origin.")] = None,
    window_start: Annotated[str | None, option("TIME", "When its delivery window opens.")] = None,
    window_end: Annotated[str | None, option("TIME", "When that closes; a date alone means its end.")] = None,
    customer: Annotated[str | None, option("NAME", "Who it is for.")] = None,
) -> None:
    """Never called: `running.solving_command` adds these to each command that has --order."""
