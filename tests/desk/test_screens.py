"""What the screens show, against studies that say the same in their tables."""

import re
from datetime import date, datetime
from itertools import combinations

import pytest

import freightfront as ff
from freightfront.commands.check import CheckResult
from freightfront.desk.screens import lookup
from freightfront.desk.screens.question import asked, order_fields
from freightfront.desk.screens.quote import Quotes
from freightfront.desk.screens.study import study_screen
from freightfront.desk.screens.timetable import departures, timetable_part
from freightfront.desk.shelf import Edition
from studies import STARTER, link, order, pacific_tables, priced_tables, services, settings, study, tables

CHOICES = ((100, 90, {"time_h": 60}), (150, 40, {"time_h": 30}), (300, 10, {"time_h": 5}))


def edition(loaded):
    return Edition("study.xlsx", "file", CheckResult(loaded.order_faults, loaded.warnings, loaded))


def planned(loaded, **form):
    changed, keywords = asked(loaded, form)
    return ff.plan(changed, **keywords).to_dict()


def test_weights_rank_as_the_same_weights_in_the_study_would():
    weights = [{"criterion": "cost", "weight": 10}, {"criterion": "transit_time", "weight": 90}]
    own = [{"criterion": "cost", "weight": 1, "order": "A"}]
    found = planned(study(services(*CHOICES, weights=own)), order="A", weights="cost:10,emissions:0,transit_time:90")
    assert found == ff.plan(study(services(*CHOICES, weights=weights))).to_dict()
    assert found["options"][0]["name"] == "R3"
    assert not planned(study(services(*CHOICES)), order="A", weights="cost:1,transit_time:0")["with_time"]


def test_an_emptied_field_is_taken_from_the_order():
    loaded = study(services(*CHOICES, orders=[order(closes=10, penalty=9, customer="Example")]))
    bare = study(services(*CHOICES, orders=[order(penalty=9)]))
    assert planned(loaded, order="A", window_end="", customer="")["routes"] == ff.plan(bare).to_dict()["routes"]
    assert loaded.orders["A"].window_end


def test_late_routes_can_be_left_out():
    loaded = study(services(*CHOICES, orders=[order(closes=10)]))
    journey = {"origin": "A", "destination": "Z", "boxes": "10 TEU", "departure": "2027-03-01 07:00"}

    def costs(**form):
        return [route["cost"] for route in planned(loaded, **form)["routes"]]

    assert costs(**journey, window_end="2027-03-02") == [100, 150, 300]
    assert costs(**journey, window_end="2027-03-02", strict="yes") == [150, 300]
    assert costs(order="A", strict="yes") == [300]


@pytest.mark.parametrize(
    "content",
    [
        priced_tables(),
        services(*CHOICES, orders=[order(teu=2.5, window_end="2027-03-02", penalty=3)]),
        services(
            *CHOICES,
            orders=[order(departure="2027-03-01T07:00+08:00", window_end="2027-03-02T06:00+01:00", penalty=3)],
        ),
    ],
    ids=["zones and boxes", "a date alone", "offsets"],
)
def test_an_order_typed_in_as_the_form_shows_it_is_the_same_order(content):
    loaded = study(content)
    fields = order_fields(loaded, loaded.orders["A"])
    assert planned(loaded, order="A", **fields)["routes"] == ff.plan(loaded).to_dict()["routes"]


@pytest.mark.parametrize(
    ("form", "said"),
    [
        ({"origin": "A"}, "Fill in “To”, “Boxes” and “Cargo ready”"),
        ({"order": "A", "origin": ""}, "Fill in “From”"),
        ({"order": "A", "out": "x"}, "which the desk does not know"),
        ({"order": "A", "weights": "cost:0"}, "Every weight is 0"),
        ({"order": "A", "weights": "luck:1"}, "no criterion"),
        ({"order": "A", "strict": "yes"}, "fill in “Deliver by”"),
        ({"order": "A", "budget": "5"}, "No route"),
        ({"order": "A", "window_end": "2027-03-09"}, "tick “Leave out late routes”"),
        ({"order": "A", "departure": "2020-01-01"}, "Check when the cargo is ready"),
    ],
)
def test_trouble_is_told_in_the_forms_own_words(form, said):
    html = Quotes().answer(edition(study(services(*CHOICES))), form)["html"]
    assert said in html
    assert not re.search(r" --[a-z-]+[ .<]", html)


