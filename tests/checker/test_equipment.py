"""Equipment through the commands: drafts, a rerate, the checklist, the matrix and the dossier."""

import json

import openpyxl
import pytest
import yaml

from rules.physics.causes import CAUSES
from tests.checker.equipment_plant import REASONS, device, plant


@pytest.fixture
def write(tmp_path):
    def written(register, name="plant.yaml"):
        (tmp_path / name).write_text(yaml.safe_dump(register))
        return tmp_path / name

    return written


def verdicts(cli, rule, *arguments):
    found = json.loads(cli("check", *arguments, "--json").stdout)["verdicts"]
    return {each["tag"]: each for each in found if each["rule"] == rule}


def test_a_rerate_is_one_edit_that_reaches_every_valve(cli, write):
    cli("check", write(plant()))
    rerate = write({"equipment": plant(mawp="8 barg")["equipment"][:1]}, "rerate.yaml")
    changes = json.loads(cli("moc", rerate, "--json", code=1).stdout)["changes"]
    moved = {each["tag"]: each["after"] for each in changes if each["rule"] == "set-pressure"}
    assert {tag: (after["status"], after["limit"]) for tag, after in moved.items()} == dict.fromkeys(
        ("PSV-1A", "PSV-1B"), ("fail", 8e5)
    )


def test_a_new_item_finds_the_devices_that_name_it(cli, write):
    cli("check", write({"devices": [device("PSV-1", "V-1", mawp="10 barg")]}))
    found = verdicts(cli, "set-pressure", write({"equipment": [{"tag": "V-1", "mawp": "9 barg"}]}, "item.yaml"))
    assert found["PSV-1"]["status"] == "fail"


def test_drafts_link_every_device_that_names_an_item(cli, write, tmp_path):
    devices = [
        device("A", "V-101", mawp="10 barg", plant_unit="Unit 1"),
        device("B", "V101", mawp="9 barg"),
        device("C", "V-2 / F-2", mawp="10 barg"),
        device("D", "E-1", mawp="10 barg"),
        device("E", "Air & water skid"),
        {"tag": "F"},
    ]
    cli("import", write({"devices": devices, "exchangers": [{"tag": "E-1"}]}))
    drafted = cli("draft-equipment", tmp_path / "drafts.yaml")
    drafts = {each.pop("tag"): each for each in yaml.safe_load((tmp_path / "drafts.yaml").read_text())["equipment"]}
    assert drafts == {
        "V-101": {"plant_unit": "Unit 1", "mawp": "9 barg", "relieved_by": ["B"]},
        "V-2": {"relieved_by": ["C"]},
        "F-2": {"relieved_by": ["C"]},
        "E-1 (equipment)": {"mawp": "10 barg", "relieved_by": ["D"]},
        "Air & water skid": {},
    }
    assert "name no protected item: F." in drafted.stderr and "different MAWPs" in drafted.stderr
    assert "exists already" in cli("draft-equipment", tmp_path / "drafts.yaml", code=2).stderr
    found = verdicts(cli, "protection", tmp_path / "drafts.yaml")
    assert {tag: each["status"] for tag, each in found.items()} == dict.fromkeys(drafts, "pass")
    assert "nothing to draft" in cli("draft-equipment", tmp_path / "again.yaml").stdout


def test_a_skipped_item_withholds_the_passes_of_its_devices(cli, write):
    register = plant(mawp="8 bananas")
    register["devices"] = [each | {"mawp": "10 barg"} for each in register["devices"]]
    found = verdicts(cli, "set-pressure", write(register), "--skip-bad")
    assert [found[tag]["status"] for tag in ("PSV-1A", "PSV-2")] == ["incomplete", "pass"]


def test_reasons_are_copied_from_a_like_item_to_the_open_causes(cli, write, tmp_path):
    cli("import", write(plant(not_credible=REASONS | {"fire": "No fuel nearby"})))
    assert "Credible when a runaway reaction" in cli("causes", "V-2").stdout
    cli("causes", "V-2", "--like", "V-1", "-o", tmp_path / "v2.yaml")
    assert yaml.safe_load((tmp_path / "v2.yaml").read_text())["equipment"][0]["not_credible"] == REASONS
    assert "Only an item of equipment" in cli("causes", "PSV-2", code=2).stderr


def test_the_matrix_of_causes_shows_scenarios_and_reads_back(cli, write, tmp_path):
    cli("import", write(plant()))
    cli("export", book := tmp_path / "register.xlsx")
    assert "0 new, 0 changed" in cli("import", book).output
    edited = openpyxl.load_workbook(book)
    headings, _, v2 = edited["Causes"].rows
    cells = {heading.value: cell for heading, cell in zip(headings, v2, strict=True)}
    assert cells["External fire"].value == "Scenario: Pool fire (PSV-2)"
    for cell in cells.values():
        cell.value = cell.value or "Reviewed in study 12"
    edited.save(book)
    assert verdicts(cli, "causes", book)["V-2"]["status"] == "pass"


def test_the_reports_show_causes_and_the_governing_scenario(cli, write, tmp_path):
    cli("check", write(plant()))
    cli("report", "--tag", "V-1", "-o", tmp_path / "dossier.html")
    dossier = (tmp_path / "dossier.html").read_text()
    assert "Ruled out: overfill" in dossier and "Pool fire (PSV-1A); Pool fire (PSV-1B)" in dossier
    assert dossier.count("► GOVERNS<") == dossier.count("Pool fire\n► GOVERNS<") == 2
    cli("report", "-o", tmp_path / "site.html")
    site = (tmp_path / "site.html").read_text()
    assert "2 items of equipment" in site and "blocked outlet, external fire" in site
    assert "no review of causes" not in site


def test_a_register_without_equipment_says_so_once(cli, write, tmp_path):
    cli("check", write({"devices": plant()["devices"]}))
    cli("report", "-o", tmp_path / "site.html")
    assert (tmp_path / "site.html").read_text().count("3 devices have no equipment record") == 1


def test_a_revalidation_lists_the_equipment_with_its_causes(cli, write, tmp_path):
    register = plant()
    cli(
        "check",
        write({"equipment": [register["equipment"][0] | {"not_credible": dict.fromkeys(CAUSES, "Open-topped")}]}),
    )
    cli("revalidation", "sign", "--reason", "Five-yearly review", by="approver")
    cli("revalidation", "report", "-o", tmp_path / "revalidation.html")
    chapter = (tmp_path / "revalidation.html").read_text().rpartition("Protected equipment and its causes")[2]
    assert "V-1" in chapter and ">15<" in chapter


def test_an_item_is_not_green_while_its_device_fails(cli, write, tmp_path):
    vessel = {"tag": "V-1", "mawp": "1 barg", "not_credible": dict.fromkeys(CAUSES, "It stands alone")}
    cli(
        "check",
        write({"equipment": [vessel], "devices": [{"tag": "PSV-1", "protects": "V-1", "set_pressure": "2 barg"}]}),
    )
    cli("report", "-o", tmp_path / "site.html", "--sheets", "none")
    chapter = (tmp_path / "site.html").read_text().rpartition("Protected equipment and its causes")[2]
    row = chapter.partition("PSV-1 (fail)")[2].partition("</tr>")[0]
    assert "fail" in row and "pass" not in row
