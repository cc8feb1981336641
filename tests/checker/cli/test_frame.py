"""What all commands share: the options that name the site, and a clear end on an altered ledger."""

import json
import sqlite3
from contextlib import closing

import pytest

from tests.checker.registers import header, save, valve


def test_the_site_may_be_named_after_the_command(cli, tmp_path, home):
    other = tmp_path / "other"
    cli("check", save(tmp_path / "register.json", valve()), "--home", other, "--by=approver")
    assert not home.exists()
    assert '"approver"' in json.dumps(json.loads(cli("runs", "--json", "--home", other).stdout))


def test_an_option_without_its_value_does_not_swallow_the_command(cli):
    assert "requires an argument" in cli("check", "--home", code=2).stderr


def test_after_two_dashes_a_word_is_only_an_argument(cli, tmp_path):
    cli("import", save(tmp_path / "register.json", valve("--by")))
    assert "History of --by" in cli("history", "--", "--by").stdout


@pytest.mark.parametrize(
    ("alteration", "command"),
    [
        ("DELETE FROM ties WHERE tag = 'FLARE'", ("explain", "PSV-1", "inlet-loss")),
        ("UPDATE records SET tag = 'PSV-2' WHERE tag = 'PSV-1'", ("check",)),
    ],
)
def test_an_altered_index_is_named_instead_of_a_traceback(cli, tmp_path, home, alteration, command):
    cli("check", save(tmp_path / "register.json", valve(discharges_to="FLARE"), headers=[header()]))
    with closing(sqlite3.connect(home / "ledger.db")) as database, database:
        database.execute(alteration)
    assert "damaged or was altered" in cli(*command, code=2).stderr
