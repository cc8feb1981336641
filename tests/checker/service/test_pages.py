"""What people see and do in the pages."""

import re
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import urlencode, urljoin

import pytest

from checker import api
from checker.service.access.accounts import read_account
from checker.service.access.invitations import invite
from checker.service.access.tokens import issue_token
from checker.service.web.templating import for_a_browser
from tests.checker.registers import header, upload, valve
from tests.checker.service.visiting import LONG_INLET, STATED, as_files, words

EDIT = "/equipment/edit?tag=PSV-2"
SCRIPT = "\"'><script>alert(1)</script><img src=x>{{7*7}}"


class Controls(HTMLParser):
    """What a browser would send of a page's fields, and the page's links and elements."""

    def __init__(self, response):
        super().__init__()
        self.fields, self.links, self.elements, self.name = {}, set(), [], None
        self.feed(response.text)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        self.elements.append((tag, given))
        if tag == "a":
            self.links.add(given["href"])
        elif tag in ("select", "textarea"):
            self.name, self.fields[given["name"]] = given["name"], ""
        elif tag == "option" and "selected" in given:
            self.fields[self.name] = given["value"]
        elif tag == "input" and "name" in given and (given["type"] != "checkbox" or "checked" in given):
            self.fields[given["name"]] = given.get("value", "on")

    def handle_data(self, data):
        if self.name and self.elements[-1][0] == "textarea":
            self.fields[self.name] += data

    def handle_endtag(self, tag):
        self.name = None if tag in ("select", "textarea") else self.name


def press(browser, response, changes=(), **button):
    """Sends the edit form of a page, with some of the record's fields typed anew."""
    typed = {f"record.{path}": text for path, text in dict(changes).items()}
    return browser.post(response.url, data=Controls(response).fields | typed | (button or {"step": "preview"}))


def test_the_register_is_searched_filtered_and_paged(team):
    api.import_files(team.site, upload(*(valve(f"V-{n:03}", plant_unit=f"U{n % 2}") for n in range(120))))
    browser = team.browser("auditor")

    def tags(query):
        return re.findall(r"V-\d+", words(browser.get(f"/register?{query}")))

    assert tags("page=3") == [f"V-{n}" for n in range(100, 120)]
    assert tags("unit=U1&search=v-11") == [f"V-{n}" for n in range(111, 120, 2)]
    assert "/register?unit=U0&page=2" in Controls(browser.get("/register?unit=U0")).links
    assert "No record matches" in words(browser.get("/register?status=pass"))
    api.import_files(team.site, upload(valve(plant_unit="Newly built")))
    assert "Newly built" in words(browser.get("/register?status=pass"))


def test_numbers_are_in_the_readers_units(plant):
    browser = plant.browser("auditor")
    assert "950 kPa(g)" in words(browser.get("/equipment?tag=PSV-1"))
    assert "137.8 psig" in words(browser.send_form("/units", units="us", next="/equipment?tag=PSV-1"))


def test_a_record_that_has_changed_is_not_shown_as_current(plant):
    api.import_files(plant.site, upload(valve(inlet_length=LONG_INLET, discharges_to="FLARE"), valve("NEW")))
    browser = plant.browser("engineer")
    for tab in ("", "/sheets", "/drawings", "/remedies", "/record", "/history"):
        assert "may no longer hold" in words(browser.get(f"/equipment{tab}?tag=FLARE"))
        assert "No check has judged" in words(browser.get(f"/equipment{tab}?tag=NEW"))
    assert "changed since" in words(browser.get("/register"))
    browser.outcome(browser.send_form("/runs", tag="PSV-1"))
    assert words(browser.get("/equipment?tag=PSV-1")).startswith("PSV-1 ✘ fail")


def test_the_edit_form_gives_back_every_record_unchanged(team):
    odd = valve("ODD", description="Two\nlines", inlet=[], documents=["A, B; C", "D"])
    api.import_files(team.site, [("plant.yaml", Path("fixtures/plant.yaml").read_bytes()), *upload(odd)])
    browser = team.browser("engineer")
    for tag in api.read_records(team.site):
        assert "This changes nothing" in words(press(browser, browser.get(f"/equipment/edit?tag={tag}"))), tag


@pytest.mark.parametrize(
    ("path", "text"), [("inlet.1.length", "3 kg"), ("scenarios.1.fluid.k", "0.2"), ("discharges_to", "NOWHERE")]
)
def test_a_fault_stands_beside_its_field_and_nothing_typed_is_lost(plant, path, text):
    browser = plant.browser("engineer")
    response = press(browser, browser.get(EDIT), {path: text}, step="propose", **STATED)
    controls = Controls(response)
    assert [given["name"] for _, given in controls.elements if "aria-invalid" in given] == [f"record.{path}"]
    assert (response.status_code, controls.fields[f"record.{path}"]) == (422, text)
    assert controls.fields["basis"] == STATED["basis"] and not api.list_proposals(plant.site)


