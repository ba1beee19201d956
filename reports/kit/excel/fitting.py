"""Fits a sheet's columns to a printed page: narrower where text can wrap, and grouped away where few need them."""

from collections.abc import Sequence
from typing import NamedTuple

PAGE_WIDTH = 134
"""In characters. So many fit across A4 in 8 pt or more, also where a wider font stands in for Calibri."""

_FOR_FEW = (
    *("CO2 low", "CO2 high", "CO2 (kg/TEU", "Transit (h", "Distance is", "Local time", "All connections", "Per "),
    *("Travel", "Handling", "Waiting", "Storage", "Penalty", "Reliability", "Score", "Changes of mode"),
    *("Likely capacity", "Distance", "Next switch", "Extra cost", "CO2 saved", "Switch", "By ", "9 in 10", "Slack"),
    *("Delivery window", "Cargo ready", "Hand in by", "Boxes", "Orders switching", "Origin", "Destination", "Modes"),
    "Ready for pick-up by",
    *("Rerouting and", "Changed rates", "With so many", "Own cost", "Carbon charge", "Transit", "Time (h", "Itinerary"),
    *("Standing", "Cost", "Total to pay", "Arrival", "Trip", "Calls on", "On time", "Chance", "Total cost"),
)
"""By the start of their headers: the columns that go first."""


class Width(NamedTuple):
    least: float = 0.0
    """Below this a figure shows as ###, or a word is broken."""
    wanted: float = 0.0


def grouped_away(headers: Sequence[str], widths: Sequence[Width]) -> set[int]:
    """No more than must go. After those that few need, the last ones follow."""
    first = [at for start in _FOR_FEW for at, header in enumerate(headers) if at and header.startswith(start)]
    away, width = set[int](), sum(one.least for one in widths)
    for at in dict.fromkeys([*first, *range(len(headers) - 1, 0, -1)]):
        if width > PAGE_WIDTH:
            away.add(at)
            width -= widths[at].least
    return away


def narrowed(widths: Sequence[Width], away: set[int]) -> list[float]:
    """Each column that shows gives up the same share of what it can spare."""
    shown = [one for at, one in enumerate(widths) if at not in away]
    spare, over = sum(one.wanted - one.least for one in shown), sum(one.wanted for one in shown) - PAGE_WIDTH
    share = min(max(over, 0) / spare, 1) if spare else 0
    return [one.wanted - (0 if at in away else share * (one.wanted - one.least)) for at, one in enumerate(widths)]
