"""Each kind of ledger entry: its name, the type of its body, and its line in the audit trail.

A key that an earlier release did not write is `NotRequired`.
"""

from typing import Any, NotRequired, TypeAlias, TypedDict

from checker.ledger.entry import EntryKind
from reports.evidence.form import DocumentNumber
from reports.wording import counted, listed
from rules.engine.definitions import Definitions
from rules.engine.verdict import Result
from rules.judging import Record
from rules.profiles import Profile

ImportedFile: TypeAlias = dict[str, str]
"""A file's `name` and `sha256`."""
SiteSettings: TypeAlias = dict[str, Any]
"""The keys of `rules.records.site.Site` that a file has given."""
SkippedRow: TypeAlias = dict[str, Any]
"""See `checker.register.skipping`."""


class RevisionBody(TypedDict):
    """One state of the record that is the entry's subject; see `checker.register.revisions.Revision`."""

    number: int
    record: Record
    source: dict[str, Any]
    proposal: int | None
    direct: bool
    retired: bool
    reason: str
    entered: NotRequired[bool]


class AmendmentBody(TypedDict):
    """What one import, retirement or approval did to the register."""

    files: list[ImportedFile]
    proposal: int | None
    reason: str
    added: list[str]
    changed: list[str]
    retired: list[str]
    affected: list[str]
    entered: NotRequired[bool]


class PolicyBody(TypedDict):
    """Whether the site allows what the entry's subject names."""

    allowed: bool
    reason: str


class MappingBody(TypedDict):
    """How the workbook that is the entry's subject was read, and the headings that it is known by."""

    headings: list[str]
    sections: dict[str, Any]


def _amendment(_: str, body: AmendmentBody) -> str:
    origin = f"proposal {body['proposal']}" if body["proposal"] else listed([file["name"] for file in body["files"]], 3)
    if body.get("entered"):
        return f"data entry: {listed(body['changed'], 3)}"
    lists = {"added": body["added"], "changed": body["changed"], "retired": body["retired"]}
    effects = "; ".join(f"{name} {listed(tags, 3)}" for name, tags in lists.items() if tags)
    return ": ".join(filter(None, (origin, effects or "the site's settings or skipped rows")))


def _site(_: str, body: SiteSettings) -> str:
    atmosphere = f"atmosphere {body['atmosphere'] / 1000:g} kPa" if "atmosphere" in body else ""
    return ", ".join(filter(None, (body.get("site"), atmosphere)))


RECORD = EntryKind[RevisionBody]("record", lambda tag, body: f"{tag}, revision {body['number']}", is_data=True)
AMENDMENT = EntryKind[AmendmentBody]("amendment", _amendment)
SITE = EntryKind[SiteSettings]("site", _site)
SKIPPED = EntryKind[list[SkippedRow]](
    "skipped", lambda _, rows: f"{counted(len(rows), 'row')} left out of the register"
)
MAPPING = EntryKind[MappingBody]("mapping", lambda file, _: f"how {file} is read")
POLICY = EntryKind[PolicyBody](
    "policy", lambda subject, body: f"{subject} {'allowed' if body['allowed'] else 'forbidden'}"
)


class BasisBody(TypedDict):
    """All that a result depends on besides the records. `profile` and `definitions` are numbers of entries."""

    profile: int
    definitions: int
    atmosphere: float | None
    software: dict[str, str]


class OmissionsBody(TypedDict):
    """What a run says nothing about."""

    unchecked: list[str]
    skipped: list[SkippedRow]


class RunBody(TypedDict):
    """A check; see `checker.runs.logged_run.Run`. Its larger parts are entries of their own, given by number."""

    files: list[ImportedFile]
    tags: list[str]
    whole: bool
    trial: NotRequired[bool]
    site: SiteSettings
    basis: int
    profile: int
    profile_name: str
    definitions: int
    manifests: list[int]
    records: int
    judged: int
    counts: dict[str, int]
    omissions: int


