"""Uploads: a preview of how the files are read, and then either an import with its check or a proposal."""

from itertools import groupby

from starlette.responses import Response

from checker import api
from checker.register.amending import require_applicable
from checker.register.importing import plan_import
from checker.service.access.roles import ENGINEER
from checker.service.jobs.files import keep_files, single, uploaded_change, uploaded_files
from checker.service.pages.proposals import save_proposal
from checker.service.pages.runs import started
from checker.service.web.answers import attempt, page, redirect
from checker.service.web.client import CurrentClient
from checker.service.web.routing import Routes
from rules.errors import BadInput

routes = Routes("/uploads")


@routes.get("", ENGINEER)
def upload_form(client: CurrentClient) -> Response:
    """The form."""
    return page(client, "changes/upload")


@routes.post("", ENGINEER, uploads=True)
def upload(client: CurrentClient) -> Response:
    """Keeps the files for a day. Nothing goes into the register yet."""

    def act() -> Response:
        files = client.files("files", "mapping")
        if not files["files"]:
            raise BadInput("Choose a file to upload.")
        return redirect(client, f"/uploads/{keep_files(client.workspace, client.person.name, files)}")

    return attempt(client, act, lambda: upload_form(client))


@routes.post("/remedy", ENGINEER)
def take_remedy(client: CurrentClient) -> Response:
    """Treats a remedy's records as an upload, to be proposed."""
    files = {"files": [("remedy.yaml", client.text("records").encode(errors="replace"))]}
    return redirect(client, f"/uploads/{keep_files(client.workspace, client.person.name, files)}/change")


@routes.get("/{batch}", ENGINEER)
def preview(client: CurrentClient, batch: str) -> Response:
    """How the files were read, and what importing them would do. Faulty records are listed beside the sound."""
    site, files = client.site, uploaded_files(client.workspace, batch, client.person.name)

    def show() -> Response:
        intake = api.read_intake(site, files["files"], mapping=single(files, "mapping"), skip_bad=True)
        imported, needs_proposal = plan_import(site, intake, skip_bad=True, keep_approved=True), False
        try:
            require_applicable(site, imported.amendment)
        except BadInput:
            needs_proposal = True
        sheets = [(sheet, list(columns)) for sheet, columns in groupby(intake.columns, lambda column: column[:2])]
        context = {"imported": imported, "sheets": sheets, "needs_proposal": needs_proposal}
        context["may_undo"] = api.site_policy(site).direct_changes
        return page(client, "changes/preview", batch=batch, **context)

    return attempt(client, show, lambda: upload_form(client))


@routes.post("/{batch}/check", ENGINEER)
def import_and_check(client: CurrentClient, batch: str) -> Response:
    """Starts the import and its check."""
    files = uploaded_files(client.workspace, batch, client.person.name)
    options = {"skip_bad": bool(client.text("skip_bad")), "keep_approved": not client.text("undo")}
    return started(client, client.submit("check", files, **options))


@routes.get("/{batch}/change", ENGINEER)
def change_form(client: CurrentClient, batch: str, undo: bool = False) -> Response:
    """What the files would move. Approved values are kept, unless they are to `undo` them."""
    files = uploaded_files(client.workspace, batch, client.person.name)
    change, notices = uploaded_change(client.site, files, keep_approved=not undo)
    assessment = api.assess_change(client.site, change)
    return page(client, "changes/propose", heading="Propose a change", assessment=assessment, notices=notices)


@routes.post("/{batch}/change", ENGINEER)
def propose(client: CurrentClient, batch: str, undo: bool = False) -> Response:
    """Saves the proposal."""
    files = uploaded_files(client.workspace, batch, client.person.name)
    change = uploaded_change(client.site, files, keep_approved=not undo)[0]
    return attempt(client, lambda: save_proposal(client, change), lambda: change_form(client, batch, undo))
