"""An auditor's pages: the trail, a past day, and verification."""

from collections import Counter
from datetime import date

from starlette.responses import Response

from checker import api
from checker.ledger.succession import describe_identity
from checker.service import downloads
from checker.service.access.roles import READ
from checker.service.pages.paging import Listing, PageNumber, listing, window
from checker.service.pages.runs import started
from checker.service.web.answers import attempt, page
from checker.service.web.routing import Routes
from checker.service.web.visit import Visiting
from rules.errors import BadInput

routes = Routes()

KINDS = ("account", "amendment", "finding", "identity", "policy", "proposal", "record", "report", "revalidation", "run")


@routes.get("/audit", READ)
def trail(visit: Visiting, number: PageNumber = 1, kind: str = "", by: str = "") -> Response:
    """Who did what and when."""
    found = api.audit_trail(visit.site.ledger, kind=kind or None, by=by.strip() or None, **window(number))
    return page(visit, "audit/trail", listing=Listing(*found, number), kinds=KINDS)


@routes.get("/audit/as-of", READ)
def past_day(visit: Visiting, day: date, number: PageNumber = 1) -> Response:
    """How the site stood at the end of a day."""
    past = api.state_as_of(visit.site, day)
    counts = Counter(verdict.status for verdict in past.verdicts)
    return page(visit, "audit/as-of", past=past, counts=counts, listing=listing(past.findings, number))


@routes.get("/verify", READ)
def verify_form(visit: Visiting) -> Response:
    """Where a PDF is dropped."""
    return page(visit, "audit/verify", signer=describe_identity(visit.site))


@routes.post("/verify", READ, uploads=True)
def verify_report(visit: Visiting) -> Response:
    """Starts verifying a report."""

    def act() -> Response:
        files = visit.files("report", "trust")
        if not files["report"]:
            raise BadInput("Choose the PDF to verify.")
        return started(visit, visit.submit("verification", files, of="report"))

    return attempt(visit, act, lambda: verify_form(visit))


@routes.post("/verify/ledger", READ)
def verify_ledger(visit: Visiting) -> Response:
    """Starts verifying the whole ledger."""
    return started(visit, visit.submit("verification", of="ledger"))


@routes.get("/verify/certificate", READ)
def certificate(visit: Visiting) -> Response:
    """The signer's certificate, for verifying elsewhere."""
    return downloads.certificate(visit)
