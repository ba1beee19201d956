"""The currencies table. From the moment it is read, amounts in those currencies are converted in every table."""

from math import isnan

from ...cells.units import currencies_meant
from ...sheets.sheet import Sheet


def read_currencies(sheet: Sheet) -> None:
    reading, rates = sheet.reading, dict[str, float]()
    for index, (text, rate) in enumerate(zip(sheet.texts("currency"), sheet.numbers("rate").tolist(), strict=True)):
        meant = currencies_meant(text)
        if not text or isnan(rate):
            continue
        if len(meant) != 1:
            sheet.bad_cell(index, "currency", "can be several currencies; give its code, such as USD")
        elif (
            reading.currency
            and meant <= currencies_meant(reading.currency)
            and len(currencies_meant(reading.currency)) == 1
        ):
            if rate != 1:
                sheet.bad_cell(index, "rate", f"must be 1, since the study itself is in {reading.currency}")
        elif rates.setdefault(min(meant).upper(), rate) != rate:
            sheet.bad_cell(index, "rate", f"is a second, different rate for {text}; keep one")
    reading.exchange_rates = rates
