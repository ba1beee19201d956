"""Random small studies that are hard on purpose: cycles, missing transfers, ties, free links and dear storage."""

from datetime import datetime, timedelta
from itertools import pairwise, product
from random import Random

from hypothesis import strategies as st

from studies import capacity, link, order, settings

MODES = ("road", "rail", "water")


def random_tables(seed):
    random = Random(seed)
    # Whole numbers tie often; tenths tie but for rounding; the others stress the solver's tolerances.
    step, top = random.choice([(1, 3), (1, 3), (0.1, 6), (0.1, 40), (0.0001, 99999), (12345.67, 9)])

    def amount():
        return round(step * random.randint(0, top), 4)

    def space():
        low = random.randint(4, 11)
        likely = low + random.randint(0, 3)
        return capacity(low, likely, likely + random.randint(0, 8)) if random.random() < 0.45 else {}

    def factor():
        low, likely, high = sorted(random.randint(0, 4 if top < 10 else 300) / 10 for _ in range(3))
        return {"emission_min": low, "emission_likely": likely, "emission_max": high}

    def sometimes(share, **cells):
        return cells if random.random() < share else {}

    nodes = ["A", *"BCDEF"[: random.randint(1, 5)], "Z"]
    modes = MODES[: random.choice([1, 2, 3, 3])]
    links = []
    for number in range(random.randint(len(nodes), 3 * len(nodes))):
        start, end = (nodes[number], nodes[number + 1]) if number < len(nodes) - 1 else random.sample(nodes, 2)
        own = (
            sometimes(0.6, cost_per_teu=amount())
            | sometimes(0.5, time_h=random.randint(0, 6))
            | sometimes(0.5, **factor())
        )
        row = link(start, end, random.choice(modes), random.randint(1, 4), service=f"s{number}", **own, **space())
        links.append(row | sometimes(0.5, two_way="yes"))
    transfers = [
        {"from_mode": first, "to_mode": second}
        | ({"node": node} if node else {})
        | sometimes(0.7, cost_per_teu=amount(), fixed_hours=random.randint(0, 2))
        | sometimes(0.4, minutes_per_teu=6, **factor())
        | space()
        for node, first, second in product([None, *nodes[1:3]], modes, modes)
        if random.random() < (0.2 if node or first == second else 0.7)
    ]
    opens = random.choice([None, 3, 8, 15, 30])
    closes = random.choice([None, (opens or 2) + random.randint(0, 4)])
    return {
        "links": links,
        "modes": [
            {"mode": mode, "speed_kmh": random.choice([1, 2, 3]), "cost_per_teu_km": amount(), **factor()}
            for mode in modes
        ],
        "transfers": transfers,
        "orders": [
            order(opens=opens, closes=closes, storage=round(amount() * random.choice([0.1, 1, 4]), 5), penalty=amount())
        ],
    }


def random_streets(seed):
    """With no window, and with links drawn out into chains that have dead ends. The order may start or end anywhere."""
    random, tables, links = Random(seed), random_tables(seed), []
    for number, row in enumerate(tables["links"]):
        stops = [row["from"], *(f"c{number}-{at}" for at in range(random.choice([0, 0, 1, 3]))), row["to"]]
        for start, end in pairwise(stops):
            odd = random.choice(tables["links"]) if random.random() < 0.15 else row
            links.append(odd | {"from": start, "to": end})
            for yard in range(random.choice([0, 0, 0, 1, 2])):
                links.append(row | {"from": end + "y" * yard, "to": end + "y" * (yard + 1), "two_way": "yes"})
    links = [row | {"service": f"s{number}"} for number, row in enumerate(links)]
    ends = random.sample(sorted({row[end] for row in links for end in ("from", "to")}), 2)
    return tables | {"links": links, "orders": [order("A", *random.choice([("A", "Z"), ends, ends]))]}


