"""The margin, and orders that flags describe."""

from datetime import datetime

import pytest

import freightfront as ff
from studies import STARTER, link, order, priced_tables, services, settings, study, tables, write_csv

NEW = {"origin": "Rotterdam", "destination": "Stuttgart", "teu": 40, "departure": "2027-03-01 07:00"}


@pytest.mark.parametrize("engine", ["search", "milp"])
def test_the_margin_raises_every_rate_and_nothing_else(engine):
    result = ff.route(study(priced_tables(margin="25%")), engine=engine, carbon_price=100).to_dict()
    route = result["route"]
    # By hand: a minimum of 1,013; the departure's 211 + 2 × 307 + 3 × 499; 8 TEU × 17 to change; 8 × 3 × 9 h waiting.
    own = {"travel": 1013 + 2322, "transfer": 136, "waiting": 216}
    beside = {"storage": 0, "penalty": 8 * 7 * 3}
    assert route["cost_breakdown"] == pytest.approx({part: 1.25 * cost for part, cost in own.items()} | beside)
    assert (route["margin_amount"], route["freight_price"]) == pytest.approx((0.25 * 3687, 1.25 * 3687))
    assert route["cost"] == pytest.approx(1.25 * 3687 + 168)
    assert result["carbon_charge"] == pytest.approx(route["emissions_kg"] / 10)


def test_the_margin_counts_before_the_route_is_chosen():
    def taken(**more):
        content = services((1000, 1, {"time_h": 2}), (1110, 1, {"time_h": 1}), orders=[order(closes=1, penalty=12)])
        return ff.route(study(content | {"settings": settings(currency="EUR", **more)})).to_dict()["route"]

    assert [taken()["cost"], taken(margin="20%")["cost"]] == pytest.approx([1110, 1320])
    assert taken()["margin_amount"] == 0


@pytest.mark.parametrize(
    ("setting", "said"),
    [
        ({"margin": 12}, "did you mean 12%"),
        ({"margin": "-5%"}, "must be"),
        ({"offer_valid_days": 1.5}, "whole number"),
        ({"offer_terms": "word " * 300}, "room for 1,200"),
    ],
)
def test_bad_settings_are_refused(setting, said):
    with pytest.raises(ff.InputError, match=said):
        study(services((1, 1), settings=settings(**setting)))


@pytest.mark.parametrize("command", ["front", "route", "carbon", "plan"])
def test_flags_give_what_a_row_gives(run, tmp_path, command):
    content = priced_tables()
    content["orders"] = [{"order": "Quote", "origin": "A", "destination": "Z", "containers": "1x40HC", "customer": "N"}]
    content["orders"][0] |= {"departure": "2027-03-01 06:00", "window_start": "2027-03-01", "window_end": "2027-03-02"}
    flags = [
        text for name, cell in list(content["orders"][0].items())[1:] for text in (f"--{name}".replace("_", "-"), cell)
    ]
    with_row = write_csv(content, tmp_path / "row")
    without = write_csv({name: rows for name, rows in content.items() if name != "orders"}, tmp_path / "none")
    rest = ["--json", *["--out", tmp_path] * (command == "plan")]
    by_row, by_flags = run(command, with_row, *rest), run(command, without, *flags, *rest)
    assert by_flags.status == 0
    by_source = {"fingerprint": "", "warnings": []}  # A warning names the flag, or the row.
    assert by_flags.json | by_source == by_row.json | by_source
    assert [str(one.json["warnings"]).count("costs nothing") for one in (by_flags, by_row)] == [2, 2]
    assert "arriving late costs nothing" in by_flags.err


def test_flags_change_the_named_order_and_keep_the_rest():
    content = priced_tables()
    content["nodes"][1]["timezone"] = "Europe/London"
    for change in (
        {"customer": "Other"},
        {"containers": "1x20DV"},
        {"origin": "B"},
        {"departure": datetime(2027, 3, 2)},
    ):
        edited = study(content | {"orders": [content["orders"][0] | change]})
        changed = ff.route(study(content), "A", **change)
        assert changed.to_dict() | {"warnings": []} == ff.route(edited).to_dict() | {"warnings": []}
        assert repr(changed) == repr(ff.route(edited))


def test_a_new_journey_inherits_nothing_from_the_only_order():
    new = ff.route(STARTER, **NEW | {"origin": "rotterdam waalhaven"}).to_dict()["order"]
    assert (new["origin"], new["customer"], new["window_end"]) == ("Rotterdam", "", None)
    assert ff.route(STARTER, teu=3).to_dict()["order"]["customer"] == "Example customer"


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"origin": "Roterdam"}, "origin: there is no place 'Roterdam'; did you mean 'Rotterdam'"),
        ({"origin": "Stuttgart"}, "destination: 'Stuttgart' is also the origin"),
        ({"teu": None, "departure": None}, "also needs --teu or --containers, --departure"),
        ({"teu": 0}, "teu: '0'"),
        ({"teu": " "}, "teu: is empty"),
        ({"containers": "3x40HC"}, "disagrees with the order's boxes"),
        ({"teu": None, "containers": "2x53HC"}, "containers: '2x53HC'"),
        ({"departure": "03/04/2027"}, "ambiguous date"),
        ({"window_start": "2027-03-05", "window_end": "2027-03-03"}, "window end: .* is before the window starts"),
        ({"departure": "2027-03-01 07:00+01:00"}, "and the timetable differ"),
    ],
)
def test_flags_meet_the_checks_of_a_row(change, said):
    with pytest.raises(ff.InputError, match=said):
        ff.route(STARTER, **NEW | change)


def test_an_order_in_teu_is_asked_for_its_boxes():
    content = tables([link("A", "Z", cost_per_40=900)], [order(teu=None, containers="1x40HC")])
    content["modes"][1].pop("cost_per_teu_km")
    with pytest.raises(ff.InputError, match="rates per box only"):
        ff.route(study(content), "A", teu=4)


def test_small_boxes_from_flags_are_warned_of_a_rate_per_feu():
    loaded = study(tables([link("A", "Z") | {"cost per FEU": 900}]))
    with pytest.warns(ff.FreightfrontWarning, match="a 20 ft box pays half"):
        assert ff.route(loaded, containers="1x20DV").to_dict()["route"]["cost"] == 450


def test_a_study_without_orders(run, tmp_path):
    content = tables([link("A", "Z")])
    folder = write_csv({"links": content["links"], "modes": content["modes"]}, tmp_path / "study")
    for _ in ("no table", "a header alone"):
        assert run("check", folder).status == 0
        for command in ("book", "plan"):
            result = run(command, folder, "--out", tmp_path / "out")
            assert (result.status, "the study has no orders" in result.err) == (2, True)
        (folder / "orders.csv").write_text("order,origin,destination,teu,departure\n")
    with pytest.raises(TypeError, match="origin"):
        ff.book(STARTER, origin="Rotterdam")
