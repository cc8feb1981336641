"""Runs, reports, and the page on which a job is watched."""

from typing import Any

from starlette.responses import Response

from checker import api
from checker.runs.latest_results import plant_units
from checker.runs.logged_run import latest_run_number
from checker.runs.profile_in_force import profile_in_force
from checker.service import downloads
from checker.service.access.roles import APPROVER, ENGINEER, READ, STAFF
from checker.service.errors import looking_up
from checker.service.jobs.files import chosen_profile
from checker.service.jobs.queue import KEPT_DAYS, Job, list_jobs, read_job
from checker.service.pages.paging import Listing, PageNumber, listing, window
from checker.service.web.answers import attempt, page, redirect
from checker.service.web.client import Client, CurrentClient
from checker.service.web.long_routes import kept_answer
from checker.service.web.routing import Routes
from checker.verification.outcome import CONCLUSIONS
from rules.engine.verdict import OPEN_STATUSES
from rules.errors import BadInput
from rules.profiles import BUILT_IN

routes = Routes()

RUNS_OFFERED = 30
RECENT_JOBS = 5


def started(client: Client, job: Job) -> Response:
    """Leads to a job's page."""
    return redirect(client, f"/jobs/{job.id}")


@routes.get("/runs", READ)
def runs(client: CurrentClient, number: PageNumber = 1) -> Response:
    """The logged runs, and the recent checks and changes that have not become one."""
    site = client.site
    recent = [job for kind in ("check", "change") for job in list_jobs(client.workspace, kind, 0, RECENT_JOBS)[0]]
    return page(
        client,
        "runs/runs",
        listing=Listing(api.list_runs(site, **window(number)), latest_run_number(site), number),
        jobs=[job for job in recent if job.state != "done"],
        profile=profile_in_force(site)["name"],
        built_in=list(BUILT_IN),
    )


@routes.post("/runs", ENGINEER, uploads=True)
def check(client: CurrentClient) -> Response:
    """Starts a check of the whole register, or of some records."""

    def act() -> Response:
        files, name = client.files("profile"), client.text("profile_name") or None
        chosen_profile(client.site, name, files)
        return started(client, client.submit("check", files, tags=client.texts("tag"), profile=name))

    return attempt(client, act, lambda: runs(client))


@routes.get("/runs/{run}", READ)
def one_run(client: CurrentClient, run: int, number: PageNumber = 1) -> Response:
    """A run with its findings, as they were then."""
    with looking_up():
        logged = api.read_run(client.site, run)
    found = sorted((each for each in logged.verdicts() if each.status in OPEN_STATUSES), key=lambda v: v.severity)
    return page(
        client,
        "runs/run",
        run=logged,
        listing=listing(found, number),
        countersignatures=api.list_countersignatures(client.site, run),
        plant_units=plant_units(client.site),
    )


@routes.post("/runs/{run}/checked", STAFF)
def mark_checked(client: CurrentClient, run: int) -> Response:
    """Logs who has checked a run."""
    return _countersign(client, run, "checked")


@routes.post("/runs/{run}/approved", APPROVER)
def mark_approved(client: CurrentClient, run: int) -> Response:
    """Logs who approves it."""
    return _countersign(client, run, "approved")


def _countersign(client: Client, run: int, step: str) -> Response:
    def act() -> Response:
        api.countersign(client.site, step, client.text("reason"), run=run, plant_unit=client.text("plant_unit") or None)
        return redirect(client, f"/runs/{run}", f"Run {run} is {step}. Reports that are issued from now on name you.")

    return attempt(client, act, lambda: one_run(client, run))


@routes.get("/reports", READ)
def reports(client: CurrentClient, number: PageNumber = 1) -> Response:
    """The reports that were issued here, and the form for another."""
    issued = Listing(*list_jobs(client.workspace, "report", **window(number)), number)
    offered, units = api.list_runs(client.site, limit=RUNS_OFFERED), plant_units(client.site)
    return page(client, "runs/reports", listing=issued, runs=offered, plant_units=units, days=KEPT_DAYS)


@routes.post("/reports", STAFF)
def report(client: CurrentClient) -> Response:
    """Starts a report in the reader's units."""

    def act() -> Response:
        of, form = client.text("of") or "run", client.text("form") or "pdf"
        if of not in ("run", "proposal", "revalidation"):
            raise BadInput("A report is of a run, a proposal or a revalidation.")
        subject: dict[str, Any] = {
            "number": client.number("number") if client.text("number") else None,
            "tags": client.texts("tag"),
        }
        subject |= {name: client.text(name) or None for name in ("plant_unit", "sheets", "document_number", "revision")}
        return started(client, client.submit("report", of=of, form=form, units=client.units, **subject))

    return attempt(client, act, lambda: reports(client))


@routes.get("/jobs/{job}", READ)
def job_page(client: CurrentClient, job: str) -> Response:
    """A job's progress, and then its result."""
    found = read_job(client.workspace, job)
    return kept_answer(client, found) or page(client, "runs/job", job=found, conclusions=CONCLUSIONS)


@routes.get("/jobs/{job}/file", READ)
def job_file(client: CurrentClient, job: str) -> Response:
    """The report that it made."""
    return downloads.report(client, job)
