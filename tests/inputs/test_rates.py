"""Kinds of box, the rates and currencies tables, and what `check` and "no route" say of them. Figures are by hand."""

import csv
from datetime import date
from random import Random

import pytest

import freightfront as ff
from freightfront.inputs.cells.boxes import accepted_kinds, box_kind
from freightfront.model.price_lines import exchange_rates, price_lines
from studies import link, order, settings, study, tables, workbook, write_csv

LANE = {"from": "A", "to": "Z"}
EURO = {
    "settings": settings(currency="EUR"),
    "currencies": [{"currency": "USD", "rate": 0.9}, {"currency": "CHF", "rate": 1.1}],
}


def rated(*rows, boxes="1x20DV", links=None, **more):
    """With no row that counts, the link's tariff is 50 a TEU."""
    orders = [order(teu=None, containers=boxes, customer="North") if boxes else order(teu=3)]
    return tables(links or [link("A", "Z")], orders, **({"rates": list(rows)} if rows else {}), **more)


def route(content, **flags):
    return ff.route(study(content) if isinstance(content, dict) else content, **flags).to_dict()["route"]


def found(content, folder):
    checked = ff.check(write_csv(content, folder))
    return "\n".join(map(str, checked.faults)), "\n".join(map(str, checked.warnings))


@pytest.mark.parametrize(
    ("kind", "names"),
    [
        ("20 ft dry", "20DC 20DRY 20GP 20' 22G1 22GP 20G1"),
        ("20 ft high cube", "20HC 25G1"),
        ("40 ft dry", "40DV 42G1 FEU 40ft"),
        ("40 ft high cube", "40HQ 40HDRY 45G1 45GP 40'HC"),
        ("45 ft high cube", "45HC 45HDRY 45' 45DV L5G1 LEG1"),
        ("30 ft dry", "30ft 32G1"),
        ("40 ft reefer", "40RF 40RH 40HREEF 45R1 42R1 45RT"),
        ("45 ft reefer", "45RF L5R1"),
        ("20 ft tank", "20TK 22T6 22K2"),
        ("20 ft open top", "20OT 22U1"),
        ("40 ft flat rack", "40FR 42P3"),
    ],
)
def test_the_trades_names_for_boxes(kind, names):
    assert {name: str(box_kind(name).box) for name in names.split()} == dict.fromkeys(names.split(), kind)


def test_the_json_names_every_kind_of_an_order():
    loaded = study(rated(boxes="45HC + 2 x 40 RF", links=[link("A", "Z", accepts="all")]))
    found = ff.route(loaded).to_dict()
    assert (found["order"]["containers"], found["order"]["teu"]) == ("1x45HC + 2x40RF", 6.25)
    assert found["route"]["cost_per_box"] == {"40": 100, "45": 112.5}


def test_what_accepts_lists():
    assert sorted(map(str, accepted_kinds("20' 45' / 40 RF"))) == [
        "20 ft dry",
        "20 ft high cube",
        "40 ft reefer",
        "45 ft high cube",
    ]


