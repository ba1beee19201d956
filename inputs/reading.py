"""What one reading of a study or table was told, and what it has found."""

from dataclasses import dataclass, field, replace

from ..model.errors import Fault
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
    is_upload: bool = False
    """The study came over HTTP, so a path in it is not followed."""
    _currencies_seen: set[str] = field(default_factory=set)

    def apart(self) -> "Reading":
        """A copy with findings of its own, which `take_in` can adopt."""
        return replace(self, faults=[], warnings=[], _currencies_seen=set(self._currencies_seen))

    def take_in(self, other: "Reading") -> None:
        self.faults += other.faults
        self.warnings += other.warnings
        self._currencies_seen |= other._currencies_seen

    def currency_clash(self, currency: str) -> str:
        """Notes a currency met in a header or cell. Returns why it does not fit with the others, or nothing."""
        if not currency or currency in self._currencies_seen:
            return ""
        for other in filter(None, [self.currency, *sorted(self._currencies_seen)]):
            if not currencies_meant(other) & currencies_meant(currency):
                return f"is in {currency.upper()}, but the study is in {other.upper()}; convert it to one currency"
        self._currencies_seen.add(currency)
        return ""
