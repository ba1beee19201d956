"""What a report holds, as data. `page.py`, `excel/workbook.py` and `terminal.py` each render all of it."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from ...model.study import Study
from .tables.table import Table

if TYPE_CHECKING:
    from .excel.writer import Sheet
    from .maps.routes import FlowMap

Labelled = Sequence[tuple[str, str]]


class Heading(NamedTuple):
    text: str


class Note(NamedTuple):
    text: str
    role: Literal["note", "warning", "lead", "title"] = "note"


class Numbered(NamedTuple):
    sentences: Sequence[str]


class Linked(NamedTuple):
    """On a page, a row's first cell leads to its file, if that is in the report's folder."""

    table: Table
    files: Mapping[str, str]


class Fold(NamedTuple):
    """On a page it opens on demand."""

    heading: str
    parts: Sequence["Part"]
    is_open: bool = False


class Flows(NamedTuple):
    """On a page the parts stand beside the map."""

    picture: "FlowMap | None"
    description: str
    parts: Sequence["Part"]


class Plot(NamedTuple):
    """One series: two columns of a table, by the start of their headers."""

    table: Table
    x: str
    y: str
    name: str
    colour: str
    marker_size: int = 0
    """0 draws a line instead."""
    named: bool = False
    """In a workbook its name stands at its points, and the chart needs no legend."""


class Lines(NamedTuple):
    title: str
    plots: Sequence[Plot]
    y_title: str = ""
    from_zero: bool = True
    x_range: tuple[float, float] | None = None

    @property
    def axis_titles(self) -> tuple[str, str]:
        first = self.plots[0]
        return first.table.header(first.x), self.y_title or first.table.header(first.y)


class Bars(NamedTuple):
    """A stack for each row. `names` is the header of their names, and `layers` are headers with their colours."""

    title: str
    table: Table
    names: str
    layers: Labelled
    amount_title: str
    lying: bool = False
    """It leaves room for long names. On a page they always lie."""


class Drawing(NamedTuple):
    """A plotly figure, where `Lines` and `Bars` will not do. Only a page can show it."""

    name: str
    title: str
    figure: dict[str, Any]


class Section(NamedTuple):
    anchor: str
    heading: str
    parts: Sequence["Part"]
    about: str = ""
    gist: str = ""
    """With this, a page's first screen lists the section, after what it is `about`."""
    is_folded: bool = False
    """On a page it opens on demand, and prints only then."""


Leaf = str | Heading | Note | Table | Lines | Bars | Drawing
Part = Leaf | Numbered | Linked | Fold | Flows | Section | None
"""A string is a sentence or a paragraph. None stands for a part that has nothing to say."""


class Digest(NamedTuple):
    """A workbook's first sheet, where it is to differ from the page. It takes the page's for whatever is not given."""

    parts: Sequence[Part] | None = None
    widths: Sequence[float] = (19,) * 8
    folded: Sequence[Part] = ()
    """What would not fit its page. It opens on demand."""
    title: str = ""
    verdict: str = ""
    facts: Labelled = ()


class Layout(NamedTuple):
    """A sheet that holds more than a table, from the top down."""

    parts: Sequence[Part] = ()
    widths: Sequence[float] = ()
    facts: Labelled = ()
    main: Table | None = None
    """It gets the filter and the frozen header, and `chart` goes with it."""
    chart: Lines | None = None
    frozen_columns: int = 1
    folded: Sequence[Part] = ()
    by_hand: "Callable[[Sheet], None] | None" = None


@dataclass(frozen=True, kw_only=True)
class Contents:
    study: Study
    name: str
    """A user's template of this name, with .html, takes the place of report.html."""
    title: str
    facts: Labelled = ()
    verdict: str
    sentences: Sequence[str] = ()
    """They go with the verdict."""
    warnings: Sequence[str] = ()
    grave: Sequence[str] = ()
    """Those among the warnings that must stand out."""
    price_warnings: Sequence[str] = ()
    """From reading the study. They are for the terminal and the workbook, and never for the page."""
    assumptions: Sequence[str] = ()
    headline: Labelled = ()
    sections: Sequence[Section | None]
    method: Mapping[str, str]
    sheets: Mapping[str, Table | Layout] = field(default_factory=dict)
    """The tables that get a sheet of their own, and so are not on the first."""
    chart_data: Sequence[Part] = ()
    """Lays out the charts' own tables; any that stand nowhere else are added."""
    digest: Digest = field(default_factory=Digest)
    main_table: Table | None = None
    """The one that the terminal shows below the verdict. It must fit 80 columns."""
    afterword: Sequence[str] = ()
    """What the terminal says below that, if there is room."""
    terminal: Sequence[Part] | None = None
    """What the terminal shows with --verbose, where that is not everything."""

    def everything(self) -> list[Leaf]:
        """What follows the verdict."""
        headline = (f"{label}: {value}" for label, value in self.headline)
        return list(leaves([*self.sentences, *self.assumptions, *headline, *self.sections]))


def folded(*sections: Section | None) -> list[Section]:
    return [section._replace(is_folded=True) for section in sections if section]


def leaves(parts: Iterable[Part]) -> Iterator[Leaf]:
    """One after the other, for an output that nests nothing."""
    for part in parts:
        if isinstance(part, Section | Fold):
            yield Heading(part.heading)
        if isinstance(part, Section | Fold | Flows):
            yield from leaves(part.parts)
        elif isinstance(part, Numbered):
            yield from part.sentences
        elif part is not None:
            yield part.table if isinstance(part, Linked) else part
