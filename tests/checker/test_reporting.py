import hashlib
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from checker.issuing import of_run
from checker.register.amending import retire
from checker.verification import verify_report
from reports.document import calculations
from tests.reports.registers import NETWORK, PERF_VALVE, fast_lines, one_line, pages_of, saved, text_of_html

ROOT = Path(__file__).parents[2]
ETHYLENE = ROOT / "fixtures/published/cases/tube-rupture/ethylene.yaml"
HOT_SHELL = """
exchangers:
- tag: E-1
  peak_pressure: 500 psig
  shell: {inside_diameter: 24 in, wall: 0.25 in, joint_efficiency: 1, corrosion_allowance: 0 in,
          metal_temperature: 200 degC, tensile_strength: {20 degC: 480 MPa, 400 degC: 400 MPa}}
"""


@pytest.fixture
def checked(cli, tmp_path):
    return lambda text, *options: cli("check", saved(tmp_path, text), *options)


@pytest.fixture
def report(cli, tmp_path):
    """The text of a report."""

    def read(*options):
        cli("report", "-o", tmp_path / "report.html", *options)
        return text_of_html((tmp_path / "report.html").read_bytes())

    return read


def test_a_site_report_has_sheets_for_its_worst_concerns_and_a_dossier_for_each_verdict(checked, report):
    verdicts = json.loads(checked(PERF_VALVE, "--json").stdout)["verdicts"]
    exceeded = [verdict for verdict in verdicts if verdict["status"] in ("fail", "review")]
    topics = {verdict["topic"] for verdict in exceeded}
    assert 0 < len(topics) < len(exceeded) < len(verdicts)
    assert report().count(" · PSV-1 · ") == len(topics)
    assert report("--sheets", "all").count(" · PSV-1 · ") == len(exceeded)
    assert report("--sheets", "none").count(" · PSV-1 · ") == 0
    assert report("--tag", "PSV-1").count(" · PSV-1 · ") == len(verdicts)


def test_concerns_come_worst_first(checked, report):
    checked(fast_lines(3))
    concerns = report().partition("Failures come first")[2]
    assert concerns.index("L-3") < concerns.index("L-2") < concerns.index("L-1")


def test_the_reader_chooses_the_units(checked, report):
    checked(PERF_VALVE)
    assert "Value 14.1 kPa Limit 10.34 kPa" in report()
    assert "Value 2.045 psi Limit 1.5 psi" in report("--units", "us")


def test_loads_are_listed_without_a_support_rating(checked, report):
    checked(PERF_VALVE)
    loads = report("--units", "us").rpartition("Loads for the pipe-stress engineer")[2].partition("Calculation")[0]
    assert "PSV-1 test" in loads
    assert " lbf" in loads


def test_unchecked_records_skipped_rows_and_missing_data_are_in_plain_view(checked, report):
    checked("lines: [{tag: IDLE}, {tag: BAD, length: -1 m}]\n" + PERF_VALVE.replace(", length: 6 ft", ""), "--skip-bad")
    text = report()
    assert "Unchecked, because no rule gave a verdict: IDLE." in text
    assert "BAD" in text.partition("Rows that an import skipped")[2].partition("Concerns")[0]
    assert "cannot be made without the length of inlet pipe 1" in text
    assert "Length of the inlet pipe" in text.rpartition("What to collect next")[2]


def test_a_report_of_a_partial_run_says_what_it_leaves_out(checked, report):
    checked(PERF_VALVE)
    checked(fast_lines(1))
    assert "covers only part of the register. It says nothing of 1 other record: PSV-1" in report()


def test_an_old_run_is_shown_as_logged_and_says_that_its_record_has_changed(checked, report):
    checked(PERF_VALVE)
    checked(PERF_VALVE.replace("4.09 %", "5 %"))
    old = report("--run", 1, "--units", "us")
    assert "Value 2.045 psi" in old
    assert "Revised since this run" in old
    assert "without a proposal" not in old


def test_an_import_over_a_record_is_shown_as_a_change_without_a_proposal(cli, checked, report, tmp_path):
    checked(PERF_VALVE)
    cli("check", saved(tmp_path, PERF_VALVE.replace("6 ft", "5 ft")), by="hasty")
    changes = report().rpartition("Changes made without a proposal")[2]
    assert "PSV-1 2 " in changes
    assert "UTC hasty" in changes
    assert "a change made without a proposal" in report("--tag", "PSV-1")


