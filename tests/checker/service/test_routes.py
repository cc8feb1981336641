"""Every route in the application's own table, as every role and as nobody."""

import re
from urllib.parse import quote, urlsplit

import pytest

from checker import api
from checker.service.access.roles import ROLES
from checker.service.app import create_app
from checker.service.jobs.files import keep_files
from checker.service.jobs.queue import add_job, end_job
from checker.service.web import templating
from checker.service.web.routing import Route
from checker.service.workspace import Workspace
from checker.site import Site
from tests.checker.registers import upload, valve
from tests.checker.service.visiting import STATED, Team

EVERYBODY = " ".join(ROLES)
STEPS = {
    "engineer": ["proposals/{}/withdraw", "proposals/{}/revert", "findings/{}/accept", "concerns/accept"],
    "approver": [f"proposals/{{}}/{step}" for step in ("approve", "reject", "extend", "close")]
    + ["findings/{}/approve", "findings/{}/reject", "concerns/approve", "concerns/reject", "runs/{}/approved"],
    "engineer approver": [
        "proposals/{}/judge",
        "proposals/{}/installed",
        "findings/{}/assign",
        "findings/{}/withdraw",
        "reports",
        "runs/{}/checked",
        "concerns/assign",
        "concerns/withdraw",
        "documents",
    ],
}
"""Posted to alike as a page's form and in the API."""
OTHERS = {
    f"nobody {EVERYBODY}": """GET /healthz, HEAD /healthz, GET /openapi.json, GET /static/{}, GET /sign-in,
        POST /sign-in, GET /welcome, POST /welcome""",
    EVERYBODY: """POST /sign-out, POST /units, POST /account/password, POST /account/tokens,
        POST /account/tokens/revoke, POST /verify, POST /verify/ledger, POST /api/v1/verifications/report,
        POST /api/v1/verifications/ledger, DELETE /api/v1/tokens/{}""",
    "engineer": """GET /uploads, POST /uploads, POST /uploads/remedy, GET /uploads/{}, POST /uploads/{}/check,
        GET /uploads/{}/mapping, POST /uploads/{}/mapping,
        GET /uploads/{}/change, POST /uploads/{}/change, GET /equipment/edit, POST /equipment/edit,
        GET /equipment/causes, POST /equipment/causes,
        GET /equipment/retire, POST /equipment/retire, POST /runs, POST /missing/clear,
        POST /missing, POST /uploads/drafts, POST /api/v1/imports,
        POST /api/v1/retirements, DELETE /api/v1/skipped, POST /api/v1/checks, POST /api/v1/changes,
        POST /api/v1/entries, POST /equipment/tests, POST /api/v1/tests,
        POST /api/v1/changes/report, POST /api/v1/proposals""",
    "engineer approver": "POST /documents/withdraw, POST /api/v1/documents/{}/withdraw",
    "approver": """POST /due/sign-off, POST /due/interval, POST /api/v1/revalidations,
        PUT /api/v1/revalidations/interval, POST /due/check, POST /api/v1/revalidations/check""",
    "administrator": """GET /accounts, POST /accounts, POST /accounts/change, POST /policy, GET /api/v1/accounts,
        POST /api/v1/accounts, PATCH /api/v1/accounts/{}, PUT /api/v1/policy""",
}
ALLOWED = {route.strip(): who.split() for who, routes in OTHERS.items() for route in routes.split(",")} | {
    f"POST {prefix}/{step}": who.split() for who, steps in STEPS.items() for step in steps for prefix in ("", "/api/v1")
}
"""Written out from the manual. Any other GET is for all who are signed in, and any other method is a fault."""
NEEDED = ("tag", "day")


@pytest.fixture(scope="module")
def team(tmp_path_factory):
    with Site(tmp_path_factory.mktemp("routes") / "home", actor="keeper") as site:
        team, workspace, shorter = Team(site).add_plant(), Workspace(site), upload(valve("PSV-2"))
        api.propose(site, api.change_from(site, api.read_intake(site, shorter)), title="T", considerations=STATED)
        api.check(site, upload(equipment=[{"tag": "V-1"}]))
        job = add_job(workspace, "engineer", "report", "Report", {}, {})
        made = {"name": "r.pdf", "form": "pdf", "bytes": 1, "sha256": "", "pages": 1, "entry": 1}
        end_job(workspace, job, made, made={"made": [("r.pdf", b"%")]})
        team.examples = {
            **dict.fromkeys(("number", "run"), "1"),
            "tag": "PSV-2",
            "rule": "mach",
            "job": job.id,
            "finding": team.finding,
            "concern": api.list_concerns(site, remedies=0)[0].id,
            "day": "2099-01-01",
            "batch": keep_files(workspace, "engineer", {"files": shorter}),
            "document": api.attach_document(site, "page.html", b"<p>", tag="PSV-2").number,
            "token": "0",
            "name": "auditor",
            "file": "frame.css",
        }
        yield team


def example_of(team, route, **query):
    """An address of the route that exists."""
    named = {each.alias: team.examples[each.alias] for each in route.dependant.query_params if each.alias in NEEDED}
    of_item = {"tag": "V-1"} if "/causes/" in route.path else {}
    return templating.address(route.path_format.format(**team.examples | of_item), **named | query)


