"""An offer's life, on both databases."""

import subprocess
import sys

import pytest
from openpyxl import load_workbook

import freightfront as ff
from ledgers import FRIDAY, TUESDAY
from studies import HOSTILE, STARTER

TRUCK_TOO = """
    from,to,mode,distance_km,time_h,cost_per_teu,capacity
    A,B,rail,500,10,200,40
    A,B,road,500,10,150,"""


def test_the_page_and_the_history_are_kept_as_they_were(shop, tmp_path):
    shop.keep("Q1", customer="North", out=tmp_path / "sent")
    shop.write(links="from,to,mode,distance_km,time_h,cost_per_teu\nA,B,rail,500,10,999")
    offers = shop.offers()
    assert [offers.accept("Q1").to_dict()["changed"] for _ in range(2)] == [True, False]
    assert [shop.offers("2027-02-25 09:30").cancel("Q1").to_dict()["changed"] for _ in range(2)] == [True, False]
    shown = offers.show("Q1", out=tmp_path / "again").to_dict()
    assert (tmp_path / "again/Q1-offer.html").read_bytes() == (tmp_path / "sent/offer.html").read_bytes()
    assert [one["event"] for one in shown["history"]] == ["kept", "booked", "cancelled"]
    assert [one["at"] for one in shown["history"][1:]] == ["2027-02-24T10:00:00", "2027-02-25T09:30:00"]
    assert (shown["status"], shown["freight_price"], shown["options"][0]["arrival"]) == ("cancelled", 2000, TUESDAY)


def test_a_reference_holds_one_offer(shop):
    shop.keep("Q1")
    shop.keep("Q1")
    with pytest.raises(ff.InputError, match="a different offer is kept as 'Q1'"):
        shop.keep("Q1", 11)
    first, second, again = (
        shop.keep(None, confidence=level).to_dict()["kept"]["reference"] for level in (0.5, 0.6, 0.6)
    )
    assert list(shop.statuses()) == ["Q1", first, f"{first}-2"]
    assert second == again in shop.offers().show(second).to_dict()["page"]


def test_what_cannot_be_accepted_says_why(shop, run):
    def cause(reference, now="2027-02-24 10:00", route=None):
        with pytest.raises(ff.NoRouteError) as refusal:
            shop.offers(now).accept(reference, route)
        return refusal.value.details["cause"]

    shop.write(links=TRUCK_TOO)
    for reference in "ABCD":
        shop.keep(reference, 30, departure="2027-03-09 07:00" if reference == "D" else "2027-03-01 07:00")
    shop.offers().accept("A", "r2")
    shop.offers().decline("C")
    assert (cause("A", route="R1"), cause("B", route="R2"), cause("C")) == ("booked", "filled", "declined")
    assert (cause("B", "2027-03-01 07:01", "R1"), cause("D", "2027-03-09 00:00")) == ("closed", "expired")
    assert "has room for 10 TEU left" in run(*shop.command("accept", "B", "--route", "R2")).json["error"]
    shop.write(changes="change,on\ncancelled,2027-03-09")
    assert cause("D", route="R2") == "gone"
    wrong = (("accept", "B", "--route", "R9"), ("accept", "Z"), ("decline", "A"), ("cancel", "B"), ("show", "Z"))
    assert [run(*shop.command(*words)).status for words in wrong] == [2] * 5
    letters = {one["name"]: one["letter"] for one in shop.offers().show("A").to_dict()["options"]}
    assert not shop.offers().accept("A", letters["R2"].lower()).to_dict()["changed"]
    assert shop.statuses("2027-03-08 23:59") == {"A": "booked", "B": "open", "C": "declined", "D": "open"}


def test_a_scenarios_extra_room_is_not_sold(shop):
    shop.write(scenarios="scenario,change,value\nlonger,capacity,+100%")
    shop.keep("Q1", 60, scenario="longer")
    with pytest.raises(ff.NoRouteError, match="room for 40 TEU"):
        shop.offers().accept("Q1")


def test_offers_are_found_and_their_text_stays_text(shop):
    names = ["Müller & Söhne", "100%_", "nul\0", *HOSTILE]
    for at, name in enumerate(names):
        shop.keep(f"Q{at}", customer=name)
    shop.offers().accept("Q1")
    assert list(shop.statuses(customer="MÜLLER & SÖHNE")) == list(shop.statuses(search="söh MÜ")) == ["Q0"]
    assert list(shop.statuses(search="0%_")) == list(shop.statuses(status="booked")) == ["Q1"]
    assert len(shop.statuses("2027-03-09", status="expired", from_="2027-02-22", to="2027-02-22")) == len(names) - 1
    assert shop.statuses(from_="2027-02-23") == shop.statuses("2027-03-09", status="open") == {}
    assert shop.offers().show("Q3").to_dict()["customer"] == HOSTILE[0]
    assert "\x1b" not in repr(shop.offers().list())


