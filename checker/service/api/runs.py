"""Checks, runs, reports, and the jobs that make them."""

import asyncio
import time
from typing import Annotated, Any, Literal, Self

from fastapi import Form, Query
from pydantic import Field, model_validator
from starlette.concurrency import run_in_threadpool
from starlette.responses import Response

from checker import api
from checker.issuing.of_run import run_holding
from checker.runs.logged_run import latest_run_number
from checker.service import downloads
from checker.service.access.roles import ENGINEER, READ, STAFF
from checker.service.api.answers import Job, Run, Skipped, Status, TracedVerdict
from checker.service.api.conventions import (
    A_FILE,
    Answer,
    MappingUpload,
    Order,
    Page,
    Paging,
    ProfileName,
    ProfileUpload,
    TagFields,
    Tags,
    Units,
    Uploads,
    api_routes,
)
from checker.service.current_record import described_rules
from checker.service.errors import looking_up
from checker.service.jobs import queue
from checker.service.jobs.files import chosen_profile
from checker.service.web.client import CurrentClient, read_uploads
from reports.catalogue import known_rule

routes = api_routes("Runs and reports")


class RunInFull(Run):
    """A run, with what it says nothing about."""

    unchecked: list[str]
    skipped: list[Skipped]


class ReportOrder(Order):
    """What to report on."""

    of: Literal["run", "proposal", "revalidation"] = "run"
    number: int | None = Field(None, ge=1)
    """By default the latest run or revalidation. A proposal needs one."""
    tags: list[str] = []
    """Of a run: make it the dossier of these records."""
    plant_unit: str | None = None
    """Of a run: report on this plant unit only."""
    sheets: Literal["worst", "all", "none"] | None = None
    """Of a run: the calculation sheets. By default a site report has the worst, and a dossier the main ones."""
    document_number: str | None = None
    """Of a run: by default that of the last report of the same scope."""
    revision: str | None = None
    """Of a run: by default the next, if the content has changed."""
    form: Literal["pdf", "html", "xlsx"] = "pdf"
    units: Units = "si"

    @model_validator(mode="after")
    def _require_one_subject(self) -> Self:
        if self.of == "proposal" and self.number is None:
            raise ValueError("give the proposal's `number`")
        for name in ("tags", "plant_unit", "sheets", "document_number", "revision"):
            if getattr(self, name) and self.of != "run":
                raise ValueError(f"only the report of a run takes `{name}`")
        if self.tags and self.plant_unit:
            raise ValueError("give either `tags` or `plant_unit`")
        return self


class Rule(Answer):
    """A rule in words and symbols."""

    id: str
    version: int
    title: str
    summary: str
    source: str
    requirements: list[str]
    exemptions: list[str]
    settings: list[tuple[str, str, str]]
    """The key, meaning and value of each setting of the profile that it reads."""
    fingerprint: str


@routes.post("/checks", ENGINEER, uploads=True, status_code=202, response_model=Job)
def check(
    client: CurrentClient,
    files: Uploads,
    tags: TagFields,
    profile: ProfileName = None,
    profile_file: ProfileUpload = None,
    mapping: MappingUpload = None,
    skip_bad: Annotated[bool, Form()] = False,
    afresh: Annotated[bool, Form()] = False,
    keep_approved: Annotated[bool, Form()] = False,
) -> Any:
    """Imports the files, judges all that they affect and logs the run. With no file, judges the whole register."""
    given = read_uploads(files=files, mapping=[mapping], profile=[profile_file])
    chosen_profile(client.site, profile, given)
    return vars(
        client.submit(
            "check", given, tags=tags, profile=profile, skip_bad=skip_bad, afresh=afresh, keep_approved=keep_approved
        )
    )


@routes.get("/runs", READ, response_model=Page[Run])
def list_runs(client: CurrentClient, window: Paging) -> Any:
    """The logged runs, latest first."""
    runs = api.list_runs(client.site, **window._asdict())
    return window.holding([run.as_json() for run in runs], latest_run_number(client.site))


@routes.get("/runs/{number}", READ, response_model=RunInFull)
def read_run(client: CurrentClient, number: int) -> Any:
    """One run."""
    with looking_up():
        run = api.read_run(client.site, number)
    return run.as_json() | {"unchecked": run.unchecked, "skipped": run.skipped}


@routes.get("/runs/{number}/verdicts", READ, response_model=Page[TracedVerdict])
def list_verdicts(
    client: CurrentClient,
    window: Paging,
    number: int,
    tag: Tags = None,
    rule: str | None = None,
    status: Status | None = None,
) -> Any:
    """A run's verdicts with their inputs, in order of tag."""
    with looking_up():
        run = run_holding(client.site, number, tag or ())
        rule = rule if rule is None else known_rule(rule, run.definitions["rules"])
    matching = [each for each in run.verdicts(tag) if rule in (None, each.rule) and status in (None, each.status)]
    shown = window.of(matching)["items"]
    traces = {result["tag"]: run.trace(result) for result in run.results({verdict.tag for verdict in shown})}
    return window.holding([traces[verdict.tag].as_json(verdict) for verdict in shown], len(matching))


@routes.post("/reports", STAFF, status_code=202, response_model=Job)
def report(client: CurrentClient, order: ReportOrder) -> Any:
    """Issues a report from the ledger, and logs that. A PDF is signed."""
    return vars(client.submit("report", **order.model_dump()))


@routes.get("/jobs", READ, response_model=Page[Job])
def list_jobs(client: CurrentClient, window: Paging, kind: queue.JobKind | None = None) -> Any:
    """The jobs, latest first."""
    jobs, total = queue.list_jobs(client.workspace, kind, *window)
    return window.holding(list(map(vars, jobs)), total)


@routes.get("/jobs/{job}", READ, response_model=Job)
async def read_job(
    client: CurrentClient,
    job: str,
    wait: Annotated[int, Query(ge=0, le=30, description="Seconds to wait for its end.")] = 0,
) -> Any:
    """How far a job is, or how it came out."""
    deadline = time.monotonic() + wait
    while True:
        found = await run_in_threadpool(queue.read_job, client.workspace, job)
        if found.has_ended or time.monotonic() >= deadline:
            return vars(found)
        # All requests share 40 threads, so one that only waits must not hold any.
        await asyncio.sleep(0.05)


@routes.get("/jobs/{job}/file", READ, response_class=Response, responses=A_FILE)
def job_file(client: CurrentClient, job: str) -> Response:
    """The report that a job made."""
    return downloads.report(client, job)


@routes.get("/rules", READ, response_model=Page[Rule])
def list_rules(client: CurrentClient, window: Paging, profile: str | None = None, units: Units = "si") -> Any:
    """The installed rules, with the limits of a built-in profile or else of that in use."""
    described = described_rules(chosen_profile(client.site, profile, {}), units)
    return window.of(list(described.values()), lambda rule: rule._asdict())


@routes.get("/rules/{rule}", READ, response_model=Rule)
def read_rule(client: CurrentClient, rule: str, profile: str | None = None, units: Units = "si") -> Any:
    """One rule."""
    described = described_rules(chosen_profile(client.site, profile, {}), units)
    with looking_up():
        return described[known_rule(rule, described)]._asdict()
