"""Money to the cent: one rounding rule, the same amount everywhere, and parts that add up."""

import re
from decimal import ROUND_HALF_UP, Decimal
from html import unescape
from random import Random

import openpyxl
import pytest

import freightfront as ff
from freightfront.model.money import apportioned, rounded
from studies import link, order, services, settings, study, tables


def cents(amount):
    return Decimal(f"{amount:.8f}").quantize(Decimal("0.01"), ROUND_HALF_UP)


def sheet_rows(path, name, header_row=1):
    header, *rows = openpyxl.load_workbook(path / "report.xlsx")[name].iter_rows(min_row=header_row, values_only=True)
    exact = [[Decimal(str(cell)) if isinstance(cell, int | float) else cell for cell in row] for row in rows]
    return [dict(zip((str(one).partition(" (")[0] for one in header), row, strict=True)) for row in exact]


def text_of(page):
    body = re.sub(r"(?s)<(script|style|svg).*?</\1>", "", page.read_text("utf-8"))
    return " ".join(unescape(re.sub("<[^>]+>", " ", body)).split())


def odd_tables(seed, **more):
    """Every amount has a fraction of a cent."""
    random = Random(seed)
    links = [
        link(start, end, mode, cost_per_teu=round(random.uniform(20, 90), 3))
        for start, end in ("AB", "BC", "CZ")
        for mode in ("road", "rail")
    ]
    orders = [
        order(f"O{at}", teu=round(random.uniform(1, 9), 1), closes=3, penalty=0.777, customer="NS"[at % 2])
        for at in range(9)
    ]
    return tables(
        links,
        orders,
        transfers=[{"from_mode": "road", "to_mode": "rail", "two_way": "yes", "cost_per_teu": 3.333}],
        settings=settings(**{"currency": "EUR", "margin": "12.5%", "carbon_price": 83.33} | more),
        scenarios=[
            {"scenario": "mixed", "change": "cost", "value": "-23.3%", "mode": "rail"},
            {"scenario": "mixed", "change": "carbon_price", "value": "+51.7"},
            {"scenario": "more", "change": "volume", "value": "+7%"},
        ],
    )


def test_a_half_goes_up_as_in_decimal_arithmetic():
    random = Random(1)
    for _ in range(2000):
        rate, count = Decimal(random.randrange(10**7)) / 1000, random.randrange(-99, 99)
        wanted = (rate * count).quantize(Decimal("0.01"), ROUND_HALF_UP)
        assert Decimal(str(rounded(float(rate) * count, 2))) == wanted


def test_parts_add_up_and_nothing_stays_nothing():
    assert apportioned([0.0, 0.334, 0.333, 0.333], 1.0, 2) == [0, 0.34, 0.33, 0.33]
    assert apportioned([0.506, 0.507, 0.0, -0.013], 1.0, 2) == [0.5, 0.51, 0, -0.01]


@pytest.mark.parametrize("seed", range(3))
def test_a_plan_shows_one_amount_everywhere(seed, tmp_path):
    result = ff.plan(study(odd_tables(seed)), "O1", out=tmp_path)
    routes = {row["Route"]: row for row in sheet_rows(tmp_path, "Pareto routes")}
    legs, lines = sheet_rows(tmp_path, "Legs"), sheet_rows(tmp_path, "Price lines")
    for option in result.to_dict()["options"][:3]:
        name = f"{option['letter']} ({option['name']})"
        row = routes[name]
        assert (row["Freight price"], row["Cost"]) == (
            cents(option["route"]["freight_price"]),
            cents(option["route"]["cost"]),
        )
        assert (
            row["Travel"] + row["Handling"] + row["Waiting"] == row["Freight price"] == row["Own cost"] + row["Margin"]
        )
        assert row["Freight price"] + row["Storage"] + row["Penalty"] == row["Cost"]
        assert row["Total to pay"] - row["Freight price"] == row["Total cost"] - row["Cost"] == row["Carbon charge"]
        assert sum(one["Cost"] for one in legs if one["Route"] == name) == row["Freight price"]
        assert sum(one["Amount"] for one in lines if one["Route"] == name) == row["Freight price"]
        card = "Total to pay {:,.2f} EUR Freight price {:,.2f} Carbon charge {:,.2f}".format(
            row["Total to pay"], row["Freight price"], row["Carbon charge"]
        )
        assert card in text_of(tmp_path / "offer.html")
        assert card in text_of(tmp_path / "brief.html")
        assert f"{row['Total to pay']:,.2f}" in repr(result)


