"""The audit trail, the signer, and verification."""

from typing import Annotated, Any

from fastapi import File, UploadFile
from starlette.responses import Response

from checker import api
from checker.ledger.succession import describe_identity
from checker.service import downloads
from checker.service.access.roles import READ
from checker.service.api.answers import Job
from checker.service.api.conventions import A_FILE, Answer, Page, Paging, api_routes
from checker.service.web.visit import Visiting, read_uploads

routes = api_routes("Ledger")

Certificates = Annotated[list[UploadFile], File(default_factory=list, description="Further signers to trust.")]


class Deed(Answer):
    """An entry of the ledger, in a line."""

    entry: int
    at: str
    by: str
    kind: str
    summary: str


class Identity(Answer):
    """Who signs the ledger and the reports."""

    subject: str
    issuer: str
    self_signed: bool
    fingerprint: str
    expires: str
    key_present: bool
    former: list[str]


@routes.get("/log", READ, response_model=Page[Deed])
def audit_trail(visit: Visiting, window: Paging, kind: str | None = None, by: str | None = None) -> Any:
    """Who did what and when, latest first."""
    deeds, total = api.audit_trail(visit.site.ledger, kind=kind, by=by, **window._asdict())
    return window.holding([deed._asdict() for deed in deeds], total)


@routes.get("/identity", READ, response_model=Identity)
def identity(visit: Visiting) -> Any:
    """The present signer."""
    return describe_identity(visit.site)


@routes.get("/identity/certificate", READ, response_class=Response, responses=A_FILE)
def certificate(visit: Visiting) -> Response:
    """The signer's certificate as PEM, for `verify --trust`."""
    return downloads.certificate(visit)


@routes.post("/verifications/report", READ, uploads=True, status_code=202, response_model=Job)
def verify_report(visit: Visiting, report: UploadFile, trust: Certificates) -> Any:
    """Verifies a signed PDF, also against this ledger."""
    return vars(visit.submit("verification", read_uploads(report=[report], trust=trust), of="report"))


@routes.post("/verifications/ledger", READ, status_code=202, response_model=Job)
def verify_ledger(visit: Visiting, trust: Certificates) -> Any:
    """Verifies every entry, checkpoint and index of the ledger."""
    return vars(visit.submit("verification", read_uploads(trust=trust), of="ledger"))
