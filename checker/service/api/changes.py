"""Changes and proposals."""

from datetime import date
from typing import Annotated, Any, Literal

from fastapi import Depends, Form, Query

from checker import api
from checker.changes.proposals import STATES, Proposal
from checker.service.access.roles import ADMINISTRATOR, APPROVER, ENGINEER, READ, STAFF
from checker.service.api.answers import Job, TracedVerdict
from checker.service.api.conventions import (
    Answer,
    Decision,
    MappingUpload,
    Order,
    Page,
    Paging,
    ProfileName,
    ProfileUpload,
    Reason,
    TagFields,
    Units,
    Uploads,
    api_routes,
)
from checker.service.jobs.files import File, chosen_profile, uploaded_change
from checker.service.web.client import CurrentClient
from checker.service.web.long_routes import Long

routes = api_routes("Changes")


class Move(Answer):
    """A verdict that a change moves. A side is null if the verdict is new, or is no longer given."""

    tag: str
    scenario: str
    where: str
    rule: str
    before: TracedVerdict | None
    after: TracedVerdict | None


class Assessment(Answer):
    """What a change would do."""

    changes: list[Move]
    does_harm: bool
    """Whether it brings or worsens a finding, or has `dropped` anything: `moc` would exit with 1."""
    dropped: list[str]
    """A sentence for each scenario, run of pipe or protection that it takes away while the need for it stays."""
    added: list[str]
    changed: list[str]
    retired: list[str]
    fields: dict[str, list[tuple[str, str | None, str | None]]]
    """By tag: the path of each value that differs, and the value before and after."""
    lapsing: list[dict[str, Any]]
    """The acceptances that it would end."""
    notices: list[str]


class Judgement(Assessment):
    """A proposal's latest assessment, as it was logged."""

    judgement: int
    stale: list[str]
    """What has moved since. A stale proposal must be judged again before it is approved."""


class Extension(Reason):
    """Another last day for a temporary change."""

    ends: date


class Installation(Order):
    """That an approved change is in the field."""

    installed: date
    review: str
    """The reference of its pre-startup safety review."""


class Entry(Order):
    """Values that were missing, by tag and path, each as it would be typed in a file."""

    values: dict[str, dict[str, str]]
    source: str


class Entered(Answer):
    """What a data entry stored."""

    entered: dict[str, dict[str, str | None]]
    source: str


class Policy(Order):
    """What the site requires. In an order, what is left out stays as it is."""

    direct_changes: bool | None = None
    """Records in service may be changed without an approved proposal."""
    confirm_installation: bool | None = None
    """An approved change waits until somebody confirms that it is in the field."""
    finding_owners: bool | None = None
    """A sign-off needs an owner and a due date for each open finding."""
    independent_signer: bool | None = None
    """Nobody signs off data that they entered."""
    reason: str = ""


def _parts(
    client: CurrentClient, files: Uploads, mapping: MappingUpload = None, profile_file: ProfileUpload = None
) -> Any:
    return client.files("files", "mapping") | {"profile": client.files("profile_file")["profile_file"]}


Parts = Annotated[dict[str, list[File]], Depends(_parts)]
Text = Annotated[str, Form()]
Keep = Annotated[bool, Form(description="Keep the values of approved proposals where the files would undo them.")]


@routes.post(
    "/changes", ENGINEER, uploads=True, response_model=Assessment, long=Long("assessment", "Preview of a change")
)
def assess_change(
    client: CurrentClient, parts: Parts, retire: TagFields, profile: ProfileName = None, keep_approved: Keep = False
) -> Any:
    """Judges a change against the register, on its neighbours too, and stores nothing."""
    change, notices = uploaded_change(client.site, parts, retire, keep_approved)
    chosen = chosen_profile(client.site, profile, parts)
    return _described(api.assess_change(client.site, change, profile=chosen, progress=client.progress), notices)


@routes.post("/changes/report", ENGINEER, uploads=True, status_code=202, response_model=Job)
def report_change(
    client: CurrentClient,
    parts: Parts,
    retire: TagFields,
    profile: ProfileName = None,
    units: Annotated[Units, Form()] = "si",
) -> Any:
    """The same as a signed PDF."""
    return vars(client.submit("report", parts, of="change", tags=retire, profile=profile, units=units))


@routes.post("/proposals", ENGINEER, uploads=True, status_code=201, long=Long("change", "New proposal"))
def propose(
    client: CurrentClient,
    parts: Parts,
    retire: TagFields,
    title: Text,
    basis: Text,
    impact: Text,
    procedures: Text,
    authorisation: Text,
    period: Text = "",
    ends: Annotated[date | None, Form(description="The last day of a temporary change.")] = None,
    profile: ProfileName = None,
    moc_number: Text = "",
    keep_approved: Keep = False,
) -> Proposal:
    """Judges a change and saves it for somebody else to decide on. It needs a `period` unless it `ends`."""
    stated = {"basis": basis, "impact": impact, "procedures": procedures, "period": period}
    change = uploaded_change(client.site, parts, retire, keep_approved)[0]
    chosen = chosen_profile(client.site, profile, parts)
    considerations = stated | {"authorisation": authorisation}
    return api.propose(
        client.site,
        change,
        title=title,
        considerations=considerations,
        ends=ends,
        profile=chosen,
        moc_number=moc_number,
        progress=client.progress,
    )


