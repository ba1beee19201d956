"""The HTML pages, in a real browser."""

import base64
import json
import re
import shutil

import pytest

import freightfront as ff
from studies import ARTICLE, HOSTILE, capacity, hostile_tables, services, settings, study

PIXEL = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg=="


def unfolded(page):
    page.evaluate("document.querySelectorAll('details').forEach((fold) => { fold.open = true; })")
    return page


@pytest.mark.parametrize("width", [1280, 360])
def test_every_chart_is_drawn_and_nothing_overflows(visit, corridor, tmp_path, width):
    results = {"brief.html": ff.plan(corridor, "C01", out=tmp_path), "summary.html": ff.book(corridor, out=tmp_path)}
    for name, result in results.items():
        page = unfolded(visit(tmp_path / name, width))
        page.wait_for_function("() => !document.querySelector('.chart:not(:has(.trace))')")
        drawn = page.eval_on_selector_all(".chart:has(.trace)", "charts => charts.map(chart => chart.dataset.figure)")
        drawn += page.eval_on_selector_all(".map", "maps => maps.map(map => map.ariaLabel.replace('Map of ', 'map_'))")
        letters = {f"map_{one['name']}": f"map_{one['letter']}" for one in result.to_dict().get("options", [])}
        assert sorted(drawn) == sorted(letters.get(figure, figure) for figure in result.figures())
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        assert (tmp_path / name).stat().st_size < 6_000_000


def test_the_first_screen_holds_the_options_and_paper_holds_the_charts(visit, corridor, tmp_path):
    ff.plan(corridor, "C01", out=tmp_path)
    page = visit(tmp_path / "brief.html")
    assert page.evaluate("document.querySelector('.cards').getBoundingClientRect().bottom") < 800
    unfolded(page).emulate_media(media="print")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    edges = (
        "all => Math.max(...all.map(one => one.getBoundingClientRect().right)) - "
        "document.body.getBoundingClientRect().left"
    )
    assert page.eval_on_selector_all("table, .main-svg, .card", edges) <= 681  # 180 mm of A4.


@pytest.mark.parametrize(("method", "normalisation"), [("topsis", "vector"), ("topsis", "minmax"), ("ahp", "vector")])
def test_the_pages_ranking_is_pythons(visit, tmp_path, method, normalisation):
    criteria = ["cost", "emissions", "reliability", "transit_time", "hours_late", "transfers"]
    folder, letters = shutil.copytree(ARTICLE, tmp_path / "study"), {}

    def by_python(weights, confidence, **keywords):
        (folder / "weights.csv").write_text("criterion,weight\n" + "".join(map("{},{}\n".format, criteria, weights)))
        found = ff.plan(
            folder, confidence=confidence, ranking=method, normalisation=normalisation, **keywords
        ).to_dict()
        if keywords:
            letters.update({option["name"]: option["letter"] for option in found["options"]})
        return [row | {"name": letters.get(row["name"], row["name"])} for row in found["ranking"]]

    def assert_shown(wanted):
        rows = page.eval_on_selector_all(
            "#explorer-rows tr", "rows => rows.map(row => [...row.cells].map(cell => cell.textContent))"
        )
        assert [row[:3] for row in rows] == [
            [str(row["rank"]), row["name"], f"{row['score']:.4f}"] for row in wanted[:8]
        ]

    start = by_python([3, 2, 2, 1, 1, 1], 0.8, out=tmp_path)
    page = unfolded(visit(tmp_path / "brief.html"))
    assert_shown(start)
    for weights, confidence in (([90, 5, 5, 0, 0, 0], 0.1), ([0, 0, 7, 0, 0, 0], 0.55), ([10, 60, 0, 20, 35, 5], 1)):
        for slider, value in zip(page.locator("#explorer input").all(), [*weights, confidence], strict=True):
            slider.fill(str(value))
        wanted = by_python(weights, confidence)
        assert_shown(wanted)
        whole = page.evaluate(
            "([w, c]) => rankRoutes(JSON.parse(document.getElementById('explorer-data').textContent), w, c)",
            [weights, confidence],
        )
        assert [(row["name"], row["rank"], row["score"]) for row in whole] == [
            (row["name"], row["rank"], pytest.approx(row["score"], abs=1e-12)) for row in wanted
        ]
    page.click("#explorer button")
    assert_shown(start)


