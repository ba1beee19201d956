"""Rates and orders as the trade writes them: boxes, charges, CO2 per box or tonne, missing distances, matrices."""

import json
import sys

import openpyxl
import pytest

import freightfront as ff
from freightfront.inputs import schema
from studies import link, order, settings, study, tables, workbook, write_csv


def without(row, *names):
    return {name: value for name, value in row.items() if name not in names}


def boxes(**volume):
    return [without(order(), "teu") | volume]


def route_of(content):
    return ff.route(study(content) if isinstance(content, dict) else content).to_dict()["route"]


def found(content, tmp_path):
    result = ff.check(write_csv(content, tmp_path / "study"))
    return "\n".join(map(str, result.faults)), "\n".join(map(str, result.warnings))


NO_TARIFF = {"modes": [{"mode": "rail", "speed_kmh": 50, "emission": 0.2}]}


@pytest.mark.parametrize(
    "volume",
    [
        {"containers": "3x20DV + 2 x 40HC"},
        {"containers": "2×40' HQ, 3×20'"},
        {"containers": "3 x 22G1; 1 x 45G1; 1 FEU"},
        {"quantity": "3*20ft & 2 FFE"},
        {"equipment": "20GP x 3 / 40HC x 2"},
        {"boxes_20": 3, "boxes_40": 2},
        {"20'": 3, "40HC": 2},
        {"Qty 20ft": 3, "40 ft containers": 2, "teu": 7},
        {"20DV": 3, "FEU": 2},
    ],
)
def test_one_order_however_its_boxes_are_written(volume):
    result = ff.route(
        study(tables([link("A", "Z", cost_per_20=100, cost_per_40=150)], boxes(**volume)) | NO_TARIFF)
    ).to_dict()
    assert [result["order"][name] for name in ("teu", "boxes_20", "boxes_40")] == [7, 3, 2]
    assert (result["route"]["cost"], result["route"]["cost_per_box"]) == (600, {"20": 100, "40": 150})


@pytest.mark.parametrize(
    "volume",
    [
        {"quantity": 5, "container type": "40HC"},
        {"containers": 5, "container size": 40},
        {"teu": 10, "equipment": "45G1"},
        {"FEU": 5},
        {"qty": "5 x 40HC"},
    ],
)
@pytest.mark.parametrize(
    "rate",
    [
        {"cost per 40ft": 300},
        {"Rate 40' (EUR)": 300},
        {"40HC": "300 €/40ft"},
        {"EUR/FFE": 300},
        {"cost per FEU": 300},
        {"cost per TEU": 9, "cost per FEU": 300},
        {"Freight rates (EUR per 45G1)": 300},
    ],
)
def test_five_forty_foot_boxes_at_300(volume, rate):
    route = route_of(tables([link("A", "Z") | rate], boxes(**volume)) | NO_TARIFF)
    assert (route["cost"], route["emissions_kg"], route["cost_per_box"]) == (1500, 200, {"40": 300})


