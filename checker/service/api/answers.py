"""The answers that several subjects give. They have the keys that the commands print with `--json`."""

from typing import Any, Literal

from pydantic import Field

from checker.service.api.conventions import Answer, Error
from checker.service.jobs.queue import JobKind

Status = Literal["fail", "review", "incomplete", "pass", "exempt"]
Severity = Literal["code", "practice", "guideline"]


class Verdict(Answer):
    """One rule's judgement of one subject."""

    tag: str
    scenario: str
    where: str
    rule: str
    version: int
    status: Status
    outcome: str
    reason: str
    value: float | None
    limit: float | None
    margin: float | None
    unit: str
    missing: list[str]
    severity: Severity
    topic: str


class TracedVerdict(Verdict):
    """A verdict with what it read."""

    inputs: Any


class FileDigest(Answer):
    """A file that was read."""

    name: str
    sha256: str


class Skipped(Answer):
    """A row that an import left out."""

    file: str
    place: str
    tag: str
    message: str


class Imported(Answer):
    """What an import did, or would do."""

    files: list[FileDigest]
    added: list[str]
    changed: list[str]
    unchanged: list[str]
    skipped: list[Skipped]
    notices: list[str]
    undoes: list[dict[str, Any]] = []
    """The approved values that the files as given would replace: `proposal`, `title`, `tag` and `fields`."""
    columns: list[dict[str, str]]
    """How each column of a spreadsheet was read."""


class Run(Answer):
    """A logged check."""

    run: int
    profile: str
    by: str
    at: str
    tags: list[str]
    """The tags that it was asked for, if any."""
    files: list[FileDigest]
    whole: bool
    trial: bool = False
    """Whether it tried part of the register under a profile that was not in force, and so moved no finding."""
    records: int
    judged: int
    counts: dict[Status, int]


class Checked(Run):
    """The result of a check."""

    imported: Imported | None
    open_findings: bool
    """Whether `check --strict` would exit with 1."""


class Report(Answer):
    """The result of a report. Fetch it from the job's `file`."""

    name: str
    form: str
    bytes: int
    sha256: str
    pages: int
    entry: int
    warning: str = ""
    """Of characters that no font on the server has."""


class Verification(Answer):
    """The result of a verification. Each question in `details` is also a key: true, false, or null if not checked."""

    status: Literal["verified", "untrusted", "altered"]
    details: dict[str, list[str]]


class Job(Answer):
    """Work in the background. Ask again until it is `done` or `failed`."""

    id: str
    kind: JobKind
    title: str
    by: str
    at: str
    state: Literal["waiting", "running", "done", "failed"]
    stage: str
    done: int
    total: int
    arguments: dict[str, Any]
    result: Checked | Report | Verification | dict[str, Any] | None = Field(union_mode="left_to_right")
    """Of an import, an assessment or a change: what the operation would have answered."""
    error: Error | None
