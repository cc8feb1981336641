import shutil
from contextlib import suppress

import pytest
from sqlmodel import SQLModel

from checker.api import Site, check, import_files, read_records, retire, verify_ledger
from checker.ledger import tables
from checker.ledger.entry import entry_hash
from checker.ledger.errors import LedgerDamaged, LedgerError, NoLedger
from checker.ledger.indexes import INDEXES
from checker.ledger.integrity import checkpoint_fault
from checker.ledger.packing import packer
from checker.upkeep.reindexing import reindex
from tests.checker.registers import header, upload, valve
from tests.checker.tampering import alter, cut_back, rows_of


@pytest.fixture
def used(either_site):
    """A site with something in every table."""
    check(
        either_site,
        upload(valve("PSV-1", discharges_to="FLARE"), valve("PSV-2", "9 m"), valve("OLD"), headers=[header()]),
    )
    retire(either_site, ["OLD"])
    check(either_site)
    import_files(either_site, upload(valve("PSV-3")))
    return either_site


def faults(site):
    return "\n".join(verify_ledger(site.ledger).faults)


def faults_after(site, *statements, **parameters):
    """What verification finds after an alteration, which is then undone."""
    with suppress(InterruptedError), site.database.transaction(writing=True):
        alter(site, *statements, **parameters)
        found = faults(site)
        raise InterruptedError
    return found


def test_an_untouched_ledger_is_sound(used):
    found = verify_ledger(used.ledger)
    assert (found.sound, found.notes, found.checkpoints, found.runs) == (True, [], 4, 2)
    assert found.entries == len(rows_of(used, "entries"))


def test_a_change_to_any_column_of_any_table_is_found(used):
    for name in (tables.EntryRow.__tablename__, "checkpoints", *INDEXES):
        table = SQLModel.metadata.tables[name]
        keys = [column.name for column in table.primary_key]
        for row in (rows_of(used, name)[0], rows_of(used, name)[-1]):
            values = dict(zip(table.columns.keys(), row, strict=True))
            where = " AND ".join(f"{key} = :{key}" for key in keys)
            for column, value in values.items():
                other = value + {bytes: b"x", str: "x"}.get(type(value), 1000)
                assert faults_after(
                    used, f"UPDATE {name} SET {column} = :other WHERE {where}", other=other, **values
                ), column
            assert faults_after(used, f"DELETE FROM {name} WHERE {where}", **values), name
    assert faults(used) == ""


def test_the_removal_of_any_entry_or_checkpoint_is_found(used):
    for number, *_ in rows_of(used, "entries"):
        assert "missing" in faults_after(used, f"DELETE FROM entries WHERE number = {number}")
    for size, *_ in rows_of(used, "checkpoints"):
        assert "checkpoint" in faults_after(used, f"DELETE FROM checkpoints WHERE size = {size}")


def test_reordered_entries_are_found(used):
    moves = [f"UPDATE entries SET number = {new} WHERE number = {old}" for old, new in ((3, -1), (4, 3), (-1, 4))]
    assert "Entry 3 does not follow" in faults_after(used, *moves)


def test_a_dropped_or_emptied_table_is_found(used):
    assert "cannot be read" in faults_after(used, "DROP TABLE standing")
    assert "holds no entry" in faults_after(
        used, *(f"DELETE FROM {table}" for table in ("entries", "checkpoints", *INDEXES))
    )


def test_a_value_of_another_type_is_a_fault_and_no_crash(site):
    site.append("note", "a", 1)
    for change in (
        "entries SET body = 'text'",
        "entries SET kind = x'ff'",
        "entries SET hash = 1",
        "checkpoints SET head = 1",
    ):
        assert faults_after(site, f"UPDATE {change}")
    assert faults_after(site, "UPDATE entries SET actor = CAST(x'ff' AS TEXT)")


def test_lost_guards_are_noted(used):
    alter(used)
    found = verify_ledger(used.ledger)
    assert found.sound
    assert "no longer enforces append-only" in found.notes[0]


def rehash(site, number, content):
    """Gives an entry another body, and mends every hash after it."""
    head = None
    for *heading, body, previous, _ in rows_of(site, "entries")[number - 1 :]:
        body, previous = (body, head) if head else (packer(b"")(content), previous)
        head = entry_hash(tuple(heading), body, previous)
        change = "UPDATE entries SET body = :body, previous = :previous, hash = :head WHERE number = :number"
        alter(site, change, body=body, previous=previous, head=head, number=heading[0])


def test_mended_hashes_fail_the_checkpoints_and_no_writer_signs_over_them(used):
    result = used.latest("result", "PSV-2")
    rehash(used, result.number, result.content.replace(b'"review"', b'"pass"'))
    assert "are not those that were signed" in faults(used)
    with pytest.raises(LedgerDamaged, match="last checkpoint"):
        used.append("note", "a", 1)


def test_no_writer_signs_over_an_entry_that_was_slipped_in(used):
    size, head = used.ledger.size, bytes.fromhex(used.checkpoint["head"])
    heading, body = (size + 1, "note", "", "intruder", "2030-01-01T00:00:00Z", 0), packer(b"")(b"1")
    used.database.insert("entries", [(*heading, body, head, entry_hash(heading, body, head))])
    assert f"No checkpoint covers the entries after {size}" in faults(used)
    with pytest.raises(LedgerDamaged):
        used.append("note", "a", 1)