def test_fixed_and_minimum_charges_by_hand():
    links = [link("A", "B", cost_per_teu=10, cost_per_40=15, cost_per_order=35), link("B", "Z", cost_per_order=70)]
    handling = [{"from_mode": "rail", "to_mode": "rail", "cost_per_teu": 2, "minimum charge": 84}]
    route = route_of(tables(links, boxes(containers="3x20DV + 2x40HC"), transfers=handling) | NO_TARIFF)
    assert (route["cost_breakdown"]["travel"], route["cost_breakdown"]["transfer"]) == (35 + 30 + 30 + 70, 84)
    # Own rates of 12 and 19 a box; the other 175 are shared out at 25 a TEU.
    assert route["cost_per_box"] == pytest.approx({"20": 37, "40": 69})


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (
            tables([link("A", "Z", cost_per_40=3)]) | NO_TARIFF,
            "the link from 'A' to 'Z' by 'rail' has rates per box only; give its boxes",
        ),
        (
            tables([link("A", "Z")], transfers=[{"from_mode": "origin", "to_mode": "rail", "cost_per_20": 3}]),
            "the transfer from 'origin' to 'rail' has rates per box",
        ),
        (
            tables([link("A", "Z", **{"cost per container": 3})]),
            "which size of box; call it cost_per_20 or cost_per_40",
        ),
        (tables([link("A", "Z")], boxes(containers=10)), "does not say of which kind the boxes are"),
        (
            tables([link("A", "Z")], boxes(containers="2x40HC + 1x53HC")),
            "has '1x53hc', which is no count of a known kind",
        ),
        (
            tables([link("A", "Z")], boxes(containers="2x40HC", teu=2)),
            "disagrees with the order's boxes, which come to 4 TEU",
        ),
        (tables([link("A", "Z")], boxes(boxes_40=2.5)), "not a whole number of boxes"),
        (tables([link("A", "Z", cost_per_teu="600 €/40ft")]), "each size has a column of its own"),
        (tables([link("A", "Z", **{"co2 (kg)": 20})]), "If the figures really are"),
        (
            tables([without(link("A", "Z"), "distance_km")]),
            "no distance, from which its rate and time and CO2 would be computed",
        ),
        (
            tables([link("A", "Z")]) | {"modes": [{"mode": "rail", "speed_kmh": 9, "cost_per_teu_km": 1}]},
            "34.70 g/tkm for rail (27.79 in use",
        ),
    ],
)
def test_faults_ask_for_what_is_missing(content, words, tmp_path):
    assert words in found(content, tmp_path)[0]


def test_a_box_with_no_rate_has_no_route_and_a_link_out_of_the_way_asks_for_nothing():
    with pytest.raises(ff.NoRouteError, match="takes a 20 ft dry box"):
        route_of(tables([link("A", "Z", cost_per_40=3)], boxes(containers="1x20DV")) | NO_TARIFF)
    assert route_of(tables([link("A", "Z", cost_per_teu=4), link("Z", "B", cost_per_40=3)]) | NO_TARIFF)["cost"] == 40


@pytest.mark.parametrize(
    "header", ["co2 (kg/TEU)", "kgCO2e per TEU", "emission_per_teu", "Emissions in kg per TEU", "emission (kg/TEU)"]
)
def test_co2_for_the_whole_link_is_not_multiplied_by_its_length(header):
    assert route_of(tables([link("A", "Z", **{header: 35})]))["emissions_kg"] == 350


@pytest.mark.parametrize(
    "factor", [{"emission": "34.70 g/tkm"}, {"gCO2e per tonne-km": 34.7}, {"co2 (kg/t·km)": 0.0347}]
)
def test_factors_per_tonne_km(factor, tmp_path):
    content = tables([link("A", "Z")]) | {"modes": [{"mode": "rail", "speed_kmh": 9, "cost_per_teu_km": 1} | factor]}
    assert route_of(content)["emissions_kg"] == pytest.approx(10 * 10 * 100 * 0.0347)
    result = ff.plan(study(content | {"settings": settings(tonnes_per_teu=14)}), out=tmp_path)
    assert (result.to_dict()["routes"][0]["emissions_kg"], result.to_dict()["tonnes_per_teu"]) == (
        pytest.approx(485.8),
        14,
    )
    for output in (repr(result), (tmp_path / "brief.html").read_text("utf-8")):
        assert "at 14 tonnes per TEU" in output


PLACES = {
    "Chongqing": (29.56, 106.55),
    "Shanghai": (31.23, 121.49),
    "Rotterdam": (51.95, 4.14),
    "Duisburg": (51.43, 6.76),
}
ZONES = dict.fromkeys(PLACES, "Asia/Shanghai") | {"Rotterdam": "Europe/Amsterdam", "Duisburg": "Europe/Berlin"}


