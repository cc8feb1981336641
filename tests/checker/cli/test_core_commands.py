import json
import subprocess
import sys

import pytest

from checker.cli import main
from checker.cli.terminal import ProgressLine, plain, say_table
from tests.checker.registers import header, save, valve

VERDICT_KEYS = {"tag", "scenario", "where", "rule", "version", "status", "outcome", "reason"}
VERDICT_KEYS |= {"value", "limit", "margin", "unit", "missing", "inputs", "severity", "topic"}


@pytest.fixture
def register(tmp_path):
    devices = valve("PSV-1"), valve("PSV-2", mawp="9 barg"), valve("PSV-3", mawp=None)
    return save(tmp_path / "plant.json", *devices, headers=[header()])


def loaded_by(home, *arguments):
    """The modules that a command imports in a process of its own."""
    program = "import sys, checker.cli as c; c.main(sys.argv[1:], standalone_mode=False); print(*sys.modules)"
    done = subprocess.run(
        [sys.executable, "-c", program, "--home", home, *arguments], capture_output=True, text=True, check=True
    )
    return set(done.stdout.splitlines()[-1].split())


def test_heavy_libraries_are_loaded_only_when_needed(cli, home, register):
    cli("import", register)
    never = {"pydantic", "pint", "alembic", "weasyprint", "CoolProp", "psycopg"}
    assert not loaded_by(home, "check", "--tag", "PSV-2") & never
    # The labels of missing inputs are declared with the record models.
    assert loaded_by(home, "check") & never == {"pydantic"}
    assert not loaded_by(home, "--help") & {*never, "sqlalchemy", "cryptography"}


def test_every_command_has_help_and_asking_makes_no_home(cli, home):
    listing = cli("--help").stdout
    for name in main.list_commands(None):
        assert name in listing
        assert "Usage:" in cli(name, "--help").stdout
    assert cli("--version").stdout.startswith("reliefcheck 1.")
    assert "Did you mean 'check'?" in cli("chek", code=2).stderr
    assert not home.exists()


def test_the_example_register_is_sound_and_never_overwrites(cli, tmp_path):
    cli("init", tmp_path)
    assert "Unchecked" not in cli("check", tmp_path / "register.yaml", "--strict").stdout
    assert "exists already" in cli("init", tmp_path / "register.yaml", code=2).stderr


def test_check_prints_the_worst_first_in_the_readers_units(cli, register):
    printed = cli("check", register, "--units", "us").stdout
    first, *_, second, rest = (" ".join(part.split()) for part in printed.split("\n\n"))
    # 9.5 bar is 137.8 psi, and 9 bar is 130.5 psi.
    assert first.startswith("fail PSV-2 setting, code C-") and "(137.8 psig against 130.5 psig)" in first
    assert "[set-pressure] Remedy: " in first
    assert second.startswith("incomplete PSV-3 data") and "cannot be made without the MAWP. [mawp]" in second
    assert "concerns: 1 fails a code requirement, " in rest and " and 1 lacks data." in rest
    assert "Unchecked, with no verdict: FLARE." in rest
    assert "capacity" in cli("check", "--all").stdout


def test_json_is_one_object_in_the_documented_form(cli, register):
    printed = json.loads(cli("check", register, "--json", "--profile", "norsok").stdout)
    assert (printed["run"], printed["profile"], printed["unchecked"]) == (1, "norsok", ["FLARE"])
    assert all(verdict.keys() == VERDICT_KEYS for verdict in printed["verdicts"])
    (failed,) = (verdict for verdict in printed["verdicts"] if verdict["status"] == "fail")
    assert (failed["value"], failed["limit"], failed["margin"], failed["unit"]) == (950_000, 900_000, -50_000, "Pa(g)")
    assert failed["inputs"]["mawp"] == {"value": 900_000, "unit": "Pa(g)", "origin": "entered"}


def test_only_strict_turns_a_finding_into_an_exit_code(cli, register):
    cli("check", register)
    for tag, code in {"PSV-1": 0, "PSV-2": 1, "PSV-3": 1}.items():
        cli("check", "--strict", "--tag", tag, code=code)


