"""The share of each step's CO2 that arises in making its fuel, and which share pays the carbon price."""

from dataclasses import replace

import numpy as np

from ....model.arrays import Floats
from ....model.errors import Fault
from ....model.network import EVERYWHERE, Network
from ...cells.words import Names, quoted
from ...sheets.sheet import Sheet
from .links import LinkRows

_ADVICE = "Give it as `fuel_supply`, such as 19% for a diesel truck or 100% for an electric train"


def with_fuel_supply(network: Network, rows: LinkRows, modes: Sheet, names: Names) -> Network:
    """A departure has its link's share."""
    by_mode, by_row = np.full(len(network.modes) + 1, np.nan), _by_row(rows)
    given = zip(names.indices(modes.texts("mode")), modes.numbers("fuel_supply"), strict=True)
    for index, (mode, share) in enumerate(given):
        if abs(by_mode[mode] - share) > 0:
            modes.bad_cell(index, "fuel_supply", "differs from an earlier row of this mode; keep one")
        by_mode[mode] = np.fmax(by_mode[mode], share)
    own = by_row[rows.row][network.link_of_terms]
    shares = np.where(np.isnan(own), by_mode[network.terms.mode], own)
    if (rules := network.door_rules) and not np.isnan(by_mode[rules.mode]).all():
        terms = replace(network.terms, fuel_supply=shares)
        return replace(network, terms=terms, door_rules=rules.with_figure("fuel_supply", by_mode))
    return network if np.isnan(shares).all() else replace(network, terms=replace(network.terms, fuel_supply=shares))


def _by_row(rows: LinkRows) -> Floats:
    """Several rows of one link share what any of them gives."""
    given, terms = rows.sheet.numbers("fuel_supply"), rows.terms
    if np.isnan(given).all():
        return given
    keys = list(zip(*(column.tolist() for column in (terms.tail, terms.head, terms.mode, terms.service)), strict=True))
    shares: dict[tuple[int, ...], float] = {}
    for index in np.flatnonzero(~np.isnan(given)).tolist():
        if shares.setdefault(keys[index], given[index]) != given[index]:
            rows.sheet.bad_cell(index, "fuel_supply", "differs from an earlier row of this link; keep one")
    return np.array([shares.get(key, np.nan) for key in keys])


def charged_in_use(network: Network, rows: LinkRows, transfers: Sheet) -> Network:
    """For the setting `carbon_scope`. Every step that emits must then have its share."""
    terms, given, faults = network.terms, network.given_transfers, rows.sheet.reading.faults
    why = "has no share of fuel supply, which `carbon_scope` needs"
    lacking = np.flatnonzero(np.isnan(terms.in_use_share) & network.in_use)
    for mode in dict.fromkeys(terms.mode[lacking].tolist()):
        first, *others = np.unique(network.link_of_terms[lacking[terms.mode[lacking] == mode]]).tolist()
        ends = "from {} to {}".format(*(quoted(network.nodes[end[first]]) for end in (terms.tail, terms.head)))
        more = f", nor have {len(others):,} more of that mode" if others else ""
        message = f"the link {ends} by {quoted(network.modes[mode])} {why}{more}. {_ADVICE}, here or for the mode"
        rows.sheet.fault(rows.row.item(first), "fuel_supply", message)
    for row in np.flatnonzero(np.isnan(given.in_use_share)).tolist():
        came, goes = (quoted(network.transfer_modes[modes[row]]) for modes in (given.from_mode, given.to_mode))
        at = "" if given.node[row] == EVERYWHERE else f" at {quoted(network.nodes[given.node[row]])}"
        faults.append(
            Fault(f"the transfer from {came} to {goes}{at} {why}. {_ADVICE}", transfers.title, None, "fuel_supply")
        )
    if rules := network.door_rules:
        in_use = 1 - rules.figures.get("fuel_supply", np.full(len(rules.mode), np.nan))
        for mode in rules.mode[np.isnan(in_use) & rules.figures["emission_kg_per_teu_km"].any(axis=1)].tolist():
            faults.append(Fault(f"the mode {quoted(network.modes[mode])}, which goes to doors, {why}. {_ADVICE}"))
        rules = replace(rules, figures={**rules.figures, "charged_share": np.nan_to_num(in_use)})
    return replace(
        network,
        door_rules=rules,
        terms=replace(terms, charged_share=np.nan_to_num(terms.in_use_share)),
        given_transfers=replace(given, charged_share=np.nan_to_num(given.in_use_share)),
    )
