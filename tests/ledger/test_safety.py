"""Never oversold, never half written, and never silently ignored."""

import json
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import psycopg
import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

import freightfront as ff
from freightfront.ledger import database as databases
from freightfront.ledger.entries import Entries
from freightfront.ledger.tables import FORMAT_TABLE, metadata
from freightfront.model.sales.place import place_named
from ledgers import BEFORE, FRIDAY, PASSWORD, TUESDAY, Shop

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX limits and signals")

AT_THE_SIGNAL = """
import sys, time
import freightfront.commands.offers
from freightfront.cli.main import main
from freightfront.ledger.entries import Entries

held = Entries.held
def slowly(*arguments):  # Without a lock, all would see the train empty.
    found = held(*arguments)
    time.sleep(0.3)
    return found
Entries.held = slowly
print(flush=True)
sys.stdin.readline()
main()
"""


def connected(ledger):
    is_url = ledger.startswith("postgresql")
    return closing(
        psycopg.connect(ledger, autocommit=True) if is_url else sqlite3.connect(ledger, isolation_level=None)
    )


def at_once(commands):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL, "text": True}
    processes = [subprocess.Popen([sys.executable, "-c", AT_THE_SIGNAL, *map(str, one)], **pipes) for one in commands]
    for process in processes:
        process.stdout.readline()
    for process in processes:
        print(file=process.stdin, flush=True)
    for process in processes:
        process.communicate(timeout=200)
    return sorted(process.returncode for process in processes)


def test_of_eight_accepts_at_once_four_get_the_train_that_holds_four(shop):
    for number in range(8):
        shop.keep(f"Q{number}")
    assert at_once(shop.command("accept", f"Q{number}") for number in range(8)) == [0] * 4 + [3] * 4
    assert sorted(shop.statuses().values()) == ["booked"] * 4 + ["open"] * 4


def test_the_first_offers_at_once_make_one_ledger(shop, tmp_path):
    journey = ["--origin", "A", "--destination", "B", "--teu", 1, "--departure", "2027-03-01 07:00", "--json", "--keep"]
    command = ["plan", shop.folder, *journey, "--ledger", shop.ledger]
    assert at_once([*command, "--reference", name, "--out", tmp_path / name] for name in "XY") == [0, 0]
    assert sorted(shop.statuses()) == ["X", "Y"]


@posix
@pytest.mark.parametrize(
    ("after", "status"), [("INSERT INTO events", "open"), ("INSERT INTO holds", "open"), ("", "booked")]
)
def test_a_process_that_is_killed_leaves_the_booking_whole_or_absent(shop, after, status):
    script = f"""
import os, sys, sqlalchemy, freightfront as ff

@sqlalchemy.event.listens_for(sqlalchemy.Engine, "after_cursor_execute")
def die(connection, cursor, statement, *_):
    if {after!r} and statement.startswith({after!r}):
        os.kill(os.getpid(), 9)

ff.offers(sys.argv[1], ledger=sys.argv[2], now={BEFORE!r}).accept("Q1")
os.kill(os.getpid(), 9)
"""
    shop.keep("Q1", 40)
    assert subprocess.run([sys.executable, "-c", script, shop.folder, shop.ledger]).returncode == -9
    assert (shop.statuses(), shop.route(1)["arrival"]) == ({"Q1": status}, FRIDAY if status == "booked" else TUESDAY)
    assert shop.offers().accept("Q1").to_dict()["changed"] == (status == "open")


def test_a_locked_ledger(shop, monkeypatch):
    shop.keep("Q1")
    monkeypatch.setattr(databases, "WAIT_S", 0.1)
    with connected(shop.ledger) as other:
        other.execute("BEGIN; LOCK events" if shop.ledger.startswith("postgresql") else "BEGIN EXCLUSIVE")
        for act in (lambda: shop.offers().accept("Q1"), lambda: shop.route(1)):
            with pytest.raises(ff.FreightfrontError, match="is locked by another program"):
                act()
    assert shop.statuses() == {"Q1": "open"}


def test_a_read_only_ledger_is_read_and_not_written(shop, monkeypatch):
    shop.book("Q1", 40)
    if shop.ledger.startswith("postgresql"):
        shop.ledger += "?options=-c%20default_transaction_read_only%3Don"
    else:  # Permissions would not stop an administrator.
        connect = sqlite3.connect
        monkeypatch.setattr(
            sqlite3, "connect", lambda file, *a, **k: connect(f"file:{file}?mode=ro", *a, uri=True, **k)
        )
    assert shop.route(1)["arrival"] == FRIDAY
    with pytest.raises(ff.FreightfrontError, match=r"is read-only.*Nothing was changed"):
        shop.offers().cancel("Q1")


