"""What a typed place is taken for."""

import subprocess
import sys

import numpy as np
import pytest
from door_studies import straight_km

import freightfront as ff
from freightfront.inputs.towns import table
from freightfront.inputs.towns.matching import full_name, towns_meant, wording_of
from studies import CORRIDOR, STARTER


@pytest.fixture(scope="module")
def corridor():
    return ff.load(CORRIDOR)


def taken(study, text):
    return ff.route(study, origin="Rotterdam", destination=text, teu=2, departure="2027-03-01 07:00").to_dict()["order"]


@pytest.mark.parametrize(
    ("text", "name"),
    [
        *((text, "Köln, DE") for text in ("Köln", "Koeln", "koln, de", "Cologne, Germany", "Köln, Deutschland")),
        *((text, "Heilbronn, DE") for text in ("Heilbronn", "Heilbronn DE", "Heilbronn (DEU)", "HEILBRONN,de")),
        ("München, DE", "Munich, DE"),
        ("Den Haag, Netherlands", "The Hague, NL"),
        ("Bad Rappenau", "Bad Rappenau, DE"),
        ("Bietigheim-Bissingen", "Bietigheim-Bissingen, DE"),
        ("Frankfurt am, DE", "Frankfurt am Main, DE"),
        ("Essen, DE (51.457, 7.012)", "Essen, DE (51.457, 7.012)"),
        *((text, "49.14, 9.22") for text in ("49.14, 9.22", "49.140,9.22", "49,14; 9,22", "49.14°N 9.22°E")),
        ("51.5 N, 0.1 W", "51.5, -0.1"),
        ("cologne", "Cologne"),
        ("Köln Niehl", "Cologne"),
    ],
)
def test_a_place_is_named_as_it_was_taken(corridor, text, name):
    order = taken(corridor, text)
    assert order["destination"] == name
    assert ("doors" in order) == (name != "Cologne")


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Frankfurt, DE", r"'Frankfurt am Main, DE'.*'Frankfurt \(Oder\), DE'"),
        ("Halle, DE", r"'Halle \(Saale\), DE'.*'Halle, DE \(52"),
        ("Bazel", "did you mean 'Basel'.*'Bazel, BE'"),
        ("Gent", "did you mean 'Genk'.*'Gent, BE'"),
        ("Manheim", "did you mean 'Mannheim'"),
        ("Duisbrug", "did you mean 'Duisburg'"),
        ("Leipzig", "no town of that name has a terminal in reach.*'Leipzig, DE'"),
        ("Heilbron, DE", "did you mean 'Heilbronn, DE'"),
        ("Xqzzy, DE", "by its latitude and longitude"),
        ("49,14", "neither a node nor a town"),
        ("?!", "neither a node nor a town"),
        ("109.2, 49.1", "no place on earth"),
    ],
)
def test_a_doubtful_place_is_refused(corridor, text, said):
    with pytest.raises(ff.InputError, match=said):
        taken(corridor, text)


def test_a_study_without_doors_says_what_they_need():
    with pytest.raises(ff.InputError, match="give a mode `door_km`"):
        taken(ff.load(STARTER), "Heilbronn, DE")


def test_a_study_without_doors_never_opens_the_table():
    program = (
        f"import freightfront as ff; ff.route({str(STARTER)!r}); from freightfront.inputs.towns import table; "
        "assert not table._column.cache_info().currsize"
    )
    subprocess.run([sys.executable, "-c", program], check=True)


@pytest.mark.parametrize(
    ("text", "name"),
    [("Austin, TX", "Austin, TX, US"), ("Springfield, IL", "Springfield, IL, US"), ("上海", "Shanghai, CN")],
)
def test_states_and_local_scripts(text, name):
    assert list(map(full_name, towns_meant(wording_of(text)))) == [name]


def test_a_towns_full_name_leads_back_to_it():
    for town in map(table.town_at, range(0, 69_000, 53)):
        [found] = towns_meant(wording_of(full_name(town)))
        assert straight_km((found.lat, found.lon), (town.lat, town.lon)) < 0.2


def test_the_nearest_town_is_that_of_a_full_search():
    with np.load(table.FILE) as columns:
        every = (np.column_stack([columns["lat"], columns["lon"]]) / table.DEGREE).tolist()
    for place in ((49.1, 9.0), (-60.0, 179.9), (89.0, 0.0), (0.0, -140.0)):
        assert table.nearest_town(*place)[1] == pytest.approx(min(straight_km(place, town) for town in every))
