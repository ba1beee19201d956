"""The one rule for rounding money. Solvers and JSON use unrounded amounts, and all that people read goes by this."""

from collections.abc import Sequence
from functools import cache
from math import copysign, floor, isfinite

_DECIMALS = {
    0: "bif clp djf gnf isk jpy kmf krw pyg rwf ugx vnd vuv xaf xof xpf yen 円 ₩ ₫",
    3: "bhd iqd jod kwd lyd omr tnd",
}
"""By ISO 4217. All others have two."""


@cache
def decimals_of(currency: str) -> int:
    return next((count for count, names in _DECIMALS.items() if currency.strip().lower() in names.split()), 2)


def rounded(amount: float, decimals: int) -> float:
    """A half goes away from zero, as on an invoice, even where binary arithmetic has left it just short."""
    if not isfinite(amount):
        return amount
    scale: int = 10**decimals
    units = abs(amount) * scale
    return copysign(floor(units + 0.5 + min(1e-7 + 1e-14 * units, 1e-3)), amount) / scale + 0.0


def apportioned(parts: Sequence[float], total: float, decimals: int) -> list[float]:
    """Rounded so that they add up to `total`, which is rounded already. The odd cents go to the parts that are nearest
    to them, and never to one of nothing."""
    shown, scale = [rounded(part, decimals) for part in parts], 10**decimals
    odd = round((total - sum(shown)) * scale)
    places = [at for at, part in enumerate(parts) if abs(part) > 1e-9] or [0]
    if odd and parts:
        places.sort(key=lambda at: round(copysign(1, odd) * (shown[at] - parts[at]), 7))
        each, first = divmod(abs(odd), len(places))
        for turn, at in enumerate(places):
            shown[at] = rounded(shown[at] + copysign(each + (turn < first), odd) / scale, decimals)
    return shown
