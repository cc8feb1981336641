"""A service in this process, and people who visit it."""

import html
import re
import time
from datetime import UTC, datetime, timedelta

from starlette.testclient import TestClient

from checker import api
from checker.service.access.accounts import add_account, read_account
from checker.service.access.roles import ROLES
from checker.service.access.secrecy import hash_password
from checker.service.access.tokens import issue_token
from checker.service.app import create_app
from tests.checker.registers import header, upload, valve

PASSWORD = "correct horse battery"
STATED = {
    "title": "A shorter inlet",
    "basis": "The loss is too high.",
    "impact": "Less chatter.",
    "procedures": "None.",
    "period": "Permanent.",
    "authorisation": "Plant manager.",
}
LONG_INLET = "30 m"
"""Of 3 in pipe: it loses more than 3 % of the set pressure."""


class Clock:
    def __init__(self):
        self.ahead = timedelta()

    def __call__(self):
        return datetime.now(UTC) + self.ahead

    def pass_(self, **span):
        self.ahead += timedelta(**span)


class Visitor(TestClient):
    """All of them share one event loop, as the requests to a worker do."""


class Browser(Visitor):
    """Keeps cookies, and sends a form with the protection that its page carried."""

    _protection = None, ""

    def csrf(self):
        """Read from a page whenever the session's cookie is another."""
        if self._protection[0] != self._session():
            carried = re.search(r'name="csrf" value="(\w+)"', self.get("/account").text)[1]
            self._protection = self._session(), carried
        return self._protection[1]

    def _session(self):
        return [value for name, value in self.cookies.items() if name.endswith("-session")]

    def send_form(self, path, files=None, follow=True, **fields):
        return self.post(path, data={"csrf": self.csrf(), **fields}, files=files, follow_redirects=follow)

    def sign_in(self, name, password=PASSWORD, **more):
        return self.send_form("/sign-in", name=name, password=password, **more)

    @property
    def is_signed_in(self):
        return self.get("/account", follow_redirects=False).status_code == 200

    def outcome(self, response):
        """The page of a job, once that has ended."""
        deadline = time.monotonic() + 120
        while 'id="progress"' in response.text:
            assert time.monotonic() < deadline
            time.sleep(0.02)
            response = self.get(response.url)
        return response


class Program(Visitor):
    def ok(self, method, path, status=200, **options):
        response = self.request(method, f"/api/v1{path}", **options)
        assert response.status_code == status, response.text
        return response.json() if "json" in response.headers.get("content-type", "") and response.content else response

    def job(self, path, **options):
        job = self.ok("POST", path, 202, **options)
        for _ in range(4):
            job = self.ok("GET", f"/jobs/{job['id']}?wait=30")
            if job["state"] in ("done", "failed"):
                break
        return job


class Team:
    """A site with an account named after each role."""

    def __init__(self, site):
        self.site, self.app = site, create_app(site)
        with site.writing():
            for role in ROLES:
                add_account(site, role, [role], hash_password(PASSWORD, role))

    def add_plant(self):
        """PSV-1 passes, and PSV-2 fails on its inlet loss."""
        devices = valve(plant_unit="North", discharges_to="FLARE"), valve("PSV-2", LONG_INLET, plant_unit="South")
        api.check(self.site, upload(*devices, headers=[header()]))
        (self.finding,) = (each.id for each in api.list_findings(self.site, rule="inlet-loss"))
        return self

    def browser(self, name=None, **options):
        browser = Browser(self.app, **options)
        if name:
            assert browser.sign_in(name, follow=False).status_code == 303
        return browser

    def program(self, name=None):
        token = name and issue_token(self.site, read_account(self.site, name), "tests")
        return Program(self.app, headers={"Authorization": f"Bearer {token}"} if token else {})


def words(response):
    """What a person reads in a page's main part."""
    main = response.text.partition("<main")[2].partition(">")[2]
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", main)).split())


def as_files(*devices, field="files", **others):
    return [(field, file) for file in upload(*devices, **others)]
