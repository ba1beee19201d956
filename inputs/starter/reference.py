"""The schema in words: for the headers of a new study, and for docs/tables.md."""

from collections import defaultdict

from ..schema import KNOWN_SETTINGS, TABLES, Column

_DATED = ("departure", "window_start", "window_end", "arrive_by")


def column_help(column: Column, with_hints: bool = True) -> str:
    """The hints are on writing a cell. The page gives them once for all columns."""
    parts = [column.help]
    if column.unit:
        parts.append(f"In {column.unit}.")
    if with_hints and column.needs_unit:
        parts.append("Any other header must name the unit.")
    if with_hints and column.kind == "fuzzy":
        parts.append("Give the likely value alone, or min, likely and max.")
    if with_hints and column.kind == "moment" and column.name in _DATED:
        parts.append("Such as 2027-03-01 07:00.")
    if column.choices and column.kind != "flag":
        parts.append(f"One of: {', '.join(column.choices)}.")
    return " ".join(parts)


def markdown() -> str:
    """`python -m freightfront.inputs.starter.reference` prints this, for the end of docs/tables.md."""
    lines = []
    first_table: dict[str, str] = {}
    for table in TABLES:
        lines += [f"### {table.name}{'' if table.required else ' (optional)'}", "", table.help, ""]
        own, repeated = [], defaultdict(list)
        for column in (one for one in table.columns if one.help):
            home = first_table.setdefault(_row(column), table.name)
            if home == table.name:
                own.append(_row(column))
            else:
                repeated[home].append(_name(column))
        lines += ["| column | meaning |", "|---|---|", *own, ""]
        for home, names in repeated.items():
            lines += [f"As in `{home}`: {', '.join(names)}.", ""]
        if table.name == "settings":
            lines += ["| setting | meaning |", "|---|---|", *(_row(one) for one in KNOWN_SETTINGS if one.help), ""]
    return "\n".join(lines)


def _name(column: Column) -> str:
    return f"**{column.name}**" if column.required else column.name


def _row(column: Column) -> str:
    return f"| {_name(column)} | {column_help(column, with_hints=False)} |"


if __name__ == "__main__":
    print(markdown(), end="")
