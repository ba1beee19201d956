"""The flows that each scenario gains and loses, all on one frame and to one scale."""

from collections import Counter
from math import hypot, sqrt

import numpy as np

from ...model.arrays import Floats
from ...model.network import Network
from ...planning.comparison.result import Comparison, Flow
from ..kit.maps.frame import Frame, in_one_piece, shape_of
from ..kit.maps.labels import Place, labelled
from ..kit.maps.routes import FlowLine, FlowMap
from ..kit.palette import mode_colours
from ..kit.text import printable, shortened

MOST_FLOWS = 150
_MOST_NAMES = 11
_APART_PX = 22
"""Of places that lie closer together, only the one where most changes is named."""
_WIDEST_PX, _THINNEST_PX = 7.0, 1.2
_BOW = 0.09
"""Of a line's length. Lines between the same two places bow apart."""


def flow_maps(found: Comparison) -> dict[str, FlowMap]:
    """By scenario. There is none for one that moves nothing, or that moves cargo at a node with no coordinates."""
    network = found.study.network
    shown = {one.outcome.name: one.flows[:MOST_FLOWS] for one in found.differences if one.flows}
    shown = {name: flows for name, flows in shown.items() if np.isfinite(network.lat_lon[_nodes(flows)]).all()}
    if not shown:
        return {}
    every = [flow for flows in shown.values() for flow in flows]
    lon_lat = in_one_piece(network.lat_lon, _nodes(every))
    ways = {flow: _way(network, lon_lat, flow) for flow in every}
    points = np.concatenate(list(ways.values()))
    frame = Frame.around(points, *((440, 320) if shape_of(points) > 1.2 else (380, 440)))
    largest = max(abs(flow.change) for flow in every)
    return {name: _map(network, frame, flows, ways, largest) for name, flows in shown.items()}


def _nodes(flows: tuple[Flow, ...] | list[Flow]) -> list[int]:
    return [node for flow in flows for node in (flow.first, flow.second)]


def _way(network: Network, lon_lat: Floats, flow: Flow) -> Floats:
    ends = lon_lat[[flow.first, flow.second]]
    there = network.sea_paths.get((flow.first, flow.second, flow.mode))
    back = network.sea_paths.get((flow.second, flow.first, flow.mode))
    if (by_sea := there if back is None else back[::-1]) is None:
        return ends
    way = np.concatenate([ends[:1], by_sea, ends[1:]])
    way[:, 0] = np.unwrap(way[:, 0], period=360)
    return way


def _map(network: Network, frame: Frame, flows: tuple[Flow, ...], ways: dict[Flow, Floats], largest: float) -> FlowMap:
    colours, lines = mode_colours(network.modes), []
    moved: Counter[Place] = Counter()
    for flow in flows:
        mode, pixels = network.modes[flow.mode], frame.pixels(ways[flow])
        names = [printable(network.node_labels[node]) for node in (flow.first, flow.second)]
        for name, (x, y) in zip(names, pixels[[0, -1]].round(1).tolist(), strict=True):
            moved[Place(shortened(name, 22), x, y)] += round(1000 * abs(flow.change))
        width = max(_THINNEST_PX, round(_WIDEST_PX * sqrt(abs(flow.change) / largest), 1))
        text = f"{names[0]} and {names[1]}, {mode}: {flow.change:+,.10g} TEU"
        bow = _BOW * (flow.mode - (len(network.modes) - 1) / 2) / max(1, (len(network.modes) - 1) / 2)
        lines.append(FlowLine(_bowed(pixels, bow), mode, colours[mode], width, flow.change > 0, text))
    places: list[Place] = []
    for place, _ in moved.most_common():
        if len(places) < _MOST_NAMES and all(hypot(place.x - one.x, place.y - one.y) > _APART_PX for one in places):
            places.append(place)
    return FlowMap(frame, lines, labelled(places, [line.pixels for line in lines], frame))


def _bowed(pixels: Floats, bow: float) -> Floats:
    if len(pixels) > 2:
        return pixels
    along, (start, end) = np.linspace(0, 1, 13)[:, None], pixels
    return np.asarray(start + along * (end - start) + 4 * bow * along * (1 - along) * (end - start)[::-1] * [1, -1])
