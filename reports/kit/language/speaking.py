"""Sentences and numbers in the language that is being spoken. That holds for one call, in one thread."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TYPE_CHECKING

from ....model.languages import ENGLISH

if TYPE_CHECKING:
    from .foreign import Foreign

_foreign: ContextVar["Foreign | None"] = ContextVar("foreign", default=None)

foreign = _foreign.get
"""None in English, which needs no Babel."""


@contextmanager
def speaking(code: str) -> Iterator[None]:
    language = None
    if code != ENGLISH:
        from .foreign import load

        language = load(code)
    token = _foreign.set(language)
    try:
        yield
    finally:
        _foreign.reset(token)


def in_english() -> bool:
    return foreign() is None


def language_code() -> str:
    language = foreign()
    return language.code if language else ENGLISH


def marked(text: str) -> str:
    """Puts a text into the catalogues, for `say` to translate later."""
    return text


def say(text: str, /, **places: object) -> str:
    """A whole sentence or label. Without `places`, its placeholders stay as they are."""
    if language := foreign():
        text = language.messages.gettext(text)
    return text.format(**places) if places else text


def say_counted(one: str, many: str, count: int, /, **places: object) -> str:
    """The count fills {count}."""
    language = foreign()
    text = language.messages.ngettext(one, many, count) if language else one if count == 1 else many
    return text.format(count=number(f"{count:,}"), **places)


def number(english: str) -> str:
    """Only the marks change, so that a figure is rounded alike in every language."""
    language = foreign()
    return english.translate(language.marks) if language else english


def percentage(english: str) -> str:
    """Of a number that is followed by %."""
    language = foreign()
    return language.percentage(number(english.removesuffix("%"))) if language else english
