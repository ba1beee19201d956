"""Pages, workbooks and the desk speak of no flags, and have one word for each kind of money."""

import ast
import re
from html import unescape
from pathlib import Path

import pytest
from openpyxl import load_workbook

import freightfront as ff
from freightfront.commands.check import CheckResult
from freightfront.desk.screens.quote import Quotes
from freightfront.desk.screens.rendering import in_desk_words
from freightfront.desk.shelf import Edition
from freightfront.model.off_terminal import off_terminal
from freightfront.reports.book.tables import orders_table
from studies import STARTER, order, services, study

OF_THE_TERMINAL = re.compile(r"`\w[^`]*`|(?<![\w-])--[a-z]+")
OLD_MONEY = re.compile(r"(?i)activity cost|\bbill\b|with charge|carbon cost|receipts")
ONLY_IN_A_TERMINAL = (
    *("reports/answers", "reports/kit/terminal", "reports/kit/files", "planning/parallel/cluster", "desk/serving"),
    *("inputs/rank_request", "inputs/tables/alternatives", "desk/screens/rendering", "model/off_terminal"),
)


def words_of(path):
    if path.suffix == ".xlsx":
        cells = [cell for sheet in load_workbook(path) for row in sheet.iter_rows() for cell in row]
        return "\n".join(f"{cell.value} {cell.comment.text if cell.comment else ''}" for cell in cells)
    return visible(path.read_text("utf-8"))


def visible(html):
    return unescape(re.sub(r"(?s)<(script|style)\b.*?</\1>|<[^>]*>", " ", html))


def on_the_desk(loaded, **form):
    edition = Edition("study.xlsx", "file", CheckResult(loaded.order_faults, loaded.warnings, loaded))
    return visible(Quotes().answer(edition, form)["html"])


def messages_in(path):
    """Every text in the source but the docstrings, with X for what is filled in."""
    nodes = list(ast.walk(ast.parse(path.read_text("utf-8"))))
    skipped = {node.value for node in nodes if isinstance(node, ast.Expr)}
    for node in nodes:
        if isinstance(node, ast.JoinedStr):
            skipped.update(node.values)
            yield "".join(part.value if isinstance(part, ast.Constant) else "X" for part in node.values)
        elif isinstance(node, ast.Constant) and isinstance(node.value, str) and node not in skipped:
            yield node.value


def test_every_message_that_can_reach_a_page_has_words_for_it():
    root = Path(__file__).parents[2]
    folders = ("model", "inputs", "optimize", "planning", "ledger", "reports", "desk")
    paths = [path for folder in folders for path in (root / folder).rglob("*.py")]
    paths = [path for path in paths if not path.relative_to(root).as_posix().startswith(ONLY_IN_A_TERMINAL)]
    marked = [text for path in paths for text in messages_in(path) if OF_THE_TERMINAL.search(text)]
    assert len(marked) > 50
    left = {text for text in marked if OF_THE_TERMINAL.search(off_terminal(f" {text}"))}
    in_markdown, of_replan = ("- `X`: X", "As in `X`"), "\nNothing was changed; --apply"
    assert {text for text in left if not text.startswith((*in_markdown, of_replan))} == set()


@pytest.mark.filterwarnings("ignore::freightfront.FreightfrontWarning")
@pytest.mark.parametrize("job", ["plan", "book", "allocate", "compare", "statement"])
def test_no_report_names_a_flag_or_an_old_word_for_money(job, tmp_path):
    own = {"allocate": {"points": 1}, "compare": {"scenario": "low water"}}
    own["statement"] = {"customer": "Example", "from_": "2027-01-01", "to": "2027-12-31", "planned": True}
    loaded = (
        study(services((100, 90, {"fuel_supply": 0.2}), orders=[order(customer="Example")]))
        if job == "statement"
        else STARTER
    )
    getattr(ff, job)(loaded, **own.get(job, {})).save(tmp_path)
    files = [path for path in tmp_path.rglob("*") if path.suffix in (".html", ".xlsx")]
    assert len(files) >= 2
    for path in files:
        text = words_of(path)
        assert OF_THE_TERMINAL.findall(text) == [], path.name
        assert path.name == "brief.html" or OLD_MONEY.findall(text) == [], path.name