def china_to_duisburg():
    def leg(start, end, mode, rate, days):
        return {
            "POL": start,
            "POD": end,
            "Travel Mode": mode,
            "Rate in USD per 40ft": rate,
            "Transit time in days": days,
        }

    legs = [
        leg("Chongqing", "Duisburg", "rail", 7200, 16),
        leg("Chongqing", "Shanghai", "rail", 900, 3),
        leg("Shanghai", "Rotterdam", "sea", 2400, 32),
        leg("Rotterdam", "Duisburg", "rail", 380, 0.5),
    ]
    times = [("Wed", "10:00"), ("Tue", "18:00"), ("Sun", "12:00"), ("Mon-Fri", "20:00")]
    return {
        "links": legs,
        "timetable": [
            {"Ship From": one["POL"], "endTerminal": one["POD"], "mode": one["Travel Mode"], "Days": days, "ETD": etd}
            for one, (days, etd) in zip(legs, times, strict=True)
        ],
        "modes": [
            {"mode": "rail", "co2": "34.70 g/tkm", "detour": 1.33},
            {"mode": "sea", "co2": "19.77 g/tkm", "detour": "sea"},
        ],
        "transfers": [
            {"from_mode": "rail", "to_mode": "sea", "two_way": "yes", "cost per 40ft": 150, "fixed_hours": 12}
        ],
        "nodes": [
            {"node": node, "lat": lat, "lon": lon, "timezone": ZONES[node]} for node, (lat, lon) in PLACES.items()
        ],
        "orders": [
            {
                "order": "A",
                "origin": "Chongqing",
                "destination": "Duisburg",
                "containers": "10 x 40HC",
                "departure": "2027-03-01 08:00",
            }
        ],
        "settings": settings(currency="USD"),
    }


def test_china_to_duisburg_by_hand(run, tmp_path):
    from searoute import searoute

    workbook(china_to_duisburg()).save(tmp_path / "study.xlsx")
    result = run("plan", tmp_path / "study.xlsx", "--out", tmp_path, "--with-time", "--verify")
    assert (result.status, result.err) == (0, "")
    sea, rail = json.loads((tmp_path / "result.json").read_text())["routes"]
    # The train leaves on Wed 3 March at 10:00 and takes 16 days; Duisburg is 7 h behind. The great circle is 8,110 km.
    assert (rail["cost"], rail["cost_per_box"], rail["arrival"]) == (72_000, {"40": 7200}, "2027-03-19T03:00:00+01:00")
    assert (rail["distance_km"], rail["distance_estimated"]) == (pytest.approx(1.33 * 8110, rel=1e-3), True)
    assert rail["emissions_kg"] == pytest.approx(20 * 10 * 0.0347 * rail["distance_km"])
    # In Shanghai on Fri 5 March; the ship of Sun 7 March is in Rotterdam on Thu 8 April at 06:00, in summer time.
    assert (sea["cost"], sea["arrival"]) == (10 * (900 + 150 + 2400 + 150 + 380), "2027-04-09T08:00:00+02:00")
    # searoute's own length leaves out the 32 km between the ports and its lanes.
    by_sea = searoute(PLACES["Shanghai"][::-1], PLACES["Rotterdam"][::-1]).properties["length"] + 32
    assert sea["emissions_kg"] == pytest.approx(200 * (0.01977 * by_sea + 0.0347 * 1.33 * (1444 + 190)), rel=1e-3)
    cells = " ".join(
        str(cell) for row in openpyxl.load_workbook(tmp_path / "report.xlsx")["Summary"].values for cell in row
    )
    for output in (result.out, cells, (tmp_path / "brief.html").read_text("utf-8")):
        for words in ("10 × 40HC (20 TEU)", "USD per 40HC", "estimated from coordinates"):
            assert words in output


def test_a_way_by_sea_without_the_extra_says_how_to_get_it(monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, "searoute", None)
    assert found(china_to_duisburg(), tmp_path)[0].endswith('run pip install ".[sea]"')


def test_with_no_distance_at_all_figures_per_km_are_unknown(run, tmp_path):
    links = [
        {"from": "A", "to": "Z", "mode": mode, "cost_per_teu": rate, "time_h": 5, "emission_per_teu": kg}
        for mode, rate, kg in (("road", 5, 9), ("rail", 7, 2))
    ]
    folder = write_csv(tables(links), tmp_path / "study")
    plan, book = (run(command, folder, "--out", tmp_path / command, "--json").json for command in ("plan", "book"))
    assert [(route["distance_km"], route["emissions_kg"]) for route in plan["routes"]] == [(None, 90), (None, 20)]
    assert (book["curve"][0]["teu_km"]["road"], book["modes"][0]["teu_km"], book["total"]["cost"]) == (None, None, 50)
    assert "transport work by road is unknown" in (tmp_path / "book" / "summary.html").read_text("utf-8")
    assert "unknown" in next(
        openpyxl.load_workbook(tmp_path / "plan" / "report.xlsx")["Legs"].iter_rows(min_row=2, values_only=True)
    )