@pytest.mark.parametrize(
    ("harm", "words"),
    [
        (f"UPDATE {FORMAT_TABLE} SET version_num = '2'", "a newer freightfront wrote"),
        ("DROP TABLE holds", "is damaged"),
        (f"DROP TABLE {FORMAT_TABLE}", "is damaged"),
        ("UPDATE holds SET departure = '[1'", "is damaged"),
    ],
)
def test_a_quote_does_not_ignore_a_ledger_that_it_cannot_read(shop, run, harm, words):
    shop.book("Q1")
    with connected(shop.ledger) as other:
        other.execute(harm)
    journey = ["--origin", "A", "--destination", "B", "--teu", 1, "--departure", "2027-03-01 07:00", "--json"]
    done = run("route", shop.folder, *journey, "--ledger", shop.ledger)
    assert (done.status, words in done.json["error"], PASSWORD in done.out + done.err) == (2, True, False)


def test_a_file_that_is_no_ledger_is_left_alone(small_shop):
    small_shop.book("Q1")
    file = Path(small_shop.ledger)
    for content in (b"a letter " * 500, file.read_bytes()[:9000]):
        file.write_bytes(content)
        for act in (lambda: small_shop.route(1), lambda: small_shop.keep("Q2")):
            with pytest.raises(ff.FreightfrontError, match="is damaged, or is no ledger"):
                act()
        assert file.read_bytes() == content


@posix
def test_a_full_disk(small_shop):
    small_shop.keep("Q1")
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))"
    command = [sys.executable, "-B", "-c", f"{limit}; from freightfront.cli.main import main; main()"]
    done = subprocess.run([*command, *small_shop.command("accept", "Q1")], capture_output=True, text=True)
    assert (done.returncode, "full or failing" in json.loads(done.stdout)["error"]) == (2, True)
    assert small_shop.statuses() == {"Q1": "open"}


def test_a_lost_connection(database, tmp_path, monkeypatch):
    shop, add = Shop(tmp_path / "study", database), Entries.add
    shop.keep("Q1")

    def cut_off(*arguments):
        add(*arguments)
        with connected(database) as other:
            others = "datname = current_database() AND pid <> pg_backend_pid()"
            other.execute(f"SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE {others}")

    with monkeypatch.context() as patch:
        patch.setattr(Entries, "add", cut_off)
        with pytest.raises(ff.FreightfrontError, match=r"was lost.*safe to ask for it again"):
            shop.offers().accept("Q1")
    assert shop.offers().accept("Q1").to_dict()["changed"]


def test_a_password_is_in_no_output(database, tmp_path, run, monkeypatch):
    monkeypatch.setenv("FREIGHTFRONT_TRACEBACK", "1")
    shop, server = Shop(tmp_path / "study", database), database.partition("@")[2]
    shop.write(orders="order,origin,destination,teu,departure\nP,A,B,5,2027-03-01 07:00")
    urls = {
        database: 0,
        f"postgresql://desk@{server}?password={PASSWORD}": 0,
        f"postgresql://desk:wrong{PASSWORD}@{server}": 2,
        f"{database}-missing": 2,
        f"postgresql://desk:a@{PASSWORD}@{server}": 2,
        f"postgresql:/desk:{PASSWORD}@{server}": 2,
        f"desk:{PASSWORD}@{server}": 2,
        f"mysql://desk:{PASSWORD}@{server}": 2,
        f"host=127.0.0.1 password={PASSWORD}": 2,
    }
    for url, status in urls.items():
        for flags, setting in ((["--ledger", url], ""), ([], f"\nledger,{url}")):
            shop.write(settings=f"setting,value\ncurrency,EUR{setting}")
            for words in (
                ["plan", shop.folder, "--keep", "--out", tmp_path / "out"],
                ["offers", "list", shop.folder, "--json"],
            ):
                done = run(*words, *flags)
                assert (done.status, PASSWORD in done.out + done.err) == (status, False), url
    shop.write(settings=None)
    assert PASSWORD not in repr(shop.offers()) + repr(vars(shop.offers()))
    assert not any(PASSWORD.encode() in file.read_bytes() for file in (tmp_path / "out").iterdir())


def test_the_migrations_make_the_tables_that_the_code_uses(ledger):
    with databases.writing(place_named(ledger, Path())) as entries:
        context = MigrationContext.configure(entries._connection, opts={"version_table": FORMAT_TABLE})
        assert compare_metadata(context, metadata) == []
