"""Messages are written once, for the terminal. Here they lose its flags and backticks, for pages and workbooks.

Only our own clauses and names are touched, and nothing between quotation marks, so users' text stays as typed.
"""

import re

_CLAUSES = {
    " Allow more with --time-limit, or accept a wider --gap.": " Allow more time, or accept a wider gap.",
    " Allow more with --time-limit, or ask for fewer --points.": " Allow more time, or ask for fewer points.",
    " Raise --label-limit.": " Raise the search’s limit on partial routes.",
    " Accept a wider --gap.": " Accept a wider gap.",
    "chance. --gap 0 rules that out": "chance. A run that allows no gap rules that out",
    "Use --allocate for a comparison": "Let the orders share the space for a comparison",
    "; --arrive-by rules late routes out": "; a latest arrival rules late routes out",
    "the order's departure, or set --date.": "when the cargo is ready, and the offer’s date.",
    "freely with --no-ledger": "freely, without the ledger",
    "With --no-ledger, all orders": "Without the ledger, all orders",
    "again to go on, with --workers 1 if": "again to go on, with one worker if",
    "for a slip, or use --engine search": "for a slip, or use the search engine",
    "; try --engine search": "; try the search engine",
    ", or name the mode with --mode": "",
    " in the settings, or pass --decimal": " in the settings",
    " in the settings, pass --date-order, ": " in the settings, ",
    "`encoding` or --encoding": "`encoding`",
    "an order by flags such as --origin": "an order when you ask for a quote",
    "with `compare` or --scenario": "in a comparison or a quote",
    "; to change an order of the study, name it with --order": "",
    "; choose one with --order": "; choose one",
    "leave --order out and describe it with --origin, --destination, --teu or --containers, and --departure": (
        "describe the journey"
    ),
    ", or use `plan` with --origin, --destination, --teu or --containers, and --departure for a single one": "",
    "; or name a ledger with --ledger": "",
    "; `freightfront init` writes a study to start from": "",
    "; `freightfront check` lists them all": "; a check of the study lists them all",
    "; `offers list` shows those that are": "",
    "; see `offers replan`": "; see the broken bookings",
    "; `offers cancel` ends a booking": "; cancel the booking to end it",
    "; `offers decline` ends an offer": "; decline the offer to end it",
    "; `plan --keep` keeps one": "",
}
_JOBS = {
    "allocate": "an allocation",
    "book": "the order book",
    "compare": "a comparison",
    "front": "a front",
    "statement": "a CO2 statement",
}
_NAMES = (
    "arrive_by|arrives|cancelled|carbon_scope|closes|containers|cost|currency|cutoff_h|date_order|days|decimal|departs|"
    "departures|detour|direct_km|distance_km|door_km|encoding|from|fuel_supply|horizon_days|lat|lon|on|rates|scenarios|"
    "schedules|service|teu|time|time_h|timezone|to|tonnes_per_teu|trip|until"
)
"""Of tables, columns, settings and values. They must be typed as they are, so they only get quotation marks."""
_QUOTED = r"""(?<!\w)(?:'[^'\n]*'|"[^"\n]*"|“[^”\n]*”)(?!\w)"""
_OURS = re.compile(rf"{_QUOTED}|(?<= )`({_NAMES}|{'|'.join(_JOBS)})`")
_CLAUSE = re.compile("|".join([_QUOTED, *map(re.escape, _CLAUSES)]))


def off_terminal(text: str) -> str:
    if "`" not in text and "--" not in text:
        return text
    text = _CLAUSE.sub(lambda found: _CLAUSES.get(found[0], found[0]), text)
    return _OURS.sub(lambda found: _JOBS.get(found[1], f"“{found[1]}”") if found[1] else found[0], text)
