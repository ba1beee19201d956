"""Shows sentences and short tables in a terminal."""

import io
from collections.abc import Sequence
from itertools import takewhile
from typing import Any, NamedTuple

from .contents import Contents, Heading, Note, leaves
from .tables.table import Table
from .text import printable, shortened

Blocks = Sequence[str | Table]
COLUMNS, LINES = 80, 25
_MOST_ROWS, _FEWEST_ROWS = 20, 3


class Gist(NamedTuple):
    """What the terminal shows unless it is asked for everything."""

    answer: Sequence[str]
    """With all that the reader must know to rely on it. None of this is ever left out."""
    table: Table | None = None
    more: Sequence[str] = ()
    """Sentences after the table, for as long as there is room."""

    def within(self, lines: int) -> Blocks:
        """So many lines of 80 columns, unless the answer and a few rows need more."""
        blocks: list[str | Table] = list(self.answer)
        if self.table and self.table.rows:
            table = self.table.first(lines)
            while len(table.rows) > _FEWEST_ROWS and lines_of([*blocks, "", table]) > lines:
                table = table.first(len(table.rows) - 1)
            blocks += ["", table]
        for sentence in self.more:
            blocks += [sentence] if lines_of([*blocks, sentence]) <= lines else []
        return blocks


def report_gist(contents: Contents) -> Gist:
    answer = [contents.verdict, *contents.price_warnings, *contents.sentences, " ".join(contents.assumptions)]
    return Gist(list(filter(None, answer)), contents.main_table, contents.afterword)


def opening(blocks: Blocks) -> list[str]:
    """The sentences before the first table."""
    leading = takewhile(lambda block: isinstance(block, str), blocks)
    return [block for block in leading if isinstance(block, str) and block]


def lines_of(blocks: Blocks) -> int:
    from rich.console import Console

    text = io.StringIO()
    show(blocks, Console(file=text, width=COLUMNS, force_terminal=True, color_system=None, force_jupyter=False), True)
    return text.getvalue().count("\n")


def report_blocks(contents: Contents) -> Blocks:
    if (parts := contents.terminal) is None:
        cut = (part.first(_MOST_ROWS) if isinstance(part, Table) else part for part in contents.everything())
        parts = [contents.verdict, *cut]
    blocks = [
        f"{part.text}:" if isinstance(part, Heading) else part.text if isinstance(part, Note) else part
        for part in leaves(parts)
        if isinstance(part, str | Heading | Note | Table)
    ]
    return [*blocks[:1], *contents.price_warnings, *blocks[1:]]


def show(blocks: Blocks, console: Any, in_short: bool = False) -> None:
    """Everything is passed to Rich as Text, in which it reads no markup."""
    from rich import box
    from rich.table import Table as RichTable
    from rich.text import Text

    for block in blocks:
        if isinstance(block, str):
            console.print(Text(printable(block)), soft_wrap=not console.is_terminal)
            continue
        rows = [[printable(shortened(cell, 300)) for cell in row] for row in block.shown]
        headers = [printable(column.header) for column in block.columns]
        # A figure is never folded or cut: text gives way, and where that is not enough each row becomes a sentence.
        widths = [
            None
            if column.is_text
            else max(map(len, [*(row[at] for row in rows), *(header.split() if console.width < 120 else [header])]))
            for at, (column, header) in enumerate(zip(block.columns, headers, strict=True))
        ]
        if sum((width or 8) + 2 for width in widths) > console.width:
            for row in rows:
                console.print(Text("- " + "; ".join(map("{}: {}".format, headers, row))))
        else:
            table = RichTable(box=box.SIMPLE_HEAD, show_edge=not in_short, pad_edge=False, collapse_padding=True)
            for header, width in zip(headers, widths, strict=True):
                table.add_column(Text(header), justify="right" if width else "left", overflow="fold", width=width)
            for row in rows:
                table.add_row(*map(Text, row))
            console.print(table)
        if block.left_out:
            where = "--verbose has more" if in_short else "--json gives them all"
            console.print(f"... and {block.left_out:,} more; {where}.", markup=False, highlight=False)


def as_text(blocks: Blocks) -> str:
    from rich.console import Console

    text = io.StringIO()
    show(blocks, Console(file=text, width=140, force_terminal=False, force_jupyter=False))
    return text.getvalue()
