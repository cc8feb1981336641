"""The jobs of all workers. One that waits survives a restart; one whose worker falls silent shows as failed."""

import json
import secrets
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any, Literal

from checker.ledger.chain import timestamp
from checker.service.jobs.files import DAY, Files, keep_files
from checker.service.workspace import Workspace
from checker.steps import NotFound, Refused

LONGEST_SILENCE = 30
"""Seconds. A worker reports on its jobs every second."""
KEPT_DAYS = 90
MOST_WAITING = 20
"""For each person."""
INTERRUPTED = (
    "The service stopped while this was running. Nothing is ever stored in part. See in the audit trail "
    "whether it was logged, and if not, start it again."
)

JobKind = Literal["check", "report", "verification", "import", "assessment", "change"]


@dataclass(frozen=True)
class Job:
    """Work of one of the kinds. It is `waiting`, `running`, `done` or `failed`."""

    id: str
    kind: str
    title: str
    by: str
    at: str
    state: str
    stage: str
    done: int
    total: int
    arguments: dict[str, Any]
    result: dict[str, Any] | None
    error: dict[str, Any] | None

    @property
    def has_ended(self) -> bool:
        """Whether it is done or has failed."""
        return self.state in ("done", "failed")


def add_job(
    workspace: Workspace,
    actor: str,
    kind: str,
    title: str,
    arguments: dict[str, Any],
    files: Files,
    state: str = "waiting",
) -> Job:
    """Puts a job at the end of the queue, unless it is already `running`."""
    name, now = secrets.token_hex(8), workspace.now()
    with workspace.transaction(writing=True):
        waiting = "SELECT count(*) FROM service_jobs WHERE state = 'waiting' AND actor = :actor"
        if state == "waiting" and workspace.value(waiting, actor=actor) >= MOST_WAITING:
            raise Refused(f"You have {MOST_WAITING} jobs waiting. Try again when some have ended.")
        workspace.rows("DELETE FROM service_jobs WHERE created < :old", old=now - KEPT_DAYS * DAY)
        keep_files(workspace, actor, files, batch=name, days=KEPT_DAYS)
        row = name, kind, title, actor, json.dumps(arguments), state, "", "null", "null", 0, 0, now, now
        workspace.insert("service_jobs", [row])
        return read_job(workspace, name)


def read_job(workspace: Workspace, name: str) -> Job:
    """One job as it stands."""
    for row in workspace.rows("SELECT * FROM service_jobs WHERE id = :id", id=name):
        return _job(row, workspace.now())
    raise NotFound(f"There is no such job. Jobs and their files are kept for {KEPT_DAYS} days.")


def list_jobs(workspace: Workspace, kind: str | None, offset: int, limit: int) -> tuple[list[Job], int]:
    """A page of the jobs, latest first, and how many there are."""
    matching = "FROM service_jobs" + " WHERE kind = :kind" * bool(kind)
    page = f"SELECT * {matching} ORDER BY created DESC, id LIMIT :limit OFFSET :offset"
    with workspace.transaction():
        jobs = [_job(row, workspace.now()) for row in workspace.rows(page, kind=kind, limit=limit, offset=offset)]
        return jobs, workspace.value(f"SELECT count(*) {matching}", kind=kind)


def claim_job(workspace: Workspace) -> Job | None:
    """The job that has waited longest, which no other worker will now get."""
    oldest = "SELECT id FROM service_jobs WHERE state = 'waiting' ORDER BY created LIMIT 1"
    if not workspace.value(oldest):
        return None
    with workspace.transaction(writing=True):
        if not (name := workspace.value(oldest)):
            return None
        claim = "UPDATE service_jobs SET state = 'running', heard = :now WHERE id = :id"
        workspace.rows(claim, now=workspace.now(), id=name)
        return read_job(workspace, name)


def note_progress(workspace: Workspace, name: str, stage: str, done: int, total: int) -> None:
    """Says that a job is alive, and how far it is."""
    noted = "UPDATE service_jobs SET stage = :stage, done = :done, total = :total, heard = :now WHERE id = :id"
    workspace.write(noted, stage=stage, done=done, total=total, now=workspace.now(), id=name)


def end_job(
    workspace: Workspace,
    job: Job,
    result: Any = None,
    error: Any = None,
    made: Files | None = None,
    days: int = KEPT_DAYS,
) -> None:
    """Stores how it came out. The files that it made take the place of those that it was given."""
    with workspace.transaction(writing=True):
        keep_files(workspace, job.by, made or {}, batch=job.id, days=days)
        ended = "UPDATE service_jobs SET state = :state, result = :result, error = :error WHERE id = :id"
        texts = {"result": json.dumps(result), "error": json.dumps(error)}
        workspace.rows(ended, state="failed" if error else "done", id=job.id, **texts)


def interruption() -> dict[str, Any]:
    """The error of a job that did not end."""
    return {"status": 503, "code": "interrupted", "message": INTERRUPTED, "faults": []}


def _job(row: Any, now: float) -> Job:
    state, error = row.state, json.loads(row.error)
    if state == "running" and now - row.heard > LONGEST_SILENCE:
        state, error = "failed", interruption()
    about = row.id, row.kind, row.title, row.actor, timestamp(datetime.fromtimestamp(row.created, UTC))
    return Job(*about, state, row.stage, row.done, row.total, json.loads(row.arguments), json.loads(row.result), error)