def test_an_empty_register_never_passes_a_strict_check(cli, tmp_path):
    assert json.loads(cli("check", "--json").stdout)["verdicts"] == []
    assert "empty" in cli("check", "--strict", code=2).stderr
    cli("check", "--strict", "--skip-bad", save(tmp_path / "bad.json", valve("A", "-1 m")), code=2)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--tag", "psv1"], "Did you mean PSV-1?"),
        (["--profile", "norsk"], "norsok"),
        (["--pdf", "absent/report.pdf"], "absent"),
        (["--pdf", "report.html"], ".pdf"),
        (["absent.yaml"], "no such file"),
    ],
)
def test_bad_usage_stores_nothing(cli, site, register, arguments, message):
    refused = cli("check", register, *arguments, code=2)
    assert message in refused.stderr
    assert (refused.stdout, site.ledger.size) == ("", 0)


def test_a_home_that_is_a_file_is_named(cli, home, register):
    home.write_text("")
    assert str(home) in cli("check", register, code=2).stderr
    assert "empty" in cli("--home", "", "runs", code=2).stderr


def test_import_tells_what_became_of_the_records(cli, register):
    assert "nothing was stored" in cli("import", register, "--dry-run").stdout
    assert "4 new, 0 changed" in cli("import", register).stdout
    save(register, valve("PSV-1", "1 m"), valve("BAD", "-1 m"))
    cli("import", register, code=2)
    done = cli("import", register, "--skip-bad")
    assert "1 changed, 0 unchanged, 1 skipped" in done.stdout and "without a proposal: PSV-1" in done.stdout
    assert "BAD: inlet.1.length" in done.stderr
    assert json.loads(cli("import", register, "--skip-bad", "--json").stdout)["unchanged"] == ["PSV-1"]
    assert "BAD" in cli("skipped", "--clear").stdout
    assert json.loads(cli("skipped", "--json").stdout) == {"skipped": []}


def test_history_shows_each_revision_and_each_run_that_moved_a_verdict(cli, register):
    cli("check", register)
    cli("check")
    cli("check", save(register, valve("PSV-2")), by="approver")
    events = json.loads(cli("history", "PSV-2", "--json").stdout)["events"]
    assert [(event["event"], event[event["event"]], event["by"]) for event in events] == [
        ("revision", 1, "engineer"),
        ("run", 1, "engineer"),
        ("revision", 2, "approver"),
        ("run", 3, "approver"),
    ]
    lines = [line.split() for line in cli("history", "PSV-2").stdout.splitlines()]
    assert ["mawp", "9", "barg", "10", "barg"] in lines
    assert ["pass", "fail", "PSV-2", "set-pressure"] in [line[:4] for line in lines]
    assert "Did you mean PSV-2?" in cli("history", "psv-2", code=2).stderr


def test_runs_the_log_and_the_missing_inputs_are_listed(cli, register):
    cli("check", register)
    cli("check", "--tag", "PSV-1", by="approver")
    assert [(run["run"], run["whole"]) for run in json.loads(cli("runs", "--json").stdout)["runs"]] == [
        (2, False),
        (1, True),
    ]
    assert "approver" in cli("runs", "--last", "1").stdout
    assert [deed["kind"] for deed in json.loads(cli("log", "--json").stdout)["entries"]] == [
        "run",
        "run",
        "amendment",
        "identity",
    ]
    assert "engineer" not in cli("log", "--who", "approver").stdout
    assert "PSV-3, revision 1" in cli("log", "--kind", "record").stdout
    assert cli("missing").stdout.splitlines()[1].split() == ["MAWP", "[mawp]", "1", "1", "1", "PSV-3"]
    assert json.loads(cli("missing", "--tag", "PSV-1", "--json").stdout) == {"missing": []}


def test_users_text_cannot_steer_the_terminal_or_bend_a_table(cli, capsys):
    assert plain("a\x1b[2J\r\u202eb\nc [red]") == "a\\x1b[2J\\r\\u202eb c [red]"
    assert "\x1b" not in cli("history", "\x1b]0;title\x07\udcff", code=2).stderr
    say_table(["Tag", "Empty", "N"], [("安全弁", "", 1), ("A", "", 22)], right=["N"])
    assert capsys.readouterr().out == "Tag      N\n安全弁   1\nA       22\n"


def test_progress_appears_only_on_long_work_and_on_standard_error(capsys, monkeypatch):
    ProgressLine()("Judging", 1, 2000)
    monkeypatch.setattr("checker.cli.terminal.QUIET_SECONDS", 0)
    ProgressLine()("Judging", 200, 2000)
    assert capsys.readouterr() == ("", "Judging: 200 of 2,000\n")


def test_check_writes_a_report_that_verifies_and_keeps_its_json_clean(cli, register, tmp_path):
    assert json.loads(cli("check", register, "--json", "--pdf", tmp_path / "report.pdf").stdout)["run"] == 1
    cli("verify", tmp_path / "report.pdf")
