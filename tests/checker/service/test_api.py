"""The API: its description, its errors, and the work of each command."""

import hashlib
import json
import re

import pytest
from starlette.testclient import TestClient

from checker import api
from checker.cli import COMMANDS
from checker.service.access.accounts import change_account
from checker.service.web import routing
from tests.checker.registers import save, valve
from tests.checker.service.visiting import LONG_INLET, STATED, as_files

FOR_COMMANDS = {
    "init": "example",
    "check": "checks",
    "import": "imports",
    "explain": "explanations",
    "report": "reports",
    "verify": "verifications",
    "moc": "changes",
    "enter": "entries",
    "draft-equipment": "drafts",
    "attach": "documents",
    "record-test": "tests",
    "tests-due": "tests",
    "countersign": "runs",
    "propose": "proposals",
    "retire": "retirements",
    "remedy": "remedies",
    "revalidation": "revalidations",
}
ONLY_IN_THE_SHELL = {"serve", "backup", "move-ledger", "reindex"}
COMPANY = ("profile_file", ("acme.toml", b'name = "acme"\n[limits]\ninlet_loss_share = "15 %"\n'))
WHY = {"reason": "Agreed."}


def test_every_command_has_its_routes(team):
    subjects = {path.split("/")[3] for path in team.program().get("/openapi.json").json()["paths"]}
    commands = {name for section in COMMANDS.values() for name in section} - ONLY_IN_THE_SHELL
    assert {FOR_COMMANDS.get(name, name) for name in commands} <= subjects


def test_the_description_is_typed_and_whole(team):
    described = team.program().get("/openapi.json").json()
    assert described["components"]["securitySchemes"][next(iter(described["security"][0]))]["scheme"] == "bearer"
    assert set(re.findall(r"#/components/schemas/([^\"]+)", json.dumps(described))) <= set(
        described["components"]["schemas"]
    )
    operations = [operation for path in described["paths"].values() for operation in path.values()]
    assert len({operation["operationId"] for operation in operations}) == len(operations)
    for operation in operations:
        (good,) = (answer for status, answer in operation["responses"].items() if status.startswith("2"))
        assert "$ref" in good.get("content", {}).get("application/json", {"schema": ["$ref"]})["schema"]
        assert "Refusal" in json.dumps(operation["responses"]["422"]) and operation["x-roles"]
    assert [team.browser("auditor").get(path).status_code for path in ("/docs", "/redoc")] == [404, 404]


def test_every_error_has_the_one_form(plant, monkeypatch, caplog):
    engineer, a_json = plant.program("engineer"), {"Content-Type": "application/json"}
    monkeypatch.setattr(api, "overview", lambda site: {}["a detail for the log only"])
    for status, method, path, sent in [
        (400, "POST", "/imports", {"content": b"x", "headers": {"Content-Type": "multipart/form-data"}}),
        (403, "GET", "/accounts", {}),
        *((404, "GET", path, {}) for path in ("/nothing", "/records/PSV-9", "/history/%00", "/runs/9", "/rules/x")),
        *((404, "GET", path, {}) for path in ("/jobs/x", "/findings/x", f"/proposals/{10**30}", "/remedies/x")),
        (405, "DELETE", "/records", {}),
        (409, "POST", f"/findings/{plant.finding}/withdraw", {"json": WHY}),
        (413, "POST", "/reports", {"json": {"tags": ["x" * 2**20]}}),
        (415, "POST", "/reports", {"data": {"form": "pdf"}}),
        (422, "GET", "/records?limit=0", {}),
        (422, "POST", "/reports", {"json": {"of": "proposal"}}),
        (422, "POST", "/reports", {"json": {"of": "revalidation", "tags": ["PSV-1"]}}),
        (422, "POST", "/reports", {"json": {"from": "pdf"}}),
        (422, "POST", "/reports", {"content": b"{", "headers": a_json}),
        (422, "POST", f"/findings/{plant.finding}/withdraw", {"content": rb'{"reason": "\ud800"}', "headers": a_json}),
        (422, "POST", "/imports", {}),
        (500, "GET", "/overview", {}),
    ]:
        error = engineer.ok(method, path, status, **sent)["error"]
        assert list(error) == ["status", "code", "message", "faults"] and error["status"] == status
        assert error["message"] and "for the log" not in error["message"]
    assert "for the log" in caplog.text