def test_pipes_are_added_and_removed_and_the_change_is_only_proposed(plant):
    browser, before = plant.browser("engineer"), api.read_records(plant.site)
    form = press(browser, browser.get(EDIT), add="inlet")
    form = press(
        browser, form, {"inlet.2.size": "4 in", "inlet.2.schedule": "40", "inlet.2.length": "1 ft"}, remove="inlet.1"
    )
    form = press(browser, form, {"tag": "RENAMED"})
    assert "It makes nothing worse" in words(form) and "closed PSV-2 Inlet loss" in words(form)
    assert "must also state" in words(press(browser, form, step="propose", title="Only a title"))
    assert press(browser, form, step="propose", **STATED).url.path == "/proposals/1"
    (record,) = api.read_assessment(plant.site, api.read_proposal(plant.site, 1)).change.records
    assert (record["tag"], record["inlet"]) == ("PSV-2", [{"size": "4 in", "schedule": "40", "length": 0.3048}])
    assert api.read_records(plant.site) == before


def test_removing_the_last_pipe_does_not_state_that_there_is_none(plant):
    browser = plant.browser("engineer")
    form = press(browser, browser.get(EDIT), remove="inlet.1")
    assert "incomplete" in words(press(browser, form))


def test_a_form_that_was_opened_before_somebody_elses_change_is_refused(plant):
    browser = plant.browser("engineer")
    form = browser.get(EDIT)
    api.import_files(plant.site, upload(valve("PSV-2", blowdown="9 %")))
    for _ in range(2):
        form = press(browser, form, step="propose", **STATED)
        assert form.status_code == 409


@pytest.mark.parametrize("kind", ["device", "line", "header", "exchanger"])
def test_a_new_record_cannot_take_a_tag_in_service(plant, kind):
    browser = plant.browser("engineer")
    form = browser.get(f"/equipment/edit?kind={kind}")
    assert "already has this tag" in words(press(browser, form, {"tag": "PSV-2"}))
    assert "Adds NEW." in words(press(browser, form, {"tag": "NEW"}))


def test_a_remedy_becomes_a_proposal_that_closes_its_finding(plant):
    engineer, approver = plant.browser("engineer"), plant.browser("approver")
    offered = Controls(engineer.get("/equipment/remedies?tag=PSV-2&rule=inlet-loss")).fields["records"]
    engineer.send_form(engineer.send_form("/uploads/remedy", records=offered).url, ends="2098-01-01", **STATED)
    seen = Controls(approver.get("/proposals/1")).fields["seen"]
    assert approver.send_form("/proposals/1/approve", seen=seen, reason=" ").status_code == 422
    assert "Ending the temporary change" in words(approver.send_form("/proposals/1/approve", seen=seen, reason="Yes"))
    assert api.read_finding(plant.site, plant.finding).state == "closed"
    assert "gives pass" in words(approver.get(f"/findings/{plant.finding}"))
    approver.send_form("/proposals/1/extend", ends="2099-01-01", reason="Longer")
    assert "until 2099-01-01" in words(approver.get("/due"))


def test_an_acceptance_and_a_sign_off_through_the_forms(plant):
    engineer, approver, own = plant.browser("engineer"), plant.browser("approver"), f"/findings/{plant.finding}"
    assert "Inlet loss (the 3 % rule) blocked outlet" in words(engineer.get("/findings"))
    engineer.send_form(f"{own}/accept", reason="It is stable.", analysis="Study 7", expires="2099-01-01")
    assert "Acceptances to decide on" in words(approver.get("/due"))
    approver.send_form(f"{own}/approve", seen=Controls(approver.get(own)).fields["seen"], reason="Agreed.")
    assert "Accepted until 2099-01-01" in words(engineer.get("/findings"))
    shown = words(engineer.get("/equipment?tag=PSV-2"))
    assert shown.startswith("PSV-2 ✘ fail") and "accepted until 2099-01-01" in shown
    approver.send_form("/due/interval", unit="South", years="3", reason="Fouling.")
    assert re.search("South current.* 3 years", words(approver.send_form("/due/sign-off", statement="All seen.")))
    assert "Verified" in words(approver.outcome(approver.send_form("/verify/ledger")))


def test_a_retired_record_keeps_its_history(plant):
    engineer, approver = plant.browser("engineer"), plant.browser("approver")
    assert "Other records depend on it" in words(engineer.get("/equipment/retire?tag=FLARE"))
    engineer.send_form("/equipment/retire?tag=PSV-2", **STATED)
    approver.send_form("/proposals/1/approve", seen=api.read_proposal(plant.site, 1).judgement, reason="Yes")
    assert "Revision 2: retired" in words(engineer.get("/equipment?tag=PSV-2"))


