"""The sheet with live formulas: type a carbon price or weights, and total costs and TOPSIS ranks follow."""

from bisect import bisect_left
from typing import Any

import numpy as np
from openpyxl.formatting.rule import Rule
from openpyxl.styles import Font, PatternFill
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from ...mcdm.table import divided
from ...mcdm.topsis import Topsis
from ...planning.quoting.plan import Plan
from ..kit.excel.cells import Formula
from ..kit.excel.writer import Sheet
from ..kit.tables.kinds import CENTS, LEVEL, SCORE, SHARE, TENTHS, TEXT, THOUSANDTHS, WHOLE, Kind, money_in
from ..kit.tables.table import Column, Table, in_money
from ..kit.wording.scenario_words import what_varies

PRICE_ROW, WEIGHT_ROW, HEADER_ROW = 3, 4, 7
_FIRST_CRITERION = 2
_SCIENTIFIC = Kind(str, "0.000E+00")


def _criterion_columns(plan: Plan) -> list[Column]:
    columns = {
        "cost": Column(in_money("Cost", plan.currency), money_in(plan.currency)),
        "emissions": Column("CO2 (kg)", WHOLE),
        "reliability": Column("Reliability", LEVEL),
        "transit_time": Column("Transit (h)", TENTHS),
        "hours_late": Column("Late (h)", TENTHS),
        "transfers": Column("Transfers", WHOLE),
        "on_time": Column("On time", SHARE),
    }
    return [columns[criterion] for criterion in plan.decision.ranking.table.criteria]


def write_what_if(sheet: Sheet, plan: Plan) -> None:
    ranking, price = plan.by_topsis, plan.wishes.price_per_tonne
    assert isinstance(ranking.working, Topsis)
    count, first, last = len(ranking.weights), HEADER_ROW + 1, HEADER_ROW + len(plan.candidates)
    numbers = range(_FIRST_CRITERION, _FIRST_CRITERION + count + 6)
    *criteria, total, total_rank, place, score, near, far = map(get_column_letter, numbers)

    def down(letter: str) -> str:
        return f"${letter}${first}:${letter}${last}"

    def across(row: int) -> str:
        return f"${criteria[0]}${row}:${criteria[-1]}${row}"

    totals = [route.total_cost(price) for route in plan.candidates]
    rising, distances = sorted(totals), ranking.working.distances(ranking.weights)
    ideal_row, anti_ideal_row, factor_row = last + 3, last + 4, last + 5
    rows: list[list[Any]] = []
    for row, at in enumerate(ranking.order, first):
        own = f"{criteria[0]}{row}:{criteria[-1]}{row}"
        to_ideal, to_anti_ideal = (
            Formula(f"SQRT(SUMPRODUCT(({across(factor_row)}*({own}-{across(point)}))^2))", distance[at])
            for point, distance in zip((ideal_row, anti_ideal_row), distances, strict=True)
        )
        route = plan.candidates[at]
        charged = f"{criteria[1]}{row}" if route.charged_kg == route.emissions_kg else f"{route.charged_kg:.12g}"
        rows.append(
            [
                ranking.table.names[at],
                *ranking.table.values[at].tolist(),
                Formula(f"{criteria[0]}{row}+$B${PRICE_ROW}*{charged}/1000", totals[at]),
                Formula(
                    f"1+SUMPRODUCT(--({down(total)}<{total}{row}-0.000001))", 1 + bisect_left(rising, totals[at] - 1e-6)
                ),
                Formula(f"1+SUMPRODUCT(--({down(score)}>{score}{row}+1E-12))", ranking.ranks[at]),
                Formula(f"IF({near}{row}+{far}{row}=0,1,{far}{row}/({near}{row}+{far}{row}))", ranking.scores[at]),
                to_ideal,
                to_anti_ideal,
            ]
        )

    sheet.say("What if?", "title")
    sheet.say(
        "Type in the yellow cells. The price moves the total costs; the weights, each above its criterion, move the "
        "TOPSIS ranks." + "".join(f" {text}" for text in what_varies(plan.study)),
        "note",
    )
    _write_inputs(sheet, plan, f"B{PRICE_ROW} {across(WEIGHT_ROW).replace('$', '')}")
    names = ranking.table.names
    least = next(names[at] for at in ranking.order if totals[at] - 1e-6 <= rising[0])
    leaders = (f"INDEX({down('A')},MATCH(1,{down(letter)},0))" for letter in (place, total_rank))
    text = '"First by TOPSIS: "&{}&".   Least total cost: "&{}&"."'.format(*leaders)
    sheet.row = WEIGHT_ROW + 1
    sheet.say(Formula(text, f"First by TOPSIS: {names[ranking.order[0]]}.   Least total cost: {least}."), "lead")
    results = [
        Column(in_money("Total cost", plan.currency), money_in(plan.currency)),
        Column("Rank by total cost", WHOLE),
        Column("TOPSIS rank", WHOLE),
        Column("TOPSIS score", SCORE),
        Column("Distance to ideal", SCORE),
        Column("Distance to anti-ideal", SCORE),
    ]
    sheet.row = HEADER_ROW
    sheet.table(Table((Column("Route", TEXT), *_criterion_columns(plan), *results), rows), main=True)
    look = DifferentialStyle(font=Font(bold=True), fill=PatternFill("solid", bgColor="dff2ea"))
    winner = Rule("expression", formula=[f"${place}{first}=1"], dxf=look)
    sheet.grid.conditional_formatting.add(f"A{first}:{far}{last}", winner)
    sheet.say("Working", "heading")
    _write_working(sheet, plan, [down(letter) for letter in criteria], ideal_row, across(WEIGHT_ROW))


