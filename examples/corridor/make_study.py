"""Makes study.xlsx. Delete the old file and run this from anywhere; it gives the same tables every time."""

from datetime import datetime, timedelta
from itertools import combinations, pairwise
from math import asin, ceil, cos, radians, sin, sqrt
from pathlib import Path
from random import Random
from typing import Any

from freightfront.inputs.starter.examples import EXAMPLES
from freightfront.inputs.starter.writing import write_study

Row = dict[str, Any]

# Name in reports, latitude, longitude.
TERMINALS = {
    "Rotterdam": ("Rotterdam Maasvlakte", 51.95, 4.04),
    "Antwerp": ("Antwerp Deurganckdok", 51.29, 4.26),
    "Moerdijk": ("Moerdijk", 51.69, 4.59),
    "Tilburg": ("Tilburg", 51.59, 5.06),
    "Nijmegen": ("Nijmegen", 51.85, 5.83),
    "Venlo": ("Venlo", 51.39, 6.14),
    "Genk": ("Genk", 50.93, 5.50),
    "Liege": ("Liège Trilogiport", 50.73, 5.68),
    "Emmerich": ("Emmerich", 51.83, 6.26),
    "Duisburg": ("Duisburg Ruhrort", 51.45, 6.75),
    "Neuss": ("Neuss", 51.21, 6.70),
    "Cologne": ("Köln Niehl", 50.98, 6.98),
    "Bonn": ("Bonn", 50.76, 7.08),
    "Koblenz": ("Koblenz", 50.39, 7.59),
    "Mainz": ("Mainz", 50.02, 8.25),
    "Frankfurt": ("Frankfurt Osthafen", 50.11, 8.73),
    "Worms": ("Worms", 49.64, 8.38),
    "Mannheim": ("Mannheim", 49.50, 8.45),
    "Germersheim": ("Germersheim", 49.24, 8.38),
    "Karlsruhe": ("Karlsruhe", 49.02, 8.32),
    "Stuttgart": ("Stuttgart Hafen", 48.77, 9.26),
    "Strasbourg": ("Strasbourg", 48.57, 7.79),
    "Freiburg": ("Freiburg", 48.01, 7.84),
    "Ottmarsheim": ("Ottmarsheim", 47.79, 7.52),
    "Basel": ("Basel Kleinhüningen", 47.59, 7.59),
    "Aarau": ("Aarau", 47.39, 8.06),
    "Zurich": ("Zürich Niederglatt", 47.49, 8.50),
    "Domodossola": ("Domodossola", 46.08, 8.30),
    "Chiasso": ("Chiasso", 45.83, 9.03),
    "Busto": ("Busto Arsizio", 45.63, 8.82),
    "Novara": ("Novara", 45.46, 8.65),
    "Milan": ("Milano Segrate", 45.48, 9.27),
    "Genoa": ("Genova Pra'", 44.42, 8.78),
}
# Approximate kilometre marks on the Rhine, and the distance by water from each seaport to Nijmegen.
RHINE_KM = {
    "Nijmegen": 885, "Emmerich": 852, "Duisburg": 780, "Neuss": 740, "Cologne": 696, "Bonn": 658, "Koblenz": 596,
    "Mainz": 500, "Worms": 445, "Mannheim": 428, "Germersheim": 385, "Karlsruhe": 360, "Strasbourg": 294,
    "Ottmarsheim": 196, "Basel": 170,
}  # fmt: skip
TO_NIJMEGEN_KM = {"Rotterdam": 150, "Antwerp": 185}
BARGE_CALLS = "Nijmegen Emmerich Duisburg Neuss Cologne Koblenz Mainz Mannheim Karlsruhe Strasbourg Basel"
CANALS = (
    "Rotterdam-Moerdijk-65 Antwerp-Moerdijk-85 Moerdijk-Tilburg-55 Antwerp-Genk-100 Genk-Liege-40 "
    "Mainz-Frankfurt-40 Mannheim-Stuttgart-190 Nijmegen-Venlo-70"
)
SHUTTLES = {
    "Rotterdam": "Tilburg Venlo Duisburg Neuss Cologne Frankfurt Mannheim Stuttgart Strasbourg Basel Busto Novara",
    "Antwerp": "Genk Liege Duisburg Cologne Mannheim Strasbourg Basel Busto",
    "Venlo": "Cologne Busto",
    "Genk": "Novara",
    "Duisburg": "Mainz Mannheim Stuttgart Basel Busto Milan",
    "Cologne": "Mainz Karlsruhe Aarau Busto Novara",
    "Mainz": "Frankfurt Karlsruhe",
    "Mannheim": "Frankfurt Stuttgart Basel Busto Milan",
    "Karlsruhe": "Freiburg Domodossola",
    "Freiburg": "Basel Novara",
    "Strasbourg": "Basel",
    "Basel": "Aarau Zurich Chiasso Domodossola Busto",
    "Domodossola": "Novara",
    "Milan": "Chiasso Busto Novara Genoa",
    "Novara": "Genoa",
}
LONG_ROADS = (
    "Rotterdam-Duisburg Antwerp-Cologne Cologne-Frankfurt Cologne-Mannheim Mannheim-Basel Stuttgart-Zurich "
    "Basel-Chiasso Zurich-Chiasso Basel-Domodossola Milan-Genoa Novara-Genoa"
)
BARGE_KMH = 11
EUR_PER_CHF = 1.05
LOOP = "Lower Rhine loop"
LOOP_CALLS = ("Rotterdam", "Nijmegen", "Duisburg", "Neuss", "Cologne", "Koblenz")
DOOR_ORDERS = (("C37", "Rotterdam", "Heilbronn, DE", 8), ("C38", "Eindhoven, NL", "Bergamo, IT", 6))
CUSTOMERS = [f"Example {trade}" for trade in ("Chemicals", "Foods", "Machinery", "Paper", "Retail", "Textiles")]

