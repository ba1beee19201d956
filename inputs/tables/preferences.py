"""Weights and pairwise judgments, as a list or as a square matrix."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from math import isnan, log
from typing import Any

from ...model.study import CRITERIA, DEFAULT_CRITERIA, Judgment, Preferences
from ..cells.numerals import parse_numeral
from ..cells.units import Unit
from ..cells.words import Names, keyword, name_key, one_of, quoted, text_of
from ..files.grid import HEADER_ROWS, Grid, refusal
from ..reading import Reading
from ..schema import CRITERION_SYNONYMS, JUDGMENTS
from ..sheets.column_roles import NOTES
from ..sheets.headers import Header, match_header, split_brackets
from ..sheets.layout import TOTALS, body_rows, lay_out
from ..sheets.sheet import Field, Sheet

_ROUNDING = log(1.05)
"""0.33 for 1/3 and 0.13 for 1/8 are no contradictions."""
_BESIDE_A_MATRIX = NOTES | TOTALS | {"", "weight", "weights", "priority"}
MIXED_WEIGHTS = "some weights are percentages and some are not; write them all one way"
_UNANSWERED = frozenset(["", "na", "n/a", "n.a", "nan", "null", "none", "?", "-", "--"])
_WITH_GAPS = replace(
    JUDGMENTS, columns=tuple(replace(one, required=False) if one.name == "times" else one for one in JUDGMENTS.columns)
)
_MOST_JUDGED = 15
"""Saaty's random index ends here."""


@dataclass(frozen=True)
class Criteria:
    """The criteria that may be named, and those that judgments must cover."""

    names: Sequence[str]
    needed: Sequence[str]
    synonyms: Mapping[str, Sequence[str]] = field(default_factory=dict)

    def find(self, text: str) -> str | None:
        looser = () if text.endswith(("*", "?", "†")) else (keyword, lambda text: keyword(split_brackets(text)[0]))
        for simplify in (name_key, *looser):
            key = simplify(text)
            found = [name for name in self.names if key in map(simplify, (name, *self.synonyms.get(name, ())))]
            if key and len(found) == 1:
                return found[0]
        return None

    def unknown(self, text: str) -> str:
        return f"criterion {quoted(text)}: {one_of(text, self.names)}"


ROUTE_CRITERIA = Criteria(CRITERIA, DEFAULT_CRITERIA, CRITERION_SYNONYMS)


def read_preferences(weights: Sheet, judgments: Sheet, orders: Names) -> dict[str, Preferences]:
    """By order; the general rows are under ""."""
    weighed, judged = read_weights(weights, ROUTE_CRITERIA, orders), read_judgments(judgments, ROUTE_CRITERIA, orders)
    return {order: Preferences(weighed.get(order, {}), judged.get(order, ())) for order in [*weighed, *judged]}


def read_weights(sheet: Sheet, criteria: Criteria, orders: Names) -> dict[str, dict[str, float]]:
    weights: dict[str, dict[str, float]] = defaultdict(dict)
    last_row, typed = {}, defaultdict(list)
    rows = zip(
        _owners(sheet, orders), _named(sheet, "criterion", criteria), sheet.numbers("weight").tolist(), strict=True
    )
    for index, (order, criterion, weight) in enumerate(rows):
        if order is not None and criterion and not isnan(weight):
            last_row[order] = index
            typed[order].append(sheet.cells("weight")[index])
            if weights[order].setdefault(criterion, weight) != weight:
                sheet.bad_cell(index, "weight", f"is a second, different weight for {criterion}; keep one")
    for order, index in last_row.items():
        if not any(weights[order].values()) and not sheet.faults:
            sheet.fault(index, "weight", "all the weights are zero; at least one criterion must matter")
        if mixes_percentages(typed[order]) and not sheet.fields["weight"].header.unit.sizes:
            sheet.fault(index, "weight", MIXED_WEIGHTS)
    return dict(weights)


def mixes_percentages(cells: Iterable[Any]) -> bool:
    """50% beside 30 would weigh 0.5 against 30."""
    texts = [text_of(cell) + getattr(cell, "unit", "") for cell in cells]
    return len({"%" in text for text in texts if text.strip("0.,% ")}) > 1


def read_judgments(sheet: Sheet, criteria: Criteria, orders: Names) -> dict[str, tuple[Judgment, ...]]:
    """By order: one judgment per judge and pair."""
    groups: dict[str, dict[tuple[str, frozenset[str]], tuple[int, Judgment]]] = defaultdict(dict)
    firsts, seconds = _named(sheet, "first", criteria), _named(sheet, "second", criteria)
    rows = zip(
        _owners(sheet, orders), firsts, seconds, sheet.numbers("times").tolist(), sheet.texts("judge"), strict=True
    )
    for index, (order, first, second, times, judge) in enumerate(rows):
        if order is None or not first or not second or isnan(times):
            continue
        if first == second:
            if times != 1:
                sheet.bad_cell(index, "times", f"compares {first} with itself, so it must be 1")
            continue
        judgment, key = Judgment(first, second, times, judge), (name_key(judge), frozenset([first, second]))
        original, earlier = groups[order].setdefault(key, (index, judgment))
        same_way = earlier.times if earlier.first == first else 1 / earlier.times
        if abs(log(times / same_way)) > (1e-9 if earlier.first == first else _ROUNDING):
            said = f"{earlier.first} matters {earlier.times:g} times as much as {earlier.second}"
            sheet.bad_cell(index, "times", f"contradicts row {sheet.rows[original]}, where {said}; keep one")
        elif times > earlier.times:  # Of 3 and 0.33, the whole number is the exact one.
            groups[order][key] = (index, judgment)
        if not 0.11 <= times <= 9:
            sheet.warn(index, "times", f"{times:g} is outside Saaty's scale of 1/9 to 9")
    judged = {order: tuple(judgment for _, judgment in group.values()) for order, group in groups.items()}
    for order, judgments in judged.items() if not sheet.faults else []:
        if problem := _unconnected(judgments, criteria):
            sheet.fault(min(index for index, _ in groups[order].values()), None, problem)
    return judged


