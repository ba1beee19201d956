"""What all results share. Public are `complete`, `warnings`, `to_dict`, `to_frame`, `figures` and `save`."""

import os
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .model.memory import uncollected
from .reports.kit import terminal
from .reports.kit.contents import Contents
from .reports.kit.documents.parts import Document, dumps
from .reports.kit.files import write_all

if TYPE_CHECKING:
    import pandas as pd


class Result(ABC):
    complete: bool
    """False after a stop at a limit, and from NSGA-II: routes may be missing, and better ones may exist."""
    own_warnings: tuple[str, ...]
    """About the result itself."""
    loading_warnings: tuple[str, ...]
    has_routes = True
    _main: str
    """The document's list that `to_frame` gives, unless the result has `_rows` of its own."""

    @property
    def warnings(self) -> tuple[str, ...]:
        return (*self.own_warnings, *self.loading_warnings)

    @property
    def cautions(self) -> Sequence[str]:
        """The warnings that also go to Python's `warnings`. Those from loading went there when they were found."""
        return self.own_warnings

    @abstractmethod
    def to_dict(self) -> Document:
        """What `--json` prints."""

    def to_frame(self) -> "pd.DataFrame":
        """The main table, with the fields of `to_dict` as columns."""
        import pandas as pd

        rows = [_flat(row) | {"complete": row.get("complete", self.complete)} for row in self._rows(self.to_dict())]
        frame = pd.DataFrame(rows, columns=None if rows else ["confidence", "cost", "emissions_kg", "reliability"])
        if "arrival" in frame:
            frame["arrival"] = [pd.Timestamp(text) for text in frame["arrival"]]
        return frame

    def _rows(self, document: Document) -> Iterable[Document]:
        return list(document[self._main])

    @abstractmethod
    def blocks(self) -> terminal.Blocks:
        """What the command prints with --verbose."""

    def gist(self) -> terminal.Gist | None:
        """What it prints without. None where `blocks` are short already."""
        return None

    def __repr__(self) -> str:
        return terminal.as_text([*self.blocks(), *self.own_warnings])


class Summary(Result):
    """A result whose report is described once, as `Contents`."""

    FILES = ("summary.html", "report.xlsx", "result.json")
    _overrides: dict[str, str]

    @abstractmethod
    def _describe(self) -> Contents: ...

    @cached_property
    @uncollected()
    def _contents(self) -> Contents:
        return self._describe()

    def _page(self, folder: Path) -> bytes:
        from .reports.kit.page import report_page

        return report_page(self._contents, self._overrides, folder)

    def _saved_json(self) -> Any:
        return self.to_dict()

    def __getstate__(self) -> dict[str, Any]:
        """Tables hold functions, which cannot be pickled."""
        return {name: value for name, value in vars(self).items() if name != "_contents"}

    @property
    def price_warnings(self) -> Sequence[str]:
        return self._contents.price_warnings

    def blocks(self) -> terminal.Blocks:
        return terminal.report_blocks(self._contents)

    def gist(self) -> terminal.Gist | None:
        return terminal.report_gist(self._contents) if self._contents.main_table else None

    def figures(self) -> dict[str, Any]:
        """The summary's charts as plotly figures, by name."""
        from .reports.kit.figures.drawing import figures_in

        return as_plotly(figures_in(self._contents))

    @uncollected()
    def save(self, out: str | os.PathLike[str]) -> list[Path]:
        """Writes the page, the workbook and the JSON into a folder: all of them, or none."""
        from .reports.kit.excel.workbook import report_workbook

        contents = self._contents
        page, book = self._page(Path(out)), report_workbook(contents)
        files = zip(self.FILES, (page, book, dumps(self._saved_json()).encode()), strict=True)
        return save_files(out, dict(files), contents.study.files)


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
