"""The schema in words: for the headers of a new study, and for docs/tables.md."""

from ..schema import KNOWN_SETTINGS, TABLES, Column

_DATED = ("departure", "window_start", "window_end", "arrive_by")


def column_help(column: Column) -> str:
    parts = [column.help]
    if column.unit:
        parts.append(f"In {column.unit}.")
    if column.needs_unit:
        parts.append("Any other header must name the unit.")
    if column.kind == "fuzzy":
        parts.append("Give the likely value alone, or min, likely and max.")
    if column.kind == "moment" and column.name in _DATED:
        parts.append("Such as 2027-03-01 07:00.")
    if column.choices and column.kind != "flag":
        parts.append(f"One of: {', '.join(column.choices)}.")
    return " ".join(parts)


def markdown() -> str:
    """`python -m freightfront.inputs.starter.reference` prints this, for the end of docs/tables.md."""
    lines = []
    for table in TABLES:
        lines += [f"### {table.name}{'' if table.required else ' (optional)'}", "", table.help, ""]
        lines += _rows("column", table.columns)
        lines += _rows("setting", KNOWN_SETTINGS) if table.name == "settings" else []
    return "\n".join(lines)


def _rows(noun: str, columns: tuple[Column, ...]) -> list[str]:
    rows = [f"| {noun} | meaning | also read as |", "|---|---|---|"]
    for column in (one for one in columns if one.help):
        synonyms = ", ".join(word for word in column.synonyms if word not in ("", column.name))
        rows.append(
            f"| {f'**{column.name}**' if column.required else column.name} | {column_help(column)} | {synonyms} |"
        )
    return [*rows, ""]


if __name__ == "__main__":
    print(markdown(), end="")
