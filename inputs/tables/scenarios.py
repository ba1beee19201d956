"""The tables `scenarios` and `changes`. Each row is tried on the study, so that an idle one cannot pass unseen."""

import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Literal

from ...model.network import Network
from ...model.scenarios.changing import in_scenario, with_changes
from ...model.scenarios.scenario import (
    BASE,
    FIRST_DAY,
    LAST_DAY,
    SUBJECTS,
    Change,
    ChangeError,
    Reached,
    Scenario,
    Subject,
)
from ...model.study import Study
from ..cells.numerals import MINUS_SIGNS, CellError, marks_shown, parse_numeral
from ..cells.units import Unit
from ..cells.values import Shown
from ..cells.words import Names, keyword, name_key, one_of, quoted, sole_keyword, suggestion, text_of, words_of
from ..schema import LARGEST, SCENARIOS, SUBJECT_SYNONYMS, Column
from ..sheets.number_columns import AmountReader
from ..sheets.sheet import YES, Sheet
from .rates.table import charges_named
from .timetable.time_cells import seconds_of
from .vocabulary import MODE_PLACE, NODE_PLACE

_SUBJECTS: dict[str, Subject] = {
    keyword(word): subject for subject in SUBJECTS for word in (subject, *SUBJECT_SYNONYMS[subject])
}
_UNITS = {
    "cost": ("cost_per_teu", "currency/TEU"),
    "handling_cost": ("cost_per_teu", "currency/TEU"),
    "time": ("time_h", "h"),
    "capacity": ("capacity", "TEU"),
    "emission": ("emission", "kg/TEU·km"),
    "volume": ("teu", "TEU"),
    "on_time": ("on_time", ""),
    "delay": ("delay_h", "h"),
    "carbon_price": ("carbon_price_per_tonne", "currency/t"),
}
_DAYS = ("on", "until")
_NARROWED_BY = {
    "handling_cost": (("mode", "node", *_DAYS), "a transfer is named by its node and by either of its modes"),
    "volume": (("from", "to", "node", *_DAYS), "orders are named by from, to or node"),
}
_NARROWING = ("mode", "service", "from", "to", "node")
_LIMITING = (*_NARROWING, "trip", *_DAYS)
_ALWAYS = "always"
"""What the rows of `changes` go under."""

Rows = dict[str, list[tuple[int, Change]]]
"""By scenario: each change, with its place in the sheet."""


def names_a_change(text: str) -> bool:
    return not _SUBJECTS.keys().isdisjoint((keyword(text), *words_of(text)[:1])) or bool(suggestion(text, SUBJECTS))


def read_changes(sheet: Sheet, network: Network) -> Rows:
    """Only scenarios without a faulty row are given."""
    if not len(sheet):
        return {}
    typed, rows = sheet.texts("scenario") if sheet.table is SCENARIOS else [_ALWAYS] * len(sheet), defaultdict(list)
    trips, days, charges = _trips(sheet, network), _days(sheet), charges_named(sheet, network)
    names, two_way = Names(typed), sheet.flags("two_way").tolist()
    narrowing = [_spelled(sheet, column, network) for column in _NARROWING]
    for index, (name, text) in enumerate(zip(typed, sheet.texts("change"), strict=True)):
        if name_key(name) == BASE:
            sheet.bad_cell(index, "scenario", "is what the study as it stands is called; choose another name")
        if (subject := _SUBJECTS.get(sole_keyword(text))) is None:
            if text:
                sheet.bad_cell(index, "change", f"is no change: {one_of(text, SUBJECTS)}")
            continue
        allowed, why = _NARROWED_BY.get(subject, (_LIMITING, ""))
        for column in _LIMITING:
            if column not in allowed and text_of(sheet.cells(column)[index]):
                sheet.bad_cell(index, column, f"cannot narrow a change of {subject}: {why}")
        first_day, last_day, leaves_s = days[index]
        if leaves_s is not None and subject in ("handling_cost", "volume"):
            sheet.bad_cell(index, "on", f"has a time of day, which means one departure; give a day for {subject}")
        try:
            how, amount = _value(sheet, index, subject)
        except CellError as error:
            sheet.bad_cell(index, "value", str(error).partition("; leave the cell")[0])
            continue
        if subject != "cost" and sheet.texts("charge")[index]:
            sheet.bad_cell(index, "charge", f"cannot narrow a change of {subject}: only a cost has charges")
        mode, service, start, end, node = (column[index] for column in narrowing)
        change = Change(subject, how, amount, mode, service, start, end, node, two_way[index] and bool(start or end))
        change = replace(change, trip=trips[index], first_day=first_day, last_day=last_day, leaves_s=leaves_s)
        change = replace(change, charge=charges[index])
        rows[names.index(name)].append((index, change))
    faulty_rows = {fault.row for fault in sheet.faults}
    faulty = {names.index(name) for name, row in zip(typed, sheet.rows, strict=True) if row in faulty_rows}
    return {names.spellings[at]: changes for at, changes in rows.items() if at not in faulty}


