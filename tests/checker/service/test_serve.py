"""`reliefcheck serve` itself, and a team's whole errand in a real browser."""

import re
import socket

import httpx2
from playwright.sync_api import expect

from checker import api
from checker.exporting.formats import register_as
from checker.service.access.accounts import read_account
from checker.site import Site
from rules.records import parse_record
from tests.checker.registers import valve
from tests.checker.service.serving import chromium, served
from tests.checker.service.visiting import LONG_INLET, PASSWORD

CONSIDERATIONS = "Technical basis", "Impact on safety and health", "Changes to procedures", "Time period"
SCRIPT = "<script>document.title = 'ran'</script>"


def fill(page, **by_label):
    for label, text in by_label.items():
        page.get_by_label(label, exact=True).fill(text)


def press(page, name, role="button"):
    page.get_by_role(role, name=name).first.click()


def choose_password(page, button):
    fill(page, **{"New password": PASSWORD, "New password, again": PASSWORD})
    press(page, button)
    expect(page.get_by_role("status")).to_contain_text("Welcome")


def test_from_a_workbook_to_a_verified_report(home, tmp_path):
    workbook, complaints = tmp_path / "register.xlsx", []
    devices = valve(), valve("PSV-2", LONG_INLET, description=SCRIPT)
    workbook.write_bytes(register_as("xlsx", [parse_record("device", each) for each in devices], {}))
    expect.set_options(timeout=90_000)
    with served(home) as service, chromium() as browser:
        first, second = (browser.new_context(base_url=service.address).new_page() for _ in range(2))
        for page in (first, second):
            page.on("console", lambda message: message.type == "error" and complaints.append(message.text))
            page.on("pageerror", complaints.append)

        first.goto(service.link)
        fill(first, Name="engineer")
        choose_password(first, "Create the account")
        press(first, "Sign out")
        expect(first.get_by_label("Name")).to_be_focused()
        for text, key in (("engineer", "Tab"), (PASSWORD, "Enter")):
            first.keyboard.type(text)
            first.keyboard.press(key)

        press(first, "Upload a register", "link")
        first.get_by_label("Drop files here").set_input_files(workbook)
        press(first, "Read the files")
        expect(first.get_by_role("cell", name="set_pressure").first).to_be_visible()
        press(first, "Import and check")
        press(first, "See the findings", "link")
        press(first, "Inlet loss", "link")
        expect(first.locator(".sheet")).to_contain_text(re.compile(r"fail.*Limit 28\.5 kPa", re.S))

        press(first, "Open PSV-2", "link")
        expect(first.get_by_text(SCRIPT)).to_be_visible()
        press(first, "Propose a change", "link")
        length = first.get_by_role("group", name="Inlet pipe 1").get_by_label("Length")
        length.fill("0.4 m")
        length.press("Enter")
        expect(first.get_by_text("It makes nothing worse")).to_be_in_viewport()
        fill(first, **dict.fromkeys(("Title", *CONSIDERATIONS, "Authorisation required"), "A shorter inlet"))
        press(first, "Save the proposal")
        expect(first.get_by_text("It waits for an approver other than its author")).to_be_visible()

        press(first, "Administration", "link")
        fill(first, Name="approver")
        first.get_by_role("group", name="Roles").get_by_label("approver").check()
        press(first, "Make the account")
        second.goto(first.locator(".secret").inner_text())
        choose_password(second, "Set the password")
        press(second, "1 proposal", "link")
        press(second, "A shorter inlet", "link")
        fill(second, Reason="It closes the finding.")
        press(second, "Approve and apply")
        expect(second.get_by_role("status")).to_contain_text("Approved")

        press(second, "Reports", "link")
        press(second, "Issue the report")
        with second.expect_download(timeout=90_000) as download:
            second.get_by_role("link", name="Download the report").click(timeout=90_000)
        download.value.save_as(tmp_path / "report.pdf")
        press(second, "Verify", "link")
        second.get_by_label("Drop the PDF here").set_input_files(tmp_path / "report.pdf")
        press(second, "Verify the report")
        expect(second.get_by_text("Verified: no alteration was found.")).to_be_visible()
        expect(second.get_by_role("row", name="Ledger agrees")).to_contain_text("yes")

    assert not complaints and service.process.returncode == 0
    with Site(home) as site:
        assert [step.by for step in api.read_proposal(site, 1).history] == ["engineer", "approver"]
        assert not api.list_findings(site, rule="inlet-loss")
        assert read_account(site, "engineer").password.startswith("$argon2id$v=19$m=65536,")
    log = home.with_name("serve.log").read_text()
    assert "/welcome" in log and "token=" not in log and "Traceback" not in log


def test_several_workers_on_postgresql_behind_a_proxy(home, postgresql):
    client = httpx2.Client(trust_env=False, timeout=60, limits=httpx2.Limits(max_keepalive_connections=0))
    with served(home, "--workers", "2", db=postgresql) as service, client:

        def call(method, path, cookie="", **options):
            """Each on a connection of its own, so that either worker may take it."""
            headers = {"X-Forwarded-Proto": "https", "Cookie": cookie}
            return client.request(method, service.address + path, headers=headers, **options)

        token = service.link.partition("=")[2]
        form = call("GET", f"/welcome?token={token}")
        csrf, cookie = re.search(r'name="csrf" value="(\w+)"', form.text)[1], form.headers["Set-Cookie"].split(";")[0]
        sent = {"csrf": csrf, "token": token, "name": "first", "password": PASSWORD, "again": PASSWORD}
        answers = [call("POST", "/welcome", cookie, data=sent) for _ in range(4)]
        assert [each.status_code for each in answers] == [303, 404, 404, 404]
        (session,) = (each for each in answers[0].headers.get_list("Set-Cookie") if "session" in each)
        assert session.startswith("__Host-") and "Secure" in session
        assert {call("GET", "/accounts", session.split(";")[0]).status_code for _ in range(8)} == {200}
        assert [call("GET", path).status_code for path in ("/healthz", "/api/v1/records")] == [200, 401]
    assert not list(home.glob("*.db")) and service.process.returncode == 0


def test_a_port_that_is_taken_is_bad_input(cli):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "Give another --port" in cli("serve", "--port", taken.getsockname()[1], code=2).stderr