def judgments_sheet(grid: Grid, criteria: Criteria, reading: Reading) -> Sheet:
    """A square matrix is turned into the list that it stands for: row matters so many times as much as column."""
    for at, row in enumerate(grid.rows[:HEADER_ROWS]):
        labels = [text_of(cell) for cell in row[:100]]
        if sum(match_header(label, JUDGMENTS.columns[:2]) is not None for label in labels) == 2:
            break
        known = [index for index, label in enumerate(labels) if label and criteria.find(label)]
        numbers, rows = body_rows(grid, at) if len(set(map(labels.__getitem__, known))) > 1 else ([], [])
        side = next((index for index, cell in enumerate(rows[0]) if text_of(cell)), 0) if rows else 0
        if rows and not any(_is_value(label, criteria) for label in labels[side + 1 :]):
            labels = _over_their_columns(grid.title, at + 1, labels, rows, side, criteria)
            entries: list[tuple[Any, ...]] = [
                (number, body[side], labels[across], cell)
                for number, body in zip(numbers, rows, strict=True)
                for across, cell in enumerate(body[: len(labels)])
                if across > side and keyword(labels[across]) not in _BESIDE_A_MATRIX and not _is_gap(cell)
                if keyword(text_of(body[side])) not in TOTALS
            ]
            columns = list(zip(*entries, strict=True)) or [()] * 4
            fields = {
                name: Field("", Header(name, True, Unit(), "", ""), cells, columns[2])
                for name, cells in zip(("first", "second", "times"), columns[1:], strict=True)
            }
            return Sheet(grid, JUDGMENTS, list(columns[0]), fields, reading)
    return _with_gaps(lay_out(grid, JUDGMENTS, reading))


def _is_value(label: str, criteria: Criteria) -> bool:
    """A judgment rather than a header. A criterion may well be called "20ft rate" or "2027"."""
    numeral = parse_numeral(label)
    return bool(numeral and not numeral.unit and not criteria.find(label))


def _is_gap(cell: Any) -> bool:
    text = name_key(text_of(cell))
    return text in _UNANSWERED or not text.strip("-")


def _with_gaps(sheet: Sheet) -> Sheet:
    """A pair that was listed but not answered is left to the other judgments, like an empty cell of a matrix."""
    times = sheet.fields["times"]
    for index, cell in enumerate(times.cells):
        if _is_gap(cell):
            sheet.warn(index, "times", "has no answer, so this pair is not counted")
    sheet.fields["times"] = times._replace(cells=["" if _is_gap(cell) else cell for cell in times.cells])
    sheet.table = _WITH_GAPS
    return sheet


def _over_their_columns(
    title: str, row: int, labels: list[str], rows: list[list[Any]], side: int, criteria: Criteria
) -> list[str]:
    """R writes a matrix with no cell above the rows' names, so that each header stands one column too far left."""
    corner, *across = [criteria.find(label) for label in labels[side:]] or [None]
    last_label = max(at for at, label in enumerate(labels) if label)
    last_criterion = max(at for at, label in enumerate(labels) if criteria.find(label))
    last_filled = max(at for body in rows for at, cell in enumerate(body[:100]) if text_of(cell))
    down = {criteria.find(text_of(cell)) for body in rows for cell in body[side : side + 1]}
    if corner and corner not in across and last_filled > last_criterion:
        if last_filled == last_label + 1:
            return [*labels[:side], "", *labels[side:]]
        raise refusal(title, f"{quoted(labels[side])} stands above the rows' names; put an empty cell before it", row)
    if last_filled > last_label and (missing := sorted(filter(None, down - {corner, *across}))):
        raise refusal(title, f"the rows have more cells than the header, which lacks {quoted(missing[0])}", row)
    return labels


def _owners(sheet: Sheet, orders: Names) -> list[str | None]:
    """Each row's order: "" for a general row, None for an order that is unknown."""
    found = sheet.indices("order", orders, "order", "in the orders table").tolist()
    return [
        orders.spellings[at] if at >= 0 else None if text else ""
        for at, text in zip(found, sheet.texts("order"), strict=True)
    ]


def _named(sheet: Sheet, column: str, criteria: Criteria) -> list[str | None]:
    texts = sheet.texts(column)
    found = {text: criteria.find(text) for text in set(texts)}
    for index, text in enumerate(texts):
        if text and not found[text]:
            sheet.fault(index, column, criteria.unknown(text))
    return [found[text] for text in texts]


def _unconnected(judgments: Sequence[Judgment], criteria: Criteria) -> str:
    pairs = [{judgment.first, judgment.second} for judgment in judgments]
    named = set(criteria.needed).union(*pairs)
    if len(named) > _MOST_JUDGED:
        return f"AHP takes at most {_MOST_JUDGED} criteria; give weights instead"
    joined = set(pairs[0])
    while more := [pair for pair in pairs if pair & joined and pair - joined]:
        joined.update(*more)
    left, right = (", ".join(name for name in criteria.names if name in side) for side in (named - joined, joined))
    return f"the judgments leave {left} unconnected to {right}; add a judgment between the two" if left else ""
