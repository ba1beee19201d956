"""What goes to a customer, in each language."""

import html
import io
import json
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import date, datetime
from functools import cache
from threading import Barrier

import pytest
from mixed_studies import LEVEL, mixed
from pypdf import PdfReader

import freightfront as ff
from freightfront.model.languages import ENGLISH, LANGUAGES
from freightfront.reports.kit.language import catalogues
from freightfront.reports.kit.language.speaking import say, speaking
from freightfront.reports.kit.wording import phrases
from freightfront.reports.offer.page import offer_page
from freightfront.reports.plan.brief import brief_page
from ledgers import Shop
from studies import STARTER, link, order, services, settings, study, tables

FOREIGN = [code for code in LANGUAGES if code != ENGLISH]
EVERYWHERE = """TEU km kg CET CEST UTC CNY EUR USD CHF TOPSIS AHP NSGA II GSHHG GeoNames geonames org CC BY
freightfront search milp Li Sun Qi Wang Axioms ISO GLEC iLEAP ileap json"""
"""Units and names that no language translates."""

texts = cache(catalogues.texts)


def forms(text):
    return [text] if isinstance(text, str) else list(text)


@pytest.mark.parametrize("code", FOREIGN)
def test_a_catalogue_has_every_text_and_no_other(code):
    catalogue = catalogues.catalogue(code)
    entries = {entry.id: entry for entry in catalogue if entry.id}
    assert (texts().keys() - entries.keys(), entries.keys() - texts().keys()) == (set(), set())
    assert not catalogue.obsolete
    for text, entry in entries.items():
        assert all(forms(entry.string)), text
        assert not entry.fuzzy, text
        assert len(forms(entry.string)) == (catalogue.num_plurals if entry.pluralizable else 1), text
        singular, plural = (set(re.findall(r"\{.*?\}", forms(text)[at])) for at in (0, -1))
        found = [set(re.findall(r"\{.*?\}", one)) for one in forms(entry.string)]
        assert found[-1] == plural, text
        assert all(singular <= one <= plural for one in found), text
        assert not re.search(r"(?i)\b(the|and|with|than|your)\b", " ".join(forms(entry.string))), text


@pytest.mark.parametrize(
    ("code", "written"),
    [
        ("en", "1,230.50 EUR | 12.3 t | 5.5% | 1 Mar 2027 | Mon 1 Mar 18:30 | 1 day | 2 days"),
        ("de", "1.230,50 € | 12,3 t | 5,5 % | 1. März 2027 | Mo., 1. März 18:30 | 1 Tag | 2 Tage"),
        ("nl", "€ 1.230,50 | 12,3 t | 5,5% | 1 mrt 2027 | ma 1 mrt 18:30 | 1 dag | 2 dagen"),
        ("fr", "1 230,50 € | 12,3 t | 5,5 % | 1 mars 2027 | lun. 1 mars 18:30 | 1 jour | 2 jours"),
        ("it", "1.230,50 € | 12,3 t | 5,5% | 1 mar 2027 | lun 1 mar 18:30 | 1 giorno | 2 giorni"),
        ("zh", "€1,230.50 | 12.3 t | 5.5% | 2027年3月1日 | 3月1日周一 18:30 | 1天 | 2天"),
    ],
)
def test_numbers_dates_and_money(code, written):
    with speaking(code):
        amounts = phrases.money(1230.5, "EUR"), phrases.mass(12_300), phrases.percent(0.055)
        times = phrases.day(date(2027, 3, 1)), phrases.moment(datetime(2027, 3, 1, 18, 30))
        said = " | ".join([*amounts, *times, phrases.days(24), phrases.days(48)])
        assert "{x}" in phrases.money(1, "{x}")
    assert " ".join(said.split()) == written


def shown(page):
    """Its text, its labels for screen readers, and the words that its scripts show."""
    page = page.decode()
    data = [json.loads(one) for one in re.findall(r'(?s)<script type="application/json".*?>(.*?)</script>', page)]
    page = re.sub(r"(?s)<script.*?</script>|<style.*?</style>", " ", page)
    text = [html.unescape(re.sub(r"<.*?>", " ", page)), *map(html.unescape, re.findall(r'aria-label="(.*?)"', page))]
    return " ".join([*text, *(re.sub(r"<.*?>|%?\{.*?\}", " ", one) for one in labels(data))])


