import base64
import hashlib
import json
import shutil
import threading
from contextlib import suppress
from datetime import UTC, date, datetime

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory
from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec
from sqlmodel import SQLModel

from checker.api import BadInput, Site, check, read_records, verify_ledger
from checker.ledger import migrations, tables
from checker.ledger.checkpoint import checkpoint_signer
from checker.ledger.errors import LedgerError, LedgerUnavailable
from tests.checker.registers import upload, valve
from tests.checker.tampering import alter, rows_of


def test_an_entry_keeps_what_who_and_when(home, db):
    with Site(home, db, "engineer", clock=lambda: datetime(2030, 5, 6, 7, 8, 9, tzinfo=UTC)) as site:
        site.append("note", "PSV-1", {"text": "Ø 50 mm"})
        site.acting_as("approver").append("note", "PSV-2", {})
        first, second = site.entries("note")
    assert (first.subject, first.by, first.at, first.body) == (
        "PSV-1",
        "engineer",
        "2030-05-06T07:08:09Z",
        {"text": "Ø 50 mm"},
    )
    assert second.by == "approver"


def test_hashes_and_signatures_are_as_documented(either_site):
    either_site.append("note", "a", 1)
    either_site.append("note", "b", 2)
    head, all_hashes = bytes(32), []
    for *heading, body, previous, stored in rows_of(either_site, "entries"):
        assert previous == head
        head = hashlib.sha256(head + json.dumps(heading, separators=(",", ":")).encode() + b"\n" + body).digest()
        assert stored == head
        all_hashes.append(head.hex())
    checkpoint = either_site.checkpoint
    certificate = x509.load_pem_x509_certificate((either_site.home / "signer.pem").read_bytes())
    signer = certificate.fingerprint(hashes.SHA256()).hex()
    text = f"reliefcheck checkpoint 1\n{all_hashes[0]}\n3\n{all_hashes[2]}\n2\n{checkpoint['at']}\n{signer}\n"
    certificate.public_key().verify(base64.b64decode(checkpoint["signature"]), text.encode(), ec.ECDSA(hashes.SHA256()))
    assert checkpoint_signer(checkpoint) == certificate


def test_no_part_of_a_checkpoint_can_be_changed_or_left_out(site):
    site.append("note", "a", 1)
    checkpoint = site.checkpoint
    for key, value in checkpoint.items():
        near = value + 1 if isinstance(value, int) else ("1" if value[0] == "0" else "0") + value[1:]
        for other in (near, None, [value], {}, "", 1.5, "\ud800"):
            assert checkpoint_signer(checkpoint | {key: other}) is None, (key, other)
        assert checkpoint_signer({name: kept for name, kept in checkpoint.items() if name != key}) is None
    assert [checkpoint_signer(other) for other in (None, [], "text", 7)] == [None] * 4


def test_a_write_is_kept_whole_under_one_checkpoint_or_not_at_all(either_site):
    site = either_site
    with site.writing():
        site.append("note", "kept", 1)
        site.append("note", "kept too", 2)
    with pytest.raises(ZeroDivisionError), site.writing():
        site.append("note", "lost", 3)
        raise ZeroDivisionError
    with site.writing():
        pass
    assert [entry.subject for entry in site.entries("note")] == ["kept", "kept too"]
    assert verify_ledger(site.ledger).checkpoints == 1


def test_the_database_refuses_to_rewrite(either_site, db):
    either_site.append("note", "a", 1)
    before = rows_of(either_site, "entries"), rows_of(either_site, "checkpoints")
    for table in ("entries", "checkpoints"):
        wholesale = f"TRUNCATE {table}" if db else f"INSERT OR REPLACE INTO {table} SELECT * FROM {table}"
        for statement in (f"UPDATE {table} SET at = 'never'", f"DELETE FROM {table}", wholesale):
            with pytest.raises(LedgerError, match="append-only"), either_site.writing():
                either_site.database.rows(statement)
    assert (rows_of(either_site, "entries"), rows_of(either_site, "checkpoints")) == before


def test_the_migrations_make_the_declared_tables(either_site):
    assert tables.EntryRow.metadata is SQLModel.metadata
    with either_site.database.transaction() as connection:
        assert compare_metadata(MigrationContext.configure(connection), SQLModel.metadata) == []
    scripts = ScriptDirectory(migrations.__path__[0]).walk_revisions()
    assert tuple(script.revision for script in scripts)[::-1] == migrations.FORMATS


def test_a_ledger_from_a_newer_version_is_left_alone(either_site, db):
    either_site.append("note", "a", 1)
    alter(either_site, "UPDATE alembic_version SET version_num = '9999'")
    with Site(either_site.home, db) as again, pytest.raises(LedgerError, match="Install the newer version"):
        again.append("note", "b", 2)


