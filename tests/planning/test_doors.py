"""Doors and avoiding, by hand. tests/mixed/ holds them against a listing of every route."""

import pytest
from door_studies import straight_km

import freightfront as ff
from freightfront.optimize import graph
from freightfront.optimize.search import questions
from freightfront.optimize.search.contracted import chains
from studies import CORRIDOR, link, order, settings, study

DOOR = "49.1, 9"
TO_C, TO_B, FROM_A = (1.2 * straight_km((49.1, 9), place) for place in ((49.5, 9), (49, 9), (52, 5)))
BY_C, BY_B, DIRECT = 2 * (120 + 20 + 40 + TO_C), 2 * (200 + 20 + 40 + TO_B), 2 * (40 + FROM_A)


def tables(road=None, closed=None, **more):
    tariff = {"speed_kmh": 50, "base_cost_per_teu": 40, "cost_per_teu_km": 1, "emission": 0.8}
    places = {"A": (52, 5), "B": (49, 9), "C": (49.5, 9)}
    return {
        "links": [link("A", "B", km=500, cost_per_teu=200), link("A", "C", km=450, cost_per_teu=120, service="fast")],
        "modes": [
            {"mode": "road", **tariff, "detour": 1.2, "door_km": 100} | (road or {}),
            {"mode": "rail", "speed_kmh": 50, "emission": 0.2},
        ],
        "nodes": [
            {"node": node, "lat": lat, "lon": lon, "doors": "no" if node == closed else None}
            for node, (lat, lon) in places.items()
        ],
        "transfers": [{"from_mode": "rail", "to_mode": "road", "cost_per_teu": 20, "two_way": "yes"}],
        "orders": [order("A", "A", "B", teu=2)],
    } | more


def cost(content, **keywords):
    return ff.route(study(content), "A", **({"destination": DOOR} | keywords)).to_dict()["route"]["cost"]


@pytest.mark.parametrize("engine", ["search", "milp", "nsga2"])
def test_the_nearest_terminal_is_not_the_cheapest(engine):
    assert cost(tables(), engine=engine) == pytest.approx(BY_C)
    assert cost(tables(closed="C"), engine=engine) == pytest.approx(BY_B)
    for avoid in ("C", "FAST", ["c", "fast"], "C, fast"):
        assert cost(tables(), avoid=avoid, engine=engine) == pytest.approx(BY_B)
    assert cost(tables({"direct_km": 500}, closed="A"), avoid="rail", engine=engine) == pytest.approx(DIRECT)


def test_each_option_says_what_it_saves(tmp_path):
    result = ff.plan(study(tables({"direct_km": 500})), "A", destination=DOOR, out=tmp_path)
    found = result.to_dict()
    saved_kg = 2 * (0.8 * FROM_A - 0.2 * 450 - 0.8 * TO_C)
    assert found["direct"]["freight_price"] == pytest.approx(DIRECT)
    saving = next(one["saving_against_direct"] for one in found["options"] if "cheapest" in one["labels"])
    assert saving == pytest.approx({"freight_price": DIRECT - BY_C, "carbon_charge": 0, "emissions_kg": saved_kg})
    for name in ("offer.html", "brief.html"):
        page = (tmp_path / name).read_text("utf-8")
        assert f"it saves {round(DIRECT, 2) - round(BY_C, 2):.2f} and {saved_kg:.0f} kg of CO2" in page
        assert all(text in page for text in ("road (delivery)", "stroke-dasharray", "GeoNames", "estimated"))
    assert "direct" not in ff.plan(study(tables()), "A", destination=DOOR).to_dict()


def test_no_terminal_in_reach_names_the_nearest():
    with pytest.raises(ff.NoRouteError, match=r"within 100 km.*B \(445 km\), C \(500 km\) and A") as refusal:
        cost(tables(), destination="45, 9")
    assert [one["node"] for one in refusal.value.details["nearest"]] == ["B", "C", "A"]
    book = ff.book(study(tables(orders=[order("A", "A", "45, 9"), order("B", "A", DOOR)])), workers=1).to_dict()
    assert [row["status"] for row in book["orders"]] == ["no_route", "planned"]


def test_avoiding_is_named_as_the_cause_and_checked():
    with pytest.raises(ff.NoRouteError, match="to be avoided; there is a way with 'rail'"):
        cost(tables(), avoid="rail")
    with pytest.raises(ff.InputError, match="no node, mode or service 'rial'; did you mean 'rail'"):
        cost(tables(), avoid="rial")


def test_no_route_passes_through_a_door_or_takes_anothers_direct_link():
    orders = [order("In", "A", DOOR), order("Out", DOOR, "B"), order("Through", "C", "B"), order("Back", DOOR, "A")]
    content = tables({"direct_km": 500, "door_km": 50}, orders=[*orders, order("On", DOOR, "Y")])
    content["links"].append(link("A", "Y", cost_per_teu=1))
    for job, lost in ((ff.book, "no_route"), (ff.allocate, "stranded")):
        rows = job(study(content), workers=1).to_dict()["orders"]
        assert [row["order"] for row in rows if row["status"] == lost] == ["Through", "On"]