def test_an_upload_stores_nothing_until_it_is_confirmed_and_skips_nothing_unasked(plant):
    browser = plant.browser("engineer")
    preview = browser.send_form("/uploads", as_files(valve("GOOD"), valve("BAD", set_pressure="9 bar")))
    assert "New 1 GOOD" in words(preview) and "With faults 1 BAD" in words(preview)
    assert "nothing was stored" in words(browser.outcome(browser.send_form(f"{preview.url}/check")))
    assert "GOOD" not in api.read_records(plant.site)
    assert "Left out" in words(browser.outcome(browser.send_form(f"{preview.url}/check", skip_bad="on")))
    assert "GOOD" in api.read_records(plant.site) and "BAD" in words(browser.get("/missing"))
    unreadable = browser.send_form("/uploads", [("files", ("a.xlsx", b"no workbook"))])
    assert unreadable.status_code == 422 and "a.xlsx" in words(unreadable)


def test_script_in_a_tag_a_comment_or_a_file_name_shows_as_text(plant):
    site, who = plant.site, plant.site.acting_as(SCRIPT)
    device = valve(SCRIPT, LONG_INLET, description=SCRIPT, plant_unit=SCRIPT, discharges_to=f"H{SCRIPT}")
    device["scenarios"][0]["name"] = device["inlet"][0]["name"] = SCRIPT
    api.check(who, upload(device, name=f"{SCRIPT}.json", site=SCRIPT, headers=[header(f"H{SCRIPT}")]))
    (finding,) = api.list_findings(site, tags=[SCRIPT], rule="inlet-loss")
    api.propose(who, api.Change(retired=[SCRIPT]), title=SCRIPT, considerations=dict.fromkeys(STATED, SCRIPT))
    api.sign_off(who, SCRIPT, plant_unit=SCRIPT)
    invite(site, SCRIPT, ["auditor"])
    issue_token(site, read_account(site, "engineer"), SCRIPT)
    plant.program("administrator").ok("PATCH", "/accounts/engineer", json={"roles": ["engineer", "administrator"]})
    browser, own = plant.browser("engineer"), f"/findings/{finding.id}"
    dossier = browser.outcome(browser.send_form("/reports", tag=SCRIPT, form="html"))
    pages = [
        browser.send_form(f"{own}/assign", owner=SCRIPT, action=SCRIPT, due="2099-01-01"),
        browser.send_form(f"{own}/accept", reason=SCRIPT, analysis=SCRIPT, expires=SCRIPT),
        browser.send_form(f"{own}/accept", reason=SCRIPT, analysis=SCRIPT, expires="2099-01-01"),
        browser.send_form("/uploads", [("files", ("<img src=x>.csv", f"Tag,{SCRIPT}\nA,1".encode()))]),
        browser.get(f"/equipment?{urlencode({'tag': f'no {SCRIPT}'})}"),
        browser.get(f"/register?{urlencode({'search': SCRIPT})}"),
        plant.browser().sign_in(SCRIPT, next=SCRIPT),
        dossier,
    ]
    assert all(SCRIPT in words(each) or "&lt;img" in each.text for each in pages)
    seen, waiting = set(), {"/"}
    while waiting:
        seen.add(address := waiting.pop())
        response = browser.get(address)
        assert response.status_code < 500 and response.status_code != 404, address
        if "text/html" in response.headers["Content-Type"]:
            pages.append(response)
            links = {urljoin(address, link).partition("#")[0] for link in Controls(response).links}
            waiting |= {
                link for link in links - seen if not re.search("PSV|FLARE|status=|rule=|verdict=|/rules/", link)
            }
    assert sum(SCRIPT in words(each) for each in pages) > 25
    for response in pages:
        sources = [given.get("src", "") for tag, given in Controls(response).elements if tag in ("script", "img")]
        assert len(sources) == 2 and all(source.startswith("/static/") for source in sources), response.url
    saved = browser.get(f"{dossier.url}/file").headers
    assert re.fullmatch(
        r"""attachment; filename="[\w.-]+\.html"; filename\*=UTF-8''[\w.%-]+""", saved["Content-Disposition"]
    )
    assert saved["Content-Type"] == "application/octet-stream"


def test_an_empty_site_explains_itself(team):
    browser = team.browser("engineer")
    for path in ("/", "/register", "/findings", "/proposals", "/due", "/runs", "/reports", "/missing"):
        assert 'class="empty"' in browser.get(path).text, path


def test_messages_send_nobody_to_a_terminal():
    assert for_a_browser("There is no run 9. `reliefcheck runs` lists them.") == "There is no run 9."
    assert for_a_browser("It has changed. Run `reliefcheck check` first.") == "It has changed. Run a check first."
