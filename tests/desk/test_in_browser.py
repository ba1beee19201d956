"""The desk as an operator uses it, in Chromium."""

import base64
import json
import re
import shutil
from datetime import date

import pytest
from openpyxl import load_workbook
from playwright.sync_api import expect

import freightfront as ff
from freightfront.planning.quoting.offer import make_offer
from studies import CORRIDOR, HOSTILE, STARTER, grid, hostile_tables, services, workbook, write_csv

JOURNEY = {"origin": "Rotterdam", "destination": "Milan", "containers": "3x40HC", "departure": "2027-03-01 07:30"}


def shows(page, result):
    """Waits until the cards are this result's options, and gives their names."""
    document = result.to_dict()
    names, prices = [one["name"] for one in document["options"]], {r["name"]: r for r in document["routes"]}
    per_kg = document["carbon_price_per_tonne"] / 1000
    to_pay = [prices[name]["freight_price"] + per_kg * prices[name]["emissions_kg"] for name in names]
    wanted = [re.compile("|".join(f"^{total + cent:,.2f}" for cent in (-0.01, 0, 0.01))) for total in to_pay]
    expect(page.locator("#result[aria-busy=false] .price")).to_have_text(wanted)
    expect(page.locator(".option .name")).to_have_text(names)
    return names


def selects(page, name):
    expect(page.locator(".option.selected")).to_have_attribute("data-route", name)
    expect(page.locator(".way.selected")).to_have_attribute("data-route", name)
    expect(page.locator(".itinerary:visible h2")).to_have_text(re.compile(rf"^Route [A-Z] \({name}\)$"))


def saved(page, folder, act):
    with page.expect_download() as download:
        act()
    download.value.save_as(path := folder / download.value.suggested_filename)
    return path


def fits(page):
    return page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def tab_to(page, selector):
    for _ in range(80):
        if page.evaluate("selector => document.activeElement.matches(selector)", selector):
            return
        page.keyboard.press("Tab")
    pytest.fail(f"Tab does not reach {selector}")


def test_from_an_empty_desk_to_an_offer_by_mouse(sit_at, visit, corridor, tmp_path):
    with sit_at() as page:
        assert ff.check(saved(page, tmp_path, page.get_by_text("Download the starter").click)).faults == ()
        page.get_by_role("button", name="Corridor example").click()
        assert "token" not in page.url
        page.evaluate("window.neverReloaded = true")
        for field, place in (("From", "Rotterdam"), ("To", "Milan")):
            page.get_by_label(field, exact=True).click()
            page.get_by_role("option", name=place).click()
        page.fill("#departure", "2027-03-01")
        page.fill("#departure_time", "7.30")
        page.get_by_label("Boxes").fill("3x40HC")
        page.get_by_role("button", name="Quote").click()
        names = shows(page, ff.plan(corridor, **JOURNEY))
        selects(page, names[0])
        expect(page.locator(".itinerary:visible .closes").first).to_contain_text("Mar")

        page.locator(".option").nth(1).click()
        selects(page, names[1])
        points = page.locator("#chart .trace").last.locator(".point")
        expect(points.nth(1)).to_have_css("stroke", "rgb(28, 39, 51)")
        points.nth(2).click(force=True)
        selects(page, names[2])
        middle = """way => { const { x, y } = way.getPointAtLength(way.getTotalLength() / 2)
            .matrixTransform(way.getScreenCTM()); return [x, y]; }"""
        page.mouse.click(*page.locator(f".way[data-route={names[1]}]").evaluate(middle))
        selects(page, names[1])

        page.get_by_label(f"Offer {names[3]}").check()
        expect(page.locator("#offered")).to_contain_text("3 options at most")
        expect(page.get_by_text("Download offer")).to_be_disabled()
        for name in names[1:3]:
            page.get_by_label(f"Offer {name}").uncheck()
        expect(page.locator(".option .letter")).to_have_text(["A", "C", "D", "B", *"EFGH"][: len(names)])
        expect(page.locator(".option .space").first).to_contain_text("% chance of space")
        assert not re.search("(?i)topsis|confidence|reliability", page.locator("#answer").inner_text())
        page.get_by_text("How sure is the space").click()
        expect(page.locator("#how-ranked").get_by_text("Confidence", exact=True)).to_be_visible()
        page.locator("#question").get_by_label("Customer").fill("Example Foods")
        offer, brief, report = (
            saved(page, tmp_path, page.locator("#offer-bar").get_by_role("button", name=name).click)
            for name in ("Download offer", "Brief", "Workbook")
        )
        with page.context.expect_page() as preview:
            page.get_by_text("Preview").click()
        ticked = ["Option A", "Option B"]
        expect(preview.value.locator(".card .name")).to_have_text(ticked)
        assert page.evaluate("window.neverReloaded")
    assert visit(offer).locator(".card .name").all_inner_texts() == ticked
    assert "Example Foods" in offer.read_text("utf-8")
    expect(visit(brief).locator(".chart .trace").first).to_be_attached()
    assert f"B ({names[3]})" in [cell for row in load_workbook(report)["Options"].values for cell in row]


