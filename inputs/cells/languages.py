"""A language, by its code or its name."""

from ...model.languages import LANGUAGES
from .words import name_key

CHOICES = ", ".join(LANGUAGES)
UNKNOWN = f"is no language that pages can be written in; use one of {CHOICES}"
_CODES = {name_key(name): code for code, names in LANGUAGES.items() for name in (code, *names)}


def language_named(text: str) -> str | None:
    return _CODES.get(name_key(text))
