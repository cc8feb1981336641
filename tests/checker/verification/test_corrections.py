"""A reader of older verdicts is told what has been corrected since, and nothing is called altered."""

import json
import shutil
from pathlib import Path

import pytest

from reports.corrections import corrections_since, in_sentences
from rules.catalogue import definitions

RELEASED = Path(__file__).parents[3] / "fixtures" / "released" / "format-1"
SENTENCE = "A made-up fault passed too much."


@pytest.fixture
def corrected(home, monkeypatch):
    """The released home, under a program in which a later version of `inlet-loss` corrects a fault."""
    shutil.copytree(RELEASED / "home", home)
    rule = definitions()["rules"]["inlet-loss"]
    version = rule["version"] + 1
    monkeypatch.setitem(rule, "version", version)
    monkeypatch.setitem(rule, "corrects", {str(version): SENTENCE})


def of_inlet_loss(output):
    (found,) = (each for each in json.loads(output)["corrections"] if each["rule"] == "inlet-loss")
    return found


def test_only_versions_after_the_one_used_are_listed():
    installed = {"a": {"corrects": {"2": "First.", "4": "Second."}}, "b": {"corrects": {"4": "Second."}}}
    assert [each["corrects"] for each in corrections_since("a", 1, installed)] == ["First.", "Second."]
    assert [each["version"] for each in corrections_since("a", 2, installed)] == [4]
    assert corrections_since("a", 4, installed) == corrections_since("removed", 1, installed) == []
    both = [each for rule in "ab" for each in corrections_since(rule, 3, installed, runs=[3, 1, 2])]
    assert in_sentences(both) == ["a, b: version 3 was used in runs 1 to 3, and version 4 corrects it. Second."]


def test_an_old_report_verifies_and_names_the_passes_in_doubt(corrected, cli):
    found = cli("verify", RELEASED / "report.pdf", "--json").stdout
    logged = json.loads((RELEASED / "verdicts.json").read_text(encoding="utf-8"))
    passed = {tag for tag, _, _, rule, _, status in logged if rule == "capacity" and status in ("pass", "exempt")}
    assert json.loads(found)["status"] == "verified"
    assert of_inlet_loss(found)["corrects"] == SENTENCE
    assert of_inlet_loss(found)["passed"] == []  # Its one verdict there is a fail.
    (capacity,) = (each for each in json.loads(found)["corrections"] if each["rule"] == "capacity")
    assert set(capacity["passed"]) == passed != set()


def test_an_old_ledger_and_the_rule_name_the_runs(corrected, cli):
    assert 1 in of_inlet_loss(cli("verify", "--json").stdout)["runs"]
    said = " ".join(cli("verify").stdout.split())
    assert SENTENCE in said and "Verified: no alteration was found." in said
    said = " ".join(cli("rules", "inlet-loss", "--brief").stdout.split())
    assert SENTENCE in said and "version 1 was used in run" in said


def test_a_ledger_of_todays_runs_has_nothing_corrected(cli, tmp_path):
    register = tmp_path / "register.yaml"
    register.write_text("devices:\n- {tag: PSV-1, type: conventional, set_pressure: 5 barg, mawp: 5 barg}\n")
    cli("check", register, code=None)
    assert json.loads(cli("verify", "--json").stdout)["corrections"] == []
