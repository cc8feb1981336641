"""Concerns, and the steps that people take on one or on several."""

from collections.abc import Callable
from typing import Annotated, Any

from fastapi import Path
from starlette.responses import Response

from checker import api
from checker.findings.tracking import UNCLOSED
from checker.runs.latest_results import plant_units
from checker.service.access.roles import APPROVER, ENGINEER, READ, STAFF, Access
from checker.service.pages.paging import PageNumber, listing
from checker.service.web.answers import attempt, page, redirect
from checker.service.web.client import Client, CurrentClient
from checker.service.web.routing import Routes
from checker.site import Site
from checker.steps import moment_of
from reports.sentences import TOPICS
from reports.wording import counted
from rules.engine.rule import SEVERITIES
from rules.engine.verdict import OPEN_STATUSES

routes = Routes("/concerns")


def _on_day(site: Site, day: object, **chosen: Any) -> list[api.TrackedConcern]:
    return api.list_concerns(site, **chosen)


def site_concerns(client: Client, **chosen: str) -> list[api.TrackedConcern]:
    """In the reader's units. They are read again after a write, and each day, since an acceptance can expire."""
    return client.service.until_next_write(_on_day, day=moment_of(client.site), units=client.units, **chosen)


@routes.get("", READ)
def concerns(
    client: CurrentClient,
    number: PageNumber = 1,
    state: str = "",
    status: str = "",
    severity: str = "",
    topic: str = "",
    unit: str = "",
    owner: str = "",
) -> Response:
    """The gravest first, with the forms that act on those that are ticked."""
    given = {"state": state, "status": status, "severity": severity, "topic": topic, "plant_unit": unit, "owner": owner}
    chosen = {name: value for name, value in given.items() if value}
    return page(
        client,
        "findings/concerns",
        listing=listing(site_concerns(client, **chosen), number),
        is_filtered=bool(chosen),
        plant_units=client.service.until_next_write(plant_units),
        states=UNCLOSED,
        statuses=OPEN_STATUSES,
        severities=list(SEVERITIES),
        topics=TOPICS,
    )


@routes.get("/{concern}", READ)
def concern_page(client: CurrentClient, name: Annotated[str, Path(alias="concern")]) -> Response:
    """A concern with its best remedy and its findings."""
    concern = api.read_concern(client.site, name, client.units)
    return page(client, "findings/concern", concern=concern, meaning=SEVERITIES[concern.severity])


def _step(name: str, access: Access, done: str, take: Callable[[Client, list[str]], list[api.TrackedConcern]]) -> None:
    @routes.post(f"/{name}", access)
    def step(client: CurrentClient) -> Response:
        only = client.text("only")

        def act() -> Response:
            taken = take(client, client.texts("concern"))
            return redirect(client, f"/concerns/{only}".rstrip("/"), done.format(counted(len(taken), "concern")))

        return attempt(client, act, lambda: concern_page(client, only) if only else concerns(client))


def _assign(client: Client, names: list[str]) -> list[api.TrackedConcern]:
    owner, action, due = client.text("owner"), client.text("action"), client.day("due", "the due date")
    return api.assign_concerns(client.site, names, owner=owner, action=action, due=due, reason=client.text("put_off"))


def _request(client: Client, names: list[str]) -> list[api.TrackedConcern]:
    reason, analysis, expires = client.text("reason"), client.text("analysis"), client.day("expires", "the last day")
    return api.accept_concerns(client.site, names, reason=reason, analysis=analysis, expires=expires)


def _approve(client: Client, names: list[str]) -> list[api.TrackedConcern]:
    return api.approve_concerns(client.site, names, client.text("decision"), seen=client.number("seen"))


_step("assign", STAFF, "Assigned {}.", _assign)
_step("accept", ENGINEER, "Asked to accept {}. Somebody else must now approve that.", _request)
_step("approve", APPROVER, "Accepted {}.", _approve)
_step("reject", APPROVER, "Rejected for {}.", lambda c, names: api.reject_concerns(c.site, names, c.text("decision")))
_step("withdraw", STAFF, "Withdrawn for {}.", lambda c, names: api.withdraw_concerns(c.site, names, c.text("why")))