def calls(team):
    """The method, an address that exists, and who may call it."""
    for route in team.app.routes:
        for method in route.methods:
            name = f"{method} {re.sub('{.*?}', '{}', route.path)}"
            assert name in ALLOWED or method == "GET", f"Say in ALLOWED who may call {name}."
            yield method, example_of(team, route), ALLOWED.get(name, list(ROLES))


def test_every_route_is_guarded_and_every_expectation_has_its_route(site):
    routes = create_app(site).routes
    assert all(isinstance(route, Route) and route.access for route in routes)
    names = {f"{method} {re.sub('{.*?}', '{}', route.path)}" for route in routes for method in route.methods}
    assert ALLOWED.keys() <= names


def test_nobody_gets_only_what_is_open(team):
    visitor, size = team.browser(follow_redirects=False), team.site.ledger.size
    for method, address, allowed in calls(team):
        response = visitor.request(method, address, content=b"{not json", headers={"Content-Type": "application/json"})
        if address.startswith("/api/"):
            assert (response.status_code, response.headers["WWW-Authenticate"]) == (401, "Bearer"), address
            assert response.json()["error"]["code"] == "unauthorized"
        elif "nobody" not in allowed:
            assert (response.status_code, urlsplit(response.headers["Location"]).path) == (303, "/sign-in"), address
        elif method != "POST":
            assert response.status_code == (404 if address.startswith("/welcome") else 200), address
    assert team.site.ledger.size == size


@pytest.mark.parametrize("role", ROLES)
def test_each_role_gets_its_own_routes_and_no_others(team, role):
    program, browser = team.program(role), team.browser(role)
    for method, address, allowed in calls(team):
        size = team.site.ledger.size
        if address.startswith("/api/"):
            response = program.request(method, address)
        elif method == "POST":
            response = (team.browser(role) if address == "/sign-out" else browser).send_form(address, follow=False)
        else:
            response = browser.request(method, address)
        if role not in allowed:
            assert (response.status_code, team.site.ledger.size) == (403, size), (method, address)
            assert "needs the role" in response.text
        elif method not in ("GET", "HEAD"):
            assert response.status_code != 403 and response.status_code < 500, (method, address)
        elif not address.startswith("/welcome"):
            assert (response.status_code, response.url.path == "/sign-in") == (200, False), (address, response.text)


@pytest.mark.parametrize("odd", ["\x00'\"%_\\é", "9" * 30, "9999-12-31"])
def test_no_odd_value_is_a_fault_of_the_program(team, odd):
    program, browser = team.program("engineer"), team.browser("engineer")
    for route in (each for each in team.app.routes if each.methods == {"GET"}):
        visitor = program if route.path.startswith("/api/") else browser
        addresses = [example_of(team, route, **{each.alias: odd}) for each in route.dependant.query_params]
        addresses += [re.sub("{.*?}", quote(odd), route.path)] * ("{" in route.path)
        assert [each for each in addresses if visitor.get(each).status_code >= 500] == []


def test_no_form_is_taken_without_its_protection(team):
    others = team.browser("auditor").csrf()
    for method, address, allowed in calls(team):
        if method == "POST" and not address.startswith("/api/"):
            browser = team.browser(allowed[-1])
            foreign = {"data": {"csrf": browser.csrf()}, "headers": {"Sec-Fetch-Site": "same-site"}}
            for sent in ({}, {"data": {"csrf": others}}, {"data": {"csrf": "é"}}, foreign):
                response = browser.post(address, **sent)
                assert response.status_code == 403 and "another site" in response.text, address


@pytest.mark.parametrize("path", ["/api/v1", "/api/v1/", "/api/v1/nothing", "/api/v1/records/", "/api/v1/openapi.json"])
@pytest.mark.parametrize("method", ["GET", "POST", "OPTIONS", "HEAD"])
def test_the_api_tells_nobody_what_it_has(team, method, path):
    assert team.program().request(method, path).status_code == 401


def test_a_cookie_opens_no_api_and_a_token_no_page(team):
    assert team.browser("administrator").get("/api/v1/records").status_code == 401
    assert team.program("administrator").get("/register").url.path == "/sign-in"


def test_every_answer_carries_a_strict_policy_and_no_page_needs_more(team):
    browser = team.browser("engineer")
    for address in ["/nothing", *(address for method, address, _ in calls(team) if method == "GET")]:
        response = browser.get(address)
        policy = response.headers["Content-Security-Policy"]
        assert "default-src 'none'" in policy and "unsafe" not in policy and "http" not in policy
        if "text/html" in response.headers["Content-Type"]:
            assert response.headers["Cache-Control"] == "no-store"
            assert not re.search(
                r'<style|<script(?! src="/static)| style=| on[a-z]+=|(src|href)="(//|http)', response.text
            )
            assert response.text.count("<h1") == 1, address
            ids = re.findall(r' id="([^"]+)"', response.text)
            assert len(ids) == len(set(ids)), address
            assert set(re.findall(r'<label for="([^"]+)"', response.text)) <= set(ids)