def test_a_changed_entry_is_refused_when_it_is_read(used):
    alter(used, "UPDATE entries SET actor = 'approver' WHERE kind = 'record'")
    with pytest.raises(LedgerDamaged, match="does not match its hash"):
        read_records(used)


def test_a_chain_signed_with_another_key_is_not_trusted_and_not_built_on(home, tmp_path):
    for each in (home, tmp_path / "forger"):
        with Site(each) as site:
            site.append("note", each.name, 1)
    shutil.copy(tmp_path / "forger" / "ledger.db", home)
    with Site(home) as own:
        found = verify_ledger(own.ledger)
        assert (found.faults, found.signer_trusted, found.sound) == ([], False, False)
        assert verify_ledger(own.ledger, site.keyring.certificates()).sound
        with pytest.raises(LedgerError, match="somebody has rewritten"):
            own.append("note", "b", 2)


def test_a_checkpoint_held_outside_exposes_a_cut_tail_even_once_it_has_regrown(either_site):
    site = either_site
    site.append("note", "a", 1)
    early = site.checkpoint
    site.append("note", "unwelcome", 2)
    late = site.checkpoint
    assert checkpoint_fault(site.ledger, early) is checkpoint_fault(site.ledger, late) is None
    cut_back(site, early["size"])
    assert "cut short" in checkpoint_fault(site.ledger, late)
    site.append("note", "harmless", 2)
    assert verify_ledger(site.ledger).sound
    assert "rewritten" in checkpoint_fault(site.ledger, late)
    assert checkpoint_fault(site.ledger, early) is None
    assert "signature fails" in checkpoint_fault(site.ledger, early | {"size": 1})


def test_a_check_does_not_take_a_pass_from_an_altered_index_and_reindexing_mends_it(used):
    before = [rows_of(used, table) for table in INDEXES]
    alter(used, "UPDATE standing SET rank = 3 WHERE tag = 'PSV-2'", "DELETE FROM ties")
    with pytest.raises(LedgerDamaged, match="PSV-2"):
        check(used)
    assert "`standing` disagrees with the entries about PSV-2" in faults(used)
    reindex(used)
    assert [rows_of(used, table) for table in INDEXES] == before
    assert verify_ledger(used.ledger).sound


@pytest.mark.parametrize(
    ("deceit", "fault"),
    [
        ("UPDATE records SET entry = (SELECT revision FROM standing WHERE tag = records.tag)", "not the latest"),
        ("DELETE FROM records WHERE tag = 'PSV-2'", "left out some"),
    ],
)
def test_a_run_on_an_index_that_was_altered_for_a_while_is_found(site, deceit, fault):
    check(site, upload(valve("PSV-1"), valve("PSV-2")))
    import_files(site, upload(valve("PSV-2", mawp="5 barg")))
    alter(site, "DELETE FROM stale", deceit)
    assert check(site).run.counts["fail"] == 0
    assert fault in faults(site)


def test_an_altered_stale_flag_is_found_and_so_is_the_run_that_trusted_it(site):
    valves = (valve(tag, discharges_to="FLARE") for tag in ("PSV-1", "PSV-2"))
    check(site, upload(*valves, headers=[header()]))
    retire(site, ["PSV-2"])
    assert "`stale` disagrees with the entries about FLARE, PSV-1" in faults_after(site, "DELETE FROM stale")
    alter(site, "DELETE FROM stale")
    assert check(site).run.judged == 0
    assert "Run 2 took a record or a result for PSV-1 that was not the latest" in faults(site)


def test_reindexing_refuses_altered_entries(used):
    alter(used, "UPDATE entries SET actor = 'approver' WHERE number = 2")
    with pytest.raises(LedgerError, match="does not verify"):
        reindex(used)


def test_where_there_is_no_ledger_nothing_is_verified_or_made(either_site):
    with pytest.raises(NoLedger):
        verify_ledger(either_site.ledger)
    assert not either_site.exists
    assert not either_site.home.exists()


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: data[: len(data) // 2],
        lambda data: b"not a database" * 999,
        lambda data: data[:9000].ljust(len(data), b"\xff"),
    ],
    ids=["halved", "other", "overwritten"],
)
def test_a_damaged_file_is_a_fault_with_a_way_forward(cli, home, damage):
    with Site(home) as site:
        check(site, upload(valve()))
    file = home / "ledger.db"
    file.write_bytes(damage(file.read_bytes()))
    with Site(home) as site:
        assert "cannot be read" in faults(site)
    assert "restore the latest backup" in cli("check", code=2).stderr


def test_an_emptied_file_is_a_fault_and_starting_again_draws_a_warning(home, caplog):
    with Site(home) as site:
        site.append("note", "a", 1)
    (home / "ledger.db").write_bytes(b"")
    with Site(home) as site:
        assert "is empty" in faults(site)
        site.append("note", "b", 2)
    assert "starts a new ledger" in caplog.text