random = Random(7)


def straight_km(first: str, second: str) -> float:
    (lat1, lon1), (lat2, lon2) = (map(radians, TERMINALS[node][1:]) for node in (first, second))
    return 12742 * asin(sqrt(sin((lat2 - lat1) / 2) ** 2 + cos(lat1) * cos(lat2) * sin((lon2 - lon1) / 2) ** 2))


def fuzzy(name: str, low: float, likely: float, high: float) -> Row:
    return {f"{name}_min": low, f"{name}_likely": likely, f"{name}_max": high}


def link(first: str, second: str, mode: str, km: float, likely_teu: int = 0, **more: Any) -> Row:
    space = fuzzy("capacity", round(0.75 * likely_teu), likely_teu, round(1.4 * likely_teu)) if likely_teu else {}
    return {"from": first, "to": second, "mode": mode, "distance_km": round(km), "two_way": "yes", **space, **more}


def barges() -> list[Row]:
    rows = [link(a, b, "barge", RHINE_KM[a] - RHINE_KM[b], random.randint(45, 90)) for a, b in pairwise(RHINE_KM)]
    for port, approach in TO_NIJMEGEN_KM.items():
        for call in BARGE_CALLS.split():
            km = approach + RHINE_KM["Nijmegen"] - RHINE_KM[call]
            # Low water above Koblenz makes the space there scarce.
            space = random.randint(70, 110) if RHINE_KM[call] > 550 else random.randint(30, 52)
            rows.append(link(port, call, "barge", km, space, service="direct"))
    return rows + [
        link(a, b, "barge", int(km), random.randint(32, 60)) for a, b, km in (c.split("-") for c in CANALS.split())
    ]


def trains() -> list[Row]:
    rows = []
    for start, ends in SHUTTLES.items():
        for end in ends.split():
            km = 1.24 * straight_km(start, end)
            alpine = (TERMINALS[start][1] > 46.5) != (TERMINALS[end][1] > 46.5)
            rate = round((45 + 0.40 * km + 40 * alpine) * random.uniform(0.92, 1.1))
            terms = {"cost_per_teu": rate, "time_h": round(3 + km / 42)}
            rows.append(link(start, end, "rail", km, random.randint(31, 72), **terms))
    for row in (row for row in rows if (row["from"], row["to"]) == ("Basel", "Zurich")):
        row["cost_per_teu"] = f"{round(row['cost_per_teu'] / EUR_PER_CHF)} CHF"
    return rows


