"""Findings, and the steps that people take on them."""

from collections.abc import Callable
from typing import Annotated, Any

from fastapi import Path
from starlette.responses import Response

from checker import api
from checker.findings.finding import STATES
from checker.findings.tracking import UNCLOSED
from checker.runs.latest_results import plant_units
from checker.service.access.roles import APPROVER, ENGINEER, READ, STAFF, Access
from checker.service.current_record import read_current_record
from checker.service.pages.paging import PageNumber, listing
from checker.service.web.answers import attempt, page, redirect
from checker.service.web.client import Client, CurrentClient
from checker.service.web.routing import Routes
from checker.steps import is_same_person, moment_of
from reports.calculation import Html, calculation_sheets
from rules.engine.verdict import OPEN_STATUSES

routes = Routes("/findings")


@routes.get("", READ)
def findings(
    client: CurrentClient,
    number: PageNumber = 1,
    state: str = "",
    unit: str = "",
    rule: str = "",
    status: str = "",
    owner: str = "",
) -> Response:
    """The overdue first, and then the worst."""
    chosen: dict[str, Any] = {"plant_unit": unit, "rule": rule, "status": status, "owner": owner}
    chosen = {name: value for name, value in chosen.items() if value}
    if state or chosen:
        found = api.list_findings(client.site, states=[state] if state else UNCLOSED, **chosen)
    else:
        found = client.service.until_next_write(api.list_findings, as_of=moment_of(client.site))
    return page(
        client,
        "findings/findings",
        listing=listing(found, number),
        is_filtered=bool(state or chosen),
        plant_units=client.service.until_next_write(plant_units),
        states=STATES,
        statuses=OPEN_STATUSES,
    )


@routes.get("/{finding}", READ)
def finding_page(client: CurrentClient, name: Annotated[str, Path(alias="finding")]) -> Response:
    """A finding with its calculation sheet, and the steps that are open to this person."""
    with client.site.reading():
        finding = api.read_finding(client.site, name)
        reading = (
            None if finding.closed else read_current_record(client.service, finding.verdict.tag, client.units).reading
        )
    judged = [each for each in reading.verdicts if each.key == finding.verdict.key] if reading else []
    sheets = list(calculation_sheets(reading, judged, Html)) if reading else []
    is_author = bool(finding.request and is_same_person(finding.request.request.by, client.person.name))
    return page(client, "findings/finding", finding=finding, sheets=sheets, is_author=is_author)


def _step(name: str, access: Access, done: str, take: Callable[[Client, str, str], api.Finding]) -> None:
    @routes.post(f"/{{finding}}/{name}", access)
    def step(client: CurrentClient, finding: str) -> Response:
        def act() -> Response:
            return redirect(client, f"/findings/{take(client, finding, client.text('reason')).id}", done)

        return attempt(client, act, lambda: finding_page(client, finding))


def _assign(client: Client, name: str, reason: str) -> api.Finding:
    owner, action, due = client.text("owner"), client.text("action"), client.day("due", "the due date")
    return api.assign_finding(client.site, name, owner=owner, action=action, due=due, reason=reason)


def _request(client: Client, name: str, reason: str) -> api.Finding:
    analysis, expires = client.text("analysis"), client.day("expires", "the expiry")
    return api.request_acceptance(client.site, name, reason=reason, analysis=analysis, expires=expires)


_step("assign", STAFF, "Assigned.", _assign)
_step("accept", ENGINEER, "Requested. Somebody else must now approve it.", _request)
_step(
    "approve",
    APPROVER,
    "The acceptance is in force.",
    lambda client, *given: api.approve_acceptance(client.site, *given, seen=client.number("seen")),
)
_step("reject", APPROVER, "Rejected.", lambda client, *given: api.reject_acceptance(client.site, *given))
_step("withdraw", STAFF, "Withdrawn.", lambda client, *given: api.withdraw_acceptance(client.site, *given))
