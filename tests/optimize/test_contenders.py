"""The routes that can win for other CO2 factors, on grids too large to list, against solving each draw anew."""

from itertools import permutations, product
from random import Random

import numpy as np
import pytest
from scipy.stats import triang

import freightfront as ff
from freightfront.model.factor_groups import TRANSFERS, part_of_range
from studies import link, order, settings, study, tables

pytestmark = pytest.mark.filterwarnings("ignore::freightfront.FreightfrontWarning")
MODES = {"road": (0.5, 0.5), "rail": (0.7, 0.3), "water": (0.6, 0.4), "ferry": (0.6, 0.4)}
"""Cost and kg per TEU and km: so close that each mode wins in some draws."""


def uncertain_grid(seed, timed):
    random, links = Random(seed), []

    def factor(size):
        low = size * random.uniform(0.5, 0.9)
        return {"triangle": (low, low + size * random.uniform(0.2, 0.5), low + size * random.uniform(0.5, 0.9))}

    for x, y, (right, up), (mode, (rate, kg)) in product(range(4), range(4), ((1, 0), (0, 1)), MODES.items()):
        if max(x + right, y + up) < 4 and (mode == "road" or random.random() < 0.6):
            cost = round(100 * rate * random.uniform(0.7, 1.3), 2)
            links.append(link(f"{x}-{y}", f"{x + right}-{y + up}", mode, cost_per_teu=cost, **factor(kg)))
    transfers = [{"from_mode": a, "to_mode": b, "cost_per_teu": 2, **factor(3)} for a, b in permutations(MODES, 2)]
    content = tables(
        links, [order("A", "0-0", "3-3", opens=40, closes=90, storage=0.1, penalty=1)], transfers=transfers
    )
    content["modes"] = [{"mode": mode, "speed_kmh": 50} for mode in MODES]
    if timed:
        ends = [{name: row[name] for name in ("from", "to", "mode")} for row in links if row["mode"] != "road"]
        content["departures"] = [one | {"departs": f"{random.randint(0, 23):02}:00", "days": "daily"} for one in ends]
        content["settings"] = settings(waiting_cost_per_teu_h=0.2, free_hours=6, horizon_days=5)
    return content


def with_factors(content, columns):
    def row_of(row):
        plain = {name: value for name, value in row.items() if name != "triangle"}
        return plain | columns(row.get("mode", TRANSFERS), *row["triangle"])

    return study(content | {name: list(map(row_of, content[name])) for name in ("links", "transfers")})


def contenders(content):
    ours = with_factors(
        content, lambda _, *parts: dict(zip(("emission_min", "emission_likely", "emission_max"), parts, strict=False))
    )
    return ff.book(ours, workers=1)._book.bookings[0].contenders


@pytest.mark.parametrize("timed", [False, True])
@pytest.mark.parametrize("seed", range(3))
def test_a_contender_is_as_good_as_any_route_in_every_draw(seed, timed):
    content, random, winners = uncertain_grid(seed, timed), Random(seed), set()
    lines, is_exact = contenders(content)
    assert is_exact
    for _ in range(8):
        drawn = {mode: random.choice([0.0, 1.0, random.random()]) for mode in (*MODES, TRANSFERS)}

        def at_quantile(mode, low, likely, high, drawn=drawn):
            return {"emission": triang.ppf(drawn[mode], (likely - low) / (high - low), low, high - low)}

        front = ff.front(with_factors(content, at_quantile), "A", confidence=0.5).to_dict()["fronts"][0]["routes"]
        kg = lines.charged_kg @ [1, *(part_of_range(one.peak, np.array(drawn[one.mode])) for one in lines.groups)]
        for per_kg in (0, 0.2, 0.5, 1, 2, 5, 1000):
            least = min(route["cost"] + per_kg * route["emissions_kg"] for route in front)
            assert (lines.cost + per_kg * kg).min() == pytest.approx(least, rel=1e-6)
            winners.add((lines.cost + per_kg * kg).argmin())
    assert len(winners) >= 5


def test_of_the_departures_along_one_path_only_the_cheapest_contends():
    legs = [link(a, b, triangle=(0.1, likely, 0.5)) for a, b, likely in (("A", "B", 0.15), ("B", "Z", 0.45))]
    departures = [{"from": a, "to": b, "mode": "rail", "departs": "12:00", "days": "daily"} for a, b in ("AB", "BZ")]
    content = tables(legs, departures=departures, transfers=[], settings=settings(waiting_cost_per_teu_h=1))
    assert len(contenders(content).lines.cost) == 1