def test_nothing_that_is_sent_is_passed_over(team):
    engineer = team.program("engineer")
    for method, path, sent, place in [
        ("POST", "/checks", {"files": as_files(valve(), field="file")}, "body.file"),
        ("POST", "/checks", {"data": {"profile": ["standard", "norsok"]}}, "body.profile"),
        ("POST", "/checks?tags=PSV-1", {}, "query.tags"),
        ("DELETE", "/skipped?tags=PSV-1", {}, "query.tags"),
        ("GET", "/records?status=fail&status=review", {}, "query.status"),
    ]:
        assert [fault["path"] for fault in engineer.ok(method, path, 422, **sent)["error"]["faults"]] == [place]
    for method, path in (("POST", "/checks"), ("DELETE", "/skipped")):
        engineer.ok(method, path, 415, json={"tags": ["PSV-1"]})
    assert engineer.ok("GET", "/jobs")["total"] == 0
    engineer.ok("GET", "/findings?state=open&state=closed&limit=1")
    assert engineer.ok("POST", "/checks", 202, data={"tags": ["A", "B"]})["arguments"]["tags"] == ["A", "B"]


def test_a_slip_in_a_filter_does_not_read_as_a_clean_site(plant):
    auditor = plant.program("auditor")
    for path in ("/records", "/findings", "/runs/1/verdicts"):
        assert auditor.ok("GET", f"{path}?rule=Inlet_Loss&status=fail")["total"] == 1
        assert "Did you mean inlet-loss?" in auditor.ok("GET", f"{path}?rule=inlet-los", 404)["error"]["message"]
    for path in (
        "/records?plant_unit=Sooth",
        "/findings?plant_unit=Sooth",
        "/findings?tag=2",
        "/runs/1/verdicts?tag=2",
    ):
        auditor.ok("GET", path, 404)
    auditor.ok("GET", "/records?kind=valve", 422)
    for unit, tag in (("south", "PSV-2"), ("", "FLARE")):
        assert [row["tag"] for row in auditor.ok("GET", f"/records?plant_unit={unit}")["items"]] == [tag]


def test_a_faulty_file_is_refused_with_its_places_and_nothing_is_stored(team):
    engineer, files = team.program("engineer"), as_files(valve(), valve("PSV-2", set_pressure="9 bar"))
    (fault,) = engineer.ok("POST", "/imports", 422, files=files)["error"]["faults"]
    assert (fault["file"], fault["tag"], fault["path"]) == ("register.json", "PSV-2", "set_pressure")
    assert engineer.ok("POST", "/imports", files=files, data={"skip_bad": True, "dry_run": True})["added"] == ["PSV-1"]
    assert engineer.ok("GET", "/records")["total"] == 0
    engineer.ok("POST", "/imports", files=files, data={"skip_bad": True})
    assert [row["tag"] for row in engineer.ok("GET", "/skipped")["items"]] == ["PSV-2"]
    engineer.ok("DELETE", "/skipped", 204)
    assert engineer.ok("GET", "/skipped")["total"] == 0


def test_an_upload_is_cut_off_at_the_limit_even_if_it_states_no_length(team, monkeypatch):
    (route,) = (each for each in team.app.routes if each.path == "/api/v1/imports")
    assert route.largest == routing.LARGEST_UPLOAD
    monkeypatch.setattr(route, "largest", 3000)
    start = b'--b\r\nContent-Disposition: form-data; name="files"; filename="a.yaml"\r\n\r\n'
    body, kind = iter([start, b"#" * 4000, b"\r\n--b--\r\n"]), {"Content-Type": "multipart/form-data; boundary=b"}
    team.program("engineer").ok("POST", "/imports", 413, content=body, headers=kind)


