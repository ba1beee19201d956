"""The desk's templates, scripts and styles. The templates can use the reports' macros."""

from functools import cache
from importlib.resources import files
from typing import Any

import jinja2

from ...reports.kit.page import environment_with
from ...reports.kit.text import printable

_ON_THE_DESK = {
    "; --arrive-by rules late routes out": "; tick “Leave out late routes” to rule them out",
    "Check the order's departure, or set --date.": "Check when the cargo is ready.",
    ", or use `plan` with --origin, --destination, --teu or --containers, and --departure for a single one": "",
    "; `offers list` shows those that are": "",
    "; see `offers replan`": "; see the Offers screen",
    "`freightfront check` lists them all": "the Study screen lists them",
}


def fragment(name: str, **context: Any) -> str:
    return _environment().get_template(f"desk/{name}").render(**context)


def asset(name: str) -> str | None:
    """Only a name from a fixed list gives anything."""
    shared: dict[str, Any] = _environment().globals
    if name == "plotly.js":
        return str(shared["plotly_script"]())
    return str(shared["asset"](name)) if name == "style.css" else _own("static").get(name)


def in_desk_words(text: str) -> str:
    """A message without the advice that only a terminal's user can follow."""
    for flags, words in _ON_THE_DESK.items():
        text = text.replace(flags, words)
    text = "\n".join(map(printable, text.split("\n")))
    return text[:1].upper() + text[1:]


@cache
def _own(folder: str) -> dict[str, str]:
    return {file.name: file.read_text("utf-8") for file in (files("freightfront.desk") / folder).iterdir()}


@cache
def _environment() -> jinja2.Environment:
    return environment_with(tuple((f"desk/{name}", source) for name, source in _own("templates").items()))
