"""Which modes go to doors, and which nodes serve them."""

import numpy as np

from ....model.arrays import Floats
from ....model.doors.door import DoorRules
from ....model.rate_sheet import ANY, BASE_RATE, RateSheet
from ...cells.words import Names
from ...sheets.sheet import Sheet
from ..rates.on_network import read_accepts
from .modes import Tariffs

_REACHES = ("door_km", "direct_km")
_NEEDED = {
    "time_h": ("speed_kmh", "is empty, but a mode that goes to doors needs a speed"),
    "emission": ("emission", "is empty, but a mode that goes to doors needs a CO2 factor"),
}
_NO_DETOUR = "must be a factor, such as 1.2, since the way to a door is the straight line times this"


def read_door_rules(tariffs: Tariffs, nodes: Sheet, names: Names, lat_lon: Floats) -> DoorRules | None:
    sheet = tariffs.sheet
    if sheet.fields.keys().isdisjoint(_REACHES) and "doors" not in nodes.fields:
        return None
    reach = np.column_stack([sheet.numbers(column) for column in _REACHES])
    reach[reach == 0] = np.nan
    rows = np.flatnonzero(~np.isnan(reach).all(axis=1) & (tariffs.mode >= 0))
    mode, first = np.unique(tariffs.mode[rows], return_index=True)
    rows, serves = rows[first], np.isfinite(lat_lon.sum(axis=1))
    said_yes = nodes.flags("doors").tolist()
    for index, (node, text) in enumerate(zip(names.indices(nodes.texts("node")), nodes.texts("doors"), strict=True)):
        if text and node >= 0 and not said_yes[index]:
            serves[node] = False
        elif text and node >= 0 and not serves[node]:
            nodes.warn(index, "doors", "has no effect, since the node has no coordinates")
    if not len(rows):
        return None
    for index, own in zip(rows.tolist(), mode.tolist(), strict=True):
        for lack, (column, message) in _NEEDED.items():
            if tariffs.lacks[lack][own]:
                sheet.fault(index, column, message)
        if not tariffs.detour[own] >= 1:
            sheet.fault(index, "detour", _NO_DETOUR)
    if not serves.any():
        sheet.warn(
            int(rows[0]), "door_km", "no node serves doors; give the terminals `lat` and `lon` in the nodes table"
        )
    figures = {"emission_kg_per_teu_km": tariffs.emission[mode]}
    if (accepts := read_accepts(sheet)) is not None:
        figures["accepts"] = accepts[rows]
    return DoorRules(
        mode=mode,
        door_km=reach[rows, 0],
        direct_km=reach[rows, 1],
        detour=tariffs.detour[mode],
        speed_kmh=tariffs.speed_kmh[mode],
        base_cost=np.where(tariffs.lacks["cost_per_teu"][mode], np.nan, np.nan_to_num(tariffs.base_cost[mode])),
        cost_per_km=np.nan_to_num(tariffs.cost_per_km[mode]),
        figures=figures,
        terminals=np.flatnonzero(serves).astype(np.int32),
    )


def require_door_rates(tariffs: Tariffs, rules: DoorRules | None, rates: RateSheet | None) -> None:
    for mode in rules.mode[np.isnan(rules.base_cost)].tolist() if rules else ():
        if rates:
            fitting = (rates.charge == BASE_RATE) & np.isin(rates.mode, [ANY, mode]) & (rates.service == ANY)
            if (fitting & np.isin([rates.tail, rates.head], [ANY, *rates.door_numbers]).any(axis=0)).any():
                continue
        message = "is empty, but a mode that goes to doors needs a tariff, or rows in the rates table"
        tariffs.sheet.fault(tariffs.mode.tolist().index(mode), "cost_per_teu_km", message)
