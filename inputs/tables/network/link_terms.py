"""What each row of the links table comes to, with its mode's values filled in."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ....model.arrays import Floats, Mask
from ....model.network import Terms
from ....model.rates import PER_40
from ...sheets.sheet import Sheet
from ..rates.on_network import read_accepts
from ..vocabulary import MODE_PLACE, NODE_PLACE, Vocabulary
from .charges import has_box_rate, overlaid, read_charges, with_flat_prices
from .distances import doubt_swapped, estimate
from .modes import Tariffs, doubt_unused

NEEDED = (
    ("cost_per_teu", "rate", "base_cost_per_teu or cost_per_teu_km"),
    ("time_h", "time", "speed_kmh"),
    ("emission", "emission factor", "emission"),
)


class LinkTerms(NamedTuple):
    terms: Terms
    lacks: dict[str, Mask]
    needs_km: dict[str, Mask]
    sea_paths: dict[tuple[int, int, int], Floats]
    stated_h: Floats
    on_tariff: Mask
    typed_rate: Floats
    """Per TEU; NaN where the row has none."""
    tariff: Floats

    @property
    def is_flat(self) -> Mask:
        """Its charge per order is the whole price."""
        return np.asarray(np.isnan(self.typed_rate) & ~self.on_tariff & (self.terms.cost_per_teu == 0))


def read_terms(sheet: Sheet, nodes: Sheet, names: Vocabulary, tariffs: Tariffs, lat_lon: Floats) -> LinkTerms:
    start, end = (sheet.indices(column, names.nodes, "node", NODE_PLACE) for column in ("from", "to"))
    mode = sheet.indices("mode", names.modes, "mode", MODE_PLACE)
    service = sheet.indices("service", names.services, "service", "known") + 1
    km, cost, hours = (sheet.numbers(column) for column in ("distance_km", "cost_per_teu", "time_h"))
    capacity, emission, charges = sheet.fuzzy("capacity"), sheet.fuzzy("emission"), read_charges(sheet)
    whole_kg = _whole_emissions(sheet, emission)
    by_factor = (
        np.ones(len(sheet), np.bool_) if whole_kg is None else sheet.blank("emission_per_teu", np.isnan(whole_kg[:, 0]))
    )
    for index in np.flatnonzero((start == end) & (start >= 0)).tolist():
        sheet.warn(index, "to", "the link ends where it starts, so no route can use it")

    no_km = sheet.blank("distance_km", np.isnan(km))
    estimates = estimate(sheet, no_km, start, end, mode, tariffs.detour[mode], lat_lon)
    estimated = ~np.isnan(estimates.km)
    doubt_swapped(nodes, names.nodes, start, end, km, lat_lon, used=bool(estimated.any()))
    km, no_km = np.where(estimated, estimates.km, km), no_km & ~estimated

    both_boxes = np.zeros(len(sheet), np.bool_) if charges is None else ~np.isnan(charges[:, : PER_40 + 1]).any(axis=1)
    doubt_unused(tariffs, names.modes, mode, np.isnan(cost) & ~both_boxes, np.isnan(emission[:, 1]) & by_factor)
    lacks = {column: sheet.blank(column, tariffs.lacks[column][mode]) for column, _, _ in NEEDED}
    per_km = np.nan_to_num(tariffs.cost_per_km)[mode]
    tariff = np.nan_to_num(tariffs.base_cost)[mode] + np.where(per_km > 0, per_km * km, 0)
    on_tariff, stated_h = np.isnan(cost) & ~lacks["cost_per_teu"], hours
    priced_by_tariff = on_tariff & ~np.isnan(tariff)
    typed_rate = cost
    cost = np.where(on_tariff, tariff, cost)
    cost = np.where(on_tariff, cost, with_flat_prices(cost, charges))
    hours = np.where(np.isnan(hours), km / tariffs.speed_kmh[mode], hours)
    emission = np.where(by_factor[:, None], np.where(np.isnan(emission), tariffs.emission[mode], emission), 0.0)
    unpriced = np.isnan(cost) & ~has_box_rate(charges, len(sheet))
    lacks["cost_per_teu"] &= unpriced
    lacks["emission"] &= by_factor
    needs_km = {
        "rate": sheet.blank("cost_per_teu", no_km & on_tariff & unpriced),
        "time": sheet.blank("time_h", no_km & ~lacks["time_h"]),
        "CO2": no_km & (emission[:, 2] > 0),
    }
    capacity = np.where(np.isnan(capacity), np.inf, capacity)
    columns = (km, cost, hours, capacity, emission, charges, whole_kg, estimated if estimated.any() else None)
    of_modes = read_accepts(tariffs.sheet)
    accepts = overlaid(read_accepts(sheet), None if of_modes is None else _by_mode(of_modes, tariffs)[mode])
    terms = replace(Terms(start, end, mode, service, *columns), accepts=accepts)
    tariff = np.where(tariffs.lacks["cost_per_teu"][mode], np.nan, tariff)
    return LinkTerms(terms, lacks, needs_km, estimates.sea_paths, stated_h, priced_by_tariff, typed_rate, tariff)


def _by_mode(by_row: Floats, tariffs: Tariffs) -> Floats:
    values = np.full(len(tariffs.speed_kmh), np.nan)
    values[tariffs.mode[tariffs.mode >= 0]] = by_row[tariffs.mode >= 0]
    return values


def _whole_emissions(sheet: Sheet, per_km: Floats) -> Floats | None:
    if sheet.fields.keys().isdisjoint(sheet.table.column("emission_per_teu").names):
        return None
    whole = sheet.fuzzy("emission_per_teu")
    for index in np.flatnonzero(~np.isnan(whole[:, 1] + per_km[:, 1])).tolist():
        sheet.warn(index, None, "has CO2 both per km and for the whole link; the figure for the whole link is used")
    return None if np.isnan(whole).all() else whole
