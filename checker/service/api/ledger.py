"""The audit trail, the signer, and verification."""

from typing import Annotated, Any

from fastapi import File, UploadFile
from starlette.responses import Response

from checker import api
from checker.service import downloads
from checker.service.access.roles import READ
from checker.service.api.answers import Job
from checker.service.api.conventions import A_FILE, Answer, Page, Paging, api_routes
from checker.service.web.client import CurrentClient, read_uploads
from checker.upkeep.signer import describe_identity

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
def audit_trail(client: CurrentClient, window: Paging, kind: str | None = None, by: str | None = None) -> Any:
    """Who did what and when, latest first."""
    deeds, total = api.audit_trail(client.site.ledger, kind=kind, by=by, **window._asdict())
    return window.holding([deed._asdict() for deed in deeds], total)


@routes.get("/identity", READ, response_model=Identity)
def identity(client: CurrentClient) -> Any:
    """The present signer."""
    return describe_identity(client.site)


@routes.get("/identity/certificate", READ, response_class=Response, responses=A_FILE)
def certificate(client: CurrentClient) -> Response:
    """The signer's certificate as PEM, for `verify --trust`."""
    return downloads.certificate(client)


@routes.post("/verifications/report", READ, uploads=True, status_code=202, response_model=Job)
def verify_report(client: CurrentClient, report: UploadFile, trust: Certificates) -> Any:
    """Verifies a signed PDF, also against this ledger."""
    return vars(client.submit("verification", read_uploads(report=[report], trust=trust), of="report"))


@routes.post("/verifications/ledger", READ, status_code=202, response_model=Job)
def verify_ledger(client: CurrentClient, trust: Certificates) -> Any:
    """Verifies every entry, checkpoint and index of the ledger."""
    return vars(client.submit("verification", read_uploads(trust=trust), of="ledger"))
