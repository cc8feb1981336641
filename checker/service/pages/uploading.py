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
from checker.service.web.routing import Routes
from checker.service.web.visit import Visiting
from rules.errors import BadInput

routes = Routes("/uploads")


@routes.get("", ENGINEER)
def upload_form(visit: Visiting) -> Response:
    """The form."""
    return page(visit, "changes/upload")


@routes.post("", ENGINEER, uploads=True)
def upload(visit: Visiting) -> Response:
    """Keeps the files for a day. Nothing goes into the register yet."""

    def act() -> Response:
        files = visit.files("files", "mapping")
        if not files["files"]:
            raise BadInput("Choose a file to upload.")
        return redirect(visit, f"/uploads/{keep_files(visit.workspace, visit.person.name, files)}")

    return attempt(visit, act, lambda: upload_form(visit))


@routes.post("/remedy", ENGINEER)
def take_remedy(visit: Visiting) -> Response:
    """Treats a remedy's records as an upload, to be proposed."""
    files = {"files": [("remedy.yaml", visit.text("records").encode(errors="replace"))]}
    return redirect(visit, f"/uploads/{keep_files(visit.workspace, visit.person.name, files)}/change")


@routes.get("/{batch}", ENGINEER)
def preview(visit: Visiting, batch: str) -> Response:
    """How the files were read, and what importing them would do. Faulty records are listed beside the sound."""
    site, files = visit.site, uploaded_files(visit.workspace, batch, visit.person.name)

    def show() -> Response:
        intake = api.read_intake(site, files["files"], mapping=single(files, "mapping"), skip_bad=True)
        imported, needs_proposal = plan_import(site, intake, skip_bad=True), False
        try:
            require_applicable(site, imported.amendment)
        except BadInput:
            needs_proposal = True
        sheets = [(sheet, list(columns)) for sheet, columns in groupby(intake.columns, lambda column: column[:2])]
        context = {"imported": imported, "sheets": sheets, "needs_proposal": needs_proposal}
        return page(visit, "changes/preview", batch=batch, **context)

    return attempt(visit, show, lambda: upload_form(visit))


@routes.post("/{batch}/check", ENGINEER)
def import_and_check(visit: Visiting, batch: str) -> Response:
    """Starts the import and its check."""
    files = uploaded_files(visit.workspace, batch, visit.person.name)
    return started(visit, visit.submit("check", files, skip_bad=bool(visit.text("skip_bad"))))


@routes.get("/{batch}/change", ENGINEER)
def change_form(visit: Visiting, batch: str) -> Response:
    """What the files would move."""
    files = uploaded_files(visit.workspace, batch, visit.person.name)
    change, notices = uploaded_change(visit.site, files)
    assessment = api.assess_change(visit.site, change)
    return page(visit, "changes/propose", heading="Propose a change", assessment=assessment, notices=notices)


@routes.post("/{batch}/change", ENGINEER)
def propose(visit: Visiting, batch: str) -> Response:
    """Saves the proposal."""
    change = uploaded_change(visit.site, uploaded_files(visit.workspace, batch, visit.person.name))[0]
    return attempt(visit, lambda: save_proposal(visit, change), lambda: change_form(visit, batch))
