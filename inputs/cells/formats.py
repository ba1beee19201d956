"""What a spreadsheet cell's number format shows besides the number."""

import re
from typing import NamedTuple

from .numerals import parse_numeral


class Look(NamedTuple):
    has_time: bool = False
    unit: str = ""
    digits: int = 0
    """Where it is padded with zeros, as in 007."""


PLAIN = Look()
BUILT_IN = {str(number): Look(has_time=True) for number in (*range(18, 23), 45, 46, 47)} | dict.fromkeys(
    ("9", "10"), Look(unit="%")
)
_LITERAL = re.compile(r'"([^"]*)"|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|\\(.)|[_*].|([$€£¥%])')


def look_of_format(code: str) -> Look:
    positive = re.match(r'(?:"[^"]*"|\\.|[^;])*', code)
    code = positive[0] if positive else code
    rest = _LITERAL.sub("", code)
    unit = "".join("".join(groups) for groups in _LITERAL.findall(code)).strip("() \xa0")
    return Look("h" in rest.lower(), unit, len(rest) if re.fullmatch("00+", rest) else 0)


def look_of_text(shown: str, is_date: bool) -> Look:
    """For OpenDocument, which stores each cell as it is shown."""
    if is_date:
        return Look(has_time=":" in shown)
    numeral = parse_numeral(shown)
    return Look(unit=numeral.unit if numeral else "", digits=len(shown) if re.fullmatch(r"0\d+", shown) else 0)
