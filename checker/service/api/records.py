"""The register: reading it, importing into it, and what the rules make of a record."""

from typing import Annotated, Any, Literal

from fastapi import Form
from starlette.responses import Response

from checker import api
from checker.advice import advise
from checker.issuing.explaining import explain
from checker.register.protected import draft_equipment, item_with_devices
from checker.register.revisions import require_tags
from checker.register.skipping import dismiss_skipped_rows
from checker.runs.profile_in_force import profile_in_force
from checker.service import downloads
from checker.service.access.roles import ENGINEER, READ
from checker.service.api.answers import Imported, Skipped, Status, Verdict
from checker.service.api.conventions import (
    A_FILE,
    Answer,
    MappingUpload,
    Page,
    Paging,
    Reason,
    Tags,
    Units,
    Uploads,
    api_routes,
)
from checker.service.api.filters import meant_rule, meant_unit
from checker.service.current_record import read_current_record
from checker.service.errors import looking_up
from checker.service.jobs.files import single
from checker.service.web.client import CurrentClient
from checker.service.web.long_routes import Long
from checker.service.web.parameters import KindName
from reports.calculation import as_text
from rules.errors import BadInput
from rules.judging.checklist import checklists
from rules.records import as_typed

routes = api_routes("Register")


class Standing(Answer):
    """A record in service, and how it last stood."""

    tag: str
    kind: str
    plant_unit: str
    description: str
    status: Status | Literal["unchecked"]
    usage: float | None
    """The share of its limit that the worst verdict uses."""
    counts: dict[Status, int]
    run: int | None
    stale: bool
    """Whether it or a neighbour has changed since it was judged."""


class Record(Standing):
    """A record with its present revision and its latest verdicts."""

    revision: int
    record: dict[str, Any]
    """The stored form, in SI units."""
    typed: dict[str, Any]
    """The same as it would stand in a file."""
    verdicts: list[Verdict]


class Overview(Answer):
    """Counts by status."""

    records: dict[str, int]
    verdicts: dict[str, int]
    records_by_unit: dict[str, dict[str, int]]
    verdicts_by_rule: dict[str, dict[str, int]]
    stale: int


class Event(Answer):
    """A revision with its `changes`, or a run that moved the record's `verdicts`."""

    event: Literal["revision", "run"]
    by: str
    at: str


class Wanted(Answer):
    """An input that verdicts wait on."""

    path: str
    completes: int
    needed_by: int
    tags: list[str]


class Cause(Answer):
    """A line of an item's checklist."""

    cause: str
    label: str
    standing: str
    scenarios: list[tuple[str, str]]
    """The device and the name of each scenario that answers it."""
    reason: str
    """Why it is not credible."""


class Drafts(Answer):
    """Equipment records as they would stand in a file, and what their reviewer must know."""

    equipment: list[dict[str, Any]]
    notices: list[str]


class Sheet(Answer):
    """A calculation sheet."""

    verdict: Verdict
    text: str


class Explanation(Answer):
    """The sheets of one record in one run."""

    run: int
    notices: list[str]
    sheets: list[Sheet]


class Advice(Answer):
    """What would fix a finding, or how sure a pass is."""

    verdict: Verdict
    remedies: list[dict[str, Any]]
    passing_range: dict[str, Any] | None
    sensitivity: dict[str, Any] | None


class Retirement(Reason):
    """Records to take out of service, and the answer when they are."""

    tags: list[str]


@routes.get("/overview", READ, response_model=Overview)
def overview(client: CurrentClient) -> Any:
    """How the site stands, by plant unit and by rule."""
    return api.overview(client.site)._asdict()


@routes.get("/records", READ, response_model=Page[Standing])
def list_records(
    client: CurrentClient,
    window: Paging,
    search: str = "",
    plant_unit: str | None = None,
    kind: KindName | None = None,
    rule: str | None = None,
    status: Status | Literal["unchecked"] | None = None,
    order: Literal["tag", "worst"] = "tag",
) -> Any:
    """The records in service. With `rule`, `status` is that of a verdict by the rule."""
    chosen: dict[str, Any] = {"kind": kind, "status": status}
    chosen |= {"rule": meant_rule(client.site, rule), "plant_unit": meant_unit(client.site, plant_unit)}
    rows, total = api.list_standing(client.site, search=search, order=order, **chosen, **window._asdict())
    return window.holding([row._asdict() for row in rows], total)


@routes.get("/records/{tag:path}", READ, response_model=Record)
def read_record(client: CurrentClient, tag: str) -> Any:
    """One record in service."""
    found = read_current_record(client.service, tag)
    record, verdicts = found.revision.record, [verdict.as_json() for verdict in found.verdicts]
    about = {"revision": found.revision.number, "record": record, "typed": as_typed(record), "verdicts": verdicts}
    return found.standing._asdict() | about


