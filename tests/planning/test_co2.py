"""What a carbon price falls on, and the ranges over the factors. The mixed studies check those against a listing."""

from datetime import timedelta

import pytest

import freightfront as ff
from studies import DEPARTURE, link, order, services, settings, study, tables

pytestmark = pytest.mark.filterwarnings("ignore::freightfront.FreightfrontWarning")


def triangle(low, likely, high):
    return {"emission_min": low, "emission_likely": likely, "emission_max": high}


def price(value, **where):
    return {"scenario": "s", "change": "carbon_price", "value": value, **where}


def two_legs(*rows, **given):
    """200 kg by rail, 50 in handling and 1,000 by road, for each of two orders a day apart."""
    content = tables(
        [link("A", "B"), link("B", "Z", "road")],
        [order(), order("B", departure=DEPARTURE + timedelta(1))],
        transfers=[{"from_mode": "rail", "to_mode": "road", "emission": 5, "fuel_supply": 0.5}],
        settings=settings(carbon_price_per_tonne=100, **given),
        scenarios=list(rows),
    )
    for mode, share in zip(content["modes"], (0.2, 1, 0.2), strict=True):
        mode["fuel_supply"] = share
    return content


def charge(content, name="A"):
    return ff.route(study(content), name, scenario="s" if content["scenarios"] else None).to_dict()["carbon_charge"]


@pytest.mark.parametrize(
    ("rows", "scope", "right"),
    [
        ([], "all", 125),
        ([], "in use", 82.5),
        ([price("-50%", node="Z")], "all", 75),
        ([price("-50%", node="Z")], "in use", 42.5),
        ([price(200, mode="road"), price("-50%", to="Z"), price(0)], "all", 100),
    ],
)
def test_each_step_pays_its_own_price_on_its_charged_kg(rows, scope, right):
    assert charge(two_legs(*rows, carbon_scope=scope)) == pytest.approx(right)


def test_a_price_for_some_days_reaches_the_orders_and_departures_of_those():
    content = two_legs(price(200, on=str(DEPARTURE.date() + timedelta(1)), until="2099-12-31"))
    assert [charge(content, name) for name in "AB"] == pytest.approx([125, 250])
    content["departures"] = [{"from": "B", "to": "Z", "mode": "road", "departs": "01:00", "days": "daily"}]
    assert [charge(content, name) for name in "AB"] == pytest.approx([225, 250])
    [_, changed] = ff.compare(study(content), workers=1).to_dict()["scenarios"]
    assert changed["causes"]["carbon_charge"] == changed["causes"]["total_cost"] == pytest.approx(225)


def test_every_report_says_that_only_fuel_in_use_is_charged(tmp_path):
    ours = study(two_legs(carbon_scope="in use"))
    assert ff.route(ours, "A").to_dict()["route"]["emissions_in_use_kg"] == pytest.approx(825)
    for result in (ff.carbon(ours, "A"), ff.book(ours, workers=1), ff.plan(ours, "A", out=tmp_path)):
        assert "CO2 in use" in repr(result)


def test_a_missing_share_is_a_fault_only_where_it_is_needed():
    content = two_legs()
    del content["modes"][0]["fuel_supply"]
    assert ff.route(study(content), "A").to_dict()["route"]["emissions_in_use_kg"] is None
    with pytest.raises(ff.InputError, match="from 'B' to 'Z' by 'road' has no share"):
        study(content | {"settings": settings(carbon_scope="in use")})
    content["modes"][0]["emission"] = 0
    raised = [{"scenario": "s", "change": "emission", "value": "+1", "mode": "road"}]
    with pytest.raises(ff.InputError, match="no `fuel_supply`"):
        study(content | {"settings": settings(carbon_scope="in use"), "scenarios": raised})


def with_an_outsider(**more):
    """Water is dearer than rail and dirtier on average, so it is on no front. Yet it is the greenest in some draws."""
    links = [
        link("A", "Z", "road", cost_per_teu=100, emission=1),
        link("A", "Z", "rail", cost_per_teu=110, emission=0.6),
        link("A", "Z", "water", cost_per_teu=111, **triangle(0.1, 0.7, 1.3)),
    ]
    return tables(links, **more)


def test_a_route_off_todays_front_wins_in_some_draws():
    ours = study(with_an_outsider())
    for result in (ff.carbon(ours, target=0.5), ff.book(ours, target=0.5, workers=1)):
        found = result.to_dict()
        assert found["target"]["price_per_tonne"] is None
        assert found["ranges"]["target_reached_share"] == pytest.approx(0.4**2 / (1.2 * 0.6), abs=1e-3)
        assert found["ranges"]["target_price"] == [pytest.approx(110 / (0.9 - 0.072**0.5), rel=1e-3), None, None]
        assert (found["ranges"]["matters_most"], found["ranges"]["exact"]) == ("water", True)
        assert "in only 22% of them" in repr(result)
        assert all(result.figures().values())


def test_a_scenario_that_only_worsens_is_searched_anew_if_it_touches_an_outsider():
    rows = [{"scenario": "s", "change": "capacity", "value": 0, "mode": "water"}]
    content = with_an_outsider(scenarios=rows, settings=settings(carbon_price_per_tonne=1000))
    content["links"].append(link("A", "Z", "water", service="next", cost_per_teu=112, **triangle(0.1, 0.7, 1.3)))
    content["links"][2]["service"] = rows[0]["service"] = "first"
    base, closed = (one["ranges"] for one in ff.compare(study(content), workers=1).to_dict()["scenarios"])
    assert closed["emissions_kg"] == base["emissions_kg"]
    assert closed["emissions_kg"][0] < 400
    assert closed["change_kg"][:2] == [0, 0]


def test_ranges_say_so_if_their_search_was_cut_short():
    content = with_an_outsider()
    content["links"][2] |= triangle(0.1, 0.3, 1.3)
    ranges = ff.carbon(study(content), label_limit=50).to_dict()["ranges"]
    assert not ranges["exact"]
    assert "approximate" in ranges["sentences"][-1]


def test_with_crisp_factors_nothing_is_said():
    result = ff.carbon(study(services((100, 900), (200, 400))), target=0.2)
    assert result.to_dict()["ranges"] is None
    assert "cases" not in repr(result)
