"""What a release offered still works, and what it stored still opens."""

import json
import shutil
from datetime import UTC, datetime

import pytest

from checker.changes.proposals import CONSIDERATIONS
from checker.findings.finding import STATES
from checker.ledger import migrations
from scripts.interface import RELEASED, interface, released

FORMATS = sorted(RELEASED.parent.glob("format-*"))


def test_no_command_flag_key_route_or_name_has_disappeared():
    today = interface()
    assert sorted(released() - today) == []
    assert sorted(today - released()) == [], "run: make docs"


@pytest.fixture(params=FORMATS, ids=lambda folder: folder.name)
def old(request, home):
    """A copy of a released home, which holds no private key, and the folder with its report and verdicts."""
    shutil.copytree(request.param / "home", home)
    return request.param


def test_there_is_a_released_format():
    assert FORMATS


def test_an_old_ledger_verifies_and_opens_whole_and_unchanged(old, cli, home):
    cli("verify")
    assert "Revision 2" in cli("history", "PSV-101").output
    assert "inlet-loss" in cli("explain", "PSV-101").output
    for listing, held in (("findings", "CALC-1"), ("proposals", "Move PSV-101"), ("revalidation", "Baseline review")):
        assert held in cli(listing, "--json").stdout
    assert (home / "ledger.db").read_bytes() == (old / "home" / "ledger.db").read_bytes()


def test_the_first_write_marks_an_old_ledger_so_that_older_releases_refuse_it(old, cli, site):
    cli("identity", "replace", "--reason", "The fixture has no key")
    assert site.database.value("SELECT version_num FROM alembic_version") == migrations.FORMATS[-1]


def test_an_old_report_verifies_and_replays_with_its_ledger_and_alone(old, cli, home):
    cli("verify", old / "report.pdf")
    shutil.rmtree(home)
    cli("verify", old / "report.pdf", code=3)
    assert "verdicts" in cli("verify", old / "report.pdf", "--trust", old / "home" / "signer.pem").output


def test_an_old_home_takes_new_work_and_still_verifies(old, cli, tmp_path):
    cli("identity", "replace", "--reason", "The fixture has no key")
    today = json.loads(cli("check", "--json", "--afresh").stdout)["verdicts"]
    logged = json.loads((old / "verdicts.json").read_text(encoding="utf-8"))
    statuses = {(v["tag"], v["scenario"], v["where"], v["rule"], v["version"]): v["status"] for v in today}
    assert {tuple(verdict[:4]) for verdict in logged} & {key[:4] for key in statuses}
    assert all(statuses.get(tuple(key), status) == status for *key, status in logged)
    cli("report", "--run", 1, "-o", tmp_path / "again.html")
    cli("verify", old / "report.pdf")


def test_an_old_ledger_goes_on_under_the_new_gates_on_either_database(old, cli, db):
    def printed(*arguments):
        return json.loads(cli(*arguments, "--json", db=db).stdout)

    def histories():
        found = printed("findings", *(f"--state={state}" for state in STATES))["findings"]
        return {each["id"]: each["history"] for each in found}

    cli("identity", "replace", "--reason", "The fixture has no key")
    if db:
        cli("move-ledger", db)
    before = histories()
    assert before and printed("policy")["profile"] == "standard"
    cli("policy", "--confirm-installation", "require", "--reason", "Our procedure", db=db)
    cli("enter", "PSV-101", "serial_number=A-17", "--source", "Nameplate", db=db)
    stated = (part for name in ("title", *CONSIDERATIONS) for part in (f"--{name}", "Considered"))
    number = printed("propose", "--remove", "PSV-101", *stated)["number"]
    cli("proposals", "approve", number, "--reason", "Agreed", by="approver", db=db)
    cli("proposals", "installed", number, "--on", datetime.now(UTC).date(), "--review", "PSSR-1", db=db)
    cli("revalidation", "sign", "--check", "--reason", "Second review", by="approver", db=db)
    after = histories()
    assert all(after[name][0] == history[0] for name, history in before.items())
    cli("verify", db=db)
    cli("verify", old / "report.pdf", db=db)
