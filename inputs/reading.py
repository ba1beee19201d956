"""What one reading of a study or table was told, and what it has found."""

from dataclasses import dataclass, field, replace
from typing import Any

from ..model.errors import Fault
from ..model.sales.place import Place
from .cells.numerals import CellError
from .cells.units import currencies_meant


@dataclass
class Reading:
    decimal: str | None = None
    date_order: str | None = None
    encoding: str | None = None
    currency: str = ""
    tonnes_per_teu: float = 10.0
    has_factors_per_tonne: bool = False
    faults: list[Fault] = field(default_factory=list)
    warnings: list[Fault] = field(default_factory=list)
    ledger: Place | None = None
    is_upload: bool = False
    """The study came over HTTP, so a path in it is not followed."""
    exchange_rates: dict[str, float] = field(default_factory=dict)
    converted: dict[tuple[str, int, str], str] = field(default_factory=dict)
    """As `Sources.converted`."""
    _currencies_seen: set[str] = field(default_factory=set)

    def fault(self, message: str, *place: Any, **more: Any) -> None:
        """Takes what `Fault` does, as `warn` does too."""
        self.faults.append(Fault(message, *place, **more))

    def warn(self, message: str, *place: Any, **more: Any) -> None:
        self.warnings.append(Fault(message, *place, **more))

    def apart(self) -> "Reading":
        """A copy with findings of its own, which `take_in` can adopt."""
        return replace(self, faults=[], warnings=[], _currencies_seen=set(self._currencies_seen))

    def take_in(self, other: "Reading") -> None:
        self.faults += other.faults
        self.warnings += other.warnings
        self._currencies_seen |= other._currencies_seen

    def currency_clash(self, currency: str) -> str:
        """Notes a currency met in a header or cell. Returns why it can be neither kept nor converted, or nothing."""
        try:
            self.exchange(currency)
        except CellError as error:
            return str(error)
        return ""

    def exchange(self, currency: str) -> tuple[str, float]:
        """Its code and the worth of one unit; for the study's own, no code. Raises CellError if it has no rate."""
        if not currency or currency in self._currencies_seen:
            return "", 1.0
        meant = currencies_meant(currency)
        listed = [code for code in self.exchange_rates if code.casefold() in meant]
        is_own = bool(self.currency and meant & currencies_meant(self.currency))
        if listed and (not is_own or len(meant) == 1):
            if len(listed) > 1:
                raise CellError(f"is in {currency}, which can be {' or '.join(listed)}; give its code")
            return listed[0], self.exchange_rates[listed[0]]
        if self.exchange_rates and not self.currency:
            raise CellError(
                f"is in {currency.upper()}, which has no row in currencies; if it is the study's own, set `currency`"
            )
        for other in filter(None, [self.currency, *sorted(self._currencies_seen)]):
            if not currencies_meant(other) & meant:
                raise CellError(
                    f"is in {currency.upper()}, but the study is in {other.upper()}; convert it to one currency, or "
                    f"give {currency.upper()} a row in the table currencies"
                )
        self._currencies_seen.add(currency)
        return "", 1.0
