"""Following findings through the ledger: from the results, the retirements and what people did."""

import heapq
from bisect import bisect
from collections import defaultdict
from collections.abc import Collection, Iterator
from datetime import date
from typing import Any

from checker.findings.acceptances import Acceptance, Key, finding_entries, key_in, read_acceptances
from checker.findings.finding import STATES, Finding
from checker.findings.fixes import approved_fixes
from checker.ledger import bodies
from checker.ledger.entry import Entry
from checker.runs.latest_results import read_placings, stale_tags
from checker.runs.results import verdicts_in
from checker.runs.turning_points import turning_points
from checker.site import Site
from checker.steps import Moment, NotFound, Step, is_same_person, moment_of
from reports.wording import situation
from rules.engine.verdict import OPEN_STATUSES, Result, Verdict
from rules.errors import BadInput
from rules.judging.identifiers import finding_id, id_prefix
from rules.judging.moves import NO_LONGER_CHECKED, is_superseded

UNCLOSED = STATES[:3]


def list_findings(
    site: Site,
    *,
    tags: Collection[str] | None = None,
    states: Collection[str] = UNCLOSED,
    plant_unit: str | None = None,
    rule: str | None = None,
    status: str | None = None,
    owner: str | None = None,
    as_of: date | Moment | None = None,
) -> list[Finding]:
    """The findings that match, the overdue first and then the worst. `status` is that of the verdict."""
    if unknown := set(states) - set(STATES):
        raise BadInput(f"A finding's state is one of {', '.join(STATES)}, not {min(unknown)}.")
    with site.reading():
        findings = _track(site, tags, moment_of(site, as_of))
    matching = (
        each
        for each in findings
        if each.state in states
        and plant_unit in (None, each.plant_unit)
        and rule in (None, each.verdict.rule)
        and status in (None, each.verdict.status)
        and (owner is None or is_same_person(owner, each.owner))
    )
    return sorted(matching, key=lambda each: (STATES.index(each.state), each.verdict.severity, each.verdict.key))


def read_finding(site: Site, name: str | Key, as_of: date | Moment | None = None) -> Finding:
    """One finding, open or closed: by its id, by its verdict's key, or as `TAG/RULE` if only one fits that."""
    with site.reading():
        if isinstance(name, str):
            found = _named(site, name.strip(), as_of)
        else:
            found = [f for f in list_findings(site, tags=name[:1], states=STATES, as_of=as_of) if f.verdict.key == name]
    if not found:
        raise NotFound(f"There is no finding {name}. `reliefcheck findings` lists them with their ids.")
    if len(found) > 1:
        choices = (f"  {f.id}  {f.verdict.tag}  {f.verdict.rule}  {situation(f.verdict)}" for f in found)
        raise BadInput("\n".join([f"{name} fits {len(found)} findings. Name one of them:", *choices]))
    return found[0]


def _named(site: Site, name: str, as_of: date | Moment | None) -> list[Finding]:
    tag, _, rule = name.rpartition("/")
    if tag:
        found = list_findings(site, tags=[tag], states=STATES, rule=rule, as_of=as_of)
        return [each for each in found if not each.closed] or found
    wanted = "F-" + name.upper().removeprefix("F-")
    tags = [tag for tag in site.ledger.subjects(bodies.RECORD) if wanted.startswith(id_prefix(tag))]
    return [each for each in list_findings(site, tags=tags, states=STATES, as_of=as_of) if each.id == wanted]


def _track(site: Site, tags: Collection[str] | None, moment: Moment) -> list[Finding]:
    by_tag: dict[str, dict[Key, Finding]] = defaultdict(dict)
    runs = site.ledger.numbers(bodies.RUN, until=moment.until)
    for entry in _entries(site, tags, moment.until):
        if entry.kind == "result":
            _follow(by_tag[entry.subject], entry, bisect(runs, entry.number) + 1)
        elif entry.kind == "amendment":
            for finding in (each for tag in entry.body["retired"] for each in by_tag[tag].values()):
                _close(finding, entry, "The record was retired.", NO_LONGER_CHECKED)
        else:
            _note_step(by_tag[entry.subject][key_in(entry.body)], entry)
    findings = [finding for some in by_tag.values() for finding in some.values()]
    acceptances = read_acceptances(site, tags, moment)
    units = _plant_units(site, [tag for tag, some in by_tag.items() if some], moment.until)
    stale = stale_tags(site) if moment.until is None else set()
    fixes = approved_fixes(site, moment.until)
    for finding in findings:
        finding.fix = None if finding.closed else fixes.get(finding.verdict.key)
        finding.plant_unit, finding.stale = units[finding.verdict.tag], finding.verdict.tag in stale
        _settle(finding, acceptances.get(finding.verdict.key, []), moment.day)
    return findings


