"""How each kind of figure is shown, as text and in a workbook's cell."""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

from ....model.money import decimals_of, rounded
from ..language.speaking import number
from ..wording import phrases


class Kind(NamedTuple):
    show: Callable[[Any], str]
    excel_format: str
    for_cell: Callable[[float], float] | None = None
    """Rounds a number for a cell, where a reader will add it up or type it."""


def _fixed(digits: int) -> Kind:
    return Kind(lambda value: number(f"{round(value, digits) + 0.0:,.{digits}f}"), f"#,##{0:.{digits}f}")


@cache
def money_in(currency: str, signed: bool = False) -> Kind:
    decimals, show = decimals_of(currency), phrases.signed_number if signed else phrases.money_number
    form = _fixed(decimals).excel_format
    number_format = f"+{form};-{form};{form}" if signed else form
    return Kind(lambda amount: show(amount, currency), number_format, lambda amount: rounded(amount, decimals))


TEXT = Kind(str, "General")
WHOLE, TENTHS, CENTS, THOUSANDTHS, SCORE = map(_fixed, range(5))
PRICE = Kind(phrases.price_number, CENTS.excel_format, phrases.price_to_type)
LEVEL = Kind(phrases.reliability, "0.00##")
FINE_LEVEL = Kind(lambda level: number(f"{float(phrases.rounded_down(level, 4)):.4f}".removesuffix("00")), "0.00##")
SHARE = Kind(phrases.percent, "0.0%")
AMOUNT = Kind(lambda value: number(f"{value:,.10g}" if abs(value) < 1e-2 else f"{round(value, 3):,.12g}"), "#,##0.0##")
SPAN = Kind(phrases.span, TENTHS.excel_format)
"""Hours, shown with their unit, and as days where they are many."""
MOMENT = Kind(phrases.moment, "ddd d mmm yyyy hh:mm")
