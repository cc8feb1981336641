"""From the tutorial's untidy workbook to a verified revalidation report, in a real browser. No file is edited."""

import re
from pathlib import Path

from playwright.sync_api import expect

from checker import api
from checker.service.access.accounts import read_account
from checker.site import Site
from scripts.serving import chromium, served
from tests.checker.service.visiting import PASSWORD

WORKBOOK = Path(__file__).parents[3] / "fixtures/tutorial/relief-valves.xlsx"
CONSIDERATIONS = "Technical basis", "Impact on safety and health", "Changes to procedures", "Time period"
SCRIPT = "<script>document.title = 'ran'</script>"
OVERFLOWING = """[document.documentElement, ...document.querySelectorAll(".scrolls, .paper")]
    .filter((each) => each.scrollWidth > each.clientWidth + 1).map((each) => each.innerText.slice(0, 60))"""
ON_A_PHONE = """/ /concerns /missing /register /findings /proposals /proposals/1 /due /due/sign-off /runs /runs/1
    /reports /rules /rules/inlet-loss /audit /accounts /equipment?tag=PSV-107 /equipment/sheets?tag=PSV-105
    /equipment/history?tag=PSV-105 /equipment/edit?tag=PSV-105"""


def fill(page, **by_label):
    for label, text in by_label.items():
        page.get_by_label(label, exact=True).fill(text)


def press(page, name, role="button"):
    page.get_by_role(role, name=name).first.click()


def choose_password(page, button):
    fill(page, **{"New password": PASSWORD, "New password, again": PASSWORD})
    press(page, button)
    expect(page.get_by_role("status")).to_contain_text("Welcome")


def set_up_accounts(engineer, approver, link):
    engineer.goto(link)
    fill(engineer, Name="engineer")
    choose_password(engineer, "Create the account")
    press(engineer, "Sign out")
    expect(engineer.get_by_label("Name")).to_be_focused()
    for text, key in (("engineer", "Tab"), (PASSWORD, "Enter")):
        engineer.keyboard.type(text)
        engineer.keyboard.press(key)
    press(engineer, "Administration", "link")
    fill(engineer, Name="approver")
    engineer.get_by_role("group", name="Roles").get_by_label("approver").check()
    press(engineer, "Make the account")
    approver.goto(engineer.locator(".secret").inner_text())
    choose_password(approver, "Set the password")


def upload(page):
    press(page, "Overview", "link")
    press(page, "Upload a register", "link")
    page.get_by_label("Drop files here").set_input_files(WORKBOOK)
    press(page, "Read the files")
    page.get_by_label(re.compile("Read .*H14 as")).fill("5 barg")
    page.get_by_label("Meaning of Reseat Diff").select_option(label="Blowdown")
    press(page, "Read again")
    expect(page.get_by_role("status").filter(has_text="read again")).to_be_visible()
    press(page, "Import and check")
    press(page, "See the concerns", "link")
    expect(page.locator(".concerns .title").first).to_be_visible()
    concerns = page.locator(".concerns .title").all_inner_texts()
    assert set(concerns[:2]) == {"PSV-104: Set pressure", "PSV-105: Capacity"}
    assert sorted(each[:7] for each in concerns if "Missing data" in each) == ["PSV-102", "PSV-202", "PSV-205"]


def collect(page):
    press(page, "What to collect next", "link")
    typed = {"Length of inlet pipe 1 of PSV-102": "0.6 m", "Length of outlet pipe 1 of PSV-202": "6 m"}
    fill(page, **typed, **{"MAWP of PSV-205": "3 m", "Source for PSV-205": "Form U-1"})
    page.get_by_label("Source for the rows that name none").fill("Walkdown")
    press(page, "Save and check")
    expect(page.get_by_label("MAWP of PSV-205")).to_have_attribute("aria-invalid", "true")
    fill(page, **{"MAWP of PSV-205": "3 barg"})
    press(page, "Save and check")
    expect(page.get_by_text("No check is waiting for an input.")).to_be_visible()