def test_the_operator_sees_the_margin_and_the_customer_does_not():
    shown, quotes = edition(study(priced_tables(margin="17.3%"))), Quotes()
    [route] = ff.plan(shown.study).to_dict()["routes"]
    secrets = [f"{route['margin_amount']:,.2f}", f"{route['freight_price'] - route['margin_amount']:,.2f}", "17.3%"]
    answer = quotes.answer(shown, {"order": "A"})
    assert all(secret in answer["html"] for secret in secrets)
    for name in ("offer.html", "brief.html"):
        page = quotes.file(shown, answer["key"], name, ["R1"])[1].decode()
        text = re.sub(r"(?s)<(script|style|svg).*?</\1>|<[^>]*>", " ", page)
        assert f"{route['freight_price']:,.2f}" in text
        assert [secret for secret in (*secrets, "argin") if secret in text] == []


def without_libraries(page):
    """The text and the charts' data."""
    return re.sub(r"(?s)<script>.*?</script>|<style.*?</style>|<path.*?>", " ", page.decode())


@pytest.mark.parametrize("name", ["C01", "C08"])
def test_the_offer_and_the_brief_follow_the_ticks(corridor, name):
    shown, quotes = edition(corridor), Quotes()
    answer = quotes.answer(shown, {"order": name})
    names = [option["name"] for option in answer["options"]]
    price = r'class="price">([^<]+)'
    on_desk = dict(zip(names, re.findall(price, answer["html"]), strict=True))
    for ticked in (*combinations(names, 1), names[:2], names[1:4], names[-2:]):
        offer, brief = (
            without_libraries(quotes.file(shown, answer["key"], file, ticked)[1])
            for file in ("offer.html", "brief.html")
        )
        cards, prices = re.findall(r'class="name">Option (\w+)', offer), re.findall(price, offer)
        assert cards == list("ABC"[: len(ticked)])
        assert (sorted(prices), re.findall(price, brief)) == (sorted(on_desk[one] for one in ticked), prices)
        for place in (r'class="name">Option (\w+)', r"<figcaption><b>(\w+)"):
            assert re.findall(place, brief) == cards
        for sentence in (r"We recommend option (\w+)", r"Option (\w+) takes", r"(\w+) is expected to emit"):
            assert re.findall(sentence, brief) == ["A"]
        if names[0] in ticked:
            assert prices[0] == on_desk[names[0]]
            assert "Other routes are named below only for comparison" in brief
        else:
            assert not re.findall(r"\bR\d+\b", brief)


def test_the_cheapest_route_on_time_is_ticked_when_the_recommended_one_is_late(corridor):
    shown, quotes = edition(corridor), Quotes()
    answer = quotes.answer(shown, {"order": "C08"})
    routes = {route["name"]: route for route in planned(corridor, order="C08")["routes"]}
    in_time = ff.route(corridor, "C08", arrive_by=corridor.orders["C08"].window_end, carbon_price=0).to_dict()["route"]
    assert routes[answer["offered"][0]]["hours_late"] > 0
    punctual = [routes[name]["freight_price"] for name in answer["offered"] if not routes[name]["hours_late"]]
    assert round(min(punctual)) == round(in_time["freight_price"]) == 6526
    for name in ("offer.html", "brief.html"):
        assert b"7,393.11" in quotes.file(shown, answer["key"], name, answer["offered"])[1]


def test_the_best_ranked_of_the_ticked_is_recommended():
    weights = [{"criterion": "emissions", "weight": 9}, {"criterion": "cost", "weight": 1}]
    shown, quotes = edition(study(services(*CHOICES, weights=weights))), Quotes()
    answer = quotes.answer(shown, {"order": "A"})
    assert answer["offered"] == ["R3", "R1", "R2"]
    of_r2 = re.findall(r'class="price">([^<]+)', answer["html"])[2]
    assert f"): {of_r2} to pay" in quotes.file(shown, answer["key"], "brief.html", ["R1", "R2"])[1].decode()


