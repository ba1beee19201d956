"""A door that flags name fills slots in a network prepared before. It must give what the listing gives."""

import pytest
from door_studies import PLACES
from hypothesis import settings
from mixed_studies import LEVEL, mixed

import freightfront as ff
from studies import study
from timed_listing import Listing, front


def test_a_door_from_flags_gives_the_listings_front():
    cases = [case for case in map(mixed, range(int(0.6 * settings().max_examples))) if "doors" in case.features]
    assert len(cases) >= 5
    for case in cases:
        first = case.tables["orders"][0]
        ends = {end: first[end] for end in ("origin", "destination")}
        elsewhere = [order | {"origin": "A", "destination": "Z"} for order in case.tables["orders"][:1]]
        tables = case.tables | {"orders": [*elsewhere, *case.tables["orders"][1:]], "scenarios": []}
        assert PLACES.keys() & ends.values()
        keywords = {"measure": case.measure, "engine": case.engine, "avoid": case.avoid}
        [found] = ff.front(study(tables), "O0", LEVEL, **ends, **keywords).to_dict()["fronts"]
        listed = front(Listing(case.base, measure=case.measure).routes(), LEVEL)
        figures = [figure for route in found["routes"] for figure in (route["cost"], route["emissions_kg"])]
        assert figures == pytest.approx([float(figure) for route in listed for figure in route[:2]], abs=2e-3)
