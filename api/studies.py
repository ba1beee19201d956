"""Reading a study."""

import os
import warnings
from pathlib import Path
from typing import Any

from .inputs.loading import load_frames, load_path, reading_with
from .model import study as model
from .model.errors import FreightfrontWarning, fault_lines

PathLike = str | os.PathLike[str]


class Study(model.Study):
    """A checked study. `load` reads one from files."""

    @classmethod
    def from_frames(
        cls,
        *,
        links: Any,
        modes: Any,
        orders: Any = None,
        departures: Any = None,
        calls: Any = None,
        changes: Any = None,
        transfers: Any = None,
        rates: Any = None,
        currencies: Any = None,
        nodes: Any = None,
        settings: Any = None,
        weights: Any = None,
        judgments: Any = None,
        scenarios: Any = None,
        decimal: str | None = None,
        date_order: str | None = None,
    ) -> "Study":
        """A study from pandas DataFrames, checked like a workbook. `settings` and `weights` may be dicts."""
        frames = {"links": links, "modes": modes, "orders": orders, "transfers": transfers, "nodes": nodes}
        frames |= {"settings": settings, "weights": weights, "judgments": judgments, "departures": departures}
        frames |= {"scenarios": scenarios, "calls": calls, "changes": changes}
        frames |= {"rates": rates, "currencies": currencies}
        return _warned_of(cls(**vars(load_frames(frames, reading_with(decimal, date_order)))))


def load(
    path: PathLike, *, decimal: str | None = None, date_order: str | None = None, encoding: str | None = None
) -> Study:
    """Reads a workbook or a folder of CSV files. Raises InputError with every fault; doubts become warnings."""
    return _warned_of(load_quietly(path, decimal, date_order, encoding))


def load_quietly(path: PathLike, decimal: str | None, date_order: str | None, encoding: str | None) -> Study:
    return Study(**vars(load_path(Path(path), reading_with(decimal, date_order, encoding))))


def _warned_of(study: Study) -> Study:
    """Passes what is doubtful in a study on to Python's warnings, on behalf of the caller's caller."""
    for line in fault_lines([*study.order_faults, *study.warnings], most=20):
        warnings.warn(line, FreightfrontWarning, stacklevel=3)
    return study