def test_a_door_has_its_own_clock():
    content = tables({"direct_km": 900}, settings=settings(timezone="Europe/Amsterdam"))
    found = ff.route(study(content), "A", origin="Canterbury, GB", departure="2027-03-01 07:00").to_dict()
    assert found["route"]["legs"][0]["departs"] == "2027-03-01T07:00:00+00:00"
    assert found["route"]["arrival"].endswith("+01:00")


@pytest.mark.parametrize("column", ["detour", "speed_kmh", "emission"])
def test_a_mode_for_doors_needs_its_figures(column):
    with pytest.raises(ff.InputError) as refusal:
        study(tables({column: None}))
    assert [fault.column for fault in refusal.value.faults] == [column]


def test_the_rules_count_towards_the_fingerprint():
    studies = [tables(), tables({"door_km": 99}), tables({"cost_per_teu_km": 2}), tables(closed="C")]
    assert len({study(content).fingerprint for content in studies}) == 4


@pytest.mark.parametrize("is_timed", [False, True])
def test_a_new_door_prepares_nothing_again(is_timed, monkeypatch):
    ours = ff.load(CORRIDOR) if is_timed else study(tables())
    journey = {"origin": "Rotterdam" if is_timed else "A", "teu": 2, "departure": "2027-03-01 07:00"}
    ff.plan(ours, destination="49.3, 9.1", **journey)
    for module, name in ((graph, "_prepare"), (chains, "_prepare"), (questions, "_lay_out")):
        monkeypatch.setattr(module, name, None)
    assert ff.plan(ours, destination="Heilbronn, DE", **journey).complete


def in_a_box(content, **keywords):
    return cost(content, containers="1x40HC", **keywords)


def test_a_rate_may_name_a_door():
    lane = {"from": "C", "to": "49.10, 9.00", "mode": "road", "amount": 30, "valid_to": "2027-03-31"}
    toll = {"to": "Heilbronn", "charge": "toll", "amount": 7}
    for orders in ([order("A", "A", "B")], [order("A", "A", "B"), order("Z", "A", "49.3, 9", containers="5x40HC")]):
        content = tables(rates=[toll, lane], orders=orders)
        assert study(content).warnings == () or all("runs out" in str(one) for one in study(content).warnings)
        assert in_a_box(content) == pytest.approx(2 * (120 + 20) + 30)
        assert in_a_box(content, departure="2027-04-01") == pytest.approx(BY_B)  # The tariff does not stand in.
        assert in_a_box(content, destination="49.1, 9.0001") == pytest.approx(BY_C, abs=0.01)
        plain = in_a_box(tables(), destination="Heilbronn, DE")
        assert in_a_box(content, destination="Heilbronn, DE") == pytest.approx(plain + 7)
    orders = [order(name, "A", door, 2, containers="1x40HC") for name, door in (("A", "49.3, 9"), ("B", DOOR))]
    rows = ff.book(study(tables(rates=[toll, lane], orders=orders)), workers=1).to_dict()["orders"]
    assert rows[1]["route"]["cost"] == pytest.approx(2 * (120 + 20) + 30)


def test_rates_may_stand_in_for_the_tariff():
    no_tariff = {"base_cost_per_teu": None, "cost_per_teu_km": None}
    content = tables(no_tariff, rates=[{"from": "B", "mode": "road", "amount": 50}])
    assert in_a_box(content) == pytest.approx(2 * (200 + 20) + 50)
    with pytest.raises(ff.InputError, match="needs a tariff, or rows in the rates table"):
        study(tables(no_tariff))


def test_rates_that_tie_on_a_doors_link_are_refused():
    rates = [{"from": "C", "mode": "road", "amount": 50}, {"to": DOOR, "mode": "road", "amount": 60}]
    with pytest.raises(ff.InputError, match=r"ties with row 2 for the base rate from 'C' to '49.1, 9' by 'road'"):
        study(tables(rates=rates))


def test_changes_and_scenarios_reach_a_door_that_no_order_has():
    changes = [
        {"change": "cost", "value": "+10", "mode": "road", "on": "2027-03-02"},
        {"change": "handling_cost", "value": "+3", "node": "C"},
    ]
    content = tables(changes=changes, scenarios=[{"scenario": "s", "change": "cost", "value": "+1", "mode": "road"}])
    for day, scenario, more in (("01", None, 3), ("02", None, 13), ("02", "s", 14), ("03", "s", 4)):
        assert cost(content, departure=f"2027-03-{day}", scenario=scenario) == pytest.approx(BY_C + 2 * more)


def test_a_change_to_one_orders_door_leaves_another_door_alone(tmp_path):
    changes = [{"change": "cost", "value": "+10", "to": DOOR}, {"change": "capacity", "value": "50", "node": DOOR}]
    ours = study(tables(orders=[order("A", "A", DOOR, teu=2)], changes=changes))
    assert ff.route(ours, "A").to_dict()["route"]["cost"] == pytest.approx(BY_C + 20)
    assert ff.route(ours, "A", origin="C").to_dict()["route"]["cost"] == pytest.approx(2 * (40 + TO_C + 10))
    found = ff.plan(ours, "A", destination="49.1, 9.0001", out=tmp_path).to_dict()
    assert found["routes"][0]["cost"] == pytest.approx(BY_C, abs=0.01)