def departures(links: list[Row]) -> list[Row]:
    """Trains leave in the evening, the more often the shorter they are. Direct barges sail twice or three times a
    week."""
    rows = []
    for one in links:
        ends = one["from"], one["to"]
        if one["mode"] == "road" or (one["mode"] == "barge" and ends in pairwise(RHINE_KM)):
            continue
        for start, end in (ends, ends[::-1]):
            if one["mode"] == "rail":
                patterns = (
                    ["Mon-Fri", "Mon-Sat"] if one["distance_km"] < 450 else ["Mon Wed Fri", "Tue Thu Sat", "Mon-Fri"]
                )
                times = {"departs": f"{random.randint(16, 22)}:{random.choice(['00', '30'])}", "cutoff_h": 2}
            else:
                patterns = (
                    ["Mon Wed Fri", "Tue Thu Sat"] if one["distance_km"] < 400 else ["Mon Thu", "Tue Fri", "Wed Sat"]
                )
                times = {"departs": f"{random.randint(12, 20)}:00", "cutoff_h": 4}
            way = {"from": start, "to": end, "mode": one["mode"], "service": one.get("service")}
            rows.append({**way, **times, "days": random.choice(patterns)})
    return rows + river_trips()


def river_trips() -> list[Row]:
    """Two barges a week each way call at every terminal on the Rhine, and cargo stays aboard."""
    rows = []
    for name, calls in (("upstream", list(RHINE_KM)), ("downstream", list(RHINE_KM)[::-1])):
        for number, day in enumerate((2, 5), 1):
            leaves = datetime(2027, 3, day, 6)
            for start, end in pairwise(calls):
                times = {"departs": f"{leaves:%H:%M}", "days": f"{leaves:%a}", "cutoff_h": 3}
                rows.append({"from": start, "to": end, "mode": "barge", **times, "trip": f"Rhine {name} {number}"})
                leaves += timedelta(hours=ceil(abs(RHINE_KM[start] - RHINE_KM[end]) / BARGE_KMH) + 2)
    return rows


def loop_km(call: str) -> int:
    """From Rotterdam."""
    return 0 if call == "Rotterdam" else TO_NIJMEGEN_KM["Rotterdam"] + RHINE_KM["Nijmegen"] - RHINE_KM[call]


def loop_links() -> list[Row]:
    """The loop sells Rotterdam to and from each of its calls, a little below the barge tariff."""
    return [
        link("Rotterdam", call, "barge", loop_km(call), service=LOOP, cost_per_teu=round(18 + 0.16 * loop_km(call)))
        for call in LOOP_CALLS[1:]
    ]


def loop_calls() -> list[Row]:
    """One barge makes a round trip a week. All its cargo shares the space on each stretch."""
    rows, arrives = [], None
    for week in range(8):
        departs = datetime(2027, 3, 4, 20) + timedelta(weeks=week)
        for here, onward in pairwise((*LOOP_CALLS, *LOOP_CALLS[-2::-1])):
            km = loop_km(onward) - loop_km(here)
            times = {"arrives": arrives, "departs": departs, "closes": departs - timedelta(hours=4)}
            vessel = {
                "vessel": "Example Heron",
                "mode": "barge",
                "service": LOOP,
                "voyage": f"{week + 9}{'U' if km > 0 else 'D'}",
            }
            rows.append({**vessel, "node": here, **times, **fuzzy("capacity", 60, 80, 110)})
            arrives = departs + timedelta(hours=ceil(abs(km) / BARGE_KMH))
            departs = arrives + timedelta(hours=4)
    return [*rows, {**vessel, "node": "Rotterdam", "arrives": arrives}]


