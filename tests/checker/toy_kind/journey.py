"""The kind in `seals.py`, in every place that reads the declarations. `test_toy_kind.py` installs it and runs this."""

import datetime
import io
import json

import openpyxl
import pytest

from checker import api
from checker.intake import read_bytes
from rules.judging import groups
from scripts.reference_tables import table
from tests.checker.service.conftest import as_in_a_worker, clock, quick_hashes, team  # noqa: F401
from tests.checker.service.visiting import STATED, words

REGISTER = """
devices: [{tag: PSV-1}, {tag: PSV-2}]
seals:
- {tag: CS-1, guards: psv-1, fitted: 03/04/2021, inspected: 25/05/2021}
- {tag: CS-2, fitted: 3 Apr 2021}
"""
CS_1 = {"kind": "seal", "tag": "CS-1", "guards": "PSV-1", "fitted": "2021-04-03", "inspected": "2021-05-25"}


@pytest.fixture
def checked(cli, tmp_path):
    (tmp_path / "seals.yaml").write_text(REGISTER)
    verdicts = json.loads(cli("check", tmp_path / "seals.yaml", "--json").stdout)["verdicts"]
    return {each["tag"]: each for each in verdicts if each["rule"] == "seal-inspection"}


def test_intake_and_grouping():
    records = read_bytes([("seals.yaml", REGISTER.encode())]).records
    assert CS_1 in records
    assert [[each["tag"] for each in group] for group in groups(records)] == [["CS-1", "PSV-1"], ["CS-2"], ["PSV-2"]]
    with pytest.raises(api.BadInput, match="CS-2 is a seal, not a device"):
        read_bytes([("seals.yaml", REGISTER.replace("psv-1", "CS-2").encode())])


def test_judging(checked):
    late = checked["CS-1"]
    assert (late["status"], late["value"], late["reason"]) == ("fail", 27 + 25, "The seal on PSV-1 was inspected late.")
    assert checked["CS-2"]["reason"] == "Enter the day of inspection."


@pytest.mark.usefixtures("checked")
@pytest.mark.parametrize("form", ["xlsx", "yaml", "json"])
def test_export(cli, tmp_path, form):
    cli("export", path := tmp_path / f"again.{form}")
    assert CS_1 in read_bytes([(path.name, path.read_bytes())]).records


def test_template_with_a_real_date(cli, tmp_path):
    cli("template", tmp_path / "template.xlsx")
    book, content = openpyxl.load_workbook(tmp_path / "template.xlsx"), io.BytesIO()
    assert [cell.value for cell in book["Seals"][1]] == ["Tag", "Guards", "Fitted", "Inspected"]
    book["Seals"].append(["CS-1", "PSV-1", datetime.date(2021, 4, 3), "25 May 2021"])
    book.save(content)
    assert read_bytes([("filled.xlsx", content.getvalue())]).records == [CS_1]


def test_the_trades_headings():
    text = "Tag,Guards,Sealed on,Inspected\nCS-1,PSV-1,04/03/2021,05/25/2021\n"
    assert read_bytes([("Car seals.csv", text.encode())]).records == [CS_1]


@pytest.mark.usefixtures("checked")
def test_reports(cli, tmp_path):
    cli("report", "-o", tmp_path / "site.html")
    assert "2 seals" in (tmp_path / "site.html").read_text()
    cli("report", "--tag", "CS-1", "-o", tmp_path / "dossier.html")
    dossier = (tmp_path / "dossier.html").read_text()
    assert "Day of fitting" in dossier and "2021-04-03" in dossier and "inspected late" in dossier
    cli("report", "--tag", "CS-1", "-o", tmp_path / "dossier.pdf")
    cli("verify", tmp_path / "dossier.pdf")


def test_form_and_api(team):  # noqa: F811
    api.check(team.site, [("seals.yaml", REGISTER.encode())])
    browser, program = team.browser("engineer"), team.program("engineer")
    assert "/equipment/edit?kind=seal" in browser.get("/register").text
    assert "Day of fitting" in words(browser.get("/equipment/edit?kind=seal"))
    fields = {"record.tag": "CS-3", "record.fitted": "03/04/2021"}
    assert "could be 2021-04-03 or" in words(browser.send_form("/equipment/edit?kind=seal", step="preview", **fields))
    fields["record.fitted"] = "3 April 2021"
    browser.send_form("/equipment/edit?kind=seal", step="propose", **fields, **STATED)
    api.approve_proposal(team.site.acting_as("approver"), 1, "Seen in the field.")
    assert [each["tag"] for each in program.ok("GET", "/records?kind=seal")["items"]] == ["CS-1", "CS-2", "CS-3"]
    assert program.ok("GET", "/records/CS-3")["typed"] == {"tag": "CS-3", "fitted": "2021-04-03"}
    assert '"seal"' in program.get("/openapi.json").text
    program.ok("GET", "/records?kind=sael", 422)


def test_manual(cli):
    assert "| `fitted` | date | The day on which it was fitted. |" in table("Seal")
    assert "| `seals` | Seals |" in table("kinds")
    assert "a seal" in cli("rules", "seal-inspection").stdout
