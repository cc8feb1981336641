"""The threads in which one worker does jobs."""

import logging
import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import suppress
from typing import Any, NamedTuple

from checker.ledger.errors import LedgerError
from checker.progress import Progress
from checker.service.access.accounts import acting_for, read_account
from checker.service.errors import describe_error
from checker.service.jobs.files import Files, kept_files
from checker.service.jobs.queue import (
    KEPT_DAYS,
    MOST_WAITING,
    Job,
    add_job,
    claim_job,
    end_job,
    interruption,
    note_progress,
)
from checker.service.jobs.tasks import TASKS, access_to, title_of
from checker.service.workspace import Workspace
from checker.site import Site
from checker.steps import Refused
from reports.wording import printable

AT_ONCE = 2
"""So that a short verification need not wait for a long report."""
PULSE = 1.0
"""Seconds between reports of progress, and between looks for jobs that another worker took in."""


class Ending(NamedTuple):
    """How a job came out, as `end_job` stores it."""

    result: Any = None
    error: dict[str, Any] | None = None
    made: Files | None = None
    days: int = KEPT_DAYS


class Meter:
    """Hears progress, and holds the latest."""

    latest = "Starting", 0, 0

    def __call__(self, stage: str, done: int, total: int) -> None:
        self.latest = stage, done, total


class Runner:
    """Takes jobs from the queue between `start` and `stop`."""

    def __init__(self, site: Site, workspace: Workspace) -> None:
        self._site, self._workspace = site, workspace
        self._running: dict[str, tuple[Job, Meter]] = {}
        self._added, self._stopping = threading.Semaphore(0), threading.Event()
        loops = (self._pulse, *[self._work] * AT_ONCE)
        self._threads = [threading.Thread(target=loop, daemon=True) for loop in loops]

    def start(self) -> None:
        """Begins, with any job that was left waiting."""
        for thread in self._threads:
            thread.start()

    def stop(self) -> None:
        """Gives running jobs a moment to end. Those that do not have failed, and die with the process."""
        self._stopping.set()
        self._added.release(AT_ONCE)
        for thread in self._threads:
            thread.join(PULSE)
        for job, _ in list(self._running.values()):
            with suppress(LedgerError):
                end_job(self._workspace, job, error=interruption())

    def submit(self, actor: str, kind: str, files: Files | None = None, **arguments: Any) -> Job:
        """Queues a job of one of the `TASKS`."""
        title = printable(title_of(kind, arguments, files or {}))
        job = add_job(self._workspace, actor, kind, title, arguments, files or {})
        self._added.release()
        return job

    def begin(
        self,
        actor: str,
        kind: str,
        title: str,
        work: Callable[[Progress], Any],
        ending: Callable[[Any], Ending],
        patience: float,
    ) -> Any:
        """Starts work at once, ahead of the queue, and gives its answer if that comes within `patience` seconds.

        Otherwise it gives the `Job` as which the work goes on, and whose `ending` is made from the answer.
        """
        if sum(job.by == actor for job, _ in list(self._running.values())) >= MOST_WAITING:
            raise Refused(f"You have {MOST_WAITING} jobs running. Try again when some have ended.")
        answer, meter = Future[Any](), Meter()

        def run() -> None:
            try:
                answer.set_result(work(meter))
            except Exception as error:
                answer.set_exception(error)

        threading.Thread(target=run, daemon=True).start()
        if patience and wait([answer], patience).done:
            return answer.result()
        try:
            job = add_job(self._workspace, actor, kind, printable(title), {}, {}, "running")
        except LedgerError:
            # The work may yet be stored, so only its own outcome can be the answer.
            return answer.result()
        self._running[job.id] = job, meter
        answer.add_done_callback(lambda _: self._end(job, lambda: ending(answer.result())))
        return job

    def _work(self) -> None:
        while not self._stopping.is_set():
            try:
                if job := claim_job(self._workspace):
                    self._do(job)
                    continue
            except LedgerError as error:
                logging.getLogger(__name__).debug("Jobs must wait: %s", error)
            self._added.acquire(timeout=PULSE)

    def _do(self, job: Job) -> None:
        def work() -> Ending:
            task, files = TASKS[job.kind], kept_files(self._workspace, job.id, job.by)
            read_account(self._site, job.by).require(access := access_to(job.kind, job.arguments))
            result, made = task.work(acting_for(self._site, job.by, access), files, meter, **job.arguments)
            return Ending(result, made=made)

        self._running[job.id] = job, (meter := Meter())
        self._end(job, work)

    def _end(self, job: Job, ending: Callable[[], Ending]) -> None:
        try:
            end_job(self._workspace, job, *ending())
        except Exception as error:
            # A stop takes away what a job needs, such as the processes that lay out its pages.
            end_job(self._workspace, job, error=interruption() if self._stopping.is_set() else describe_error(error))
        finally:
            del self._running[job.id]

    def _pulse(self) -> None:
        while not self._stopping.wait(PULSE):
            for job, meter in list(self._running.values()):
                with suppress(LedgerError):
                    note_progress(self._workspace, job.id, *meter.latest)
