"""Tables of a comparison of scenarios."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ...model.order import Order
from ...planning.comparison.result import Comparison, Difference, Figures, Outcome, Parts, Shift
from ..kit.tables.kinds import AMOUNT, CENTS, PRICE, SHARE, TENTHS, TEXT, WHOLE, Kind
from ..kit.tables.route_tables import NO_CUSTOMER
from ..kit.tables.table import Field, Table, in_money, money_field, table_of, tabulate, tabulate_named
from ..kit.wording import phrases, scenario_words
from . import words

Columns = list[Field[Any]]


def _signed(digits: int, suffix: str = "", times: float = 1) -> Kind:
    def show(value: float) -> str:
        rounded = round(times * value, digits)
        return f"{rounded:+,.{digits}f}{suffix}" if rounded else f"0{suffix}"

    body = f"#,##{0:.{digits}f}{suffix}"
    return Kind(show, f"+{body};-{body};0{suffix}")


COUNT_CHANGE, FINE_CHANGE, TONNES_CHANGE, SHARE_CHANGE = _signed(0), _signed(1), _signed(2), _signed(1, "%", 100)
TEU_CHANGE = Kind(lambda teu: f"{round(teu, 3):+,.12g}" if round(teu, 3) else "0", FINE_CHANGE.excel_format)


def headline_figures(found: Comparison) -> list[tuple[str, str]]:
    total = found.base.total
    return [
        ("Scenarios", f"{len(found.differences):,}"),
        ("Carried in the base", phrases.teu(total.teu)),
        ("The base's total cost", phrases.money(total.total_cost, found.currency)),
        ("The base's CO2", phrases.mass(total.emissions_kg)),
    ]


def totals_table(found: Comparison) -> Table:
    """Each on all that it carries."""
    currency = found.currency
    left: Columns = [
        money_field("Unserved cost", currency, lambda one: one.allocation.billed_unserved if one.allocation else 0.0)
    ]
    return tabulate(
        found.outcomes,
        ("Scenario", TEXT, lambda one: one.name),
        ("Carried (TEU)", AMOUNT, lambda one: one.total.teu),
        money_field("Cost", currency, lambda one: one.total.cost),
        money_field("Carbon charge", currency, lambda one: one.total.carbon_charge),
        money_field("Total cost", currency, lambda one: one.total.total_cost),
        ("CO2 (t)", CENTS, lambda one: one.total.emissions_kg / 1000),
        ("Late orders", WHOLE, lambda one: one.total.late_orders),
        ("Unserved (TEU)", AMOUNT, lambda one: one.unserved_teu),
        *(left if any(one.unserved_cost for one in found.outcomes) else []),
    )


def _change(figure: str, per: float = 1) -> Callable[[Difference], float | None]:
    return lambda one: (getattr(one.after, figure) - getattr(one.before, figure)) / per if one.orders else None


def _share_of_base(figure: str) -> Callable[[Difference], float | None]:
    return lambda one: getattr(one.after, figure) / base - 1 if (base := getattr(one.before, figure)) else None


def differences_table(found: Comparison) -> Table:
    currency = found.currency
    return tabulate(
        found.differences,
        ("Scenario", TEXT, lambda one: one.outcome.name),
        ("Orders", WHOLE, lambda one: len(one.orders)),
        ("Switch", WHOLE, lambda one: len(one.switches)),
        money_field("Cost", currency, _change("cost"), signed=True),
        money_field("Carbon charge", currency, _change("carbon_charge"), signed=True),
        ("Total cost", SHARE_CHANGE, _share_of_base("total_cost")),
        ("CO2 (t)", TONNES_CHANGE, _change("emissions_kg", 1000)),
        ("CO2", SHARE_CHANGE, _share_of_base("emissions_kg")),
        ("Late orders", COUNT_CHANGE, _change("late_orders")),
        ("Late (h)", FINE_CHANGE, _change("hours_late")),
        ("Unserved (TEU)", TEU_CHANGE, lambda one: one.outcome.unserved_teu - found.base.unserved_teu),
    )


def _causes(found: Comparison, shift: Callable[[Any], Shift]) -> Columns:
    currency, has_volume = found.currency, any(one.shift.volume for each in found.differences for one in each.orders)
    volume: Columns = [money_field("Volume", currency, lambda row: shift(row).volume, signed=True)]
    return [
        money_field("Rerouting and delay", currency, lambda row: shift(row).rerouting, signed=True),
        money_field("Changed rates", currency, lambda row: shift(row).rate_changes, signed=True),
        money_field("Carbon charge", currency, lambda row: shift(row).carbon_charge, signed=True),
        *(volume if has_volume else []),
        money_field("Total cost", currency, lambda row: shift(row).total_cost, signed=True),
        ("CO2 (t)", TONNES_CHANGE, lambda row: shift(row).emissions_kg / 1000),
    ]


def causes_table(found: Comparison) -> Table:
    def tonnes(cause: str) -> Callable[[Difference], float]:
        return lambda one: getattr(one.shift, cause) / 1000

    others = {"CO2 by new factors (t)": "factors_kg", "CO2 by volume (t)": "volume_kg"}
    return tabulate(
        found.differences,
        ("Scenario", TEXT, lambda one: one.outcome.name),
        *_causes(found, lambda one: one.shift),
        *(
            (name, TONNES_CHANGE, tonnes(cause))
            for name, cause in others.items()
            if any(map(tonnes(cause), found.differences))
        ),
    )


def per_tonne_table(found: Comparison) -> Table:
    def each(*causes: str) -> Callable[[Difference], float | None]:
        return lambda one: one.shift.per_tonne(sum(getattr(one.shift, cause) for cause in causes))

    currency = found.currency
    return tabulate(
        found.differences,
        ("Scenario", TEXT, lambda one: one.outcome.name),
        ("CO2 avoided (t)", CENTS, lambda one: None if each()(one) is None else one.shift.avoided_kg / 1000),
        money_field("Rerouting", currency, each("rerouting"), per="t", signed=True),
        money_field("Changed rates", currency, each("rate_changes"), per="t", signed=True),
        money_field("Carbon charge", currency, each("carbon_charge"), per="t", signed=True),
        money_field("Shippers pay", currency, each("rerouting", "rate_changes", "carbon_charge"), per="t", signed=True),
    )


def modes_table(found: Comparison) -> Table:
    """Shares of the transport work, each scenario's on all that it carries."""
    differences = {one.outcome.name: one for one in found.differences if one.orders}

    def share(at: int) -> Callable[[Outcome], float]:
        return lambda one: one.total.modal_split[at]

    def moved(at: int) -> Callable[[Outcome], float | None]:
        return lambda one: own.after.teu_km[at] - own.before.teu_km[at] if (own := differences.get(one.name)) else None

    every = enumerate(found.study.network.modes)
    modes = [(at, mode) for at, mode in every if any(one.total.teu_km[at] for one in found.outcomes)]
    fine = Kind(lambda value: f"{value:.1%}", SHARE.excel_format)
    return tabulate(
        found.outcomes,
        ("Scenario", TEXT, lambda one: one.name),
        *((f"Share of {mode}", fine, share(at)) for at, mode in modes),
        *((f"Change by {mode} (TEU·km)", COUNT_CHANGE, moved(at)) for at, mode in modes),
    )


