"""Cells and rows as a sheet's XML. Through openpyxl's own cells, a large table takes ten times as long."""

import re
from collections.abc import Mapping, Sequence
from datetime import date, datetime
from functools import lru_cache
from math import isfinite
from typing import Any, NamedTuple
from xml.sax.saxutils import escape

from openpyxl.utils.datetime import to_excel

from ....model.off_terminal import off_terminal
from ..tables.table import UNKNOWN
from ..text import printable, shortened_in_utf16

_LONGEST_TEXT = 20_000
"""Well within the 32,767 UTF-16 units of a cell."""
_READ_AS_ESCAPE = re.compile(r"_(?=x[0-9a-fA-F]{4}_)")


class Formula(NamedTuple):
    """The only way to a formula: any plain string is stored as text."""

    text: str
    value: float | str
    """Shown by previewers, which do not calculate."""


def stored(text: str, most: int = _LONGEST_TEXT) -> str:
    """Excel would read _x0041_ as the letter A."""
    return _READ_AS_ESCAPE.sub("_x005F_", shortened_in_utf16(printable(text), most))


def column_xml(letter: str, top: int, style: int, values: Sequence[Any]) -> list[str]:
    """Cells under one another, from the row `top` down."""
    start, styled = f'<c r="{letter}', f'" s="{style}"'
    return [f"{start}{row}{styled}{_content(value)}</c>" for row, value in enumerate(values, top)]


def rows_xml(rows: Mapping[int, Sequence[str]], heights: Mapping[int, float], folded: range) -> str:
    sized = {row: f' ht="{height:.16g}" customHeight="1"' for row, height in heights.items()}
    sized |= {row: sized.get(row, "") + ' hidden="1" outlineLevel="1"' for row in folded}
    every = sorted({*rows, *folded})
    return "".join(f'<row r="{row}"{sized.get(row, "")}>{"".join(rows.get(row, ()))}</row>' for row in every)


def _content(value: Any) -> str:
    """What follows a cell's place and style: its type, if it is no number, and its value."""
    if isinstance(value, float) and isfinite(value):
        return f"><v>{value:.16g}</v>"
    if isinstance(value, str) or value is None:
        return _text("–" if value is None else value)
    if isinstance(value, Formula):
        formula = f"<f>{escape(value.text)}</f>"
        if isinstance(value.value, str):
            return f' t="str">{formula}<v>{escape(shortened_in_utf16(value.value, _LONGEST_TEXT))}</v>'
        return f">{formula}<v>{float(value.value)!r}</v>"
    if isinstance(value, date):
        local = value.replace(tzinfo=None) if isinstance(value, datetime) else value
        return _content(to_excel(local))  # type: ignore[no-untyped-call]
    if isinstance(value, bool):
        return f' t="b"><v>{value:d}</v>'
    if value != value:
        return _text(UNKNOWN)
    return f"><v>{value:.16g}</v>" if isfinite(value) else ">"


@lru_cache(1024)
def _text(text: str) -> str:
    text = stored(off_terminal(text))
    spaces = ' xml:space="preserve"' if text != text.strip() else ""
    return ' t="inlineStr">' + (f"<is><t{spaces}>{escape(text)}</t></is>" if text else "")
