"""The one-page offer, and what the customer's pages must not hold."""

import io
import re
from datetime import date
from itertools import pairwise

import pytest
from pypdf import PdfReader

import freightfront as ff
from freightfront.planning.quoting.offer import make_offer
from freightfront.reports.offer.page import offer_page
from studies import (
    STARTER,
    capacity,
    grid,
    hostile_tables,
    link,
    order,
    pacific_tables,
    priced_tables,
    services,
    settings,
    study,
    tables,
)

TERMS = ("All business is undertaken under our general conditions of carriage. " * 18)[:1190] + " The end."


def crowded_tables(folder):
    """Three routes, with every text at its longest and every optional line."""
    logo = folder / "logo.svg"
    logo.write_text(f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 2"><!--{"x" * 199_000}--></svg>')
    names = [f"{letter} " + "Maasvlakte Deep-Sea Container Terminal " * 4 for letter in "ABCDEF"]
    links = [
        link(
            start,
            end,
            km=None,
            service=f"Shuttle {at}",
            cost_per_teu=9000 + 900 * at,
            time_h=50 - 9 * at,
            **capacity(2, 90, 99),
        )
        | {"emission": f"{90 - 30 * at} g/tkm"}
        for start, end in pairwise(names)
        for at in range(3)
    ]
    content = tables(
        links,
        [
            order(
                "N" * 50,
                names[0],
                names[-1],
                None,
                1,
                9,
                1,
                1,
                containers="30x20DV + 25x40HC",
                customer=names[1],
                arrive_by="2028-01-01",
            )
        ],
        nodes=[{"node": name, "lat": 52 - at, "lon": 4 + at} for at, name in enumerate(names)],
        settings=settings(
            currency="EUR",
            timezone="Europe/Berlin",
            carbon_price=90,
            operator_name=names[2],
            logo=str(logo),
            offer_terms=TERMS,
        ),
    )
    content["modes"][1] = {"mode": "rail", "speed_kmh": 50, "detour": 1.33}
    return content


@pytest.mark.parametrize("case", ["corridor", "single", "pacific", "crowded", "hostile"])
def test_the_offer_is_one_page_and_fits_a_phone(visit, corridor, tmp_path, case):
    makers = {
        "single": priced_tables,
        "pacific": pacific_tables,
        "crowded": lambda: crowded_tables(tmp_path),
        "hostile": hostile_tables,
    }
    loaded = corridor if case == "corridor" else study(makers[case]())
    ff.plan(loaded, loaded.order_names[0], out=tmp_path)
    path = tmp_path / "offer.html"
    page = visit(path, 360)
    assert path.stat().st_size < 500_000
    assert page.locator("script").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert page.locator(".map:visible").count() == 1
    assert not re.search("(?i)topsis|pareto|possibility|reliability|margin|study", page.inner_text("body"))
    [sheet] = PdfReader(io.BytesIO(page.pdf(prefer_css_page_size=True))).pages
    assert (sheet.mediabox.width, sheet.mediabox.height) == pytest.approx((595, 842), abs=1.5)
    printed = " ".join(sheet.extract_text().split())
    assert "are estimates" in printed
    assert ("The end." in printed) == (case == "crowded")
    page.emulate_media(media="print")
    assert page.locator(".map:visible").bounding_box()["height"] > 100


def test_the_brief_prints_on_four_pages_at_most_and_what_is_opened_besides(visit, tmp_path):
    def printed():
        sheets = PdfReader(io.BytesIO(page.pdf(prefer_css_page_size=True))).pages
        return len(sheets), " ".join(" ".join(sheet.extract_text() for sheet in sheets).split())

    ff.plan(study(crowded_tables(tmp_path)), out=tmp_path, options=20, reference='"; } </style> \\')
    page = visit(tmp_path / "brief.html")
    count, text = printed()
    assert (count <= 4, text.count('"; } </style> \\')) == (True, count + 1)
    assert not re.search(r"(?i)topsis|reliability|confidence|\bR\d|`|--", text)
    assert page.locator(".chart:has(.trace)").count() == 1
    page.click("#firmness summary")
    page.wait_for_selector("#firmness .trace", state="attached")
    assert "Ranked by TOPSIS" in printed()[1]


def test_each_option_has_a_via_of_its_own(corridor):
    alike = ff.plan(study(services((1000, 4000), (1500, 3000), (2000, 1000))))
    for result in (alike, ff.plan(corridor, "C01")):
        vias = re.findall(r'class="via">([^<]+)', offer_page(result.offer, {}).decode())
        assert len(set(vias)) == 3
    assert vias == ["Rail via Duisburg Ruhrort", "Barge and rail via Duisburg Ruhrort", "Rail via Mannheim"]


def test_the_offer_quotes_the_freight_price_and_the_brief_the_same(visit, tmp_path):
    content = priced_tables(margin="25%", offer_valid_days=30, offer_terms="Net 30.")
    ff.plan(study(content), window_end="2027-02-28", out=tmp_path / "late", date="2027-02-15", reference="Q-7")
    ff.plan(study(content), origin="B", order="A", out=tmp_path / "by train")
    offer, brief = (visit(tmp_path / "late" / name) for name in ("offer.html", "brief.html"))
    for page in (offer, brief):
        # Each box pays its own rates, and by its TEU a share of the minimum, the fixed charge and the waiting.
        assert page.locator(".price, .per-box").all_inner_texts() == [
            "4,608.75 EUR",
            "630.00 EUR per 20DV",
            "1,116.25 EUR per 40HC",
        ]
        assert "by Sun 28 Feb 2027" in page.inner_text(".facts")
        assert page.locator(".card dd").first.inner_text() == "Mon 1 Mar 07:00 CET"
    assert offer.locator(".dates dd").all_inner_texts() == ["Q-7", "15 Feb 2027", "17 Mar 2027"]
    assert "Net 30." in offer.inner_text(".terms")
    assert "1,344.00 EUR" in brief.inner_text(".card dl")  # 24 h late, at 7 for each of 8 TEU.
    assert brief.locator("#fronts, #firmness, #reliability, #carbon, #explorer").count() == 0
    assert visit(tmp_path / "by train" / "offer.html").locator(".card dd").first.inner_text() == "Mon 1 Mar 18:00 CET"


def test_the_pages_are_those_of_a_study_with_the_raised_rates_and_no_margin(tmp_path):
    """So no byte of them, embedded data included, can tell the margin or the operator's own cost."""

    def pages(factor, **more):
        rates = [(1040, 900), (1680, 500), (2960, 100)]
        content = services(*((factor * cost, kg) for cost, kg in rates), orders=[order(closes=1, penalty=3)])
        ff.plan(study(content | {"settings": settings(carbon_price=50, **more)}), out=tmp_path, date="2027-01-04")
        return [(tmp_path / name).read_bytes() for name in ("offer.html", "brief.html")]

    with_margin = pages(1, margin="25%")
    assert with_margin == pages(1.25)
    assert all(b"3,700" in page and b"2,960" not in page for page in with_margin)


def test_only_the_offer_and_the_briefs_reference_carry_a_date(run, tmp_path):
    first, second = tmp_path / "first", tmp_path / "second"
    before = date.today()
    run("plan", STARTER, "--out", first)
    assert "after the cargo must be handed in" in run("plan", STARTER, "--out", second, "--date", "2027-04-01").out
    assert any(f"{day.day} {day:%b %Y}" in (first / "offer.html").read_text("utf-8") for day in (before, date.today()))
    changed = [file.name for file in first.iterdir() if file.read_bytes() != (second / file.name).read_bytes()]
    assert sorted(changed) == ["brief.html", "offer.html"]
    assert run("plan", STARTER, "--out", first, "--date", "soon").status == 2


def test_savings_space_and_chosen_options():
    plan = ff.plan(study(services((1000, 4000), (1500, 3000, capacity(2, 10, 12)), (2000, 1000))))._plan
    by_name = {option.name: option for option in plan.options}
    page = offer_page(make_offer(plan, date(2027, 1, 4), options=[by_name["R3"], by_name["R2"]]), {}).decode()
    green, other = re.findall(r"<article.*?</article>", page, re.DOTALL)
    assert "2.00 t (67%) less than B" in green
    assert "costs 500.00 less, but emits more CO2" in other
    assert ["chance of space: confirm" in card for card in (green, other)] == [False, True]


def test_notes_for_the_operator_stay_off_the_pages(tmp_path):
    pairs = (("cost", "emissions"), ("emissions", "reliability"), ("reliability", "cost"))
    content = services((1000, 900), (1500, 500), weights=[{"criterion": "cost", "weight": 1}])
    content["judgments"] = [{"first": first, "second": second, "times": 5} for first, second in pairs]
    said = repr(ff.plan(study(content), ranking="ahp", out=tmp_path))
    pages = "".join((tmp_path / name).read_text("utf-8") for name in ("offer.html", "brief.html"))
    for note in ("Both weights and judgments", "are inconsistent", "No margin is set"):
        assert (note in said, note in pages) == (True, False)


def test_an_offer_from_a_search_that_was_cut_short_says_so(tmp_path):
    assert not ff.plan(study(grid(12, opens=200, storage=50)), engine="search", label_limit=2000, out=tmp_path).complete
    assert "INCOMPLETE" in (tmp_path / "offer.html").read_text("utf-8")
