import pytest

from checker.api import BadInput, Site, back_up, check, move_ledger, verify_ledger
from checker.ledger.indexes import INDEXES
from tests.checker.registers import upload, valve
from tests.checker.tampering import alter, rows_of


def contents(site):
    return {table: rows_of(site, table) for table in ("entries", "checkpoints", *INDEXES)}


def test_a_move_keeps_every_hash_and_the_file_then_refuses_writes(cli, site, postgresql):
    check(site, upload(*(valve(f"PSV-{number}") for number in range(40))))
    cli("move-ledger", postgresql)
    with Site(site.home, postgresql) as moved:
        assert contents(moved) == contents(site)
        assert check(moved).run.judged == 0
        assert verify_ledger(moved.ledger).sound
    assert "has moved to postgresql://" in cli("check", code=2).stderr
    cli("verify")
    assert "already" in cli("move-ledger", postgresql, db=postgresql, code=2).stderr


def test_a_move_that_stopped_before_its_note_is_finished_by_another(site, postgresql, caplog):
    site.append("note", "a", 1)
    move_ledger(site, postgresql)
    (site.home / "ledger.moved").unlink()
    assert move_ledger(site, postgresql).sound
    with Site(site.home) as left, pytest.raises(BadInput, match="has moved"):
        left.append("note", "b", 2)
    assert "as it was when it moved" in caplog.text


def test_a_move_never_goes_into_a_ledger_in_use(site, postgresql, tmp_path):
    site.append("note", "a", 1)
    with Site(tmp_path / "other", postgresql) as other:
        other.append("note", "b", 2)
        before = contents(other)
        with pytest.raises(BadInput, match="holds a ledger already"):
            move_ledger(site, postgresql)
        assert contents(other) == before
    assert site.append("note", "c", 3).number == 3


def test_a_backup_is_a_home_that_works(either_site, tmp_path):
    check(either_site, upload(valve()))
    back_up(either_site, tmp_path / "backup")
    with Site(tmp_path / "backup") as restored:
        assert contents(restored) == contents(either_site)
        assert check(restored).run.number == 2
        assert verify_ledger(restored.ledger).sound
    assert [key.stat().st_mode & 0o777 for key in (tmp_path / "backup").glob("*.key")] == [0o600]


def test_a_backup_that_cannot_be_made_leaves_nothing(cli, site, tmp_path):
    assert "no ledger" in cli("backup", tmp_path / "backup", code=2).stderr
    site.append("note", "a", 1)
    assert "exists already" in cli("backup", tmp_path, code=2).stderr
    assert "Cannot write" in cli("backup", tmp_path / "absent" / "backup", code=2).stderr
    alter(site, "UPDATE entries SET subject = 'b'")
    assert "does not verify" in cli("backup", tmp_path / "backup", code=2).stderr
    assert [path.name for path in tmp_path.iterdir()] == ["home"]
