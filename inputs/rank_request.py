"""Any table of alternatives, with the weights, judgments and directions that `rank` is given for it."""

import os
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ..model.arrays import Floats
from ..model.errors import Fault, InputError
from ..model.study import Preferences
from .cells.words import Names, keyword, quoted, text_of
from .files.grid import Grid
from .files.sources import first_grid
from .loading import explaining_failure
from .reading import Reading
from .schema import WEIGHTS
from .sheets.headers import split_brackets
from .tables.alternatives import MOST_ALTERNATIVES, NAME_HEADERS, read_table
from .tables.preferences import MIXED_WEIGHTS, Criteria, judgments_sheet, mixes_percentages, read_judgments
from .tables.settings import flag_value


@dataclass(frozen=True)
class Alternatives:
    names: tuple[str, ...]
    criteria: tuple[str, ...]
    values: Floats
    maximize: tuple[bool, ...]
    preferences: Preferences
    warnings: tuple[Fault, ...]


def read_alternatives(
    table: Any, weights: str | Mapping[str, Any] | None, judgments: Any, maximize: str | Iterable[str], reading: Reading
) -> Alternatives:
    if weights is not None and not isinstance(weights, str) and not hasattr(weights, "keys"):
        raise InputError("weights: name each criterion, as in {'cost': 2, 'time': 1}")
    with explaining_failure("the table"):
        grid = _grid(table, "table", reading)
        if isinstance(weights, str):
            given = _pairs(weights)
        else:
            given = [(str(key), value) for key, value in dict({} if weights is None else weights).items()]
        listed = maximize.split(",") if isinstance(maximize, str) else list(maximize)
        pairwise = None if judgments is None else _grid(judgments, "judgments", reading)
        names, criteria, values = read_table(grid, reading, _asked_for([*dict(given), *listed], pairwise))
        known = Criteria(criteria, criteria)
        # A criterion keeps the spelling of the call, so a program finds it again however the header was typed.
        spelling: dict[str, str] = {}

        def find(text: str, flag: str) -> str:
            criterion = known.find(text)
            if criterion is None:
                reading.fault(known.unknown(text), flag)
            spelling.setdefault(criterion or "", text)
            return criterion or ""

        weighed = {
            find(name, "weights"): flag_value(WEIGHTS.column("weight"), value, "weights") for name, value in given
        }
        if given and (len(weighed) < len(given) or not any(weighed.values())) and not reading.faults:
            reading.fault("name each criterion once, and give at least one a weight above zero", "weights")
        if mixes_percentages(value for _, value in given):
            reading.fault(MIXED_WEIGHTS, "weights")
        rising = {find(text_of(name), "maximize") for name in listed if text_of(name)}
        named = tuple(spelling.get(criterion, criterion) for criterion in criteria)
        judged = {}
        if pairwise is not None:
            sheet = judgments_sheet(pairwise, known, reading)
            judged = read_judgments(sheet, known, Names())
            reading.faults += sheet.faults or ([] if judged else [Fault("holds no judgments", sheet.title)])
    if reading.faults:
        raise InputError(dict.fromkeys(reading.faults), reading.warnings)
    rename = dict(zip(criteria, named, strict=True))
    preferences = Preferences(
        {rename[criterion]: weight for criterion, weight in weighed.items()},
        tuple(one._replace(first=rename[one.first], second=rename[one.second]) for one in judged.get("", ())),
    )
    # And its place in the call, so that the order of the columns changes nothing.
    places = [criteria.index(criterion) for criterion in dict.fromkeys([*weighed, *criteria])]
    ordered, directions = tuple(named[at] for at in places), tuple(criteria[at] in rising for at in places)
    return Alternatives(names, ordered, values[:, places], directions, preferences, tuple(reading.warnings))


def _asked_for(named: Iterable[str], judgments: Grid | None) -> Callable[[str], bool]:
    """Tells whether the call names a header as a criterion."""
    # Not the judgments' own header, which may have a "No" of its own.
    judged = [cell for row in judgments.rows[1:1000] for cell in row[:20]] if judgments else []
    asked = {keyword(text_of(text)) for text in (*named, *judged)} - {""}
    return lambda label: not asked.isdisjoint([keyword(label), keyword(split_brackets(label)[0])])


def _grid(source: Any, title: str, reading: Reading) -> Grid:
    if isinstance(source, str | os.PathLike):
        return first_grid(Path(source), MOST_ALTERNATIVES, reading)
    from .files.frames import frame_grid

    return frame_grid(title, source, MOST_ALTERNATIVES, name_headers=NAME_HEADERS)


def _pairs(text: str) -> list[tuple[str, str]]:
    pairs = re.findall(r"\s*([^=]+?)\s*=\s*([^=]*?)\s*(?:[,;](?![\d\s]*(?:[,;]|$))|[,;]?$)", text)
    if len(pairs) != text.count("=") or not pairs:
        raise InputError(f"weights: {quoted(text)} is not a list like cost=2,time=1")
    return pairs


def refuse_negatives(alternatives: Alternatives) -> None:
    for row, column in np.argwhere(alternatives.values < 0)[:1]:
        raise InputError(
            f"{alternatives.names[row]!r} has a negative {alternatives.criteria[column]!r}. AHP compares values by "
            "their ratios, so none may be negative; use --method topsis"
        )
