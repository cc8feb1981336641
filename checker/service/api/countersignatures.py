"""Who has checked and who has approved a run."""

from typing import Any, Literal

from checker import api
from checker.service.access.roles import APPROVER, READ, STAFF
from checker.service.api.conventions import Answer, Page, Paging, Reason, api_routes
from checker.service.errors import looking_up
from checker.service.web.client import Client, CurrentClient

routes = api_routes("Runs and reports")


class Countersignature(Answer):
    """One person's word on a run, which its reports show."""

    run: int
    step: Literal["checked", "approved"]
    plant_unit: str | None
    by: str
    at: str
    statement: str
    entry: int


class Countersigning(Reason):
    """The reason says what was reviewed."""

    plant_unit: str | None = None
    """By default all that the run holds."""


@routes.get("/runs/{number}/countersignatures", READ, response_model=Page[Countersignature])
def list_countersignatures(client: CurrentClient, window: Paging, number: int) -> Any:
    """Earliest first."""
    with looking_up():
        api.read_run(client.site, number)
    return window.of(api.list_countersignatures(client.site, number), api.Countersignature.as_json)


@routes.post("/runs/{number}/checked", STAFF, status_code=201, response_model=Countersignature)
def mark_checked(client: CurrentClient, number: int, order: Countersigning) -> Any:
    """Logs that you have checked a run that somebody else made."""
    return _countersign(client, "checked", number, order)


@routes.post("/runs/{number}/approved", APPROVER, status_code=201, response_model=Countersignature)
def mark_approved(client: CurrentClient, number: int, order: Countersigning) -> Any:
    """Logs that you approve a run that somebody else made."""
    return _countersign(client, "approved", number, order)


def _countersign(client: Client, step: str, number: int, order: Countersigning) -> dict[str, Any]:
    with looking_up():
        api.read_run(client.site, number)
    return api.countersign(client.site, step, order.reason, run=number, plant_unit=order.plant_unit).as_json()
