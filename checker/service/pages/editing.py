"""The form for a record. It shows what the change would move, and saves a proposal or a data entry."""

from typing import Any

from starlette.responses import Response

from checker import api
from checker.changes.data_entry import only_fills_blanks
from checker.changes.dropping import item_and_devices
from checker.register.amending import plan_amendment
from checker.service.access.roles import ENGINEER
from checker.service.current_record import read_current_record
from checker.service.errors import describe_error
from checker.service.pages.proposals import save_proposal
from checker.service.pages.record_form import Layout, Typed, blank, read_form, rearrange
from checker.service.web.answers import attempt, page, redirect
from checker.service.web.client import Client, CurrentClient
from checker.service.web.long_routes import Long
from checker.service.web.parameters import KindName
from checker.service.web.routing import Routes
from checker.service.web.templating import address
from checker.steps import Refused
from reports.wording import listed
from rules.engine.entered import STANDARD_ATMOSPHERE
from rules.errors import BadInput
from rules.judging import link_faults
from rules.kinds import KINDS
from rules.phrases import capitalised
from rules.physics.causes import CAUSES
from rules.records import RecordError, as_typed, parse_record
from rules.records.labels import label_of
from rules.records.models import MODELS
from rules.records.scrutiny import Remark

routes = Routes("/equipment")


class RecordForm:
    """The form of the record `tag`, or of a new one."""

    template = "changes/edit"

    def __init__(self, client: Client, tag: str, kind: str) -> None:
        self.client, self.tag = client, tag
        self.present = read_current_record(client.service, tag) if tag else None
        self.kind = self.present.standing.kind if self.present else kind
        self.faults: list[Remark] = []
        self.assessment: api.Assessment | None = None
        self.fills_blanks = False

    def show(self, typed: Typed) -> Response:
        """The form with these values."""
        wanted = {path for verdict in self.present.verdicts for path in verdict.missing} if self.present else set()
        context: dict[str, Any] = {
            name: getattr(self, name) for name in ("tag", "kind", "faults", "assessment", "fills_blanks")
        }
        revision = self.client.text("revision") or (self.present.revision.entry if self.present else "")
        context["labels"] = {path: capitalised(label_of(path, typed, self.kind)) for path, _ in self.faults}
        root = Layout(self.faults, wanted).part(MODELS[self.kind], typed)
        return page(self.client, self.template, root=root, revision=revision, **context, **self.besides(typed))

    def besides(self, typed: Typed) -> dict[str, Any]:
        """What else the template needs."""
        return {"noun": KINDS[self.kind].one.partition(" ")[2]}

    def change(self, typed: Typed) -> api.Change:
        """What the values would change. Raises BadInput, and keeps the faults, if they cannot be stored."""
        site = self.client.site
        if self.present and self.client.text("revision") != str(self.present.revision.entry):
            raise Refused(
                f"{self.present.revision.by} has changed {self.tag} since you opened this form, and your proposal "
                "would undo that. Open the form again from the record's page."
            )
        atmosphere = api.site_settings(site).get("atmosphere", STANDARD_ATMOSPHERE)
        try:
            record = parse_record(self.kind, typed | ({"tag": self.tag} if self.tag else {}), atmosphere)
        except RecordError as error:
            self.faults = error.faults
        else:
            amendment = plan_amendment(site, [record])
            awaited = amendment.before.get(record["tag"], {}).get("discharges_to")
            faults = link_faults(amendment.after, lambda header: header == awaited)
            self.faults = [Remark(f.path, f.message) for f in faults if f.tag == record["tag"]]
            if not (self.tag or amendment.added):
                self.faults.append(Remark("tag", "the register already has this tag; edit that record instead"))
        if self.faults:
            raise BadInput("Nothing was saved. Correct these, which are also marked above:")
        return api.Change([record])

    def act(self, typed: Typed) -> Response:
        """Previews the change, or saves it."""
        change = self.change(typed)
        self.fills_blanks = bool(self.present and only_fills_blanks(self.present.revision.record, change.records[0]))
        if self.client.text("step") == "enter" and self.client.text("source").strip():
            api.enter_records(
                self.client.site, change.records, self.client.text("source"), progress=self.client.progress
            )
            return redirect(self.client, address("/equipment", tag=self.tag), "The values are logged and checked.")
        self.assessment = api.assess_change(self.client.site, change, progress=self.client.progress)
        if self.client.text("step") == "enter":
            raise BadInput("Give the source of the values, such as a drawing.")
        return save_proposal(self.client, change) if self.client.text("step") == "propose" else self.show(typed)


@routes.get("/edit", ENGINEER)
def edit_form(client: CurrentClient, tag: str = "", kind: KindName = "device", cause: str = "") -> Response:
    """With the record as it is, or empty. A device gains a scenario for the `cause`."""
    form = RecordForm(client, tag, kind)
    typed = as_typed(form.present.revision.record) if form.present else blank(MODELS[kind])
    if cause in CAUSES and form.kind == "device":
        typed.setdefault("scenarios", []).append({"name": capitalised(CAUSES[cause].label), "cause": cause})
    return form.show(typed)


@routes.post("/edit", ENGINEER, long=Long("change", "Change of a record"))
def edit(client: CurrentClient, tag: str = "", kind: KindName = "device") -> Response:
    """Adds or removes a pipe or a scenario, shows what would move, or saves the proposal."""
    form = RecordForm(client, tag, kind)
    fields = {name: value.replace("\r\n", "\n") for name, value in client.form.items() if isinstance(value, str)}
    typed = read_form(MODELS[form.kind], fields)
    if client.text("add") or client.text("remove"):
        rearrange(MODELS[form.kind], typed, client.text("add"), client.text("remove"))
        return form.show(typed)
    return attempt(client, lambda: form.act(typed), lambda: form.show(typed))


@routes.get("/retire", ENGINEER, long=Long("assessment", "Preview of retiring {tag}"))
def retirement_form(client: CurrentClient, tag: str, with_item: bool = False) -> Response:
    """What taking the record out of service would move; or a device `with_item`, the item that it protects."""
    read_current_record(client.service, tag)
    assessment, together = None, item_and_devices(client.site, tag)
    retired = together if with_item else [tag]
    try:
        assessment = api.assess_change(client.site, api.Change(retired=retired), progress=client.progress)
    except BadInput as error:
        client.error = describe_error(error)
    context: dict[str, Any] = {
        "assessment": assessment,
        "notices": [],
        "item": together[0] if retired != together else "",
    }
    return page(client, "changes/propose", heading=f"Retire {listed(retired, 4)}", **context)


@routes.post("/retire", ENGINEER, long=Long("change", "Proposal to retire {tag}"))
def propose_retirement(client: CurrentClient, tag: str, with_item: bool = False) -> Response:
    """Saves the proposal."""
    change = api.Change(retired=item_and_devices(client.site, tag) if with_item else [tag])
    return attempt(client, lambda: save_proposal(client, change), lambda: retirement_form(client, tag, with_item))
