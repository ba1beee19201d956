"""What breaks a booking, what does not, and its way on; all worked by hand."""

import pytest

import freightfront as ff
from freightfront.commands.offers import Offers
from ledgers import FRIDAY, NEXT_TUESDAY, TUESDAY

HUB = {
    "links": """
        from,to,mode,distance_km,time_h,cost_per_teu,capacity
        A,H,barge,200,24,50,
        H,B,rail,500,10,200,40
        H,B,road,500,9,400,""",
    "departures": "from,to,mode,departs,days\nA,H,barge,12:00,Mon\nH,B,rail,18:00,Tue Fri",
    "transfers": "from_mode,to_mode,fixed_hours,cost_per_teu\nbarge,rail,2,10\nbarge,road,1,20\norigin,road,30,1000",
}
VESSEL = {
    "links": "from,to,mode,distance_km,cost_per_teu\nA,B,sea,500,100\nA,H,sea,200,60\nH,B,sea,300,60",
    "departures": None,
}


def calls(days_late=0, omitted=""):
    stops = [(node, f"2027-03-{day + days_late:02}") for node, day in (("A", 2), ("H", 4), ("B", 6))]
    rows = [f"Ada,sea,{node},{day} 06:00,{day} 18:00,30,{'yes' if node == omitted else ''}" for node, day in stops]
    later = [f"Bea,sea,{node},2027-03-{day} 06:00,2027-03-{day} 18:00,30," for node, day in (("A", 20), ("B", 24))]
    return "\n".join(["vessel,mode,node,arrives,departs,capacity,omitted", *rows, *later])


def test_a_cancelled_train(shop, tmp_path):
    shop.write(settings="setting,value\ncurrency,EUR\nmargin,25%\noperator_name,Example Rail")
    shop.book("Q/1", 30, customer="North", window_end="2027-03-07")
    shop.book("Q2", 30, departure="2027-03-08 07:00")
    shop.write(changes="change,value,on\ncancelled,,2027-03-02\ncost,+10,2027-03-05")
    for apply in (False, True):
        broken, sound = shop.replan(apply=apply, out=tmp_path / "notices").values()
        assert (broken["reason"], sound["broken"]) == ("The rail from A to B on Tue 2 Mar 18:00 is cancelled.", False)
        assert (broken["new_arrival"], broken["extra_cost"], broken["freight_price"]) == (FRIDAY, 300, 7500)
        room = shop.route(1, arrive_by="2027-03-06")["legs"][0]["room_left_teu"]
        assert (room, (tmp_path / "notices").exists()) == (10 if apply else 40, apply)
    [notice] = (file.read_text("utf-8") for file in (tmp_path / "notices").iterdir())
    assert "arrives on Sat 6 Mar 2027, 04:00, instead of Wed 3 Mar 2027, 04:00" in notice
    assert ("stays 7,500.00 EUR" in notice, "300" in notice) == (True, False)
    assert ("still emits 3.00 t of CO2" in notice, "carbon charge" in notice) == (True, False)
    assert "Please hand it in by Fri 5 Mar 2027, 18:00." in notice
    assert not any(one["broken"] for one in shop.replan().values())
    assert shop.offers().show("Q/1").to_dict()["history"][-1]["notice"] == notice
    assert shop.offers().report().to_dict()["total"]["margin"] == 2 * 1500 - 300


def test_the_new_way_has_its_co2_against_the_booked_one_and_the_total_stands(small_shop):
    """For 10 TEU the barge emits 600 kg, the train 1,000 and the truck 4,000. The charge was on 1.6 t."""
    shop = small_shop
    shop.write(**HUB, settings="setting,value\ncurrency,EUR\ncarbon_price,100")
    shop.book("Q1", arrive_by="2027-03-04")
    sound = shop.replan()["Q1"]
    assert (sound["booked_emissions_kg"], sound["new_emissions_kg"]) == (pytest.approx(1600), None)
    shop.write(changes="change,mode,on\ncancelled,rail,2027-03-02")
    proposal = shop.offers("2027-03-01 20:00").replan()
    [found] = proposal.to_dict()["bookings"]
    assert (found["legs_kept"], found["carbon_charge"]) == (1, 160)
    assert (found["booked_emissions_kg"], found["new_emissions_kg"]) == pytest.approx((1600, 4600))
    for text in (repr(proposal), found["sentence"], found["notice"]):
        assert "emits 4.60 t of CO2, instead of 1.60 t as booked." in " ".join(text.split())
    assert "stays 2,600.00 EUR" in found["notice"]
    assert "The carbon charge stays 160.00 EUR, so the total to pay is still 2,760.00 EUR." in found["notice"]


