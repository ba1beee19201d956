"""Random small studies that are hard on purpose: cycles, missing transfers, ties, free links and dear storage."""

from itertools import product
from random import Random

from hypothesis import strategies as st

from studies import capacity, link, order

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


seeds = st.integers(0, 10**9)
measures = st.sampled_from(["possibility", "possibility", "necessity", "credibility"])