def labels(value, is_shown=False):
    keys = {"name", "text", "hovertext", "hovertemplate", "ticktext", "words", "criteria", "ways"}
    if isinstance(value, dict):
        return [text for key, one in value.items() for text in labels(one, is_shown or key in keys)]
    if isinstance(value, list):
        return [text for one in value for text in labels(one, is_shown)]
    return [value] if is_shown and isinstance(value, str) else []


def english_in(text, loaded, *typed):
    """Of a Chinese page, where any other word than the user's own stands out."""
    network, orders = loaded.network, loaded.orders.values()
    own = [
        EVERYWHERE,
        *typed,
        *network.node_labels,
        *network.services,
        loaded.settings.operator_name,
    ]
    own += [name for one in orders for name in (one.name, one.customer, *(boxes.kind for boxes in one.boxes))]
    own += network.rate_sheet.charges if network.rate_sheet else []
    words = re.compile(r"[A-Za-z]{2,}").findall
    return set(words(text.replace(loaded.settings.offer_terms or "\0", ""))) - {"CO", *words(" ".join(own))}


def pages(result, code):
    offer = replace(result.offer, language=code, reference="Q-1")
    return offer_page(offer, {}), brief_page(offer.plan, {}, code, offer.reference)


@pytest.fixture(scope="module")
def to_a_door(corridor):
    return ff.plan(corridor, "R01", destination="Bergamo")


def test_no_english_is_left_in_the_corridors_pages(corridor, to_a_door):
    scenario = "road carbon price"
    results = [to_a_door, ff.plan(corridor, "C08", budget=9000), ff.plan(corridor, "C01", scenario=scenario)]
    for page in (page for result in results for page in pages(result, "zh")):
        assert b'<html lang="zh">' in page
        assert english_in(shown(page), corridor, "Bergamo, IT", scenario) == set()
    assert {"Total", "waiting", "priorities"} <= english_in(shown(pages(to_a_door, "en")[1]), corridor)


@pytest.fixture(scope="module")
def from_a_door(corridor):
    journey = {"origin": "Eindhoven, NL", "destination": "Bergamo, IT", "containers": "4x40HC"}
    return ff.plan(corridor, departure="2027-03-01 07:00", **journey)


@pytest.mark.parametrize("code", LANGUAGES)
def test_cargo_at_a_door_is_picked_up_and_not_handed_in(from_a_door, to_a_door, code):
    with speaking(code):
        pick_up, hand_in = say("Ready for pick-up by"), say("Hand in by")
        ready = phrases.moment(from_a_door.offer.plan.order.departure)
    for text in (" ".join(shown(page).split()) for page in pages(from_a_door, code)):
        assert " ".join(f"{pick_up} {ready}".split()) in text
        assert hand_in not in text
    text = shown(pages(to_a_door, code)[0])
    assert (hand_in in text, pick_up in text) == (True, False)


def test_no_english_is_left_where_features_are_mixed():
    quoted = 0
    for number in range(8):
        loaded = study(mixed(number).tables)
        try:
            result = ff.plan(loaded, loaded.order_names[0], LEVEL)
        except ff.NoRouteError:
            continue
        quoted += 1
        routes, doors = result.offer.plan.names, result.offer.plan.order.doors
        vessels = [getattr(step, name, "") for one in routes for step in one.timeline for name in ("trip", "voyage")]
        calls = [port for one in routes for step in one.timeline for port in getattr(step, "calls", ())]
        typed = [*vessels, *calls, *(name for door in doors for name in (door.name, door.town))]
        for page in pages(result, "zh"):
            assert english_in(shown(page), loaded, *typed) == set(), number
    assert quoted > 3


@pytest.mark.parametrize("code", LANGUAGES)
def test_the_offer_prints_on_one_page_and_the_brief_on_four_at_most(visit, to_a_door, tmp_path, code):
    def printed(name, page):
        (tmp_path / name).write_bytes(page)
        return PdfReader(io.BytesIO(visit(tmp_path / name).pdf(prefer_css_page_size=True))).pages

    offer, brief = map(printed, ("offer.html", "brief.html"), pages(to_a_door, code))
    assert (len(offer), len(brief) <= 4) == (1, True)
    for number, sheet in enumerate(brief, 1):
        text = "".join(sheet.extract_text().split())
        assert ("Q-1" in text, f"{number}/{len(brief)}" in text, "TOPSIS" in text) == (True, True, False)


