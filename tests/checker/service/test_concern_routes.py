from checker import api
from tests.checker.registers import upload, valve
from tests.checker.service.visiting import words

GROUNDS = {"reason": "Stable <b>enough</b>.", "analysis": "CALC-1", "expires": "2099-01-01"}


def test_ticked_concerns_are_accepted_in_the_browser(team):
    api.check(team.add_plant().site, upload(valve("PSV-3", mawp="9 barg")))
    engineer, approver = team.browser("engineer"), team.browser("approver")
    overview = words(engineer.get("/"))
    assert overview.index("PSV-3: Set pressure") < overview.index("PSV-2: Inlet") < overview.index("by plant unit")
    chosen = [api.read_concern(team.site, name).id for name in ("PSV-3/setting", "PSV-2/inlet")]
    assert "Choose at least one concern" in words(engineer.send_form("/concerns/accept", **GROUNDS))
    assert "Asked to accept 2 concerns" in words(engineer.send_form("/concerns/accept", concern=chosen, **GROUNDS))
    assert GROUNDS["reason"] in words(approver.get(f"/concerns/{chosen[0]}"))
    seen = max(each.last_request for each in api.list_concerns(team.site, remedies=0))
    approver.send_form("/concerns/approve", concern=chosen, decision="Agreed.", seen=seen)
    assert sorted(each.id for each in api.list_concerns(team.site, state="accepted", remedies=0)) == sorted(chosen)
    assert "PSV-2: Inlet" not in words(engineer.get("/"))


def test_a_program_lists_and_assigns_concerns(team):
    program = team.add_plant().program("engineer")
    (concern,) = program.ok("GET", "/concerns?tag=PSV-2&topic=inlet")["items"]
    assert team.finding in concern["findings"] and concern["severity"] == "practice"
    order = {"concerns": [concern["id"]], "owner": "piping", "action": "Shorten it", "due": "2099-01-01"}
    assert program.ok("POST", "/concerns/assign", json=order)["concerns"][0]["owner"] == "piping"
    assert program.ok("GET", f"/findings/{team.finding}")["owner"] == "piping"
    program.ok("GET", "/concerns/C-00000000", 404)