def tried_on(study: Study, sheet: Sheet, rows: Rows) -> tuple[Scenario, ...]:
    """What is wrong or doubtful goes to the sheet."""
    scenarios = tuple(Scenario(name, tuple(change for _, change in changes)) for name, changes in rows.items())
    for scenario in scenarios:
        places = [index for index, _ in rows[scenario.name]]
        try:
            applied = in_scenario(study, scenario).applied
        except ChangeError as error:
            sheet.bad_cell(places[error.place], "value", str(error))
            continue
        assert applied
        _report_idle(study, sheet, rows[scenario.name], applied.reached)
    return scenarios


def as_changed(study: Study, sheet: Sheet, rows: Rows) -> Study:
    """With the `changes` table applied, unless that has a fault."""
    if not (own := rows.get(_ALWAYS)):
        return study
    for index, change in own:
        if change.subject == "carbon_price" and change.is_narrowed:
            sheet.fault(index, None, "a carbon price that does not hold in general belongs in a scenario")
        elif change.subject == "delay" and change.is_dated:
            message = "changes the mean delay, and moves no arrival; for a departure that runs late, write `time`"
            sheet.warn(index, "change", message, bears=True)
    try:
        changed, reached = with_changes(study, tuple(change for _, change in own))
    except ChangeError as error:
        sheet.bad_cell(own[error.place][0], "value", str(error))
        return study
    _report_idle(study, sheet, own, reached)
    return changed


def _report_idle(study: Study, sheet: Sheet, rows: Sequence[tuple[int, Change]], reach: Sequence[Reached]) -> None:
    for (index, change), reached in zip(rows, reach, strict=True):
        if why := _matches_nothing(study, change, reached):
            sheet.fault(index, None, f"matches nothing: {why}")
        elif reached.off_days:
            when = "at that time" if change.leaves_s is not None else "on those days"
            idle = f"matches nothing: none of the departures that it names leaves {when}"
            if sheet.table is SCENARIOS:
                sheet.fault(index, "on", idle)
            else:  # On a holiday nothing may have left anyway, but a late train was meant to be some train.
                sheet.warn(index, "on", idle, bears=change.subject != "cancelled" or change.leaves_s is not None)
        elif reached.unlimited:
            sheet.warn(index, "value", "changes nothing: all that it matches has no limit. A plain number sets one")


def _trips(sheet: Sheet, network: Network) -> list[str]:
    timetable, calls = network.timetable, network.timetable and network.timetable.calls
    names = Names(timetable.trips if timetable else (), filter(None, (*calls.vessels, *calls.voyage) if calls else ()))
    found = sheet.indices("trip", names, "trip", "among the timetable's trips, vessels or voyages").tolist()
    return [names.spellings[at] if at >= 0 else "" for at in found]


def _days(sheet: Sheet) -> list[tuple[int, int, float | None]]:
    """For each row: its first and last day, and the time of day of the departure that it means."""
    found: list[tuple[int, int, float | None]] = []
    for index, (on, until) in enumerate(zip(sheet.moments("on"), sheet.moments("until"), strict=True)):
        last = until or on
        first_day, last_day = on.at.toordinal() if on else FIRST_DAY, last.at.toordinal() if last else LAST_DAY
        leaves_s = seconds_of(on.at) if on and on.has_time else None
        if on and on.at.tzinfo:
            sheet.bad_cell(index, "on", "has a time zone; give the time on the clock where the departure leaves")
        elif until and until.has_time and seconds_of(until.at) != leaves_s:
            sheet.bad_cell(index, "until", "has a time of day; give the last day alone")
        elif last_day < first_day:
            sheet.bad_cell(index, "until", "is before `on`")
        found.append((first_day, last_day, leaves_s))
    return found


