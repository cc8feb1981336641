"""A report in an auditor's hands exposes a ledger that was cut, restored or rewritten."""

import shutil
import sqlite3
from contextlib import closing

import pytest

from checker.issuing import run_evidence
from checker.runs.checking import check
from checker.site import Site
from checker.upkeep.signer import replace_identity
from checker.verification import verify_report, verify_site
from tests.checker.registers import upload, valve
from tests.checker.verification.sealed import check_plant, failed, said, sealed


@pytest.fixture
def later_report(site, home, tmp_path):
    """The report of a second run. The ledger was backed up after each run."""
    for number, work in enumerate((check_plant, lambda site: check(site, upload(valve("PSV-4")))), 1):
        work(site)
        site.close()
        shutil.copy(home / "ledger.db", tmp_path / f"run-{number}.db")
    pdf = sealed(site, run_evidence(site))
    site.close()
    return pdf


def tamper(home, *statements):
    with closing(sqlite3.connect(home / "ledger.db", isolation_level=None)) as database:
        for (trigger,) in database.execute("SELECT name FROM sqlite_master WHERE type = 'trigger'").fetchall():
            database.execute(f"DROP TRIGGER {trigger}")
        for statement in statements:
            database.execute(statement)


def disagreement(home, pdf):
    with Site(home) as site:
        found = verify_report(pdf, site)
    assert (failed(found), found.exit_code) == (["ledger_agrees"], 1)
    return said(found, "ledger_agrees")


def test_a_report_stays_true_while_the_ledger_grows(either_site):
    check_plant(either_site)
    pdf = sealed(either_site, run_evidence(either_site))
    check(either_site, upload(valve("PSV-3")))
    assert verify_report(pdf, either_site).answers["ledger_agrees"].holds


@pytest.mark.parametrize(("backup", "message"), [("run-1.db", "older backup"), ("run-2.db", "no entry for this")])
def test_a_restored_backup_is_sound_in_itself_but_not_beside_a_later_report(
    later_report, home, tmp_path, backup, message
):
    shutil.copy(tmp_path / backup, home / "ledger.db")
    with Site(home) as site:
        assert verify_site(site).exit_code == 0
    assert message in disagreement(home, later_report)


def test_a_restored_backup_shows_after_new_work_has_filled_the_gap(later_report, home, tmp_path):
    shutil.copy(tmp_path / "run-1.db", home / "ledger.db")
    with Site(home) as site:
        for tag in ("PSV-5", "PSV-6"):
            check(site, upload(valve(tag)))
    assert "rewritten" in disagreement(home, later_report)


@pytest.mark.parametrize("writes", [1, 2])
def test_a_tail_cut_cleanly_at_a_checkpoint_shows(later_report, home, writes):
    end = f"(SELECT size FROM checkpoints ORDER BY size DESC LIMIT 1 OFFSET {writes})"
    tamper(home, f"DELETE FROM entries WHERE number > {end}", f"DELETE FROM checkpoints WHERE size > {end}")
    assert "cut short" in disagreement(home, later_report)


@pytest.mark.parametrize(
    "statements",
    [
        ["UPDATE entries SET actor = 'another' WHERE number = 4"],
        ["DELETE FROM entries WHERE number = 4"],
        [f"UPDATE entries SET number = {new} WHERE number = {old}" for old, new in ((4, 999), (5, 4), (999, 5))],
    ],
    ids=["changed", "removed", "reordered"],
)
def test_an_altered_row_shows_with_or_without_a_report(later_report, home, cli, statements):
    tamper(home, *statements)
    assert "Entry" in disagreement(home, later_report)
    assert "Entry" in cli("verify", code=1).stdout


@pytest.mark.parametrize("content", [None, b"", b"not a database" * 500])
def test_a_deleted_or_destroyed_ledger_is_an_alteration(later_report, home, cli, content):
    (home / "ledger.db").unlink()
    if content is not None:
        (home / "ledger.db").write_bytes(content)
    disagreement(home, later_report)
    cli("verify", code=1)


def test_a_ledger_swapped_for_another_is_an_alteration(later_report, home, cli, tmp_path):
    with Site(tmp_path / "other") as other:
        check_plant(other)
    shutil.copy(tmp_path / "other/ledger.db", home / "ledger.db")
    assert "rewritten" in disagreement(home, later_report)
    cli("verify", code=1)
    cli("verify", "--trust", tmp_path / "other/signer.pem")


def test_a_file_made_with_the_key_but_outside_the_program_is_not_in_the_ledger(site, home):
    check_plant(site)
    assert "no entry for this report" in disagreement(home, sealed(site, run_evidence(site), logged=False))


def test_evidence_that_replays_but_was_never_run_here_does_not_agree(site, home, tmp_path):
    check(site, upload(valve(inlet_length="90 m")))
    with Site(tmp_path / "other") as other:
        check(other, upload(valve()))
        kinder = run_evidence(other)["states"]["current"]
    evidence = run_evidence(site)
    evidence["states"]["current"] |= {key: kinder[key] for key in ("revisions", "results")}
    assert "PSV-1 is not that of run 1" in disagreement(home, sealed(site, evidence))


def test_a_forged_checkpoint_shows_without_any_ledger(site):
    check_plant(site)
    evidence = run_evidence(site)
    evidence["checkpoint"]["size"] -= 1
    assert failed(verify_report(sealed(site, evidence), trust=[site.identity.certificate])) == ["ledger_agrees"]


def test_old_and_new_reports_verify_after_the_identity_is_replaced(site):
    check_plant(site)
    old, former = sealed(site, run_evidence(site)), site.identity.certificate
    replace_identity(site)
    new = sealed(site, run_evidence(site))
    for pdf in (old, new):
        assert [answer.holds for answer in verify_report(pdf, site).answers.values()] == [True] * 5
    assert [verify_report(pdf, trust=[former]).exit_code for pdf in (old, new)] == [0, 3]
