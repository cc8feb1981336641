"""Routes whose work may take long. It then goes on as a job, which keeps the answer until it is fetched.

A page becomes a job by itself. A program gets one only by asking, with the header `Prefer: respond-async`.
"""

import functools
import re
from collections.abc import Callable
from typing import Any, NamedTuple

from fastapi.routing import APIRoute
from pydantic import TypeAdapter
from starlette.responses import HTMLResponse, JSONResponse, Response

from checker.progress import Progress
from checker.service.jobs.files import kept_files, single
from checker.service.jobs.queue import Job, JobKind
from checker.service.jobs.runner import Ending
from checker.service.web.answers import Redirection, redirect
from checker.service.web.client import API, Client

PATIENCE = 3.0
"""Seconds for which a person waits before they are shown the progress."""
RESPOND_ASYNC = "respond-async"
_PROTECTION = b'name="csrf" value="%s"'


class Long(NamedTuple):
    """The job that a route may become. Its `title` may name the route's parameters in braces."""

    kind: JobKind
    title: str


def as_long(endpoint: Callable[..., Any], long: Long, route: APIRoute) -> Callable[..., Any]:
    """The endpoint, with the same parameters."""

    @functools.wraps(endpoint)
    def begin(client: Client, **given: Any) -> Any:
        def work(progress: Progress) -> Any:
            client.progress = progress
            return endpoint(client, **given)

        if client.is_api and not _prefers_job(client):
            return endpoint(client, **given)
        _ = client.uploads
        ending = functools.partial(_json, route) if client.is_api else functools.partial(_page, client)
        title, patience = long.title.format(**given), 0 if client.is_api else PATIENCE
        job = client.service.runner.begin(client.person.name, long.kind, title, work, ending, patience)
        if not isinstance(job, Job):
            return job
        if client.is_api:
            return JSONResponse(
                vars(job), 202, {"Location": f"{API}/jobs/{job.id}", "Preference-Applied": RESPOND_ASYNC}
            )
        return redirect(client, f"/jobs/{job.id}")

    return begin


def kept_answer(client: Client, job: Job) -> Response | None:
    """What a page's job would have answered, for the person who started it. A refused form has what they typed."""
    if job.by != client.person.name:
        return None
    if job.result and "leads_to" in job.result:
        return redirect(client, job.result["leads_to"], job.result["message"])
    if not (job.has_ended and (kept := single(kept_files(client.workspace, job.id, job.by), "page"))):
        return None
    content = kept[1].replace(_PROTECTION % b"", _PROTECTION % client.csrf.encode())
    return HTMLResponse(content, job.error["status"] if job.error else 200)


def _prefers_job(client: Client) -> bool:
    return RESPOND_ASYNC in re.split(r"[\s,;]+", ",".join(client.request.headers.getlist("prefer")).lower())


def _json(route: APIRoute, answer: Any) -> Ending:
    model: TypeAdapter[Any] = TypeAdapter(route.response_model)
    return Ending(model.dump_python(model.validate_python(answer), mode="json"))


def _page(client: Client, answer: Response) -> Ending:
    """A page soon goes out of date, and is kept without the session's secret."""
    if isinstance(answer, Redirection):
        return Ending({"leads_to": answer.headers["location"], "message": answer.done})
    content = bytes(answer.body).replace(_PROTECTION % client.csrf.encode(), _PROTECTION % b"")
    return Ending(error=client.error, made={"page": [("page.html", content)]}, days=1)
