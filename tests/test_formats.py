"""What a release saved still opens, and each field that it gave is still given."""

import json
from pathlib import Path

import pytest

import freightfront as ff

PROSE = {"product_version", "fingerprint", "recommendation", "sentence", "verdict", "notes", "warnings", "finding"}
OF_THE_SEARCH = {"gap", "lower_bound"}
"""They say how far the proof had got when it was close enough, so a better solver gives others."""
CORRECTED = {"estimated_worth_per_teu"}
"""The saved value is one arbitrary dual, which is not what more space would save."""


def assert_kept(old, new):
    if isinstance(old, dict):
        assert old.keys() <= new.keys()
        for field in old.keys() - PROSE - OF_THE_SEARCH - CORRECTED:
            assert_kept(old[field], new[field])
    elif isinstance(old, list):
        for pair in zip(old, new, strict=True):
            assert_kept(*pair)
    else:
        assert new == pytest.approx(old)


@pytest.mark.parametrize(
    "saved", sorted(Path(__file__).parent.glob("formats/*/*.json")), ids=lambda path: f"{path.parent.name}-{path.stem}"
)
def test_saved_results_are_still_given(saved):
    if saved.stem == "rank":
        result = ff.rank(saved.with_name("table.csv"))
    else:
        result = getattr(ff, saved.stem)(saved.with_name("study.xlsx"), confidence=0.5)
    assert_kept(json.loads(saved.read_text()), result.to_dict())