def test_the_report_by_hand(shop, tmp_path, visit):
    shop.write(links=TRUCK_TOO, settings="setting,value\ncurrency,EUR\nmargin,10%")
    shop.book("green", 30, "R2", customer=HOSTILE[0])  # 6,600 for 3 t, where 4,950 buys 12 t.
    shop.book("cheap", 10, "R1", customer="=South")
    shop.book("undone", 5, "R2", customer="=south")
    shop.offers().cancel("undone")
    for reference in ("no", "waiting"):
        shop.keep(reference)
    shop.offers().decline("no")
    found = shop.offers().report(out=tmp_path / "out").to_dict()
    counts = {"offers": 5, "won": 2, "lost": 1, "cancelled": 1, "open": 1, "share_won": 0.5}
    assert found["total"] == counts | {"teu": 40, "revenue": 8250, "margin": 750}
    assert [(one["offers"], one["revenue"]) for one in found["customers"]] == [(1, 6600), (2, 1650), (2, 0)]
    assert [one["week_from"] for one in found["weeks"]] == ["2027-02-22"]
    assert [(one["departures"], one["share"], one["fullest_share"]) for one in found["services"]] == [(2, 0.375, 0.75)]
    greener = {"had_choice": 2, "chose": 1, "extra_price": 1650, "avoided_kg": 9000, "price_per_tonne": 1650 / 9}
    assert found["greener"] == pytest.approx(greener | {"extra_charge": 0})
    page = visit(tmp_path / "out/summary.html", 360)
    assert (HOSTILE[0] in page.inner_text("#customers"), page.locator("img").count()) == (True, 0)
    cells = [cell for row in load_workbook(tmp_path / "out/report.xlsx")["Customers"] for cell in row]
    assert {cell.data_type for cell in cells if str(cell.value).startswith("=")} == {"s"}


def test_booked_space_comes_off_all_three_capacities_after_the_scenario(shop):
    header = "from,to,mode,distance_km,time_h,cost_per_teu,capacity_min,capacity_likely,capacity_max"
    shop.write(links=f"{header}\nA,B,rail,500,10,200,40,60,100", scenarios="scenario,change,value\nhalf,capacity,-50%")
    shop.book("Q1", 20)
    assert shop.route(60, confidence=0.5, arrive_by="2027-03-03")["reliability"] == 0.5  # Between 40 and 80.
    assert (
        shop.route(30, confidence=0.5, measure="necessity", arrive_by="2027-03-03")["reliability"] == 0.5
    )  # Between 20 and 40.
    half = shop.route(10, confidence=1, scenario="half")
    assert (half["arrival"], half["legs"][0]["room_left_teu"]) == (TUESDAY, 10)
    assert shop.route(11, confidence=1, scenario="half")["arrival"] == FRIDAY
    assert "Room left" in repr(ff.plan(shop.study, **shop.asked(5)))


def test_without_a_timetable_bookings_take_nothing_and_outputs_say_so(shop):
    shop.write(departures=None)
    shop.book("Q1", 40)
    shop.book("Q2", 40)
    result = ff.route(shop.study, **shop.asked(40))
    assert "take no space off" in repr(result)
    assert "take no space off" in result.to_dict()["warnings"][0]
    assert [one["broken"] for one in shop.replan().values()] == [False, False]


def test_nothing_is_written_or_imported_before_an_offer_is_kept(tmp_path):
    study = ff.init(tmp_path / "rates.xlsx")
    saved = study.read_bytes()
    code = "import sys, freightfront.desk.app; freightfront.plan(sys.argv[1]); print('sqlalchemy' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-W", "ignore", "-c", code, study], text=True) == "False\n"
    offers = ff.offers(study)
    assert offers.list().to_dict()["offers"] == offers.replan(apply=True).to_dict()["bookings"] == []
    assert offers.report().to_dict()["total"]["offers"] == 0
    with pytest.raises(ff.InputError, match="no offer is kept"):
        offers.accept("Q1")
    assert list(tmp_path.iterdir()) == [study]
    ff.plan(study, keep=True)
    assert (sorted(file.name for file in tmp_path.iterdir()), study.read_bytes()) == (
        ["rates.ledger", "rates.xlsx"],
        saved,
    )


def test_the_setting_names_the_ledger_and_a_wrong_name_is_not_silent(shop, tmp_path):
    fingerprint = shop.study.fingerprint
    shop.write(settings=f"setting,value\ncurrency,EUR\nledger,{shop.ledger.replace(str(tmp_path), '..')}")
    assert shop.study.fingerprint == fingerprint
    assert "holds no offer yet" in ff.route(shop.study, **shop.asked(ledger=None)).warnings[0]
    shop.book("Q1", 40)
    assert shop.route(1, ledger=None)["arrival"] == FRIDAY
    with pytest.raises(ff.FreightfrontError, match="is not there"):
        ff.route(STARTER, ledger=tmp_path / "unmounted" / "sales.ledger")
