"""What the functions return. Public are `complete`, `warnings`, `to_dict`, `to_frame`, `figures` and `save`."""

import os
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .planning.book import Book
from .planning.carbon import Carbon
from .planning.decision import Decision
from .planning.fronts import Fronts
from .planning.least_cost import LeastCost
from .planning.quoting.offer import Offer
from .reports import terminal
from .reports.documents import jobs as documents
from .reports.documents.parts import Document, dumps
from .reports.files import write_all
from .reports.memory import uncollected
from .reports.wording import decision_words, offer_words, plan_words
from .reports.wording.books import book_words
from .reports.wording.cause_words import incomplete

if TYPE_CHECKING:
    import pandas as pd


class Result(ABC):
    complete: bool
    """False after a stop at a limit, and from NSGA-II: routes may be missing, and better ones may exist."""
    warnings: tuple[str, ...]

    @property
    def cautions(self) -> Sequence[str]:
        """The warnings that also go to Python's `warnings`."""
        return self.warnings

    @property
    def has_routes(self) -> bool:
        return True

    @abstractmethod
    def to_dict(self) -> Document:
        """What `--json` prints."""

    def to_frame(self) -> "pd.DataFrame":
        """The main table, with the fields of `to_dict` as columns."""
        import pandas as pd

        rows = [_flat(row) | {"complete": row.get("complete", self.complete)} for row in self._rows(self.to_dict())]
        frame = (
            pd.DataFrame(rows) if rows else pd.DataFrame(columns=["confidence", "cost", "emissions_kg", "reliability"])
        )
        if "arrival" in frame:
            frame["arrival"] = [pd.Timestamp(text) for text in frame["arrival"]]
        return frame

    @abstractmethod
    def _rows(self, document: Document) -> Iterable[Document]: ...

    @abstractmethod
    def blocks(self) -> terminal.Blocks:
        """What the command prints."""

    def __repr__(self) -> str:
        return terminal.as_text([*self.blocks(), *self.warnings])


def _flat(row: Document) -> Document:
    """One value per column: a route's fields join the row's, and its legs become a line of text."""
    flat = {}
    for name, value in (row | (row.get("route") or {})).items():
        if name == "legs":
            flat["path"] = value[0]["from"] + "".join(f" -{leg['mode']}-> {leg['to']}" for leg in value)
        elif name == "cost_breakdown":
            flat |= {f"{part}_cost": amount for part, amount in value.items()}
        elif name in ("cost_per_box", "freight_price_per_box"):
            flat |= {name.replace("box", feet): amount for feet, amount in (value or {}).items()}
        elif name == "emissions_range_kg":
            flat |= {"emissions_min_kg": value["min"], "emissions_max_kg": value["max"]}
        elif name == "lambda_range":
            flat["lambda_min"], flat["lambda_max"] = value or (None, None)
        elif name not in ("route", "limited_by") and not isinstance(value, dict | list):
            flat[name] = value
    return flat


def as_plotly(figures: Mapping[str, Any]) -> dict[str, Any]:
    from plotly.graph_objects import Figure

    return {name: Figure(figure) for name, figure in figures.items()}


def save_files(folder: str | os.PathLike[str], contents: Mapping[str, bytes], protected: Sequence[Path]) -> list[Path]:
    files = {Path(folder, name): content for name, content in contents.items()}
    write_all(files, protected)
    return list(files)


class FrontResult(Result):
    def __init__(self, fronts: Fronts) -> None:
        self._fronts, self.complete, self.warnings = fronts, fronts.complete, incomplete(fronts.stop)

    @property
    def has_routes(self) -> bool:
        return any(front.routes for front in self._fronts.fronts)

    def to_dict(self) -> Document:
        return documents.fronts_document(self._fronts)

    def _rows(self, document: Document) -> Iterable[Document]:
        return (front | route for front in document["fronts"] for route in front["routes"])

    def blocks(self) -> terminal.Blocks:
        return terminal.fronts_blocks(self._fronts)


class RouteResult(Result):
    def __init__(self, found: LeastCost) -> None:
        self._found, self.complete, self.warnings = found, found.complete, incomplete(found.stop)

    def to_dict(self) -> Document:
        return documents.least_cost_document(self._found)

    def _rows(self, document: Document) -> Iterable[Document]:
        return [{name: document[name] for name in ("confidence", "total_cost", "carbon_charge", "route")}]

    def blocks(self) -> terminal.Blocks:
        return terminal.least_cost_blocks(self._found)


