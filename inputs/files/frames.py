"""DataFrames as grids. Rows are counted as in a sheet: the header is row 1."""

from collections.abc import Collection, Mapping
from typing import Any

import numpy as np
import pandas as pd

from ..cells.words import keyword
from .grid import MOST_CELLS, Grid, refusal, too_large


def frame_grid(title: str, frame: Any, most_rows: int, name_headers: Collection[str] = ()) -> Grid:
    """A named index is a column. So is one that holds the names of a matrix's rows, or of alternatives, unless the
    first column has one of `name_headers`."""
    if title in ("settings", "weights") and isinstance(frame, Mapping):
        header = ["setting", "value"] if title == "settings" else ["criterion", "weight"]
        frame = pd.DataFrame(list(frame.items()), columns=header, dtype=object)
    if title == "currencies" and isinstance(frame, Mapping):
        frame = pd.DataFrame(list(frame.items()), columns=["currency", "rate"], dtype=object)
    if not isinstance(frame, pd.DataFrame):
        raise refusal(title, f"must be a pandas DataFrame, not {type(frame).__name__}")
    if len(frame) > most_rows:
        raise too_large(title, most_rows, "rows")
    if frame.size + len(frame.columns) > MOST_CELLS:
        raise too_large(title, MOST_CELLS, "cells")
    named = any(name is not None and name not in frame.columns for name in frame.index.names)
    numbered = pd.api.types.is_integer_dtype(frame.index)
    no_names = all(map(pd.api.types.is_numeric_dtype, frame.dtypes)) and not isinstance(frame.index, pd.RangeIndex)
    no_names = no_names and not any(keyword(str(label)) in name_headers for label in frame.columns[:1])
    if named or ((name_headers or title == "judgments") and (not numbered or no_names)):
        frame = frame.reset_index(names=None if named else "", allow_duplicates=True)
    cells = frame.astype(object).where(frame.notna(), "").to_numpy().tolist()
    rows = [[_plain(cell) for cell in row] for row in [list(frame.columns), *cells]]
    return Grid(title, rows, is_frame=True)


def _plain(cell: Any) -> Any:
    if isinstance(cell, str | float):
        return cell
    if isinstance(cell, pd.Timestamp):
        return cell.to_pydatetime(warn=False)
    if isinstance(cell, list | tuple | np.ndarray):
        return "; ".join(map(str, cell))
    return cell.item() if isinstance(cell, np.generic) else cell
