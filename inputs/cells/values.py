"""What a cell can hold besides text, a number or a date."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Unreadable:
    """A cell that holds a spreadsheet error, or a formula that was never calculated, or the like."""

    text: str
    why: str

    def __str__(self) -> str:
        return self.text


class Shown(float):
    """A number whose cell format says more: a unit or currency beside it, or zeros in front."""

    unit: str = ""
    """With a bare % the number is the fraction, as a spreadsheet stores it."""
    digits: int = 0
    has_plus: bool = False
    is_scaled: bool = False
    """It is stored 1,000 times as large, or more, and no "k" or "m" says so."""
    problem: str = ""
    """Why it is no amount, if what is shown contradicts what is stored."""

    def refusal(self, why: str = "") -> str:
        return f"{why or self.problem}; give the cell a plain number format, and check its value"
