"""Vessels' calls, vehicles and the day's changes, on studies small enough to work by hand."""

from datetime import datetime

import numpy as np
import pytest

import freightfront as ff
from freightfront.model.booked import less_booked
from freightfront.model.time.schedule import write_out
from freightfront.model.time.timetable import instant_s
from studies import DEPARTURE, capacity, link, order, settings, study, tables

pytestmark = pytest.mark.filterwarnings("ignore::freightfront.FreightfrontWarning")


def call(node, arrives=None, departs=None, **more):
    """Times are a day in March 2027 and an hour."""
    times = {"arrives": arrives, "departs": departs}
    given = {name: datetime(2027, 3, *time) for name, time in times.items() if time}
    return {"vessel": "Una", "mode": "water", "node": node, **given, **more}


def barge(*calls, pairs=("AZ",), **more):
    return tables([link(*pair, "water", cost_per_teu=10) for pair in pairs], calls=list(calls), **more)


def arrival(content, **keywords):
    return ff.route(study(content), **keywords).to_dict()["route"]["arrival"][5:13]


def said(content):
    return " ".join(map(str, study(content).warnings))


def test_a_place_typed_as_outputs_show_it_gets_its_name_suggested():
    nodes = [{"node": "Z", "name": "Zeebrugge"}]
    content = barge(call("A", None, (1, 12)), call("Z", (3, 8)), nodes=nodes)
    with pytest.raises(ff.InputError, match="'Zeebrugge': did you mean 'Z'"):
        study(content | {"changes": [{"change": "cancelled", "to": "Zeebrugge"}]})
    assert "did you mean 'Z'" in said(content | {"calls": [*content["calls"], call("Zeebrugge", (5, 8))]})


def test_a_label_that_two_places_share_suggests_both():
    nodes = [{"node": "A", "name": "Port"}, {"node": "Z", "name": "port"}, {"node": "A", "name": "Port"}]
    content = barge(call("A", None, (1, 12)), call("Z", (3, 8)), nodes=nodes)
    with pytest.raises(ff.InputError, match="'Port': did you mean 'A' or 'Z'"):
        study(content | {"changes": [{"change": "cancelled", "to": "Port"}]})
    with pytest.raises(ff.InputError, match="several places are called 'Port'; did you mean 'A' or 'Z'"):
        ff.route(study(content), origin="Port", destination="Z", teu=1, departure="2027-03-01 07:00")
    with pytest.raises(ff.InputError, match="'Port': did you mean 'A' or 'Z'"):
        study(content | {"orders": [content["orders"][0] | {"destination": "Port"}]})


def test_cargo_comes_off_at_the_first_later_call_that_takes_it():
    start = call("A", None, (1, 12))
    assert arrival(barge(call("Z", (5, 8)), call("Z", (3, 8), (3, 9)), start)) == "03-03T08"
    assert arrival(barge(start, call("Z", (3, 8), (3, 9), omitted="yes"), call("Z", (5, 8)))) == "03-05T08"
    assert arrival(barge(start, call("Z", None, (3, 9)), call("Z", (5, 8)))) == "03-05T08"


def test_a_link_whose_vessels_never_join_its_ends_does_not_leave_on_demand():
    content = barge(call("Z", None, (1, 12)), call("A", (3, 8)))
    assert "no link sells 'Una'" in said(content)
    with pytest.raises(ff.NoRouteError, match="has no departures in that direction"):
        arrival(content)
    assert ff.allocate(study(content), points=1).to_dict()["stranded_teu"] == 10


@pytest.mark.parametrize(
    ("odd", "why"),
    [
        (call("Z", (2, 9), (2, 8)), "departs before it arrives"),
        (call("Z", (1, 11), (2, 8)), "before the vessel has left"),
    ],
)
def test_a_call_out_of_order_is_left_out_with_a_warning(odd, why):
    content = barge(call("A", (1, 10), (1, 12)), odd, call("Z", (4, 8), (4, 8)))
    assert (why in said(content), arrival(content)) == (True, "03-04T08")


@pytest.mark.parametrize(
    ("calls", "why"),
    [
        ([call("A", None, (1, 12), closes=datetime(2027, 3, 2)), call("Z", (3, 8))], "closes after the departure"),
        ([call("A", None, (1, 12)), call("Z", (1, 12))], "100 km in 0 h"),
        ([call("A", None, (1, 12)), call("Z")], "needs one of the two"),
    ],
)
def test_a_call_that_cannot_be_is_a_fault(calls, why):
    with pytest.raises(ff.InputError, match=why):
        study(barge(*calls))


def test_a_link_that_is_sold_over_calls_still_needs_a_rate():
    content = barge(call("A", None, (1, 12)), call("Z", (3, 8))) | {"links": [link("A", "Z", "water")]}
    content["modes"][2] = {"mode": "water", "emission": 0.3}
    with pytest.raises(ff.InputError, match="has no rate"):
        study(content)


def test_a_leg_is_as_reliable_as_its_tightest_stretch_at_that_volume():
    calls = call("A", None, (1, 12), **capacity(0, 5, 105)), call("B", (2, 1), (2, 2), **capacity(0, 10, 20))
    content = barge(*calls, call("Z", (3, 8)))
    found = [ff.route(study(content), teu=teu, confidence=0.1).to_dict()["route"]["reliability"] for teu in (8, 15)]
    assert found == [0.97, 0.5]


