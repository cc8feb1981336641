"""An item's page, and its checklist in the browser."""

import re

import pytest

from checker import api
from tests.checker.equipment_plant import REASONS, plant
from tests.checker.registers import upload
from tests.checker.service.visiting import STATED, words

CHECKLIST = "/equipment/causes?tag=V-2"


@pytest.fixture
def browser(team):
    register = plant(description="<b>Drum</b>")
    api.check(team.site, upload(*register["devices"], equipment=register["equipment"]))
    return team.browser("engineer")


def reasons_in(page):
    return dict(re.findall(r'name="(record\.not_credible\.[\w-]+)"[^>]*>([^<]*)</textarea>', page.text))


def revision_in(page):
    return re.search(r'name="revision" value="(\d+)"', page.text)[1]


def test_one_page_shows_the_item_its_devices_and_its_causes(browser):
    page = words(browser.get("/equipment?tag=V-1"))
    for said in ("<b>Drum</b>", "PSV-1A", "PSV-1B", "Pool fire governs", "Ruled out: vacuum", "Pool fire, on PSV-1B"):
        assert said in page
    assert "Protects V-1" in words(browser.get("/equipment?tag=PSV-1B"))


def test_reasons_are_copied_reviewed_and_proposed(browser, team):
    form = browser.get(CHECKLIST)
    assert "2 of 15 causes are answered" in words(form) and "Credible when a runaway reaction" in words(form)
    own = {"record.not_credible.vacuum": "Rated for full vacuum", "revision": revision_in(form)}
    copied = browser.send_form(CHECKLIST, step="copy", like="V-1", **own)
    assert "12 reasons were copied from V-1" in words(copied)
    assert api.list_proposals(team.site) == []
    browser.send_form(CHECKLIST, step="propose", revision=revision_in(copied), **reasons_in(copied), **STATED)
    api.approve_proposal(team.site.acting_as("approver"), 1, "Each reason holds.")
    stored = api.read_records(team.site, ["V-2"])["V-2"]
    assert stored["not_credible"] == REASONS | {"vacuum": "Rated for full vacuum"}
    assert stored["mawp"] == {"gauge": 10e5}


@pytest.mark.parametrize(
    ("fields", "said"),
    [
        ({"step": "preview", "record.not_credible.vacuum": "x"}, "'x' is no reason"),
        ({"step": "copy", "like": "PSV-2"}, "Only an item of equipment"),
        ({"step": "copy", "like": "V-9"}, "There is no record V-9"),
    ],
)
def test_a_refusal_keeps_what_was_typed(browser, fields, said):
    kept = {"record.not_credible.reaction": "Inert contents"}
    page = browser.send_form(CHECKLIST, revision=revision_in(browser.get(CHECKLIST)), **kept, **fields)
    assert said in words(page) and kept.items() <= reasons_in(page).items()


def test_an_open_cause_leads_to_a_new_scenario_on_a_device(browser):
    assert "/equipment/edit?tag=PSV-2&amp;cause=overfill" in browser.get(CHECKLIST).text
    form = browser.get("/equipment/edit?tag=PSV-2&cause=overfill").text
    assert 'value="Overfilling"' in form and '<option value="overfill" selected>' in form