@pytest.mark.parametrize(
    ("content", "cost"),
    [
        (rated({"amount": 9}, {"mode": "rail", "amount": 8}, LANE | {"amount": 7}), 7),
        (rated(LANE | {"amount": 7}, {"customer": "NORTH", "amount": 9}), 9),
        (rated({"amount": 9}, {"box": "40DV", "amount": 8}, boxes="40HC"), 8),
        (rated({"40DV": 8, "40HC": 7}, boxes="40HC + 40DV"), 15),
        (rated({"40HC": 7}, boxes="40DV"), 100),
        (rated({"amount": 9}, {"amount": 8, "valid_from": "2027-03-01"}, {"amount": 1, "valid_from": "2027-03-02"}), 8),
        (rated({"amount": 8, "valid_to": "2027-03-01"}), 8),
        (rated({"amount": 8, "valid_from": "1900-01-01", "valid_to": "9999-12-31"}), 8),
        (rated({"amount": 8, "per": "TEU"}, boxes="1x45HC", links=[link("A", "Z", accepts="45")]), 18),
        (rated({"rate per TEU": 8}, boxes=None), 24),
        (rated({"amount": "8 EUR/TEU"}, boxes="40HC"), 16),
        (rated({"amount": 30, "per": "order"}, {"charge": "fuel", "amount": "10%"}, boxes="3x20DV"), 30),
        (rated({"charge": "fuel", "amount": "10%"}, links=[link("A", "Z", minimum_cost=80, cost_per_order=5)]), 85),
        (rated({"charge": "fuel", "amount": 10, "per": "percent"}), 55),
        (rated({"charge": "rebate", "amount": -20}), 30),
        (rated({"charge": "rebate", "amount": -70}), 0),
        (rated({"charge": "doc", "20DV": 5, "40DV": 7, "per": "PER_DOC"}, boxes="2x20DV + 1x40HC"), 207),
        (
            rated(
                {"charge": "plug", "box": "reefer", "amount": 5}, boxes="40RF", links=[link("A", "Z", accepts="all")]
            ),
            105,
        ),
        (rated({"amount": 100, "currency": "USD"}, {"charge": "x", "amount": "0 XYZ"}, **EURO), 90),
        (rated({"20DV (CHF)": 100}, {"charge": "x", "20DV (CHF)": "$10"}, **EURO), 119),
        (rated(links=[link("A", "Z", cost_per_teu="100 CHF", cost_per_order="10 USD")], **EURO), 119),
        (rated(links=[link("A", "Z", cost_per_teu=100, currency="CHF")], **EURO), 110),
        (rated(links=[link("A", "Z", **{"rate (USD/TEU)": 100})], **EURO), 90),
        (rated(transfers=[{"from": "origin", "to": "rail", "cost_per_teu": 10, "currency": "USD"}], **EURO), 59),
        (
            rated(
                transfers=[{"from": "origin", "to": "rail", "cost_per_40": 8}],
                boxes="45HC",
                links=[link("A", "Z", accepts="45")],
            ),
            121.5,
        ),
        (
            rated(
                links=[link("A", "Z", rate=7, valid_to="2027-02-28"), link("A", "Z", rate=8, valid_from="2027-03-01")]
            ),
            8,
        ),
        (rated(links=[link("Z", "A", two_way="yes", **{"40DV": 7, "40RF": 9})], boxes="40RF + 40HC"), 16),
        (rated({"amount": 5}, links=[link("A", "Z", box="20DV", rate=7)]), 5),
        (rated({"amount": 5}, departures=[LANE | {"departs": "Mon 18:00", "cost_per_teu": 6}]), 6),
    ],
)
def test_which_row_counts_and_what_it_comes_to(content, cost, tmp_path):
    workbook(content).save(tmp_path / "study.xlsx")
    for source in (content, tmp_path / "study.xlsx", write_csv(content, tmp_path / "csv")):
        assert route(source)["cost"] == pytest.approx(cost)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (rated(LANE | {"amount": 7}, {"mode": "rail", "to": "Z", "amount": 8}), "ties with row 2 for the base rate"),
        (rated({"40RF": 7, "40RH": 8}), "ties with another of its own amounts"),
        (rated({"amount": "7 THB"}, **EURO), "give THB a row in the table currencies"),
        (rated({"amount": "7 USD", "currency": "CHF"}, **EURO), "is in USD, but its row says CHF"),
        (rated({"amount": "8%"}), "is a base rate"),
        (rated({"amount": "7 plus fuel"}), "says more than an amount"),
        (rated({"amount": "700-900"}), "is no amount"),
        (rated({"amount": 7, "per": "tonne"}), "is no basis that can be priced"),
        (rated({"amount": 7, "box": "53ft"}), "is no kind of box"),
        (rated({"amount": 7, "mode": "rial"}), "did you mean 'rail'"),
        (rated({"amount": 7, "valid_to": "soon"}), "is not a date"),
        (rated({"charge": "fuel", "amount": 7}, boxes=None), "has rates per box; give its boxes"),
        (
            rated({"mode": "road", "amount": 7})
            | {"modes": [{"mode": mode, "speed_kmh": 9, "emission": 1} for mode in ("rail", "road")]},
            "the link has no rate",
        ),
        (rated(links=[link("A", "Z", accepts="20, 40 if empty")]), "is no kind of box"),
        (rated(**EURO | {"currencies": [{"currency": "EUR", "rate": 2}]}), "must be 1"),
        (rated({"amount": 7}, scenarios=[{"scenario": "s", "change": "cost", "value": "-8"}]), "below zero"),
        (
            rated({"amount": 7}, scenarios=[{"scenario": "s", "change": "cost", "value": "+8", "charge": "fuel"}]),
            "is no surcharge",
        ),
    ],
)
def test_faults(content, words, tmp_path):
    assert words in found(content, tmp_path)[0]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (rated(LANE | {"amount": 7, "valid_to": "2027-04-30"}), "the base rate from 'A' to 'Z' runs out on 2027-04-30"),
        (rated(LANE | {"amount": 7, "valid_to": "2027-04-30"}, LANE | {"amount": 8, "valid_from": "2027-05-01"}), ""),
        (rated(LANE | {"amount": 7, "valid_to": "2027-06-30"}), ""),
        (
            rated({"from": "Z", "to": "A", "amount": "junk"}),
            "fits no link, so it is not used: there is none from 'Z' to 'A'",
        ),
        (rated(LANE | {"service": "AE7", "amount": 7}), "is the one from 'A' to 'Z' meant?"),
        (rated({"charge": "Ocean Freight", "amount": 7}), "is added as a surcharge"),
        (rated({"from": "A", "amount": 7}, {"mode": "rail", "amount": 8}, LANE | {"amount": 9}), ""),
        (rated({"amount": 7}, {"amount": 7}), ""),
        (rated({"carrier": "Ada", "phone": "12"}), "is not read"),
    ],
)
def test_what_check_says(content, words, tmp_path):
    faults, warnings = found(content, tmp_path)
    assert (faults, words in warnings, bool(warnings)) == ("", True, bool(words))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (
            rated(LANE | {"amount": 7, "valid_to": "2027-02-20"}, LANE | {"amount": 7, "valid_from": "2027-04-01"}),
            "no rate for a 20 ft dry box on 1 Mar 2027. Its rate ran out on 20 Feb 2027. The next starts on 1 Apr 2027",
        ),
        (
            rated(LANE | {"amount": 7, "valid_to": "2027-03-02"}, departures=[LANE | {"departs": "Wed 18:00"}]),
            "on 3 Mar 2027. Its rate ran out on 2 Mar 2027",
        ),
        (
            rated(LANE | {"amount": 7, "valid_to": "2027-02-20"}, links=[link("A", "Z", cost_per_order=9)])
            | {"modes": [{"mode": "rail", "speed_kmh": 9, "emission": 1}]},
            "ran out",
        ),
        (rated(links=[link("A", "Z", valid_to="2027-02-20")], boxes=None), "ran out on 20 Feb 2027"),
        (rated({"charge": "ETS", "amount": "on request"}), "the charge 'ETS' for a 20 ft dry box is on request"),
        (rated(boxes="20DV + 40RF"), "takes a 40 ft reefer box"),
        (
            rated(boxes="40HC", departures=[LANE | {"departs": "Wed 18:00", "accepts": "20"}]),
            "takes a 40 ft high cube box",
        ),
    ],
)
def test_no_route_names_the_rate_or_the_box(content, words):
    with pytest.raises(ff.NoRouteError, match=words):
        route(content)