@pytest.mark.parametrize(
    ("swapped", "words"),
    [("ABZ", "latitude and longitude seem to be swapped"), ("B", "of 'B' seem to be swapped"), ("", None)],
)
def test_swapped_coordinates_are_caught_by_the_stated_distances(swapped, words, tmp_path):
    places = {"A": (51.9, 4.1), "B": (51.4, 6.8), "Z": (51.9, 10.0)}
    nodes = [
        dict(zip(("node", "lat", "lon"), (node, *place[:: -1 if node in swapped else 1]), strict=True))
        for node, place in places.items()
    ]
    _, warnings = found(
        tables([link("A", "B", km=215), link("B", "Z", km=250), link("A", "Z", km=430)], nodes=nodes), tmp_path
    )
    assert words in warnings if words else warnings == ""


def test_a_matrix_per_mode(tmp_path):
    def matrix(name, *rows):
        for row in rows:
            (book[name] if name in book else book.create_sheet(name)).append(row)

    content = tables([], transfers=[{"from_mode": "road", "to_mode": "rail", "two_way": "yes"}])
    del content["modes"][1]["cost_per_teu_km"]
    book = workbook(without(content, "links"))
    matrix("Road km", ["", "A", "B", "Z"], ["A", 0, 10, "-"], ["B", 12, 0, None], ["Z", "–", 90, 0])
    matrix(
        "rail distances",
        ["Distances of 2026"],
        ["miles", "A", "B", "Z"],
        ["A", "-", "-", 500],
        ["B", None, "-", 100],
        ["Z"],
    )
    matrix("rail cost per TEU", [None, "A", "B", "Z"], ["A", "", "", 700], ["B", "", "", 30], ["Z", 700, 40])
    book.save(tmp_path / "study.xlsx")
    result = ff.check(tmp_path / "study.xlsx")
    assert [warning.message for warning in result.warnings] == [
        "is filled on one side of its diagonal only, so each link is taken to run both ways"
    ]
    route = route_of(result.study)
    assert (len(result.study.network.links), route["cost"], route["distance_km"]) == (7, 400, pytest.approx(170.9344))
    book["Road km"]["C2"] = "ten"
    book.save(tmp_path / "study.xlsx")
    assert str(ff.check(tmp_path / "study.xlsx").faults[0]).startswith(
        "Road km, row 2, column B: 'ten' is not a number"
    )


def test_a_matrix_beside_the_links_table(tmp_path):
    folder = write_csv(
        tables([link("A", "B", "road", 10)], transfers=[{"from_mode": "road", "to_mode": "rail"}]), tmp_path
    )
    (folder / "distance_rail.csv").write_text("km,B,Z\nB,-,100\nZ,100,-\n")
    (folder / "road.csv").write_text(",A,Z\nA,-,1\nZ,1,-\n")
    assert route_of(folder)["cost"] == 600
    assert "road.csv: is not read, because links.csv has the links by 'road'" in map(str, ff.check(folder).warnings)


@pytest.mark.parametrize(
    "headers",
    [
        ["Ship From", "Ship To", "Travel Mode", "Distance in km", "Costs in €/TEU", "Time in hours", "Service number"],
        ["startTerminal", "endTerminal", "transportModes", "distancesKm", "costs", "travelTimeHours", "serviceID"],
        ["POL", "POD", "Mode of transport", "Sailing distance (km)", "Costs in €", "Transit times (h)", "Services"],
        ["Origin city", "Destination port", "Mode type", "KM", "Freight rates", "Durations", "service code"],
    ],
)
def test_headers_by_their_pattern(headers):
    route = route_of(tables([dict(zip(headers, ["A", "Z", "rail", 100, 7, 3, "S1"], strict=True))]))
    assert (route["cost"], route["distance_km"], route["transit_hours"], route["legs"][0]["service"]) == (
        70,
        100,
        3,
        "S1",
    )