def _each(differences: Sequence[Difference], part: str) -> list[tuple[str, Any]]:
    return [(one.outcome.name, item) for one in differences for item in getattr(one, part)]


def customers_table(found: Comparison, differences: Sequence[Difference]) -> Table:
    return tabulate_named(
        "Scenario",
        _each(differences, "customers"),
        ("Customer", TEXT, lambda one: one.customer or NO_CUSTOMER),
        ("Orders", WHOLE, lambda one: one.orders),
        ("Switch", WHOLE, lambda one: one.switched),
        *_causes(found, lambda one: one.shift),
    )


def switches_table(found: Comparison, differences: Sequence[Difference], most: int | None = None) -> Table:
    rows = _each(differences, "switches")
    table = tabulate_named(
        "Scenario",
        rows[:most],
        ("Order", TEXT, lambda one: one.order.name),
        ("Customer", TEXT, lambda one: one.order.customer or NO_CUSTOMER),
        ("TEU", AMOUNT, lambda one: one.order.teu),
        ("From", TEXT, lambda one: found.study.network.label(one.order.origin)),
        ("In the base", TEXT, lambda one: words.way(one.before)),
        ("In the scenario", TEXT, lambda one: words.way(one.after)),
        *_causes(found, lambda one: one.shift),
    )
    return Table(table.columns, table.rows, len(rows) - len(table.rows))