def test_from_an_empty_desk_to_an_offer_by_keyboard_alone(sit_at, corridor, tmp_path):
    with sit_at() as page:
        keys = page.keyboard
        expect(page.locator("#chooser")).to_be_visible()
        tab_to(page, "[data-example=corridor]")
        keys.press("Enter")
        expect(page.locator("#origin")).to_be_focused()
        keys.type("rott\n")
        expect(page.locator("#destination")).to_be_focused()
        for text in ("mil", "3x40HC", "03012027"):
            keys.type(text)
            keys.press("Tab")
        tab_to(page, "#departure_time")
        keys.type("730\n")
        names = shows(page, ff.plan(corridor, **JOURNEY))
        tab_to(page, ".option .name")
        keys.press("ArrowDown")
        selects(page, names[1])
        keys.press("Tab")
        keys.press("Space")
        tab_to(page, "[data-file='offer.html']")
        offer = saved(page, tmp_path, lambda: keys.press("Enter"))
    assert re.findall(r'class="name">Option (\w+)', offer.read_text("utf-8")) == ["A", "B"]


def test_wishes_rank_again_and_the_address_holds_the_question(sit_at, corridor):
    with sit_at(CORRIDOR) as page:
        page.get_by_label("Order of the study").fill("c01")
        page.keyboard.press("Enter")
        names = shows(page, whole := ff.plan(corridor, "C01"))
        expect(page.get_by_label("Boxes")).to_have_value("56 TEU")
        expect(page.locator(".share:visible")).to_have_text(["50%", "30%", "20%", "0%", "0%"])
        for criterion in ("emissions", "reliability"):
            page.locator(f"#weight-{criterion}").fill("0")
        expect(page.locator(".option").first).to_contain_text(re.compile("recommended.*lowest price"))
        page.get_by_text("Reset weights").click()
        shows(page, whole)
        page.get_by_label("Budget").fill("32000")
        shows(page, ff.plan(corridor, "C01", budget=32_000))
        page.get_by_label("CO2 cap").fill("1 t")
        expect(page.locator("#answer h1")).to_have_text("No route")
        expect(page.locator("#offer-bar")).to_be_hidden()
        page.get_by_label("Budget").fill("")
        page.get_by_label("CO2 cap").fill("")
        shows(page, whole)
        page.locator(".option").nth(2).click()
        page.get_by_label(f"Offer {names[0]}").uncheck()

        page.get_by_label("Boxes").fill("12")
        expect(page.get_by_text("Download offer")).to_be_disabled()
        page.keyboard.press("Enter")
        shows(page, smaller := ff.plan(corridor, "C01", teu=12))
        page.go_back()
        shows(page, whole)
        selects(page, names[2])
        expect(page.get_by_label("Boxes")).to_have_value("56 TEU")
        first, second = make_offer(whole.offer.plan, date.today(), options=whole.offer.plan.options[1:3]).options
        expect(page.locator("#offered")).to_have_text(f"On the offer: A ({first.name}), B ({second.name})")
        page.go_forward()
        shows(page, smaller)

        page.fill("#window_start", "")
        page.wait_for_url(re.compile("window_start=(&|$)"))
        expect(page.locator("#result[aria-busy=false] .journey")).not_to_contain_text("3 Mar")
        journey, bookmark = page.locator(".journey").text_content(), page.context.new_page()
        bookmark.goto(page.url)
        expect(bookmark.locator("#result[aria-busy=false] .journey")).to_have_text(journey)
        fields = [bookmark.input_value(f"#{name}") for name in ("boxes", "window_start", "window_end")]
        assert fields == ["12", "", "2027-03-06"]


