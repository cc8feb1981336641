"""The ledger under a reader who may not write, and on a server that is set up as companies set theirs."""

import os
import re
import shlex
import sqlite3
import subprocess
import time
from contextlib import closing
from pathlib import Path

import pytest
from sqlalchemy import Engine, event

from checker import api
from checker.ledger import snapshot
from tests.checker.registers import upload, valve
from tests.postgresql import USER

MANUAL = Path(__file__).parents[3] / "docs" / "ledger.md"


@pytest.fixture
def as_reader(home, monkeypatch):
    """Opens the home as a user without the right to write. The tests may run as root, whom no file mode stops."""

    def opened():
        with monkeypatch.context() as patch:
            patch.setattr(os, "access", lambda path, mode: mode != os.W_OK)
            site = api.Site(home)
            assert site.database.dialect
        return site

    return opened


def owner_writes(home, name):
    with api.Site(home) as site:
        api.check(site, upload(*(valve(f"{name}-{number}") for number in range(30))))


def test_a_reader_gets_no_false_alarm_while_the_owner_writes(home, as_reader):
    owner_writes(home, "A")
    with as_reader() as reader:
        with reader.reading():
            size = reader.ledger.size
            owner_writes(home, "B")
            assert api.verify_ledger(reader.ledger).sound
            assert reader.ledger.size == size
        assert len(api.read_records(reader)) == 60
        with pytest.raises(api.BadInput, match="may write"):
            reader.append("note", "a", 1)
    assert [file.name for file in home.glob("ledger.db*")] == ["ledger.db"]


def test_a_copy_that_a_write_ran_into_is_made_again(home, as_reader, monkeypatch):
    owner_writes(home, "A")
    writes = iter("B")

    def torn_copy(source, target):
        before = Path(source).read_bytes()
        for name in writes:
            owner_writes(home, name)
        after = Path(source).read_bytes()
        Path(target).write_bytes(before[: len(before) // 2] + after[len(before) // 2 :])

    monkeypatch.setattr(snapshot.shutil, "copyfile", torn_copy)
    with as_reader() as reader:
        assert api.verify_ledger(reader.ledger).sound
        assert len(api.read_records(reader)) == 60


def test_a_reader_sees_a_write_that_is_still_in_the_log(site, as_reader, monkeypatch):
    site.append("note", "a", 1)
    monkeypatch.setattr(site.database.dialect, "settle", lambda connection: None)
    last = site.append("note", "b", 2).number
    with as_reader() as reader:
        assert reader.ledger.size == last


def test_no_commit_can_start_while_a_checkpoint_runs(site):
    """SQLite's WAL-reset bug needs the two at once."""
    site.append("note", "a", 1)
    refusals = []

    def try_to_write(connection, cursor, statement, *_):
        if "wal_checkpoint" in statement:
            other = sqlite3.connect(site.home / "ledger.db", timeout=0)
            with closing(other), pytest.raises(sqlite3.OperationalError, match="locked") as refusal:
                other.execute("BEGIN IMMEDIATE")
            refusals.append(refusal)

    event.listen(Engine, "before_cursor_execute", try_to_write)
    try:
        site.append("note", "b", 2)
    finally:
        event.remove(Engine, "before_cursor_execute", try_to_write)
    assert refusals
    assert site.database.value("PRAGMA wal_autocheckpoint") == 0
    with closing(sqlite3.connect(f"{(site.home / 'ledger.db').as_uri()}?immutable=1", uri=True)) as file_alone:
        assert file_alone.execute("SELECT count(*) FROM entries").fetchone() == (site.ledger.size,)


def test_a_servers_timeouts_abort_no_write_or_read(home, cluster):
    address = cluster.new_database("", "statement_timeout = '150ms'", "idle_in_transaction_session_timeout = '150ms'")
    with api.Site(home, address) as site:
        for transaction in (site.writing, site.reading):
            with transaction():
                site.database.rows("SELECT pg_sleep(0.3)")
                time.sleep(0.3)
                site.database.rows("SELECT 1")


def test_the_manuals_commands_make_a_database_that_an_ordinary_role_can_use(home, cluster):
    lines = re.findall(r"^create(?:user|db) .*", MANUAL.read_text(encoding="utf-8"), re.MULTILINE)
    for line in (*lines, "createdb foreign"):
        program, *arguments = shlex.split(line.replace("reliefcheck", "ordinary").replace("--pwprompt", ""))
        subprocess.run([cluster.programs / program, "-h", cluster.folder, "-U", USER, *arguments], check=True)
    with api.Site(home, cluster.address("plant").replace(USER, "ordinary", 1)) as site:
        assert api.check(site, upload(valve())).run.number == 1
    foreign = api.Site(home, cluster.address("foreign").replace(USER, "ordinary", 1))
    with foreign, pytest.raises(api.BadInput, match="the database's owner"):
        api.check(foreign, upload(valve()))
