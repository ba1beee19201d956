"""What a release saved still opens, and each field that it gave is still given."""

import json
import shutil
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


def test_a_saved_ledger_opens_whole(tmp_path):
    """It holds an offer from a door, booked and then rebooked on the way; a declined one; and an open one."""
    study = shutil.copytree(Path(__file__).parent / "formats" / "ledger-1", tmp_path / "saved") / "study"
    offers = ff.offers(study, now="2027-03-02 09:00")
    listed = [(one["reference"], one["customer"], one["status"]) for one in offers.list().to_dict()["offers"]]
    assert listed == [("Q1", "Müller", "booked"), ("Q2", "", "declined"), ("Q3", "", "open")]
    shown = offers.show("Q1").to_dict()
    assert_kept(json.loads((study.parent / "Q1.txt").read_text("utf-8")), shown)
    assert [one["broken"] for one in offers.replan().to_dict()["bookings"]] == [False]
    assert ff.route(study, "P").to_dict()["route"]["legs"][0]["room_left_teu"] == 40 - shown["order"]["teu"]
    assert offers.accept("Q3").to_dict()["status"] == "booked"
    assert offers.report().to_dict()["total"]["won"] == 2
