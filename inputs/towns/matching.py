"""The towns that a typed name may mean."""

import re
from difflib import get_close_matches
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from ...model.arrays import Ints
from ...model.globe import great_circle_km
from . import table
from .spelling import town_key
from .table import Country, Town, town_at

_OTHER_NAMES = {
    "AE": "UAE",
    "AT": "Österreich, Oesterreich, Autriche",
    "BE": "België, Belgique, Belgien",
    "BR": "Brasil",
    "CH": "Schweiz, Suisse, Svizzera",
    "CI": "Côte d'Ivoire",
    "CN": "中国",
    "CZ": "Czech Republic, Česko, Tschechien",
    "DE": "Deutschland, Duitsland, Allemagne, Germania, Alemania",
    "DK": "Danmark, Dänemark",
    "ES": "España, Spanien, Espagne",
    "FI": "Suomi",
    "FR": "Frankreich, Frankrijk, Francia",
    "GB": "UK, Great Britain, England, Scotland, Wales, Northern Ireland",
    "HR": "Hrvatska",
    "HU": "Magyarország, Ungarn",
    "IT": "Italia, Italien, Italie",
    "KR": "Korea",
    "LU": "Luxemburg",
    "NL": "Netherlands, Holland, Nederland, Niederlande, Pays-Bas",
    "NO": "Norge",
    "PL": "Polska, Polen",
    "SE": "Sverige, Schweden",
    "SI": "Slovenija",
    "SK": "Slovensko",
    "TR": "Türkiye, Turkey",
    "US": "United States of America",
}
_PINNED = re.compile(r"(.+?) ?\((-?\d+\.\d+), ?(-?\d+\.\d+)\)")
_PIN_KM = 2
_DWARFED, _CITY = 50, 200_000
_MOST_COMPARED = 2000


class Wording(NamedTuple):
    """What was typed, taken apart: `Milan, TN, US (35.92, -88.76)` has every part."""

    name: str
    country: Country | None = None
    state: str = ""
    near: tuple[float, float] | None = None


def wording_of(text: str) -> Wording:
    near = None
    if pinned := _PINNED.fullmatch(text):
        text, near = pinned[1], (float(pinned[2]), float(pinned[3]))
    parted = re.fullmatch(r"(.+), ?([^,]+)", text) or re.fullmatch(r"(.+?) ?\(([^()]+)\)", text)
    parted = parted or re.fullmatch(r"(.+) ([A-Z]{2})", text)
    if not parted:
        return Wording(text, near=near)
    name, last = parted[1].strip(), parted[2].strip()
    country, states = _countries().get(town_key(last)), _countries()["us"]
    if country == states and (inner := re.fullmatch(r"(.+), ?([A-Za-z]{2})", name)):
        return Wording(inner[1].strip(), country, inner[2].upper(), near)
    wording, in_state = Wording(name if country else text, country, "", near), Wording(name, states, last.upper(), near)
    return in_state if len(last) == 2 and not towns_meant(wording) and towns_meant(in_state) else wording


@cache
def _countries() -> dict[str, Country]:
    return {
        town_key(name): country
        for country in table.countries()
        for name in (*country, *_OTHER_NAMES.get(country.code, country.code).split(", "))
    }


def towns_meant(wording: Wording) -> list[Town]:
    """Largest first. With no town of exactly that name, those that begin with those words."""
    key = town_key(wording.name)
    towns = _within(table.called(key), wording)
    if not towns:
        return _within(table.beginning_with(f"{key} "), wording)
    own = [town for town in towns if town_key(town.name) == key]
    # Other names include old and foreign ones, so they count neither against a larger town's own name nor a city's.
    least = own[0].inhabitants if own else towns[0].inhabitants // _DWARFED - 1
    towns = [town for town in towns if town in own or town.inhabitants > least]
    accented = [] if wording.name.isascii() else [one for one in own if one.name.casefold() == wording.name.casefold()]
    return [town for town in towns if town in accented or town not in own] if accented else towns


def _within(numbers: Ints, wording: Wording, most: int | None = None) -> list[Town]:
    chosen = table.in_country(numbers, wording.country) if wording.country else numbers
    towns = [town for town in map(town_at, chosen[:most].tolist()) if wording.state in ("", town.state)]
    if wording.near and towns:
        km = great_circle_km(np.array(wording.near), np.array([(town.lat, town.lon) for town in towns]))
        return [towns[km.argmin()]] if km.min() < _PIN_KM else []
    return towns


@lru_cache(4096)
def full_name(town: Town) -> str:
    """The shortest wording that means this town alone."""
    name = ", ".join(filter(None, (town.name, town.state, town.country.code)))
    return name if towns_meant(wording_of(name)) == [town] else f"{name} ({town.lat:.3f}, {town.lon:.3f})"


def towns_beginning(text: str, most: int) -> list[Town]:
    """For a name that is still being typed: the towns that it means already, and then the largest whose own name
    begins so. A city also counts by its other names."""
    wording = wording_of(text)
    key = town_key(wording.name if wording.country else text.partition(",")[0])
    if len(key) < 2:
        return []
    begun = _within(table.beginning_with(key), wording, most)
    begun = [town for town in begun if town.inhabitants >= _CITY or town_key(town.name).startswith(key)]
    return list(dict.fromkeys([*towns_meant(wording), *begun]))[:most]


def town_like(wording: Wording) -> Town | None:
    """For a name that may be misspelt."""
    key = town_key(wording.name)
    towns = _within(table.beginning_with(key[:2]), wording._replace(near=None), _MOST_COMPARED) if key else []
    by_key = {town_key(town.name): town for town in reversed(towns)}
    close = get_close_matches(key[:100], by_key, n=1, cutoff=0.8)
    return by_key[close[0]] if close else None
