"""The form of the evidence. It is plain JSON, with numbers in SI and times in ISO 8601, UTC."""

from typing import Any, NotRequired, TypedDict

from rules.engine.definitions import Definitions
from rules.engine.verdict import Result
from rules.judging import Record
from rules.profiles import Profile

FORMAT = 2
"""Rises when an older program could no longer verify the evidence. Added keys do not raise it."""


class Run(TypedDict):
    """A logged run: its number, who ran it and when."""

    number: int
    by: str
    at: str


class Revision(TypedDict):
    """A record as it was judged, and where it came from."""

    record: Record
    revision: int
    """Counts from 1 for each tag; 0 for a proposal that the register does not hold."""
    by: str
    at: str
    source: dict[str, Any]
    """`file`, its `sha256`, and `values`: for each path, its place in the file and the text as typed."""


class State(TypedDict):
    """Records, and what the rules made of them. It holds all that is needed to judge them again."""

    run: Run | None
    """None where the results are not those of a logged run, as for a proposed change."""
    site: dict[str, Any]
    profile: Profile
    definitions: Definitions
    software: NotRequired[dict[str, str]]
    """The releases of this program and of its solvers' libraries that gave the results."""
    revisions: list[Revision]
    """Of every record in the groups of the results, also those outside the report's scope."""
    results: list[Result]
    """Exactly as logged. They may be fewer than the revisions."""
    skipped: list[dict[str, Any]]
    """Rows that an import left out, each with `file`, `place`, `tag` and `message`."""


class Signature(TypedDict):
    """Who prepared, checked or approved a run, and when."""

    by: str
    at: str
    statement: str


class DocumentNumber(TypedDict):
    """How a report is filed."""

    number: str
    revision: str
    series: list[str]
    """What the number is for: `site`, `unit` and its name, or `dossier` and its tags."""
    content: str
    """A digest of what a new revision would have to differ in."""


class Control(TypedDict):
    """The section `control` of a run's report."""

    document: DocumentNumber
    prepared: Signature
    checked: Signature | None
    approved: Signature | None


class Evidence(TypedDict):
    """All that a report is drawn from."""

    format: int
    kind: str
    """`site`, `dossier`, `change` or `revalidation`."""
    program: str
    """The name and version of the program that issued it."""
    site: str
    """The site's name; empty if it has none."""
    scope: list[str]
    """The tags asked for, or those of a plant unit; empty for all that were judged."""
    author: str
    issued: str
    checkpoint: dict[str, Any]
    """The ledger's signed checkpoint when the report was issued."""
    states: dict[str, State]
    """`current`, or for a change `before` and `after`. Verification replays every one."""
    sections: dict[str, Any]
    """Further JSON that the report shows, such as `findings`, `change` and `revalidation`."""