def propose(page, title):
    expect(page.get_by_text("It makes nothing worse")).to_be_in_viewport()
    fill(page, **dict.fromkeys(("Title", *CONSIDERATIONS, "Authorisation required"), title))
    press(page, "Save the proposal")
    expect(page.get_by_text("It waits for an approver other than its author")).to_be_visible()


def put_right(page):
    press(page, "Concerns", "link")
    press(page, "PSV-105: Capacity", "link")
    press(page, "remedies", "link")
    press(page, "Propose this")
    propose(page, "A larger valve")

    press(page, "Register", "link")
    expect(page.get_by_role("row", name="PSV-104")).to_contain_text(re.compile(r"V-104.*3L4.*1150.kPa", re.S))
    press(page, "PSV-104", "link")
    press(page, "Propose a change", "link")
    fill(page, Description=SCRIPT, **{"Set pressure": "10 barg"})
    page.get_by_label("Set pressure", exact=True).press("Enter")
    propose(page, "A lower setting")


def decide_and_sign(page, report):
    for title in ("A larger valve", "A lower setting"):
        press(page, "Proposals", "link")
        press(page, title, "link")
        fill(page, Reason="It closes the finding.")
        press(page, "Approve and apply")
        expect(page.get_by_role("status").filter(has_text="Approved")).to_be_visible()
    press(page, "PSV-104", "link")
    expect(page.get_by_text(SCRIPT)).to_be_visible()

    press(page, "Due", "link")
    press(page, "Review and sign off")
    fill(page, **{"What was reviewed": "Every valve, against its data sheet."})
    press(page, "Sign off")
    press(page, "Signed report")
    with page.expect_download() as download:
        press(page, "Download the report", "link")
    download.value.save_as(report)
    press(page, "Verify", "link")
    page.get_by_label("Drop the PDF here").set_input_files(report)
    press(page, "Verify the report")
    expect(page.get_by_text("Verified: no alteration was found.")).to_be_visible()
    expect(page.get_by_text("revalidation report")).to_be_visible()
    expect(page.get_by_role("row", name="Ledger agrees")).to_contain_text("yes")


def overflowing_on_a_phone(page):
    page.set_viewport_size({"width": 390, "height": 844})
    for address in ON_A_PHONE.split():
        assert page.goto(address).ok, address
        yield from ((address, text) for text in page.evaluate(OVERFLOWING))


def test_from_an_untidy_workbook_to_a_signed_revalidation(home, tmp_path):
    complaints = []
    expect.set_options(timeout=90_000)
    with served(home) as service, chromium() as browser:
        engineer, approver = (browser.new_context(base_url=service.address).new_page() for _ in range(2))
        for page in (engineer, approver):
            page.set_default_timeout(90_000)
            page.on("console", lambda message: message.type == "error" and complaints.append(message.text))
            page.on("pageerror", complaints.append)
        set_up_accounts(engineer, approver, service.link)
        upload(engineer)
        collect(engineer)
        put_right(engineer)
        decide_and_sign(approver, tmp_path / "revalidation.pdf")
        assert not list(overflowing_on_a_phone(engineer))

    assert [each for each in complaints if "status of 422" not in each] == [] and service.process.returncode == 0
    with Site(home) as site:
        assert sum(record["kind"] == "device" for record in api.read_records(site).values()) == 15
        entered = api.read_revisions(site, ["PSV-102", "PSV-205"])
        assert [(each.entered, each.reason) for _, each in sorted(entered.items())] == [
            (True, "Walkdown"),
            (True, "Form U-1"),
        ]
        assert {finding.verdict.status for finding in api.list_findings(site)} == {"review"}
        assert api.overview(site).records_by_unit.keys() == {"Gas plant", "Utilities"}
        assert api.read_signoff(site, 1).by == "approver"
        assert read_account(site, "engineer").password.startswith("$argon2id$v=19$m=65536,")
    log = home.with_name("serve.log").read_text()
    assert "/welcome" in log and "token=" not in log and "Traceback" not in log
