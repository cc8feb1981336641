from checker import api
from tests.checker.registers import upload, valve
from tests.checker.service.visiting import words
from tests.reports.registers import text_of_html


def test_a_run_is_countersigned_and_a_units_report_names_the_signers(plant):
    team = plant
    run = api.check(
        team.site, upload(valve("PSV-7", plant_unit="Crude"), valve("PSV-8", plant_unit="Coker"))
    ).run.number
    engineer, approver = team.browser("engineer"), team.program("approver")
    assert f"Run {run} is checked" in words(engineer.send_form(f"/runs/{run}/checked", reason="Read <b>all</b>"))
    assert "has already checked" in words(engineer.send_form(f"/runs/{run}/checked", reason="Again"))
    approver.ok("POST", f"/runs/{run}/approved", 201, json={"reason": "Agreed", "plant_unit": "crude"})
    given = approver.ok("GET", f"/runs/{run}/countersignatures")["items"]
    assert [(each["step"], each["plant_unit"]) for each in given] == [("checked", None), ("approved", "Crude")]
    order = {"form": "html", "plant_unit": "Crude", "sheets": "none", "document_number": "10-PR-1", "revision": "A"}
    engineer.send_form("/reports", **order)
    job = approver.ok("POST", "/reports", 202, json=order)
    for each in approver.ok("GET", "/jobs?kind=report")["items"]:
        assert approver.ok("GET", f"/jobs/{each['id']}?wait=30")["result"]["name"] == f"Crude-run-{run}.html"
    text = text_of_html(engineer.get(f"/jobs/{job['id']}/file").content)
    assert all(part in text for part in ("10-PR-1", "Read <b>all</b>", "Agreed", "PSV-7"))
    assert "PSV-8" not in text
    approver.ok("POST", "/reports", 422, json={"of": "revalidation", "plant_unit": "Crude"})
