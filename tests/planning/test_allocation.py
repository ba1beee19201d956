"""`allocate` on books small enough to work out by hand, and what it says about them."""

import json
from datetime import timedelta

import pytest
from openpyxl import load_workbook

import freightfront as ff
from freightfront.optimize.limits import OutOfTimeError
from studies import DEPARTURE, HOSTILE, capacity, hostile_tables, link, order, settings, study, tables, write_csv

pytestmark = pytest.mark.filterwarnings("ignore::freightfront.FreightfrontWarning")


def train(*orders, road=True, **more):
    """Rail costs 50 and emits 20 per TEU, and has room for 42 at confidence 0.8. Road costs 100 and emits 100."""
    links = [link("A", "Z", **capacity(30, 40, 50)), *[link("A", "Z", "road")] * road]
    return tables(links, [order(f"O{at}", teu=teu) for at, teu in enumerate(orders, 1)], **more)


def shuttle(*orders):
    """The same train on Mondays and Thursdays; waiting the three days costs 7.20 per TEU."""
    departures = [{"from": "A", "to": "Z", "mode": "rail", "departs": "07:00", "days": "Mon Thu"}]
    return train(*orders, departures=departures, settings=settings(waiting_cost_per_teu_h=0.1, horizon_days=5))


def allocated(content, **keywords):
    return ff.allocate(study(content), **{"gap": 0, "points": 1} | keywords).to_dict()


def modes(answer):
    return [[(part["teu"], part["route"]["legs"][0]["mode"]) for part in row["parts"]] for row in answer["orders"]]


def test_two_orders_that_fill_the_train_beat_the_largest():
    answer = allocated(train(30, 20, 22))
    assert modes(answer) == [[(30, "road")], [(20, "rail")], [(22, "rail")]]
    assert (answer["total_cost"], answer["sharing_cost"], answer["shared"]) == (5100, 1500, "links_and_transfers")
    lost = answer["orders"][0]["lost_first_choice"]
    assert (lost["teu"], lost["extra_cost"], lost["full"][0]["taken_by"]) == (30, 1500, ["O3", "O2"])
    [load] = answer["loads"]
    assert (load["teu"], load["capacity_teu"], load["reliability"]) == pytest.approx((42, 42, 0.8))


def test_the_confidence_decides_how_much_room_is_counted_on():
    assert [allocated(train(30, 20), confidence=level, split=True)["loads"][0]["teu"] for level in (1, 0.5)] == [40, 45]


def test_one_more_teu_is_worth_what_the_next_best_route_costs_more():
    assert allocated(train(30, 20), split=True)["loads"][0]["estimated_worth_per_teu"] == pytest.approx(50)


def test_each_departure_has_its_own_room_and_empty_ones_count_in_the_week():
    answer = allocated(shuttle(30, 20))
    assert [(load["departs"], load["teu"]) for load in answer["loads"]] == [
        (DEPARTURE.isoformat(), 30),
        ((DEPARTURE + timedelta(3)).isoformat(), 20),
    ]
    assert (answer["shared"], answer["sharing_cost"]) == ("departures", pytest.approx(20 * 7.2))
    [week] = allocated(shuttle(30))["weeks"]
    assert (week["week_from"], week["departures"], week["teu"]) == ("2027-03-01", 2, 30)
    assert week["capacity_teu"] == pytest.approx(84)


def test_every_order_that_is_not_carried_has_its_reason(run, tmp_path):
    content = train(40, 20, 60, 5, 5, 1, road=False)
    content["orders"][3]["unserved_cost_per_teu"] = 10
    content["orders"][4]["unserved_cost_per_teu"] = 70
    content["orders"][5]["origin"] = "Atlantis"
    result = run("allocate", write_csv(content, tmp_path / "s"), "--out", tmp_path / "out", "--json")
    rows = result.json["orders"]
    assert (result.status, result.json["stranded_teu"], result.json["total_cost"]) == (0, 80, 2000 + 50 + 350)
    assert [row["status"] for row in rows] == ["carried", *["stranded"] * 2, *["left_behind"] * 2, "faulty"]
    reasons = ("the room went to O1", "Capacity rules out", "no more than its cheapest", "pay its unserved", "Atlantis")
    assert all(words in row["reason"] for words, row in zip(reasons, rows[1:], strict=True))
    assert "Stranded: 80 TEU of 2 orders (O2, O3)" in result.err