def test_a_direct_change_of_the_atmosphere_is_shown_as_a_change_without_a_proposal(cli, checked, report, tmp_path):
    checked(f"atmosphere: 100 kPa\n{PERF_VALVE}")
    cli("revalidation", "sign", "--reason", "First")
    assert "Changes made without a proposal" not in report()
    cli("check", saved(tmp_path, f"atmosphere: 90 kPa\n{PERF_VALVE}"), by="hasty")
    cli("revalidation", "sign", "--reason", "Second")
    cli("revalidation", "report", "-o", tmp_path / "second.html")
    for text in (report(), report("--tag", "PSV-1"), text_of_html((tmp_path / "second.html").read_bytes())):
        changes = text.rpartition("without a proposal or approval")[2]
        assert re.search(r"hasty Imported from \S+ the atmosphere, 100 kPa\(a\) → 90 kPa\(a\)", changes)
    assert "Changes made without a proposal" not in report("--run", "1")


def test_a_dossier_comes_from_the_latest_run_that_holds_its_tag_even_if_retired(site, checked, report):
    checked(PERF_VALVE)
    checked(fast_lines(1))
    retire(site, ["PSV-1"], "Removed.")
    text = report("--tag", "PSV-1")
    assert "Run 1, by engineer" in text
    assert "Retired since this run: PSV-1" in text


def test_a_site_report_lists_a_retirement_that_had_no_proposal(cli, checked, report, site):
    checked(PERF_VALVE)
    checked(fast_lines(1))
    cli("check")
    retire(site, ["PSV-1"], "Removed.")
    assert "Changes made without a proposal" not in report()
    cli("check")
    assert re.search(r"without a proposal or approval.* PSV-1 2 .* engineer Retired", report())


def test_a_long_report_says_that_its_sheets_are_brief(checked, report, monkeypatch):
    checked(PERF_VALVE)
    full = report("--sheets", "all")
    monkeypatch.setattr(calculations, "MOST_IN_FULL", 0)
    brief = report("--sheets", "all")
    assert "only its last steps" in brief
    assert brief.count(" · PSV-1 · ") == full.count(" · PSV-1 · ")
    assert "Schedule (inlet 1)" in full
    assert "Schedule (inlet 1)" not in brief


def test_text_from_a_record_is_only_ever_text(cli, checked, report, tmp_path):
    words = "<img src=file:///x>{{7*7}}"
    checked(
        PERF_VALVE.replace("PSV-1", f"'T{words}'\n  description: 'D{words}'\n  plant_unit: 'U{words}'")
        .replace("name: test", f"name: 'S{words}'")
        .replace("Test rig", f"'N{words}'")
        .replace("{size: ", f"{{name: 'P{words}', size: ", 1)
    )
    for options in ((), ("--tag", f"T{words}")):
        text = report(*options)
        assert all(mark + words in text for mark in "TDUSNP")
        assert b"<img" not in (tmp_path / "report.html").read_bytes()
    assert f"S{words}" in cli("explain", f"T{words}").stdout


def test_an_exchangers_dossier_gives_its_fate_its_plots_and_what_no_formula_covers(cli, report, monkeypatch):
    # Two trials of advice, each a transient, where a dossier would make fourteen.
    monkeypatch.setattr("checker.advice.remarks.EFFORT", 250)
    (tag,) = re.findall(r"exchangers:\s+- tag: (\S+)", ETHYLENE.read_text())[:1]
    cli("check", ETHYLENE, "--tag", tag)
    text = report("--tag", tag)
    brief = text.rpartition("If a tube ruptures")[2].partition("The record")[0]
    assert "The low-pressure side may" in brief
    assert all(words in brief for words in ("0.0009 a year", "Smallest device", "What no formula covers"))
    assert "Pressure after a tube rupture" in text
    assert "On each device, in a tube rupture" in text


def test_an_exchanger_that_lacks_data_is_not_said_to_hold(checked, report):
    checked("exchangers: [{tag: E-1}]")
    assert "E-1: The fate of the low-pressure side is not settled" in report("--tag", "E-1")


def test_a_strength_by_temperature_is_not_shown_as_a_list_of_pressures(cli, checked):
    checked(HOT_SHELL)
    lines = [line for line in cli("explain", "E-1").stdout.splitlines() if "Tensile strength as stated" in line]
    assert lines and all("a table" in line for line in lines)


