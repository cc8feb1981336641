"""Concerns, and the steps that are taken on several at once."""

from datetime import date
from typing import Any, Literal

from pydantic import Field

from checker import api
from checker.service.access.roles import APPROVER, ENGINEER, READ, STAFF
from checker.service.api.answers import Severity
from checker.service.api.conventions import Answer, Order, Page, Paging, Reason, Tags, Units, api_routes
from checker.service.api.filters import meant_unit, require_ever_stored
from checker.service.api.findings import AcceptanceRequest, Assignment
from checker.service.web.client import CurrentClient

routes = api_routes("Concerns")

OpenStatus = Literal["fail", "review", "incomplete"]
OpenState = Literal["overdue", "open", "accepted"]


class ConcernAnswer(Answer):
    """A record's findings that share a topic."""

    id: str
    tag: str
    topic: str
    severity: Severity
    status: OpenStatus
    summary: str
    remedy: str
    findings: list[str]
    """Their ids, the gravest first."""
    plant_unit: str
    state: OpenState
    note: str
    owner: str
    due: date | None
    stale: bool
    last_request: int
    """The entry of the latest acceptance that waits for approval; 0 if none does."""


class ConcernsAnswer(Answer):
    """The concerns as they stand after a step."""

    concerns: list[ConcernAnswer]


class Chosen(Order):
    """The step is taken on all of them, or on none."""

    concerns: list[str] = Field(min_length=1)
    """Each by its id, or as `TAG/TOPIC`."""


class ConcernAssignment(Chosen, Assignment):
    """What is left out stays as it was. Putting off a due date needs a reason."""


class ConcernAcceptance(Chosen, AcceptanceRequest):
    """The grounds for accepting their findings."""


class ConcernReason(Chosen, Reason):
    """Why the step is taken."""


class ConcernApproval(ConcernReason):
    """An approval."""

    seen: int | None = None
    """The latest `last_request` that the approver read. Refused if there is a later."""


def _answer(concerns: list[api.TrackedConcern]) -> dict[str, Any]:
    return {"concerns": [concern.as_json() for concern in concerns]}


@routes.get("/concerns", READ, response_model=Page[ConcernAnswer])
def list_concerns(
    client: CurrentClient,
    window: Paging,
    tag: Tags = None,
    plant_unit: str | None = None,
    topic: str | None = None,
    severity: Severity | None = None,
    status: OpenStatus | None = None,
    state: OpenState | None = None,
    owner: str | None = None,
    units: Units = "si",
) -> Any:
    """The concerns: fail, review, then incomplete; within that by severity, then by margin."""
    require_ever_stored(client.site, tag or ())
    chosen = {"topic": topic, "severity": severity, "status": status, "state": state, "owner": owner, "units": units}
    unit, tags = meant_unit(client.site, plant_unit), tuple(tag) if tag else None
    found = client.service.until_next_write(api.list_concerns, tags=tags, plant_unit=unit, **chosen)
    return window.of(found, lambda concern: concern.as_json())


@routes.get("/concerns/{concern}", READ, response_model=ConcernAnswer)
def read_concern(client: CurrentClient, concern: str, units: Units = "si") -> Any:
    """One concern, with the best remedy that a search finds."""
    return api.read_concern(client.site, concern, units).as_json()


@routes.post("/concerns/assign", STAFF, response_model=ConcernsAnswer)
def assign_concerns(client: CurrentClient, order: ConcernAssignment) -> Any:
    """Gives their findings an owner, an action and a due date."""
    return _answer(api.assign_concerns(client.site, order.concerns, **order.model_dump(exclude={"concerns"})))


@routes.post("/concerns/accept", ENGINEER, response_model=ConcernsAnswer)
def accept_concerns(client: CurrentClient, order: ConcernAcceptance) -> Any:
    """Asks to accept their findings as they stand."""
    return _answer(api.accept_concerns(client.site, order.concerns, **order.model_dump(exclude={"concerns"})))


@routes.post("/concerns/approve", APPROVER, response_model=ConcernsAnswer)
def approve_concerns(client: CurrentClient, order: ConcernApproval) -> Any:
    """Puts somebody else's requests in force."""
    return _answer(api.approve_concerns(client.site, order.concerns, order.reason, seen=order.seen))


@routes.post("/concerns/reject", APPROVER, response_model=ConcernsAnswer)
def reject_concerns(client: CurrentClient, order: ConcernReason) -> Any:
    """Turns down somebody else's requests."""
    return _answer(api.reject_concerns(client.site, order.concerns, order.reason))


@routes.post("/concerns/withdraw", STAFF, response_model=ConcernsAnswer)
def withdraw_concerns(client: CurrentClient, order: ConcernReason) -> Any:
    """Takes back the requests that wait, or else the acceptances in force."""
    return _answer(api.withdraw_concerns(client.site, order.concerns, order.reason))
