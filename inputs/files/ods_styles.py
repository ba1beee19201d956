"""OpenDocument's cell styles as Excel's format codes, so that one reading of formats serves every kind of workbook."""

import re
from xml.etree.ElementTree import Element

_DATE_PARTS = {"year": "yyyy", "month": "mm", "day": "dd", "hours": "hh", "minutes": "mm", "seconds": "ss"}


def quoted_in_format(text: str) -> str:
    return "".join("\\" + character for character in text)


class OdsStyles:
    """Tags and attributes keep their prefixes, as in `style:name`."""

    def __init__(self) -> None:
        self._of_cells: dict[str, Element] = {}
        self._of_data: dict[str, Element] = {}
        self._codes: dict[str, str | None] = {}

    def add(self, style: Element) -> None:
        if style.tag.startswith("number:"):
            self._of_data[style.get("style:name", "")] = style
        elif style.get("style:family") == "table-cell":
            self._of_cells[style.get("style:name", "")] = style

    def code(self, cell_style: str) -> str | None:
        """None if neither the style nor one that it inherits from has a number format."""
        if cell_style not in self._codes:
            self._codes[cell_style] = None  # Ends a circle of parents.
            if (style := self._of_cells.get(cell_style)) is not None:
                data = self._of_data.get(style.get("style:data-style-name", ""))
                parent = style.get("style:parent-style-name", "")
                self._codes[cell_style] = self.code(parent) if data is None else self._sections(data)
        return self._codes[cell_style]

    def _sections(self, style: Element) -> str:
        """A style names other styles for the values that meet a condition, and itself takes the rest."""
        sections = []
        for branch in (child for child in style if child.tag == "style:map"):
            condition = branch.get("style:condition", "").replace("value()", "").replace("!=", "<>").replace(" ", "")
            if (other := self._of_data.get(branch.get("style:apply-style-name", ""))) is not None:
                sections.append(f"[{condition}]{_section(other)}")
        return ";".join([*sections, _section(style)])


def _section(style: Element) -> str:
    code = "[h]" if style.get("number:truncate-on-overflow") == "false" else ""
    for part in style:
        kind = part.tag.partition(":")[2]
        if kind in ("text", "currency-symbol"):
            text = quoted_in_format(part.text or "")
            code += text.replace("\\%", "%", style.tag == "number:percentage-style")
        elif kind == "number":
            code += _number(part)
        elif kind in ("scientific-number", "fraction", "boolean"):
            code += "General"
        elif kind == "text-content":
            code += "@"
        elif kind == "text-properties" and part.get("fo:color", "#000000").lower() not in ("#000000", "#ffffff"):
            code += "[Red]"
        else:
            code += _DATE_PARTS.get(kind, "")
    return code


def _number(part: Element) -> str:
    zeros = min(int(part.get("number:min-integer-digits", 1)), 30)
    places = list("0" * zeros or "#")
    embedded = {min(int(text.get("number:position", 0)), 30): text.text or "" for text in part}
    places[:0] = "#" * (max(embedded, default=0) + 1 - len(places))
    for position, text in embedded.items():
        places[-position - 1] += quoted_in_format(text)
    most = min(int(part.get("number:decimal-places", 9)), 30)
    least = min(int(part.get("number:min-decimal-places", part.get("number:decimal-places", 0))), most)
    decimals = "." + "0" * least + "#" * (most - least) if most else ""
    factor = re.fullmatch(r"1((?:000)*)", part.get("number:display-factor", "1"))
    if not factor:  # No code says so, but one that hides the number has the cell refused.
        return '""'
    return "".join(places) + decimals + "," * (len(factor[1]) // 3)