def test_the_latest_give_way(shop):
    for reference, teu in (("late", 12), ("first", 15), ("second", 10)):
        shop.keep(reference, teu)
    for reference in ("first", "second", "late"):
        shop.offers().accept(reference)
    shop.write(changes="change,value,on\ncapacity,26,2027-03-02")
    found = shop.replan(apply=True)
    assert [(one["cause"], one["new_arrival"]) for one in found.values()] == [
        (None, TUESDAY),
        (None, TUESDAY),
        ("room", FRIDAY),
    ]


def test_broken_bookings_are_placed_together(small_shop):
    """The first would take Friday's train, which only the second's window needs."""
    shop = small_shop
    shop.write(
        orders="""
        order,origin,destination,teu,departure,window_end,penalty_cost_per_teu_h
        P,A,B,20,2027-03-01 07:00,2027-03-20 00:00,1
        Q,A,B,20,2027-03-01 07:00,2027-03-06 12:00,1"""
    )
    for name in "PQ":
        shop.book(name, order=name)
    shop.write(changes="change,value,on\ncancelled,,2027-03-02\ncapacity,30,2027-03-05")
    assert [one["new_arrival"] for one in shop.replan().values()] == [NEXT_TUESDAY, FRIDAY]


def test_one_with_no_way_on_keeps_its_space(small_shop):
    shop = small_shop
    shop.book("must", 30, arrive_by="2027-03-04")
    shop.book("may", 10, departure="2027-02-26 07:00")
    shop.write(changes="change,value,on\ncapacity,25,2027-03-02\ncancelled,,2027-02-26")
    found = shop.replan(apply=True)
    assert (found["must"]["route"], found["may"]["new_arrival"]) == (None, FRIDAY)
    assert shop.route(1)["arrival"] == FRIDAY


@pytest.mark.parametrize(
    ("now", "transfers", "arrival", "extra"),
    [
        (
            "2027-03-01 20:00",
            HUB["transfers"],
            "2027-03-03T08:00:00",
            2100,
        ),  # There at 22:00, and an hour to the truck.
        ("2027-03-03 09:00", HUB["transfers"], "2027-03-03T19:00:00", 2100),  # It has been waiting.
        ("2027-03-01 20:00", "from_mode,to_mode,fixed_hours,cost_per_teu\nbarge,rail,2,10", FRIDAY, 0),
    ],
)
def test_cargo_goes_on_from_where_it_is(small_shop, now, transfers, arrival, extra):
    shop = small_shop
    shop.write(
        **HUB,
        orders="""
        order,origin,destination,teu,departure,window_end,penalty_cost_per_teu_h
        P,A,B,10,2027-03-01 07:00,2027-03-03 06:00,9""",
    )
    shop.book("Q1", order="P")
    shop.write(changes="change,value,mode,on\ntime,+10,barge,2027-03-01", transfers=transfers)
    found = shop.replan(now, apply=True)["Q1"]
    assert (found["cause"], found["legs_kept"], found["new_arrival"], found["extra_cost"]) == (
        "missed",
        1,
        arrival,
        extra,
    )
    assert "ready at H on Wed 3 Mar 00:00" in found["reason"]
    assert [leg["from"] for leg in found["route"]["legs"]] == ["H"]
    after = shop.replan(now)["Q1"]
    assert (after["broken"], after["new_arrival"]) == (False, arrival)


def test_cargo_whose_train_was_cancelled_has_not_left(small_shop):
    small_shop.book("Q1")
    small_shop.write(changes="change,on\ncancelled,2027-03-02")
    found = small_shop.replan("2027-03-05 19:00")["Q1"]
    assert (found["legs_kept"], found["new_arrival"]) == (0, NEXT_TUESDAY)


def test_a_booking_follows_its_departure(small_shop):
    shop = small_shop
    shop.book("Q1", 40)
    shop.write(departures="from,to,mode,departs,days\nA,B,rail,06:00,Tue\nA,B,rail,21:00,Tue")
    assert shop.replan()["Q1"]["new_arrival"] == "2027-03-03T07:00:00"
    assert shop.route(1, departure="2027-03-02 07:00")["arrival"] == "2027-03-09T16:00:00"
    shop.write(departures="from,to,mode,departs,days\nA,B,rail,18:00,Wed")
    assert (shop.replan()["Q1"]["cause"], shop.replan("2027-03-02 19:00")["Q1"]["cause"]) == ("gone", None)