def test_a_later_start_is_not_advised_onto_an_expired_rate():
    content = rated(LANE | {"amount": 7, "valid_to": "2027-03-01"})
    content["orders"] = [order(teu=None, containers="20DV", opens=100, storage=1)]
    assert ff.route(study(content)).to_dict()["later_start"] is None


def test_a_surcharge_per_order_does_not_go_with_split():
    with pytest.raises(ff.InputError, match=r"split: .* rates, row 2"):
        ff.allocate(study(rated({"charge": "doc", "amount": 7, "per": "order"})), split=True)


def test_each_line_of_a_price_leads_to_its_row():
    content = rated(
        {"mode": "rail", "40HC": "100 USD"},
        {"charge": "fuel", "mode": "road", "amount": "10%"},
        boxes="2x40HC",
        links=[
            link("A", "B", "road"),
            link("B", "C"),
            link("C", "Z", "water", cost_per_teu=1, cost_per_order="10 CHF"),
        ],
        departures=[
            {"from": "C", "to": "Z", "departs": "Tue 18:00"},
            {"from": "C", "to": "Z", "departs": "Mon 18:00", "cost_per_40": 1},
        ],
        transfers=[
            {"from": "road", "to": "rail", "cost_per_teu": 2},
            {"from": "rail", "to": "water", "cost_per_teu": 0},
        ],
        **EURO,
    )
    best = ff.route(study(content))._found.route
    assert [(line.part, pytest.approx(line.amount), *line.source) for line in price_lines(best)] == [
        ("base", 400, "modes", 2, ""),
        ("surcharge", 40, "rates", 3, ""),
        ("base", 8, "transfers", 2, ""),
        ("base", 180, "rates", 2, "USD"),
        ("base", 2, "departures", 3, ""),
        ("fixed", 11, "links", 4, "CHF"),
    ]
    assert exchange_rates(best) == {"CHF": 1.1, "USD": 0.9}


