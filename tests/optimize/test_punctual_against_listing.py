"""The chances of a route, and the fronts among punctual routes, against a simulation and a listing of every route."""

from datetime import UTC, datetime, timedelta
from random import Random

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from late_listing import Late, later_than, with_delays, with_window_end

import freightfront as ff
from freightfront.model.delays.lateness import Delay, tail_of
from freightfront.optimize.punctual import engine
from freightfront.optimize.search import backend
from networks import DAYS, random_tables, random_timed_tables, seeds, with_boxes
from studies import capacity, link, order, study, tables
from timed_listing import Listing, front, listed, usable

FEWER = settings(max_examples=settings().max_examples // 3)
RUNS = 40_000


def busy_line(seed):
    """Slow and fast services between the same stops, often, with little slack, and trips that run through."""
    random, links, departures = Random(seed), [], []
    for start, end in ("AB", "BC", "CZ", "AC", "BZ")[: random.randint(3, 5)]:
        for mode in random.choices(["road", "rail", "water"], [2, 3, 1], k=random.randint(1, 2)):
            own = {"service": f"s{len(links)}", "time_h": random.choice([2, 5, 11, 30, 50])}
            own |= {"cost_per_teu": random.randint(1, 30), "emission": random.randint(1, 30) / 100}
            links.append(link(start, end, mode, **own, **random.choice([{}, {}, capacity(5, 8, 12)])))
            if mode != "road":
                when = {"departs": f"{random.choice([10, 14, 20])}:00", "days": " ".join(random.sample(DAYS, 4))}
                when |= {"cutoff_h": random.choice([0, 2])} | (
                    {"trip": "T"} if seed % 3 == random.randint(0, 1) else {}
                )
                departures.append({"from": start, "to": end, "mode": mode, "service": own["service"], **when})
    modes = ("road", "rail", "water")
    transfers = [{"from_mode": a, "to_mode": b, "fixed_hours": random.choice([0, 2])} for a in modes for b in modes]
    more = {"departures": departures, "transfers": transfers, "settings": [{"setting": "horizon_days", "value": 6}]}
    return tables(links, [order(storage=random.choice([0, 0.2]), opens=60, penalty=random.choice([0, 0.1]))], **more)


def late_case(seed):
    """Its window ends near the arrival of one of its routes."""
    random = Random(seed)
    plain = random.choice([busy_line, busy_line, random_timed_tables, random_timed_tables, random_tables])(seed)
    plain = with_delays(with_boxes(plain, seed) if seed % 5 == 0 else plain, seed)
    every = usable(Listing(plain).routes(), 0.3)
    assume(0 < len(every) < 300)
    late = with_window_end(plain, int(random.choice(every).hours) + random.choice([1, 6, 30]))
    return Listing(late), study(late)


def points(routes):
    return [pytest.approx((float(route.cost), float(route.kg)), abs=1e-6) for route in routes]


def said(routes):
    return [(route["cost"], route["emissions_kg"]) for route in routes]


@given(st.lists(st.tuples(st.sampled_from([0.1, 0.5, 1]), st.sampled_from([0.2, 3, 3.001, 3.1, 77])), max_size=25))
def test_the_tail_of_a_sum_is_that_of_its_markov_chain(delays):
    tail = tail_of(tuple(Delay(*delay) for delay in delays))
    for hours in (0, 0.1, 7, 60, 900):
        assert tail(hours) == pytest.approx(later_than(tuple(delays), hours), abs=1e-8)


@FEWER
@given(seeds)
def test_the_three_figures_agree_with_a_simulation(seed):
    oracle, ours = late_case(seed)
    every, error = oracle.routes(), 4.5 * np.sqrt(0.25 / RUNS)
    for found in ff.front(ours, confidence=[0.3, 0.9], with_time=True).to_dict()["fronts"]:
        late = Late(oracle, found["confidence"])
        for route in found["routes"][:3]:
            twin = listed(oracle, every, route)
            hours, kept = late.simulated(twin, RUNS)
            assert route["on_time_chance"] == pytest.approx(late.on_time(twin), abs=1e-6)
            assert route["on_time_chance"] == pytest.approx((hours <= float(late.due) + 1e-9).mean(), abs=error)
            assert route["connections_chance"] == pytest.approx(kept.mean(), abs=error)
            if route["arrival_90"] is None:
                assert np.isfinite(hours).mean() < 0.9 + error
            else:
                moment = datetime.fromisoformat(route["arrival_90"])
                by = (moment.replace(tzinfo=moment.tzinfo or UTC) - oracle.start) / timedelta(hours=1)
                assert (hours <= by - 0.01).mean() - error < 0.9 < (hours <= by + 0.001).mean() + error


@given(seeds, st.booleans(), st.booleans())
def test_the_front_is_that_of_all_routes_that_are_punctual_enough(seed, with_time, is_guided):
    oracle, ours = late_case(seed)
    every, random = oracle.routes(), Random(seed)
    chances = {
        level: {id(one): Late(oracle, level).on_time(one) for one in usable(every, level)} for level in (0.3, 0.9)
    }
    close = random.choice(list(chances[0.3].values()))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(engine, "_GUIDED_FROM_ARRIVALS", 0 if is_guided else 10**6)
        for least in (random.choice([0.2, 0.5, 0.9, 0.99]), max(close - 1e-5, 0.01), min(close + 1e-5, 0.9999)):
            answer = ff.front(ours, confidence=[0.3, 0.9], on_time=least, with_time=with_time).to_dict()
            for found in answer["fronts"]:
                level = found["confidence"]
                punctual = [one for one in usable(every, level) if chances[level][id(one)] >= least - 1e-7]
                assert found["complete"]
                assert said(found["routes"]) == points(front(punctual, level, with_time))
            if (why := answer["no_route"]) and why["cause"] == "on_time":
                level = next(found["confidence"] for found in answer["fronts"] if not found["routes"])
                assert why["best_on_time_chance"] == pytest.approx(max(chances[level].values()), abs=2e-4)


@FEWER
@given(seeds)
def test_the_exact_steps_follow_the_room_to_fall_back_on(seed):
    oracle, ours = late_case(seed)
    every = oracle.routes()
    for step in ff.front(ours, confidence="all", on_time=0.6).to_dict()["fronts"]:
        for level in (step["confidence_from"] + 1e-6, step["confidence"]):
            assert said(step["routes"]) == points(front(Late(oracle, level).punctual(every, 0.6), level))


@FEWER
@given(seeds)
def test_a_plan_counts_the_room_at_the_customers_confidence_on_every_level(seed):
    oracle, ours = late_case(seed)
    late = Late(oracle, 0.6)
    punctual = [route for route in oracle.routes() if route.reliability and late.on_time(route) >= 0.55 - 1e-7]
    assume(usable(punctual, 0.6))
    found = ff.plan(ours, confidence=0.6, on_time=0.55).to_dict()
    assert all(route["on_time_chance"] >= 0.55 - 1e-7 for route in found["routes"])
    for level in {route.reliability for route in punctual}:
        assert all(point in said(found["routes"]) for point in points(front(punctual, level)))


@FEWER
@given(seeds)
def test_the_punctual_kernel_gives_the_same_answer_compiled_and_interpreted(seed):
    (_, ours), answers = late_case(seed), []
    for compiled in (False, True):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(backend, "is_compiled", lambda links, compiled=compiled: compiled)
            answers.append(ff.front(ours, confidence=0.3, on_time=0.7).to_dict())
    assert answers[0] == answers[1]