def test_a_loose_header_gives_way_and_is_passed_over_where_nothing_fits(tmp_path):
    faults, warnings = found(tables([link("A", "Z", **{"from name": "Aarau", "costs": "see contract"})]), tmp_path)
    assert (faults, warnings.count("is not read")) == ("", 2)


def test_bare_headers_get_one_warning_and_a_dead_tariff_another(run, tmp_path):
    links = [
        {"from": "A", "to": "Z", "mode": "rail", "Distance": 100, "TransitTime": 3, "cost_per_teu": 9, "colour": "red"}
    ]
    _, warnings = found(tables(links, boxes(quantity=10)), tmp_path)
    assert (
        "'Distance' in links.csv as km; 'TransitTime' in links.csv as hours; 'quantity' in orders.csv as TEU"
        in warnings
    )
    assert (warnings.count("no unit is named"), warnings.count("no link uses the tariff of 'rail'")) == (1, 1)
    for command in ("plan", "book"):
        run(command, tmp_path / "study", "--out", tmp_path)
        book = openpyxl.load_workbook(tmp_path / "report.xlsx")
        assert any("column colour: is not read" in str(cell.value) for cell in book["Study warnings"]["A"])
        assert any("read with 3 warnings" in str(cell.value) for cell in book["Summary"]["A"])


NEWER = [
    (table.name, column.name)
    for table in (schema.LINKS, schema.MODES, schema.TRANSFERS, schema.ORDERS, schema.NODES)
    for column in table.columns
    if column.newer and column.kind in ("number", "fuzzy", "moment", "zone")
]


@pytest.mark.parametrize(("table", "column"), NEWER)
def test_a_newer_column_that_holds_something_else_is_passed_over_with_a_warning(table, column, tmp_path):
    content = tables(
        [link("A", "Z", cost_per_teu=50, emission=1, cost_per_20=50, cost_per_40=100)],
        transfers=[{"from_mode": "rail", "to_mode": "road", "cost_per_teu": 1, "cost_per_20": 1, "cost_per_40": 2}],
        nodes=[{"node": "A"}, {"node": "Z"}],
    )
    content[table][0][column] = "ask sales"
    checked = ff.check(write_csv(content, tmp_path / "s"))
    assert not checked.faults
    assert any(warning.column == column and "is not read" in warning.message for warning in checked.warnings)
    assert route_of(checked.study)["cost"] == 500


def test_a_box_rate_that_is_no_number_is_named_as_such(tmp_path):
    [fault] = ff.check(write_csv(tables([link("A", "Z", cost_per_20="ask", cost_per_40=100)]), tmp_path / "s")).faults
    assert (fault.row, fault.column, fault.value) == (2, "cost_per_20", "ask")


@pytest.mark.parametrize(
    ("cells", "teu", "boxes"),
    [
        ({"volume (FFE)": 3}, 6, [(3, 40)]),
        ({"Volume in FFE": 2.5}, 5, []),
        ({"teu": "1.5 FFE"}, 3, []),
        ({"containers": "40HC"}, 2, [(1, 40)]),
        ({"volume": "20'"}, 1, [(1, 20)]),
        ({"containers": "40HC + 2x20DV"}, 4, [(1, 40), (2, 20)]),
        ({"containers": "40HC", "quantity": 3}, 6, [(3, 40)]),
    ],
)
def test_forty_foot_equivalents_and_single_boxes(cells, teu, boxes):
    row = {name: cell for name, cell in order().items() if name != "teu"} | cells
    read = study(tables([link("A", "Z")], [row])).orders["A"]
    assert (read.teu, [(one.number, one.feet) for one in read.boxes]) == (teu, boxes)


@pytest.mark.parametrize("text", ["40", "20 containers", "40ft boxes", "20DV/40HC", "3x20DV/40HC", "2x40HC +"])
def test_what_is_not_one_box(text):
    with pytest.raises(ff.InputError, match=r"which kind|known kind|no whole number"):
        study(tables([link("A", "Z")], [order(teu=None, containers=text)]))
