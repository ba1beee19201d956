"""The headers of tables that customers see. Code finds a column by its English header, so only a page translates it."""

import re

from .speaking import in_english, marked, say

_WITH_UNIT = re.compile(r"(.+) \((.+)\)")
_HEADERS = frozenset(
    [
        marked("9 in 10 arrive by"),
        marked("All connections made"),
        marked("Anti-ideal, weighted"),
        marked("Arrival"),
        marked("Arrives"),
        marked("Better is"),
        marked("By"),
        marked("Calls on the way"),
        marked("Carbon charge"),
        marked("Chance of space"),
        marked("Charge at that price"),
        marked("Closes"),
        marked("CO2 saved"),
        marked("Confidence above"),
        marked("Cost"),
        marked("Cost with charge"),
        marked("Criterion"),
        marked("Departs"),
        marked("Distance"),
        marked("Distance from"),
        marked("Distance is"),
        marked("Distance to anti-ideal"),
        marked("Distance to ideal"),
        marked("Extra cost"),
        marked("Factor from"),
        marked("First under random weights"),
        marked("Freight price"),
        marked("From"),
        marked("From price"),
        marked("Fuel supply"),
        marked("Grams per tonne-km"),
        marked("Handling"),
        marked("High"),
        marked("Highest"),
        marked("Ideal, weighted"),
        marked("In use"),
        marked("kg per TEU·km"),
        marked("Limited by"),
        marked("Low"),
        marked("Lowest"),
        marked("Mass"),
        marked("Mode"),
        marked("Modes"),
        marked("On time"),
        marked("Option"),
        marked("Premium"),
        marked("Rank"),
        marked("Reliability"),
        marked("Role"),
        marked("Route"),
        marked("Score"),
        marked("Shipment"),
        marked("Slack"),
        marked("Standing"),
        marked("Step"),
        marked("Time"),
        marked("To"),
        marked("Tonne-km"),
        marked("Total to pay"),
        marked("Transit"),
        marked("Travel"),
        marked("Up to"),
        marked("Waiting"),
        marked("Way"),
        marked("Weight"),
        marked("Why"),
        marked("Winner above that"),
        marked("Winner below that"),
        marked("Winner holds from"),
        marked("Your penalty"),
        marked("Your storage"),
    ]
)
_UNITS = frozenset([marked("days")])


def heading(header: str) -> str:
    if in_english():
        return header
    if header in _HEADERS:
        return say(header)
    if not (parts := _WITH_UNIT.fullmatch(header)):
        return header
    name, unit = parts.groups()
    return f"{heading(name)} ({say(unit) if unit in _UNITS else unit})"