def test_remarks_and_tables_can_be_added(cli, checked, report, monkeypatch):
    remark = {
        "key": ["PSV-1", "test", "", "inlet-loss"],
        "title": "Advice",
        "lines": ["Shorten it."],
        "brief": "Owned.",
    }
    table = {"title": "Owners", "lead": "Who acts.", "columns": {"Name": "text"}, "rows": [["engineer"]]}
    monkeypatch.setattr(of_run, "ADDITIONS", [lambda *_: {"remarks": [remark], "tables": [table]}])
    checked(PERF_VALVE)
    assert all(words in report() for words in ("Advice Shorten it.", "Owned.", "Owners Who acts. Name engineer"))
    assert "- Shorten it." in cli("explain", "PSV-1", "inlet-loss").stdout


@pytest.mark.parametrize("name", ["report.html", "REPORT.XLSX"])
def test_each_report_is_a_ledger_entry_with_its_hash(cli, site, checked, tmp_path, name):
    checked(PERF_VALVE)
    cli("report", "-o", tmp_path / name, by="auditor")
    (entry,) = site.entries("report")
    assert (entry.by, entry.body["runs"]) == ("auditor", [1])
    assert entry.body["sha256"] == hashlib.sha256((tmp_path / name).read_bytes()).hexdigest()


def test_the_dossier_of_one_header_in_a_large_group_replays_by_itself(checked, site, tmp_path, monkeypatch):
    monkeypatch.setattr(of_run, "SMALL_GROUP", 0)
    checked(NETWORK, "--tag", "MAIN", "--pdf", tmp_path / "main.pdf")
    assert "Equipment dossier MAIN" in one_line(pages_of(tmp_path / "main.pdf")[0])
    assert "Worst path to" in one_line(" ".join(pages_of(tmp_path / "main.pdf")))
    verification = verify_report((tmp_path / "main.pdf").read_bytes(), None, [site.identity.certificate])
    assert verification.status == "verified"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["report", "-o", "out.docx"], "End its name in .pdf, .html or .xlsx"),
        (["report", "-o", "absent/out.html"], "there is no folder absent"),
        (["report", "-o", "out.html", "--run", 7], "There is no run 7"),
        (["report", "-o", "out.html", "--tag", "psv1"], "Did you mean PSV-1?"),
        (["report", "-o", "out.html", "--tag", "L-1"], "No run has judged L-1 yet"),
        (["explain", "PSV-1", "inlet-los"], "Did you mean inlet-loss?"),
        (["explain", "PSV-1", "shell-stress"], "shell-stress gave no verdict on PSV-1"),
        (["explain", "PSV-1", "--scenario", "fire"], "There is: test"),
        (["rules", "mack"], "Did you mean mach?"),
    ],
)
def test_a_request_that_cannot_be_met_says_why_and_stores_nothing(
    cli, site, checked, tmp_path, monkeypatch, arguments, message
):
    monkeypatch.chdir(tmp_path)
    checked(PERF_VALVE)
    cli("import", saved(tmp_path, fast_lines(1)))
    size = site.ledger.size
    assert message in cli(*arguments, code=2).stderr
    assert site.ledger.size == size
    assert not list(tmp_path.glob("out.*"))


def test_a_report_before_any_check_says_how_to_begin(cli, tmp_path):
    assert "reliefcheck check" in cli("report", "-o", tmp_path / "out.html", code=2).stderr


def test_without_pango_a_pdf_says_how_to_get_it_and_html_still_works(checked, home, tmp_path):
    checked(PERF_VALVE)
    saved(tmp_path, "print('advice')\nraise OSError('cannot load library')", "weasyprint.py")

    def report(name):
        command = [sys.executable, "-c", "from checker.cli import main; main()", "--home", home, "report", "-o"]
        environment = os.environ | {"PYTHONPATH": str(tmp_path)}
        return subprocess.run([*command, tmp_path / name], env=environment, capture_output=True, text=True)

    refused = report("out.pdf")
    assert (refused.returncode, refused.stdout) == (2, "")
    assert "apt install libpango" in refused.stderr
    assert "Traceback" not in refused.stderr
    assert report("out.html").returncode == 0
    assert [path.name for path in tmp_path.glob("out.*")] == ["out.html"]


def test_a_rule_is_described_with_the_limits_of_a_profile(cli, home):
    assert "inlet-loss" in cli("rules").stdout
    assert "momentum_limit_gas = 100 kPa" in cli("rules", "Momentum").stdout
    assert "momentum_limit_gas = 200 kPa" in cli("rules", "momentum", "--profile", "norsok").stdout
    assert not home.exists()


def test_the_manuals_page_on_the_rules_is_up_to_date(cli):
    page = (ROOT / "docs" / "rules.md").read_text(encoding="utf-8")
    assert page == cli("rules", "--markdown").stdout, "Run: reliefcheck rules --markdown > docs/rules.md"
