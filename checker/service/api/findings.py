"""Findings, their owners and their acceptances."""

from datetime import date
from typing import Annotated, Any, Literal

from fastapi import Query

from checker import api
from checker.findings.tracking import UNCLOSED
from checker.service.access.roles import APPROVER, ENGINEER, READ, STAFF
from checker.service.api.answers import Status, Verdict
from checker.service.api.conventions import Answer, Decision, Order, Page, Paging, Reason, Tags, api_routes
from checker.service.api.filters import meant_rule, meant_unit, require_ever_stored
from checker.service.web.client import CurrentClient
from checker.steps import Step

routes = api_routes("Findings")

State = Literal["overdue", "open", "accepted", "closed"]


class Acceptance(Answer):
    """A decision to live with a verdict as it stands. It never changes the verdict."""

    state: str
    analysis: str
    expires: date
    request: Step
    approval: Step | None
    end: Step | None


class Finding(Answer):
    """A verdict that is, or once was, fail, review or incomplete."""

    id: str
    state: State
    note: str
    verdict: Verdict
    plant_unit: str
    owner: str
    action: str
    due: date | None
    stale: bool
    no_longer_checked: bool
    """Whether it is closed only because its verdict is no longer given. It has then not passed."""
    fix_approved: int | None
    """The approved proposal that will end it, once that is installed."""
    opened: str
    closed: str | None
    acceptances: list[Acceptance]
    history: list[Step]


class Assignment(Order):
    """What is left out stays as it was. Putting off a due date needs a reason."""

    owner: str | None = None
    action: str | None = None
    due: date | None = None
    reason: str = ""


class AcceptanceRequest(Reason):
    """The grounds for accepting a finding."""

    analysis: str
    """A reference to the engineering analysis."""
    expires: date


@routes.get("/findings", READ, response_model=Page[Finding])
def list_findings(
    client: CurrentClient,
    window: Paging,
    state: Annotated[list[State] | None, Query(description="By default all but the closed.")] = None,
    tag: Tags = None,
    plant_unit: str | None = None,
    rule: str | None = None,
    status: Status | None = None,
    owner: str | None = None,
    as_of: date | None = None,
) -> Any:
    """The findings, the overdue first and then the worst."""
    require_ever_stored(client.site, tag or ())
    # The plant unit of a past day may be gone by now.
    unit = plant_unit if as_of else meant_unit(client.site, plant_unit)
    chosen = {"plant_unit": unit, "rule": meant_rule(client.site, rule), "status": status, "owner": owner}
    found = api.list_findings(client.site, tags=tag, states=state or UNCLOSED, as_of=as_of, **chosen)
    return window.of(found, lambda finding: finding.as_json())


@routes.get("/findings/{finding}", READ, response_model=Finding)
def read_finding(client: CurrentClient, finding: str, as_of: date | None = None) -> Any:
    """One finding, open or closed."""
    return api.read_finding(client.site, finding, as_of).as_json()


@routes.post("/findings/{finding}/assign", STAFF, response_model=Finding)
def assign_finding(client: CurrentClient, finding: str, order: Assignment) -> Any:
    """Gives a finding an owner, an action and a due date."""
    return api.assign_finding(client.site, finding, **order.model_dump()).as_json()


@routes.post("/findings/{finding}/accept", ENGINEER, response_model=Finding)
def request_acceptance(client: CurrentClient, finding: str, order: AcceptanceRequest) -> Any:
    """Asks to accept a finding as it stands."""
    return api.request_acceptance(client.site, finding, **order.model_dump()).as_json()


@routes.post("/findings/{finding}/approve", APPROVER, response_model=Finding)
def approve_acceptance(client: CurrentClient, finding: str, order: Decision) -> Any:
    """Puts somebody else's request in force."""
    return api.approve_acceptance(client.site, finding, order.reason, seen=order.seen).as_json()


@routes.post("/findings/{finding}/reject", APPROVER, response_model=Finding)
def reject_acceptance(client: CurrentClient, finding: str, order: Reason) -> Any:
    """Turns down somebody else's request."""
    return api.reject_acceptance(client.site, finding, order.reason).as_json()


@routes.post("/findings/{finding}/withdraw", STAFF, response_model=Finding)
def withdraw_acceptance(client: CurrentClient, finding: str, order: Reason) -> Any:
    """Takes back the request that waits, or else the acceptance in force."""
    return api.withdraw_acceptance(client.site, finding, order.reason).as_json()