def test_the_sliders_answer_in_the_language(visit, tmp_path):
    ff.plan(study(services((1000, 4000), (2500, 1000))), out=tmp_path, language="de")
    page = visit(tmp_path / "brief.html")
    page.click("#explorer summary")
    assert page.inner_text("#explorer-result") == "Mit diesen Prioritäten liegt A auf Platz 1 von 2."
    assert re.search(r"0,\d{4}\s+2\.500,00\s+1\.000\s+1,00\s+Bahn", page.inner_text("#explorer-rows"))


def test_a_flag_wins_over_the_order_and_that_over_the_setting(run, tmp_path):
    orders = [order("A", language="Deutsch"), order("B"), order("C", language="Klingon")]
    loaded = study(tables([link("A", "Z", cost_per_teu=10)], orders, settings=settings(language="fr")))
    asked = [("A", {}), ("A", {"teu": 3}), ("A", {"language": "Italian"}), ("B", {}), ("C", {})]
    assert [ff.plan(loaded, name, **more).offer.language for name, more in asked] == ["de", "de", "it", "fr", "fr"]
    assert any("'Klingon' is no language" in str(warning) for warning in loaded.warnings)
    ff.book(loaded, out=tmp_path, briefs=True, workers=1)
    assert [re.search(b'lang="(..)', (tmp_path / f"briefs/{name}.html").read_bytes())[1] for name in "AB"] == [
        b"de",
        b"fr",
    ]
    refused = run("plan", STARTER, "--language", "xx", "--out", tmp_path)
    assert (refused.status, "use one of en, de" in refused.err) == (2, True)


def test_the_operators_outputs_stay_english(tmp_path):
    loaded = study(services((1000, 4000), (2500, 1000)))
    said = {code: repr(ff.plan(loaded, out=tmp_path / code, language=code)) for code in ("de", "en")}
    assert said["de"] == said["en"]
    for name in ("report.xlsx", "result.json"):
        assert (tmp_path / "de" / name).read_bytes() == (tmp_path / "en" / name).read_bytes()


def test_threads_keep_their_own_language():
    together = Barrier(2)

    def price(code):
        with speaking(code):
            together.wait()
            said = phrases.price(1000, "")
            together.wait()
        return said

    with ThreadPoolExecutor(2) as threads:
        assert list(threads.map(price, ("de", "en"))) == ["1.000 je Tonne", "1,000 per tonne"]


def test_english_needs_no_babel(tmp_path):
    code = "import sys, freightfront as ff; ff.plan(sys.argv[1], out=sys.argv[2]); sys.exit('babel' in sys.modules)"
    subprocess.run([sys.executable, "-W", "ignore", "-c", code, STARTER, tmp_path], check=True)


def test_the_notice_and_the_statement_follow_the_kept_offer(tmp_path):
    shop = Shop(tmp_path / "study", str(tmp_path / "sales.ledger"))
    shop.write(modes="mode,speed_kmh,emission,fuel_supply\nrail,50,0.2,100%")
    assert shop.book("Q1", route="a", customer="North", language="zh")["options"][0]["letter"] == "A"
    shop.write(changes="change,value,on\ncancelled,,2027-03-02")
    assert "Ihr Frachtpreis bleibt bei 2.000,00\u00a0€." in shop.replan(language="de")["Q1"]["notice"]
    broken = shop.replan(apply=True)["Q1"]
    assert (english_in(broken["notice"], shop.study), "is cancelled" in broken["reason"]) == (set(), True)
    asked = {"from_": "2027-03-01", "to": "2027-03-31", "ledger": shop.ledger, "out": tmp_path / "out"}
    assert "Your booked shipment" in repr(ff.statement(shop.study, "North", **asked))
    assert english_in(shown((tmp_path / "out/statement.html").read_bytes()), shop.study, "North") == set()
    ff.statement(shop.study, "North", language="nl", **asked)
    assert "Uw geboekte zending" in (tmp_path / "out/statement.html").read_text("utf-8")


def test_no_english_is_left_in_a_planned_statement(corridor, tmp_path):
    days = {"from_": "2027-03-01", "to": "2027-03-31"}
    ff.statement(corridor, "Example Foods", planned=True, language="zh", out=tmp_path, workers=1, **days)
    assert english_in(shown((tmp_path / "statement.html").read_bytes()), corridor) == set()