def test_the_starter_workbook_names_no_flag(tmp_path):
    ff.init(tmp_path / "study.xlsx")
    assert OF_THE_TERMINAL.findall(words_of(tmp_path / "study.xlsx")) == []


@pytest.mark.parametrize(
    ("form", "said"),
    [
        ({"origin": "Nowhere"}, "From: there is no place 'Nowhere'"),
        ({"destination": "see `book` --gap"}, "To: there is no place 'see `book` --gap'"),
        ({"boxes": "many"}, "Boxes: "),
        ({"boxes": "0 TEU"}, "Boxes: "),
        ({"departure": "soon"}, "Cargo ready: "),
        ({"window_end": "2020-01-01"}, "Deliver by: "),
        ({"window_end": "2027-03-01 09:00"}, "tick “Leave out late routes”"),
        ({"window_end": "2027-03-01 09:00", "strict": "on"}, "as “Leave out late routes”"),
        ({"emission_cap": "little"}, "CO2 cap: "),
        ({"emission_cap": "1"}, "No route"),
        ({"on_time": "300%"}, "Least chance of being on time: "),
        ({"confidence": "sure"}, "Confidence: "),
    ],
)
def test_the_desk_speaks_of_its_own_fields(form, said):
    journey = {"origin": "A", "destination": "Z", "boxes": "10 TEU", "departure": "2027-03-01 07:00"}
    text = on_the_desk(study(services((100, 90, {"time_h": 60}))), **journey | form)
    assert said in text
    assert OF_THE_TERMINAL.findall(text.replace(said, "")) == []


@pytest.mark.parametrize(("origin", "is_door"), [("Eindhoven, NL", True), ("Venlo", False)])
def test_the_desks_card_speaks_of_the_pick_up_at_a_door(corridor, origin, is_door):
    text = on_the_desk(corridor, origin=origin, destination="Bergamo, IT", boxes="4x40HC", departure="2027-03-01 07:00")
    assert ("Ready for pick-up by" in text, "Hand in by" in text) == (is_door, not is_door)


def test_each_line_of_a_message_gets_its_label():
    assert in_desk_words("origin: is empty\nwindow start: is empty") == "From: is empty\nDeliver from: is empty"


def test_users_text_stays_as_typed(tmp_path):
    name = "Smith --gap `Sons` --on-time"
    ff.plan(study(services((100, 90), orders=[order(customer=name)]))).save(tmp_path)
    assert all(name in words_of(tmp_path / file) for file in ("offer.html", "brief.html", "report.xlsx"))


def test_the_operator_reads_both_names_of_an_option(corridor, tmp_path):
    result = ff.plan(corridor, "C08")
    result.save(tmp_path)
    options, workbook = result.to_dict()["options"], words_of(tmp_path / "report.xlsx")
    assert all(f"{one['letter']} ({one['name']})" in workbook for one in options)
    lead = f"Book route A ({options[0]['name']}):"
    assert lead in workbook
    assert lead in repr(result)
    assert "on time and on time" not in workbook
    assert "on time with a chance of 98%" in workbook


def test_a_books_table_asks_to_hand_in_only_what_starts_at_a_terminal(corridor):
    book = ff.book(corridor, workers=1)._book
    table = orders_table(book)
    hand_in, pick_up = table.place("Hand in by"), table.place("Ready for pick-up by")
    for route, row in zip(book.routes, table.rows, strict=True):
        at_door = route.shipment.order.origin not in corridor.network.nodes[: corridor.network.own_nodes]
        assert (row[hand_in], row[pick_up]) == ((None, route.hand_in) if at_door else (route.hand_in, None))