class SiteProfileBody(TypedDict):
    """The profile of this `basis` is in force. Once one is `pinned`, a check that names no profile uses the site's."""

    basis: int
    name: str
    pinned: bool
    reason: str


class TurningPoints(TypedDict):
    """Of the `standing` that is the `entry`; see `checker.runs.turning_points`."""

    entry: int
    by: str
    at: str
    results: list[tuple[str, int]]
    """The tag and the entry of each result that opens, alters or ends a finding."""
    watched: list[tuple[str, int, int]]
    """The tag, result and basis of each record on which an acceptance may have been upset."""


SITE_PROFILE = EntryKind[SiteProfileBody]("site profile", lambda _, body: f"profile {body['name']} in force")
TURNING_POINTS = EntryKind[TurningPoints]("turning points", is_data=True)
TRIAL_RESULT = EntryKind[Result]("trial result", is_data=True)


class DueDaysBody(TypedDict):
    """The day of the run that is the entry's subject, and by tag the `turns` of the results that it worked out."""

    day: str
    turns: dict[str, list[str]]


DUE_DAYS = EntryKind[DueDaysBody]("due days", is_data=True)
PROFILE = EntryKind[Profile]("profile", is_data=True)
DEFINITIONS = EntryKind[Definitions]("definitions", is_data=True)
BASIS = EntryKind[BasisBody]("basis", is_data=True)
RESULT = EntryKind[Result]("result", is_data=True)
STANDING = EntryKind[list[tuple[Any, ...]]]("standing", is_data=True)
"""The fields of an `indexes.Placing` for each record that a run worked out."""
MANIFEST = EntryKind[list[tuple[str, int, int]]]("manifest", is_data=True)
"""For some of a run's records: the tag, and the entries of its revision and its result."""
OMISSIONS = EntryKind[OmissionsBody]("omissions", is_data=True)
RUN = EntryKind[RunBody](
    "run", lambda number, body: f"run {number}, profile {body['profile_name']}, {counted(body['records'], 'record')}"
)


class ProposalDetails(TypedDict, total=False):
    """What a step says besides its action. The first describes the proposal; `judgement` is an assessment's entry."""

    title: str
    considerations: dict[str, str]
    tags: list[str]
    reverts: int | None
    ends: str | None
    judgement: int
    counts: dict[str, int]
    is_alike: bool
    """Whether the judgement is an automatic one that moves the same findings in the same way as the one before."""
    moc_number: str
    waits: bool
    """Whether an approval waits for the installation. `fixes` are the findings that it will then end."""
    fixes: list[tuple[str, str, str, str]]
    installed: str
    review: str


class ProposalBody(ProposalDetails):
    """A step of the proposal whose number is the entry's subject."""

    action: str
    reason: str


class AssessmentBody(TypedDict):
    """A judged change; see `checker.changes.assessment.Assessment`. The last three are numbers of entries."""

    change: dict[str, Any]
    revisions: dict[str, int]
    site_before: SiteSettings
    results: dict[str, list[Result]]
    lapsing: list[dict[str, Any]]
    notices: list[str]
    software: NotRequired[dict[str, str]]
    dropped: NotRequired[list[str]]
    fields: dict[str, list[list[Any]]]
    profile: int
    profile_in_use: int
    definitions: int


class FindingDetails(TypedDict, total=False):
    """What an assignment or an acceptance says. `request` and `replaces` are the entries that asked for one."""

    owner: str
    task: str
    due: str
    analysis: str
    expires: str
    grounds: dict[str, Any]
    request: int
    replaces: int | None


class FindingBody(FindingDetails):
    """What somebody did about a finding on the record that is the entry's subject."""

    id: str
    key: tuple[str, str, str, str]
    action: str
    reason: str


class IntervalBody(TypedDict):
    """How often the plant unit that is the entry's subject, or else the site, is revalidated."""

    years: int
    reason: str


