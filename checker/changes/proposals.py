"""Proposals, read from the ledger. Entries of the kind `proposal` have the proposal's number as their subject."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from checker.changes.assessment import Assessment, Change
from checker.ledger import bodies
from checker.ledger.entry import Entry
from checker.register.approved_values import undone_proposals
from checker.register.differences import FieldChange
from checker.runs.basis import logged_definitions
from checker.site import Site
from checker.steps import Moment, NotFound, Step, moment_of
from reports.evidence import Evidence
from rules.errors import BadInput

WAITING = "awaiting installation"
STATES = ("open", WAITING, "overdue", "temporary", "approved", "undone", "closed", "reverted", "rejected", "withdrawn")
"""`temporary` is approved and within its period, `overdue` is past it, and `closed` and `reverted` have ended it.

`undone` was applied, and a change without a proposal has since replaced one of its values.
"""

UNAPPLIED = ("open", WAITING)
RUNNING = ("temporary", "overdue")
"""The states of a temporary change that has not been ended."""
PENDING = (*UNAPPLIED, *RUNNING)

CONSIDERATIONS = {
    "basis": "Technical basis",
    "impact": "Impact on safety and health",
    "procedures": "Changes to procedures",
    "period": "Time period",
    "authorisation": "Authorisation required",
}
"""What OSHA 29 CFR 1910.119(l) asks to be addressed before a change."""


@dataclass
class Proposal:
    """A numbered change, and what has become of it."""

    number: int
    title: str
    author: str
    considerations: dict[str, str]
    """A text for each of `CONSIDERATIONS`."""
    tags: list[str]
    """The records that it adds, changes or retires."""
    ends: date | None
    """The last day of a temporary change."""
    reverts: int | None
    """The temporary change that it undoes."""
    state: str = "open"
    judgement: int = 0
    """The entry that holds its latest assessment."""
    counts: dict[str, int] = field(default_factory=dict)
    """How many verdicts move in that, by effect."""
    history: list[Step] = field(default_factory=list)
    moc_number: str = ""
    """Its number in the site's own management-of-change system."""
    installed: date | None = None
    review: str = ""
    """The pre-startup safety review that was named when its installation was confirmed."""

    @property
    def decision(self) -> Step | None:
        """The step that approved, rejected or withdrew it."""
        decisions = [step for step in self.history if step.action in ("approved", "rejected", "withdrawn")]
        return None if self.state == "open" else decisions[-1]

    def as_json(self) -> dict[str, Any]:
        """The form that `proposals --json` prints."""
        days = {name: day and day.isoformat() for name, day in (("ends", self.ends), ("installed", self.installed))}
        return vars(self) | days | {"history": list(map(vars, self.history))}


def list_proposals(
    site: Site, *, states: Collection[str] = STATES, as_of: date | Moment | None = None
) -> list[Proposal]:
    """The proposals in some states, latest first."""
    if unknown := set(states) - set(STATES):
        raise BadInput(f"A proposal's state is one of {', '.join(STATES)}, not {min(unknown)}.")
    with site.reading():
        moment = moment_of(site, as_of)
        proposals = _fold(site.entries(bodies.PROPOSAL, until=moment.until), moment.day)
        if not set(states) <= set(UNAPPLIED):
            _mark_undone(site, proposals, moment.until)
    return [proposal for proposal in reversed(proposals) if proposal.state in states]


def read_proposal(site: Site, number: int) -> Proposal:
    """One proposal as it stands."""
    with site.reading():
        found = _fold(site.entries(bodies.PROPOSAL, str(number)), moment_of(site).day)
        _mark_undone(site, found, None)
    if not found:
        raise NotFound(f"There is no proposal {number}. `reliefcheck proposals` lists them.")
    return found[0]


def read_assessment(site: Site, proposal: Proposal) -> Assessment:
    """The proposal's latest assessment, as it was logged."""
    with site.reading():
        body = site.ledger.body(bodies.ASSESSMENT, proposal.judgement)
        return Assessment(
            Change(**body["change"]),
            profile=site.ledger.body(bodies.PROFILE, body["profile"]),
            definitions=logged_definitions(site, body["definitions"]),
            fields={tag: [FieldChange(*row) for row in rows] for tag, rows in body["fields"].items()},
            revisions=body["revisions"],
            site_before=body["site_before"],
            results=body["results"],
            lapsing=body["lapsing"],
            notices=body["notices"],
            software=body.get("software", {}),
            dropped=body.get("dropped", []),
        )


def alike_judgements(site: Site, number: int) -> set[int]:
    """A proposal's latest judgement, and those before it that moved the same findings in the same way."""
    found: set[int] = set()
    for body in (entry.body for entry in site.entries(bodies.PROPOSAL, str(number))):
        if "counts" in body:
            found = {body["judgement"], *(found if body.get("is_alike") else ())}
    return found


def temporary_sections(site: Site, evidence: Evidence, units: str) -> dict[str, list[Any]]:
    """For the report of a run: the changes to its records that are temporary, wait for installation or were undone."""
    scope, states = set(evidence["scope"]), (*RUNNING, WAITING, "undone")
    running = (each for each in list_proposals(site, states=states) if not scope or scope.intersection(each.tags))
    return {"proposals": [each.as_json() for each in running]}


def _mark_undone(site: Site, proposals: list[Proposal], until: int | None) -> None:
    """A temporary change keeps its state, since somebody must still end it."""
    applied = [each for each in proposals if each.state in ("approved", "closed", *RUNNING)]
    undone = undone_proposals(site, {tag for each in applied for tag in each.tags}, until) if applied else {}
    for proposal in (each for each in applied if each.number in undone):
        proposal.history = sorted([*proposal.history, undone[proposal.number]], key=lambda step: step.entry)
        proposal.state = proposal.state if proposal.state in RUNNING else "undone"


def _fold(entries: Iterable[Entry[bodies.ProposalBody]], day: date) -> list[Proposal]:
    proposals: dict[str, Proposal] = {}
    for entry in entries:
        body = entry.body
        action = body["action"]
        if action == "proposed":
            described = body["title"], entry.by, body["considerations"], body["tags"], None, body["reverts"]
            proposals[entry.subject] = Proposal(int(entry.subject), *described, moc_number=body.get("moc_number", ""))
        proposal = proposals[entry.subject]
        proposal.history.append(Step.of(entry, action, body["reason"]))
        if ends := body.get("ends"):
            proposal.ends = date.fromisoformat(ends)
        if "counts" in body:
            proposal.judgement, proposal.counts = body["judgement"], body["counts"]
        if action == "installed":
            proposal.installed, proposal.review = date.fromisoformat(body["installed"]), body["review"]
        state = WAITING if body.get("waits") else {"installed": "approved", "reopened": "open"}.get(action, action)
        if state in STATES:
            proposal.state = state
    for proposal in proposals.values():
        if proposal.state == "approved" and proposal.ends:
            proposal.state = "overdue" if proposal.ends < day else "temporary"
    return list(proposals.values())
