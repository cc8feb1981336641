"""Revalidations, and how the site stood on a past day."""

from datetime import date
from typing import Any

from checker import api
from checker.changes.proposals import Proposal
from checker.revalidation.schedule import Due
from checker.revalidation.signoffs import SignOff
from checker.service.access.roles import APPROVER, READ
from checker.service.api.answers import Job, Skipped, Verdict
from checker.service.api.conventions import Answer, Order, Page, Paging, Reason, Tags, api_routes
from checker.service.api.findings import Finding
from checker.service.web.client import CurrentClient

routes = api_routes("Revalidation")


class Statement(Order):
    """A sign-off of a plant unit, or without one of the whole site."""

    statement: str
    plant_unit: str | None = None
    run: int | None = None
    """By default the latest that holds all its records."""


class Review(Answer):
    """What a sign-off would cover."""

    plant_unit: str | None
    run: int | None
    records: int
    summary: str
    findings: Page[Finding]
    unchecked: list[str]
    skipped: list[Skipped]
    stale: list[str]
    """Why the run cannot be signed off. A check cures these."""
    barred: list[str]
    """What the site's policy asks for first."""


class Interval(Reason):
    """The years between revalidations: of a plant unit, or of all that have no interval of their own."""

    years: int
    plant_unit: str | None = None


class PastState(Answer):
    """All as it was logged by the end of a day in UTC. `offset` and `limit` apply to each page in it."""

    day: date
    site: dict[str, Any]
    run: int | None
    not_judged: list[str]
    revisions: Page[dict[str, Any]]
    verdicts: Page[Verdict]
    findings: Page[Finding]
    proposals: list[Proposal]
    revalidations: list[Due]


@routes.get("/revalidations/due", READ, response_model=Page[Due])
def revalidations_due(client: CurrentClient, window: Paging, as_of: date | None = None) -> Any:
    """How each plant unit stands, the most pressing first."""
    return window.of(api.revalidations_due(client.site, as_of=as_of))


@routes.get("/revalidations", READ, response_model=Page[SignOff])
def list_signoffs(client: CurrentClient, window: Paging) -> Any:
    """The sign-offs, latest first."""
    return window.of(api.list_signoffs(client.site))


@routes.get("/revalidations/preview", READ, response_model=Review)
def review_signoff(client: CurrentClient, window: Paging, plant_unit: str | None = None, run: int | None = None) -> Any:
    """What you would sign, and what stands in the way."""
    review = api.review_signoff(client.site, plant_unit=plant_unit, run=run)
    return review.as_json() | {"findings": window.of(review.findings, lambda finding: finding.as_json())}


@routes.post("/revalidations/check", APPROVER, status_code=202, response_model=Job)
def check_for_signoff(client: CurrentClient) -> Any:
    """Checks the whole register under the profile in force, as a sign-off needs."""
    return vars(client.submit("check", signs_off=""))


@routes.post("/revalidations", APPROVER, status_code=201)
def sign_off(client: CurrentClient, order: Statement) -> SignOff:
    """Revalidates against a run that is current."""
    return api.sign_off(client.site, **order.model_dump())


@routes.on(["PUT"], "/revalidations/interval", APPROVER)
def set_interval(client: CurrentClient, order: Interval) -> Interval:
    """Sets the years between revalidations."""
    api.set_interval(client.site, **order.model_dump())
    return order


@routes.get("/as-of/{day}", READ, response_model=PastState)
def state_as_of(client: CurrentClient, window: Paging, day: date, tag: Tags = None) -> Any:
    """How the site, or some of its records, stood at the end of a day."""
    past = api.state_as_of(client.site, day, tag)
    return vars(past) | {
        "revisions": window.of(list(past.revisions.values()), lambda revision: revision.as_evidence()),
        "verdicts": window.of(past.verdicts, lambda verdict: verdict.as_json()),
        "findings": window.of(past.findings, lambda finding: finding.as_json()),
    }
