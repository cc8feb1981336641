"""The manual's commands and examples work as they are written, and its links lead somewhere."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from checker.cli import COMMANDS, main
from scripts import tutorial

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), flags=re.MULTILINE | re.DOTALL)


def commands(page):
    lines = "".join(blocks(page, "console")).replace("\\\n", " ").splitlines()
    return [shlex.split(line, comments=True)[1:] for line in lines if line.startswith("$ ")]


def examples(page):
    return [block for block in blocks(page, "python") if "(Rule)" not in block]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "fixtures", tmp_path / "fixtures")
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.mark.usefixtures("folder")
@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if page != tutorial.PAGE and (commands(page) or examples(page))],
    ids=lambda page: page.name,
)
def test_a_pages_commands_and_examples_run(page):
    for program, *arguments in commands(page):
        assert program == "reliefcheck"
        result = CliRunner().invoke(main, arguments, catch_exceptions=False)
        assert result.exit_code == 0, f"{arguments}\n{result.output}"
    for example in examples(page):
        exec(example, {})


def test_the_tutorial_runs_and_tells_its_story(tmp_path):
    """Dates, hashes, ids and figures may differ from the page's. What its prose says must hold."""
    page = tutorial.with_outputs(tutorial.PAGE.read_text(encoding="utf-8"), tmp_path)
    assert blocks(tutorial.PAGE, "yaml") == [(tmp_path / "mapping.yaml").read_text()]
    assert re.search(r"PSV-108.*see U-1", page)
    assert sorted(re.findall(r"^incomplete +(\S+)", page, re.MULTILINE)) == ["PSV-102", "PSV-202", "PSV-205"]
    assert re.search(r"^closed +PSV-104 +set-pressure", page, re.MULTILINE)
    signed_off = set(re.findall(r"^F-\w+ +(\w+) +\w+ +(\S+)", page, re.MULTILINE))
    assert signed_off == {("open", "PSV-105"), ("open", "PSV-206"), ("accepted", "PSV-107")}
    assert not re.search(r"PSV-107 +(force-balance|stability|inlet-loss) ", page)
    assert "Verified: no alteration was found." in page


def test_the_example_rule_works_as_a_companys_package(folder):
    page = ROOT / "docs" / "architecture.md"
    (rule,) = (block for block in blocks(page, "python") if "(Rule)" in block)
    (folder / "company_rules.py").write_text(rule)
    (folder / "company_rules-1.dist-info").mkdir()
    (folder / "company_rules-1.dist-info" / "METADATA").write_text("Name: company-rules\nVersion: 1\n")
    (folder / "company_rules-1.dist-info" / "entry_points.txt").write_text(
        "[reliefcheck.rules]\ncompany = company_rules\n"
    )
    (folder / "strict.toml").write_text('name = "strict"\n[limits]\nmost_oversize = 1.01\n')

    def run(*arguments):
        command = [Path(sys.executable).with_name("reliefcheck"), *arguments]
        return subprocess.run(
            command, env=os.environ | {"PYTHONPATH": str(folder)}, capture_output=True, check=True
        ).stdout

    def statuses(*options):
        verdicts = json.loads(run("check", "fixtures/plant.yaml", "--tag", "PSV-901", "--json", *options))["verdicts"]
        return [(verdict["status"], verdict["value"]) for verdict in verdicts if verdict["rule"] == "oversize"]

    assert statuses() == [("pass", pytest.approx(0.6336 / 0.52))]
    assert statuses("--profile", "strict.toml") == [("review", pytest.approx(0.6336 / 0.52))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_a_file_and_a_heading(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)", page.read_text(encoding="utf-8")):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text(encoding="utf-8"), flags=re.MULTILINE)
            assert anchor in [re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings]


def test_every_page_and_every_command_can_be_found():
    readme, listed = ((ROOT / name).read_text(encoding="utf-8") for name in ("README.md", "docs/commands.md"))
    assert [page.name for page in PAGES[1:] if f"({page.relative_to(ROOT).as_posix()})" not in readme] == []
    assert [name for section in COMMANDS.values() for name in section if f"`{name}`" not in listed] == []