def test_two_vessels_that_leave_together_each_have_their_room():
    calls = [call("A", None, (1, 12), capacity=10), call("Z", (3, 8))]
    content = barge(*calls, *(one | {"vessel": "Vera"} for one in calls), orders=[order("P"), order("Q")])
    found = ff.allocate(study(content), points=1).to_dict()
    assert (found["stranded_teu"], sorted(load["vessel"] for load in found["loads"])) == (0, ["Una", "Vera"])


def test_the_book_counts_loads_per_stretch():
    calls = call("A", None, (1, 12), capacity=15), call("B", (2, 1), (2, 2), capacity=25), call("Z", (3, 8))
    content = barge(*calls, pairs=("AB", "AZ"), orders=[order("P"), order("Q", destination="B")])
    [overload] = ff.book(study(content)).to_dict()["overloads"]
    assert (overload["booked_teu"], overload["capacity_teu"]) == (20, 15)


def train(*changes, zone="Asia/Shanghai", **more):
    weekly = [{"from": "A", "to": "Z", "mode": "rail", "departs": "00:30", "days": "Tue Fri", "capacity": 40}]
    content = tables([link("A", "Z", time_h=10)], departures=weekly, settings=settings(timezone=zone), **more)
    return content | {"changes": list(changes)}


def test_a_change_goes_by_the_local_day_of_leaving():
    assert arrival(train({"change": "cancelled", "on": "2027-03-01"})) == "03-02T10"
    assert arrival(train({"change": "cancelled", "on": "2027-03-02"})) == "03-05T10"
    assert arrival(train({"change": "cancelled", "on": "2027-03-02", "until": "2027-03-05"})) == "03-09T10"
    assert arrival(train({"change": "time", "value": "+2", "on": "2027-03-02 00:30"})) == "03-02T12"


def test_a_capacity_that_is_set_later_does_not_bring_a_cancelled_train_back():
    assert (
        arrival(train({"change": "cancelled", "on": "2027-03-02"}, {"change": "capacity", "value": 99})) == "03-05T10"
    )


def test_with_no_route_the_cancellation_is_named():
    with pytest.raises(ff.NoRouteError, match=r"cancellations leave no route.*Tue 2 Mar"):
        arrival(train({"change": "cancelled"}))


def test_days_on_which_nothing_leaves_are_a_warning_in_changes_and_a_fault_in_a_scenario():
    row = {"change": "time", "value": "+2", "on": "2027-03-02 18:00"}
    assert "none of the departures that it names leaves at that time" in said(train(row))
    with pytest.raises(ff.InputError, match="matches nothing"):
        study(train(scenarios=[row | {"scenario": "late"}]))
    with pytest.raises(ff.InputError, match="there is no timetabled departure"):
        study(tables([link("A", "Z")], changes=[{"change": "cancelled", "on": "2027-03-02"}]))


def test_on_demand_a_change_goes_by_the_day_on_which_the_order_is_ready():
    changes = [{"change": "handling_cost", "value": "+5", "on": "2027-03-02"}, {"change": "cost", "value": "+100%"}]
    transfers = [{"from_mode": "origin", "to_mode": "rail", "cost_per_teu": 1}]
    ours = study(tables([link("A", "Z", time_h=99)], transfers=transfers, changes=changes))
    costs = [ff.route(ours, departure=f"2027-03-0{day} 23:00").to_dict()["route"]["cost"] for day in (1, 2, 3)]
    assert costs == [1010, 1060, 1010]


def test_a_dated_change_alters_the_fingerprint():
    days = ("2027-03-02", "2027-03-03")
    changed = (tables([link("A", "Z")], changes=[{"change": "cost", "value": "+5", "on": day}]) for day in days)
    assert len({study(content).fingerprint for content in changed}) == 2


def test_sold_space_comes_off_the_whole_vehicle_on_that_day_alone():
    links = [link("A", end, time_h=hours, capacity=40) for end, hours in (("B", 5), ("Z", 9))]
    rows = [{"from": "A", "to": end, "mode": "rail", "departs": "12:00", "days": "Mon", "trip": "T"} for end in "BZ"]
    network = study(tables(links, departures=rows, settings=settings(timezone="Europe/Berlin"))).network
    span = instant_s(DEPARTURE), instant_s(DEPARTURE) + 20 * 86_400
    sold = less_booked(network, write_out(network, *span).ride[[1, 1]], np.array([8.0, 4.0]))
    schedule = write_out(sold, *span)
    in_order = schedule.terms[np.lexsort((schedule.leaves_s, schedule.link))]
    assert sold.terms.capacity_teu[in_order, 1].tolist() == [40, 28, 40, 40, 28, 40]


def test_sold_space_comes_off_each_stretch_on_the_way():
    calls = call("A", None, (1, 12), capacity=30), call("B", (2, 1), (2, 2), capacity=20), call("Z", (3, 8))
    network = study(barge(*calls, pairs=("AB", "AZ", "BZ"))).network
    schedule = write_out(network, 0.9 * instant_s(DEPARTURE), instant_s(DEPARTURE) + 9 * 86_400)
    sold = less_booked(network, schedule.ride[schedule.link == 0], np.array([12.0]))
    assert sold.departure_terms.capacity_teu[:, 1].tolist() == [18, 18, 20]
