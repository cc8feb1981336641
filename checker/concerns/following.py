"""The concerns of the site as it stands, with what people have done about their findings."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from checker.concerns.best_remedy import best_remedies
from checker.findings.finding import STATES, Finding
from checker.findings.tracking import list_findings
from checker.register.revisions import neighbourhood, read_records
from checker.runs.latest_results import read_placings
from checker.runs.logged_run import latest_run_number, read_run
from checker.site import Site
from checker.steps import NotFound, is_same_person
from reports.sentences import TOPICS, summary, usual_remedy
from rules.engine.grading import Grading
from rules.engine.rule import SEVERITIES
from rules.engine.verdict import OPEN_STATUSES
from rules.errors import BadInput
from rules.judging.concerns import DATA, Concern, group_findings

MOST_SEARCHED = 10


@dataclass
class TrackedConcern:
    """A concern with its findings, the gravest first."""

    id: str
    tag: str
    topic: str
    severity: str
    status: str
    summary: str
    remedy: str
    """The best that was found for this concern, or else the usual one."""
    plant_unit: str
    findings: list[Finding]
    grouped: Concern = field(repr=False)

    @property
    def state(self) -> str:
        """That of its most pressing finding. So it is `accepted` only if all of them are."""
        return min((finding.state for finding in self.findings), key=STATES.index)

    @property
    def owner(self) -> str:
        """Those to whom its findings are assigned."""
        return ", ".join(dict.fromkeys(finding.owner for finding in self.findings if finding.owner))

    @property
    def due(self) -> date | None:
        """The earliest day on which an action is due."""
        return min((finding.due for finding in self.findings if finding.due), default=None)

    @property
    def stale(self) -> bool:
        """Whether a record has changed since one of its findings was judged."""
        return any(finding.stale for finding in self.findings)

    @property
    def last_request(self) -> int:
        """The entry of the latest acceptance that waits for approval; 0 if none does."""
        return max((finding.request.request.entry for finding in self.findings if finding.request), default=0)

    @property
    def note(self) -> str:
        """How far its findings are accepted; empty if they are merely open."""
        count, notes = len(self.findings), []
        if ends := [finding.acceptance.expires for finding in self.findings if finding.acceptance]:
            part = "Accepted" if len(ends) == count else f"{len(ends)} of {count} findings accepted"
            notes.append(f"{part} until {min(ends)}.")
        if self.last_request:
            notes.append("An acceptance waits for approval.")
        return " ".join(notes) or next((finding.note for finding in self.findings if finding.note), "")

    def as_json(self) -> dict[str, Any]:
        """The form that `concerns --json` prints."""
        names = ("id", "tag", "topic", "severity", "status", "summary", "remedy", "plant_unit", "state", "note")
        return {name: getattr(self, name) for name in (*names, "owner", "stale", "last_request")} | {
            "due": self.due and self.due.isoformat(),
            "findings": [finding.id for finding in self.findings],
        }


def list_concerns(
    site: Site,
    *,
    tags: Collection[str] | None = None,
    plant_unit: str | None = None,
    topic: str | None = None,
    severity: str | None = None,
    status: str | None = None,
    state: str | None = None,
    owner: str | None = None,
    units: str = "si",
    remedies: int = MOST_SEARCHED,
) -> list[TrackedConcern]:
    """The concerns that match: fail, review, then incomplete; within that by severity, then by margin.

    A remedy is searched for so many of the first as `remedies` says. The others get the usual one of their rule.
    """
    for name, given, choices in (
        ("severity", severity, SEVERITIES),
        ("status", status, OPEN_STATUSES),
        ("state", state, STATES[:3]),
    ):
        if given not in (None, *choices):
            raise BadInput(f"A concern's {name} is one of {', '.join(choices)}, not {given}.")
    with site.reading():
        if not latest_run_number(site):
            return []
        rules = read_run(site).definitions["rules"]
        grading = Grading(rules)
        topics = dict.fromkeys([*TOPICS, *(grading(rule).topic for rule in rules)])
        if topic not in (None, *topics):
            raise BadInput(f"A concern's topic is one of {', '.join(topics)}, not {topic}.")
        # A neighbour's verdict may wait on one of these records.
        among = None if tags is None else neighbourhood(site, tags)
        findings = {finding.verdict.key: finding for finding in list_findings(site, tags=among)}
        grouped = [
            concern
            for concern in group_findings((finding.verdict for finding in findings.values()), grading)
            if (tags is None or concern.tag in tags)
            and topic in (None, concern.topic)
            and severity in (None, concern.severity)
            and status in (None, concern.status)
        ]
        records = read_records(site, {concern.tag for concern in grouped})
        matching = []
        for concern in grouped:
            tracked = TrackedConcern(
                *(concern.id, concern.tag, concern.topic, concern.severity, concern.status),
                summary(concern, records, units),
                usual_remedy(concern, rules),
                records.get(concern.tag, {}).get("plant_unit", ""),
                [findings[verdict.key] for verdict in concern.verdicts],
                concern,
            )
            is_owned = owner is None or any(is_same_person(owner, each.owner) for each in tracked.findings)
            if is_owned and plant_unit in (None, tracked.plant_unit) and state in (None, tracked.state):
                matching.append(tracked)
        _search_remedies(site, [each for each in matching if not each.stale][:remedies], units)
    return matching


def read_concerns(site: Site, names: Iterable[str], units: str = "si") -> list[TrackedConcern]:
    """The concerns of these names, each once. A name is an id, or `TAG/TOPIC`."""
    concerns = list_concerns(site, units=units, remedies=0)
    by_name = {name: each for each in concerns for name in (each.id, f"{each.tag}/{each.topic}")}
    found = {}
    for name in map(str.strip, names):
        if not (concern := by_name.get(name) or by_name.get("C-" + name.upper().removeprefix("C-"))):
            raise NotFound(f"There is no concern {name}. `reliefcheck concerns` lists them with their ids.")
        found[concern.id] = concern
    return list(found.values())


def read_concern(site: Site, name: str, units: str = "si") -> TrackedConcern:
    """One concern, by its id or as `TAG/TOPIC`, with the best remedy that a search finds."""
    with site.reading():
        (found,) = read_concerns(site, [name], units)
        if found.topic == DATA:
            return found
        return list_concerns(site, tags=[found.tag], topic=found.topic, units=units)[0]


def _search_remedies(site: Site, concerns: list[TrackedConcern], units: str) -> None:
    placings = read_placings(site, {concern.findings[0].verdict.tag for concern in concerns})
    runs = {number: read_run(site, number) for number in {placing.run for placing in placings.values()}}
    found = best_remedies([concern.grouped for concern in concerns], lambda tag: runs[placings[tag].run], units)
    for concern in concerns:
        concern.remedy = found.get(concern.id, concern.remedy)
