"""What the operator reads of a booking once it is made, broken and rebooked; all worked by hand."""

from datetime import date, timedelta

import pytest
from openpyxl import load_workbook

import freightfront as ff
from desks import open_desk
from ledgers import Shop

TRAIN_AND_TRUCK = """
    from,to,mode,distance_km,time_h,cost_per_teu,capacity
    A,B,rail,500,10,200,40
    A,B,road,{km},10,150,"""
CANCELLED = "change,on\ncancelled,2027-03-02"


@pytest.mark.parametrize(
    ("km", "avoided_kg", "per_tonne", "words"),
    [
        (250, 2000, 250, "500.00 EUR more and avoided 2"),
        (500, 0, None, "500.00 EUR more, but after rebooking they avoid no CO2."),
        (550, -400, None, "500.00 EUR more, but after rebooking they emit 400 kg more CO2."),
    ],
)
def test_co2_avoided_follows_the_way_that_is_booked_now(small_shop, km, avoided_kg, per_tonne, words):
    shop = small_shop
    shop.write(links=TRAIN_AND_TRUCK.format(km=500))
    shop.book("Q1", 10, "R2")  # 2,000 for 1 t, where 1,500 buys 4 t.
    shop.write(links=TRAIN_AND_TRUCK.format(km=km), changes=CANCELLED)
    shop.replan(apply=True)
    report = shop.offers().report()
    greener = {"had_choice": 1, "chose": 1, "extra_price": 500, "avoided_kg": avoided_kg, "price_per_tonne": per_tonne}
    assert report.to_dict()["greener"] == pytest.approx(greener | {"extra_charge": 0})
    assert words in " ".join(repr(report).split())


def test_what_was_paid_for_less_co2_is_also_given_with_the_carbon_charge(small_shop):
    small_shop.write(links=TRAIN_AND_TRUCK.format(km=500))
    small_shop.book("Q1", 10, "R2", carbon_price=100)  # 2,000 and 100 for carbon, against 1,500 and 400.
    said = " ".join(repr(small_shop.offers().report()).split())
    assert "They paid 500.00 EUR more for the freight and avoided 3" in said
    assert "With the carbon charge, they paid 200.00 EUR more." in said


def test_a_refusal_names_only_options_that_can_still_be_booked(small_shop):
    small_shop.write(links=TRAIN_AND_TRUCK.format(km=500))
    small_shop.keep("Q1")  # The truck is due on Monday morning, and the train leaves on Tuesday evening.
    with pytest.raises(ff.NoRouteError, match=r"has closed.* \(R2\) can still be booked"):
        small_shop.offers("2027-03-01 12:00").accept("Q1", "R1")
    small_shop.write(changes=CANCELLED)
    with pytest.raises(ff.NoRouteError, match=r"07:00\. Quote it again\.$"):
        small_shop.offers("2027-03-01 12:00").accept("Q1", "R1")


def test_a_broken_booking_is_warned_of_until_it_is_rebooked(small_shop, run, tmp_path):
    shop = small_shop
    shop.book("Q1", customer="North")
    shop.book("Q2", customer="South", departure="2027-03-08 07:00")
    shop.write(changes=CANCELLED)
    offers = shop.offers()
    for result in (offers.list(), offers.show("Q1"), offers.report(out=tmp_path / "out")):
        [warning] = result.to_dict()["warnings"]
        assert warning.startswith("Booking Q1 is broken")
        assert warning.endswith("Replanning mends it; see `offers replan`.")
    assert run(*shop.command("list")).json["warnings"] == [warning]
    cells = " ".join(str(cell) for sheet in load_workbook(tmp_path / "out/report.xlsx") for cell in sheet.values)
    assert "Booking Q1 is broken" in cells
    assert "Booking Q1 is broken" in (tmp_path / "out/summary.html").read_text("utf-8")
    assert offers.list(customer="South").warnings == offers.show("Q2").warnings == ()
    shop.replan(apply=True)
    assert offers.list().warnings == offers.show("Q1").warnings == offers.report().warnings == ()


def test_a_statement_warns_the_operator_of_its_own_broken_bookings(small_shop, tmp_path):
    shop, monday = small_shop, date.today() + timedelta(14 - date.today().weekday())  # A statement goes by the clock.
    shop.write(modes="mode,speed_kmh,emission,fuel_supply\nrail,50,0.2,100%")
    for reference, customer in (("Q1", "North"), ("Q2", "South")):
        ff.plan(
            shop.study, keep=True, reference=reference, **shop.asked(customer=customer, departure=f"{monday} 07:00")
        )
        shop.offers(None).accept(reference)
    shop.write(changes=f"change,on\ncancelled,{monday + timedelta(1)}")
    asked = {"from_": monday, "to": monday + timedelta(30), "ledger": shop.ledger}
    result = ff.statement(shop.study, "North", out=tmp_path / "out", **asked)
    [warning] = (text for text in result.to_dict()["warnings"] if "broken" in text)
    assert warning.startswith("Booking Q1 is broken")
    assert warning in result.price_warnings
    assert "not yet rebooked" not in (tmp_path / "out/statement.html").read_text("utf-8")
    shop.replan(None, apply=True)
    assert warning not in ff.statement(shop.study, "North", **asked).warnings


def test_a_rebooked_offer_leads_with_its_way_now(tmp_path):
    shop = Shop(tmp_path / "study", None)
    shop.book("Q1")
    shop.write(changes=CANCELLED)
    shop.replan(apply=True)
    lead = (
        "Offer Q1, of 22 Feb 2027, was rebooked on 24 Feb 2027. It now goes by rail on Fri 5 Mar 18:00 to B, "
        "and arrives on Sat 6 Mar 2027, 04:00"
    )
    assert shop.offers().show("Q1").blocks()[0].startswith(lead)
    with open_desk(shop.folder) as desk:
        html = desk.client.get("/desk/offers/details?reference=Q1").json()["html"]
    assert html.index(lead) < html.index("as they were offered") < html.index("Wed 3 Mar")
    assert "kept-option booked" not in html


def test_a_price_is_named_and_has_the_total_to_pay_beside_it(tmp_path):
    shop = Shop(tmp_path / "study", None)
    shop.keep("taxed", carbon_price=80)  # On 1 t.
    shop.keep("plain")
    taxed, plain = (shop.offers().accept(reference).blocks()[0] for reference in ("taxed", "plain"))
    assert "for a freight price of 2,000.00 EUR (2,080.00 EUR to pay with the carbon charge): rail" in taxed
    assert "for a freight price of 2,000.00 EUR: rail" in plain
    with open_desk(shop.folder) as desk:
        html = desk.client.get("/desk/offers/list").json()["html"]
    assert html.count("Freight price</small> <b>2,000.00 EUR") == 2
    assert (html.count("Total to pay"), "Total to pay</small> <b>2,080.00 EUR" in html) == (1, True)
