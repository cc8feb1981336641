"""Uploads: a preview of how the files are read, and then either an import with its check or a proposal."""

from starlette.responses import Response

from checker import api
from checker.exporting.files import exported_drafts
from checker.intake import Fault, IntakeError
from checker.intake.sheets.headings.mapping import load_mapping
from checker.intake.sheets.headings.meaning import check_mapping
from checker.register.amending import require_applicable
from checker.register.importing import plan_import
from checker.register.mappings import recalled_mapping, remember_mapping
from checker.register.protected import draft_equipment
from checker.service.access.roles import ENGINEER
from checker.service.jobs.files import keep_files, single, uploaded_change, uploaded_files
from checker.service.pages.mapping_form import MappingForm, answered
from checker.service.pages.proposals import save_proposal
from checker.service.pages.runs import started
from checker.service.web.answers import attempt, download, page, redirect
from checker.service.web.client import CurrentClient
from checker.service.web.long_routes import Long
from checker.service.web.routing import Routes
from rules.errors import BadInput

routes = Routes("/uploads")


@routes.get("", ENGINEER)
def upload_form(client: CurrentClient) -> Response:
    """The form."""
    return page(client, "changes/upload")


@routes.post("", ENGINEER, uploads=True, long=Long("import", "Upload"))
def upload(client: CurrentClient) -> Response:
    """Keeps the files for a day. Nothing goes into the register yet."""

    def act() -> Response:
        files = client.files("files", "mapping")
        if not files["files"]:
            raise BadInput("Choose a file to upload.")
        if not files["mapping"] and (recalled := recalled_mapping(client.site, files["files"])):
            files["mapping"] = [recalled]
        return redirect(client, f"/uploads/{keep_files(client.workspace, client.person.name, files)}")

    return attempt(client, act, lambda: upload_form(client))


@routes.post("/remedy", ENGINEER)
def take_remedy(client: CurrentClient) -> Response:
    """Treats a remedy's records as an upload, to be proposed."""
    files = {"files": [("remedy.yaml", client.text("records").encode(errors="replace"))]}
    return redirect(client, f"/uploads/{keep_files(client.workspace, client.person.name, files)}/change")


@routes.post("/drafts", ENGINEER)
def take_drafts(client: CurrentClient) -> Response:
    """Treats as an upload the drafts of the items that devices name and the register lacks."""

    def act() -> Response:
        drafts, notices = draft_equipment(client.site)
        if not drafts:
            raise BadInput(" ".join(["There is nothing to draft.", *notices]))
        files = {"files": [("drafted-equipment.yaml", exported_drafts(client.site, "yaml", drafts))]}
        batch = keep_files(
            client.workspace, client.person.name, files | {"notices": [("", each.encode()) for each in notices]}
        )
        return redirect(
            client, f"/uploads/{batch}", "Drafted. After the import, answer each item's causes of overpressure."
        )

    return attempt(client, act, lambda: upload_form(client))


@routes.get("/{batch}", ENGINEER, long=Long("import", "Reading the files"))
def preview(client: CurrentClient, batch: str) -> Response:
    """How the files were read, and what importing them would do. Faulty records are listed beside the sound."""
    site, files = client.site, uploaded_files(client.workspace, batch, client.person.name)

    def show() -> Response:
        given, mapping = files["files"], single(files, "mapping")
        try:
            intake = api.read_intake(site, given, mapping=mapping, skip_bad=True, progress=client.progress)
        except IntakeError as error:
            if not error.sheets:
                raise
            form = MappingForm(given, mapping, error.sheets, error.columns, error.cells)
            response = page(client, "changes/unread", batch=batch, form=form, names=[name for name, _ in given])
            response.status_code = 422
            return response
        imported, needs_proposal = plan_import(site, intake, skip_bad=True, keep_approved=True), False
        imported.notices.extend(text.decode() for _, text in files.get("notices", ()))
        try:
            require_applicable(site, imported.amendment)
        except BadInput:
            needs_proposal = True
        late = [Fault(row["file"], row["place"], row["tag"], "", row["message"]) for row in imported.skipped]
        faults = intake.faults + late[len(intake.skipped) :]
        form = MappingForm(given, mapping, intake.sheets, intake.columns, faults, intake.records)
        context = {"imported": imported, "form": form, "needs_proposal": needs_proposal}
        context["may_undo"] = api.site_policy(site).direct_changes
        return page(client, "changes/preview", batch=batch, **context)

    return attempt(client, show, lambda: upload_form(client))


@routes.post("/{batch}/mapping", ENGINEER)
def read_again(client: CurrentClient, batch: str) -> Response:
    """Takes the meanings of columns and the corrections of cells, or starts afresh."""
    files = uploaded_files(client.workspace, batch, client.person.name)

    def act() -> Response:
        fields = {name: text for name, text in client.form.items() if isinstance(text, str)}
        mapping = answered({}, None) if client.text("afresh") else answered(fields, single(files, "mapping"))
        check_mapping(load_mapping(mapping))
        keep_files(client.workspace, client.person.name, files | {"mapping": [mapping]}, batch=batch)
        return redirect(client, f"/uploads/{batch}", "The files were read again.")

    return attempt(client, act, lambda: preview(client, batch))


@routes.get("/{batch}/mapping", ENGINEER)
def mapping_as_file(client: CurrentClient, batch: str) -> Response:
    """For the command line and the API."""
    mapping = single(uploaded_files(client.workspace, batch, client.person.name), "mapping")
    return download("mapping.yaml", mapping[1] if mapping else b"")


@routes.post("/{batch}/check", ENGINEER)
def import_and_check(client: CurrentClient, batch: str) -> Response:
    """Starts the import and its check."""
    files = uploaded_files(client.workspace, batch, client.person.name)
    options = {"skip_bad": bool(client.text("skip_bad")), "keep_approved": not client.text("undo")}
    remember_mapping(client.site, files["files"], single(files, "mapping"))
    return started(client, client.submit("check", files, **options))


@routes.get("/{batch}/change", ENGINEER, long=Long("assessment", "Preview of a change"))
def change_form(client: CurrentClient, batch: str, undo: bool = False) -> Response:
    """What the files would move. Approved values are kept, unless they are to `undo` them."""
    files = uploaded_files(client.workspace, batch, client.person.name)
    change, notices = uploaded_change(client.site, files, keep_approved=not undo)
    assessment = api.assess_change(client.site, change, progress=client.progress)
    return page(client, "changes/propose", heading="Propose a change", assessment=assessment, notices=notices)


@routes.post("/{batch}/change", ENGINEER, long=Long("change", "New proposal"))
def propose(client: CurrentClient, batch: str, undo: bool = False) -> Response:
    """Saves the proposal."""
    files = uploaded_files(client.workspace, batch, client.person.name)
    change = uploaded_change(client.site, files, keep_approved=not undo)[0]
    remember_mapping(client.site, files["files"], single(files, "mapping"))
    return attempt(client, lambda: save_proposal(client, change), lambda: change_form(client, batch, undo))