def _spelled(sheet: Sheet, column: str, network: Network) -> list[str]:
    known: dict[str, tuple[Sequence[str], str, str]] = {
        "mode": (network.modes, "mode", MODE_PLACE),
        "service": (network.services, "service", "in the links"),
    }
    spellings, what, where = known.get(column, (network.nodes, "node", NODE_PLACE))
    names = Names(spellings)
    if column not in known and any(names.index(text) < 0 for text in sheet.texts(column) if text):
        names.shown_as(network.nodes, map(network.label, network.nodes))
    return [names.spellings[at] if at >= 0 else "" for at in sheet.indices(column, names, what, where).tolist()]


def _value(sheet: Sheet, index: int, subject: Subject) -> tuple[Literal["percent", "add", "set"], float]:
    """A percentage or a sign makes it a change. Spreadsheets drop a typed plus, so 10% counts as +10%."""
    cell = sheet.cells("value")[index]
    text = unicodedata.normalize("NFKC", text_of(cell)).lstrip("'")
    if subject == "cancelled":
        if name_key(text) not in ("", "-", *YES):
            raise CellError("cannot stand beside `cancelled`, which needs no value")
        return "set", 0.0
    if not text:
        raise CellError("is empty; write a change such as -15% or +20, or a new value such as 400")
    numeral = parse_numeral(text) if isinstance(cell, str) else None
    unit = numeral.unit if numeral else cell.unit if isinstance(cell, Shown) else ""
    is_percent = unit.lower() in ("%", "percent")
    name, own_unit = ("change", "") if is_percent else _UNITS[subject]
    amount = _amount(sheet, text if isinstance(cell, str) else cell, name, own_unit)
    is_signed = amount < 0 or text.startswith(("+", "-", *MINUS_SIGNS)) or (isinstance(cell, Shown) and cell.has_plus)
    if subject == "on_time" and not (is_percent and is_signed):  # It is a share itself, so 60% sets it.
        if abs(amount) > 1:
            raise CellError("must be a share up to 100%, such as 60%, or a change such as -10%")
        return "add" if is_signed else "set", amount
    if is_percent:
        if amount < -1:
            raise CellError("takes away more than all; the least is -100%")
        if not is_signed and amount and isinstance(cell, str):
            message = f"has no sign, and is read as a rise of {100 * amount:g}%; write + or - before it"
            sheet.warn(index, "value", message, bears=True)
        return "percent", amount
    if 0 < abs(amount) < 1 and not unit and subject not in ("emission", "delay") and (amount < 0 or not is_signed):
        meant = f"{100 * amount:+g}%"
        message = f"is read as an amount, not as a share; for a share, write it like {meant}"
        sheet.warn(index, "value", message, bears=True)
    return "add" if is_signed else "set", amount


def _amount(sheet: Sheet, cell: Any, name: str, unit: str) -> float:
    column = Column(name, "number", "", unit=unit, least=-LARGEST)
    marks = marks_shown(sheet.cells("value"))
    amount = AmountReader(column, Unit(), sheet.reading, lambda: marks, sheet.usual_decimal, [cell]).only()
    if amount != amount:
        raise CellError("is not a number")
    return amount


def _may_reach_doors(network: Network, change: Change) -> bool:
    """Their links are there only once an order needs them."""
    rules = network.door_rules
    if not rules or change.subject in ("volume", "handling_cost") or change.is_for_departures:
        return False
    modes = [network.modes[mode] for mode in rules.mode]
    return change.mode in ("", *modes) and not (change.service or (change.start and change.end))


def _matches_nothing(study: Study, change: Change, reached: Reached) -> str:
    is_general = change.subject == "carbon_price" and not change.is_narrowed
    if reached.links or reached.transfers or reached.orders or is_general:
        return ""
    if change.subject == "volume" and (study.faulty_orders or not study.orders or change.is_dated):
        return ""  # It may be meant for an order that flags describe, or whose fault is yet to be mended.
    if _may_reach_doors(study.network, change):
        return ""
    words = ("by", "of the service", "from", "to", "at", "of the trip", "with the surcharge")
    names = (change.mode, change.service, change.start, change.end, change.node, change.trip, change.charge)
    where = "".join(f" {word} {quoted(name)}" for word, name in zip(words, names, strict=True) if name)
    what = {"volume": "order", "handling_cost": "transfer"}.get(change.subject, "link")
    what = "timetabled departure" if change.is_for_departures else what
    if what == "link" and (change.start or change.end) and not change.two_way:
        back = in_scenario(study, Scenario("", (replace(change, how="percent", amount=0.0, two_way=True),))).applied
        if back and back.reached[0].links:
            where += "; there is one the other way"
    return f"there is no {what}{where}"