class CarbonResult(Result):
    def __init__(self, carbon: Carbon) -> None:
        self._carbon, self.complete, self.warnings = carbon, carbon.complete, incomplete(carbon.stop)

    def to_dict(self) -> Document:
        return documents.carbon_document(self._carbon)

    def _rows(self, document: Document) -> Iterable[Document]:
        return list(document["steps"])

    def blocks(self) -> terminal.Blocks:
        return terminal.carbon_blocks(self._carbon)

    def figures(self) -> dict[str, Any]:
        """Plotly figures, by name."""
        from .reports.figures.tradeoffs import carbon

        result = self._carbon
        return as_plotly(
            {"carbon": carbon(result.steps, result.question.price_per_tonne, result.study.settings.currency)}
        )


class RankResult(Result):
    def __init__(self, decision: Decision, doubts: Sequence[str]) -> None:
        self._decision, self.complete, self.warnings = decision, True, (*doubts, *decision_words.warnings(decision))

    def to_dict(self) -> Document:
        return documents.decision_document(self._decision)

    def _rows(self, document: Document) -> Iterable[Document]:
        return (row["values"] | row for row in document["ranking"])

    def blocks(self) -> terminal.Blocks:
        return terminal.decision_blocks(self._decision)

    def figures(self) -> dict[str, Any]:
        """Plotly figures, by name."""
        from .reports.figures.tradeoffs import firmness

        return as_plotly({"firmness": firmness(self._decision)})


class PlanResult(Result):
    FILES = ("offer.html", "brief.html", "report.xlsx", "result.json")

    def __init__(self, offer: Offer, overrides: dict[str, str]) -> None:
        self._offer, self._plan, self._overrides = offer, offer.plan, overrides
        self.complete, self.warnings = offer.plan.complete, plan_words.warnings(offer.plan)

    @property
    def offer(self) -> Offer:
        return self._offer

    @property
    def cautions(self) -> Sequence[str]:
        return plan_words.doubts(self._plan)

    def to_dict(self) -> Document:
        return documents.plan_document(self._plan)

    def _rows(self, document: Document) -> Iterable[Document]:
        routes = {route["name"]: route for route in document["routes"]}
        labels = {option["name"]: ", ".join(option["labels"]) for option in document["options"]}
        return (row | {"labels": labels.get(row["name"], "")} | routes[row["name"]] for row in document["ranking"])

    def blocks(self) -> terminal.Blocks:
        return [*terminal.plan_blocks(self._plan), *offer_words.lapsed(self._offer)]

    def figures(self) -> dict[str, Any]:
        """The brief's charts as plotly figures, by name."""
        from .reports.figures.catalogue import map_figures, plan_figures

        return as_plotly(plan_figures(self._plan) | map_figures(self._plan))

    @uncollected()
    def save(self, out: str | os.PathLike[str]) -> list[Path]:
        """Writes offer.html, brief.html, report.xlsx and result.json into a folder: all of them, or none."""
        from .reports.excel.plan_report import plan_workbook
        from .reports.pages.brief import brief_page
        from .reports.pages.offer import offer_page

        contents = (
            offer_page(self._offer, self._overrides),
            brief_page(self._plan, self._overrides),
            plan_workbook(self._plan),
            documents.plan_json(self._plan),
        )
        return save_files(out, dict(zip(self.FILES, contents, strict=True)), self._plan.study.files)


class BookResult(Result):
    FILES = ("summary.html", "report.xlsx", "result.json")

    def __init__(self, book: Book, overrides: dict[str, str]) -> None:
        self._book, self._overrides = book, overrides
        self.complete, self.warnings = book.complete, book_words.resumption(book) + book_words.warnings(book)

    @property
    def cautions(self) -> Sequence[str]:
        return book_words.omissions(self._book)

    @property
    def has_routes(self) -> bool:
        return self._book.total.orders > 0

    def to_dict(self) -> Document:
        return documents.book_document(self._book)

    def _rows(self, document: Document) -> Iterable[Document]:
        return (row | {"complete": row["status"] != "incomplete"} for row in document["orders"])

    def blocks(self) -> terminal.Blocks:
        return terminal.book_blocks(self._book)

    def figures(self) -> dict[str, Any]:
        """The summary's charts as plotly figures, by name."""
        from .reports.figures.catalogue import book_figures

        return as_plotly(book_figures(self._book))

    @uncollected()
    def save(self, out: str | os.PathLike[str]) -> list[Path]:
        """Writes summary.html, report.xlsx and result.json into a folder: all of them, or none."""
        from .reports.excel.book_report import book_workbook
        from .reports.pages.summary import summary_page
        from .reports.tables.book_tables import by_order

        briefs = {order: file for order, (file, _) in self._book.briefs.items() if Path(out, file).is_file()}
        tables = by_order(self._book)
        page = summary_page(self._book, tables, self._overrides, briefs)
        contents = page, book_workbook(self._book, tables), dumps(self.to_dict()).encode()
        return save_files(out, dict(zip(self.FILES, contents, strict=True)), self._book.study.files)