def green_train(*orders):
    """Here rail is the dearer: 150 per TEU."""
    content = train(*orders)
    content["links"][0]["cost_per_teu"] = 150
    return content


def test_the_front_says_how_much_of_the_books_cut_the_space_allows():
    result = ff.allocate(study(green_train(20, 20, 20, 20)), gap=0)
    answer, book = result.to_dict(), ff.book(study(green_train(20, 20, 20, 20))).to_dict()
    figures = [(point["cost"], point["emissions_kg"], point["cost_per_tonne"]) for point in answer["front"]]
    assert figures == [(8000, 8000, None), (9000, 6400, 625), (10_000, 4800, 625)]
    assert [point["emissions_kg"] for point in answer["curve_alone"]] == [one["emissions_kg"] for one in book["curve"]]
    assert answer["share_of_cut_allowed"] == 0.5
    assert "the capacity allows 50% of that cut" in repr(result)


def test_the_front_leaves_no_cargo_behind_to_look_green():
    content = green_train(20, 20, 20)
    content["orders"][0]["unserved_cost_per_teu"] = 101
    assert allocated(content, points=3)["front"][-1]["emissions_kg"] == 2800


def test_a_cap_strands_cargo_but_a_target_does_not():
    assert allocated(green_train(20, 20, 20), emission_cap="1 t")["stranded_teu"] == 20
    with pytest.warns(ff.FreightfrontWarning, match="target of 90% is not met"):
        answer = allocated(green_train(20, 20, 20), target="90%")
    assert (answer["stranded_teu"], answer["emissions_kg"], answer["target"]["is_reached"]) == (0, 2800, False)
    assert allocated(green_train(20, 20, 20), target=0.1)["emissions_kg"] == 4400


def test_the_margin_is_in_the_cost():
    answer = allocated(train(30, 20, settings=settings(margin="10%")))
    assert answer["total_cost"] == pytest.approx(1.1 * 3500)
    assert answer["orders"][0]["parts"][0]["route"]["margin_amount"] == pytest.approx(150)


def test_with_room_for_all_it_gives_the_routes_of_book(corridor):
    book = {row["order"]: row["route"] for row in ff.book(corridor).to_dict()["orders"]}
    rows = ff.allocate(corridor, points=1).to_dict()["orders"]
    moved = [row["order"] for row in rows if row["parts"][0]["route"]["cost"] != book[row["order"]]["cost"]]
    assert moved
    assert all(row["lost_first_choice"] for row in rows if row["order"] in moved)
    assert all(row["lost_first_choice"]["full"] for row in rows if row["lost_first_choice"])
    assert any("`allocate`" in text for text in ff.book(corridor).warnings)


def crowd():
    """More than 60 orders, so that the steps for large books run."""
    content = shuttle(*(5 + at * 7 % 23 for at in range(70)))
    content["links"][0] |= capacity(300, 400, 500)
    return content


def test_a_large_book_fills_both_trains_to_the_last_teu_and_has_a_front():
    content = crowd()
    content["links"].append(link("A", "Z", "rail", service="dear", cost_per_teu=130))
    answer, volume = allocated(content, points=4), sum(row["teu"] for row in content["orders"])
    assert answer["total_cost"] == pytest.approx(420 * 50 + 420 * 57.2 + (volume - 840) * 100)
    front = answer["front"]
    assert front[-1]["emissions_kg"] == pytest.approx(20 * volume)
    for point in front:  # Each TEU that leaves the road costs 30 more and emits 80 less.
        least = answer["total_cost"] + (answer["emissions_kg"] - point["emissions_kg"]) * 30 / 80
        assert least - 1e-6 <= point["cost"] <= least * (1 + point["gap"]) + 1e-3


