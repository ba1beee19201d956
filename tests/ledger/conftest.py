"""Every test that takes `ledger` runs on SQLite, and on a PostgreSQL of its own in a temporary folder."""

import os
import shutil
import socket
import subprocess
import tempfile
from itertools import count
from pathlib import Path

import psycopg
import pytest

from ledgers import PASSWORD, Shop

_numbers = count()


@pytest.fixture(scope="session")
def postgresql():
    """The server's URL, without a database."""
    initdb = shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
    if not initdb:
        pytest.skip("needs PostgreSQL's server")
    user = "postgres" if hasattr(os, "geteuid") and os.geteuid() == 0 else None  # It does not run as root.
    with tempfile.TemporaryDirectory() as folder, socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
        free.close()
        Path(folder, "password").write_text(PASSWORD)
        if user:
            shutil.chown(folder, user)

        def run(program, *arguments):
            command = [Path(initdb).resolve().with_name(program), "-D", "data", *arguments]
            subprocess.run(command, cwd=folder, user=user, check=True, stdout=subprocess.DEVNULL)

        run("initdb", "-U", "desk", "--pwfile=password", "--auth=scram-sha-256", "-E", "UTF8", "--locale=C", "-N")
        run("pg_ctl", "-w", "-l", "log", "-o", f"-h 127.0.0.1 -p {port} -k {folder} -F", "start")
        try:
            yield f"postgresql://desk:{PASSWORD}@127.0.0.1:{port}"
        finally:
            run("pg_ctl", "-m", "immediate", "stop")


@pytest.fixture
def database(postgresql):
    name = f"ledger{next(_numbers)}"
    with psycopg.connect(f"{postgresql}/postgres", autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name}")
    return f"{postgresql}/{name}"


@pytest.fixture(params=["sqlite", "postgresql"])
def ledger(request, tmp_path):
    return str(tmp_path / "sales.ledger") if request.param == "sqlite" else request.getfixturevalue("database")


@pytest.fixture
def shop(ledger, tmp_path):
    return Shop(tmp_path / "study", ledger)


@pytest.fixture
def small_shop(tmp_path):
    """For what does not depend on the database."""
    return Shop(tmp_path / "study", str(tmp_path / "sales.ledger"))
