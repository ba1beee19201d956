"""Distances that the links table leaves out, from the nodes' coordinates; and coordinates that it contradicts."""

import warnings
from typing import NamedTuple

import numpy as np

from ....model.arrays import Floats, Ints, Mask
from ....model.errors import Fault
from ....model.globe import great_circle_km
from ...cells.words import Names, quoted
from ...sheets.sheet import Sheet

BY_SEA = -1.0
"""In place of a mode's detour factor."""
DETOUR_ADVICE = (
    "fill it in, or give the nodes coordinates and the mode a `detour` (about 1.18 by road, 1.33 by rail, 1.57 by "
    "river, or sea)"
)

_INLAND_KM = 300
"""The sea lanes are a coarse mesh, which a real port can be some way from."""


class Estimates(NamedTuple):
    km: Floats
    """NaN where there is none."""
    sea_paths: dict[tuple[int, int, int], Floats]


def estimate(
    sheet: Sheet, wanted: Mask, start: Ints, end: Ints, mode: Ints, detour: Floats, lat_lon: Floats
) -> Estimates:
    """For the rows of the links table that are `wanted`, each with its mode's `detour`."""
    km, rows = np.full(len(sheet), np.nan), np.flatnonzero(wanted & ~np.isnan(detour) & (start >= 0) & (end >= 0))
    km[rows] = great_circle_km(lat_lon[start[rows]], lat_lon[end[rows]]) * detour[rows]
    paths: dict[tuple[int, int, int], Floats] = {}
    for index in rows[(detour[rows] == BY_SEA) & ~np.isnan(km[rows])].tolist():
        ends, km[index] = (start.item(index), end.item(index), mode.item(index)), np.nan
        try:
            path = paths[ends] if ends in paths else _sea_path(lat_lon[ends[0]], lat_lon[ends[1]])
        except ImportError:
            message = (
                "a distance by sea needs searoute: in the project's folder, run python3 start.py install sea (on "
                'Windows, py for python3); in an environment of your own, run pip install ".[sea]"'
            )
            sheet.fault(index, "distance_km", message)
            continue
        if path is None:
            sheet.fault(index, "distance_km", "no way by sea was found between its nodes; fill the distance in")
            continue
        paths[ends], paths[ends[1], ends[0], ends[2]] = path, path[::-1]
        stretches = great_circle_km(path[:-1, ::-1], path[1:, ::-1])
        km[index] = stretches.sum()
        for column, stretch in (("from", stretches[0]), ("to", stretches[-1])):
            if stretch > _INLAND_KM:
                far = f"is {stretch:,.0f} km from the nearest sea lane, which is counted as a straight line"
                message = f"{quoted(sheet.cells(column)[index])} {far}; is a link to a port missing?"
                sheet.warn(index, column, message, bears=True)
    return Estimates(km, paths)


def _sea_path(start: Floats, end: Floats) -> Floats | None:
    from searoute import searoute

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        found = searoute(start[::-1].tolist(), end[::-1].tolist(), append_orig_dest=True)
    path = np.array(found.geometry.coordinates, np.float64).reshape(-1, 2)
    return path if len(path) > 1 and found.properties["length"] else None


def doubt_swapped(
    nodes: Sheet, names: Names, start: Ints, end: Ints, stated_km: Floats, lat_lon: Floats, used: bool
) -> None:
    """No link is shorter than the straight line. It is a fault if other distances are `used` from the coordinates."""
    placed = np.append(np.isfinite(lat_lon).all(axis=1), False)
    known = (stated_km > 0) & placed[start] & placed[end]
    start, end, stated = start[known], end[known], stated_km[known]

    def misfit(first: Floats, second: Floats) -> Mask:
        return np.asarray(great_circle_km(first, second) > 1.1 * stated + 10)

    wrong = misfit(lat_lon[start], lat_lon[end]) if known.any() else known[:0]
    if not wrong.any():
        return
    report, swapped = nodes.reading.faults if used else nodes.reading.warnings, lat_lon[:, ::-1]
    why = "links are shorter than the straight line between their ends"
    if (np.abs(swapped[placed[:-1], 0]) <= 90).all() and 4 * misfit(swapped[start], swapped[end]).sum() < wrong.sum():
        report.append(Fault(f"latitude and longitude seem to be swapped: as they stand, {why}", nodes.title))
        return

    def by_node(at_start: Mask, at_end: Mask) -> Floats:
        return np.asarray(np.bincount(start, at_start, len(lat_lon)) + np.bincount(end, at_end, len(lat_lon)))

    if_swapped = by_node(misfit(swapped[start], lat_lon[end]), misfit(lat_lon[start], swapped[end]))
    suspects = (by_node(wrong, wrong) > 0) & (if_swapped == 0) & (np.abs(swapped[:, 0]) <= 90)
    for row, node in zip(nodes.rows, names.indices(nodes.texts("node")), strict=True):
        if node >= 0 and suspects[node]:
            name = quoted(names.spellings[node])
            message = f"the latitude and longitude of {name} seem to be swapped: as they stand, its {why}"
            report.append(Fault(message, nodes.title, row))
