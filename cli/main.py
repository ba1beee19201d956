"""The commands. Each hands its flags to the function of the same name; nothing heavy is imported until then."""

import atexit
import gc
import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from . import flags, offers
from .flags import option
from .helping import Command, Group
from .running import explaining_errors, print_json, printing, report_ignored, run_job, say, show_check, solving_command
from .streams import prepare_streams

app = typer.Typer(
    help="Every container route worth considering on cost, carbon and reliability.",
    cls=Group,
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)
app.add_typer(offers.app, name="offers")


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"freightfront {version('freightfront')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the version.")] = False,
) -> None:
    pass


@app.command(cls=Command)
@solving_command
def plan(
    order: flags.Order = None,
    arrive_by: flags.ArriveBy = None,
    on_time: flags.OnTime = None,
    confidence: flags.Confidence = None,
    out: flags.Out = Path("out"),
    options: Annotated[int, option("N", "Routes on the short list, up to 20.", min=1, max=20)] = 5,
    with_time: flags.WithTime = False,
    budget: Annotated[str | None, option("AMOUNT", "Leave out routes that cost more, carbon charge aside.")] = None,
    emission_cap: flags.EmissionCap = None,
    carbon_price: flags.CarbonPrice = None,
    ranking: Annotated[str | None, option("topsis|ahp", "How to rank.", "--ranking", "--method")] = None,
    normalisation: flags.Normalisation = None,
    templates: flags.Templates = None,
    date: Annotated[str | None, option("DAY", "The offer's date. Default: today.")] = None,
    reference: Annotated[
        str | None, option("TEXT", "The offer's reference. Default: made from order and date.")
    ] = None,
    language: flags.Language = None,
    keep: Annotated[
        bool, typer.Option("--keep", help="Keep the offer in the ledger, so that it can be booked.")
    ] = False,
    now: flags.Now = None,
) -> None:
    """Rank one order's routes, and write the offer, the brief and the report."""


@app.command(cls=Command)
@solving_command
def front(
    order: flags.Order = None,
    arrive_by: flags.ArriveBy = None,
    on_time: flags.OnTime = None,
    confidence: Annotated[str | None, option("LEVELS", "Such as 0.3,0.5, or all for the exact steps.")] = None,
    method: Annotated[str | None, option("epsilon|weighted", "The whole front (default), or its corners.")] = None,
    lambda_: Annotated[str | None, option("0..1", "The one compromise with this weight on cost.", "--lambda")] = None,
    with_time: flags.WithTime = False,
    write_model: flags.WriteModel = None,
) -> None:
    """List the routes that no other beats on both cost and CO2."""


@app.command(cls=Command)
@solving_command
def route(
    order: flags.Order = None,
    arrive_by: flags.ArriveBy = None,
    on_time: flags.OnTime = None,
    confidence: flags.Confidence = None,
    carbon_price: flags.CarbonPrice = None,
    emission_cap: flags.EmissionCap = None,
    write_model: flags.WriteModel = None,
) -> None:
    """Find the route of least cost plus carbon charge."""


@app.command(cls=Command)
@solving_command
def carbon(
    order: flags.Order = None,
    arrive_by: flags.ArriveBy = None,
    confidence: flags.Confidence = None,
    carbon_price: flags.CarbonPrice = None,
    prices: Annotated[str | None, option("LIST", "Tabulate the costs at these prices, such as 0,50,100.")] = None,
    target: flags.Target = None,
    emission_cap: Annotated[str | None, option("KG", "The hard cap among the policies.")] = None,
    allowance: Annotated[str | None, option("KG", "The allowance for cap-and-trade and offset.")] = None,
) -> None:
    """Show what each carbon price and policy does to one order."""


@app.command(cls=Command)
@solving_command
def book(
    confidence: flags.Confidence = None,
    out: flags.Out = Path("out/book"),
    carbon_price: flags.CarbonPrice = None,
    target: flags.Target = None,
    briefs: Annotated[bool, typer.Option("--briefs", help="Also write each order's brief, about 5 MB each.")] = False,
    language: flags.Language = None,
    workers: flags.Workers = None,
    scheduler: flags.Scheduler = None,
    templates: flags.Templates = None,
) -> None:
    """Plan every order, and draw the abatement curve of them all."""


@app.command(cls=Command)
@solving_command
def statement(
    customer: Annotated[str | None, option("NAME", "Whose shipments.")] = None,
    from_: Annotated[str | None, option("DAY", "The first day of arrival.", "--from")] = None,
    to: Annotated[str | None, option("DAY", "The last day of arrival.")] = None,
    planned: Annotated[bool, typer.Option("--planned", help="The study's orders, in place of the bookings.")] = False,
    confidence: flags.Confidence = None,
    carbon_price: flags.CarbonPrice = None,
    out: flags.Out = Path("out/statement"),
    workers: flags.Workers = None,
    language: flags.Language = None,
    templates: flags.Templates = None,
) -> None:
    """State one customer's CO2: a page, a workbook and iLEAP JSON."""