def test_a_booking_follows_its_trip_but_not_to_the_next_run(small_shop):
    shop = small_shop
    shop.write(departures="from,to,mode,departs,days,trip\nA,B,rail,23:00,Tue,T1")
    shop.book("Q1", 40)
    shop.write(departures="from,to,mode,departs,days,trip\nA,B,rail,22:00,Tue,T2\nA,B,rail,02:00,Thu,T1")
    assert shop.replan()["Q1"]["new_arrival"] == "2027-03-04T12:00:00"
    shop.write(departures="from,to,mode,departs,days,trip,valid_from\nA,B,rail,23:00,Tue,T1,2027-03-05")
    assert shop.replan()["Q1"]["cause"] == "gone"


def test_a_vessels_stretches_and_calls(small_shop):
    shop = small_shop
    shop.write(**VESSEL, calls=calls())
    shop.book("through", 20)
    with pytest.raises(ff.NoRouteError):
        shop.route(11, origin="H")
    shop.write(calls=calls(days_late=5))
    assert shop.replan()["through"]["new_arrival"] == "2027-03-11T06:00:00"
    assert shop.route(10, origin="H")["legs"][0]["room_left_teu"] == 10
    shop.write(calls=calls(omitted="A"))
    found = shop.replan("2027-03-03 10:00")["through"]
    assert (found["cause"], found["new_arrival"]) == ("omitted", "2027-03-24T06:00:00")
    shop.write(calls=calls(omitted="B"))
    found = shop.replan("2027-03-03 10:00")["through"]
    assert (found["cause"], found["route"], "Ask the carrier" in found["sentence"]) == ("omitted", None, True)


def test_a_rate_that_has_run_out_breaks_nothing(small_shop):
    small_shop.book("Q1")
    small_shop.write(
        rates="from,to,amount,per,valid_to\nA,B,200,TEU,2027-02-01",
        links="from,to,mode,distance_km,time_h\nA,B,rail,500,10",
    )
    assert not small_shop.replan()["Q1"]["broken"]


def test_a_booking_that_another_desk_makes_meanwhile_is_respected(shop, monkeypatch):
    shop.book("Q1", 30)
    shop.keep("rival", 30)
    shop.write(changes="change,on\ncancelled,2027-03-02")
    rebook = Offers._rebook
    monkeypatch.setattr(Offers, "_rebook", lambda *given: shop.offers().accept("rival") and rebook(*given))
    assert shop.replan(apply=True)["Q1"]["new_arrival"] == NEXT_TUESDAY


def test_from_door_to_door(small_shop):
    shop = small_shop
    shop.write(
        modes="mode,speed_kmh,emission,cost_per_teu_km,door_km,detour\nroad,50,0.8,1,50,1.2\nrail,50,0.2,,,",
        nodes="node,lat,lon,timezone\nA,51,7,Europe/Berlin\nB,48,11,Europe/Berlin",
        transfers="from_mode,to_mode,fixed_hours\nroad,rail,1\nrail,road,1",
    )
    doors = {"origin": "51.1, 7.1", "destination": "48.1, 11.1"}
    shop.book("Q1", 35, **doors)
    assert shop.route(6, **doors)["legs"][1]["departs"].startswith("2027-03-05T18")
    shop.write(changes="change,on\ncancelled,2027-03-02")
    early = shop.replan()["Q1"]
    assert early["route"]["legs"][0]["departs"].startswith("2027-03-01T07:00")
    assert "Please have it ready for pick-up by Mon 1 Mar 2027, 07:00 CET." in early["notice"]
    assert "hand it in" not in early["notice"]
    assert "zur Abholung bereit" in shop.replan(language="de")["Q1"]["notice"]
    found = shop.replan("2027-03-02 08:00", apply=True)["Q1"]
    assert "pick-up by" not in found["notice"]
    assert (found["legs_kept"], [leg["mode"] for leg in found["route"]["legs"]]) == (1, ["rail", "road"])
    assert not shop.replan("2027-03-02 08:00")["Q1"]["broken"]
