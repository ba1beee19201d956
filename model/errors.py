"""The errors that users are meant to see."""

from collections.abc import Iterable
from dataclasses import dataclass


class FreightfrontError(Exception):
    """Base of every error that carries a message for the user rather than a bug report."""


@dataclass(frozen=True)
class Fault:
    """One thing that is wrong or doubtful in the input, and where the user finds it."""

    message: str
    table: str | None = None
    row: int | None = None
    column: str | None = None
    value: str | None = None

    def __str__(self) -> str:
        place = [self.table, self.row and f"row {self.row}", self.column and f"column {self.column}"]
        where = ", ".join(str(part) for part in place if part)
        return f"{where}: {self.message}" if where else self.message


class InputError(FreightfrontError, ValueError):
    """Bad input or usage. `faults` lists everything that was found."""

    def __init__(self, faults: str | Iterable[Fault]) -> None:
        self.faults = (Fault(faults),) if isinstance(faults, str) else tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


class OutputError(FreightfrontError):
    """A file could not be written. What was there before is untouched."""


class EngineError(FreightfrontError):
    """The solver failed, or the two engines disagree."""
