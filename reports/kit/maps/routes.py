"""Routes on a frame: their lines, and the places where cargo starts, ends or changes."""

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from ....model.arrays import Floats
from ....model.network import Network
from ....model.route import Leg, Route
from ..palette import OPTIONS, mode_colours
from ..tables.stages import stages_of
from ..text import printable, shortened
from .frame import Frame, shape_of
from .labels import Label, Place, labelled

_PIXELS_PER_LETTER = 14
"""A name takes at most about half the map's width."""
_APART = 3.6
"""Pixels between routes that run the same way."""


class Line(NamedTuple):
    name: str
    colour: str
    pixels: Floats
    is_at_door: bool = False
    """It is a pick-up or a delivery."""


class Map(NamedTuple):
    """What stands on the frame's background."""

    frame: Frame
    lines: list[Line]
    labels: list[Label]


class FlowLine(NamedTuple):
    pixels: Floats
    mode: str
    colour: str
    width: float
    is_gain: bool
    text: str


class FlowMap(NamedTuple):
    frame: Frame
    lines: list[FlowLine]
    labels: list[Label]


class Stretch(NamedTuple):
    """From one transfer point to the next."""

    mode: str
    start: str
    end: str
    lon_lat: Floats
    calls: dict[str, Floats]
    """Its vessel's on the way, as far as they have coordinates."""
    is_at_door: bool


def has_coordinates(routes: Iterable[Route]) -> bool:
    def is_placed(route: Route) -> bool:
        network = route.shipment.network
        return bool(np.isfinite(network.lat_lon[[route.shipment.origin, *network.links.head[route.links]]]).all())

    return all(map(is_placed, routes))


def stretches(route: Route) -> list[Stretch]:
    """Longitudes run on from the origin's without a jump, so a route across the date line stays whole."""
    network, found = route.shipment.network, []
    lon = network.lat_lon.item(route.shipment.origin, 1)
    for stage in stages_of(route, merged=True):
        if stage.mode:
            legs = [step for step in stage.steps if isinstance(step, Leg)]
            way = np.concatenate([_way(route, leg) for leg in legs])
            way[:, 0] = np.unwrap(np.append(lon, way[:, 0]), period=360)[1:]
            lon = way.item(-1, 0)
            nodes = [node for leg in legs for node in _placed_calls(network, leg)]
            points, middle = network.lat_lon[nodes, ::-1], (way[:, 0].min() + way[:, 0].max()) / 2
            points[:, 0] += 360 * np.round((middle - points[:, 0]) / 360)
            calls = {network.node_labels[node]: point for node, point in zip(nodes, points, strict=True)}
            ends = network.label(stage.nodes[0]), network.label(stage.nodes[-1])
            found.append(Stretch(stage.mode, *ends, way, calls, stage.is_at_door))
    return found


def _placed_calls(network: Network, leg: Leg) -> list[int]:
    nodes = (network.node_index[port] for port in leg.calls if port in network.node_index)
    return [node for node in nodes if np.isfinite(network.lat_lon[node]).all()]


def _way(route: Route, leg: Leg) -> Floats:
    network = route.shipment.network
    start, end = network.node_index[leg.from_node], network.node_index[leg.to_node]
    by_sea = network.sea_paths.get((start, end, network.modes.index(leg.mode))) if leg.is_estimated else None
    stops = network.lat_lon[[start, *_placed_calls(network, leg), end], ::-1]
    return stops if by_sea is None else np.concatenate([stops[:1], by_sea, stops[-1:]])


def _points(routes: Iterable[Route]) -> Floats:
    parts = [part for route in routes for part in stretches(route)]
    return np.vstack([points for part in parts for points in (part.lon_lat, *part.calls.values())])


def frame_for(routes: Iterable[Route], width: int, height: int) -> Frame:
    return Frame.around(_points(routes), width, height)


def is_wide(routes: Iterable[Route]) -> bool:
    return shape_of(_points(routes)) > 1.2


def small_frame(routes: Sequence[Route]) -> Frame:
    """For maps that stand side by side, or on a phone."""
    return frame_for(routes, *((340, 240) if is_wide(routes) else (300, 340)))


def map_by_mode(route: Route, frame: Frame) -> Map:
    colours, parts = mode_colours(route.shipment.network.modes), stretches(route)
    lines = [Line(part.mode, colours[part.mode], frame.pixels(part.lon_lat), part.is_at_door) for part in parts]
    return _with_names(frame, lines, [parts])


def map_by_route(routes: Sequence[tuple[str, Route]], frame: Frame) -> Map:
    """A few named routes in a colour each, side by side where they run together."""
    ways, lines = [stretches(route) for _, route in routes], []
    for at, ((name, _), parts) in enumerate(zip(routes, ways, strict=True)):
        for is_at_door, run in groupby(parts, key=lambda part: part.is_at_door):
            pixels = frame.pixels(np.concatenate([part.lon_lat for part in run]))
            lines.append(Line(name, OPTIONS[at], _beside(pixels, _APART * (at - (len(routes) - 1) / 2)), is_at_door))
    return _with_names(frame, lines[::-1], ways)


def _beside(line: Floats, distance: float) -> Floats:
    line = line.compress(np.append(True, np.diff(np.floor(line / 2), axis=0).any(axis=1)), axis=0)
    if len(line) < 2:
        return line
    steps = np.diff(line, axis=0)
    normals = steps[:, ::-1] * [1, -1] / np.hypot(*steps.T)[:, None]
    mean = (np.vstack([normals[:1], normals]) + np.vstack([normals, normals[-1:]])) / 2
    return np.asarray(line + distance * mean / np.maximum((mean**2).sum(axis=1), 0.5)[:, None])


def _with_names(frame: Frame, lines: list[Line], ways: Sequence[list[Stretch]]) -> Map:
    places: dict[Place, None] = {}
    letters = frame.width // _PIXELS_PER_LETTER
    for parts in ways:
        names = [parts[0].start, *(part.end for part in parts)]
        pixels = frame.pixels(np.array([parts[0].lon_lat[0], *(part.lon_lat[-1] for part in parts)])).round(1)
        for at, (name, (x, y)) in enumerate(zip(names, pixels.tolist(), strict=True)):
            places[Place(shortened(printable(name), letters), x, y, at in (0, len(parts)))] = None
    stops = {(place.x, place.y) for place in places}
    for name, point in (call for parts in ways for part in parts for call in part.calls.items()):
        if (dot := tuple(frame.pixels(point[None]).round(1)[0].tolist())) not in stops:
            places[Place(shortened(printable(name), letters), dot[0], dot[1], is_call=True)] = None
    return Map(frame, lines, labelled(list(places), [line.pixels for line in lines], frame))