def roads() -> list[Row]:
    near = [pair for pair in combinations(TERMINALS, 2) if straight_km(*pair) < 95]
    far = [tuple(pair.split("-")) for pair in LONG_ROADS.split()]
    return [link(a, b, "road", 1.28 * straight_km(a, b)) for a, b in [*near, *far]]


def orders() -> list[Row]:
    inland = [node for node in TERMINALS if straight_km("Rotterdam", node) > 190]
    trips = [("Rotterdam", "Milan", 56)]
    while len(trips) < 36:
        port, place, teu = random.choice(list(TO_NIJMEGEN_KM)), random.choice(inland), 2 * random.randint(4, 24)
        trips.append((port, place, teu) if random.random() < 0.7 else (place, port, teu))
    rows = []
    for number, (origin, destination, teu) in enumerate(trips):
        departure = datetime(2027, 3, 1, 7) + timedelta(days=number // 7)
        opens = departure + timedelta(days=1 + int(straight_km(origin, destination) / 600), hours=1)
        closes = opens + timedelta(days=random.randint(2, 4) if number else 3, hours=10)
        times = {"departure": departure, "window_start": opens, "window_end": closes}
        rates = {
            "storage_cost_per_teu_h": 0.4,
            "penalty_cost_per_teu_h": random.choice([1.5, 2, 3, 4]) if number else 2,
        }
        trip = {"order": f"C{number + 1:02}", "origin": origin, "destination": destination, "teu": teu}
        rows.append({**trip, **times, **rates, "customer": CUSTOMERS[number * number % 11 % 6]})
    for name, origin, destination, teu in DOOR_ORDERS:
        trip = {"order": name, "origin": origin, "destination": destination, "teu": teu}
        rows.append({**rows[0], **trip, "customer": "Example Machinery"})
    chilled = {"order": "R01", "destination": "Zurich", "teu": None, "containers": "3x40RF"}
    return [*rows, {**rows[0], **chilled, "customer": "Example Foods"}]


def rates() -> list[Row]:
    """Diesel on every truck, and this spring's low water on the direct barges that pass the shallows above Koblenz."""
    spring = {"valid_from": "2027-02-15", "valid_to": "2027-05-31"}
    low_water = {"mode": "barge", "service": "direct", "charge": "low water", "amount": 12, "per": "TEU", **spring}
    above = [call for call in BARGE_CALLS.split() if RHINE_KM[call] < RHINE_KM["Koblenz"]]
    return [
        {"mode": "road", "charge": "diesel", "amount": "8%"},
        *({end: call, **low_water} for call in above for end in ("to", "from")),
    ]


def scenarios() -> list[Row]:
    def row(scenario: str, change: str, value: str, mode: str | None = None, **where: str) -> Row:
        return {"scenario": scenario, "change": change, "value": value, "mode": mode, **where}

    def between(first: str, second: str) -> dict[str, str]:
        return {"from": first, "to": second, "two_way": "yes"}

    # The shallows lie between Koblenz and Mainz. The direct barges to each port above pass them too.
    above = [call for call in BARGE_CALLS.split() if RHINE_KM[call] < RHINE_KM["Koblenz"]]
    shallow = [between("Koblenz", "Mainz"), *({"service": "direct", "node": call} for call in above)]
    gotthard = [between("Basel", "Chiasso"), between("Duisburg", "Milan"), between("Mannheim", "Milan")]
    return [
        row("road carbon price", "carbon_price", "0"),
        row("road carbon price", "carbon_price", "600", "road"),
        row("cheaper rail", "cost", "-15%", "rail"),
        *(
            row("low water", change, value, "barge", **where)
            for where in shallow
            for change, value in (("capacity", "-40%"), ("cost", "+50%"))
        ),
        *(row("Alpine closure", "capacity", "0", "rail", **where) for where in (*gotthard, {"node": "Busto"})),
    ]


def tables() -> dict[str, list[Row]]:
    def mode(name: str, speed: float, base: float | None, per_km: float | None, *emission: float) -> Row:
        tariff = {"base_cost_per_teu": base, "cost_per_teu_km": per_km}
        supply = "100%" if name == "rail" else "19%"  # The trains are electric, and all else burns diesel.
        on_time, delay_h = {"road": ("90%", 1.5), "rail": ("65%", 5), "barge": ("60%", 12)}[name]
        more = {"fuel_supply": supply, "on_time": on_time, "delay_h": delay_h}
        more |= {} if name == "barge" else {"accepts": "20 40 45 40RF"}  # These barges have no plugs for reefers.
        return {"mode": name, "speed_kmh": speed, **tariff, **fuzzy("emission", *emission), **more}

    def transfer(first: str, second: str, **more: Any) -> Row:
        return {"from_mode": first, "to_mode": second, "two_way": "yes", "fuel_supply": "50%", **more}

    settings = {
        "currency": "EUR",
        "carbon_price_per_tonne": 150,
        "confidence": 0.8,
        "timezone": "Europe/Amsterdam",
        "horizon_days": 21,
        "waiting_cost_per_teu_h": 0.25,
        "free_hours": 48,
        "operator_name": "Example Intermodal (illustrative data)",
        "offer_terms": "Illustrative terms: prices are between the places named and exclude VAT and customs clearance. "
        "Payment within 30 days of the invoice.",
    }
    judgments = [
        ("cost", "emissions", 3),
        ("cost", "reliability", 2),
        ("cost", "transit_time", 4),
        ("emissions", "reliability", "1/2"),
        ("emissions", "transit_time", 2),
    ]
    links, book = barges() + trains() + roads(), orders()
    return {
        "links": links + loop_links(),
        "departures": departures(links),
        "calls": loop_calls(),
        "changes": [{"change": "cancelled", "from": "Antwerp", "on": "2027-03-06"}],  # An invented holiday there.
        "modes": [
            mode("road", 60, 35, 0.85, 0.70, 0.85, 1.05) | {"detour": 1.28, "door_km": 80, "direct_km": 1000},
            mode("rail", 40, None, None, 0.10, 0.16, 0.26),
            mode("barge", BARGE_KMH, 22, 0.17, 0.26, 0.34, 0.47),
        ],
        "transfers": [
            transfer("rail", "road", cost_per_teu=22, minutes_per_teu=2, fixed_hours=2, **fuzzy("emission", 2, 3, 5)),
            transfer("barge", "road", cost_per_teu=24, minutes_per_teu=3, fixed_hours=2, **fuzzy("emission", 3, 4, 6)),
            transfer("barge", "rail", cost_per_teu=30, minutes_per_teu=3, fixed_hours=4, **fuzzy("emission", 4, 6, 9)),
            transfer("rail", "rail", cost_per_teu=15, fixed_hours=4, **fuzzy("emission", 1, 2, 3)),
            transfer("barge", "barge", cost_per_teu=20, minutes_per_teu=3, fixed_hours=2, **fuzzy("emission", 3, 4, 6)),
            transfer("barge", "rail", node="Duisburg", cost_per_teu=22),
            transfer("barge", "rail", node="Basel", **fuzzy("capacity", 28, 38, 55)),
        ],
        "rates": rates(),
        "currencies": [{"currency": "CHF", "rate": EUR_PER_CHF}],
        "orders": book,
        "nodes": [{"node": node, "name": name, "lat": lat, "lon": lon} for node, (name, lat, lon) in TERMINALS.items()],
        "settings": [{"setting": name, "value": value} for name, value in settings.items()],
        "weights": [
            {"criterion": name, "weight": weight}
            for name, weight in (("cost", 5), ("emissions", 3), ("reliability", 2))
        ],
        "judgments": [{"first": a, "second": b, "times": times, "order": "C02"} for a, b, times in judgments],
        "scenarios": scenarios(),
    }


if __name__ == "__main__":
    write_study(Path(__file__).with_name("study.xlsx"), tables(), EXAMPLES["corridor"][1])
