"""A language other than English: its catalogue, and Babel's ways of writing numbers, money and dates."""

import re
from datetime import date, datetime, time
from functools import cache
from gettext import GNUTranslations
from importlib.resources import files
from io import BytesIO

from babel import Locale, dates, numbers
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po

_DIGITS = re.compile("[#,0.]+")


class Foreign:
    def __init__(self, code: str, messages: GNUTranslations) -> None:
        self.code, self.messages, self._locale = code, messages, Locale.parse(code)
        self.decimal_mark, self.group_mark = numbers.get_decimal_symbol(code), numbers.get_group_symbol(code)
        self.marks = str.maketrans({".": self.decimal_mark, ",": self.group_mark})
        self._money = _DIGITS.sub("{number}", self._locale.currency_formats["standard"].pattern.partition(";")[0])
        self._percent = _DIGITS.sub("{number}", self._locale.percent_formats[None].pattern)

    def percentage(self, number: str) -> str:
        return self._percent.format(number=number)

    def money(self, number: str, currency: str) -> str:
        """A currency that has no symbol here is written as it was typed."""
        if not currency:
            return number
        symbol = numbers.get_currency_symbol(currency, self._locale)
        form = self._money.replace("¤{", "¤\u00a0{") if symbol[-1].isalpha() else self._money
        return form.replace("¤", "{symbol}").format(number=number, symbol=symbol)

    def country(self, code: str) -> str:
        return str(self._locale.territories.get(code, code))

    def day(self, at: date, skeleton: str) -> str:
        """The skeleton names the fields, as in "yMMMd". A time's own day counts, whatever its zone."""
        return dates.format_skeleton(skeleton, datetime.combine(at, time()), locale=self._locale)


@cache
def load(code: str) -> Foreign:
    """The catalogue is compiled in memory, so that a correction needs no build step."""
    compiled = BytesIO()
    with (files(__package__) / f"{code}.po").open("rb") as source:
        write_mo(compiled, read_po(source))
    return Foreign(code, GNUTranslations(BytesIO(compiled.getvalue())))