def random_mesh(seed):
    """Two or three ways at each of a few stages, for long fronts, with a window that some meet and others miss."""
    random = Random(seed)
    top, stages, links = random.choice([3, 3, 9, 999]), random.randint(3, 5), []
    nodes = [["A"], *([f"{side}{stage}" for side in "LR"] for stage in range(1, stages)), ["Z"]]
    for start, end in (pair for here, there in pairwise(nodes) for pair in product(here, there)):
        for service in range(random.choice([1, 1, 2])):
            hours, green, low = random.randint(0, 5), random.randint(0, top), random.randint(4, 9)
            own = {"time_h": hours, "emission": (top - green + random.randint(0, 1)) / 10, "service": f"s{service}"}
            own |= {"cost_per_teu": 2 * hours + 1 + green + random.randint(0, top // 3)}
            own |= capacity(low, low, random.randint(11, 13)) if random.random() < 0.3 else {}
            stops = [start, *([f"{start}-{end}-{service}"] if random.random() < 0.3 else []), end]
            links += [link(*pair, "road", 1, **own) for pair in pairwise(stops)]
    opens = random.randint(1, 4 * stages)
    rates = {"storage": random.choice([0, 0.5, 2]), "penalty": random.choice([0, 1, top])}
    return {
        "links": links,
        "modes": [{"mode": "road", "speed_kmh": 1, "cost_per_teu_km": 1, "emission": 1}],
        "orders": [order(opens=opens, closes=opens + random.randint(0, 4), **rates)],
    }


ZONES = ("Europe/London", "Europe/Amsterdam", "Europe/Amsterdam", "Asia/Baku")
DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


def random_timed_tables(seed):
    """With weekly and dated rows, trips, cut-offs, waiting, handling at the ends, deadlines and a change of the
    clocks."""
    random = Random(seed)
    step, top = random.choice([(1, 2), (1, 9), (0.1, 40), (7.31, 30)])

    def amount():
        return round(step * random.randint(0, top), 4)

    def sometimes(share, **cells):
        return cells if random.random() < share else {}

    def space():
        low = random.randint(5, 12)
        return sometimes(0.35, **capacity(low, low + 2, low + random.randint(2, 9)))

    nodes, modes = ["A", *"BCD"[: random.randint(1, 3)], "Z"], MODES[: random.choice([1, 2, 3])]
    start = datetime(2027, 3, random.choice([1, 19, 25]), random.choice([0, 7, 18]))
    horizon, zoned, trips = random.choice([4, 9, 16, 23]), random.random() < 0.4, random.choice([0, 0.5, 1])
    links, departures = [], []
    for number in range(random.randint(len(nodes), 2 * len(nodes))):
        ends = (nodes[number], nodes[number + 1]) if number < len(nodes) - 1 else random.sample(nodes, 2)
        own = sometimes(0.6, cost_per_teu=amount()) | sometimes(0.7, time_h=random.choice([0, 3, 6, 12, 30]))
        own |= sometimes(0.5, emission=random.randint(0, 4) / 10) | sometimes(0.3, two_way="yes")
        links.append(link(*ends, random.choice(modes), random.randint(1, 4), service=f"s{number}", **own, **space()))
        for hour in random.sample([0, 6, 12, 18], random.choice([0, 1, 1, 2])):
            way = ends[::-1] if "two_way" in own and random.random() < 0.4 else ends
            row = {"from": way[0], "to": way[1], "mode": links[-1]["mode"], "service": f"s{number}"}
            day = (start + timedelta(random.randint(0, horizon))).date()
            if random.random() < 0.25:
                row["departs"] = f"{day} {hour:02}:00"
            else:
                row |= {"departs": f"{hour:02}:00", "days": " ".join(random.sample(DAYS, 1 if horizon > 9 else 3))}
                row |= sometimes(0.2, **{random.choice(["valid_from", "valid_to"]): str(day)})
            row |= sometimes(0.4, cutoff_h=random.choice([1, 3, 6])) | sometimes(0.3, cost_per_teu=amount()) | space()
            row |= sometimes(0.15, time_h=random.choice([2, 24])) or sometimes(0.2, arrives="18:00 +1")
            departures.append(row | sometimes(trips, trip=random.choice(["Ada", "Ada", "Bea"])))
    transfers = [
        {"from_mode": first, "to_mode": second}
        | ({"node": node} if node else {})
        | sometimes(0.7, cost_per_teu=amount(), fixed_hours=random.choice([0, 1, 3]))
        | sometimes(0.4, minutes_per_teu=6, emission=random.randint(0, 3) / 10)
        | space()
        for node, first, second in product([None, *nodes[:2]], ("origin", *modes), (*modes, "destination"))
        if (first, second) != ("origin", "destination")
        and random.random() < (0.15 if node else 0.3 if first == "origin" or second == "destination" else 0.75)
    ]

    def later(*hours):
        chosen = random.choice(hours)
        return chosen and start + timedelta(hours=chosen)

    opens = later(None, None, 30, 100, 260)
    times = {
        "departure": start,
        "window_start": opens,
        "window_end": later(None, 26, 270, 270),
        "arrive_by": later(None, None, None, 50, 200),
    }
    times["window_end"] = times["window_end"] and max(times["window_end"], opens or start)
    waiting = {"waiting_cost_per_teu_h": random.choice([0.1, 1, 5]), "free_hours": random.choice([0, 0, 12, 48])}
    return {
        "links": links,
        "departures": departures,
        "modes": [
            {"mode": mode, "speed_kmh": random.choice([0.25, 1, 3]), "cost_per_teu_km": amount(), "emission": at / 10}
            for at, mode in enumerate(modes, 1)
        ],
        "transfers": transfers,
        "nodes": [
            {"node": node}
            | sometimes(zoned, timezone=random.choice(ZONES))
            | sometimes(0.25, waiting_cost_per_teu_h=random.choice([0, 0.5, 3]), free_hours=random.choice([0, 24]))
            for node in nodes
        ],
        "settings": settings(horizon_days=horizon, **sometimes(0.4, **waiting)),
        "orders": [order(storage=random.choice([0, 0.1, 1, 4]), penalty=random.choice([0, 0, 0.2, 3])) | times],
    }


def with_boxes(tables, seed, fixed=True):
    """The same study with its orders in boxes, and with rates per box, fixed and minimum charges, and CO2 per link."""
    random = Random(seed + 1)

    def charged(row):
        names = ("cost_per_20", "cost_per_40", *("cost_per_order", "minimum_cost") * fixed)
        return row | {
            name: random.randint(0, 60 if "_per_" in name else 400) / 2 for name in names if random.random() < 0.3
        }

    def in_boxes(row):
        forties = random.choice([0, row["teu"] // 2, row["teu"] // 3])
        return row | {"boxes_20": row["teu"] - 2 * forties, "boxes_40": forties}

    by_box = random.choice(tables["modes"])["mode"]
    links = []
    for row in map(charged, tables["links"]):
        if row["mode"] == by_box and "cost_per_teu" not in row:
            row[random.choice(["cost_per_20", "cost_per_40"])] = random.randint(1, 30)
        if random.random() < 0.3:
            row = {name: value for name, value in row.items() if "emission" not in name}
            row["emission_per_teu"] = random.randint(1, 9) / 10
        links.append(row)
    return tables | {
        "links": links,
        "modes": [
            {name: value for name, value in row.items() if row["mode"] != by_box or "cost" not in name}
            for row in tables["modes"]
        ],
        "transfers": list(map(charged, tables["transfers"])),
        "departures": list(map(charged, tables.get("departures", []))),
        "orders": list(map(in_boxes, tables["orders"])),
    }


seeds = st.integers(0, 10**9)
measures = st.sampled_from(["possibility", "possibility", "necessity", "credibility"])