def test_saving_the_study_changes_the_page_and_a_fault_takes_the_prices_away(sit_at, tmp_path):
    path = tmp_path / "rates.xlsx"
    workbook(services((100, 5))).save(path)
    with sit_at(path) as page:
        page.goto(f"{page.url}quote?order=A")
        expect(page.locator(".price")).to_have_text(["100.00"])
        assert page.locator("[data-with-scenarios]:not([hidden])").count() == 0
        workbook(services((200, 5))).save(path)
        expect(page.locator(".price")).to_have_text(["200.00"])
        workbook(services((300, 5, {"distance_km": "far"}))).save(path)
        expect(page.locator("#faults td")).to_contain_text(["links", "2", "distance_km", "'far'"])
        expect(page.get_by_role("alert")).to_contain_text("nothing is quoted")
        expect(page.locator(".price")).to_have_count(0)
        workbook(services((400, 5))).save(path)
        expect(page.locator(".price")).to_have_text(["400.00"])
        expect(page.get_by_role("alert")).to_be_empty()


def test_a_dropped_workbook_is_followed_where_the_browser_allows(sit_at, tmp_path):
    """A test cannot drag from the desktop, so the handle that comes with the drop is one from the browser's storage."""
    write = """async (content) => {
        window.handle = await (await navigator.storage.getDirectory()).getFileHandle("rates.xlsx", { create: true });
        const stream = await handle.createWritable();
        await stream.write(Uint8Array.from(atob(content), (one) => one.charCodeAt(0)));
        await stream.close();
    }"""
    drop = """async () => {
        DataTransferItem.prototype.getAsFileSystemHandle = async () => handle;
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(await handle.getFile());
        document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    }"""
    with sit_at() as page:

        def save(cost):
            workbook(services((cost, 5))).save(tmp_path / "rates.xlsx")
            page.evaluate(write, base64.b64encode((tmp_path / "rates.xlsx").read_bytes()).decode())

        page.goto(f"{page.url}quote?order=A")
        expect(page.locator("#chooser")).to_be_visible()
        save(100)
        page.evaluate(drop)
        expect(page.locator(".price")).to_have_text(["100.00"])
        save(200)
        expect(page.locator(".price")).to_have_text(["200.00"])
        page.get_by_role("link", name="Study").click()
        expect(page.locator("#followed")).to_be_visible()
        page.reload()
        expect(page.locator("#copied")).to_be_visible()


def test_names_stay_text_and_every_screen_fits_a_phone(sit_at, tmp_path):
    folder = write_csv(hostile_tables(), tmp_path / "study")
    with sit_at(folder, width=360) as page:
        page.get_by_label("Order of the study").click()
        page.get_by_role("option", name=HOSTILE[0]).click()
        expect(page.locator("#answer h1")).to_contain_text(HOSTILE[0])
        expect(page.locator("#chart .trace").first).to_be_attached()
        expect(page.locator(".way").first).to_be_attached()
        assert page.locator("button[data-file='report.xlsx']").inner_text() == "Workbook (internal)"
        assert fits(page)
        page.get_by_role("link", name="Study", exact=True).click()
        expect(page.locator(".network")).to_contain_text(HOSTILE[4])
        assert fits(page)
        page.get_by_role("link", name="Book", exact=True).click()
        assert fits(page)
        assert page.locator("img, i:not(#door-choice > :empty), b:text-is('bold')").count() == 0
        (folder / "nodes.csv").unlink()
        page.get_by_role("link", name="Quote", exact=True).click()
        expect(page.locator("#schematic .trace").first).to_be_attached()
        assert fits(page)