def _entries(site: Site, tags: Collection[str] | None, until: int | None) -> Iterator[Entry[Any]]:
    """The results at which a finding turned and the last of each record, the amendments, and what people did."""
    wanted = None if tags is None else set(tags)
    turned = (each for run in turning_points(site, until=until) for each in run["results"])
    found = {number: tag for tag, number in turned if wanted is None or tag in wanted}
    last = {} if until is not None else {tag: each.result for tag, each in read_placings(site, tags).items()}
    last |= site.ledger.last_numbers(bodies.RESULT, set(found.values()) - last.keys(), until=until)
    results = sorted({*found, *last.values()})
    amendments = site.entries(bodies.AMENDMENT, after=results[0], until=until) if results else ()
    streams = site.ledger.read(results), amendments, finding_entries(site, tags, until)
    return heapq.merge(*streams, key=lambda entry: entry.number)


def _follow(findings: dict[Key, Finding], result: Entry[Result], run: int) -> None:
    """Opens, closes and reopens a record's findings by its next result."""
    verdicts = {verdict.key: verdict for verdict in verdicts_in(result.content)}
    for finding in (findings[key] for key in findings.keys() - verdicts.keys()):
        if is_superseded(finding.verdict, verdicts):
            _close(finding, result, f"Run {run} judges the scenarios that were missing.")
        else:
            _close(finding, result, f"Run {run} no longer gives this verdict.", NO_LONGER_CHECKED)
    for key, verdict in verdicts.items():
        if key in findings:
            _move(findings[key], verdict, result, f"Run {run} gives {verdict.status}.")
        elif verdict.status in OPEN_STATUSES:
            opened = Step.of(result, "opened", f"Run {run} gives {verdict.status}.")
            findings[key] = Finding(finding_id(key), verdict, opened, [opened])


def _move(finding: Finding, verdict: Verdict, result: Entry[Result], reason: str) -> None:
    if verdict.status not in OPEN_STATUSES:
        _close(finding, result, reason)
    elif finding.closed:
        # A due date that was met must not make the finding overdue at once.
        finding.due = finding.due if finding.is_unchecked else None
        finding.opened, finding.closed = Step.of(result, "reopened", reason), None
        finding.history.append(finding.opened)
    elif verdict.status != finding.verdict.status:
        finding.history.append(Step.of(result, "changed", reason))
    finding.verdict = verdict


def _close(finding: Finding, entry: Entry[Any], reason: str, action: str = "closed") -> None:
    if not finding.closed:
        finding.closed = Step.of(entry, action, reason)
        finding.history.append(finding.closed)


def _note_step(finding: Finding, entry: Entry[bodies.FindingBody]) -> None:
    body = entry.body
    action, reason = body["action"], body["reason"]
    if action == "assigned":
        finding.owner, finding.action, finding.due = body["owner"], body["task"], date.fromisoformat(body["due"])
        reason = f"To {finding.owner}, due {finding.due}: {finding.action} {reason}".strip()
    elif action in ("rejected", "withdrawn"):
        action = f"acceptance {action}"
    finding.history.append(Step.of(entry, action, reason))


def _settle(finding: Finding, acceptances: list[Acceptance], day: date) -> None:
    finding.acceptances = acceptances
    for end in (each.end for each in acceptances if each.end and each.state in ("lapsed", "suspended", "expired")):
        finding.history.append(Step(f"acceptance {end.action}", end.by, end.at, end.reason, end.entry))
        finding.history.sort(key=lambda step: step.entry)
    if finding.closed:
        finding.state = "closed"
    elif finding.acceptance:
        finding.state = "accepted"
    elif finding.due and finding.due < day:
        finding.state = "overdue"


def _plant_units(site: Site, tags: list[str], until: int | None) -> dict[str, str]:
    """A retired record keeps the unit that it last had."""
    units = site.index.plant_units(tags if until is None else [])
    others = [tag for tag in tags if tag not in units]
    revisions = site.ledger.read_of(
        bodies.RECORD, site.ledger.last_numbers(bodies.RECORD, others, until=until).values()
    )
    return units | {entry.subject: entry.body["record"].get("plant_unit", "") for entry in revisions}
