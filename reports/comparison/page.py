"""summary.html, for a comparison of scenarios."""

from typing import Any

from ...planning.comparison.result import Comparison, Difference
from ..kit.page import render
from ..kit.tables.table import Table
from ..kit.wording import phrases, scenario_words
from . import tables, words
from .charts import comparison_figures, price_axis_end
from .flows import flow_maps
from .method import comparison_notes

_MOST_ROWS = 100


def comparison_page(found: Comparison, overrides: dict[str, str]) -> bytes:
    maps = flow_maps(found)
    return render(
        "comparison.html",
        found.study.settings,
        overrides,
        title=words.TITLE + (f": order {found.order.name}" if found.order else ""),
        facts=[
            ("Carbon price in the base", phrases.price(found.base.book.price_per_tonne, found.currency)),
            ("Confidence", f"{found.confidence:g}"),
        ],
        verdict=words.verdict(found),
        warnings=words.warnings(found),
        grave=words.cautions(found),
        assumption=words.assumed(found),
        headline=tables.headline_figures(found),
        findings={
            "modes": words.modal_finding(found),
            "curves": words.curves_finding(found, price_axis_end(found)),
            "fronts": found.hypervolumes and words.fronts_finding(found),
            "per_tonne": words.PER_TONNE,
        },
        tables={
            "totals": tables.totals_table(found),
            "differences": tables.differences_table(found),
            "causes": tables.causes_table(found),
            "per_tonne": tables.per_tonne_table(found),
            "modes": tables.modes_table(found),
            "hypervolumes": found.hypervolumes and tables.hypervolume_table(found),
            "apart": tables.apart_table(found).first(_MOST_ROWS),
        },
        frame=next((one.frame for one in maps.values()), None),
        scenarios=[_scenario(found, one) | {"map": maps.get(one.outcome.name)} for one in found.differences],
        method=comparison_notes(found),
        figures=comparison_figures(found),
    )


def _scenario(found: Comparison, difference: Difference) -> dict[str, Any]:
    switches = tables.switches_table(found, [difference], _MOST_ROWS)
    return {
        "name": difference.outcome.name,
        "in_short": scenario_words.in_short(difference.outcome.study),
        "changes": scenario_words.changes(difference.outcome.study),
        "effect": words.effect(found, difference) if difference.orders else words.finding(found, difference),
        "finding": words.finding(found, difference),
        "who_pays": words.who_pays(found, difference),
        "customers": _unnamed(tables.customers_table(found, [difference])).first(_MOST_ROWS),
        "flows": _unnamed(tables.flows_table(found, [difference])).first(10),
        "switches": switches.only("Order", "TEU", "From", "In the base", "In the scenario", "Bill", "CO2"),
    }


def _unnamed(table: Table) -> Table:
    return table.only(*(column.header for column in table.columns[1:]))
