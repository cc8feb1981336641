"""Work that outlasts a person's patience, or that a program asks to have done as a job."""

import re
import threading

import pytest

from checker import api
from checker.service.access.accounts import change_account
from checker.service.web import long_routes
from tests.checker.registers import upload, valve
from tests.checker.service.visiting import STATED, as_files, words

AS_JOB = {"Prefer": "respond-async"}


@pytest.fixture
def proposed(plant, monkeypatch):
    monkeypatch.setattr(long_routes, "PATIENCE", 0.01)
    change = api.change_from(plant.site, api.read_intake(plant.site, upload(valve("PSV-2"))))
    return api.propose(plant.site, change, title="Shorter", considerations=STATED)


def test_a_slow_approval_shows_its_progress_and_then_its_proposal(plant, proposed, monkeypatch):
    go_on, approve = threading.Event(), api.approve_proposal

    def slowly(*given, progress, **options):
        progress("Judging", 3, 8)
        go_on.wait(60)
        return approve(*given, progress=progress, **options)

    monkeypatch.setattr(api, "approve_proposal", slowly)
    approver, program = plant.browser("approver"), plant.program("auditor")
    waiting = approver.send_form("/proposals/1/approve", reason="Agreed.", seen=proposed.judgement)
    assert any(program.ok("GET", f"{waiting.url.path}?wait=1")["done"] == 3 for _ in range(30))
    assert "Judging: 3 of 8" in words(approver.get(waiting.url)) and "running" in words(approver.get("/runs"))
    go_on.set()
    ended = approver.outcome(waiting)
    assert ended.url.path == "/proposals/1" and words(ended).startswith("✓ Approved.")
    assert "It has finished" in words(plant.browser("auditor").get(waiting.url))


def test_a_slow_form_that_is_refused_comes_back_as_typed_and_can_be_sent_again(plant, proposed):
    approver = plant.browser("approver")
    with plant.site.writing():
        waiting = approver.send_form("/proposals/1/approve", reason="My <reason>", seen=1)
    assert waiting.url.path.startswith("/jobs/")
    approver.outcome(waiting)
    later = plant.browser("approver")
    refused = later.get(waiting.url)
    assert refused.status_code == 409 and "My &lt;reason&gt;</textarea>" in refused.text
    assert set(re.findall(r'name="csrf" value="(\w*)"', refused.text)) == {later.csrf()}
    assert "My &lt;reason" not in plant.browser("auditor").get(waiting.url).text


def test_the_account_is_checked_again_when_a_jobs_write_has_its_turn(plant, proposed):
    approver = plant.program("approver")
    with plant.site.writing():
        job = approver.ok("POST", "/proposals/1/approve", 202, json={"reason": "Agreed."}, headers=AS_JOB)
        change_account(plant.site, "approver", disabled=True)
    assert plant.program("auditor").ok("GET", f"/jobs/{job['id']}?wait=30")["error"]["status"] == 403
    assert api.read_proposal(plant.site, 1).state == "open"


def test_a_program_gets_a_job_only_by_asking_and_its_result_is_the_usual_answer(plant, proposed):
    engineer, files = plant.program("engineer"), as_files(valve("PSV-2"))
    for path, data in (("/changes", {}), ("/imports", {"dry_run": "true"})):
        job = engineer.job(path, files=files, data=data, headers=AS_JOB)
        assert job["result"] == engineer.ok("POST", path, files=files, data=data)
    job = plant.program("approver").job("/proposals/1/approve", json={"reason": "Agreed."}, headers=AS_JOB)
    assert (job["kind"], job["result"]) == ("change", engineer.ok("GET", "/proposals/1"))
    failed = engineer.job("/imports", files=as_files(valve(inlet_length="3 kg")), headers=AS_JOB)
    assert [fault["path"] for fault in failed["error"]["faults"]] == ["inlet.1.length"]


def test_a_report_job_tells_its_user_of_characters_that_no_font_has(plant):
    api.enter_values(plant.site, {"PSV-2": {"description": "Drum \U0010fffd"}}, "Nameplate")
    engineer = plant.browser("engineer")
    shown = words(engineer.outcome(engineer.send_form("/reports", tag="PSV-2", sheets="none")))
    assert "The report is ready" in shown and "no font on this computer has" in shown and "U+10FFFD" in shown