@app.command(cls=Command)
@solving_command
def allocate(
    confidence: Annotated[str | None, option("LEVEL", "The least reliability of a route, such as 80%.")] = None,
    out: flags.Out = Path("out/allocation"),
    split: Annotated[bool, typer.Option("--split", help="An order may travel in parts of whole TEU or boxes.")] = False,
    carbon_price: flags.CarbonPrice = None,
    emission_cap: Annotated[str | None, option("KG", "The most that the whole book may emit.")] = None,
    target: Annotated[str | None, option("CUT", "Cut the book's CO2 by this much, such as 10%.")] = None,
    gap: Annotated[str | None, option("SHARE", "How far above the proven bound. Default 0.1%; 0 is exact.")] = None,
    points: Annotated[int, option("N", "Points on the front of cost and CO2; 1 gives the plan alone.", min=1)] = 7,
    write_model: flags.WriteModel = None,
    workers: flags.Workers = None,
    scheduler: flags.Scheduler = None,
    templates: flags.Templates = None,
) -> None:
    """Plan all orders together, on the space there is."""


@app.command(cls=Command)
@solving_command
def compare(
    order: Annotated[str | None, option("NAME", "Compare this order alone, and its fronts. Default: all.")] = None,
    arrive_by: flags.ArriveBy = None,
    confidence: flags.Confidence = None,
    out: flags.Out = Path("out/comparison"),
    carbon_price: Annotated[str | None, option("PRICE", "The base's, per tonne. Scenarios start from it.")] = None,
    allocate: Annotated[bool, typer.Option("--allocate", help="The orders share capacity, as in allocate.")] = False,
    split: Annotated[bool, typer.Option("--split", help="With --allocate: orders may travel in parts.")] = False,
    gap: Annotated[str | None, option("SHARE", "With --allocate: how far above the bound. Default 0.1%.")] = None,
    workers: flags.Workers = None,
    scheduler: flags.Scheduler = None,
    templates: flags.Templates = None,
) -> None:
    """Set the study's scenarios side by side with the study as it stands."""


@app.command(cls=Command)
def rank(
    table: Annotated[Path, typer.Argument(help="A CSV file or workbook: names first, then a column per criterion.")],
    method: Annotated[str, option("topsis|ahp", "How to rank.")] = "topsis",
    weights: Annotated[str | None, option("LIST", "Such as cost=2,time=1. Default: equal.")] = None,
    judgments: Annotated[Path | None, option("FILE", "Pairwise judgments, as a list or a square matrix.")] = None,
    maximize: Annotated[list[str] | None, option("NAMES", "The criteria for which more is better.")] = None,
    normalisation: flags.Normalisation = None,
    json: flags.Json = False,
    decimal: flags.Decimal = None,
    encoding: flags.Encoding = None,
) -> None:
    """Rank any table of alternatives by TOPSIS or AHP."""

    def job(_: Any) -> Any:
        from ..commands.rank import rank

        return rank(
            table,
            method=method,
            weights=weights,
            judgments=judgments,
            maximize=",".join(maximize or ()),
            normalisation=normalisation or "vector",
            decimal=decimal,
            encoding=encoding,
        )

    run_job(job, json)


@app.command(cls=Command)
def delays(
    table: Annotated[Path, typer.Argument(help="A CSV file or workbook with mode, service, planned and actual.")],
    out: flags.Out = Path("out/delays"),
    mode: Annotated[str | None, option("NAME", "The mode of the rows that name none.")] = None,
    grace: Annotated[str | None, option("HOURS", "A trip that is no later than this is on time. Default 0.")] = None,
    json: flags.Json = False,
    date_order: flags.DateOrder = None,
    encoding: flags.Encoding = None,
) -> None:
    """Work out on_time and delay_h from planned and actual arrivals."""

    def job(_: Any) -> Any:
        from ..commands.delays import delays

        return delays(table, out=out, mode=mode, grace=grace, date_order=date_order, encoding=encoding)

    run_job(job, json, out)


@app.command(cls=Command)
def init(
    path: Annotated[Path, typer.Argument(help="A new .xlsx workbook, or a new folder for CSV files.")],
    example: Annotated[
        str | None, option("corridor|article", "Write this example instead of the small starter.")
    ] = None,
) -> None:
    """Write a study to fill in. It runs as it is."""
    with explaining_errors(as_json=False):
        from ..commands.init import init

        init(path, example=example)
        with printing():
            say(f"Wrote {path}. Fill it in, then: freightfront check {path}")


@app.command(cls=Command)
def check(
    study: flags.Study,
    json: flags.Json = False,
    decimal: flags.Decimal = None,
    date_order: flags.DateOrder = None,
    encoding: flags.Encoding = None,
) -> None:
    """List all that is wrong or doubtful in a study."""
    with explaining_errors(json):
        from ..commands.check import check

        result = check(study, decimal=decimal, date_order=date_order, encoding=encoding)
        with printing():
            print_json(result.to_dict()) if json else show_check(result)
    raise typer.Exit(2 if result.faults else 0)


@app.command(cls=Command)
def serve(
    study: Annotated[
        Path | None, typer.Argument(help="A workbook, or a folder of CSV files. Or choose one on the page.")
    ] = None,
    port: Annotated[
        int | None, option("N", "0 picks a free one. Default: 8642 if that is free.", min=0, max=65535)
    ] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the address.")] = False,
    ledger: flags.Ledger = None,
    decimal: flags.Decimal = None,
    date_order: flags.DateOrder = None,
    encoding: flags.Encoding = None,
) -> None:
    """Open the desk: quote in a browser, on this computer alone."""
    with explaining_errors(as_json=False):
        from ..desk.serving import serve

        serve(study, port, not no_browser, {"decimal": decimal, "date_order": date_order, "encoding": encoding}, ledger)


def main() -> None:
    # Most objects that a command makes last until its end. Looking through them for garbage, early and often and once
    # more on the way out, takes a tenth of a short command's time.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    prepare_streams()
    sys.unraisablehook = report_ignored
    app(prog_name="freightfront")
