"""An auditor's pages: the trail, a past day, and verification."""

from collections import Counter
from datetime import date

from starlette.responses import Response

from checker import api
from checker.service import downloads
from checker.service.access.roles import READ
from checker.service.pages.paging import Listing, PageNumber, listing, window
from checker.service.pages.runs import started
from checker.service.web.answers import attempt, page
from checker.service.web.client import CurrentClient
from checker.service.web.routing import Routes
from checker.upkeep.signer import describe_identity
from rules.errors import BadInput

routes = Routes()

KINDS = ("account", "amendment", "finding", "identity", "policy", "proposal", "record", "report", "revalidation", "run")


@routes.get("/audit", READ)
def trail(client: CurrentClient, number: PageNumber = 1, kind: str = "", by: str = "") -> Response:
    """Who did what and when."""
    found = api.audit_trail(client.site.ledger, kind=kind or None, by=by.strip() or None, **window(number))
    return page(client, "audit/trail", listing=Listing(*found, number), kinds=KINDS)


@routes.get("/audit/as-of", READ)
def past_day(client: CurrentClient, day: date, number: PageNumber = 1) -> Response:
    """How the site stood at the end of a day."""
    past = api.state_as_of(client.site, day)
    counts = Counter(verdict.status for verdict in past.verdicts)
    return page(client, "audit/as-of", past=past, counts=counts, listing=listing(past.findings, number))


@routes.get("/verify", READ)
def verify_form(client: CurrentClient) -> Response:
    """Where a PDF is dropped."""
    return page(client, "audit/verify", signer=describe_identity(client.site))


@routes.post("/verify", READ, uploads=True)
def verify_report(client: CurrentClient) -> Response:
    """Starts verifying a report."""

    def act() -> Response:
        files = client.files("report", "trust")
        if not files["report"]:
            raise BadInput("Choose the PDF to verify.")
        return started(client, client.submit("verification", files, of="report"))

    return attempt(client, act, lambda: verify_form(client))


@routes.post("/verify/ledger", READ)
def verify_ledger(client: CurrentClient) -> Response:
    """Starts verifying the whole ledger."""
    return started(client, client.submit("verification", of="ledger"))


@routes.get("/verify/certificate", READ)
def certificate(client: CurrentClient) -> Response:
    """The signer's certificate, for verifying elsewhere."""
    return downloads.certificate(client)