def test_with_scripts_off_the_recommendation_and_tables_show(visit, tmp_path):
    result = ff.plan(ARTICLE, out=tmp_path).to_dict()
    page = visit(tmp_path / "brief.html", scripts=False)
    for summary in page.locator("summary:visible").all():
        summary.click()
    route = result["options"][0]["route"]
    assert re.search(rf"We recommend option A .* {route['emissions_kg'] / 1000:.2f} t of CO2", page.inner_text(".lead"))
    assert page.locator("table:visible").count() >= 7
    assert page.locator(".chart:visible, input:visible").count() == 0


@pytest.mark.parametrize("coordinates", [True, False])
def test_names_stay_text(visit, tmp_path, coordinates):
    loaded = study(hostile_tables(coordinates))
    ff.plan(loaded, out=tmp_path)
    ff.book(loaded, out=tmp_path)
    for name in ("summary.html", "brief.html"):
        page = unfolded(visit(tmp_path / name, 360))
        assert page.locator("img, main b:not(figcaption b), .main-svg a").count() == 0
        assert HOSTILE[0] in page.inner_text("body")
        assert "<b>bold</b>" in page.locator(".legendtext").all_text_contents()
        assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_the_brief_holds_one_order_and_no_tariff(corridor, tmp_path):
    ff.plan(corridor, "C01", out=tmp_path)
    page = (tmp_path / "brief.html").read_text("utf-8").partition("plotly.js v")[0]
    own = corridor.orders["C01"]
    others = {text for order in corridor.orders.values() for text in (order.name, order.customer)} - {
        own.name,
        own.customer,
    }
    assert not [text for text in others if text in page]
    steps = [
        step
        for option in json.loads((tmp_path / "result.json").read_text())["options"]
        for step in option["route"]["timeline"]
    ]
    long_legs = [step["cost"] for step in steps if step["distance_km"] > 100]
    assert long_legs
    assert not [cost for cost in long_legs if f">{cost:,.0f}<" in page or f"{cost:.1f}" in page]
    assert "cost_per_teu" not in page


def test_branding_and_own_templates(visit, tmp_path):
    (tmp_path / "logo.png").write_bytes(base64.b64decode(PIXEL))
    (tmp_path / "footer.html").write_text("<footer>Terms of {{ brand.name }} apply.</footer>")
    brand = settings(operator_name="A & B", logo=str(tmp_path / "logo.png"), accent_colour="#A03")
    ff.plan(study(services((1, 1), settings=brand)), out=tmp_path / "out", templates=tmp_path)
    page = visit(tmp_path / "out" / "brief.html")
    assert page.inner_text("footer") == "Terms of A & B apply."
    assert page.evaluate("document.querySelector('.brand img').naturalWidth") == 1
    assert page.evaluate("getComputedStyle(document.querySelector('h2')).color") == "rgb(170, 0, 51)"
    (tmp_path / "footer.html").write_text("{% if %}")
    with pytest.raises(ff.InputError, match=r"footer\.html, line 1"):
        ff.plan(ARTICLE, out=tmp_path / "out", templates=tmp_path)


def test_a_front_of_hundreds_stays_under_the_size_limit(visit, tmp_path):
    many = [(1000 + at * 7 + at % 5, 9000 - at * 9, capacity(2, 9, 10.2 + at % 9)) for at in range(600)]
    ff.plan(study(services(*many)), confidence=0.1, out=tmp_path)
    assert (tmp_path / "brief.html").stat().st_size < 6_000_000
    assert "of 600" in unfolded(visit(tmp_path / "brief.html")).inner_text("#explorer-result")
