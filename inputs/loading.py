"""Reads every table of a study and gathers all faults before it raises."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from ..model.doors.adding import with_doors
from ..model.errors import Fault, InputError
from ..model.memory import uncollected
from ..model.money import decimals_of
from ..model.rates import with_margin
from ..model.sales.place import beside
from ..model.scenarios.scenario import Scenario
from ..model.study import Preferences, Study
from . import schema
from .cells.words import Names
from .dcsa.schedules import read_schedules
from .files.grid import refusal
from .files.sources import Source, open_frames, open_path
from .opening import open_sheet
from .reading import Reading
from .sheets.bearings import respelled
from .sheets.sheet import Sheet
from .strays import account_for_strays
from .tables import doubts
from .tables.network.fuel_supply import charged_in_use, with_fuel_supply
from .tables.network.links import by_departures_alone, read_network, report_lacks
from .tables.network.matrices import with_matrices
from .tables.orders import read_orders
from .tables.preferences import read_preferences
from .tables.rates.currencies import read_currencies
from .tables.rates.doubts import doubt_on_request, doubt_running_out, refuse_ties
from .tables.rates.on_network import in_periods_of_validity, with_departures_own
from .tables.rates.sources import read_sources
from .tables.scenarios import as_changed, read_changes, tried_on
from .tables.settings import flag_value, read_settings
from .tables.timetable.calls import read_calls
from .tables.timetable.doubts import doubt_run_out, doubt_twins
from .tables.timetable.trips import with_empty_rows_cancelling
from .tables.timetable.whole import with_timetable
from .tables.vocabulary import vocabulary


def reading_with(decimal: str | None = None, date_order: str | None = None, encoding: str | None = None) -> Reading:
    flags = {"decimal": decimal, "date_order": date_order, "encoding": encoding}
    return Reading(**{name: flag_value(name, value) for name, value in flags.items() if value is not None})


def load_path(path: Path, reading: Reading) -> Study:
    with explaining_failure(str(path)):
        study = _assemble(open_path(path, reading), reading)
    return study if study.ledger or reading.is_upload else replace(study, ledger=beside(path))


def load_frames(frames: Mapping[str, Any], reading: Reading) -> Study:
    with explaining_failure("the frames"):
        return _assemble(open_frames(frames), reading)


def scenarios_in_frame(study: Study, frame: Any) -> tuple[tuple[Scenario, ...], list[Fault]]:
    """For a study that has been read, with what is doubtful in them."""
    settings = study.settings
    reading = Reading(study.decimal, study.date_order, None, settings.currency, settings.tonnes_per_teu)
    sheet = open_sheet(open_frames({"scenarios": frame}), schema.SCENARIOS, reading, lenient=False)
    scenarios = tried_on(study, sheet, read_changes(sheet, study.network)) if sheet else ()
    if faults := [*reading.faults, *(sheet.faults if sheet else ())]:
        raise InputError(faults, reading.warnings)
    if not scenarios:
        raise refusal("scenarios", "has no rows")
    return scenarios, reading.warnings


@contextmanager
def explaining_failure(title: str) -> Iterator[None]:
    try:
        with uncollected():
            yield
    except OSError as error:
        raise refusal(str(error.filename or title), f"cannot be read: {error.strerror}") from error
    except MemoryError:
        raise refusal(title, "is too large for the memory that is free; split or trim it") from None


def _assemble(source: Source, reading: Reading) -> Study:
    sheets: dict[str, Sheet] = {}
    broken = set()

    def opened(table: schema.Table, lenient: bool = True, excused: bool = False) -> Sheet:
        sheet = open_sheet(source, table, reading, lenient, excused, sheets.get("links"))
        if sheet is None:
            broken.add(table.name)
        sheets[table.name] = Sheet.empty(table, reading) if sheet is None else sheet
        return sheets[table.name]

    settings, files = read_settings(
        opened(schema.SETTINGS), source.folder, lambda: read_currencies(opened(schema.CURRENCIES))
    )
    links, departures = opened(schema.LINKS, excused=True), opened(schema.DEPARTURES)
    # Frames have no history: the release took none of these names, nor that of `scenarios`.
    calls, changes = (opened(table, lenient=bool(source.files)) for table in (schema.CALLS, schema.CHANGES))
    schedules = read_schedules(source, sheets["settings"])
    lenient = not (len(departures) or len(calls) or schedules.calls)  # A study with a timetable was written for one.
    modes, transfers, orders, nodes, weights, judgments = (
        opened(table, lenient)
        for table in (schema.MODES, schema.TRANSFERS, schema.ORDERS, schema.NODES, schema.WEIGHTS, schema.JUDGMENTS)
    )
    if "links" not in broken:
        links = sheets["links"] = with_matrices(links, source, Names(modes.texts("mode")))
        if not len(links):  # No matrix stands in for it either.
            opened(schema.LINKS)
    names = vocabulary(links, modes, nodes)
    network, link_rows = read_network(links, modes, transfers, nodes, opened(schema.RATES), names, settings.timezone)
    vessels = read_calls(calls, network, names) + schedules.calls
    network, typed = with_timetable(network, link_rows, departures, vessels, modes, nodes, names, settings)
    report_lacks(network, link_rows)
    network = replace(network, decimals=decimals_of(settings.currency))
    network = with_departures_own(network, (links, departures), [row[:2] for row in typed.rows])
    network = replace(network, sources=read_sources(sheets, link_rows, names))
    refuse_ties(network, reading)
    network = with_fuel_supply(network, link_rows, modes, names.modes)
    if settings.carbon_scope == "in use" and not any(sheet.faults for sheet in (links, modes, transfers)):
        network = charged_in_use(network, link_rows, transfers)
    network, links_as_given = by_departures_alone(with_margin(network, settings.margin), link_rows.terms)
    network, offsets = in_periods_of_validity(with_empty_rows_cancelling(network)), typed.has_offsets
    is_sound = not any(sheet.faults for sheet in (links, departures, modes, transfers, sheets["rates"]))
    book = read_orders(orders, names.nodes, network, offsets, is_sound)
    own_network, network = network, with_doors(network, book.sound.values()) if is_sound else network
    preferences = read_preferences(weights, judgments, Names(book.names))
    scenarios = opened(schema.SCENARIOS, lenient=bool(source.files))
    always, by_scenario = read_changes(changes, network), read_changes(scenarios, network)
    doubts.doubt_node_names(names.nodes, links, nodes)
    account_for_strays(source, sheets, reading)

    faults = _without_knock_ons((fault for sheet in sheets.values() for fault in sheet.faults), broken)
    faults = _in_reading_order(reading.faults + faults, sheets)
    if len(faults) > len(set(orders.faults)) or (len(orders) and not book.sound) or broken:
        raise InputError(faults, _in_reading_order(reading.warnings, sheets))
    doubts.doubt_missing_transfers(own_network, transfers)
    doubts.doubt_one_way_links(own_network, book, orders)
    spelled = partial(
        respelled, nodes=names.nodes, modes=names.modes, services=names.services, orders=Names(book.names)
    )
    halved = tuple(map(spelled, doubts.doubt_halved_rates((links, departures, transfers))))
    reading.warnings += halved if any(order.boxes_of(20) for order in book.sound.values()) else ()
    reading.warnings += doubts.doubt_bare_units(sheets.values(), all(order.boxes for order in book.sound.values()))
    doubt_run_out(network, typed, book, orders)
    if typed.rows:
        doubt_twins(typed.network, typed.rows)
    doubt_on_request(network, reading)
    doubt_running_out(network, book.sound.values(), settings.horizon_days, reading)
    study = Study(
        network=network,
        orders=book.sound,
        faulty_orders=book.faulty,
        order_names=book.names,
        settings=settings,
        general_preferences=preferences.pop("", Preferences()),
        order_preferences=preferences,
        warnings=(),
        files=(*source.files, *files, *schedules.files),
        folders=tuple(schedules.folders),
        decimal=reading.decimal,
        date_order=reading.date_order,
        has_factors_per_tonne=reading.has_factors_per_tonne,
        timetable_has_offsets=offsets,
        warnings_for_20_ft=halved,
        ledger=reading.ledger,
        links_as_given=links_as_given,
    )
    study = as_changed(study, changes, always)
    study = replace(study, scenarios=tried_on(study, scenarios, by_scenario))
    warnings = _in_reading_order(reading.warnings, sheets)
    if changes.faults or scenarios.faults:
        raise InputError(_in_reading_order([*faults, *changes.faults, *scenarios.faults], sheets), warnings)
    return replace(study, warnings=tuple(map(spelled, warnings)))


def _without_knock_ons(faults: Iterable[Fault], broken: set[str]) -> list[Fault]:
    """Where a table could not be read, every name from it is unknown; saying so would bury the real fault."""
    home = {"unknown_node": "links", "unknown_mode": "modes", "unknown_order": "orders", "unknown_link": "links"}
    return [fault for fault in faults if home.get(fault.kind) not in broken]


def _in_reading_order(faults: list[Fault], sheets: Mapping[str, Sheet]) -> list[Fault]:
    place = {sheet.title: index for index, sheet in enumerate(sheets.values())}
    return sorted(dict.fromkeys(faults), key=lambda fault: (place.get(fault.table or "", -1), fault.row or 0))
