"""`reliefcheck serve` itself."""

import re
import socket

import httpx2

from scripts.serving import served
from tests.checker.service.visiting import PASSWORD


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
