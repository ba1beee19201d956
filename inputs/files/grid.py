"""A table's cells as they stand in the file, before any meaning is given to them."""

from dataclasses import dataclass
from typing import Any

from ...model.errors import Fault, InputError

MOST_BYTES = 500_000_000
"""Of one CSV file, and of a workbook once unpacked."""
MOST_CELLS = 50_000_000
HEADER_ROWS = 50
"""The header is looked for this far down."""


@dataclass(frozen=True)
class Grid:
    title: str
    """The file or sheet, as the user knows it."""
    rows: list[list[Any]]
    """From row 1. An empty cell is an empty string."""
    separator: str = ""
    """Of a text file, whose cells are all strings."""
    is_frame: bool = False

    @property
    def usual_decimal(self) -> str | None:
        """Commas between cells, like text in a DataFrame, suggest a decimal point."""
        return "point" if self.separator == "," or self.is_frame else None


def refusal(title: str, message: str, row: int | None = None) -> InputError:
    return InputError([Fault(message, title, row)])


def too_large(title: str, limit: int, what: str) -> InputError:
    return refusal(title, f"has more than {limit:,} {what}, which is the limit; split or trim it")
