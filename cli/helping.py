"""`--help`: an example first, and the flags in groups."""

from collections import defaultdict
from typing import Any

from typer.core import TyperCommand, TyperGroup

_EXAMPLES = {
    "freightfront": "init study.xlsx\nfreightfront plan study.xlsx --order A1",
    "plan": "plan study.xlsx --origin Basel --destination Rotterdam --containers 2x40HC --departure 2027-03-01",
    "front": "front study.xlsx --order C01 --confidence 0.8",
    "route": "route study.xlsx --order C01 --carbon-price 100",
    "carbon": "carbon study.xlsx --order C01 --target 20%",
    "book": "book study.xlsx --carbon-price 100",
    "allocate": "allocate study.xlsx --points 1",
    "compare": "compare study.xlsx",
    "statement": "statement study.xlsx --customer 'Example Foods' --from 2027-03-01 --to 2027-03-31",
    "rank": "rank offers.csv --weights cost=2,time=1",
    "delays": "delays arrivals.csv",
    "init": "init study.xlsx --example corridor",
    "check": "check study.xlsx",
    "serve": "serve study.xlsx",
    "offers": "offers list study.xlsx",
    "list": "offers list study.xlsx",
    **{name: f"offers {name} study.xlsx Q1" for name in ("show", "accept", "decline", "cancel")},
    **{name: f"offers {name} study.xlsx" for name in ("replan", "report")},
}
_OWN = "What to find"
_GROUPS = {
    "The order": "order origin destination teu containers departure window_start window_end arrive_by customer",
    _OWN: "",
    "The offer and the ledger": "date reference keep now ledger no_ledger",
    "Output": "out language templates briefs write_model verbose json help",
    "Solving": "measure engine time_limit label_limit verify workers scheduler",
    "Reading the files": "decimal date_order encoding",
}
_GROUP_OF = {name: title for title, names in _GROUPS.items() for name in names.split()}


def _write_example(name: str, formatter: Any) -> None:
    lines = f"freightfront {_EXAMPLES[name]}".split("\n")
    formatter.write("Example:\n" + "".join(f"  {line}\n" for line in lines) + "\n")


class Command(TyperCommand):
    def format_help(self, ctx: Any, formatter: Any) -> None:
        _write_example(self.name or "", formatter)
        super().format_help(ctx, formatter)

    def format_options(self, ctx: Any, formatter: Any) -> None:
        records, parameters = defaultdict(list), self.get_params(ctx)
        has_order = any(parameter.name == "order" for parameter in parameters)
        for parameter in parameters:
            title = (
                "Arguments" if parameter.param_type_name == "argument" else _GROUP_OF.get(parameter.name or "", _OWN)
            )
            if record := parameter.get_help_record(ctx):
                records[_OWN if title == "The order" and not has_order else title].append(record)
        for title in filter(records.get, ("Arguments", *_GROUPS)):
            with formatter.section(title):
                formatter.write_dl(records[title])


class Group(TyperGroup):
    def format_help(self, ctx: Any, formatter: Any) -> None:
        _write_example("offers" if ctx.parent else "freightfront", formatter)
        super().format_help(ctx, formatter)