def _write_inputs(sheet: Sheet, plan: Plan, cells: str) -> None:
    sheet.put(PRICE_ROW, 1, in_money("Carbon price", plan.currency, "t"), "label")
    sheet.put(PRICE_ROW, 2, plan.wishes.price_per_tonne, "input", CENTS)
    sheet.put(WEIGHT_ROW, 1, "Weights", "label")
    for column, weight in enumerate(plan.decision.ranking.weights.tolist(), _FIRST_CRITERION):
        sheet.put(WEIGHT_ROW, column, weight, "input", THOUSANDTHS)
    rule = DataValidation(
        "decimal",
        "0",
        operator="greaterThanOrEqual",
        showErrorMessage=True,
        error="Type a number, zero or more.",
        sqref=cells,
    )
    sheet.grid.add_data_validation(rule)


def _write_working(sheet: Sheet, plan: Plan, ranges: list[str], top: int, weights: str) -> None:
    """Per criterion: the best and the worst value, and what turns a gap in value into a weighted distance."""
    ranking = plan.decision.ranking
    values, by_range = ranking.table.values, ranking.normalisation == "minmax"
    factors = divided(ranking.weights, np.ptp(values, axis=0) if by_range else np.linalg.norm(values, axis=0))
    for row, label in enumerate(("Best value", "Worst value", "Weight over norm"), top):
        sheet.put(row, 1, label, "label")
    for at, (cells, column) in enumerate(zip(ranges, _criterion_columns(plan), strict=True)):
        ends = [Formula(f"MIN({cells})", values[:, at].min()), Formula(f"MAX({cells})", values[:, at].max())]
        for row, end in enumerate(reversed(ends) if ranking.table.maximize[at] else ends, top):
            sheet.put(row, _FIRST_CRITERION + at, end, kind=column.kind)
        norm = f"(MAX({cells})-MIN({cells}))" if by_range else f"SQRT(SUMSQ({cells}))"
        weight = f"{get_column_letter(_FIRST_CRITERION + at)}${WEIGHT_ROW}"
        factor = Formula(f"IF({norm}*SUM({weights})=0,0,{weight}/SUM({weights})/{norm})", factors[at])
        sheet.put(top + 2, _FIRST_CRITERION + at, factor, kind=_SCIENTIFIC)
