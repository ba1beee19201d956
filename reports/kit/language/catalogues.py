"""Finds the texts that are to be translated. Run as a module, it brings every catalogue up to date with them."""

import ast
from collections.abc import Iterator
from pathlib import Path

import jinja2
from babel.messages.catalog import Catalog
from babel.messages.pofile import read_po, write_po

from ....model.languages import ENGLISH, LANGUAGES

FOLDER = Path(__file__).parent
_REPORTS = FOLDER.parents[1]
_TEXTS_OF = {"say": 1, "marked": 1, "say_counted": 2}
"""How many of a function's first arguments are texts."""

Text = str | tuple[str, ...]
"""A singular and its plural come together."""


def texts() -> dict[Text, str]:
    """Each with a file that uses it."""
    found: dict[Text, str] = {}
    for file in [*sorted(_REPORTS.rglob("*.py")), *sorted((_REPORTS.parent / "templates").glob("*.html"))]:
        calls = _python_calls if file.suffix == ".py" else _template_calls
        for name, arguments in calls(file.read_text("utf-8")):
            count = _TEXTS_OF.get(name, 0)
            own = tuple(one for one in arguments[:count] if isinstance(one, str))
            if count and len(own) == count:
                found.setdefault(own if count > 1 else own[0], file.relative_to(_REPORTS.parent).as_posix())
    return found


def _python_calls(source: str) -> Iterator[tuple[str, list[object]]]:
    """Babel's own extractor misses calls within f-strings on Python 3.11."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name):
            yield node.func.id, [one.value if isinstance(one, ast.Constant) else None for one in node.args]


def _template_calls(source: str) -> Iterator[tuple[str, list[object]]]:
    for node in jinja2.Environment().parse(source).find_all(jinja2.nodes.Call):
        if isinstance(node.node, jinja2.nodes.Name):
            yield node.node.name, [one.value if isinstance(one, jinja2.nodes.Const) else None for one in node.args]


def catalogue(code: str) -> Catalog:
    """An empty one for a new language."""
    if not (file := FOLDER / f"{code}.po").exists():
        return Catalog(code, project="freightfront", fuzzy=False)
    with file.open("rb") as source:
        return read_po(source)


def update(code: str) -> int:
    """Returns how many entries are left to translate. A text that has changed keeps its old translation, as fuzzy."""
    known, wanted = catalogue(code), Catalog()
    for text, file in texts().items():
        wanted.add(text, locations=[(file, 0)])
    known.update(wanted, update_creation_date=False)
    with (FOLDER / f"{code}.po").open("wb") as target:
        write_po(target, known, width=120, sort_output=True, ignore_obsolete=True, include_lineno=False)
    return sum(bool(one.id) and (one.fuzzy or not one.string or not all(one.string)) for one in known)


if __name__ == "__main__":
    for code in LANGUAGES:
        if code != ENGLISH:
            print(f"{code}.po: {update(code)} to translate")
