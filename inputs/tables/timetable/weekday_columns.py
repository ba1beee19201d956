"""A timetable with a column for each day of the week."""

from dataclasses import replace

from ...cells.weekdays import ENGLISH, LANGUAGES, day_named
from ...cells.words import keyword, text_of
from ...files.grid import HEADER_ROWS, Grid
from ...schema import LINKS
from ...sheets.headers import match_header


def with_weekdays_named(grid: Grid) -> Grid:
    """Gives such columns their English names. A letter, or "Di", can be told only by its neighbours."""
    for at, row in enumerate(grid.rows[:HEADER_ROWS]):
        labels = [text_of(cell) for cell in row[:200]]
        if any(match_header(label, LINKS.columns[:1]) for label in labels):
            days = _weekdays_among([keyword(label) for label in labels])
            if not days:
                return grid
            header = [ENGLISH[days[place]] if place in days else cell for place, cell in enumerate(row)]
            return replace(grid, rows=[*grid.rows[:at], header, *grid.rows[at + 1 :]])
    return grid


def _weekdays_among(labels: list[str]) -> dict[int, int]:
    """By the place of its column."""
    runs = [(list("1234567"), 0), (list("7123456"), 6), (list("lmxjvsd"), 0)]
    runs += [
        ([language[(first + day) % 7][0] for day in range(7)], first) for language in LANGUAGES for first in (0, 6)
    ]
    for length in (7, 6, 5):
        for signs, first in runs:
            for start in range(len(labels)):
                if labels[start : start + length] == signs[:length]:
                    return {start + day: (first + day) % 7 for day in range(length)}
    readings = (
        {place: day for place, label in enumerate(labels) if (day := day_named(label, language)) is not None}
        for language in LANGUAGES
    )
    best = max(readings, key=len)
    return best if len(best) > 1 else {}
