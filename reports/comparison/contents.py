"""What a comparison's page, workbook and terminal text hold."""

from ...planning.comparison.result import Comparison, Difference
from ..kit.contents import Contents, Digest, Drawing, Flows, Fold, Heading, Note, Numbered, Part, Section, folded
from ..kit.maps.routes import FlowMap
from ..kit.tables.table import Table
from ..kit.wording import phrases, scenario_words
from ..kit.wording.study_words import price_warnings
from . import charts, tables, words
from .billing import as_billed
from .flows import flow_maps
from .method import comparison_notes
from .punctuality import on_time_section

_TITLE = "The scenarios side by side"
_MOST_ROWS = 100


def comparison_contents(found: Comparison) -> Contents:
    found = as_billed(found)
    every, verdict, assumed, maps = found.differences, words.verdict(found), words.assumed(found), flow_maps(found)
    differences = tables.differences_table(found)
    totals = tables.totals_table(found)
    causes = tables.causes_table(found)
    per_tonne, modes, apart = tables.per_tonne_table(found), tables.modes_table(found), tables.apart_table(found)
    (overlays, chart_data), end = charts.overlays(found), charts.price_axis_end(found)
    confidence, fronts = ("Confidence", f"{found.confidence:g}"), _fronts(found) if found.hypervolumes else None
    against_base = Heading("Against the base, on the orders that both carry"), differences
    in_all = Heading("Totals, each on all that it carries"), totals
    bill = Drawing("bill", "The change in the total cost in each scenario, by its causes", charts.bill(found))
    emissions = Drawing("emissions", "The change in CO2 in each scenario", charts.emissions(found))
    split = Drawing(
        "modal_split", "Each mode's share of the transport work in each scenario", charts.modal_split(found)
    )
    curves = Drawing("abatement", "The abatement curves of all scenarios", charts.abatement(found))
    each_tonne = words.PER_TONNE, Heading("For each tonne avoided"), per_tonne, Heading("In all"), causes
    avoided = Section("per-tonne", "What a tonne avoided costs", each_tonne)
    prices = Section(
        "abatement", "What a carbon price does in each scenario", [words.curves_finding(found, end), curves]
    )
    on_time = on_time_section(found)
    in_workbook, in_terminal = list[Part](), list[Part]()
    for one in every:
        finding, about = words.finding(found, one), Note(scenario_words.in_short(one.outcome.study))
        drawn = words.over_the_draws(one)
        in_workbook += [Heading(one.outcome.name), about, f"{finding} {words.who_pays(found, one)}", *drawn]
        in_terminal += [words.heading(one), *(f"  {sentence}" for sentence in (finding, *drawn))]
    return Contents(
        study=found.study,
        name="comparison",
        title=_TITLE + (f": order {found.order.name}" if found.order else ""),
        facts=[
            ("Carbon price in the base", phrases.price(found.base.book.price_per_tonne, found.currency)),
            confidence,
        ],
        verdict=verdict,
        warnings=words.warnings(found),
        price_warnings=price_warnings(found.study, found.routes, (outcome.name for outcome in found.outcomes)),
        grave=words.cautions(found),
        assumptions=assumed,
        headline=tables.headline_figures(found),
        sections=[
            Section("differences", "What each scenario changes", [bill, emissions, *against_base, *in_all]),
            Section("not-compared", "Orders that are not compared", [apart.first(_MOST_ROWS)]) if apart.rows else None,
            fronts,
            *folded(
                avoided,
                on_time,
                Section("modes", "The shift between modes", [words.modal_finding(found), split, modes]),
                prices,
                *(_scenario(found, one, at, maps.get(one.outcome.name)) for at, one in enumerate(every, 1)),
            ),
        ],
        method=comparison_notes(found),
        sheets={
            "Changes": tables.changes_table(found),
            "Causes": causes,
            "Modes": modes,
            "Customers": tables.customers_table(found, every),
            "Switches": tables.switches_table(found, every),
            "Flows": tables.flows_table(found, every),
            "Orders": tables.orders_table(found),
            "Not compared": apart,
            "Abatement curves": tables.curves_table(found),
            **({"Fronts": tables.fronts_table(found, found.outcomes)} if fronts else {}),
        },
        chart_data=chart_data,
        digest=Digest(
            [*against_base, *charts.cause_bars(found, causes), " ".join(assumed)],
            folded=[
                *in_all,
                avoided._replace(parts=[words.PER_TONNE, per_tonne]),
                on_time,
                *in_workbook,
                fronts,
                prices._replace(parts=[words.curves_finding(found, end, dots=False), *overlays]) if overlays else None,
            ],
            widths=[24] + [11] * 10,
            title=_TITLE,
            facts=[confidence],
        ),
        main_table=totals.only("Scenario", "Carried", "Total cost", "CO2 (", "Late orders", "Unserved"),
        terminal=[
            *(verdict, *assumed, totals, *in_terminal, "", Heading("Against the base"), differences),
            avoided._replace(parts=[per_tonne]) if any(one.shift.per_tonne(0) is not None for one in every) else None,
            on_time,
            *(fronts.parts if fronts else ()),
            Fold("Not compared", [apart.first(20)]) if apart.rows else None,
        ],
    )


def _fronts(found: Comparison) -> Section:
    chart = Drawing("fronts", "The front of cost and CO2 in each scenario", charts.fronts(found))
    parts = words.fronts_finding(found), chart, tables.hypervolume_table(found)
    return Section("fronts", "The order's choice in each scenario", parts)


def _scenario(found: Comparison, difference: Difference, number: int, picture: FlowMap | None) -> Section:
    name, study, finding = difference.outcome.name, difference.outcome.study, words.finding(found, difference)
    changes = scenario_words.changes(study)
    parts: list[Part] = [finding, *words.over_the_draws(difference)]
    parts.append(Fold("What the scenario changes", [Numbered(changes)], len(changes) <= 4))
    if difference.flows:
        flows = _unnamed(tables.flows_table(found, [difference])).first(10)
        caption = Heading("The flows that change most, both directions together")
        parts.append(Flows(picture, f"Map of the flows gained and lost in {name}", [caption, flows]))
    if difference.customers:
        customers = _unnamed(tables.customers_table(found, [difference])).first(_MOST_ROWS)
        parts += [Heading("Who gains and who pays"), words.who_pays(found, difference), customers]
    if difference.switches:
        switches = tables.switches_table(found, [difference], _MOST_ROWS)
        shown = switches.only("Order", "TEU", "From", "In the base", "In the scenario", "Total cost", "CO2")
        parts.append(Fold("The orders that switch", [shown], len(shown.rows) <= 3))
    gist = words.effect(found, difference) if difference.orders else finding
    return Section(f"scenario-{number}", name, parts, scenario_words.in_short(study), gist)


def _unnamed(table: Table) -> Table:
    return table.only(*(column.header for column in table.columns[1:]))
