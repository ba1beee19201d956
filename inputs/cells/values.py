"""What a cell can hold besides text, a number or a date."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Unreadable:
    """A cell that holds a spreadsheet error, or a formula that was never calculated."""

    text: str
    why: str

    def __str__(self) -> str:
        return self.text


class Shown(float):
    """A number whose cell format says more: a unit or currency beside it, or zeros in front."""

    unit: str = ""
    digits: int = 0
