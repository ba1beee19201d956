"""The modes table: what a link has unless it says otherwise."""

from typing import NamedTuple

import numpy as np

from ....model.arrays import Floats, Ints, Mask
from ...cells.words import Names, keyword, quoted, sole_keyword, text_of
from ...sheets.sheet import Sheet
from ..doubts import doubt_gaps
from ..duplicates import by_name
from .distances import BY_SEA

_PUBLISHED = (
    ("road truck lorry lkw", "an articulated truck over 33 t", 77.03, 17.99),
    ("rail train bahn", "rail", 27.79, 6.91),
    ("sea ship ocean vessel feeder", "a container ship", 16.12, 3.65),
)
"""UK government conversion factors for 2025, in g CO2e per tonne-km: in use, and for the supply of fuel."""


class Tariffs(NamedTuple):
    """By mode, with a last row for a mode that is unknown. NaN where nothing is given."""

    speed_kmh: Floats
    base_cost: Floats
    cost_per_km: Floats
    emission: Floats
    detour: Floats
    lacks: dict[str, Mask]
    """For a link's column: the modes that leave the matching cells empty."""
    sheet: Sheet
    mode: Ints
    """Of each of its rows."""


def read_modes(sheet: Sheet, names: Names) -> Tariffs:
    columns = ("speed_kmh", "base_cost_per_teu", "cost_per_teu_km")
    given = np.column_stack([*map(sheet.numbers, columns), sheet.fuzzy("emission"), _detours(sheet)])
    mode, first = by_name(sheet, "mode", names, given)
    for column, own, other in zip(columns[1:], given.T[1:3], given.T[2:0:-1], strict=True):
        doubt_gaps(sheet, column, own, ~np.isnan(other))
    values = np.full((len(names.spellings) + 1, 7), np.nan)
    values[mode[first]] = given[first]

    def lacking(*columns: str) -> Mask:
        blank = first
        for column in columns:
            blank = sheet.blank(column, blank)
        return np.isin(np.arange(len(values)), mode[blank])

    lacks = {"time_h": lacking(columns[0]), "cost_per_teu": lacking(*columns[1:]), "emission": lacking("emission")}
    return Tariffs(values[:, 0], values[:, 1], values[:, 2], values[:, 3:6], values[:, 6], lacks, sheet, mode)


def _detours(sheet: Sheet) -> Floats:
    if "detour" not in sheet.fields:
        return np.full(len(sheet), np.nan)
    field = sheet.fields["detour"]
    by_sea = np.array([sole_keyword(text_of(cell)) == "sea" for cell in field.cells], np.bool_)
    not_by_sea = ["" if sea else cell for sea, cell in zip(by_sea, field.cells, strict=True)]
    sheet.fields["detour"] = field._replace(cells=not_by_sea)
    factors = sheet.numbers("detour")
    for index in np.flatnonzero((factors < 1) | (factors > 5)).tolist():
        sheet.bad_cell(index, "detour", "must be a factor from 1 to 5, such as 1.2, or the word sea")
    return np.where(by_sea, BY_SEA, factors)


def published_factors(mode: str) -> str:
    """For the fault of a link that has no factor."""
    fitting = [entry for entry in _PUBLISHED if any(word in keyword(mode) for word in entry[0].split())] or _PUBLISHED
    offers = "; ".join(
        f"{use + fuel:.2f} g/tkm for {what} ({use} in use and {fuel} for fuel supply)" for _, what, use, fuel in fitting
    )
    return (
        ". If you have none, these are published, in CO2e, and can be typed with their unit: "
        f"{offers}. Source: UK government conversion factors 2025, Open Government Licence v3.0"
    )


def doubt_unused(tariffs: Tariffs, names: Names, mode: Ints, on_tariff: Mask, on_factor: Mask) -> None:
    """The masks tell the links, each of its `mode`, that have no rate or factor of their own."""
    sheet, present = tariffs.sheet, set(np.unique(mode).tolist())
    has_tariff = np.nan_to_num(tariffs.base_cost) + np.nan_to_num(tariffs.cost_per_km) > 0
    for what, given, users, columns in (
        ("tariff", has_tariff, on_tariff, ("cost_per_teu_km", "base_cost_per_teu")),
        ("emission factor", ~np.isnan(tariffs.emission[:, 1]), on_factor, ("emission", "emission_likely")),
    ):
        unused = present - set(np.unique(mode[users]).tolist())
        for index, own in enumerate(tariffs.mode.tolist()):
            goes_to_doors = any(text_of(sheet.cells(name)[index]) for name in ("door_km", "direct_km"))
            if own >= 0 and own in unused and given[own] and not goes_to_doors:
                column = next((name for name in columns if text_of(sheet.cells(name)[index])), None)
                message = f"no link uses the {what} of {quoted(names.spellings[own])}, since each has its own"
                sheet.warn(index, column, f"{message}; changing it here changes nothing")
