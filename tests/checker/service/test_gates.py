"""Changes and sign-offs in the browser and the API, and the account behind a write."""

import socket
import threading

import pytest

from checker import api
from checker.service.access.accounts import change_account
from checker.site import Site
from scripts.serving import served
from tests.checker.registers import upload, valve
from tests.checker.service.visiting import LONG_INLET, STATED, as_files, words

WHY = {"reason": "Agreed."}
SOUTH = {"plant_unit": "South"}


def propose_shorter_inlet(team, **more):
    files = as_files(valve("PSV-2", **SOUTH))
    return team.program("engineer").ok("POST", "/proposals", 201, files=files, data=STATED | more)


def test_retiring_the_only_valve_is_never_green(plant):
    api.import_files(plant.site, upload(valve("PSV-2", LONG_INLET, protects="V-2")))
    engineer = plant.browser("engineer")
    page = engineer.get("/equipment/retire?tag=PSV-2")
    assert "nothing on V-2 takes over" in words(page) and "Retire V-2 too" in words(page)
    assert "banner good" not in page.text and "closed" not in words(page)
    assert "takes over" not in words(engineer.send_form("/equipment/retire?tag=PSV-2&with_item=true", **STATED))
    answer = plant.program("engineer").ok("POST", "/changes", data={"retire": "PSV-2"})
    assert answer["does_harm"] and answer["dropped"]


def test_an_upload_keeps_approved_values_unless_told_otherwise(plant):
    propose_shorter_inlet(plant)
    plant.program("approver").ok("POST", "/proposals/1/approve", json=WHY)
    engineer = plant.browser("engineer")
    preview = engineer.send_form("/uploads", files=as_files(valve("PSV-2", LONG_INLET, **SOUTH)))
    assert "would undo approved changes" in words(preview) and "Proposal 1 (A shorter inlet)" in words(preview)
    for choice, state in (({}, "approved"), ({"undo": "on"}, "undone")):
        engineer.outcome(engineer.send_form(f"{preview.url.path}/check", **choice))
        assert api.read_proposal(plant.site, 1).state == state
    assert "It was undone by engineer" in words(engineer.get("/proposals/1"))


def test_a_change_waits_for_its_installation(plant):
    plant.browser("administrator").send_form("/policy", confirm_installation="require", **WHY)
    engineer, approver, program = plant.browser("engineer"), plant.browser("approver"), plant.program("engineer")
    assert program.ok("GET", "/policy")["confirm_installation"]
    seen = propose_shorter_inlet(plant, moc_number="MOC-7")["judgement"]
    assert "(MOC-7)" in words(approver.send_form("/proposals/1/approve", seen=seen, **WHY))
    assert "awaiting installation" in words(engineer.get("/due"))
    assert "Fix approved" in words(engineer.get("/findings"))
    program.ok("POST", "/proposals/1/installed", 422, json={"installed": "2999-01-01", "review": "PSSR-7"})
    today = plant.site.now().date().isoformat()
    assert "PSSR-7" in words(engineer.send_form("/proposals/1/installed", installed=today, review="PSSR-7"))
    assert program.ok("GET", f"/findings/{plant.finding}")["state"] == "closed"


def test_a_blank_is_filled_without_a_proposal(plant):
    api.check(plant.site, upload({"tag": "PSV-3"}))
    entry = {"values": {"PSV-1": {"make": "Acme"}}, "source": "Nameplate"}
    assert plant.program("engineer").ok("POST", "/entries", 201, json=entry)["entered"] == entry["values"]
    engineer, form = plant.browser("engineer"), "/equipment/edit?tag=PSV-3"
    typed = {"revision": api.read_revisions(plant.site)["PSV-3"].entry, "record.mawp": "10 barg"}
    assert "Save it as a data entry" in words(engineer.send_form(form, step="preview", **typed))
    assert "Give the source" in words(engineer.send_form(form, step="enter", **typed))
    engineer.send_form(form, step="enter", source="Nameplate", **typed)
    assert "Data entry. Source: Nameplate" in words(engineer.get("/equipment/history?tag=PSV-3"))


def test_a_signer_sees_what_is_signed_and_can_start_the_check(plant):
    api.import_files(plant.site, upload(valve("PSV-2", LONG_INLET, make="Acme", **SOUTH)))
    approver = plant.browser("approver")
    assert "A new check is needed" in words(approver.get("/due/sign-off?unit=South"))
    assert "Back to the sign-off" in words(approver.outcome(approver.send_form("/due/check", unit="South")))
    assert plant.finding in approver.get("/due/sign-off?unit=South").text
    program = plant.program("approver")
    assert program.job("/revalidations/check")["state"] == "done"
    count = program.ok("GET", "/revalidations/preview?plant_unit=South")["findings"]["total"]
    due = approver.send_form("/due/sign-off", unit="South", statement="Seen.")
    assert f'class="state failed">current, with {count} open findings' in due.text


@pytest.mark.parametrize("change", [{"disabled": True}, {"roles": ["auditor"]}])
def test_an_approval_that_waited_for_its_turn_looks_at_the_account_again(team, monkeypatch, change):
    propose_shorter_inlet(team.add_plant())
    approver, has_arrived, answers, approve = team.program("approver"), threading.Event(), [], api.approve_proposal
    monkeypatch.setattr(api, "approve_proposal", lambda *given, **more: has_arrived.set() or approve(*given, **more))
    request = threading.Thread(target=lambda: answers.append(approver.post("/api/v1/proposals/1/approve", json=WHY)))
    with team.site.writing():
        request.start()
        assert has_arrived.wait(60)
        change_account(team.site, "approver", **change)
    request.join()
    assert (answers[0].status_code, api.read_proposal(team.site, 1).state) == (403, "open")


def test_workers_end_with_a_killed_parent_and_free_the_port(home):
    with Site(home) as site:
        _ = site.identity
    with served(home, "--workers", "2") as service:
        service.process.kill()
        # The workers share the parent's standard output, which ends only with the last of them.
        reader = threading.Thread(target=service.process.stdout.read1, daemon=True)
        reader.start()
        reader.join(90)
        assert not reader.is_alive()
    socket.create_server(("127.0.0.1", int(service.address.rpartition(":")[2]))).close()
