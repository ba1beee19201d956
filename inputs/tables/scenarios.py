"""The scenarios table. Each scenario is tried on the study, so that a row that does nothing cannot pass unseen."""

import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Literal

from ...model.network import Network
from ...model.scenarios.changing import in_scenario
from ...model.scenarios.scenario import BASE, SUBJECTS, Change, ChangeError, Reached, Scenario, Subject
from ...model.study import Study
from ..cells.numerals import MINUS_SIGNS, CellError, marks_shown, parse_numeral
from ..cells.units import Unit
from ..cells.values import Shown
from ..cells.words import Names, keyword, name_key, one_of, quoted, sole_keyword, suggestion, text_of, words_of
from ..schema import LARGEST, SUBJECT_SYNONYMS, Column
from ..sheets.number_columns import AmountReader
from ..sheets.sheet import Sheet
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
    "carbon_price": ("carbon_price_per_tonne", "currency/t"),
}
_NARROWED_BY = {
    "handling_cost": (("mode", "node"), "a transfer is named by its node and by either of its modes"),
    "volume": (("from", "to", "node"), "orders are named by from, to or node"),
    "carbon_price": (("mode",), "a carbon price holds for a whole mode, or in general"),
}
_NARROWING = ("mode", "service", "from", "to", "node")

Rows = dict[str, list[tuple[int, Change]]]
"""By scenario: each change, with its place in the sheet."""


def names_a_change(text: str) -> bool:
    return not _SUBJECTS.keys().isdisjoint((keyword(text), *words_of(text)[:1])) or bool(suggestion(text, SUBJECTS))


def read_changes(sheet: Sheet, network: Network) -> Rows:
    """Only scenarios without a faulty row are given."""
    if not len(sheet):
        return {}
    typed, rows = sheet.texts("scenario"), defaultdict(list)
    names, two_way = Names(typed), sheet.flags("two_way").tolist()
    narrowing = [_spelled(sheet, column, network) for column in _NARROWING]
    for index, (name, text) in enumerate(zip(typed, sheet.texts("change"), strict=True)):
        if name_key(name) == BASE:
            sheet.bad_cell(index, "scenario", "is what the study as it stands is called; choose another name")
        if (subject := _SUBJECTS.get(sole_keyword(text))) is None:
            if text:
                sheet.bad_cell(index, "change", f"is no change: {one_of(text, SUBJECTS)}")
            continue
        allowed, why = _NARROWED_BY.get(subject, (_NARROWING, ""))
        for column in _NARROWING:
            if column not in allowed and sheet.texts(column)[index]:
                sheet.bad_cell(index, column, f"cannot narrow a change of {subject}: {why}")
        try:
            how, amount = _value(sheet, index, subject)
        except CellError as error:
            sheet.bad_cell(index, "value", str(error).partition("; leave the cell")[0])
            continue
        mode, service, start, end, node = (column[index] for column in narrowing)
        change = Change(subject, how, amount, mode, service, start, end, node, two_way[index] and bool(start or end))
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
        for index, change, reached in zip(places, scenario.changes, applied.reached, strict=True):
            if why := _matches_nothing(study, change, reached):
                sheet.fault(index, None, f"matches nothing: {why}")
            elif reached.unlimited:
                sheet.warn(index, "value", "changes nothing: all that it matches has no limit. A plain number sets one")
    return scenarios


def _spelled(sheet: Sheet, column: str, network: Network) -> list[str]:
    known: dict[str, tuple[Sequence[str], str, str]] = {
        "mode": (network.modes, "mode", MODE_PLACE),
        "service": (network.services, "service", "in the links"),
    }
    spellings, what, where = known.get(column, (network.nodes, "node", NODE_PLACE))
    names = Names(spellings)
    return [names.spellings[at] if at >= 0 else "" for at in sheet.indices(column, names, what, where).tolist()]


def _value(sheet: Sheet, index: int, subject: Subject) -> tuple[Literal["percent", "add", "set"], float]:
    """A percentage or a sign makes it a change. Spreadsheets drop a typed plus, so 10% counts as +10%."""
    cell = sheet.cells("value")[index]
    text = unicodedata.normalize("NFKC", text_of(cell)).lstrip("'")
    if not text:
        raise CellError("is empty; write a change such as -15% or +20, or a new value such as 400")
    numeral = parse_numeral(text) if isinstance(cell, str) else None
    unit = numeral.unit if numeral else cell.unit if isinstance(cell, Shown) else ""
    is_percent = unit.lower() in ("%", "percent")
    amount = _amount(
        sheet, text if isinstance(cell, str) else cell, *(("change", "") if is_percent else _UNITS[subject])
    )
    is_signed = amount < 0 or text.startswith(("+", "-", *MINUS_SIGNS)) or (isinstance(cell, Shown) and cell.has_plus)
    if is_percent:
        if amount < -1:
            raise CellError("takes away more than all; the least is -100%")
        if not is_signed and amount and isinstance(cell, str):
            message = f"has no sign, and is read as a rise of {100 * amount:g}%; write + or - before it"
            sheet.warn(index, "value", message, bears=True)
        return "percent", amount
    if 0 < abs(amount) < 1 and not unit and subject != "emission" and (amount < 0 or not is_signed):
        meant = f"{100 * amount:+g}%"
        message = f"is read as an amount, not as a share; for a share, write it like {meant}"
        sheet.warn(index, "value", message, bears=True)
    return "add" if is_signed else "set", amount


def _amount(sheet: Sheet, cell: Any, name: str, unit: str) -> float:
    def refuse(_: int, why: str) -> None:
        raise CellError(why)

    column = Column(name, "number", "", unit=unit, least=-LARGEST)
    marks = marks_shown(sheet.cells("value"))
    amount = float(
        AmountReader(column, Unit(), sheet.reading, lambda: marks, sheet.usual_decimal, [cell]).read(refuse)[0]
    )
    if amount != amount:
        raise CellError("is not a number")
    return amount


def _matches_nothing(study: Study, change: Change, reached: Reached) -> str:
    if reached.links or reached.transfers or reached.orders or (change.subject == "carbon_price" and not change.mode):
        return ""
    if change.subject == "volume" and (study.faulty_orders or not study.orders):
        return ""  # It may be meant for an order that flags describe, or whose fault is yet to be mended.
    words = ("by", "of the service", "from", "to", "at")
    names = (change.mode, change.service, change.start, change.end, change.node)
    where = "".join(f" {word} {quoted(name)}" for word, name in zip(words, names, strict=True) if name)
    what = {"volume": "order", "handling_cost": "transfer"}.get(change.subject, "link")
    if what == "link" and (change.start or change.end) and not change.two_way:
        back = in_scenario(study, Scenario("", (replace(change, how="percent", amount=0.0, two_way=True),))).applied
        where += "; there is one the other way" * bool(back and back.reached[0].links)
    return f"there is no {what}{where}"
