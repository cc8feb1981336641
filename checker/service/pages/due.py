"""What waits for somebody or has a date, and revalidation."""

from datetime import date

from starlette.responses import Response

from checker import api
from checker.changes.proposals import PENDING
from checker.service.access.roles import APPROVER, READ
from checker.service.web.answers import attempt, page, redirect
from checker.service.web.routing import Routes
from checker.service.web.visit import Visiting

routes = Routes("/due")


@routes.get("", READ)
def due(visit: Visiting) -> Response:
    """Decisions, actions, acceptances, temporary changes and revalidations."""
    site = visit.site
    with site.reading():
        # Only a finding that somebody has acted on can have a date.
        tags = [row[0] for row in site.database.rows("SELECT DISTINCT subject FROM entries WHERE kind = 'finding'")]
        findings, proposals = api.list_findings(site, tags=tags), api.list_proposals(site, states=PENDING)
        context = {"revalidations": api.revalidations_due(site), "signoffs": api.list_signoffs(site)}
    dated = (each for each in findings if each.acceptance or each.due)
    return page(
        visit,
        "findings/due",
        proposals=[each for each in proposals if each.state == "open"],
        temporary=sorted((each for each in proposals if each.state != "open"), key=lambda each: each.ends or date.max),
        requests=[each for each in findings if each.request],
        dated=sorted(dated, key=lambda each: each.acceptance.expires if each.acceptance else each.due or date.max),
        **context,
    )


@routes.post("/sign-off", APPROVER)
def sign_off(visit: Visiting) -> Response:
    """Revalidates a plant unit or the site."""

    def act() -> Response:
        signed = api.sign_off(visit.site, visit.text("statement"), plant_unit=visit.text("unit") or None)
        return redirect(visit, "/due", f"Revalidation {signed.number} is logged, against run {signed.run}.")

    return attempt(visit, act, lambda: due(visit))


@routes.post("/interval", APPROVER)
def set_interval(visit: Visiting) -> Response:
    """Sets the years between revalidations."""

    def act() -> Response:
        api.set_interval(visit.site, visit.number("years"), visit.text("reason"), plant_unit=visit.text("unit") or None)
        return redirect(visit, "/due", "The interval is logged.")

    return attempt(visit, act, lambda: due(visit))