def test_pages_hold_every_record_once(team):
    engineer, tags = team.program("engineer"), [f"A/{n}?#" for n in range(7)]
    engineer.ok("POST", "/imports", files=as_files(*map(valve, tags)))
    pages = [engineer.ok("GET", f"/records?limit=3&offset={offset}") for offset in (0, 3, 6, 9)]
    assert [row["tag"] for page in pages for row in page["items"]] == tags
    assert {page["total"] for page in pages} == {7}
    assert engineer.ok("GET", "/records/A%2F3%3F%23")["status"] == "unchecked"


def test_a_check_gives_the_verdicts_of_the_command(either_team, tmp_path, cli):
    engineer, devices = either_team.program("engineer"), (valve(), valve("PSV-2", LONG_INLET))
    with TestClient(either_team.app):
        result = engineer.job("/checks", files=as_files(*devices))["result"]
        assert either_team.program("auditor").job("/verifications/ledger")["result"]["status"] == "verified"
    assert (result["by"], result["open_findings"], result["imported"]["added"]) == (
        "engineer",
        True,
        ["PSV-1", "PSV-2"],
    )
    printed = cli("--home", tmp_path / "other", "check", save(tmp_path / "register.json", *devices), "--json").stdout
    assert engineer.ok("GET", "/runs/1/verdicts?limit=500")["items"] == json.loads(printed)["verdicts"]


def test_a_profile_is_a_name_or_an_upload_and_never_a_path(plant, tmp_path):
    engineer, on_the_server = plant.program("engineer"), tmp_path / "acme.toml"
    on_the_server.write_bytes(COMPANY[1][1])
    engineer.ok("POST", "/checks", 422, data={"profile": str(on_the_server)})
    engineer.ok("GET", f"/rules?profile={on_the_server}", 422)
    engineer.ok("POST", "/checks", 422, files=[("profile_file", ("rule.py", b"class Mine(Rule): pass"))])
    engineer.ok("POST", "/checks", 422, files=[("profile_file", (str(on_the_server), b""))])
    assert engineer.job("/checks", files=[COMPANY])["result"]["profile"] == "acme"
    assert engineer.ok("GET", "/findings?rule=inlet-loss")["total"] == 0
    assert engineer.job("/checks")["result"]["profile"] == "acme"
    assert engineer.job("/checks", data={"profile": "norsok", "tags": "PSV-1"})["result"]["profile"] == "norsok"


def test_a_temporary_change_from_assessment_to_revert(plant):
    engineer, approver, files = plant.program("engineer"), plant.program("approver"), as_files(valve("PSV-2"))
    assessed = engineer.ok("POST", "/changes", files=files)
    assert not assessed["does_harm"] and ["inlet.1.length", LONG_INLET, "0.4 m"] in assessed["fields"]["PSV-2"]
    assert engineer.ok("POST", "/changes", data={"retire": "PSV-1"})["retired"] == ["PSV-1"]
    proposal = engineer.ok("POST", "/proposals", 201, files=files, data=STATED | {"ends": "2098-01-01"})
    approver.ok("POST", "/proposals/1/approve", 409, json=WHY | {"seen": proposal["judgement"] + 1})
    assert approver.ok("POST", "/proposals/1/approve", json=WHY)["state"] == "temporary"
    assert engineer.ok("GET", f"/findings/{plant.finding}")["state"] == "closed"
    assert approver.ok("POST", "/proposals/1/extend", json=WHY | {"ends": "2099-01-01"})["ends"] == "2099-01-01"
    assert engineer.ok("POST", "/proposals/1/revert", 201, json=WHY)["reverts"] == 1
    assert approver.ok("POST", "/proposals/2/judge")["state"] == "open"
    assert approver.ok("POST", "/proposals/2/reject", json=WHY)["state"] == "rejected"
    engineer.ok("POST", "/proposals/1/revert", 201, json=WHY)
    assert engineer.ok("POST", "/proposals/3/withdraw", json=WHY)["state"] == "withdrawn"
    assert approver.ok("POST", "/proposals/1/close", json=WHY)["history"][-1]["by"] == "approver"