def test_a_carriers_export_in_its_own_layout(tmp_path):
    """14,000 rows, of which the links name few lanes. Each lane's price is summed here as its rows are made."""
    chance, rows, prices = Random(3), [], {}
    codes = ["USD", "EUR", "INR", "THB", "MYR", "PKR", "BDT", "LKR", "EGP", "NGN", "KES", "SAR"]
    worth = {code: 1 if code == "USD" else round(chance.uniform(0.001, 1.2), 4) for code in codes}
    for lane in ((f"IN{start:03}", f"DE{end:03}") for start in range(50) for end in range(35)):
        prices[lane] = 0
        for charge in ("BAS", "BAS", "DHC", "OHC", "DDF", "EXP", "PSS", "PSS"):
            before = rows[-1][6] if rows else None
            is_old = charge == "BAS" and before != "BAS"
            code, amount = "USD" if charge == "BAS" else chance.choice(codes), chance.randrange(0, 5000)
            cells = [f"{amount} {code}", f"{amount} {code}", "" if charge == "EXP" else f"{2 * amount} {code}", ""]
            days = ("01-Jan-2027", "28-Feb-2027") if is_old else ("01-Mar-2027", "31-Dec-2027")
            if charge == before == "PSS":
                rows.append(rows[-1])  # The export repeats it.
                continue
            basis = "PER_DOC" if charge == "DDF" else "PER_CONTAINER"
            rows.append([*lane, *days, "CY/CY", "FAK", charge, basis, *cells, "24 Days"])
            paid = {"EXP": 3, "DDF": 2}.get(charge, 1 + 2 * 2)
            prices[lane] += 0 if is_old else paid * amount * worth[code]
    named = chance.sample(sorted(prices), 12)
    content = tables(
        [link(*lane, "water", time_h=600) for lane in named],
        [order(f"O{at}", *lane, teu=None, containers="1x20DC + 2x40HQ") for at, lane in enumerate(named)],
        settings=settings(currency="USD"),
        currencies=[{"currency": code, "rate": rate} for code, rate in worth.items()],
    )
    with (write_csv(content, tmp_path) / "rates.csv").open("w", newline="") as file:
        header = [
            "POL",
            "POD",
            "Effective Date",
            "Expiry Date",
            "Service Mode",
            "Commodity Name",
            "Charge",
            "Rate Basis",
        ]
        csv.writer(file).writerows([[*header, "20DRY", "40DRY", "40HDRY", "45HDRY", "Transit Time"], *rows])
    checked = ff.check(tmp_path)
    assert (len(rows), checked.faults, [one for one in checked.warnings if one.bearing]) == (14_000, (), [])
    assert len(checked.warnings) < 30
    assert "13,904 rows on 1,738 lanes fit no link" in str(checked.warnings)
    costs = [row["route"]["cost"] for row in ff.book(checked.study, workers=1).to_dict()["orders"]]
    assert costs == pytest.approx([prices[lane] for lane in named])


def test_a_workbooks_percentages_and_dates(tmp_path):
    book = workbook(rated({"charge": "fuel", "amount": 0.08, "valid_from": date(2027, 3, 1)}))
    book["rates"]["B2"].number_format = "0%"
    book.save(tmp_path / "study.xlsx")
    assert route(tmp_path / "study.xlsx")["charges"] == [{"charge": "fuel", "amount": pytest.approx(4)}]
