"""Each route's surcharges against the listing's, and its lines against its price."""

from math import fsum

import pytest
from hypothesis import settings
from mixed_studies import LEVEL, mixed

import freightfront as ff
from freightfront.model.price_lines import price_lines
from studies import study


@pytest.mark.parametrize("number", range(int(0.3 * settings().max_examples)))
def test_surcharges_and_lines(number):
    case = mixed(number)
    result = ff.front(study(case.tables), "O0", **case.keywords | {"confidence": LEVEL})
    margin = {row["setting"]: row["value"] for row in case.tables["settings"]}["margin"]
    for route, document in zip(result._fronts.routes, result.to_dict()["fronts"][0]["routes"], strict=True):
        lines = price_lines(route)
        assert fsum(line.amount for line in lines) == pytest.approx(route.freight_cost)
        charges = {one["charge"]: one["amount"] for one in document["charges"]}
        alike = (one for one in case.routes if float(one.cost) == pytest.approx(route.cost, abs=1e-3))
        listed = [{name: float(amount) * (1 + margin) for name, amount in one.surcharges.items()} for one in alike]
        assert any(charges == pytest.approx(one) for one in listed)
        if not case.scenario:
            assert all(line.source for line in lines if line.amount)