def test_no_role_lets_a_person_approve_their_own_work(plant):
    change_account(plant.site, "engineer", roles=["engineer", "approver", "administrator"])
    engineer, browser, finding = plant.program("engineer"), plant.browser("engineer"), f"/findings/{plant.finding}"
    proposal = engineer.ok("POST", "/proposals", 201, files=as_files(valve("PSV-2")), data=STATED)
    asked = engineer.ok("POST", f"{finding}/accept", json=WHY | {"analysis": "Study 7", "expires": "2099-01-01"})
    for path, seen in (("/proposals/1", proposal["judgement"]), (finding, asked["acceptances"][0]["request"]["entry"])):
        engineer.ok("POST", f"{path}/approve", 409, json=WHY)
        assert browser.send_form(f"{path}/approve", seen=seen, **WHY).status_code == 409
    accepted = plant.program("approver").ok("POST", f"{finding}/approve", json=WHY)
    assert (accepted["state"], accepted["verdict"]["status"]) == ("accepted", "fail")


def test_the_policy_stops_direct_changes(plant):
    engineer = plant.program("engineer")
    assert engineer.ok("POST", "/retirements", json=WHY | {"tags": ["PSV-1"]})["tags"] == ["PSV-1"]
    plant.program("administrator").ok("PUT", "/policy", json={"direct_changes": False})
    engineer.ok("POST", "/retirements", 422, json=WHY | {"tags": ["PSV-2"]})
    engineer.ok("POST", "/imports", 422, files=as_files(valve("PSV-2")))
    assert "forbids" in engineer.job("/checks", files=as_files(valve("PSV-2")))["error"]["message"]


def test_revalidation(plant):
    approver = plant.program("approver")
    approver.ok("PUT", "/revalidations/interval", json=WHY | {"years": 3, "plant_unit": "North"})
    assert approver.ok("POST", "/revalidations", 201, json={"statement": "Seen.", "plant_unit": "North"})["run"] == 1
    due = {
        line["plant_unit"]: (line["state"], line["years"]) for line in approver.ok("GET", "/revalidations/due")["items"]
    }
    assert due == {"": ("never", 5), "South": ("never", 5), "North": ("current", 3)}
    assert (
        approver.job("/reports", json={"of": "revalidation", "form": "html"})["result"]["name"] == "revalidation-1.html"
    )


@pytest.mark.parametrize("form", ["xlsx", "yaml", "json"])
def test_an_export_imports_unchanged(plant, form):
    engineer = plant.program("engineer")
    exported = engineer.get(f"/api/v1/export?form={form}").content
    assert len(engineer.ok("POST", "/imports", files=[("files", (f"r.{form}", exported))])["unchanged"]) == 3


def test_a_report_that_cannot_be_made_fails_with_its_reason(plant):
    engineer = plant.program("engineer")
    engineer.ok("POST", "/proposals", 201, files=as_files(valve("PSV-2")), data=STATED)
    for order in (
        {"number": 9},
        {"tags": ["X"]},
        {"of": "revalidation"},
        {"of": "proposal", "number": 1, "form": "xlsx"},
    ):
        assert engineer.job("/reports", json=order)["error"]["status"] in (404, 422), order


def test_a_signed_change_report_verifies_until_it_is_altered(plant):
    job, auditor = (
        plant.program("engineer").job("/changes/report", files=as_files(valve("PSV-2"))),
        plant.program("auditor"),
    )
    pdf = auditor.ok("GET", f"/jobs/{job['id']}/file").content
    assert hashlib.sha256(pdf).hexdigest() == plant.site.latest("report").body["sha256"]
    for content, status in ((pdf, "verified"), (pdf + b"\n% more", "altered")):
        verified = auditor.job("/verifications/report", files={"report": ("r.pdf", content)})
        assert verified["result"]["status"] == status
        auditor.ok("GET", f"/jobs/{verified['id']}/file", 404)
    nothing = auditor.job("/verifications/report", files={"report": ("r.pdf", b"")})
    assert (nothing["result"] or {}).get("status") != "verified"
