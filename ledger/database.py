"""Transactions on a ledger in SQLite or PostgreSQL, and every failure of one in plain words."""

import sqlite3
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache

from pydantic import ValidationError
from sqlalchemy import Connection, Engine, NullPool, create_engine, exc, inspect, make_url

from ..model.errors import LedgerError
from ..model.sales.place import Place
from .entries import Entries
from .tables import FORMAT, FORMAT_TABLE, metadata

WAIT_S = 30
"""For another desk's transaction."""
_CONNECT_S = 10
_WRITERS_LOCK = 0x66726569676874
"""Any number will do for PostgreSQL, if all writers use the same."""

_LOCKED = "is locked by another program; close that, or wait, and try again"
_READ_ONLY = "is read-only; allow writing to it (for a file, to its folder too) and try again"
_FULL = "is on a disk that is full or failing; make room and try again"
_DAMAGED = "is damaged, or is no ledger; put a backup in its place"
_BY_SQLITE_CODE = {
    sqlite3.SQLITE_BUSY: _LOCKED,
    sqlite3.SQLITE_LOCKED: _LOCKED,
    sqlite3.SQLITE_READONLY: _READ_ONLY,
    sqlite3.SQLITE_FULL: _FULL,
    sqlite3.SQLITE_IOERR: _FULL,
    sqlite3.SQLITE_CANTOPEN: "cannot be opened; check that its folder is there, and that you may use both",
}
_BY_SQLSTATE = {"55P03": _LOCKED, "25006": _READ_ONLY, "53100": _FULL, "42P01": _DAMAGED, "42703": _DAMAGED}


@contextmanager
def reading(place: Place) -> Iterator[Entries | None]:
    """One view of the ledger, as it was at one moment. None if nothing has been kept there yet."""
    if place.file and not place.file.exists():
        yield None
        return
    with _transaction(place, writes=False) as connection:
        found = _format_of(connection, place)
        if found in (None, FORMAT):
            yield Entries(connection) if found else None
            return
    with writing(place) as entries:
        yield entries


@contextmanager
def writing(place: Place) -> Iterator[Entries]:
    """Writers take turns, so what is read here still holds when it is committed. All is kept, or nothing."""
    with _transaction(place, writes=True) as connection:
        if _format_of(connection, place) != FORMAT:
            from .migrations import upgrade

            upgrade(connection)
        yield Entries(connection)


@contextmanager
def _transaction(place: Place, writes: bool) -> Iterator[Connection]:
    try:
        with _engine(place).connect() as connection:
            if place.file:
                connection.exec_driver_sql("BEGIN IMMEDIATE" if writes else "BEGIN")
            else:
                # A writer must see what was committed while it waited, so it takes no snapshot.
                connection.execution_options(isolation_level="READ COMMITTED" if writes else "REPEATABLE READ")
                connection.exec_driver_sql(f"SET LOCAL lock_timeout = {round(1000 * WAIT_S)}")
                if writes:
                    connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_WRITERS_LOCK})")
            yield connection
            connection.commit()
    except exc.DBAPIError as error:  # Its own text may hold the statement, or the password.
        raise LedgerError(_told(error, place, writes)) from None
    except (ValidationError, zlib.error):
        raise LedgerError(f"the ledger {place.name} {_DAMAGED}") from None


@lru_cache(16)
def _engine(place: Place) -> Engine:
    if file := place.file:
        # No connection is kept, so that the file can be moved or put back while a desk is open.
        return create_engine(
            "sqlite://", creator=lambda: sqlite3.connect(file, timeout=WAIT_S, isolation_level=None), poolclass=NullPool
        )
    try:
        url = make_url(place.url)
        waits = {"connect_timeout": _CONNECT_S, "keepalives_idle": 10, "tcp_user_timeout": 30_000}
        given = {name: value for name, value in waits.items() if name not in url.query}
        return create_engine(url, pool_pre_ping=True, max_overflow=-1, connect_args=given)
    except ImportError:
        raise LedgerError(
            "a ledger in PostgreSQL needs psycopg: in the project's folder, run python3 start.py install postgresql "
            '(on Windows, py for python3); in an environment of your own, run pip install ".[postgresql]"'
        ) from None
    except ValueError:
        raise LedgerError("the ledger's URL cannot be read; write it as postgresql://user:password@host/name") from None


def _format_of(connection: Connection, place: Place) -> str | None:
    """None for a database with no ledger in it yet."""
    tables = set(inspect(connection).get_table_names())
    if FORMAT_TABLE not in tables:
        if tables and (place.file or not tables.isdisjoint(metadata.tables)):
            raise LedgerError(f"the ledger {place.name} {_DAMAGED}")
        return None
    found = str(connection.exec_driver_sql(f"SELECT version_num FROM {FORMAT_TABLE}").scalar())
    if not found.isdecimal():
        raise LedgerError(f"the ledger {place.name} {_DAMAGED}")
    if int(found) > int(FORMAT):
        raise LedgerError(
            f"the ledger {place.name} has format {found}, which a newer freightfront wrote; this one reads up to "
            f"format {FORMAT}. Install the newer one"
        )
    return found


def _told(error: exc.DBAPIError, place: Place, writes: bool) -> str:
    cause = getattr(error, "orig", None)
    if place.file:
        why: str | None = _BY_SQLITE_CODE.get(getattr(cause, "sqlite_errorcode", 0) & 0xFF, _DAMAGED)
    else:
        why = _BY_SQLSTATE.get(getattr(cause, "sqlstate", ""))
    if why:
        return f"the ledger {place.name} {why}" + (". Nothing was changed" if writes else "")
    said, url = str(cause or type(error).__name__), make_url(place.url)
    for secret in filter(None, (url.password, *url.normalized_query.get("password", ()))):
        said = said.replace(secret, "***")
    said = " ".join(said.partition("\n")[0].split())[:300]
    if getattr(error, "connection_invalidated", False):
        after = ". The change was kept whole or not at all, and it is safe to ask for it again" if writes else ""
        return f"the connection to the ledger {place.name} was lost ({said}){after}"
    return f"the ledger {place.name} cannot be used ({said})"