@routes.get("/proposals", READ, response_model=Page[Proposal])
def list_proposals(
    client: CurrentClient,
    window: Paging,
    state: Annotated[list[str] | None, Query(description=", ".join(STATES))] = None,
    as_of: date | None = None,
) -> Any:
    """The proposals, latest first."""
    return window.of(api.list_proposals(client.site, states=state or STATES, as_of=as_of))


@routes.get("/proposals/{number}", READ)
def read_proposal(client: CurrentClient, number: int) -> Proposal:
    """One proposal."""
    return api.read_proposal(client.site, number)


@routes.get("/proposals/{number}/assessment", READ, response_model=Judgement)
def read_assessment(client: CurrentClient, number: int) -> Any:
    """What a proposal would do, and whether that still holds."""
    with client.site.reading():
        proposal = api.read_proposal(client.site, number)
        described = _described(api.read_assessment(client.site, proposal), [])
        return described | {"judgement": proposal.judgement, "stale": api.why_stale(client.site, proposal)}


@routes.post("/proposals/{number}/judge", STAFF, long=Long("change", "Proposal {number}: judging it again"))
def judge_again(client: CurrentClient, number: int, profile: Literal["standard", "norsok"] | None = None) -> Proposal:
    """Judges an open proposal against the register as it now is."""
    return api.judge_again(client.site, number, profile=profile, progress=client.progress)


@routes.post("/proposals/{number}/approve", APPROVER, long=Long("change", "Proposal {number}: approval"))
def approve_proposal(client: CurrentClient, number: int, order: Decision) -> Proposal:
    """Applies somebody else's proposal, and checks all that it affects, unless it must wait for installation."""
    return api.approve_proposal(client.site, number, order.reason, seen=order.seen, progress=client.progress)


@routes.post("/proposals/{number}/reject", APPROVER)
def reject_proposal(client: CurrentClient, number: int, order: Reason) -> Proposal:
    """Turns down somebody else's proposal."""
    return api.reject_proposal(client.site, number, order.reason)


@routes.post("/proposals/{number}/withdraw", ENGINEER)
def withdraw_proposal(client: CurrentClient, number: int, order: Reason) -> Proposal:
    """Takes back one's own proposal."""
    return api.withdraw_proposal(client.site, number, order.reason)


@routes.post("/proposals/{number}/extend", APPROVER)
def extend_temporary(client: CurrentClient, number: int, order: Extension) -> Proposal:
    """Gives a temporary change another last day."""
    return api.extend_temporary(client.site, number, order.ends, order.reason)


@routes.post("/proposals/{number}/close", APPROVER)
def close_temporary(client: CurrentClient, number: int, order: Reason) -> Proposal:
    """Ends a temporary change, and leaves the register as it is."""
    return api.close_temporary(client.site, number, order.reason)


@routes.post(
    "/proposals/{number}/revert", ENGINEER, status_code=201, long=Long("change", "Proposal {number}: reverting it")
)
def propose_revert(client: CurrentClient, number: int, order: Reason) -> Proposal:
    """Makes a new proposal that undoes a temporary change."""
    return api.propose_revert(client.site, number, order.reason)


@routes.post("/proposals/{number}/installed", STAFF, long=Long("change", "Proposal {number}: installation"))
def confirm_installation(client: CurrentClient, number: int, order: Installation) -> Proposal:
    """Applies an approved change that waited for its installation, and checks all that it affects."""
    return api.confirm_installation(client.site, number, **order.model_dump(), progress=client.progress)


@routes.post("/entries", ENGINEER, status_code=201, response_model=Entered, long=Long("change", "Data entry"))
def enter_values(client: CurrentClient, order: Entry) -> Any:
    """Fills in missing values without a proposal, and checks all that they affect."""
    return api.enter_values(client.site, order.values, order.source, progress=client.progress).as_json()


@routes.get("/policy", READ)
def read_policy(client: CurrentClient) -> Policy:
    """The site's policy."""
    return Policy(**vars(api.site_policy(client.site)))


@routes.on(["PUT"], "/policy", ADMINISTRATOR)
def set_policy(client: CurrentClient, order: Policy) -> Policy:
    """Turns the gates on changes and sign-offs on or off."""
    return Policy(**vars(api.set_policy(client.site, **order.model_dump())), reason=order.reason)


def _described(assessment: api.Assessment, notices: list[str]) -> dict[str, Any]:
    kept = {
        name: getattr(assessment, name) for name in ("does_harm", "dropped", "added", "changed", "fields", "lapsing")
    }
    return assessment.as_json() | kept | {"retired": assessment.change.retired, "notices": notices + assessment.notices}