def test_the_study_screen_and_the_book(sit_at, corridor, tmp_path):
    slow = grid(24, opens=400, storage=50)
    slow["orders"] = [slow["orders"][0] | {"order": f"slow {at}", "teu": at + 1} for at in range(300)]
    workbook(slow).save(tmp_path / "slow.xlsx")
    with sit_at() as page:
        with page.expect_file_chooser() as chooser:
            page.get_by_text("Choose a workbook").click()
        chooser.value.set_files(CORRIDOR)
        expect(page.locator("#origin")).to_be_visible()
        page.get_by_role("link", name="Study", exact=True).click()
        expect(page.locator(".network .links")).to_have_count(3)
        page.get_by_label("Place, mode, service or vessel").fill("genova")
        expect(page.locator("#departures tbody tr").first).to_contain_text("Genova")
        expect(page.locator("#departures tbody tr", has_not_text="Genova")).to_have_count(0)

        page.get_by_role("link", name="Book", exact=True).click()
        job = page.locator("[data-job=book]")
        job.get_by_label("Carbon price").fill("80")
        job.get_by_text("Run", exact=True).click()
        expect(page.frame_locator("iframe").locator(".chart .trace").first).to_be_attached()
        result = saved(page, tmp_path, page.get_by_role("link", name="JSON").click)
        assert json.loads(result.read_text("utf-8")) == ff.book(corridor, carbon_price=80).to_dict()

        page.set_input_files("#workbook", tmp_path / "slow.xlsx")
        expect(page.locator("#book")).to_be_hidden()
        page.get_by_role("link", name="Book", exact=True).click()
        expect(page.get_by_text("The study has changed since this run")).to_be_visible()
        job.get_by_text("Run", exact=True).click()
        expect(job.get_by_role("progressbar")).to_be_visible()
        job.get_by_role("button", name="Cancel").click()
        expect(job).to_contain_text("Cancelled")
        expect(page.locator("#outcome")).to_be_hidden()


def test_scenarios_on_a_quote_and_in_the_book(sit_at, tmp_path):
    folder = shutil.copytree(STARTER, tmp_path / "study")
    with sit_at(folder) as page:
        page.goto(f"{page.url}quote?order=A")
        page.locator("#scenario").select_option("cheaper rail")
        shows(page, ff.plan(STARTER, scenario="cheaper rail"))
        expect(page.locator("#answer .grave")).to_contain_text("Scenario “cheaper rail”")
        assert "cheaper rail" in saved(page, tmp_path, page.get_by_text("Download offer").click).read_text("utf-8")

        page.get_by_role("link", name="Book", exact=True).click()
        job = page.locator("[data-job=compare]")
        job.get_by_label("Scenario").select_option("low water")
        job.get_by_label("Orders share the space").check()
        job.get_by_text("Run", exact=True).click()
        expect(page.frame_locator("iframe").locator(".chart .trace").first).to_be_attached()
        result = json.loads(saved(page, tmp_path, page.get_by_role("link", name="JSON").click).read_text("utf-8"))
        assert result == ff.compare(STARTER, scenario="low water", allocate=True).to_dict()

        (folder / "scenarios.csv").unlink()
        expect(job).to_be_hidden()
        page.go_back()
        expect(page.locator("#answer")).to_contain_text("there is no 'cheaper rail'")
        page.locator("#scenario").select_option("")
        shows(page, ff.plan(STARTER))


def test_from_one_town_to_another_and_to_a_click_on_the_map(sit_at, tmp_path):
    journey = JOURNEY | {"origin": "Eindhoven, NL", "destination": "Heilbronn, DE"}
    with sit_at(CORRIDOR) as page:
        page.locator("#origin").wait_for()  # Typing key by key does not wait for the screen to show.
        page.locator("#origin").press_sequentially("Eindh")
        page.locator("#origin-list li", has_text="Eindhoven, NL").click()
        page.fill("#destination", "Frank")
        expect(page.locator("#destination-list li").nth(0)).to_contain_text("Frankfurt Osthafen")
        expect(page.locator("#destination-list li").nth(1)).to_contain_text("Frankfurt am Main, DE")
        page.fill("#destination", "heilbronn")
        page.keyboard.press("Enter")
        expect(page.locator("#destination")).to_have_value("Heilbronn, DE")
        page.fill("#departure", "2027-03-01")
        page.fill("#departure_time", "07:30")
        page.fill("#boxes", "3x40HC")
        page.keyboard.press("Enter")
        shows(page, ff.plan(CORRIDOR, **journey))
        offer = saved(page, tmp_path, page.locator("[data-file='offer.html']").click).read_text("utf-8")
        assert all(text in offer for text in ("(pick-up) to", "(delivery) to Heilbronn", "Against going direct"))

        page.fill("#avoid", "rail")
        page.keyboard.press("Tab")
        shows(page, ff.plan(CORRIDOR, **journey, avoid="rail"))

        page.click("#new-quote")
        name = page.locator("#door-map text", has_text="Stuttgart")
        at = name.evaluate("text => [...text.parentNode.children].indexOf(text)")
        page.locator("#door-map circle").nth(at).click(force=True)
        page.click("#door-choice [data-end=destination]")
        clicked = [float(part) for part in page.input_value("#destination").split(",")]
        assert clicked == pytest.approx([48.77, 9.26], abs=0.05)
