"""A customer's CO2 statement, planned and from the ledger."""

import json
import re
from datetime import timedelta

import pytest
from openpyxl import load_workbook

import freightfront as ff
from studies import DEPARTURE, ROOT, link, order, settings, study, tables, write_csv

pytestmark = pytest.mark.filterwarnings("ignore::freightfront.FreightfrontWarning")
DAYS = {"from_": DEPARTURE.date(), "to": DEPARTURE.date() + timedelta(6)}


def two_customers(has_shares=True):
    """Each TEU emits 20 kg by rail, 5 in handling and 100 by road."""
    orders = [
        order("N1", customer="North", weight_t=70),
        order("N2", customer="North", teu=2),
        order("N3", customer="North", departure=DEPARTURE + timedelta(30)),
        order("S1", customer="Southern Secret"),
    ]
    transfers = [{"from_mode": "rail", "to_mode": "road", "emission": 5, "cost_per_teu": 7777}]
    content = tables([link("A", "B"), link("B", "Z", "road")], orders, transfers=transfers)
    for row, share in zip([*content["modes"][:2], *transfers], (0.2, 1, 0.5), strict=True):
        row |= {"fuel_supply": share} if has_shares else {}
    return content | {"settings": settings(currency="EUR", margin=0.1)}


def figures(result):
    found = result.to_dict()
    return [found[name] for name in ("emissions_kg", "emissions_in_use_kg", "tonne_km")]


def test_it_covers_one_customers_arrivals_and_holds_nothing_else(tmp_path):
    result = ff.statement(study(two_customers()), "north", planned=True, out=tmp_path, **DAYS)
    assert figures(result) == pytest.approx([1500, 990, 200 * (70 + 20)])
    book = load_workbook(tmp_path / "statement.xlsx")
    assert book.sheetnames == ["Summary", "Shipments", "Legs", "Assumptions"]
    cells = " ".join(str(cell) for sheet in book for row in sheet.values for cell in row)
    page = re.sub(r"(?s)<(style|script).*?</\1>", "", (tmp_path / "statement.html").read_text("utf-8"))
    for text in (cells, page, (tmp_path / "ileap.json").read_text("utf-8"), json.dumps(result.to_dict())):
        assert "N2" in text
        assert not re.search("Secret|S1|N3|EUR|argin|[Cc]ost|[Pp]rice", text)


def test_the_sums_of_the_ileap_file_hold():
    days = {"from_": "2027-01-01", "to": "2027-12-31"}
    result = ff.statement(ROOT / "examples/corridor/study.xlsx", "Example Foods", planned=True, workers=1, **days)
    shipments, sums = result.to_ileap(), [0, 0, 0]
    for shipment in shipments:
        for element in shipment["tces"]:
            [km] = element["distance"].values()
            texts = [element[name] for name in ("co2eWTW", "co2eTTW", "transportActivity", "mass")]
            assert all(re.fullmatch(r"\d+(\.\d+)?", text) for text in (*texts, km))
            whole, in_use, activity, mass = map(float, texts)
            assert (element["shipmentId"], element["mass"]) == (shipment["shipmentId"], shipment["mass"])
            assert ("hocId" in element) == ("tocId" not in element) == (km == "0")
            assert in_use <= whole
            assert activity == pytest.approx(mass / 1000 * float(km))
            sums = [old + new for old, new in zip(sums, (whole, in_use, activity), strict=True)]
    assert sums == pytest.approx(figures(result))
    names = [element["tceId"] for shipment in shipments for element in shipment["tces"]]
    assert len(set(names)) == len(names) > len(shipments) > 1


def book(folder, *names):
    for name in names:
        ff.plan(folder, name, keep=True, reference=f"R-{name}", now=DEPARTURE - timedelta(2))
        ff.offers(folder, now=DEPARTURE - timedelta(2)).accept(f"R-{name}")


def test_a_booking_keeps_its_figures_and_a_cancelled_one_does_not_count(tmp_path):
    content = two_customers()
    book(folder := write_csv(content, tmp_path / "study"), "N1", "N2", "N3", "S1")
    ff.offers(folder, now=DEPARTURE - timedelta(1)).cancel("R-N2")
    content["modes"][0] |= {"emission": 9, "fuel_supply": 0.9}
    result = ff.statement(write_csv(content, folder), "North", **DAYS)
    assert figures(result) == pytest.approx([1250, 825, 14_000])
    assert [one["shipment"] for one in result.to_dict()["shipments"]] == ["R-N1"]
    empty = ff.statement(folder, "North", from_="2020-01-01", to="2020-01-31", out=tmp_path / "out")
    assert (figures(empty), empty.to_ileap()) == ([0, 0, 0], [])


def test_a_missing_share_names_its_step_and_can_be_given_later(tmp_path):
    book(folder := write_csv(two_customers(has_shares=False), tmp_path / "study"), "N1")
    for planned in (True, False):
        with pytest.raises(ff.InputError, match=r"(?s)'A' to 'B' by 'rail'.*from 'rail' to 'road' at 'B'"):
            ff.statement(folder, "North", planned=planned, **DAYS)
    assert figures(ff.statement(write_csv(two_customers(), folder), "North", **DAYS))[1] == pytest.approx(825)


@pytest.mark.parametrize(
    ("asked", "words"),
    [
        ({"customer": "Nort", "planned": True}, "did you mean 'North'"),
        ({"customer": "North"}, "holds no booking yet"),
        ({"customer": "North", "carbon_price": 0}, "only goes with planned"),
        ({"customer": "North", "to": None}, "needs a customer, and the first and last day"),
        ({"customer": "North", "to": "2020-01-01"}, "lies before"),
    ],
)
def test_what_cannot_be_stated_is_refused(asked, words, tmp_path):
    with pytest.raises(ff.InputError, match=words):
        ff.statement(write_csv(two_customers(), tmp_path / "study"), **DAYS | asked)
