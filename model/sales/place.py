"""Where a ledger is. Its text never shows a password."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from ..errors import InputError

_LOOKS_LIKE_URL = re.compile(r"(?i)[a-z][\w+.-]+:/|postgres\S*:|.*\bpassword\s*=|[^\\/]{2,}:.*@")
_POSTGRESQL = re.compile(
    r"(?i)postgres(?:ql)?(?:\+psycopg)?://(?P<rest>(?:(?P<user>[^:/@]*)(?::[^@]*)?@)?"
    r"(?P<server>(?:[\w.%-]*|\[[\da-f:]+\])(?::\d+)?(?:/[^@?]*)?)(?:\?[^@]*)?)"
)


@dataclass(frozen=True)
class Place:
    name: str
    """For messages."""
    file: Path | None = None
    url: str = field(default="", repr=False)
    is_named: bool = True
    """The user gave it, so it is worth a warning if nothing is there."""


def beside(study: Path) -> Place:
    study = study.resolve()
    file = study.parent / f"{study.name if study.is_dir() else study.stem}.ledger"
    return Place(file.name, file, is_named=False)


def place_named(text: str, folder: Path) -> Place:
    """A file's path starts from the folder."""
    if not _LOOKS_LIKE_URL.match(text := text.strip()):
        if not text or "\0" in text:
            raise InputError("ledger: give the name of a file, or a PostgreSQL URL")
        file = (folder / Path(text.replace("\\", "/")).expanduser()).resolve()
        return Place(str(file), file)
    if not (parts := _POSTGRESQL.fullmatch(text)):  # It is not quoted, since any part of it may be the password.
        raise InputError(
            "ledger: give the name of a file, or a URL such as postgresql://user:password@host/database. "
            "Write an @ in the password as %40"
        )
    user = f"{parts['user']}@" if parts["user"] else ""
    return Place(f"postgresql://{user}{parts['server']}", url=f"postgresql+psycopg://{parts['rest']}")