@pytest.mark.parametrize("halt", [KeyboardInterrupt, OutOfTimeError])
@pytest.mark.parametrize("calls", [30, 71, 74, 79])
def test_a_stop_at_any_moment_gives_a_plan_that_fits_and_a_bound_that_holds(halt, calls):
    heard = []

    def progress(task, *_):
        heard.append(task)
        if len(heard) == calls:
            raise halt

    content = crowd()
    best = 420 * 50 + 420 * 57.2 + (sum(row["teu"] for row in content["orders"]) - 840) * 100
    answer = allocated(content, progress=progress, points=3)
    assert not answer["complete"]
    assert answer["warnings"][0].startswith("INCOMPLETE")
    assert answer["lower_bound"] <= best + 1e-6
    assert all(load["teu"] <= 420 for load in answer["loads"])
    assert answer["carried_teu"] + answer["stranded_teu"] == sum(row["teu"] for row in content["orders"])


def test_the_time_limit_exits_with_4_and_still_writes_the_reports(run, tmp_path):
    result = run("allocate", write_csv(crowd(), tmp_path / "s"), "--time-limit", 0, "--out", tmp_path / "out")
    assert result.status == 4
    assert "the time limit was reached" in (tmp_path / "out" / "summary.html").read_text("utf-8")


def test_helpers_give_the_same_bytes(tmp_path):
    content = shuttle(*(5 + at * 7 % 23 for at in range(210)))
    content["links"].append(link("A", "Z", "rail", service="dear", cost_per_teu=130))
    for workers in (1, 2):
        ff.allocate(study(content), out=tmp_path / str(workers), workers=workers, points=3, gap="1%")
    for name in ("summary.html", "report.xlsx", "result.json"):
        assert (tmp_path / "1" / name).read_bytes() == (tmp_path / "2" / name).read_bytes()


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"split": True}, "cost_per_order or minimum_cost on 1 link"),
        ({"engine": "milp"}, "--verify"),
        ({"target": 0.1, "emission_cap": 5}, "one of the two"),
        ({"gap": 5}, "gap"),
        ({"points": 500}, "100 at most"),
        ({"write_model": "model.txt"}, ".lp or .mps"),
    ],
)
def test_what_cannot_be_done_is_refused(keywords, words):
    content = train(30, 20)
    content["links"][0]["minimum_cost"] = 500
    with pytest.raises(ff.InputError, match=words):
        allocated(content, **keywords)


def test_the_compact_model_is_refused_for_a_large_book():
    with pytest.raises(ff.InputError, match="small books"):
        allocated(train(60_000), split=True, verify=True)


def test_the_reports_agree_with_the_json(corridor, tmp_path, visit):
    result = ff.allocate(corridor, out=tmp_path, points=2, gap="1%")
    answer, book = json.loads((tmp_path / "result.json").read_text()), load_workbook(tmp_path / "report.xlsx")

    def column(sheet, header):
        return next(cells[1:] for cells in book[sheet].iter_cols(values_only=True) if cells[0].startswith(header))

    assert sum(column("Orders", "Total cost")) == pytest.approx(answer["total_cost"])
    assert sum(column("Loading lists", "Volume")) == sum(load["teu"] for load in answer["loads"])
    assert sum(column("Lost first choice", "Extra cost")) == pytest.approx(answer["sharing_cost"])
    assert result.to_frame()["teu"].sum() == answer["carried_teu"]
    page = visit(tmp_path / "summary.html")
    assert page.inner_text(".lead") == answer["verdict"]
    assert page.locator(".chart.js-plotly-plot").count() == len(result.figures()) == 2


def test_names_stay_text(tmp_path, visit):
    content = hostile_tables()
    content["orders"] += [content["orders"][0] | {"order": name} for name in HOSTILE[1:3]]
    ff.allocate(study(content), out=tmp_path, points=2)
    assert HOSTILE[0] in visit(tmp_path / "summary.html").inner_text("main")
    cells = (cell for sheet in load_workbook(tmp_path / "report.xlsx") for row in sheet for cell in row)
    assert not any(cell.data_type == "f" for cell in cells)
