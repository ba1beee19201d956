"""The desk's templates, scripts and styles. The templates can use the reports' macros."""

from functools import cache
from importlib.resources import files
from typing import Any

import jinja2

from ...model.off_terminal import off_terminal
from ...reports.kit.page import environment_with
from ...reports.kit.text import printable

_ON_THE_DESK = {
    "; --arrive-by rules late routes out": "; tick “Leave out late routes” to rule them out",
    "Check the order's departure, or set --date.": "Check when the cargo is ready.",
    "; see `offers replan`": "; see the Offers screen",
    "`freightfront check` lists them all": "the Study screen lists them",
    " Allow more with --time-limit, or accept a wider --gap.": " Allow more time.",
    "Use --allocate for a comparison": "Tick “Orders share the space” for a comparison",
    "as `arrive_by` demands": "as “Leave out late routes” or the order’s latest arrival demands",
}
"""Where the desk has something better to point to than a page has."""
_LABELS = {
    "origin": "From",
    "destination": "To",
    "teu": "Boxes",
    "containers": "Boxes",
    "departure": "Cargo ready",
    "window start": "Deliver from",
    "window end": "Deliver by",
    "arrive by": "Deliver by",
    "emission cap": "CO2 cap",
    "on time": "Least chance of being on time",
    "weights": "What matters",
    "carbon price": "Carbon price per tonne",
    "target": "CO2 cut to reach",
}
"""By the keyword that a message starts with. The other fields are labelled as their keywords are."""


def fragment(name: str, **context: Any) -> str:
    return _environment().get_template(f"desk/{name}").render(**context)


def asset(name: str) -> str | None:
    """Only a name from a fixed list gives anything."""
    shared: dict[str, Any] = _environment().globals
    if name == "plotly.js":
        return str(shared["plotly_script"]())
    return str(shared["asset"](name)) if name == "style.css" else _own("static").get(name)


def in_desk_words(text: str) -> str:
    """A message with the form's labels, and without the advice that only a terminal's user can follow."""
    for flags, words in _ON_THE_DESK.items():
        text = text.replace(flags, words)
    text = "\n".join(printable(_labelled(line)) for line in off_terminal(text).split("\n"))
    return text[:1].upper() + text[1:]


def _labelled(line: str) -> str:
    keyword, colon, rest = line.partition(": ")
    return _LABELS.get(keyword.replace("_", " "), keyword) + colon + rest if colon else line


@cache
def _own(folder: str) -> dict[str, str]:
    return {file.name: file.read_text("utf-8") for file in (files("freightfront.desk") / folder).iterdir()}


@cache
def _environment() -> jinja2.Environment:
    return environment_with(tuple((f"desk/{name}", source) for name, source in _own("templates").items()))
