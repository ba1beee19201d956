"""The errors that users are meant to see."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Literal, NamedTuple

FaultKind = Literal["other", "unknown_node", "unknown_mode", "unknown_order", "unknown_link"]
"""For code that must tell faults apart. Messages are for people, and may change."""


class FreightfrontError(Exception):
    """Base of every error that carries a message for the user rather than a bug report."""

    warnings: tuple["Fault", ...] = ()
    """What was doubtful in the input, which may be the cause."""


class LinkName(NamedTuple):
    """An empty part stands for any."""

    start: str = ""
    end: str = ""
    mode: str = ""
    service: str = ""


class TransferName(NamedTuple):
    """An empty part stands for any."""

    node: str = ""
    from_mode: str = ""
    to_mode: str = ""

    def opposite(self) -> "TransferName":
        """The opposite of loading is unloading."""
        ends = {"origin": "destination", "destination": "origin"}
        arriving, leaving = (ends.get(mode.lower(), mode) for mode in (self.to_mode, self.from_mode))
        return TransferName(self.node, arriving, leaving)


@dataclass(frozen=True)
class Bearing:
    """The prices that a warning may change: those that meet every condition given here."""

    links: frozenset[LinkName] = frozenset()
    """The route takes one of them."""
    transfers: frozenset[TransferName] = frozenset()
    """Likewise."""
    orders: frozenset[str] = frozenset()
    scenarios: frozenset[str] = frozenset()
    """Their names, case-folded."""
    feet: int = 0
    """The order has boxes of this size."""


ANY_PRICE = Bearing()


@dataclass(frozen=True)
class Fault:
    """One thing that is wrong or doubtful in the input, and where the user finds it."""

    message: str
    table: str | None = None
    row: int | None = None
    column: str | None = None
    value: str | None = None
    kind: FaultKind = "other"
    bearing: Bearing | None = field(default=None, repr=False, compare=False)
    """For a warning that may change a price, or the times behind it. None where it changes none."""

    def __str__(self) -> str:
        place = [self.table, self.row and f"row {self.row}", self.column and f"column {self.column}"]
        where = ", ".join(str(part) for part in place if part)
        return f"{where}: {self.message}" if where else self.message


def fault_lines(faults: Iterable[Fault], most: int | None = None) -> list[str]:
    """One line per fault, or per run of rows with the same fault."""
    rows: dict[Fault, list[int | None]] = defaultdict(list)
    for fault in faults:
        rows[replace(fault, row=None, value=None)].append(fault.row)
    lines = []
    for fault, (first, *others) in islice(rows.items(), most):
        listed = ", ".join(map(str, others[:10])) + (f" and {len(others) - 10:,} more" if len(others) > 10 else "")
        also = f" (also in {'rows' if len(others) > 1 else 'row'} {listed})" if others else ""
        lines.append(f"{replace(fault, row=first)}{also}")
    if unlisted := len(rows) - len(lines):
        lines.append(f"... and {unlisted:,} more; `freightfront check` lists them all")
    return lines


class InputError(FreightfrontError, ValueError):
    """Bad input or usage. `faults` lists everything that was found."""

    def __init__(self, faults: str | Iterable[Fault], warnings: Iterable[Fault] = ()) -> None:
        self.faults = (Fault(faults),) if isinstance(faults, str) else tuple(faults)
        self.warnings = tuple(warnings)
        super().__init__(self.faults, self.warnings)

    def __str__(self) -> str:
        return "\n".join(fault_lines(self.faults, most=200))


class FreightfrontWarning(UserWarning):
    """Input is legal but probably not meant, or a result needs care: it may be incomplete or leave orders out."""


class NoRouteError(FreightfrontError):
    """No route meets the order. The message says why, and what would give one."""

    def __init__(self, message: str, details: Mapping[str, object] | None = None) -> None:
        super().__init__(message)
        self.details = dict(details or {})


class RefusedError(NoRouteError):
    """An offer cannot be booked. `details` has the cause."""


class StoppedError(FreightfrontError):
    """A limit was reached before any route was found. There may well be one."""


class OutputError(FreightfrontError):
    """A file could not be written. What was there before is untouched."""


class LedgerError(FreightfrontError):
    """The ledger cannot be read or written. What it held is untouched."""


class EngineError(FreightfrontError):
    """The solver failed, or the two engines disagree."""
