"""The grid of missing inputs."""

import html
import re

import pytest

from checker import api
from tests.checker.registers import header, upload, valve
from tests.checker.service.visiting import words

LENGTH = "value PSV-1: inlet.1.length"
ODD_TAG = 'A: "1" <b>'


def fields(response):
    found = re.findall(r"<input[^>]*>", response.text)
    named = ({key: html.unescape(text) for key, text in re.findall(r'(\w+)="([^"]*)"', each)} for each in found)
    return {each["name"]: each.get("value", "") for each in named if each["name"] != "csrf"}


def send(browser, typed, step="save", form=None):
    return browser.send_form("/missing", **(form or fields(browser.get("/missing"))) | typed, step=step)


@pytest.fixture
def engineer(team):
    api.check(team.site, upload(valve(inlet_length="TBD", plant_unit="North"), valve(ODD_TAG, mawp=None)))
    return team.browser("engineer")


def test_values_are_logged_with_their_sources_and_judged_at_once(team, engineer):
    typed = {LENGTH: "30 m", f"value {ODD_TAG}: mawp": "50 barg", f"source {ODD_TAG}": "Nameplate", "source": "Iso 7"}
    shown = words(send(engineer, typed))
    assert "2 values logged" in shown and "PSV-1: Inlet" in shown and "No check is waiting" in shown
    revisions = api.read_revisions(team.site, ["PSV-1", ODD_TAG])
    assert {tag: (each.entered, each.reason, each.by) for tag, each in revisions.items()} == {
        "PSV-1": (True, "Iso 7", "engineer"),
        ODD_TAG: (True, "Nameplate", "engineer"),
    }
    assert [each.verdict.status for each in api.list_findings(team.site, rule="inlet-loss")] == ["fail"]
    assert len(api.list_runs(team.site)) == 2


@pytest.mark.parametrize("bad", ["3 kg", "-1 m", "2", "N/A", "TBD"])
def test_a_bad_value_is_marked_at_its_cell_and_nothing_is_stored_or_lost(team, engineer, bad):
    typed, size = {LENGTH: bad, f"value {ODD_TAG}: mawp": "50 barg", "source": "Iso 7"}, team.site.ledger.size
    answer = send(engineer, typed)
    assert (answer.status_code, team.site.ledger.size) == (422, size)
    assert typed.items() <= fields(answer).items()
    assert re.findall(r'name="([^"]*)"[^>]*aria-invalid', answer.text) == [LENGTH]


def test_a_value_needs_a_source_but_its_preview_does_not(team, engineer):
    size = team.site.ledger.size
    assert "say where these values come from" in words(send(engineer, {LENGTH: "30 m"}))
    previewed = send(engineer, {LENGTH: "30 m"}, step="")
    assert "✘ fail" in words(previewed) and fields(previewed)[LENGTH] == "30 m" and team.site.ledger.size == size


def test_a_value_that_somebody_else_entered_meanwhile_is_not_overwritten(team, engineer):
    form = fields(engineer.get("/missing"))
    api.enter_values(team.site, {"PSV-1": {"inlet.1.length": "30 m"}}, "Walkdown")
    answer = send(engineer, {LENGTH: "0.4 m", "source": "Iso 7"}, form=form)
    assert "keeper has just changed PSV-1" in words(answer) and fields(answer)[LENGTH] == "0.4 m"
    assert "only fills in blanks" in words(send(engineer, {}, form=fields(answer)))
    assert api.read_records(team.site)["PSV-1"]["inlet"][0]["length"] == 30


def test_a_whole_pipe_and_a_neighbours_value_can_be_typed(team):
    device = valve(discharges_to="FLARE", inlet=None)
    api.check(team.site, upload(device, headers=[header(length="TBD")]))
    typed = {"value PSV-1: inlet.1.size": "3 in", "value PSV-1: inlet.1.schedule": "40", LENGTH: "0.4 m"}
    answer = send(team.browser("engineer"), typed | {"value FLARE: length": "50 m", "source": "Walkdown"})
    assert "4 values logged" in words(answer) and not api.missing_inputs(team.site)


def test_it_is_filtered_and_an_auditor_reads_it_without_fields(team, engineer):
    for query, cell in (("unit=North", LENGTH), ("tag=PSV-1", LENGTH), ("input=mawp", f"value {ODD_TAG}: mawp")):
        assert [name for name in fields(engineer.get(f"/missing?{query}")) if name.startswith("value")] == [cell]
    read = team.browser("auditor").get("/missing")
    assert "Length of inlet pipe 1 TBD register.json" in words(read) and LENGTH not in fields(read)


def test_the_register_shows_a_valves_particulars_in_the_readers_units(team):
    test = {"date": "2020-02-01", "by": "Shop", "work": "Pop test", "result": "pass"}
    device = valve(tests=[test], test_interval="3 years") | {"set_pressure": "100 psig", "size": "3K4"}
    api.check(team.site, upload(device, equipment=[{"tag": "V-7", "relieved_by": ["PSV-1"]}]))
    browser = team.browser("auditor")
    assert "V-7 3K4 689.5 kPa(g) 2023-02-01 overdue" in words(browser.get("/register"))
    assert "V-7 3K4 100 psig" in words(browser.send_form("/units", units="us", next="/register"))


def test_the_items_that_devices_name_are_drafted_and_imported_without_a_file(plant):
    api.check(plant.site, upload(valve("PSV-3", protects="V-3")))
    engineer, program = plant.browser("engineer"), plant.program("auditor")
    assert program.ok("GET", "/drafts")["equipment"] == [{"tag": "V-3", "mawp": "10 barg"}]
    preview = engineer.send_form("/uploads/drafts")
    assert "Nothing is drafted for devices that name no protected item: PSV-1, PSV-2" in words(preview)
    engineer.outcome(engineer.send_form(f"{preview.url.path}/check"))
    assert {"cause": "fire", "standing": "open"}.items() <= program.ok("GET", "/causes/V-3")["items"][10].items()
    assert "Answer the causes of overpressure" in words(engineer.get("/missing"))
    assert "nothing to draft" in words(engineer.send_form("/uploads/drafts"))
