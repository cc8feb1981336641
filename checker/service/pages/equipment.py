"""A record's pages. The first reads only the record itself; what costs more has a tab of its own.

The tag stands in the query, because it may hold any character.
"""

from typing import Any

from starlette.responses import Response

from checker import api
from checker.advice import advise, remedy_file
from checker.advice.remarks import listed_once, remedy_in_words
from checker.ledger import bodies
from checker.register.protected import item_with_devices
from checker.register.revisions import neighbourhood
from checker.runs.history import Judged, Revised
from checker.runs.latest_results import read_placings
from checker.runs.profile_in_force import profile_in_force
from checker.service.access.roles import READ
from checker.service.current_record import CurrentRecord, read_current_record
from checker.service.errors import looking_up
from checker.service.pages.record_form import Layout
from checker.service.web.answers import page, redirect
from checker.service.web.client import Client, CurrentClient
from checker.service.web.long_routes import Long
from checker.service.web.routing import Routes
from checker.service.web.templating import address
from checker.steps import NotFound
from reports.calculation import Html, calculation_sheets, in_reading_order
from reports.calculation.provenance import origin_of_record
from reports.design_basis import device_basis
from reports.drawings import figures_for, sketch_of
from reports.drawings.logged import sheets_of
from reports.item_basis import ItemBasis, nameplate
from rules.judging.checklist import checklists
from rules.judging.moves import EFFECTS, Move, move_of
from rules.records import as_typed
from rules.records.models import MODELS

routes = Routes("/equipment")

EFFORT = 10_000
"""How many records the search for remedies may judge while a person waits."""


def _tab(client: Client, name: str, found: CurrentRecord, **context: Any) -> Response:
    return page(client, f"equipment/{name}", equipment=found, tag=found.standing.tag, tab=name, **context)


@routes.get("", READ, brief=True)
def verdicts(client: CurrentClient, tag: str) -> Response:
    """The verdicts with a sketch, and an item's devices and causes. Of a retired record, its history."""
    with client.site.reading():
        try:
            found = read_current_record(client.service, tag, client.units)
        except NotFound:
            if not client.site.latest(bodies.RECORD, tag):
                raise
            return redirect(client, address("/equipment/history", tag=tag))
        accepted = api.acceptances_in_force(client.site, [tag])
        protection = _protection(client, tag) if found.standing.kind == "equipment" else {}
    worst = next((verdict.scenario for verdict in found.verdicts if verdict.scenario), "")
    sketch = found.reading and sketch_of(found.reading.results[tag], worst, client.units)
    items = (
        sheets_of(found.reading.results[tag])[0].tags("items")
        if found.standing.kind == "device" and found.reading
        else []
    )
    return _tab(client, "verdicts", found, accepted=accepted, sketch=sketch, items=items, **protection)


def _protection(client: Client, tag: str) -> dict[str, Any]:
    """An item with its devices and causes as they now are, and the figures of the devices' latest verdicts."""
    item, *records = item_with_devices(client.site, tag)
    devices = {record["tag"]: read_current_record(client.service, record["tag"], client.units) for record in records}
    bases = {device: device_basis(found.reading, device) for device, found in devices.items() if found.reading}
    return {
        "nameplate": nameplate(item, api.site_settings(client.site), client.units),
        "devices": devices,
        "basis": ItemBasis(checklists([item, *records], profile_in_force(client.site))[tag], bases),
    }


@routes.get("/sheets", READ)
def sheets(client: CurrentClient, tag: str, verdict: str = "") -> Response:
    """The calculation sheet of one verdict, whole; or those of all, each building on the ones before."""
    found = read_current_record(client.service, tag, client.units)
    chosen = [each for each in found.verdicts if api.finding_id(each.key) == verdict] or found.verdicts
    made = []
    if reading := found.reading:
        ordered = in_reading_order(reading.trace(tag), chosen)
        made = list(calculation_sheets(reading, ordered, Html, first_number=int(len(ordered) > 1)))
    return _tab(client, "sheets", found, sheets=made)


@routes.get("/drawings", READ)
def drawings(client: CurrentClient, tag: str) -> Response:
    """Every drawing, with the neighbours that it is judged with."""
    site = client.site
    with site.reading():
        found, group = read_current_record(client.service, tag, client.units), neighbourhood(site, [tag])
        placings, records = read_placings(site, group), api.read_records(site, group)
        results = {each.subject: each.body for each in site.ledger.read(p.result for p in placings.values())}
        # A network cannot be drawn from records that have moved since its results.
        figures = figures_for(tag, results, client.units, None if found.standing.stale else records)
    return _tab(client, "drawings", found, figures=figures, neighbours=sorted(group - {tag}))


@routes.get("/remedies", READ, long=Long("assessment", "Search for remedies for {tag}"))
def remedies(client: CurrentClient, tag: str, rule: str | None = None) -> Response:
    """What would fix each finding, and how sure each pass is. It is worked out on request."""
    found = read_current_record(client.service, tag, client.units)
    advised = []
    for row in listed_once(advise(client.site, tag, rule, units=client.units, effort=EFFORT), client.units):
        offers = [(f"{n}. {remedy_in_words(each)}", remedy_file(each).decode()) for n, each in row.offers.items()]
        if offers or row.lines:
            advised.append((row.verdict, offers, row.lines))
    return _tab(client, "remedies", found, advised=advised)


@routes.get("/record", READ)
def record(client: CurrentClient, tag: str) -> Response:
    """The present revision."""
    found = read_current_record(client.service, tag, client.units)
    root = Layout().part(MODELS[found.standing.kind], as_typed(found.revision.record))
    return _tab(client, "record", found, root=root, origin=origin_of_record(found.revision.as_evidence()))


@routes.get("/history", READ)
def history(client: CurrentClient, tag: str) -> Response:
    """Revisions and runs, latest first. A retired record has only this page."""
    with client.site.reading(), looking_up():
        latest_first = reversed(api.history(client.site, tag))
        events = [(event, None if isinstance(event, Revised) else _moves(event)) for event in latest_first]
        if api.read_revisions(client.site, [tag]):
            return _tab(client, "history", read_current_record(client.service, tag, client.units), events=events)
    return page(client, "equipment/history", equipment=None, tag=tag, events=events)


def _moves(run: Judged) -> list[Move]:
    before, keys = {verdict.key: verdict for verdict in run.before}, [verdict.key for verdict in run.verdicts]
    moves = [Move(before.get(each.key), each) for each in run.moved] + [move_of(gone, None, keys) for gone in run.gone]
    return sorted(moves, key=lambda move: (EFFECTS.index(move.effect), move.verdict.severity))
