"""Jobs across workers and restarts, and the service while the ledger is busy or gone."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from anyio.to_thread import current_default_thread_limiter
from starlette.testclient import TestClient

from checker import api
from checker.service.access.accounts import change_account
from checker.service.app import create_app
from checker.service.jobs import queue, tasks
from checker.service.jobs.runner import Runner
from checker.service.workspace import Workspace
from checker.site import Site
from tests.checker.registers import valve
from tests.checker.service.visiting import Team, as_files, words


@pytest.fixture
def held_check(monkeypatch):
    """A check that has the ledger's turn to write, and keeps it until `go_on` is set."""
    begun, go_on = threading.Event(), threading.Event()

    def hold(site, files, progress, **arguments):
        with site.writing():
            progress("Judging", 3, 8)
            begun.set()
            go_on.wait(60)
            raise api.Refused("It was only held.")

    monkeypatch.setitem(tasks.TASKS, "check", tasks.TASKS["check"]._replace(work=hold))
    yield begun, go_on
    go_on.set()


def test_a_job_that_waited_is_done_once_after_a_restart_with_two_workers(either_team):
    engineer = either_team.program("engineer")
    job = engineer.ok("POST", "/checks", 202, files=as_files(valve()))
    assert engineer.ok("GET", f"/jobs/{job['id']}")["state"] == "waiting"
    with TestClient(create_app(either_team.site)), TestClient(create_app(either_team.site)):
        assert engineer.ok("GET", f"/jobs/{job['id']}?wait=30")["state"] == "done"
    assert [(run.by, run.tags) for run in api.list_runs(either_team.site)] == [("engineer", ["PSV-1"])]


def test_no_job_goes_to_two_workers(either_team):
    workspace = Workspace(either_team.site)
    added = {queue.add_job(workspace, "engineer", "check", "", {}, {}).id for _ in range(4)}
    with ThreadPoolExecutor(8) as pool:
        claimed = [job.id for job in pool.map(lambda _: queue.claim_job(workspace), range(8)) if job]
    assert sorted(claimed) == sorted(added)


def test_a_job_whose_worker_died_shows_as_failed(either_team, clock):
    browser = either_team.browser("engineer")
    address = browser.send_form("/runs").url
    queue.claim_job(Workspace(either_team.site))
    assert "The work goes on" in words(browser.get(address))
    clock.pass_(seconds=queue.LONGEST_SILENCE + 1)
    assert "The service stopped" in words(browser.get(address)) and "failed" in words(browser.get("/runs"))


def test_people_sign_in_and_see_progress_during_a_long_check(either_team, held_check):
    engineer, (begun, go_on) = either_team.program("engineer"), held_check
    with TestClient(either_team.app):
        path = f"/jobs/{engineer.ok('POST', '/checks', 202)['id']}"
        assert begun.wait(30)
        assert any(engineer.ok("GET", f"{path}?wait=1")["done"] == 3 for _ in range(30))
        assert "Judging: 3 of 8" in words(either_team.browser("auditor").get(path))
        go_on.set()
        assert engineer.ok("GET", f"{path}?wait=30")["error"]["message"] == "It was only held."


def test_those_who_wait_for_a_job_leave_the_threads_to_others(team, monkeypatch):
    engineer, workspace, asked = team.program("engineer"), Workspace(team.site), threading.Event()
    name, read_job = engineer.ok("POST", "/checks", 202)["id"], queue.read_job
    monkeypatch.setattr(queue, "read_job", lambda *given: asked.set() or read_job(*given))
    monkeypatch.setattr(engineer.portal.call(current_default_thread_limiter), "total_tokens", 1)
    with ThreadPoolExecutor(1) as pool:
        waiting = pool.submit(engineer.ok, "GET", f"/jobs/{name}?wait=30")
        assert asked.wait(30) and engineer.get("/healthz").is_success
        queue.end_job(workspace, read_job(workspace, name), error=queue.interruption())
        assert waiting.result()["state"] == "failed"


def test_stopping_the_service_fails_the_job_that_runs(team, held_check):
    engineer = team.program("engineer")
    with TestClient(team.app):
        job = engineer.ok("POST", "/checks", 202)
        assert held_check[0].wait(30)
    assert engineer.ok("GET", f"/jobs/{job['id']}")["error"]["code"] == "interrupted"


def test_a_job_that_the_stop_breaks_does_not_blame_something_else(team, held_check):
    engineer, runner = team.program("engineer"), Runner(team.site, Workspace(team.site))
    job, earlier = runner.submit("engineer", "check"), set(threading.enumerate())
    runner.start()
    threads = set(threading.enumerate()) - earlier
    assert held_check[0].wait(30)
    runner.stop()
    held_check[1].set()
    for thread in threads:
        thread.join(30)
    assert engineer.ok("GET", f"/jobs/{job.id}")["error"]["code"] == "interrupted"


def test_a_job_does_not_start_for_somebody_who_has_lost_the_role(team):
    job = team.program("engineer").ok("POST", "/checks", 202, files=as_files(valve()))
    change_account(team.site, "engineer", disabled=True)
    with TestClient(team.app):
        assert team.program("auditor").ok("GET", f"/jobs/{job['id']}?wait=30")["error"]["status"] == 403
    assert not api.read_records(team.site)


def test_one_person_cannot_fill_the_queue(team):
    auditor = team.program("auditor")
    for status in [202] * queue.MOST_WAITING + [409]:
        auditor.ok("POST", "/verifications/ledger", status)
    team.program("engineer").ok("POST", "/checks", 202)


def test_a_database_that_is_down_gives_503_until_it_is_back(home, cluster, postgresql):
    with Site(home, postgresql, "keeper") as site:
        team = Team(site)
        browser, program = team.browser("engineer"), team.program("engineer")
        with TestClient(team.app):
            cluster.stop()
            try:
                answers = [browser.get("/healthz"), browser.get("/register"), program.get("/api/v1/records")]
                assert [each.status_code for each in answers] == [503] * 3
                assert not any("postgresql" in each.text for each in answers)
                assert browser.get("/static/frame.css").status_code == 200
            finally:
                cluster.start()
            assert browser.get("/healthz").json() == {"status": "ok"} and browser.is_signed_in
            assert program.job("/checks", files=as_files(valve()))["state"] == "done"
