"""Attached documents."""

from datetime import date
from typing import Annotated, Any

from fastapi import Form, UploadFile
from starlette.responses import Response

from checker import api
from checker.service import downloads
from checker.service.access.roles import READ, STAFF
from checker.service.api.conventions import A_FILE, Answer, Page, Paging, Reason, Tags, api_routes
from checker.service.api.filters import require_ever_stored
from checker.service.web.client import CurrentClient
from checker.steps import Step

routes = api_routes("Documents")


class Attachment(Answer):
    """A file that is attached to a record, a test, a proposal or an acceptance."""

    number: int
    name: str
    title: str
    sha256: str
    size: int
    belongs_to: str
    tags: list[str]
    test: date | None
    proposal: int | None
    finding: str | None
    by: str
    at: str
    withdrawn: Step | None


@routes.get("/documents", READ, response_model=Page[Attachment])
def list_documents(
    client: CurrentClient, window: Paging, tag: Tags = None, proposal: int | None = None, withdrawn: bool = False
) -> Any:
    """The attached documents, oldest first. With `withdrawn`, those are listed too."""
    require_ever_stored(client.site, tag or ())
    found = api.list_documents(client.site, tags=tag, proposal=proposal, withdrawn=withdrawn)
    return window.of(found, lambda each: each.as_json())


@routes.post("/documents", STAFF, uploads=True, status_code=201, response_model=Attachment)
def attach_document(
    client: CurrentClient,
    file: UploadFile,
    tag: Annotated[str | None, Form()] = None,
    test: Annotated[date | None, Form(description="With `tag`: the date of one of its tests.")] = None,
    proposal: Annotated[int | None, Form()] = None,
    acceptance: Annotated[str | None, Form(description="The id of a finding that has one.")] = None,
    title: Annotated[str, Form()] = "",
) -> Any:
    """Attaches a file of up to 50 MB to one of `tag`, `proposal` and `acceptance`."""
    name, content = file.filename or "", file.file.read()
    return api.attach_document(
        client.site, name, content, tag=tag, test=test, proposal=proposal, acceptance=acceptance, title=title
    ).as_json()


@routes.get("/documents/{document}/file", READ, response_class=Response, responses=A_FILE)
def read_document(client: CurrentClient, document: int) -> Response:
    """The file, as a download."""
    return downloads.document(client, document)


@routes.post("/documents/{document}/withdraw", STAFF, response_model=Attachment)
def withdraw_document(client: CurrentClient, document: int, order: Reason) -> Any:
    """Marks a document as wrong or superseded. It stays in the ledger."""
    return api.withdraw_document(client.site, document, order.reason).as_json()