@routes.get("/history/{tag:path}", READ, response_model=Page[Event])
def history(client: CurrentClient, window: Paging, tag: str) -> Any:
    """A record's revisions and the runs that moved its verdicts, oldest first. A retired record keeps them."""
    with looking_up():
        return window.of(api.history(client.site, tag), lambda event: event.as_json())


@routes.get("/explanations/{tag:path}", READ, response_model=Explanation)
def explanation(
    client: CurrentClient,
    tag: str,
    rule: str | None = None,
    scenario: str | None = None,
    run: int | None = None,
    units: Units = "si",
) -> Any:
    """The calculation sheets behind a record's logged verdicts, as text."""
    with looking_up():
        reading, sheets, notices = explain(client.site, tag, rule, scenario=scenario, run=run, units=units)
    described = [{"verdict": sheet.verdict.as_json(), "text": as_text(sheet)} for sheet in sheets]
    return {"run": reading.run_number, "notices": notices, "sheets": described}


@routes.get("/remedies/{tag:path}", READ, response_model=Page[Advice])
def remedies(client: CurrentClient, window: Paging, tag: str, rule: str | None = None, units: Units = "si") -> Any:
    """What would fix each finding of a record, and how sure each pass is. A remedy's `records` are as in a file."""
    with looking_up():
        found = advise(client.site, tag, rule, units=units)
    described = [advice.as_json() for advice in found]
    for advice, plain in zip(found, described, strict=True):
        for remedy, own in zip(advice.remedies, plain["remedies"], strict=True):
            own["records"] = list(map(as_typed, remedy.records))
    return window.of(described)


@routes.get("/causes/{tag:path}", READ, response_model=Page[Cause])
def causes(client: CurrentClient, window: Paging, tag: str) -> Any:
    """How each cause of overpressure is answered for an item of equipment."""
    with looking_up():
        answers = checklists(item_with_devices(client.site, tag), profile_in_force(client.site))[tag]
    return window.of(answers, lambda each: each._asdict() | {"standing": each.standing})


@routes.get("/drafts", READ, response_model=Drafts)
def draft_items(client: CurrentClient) -> Any:
    """Drafts a record for each item that devices name as protected, and that the register lacks. Stores nothing."""
    records, notices = draft_equipment(client.site)
    return {"equipment": list(map(as_typed, records)), "notices": notices}


@routes.get("/missing", READ, response_model=Page[Wanted])
def missing(client: CurrentClient, window: Paging, tag: Tags = None) -> Any:
    """The inputs to collect next, the most rewarding first."""
    with looking_up():
        return window.of(api.missing_inputs(client.site, tag), lambda wanted: wanted._asdict())


@routes.post("/imports", ENGINEER, uploads=True, response_model=Imported, long=Long("import", "Import"))
def import_files(
    client: CurrentClient,
    files: Uploads,
    mapping: MappingUpload = None,
    skip_bad: Annotated[bool, Form()] = False,
    dry_run: Annotated[bool, Form()] = False,
    keep_approved: Annotated[bool, Form()] = False,
) -> Any:
    """Stores the records in files, all or on any fault none, without judging them."""
    given = client.files("files", "mapping")
    if not given["files"]:
        raise BadInput("Send at least one file, as `files`.")
    options: dict[str, Any] = {"skip_bad": skip_bad, "dry_run": dry_run, "keep_approved": keep_approved}
    imported = api.import_files(
        client.site, given["files"], mapping=single(given, "mapping"), progress=client.progress, **options
    )
    return imported.as_json() | {"stored": not dry_run}


@routes.post("/retirements", ENGINEER, response_model=Retirement)
def retire(client: CurrentClient, order: Retirement) -> Any:
    """Takes records out of service without a proposal, if the site's policy allows that."""
    with looking_up():
        require_tags(client.site, order.tags)
    return {"tags": api.retire(client.site, order.tags, order.reason).retired, "reason": order.reason}


@routes.get("/skipped", READ, response_model=Page[Skipped])
def skipped(client: CurrentClient, window: Paging) -> Any:
    """The rows that imports left out, and that are not yet imported or dismissed."""
    return window.of(api.skipped_rows(client.site))


@routes.on(["DELETE"], "/skipped", ENGINEER, status_code=204)
def clear_skipped(client: CurrentClient, tag: Tags = None) -> None:
    """Logs that those rows, or the ones with these tags, are dismissed."""
    dismiss_skipped_rows(client.site, tag or ())


@routes.get("/export", READ, response_class=Response, responses=A_FILE)
def export(client: CurrentClient, form: downloads.ExportForm = "xlsx") -> Response:
    """The register as a file. Importing it again changes nothing."""
    return downloads.register(client, form)


@routes.get("/template", READ, response_class=Response, responses=A_FILE)
def template(units: Units = "si", all_keys: bool = False) -> Response:
    """An empty workbook to fill in."""
    return downloads.template(units, all_keys)


@routes.get("/example", READ, response_class=Response, responses=A_FILE)
def example() -> Response:
    """A register in YAML to start from."""
    return downloads.example()