class SignOffBody(TypedDict):
    """A revalidation; see `checker.revalidation.signoffs.SignOff`."""

    plant_unit: str | None
    units: list[str]
    run: int
    records: int
    statement: str
    previous: int | None
    open_findings: NotRequired[int]
    failures: NotRequired[int]


PROPOSAL = EntryKind[ProposalBody]("proposal", lambda number, body: f"proposal {number} {body['action']}")
ASSESSMENT = EntryKind[AssessmentBody]("assessment", is_data=True)
FINDING = EntryKind[FindingBody]("finding", lambda tag, body: f"{body['id']} on {tag}: {body['action']}")
INTERVAL = EntryKind[IntervalBody](
    "interval", lambda unit, body: f"revalidate {unit or 'the site'} every {counted(body['years'], 'year')}"
)
REVALIDATION = EntryKind[SignOffBody](
    "revalidation", lambda number, body: f"revalidation {number}: {body['plant_unit'] or 'the site'}, run {body['run']}"
)


class AttachmentOwner(TypedDict):
    """What a document is attached to; see `checker.documents.attachments.Attachment`."""

    tags: list[str]
    test: str | None
    proposal: int | None
    finding: str | None


class AttachmentBody(AttachmentOwner):
    """A document and its owner. The entry's subject is the file's SHA-256."""

    name: str
    title: str
    sha256: str
    size: int


class DetachmentBody(TypedDict):
    """Why the attachment whose entry is the subject was withdrawn."""

    name: str
    reason: str


ATTACHMENT = EntryKind[AttachmentBody]("attachment", lambda digest, body: f"{body['name']}, SHA-256 {digest[:12]}")
DETACHMENT = EntryKind[DetachmentBody]("detachment", lambda number, body: f"document {number}, {body['name']}")
DOCUMENT = EntryKind[list[int]]("document", is_data=True)
"""The entries of the parts of the file whose SHA-256 is the subject."""
DOCUMENT_PART = EntryKind[str]("document part", is_data=True)
"""Some of a file's bytes, in base64."""


class ReportBody(TypedDict):
    """An issued report, whose kind is the entry's subject. `checkpoint` is the size of the ledger that it carries."""

    sha256: str
    form: str
    units: str
    pages: int
    runs: list[int]
    scope: list[str]
    checkpoint: int
    document: NotRequired[DocumentNumber]


class CountersignatureBody(TypedDict):
    """That the run whose number is the subject is `checked` or `approved`, whole or for one plant unit."""

    step: str
    plant_unit: str | None
    reason: str


class Replacement(TypedDict, total=False):
    """Why a signer took over from another."""

    reason: str
    old_key_lost: bool


class IdentityBody(Replacement):
    """Who signs from here on. The nonce tells apart two ledgers that one identity starts in the same second."""

    certificate: str
    nonce: str


class AccountBody(TypedDict):
    """A change to the account that is the entry's subject, or to its tokens."""

    action: str
    roles: NotRequired[list[str]]
    state: NotRequired[str]


class ReindexBody(TypedDict):
    """Why the indexes were drawn again."""

    reason: str


REPORT = EntryKind[ReportBody]("report", lambda kind, body: f"{kind} report, SHA-256 {body['sha256'][:12]}")
COUNTERSIGNATURE = EntryKind[CountersignatureBody](
    "countersignature", lambda run, body: " for ".join(filter(None, (f"run {run} {body['step']}", body["plant_unit"])))
)
IDENTITY = EntryKind[IdentityBody]("identity", lambda fingerprint, _: f"signer {fingerprint[:12]}")
ACCOUNT = EntryKind[AccountBody]("account", lambda name, body: f"{name}: {body['action']}")
REINDEX = EntryKind[ReindexBody]("reindex")
DICTIONARY = EntryKind[list[Any]]("dictionary", is_data=True)
"""Samples of the kind that is its subject, against which others are compressed."""
