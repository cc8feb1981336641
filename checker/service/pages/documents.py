"""Attached documents: a record's list, attaching, withdrawing and downloading."""

from starlette.responses import Response

from checker import api
from checker.service import downloads
from checker.service.access.roles import READ, STAFF
from checker.service.current_record import read_current_record
from checker.service.web.answers import page, redirect
from checker.service.web.client import CurrentClient
from checker.service.web.routing import Routes
from checker.service.web.templating import address
from rules.errors import BadInput

routes = Routes()


@routes.get("/equipment/documents", READ)
def of_record(client: CurrentClient, tag: str) -> Response:
    """Those of a record, with those of its tests, proposals and acceptances."""
    found = read_current_record(client.service, tag, client.units)
    return page(client, "equipment/documents", equipment=found, tag=found.standing.tag, tab="documents")


@routes.post("/documents", STAFF, uploads=True)
def attach(client: CurrentClient) -> Response:
    """Attaches the files to what the form names."""
    files = client.files("files")["files"]
    if not files:
        raise BadInput("Choose a file to attach.")
    with client.site.writing():
        for name, content in files:
            attached = api.attach_document(
                client.site,
                name,
                content,
                tag=client.text("tag") or None,
                test=client.day("test", "the test's date") if client.text("test") else None,
                proposal=client.number("proposal") if client.text("proposal") else None,
                acceptance=client.text("acceptance") or None,
                title=client.text("title"),
            )
    return redirect(client, _page_of(attached), "Attached.")


@routes.get("/documents/{document}/file", READ)
def download(client: CurrentClient, document: int) -> Response:
    """The file, to save."""
    return downloads.document(client, document)


@routes.post("/documents/withdraw", STAFF)
def withdraw(client: CurrentClient) -> Response:
    """Withdraws one."""
    withdrawn = api.withdraw_document(client.site, client.number("document"), client.text("reason"))
    return redirect(client, _page_of(withdrawn), "Withdrawn. It stays in the ledger.")


def _page_of(attachment: api.Attachment) -> str:
    if attachment.proposal:
        return f"/proposals/{attachment.proposal}"
    if attachment.finding:
        return f"/findings/{attachment.finding}"
    return address("/equipment/documents", tag=attachment.tags[0])