def test_a_scenario_or_a_charge_gives_an_offer_another_reference():
    rows = [{"scenario": name, "change": "capacity", "value": 900} for name in ("roomy", "as roomy")]
    loaded = study(services(*CHOICES, scenarios=rows))
    keywords = ({}, {"scenario": "roomy"}, {"scenario": "as roomy"}, {"carbon_price": 100})
    assert len({ff.plan(loaded, date="2027-02-01", **one).offer.reference for one in keywords}) == 4


def test_an_offer_holds_one_to_three_of_the_options(corridor):
    shown, quotes = edition(corridor), Quotes()
    answer = quotes.answer(shown, {"order": "C01"})
    names = [option["name"] for option in answer["options"]]
    for ticked in (names[:4], [""], [names[0], "R999"]):
        with pytest.raises(ff.InputError, match="Tick 1 to 3"):
            quotes.file(shown, answer["key"], "offer.html", ticked)


def test_type_ahead_puts_the_closest_first(corridor):
    def found(search, text, loaded=corridor):
        return [one["value"] for one in search(loaded, text)]

    assert found(lookup.places, "KOLN") == ["Cologne"]
    assert found(lookup.places, "ro")[0] == "Rotterdam"
    assert found(lookup.places, "nowhere") == []
    assert found(lookup.places, "z", study(tables([link("A", "Z"), link("Az", "Za")]))) == ["Z", "Za", "Az"]
    assert "C01" in found(lookup.orders, "chemicals milan")


def test_the_timetable_is_a_week_of_departures_in_local_time():
    rows = departures(ff.load(STARTER).network, date(2027, 3, 2), "rotterdam NIGHT").rows
    leaving = [(row[4], row[5], row[6]) for row in rows if row[1] == "Mannheim"]
    # Mondays, Wednesdays and Fridays at 17:00, closing 2 hours before and running for 14.
    assert leaving == [
        (datetime(2027, 3, day, 15), datetime(2027, 3, day, 17), datetime(2027, 3, day + 1, 7)) for day in (3, 5, 8)
    ]
    assert len(rows) == 6
    across_the_change = departures(study(priced_tables()).network, date(2027, 3, 27), "").shown
    assert [row[4] for row in across_the_change[:2]] == ["Sat 27 Mar 19:00 CET", "Sun 28 Mar 19:00 CEST"]


def test_the_timetable_opens_on_a_week_that_has_departures():
    dated = [{"from": "A", "to": "Z", "mode": "rail", "departs": "2091-05-04 10:00"}]
    loaded = study(tables([link("A", "Z")], departures=dated, settings=settings(currency="EUR")))
    assert "Fri 4 May 10:00" in timetable_part(loaded.network, None, "")["html"]


def test_a_network_across_the_date_line_is_drawn_in_one_piece():
    html = study_screen(edition(study(pacific_tables())))
    x = {name: float(at) for at, name in re.findall(r'<text x="([\d.]+)" y="[\d.]+">([^<]+)', html)}
    assert x["Shanghai"] < x["Los Angeles"] < x["Chicago"]
    assert "no place has coordinates" in study_screen(edition(study(services(*CHOICES))))


def test_the_answer_has_the_studys_warnings_and_the_customers_files_do_not():
    shelved, quotes = edition(study(tables([link("A", "Z", colour="red", **{"fuel levy": 35})]))), Quotes()
    reply = quotes.answer(shelved, {"order": "A"})
    above, _, below = reply["html"].partition('class="options"')
    assert ("May change the price of R1: links" in above, "fuel levy" in above, "colour:" in above) == (
        True,
        True,
        False,
    )
    assert "column colour: is not read" in below
    for name in ("offer.html", "brief.html"):
        assert b"fuel levy" not in quotes.file(shelved, reply["key"], name, ["R1"])[1]
    no_route = quotes.answer(shelved, {"order": "A", "window_end": "2027-03-01 08:00", "strict": "yes"})["html"]
    assert ("No route" in no_route, "fuel levy" in no_route) == (True, True)