class _Carried(NamedTuple):
    order: Order
    figures: Figures
    parts: Parts


def orders_table(found: Comparison) -> Table:
    """Every order that is carried, in every scenario."""
    return tabulate_named(
        "Scenario",
        (
            (one.name, _Carried(one.study.orders[name], one.figures([name]), parts))
            for one in found.outcomes
            for name, parts in one.carried.items()
        ),
        ("Order", TEXT, lambda row: row.order.name),
        ("Customer", TEXT, lambda row: row.order.customer or NO_CUSTOMER),
        ("Carried (TEU)", AMOUNT, lambda row: row.figures.teu),
        money_field("Cost", found.currency, lambda row: row.figures.cost),
        money_field("Carbon charge", found.currency, lambda row: row.figures.carbon_charge),
        ("CO2 (kg)", WHOLE, lambda row: row.figures.emissions_kg),
        ("Late (h)", TENTHS, lambda row: row.figures.hours_late),
        ("Itinerary", TEXT, lambda row: words.way(row.parts)),
    )


def flows_table(found: Comparison, differences: Sequence[Difference]) -> Table:
    labels, modes = found.study.network.node_labels, found.study.network.modes
    return tabulate_named(
        "Scenario",
        _each(differences, "flows"),
        ("Between", TEXT, lambda flow: f"{labels[flow.first]} and {labels[flow.second]}"),
        ("Mode", TEXT, lambda flow: modes[flow.mode]),
        ("Base (TEU)", AMOUNT, lambda flow: flow.before),
        ("Change (TEU)", TEU_CHANGE, lambda flow: flow.change),
    )


def apart_table(found: Comparison) -> Table:
    """The orders that are in no difference."""
    rows = [("all", name, words.fate(found.base, name), "Not carried either.") for name in words.carried_nowhere(found)]
    rows += [
        (one.outcome.name, name, words.fate(found.base, name), words.fate(one.outcome, name))
        for one in found.differences
        for name in one.apart
    ]
    return table_of(rows, ("Scenario", TEXT), ("Order", TEXT), ("In the base", TEXT), ("In the scenario", TEXT))


def changes_table(found: Comparison) -> Table:
    rows = [(one.name, text) for one in found.outcomes for text in scenario_words.changes(one.study)]
    return table_of(rows, ("Scenario", TEXT), ("Change", TEXT))


def curves_table(found: Comparison) -> Table:
    return tabulate_named(
        "Scenario",
        ((one.name, point) for one in found.outcomes for point in one.book.curve if one.book.total.orders),
        (in_money("From price", found.currency, "t"), PRICE, lambda point: point.from_price_per_tonne),
        ("CO2 (t)", CENTS, lambda point: point.emissions_kg / 1000),
        money_field("Cost", found.currency, lambda point: point.billed_cost),
    )


def hypervolume_table(found: Comparison) -> Table:
    volumes, routes = found.hypervolumes, {one.name: one.front.routes for one in found.outcomes if one.front}
    assert volumes
    return tabulate(
        routes,
        ("Scenario", TEXT, str),
        ("Routes", WHOLE, lambda name: len(routes[name])),
        money_field("Least cost", found.currency, lambda name: routes[name][0].cost if routes[name] else None),
        ("Least CO2 (kg)", WHOLE, lambda name: routes[name][-1].emissions_kg if routes[name] else None),
        (f"Hypervolume ({found.currency or 'cost'} × kg)", WHOLE, lambda name: volumes.areas[name]),
        ("Of the whole area", SHARE, lambda name: volumes.areas[name] / volumes.box),
    )


def fronts_table(found: Comparison, outcomes: Sequence[Outcome]) -> Table:
    return tabulate_named(
        "Scenario",
        ((one.name, route) for one in outcomes if one.front for route in one.front.routes),
        money_field("Cost", found.currency, lambda route: route.cost),
        ("CO2 (kg)", WHOLE, lambda route: route.emissions_kg),
        ("Itinerary", TEXT, lambda route: phrases.itinerary(route)),
    )
