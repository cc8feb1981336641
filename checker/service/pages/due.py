"""What waits for somebody or has a date, and revalidation."""

from datetime import date

from starlette.responses import Response

from checker import api
from checker.changes.proposals import PENDING, RUNNING, WAITING
from checker.ledger import bodies
from checker.service.access.roles import APPROVER, READ
from checker.service.pages.paging import PageNumber, listing
from checker.service.pages.runs import started
from checker.service.web.answers import attempt, page, redirect
from checker.service.web.client import CurrentClient
from checker.service.web.long_routes import Long
from checker.service.web.routing import Routes

routes = Routes("/due")


@routes.get("", READ)
def due(client: CurrentClient) -> Response:
    """Decisions, actions, acceptances, temporary changes and revalidations."""
    site = client.site
    with site.reading():
        # Only a finding that somebody has acted on can have a date.
        tags = site.ledger.subjects(bodies.FINDING)
        findings, proposals = api.list_findings(site, tags=tags), api.list_proposals(site, states=PENDING)
        context = {"revalidations": api.revalidations_due(site), "signoffs": api.list_signoffs(site)}
    dated = (each for each in findings if each.acceptance or each.due)
    return page(
        client,
        "findings/due",
        proposals=[each for each in proposals if each.state == "open"],
        waiting=[each for each in proposals if each.state == WAITING],
        temporary=sorted((each for each in proposals if each.state in RUNNING), key=lambda each: each.ends or date.max),
        requests=[each for each in findings if each.request],
        dated=sorted(dated, key=lambda each: each.acceptance.expires if each.acceptance else each.due or date.max),
        **context,
    )


@routes.get("/sign-off", READ)
def sign_off_form(client: CurrentClient, unit: str = "", number: PageNumber = 1) -> Response:
    """What a sign-off would cover, and its form."""
    review = api.review_signoff(client.site, plant_unit=unit or None)
    return page(client, "findings/sign-off", review=review, listing=listing(review.findings, number))


@routes.post("/sign-off", APPROVER, long=Long("change", "Sign-off"))
def sign_off(client: CurrentClient) -> Response:
    """Revalidates a plant unit or the site, against the run that the form showed."""
    unit = client.text("unit")

    def act() -> Response:
        run = client.number("run") if client.text("run") else None
        signed = api.sign_off(client.site, client.text("statement"), plant_unit=unit or None, run=run)
        return redirect(client, "/due", f"Revalidation {signed.number} is logged, against run {signed.run}.")

    return attempt(client, act, lambda: sign_off_form(client, unit))


@routes.post("/check", APPROVER)
def check_for_signoff(client: CurrentClient) -> Response:
    """Starts the check that a sign-off needs."""
    return started(client, client.submit("check", signs_off=client.text("unit")))


@routes.post("/interval", APPROVER)
def set_interval(client: CurrentClient) -> Response:
    """Sets the years between revalidations."""

    def act() -> Response:
        api.set_interval(
            client.site, client.number("years"), client.text("reason"), plant_unit=client.text("unit") or None
        )
        return redirect(client, "/due", "The interval is logged.")

    return attempt(client, act, lambda: due(client))
