"""An item's cause checklist on one screen. It is the record's form, with only the reasons to exclude causes."""

from typing import Any

from starlette.responses import Response

from checker import api
from checker.register.protected import item_with_devices
from checker.runs.profile_in_force import profile_in_force
from checker.service.access.roles import ENGINEER
from checker.service.current_record import read_current_record
from checker.service.pages.editing import RecordForm
from checker.service.pages.record_form import Typed, read_form
from checker.service.web.answers import attempt, redirect
from checker.service.web.client import Client, CurrentClient
from checker.service.web.long_routes import Long
from checker.service.web.routing import Routes
from checker.service.web.templating import address
from rules.errors import BadInput
from rules.judging.checklist import Answer, checklists, copied_exclusions
from rules.records import as_typed
from rules.records.models import MODELS
from rules.records.spelling import is_nothing

routes = Routes("/equipment")

MOST_OFFERED = 500
"""Tags that are offered as like items. Any other can be typed."""


class ChecklistForm(RecordForm):
    """The checklist of the item `tag`."""

    template = "changes/checklist"

    def __init__(self, client: Client, tag: str) -> None:
        super().__init__(client, tag, "equipment")
        self.item, *self.devices = item_with_devices(client.site, tag)
        self.copied: dict[str, str] = {}

    def with_reasons(self, reasons: Typed) -> Typed:
        """The record as typed, with these reasons in place of its own. `TBD` leaves a cause open."""
        return as_typed(self.item) | {"not_credible": {c: text for c, text in reasons.items() if not is_nothing(text)}}

    def answers(self, typed: Typed) -> list[Answer]:
        """The checklist with the reasons that stand in the form."""
        item = self.item | {"not_credible": typed.get("not_credible", {})}
        return checklists([item, *self.devices], profile_in_force(self.client.site))[self.tag]

    def besides(self, typed: Typed) -> dict[str, Any]:
        """The checklist, and the items to copy from."""
        others = api.list_standing(self.client.site, kind="equipment", limit=MOST_OFFERED).rows
        return {
            "answers": self.answers(typed),
            "devices": [device["tag"] for device in self.devices if device.get("role") != "spare"],
            "others": [other for other in others if other.tag != self.tag],
            "copied": self.copied,
        }

    def copy(self, typed: Typed) -> Response:
        """Fills the open causes with the reasons of a like item, to be reviewed."""
        if not (like := self.client.text("like")):
            raise BadInput("Enter the tag of the item whose reasons you want to copy.")
        self.copied = copied_exclusions(self.answers(typed), item_with_devices(self.client.site, like)[0])
        if not self.copied:
            raise BadInput(f"{like} excludes none of the causes that are open here.")
        return self.show(self.with_reasons(typed["not_credible"] | self.copied))


@routes.get("/causes", ENGINEER)
def checklist_form(client: CurrentClient, tag: str) -> Response:
    """With the reasons as they are. Another kind of record has none, and shows its own page."""
    if read_current_record(client.service, tag).standing.kind != "equipment":
        return redirect(client, address("/equipment", tag=tag))
    form = ChecklistForm(client, tag)
    return form.show(as_typed(form.item))


@routes.post("/causes", ENGINEER, long=Long("change", "Causes of {tag}"))
def checklist(client: CurrentClient, tag: str) -> Response:
    """Copies reasons, previews the change, or saves it."""
    form = ChecklistForm(client, tag)
    fields = {name: value.replace("\r\n", "\n") for name, value in client.form.items() if isinstance(value, str)}
    typed = form.with_reasons(read_form(MODELS["equipment"], fields).get("not_credible", {}))
    step = form.copy if client.text("step") == "copy" else form.act
    return attempt(client, lambda: step(typed), lambda: form.show(typed))
