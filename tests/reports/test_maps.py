"""Maps, against what an atlas says."""

from itertools import combinations

import numpy as np
import pytest

import freightfront as ff
from freightfront.reports.kit.maps.background import background
from freightfront.reports.kit.maps.frame import Frame
from freightfront.reports.kit.maps.labels import Place, labelled
from studies import pacific_tables, study

RHINE = Frame.around(np.array([[4.0, 52.0], [9.3, 45.5]]), 680, 340)
PACIFIC = Frame.around(np.array([[121.5, 10.0], [286.0, 55.0]]), 680, 300)


def is_land(frame, lon, lat):
    [(x, y)] = frame.pixels(np.array([[lon, lat]]))
    crossings = 0
    for ring in background(frame).land:
        for (x1, y1), (x2, y2) in zip(ring.tolist(), np.roll(ring, 1, axis=0).tolist(), strict=True):
            crossings += (y1 > y) != (y2 > y) and x < x1 + (y - y1) * (x2 - x1) / (y2 - y1)
    return bool(crossings % 2)


@pytest.mark.parametrize(
    ("frame", "land", "water"),
    [
        (RHINE, [(2.35, 48.85), (-0.1, 51.7), (11.6, 48.1)], [(3, 52.3), (-0.5, 50.1), (6.55, 46.45)]),
        (PACIFIC, [(116, 40), (138, 36.3), (255, 40)], [(180, 30), (135, 40), (270, 25)]),
    ],
)
def test_land_and_water_are_where_they_belong(frame, land, water):
    assert [is_land(frame, *place) for place in land + water] == [True] * 3 + [False] * 3
    points = np.concatenate([line for layer in background(frame) for line in layer])
    assert (np.abs(points - [frame.width / 2, frame.height / 2]) < [frame.width / 2 + 7, frame.height / 2 + 7]).all()


def test_the_rhine_passes_koblenz_and_a_border_basel():
    for lines, place in ((background(RHINE).rivers, [7.6, 50.36]), (background(RHINE).borders, [7.59, 47.59])):
        assert np.hypot(*(np.concatenate(lines) - RHINE.pixels(np.array([place]))).T).min() < 3


def test_a_pacific_route_is_whole_and_follows_the_sea():
    figure = ff.plan(study(pacific_tables())).figures()["map_R1"]
    sea, rail, stops = figure.data
    assert list(stops.hovertext) == ["Shanghai", "Chicago", "Los Angeles"]
    assert stops.x[0] < stops.x[2] < stops.x[1]
    assert np.abs(np.diff(sea.x)).max() < 60
    assert min(sea.y) < min(stops.y) - 10  # The great circle runs far north of both ports.
    assert len(rail.x) == 2


def test_crowded_names_all_get_room():
    places = [Place(f"Terminal number {at}", 300 + 6 * at, 170 + at % 3 * 5) for at in range(8)]
    labels = labelled(places, [], RHINE)
    assert [label.place for label in labels] == places
    for one, other in combinations(labels, 2):
        assert abs(one.x - other.x) >= (one.width + other.width) / 2 or abs(one.y - other.y) >= 12
