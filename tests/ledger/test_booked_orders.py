"""An order of the study that is booked, in the jobs on all orders."""

import pytest

import freightfront as ff
from ledgers import FRIDAY, TUESDAY

ORDERS = """
    order,origin,destination,teu,departure,window_end,penalty_cost_per_teu_h
    P,A,B,30,2027-03-01 07:00,,
    Q,A,B,10,2027-03-01 07:00,2027-03-04 00:00,1"""


@pytest.fixture
def shop(small_shop):
    """P was booked at 200 a TEU. The rate is now 260."""
    small_shop.write(orders=ORDERS)
    small_shop.book("sold", order="P")
    small_shop.write(
        links="from,to,mode,distance_km,time_h,cost_per_teu,capacity\nA,B,rail,500,10,260,40",
        scenarios="scenario,change,value,on\ndear,cost,+40,2027-03-02\nmore,volume,+100%,\nshort,capacity,-10%,",
    )
    return small_shop


def test_it_takes_no_room_from_itself_and_has_one_booking(shop):
    assert shop.route(None, order="P")["arrival"] == TUESDAY
    assert ff.route(shop.study, "P", teu=29, ledger=shop.ledger).to_dict()["route"]["arrival"] == FRIDAY
    assert (
        "Order P is booked already, as sold. This quote counts that space as free."
        in shop.keep("again", order="P").warnings
    )
    assert shop.keep("other", order="Q").warnings == ()
    with pytest.raises(ff.NoRouteError, match="booked already, as sold"):
        shop.offers().accept("again")


@pytest.mark.parametrize("keywords", [{}, {"engine": "milp"}, {"verify": True}, {"workers": 2, "briefs": True}])
def test_book(shop, keywords, tmp_path):
    found = ff.book(shop.study, ledger=shop.ledger, out=tmp_path / "out", **keywords).to_dict()
    routes = [one["route"] for one in found["orders"]]
    assert [(one["cost"], one["arrival"], one["chance"]) for one in routes] == [(6000, TUESDAY, 1), (2600, TUESDAY, 1)]
    assert (found["overloads"], sum(one["cost"] for one in found["modes"])) == ([], 8600)
    assert "stay on their routes at their prices: P" in (tmp_path / "out/summary.html").read_text("utf-8")


@pytest.mark.parametrize("split", [False, True])
def test_allocate_counts_it_once(shop, split, tmp_path):
    found = ff.allocate(shop.study, ledger=shop.ledger, split=split, gap=0, out=tmp_path / "out").to_dict()
    assert (found["total_cost"], found["lower_bound"], found["stranded_teu"]) == (8600, pytest.approx(8600), 0)
    assert [(one["teu"], one["capacity_teu"], one["reliability"]) for one in found["loads"]] == [(40, 40, 1)]
    assert [(one["teu"], one["capacity_teu"]) for one in found["weeks"]] == [(40, 80)]


@pytest.mark.parametrize("allocate", [False, True])
def test_compare(shop, allocate, tmp_path):
    _, dear, more, short = ff.compare(shop.study, ledger=shop.ledger, allocate=allocate, out=tmp_path).to_dict()[
        "scenarios"
    ]
    assert [one["orders"][0]["cost"] for one in (dear, more, short)] == [6000] * 3
    assert (dear["causes"]["rate_changes"], dear["causes"]["rerouting"], more["teu"]) == (400, 0, 50)
    assert short["orders"][1]["cost"] == 2600 + 10 * 52  # Six TEU are left on Tuesday, so it is 52 hours late.


def test_one_whose_way_is_broken_is_left_out_with_the_reason(shop):
    shop.write(changes="change,on\ncancelled,2027-03-02")
    for job in (ff.book, ff.allocate):
        first, _ = job(shop.study, ledger=shop.ledger).to_dict()["orders"]
        assert "is booked as sold, on a way that does not work" in first["reason"]
    shop.replan(apply=True)
    route = ff.book(shop.study, ledger=shop.ledger).to_dict()["orders"][0]["route"]
    assert (route["cost"], route["arrival"]) == (6000, FRIDAY)


def test_a_name_that_is_used_again_is_a_new_order(shop):
    shop.write(orders=ORDERS.replace("03-01 07:00,,", "04-05 07:00,,"))
    assert ff.book(shop.study, ledger=shop.ledger).to_dict()["orders"][0]["route"]["cost"] == 7800


def test_what_allocate_cannot_do_with_it_is_refused(shop):
    for keywords, words in (({"verify": True}, "is booked on one"), ({"emission_cap": 1500}, "would leave order 'P'")):
        with pytest.raises(ff.InputError, match=words):
            ff.allocate(shop.study, ledger=shop.ledger, **keywords)
    assert ff.allocate(shop.study, no_ledger=True, verify=True).to_dict()["total_cost"] == 10_400
