"""What is called cheapest, within the budget or proven is so by the figures beside it; all worked by hand."""

import pytest
from openpyxl import load_workbook

import freightfront as ff
from studies import capacity, order, services, settings, study

pytestmark = pytest.mark.filterwarnings("ignore::freightfront.FreightfrontWarning")


def said(result):
    return " ".join(repr(result).split())


def roles(result):
    return [row[1] for row in result.gist().table.rows]


def four_ways(price):
    """At 100 a tonne they come to 1,500, 1,450, 1,700 and 2,080."""
    points = (1000, 5000), (1050, 4000), (1600, 1000), (2000, 800)
    return study(services(*points, settings=settings(carbon_price_per_tonne=price)))


def test_a_route_is_not_called_cheapest_beside_one_with_less_to_pay():
    result = ff.plan(four_ways(100))
    assert roles(result) == ["recommended", "least cost", "greenest", "least to pay"]
    assert "D (R2) is not on the offer, although its total to pay, 1,450.00" in said(result)
    assert ["cheapest"] in [option["labels"] for option in result.to_dict()["options"]]


def test_it_is_where_it_also_has_the_least_to_pay():
    result = ff.plan(four_ways(10))
    assert roles(result) == ["recommended", "cheapest", "greenest", "alternative"]
    assert "not on the offer" not in said(result)


@pytest.mark.parametrize(("budget", "is_over"), [(1099, True), (1100, False)])
def test_a_total_to_pay_above_the_budget_is_warned_of(budget, is_over):
    ours = study(services((1000, 1000), settings=settings(carbon_price_per_tonne=100)))
    assert any("is above the budget" in text for text in ff.plan(ours, budget=budget).warnings) == is_over


def two_orders():
    return study(services((100, 100, capacity(15, 15, 15)), (200, 100), orders=[order("A"), order("B")]))


def test_a_proof_for_whole_orders_says_so():
    whole, split = (ff.allocate(two_orders(), split=split, points=1) for split in (False, True))
    assert "cost of 300.00" in said(whole)
    assert "proven that no plan of whole orders costs less" in said(whole)
    assert "cost of 250.00" in said(split)
    assert "proven that no plan costs less" in said(split)


def test_a_cap_that_lets_nothing_go_may_have_been_meant_in_tonnes():
    assert "If you meant tonnes" in said(ff.allocate(two_orders(), emission_cap=0.2, points=1))
    assert not ff.allocate(two_orders(), emission_cap="0.2 t", points=1).warnings


def test_a_plan_from_a_door_has_its_pick_up_in_the_workbook(corridor, tmp_path):
    ff.plan(corridor, origin="Eindhoven, NL", destination="Milan", teu=4, departure="2027-03-01 07:00", out=tmp_path)
    cells = {cell for row in load_workbook(tmp_path / "report.xlsx")["Options"].values for cell in row}
    assert ("Ready for pick-up by" in cells, "Hand in by" in cells) == (True, False)
