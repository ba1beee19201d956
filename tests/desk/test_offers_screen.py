"""Kept offers on the desk: the JSON routes, and the Offers screen in Chromium."""

from datetime import date, timedelta

import httpx
from openpyxl import load_workbook
from playwright.sync_api import expect

from desks import open_desk
from ledgers import BEFORE, FRIDAY, TUESDAY, Shop
from studies import HOSTILE, STARTER, services, workbook

MONDAY = date.today() + timedelta(14 - date.today().weekday())
"""The screen goes by the clock."""


def test_one_desks_booking_is_in_the_others_next_answer(tmp_path):
    shop = Shop(tmp_path / "study", None)
    journey = {"origin": "A", "destination": "B", "teu": 30, "departure": "2027-03-01 07:00"}
    with open_desk(shop.folder) as one, open_desk(shop.folder) as other:

        def arrival(**more):
            return other.post("/api/route", **journey, **more).json()["route"]["arrival"]

        for name in ("Q1", "Q2"):
            kept = one.post("/api/plan", keep=True, reference=name, date="2027-02-22", **journey).json()["kept"]
            assert (kept, arrival()) == ({"reference": name, "valid_until": "2027-03-08"}, TUESDAY)
        assert one.post("/api/offers/accept", reference="Q1", now=BEFORE).json()["status"] == "booked"
        assert (arrival(), arrival(no_ledger=True)) == (FRIDAY, TUESDAY)
        refusal = other.post("/api/offers/accept", reference="Q2", now=BEFORE)
        assert (refusal.status_code, refusal.json()["no_route"]["cause"]) == (409, "filled")
        for name in ("list", "replan", "report"):
            assert other.post(f"/api/offers/{name}", now=BEFORE).json() == getattr(shop.offers(), name)().to_dict()
        other.post("/api/offers/cancel", reference="Q1")
        assert arrival() == TUESDAY

        for path, body in (("offers/list", {"ledger": "x"}), ("route", {"ledger": "x"}), ("offers/show", {})):
            assert one.post(f"/api/{path}", **body).status_code == 422
        for path in ("/offers", "/desk/offers/list", "/desk/offers/page?reference=Q1"):
            assert httpx.get(one.base + path, trust_env=False).status_code == 401
        (tmp_path / "study.ledger").write_text("scribbled over " * 99)
        assert one.post("/api/route", **journey).status_code == 503


def test_an_examples_ledger_goes_with_the_desk_and_an_upload_names_none(tmp_path):
    book = workbook(services((100, 5), settings=[{"setting": "ledger", "value": str(tmp_path / "x.ledger")}]))
    book.save(tmp_path / "study.xlsx")
    with open_desk() as desk:
        desk.post("/desk/examples/starter")
        assert desk.post("/api/plan", keep=True).json()["kept"]
        assert "forgotten when the desk closes" in desk.client.get("/desk/offers/list").json()["where"]
        desk.upload(tmp_path / "study.xlsx")
        assert "its ledger is not opened" in desk.post("/api/plan").json()["warnings"][0]
        assert desk.post("/api/plan", keep=True).status_code == 422
    assert [*tmp_path.glob("*.ledger"), *STARTER.parent.glob("*.ledger")] == []


def test_from_a_quote_to_a_booking_to_a_cancelled_train_to_a_rebooking(sit_at, tmp_path):
    shop = Shop(tmp_path / "study", None)
    with sit_at(shop.folder, width=360) as page:

        def keep(teu, customer):
            page.goto(f"{page.url.rpartition('/')[0]}/quote?origin=A&destination=B&boxes={teu}&departure={MONDAY}")
            expect(page.locator("#result[aria-busy=false] .option")).to_have_count(1)
            with page.expect_response("**/desk/quote"):
                page.locator("#question").get_by_label("Customer").fill(customer)
            page.get_by_role("button", name="Keep").click()
            expect(page.locator("#offered")).to_contain_text("Kept as Quote-")

        keep(30, HOSTILE[0])
        keep(25, "South")
        page.get_by_role("link", name="Offers").click()
        second, first = page.locator(".kept").first, page.locator(".kept").last
        expect(first).to_contain_text(HOSTILE[0])
        for offer in (first, second):
            offer.locator("summary").click()
            offer.get_by_role("button", name="Accept A").click()
            expect(first.locator(".status")).to_have_text("booked")
        expect(page.locator("#banner")).to_contain_text("has room for 10 TEU left")
        for words in ("Decline", "Press again to decline"):
            second.get_by_role("button", name=words).click()
        expect(second.locator(".status")).to_have_text("declined")

        shop.write(changes=f"change,on\ncancelled,{MONDAY + timedelta(1)}")
        expect(page.locator(".broken")).to_contain_text("is cancelled")
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
        page.locator(".broken").get_by_role("button", name="Rebook").click()
        expect(page.locator("#broken")).to_contain_text("No booking is broken")
        expect(first.locator(".notice")).to_contain_text("stays 6,000.00 EUR")
        page.get_by_label("Departures on").fill(str(MONDAY + timedelta(4)))
        expect(page.locator("#loading-lists")).to_contain_text("30 TEU booked of 40")

        page.get_by_label("Status").select_option("declined")
        expect(page.locator(".kept .whose")).to_have_text(["South"])
        page.reload()
        page.get_by_label("Search").fill("script")
        expect(page.locator("#offer-list")).to_have_text("No offer fits that.")
        with page.expect_download() as download:
            page.get_by_text("Sales workbook").click()
        download.value.save_as(tmp_path / "sales.xlsx")
        assert page.locator("img").count() == 0
        page.goto(f"{page.url.rpartition('/')[0]}/quote?origin=A&destination=B&boxes=4&departure={MONDAY}")
        expect(page.locator(".itinerary:visible .room")).to_contain_text("10 TEU")
    assert "Customers" in load_workbook(tmp_path / "sales.xlsx").sheetnames