def test_kept_bodies_are_stored_once(either_site):
    first, second, third = either_site.keep("profile", {"a": 1}, {"a": 2}, {"a": 1})
    assert first == third != second
    assert either_site.keep("profile", {"a": 2}) == [second]


def test_many_like_bodies_share_a_dictionary(either_site):
    filler = hashlib.shake_128(b"incompressible").hexdigest(1000)
    items = [(str(number), json.dumps([filler, number]).encode()) for number in range(600)]
    either_site.append_all("note", items)
    assert [(entry.subject, entry.content) for entry in either_site.entries("note")] == items
    assert either_site.database.value("SELECT max(length(body)) FROM entries WHERE kind = 'note'") < 100


def test_a_date_finds_the_last_entry_by_then(home, db):
    for day in (1, 3):
        with Site(home, db, clock=lambda day=day: datetime(2030, 1, day, 12, tzinfo=UTC)) as site:
            site.append("note", str(day), day)
    with site:
        assert site.entry_at(date(2029, 12, 31)) == site.entry_at(datetime(2030, 1, 1, 11, tzinfo=UTC)) == 0
        assert list(site.entries(until=0)) == []
        assert [site.latest("note", until=site.entry_at(date(2030, 1, day))).body for day in (1, 2, 3)] == [1, 1, 3]


def test_a_reader_neither_waits_for_a_writer_nor_sees_half_a_write(either_site):
    site, seen = either_site, []
    site.append("note", "old", 0)
    with site.writing():
        site.append("note", "new", 1)
        reader = threading.Thread(target=lambda: seen.extend(entry.subject for entry in site.entries("note")))
        reader.start()
        reader.join(30)
        assert seen == ["old"]


def test_a_plain_copy_of_the_file_is_complete_even_while_it_is_open(site, tmp_path):
    site.append("note", "a", 1)
    site.append("note", "b", 2)
    (tmp_path / "copy").mkdir()
    shutil.copy(site.home / "ledger.db", tmp_path / "copy")
    with Site(tmp_path / "copy") as copy:
        assert copy.checkpoint == site.checkpoint
        assert verify_ledger(copy.ledger, site.keyring.certificates()).sound


def test_opening_a_site_creates_nothing(site):
    assert not site.exists
    assert site.keyring.certificates() == []
    assert not site.home.exists()


def test_text_that_no_database_can_hold_is_refused_or_finds_nothing(either_site):
    assert list(either_site.entries("note", "a\x00\udcff")) == []
    with pytest.raises(BadInput, match="not valid Unicode"):
        either_site.append("note", "a", {"reason": "\udcff"})


@pytest.mark.parametrize("name", ["", "  ", "a\x1b[2J", "x" * 201, "\udcff"])
def test_the_actor_needs_a_printable_name(home, name):
    with pytest.raises(BadInput, match="--by"):
        Site(home, actor=name)


def test_a_server_that_cannot_be_reached_is_named_without_its_password(home, tmp_path):
    address = f"postgresql://engineer:hunter2@/plant?host={tmp_path}&password=hunter2"
    with Site(home, address) as site, pytest.raises(LedgerUnavailable, match="server is running") as refusal:
        site.append("note", "a", 1)
    assert "hunter2" not in str(refusal.value)


@pytest.mark.parametrize("address", ["plant", "sqlite:///plant.db", "postgresql://host:port/plant"])
def test_the_database_must_be_postgresql(home, address):
    with pytest.raises(BadInput, match="PostgreSQL address"):
        Site(home, address)


def test_a_step_that_failed_half_done_is_not_kept_even_if_its_fault_is_caught(either_site):
    site = either_site
    with site.writing():
        site.append("note", "kept", 1)
        with suppress(BadInput), site.writing():
            raise BadInput("Refused before anything was stored.")
    with pytest.raises(LedgerError, match="half done"), site.writing(), suppress(BadInput), site.writing():
        site.append("note", "half", 2)
        raise BadInput("Refused too late.")
    assert [entry.subject for entry in site.entries("note")] == ["kept"]


def encoded(encoding):
    return f"TEMPLATE template0 ENCODING '{encoding}' LOCALE 'C'"


def test_a_servers_own_settings_change_nothing(home, cluster):
    address = cluster.new_database(encoded("SQL_ASCII"), "extra_float_digits = 0", "synchronous_commit = off")
    with Site(home, address) as site:
        check(site, upload(valve("PSV-Ø1")))
        assert list(read_records(site)) == ["PSV-Ø1"]
        assert check(site).run.judged == 0
        assert verify_ledger(site.ledger).sound
        with site.writing():
            assert site.database.value("SHOW synchronous_commit") == "on"


def test_text_that_the_servers_encoding_lacks_is_refused_with_the_reason(home, cluster):
    with Site(home, cluster.new_database(encoded("LATIN1"))) as site:
        with pytest.raises(LedgerError, match="encoding UTF8"):
            check(site, upload(valve("PSV-Ω")))
        assert site.ledger.size == 0
