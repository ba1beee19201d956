"""How each kind of figure is shown, as text and in a workbook's cell."""

from collections.abc import Callable
from typing import Any, NamedTuple

from ..wording import phrases


class Kind(NamedTuple):
    show: Callable[[Any], str]
    excel_format: str


def _fixed(digits: int) -> Kind:
    return Kind(lambda value: f"{round(value, digits) + 0.0:,.{digits}f}", f"#,##{0:.{digits}f}")


TEXT = Kind(str, "General")
WHOLE, TENTHS, CENTS, THOUSANDTHS, SCORE = map(_fixed, range(5))
MONEY = Kind(lambda amount: phrases.money(amount, ""), CENTS.excel_format)
PRICE = Kind(phrases.price_number, "#,##0.00##")
LEVEL = Kind(phrases.reliability, "0.00##")
FINE_LEVEL = Kind(lambda level: f"{float(phrases.rounded_down(level, 4)):.4f}".removesuffix("00"), "0.00##")
SHARE = Kind(phrases.percent, "0.0%")
AMOUNT = Kind(lambda value: f"{value:,.10g}" if abs(value) < 1e-2 else f"{round(value, 3):,.12g}", "#,##0.0##")
SPAN = Kind(phrases.span, TENTHS.excel_format)
"""Hours, shown with their unit, and as days where they are many."""
MOMENT = Kind(phrases.moment, "ddd d mmm yyyy hh:mm")