@pytest.mark.parametrize("seed", range(3))
def test_a_books_totals_are_the_sums_of_its_rows(seed, tmp_path):
    loaded = study(odd_tables(seed))
    said = repr(ff.book(loaded, workers=1, out=tmp_path))
    orders, customers = sheet_rows(tmp_path, "Orders"), sheet_rows(tmp_path, "Customers")
    for column in ("Cost", "Carbon charge", "Freight price", "Margin", "Extra cost"):
        assert sum(row[column] for row in orders) == sum(row[column] for row in customers)
    cost, charge = (sum(row[column] for row in orders) for column in ("Cost", "Carbon charge"))
    [today] = (row for row in sheet_rows(tmp_path, "Abatement curve") if row["Note"])
    assert sum(row["Cost"] for row in sheet_rows(tmp_path, "Modes")) == today["Cost"] == cost
    assert f"Cost {cost:,.2f} EUR" in text_of(tmp_path / "summary.html")
    assert f"{charge:,.2f} EUR" in said
    assert f"total cost of {cost + charge:,.2f} EUR" in repr(ff.allocate(loaded, points=1, workers=1))

    ff.compare(loaded, workers=1, out=tmp_path)
    bills = {}
    for row in sheet_rows(tmp_path, "Orders"):
        bills[row["Scenario"]] = bills.get(row["Scenario"], 0) + row["Cost"] + row["Carbon charge"]
    assert bills["base"] == cost + charge
    for row in sheet_rows(tmp_path, "Causes"):
        causes = sum(row[name] for name in ("Rerouting and delay", "Changed rates", "Carbon charge", "Volume"))
        by_customer = sum(
            one["Total cost"] for one in sheet_rows(tmp_path, "Customers") if one["Scenario"] == row["Scenario"]
        )
        assert causes == by_customer == row["Total cost"] == bills[row["Scenario"]] - bills["base"]


@pytest.mark.parametrize(("currency", "shown"), [("EUR", "586.33"), ("JPY", "586"), ("KWD", "586.333"), ("", "586.33")])
def test_the_price_as_shown_is_budget_enough(currency, shown):
    loaded = study(services((586.3334, 100), settings=settings(currency=currency)))
    assert (
        f"freight price of {shown} {currency}".strip() + ","
        in ff.plan(loaded, budget=shown).to_dict()["recommendation"]
    )
    with pytest.raises(ff.NoRouteError):
        ff.plan(loaded, budget=float(shown) - 0.01)


def test_typing_a_switch_price_makes_the_switch(tmp_path):
    loaded = study(services((1000, 4000), (1100, 1000), (1200.001, 500)))
    ff.plan(loaded, out=tmp_path)
    typed = [row["From price"] for row in sheet_rows(tmp_path, "Carbon price", 2)]
    assert typed == [0, Decimal("33.34"), Decimal("200.01")]
    assert "33.34 per tonne" in repr(ff.carbon(loaded))
    assert [ff.route(loaded, carbon_price=float(price)).to_frame().emissions_kg[0] for price in typed] == [
        4000,
        1000,
        500,
    ]


def test_the_customer_compares_totals_to_pay(tmp_path):
    """R1 has the lower freight price and the lower cost, but its carbon charge makes it the dearer."""
    content = services((1000, 4000), (1100, 1000, {"time_h": 9}), orders=[order(closes=3, penalty=1)])
    weights = [{"criterion": "cost", "weight": 1}]
    ff.plan(study(content | {"settings": settings(carbon_price=100), "weights": weights}), out=tmp_path)
    offer, brief = (text_of(tmp_path / name) for name in ("offer.html", "brief.html"))
    assert re.search("Option B Rail, direct[^·]* lowest price · least CO2 Total to pay 1,200.00", offer)
    assert (offer.count("it costs 200.00 less"), brief.count("it costs 200.00 less")) == (1, 2)
    assert "You pay 200.00 less for B than for A." in brief
    assert not re.search("dearer|cheapest", brief)


def test_surcharges_add_up_to_the_total_and_carry_the_margin(tmp_path):
    charges = {"fuel": "33.3333 CHF", "toll": "7.7777", "peak": "4%"}
    content = tables(
        [link("A", "Z", cost_per_teu=101.117)],
        [order(teu=3)],
        rates=[
            {"charge": name, "amount": amount, "per": "" if "%" in amount else "teu"}
            for name, amount in charges.items()
        ],
        currencies=[{"currency": "CHF", "rate": 1.07}],
        settings=settings(currency="EUR", margin=0.13, carbon_price_per_tonne=77.7),
    )
    ff.plan(study(content), out=tmp_path)
    offer = text_of(tmp_path / "offer.html")
    shown = {
        name: Decimal(re.search(rf"{name} ([\d.]+\d)", offer)[1])
        for name in ("Total to pay", "Base freight price", *charges, "Carbon charge")
    }
    assert shown.pop("Total to pay") == sum(shown.values())
    assert float(shown["fuel"]) == pytest.approx(3 * 33.333 * 1.07 * 1.13, abs=0.011)
    assert "1.07" in offer
    assert not re.search(r"33\.33|7\.77|101\.1|303\.35|13%|argin", offer)
