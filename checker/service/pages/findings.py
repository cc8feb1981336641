"""Findings, and the steps that people take on them."""

from collections.abc import Callable
from typing import Annotated, Any

from fastapi import Path
from starlette.responses import Response

from checker import api
from checker.findings.finding import STATES
from checker.findings.tracking import UNCLOSED
from checker.runs.standing import plant_units
from checker.service.access.roles import APPROVER, ENGINEER, READ, STAFF, Access
from checker.service.pages.paging import PageNumber, listing
from checker.service.standing import read_equipment
from checker.service.web.answers import attempt, page, redirect
from checker.service.web.routing import Routes
from checker.service.web.visit import Visit, Visiting
from checker.steps import is_same_person, moment_of
from reports.calculation import Html, calculation_sheets
from rules.engine.verdict import OPEN_STATUSES

routes = Routes("/findings")


@routes.get("", READ)
def findings(
    visit: Visiting,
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
        found = api.list_findings(visit.site, states=[state] if state else UNCLOSED, **chosen)
    else:
        found = visit.service.until_next_write(api.list_findings, as_of=moment_of(visit.site))
    return page(
        visit,
        "findings/findings",
        listing=listing(found, number),
        is_filtered=bool(state or chosen),
        plant_units=visit.service.until_next_write(plant_units),
        states=STATES,
        statuses=OPEN_STATUSES,
    )


@routes.get("/{finding}", READ)
def finding_page(visit: Visiting, name: Annotated[str, Path(alias="finding")]) -> Response:
    """A finding with its calculation sheet, and the steps that are open to this person."""
    with visit.site.reading():
        finding = api.read_finding(visit.site, name)
        reading = None if finding.closed else read_equipment(visit.service, finding.verdict.tag, visit.units).reading
    judged = [each for each in reading.verdicts if each.key == finding.verdict.key] if reading else []
    sheets = list(calculation_sheets(reading, judged, Html)) if reading else []
    is_author = bool(finding.request and is_same_person(finding.request.request.by, visit.person.name))
    return page(visit, "findings/finding", finding=finding, sheets=sheets, is_author=is_author)


def _step(name: str, access: Access, done: str, take: Callable[[Visit, str, str], api.Finding]) -> None:
    @routes.post(f"/{{finding}}/{name}", access)
    def step(visit: Visiting, finding: str) -> Response:
        def act() -> Response:
            return redirect(visit, f"/findings/{take(visit, finding, visit.text('reason')).id}", done)

        return attempt(visit, act, lambda: finding_page(visit, finding))


def _assign(visit: Visit, name: str, reason: str) -> api.Finding:
    owner, action, due = visit.text("owner"), visit.text("action"), visit.day("due", "the due date")
    return api.assign_finding(visit.site, name, owner=owner, action=action, due=due, reason=reason)


def _request(visit: Visit, name: str, reason: str) -> api.Finding:
    analysis, expires = visit.text("analysis"), visit.day("expires", "the expiry")
    return api.request_acceptance(visit.site, name, reason=reason, analysis=analysis, expires=expires)


_step("assign", STAFF, "Assigned.", _assign)
_step("accept", ENGINEER, "Requested. Somebody else must now approve it.", _request)
_step(
    "approve",
    APPROVER,
    "The acceptance is in force.",
    lambda visit, *given: api.approve_acceptance(visit.site, *given, seen=visit.number("seen")),
)
_step("reject", APPROVER, "Rejected.", lambda visit, *given: api.reject_acceptance(visit.site, *given))
_step("withdraw", STAFF, "Withdrawn.", lambda visit, *given: api.withdraw_acceptance(visit.site, *given))
