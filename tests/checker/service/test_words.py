"""No key's path, and no command, reaches a page or a report."""

import html
import re
from datetime import date
from pathlib import Path

from checker import api
from rules.kinds import KINDS
from rules.records.keys import keys_of
from tests.checker.registers import header, line, upload, valve
from tests.checker.service.visiting import LONG_INLET, STATED, words

WORKBOOK = Path(__file__).parents[3] / "fixtures/tutorial/relief-valves.xlsx"
STEPS = {step for kind in KINDS for key in keys_of(kind) for step in key.path.split(".")}
KEY_PATH = re.compile(
    rf"\b({'|'.join(sorted(step for step in STEPS if '_' in step))}|kr|xt|mawp)\b"
    r"|\b(inlet|outlet|scenarios|tests|fluid|spring|tubes|shell)\.[a-z0-9*]+|`reliefcheck|\B--[a-z]{3}"
)
NOT_PAGES = re.compile(r"/(static|openapi|register/(export|template)|verify/certificate|.*/(file|mapping)$)")
LIQUID = {"name": "overfill", "required_flow": "9 t/h", "fluid": {"phase": "liquid"}}


def untidy_site(site):
    """Records of each kind that lack much, skipped rows, an entry, a lapsed acceptance and proposals."""
    devices = (
        valve(inlet_length=LONG_INLET, discharges_to="FLARE", protects="V-1"),
        valve("PSV-2", "TBD", mawp=None, outlet=None, discharges_to=None, scenarios=[LIQUID]),
        valve("RD-1", type="rupture-disk", size="3 in", blowdown=None, kr="TBD"),
        valve("PSV-3", set_pressure="9 kg", spring={"wire_diameter": "9 mm", "coil_diameter": "5 mm"}),
    )
    others = {
        "lines": [line(scenarios=[{"name": "normal"}])],
        "exchangers": [{"tag": "E-1"}],
        "equipment": [{"tag": "V-1"}],
    }
    api.check(site, upload(*devices, headers=[header()], **others), skip_bad=True)
    api.enter_values(site, {"PSV-2": {"scenarios.1.temperature": "20 degC"}}, "Data sheet")
    (finding,) = api.list_findings(site, rule="inlet-loss", status="fail")
    api.request_acceptance(site, finding.id, reason="Stable.", analysis="Study 7", expires=date(2099, 1, 1))
    api.approve_acceptance(site.acting_as("approver"), finding.id, "Agreed.")
    for length in ("25 m", "20 m"):
        change = api.change_from(
            site, api.read_intake(site, upload(devices[0] | {"inlet": valve("", length)["inlet"]}))
        )
        api.propose(site, change, title="Shorter", considerations=STATED)
    api.approve_proposal(site.acting_as("approver"), 1, "Agreed.")
    api.sign_off(site.acting_as("approver"), "All seen.")


def paths_in(text):
    return sorted({text[max(found.start() - 40, 0) : found.end() + 30] for found in KEY_PATH.finditer(text)})


def walk(browser, *addresses):
    """Each page that links lead to. Of the lists that differ only by a filter, and of the sheets of a record, one."""
    waiting, seen = list(addresses), set()
    while waiting:
        address = waiting.pop(0)
        name = re.sub(r"[?&](verdict|rule|status|unit|input|order|cause)=[^&]*", "", address)
        if name not in seen and not NOT_PAGES.match(address):
            seen.add(name)
            response = browser.get(address)
            assert response.status_code in (200, 422), address
            yield address, response
            waiting += map(html.unescape, re.findall(r'<a [^>]*href="(/[^"#]*)', response.text))


def test_no_page_shows_a_keys_path_or_a_command(team):
    untidy_site(team.site)
    browser = team.browser("engineer")
    preview = browser.send_form("/uploads", files=[("files", (WORKBOOK.name, WORKBOOK.read_bytes()))]).url.path
    pages = dict(walk(browser, "/", preview, "/due/sign-off", f"/audit/as-of?day={date.today()}"))
    assert {"/missing", "/rules/capacity", "/proposals/2", "/equipment/sheets?tag=E-1"} <= pages.keys()
    assert {address: found for address, page in pages.items() if (found := paths_in(words(page)))} == {}


def test_no_report_does(team):
    """A PDF is laid out from the same text."""
    untidy_site(site := team.site)
    tags = sorted(api.read_records(site))
    subjects = api.run_evidence(site, sheets="all"), api.run_evidence(site, tags=tags, sheets="all")
    for evidence in (*subjects, api.proposal_evidence(site, 1), api.revalidation_evidence(site, 1)):
        body = api.issue(site, evidence, "html").content.decode().partition("<body")[2]
        text = " ".join(html.unescape(re.sub("<[^>]*>", " ", body)).split())
        assert "PSV-1" in text and [each for each in paths_in(text) if "reliefcheck" not in each] == []
